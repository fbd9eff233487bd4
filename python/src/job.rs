//! What Python can ask of the library.

use geodesica::cli::page::{self, Page, Ui};
use geodesica::curvature::{Idleness, NetworkCurvature};
use geodesica::data::{Dataset, Weights};
use geodesica::error::{Message, Result};
use geodesica::formats::{self, File, Loaded, ReadOptions};
use geodesica::manifold::findings::{DelayFindings, Extent, SlowPairs};
use geodesica::manifold::result::Dropped;
use geodesica::planning::{PlanSettings, read_candidates};
use geodesica::scene::color::Theme;
use geodesica::session::{Session, SessionSource};
use geodesica::state::{State, ViewKind};
use geodesica::views::embedding::EmbeddingView;
use geodesica::views::export::{ExportRequest, Output};
use geodesica::views::manifold::ManifoldView;
use geodesica::{embedding, manifold};
use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::applications::ApplicationJob;
use crate::backbone::BackboneRequest;
use crate::background::Stop;
use crate::prediction::DelayRequest;
use crate::snapshots::{self, Part};

/// A job writes JSON, unless it says otherwise.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Job {
    /// How each table is understood.
    Tables,
    /// What `geodesica inspect` says.
    Inspect,
    /// The findings that need no positions, for each snapshot.
    Findings,
    /// All of a manifold's detours, and all of its violations, that are above the margin.
    SlowPairs(Box<manifold::Manifold>),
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
    Backbone(BackboneRequest),
    Predict {
        delays: DelayRequest,
        at: Vec<String>,
        scores_surface: Option<bool>,
    },
    Plan {
        delays: DelayRequest,
        settings: PlanSettings,
    },
    /// The candidates of a plan that the files list.
    Candidates,
    #[serde(rename = "use")]
    Application(ApplicationJob),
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
        let loaded =
            formats::read_with(&self.files, &ReadOptions { wants_graph: true, ..self.reading.clone() })?;
        self.warn(loaded.warnings.clone());
        Ok(loaded)
    }

    pub fn load_delays(&mut self) -> Result<Loaded> {
        let loaded = formats::open(&self.files, Vec::new(), &self.reading)?.delays()?;
        self.warn(loaded.warnings.clone());
        loaded.check_delays().map(|()| loaded)
    }

    pub fn warn(&mut self, warnings: impl IntoIterator<Item = Message>) {
        self.warnings.extend(warnings.into_iter().map(worded));
    }

    pub fn warn_of_dropped(&mut self, dropped: &[Dropped]) {
        if let [Dropped { id, .. }, ..] = dropped {
            let count = dropped.len();
            self.warnings
                .push(format!("left out {count} of the places, such as {id:?}; `.dropped` says why"));
        }
    }

    /// Computes a state as the app would, with all that its picture needs.
    fn show(&self, mut state: State, result: Option<&str>, stop: &Stop) -> Result<Session> {
        state.data.reading = self.reading.clone();
        let names: Vec<String> = self.files.iter().map(|file| file.name.clone()).collect();
        let source = SessionSource::read(&self.files, Vec::new(), result, &state)?;
        let mut session =
            Session::new(source, &state, Theme::Light).map_err(|error| error.in_files(&names))?;
        stop.finish(&mut session).map(|()| session)
    }

    /// Computes a session's result alone, notes its warnings, and gives it as one line of JSON.
    fn solve(&mut self, session: &mut Session, stop: &Stop) -> Result<String> {
        stop.finish(session.solver())?;
        self.warn(session.view().warnings());
        Ok(result_line(session))
    }
}

fn result_line(session: &Session) -> String {
    session.view().result().expect("a solved view has a result") + "\n"
}

