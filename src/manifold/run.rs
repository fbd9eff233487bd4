//! The stages of a manifold for one choice of settings.

use std::sync::Arc;

use super::base_mesh::BaseMesh;
use super::findings::Findings;
use super::network::{Clusters, Link, ResidualGraph, ValidatedSites};
use super::predict::{Folds, PairLengths, Prediction, kilometres, samples};
use super::result::{Fit, HeldOut, Manifold, Mesh, UsedSettings};
use super::settings::{Base, Fitting, Settings};
use super::solver::SurfaceSolver;
use super::surface::display::{Footprint, HeightScale};
use crate::task::{Progress, Stepper};

/// What a surface is made from.
#[derive(Clone)]
pub struct Inputs {
    pub settings: Settings,
    pub threshold_ms: Option<f64>,
    pub survey: Arc<ValidatedSites>,
    /// With every measured pair.
    pub all: Arc<Clusters>,
    /// With those that are fitted.
    pub clusters: Arc<Clusters>,
}

/// What a frame of a series takes over from the typical manifold.
struct Typical {
    stretch: Option<HeightScale>,
    held_out: Option<HeldOut>,
}

/// The work on some [`Inputs`].
pub struct ManifoldRun {
    pub inputs: Inputs,
    graph: ResidualGraph,
    /// Whether its curvatures are computed.
    has_graph: bool,
    ground: BaseMesh,
    footprint: Footprint,
    shaper: SurfaceSolver,
    /// `None` unless it is a frame of a series.
    typical: Option<Typical>,
    has_preview: bool,
    pairs: Option<PairLengths>,
    prediction: Option<Prediction>,
}

impl ManifoldRun {
    /// Keeps whatever of a previous run the change leaves valid. `edges` are those of the graph.
    pub fn new(inputs: Inputs, edges: Vec<Link>, previous: Option<Self>) -> Self {
        let new_graph = |edges| ResidualGraph::new(&inputs.clusters, edges);
        let Some(run) = previous else { return Self::fresh(new_graph(edges), inputs, None) };
        let (old, new) = (&run.inputs, &inputs);
        let has_same_places = old.clusters.places == new.clusters.places;
        let has_same_graph = has_same_places && run.graph.links() == edges;
        let has_same_model = old.settings.access_delays == new.settings.access_delays
            && old.clusters.links == new.clusters.links;
        let has_same_aim = if new.settings.fit == Fitting::Latency { has_same_model } else { has_same_graph };
        let shaping =
            |at: &Inputs| (at.survey.frame, at.settings.fit, at.settings.grid, at.settings.smoothness);
        let has_same_surface = has_same_places && has_same_aim && shaping(old) == shaping(new);
        let graph = if has_same_graph { run.graph } else { new_graph(edges) };
        if !has_same_surface {
            // Only the curvature fit on the map has a preview that outlives its settings.
            let on_map = |shaper: &SurfaceSolver| matches!(shaper, SurfaceSolver::Map { .. });
            let had_preview = run.has_preview && on_map(&run.shaper);
            let fresh = Self::fresh(graph, inputs, Some(run.shaper));
            return Self { has_preview: had_preview && on_map(&fresh.shaper), ..fresh };
        }
        let prediction = run.prediction.filter(|_| has_same_model);
        Self { inputs, graph, has_graph: run.has_graph && has_same_graph, prediction, ..run }
    }

    fn fresh(graph: ResidualGraph, inputs: Inputs, previous: Option<SurfaceSolver>) -> Self {
        let ground = BaseMesh::new(inputs.survey.frame.globe, inputs.settings.grid);
        let footprint = match ground {
            BaseMesh::Map(grid) => Footprint::new(grid, &graph.components(&inputs.clusters)),
            BaseMesh::Globe(_) => Footprint::on_globe(&ground, &graph.components(&inputs.clusters).concat()),
        };
        let shaper = SurfaceSolver::new(inputs.settings.fit, &ground, previous);
        let (typical, pairs, prediction, has_preview, has_graph) = Default::default();
        Self { inputs, graph, has_graph, ground, footprint, shaper, typical, has_preview, pairs, prediction }
    }

    /// The work for other links between the same places, which starts from this finished surface.
    pub fn follower(&self, all: Arc<Clusters>, clusters: Arc<Clusters>) -> Self {
        Self {
            graph: ResidualGraph::new(&clusters, clusters.edges_within(self.inputs.threshold_ms)),
            shaper: self.shaper.follower(&clusters),
            inputs: Inputs { all, clusters, ..self.inputs.clone() },
            ground: self.ground.clone(),
            footprint: self.footprint.clone(),
            typical: Some(Typical {
                stretch: self.shaper.relief(&self.ground).map(|relief| self.footprint.stretch(&relief)),
                held_out: self.prediction.as_ref().and_then(|prediction| prediction.fit.held_out.clone()),
            }),
            has_graph: false,
            has_preview: true,
            pairs: None,
            prediction: None,
        }
    }

