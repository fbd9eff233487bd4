//! `geodesica embed`.

mod flags;
mod tables;

use std::any::Any;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::Args;

pub use flags::LayoutFlags;

use super::job::{CSV, Form, GRAPHML, HTML, JSON, Job, SVG};
use super::{Common, Failure, console, input::Input, output};
use crate::embedding::{Embedding, Method, Settings};
use crate::error::Error;
use crate::scene::projection::Camera;
use crate::scene::regions::RegionStyle;
use crate::scene::style::Style;
use crate::session::read_result;
use crate::state::{State, ViewKind};
use crate::views::embedding::EmbeddingView;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Run every method, and write their times and measures as CSV
    #[arg(long, conflicts_with_all = ["method", "start", "dimension_curve"])]
    compare: bool,
    /// Write the error in 1 to 100 dimensions, and the optimal dimension, as CSV
    #[arg(long, conflicts_with_all = ["dimensions", "start"])]
    dimension_curve: bool,
    /// An earlier result in Euclidean space, for big-bang to restart from or for projection to project
    #[arg(long, value_name = "RESULT")]
    start: Option<PathBuf>,
    /// For a picture: how much to enlarge it, where at 1 the whole disk or globe is seen [default: to fit]
    #[arg(long, value_name = "FACTOR", value_parser = zoom, conflicts_with_all = ["compare", "dimension_curve"])]
    zoom: Option<f64>,
    #[command(flatten)]
    layout: LayoutFlags,
    #[command(flatten)]
    regions: RegionStyle,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<(), Failure> {
    let Arguments { input, layout, start, regions, .. } = arguments;
    if arguments.compare {
        return tables::compare(input, &layout.for_any_method(common)?, common);
    }
    if arguments.dimension_curve {
        return tables::dimension_curve(input, &layout.for_any_dimension(common)?, common);
    }
    let form = output::form(common, &[JSON, CSV, SVG, GRAPHML, HTML])?;
    let for_picture = arguments.zoom.map(|_| "--zoom").or(regions.shape.map(|_| "--regions"));
    if let Some(flag) = for_picture.filter(|_| form != SVG.1 && form != Form::Html) {
        return Err(Failure::Usage(format!("{flag} needs a picture: write to a .svg or .html file")));
    }
    let settings = Settings { warm_start: start.is_some(), ..layout.settings(common)? };
    if start.is_some() && !matches!(settings.method, Some(Method::BigBang | Method::Projection)) {
        return Err(Failure::Usage("--start needs --method big-bang or projection".to_owned()));
    }

    let loaded = input.load()?;
    regions.validate(&loaded.dataset).map_err(|error| input.blame(error))?;
    let state = State {
        view: Some(ViewKind::of_embedding(settings.geometry)),
        embedding: settings,
        style: Style { regions: regions.clone(), ..Style::default() },
        camera: arguments.zoom.map(|zoom| Camera { zoom, ..Camera::default() }),
        ..State::default()
    };
    let mut job = Job::start(loaded, state, input, common)?;
    if let Some(path) = start {
        let started =
            earlier(path).and_then(|earlier| job.session.view_as::<EmbeddingView>().start_from(&earlier));
        started.map_err(|error| error.in_file(&path.display().to_string()))?;
    }
    job.solve();
    for warning in job.session.view().warnings() {
        console::warn(input.blame(warning));
    }
    job.write(form)
}

fn zoom(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|zoom| (0.5..=100.0).contains(zoom)).ok_or("it must be from 0.5 to 100")
}

fn earlier(path: &Path) -> Result<Rc<Embedding>, Error> {
    let stored = read_result(&super::input::read(path, 0)?).transpose()?;
    let embedding = stored.and_then(|stored| (stored as Rc<dyn Any>).downcast().ok());
    embedding.ok_or_else(|| Error::new("this is not a result of `geodesica embed`"))
}