impl Job {
    pub fn run(self, input: &mut Input, stop: &Stop) -> Result<Vec<u8>> {
        let text = match self {
            Self::Tables => {
                let tables = input.files.iter().flat_map(|file| formats::preview(file, &input.reading));
                json(&tables.collect::<Vec<_>>())
            }
            Self::Inspect => json(&formats::open(&input.files, Vec::new(), &input.reading)?.summary()),
            Self::Findings => {
                let dataset = input.load_delays()?.dataset;
                let found: Vec<_> =
                    DelayFindings::of(manifold::latencies_of(&dataset)?, None, Extent::All)?.collect();
                input.warnings.extend(found.iter().find_map(|found| found.omission.clone()));
                json(&found)
            }
            Self::SlowPairs(result) => {
                json(&[SlowPairs::detours(&result, Extent::All), SlowPairs::violations(&result, Extent::All)])
            }
            Self::Curvature { idleness, weights } => curvatures(input, idleness, weights, stop)?,
            Self::Embed { settings, start } => {
                let view = Some(ViewKind::of_embedding(settings.geometry));
                let state = State { view, embedding: settings, ..State::default() };
                let mut session = Session::new(input.load()?.into(), &state, Theme::Light)?;
                if let Some(earlier) = start {
                    session.view_as::<EmbeddingView>().start_from(&earlier)?;
                }
                input.solve(&mut session, stop)?
            }
            Self::Manifold(settings) => manifolds(input.load_delays()?.dataset, settings, input, stop)?,
            Self::CheckManifold(settings) => json(&settings.validate()?),
            Self::Split => json(&snapshots::split(&input.load_delays()?.dataset)),
            Self::ManifoldOfPart(settings) => manifolds(Part::dataset(&input.files)?, settings, input, stop)?,
            Self::Backbone(request) => request.run(input, stop)?,
            Self::Predict { delays, at, scores_surface } => {
                delays.predict(&at, scores_surface, input, stop)?
            }
            Self::Plan { delays, settings } => delays.plan(&settings, input, stop)?,
            Self::Candidates => {
                json(&input.files.iter().map(read_candidates).collect::<Result<Vec<_>>>()?.concat())
            }
            Self::Application(job) => job.run(input, stop)?,
            Self::Solve(state) => {
                let session = input.show(State::clone(&state), None, stop)?;
                input.warnings.extend(session.contents().summary.warnings);
                let is_default = state.view.is_none();
                input.warnings.extend(session.data().dataset().filter(|_| is_default).and_then(why_no_map));
                let report = session.view().report().expect("a solved view has a report");
                let is_known = |name: &&str| report.columns.iter().any(|column| column.name == *name);
                let unknown = state.style.attributes().into_iter().filter(|name| !is_known(name));
                input
                    .warnings
                    .extend(unknown.map(|name| format!("there is no attribute {name:?} to style by")));
                input.warnings.extend(report.warnings);
                result_line(&session)
            }
            Self::Export { state, result, output, viewport } => {
                let request = ExportRequest::of_screen(output, state.camera, viewport);
                return input.show(*state, result.as_deref(), stop)?.view_mut().export(&request);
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
    let NetworkCurvature { ids, edges, mut job, warning } =
        NetworkCurvature::new(input.load()?.dataset, weights, idleness, "manifold")?;
    input.warn(warning);
    stop.finish(&mut job)?;
    Ok(json(&Curvatures { nodes: &ids, ends: edges.as_flattened(), values: job.values() }))
}

/// Says why some delays cannot be put on a map, and what can be done, if that is so.
fn why_no_map(dataset: &Dataset) -> Option<String> {
    let unplaced = manifold::Unplaced::of(dataset)?;
    Some(format!("{unplaced}; geodesica.findings gives what needs no positions"))
}

fn manifolds(
    dataset: Dataset,
    manifold: manifold::Settings,
    input: &mut Input,
    stop: &Stop,
) -> Result<String> {
    if let Some(cause) = why_no_map(&dataset) {
        return Err(Message::new(cause));
    }
    let mut state = State { view: Some(ViewKind::Manifold), manifold, ..State::default() };
    // Nothing is drawn here, so no backbone need be inferred.
    state.backbone.shown = Some(false);
    let mut session = Session::new(Loaded::new(dataset, Vec::new()).into(), &state, Theme::Light)?;
    let result = input.solve(&mut session, stop)?;
    input.warn_of_dropped(session.view_as::<ManifoldView>().dropped());
    Ok(result)
}

/// A value as one line of JSON, as the command writes it.
pub fn json(value: &impl Serialize) -> String {
    geodesica::views::export::json(value) + "\n"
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
