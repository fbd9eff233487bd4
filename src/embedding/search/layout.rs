//! From the search's layout of a sample to a drawing of the whole graph.

use rand::RngExt;

use super::problem::{ComponentTargets, LayoutProblem, Terms};
use super::{ShapeSearch, Trial, packing};
use crate::embedding::drawing::Drawing;
use crate::embedding::kernel::Objective;
use crate::embedding::methods::interface::{SurfaceDescent, SurfaceJob};
use crate::embedding::methods::sgd::{AnnealingSchedule, SgdRun};
use crate::embedding::shape::Shape;
use crate::embedding::{Random, fork};
use crate::geometry::Point;
use crate::task::{Meter, SLICE};

/// The last descent of a polished layout, which minimises distortion.
const POLISH: AnnealingSchedule =
    AnnealingSchedule { first_heat: 0.3, last_heat: 0.0005, passes: 24, loss: Objective::Distortion };

/// The annealing schedule of a component, given its start.
fn schedule(component: &ComponentTargets, start: &Trial) -> AnnealingSchedule {
    /// Below this stress, steps hardly disagree. Heat then shakes nothing loose, and speeds up the last bends.
    const NEARLY_EXACT: f64 = 3e-4;
    let is_whole = start.points.len() == component.nodes.len();
    let (first_heat, last_heat, passes) = match component.terms {
        // A small world untangles slowly, so it cools for longer where that costs little.
        Terms::Sparse(_) => (0.05, 0.003, (750_000 / component.nodes.len()).clamp(20, 120)),
        Terms::All(_) if is_whole && start.stress < NEARLY_EXACT => (4.0, 0.01, 100),
        Terms::All(_) if is_whole => (0.05, 0.001, 20),
        Terms::All(_) => (0.15, 0.002, 20),
    };
    // In the hyperbolic plane, branches pass each other only by way of the middle, which takes more heat.
    let needs_heat = start.shape.space().curvature().is_negative() && !is_whole;
    let (first_heat, last_heat) = if needs_heat { (0.6, 2.0 * last_heat) } else { (first_heat, last_heat) };
    AnnealingSchedule { first_heat, last_heat, passes, loss: Objective::Stress }
}

/// The components did not fit into the space.
pub struct Crowded {
    /// The fraction of the shape's factor at which they would about fit.
    pub shrink: f64,
}

/// The layout of a whole graph in one shape.
pub struct GraphLayout<'a> {
    pub problem: &'a LayoutProblem,
    pub method: &'a dyn SurfaceDescent,
    pub polish: bool,
    pub random: Random,
    pub meter: &'a Meter,
    /// Receives the drawing after each pass over the largest component.
    pub observer: Option<&'a dyn Fn(Drawing)>,
}