    /// Whether only the geodesics remain to be measured.
    pub fn has_surface(&self) -> bool {
        self.pairs.is_some() && self.has_graph
    }

    /// See [`super::Pipeline::current`].
    pub fn current(&self) -> Option<Manifold> {
        let Inputs { settings, threshold_ms, survey, all, clusters } = &self.inputs;
        let mesh = self.has_preview.then(|| self.mesh())?;
        let mut manifold = Manifold {
            format: "geodesica/manifold".into(),
            version: 1,
            settings: UsedSettings {
                threshold_ms: *threshold_ms,
                cluster_km: clusters.cluster_km,
                smoothness: self.shaper.smoothness(settings),
                fit: settings.fit,
                access_delays: settings.access_delays,
                base: if self.ground.is_globe() { Base::Globe } else { Base::Map },
                speed: survey.speed(),
                without_violations: settings.without_violations,
            },
            frame: survey.frame,
            places: clusters.places.clone(),
            dropped: survey.dropped.clone(),
            edges: self.graph.edges(clusters),
            loss: self.shaper.loss(settings, &self.ground, &mesh.heights, || self.graph.segments(clusters)),
            mesh,
            pairs: Vec::new(),
            fit: Fit::default(),
            findings: Findings::default(),
        };
        if let (Some(lengths), Some(prediction), true) = (&self.pairs, &self.prediction, self.has_graph) {
            (manifold.pairs, manifold.fit) = (lengths.table(clusters, prediction), prediction.fit.clone());
            for (place, &ms) in manifold.places.iter_mut().zip(prediction.access_ms.iter().flatten()) {
                place.access_ms = Some(ms);
            }
            manifold.conclude(survey, all);
        }
        Some(manifold)
    }

    fn mesh(&self) -> Mesh {
        let (heights, is_globe) = (self.shaper.heights(&self.ground), self.ground.is_globe());
        let shown = self.shaper.relief(&self.ground).map(|relief| {
            let shared = self.typical.as_ref().and_then(|typical| typical.stretch);
            let stretch = shared.unwrap_or_else(|| self.footprint.stretch(&relief));
            (self.footprint.show(&relief, stretch), stretch.exaggeration)
        });
        let (display_heights, exaggeration) = shown.unwrap_or_else(|| (heights.clone(), 1.0));
        Mesh {
            grid: self.inputs.settings.grid,
            vertices: is_globe.then(|| self.ground.raised(&heights).into_iter().map(Into::into).collect()),
            faces: is_globe.then(|| self.ground.faces()),
            heights,
            display_heights,
            exaggeration,
        }
    }

    /// The latency fit has a surface for each fold. The curvature fit, which sees no delay, keeps its one.
    fn held_out(&self, pairs: &PairLengths) -> Option<HeldOut> {
        let Inputs { settings, survey, clusters, .. } = &self.inputs;
        let judge = |folds: &Folds, lengths: &[&[f64]]| {
            let km = kilometres(clusters, &folds.samples);
            folds.judge(settings.model(clusters), lengths, &km, survey.frame.coordinates)
        };
        if let SurfaceSolver::Latency(Some(fitter)) = &self.shaper {
            let (folds, lengths) = fitter.validation();
            return judge(folds, &lengths);
        }
        let folds = Folds::new(&samples(clusters));
        judge(&folds, &vec![&pairs.of(&folds.samples)[..]; folds.count])
    }
}

impl Stepper for ManifoldRun {
    fn step(&mut self) -> Progress {
        // The shares of the progress bar at which the curvatures and the surface are done.
        const CURVED: f64 = 0.1;
        const SOLVED: f64 = 0.7;
        let Inputs { settings, clusters, .. } = &self.inputs;
        self.has_preview = true;
        if let Progress::Working(share) = self.graph.step() {
            return Progress::Working(CURVED * share);
        }
        self.has_graph = true;
        let Some(pairs) = &mut self.pairs else {
            let segments = || self.graph.segments(clusters);
            if let Progress::Working(share) = self.shaper.step(settings, &self.ground, clusters, segments) {
                return Progress::Working(CURVED + (SOLVED - CURVED) * share);
            }
            let heights = self.shaper.heights(&self.ground);
            self.pairs = Some(PairLengths::new(clusters, &self.ground, &heights, self.typical.is_some()));
            return Progress::Working(SOLVED);
        };
        if let Progress::Working(share) = pairs.step() {
            return Progress::Working(SOLVED + (1.0 - SOLVED) * share);
        }
        if let (Some(pairs), None) = (&self.pairs, &self.prediction) {
            let mut prediction = pairs.predict(clusters, settings.model(clusters));
            prediction.fit.held_out = self
                .typical
                .as_ref()
                .map_or_else(|| self.held_out(pairs), |typical| typical.held_out.clone());
            self.prediction = Some(prediction);
        }
        Progress::Done
    }
}
