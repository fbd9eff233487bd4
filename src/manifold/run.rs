//! The stages from the residual graph to the predictions, for one choice of settings.

use std::sync::Arc;

use super::base_mesh::BaseMesh;
use super::findings::{BridgeSweep, Findings, add_findings};
use super::network::{Clusters, Link, ResidualGraph, ValidatedSites};
use super::predict::{Folds, PairLengths, Prediction, kilometres, regression_model, samples};
use super::result::{Fit, HeldOut, Manifold, Mesh, UsedSettings};
use super::settings::{Base, Fitting};
use super::solver::SurfaceSolver;
use super::stage_settings::{ResidualGraphSettings, StageSettings};
use super::surface::display::{Footprint, HeightScale};
use crate::task::{Progress, Stepper};

/// The settings of a run, and the outputs of the stages before it.
#[derive(Clone)]
pub struct Inputs {
    pub settings: StageSettings,
    pub threshold_ms: Option<f64>,
    pub validated: Arc<ValidatedSites>,
    /// The clusters with every measured pair.
    pub all: Arc<Clusters>,
    /// The clusters with only the pairs that are fitted.
    pub clusters: Arc<Clusters>,
}

/// What a frame of a series inherits from the manifold of the median RTTs.
struct Inherited {
    height_scale: Option<HeightScale>,
    held_out: Option<HeldOut>,
}

/// The computation of one manifold from its [`Inputs`].
pub struct ManifoldRun {
    pub inputs: Inputs,
    graph: ResidualGraph,
    /// Whether the graph's curvatures are computed.
    has_graph: bool,
    base_mesh: BaseMesh,
    footprint: Footprint,
    solver: SurfaceSolver,
    /// `None` unless it is a frame of a series.
    inherited: Option<Inherited>,
    has_preview: bool,
    pairs: Option<PairLengths>,
    prediction: Option<Prediction>,
    bridges: Option<BridgeSweep>,
}

impl ManifoldRun {
    /// Reuses each stage of a previous run whose settings and input are unchanged. `edges` are those of the
    /// residual graph.
    pub fn new(inputs: Inputs, edges: Vec<Link>, previous: Option<Self>) -> Self {
        let new_graph = |edges| ResidualGraph::new(&inputs.clusters, edges);
        let Some(run) = previous else { return Self::fresh(new_graph(edges), inputs, None) };
        let (old, new) = (&run.inputs, &inputs);
        let has_same_places = old.clusters.places == new.clusters.places;
        // These settings only select the edges, which are compared instead. Any other must be compared here.
        let ResidualGraphSettings { threshold_ms: _, without_violations: _, first_defaults: _ } =
            new.settings.graph;
        let has_same_graph = has_same_places && run.graph.links() == edges;
        let has_same_model =
            old.settings.prediction == new.settings.prediction && old.clusters.links == new.clusters.links;
        let has_same_target =
            if new.settings.surface.fit == Fitting::Latency { has_same_model } else { has_same_graph };
        let has_same_surface = has_same_places
            && has_same_target
            && old.validated.frame == new.validated.frame
            && old.settings.surface == new.settings.surface;
        let graph = if has_same_graph { run.graph } else { new_graph(edges) };
        if !has_same_surface {
            // Only the curvature fit on the map has a preview that outlives its settings.
            let on_map = |solver: &SurfaceSolver| matches!(solver, SurfaceSolver::Map { .. });
            let had_preview = run.has_preview && on_map(&run.solver);
            let fresh = Self::fresh(graph, inputs, Some(run.solver));
            return Self { has_preview: had_preview && on_map(&fresh.solver), ..fresh };
        }
        // With plane coordinates, another reference speed can change the unit of length and nothing else.
        let has_same_unit = old.clusters.metric.points == new.clusters.metric.points;
        let prediction = run.prediction.filter(|_| has_same_model && has_same_unit);
        let has_same_band = old.threshold_ms == new.threshold_ms
            && old.clusters.links == new.clusters.links
            && old.clusters.metric.speed == new.clusters.metric.speed;
        let bridges = run.bridges.filter(|_| has_same_graph && has_same_unit && has_same_band);
        Self { inputs, graph, has_graph: run.has_graph && has_same_graph, prediction, bridges, ..run }
    }

