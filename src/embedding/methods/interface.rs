//! What a layout method says about itself, and the three ways in which one can run.

use std::cell::OnceCell;
use std::pin::Pin;

use glam::DVec2;

use super::azimuthal::AzimuthalMap;
use super::options::MethodOptions;
use super::recording::{Recording, Simulation};
use crate::data::Graph;
use crate::data::paths::EdgeDistance;
use crate::embedding::distances::pairs::{Pairs, TargetStats};
use crate::embedding::distances::ranks::Ranks;
use crate::embedding::distances::table::DistanceTable;
use crate::embedding::drawing::Drawing;
use crate::embedding::points::Points;
use crate::embedding::shape::Shape;
use crate::geometry::{Point, Space};
use crate::task::{Meter, get_or_compute};

/// A browser has less memory to spare, so the methods' limits are lower there.
pub const IS_BROWSER: bool = cfg!(target_pointer_width = "32");
/// The most nodes for a method that holds a table of all pairs.
pub const MAX_TABLE_NODES: usize = if IS_BROWSER { 10_000 } else { 20_000 };
/// The most nodes for a method that takes hundreds of steps over all pairs.
pub const MAX_SLOW_NODES: usize = if IS_BROWSER { 5_000 } else { 10_000 };

pub type BoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

/// A way to compute a layout.
pub trait LayoutMethod {
    /// Its name in the app's menu.
    fn label(&self) -> &'static str;

    /// The command's method-specific flags that it reads, without their dashes.
    fn flags(&self) -> &'static [&'static str];

    fn draws_in(&self, space: Space) -> bool;

    /// Whether it works in any number of dimensions, and not only on surfaces.
    fn takes_dimensions(&self) -> bool;

    /// The most connected nodes that it accepts, if it keeps every pair.
    fn max_nodes(&self) -> Option<usize>;

    /// Refuses options that do not suit a graph whose largest component has this many nodes.
    fn validate(&self, _options: &MethodOptions, _nodes: usize) -> Result<(), String> {
        Ok(())
    }

    fn procedure(&self) -> Procedure<'_>;
}

/// How a method runs.
pub enum Procedure<'a> {
    /// It settles each component on a surface, in the shape that the search has chosen.
    Descent(&'a dyn SurfaceDescent),
    /// It lays out each component in Euclidean space.
    Euclidean(&'a dyn EuclideanSolver),
    /// It maps a drawing in the plane onto a surface.
    Mapping(&'a dyn PlaneMapping),
}

pub trait SurfaceDescent {
    /// Whether a large component has sparse terms in place of all its pairs.
    fn is_sparse(&self) -> bool;

    /// Whether its result has `measures`, besides its stress and distortion.
    fn is_measured(&self) -> bool;

    /// Moves the points of a component that has all its pairs, in place of stochastic gradient descent. Returns
    /// whether it has done so.
    fn settle<'a>(&self, _job: SurfaceJob<'a>, _points: &'a mut Vec<Point>) -> BoxFuture<'a, bool> {
        Box::pin(async { false })
    }
}

/// One component on a surface.
pub struct SurfaceJob<'a> {
    pub pairs: &'a Pairs,
    pub stats: TargetStats,
    pub shape: Shape,
    /// To be called after each pass, with the progress from 0 to 1 and the points.
    pub on_pass: &'a dyn Fn(f64, &[Point]),
    pub meter: &'a Meter,
}

pub trait EuclideanSolver {
    fn initial_layout(&self, _options: &MethodOptions) -> InitialLayout {
        InitialLayout::None
    }

    /// Whether its layout keeps the orientation of its start, and is not rotated onto its principal axes.
    fn keeps_orientation(&self) -> bool {
        false
    }

    fn solve<'a>(&self, job: &'a EuclideanJob<'a>) -> BoxFuture<'a, ComponentLayout>;
}

/// The drawing that a solver starts from.
pub enum InitialLayout {
    None,
    /// The default method's layout in the plane.
    Default,
    /// The data's own drawing or an earlier result, and failing those the default layout.
    Given,
}

/// One component in Euclidean space. It has at least one distance above zero.
pub struct EuclideanJob<'a> {
    pub options: &'a MethodOptions,
    pub graph: &'a Graph,
    pub rule: EdgeDistance,
    /// Roughly the longest graph distance.
    pub diameter: f64,
    /// The dimensions to use, which are fewer than the options' where there are few nodes.
    pub dimensions: usize,
    /// The graph distance of one unit of `start`.
    pub unit: f64,
    /// The median length of an edge, in graph distance.
    pub edge: f64,
    pub start: Option<Points>,
    pub is_largest: bool,
    pub tables: &'a ComponentTables,
    /// To be called as the layout settles, with its points and the graph distance of their unit.
    pub on_step: &'a dyn Fn(&Points, f64),
    pub meter: &'a Meter,
}

/// The tables of a component, each made when it is first needed. They depend on no option.
#[derive(Default)]
pub struct ComponentTables {
    pub distances: OnceCell<DistanceTable>,
    pub ranks: OnceCell<Ranks>,
}

impl EuclideanJob<'_> {
    /// The distances between all pairs.
    pub async fn table(&self) -> &DistanceTable {
        let table = DistanceTable::of_graph(self.graph, self.rule, self.meter);
        self.meter.part(0.1, get_or_compute(&self.tables.distances, table)).await
    }
}

/// What a solver makes of one component.
pub struct ComponentLayout {
    /// In graph distance.
    pub points: Points,
    pub simulation: Option<Simulation>,
    pub recording: Recording,
}

impl From<Points> for ComponentLayout {
    fn from(points: Points) -> Self {
        Self { points, simulation: None, recording: Recording::default() }
    }
}

pub trait PlaneMapping {
    /// The points in a space, or in the method's own choice of space, and the map that took them there.
    fn map(&self, points: &[DVec2], space: Option<Space>, options: &MethodOptions)
    -> (Drawing, AzimuthalMap);
}
