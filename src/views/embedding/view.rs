//! Keeps an embedding, its applications and its picture in step with the state.

use std::cell::OnceCell;
use std::rc::Rc;

use super::applications::{self, Applications};
use super::assumptions::Assumptions;
use super::curvatures::EdgeCurvatures;
use super::pair::PairPath;
use super::queries::{self, EmbeddingQuery};
use super::report::{EmbeddingReport, NAME};
use super::{drawing, on_demand, unplaced};
use crate::data::{Dataset, Weights, paths};
use crate::embedding::comparison::MethodComparison;
use crate::embedding::dimension::DimensionSweep;
use crate::embedding::{Embedding, Pipeline, Settings};
use crate::error::{Result, Warning};
use crate::formats::{Loaded, write};
use crate::scene::attributed_graph::{AttributedGraph, CURVATURE};
use crate::scene::color::Theme;
use crate::scene::diagram::Viewport;
use crate::scene::encoding::color_title;
use crate::scene::style::{Items, Style};
use crate::scene::{Placement, Scene, Selection, Update, export};
use crate::state::{State, ViewKind};
use crate::task::{Progress, Stepper};
use crate::views::details::Details;
use crate::views::export::{ExportRequest, Output, json, unfinished};
use crate::views::graph::{self, Presentation, SentScene};
use crate::views::query::{Payload, Query, payload};
use crate::views::report::Report;
use crate::views::table::{TablePage, TableQuery};
use crate::views::{Frame, View};

/// A result from a file, and each choice of settings under which it is shown.
pub struct StoredEmbedding {
    pub embedding: Rc<Embedding>,
    pub settings: Vec<Settings>,
}

/// The settings of a view in a state. The view chooses the geometry.
pub fn settings_of(kind: ViewKind, state: &State) -> Settings {
    Settings { geometry: kind.space(), ..state.embedding.clone() }
}

/// The final embedding, or before that the last preview that became a scene.
struct Shown {
    embedding: Embedding,
    /// Its graph, made when it is first needed.
    attributed: OnceCell<AttributedGraph>,
    /// The Ricci curvatures of its edges, if they are known.
    curvatures: Option<Vec<f64>>,
    /// What the user had said of the weights when it was laid out.
    weights: Option<Weights>,
}

impl Shown {
    fn attributed_graph(&self, data: &Dataset, style: &Style) -> &AttributedGraph {
        self.attributed.get_or_init(|| {
            drawing::attributed_graph(&self.embedding, data, self.curvatures.as_deref()).labelled(style)
        })
    }

    fn assumptions<'a>(&self, data: &'a Dataset) -> Assumptions<'a> {
        Assumptions::new(data, &self.embedding, self.weights)
    }

    /// What its curvatures leave out, once they are known.
    fn curvature_note(&self, data: &Dataset) -> Option<String> {
        self.curvatures.as_ref().and_then(|_| self.assumptions(data).of_curvature())
    }

    fn scene(&self, data: &Dataset, &Presentation { ref style, theme, .. }: &Presentation) -> Scene {
        let mut scene = drawing::scene(&self.embedding, self.attributed_graph(data, style), style, theme);
        let titles = [Items::Nodes, Items::Edges].map(|of| color_title(of, CURVATURE));
        let legend = scene.legends.iter_mut().rfind(|legend| titles.contains(&legend.title));
        if let Some((legend, note)) = legend.zip(self.curvature_note(data)) {
            legend.note = format!("{} {note}", legend.note).trim_start().to_owned();
        }
        scene
    }
}

pub struct EmbeddingView {
    data: Rc<Loaded>,
    /// `None` until the first settings are accepted.
    settings: Option<Settings>,
    pipeline: Option<Pipeline>,
    stored: Option<StoredEmbedding>,
    shows_stored: bool,
    shown: Option<Shown>,
    is_solved: bool,
    revision: u64,
    curvatures: EdgeCurvatures,
    applications: Applications,
    comparison: Option<MethodComparison>,
    dimension_sweep: Option<DimensionSweep>,
    presentation: Presentation,
    sent: SentScene,
    /// Whether the page's last frame was of this view, and no other geometry has been asked for since.
    is_on_screen: bool,
}