    fn fresh(graph: ResidualGraph, inputs: Inputs, previous: Option<SurfaceSolver>) -> Self {
        let base_mesh = BaseMesh::new(inputs.validated.frame.globe, inputs.settings.surface.grid);
        let footprint = match base_mesh {
            BaseMesh::Map(grid) => Footprint::new(grid, &graph.components(&inputs.clusters)),
            BaseMesh::Globe(_) => {
                Footprint::on_globe(&base_mesh, &graph.components(&inputs.clusters).concat())
            }
        };
        let solver = SurfaceSolver::new(inputs.settings.surface.fit, &base_mesh, previous);
        let (inherited, pairs, prediction, has_preview, has_graph) = Default::default();
        Self {
            inputs,
            graph,
            has_graph,
            base_mesh,
            footprint,
            solver,
            inherited,
            has_preview,
            pairs,
            prediction,
            bridges: None,
        }
    }

    /// A run for one snapshot's links between the same places, warm-started from this finished surface.
    pub fn for_snapshot(&self, all: Arc<Clusters>, clusters: Arc<Clusters>) -> Self {
        Self {
            graph: ResidualGraph::new(&clusters, clusters.edges_within(self.inputs.threshold_ms)),
            solver: self.solver.for_snapshot(&clusters),
            inputs: Inputs { all, clusters, ..self.inputs.clone() },
            base_mesh: self.base_mesh.clone(),
            footprint: self.footprint.clone(),
            inherited: Some(Inherited {
                height_scale: self
                    .solver
                    .relief(&self.base_mesh)
                    .map(|relief| self.footprint.height_scale(&relief)),
                held_out: self.prediction.as_ref().and_then(|prediction| prediction.fit.held_out.clone()),
            }),
            has_graph: false,
            has_preview: true,
            pairs: None,
            prediction: None,
            bridges: None,
        }
    }

    /// Whether only the geodesics remain to be measured.
    pub fn has_surface(&self) -> bool {
        self.pairs.is_some() && self.has_graph
    }

    /// See [`super::Pipeline::current`].
    pub fn current(&self) -> Option<Manifold> {
        let Inputs { settings, threshold_ms, validated, all, clusters } = &self.inputs;
        let mesh = self.has_preview.then(|| self.mesh())?;
        let mut manifold = Manifold {
            format: "geodesica/manifold".into(),
            version: 1,
            settings: UsedSettings {
                threshold_ms: *threshold_ms,
                cluster_km: clusters.cluster_km,
                bounded_clusters: clusters.are_bounded,
                smoothness: self.solver.smoothness(settings.surface),
                fit: settings.surface.fit,
                access_delays: settings.prediction.access_delays,
                base: if self.base_mesh.is_globe() { Base::Globe } else { Base::Map },
                speed: validated.speed(),
                without_violations: settings.graph.without_violations,
                keep: validated.kept.clone(),
            },
            frame: validated.frame,
            places: clusters.places.clone(),
            dropped: validated.dropped.clone(),
            edges: self.graph.edges(clusters),
            loss: self
                .solver
                .loss(settings.surface, &self.base_mesh, &mesh.heights, || self.graph.segments(clusters)),
            mesh,
            pairs: Vec::new(),
            fit: Fit::default(),
            findings: Findings::default(),
        };
        let bridges = self.bridges.as_ref().filter(|bridges| bridges.is_finished());
        if let (Some(lengths), Some(prediction), Some(bridges)) = (&self.pairs, &self.prediction, bridges) {
            (manifold.pairs, manifold.fit) = (lengths.table(clusters, prediction), prediction.fit.clone());
            for (place, &ms) in manifold.places.iter_mut().zip(prediction.access_ms.iter().flatten()) {
                place.access_ms = Some(ms);
            }
            let bridges = bridges.ranked(&manifold, settings.graph.first_defaults);
            add_findings(&mut manifold, validated, all, bridges);
        }
        Some(manifold)
    }

