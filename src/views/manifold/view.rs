//! Keeps a manifold, its layers and its picture in step with the state.

use std::cell::OnceCell;
use std::rc::Rc;

use super::cards;
use super::drawing;
use super::layers::{MapLayers, Outdated};
use super::manifolds::{Manifolds, OpenedQuestion, StoredSeries};
use super::map::Map;
use super::members;
use super::queries::{self, ManifoldQuery, SeriesHistory, SweepTile};
use super::report::{ManifoldReport, NAME};
use super::{selection, terrain};
use crate::error::{Result, Warning};
use crate::formats::write;
use crate::manifold::backbone::StoredBackbone;
use crate::manifold::findings::pairs_csv;
use crate::manifold::result::Dropped;
use crate::manifold::{ManifoldSeries, MeshFrame, SeriesPipeline, Settings, ThresholdSweep};
use crate::scene::attributed_graph::AttributedGraph;
use crate::scene::basemap::Basemap;
use crate::scene::color::Theme;
use crate::scene::diagram::Viewport;
use crate::scene::style::Items;
use crate::scene::{Update, export};
use crate::state::{State, ViewKind};
use crate::task::{Progress, Stepper};
use crate::views::data::LoadedData;
use crate::views::details::Details;
use crate::views::export::{ExportRequest, Output, json, unfinished};
use crate::views::graph::{self, Presentation, SentScene};
use crate::views::query::{Payload, Query, payload};
use crate::views::report::Report;
use crate::views::table::{self, TablePage, TableQuery};
use crate::views::{Frame, View};

pub struct ManifoldView {
    manifolds: Manifolds,
    /// What was assumed in deriving the RTTs, if the files hold traceroutes.
    derivation_warnings: Vec<Warning>,
    layers: MapLayers,
    /// Whether the layers have done what a picture needs.
    is_prepared: bool,
    /// Whether the layers too have finished their work.
    is_solved: bool,
    /// The most that has become out of date since then.
    outdated: Outdated,
    revision: u64,
    sweep: Option<ThresholdSweep>,
    presentation: Presentation,
    /// The graph of the manifold that is shown, made when it is first needed.
    attributed: OnceCell<AttributedGraph>,
    /// That of the relief as shown, which is costly to find for the latency fit.
    exaggeration: OnceCell<f64>,
    sent: SentScene,
    /// The ids of the nodes of the scene that was sent.
    sent_ids: Vec<String>,
    /// The frame whose base map the page has.
    sent_basemap: Option<MeshFrame>,
}

impl ManifoldView {
    pub(super) fn new(data: &LoadedData, stored: Option<StoredSeries>) -> Result<Self> {
        let latencies = data.latencies()?;
        latencies.check_delays()?;
        Ok(Self {
            derivation_warnings: data.traceroutes().map(|_| latencies.warnings.clone()).unwrap_or_default(),
            manifolds: Manifolds::new(latencies, stored),
            layers: MapLayers::default(),
            is_prepared: false,
            is_solved: false,
            outdated: Outdated::Result,
            revision: 0,
            sweep: None,
            presentation: Presentation::default(),
            attributed: OnceCell::new(),
            exaggeration: OnceCell::new(),
            sent: SentScene::default(),
            sent_ids: Vec::new(),
            sent_basemap: None,
        })
    }

    /// The view of a stored backbone's own data, with its links in place of newly inferred ones.
    pub(super) fn showing(mut self, backbone: Rc<StoredBackbone>) -> Self {
        self.manifolds.backbone = Some(backbone);
        self
    }

    /// The view of a stored prediction's or plan's own data, which asks the same question.
    pub(super) fn asking(mut self, question: OpenedQuestion) -> Self {
        self.manifolds.opened = question;
        self
    }

    /// The manifold that is shown, final or not.
    pub fn map(&self) -> Option<Map<'_>> {
        self.manifolds.map(&self.presentation)
    }

    /// The places that are dropped from every snapshot.
    pub fn dropped(&self) -> &[Dropped] {
        self.manifolds.pipeline.as_ref().map_or(&[], SeriesPipeline::dropped)
    }

    /// The pipeline, for a front end that wants only some frames of a series, or takes them as they come.
    pub fn pipeline(&mut self) -> Option<&mut SeriesPipeline> {
        self.manifolds.pipeline.as_mut()
    }

    fn final_map(&self) -> Option<Map<'_>> {
        self.map().filter(|_| self.is_solved)
    }

    fn attributed_graph(&self, map: Map) -> &AttributedGraph {
        self.attributed.get_or_init(|| drawing::shown_graph(map, &self.layers))
    }

    /// A slice of the layers' work that comes before any picture.
    fn prepare(&mut self) -> Progress {
        if self.is_prepared {
            return Progress::Done;
        }
        let mut steps = self.layers.iter_mut().map(|layer| layer.prepare(&self.manifolds));
        if let Some(working) = steps.find(|&progress| progress != Progress::Done) {
            return working;
        }
        self.is_prepared = true;
        if self.outdated >= Outdated::Scene {
            self.attributed.take();
            self.sent.invalidate();
        }
        Progress::Done
    }

    /// Drops all that was made from the manifold that has been shown so far.
    fn forget_manifold(&mut self) {
        self.exaggeration.take();
        self.attributed.take();
        self.sent.invalidate();
        self.layers.iter_mut().for_each(|layer| layer.restart());
    }
}