impl EmbeddingView {
    pub(super) fn new(data: Rc<Loaded>, stored: Option<StoredEmbedding>) -> Self {
        Self {
            data,
            settings: None,
            pipeline: None,
            stored,
            shows_stored: false,
            shown: None,
            is_solved: false,
            revision: 0,
            curvatures: EdgeCurvatures::default(),
            applications: Applications::default(),
            comparison: None,
            dimension_sweep: None,
            presentation: Presentation::default(),
            sent: SentScene::default(),
            is_on_screen: false,
        }
    }

    /// The final result.
    pub fn embedding(&self) -> Option<&Embedding> {
        Some(&self.shown.as_ref().filter(|_| self.is_solved)?.embedding)
    }

    /// Puts an earlier result in the place of the data's own drawing, to be projected or to restart from.
    pub fn start_from(&mut self, earlier: &Embedding) -> Result<()> {
        self.pipeline.as_mut().map_or(Ok(()), |pipeline| pipeline.start_from(earlier))?;
        (self.is_solved, self.shows_stored, self.revision) = (false, false, self.revision + 1);
        Ok(())
    }

    fn start(&mut self, settings: Settings) -> Result<()> {
        let configured = match &mut self.pipeline {
            Some(pipeline) => pipeline.configure(&settings),
            empty => Pipeline::new(&self.data.dataset).and_then(|new| empty.insert(new).configure(&settings)),
        };
        let stored = self.stored.as_ref().filter(|stored| stored.settings.contains(&settings));
        let stored = stored.map(|stored| Embedding::clone(&stored.embedding));
        if stored.is_none() {
            configured?;
        }
        self.is_on_screen &= self
            .settings
            .as_ref()
            .is_some_and(|before| before.geometry == settings.geometry)
            || self.shown.as_ref().is_some_and(|shown| Some(shown.embedding.geometry) == settings.geometry);
        (self.settings, self.is_solved, self.shows_stored) =
            (Some(settings), stored.is_some(), stored.is_some());
        self.revision += 1;
        self.sent.invalidate();
        stored.into_iter().for_each(|embedding| self.show(embedding));
        Ok(())
    }

    fn show(&mut self, embedding: Embedding) {
        let curvatures = self.curvatures.known_for(&embedding).map(<[f64]>::to_vec);
        let weights = self.settings.as_ref().and_then(|settings| settings.weights);
        self.shown = Some(Shown { embedding, attributed: OnceCell::new(), curvatures, weights });
        self.sent.invalidate();
    }

    fn shown(&self) -> Option<(&Embedding, &AttributedGraph)> {
        self.shown.as_ref().map(|shown| {
            (&shown.embedding, shown.attributed_graph(&self.data.dataset, &self.presentation.style))
        })
    }

    /// A slice of the work on the edges' curvatures, if they are `wanted` or cheap.
    fn step_curvatures(&mut self, wanted: bool) -> Progress {
        let Some(shown) = self.shown.as_ref().filter(|shown| shown.curvatures.is_none()) else {
            return Progress::Done;
        };
        let graph = &shown.attributed_graph(&self.data.dataset, &self.presentation.style).graph;
        let progress = self.curvatures.step(&shown.embedding, graph, wanted);
        if let Some(shown) = self.shown.take_if(|_| progress == Some(Progress::Done)) {
            self.show(shown.embedding);
        }
        progress.unwrap_or(Progress::Done)
    }

    /// The distances from a node that the layout aimed at.
    fn target_distances(&self, attributed: &AttributedGraph, node: u32) -> Vec<f64> {
        // Where the data gives distances only as paths, a stored result's own edges and lengths are the ones to use.
        let has_only_paths =
            matches!(&self.data.dataset, Dataset::Network(network) if !network.is_distance_matrix);
        let pipeline = self.pipeline.as_ref().filter(|_| !(self.shows_stored && has_only_paths));
        let distances = pipeline.map(|pipeline| pipeline.target_distances_from(node));
        distances
            .filter(|distances| distances.len() == attributed.graph.node_count())
            .unwrap_or_else(|| paths::distances_from(&attributed.graph, node))
    }

