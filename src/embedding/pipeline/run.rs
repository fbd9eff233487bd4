//! One run of any method, from its keys to a measured layout.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::euclidean::EuclideanLayout;
use super::given::Given;
use super::keys::{SolverKey, StageKeys};
use crate::embedding::distances::metric::Metric;
use crate::embedding::drawing::MethodLayout;
use crate::embedding::methods::Method;
use crate::embedding::methods::azimuthal::AzimuthalMap;
use crate::embedding::methods::interface::{
    ComponentTables, EuclideanSolver, InitialLayout, PlaneMapping, Procedure,
};
use crate::embedding::methods::recording::Simulation;
use crate::embedding::points::Points;
use crate::embedding::quality::clusters;
use crate::embedding::quality::measures::{Scorer, Scores};
use crate::embedding::search::cache::SearchCache;
use crate::embedding::search::problem::ComponentSummary;
use crate::task::{Meter, get_or_compute};

/// What runs on one metric share.
#[derive(Default)]
pub struct MetricCache {
    pub summary: OnceCell<ComponentSummary>,
    /// The tables of the largest component.
    pub tables: ComponentTables,
    clusters: OnceCell<Vec<Option<u32>>>,
    /// The last layout in Euclidean space, kept so that its recording can be replayed.
    pub solved: RefCell<Option<(SolverKey, Rc<EuclideanLayout>)>>,
}

/// What a run has to show.
#[derive(Default)]
pub struct RunOutput {
    pub preview: RefCell<Option<MethodLayout>>,
    pub outcome: OnceCell<ScoredLayout>,
}

/// A layout with its scores.
pub struct ScoredLayout {
    pub layout: MethodLayout,
    pub scores: Scores,
    pub projection: Option<AzimuthalMap>,
    pub simulation: Option<Simulation>,
}

/// A run under way.
pub struct LayoutJob<'a> {
    pub keys: &'a StageKeys,
    pub method: Method,
    pub metric: &'a Metric,
    pub summary: &'a ComponentSummary,
    pub cache: &'a SearchCache,
    pub store: &'a MetricCache,
    pub given: &'a Given,
    pub shown: &'a RunOutput,
    pub meter: &'a Meter,
}

impl LayoutJob<'_> {
    /// Lays out and measures. A method that descends must have filled the cache.
    pub async fn run(&self) {
        let Self { metric, summary, store, given, meter, .. } = *self;
        let (layout, projection, simulation) = match self.method.implementation().procedure() {
            Procedure::Descent(_) => {
                let (finished, _) = self.cache.outcome(self.keys.drawing).expect("the cache was filled");
                (MethodLayout::Surface(finished.drawing.clone()), None, None)
            }
            Procedure::Mapping(mapping) => {
                let (layout, projection) = meter.part(0.8, self.project(mapping)).await;
                (layout, projection, None)
            }
            Procedure::Euclidean(solver) => {
                let (layout, simulation) = meter.part(0.9, self.lay_out(solver)).await;
                (layout, None, simulation)
            }
        };
        let clusters = match &given.clusters {
            Some(named) => named,
            None => get_or_compute(&store.clusters, clusters::found(metric.drawn(), meter)).await,
        };
        let scorer = Scorer {
            metric,
            summary,
            table: store.tables.distances.get(),
            clusters,
            seed: self.keys.options.seed,
        };
        let scores = scorer.score(&layout, meter).await;
        self.shown.outcome.get_or_init(|| ScoredLayout { layout, scores, projection, simulation });
    }

    /// The default method's layout in the plane.
    async fn default_layout(&self) -> Points {
        let drawing = self.meter.part(0.4, self.cache.flat(self.meter)).await.drawing.clone();
        MethodLayout::Surface(drawing).flat().expect("it is in the plane").into_owned()
    }

    async fn project(&self, mapping: &dyn PlaneMapping) -> (MethodLayout, Option<AzimuthalMap>) {
        let (points, is_own) = match self.given.flat() {
            Some(points) => (points, self.given.is_own),
            None => (self.default_layout().await.on_plane(), false),
        };
        let (drawing, map) = mapping.map(&points, self.keys.drawing.geometry, &self.keys.options);
        (MethodLayout::Surface(drawing), is_own.then_some(map))
    }

    async fn lay_out(&self, solver: &dyn EuclideanSolver) -> (MethodLayout, Option<Simulation>) {
        let key = SolverKey { method: self.method, options: self.keys.options };
        let known = self.store.solved.take().filter(|known| known.0 == key);
        let solved = match known {
            Some((_, solved)) => solved,
            None => Rc::new(self.solve(solver, self.start(solver).await.as_ref()).await),
        };
        self.store.solved.replace(Some((key, solved.clone())));
        let frame = self.keys.frame.and_then(|progress| solved.recording.at(progress));
        let (simulation, main) =
            frame.map_or((solved.simulation, &solved.parts[0]), |(at, main)| (Some(at), main));
        (MethodLayout::Flat(self.joined(main, &solved.parts[1..])), simulation)
    }

    async fn start(&self, solver: &dyn EuclideanSolver) -> Option<Points> {
        match (solver.initial_layout(&self.keys.options), &self.given.points) {
            (InitialLayout::None, _) => None,
            (InitialLayout::Given, Some(points)) => Some(points.clone()),
            (InitialLayout::Given | InitialLayout::Default, _) => Some(self.default_layout().await),
        }
    }
}