impl Stepper for ManifoldView {
    fn step(&mut self) -> Progress {
        if self.is_solved {
            return Progress::Done;
        }
        if let working @ Progress::Working(_) = self.prepare() {
            return working;
        }
        match self.manifolds.step() {
            Some(Progress::Done) => {
                self.forget_manifold();
                self.is_prepared = false;
                return Progress::Working(1.0);
            }
            Some(working) => return working,
            None => {}
        }
        if let Some(map) = self.manifolds.map(&self.presentation) {
            let mut steps = self.layers.iter_mut().map(|layer| layer.step(map));
            if let Some(working) = steps.find(|&progress| progress != Progress::Done) {
                return working;
            }
        }
        self.is_solved = true;
        if std::mem::replace(&mut self.outdated, Outdated::Nothing) >= Outdated::Scene {
            self.sent.invalidate();
        }
        Progress::Done
    }
}

impl View for ManifoldView {
    fn configure(&mut self, _: ViewKind, state: &State, theme: Theme) -> Result<()> {
        let mut outdated = Outdated::Nothing;
        if self.manifolds.settings.as_ref() != Some(&state.manifold) {
            let whole = self.manifolds.settings.as_ref().map(Settings::for_all_snapshots);
            let was_series = self.final_map().is_some_and(|map| map.series().is_some());
            self.manifolds.configure(&state.manifold)?;
            self.forget_manifold();
            // Another snapshot of a series is the same result.
            let is_same = was_series && whole == Some(state.manifold.for_all_snapshots());
            outdated = if is_same { Outdated::Scene } else { Outdated::Result };
        }
        self.manifolds.configure_predictions(state.prediction.seed);
        outdated = self.layers.iter_mut().map(|layer| layer.configure(state)).fold(outdated, Outdated::max);
        self.revision += u64::from(outdated == Outdated::Result);
        self.outdated = self.outdated.max(outdated);
        self.is_solved &= outdated == Outdated::Nothing;
        self.is_prepared &= outdated == Outdated::Nothing;
        if self.presentation.style.thinned != state.style.thinned {
            self.attributed.take();
        }
        if let Some(attributed) = self.attributed.get_mut() {
            attributed.label_attribute.clone_from(&state.style.node_label);
        }
        if self.presentation.configure(state, theme) || outdated >= Outdated::Scene {
            self.exaggeration.take();
            self.sent.invalidate();
        }
        // A stored or finished manifold is final at once, unless a layer has work to do.
        if self.manifolds.result().is_some() {
            self.step();
        }
        Ok(())
    }

    fn resend(&mut self, is_cleared: bool) {
        self.sent.invalidate();
        self.sent_basemap.take_if(|_| is_cleared);
    }

    fn frame(&mut self, _: &Viewport) -> Option<Frame> {
        if !self.is_prepared {
            return None;
        }
        if self.manifolds.result().is_none() {
            self.manifolds.take_preview()?;
            self.forget_manifold();
        }
        let (map, layers) = (self.manifolds.map(&self.presentation)?, &self.layers);
        let attributed = self.attributed.get_or_init(|| drawing::shown_graph(map, layers));
        let (frame, ids) = (map.manifold.frame, &self.presentation.selection);
        let scene = self.sent.scene(|| drawing::scene(map, attributed, layers));
        if let Some(scene) = &scene {
            self.sent_ids.clone_from(&scene.ids);
        }
        let lines = self.sent.lines(attributed.nodes(ids), |nodes| drawing::selection(map, layers, nodes));
        let selection = selection::of_ids(map, layers, ids, lines);
        Some(Frame::Scene(Update {
            scene,
            basemap: (self.sent_basemap.replace(frame) != Some(frame)).then(|| Basemap::new(&frame)),
            selection: self.sent.selection(selection),
            ..Update::default()
        }))
    }