    /// The selected nodes with an application's animation, if one is shown, or else with their lines.
    fn selection(&mut self) -> Option<Selection> {
        let (shown, data) = (self.shown.as_ref()?, &self.data.dataset);
        let Presentation { ref style, theme, selection: ref ids } = self.presentation;
        let (embedding, attributed) = (&shown.embedding, shown.attributed_graph(data, style));
        let nodes = attributed.nodes(ids);
        let animation = self.is_solved.then(|| self.applications.animation(embedding, attributed, &nodes));
        Some(match animation.flatten() {
            Some(animation) => Selection::animated(nodes, animation, theme),
            None => self.sent.lines(nodes, |nodes| {
                drawing::selection(embedding, attributed, shown.assumptions(data), nodes, style, theme)
            }),
        })
    }

    /// The changes to the page's scene.
    fn update(&mut self) -> Option<Update> {
        if !self.is_solved {
            let preview = self.pipeline.as_ref()?.current()?;
            // Only the nodes move while a layout settles.
            if self.sent.is_current() {
                return Some(Update {
                    placement: Some(Placement::of_embedding(&preview, &self.presentation.style)),
                    selection: Some(Selection::of(self.shown()?.1.nodes(&self.presentation.selection))),
                    ..Update::default()
                });
            }
            self.show(preview);
        }
        let (selection, shown) = (self.selection()?, self.shown.as_ref()?);
        let scene = self.sent.scene(|| shown.scene(&self.data.dataset, &self.presentation));
        Some(Update { scene, selection: self.sent.selection(selection), ..Update::default() })
    }
}

impl Stepper for EmbeddingView {
    fn step(&mut self) -> Progress {
        let Some(pipeline) = self.pipeline.as_mut().filter(|_| !self.is_solved) else {
            return Progress::Done;
        };
        let progress = pipeline.step();
        if progress == Progress::Done {
            self.is_solved = true;
            pipeline.current().into_iter().for_each(|embedding| self.show(embedding));
        }
        progress
    }
}

impl View for EmbeddingView {
    fn configure(&mut self, kind: ViewKind, state: &State, theme: Theme) -> Result<()> {
        let settings = settings_of(kind, state);
        if self.settings.as_ref() != Some(&settings) {
            self.start(settings)?;
        }
        if self.presentation.configure(state, theme) {
            self.sent.invalidate();
        }
        if let Some(attributed) = self.shown.as_mut().and_then(|shown| shown.attributed.get_mut()) {
            attributed.label_attribute.clone_from(&state.style.node_label);
        }
        self.applications.configure(state);
        Ok(())
    }

    fn step_extras(&mut self) -> Progress {
        let progress = self.step_curvatures(self.presentation.style.attributes().contains(&CURVATURE));
        let (Progress::Done, Some(shown)) = (progress, &mut self.shown) else { return progress };
        let (data, wanted) = (&self.data.dataset, self.presentation.style.attributes());
        let before = shown.attributed_graph(data, &self.presentation.style).network.node_attributes.0.len();
        let attributed = shown.attributed.get_mut().expect("it has just been made");
        let progress = self.applications.step(&shown.embedding, attributed, data, &wanted);
        if attributed.network.node_attributes.0.len() != before {
            self.sent.invalidate();
        }
        progress
    }

    fn resend(&mut self, _: bool) {
        self.is_on_screen = false;
        self.sent.invalidate();
    }

    fn frame(&mut self, _: &Viewport) -> Option<Frame> {
        let update = self.update()?;
        Some(Frame::Scene(Update { is_same_view: std::mem::replace(&mut self.is_on_screen, true), ..update }))
    }

    fn report(&self) -> Option<Report> {
        let (embedding, attributed) = self.shown()?;
        let nodes = attributed.nodes(&self.presentation.selection);
        let (assumptions, style) =
            (self.shown.as_ref()?.assumptions(&self.data.dataset), &self.presentation.style);
        let panel = EmbeddingReport::new(
            embedding,
            assumptions,
            self.pipeline.as_ref(),
            self.is_solved,
            self.shows_stored,
        );
        let report = Report {
            asked: ViewKind::of_embedding(self.settings.as_ref()?.geometry),
            stored: self.shows_stored,
            warnings: self.warnings().iter().map(ToString::to_string).collect(),
            details: match nodes[..] {
                [node] => self.details(Items::Nodes, node),
                [a, b] => {
                    let target = self.target_distances(attributed, a)[b as usize];
                    let path = PairPath::new(attributed, assumptions, style, [a, b]);
                    Some(path.details(embedding, attributed, assumptions, target))
                }
                _ => None,
            },
            ..Report::new(ViewKind::Geometry(embedding.geometry), NAME, payload(panel))
        };
        let mut report = self.sent.describe(report, attributed, &nodes, style);
        report.columns.extend(applications::columns(attributed));
        Some(report)
    }

