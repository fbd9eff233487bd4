//! The force-directed method of Kobourov and Wampler ("Non-Euclidean Spring Embedders", 2005).
//!
//! One node at a time, all others are mapped to its tangent plane with their distances and bearings kept. There it
//! takes a step under Kamada and Kawai's springs, and is mapped back.

use glam::DVec2;

use crate::embedding::kernel::{LANES, PointBlock, measure_to, to_blocks, widest};
use crate::embedding::pairs::Pairs;
use crate::embedding::problem::Spans;
use crate::embedding::shape::{Shape, with_geometry};
use crate::geometry::{Geometry, Point};

/// The steps are this much longer than those which would balance each node alone, since its neighbours follow.
const OVERSHOOT: f64 = 1.5;

/// A layout that is settling.
pub struct Sweeps<'a> {
    pairs: &'a Pairs,
    spans: Spans,
    shape: Shape,
    pub points: Vec<Point>,
    blocks: Vec<PointBlock>,
}

impl<'a> Sweeps<'a> {
    pub fn new(pairs: &'a Pairs, spans: Spans, shape: Shape, points: Vec<Point>) -> Self {
        Self { pairs, spans, shape, blocks: to_blocks(&points), points }
    }

    /// The most sweeps over all nodes.
    pub fn most(&self) -> usize {
        (60_000 / self.points.len()).clamp(20, 200)
    }

    /// The work of one [`Self::step`].
    pub fn work(&self) -> usize {
        200 + self.points.len() * (8 + self.shape.work())
    }

    /// Moves one node. Returns the energy that its springs had.
    pub fn step(&mut self, slot: usize) -> f64 {
        let (shape, here) = (self.shape, self.points[slot]);
        let (mut force, mut stiffness, mut energy) = (DVec2::ZERO, 0.0, 0.0);
        let back = shape.exp(-shape.log(here));
        for (index, block) in self.blocks.iter().enumerate() {
            let (distances, bearings) = (measure_to(shape, block, here), bearings(shape, block, back));
            for (lane, other) in (index * LANES..self.points.len()).take(LANES).enumerate() {
                if other == slot {
                    continue;
                }
                let target = f64::from(self.pairs.target(slot, other));
                let length = target.max(self.spans.shortest) * shape.factor();
                let (weight, error) = (1.0 / (length * length), distances[lane] - target * shape.factor());
                force += bearings[lane] * (weight * error);
                energy += weight * error * error;
                // In the hyperbolic plane, a taut spring resists a sideways move more than one along it.
                stiffness += weight * if let Shape::Hyperbolic(_) = shape { error.max(1.0) } else { 1.0 };
            }
        }
        if stiffness > 0.0 {
            self.points[slot] = shape.translate(here, shape.exp(force * (OVERSHOOT / stiffness)));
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
    let wraps = matches!(shape, Shape::Torus(_));
    with_geometry!(shape, |geometry| widest(
        #[inline(always)]
        || seen(geometry, wraps, block, back)
    ))
}
