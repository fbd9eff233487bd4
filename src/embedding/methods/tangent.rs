//! The force-directed method of Kobourov and Wampler ("Non-Euclidean Spring Embedders", 2005).
//!
//! One node at a time, all others are mapped to its tangent plane with their distances and bearings kept. There it
//! takes a step under Kamada and Kawai's springs, and is mapped back.

use glam::DVec2;

use super::interface::{BoxFuture, LayoutMethod, MAX_SLOW_NODES, Procedure, SurfaceDescent, SurfaceJob};
use crate::embedding::distances::pairs::{Pairs, TargetStats};
use crate::embedding::kernel::{LANES, PointBlock, measure_to, to_blocks};
use crate::embedding::shape::Shape;
use crate::geometry::{Geometry, Point, Space, with_geometry};
use crate::numeric::widest;

pub(super) struct TangentMethod;

impl LayoutMethod for TangentMethod {
    fn label(&self) -> &'static str {
        "Tangent plane"
    }

    fn flags(&self) -> &'static [&'static str] {
        &["polish"]
    }

    fn draws_in(&self, _: Space) -> bool {
        true
    }

    fn takes_dimensions(&self) -> bool {
        false
    }

    fn max_nodes(&self) -> Option<usize> {
        Some(MAX_SLOW_NODES)
    }

    fn procedure(&self) -> Procedure<'_> {
        Procedure::Descent(self)
    }
}

impl SurfaceDescent for TangentMethod {
    fn is_sparse(&self) -> bool {
        false
    }

    fn is_measured(&self) -> bool {
        true
    }

    /// Sweeps over the nodes until a sweep gains next to nothing.
    fn settle<'a>(&self, job: SurfaceJob<'a>, points: &'a mut Vec<Point>) -> BoxFuture<'a, bool> {
        const MIN_GAIN: f64 = 1e-4;
        Box::pin(async move {
            let mut sweeps = Sweeps::new(job.pairs, job.stats, job.shape, std::mem::take(points));
            let mut before = f64::INFINITY;
            for done in (0..sweeps.max_sweeps()).filter(|_| job.stats.mean > 0.0) {
                let mut energy = 0.0;
                for slot in 0..sweeps.points.len() {
                    energy += sweeps.step(slot);
                    job.meter.spend(sweeps.work()).await;
                }
                (job.on_pass)(done as f64 / sweeps.max_sweeps() as f64, &sweeps.points);
                if (std::mem::replace(&mut before, energy) - energy).abs() <= MIN_GAIN * energy {
                    break;
                }
            }
            *points = sweeps.points;
            true
        })
    }
}

/// The steps are this much longer than those which would balance each node alone, since its neighbours follow.
const OVERSHOOT: f64 = 1.5;

/// A layout that is settling.
struct Sweeps<'a> {
    pairs: &'a Pairs,
    stats: TargetStats,
    shape: Shape,
    points: Vec<Point>,
    blocks: Vec<PointBlock>,
}

impl<'a> Sweeps<'a> {
    fn new(pairs: &'a Pairs, stats: TargetStats, shape: Shape, points: Vec<Point>) -> Self {
        Self { pairs, stats, shape, blocks: to_blocks(&points), points }
    }

    fn max_sweeps(&self) -> usize {
        (60_000 / self.points.len()).clamp(20, 200)
    }

    /// The work of one [`Self::step`].
    fn work(&self) -> usize {
        200 + self.points.len() * (8 + self.shape.work())
    }

    /// Moves one node. Returns the energy that its springs had.
    fn step(&mut self, slot: usize) -> f64 {
        let (shape, here) = (self.shape, self.points[slot]);
        let (mut force, mut stiffness, mut energy) = (DVec2::ZERO, 0.0, 0.0);
        let is_hyperbolic = shape.space().curvature().is_negative();
        let back = shape.geometry.exp(-shape.geometry.log(here));
        for (index, block) in self.blocks.iter().enumerate() {
            let (distances, bearings) = (measure_to(shape, block, here), bearings(shape, block, back));
            for (lane, other) in (index * LANES..self.points.len()).take(LANES).enumerate() {
                if other == slot {
                    continue;
                }
                let target = f64::from(self.pairs.target(slot, other));
                let length = target.max(self.stats.shortest) * shape.factor;
                let (weight, error) = (1.0 / (length * length), distances[lane] - target * shape.factor);
                force += bearings[lane] * (weight * error);
                energy += weight * error * error;
                // In the hyperbolic plane, a taut spring resists a sideways move more than one along it.
                stiffness += weight * if is_hyperbolic { error.max(1.0) } else { 1.0 };
            }
        }
        if stiffness > 0.0 {
            self.points[slot] =
                shape.geometry.translate(here, shape.geometry.exp(force * (OVERSHOOT / stiffness)));
            self.blocks[slot / LANES].put(slot % LANES, self.points[slot]);
        }
        energy
    }
}

/// The directions in which a block's nodes lie from the origin, once the space has slid by `back`.
fn bearings(shape: Shape, block: &PointBlock, back: Point) -> [DVec2; LANES] {
    #[inline(always)]
    fn seen(geometry: impl Geometry, wraps: bool, block: &PointBlock, back: Point) -> [DVec2; LANES] {
        std::array::from_fn(|lane| {
            let point = geometry.translate(back, block.point(lane));
            if wraps { geometry.log(point) } else { point.truncate() }.normalize_or_zero()
        })
    }
    let wraps = shape.space().is_periodic();
    with_geometry!(shape.geometry, |geometry| widest(
        #[inline(always)]
        || seen(geometry, wraps, block, back)
    ))
}
