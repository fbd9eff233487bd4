//! One run of any method, from the settings to a measured figure.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use glam::DVec2;

use super::clusters;
use super::drawing::MethodLayout;
use super::euclidean::Solved;
use super::input::Metric;
use super::job::Cache;
use super::measures::{Scorer, Scores};
use super::methods::lgs::Ranks;
use super::methods::projection::AzimuthalMap;
use super::points::Points;
use super::problem::ComponentSummary;
use super::result::{Simulation, Space};
use super::settings::{Method, Settings};
use super::table::DistanceTable;
use crate::task::{Meter, kept};

/// What the data brings besides its graph.
#[derive(Clone, Default)]
pub struct Given {
    /// A drawing: a point for each node, or NaN where it has none.
    pub points: Option<Points>,
    /// Whether that is the file's own.
    pub is_own: bool,
    pub clusters: Option<Vec<Option<u32>>>,
}

impl Given {
    /// The drawing, if it places every node, and not all on one spot.
    pub fn flat(&self) -> Option<Vec<DVec2>> {
        let flat = on_plane(self.points.as_ref()?);
        (flat.iter().all(|point| point.is_finite())
            && AzimuthalMap::covering(&flat, Space::Euclidean, 0.5).is_some())
        .then_some(flat)
    }
}

/// What runs on one metric share.
#[derive(Default)]
pub struct Store {
    pub outline: OnceCell<ComponentSummary>,
    /// Of the largest component, as `ranks` are.
    pub table: OnceCell<DistanceTable>,
    pub ranks: OnceCell<Ranks>,
    clusters: OnceCell<Vec<Option<u32>>>,
    /// The last layout in Euclidean space, so that its film can be played.
    pub solved: RefCell<Option<(Settings, Rc<Solved>)>>,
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
    pub settings: &'a Settings,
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
        let (figure, projection, simulation) = match self.method {
            Method::Sgd | Method::Sparse | Method::Tangent => {
                let (finished, _) = self.cache.outcome(self.settings).expect("the cache was filled");
                (MethodLayout::Surface(finished.drawing.clone()), None, None)
            }
            Method::Projection => {
                let (figure, projection) = meter.part(0.8, self.project()).await;
                (figure, projection, None)
            }
            _ => {
                let (figure, simulation) = meter.part(0.9, self.lay_out()).await;
                (figure, None, simulation)
            }
        };
        let clusters = match &given.clusters {
            Some(named) => named,
            None => kept(&store.clusters, clusters::found(metric.drawn(), meter)).await,
        };
        let judge = Scorer { metric, outline, table: store.table.get(), clusters, seed: self.settings.seed };
        let scores = judge.score(&figure, meter).await;
        self.shown.outcome.get_or_init(|| ScoredLayout { figure, scores, projection, simulation });
    }

    /// The default method's layout in the plane.
    async fn usual_layout(&self) -> Points {
        let drawing = self.meter.part(0.4, self.cache.flat(self.meter)).await.drawing.clone();
        MethodLayout::Surface(drawing).flat().expect("it is in the plane").into_owned()
    }

    async fn project(&self) -> (MethodLayout, Option<AzimuthalMap>) {
        let space = self.settings.geometry.unwrap_or(Space::Hyperbolic);
        let (points, is_own) = match self.given.flat() {
            Some(points) => (points, self.given.is_own),
            None => (on_plane(&self.usual_layout().await), false),
        };
        let projection = AzimuthalMap::covering(&points, space, self.settings.coverage_of(space))
            .unwrap_or(AzimuthalMap { centre: points[0].into(), factor: 1.0 });
        (MethodLayout::Surface(projection.draw(&points, space)), is_own.then_some(projection))
    }

    async fn lay_out(&self) -> (MethodLayout, Option<Simulation>) {
        let key = Settings { moment: None, geometry: None, ..self.settings.clone() };
        let known = self.store.solved.take().filter(|known| known.0 == key);
        let solved = match known {
            Some((_, solved)) => solved,
            None => Rc::new(self.solve(self.start().await.as_ref()).await),
        };
        self.store.solved.replace(Some((key, solved.clone())));
        let frame = self.settings.moment.and_then(|moment| solved.film.at(moment));
        let (simulation, main) =
            frame.map_or((solved.simulation, &solved.parts[0]), |(at, main)| (Some(at), main));
        (MethodLayout::Flat(self.joined(main, &solved.parts[1..])), simulation)
    }

    async fn start(&self) -> Option<Points> {
        let is_warm = self.method == Method::BigBang && self.settings.warm_start;
        match &self.given.points {
            Some(points) if is_warm => Some(points.clone()),
            _ if is_warm || self.method == Method::Lgs => Some(self.usual_layout().await),
            _ => None,
        }
    }
}

fn on_plane(points: &Points) -> Vec<DVec2> {
    points.in_dimensions(2).rows().map(DVec2::from_slice).collect()
}