    fn report(&self) -> Option<Report> {
        let (map, ids) = (self.map()?, &self.presentation.selection);
        let attributed = self.attributed_graph(map);
        let nodes = attributed.nodes(ids);
        let exaggeration = *self.exaggeration.get_or_init(|| terrain::exaggeration(map));
        let panel = ManifoldReport::new(map, exaggeration, self.manifolds.pipeline.as_ref(), &self.layers);
        let details = match (cards::selection_details(map, attributed, ids), &ids[..]) {
            (own, [id]) => self.layers.describe(map, id, own),
            (own, _) => own,
        };
        let mut report = Report {
            stored: self.manifolds.shows_stored,
            // The panel shows the other warnings, each beside the number that it bears on.
            warnings: self.derivation_warnings.iter().map(ToString::to_string).collect(),
            details,
            ..Report::new(ViewKind::Manifold, NAME, payload(panel))
        };
        if let Some(details) = &mut report.details {
            report.actions =
                self.layers.iter().flat_map(|layer| layer.inspect(map, &nodes, details)).collect();
        }
        let selection =
            members::picked(map.manifold, ids).into_iter().map(|member| member.named.id).collect();
        Some(Report { selection, ..self.sent.describe(report, attributed, &nodes, map.style) })
    }

    fn warnings(&self) -> Vec<Warning> {
        let own = self.manifolds.pipeline.iter().flat_map(SeriesPipeline::warnings);
        own.chain(self.derivation_warnings.iter().cloned()).collect()
    }

    fn revision(&self) -> Option<u64> {
        self.is_solved.then_some(self.revision)
    }

    fn result(&self) -> Option<String> {
        let map = self.final_map()?;
        Some(map.series().map_or_else(|| json(map.manifold), json))
    }

    fn result_bytes(&self) -> Option<usize> {
        self.final_map()?.series().map(ManifoldSeries::json_bytes)
    }

    fn table(&self, query: &TableQuery) -> TablePage {
        let Some(map) = self.map() else { return TablePage::default() };
        // A search and a filter are about the nodes of the scene.
        let is_listing = query.values_of.is_none() && !query.with_members;
        let page = match self.layers.shown().filter(|_| is_listing).find_map(|layer| layer.table(map)) {
            Some(network) => table::page(&network, query),
            None => self.presentation.table(self.attributed_graph(map), query),
        };
        members::with_members(page, map.manifold, query)
    }

    fn export(&mut self, request: &ExportRequest) -> Result<Vec<u8>> {
        let (map, ids) = (self.final_map().ok_or_else(unfinished)?, &self.presentation.selection);
        if let Some(text) = self.layers.iter().find_map(|layer| layer.export(map, request.output)) {
            return text.map(String::into_bytes);
        }
        let attributed_graph = || self.attributed_graph(map);
        let (scene, basemap) =
            (|| drawing::scene(map, attributed_graph(), &self.layers), || Basemap::new(&map.manifold.frame));
        // These are the manifold's own, whatever graph is drawn.
        let own = || drawing::exported_graph(map);
        let listed = || self.layers.shown().find_map(|layer| layer.table(map)).unwrap_or_else(own);
        let text = match request.output {
            Output::Glb => return export::glb(&scene(), &basemap()),
            Output::Svg => {
                let lines = drawing::selection(map, &self.layers, attributed_graph().nodes(ids));
                let selection = selection::of_ids(map, &self.layers, ids, lines);
                graph::svg(&scene(), Some(&basemap()), &selection, request)
            }
            Output::Legend => {
                export::legend_row_svg(&self.sent.legends(), map.theme, request.size.unwrap_or_default().x)
            }
            Output::Csv => write::nodes_csv(&listed()),
            Output::EdgesCsv => write::edges_csv(&listed()),
            Output::Graphml => write::graphml(&listed()),
            Output::PairsCsv => pairs_csv(map.frames()),
            other => return Err(other.refusal()),
        };
        Ok(text.into_bytes())
    }

    fn details(&self, of: Items, item: u32) -> Option<Details> {
        let map = self.map()?;
        let own = cards::details(map, self.attributed_graph(map), of, item);
        match self.sent_ids.get(item as usize).filter(|_| of == Items::Nodes) {
            Some(id) => self.layers.describe(map, id, own),
            None => own,
        }
    }

    fn query(&mut self, query: Query) -> Result<Payload> {
        Ok(match query.parse() {
            Some(ManifoldQuery::Scatter) => {
                payload(self.final_map().map(|map| queries::scatter(map.manifold)).unwrap_or_default())
            }
            Some(ManifoldQuery::History { ids }) => payload(
                self.final_map().and_then(|map| Some(SeriesHistory::new(map.series()?, map.data, &ids))),
            ),
            Some(ManifoldQuery::SweepTile { settings, threshold_ms }) => {
                let data = &self.manifolds.data.dataset;
                let sweep = match &mut self.sweep {
                    Some(sweep) => sweep,
                    empty => empty.insert(ThresholdSweep::new(data)?),
                };
                let manifold = sweep.advance(&settings, threshold_ms)?;
                payload(manifold.map(|manifold| SweepTile::new(&manifold, data, self.presentation.theme)))
            }
            None => {
                let answer = |map| self.layers.iter().find_map(|layer| layer.query(map, query));
                self.map().and_then(answer).ok_or_else(|| query.refusal())??
            }
        })
    }
}
