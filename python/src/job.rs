//! What Python can ask of the library.

use geodesica::cli::page::{self, Page, Ui};
use geodesica::curvature::{self, Idleness};
use geodesica::data::{Dataset, Graph, Weights};
use geodesica::error::{Error, Message, Result};
use geodesica::formats::{self, File, Loaded, ReadOptions};
use geodesica::scene::color::Theme;
use geodesica::session::{Output, Session};
use geodesica::state::State;
use geodesica::{embedding, manifold};
use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::background::Stop;
use crate::snapshots::{self, Part};
use crate::uses::Use;

/// Each writes JSON, unless it says otherwise.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Job {
    /// How each table is understood.
    Tables,
    Curvature {
        /// `None` is the Lin-Lu-Yau limit.
        idleness: Option<f64>,
        weights: Weights,
    },
    Embed {
        settings: embedding::Settings,
        /// An earlier result, to restart from or to project.
        start: Option<Box<embedding::Embedding>>,
    },
    /// A manifold, or a series of them.
    Manifold(manifold::Settings),
    /// Only refuses settings that would be wrong for any data.
    CheckManifold(manifold::Settings),
    /// The snapshots, as files for `ManifoldOfPart`, if there are several.
    Split,
    ManifoldOfPart(manifold::Settings),
    Use(Use),
    /// The result that the viewer would show for a state.
    Solve(Box<State>),
    /// A file of the viewer's export menu.
    Export {
        state: Box<State>,
        result: Option<String>,
        output: Output,
        viewport: DVec2,
    },
    /// The self-contained page.
    Page {
        state: Box<State>,
        result: Option<String>,
        still: Option<String>,
        ui: Ui,
        template: String,
    },
}

/// The files of a job, and what has been said about them so far.
pub struct Input {
    pub files: Vec<File>,
    pub reading: ReadOptions,
    pub warnings: Vec<String>,
}

impl Input {
    pub fn load(&mut self) -> Result<Loaded> {
        let loaded = formats::read_with(&self.files, &self.reading)?;
        self.warn(loaded.warnings.clone());
        Ok(loaded)
    }

    fn load_delays(&mut self) -> Result<Dataset> {
        let loaded = formats::open(&self.files, Vec::new(), &self.reading)?.delays()?;
        self.warn(loaded.warnings.clone());
        loaded.check_delays().map(|()| loaded.dataset)
    }

    pub fn warn(&mut self, warnings: impl IntoIterator<Item = Message>) {
        self.warnings.extend(warnings.into_iter().map(worded));
    }

    fn open(&self, mut state: State, result: Option<&str>, stop: &Stop) -> Result<Session> {
        state.data.reading = self.reading.clone();
        let mut desk = Session::open(&self.files, Vec::new(), result, &state, Theme::Light)?;
        // On opening, a view that does not suit the data is passed over. Asked for again, it is refused.
        desk.configure(&state, Theme::Light)?;
        stop.finish(&mut desk).map(|()| desk)
    }
}