    fn mesh(&self) -> Mesh {
        let (heights, is_globe) = (self.solver.heights(&self.base_mesh), self.base_mesh.is_globe());
        let shown = self.solver.relief(&self.base_mesh).map(|relief| {
            let series_scale = self.inherited.as_ref().and_then(|inherited| inherited.height_scale);
            let height_scale = series_scale.unwrap_or_else(|| self.footprint.height_scale(&relief));
            (self.footprint.display_heights(&relief, height_scale), height_scale.exaggeration)
        });
        let (display_heights, exaggeration) = shown.unwrap_or_else(|| (heights.clone(), 1.0));
        Mesh {
            grid: self.inputs.settings.surface.grid,
            vertices: is_globe.then(|| self.base_mesh.raised(&heights).into_iter().map(Into::into).collect()),
            faces: is_globe.then(|| self.base_mesh.faces()),
            heights,
            display_heights,
            exaggeration,
        }
    }

    /// Cross-validates the predictors.
    ///
    /// The latency fit has a surface for each fold, fitted without that fold's pairs. The curvature fit has one
    /// surface, whose edges and curvatures were decided by all pairs, and only its regression is refitted. So the
    /// geodesic's score is not a true held-out score there.
    fn held_out(&self, pairs: &PairLengths) -> Option<HeldOut> {
        let Inputs { settings, validated, clusters, .. } = &self.inputs;
        let score = |folds: &Folds, lengths: &[&[f64]]| {
            let km = kilometres(clusters, &folds.samples);
            folds.score(
                regression_model(settings.prediction, clusters),
                lengths,
                &km,
                validated.frame.coordinates,
            )
        };
        if let SurfaceSolver::Latency(Some(solver)) = &self.solver {
            let (folds, lengths) = solver.validation();
            return score(folds, &lengths);
        }
        let folds = Folds::new(&samples(clusters));
        score(&folds, &vec![&pairs.of(&folds.samples)[..]; folds.count])
    }
}

impl Stepper for ManifoldRun {
    fn step(&mut self) -> Progress {
        // The progress at which the curvatures, the surface and the geodesics are done.
        const AFTER_CURVATURES: f64 = 0.1;
        const AFTER_SURFACE: f64 = 0.7;
        const AFTER_GEODESICS: f64 = 0.95;
        let Inputs { settings, threshold_ms, clusters, .. } = &self.inputs;
        self.has_preview = true;
        if let Progress::Working(fraction) = self.graph.step() {
            return Progress::Working(AFTER_CURVATURES * fraction);
        }
        self.has_graph = true;
        let Some(pairs) = &mut self.pairs else {
            let segments = || self.graph.segments(clusters);
            let progress =
                self.solver.step(settings.surface, settings.prediction, &self.base_mesh, clusters, segments);
            if let Progress::Working(fraction) = progress {
                return Progress::Working(AFTER_CURVATURES + (AFTER_SURFACE - AFTER_CURVATURES) * fraction);
            }
            let heights = self.solver.heights(&self.base_mesh);
            self.pairs =
                Some(PairLengths::new(clusters, &self.base_mesh, &heights, self.inherited.is_some()));
            return Progress::Working(AFTER_SURFACE);
        };
        if let Progress::Working(fraction) = pairs.step() {
            return Progress::Working(AFTER_SURFACE + (AFTER_GEODESICS - AFTER_SURFACE) * fraction);
        }
        let bridges =
            self.bridges.get_or_insert_with(|| BridgeSweep::new(clusters, &self.graph, *threshold_ms));
        if let Progress::Working(fraction) = bridges.step() {
            return Progress::Working(AFTER_GEODESICS + (1.0 - AFTER_GEODESICS) * fraction);
        }
        if let (Some(pairs), None) = (&self.pairs, &self.prediction) {
            let mut prediction = pairs.predict(clusters, regression_model(settings.prediction, clusters));
            prediction.fit.held_out = self
                .inherited
                .as_ref()
                .map_or_else(|| self.held_out(pairs), |inherited| inherited.held_out.clone());
            self.prediction = Some(prediction);
        }
        Progress::Done
    }
}
