//! One run of any method, from the settings to a measured figure.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::euclidean::Solved;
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
use crate::embedding::search::cache::Cache;
use crate::embedding::search::problem::ComponentSummary;
use crate::task::{Meter, kept};

/// What runs on one metric share.
#[derive(Default)]
pub struct Store {
    pub outline: OnceCell<ComponentSummary>,
    /// The tables of the largest component.
    pub tables: ComponentTables,
    clusters: OnceCell<Vec<Option<u32>>>,
    /// The last layout in Euclidean space, so that its film can be played.
    pub solved: RefCell<Option<(SolverKey, Rc<Solved>)>>,
}

/// What a run has to show.
#[derive(Default)]
pub struct Shown {
    pub preview: RefCell<Option<MethodLayout>>,
    pub outcome: OnceCell<ScoredLayout>,
}

/// A measured figure.
pub struct ScoredLayout {
    pub figure: MethodLayout,
    pub scores: Scores,
    pub projection: Option<AzimuthalMap>,
    pub simulation: Option<Simulation>,
}

/// A run under way.
pub struct LayoutJob<'a> {
    pub keys: &'a StageKeys,
    pub method: Method,
    pub metric: &'a Metric,
    pub outline: &'a ComponentSummary,
    pub cache: &'a Cache,
    pub store: &'a Store,
    pub given: &'a Given,
    pub shown: &'a Shown,
    pub meter: &'a Meter,
}

impl LayoutJob<'_> {
    /// Lays out and measures. A method that descends must have filled the cache.
    pub async fn run(&self) {
        let Self { metric, outline, store, given, meter, .. } = *self;
        let (figure, projection, simulation) = match self.method.implementation().procedure() {
            Procedure::Descent(_) => {
                let (finished, _) = self.cache.outcome(self.keys.drawing).expect("the cache was filled");
                (MethodLayout::Surface(finished.drawing.clone()), None, None)
            }
            Procedure::Mapping(mapping) => {
                let (figure, projection) = meter.part(0.8, self.project(mapping)).await;
                (figure, projection, None)
            }
            Procedure::Euclidean(solver) => {
                let (figure, simulation) = meter.part(0.9, self.lay_out(solver)).await;
                (figure, None, simulation)
            }
        };
        let clusters = match &given.clusters {
            Some(named) => named,
            None => kept(&store.clusters, clusters::found(metric.drawn(), meter)).await,
        };
        let judge = Scorer {
            metric,
            outline,
            table: store.tables.distances.get(),
            clusters,
            seed: self.keys.options.seed,
        };
        let scores = judge.score(&figure, meter).await;
        self.shown.outcome.get_or_init(|| ScoredLayout { figure, scores, projection, simulation });
    }

    /// The default method's layout in the plane.
    async fn usual_layout(&self) -> Points {
        let drawing = self.meter.part(0.4, self.cache.flat(self.meter)).await.drawing.clone();
        MethodLayout::Surface(drawing).flat().expect("it is in the plane").into_owned()
    }

    async fn project(&self, mapping: &dyn PlaneMapping) -> (MethodLayout, Option<AzimuthalMap>) {
        let (points, is_own) = match self.given.flat() {
            Some(points) => (points, self.given.is_own),
            None => (self.usual_layout().await.on_plane(), false),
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
        let frame = self.keys.frame.and_then(|progress| solved.film.at(progress));
        let (simulation, main) =
            frame.map_or((solved.simulation, &solved.parts[0]), |(at, main)| (Some(at), main));
        (MethodLayout::Flat(self.joined(main, &solved.parts[1..])), simulation)
    }

    async fn start(&self, solver: &dyn EuclideanSolver) -> Option<Points> {
        match (solver.initial_layout(&self.keys.options), &self.given.points) {
            (InitialLayout::None, _) => None,
            (InitialLayout::Given, Some(points)) => Some(points.clone()),
            (InitialLayout::Given | InitialLayout::Default, _) => Some(self.usual_layout().await),
        }
    }
}