impl GraphLayout<'_> {
    /// Grows the largest component from `start`, and lays out and packs the others in the same shape.
    pub async fn run(&mut self, start: &Trial) -> Result<Drawing, Crowded> {
        let (problem, shape) = (self.problem, start.shape);
        // Only the largest component may wrap round a torus.
        let minor_shape = if shape.space().is_periodic() { Shape::PLANE } else { shape };
        let mut minors = Vec::new();
        for component in &problem.components[1..] {
            let random = fork(&mut self.random);
            let mut search = ShapeSearch { component, diameter: problem.diameter, random, meter: self.meter };
            let start = search.best_random_start(minor_shape).await;
            let points = self.spread(component, &start);
            let points = self.settle(component, &start, points, None).await;
            minors.push(points.into_iter().map(|point| minor_shape.carry(point, shape)).collect());
        }
        let main = &problem.components[0];
        let points = self.spread(main, start);
        // Packing the rough layout gives previews a place for every node, and finds a crowded space early.
        let rough = self.pack(shape, &points, &minors).await?;
        let points = self.settle(main, start, points, Some(&rough)).await;
        Ok(self.centred(self.pack(shape, &points, &minors).await?))
    }

    /// Centres several components as a whole. A single one is centred already.
    fn centred(&self, mut drawing: Drawing) -> Drawing {
        if self.problem.components.len() > 1 {
            drawing.shape.geometry.centre(&mut drawing.points);
        }
        drawing
    }

    /// A point for every slot. A node outside the sample starts a little way from the nearest one in it.
    fn spread(&mut self, component: &ComponentTargets, sample: &Trial) -> Vec<Point> {
        let Trial { shape, points, .. } = sample;
        let beside = |&(anchor, target): &(u32, f32)| {
            let step = self.random.random_range(-0.5..0.5) * f64::from(target) * shape.factor;
            shape.geometry.toward(
                points[anchor as usize],
                points[self.random.random_range(0..points.len())],
                step,
            )
        };
        points.iter().copied().chain(component.anchors.iter().skip(points.len()).map(beside)).collect()
    }

    /// Runs the descents on one component. With `rest`, a drawing of the other components, it is the largest.
    async fn settle(
        &mut self,
        component: &ComponentTargets,
        start: &Trial,
        mut points: Vec<Point>,
        rest: Option<&Drawing>,
    ) -> Vec<Point> {
        let shape = start.shape;
        let schedules = [schedule(component, start), POLISH];
        let mut schedules = &schedules[..if self.polish { 2 } else { 1 }];
        if let Terms::All(pairs) = &component.terms {
            let on_pass = |progress: f64, points: &[Point]| {
                if let Some(rest) = rest {
                    self.meter.set_progress(progress);
                    self.show(component, points.to_vec(), rest);
                }
            };
            let job =
                SurfaceJob { pairs, stats: component.stats, shape, on_pass: &on_pass, meter: self.meter };
            if self.method.settle(job, &mut points).await {
                schedules = &schedules[1..];
            }
        }
        for (done, &schedule) in schedules.iter().enumerate() {
            let random = fork(&mut self.random);
            let mut descent =
                SgdRun::new(&component.terms, component.stats, shape, &points, schedule, random);
            while let Some(mut work) = descent.advance() {
                if let Some(rest) = rest.filter(|_| descent.is_between_passes()) {
                    self.meter.set_progress((done as f64 + descent.progress()) / schedules.len() as f64);
                    if self.observer.is_some() {
                        self.show(component, descent.points(), rest);
                        // However small the graph, each pass can be shown.
                        work = SLICE;
                    }
                }
                self.meter.spend(work).await;
            }
            points = descent.points();
        }
        self.meter.spend(100 * points.len()).await;
        shape.align(&mut points);
        self.meter.spend(100 * points.len()).await;
        points
    }

    /// Gives the observer the largest component at these points, among the `rest`.
    fn show(&self, component: &ComponentTargets, points: Vec<Point>, rest: &Drawing) {
        if let Some(observer) = self.observer {
            let mut drawing = rest.clone();
            place(&mut drawing, component, points);
            observer(self.centred(drawing));
        }
    }

    /// Joins the components, each of which lies round the origin.
    async fn pack(&self, shape: Shape, main: &[Point], minors: &[Vec<Point>]) -> Result<Drawing, Crowded> {
        let components = &self.problem.components;
        let edge = self.problem.edge * shape.factor;
        let all = std::iter::once(main).chain(minors.iter().map(Vec::as_slice));
        let radii: Vec<f64> = all.map(|points| packing::radius(shape, points)).collect();
        let mut centres = None;
        if shape.space().curvature().is_negative() && !minors.is_empty() {
            centres = packing::between_branches(shape, main, minors, edge, self.meter).await;
        }
        centres = centres.or_else(|| packing::rings(shape, &radii, edge));
        if centres.is_none() {
            centres = packing::holes(shape, main, &radii[1..], 0.5 * edge, self.meter).await;
        }
        let Some(centres) = centres else {
            let fits = |shrink: &f64| {
                let radii: Vec<f64> = radii.iter().map(|radius| radius * shrink).collect();
                packing::rings(shape, &radii, edge * shrink).is_some()
            };
            let shrink = std::iter::successors(Some(0.85), |shrink| Some(0.85 * shrink)).take(30).find(fits);
            // A tenth to spare, since the radii change with the curvature.
            return Err(Crowded { shrink: 0.9 * shrink.unwrap_or(0.0) });
        };
        let count = components.iter().map(|component| component.nodes.len()).sum();
        let mut drawing = Drawing { shape, points: vec![Point::ZERO; count] };
        place(&mut drawing, &components[0], main.iter().copied());
        for ((component, points), centre) in components[1..].iter().zip(minors).zip(centres) {
            place(
                &mut drawing,
                component,
                points.iter().map(|&point| shape.geometry.translate(centre, point)),
            );
        }
        self.meter.spend(100 * count).await;
        Ok(drawing)
    }
}

/// Writes the points of a component's slots into a drawing.
fn place(drawing: &mut Drawing, component: &ComponentTargets, points: impl IntoIterator<Item = Point>) {
    component.nodes.iter().zip(points).for_each(|(&node, point)| drawing.points[node as usize] = point);
}
