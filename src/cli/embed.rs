//! `geodesica embed`.

mod flags;
mod tables;

use std::path::{Path, PathBuf};

use clap::Args;

pub use flags::LayoutFlags;

use super::{Common, Failure, figure::Form, input::Input, output, page::Origin, progress};
use crate::embedding::{Embedding, Method, Pipeline, Settings};
use crate::error::Error;
use crate::scene::projection::Camera;
use crate::scene::regions::RegionStyle;
use crate::scene::style::Style;
use crate::scene::subject::Analysis;
use crate::session::stored::{self, Stored};
use crate::state::{State, ViewKind};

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
    let forms = [
        ("json", Form::Plain(output::json)),
        ("csv", Form::Nodes),
        ("svg", Form::Svg),
        ("graphml", Form::Graphml),
        ("html", Form::Html),
    ];
    let form = output::form(common, &forms)?;
    let for_picture = arguments.zoom.map(|_| "--zoom").or(regions.shape.map(|_| "--regions"));
    if let Some(flag) = for_picture.filter(|_| !matches!(form, Form::Svg | Form::Html)) {
        return Err(Failure::Usage(format!("{flag} needs a picture: write to a .svg or .html file")));
    }
    let settings = Settings { warm_start: start.is_some(), ..layout.settings(common)? };
    if start.is_some() && !matches!(settings.method, Some(Method::BigBang | Method::Projection)) {
        return Err(Failure::Usage("--start needs --method big-bang or projection".to_owned()));
    }

    let dataset = input.load()?.dataset;
    regions.check(&dataset).map_err(|error| input.blame(error))?;
    let mut pipeline = Pipeline::new(&dataset).map_err(|error| input.blame(error))?;
    pipeline.configure(&settings).map_err(|error| input.blame(error))?;
    if let Some(path) = start {
        let started = earlier(path).and_then(|earlier| pipeline.start_from(&earlier));
        started.map_err(|error| error.in_file(&path.display().to_string()))?;
    }
    progress::finish(&mut pipeline);
    for warning in pipeline.warnings() {
        eprintln!("warning: {}", input.blame(warning));
    }
    let embedding = pipeline.current().expect("a finished pipeline has a result");
    let view = Some(settings.geometry.map_or(ViewKind::Auto, ViewKind::from));
    let camera = arguments.zoom.map(|zoom| Camera { zoom, ..Camera::default() });
    let style = Style { regions: regions.clone(), ..Style::default() };
    let origin = Origin {
        common,
        input,
        state: State { view, embedding: settings, style, camera, ..State::default() },
    };
    output::write(common, &form.bytes(embedding, Analysis::Embedding, &dataset, &origin)?)
}

fn zoom(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|zoom| (0.5..=100.0).contains(zoom)).ok_or("it must be from 0.5 to 100")
}

fn earlier(path: &Path) -> Result<Embedding, Error> {
    match stored::read(&super::input::read(path, 0)?).transpose()? {
        Some(stored::Any::Curved(Stored::One(Analysis::Embedding(embedding)))) => Ok(embedding),
        _ => Err(Error::new("this is not a result of `geodesica embed`")),
    }
}