impl Job {
    pub fn run(self, input: &mut Input, stop: &Stop) -> Result<Vec<u8>> {
        let text = match self {
            Self::Tables => {
                let tables = input.files.iter().flat_map(|file| formats::preview(file, &input.reading));
                json(&tables.collect::<Vec<_>>())
            }
            Self::Curvature { idleness, weights } => curvatures(input, idleness, weights, stop)?,
            Self::Embed { settings, start } => {
                let mut pipeline = embedding::Pipeline::new(&input.load()?.dataset)?;
                pipeline.configure(&settings)?;
                if let Some(earlier) = start {
                    pipeline.start_from(&earlier)?;
                }
                stop.finish(&mut pipeline)?;
                input.warn(pipeline.warnings());
                json(&pipeline.current())
            }
            Self::Manifold(settings) => manifolds(&input.load_delays()?, &settings, input, stop)?,
            Self::CheckManifold(settings) => json(&settings.check()?),
            Self::Split => json(&snapshots::split(&input.load_delays()?)),
            Self::ManifoldOfPart(settings) => {
                manifolds(&Part::dataset(&input.files)?, &settings, input, stop)?
            }
            Self::Use(job) => job.run(input, stop)?,
            Self::Solve(state) => {
                let mut desk = input.open(State::clone(&state), None, stop)?;
                input.warnings.extend(desk.contents().summary.warnings);
                let report = desk.report().expect("a finished desk has a report");
                let is_known = |name: &&str| report.columns.iter().any(|column| column.name == *name);
                let unknown = state.style.attributes().into_iter().filter(|name| !is_known(name));
                input
                    .warnings
                    .extend(unknown.map(|name| format!("there is no attribute {name:?} to style by")));
                input.warnings.extend(report.warnings);
                desk.take_result().expect("a finished desk has a result") + "\n"
            }
            Self::Export { state, result, output, viewport } => {
                let camera = state.camera;
                return input.open(*state, result.as_deref(), stop)?.export(output, camera, viewport);
            }
            Self::Page { mut state, result, still, ui, template } => {
                state.data.files = input.files.iter().map(page::data_file).collect();
                state.data.reading = input.reading.clone();
                let (result, still) = (result.as_deref(), still.as_deref());
                page::fill(&template, &Page { state: &state, result, still, ui: Some(ui) })?
            }
        };
        Ok(text.into_bytes())
    }
}

fn curvatures(input: &mut Input, idleness: Option<f64>, weights: Weights, stop: &Stop) -> Result<String> {
    #[derive(Serialize)]
    struct Curvatures<'a> {
        nodes: &'a [String],
        /// Two indices into `nodes` for each edge.
        ends: &'a [u32],
        values: &'a [f64],
    }
    let idleness = idleness.map_or(Ok(Idleness::LinLuYau), Idleness::fixed)?;
    let Dataset::Network(network) = input.load()?.dataset else {
        return Err(Error::new(
            "these are latencies, not a graph: `manifold` picks their edges and gives the curvature of each",
        ));
    };
    let graph = Graph::of_network(&network, weights)?;
    curvature::check_lengths(&graph, |node| &network.ids[node])?;
    if weights != Weights::Ignore && graph.lengths().is_none() {
        input.warn([Message::new("no edge has a weight, so each has length 1")]);
    }
    let edges = graph.edges().to_vec();
    let mut job = curvature::CurvatureJob::new(graph, idleness)?;
    stop.finish(&mut job)?;
    Ok(json(&Curvatures { nodes: &network.ids, ends: edges.as_flattened(), values: job.values() }))
}

fn manifolds(
    data: &Dataset,
    settings: &manifold::Settings,
    input: &mut Input,
    stop: &Stop,
) -> Result<String> {
    let mut series = manifold::SeriesPipeline::new(data)?;
    series.configure(settings)?;
    stop.finish(&mut series)?;
    input.warn(series.warnings());
    if let dropped @ [first, ..] = series.dropped() {
        let (count, id) = (dropped.len(), &first.id);
        input.warnings.push(format!("left out {count} of the places, such as {id:?}; `.dropped` says why"));
    }
    let result = series.into_result().expect("a finished series has a result");
    Ok(if let [only] = &result.frames[..] { json(&only.manifold) } else { json(&result) })
}

/// One line, as the command writes it.
pub fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("results have only string keys") + "\n"
}

/// A message, with Python's way to settle it in place of the command's flag.
pub fn worded(message: Message) -> String {
    let Some((name, value)) =
        message.flag.as_deref().and_then(|flag| flag.strip_prefix("--")?.split_once(' '))
    else {
        return message.to_string();
    };
    let value = match name {
        "columns" => format!("{:?}", value.split(',').collect::<Vec<_>>()),
        "header" => (if value == "yes" { "True" } else { "False" }).to_owned(),
        _ => format!("{value:?}"),
    };
    format!("{message}; to say how to read it, wrap it as in Table(…, {name}={value})")
}
