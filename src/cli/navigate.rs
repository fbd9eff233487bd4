//! `geodesica navigate`, `geodesica aggregate` and `geodesica mirrors`: the applications of an embedding.

use std::rc::Rc;

use clap::Args;
use serde::Serialize;

use super::embed::LayoutFlags;
use super::job::{CSV, Form, HTML, JSON, Job, SVG};
use super::{Common, Failure, console, input::Input, output, progress};
use crate::data::Weights;
use crate::embedding::applications::navigation::Navigation;
use crate::embedding::applications::{Component, Work, aggregation, mirrors};
use crate::embedding::{Embedding, Settings};
use crate::error::Error;
use crate::formats::write::{Cell, Csv};
use crate::session::SessionSource;
use crate::state::{Application, ApplicationSettings, State, ViewKind};
use crate::views::export::Output;
use crate::views::plugin::StoredIn;

#[derive(Args)]
pub struct NavigateArguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    layout: LayoutFlags,
}

/// A command with settings of its own.
#[derive(Args)]
pub struct Arguments<S: Args> {
    #[command(flatten)]
    settings: S,
    /// What an edge's weight means [default: length for a distance matrix or latencies, else ignore]
    #[arg(long, value_enum)]
    weights: Option<Weights>,
    #[command(flatten)]
    input: Input,
}

pub fn navigate(
    NavigateArguments { input, layout }: &NavigateArguments,
    common: &Common,
) -> Result<(), Failure> {
    let uses = ApplicationSettings { shown: Some(Application::Routing), ..ApplicationSettings::default() };
    let state = State { embedding: layout.settings(common)?, uses, ..State::default() };
    run(input, state, common, |component, state| component.navigate(&state.embedding))
}

pub fn aggregate(arguments: &Arguments<aggregation::Settings>, common: &Common) -> Result<(), Failure> {
    let aggregation = arguments.settings.clone();
    aggregation.validate().map_err(|error| Failure::Usage(error.cause))?;
    let uses = ApplicationSettings {
        shown: Some(Application::Aggregation),
        aggregation,
        ..ApplicationSettings::default()
    };
    run(&arguments.input, arguments.state(uses, common), common, |component, _| {
        component.aggregate(&arguments.settings, common.short_seed())
    })
}

pub fn choose_mirrors(arguments: &Arguments<mirrors::Settings>, common: &Common) -> Result<(), Failure> {
    let mirrors = arguments.settings.clone();
    mirrors.validate().map_err(|error| Failure::Usage(error.cause))?;
    let uses =
        ApplicationSettings { shown: Some(Application::Mirrors), mirrors, ..ApplicationSettings::default() };
    run(&arguments.input, arguments.state(uses, common), common, |component, _| {
        component.choose_mirrors(&arguments.settings, common.short_seed())
    })
}

impl<S: Args> Arguments<S> {
    fn state(&self, uses: ApplicationSettings, common: &Common) -> State {
        let embedding = Settings { weights: self.weights, seed: common.short_seed(), ..Settings::default() };
        State { embedding, uses, ..State::default() }
    }
}

fn run<R: Outcome + 'static>(
    input: &Input,
    state: State,
    common: &Common,
    start: impl FnOnce(Component, &State) -> Result<Work<R>, Error>,
) -> Result<(), Failure> {
    let form = output::form(common, &[JSON, CSV, SVG, HTML])?;
    let loaded = input.load()?;
    let component =
        Component::largest(&loaded.dataset, state.embedding.weights).map_err(|error| input.blame(error))?;
    for warning in &component.warnings {
        console::warn(input.blame(warning.clone()));
    }
    let mut work = start(component, &state).map_err(|error| input.blame(error))?;
    progress::finish(&mut work);
    let result = work.into_outcome();
    let bytes = match form {
        Form::Json => output::json(&result),
        Form::Export(Output::Csv) => {
            let columns = result.columns();
            let mut csv = Csv::new(["id"].into_iter().chain(columns.iter().map(|column| column.0.as_str())));
            for (node, id) in result.embedding().nodes.iter().enumerate() {
                csv.row([Cell::Text(id)].into_iter().chain(columns.iter().map(|column| column.1[node])));
            }
            csv.finish().into()
        }
        // A picture is that of the result's embedding.
        _ => {
            let state = State { view: Some(ViewKind::Geometry(result.embedding().geometry)), ..state };
            let stored = Some((Rc::new(result.embedding().clone()) as _, StoredIn::Session));
            return Job::start(SessionSource { data: loaded.into(), stored }, state, input, common)?
                .write(form);
        }
    };
    output::write(common, &bytes)
}

/// A name, and a cell for each of an embedding's nodes.
type Column<'a> = (String, Vec<Cell<'a>>);

fn numbers<'a>(name: &str, values: impl Iterator<Item = f64>) -> Column<'a> {
    (name.to_owned(), values.map(Cell::Number).collect())
}

/// A result that holds an embedding.
trait Outcome: Serialize {
    fn embedding(&self) -> &Embedding;
    fn columns(&self) -> Vec<Column<'_>>;
}

impl Outcome for Navigation {
    fn embedding(&self) -> &Embedding {
        &self.embedding
    }

    fn columns(&self) -> Vec<Column<'_>> {
        let own = [("centre_distance", &self.centre_distance), ("arrival_time", &self.arrival_time.values)];
        let centralities = self.centralities.iter().map(|(kind, measure)| (kind.name(), &measure.values));
        own.into_iter()
            .chain(centralities)
            .map(|(name, values)| numbers(name, values.iter().copied()))
            .collect()
    }
}

impl Outcome for aggregation::Aggregation {
    fn embedding(&self) -> &Embedding {
        &self.embedding
    }

    fn columns(&self) -> Vec<Column<'_>> {
        let points = &self.embedding.coordinates;
        let column = |axis: usize| numbers(&format!("x{}", axis + 1), points.iter().map(|point| point[axis]));
        (0..self.embedding.dimensions()).map(column).collect()
    }
}

impl Outcome for mirrors::Mirrors {
    fn embedding(&self) -> &Embedding {
        &self.embedding
    }

    fn columns(&self) -> Vec<Column<'_>> {
        let choices = self.choices.iter();
        vec![
            ("mirror".to_owned(), choices.clone().map(|choice| Cell::Text(&choice.mirror)).collect()),
            numbers("estimate", choices.clone().map(|choice| choice.estimate)),
            numbers("distance", choices.clone().map(|choice| choice.distance)),
            numbers("least_distance", choices.map(|choice| choice.least_distance)),
        ]
    }
}