    fn warnings(&self) -> Vec<Warning> {
        self.pipeline.as_ref().map(Pipeline::warnings).unwrap_or_default()
    }

    fn revision(&self) -> Option<u64> {
        self.is_solved.then_some(self.revision)
    }

    fn result(&self) -> Option<String> {
        self.embedding().map(json)
    }

    fn table(&self, query: &TableQuery) -> TablePage {
        self.shown().map(|(_, attributed)| self.presentation.table(attributed, query)).unwrap_or_default()
    }

    fn export(&mut self, request: &ExportRequest) -> Result<Vec<u8>> {
        let is_table = matches!(request.output, Output::Csv | Output::EdgesCsv | Output::Graphml);
        if self.is_solved && is_table && request.computes_curvatures {
            while self.step_curvatures(true) != Progress::Done {}
        }
        let (embedding, attributed) = self.shown().filter(|_| self.is_solved).ok_or_else(unfinished)?;
        let text = match request.output {
            Output::Svg => {
                let (selection, shown) = self.selection().zip(self.shown.as_ref()).ok_or_else(unfinished)?;
                graph::svg(&shown.scene(&self.data.dataset, &self.presentation), None, &selection, request)
            }
            Output::Legend => export::legend_svg(&self.sent.legends(), self.presentation.theme),
            Output::Csv => write::nodes_csv(&drawing::exported(embedding, attributed)),
            Output::EdgesCsv => write::edges_csv(&drawing::exported(embedding, attributed)),
            Output::Graphml => write::graphml(&drawing::exported(embedding, attributed)),
            Output::FindingsCsv => unplaced::findings_csv(&self.data.dataset)?,
            _ => return Err(request.output.refusal()),
        };
        Ok(text.into_bytes())
    }

    fn details(&self, of: Items, item: u32) -> Option<Details> {
        let notes = self.shown.as_ref()?.curvature_note(&self.data.dataset).into_iter().collect();
        Some(Details { notes, ..graph::details(self.shown()?.1, of, item)? })
    }

    fn query(&mut self, query: Query) -> Result<Payload> {
        let (data, pipeline) = (&self.data.dataset, self.pipeline.as_ref());
        let settings = &pipeline.map(Pipeline::settings).cloned().unwrap_or_default();
        let shown = self.shown.as_ref().filter(|_| self.is_solved);
        let shown =
            shown.map(|shown| (&shown.embedding, shown.attributed_graph(data, &self.presentation.style)));
        Ok(match query.parse().ok_or_else(|| query.refusal())? {
            EmbeddingQuery::Scatter => payload(shown.map_or(Vec::new(), |(embedding, attributed)| {
                queries::shepard(embedding, |node| self.target_distances(attributed, node))
            })),
            EmbeddingQuery::Candidates => payload(shown.map_or(Vec::new(), |(embedding, _)| {
                queries::candidates(embedding, pipeline, self.presentation.theme)
            })),
            EmbeddingQuery::CompareMethods { restart } => {
                let begin = || MethodComparison::new(data, settings, query.clock);
                payload(on_demand::slice(&mut self.comparison, restart, begin, |work| work.rows().to_vec())?)
            }
            EmbeddingQuery::SweepDimensions { restart } => {
                let begin = || DimensionSweep::new(data, settings);
                payload(on_demand::slice(&mut self.dimension_sweep, restart, begin, DimensionSweep::curve)?)
            }
            EmbeddingQuery::Unplaced => payload(unplaced::report(data)),
            EmbeddingQuery::DelayFindings { snapshot } => payload(unplaced::findings(data, snapshot)),
            EmbeddingQuery::SlowPairs { snapshot, place, by_ratio } => {
                payload(unplaced::slow_pairs(data, snapshot, place.as_deref(), by_ratio))
            }
            EmbeddingQuery::Application => payload(shown.and_then(|(embedding, attributed)| {
                self.applications.report(
                    embedding,
                    attributed,
                    &attributed.nodes(&self.presentation.selection),
                )
            })),
        })
    }
}
