//! The inner loops: one pair's step, applied to 32 independent pairs at a time.
//!
//! The loops are plain, and the compiler fills the SIMD lanes. Natively they are compiled twice, and the
//! AVX2 copy is chosen at run time. No copy fuses a multiplication with an addition, so all agree bit for bit.

use super::shape::Shape;
use crate::geometry::{Geometry, Point, Sizing, Span, with_geometry};
use crate::numeric::widest;

/// The nodes of a block.
pub const LANES: usize = 32;

/// The points of consecutive nodes, a coordinate to a row.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct PointBlock([[f64; LANES]; 3]);

impl PointBlock {
    pub fn point(&self, lane: usize) -> Point {
        Point::from(self.0.each_ref().map(|row| row[lane]))
    }

    pub fn put(&mut self, lane: usize, point: Point) {
        self.0.iter_mut().zip(point.to_array()).for_each(|(row, value)| row[lane] = value);
    }

    /// Lane `k` of the result is lane `k + shift` of this block, round the end.
    #[inline(always)]
    fn shifted<G: Geometry>(&self, shift: usize) -> Self {
        let mut shifted = *self;
        for row in &mut shifted.0[..if G::USES_Z { 3 } else { 2 }] {
            let twice = [*row, *row];
            row.copy_from_slice(&twice.as_flattened()[shift % LANES..][..LANES]);
        }
        shifted
    }

    #[inline(always)]
    fn get<G: Geometry>(&self, lane: usize) -> Point {
        Point::new(self.0[0][lane], self.0[1][lane], if G::USES_Z { self.0[2][lane] } else { 0.0 })
    }

    #[inline(always)]
    fn set<G: Geometry>(&mut self, lane: usize, point: Point) {
        (self.0[0][lane], self.0[1][lane]) = (point.x, point.y);
        if G::USES_Z {
            self.0[2][lane] = point.z;
        }
    }
}

/// Points in blocks. The last block is filled up with copies of the first point.
pub fn to_blocks(points: &[Point]) -> Vec<PointBlock> {
    let block = |chunk: &[Point]| {
        PointBlock(
            [0, 1, 2].map(|axis| std::array::from_fn(|lane| chunk.get(lane).unwrap_or(&points[0])[axis])),
        )
    };
    points.chunks(LANES).map(block).collect()
}

/// The first `count` points of some blocks.
pub fn to_points(blocks: &[PointBlock], count: usize) -> Vec<Point> {
    (0..count).map(|slot| blocks[slot / LANES].point(slot % LANES)).collect()
}

/// Two nodes, and the distance that they should have.
#[derive(Clone, Copy)]
pub struct Term {
    pub slots: [u32; 2],
    pub target: f32,
}

/// The target of a lane that holds no node. Its weight of 10⁻³⁶ moves nothing, and needs no branch.
pub const ABSENT: f32 = 1e18;

/// A target in 16 bits: a float with 5 bits of exponent, from 2⁻¹⁴, and 11 of mantissa. Whole numbers up to
/// 4096 are exact, and all others within 0.025%.
#[derive(Clone, Copy, Default)]
pub struct Packed(u16);

impl Packed {
    const DROPPED_BITS: u32 = 12;
    /// What stands for zero, and for all below it.
    pub const MIN_TARGET: f32 = 1.0 / 16384.0;

    #[inline(always)]
    pub fn new(target: f32) -> Self {
        let rounded = target.to_bits() + (1 << (Self::DROPPED_BITS - 1));
        Self((rounded.saturating_sub(Self::MIN_TARGET.to_bits()) >> Self::DROPPED_BITS).min(0xFFFF) as u16)
    }

    #[inline(always)]
    pub fn get(self) -> f32 {
        f32::from_bits((u32::from(self.0) << Self::DROPPED_BITS) + Self::MIN_TARGET.to_bits())
    }
}

/// What a descent minimises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// The squares of the relative errors.
    Stress,
    /// Their absolute values, by dividing each pair's weight by its present relative error.
    Distortion,
}

/// How hard a pass pulls. A pair with the target `d` closes the fraction `μ = rate / max(d², floor)` of its error,
/// half from each end (Zheng, Pawar and Goodman, "Graph Drawing by Stochastic Gradient Descent", 2019).
#[derive(Clone, Copy)]
pub struct Pull {
    pub shape: Shape,
    pub loss: Objective,
    pub rate: f64,
    /// At least `rate`, so that no pair overshoots.
    pub floor: f64,
}

/// What the pairs in the lanes of a block are about to do.
struct Moves {
    distances: [f64; LANES],
    auxiliaries: [f64; LANES],
    steps: [f64; LANES],
}

impl Moves {
    #[inline(always)]
    fn make(&self, geometry: impl Geometry, lane: usize, p: Point, q: Point) -> (Point, Point) {
        geometry.approach(
            p,
            q,
            Span { distance: self.distances[lane], auxiliary: self.auxiliaries[lane] },
            self.steps[lane],
        )
    }
}

impl Pull {
    /// The step of each end of a pair.
    #[inline(always)]
    fn step<G: Geometry>(self, target: f32, distance: f64) -> f64 {
        /// A relative error at which both losses pull alike.
        const TYPICAL_ERROR: f64 = 0.1;
        /// Smaller relative errors count as this one, which rounds off the corner of the absolute value.
        const MIN_ERROR: f64 = 0.005;
        let larger = |a: f64, b: f64| if a < b { b } else { a };
        let factor = if const { matches!(G::PROPERTIES.sizing, Sizing::Extent { .. }) } {
            self.shape.factor
        } else {
            1.0
        };
        let target = f64::from(target) * factor;
        let error = distance - target;
        let span = match self.loss {
            Objective::Stress => target,
            Objective::Distortion => larger(error.abs(), MIN_ERROR * target) * (1.0 / TYPICAL_ERROR),
        };
        0.5 * self.rate * factor * factor * error / larger(target * span, self.floor * factor * factor)
    }

    /// The moves of the pairs `ends(lane)`.
    ///
    /// In a curved space, measuring and moving in one loop makes a chain of instructions so long that the
    /// processor cannot overlap two lanes' worth. So they are measured in a loop of their own.
    #[inline(always)]
    fn moves<G: Geometry>(
        self,
        geometry: G,
        targets: &[f32],
        ends: impl Fn(usize) -> (Point, Point),
    ) -> Moves {
        let mut moves = Moves { distances: [0.0; LANES], auxiliaries: [0.0; LANES], steps: [0.0; LANES] };
        for lane in 0..targets.len().min(LANES) {
            let (p, q) = ends(lane);
            Span { distance: moves.distances[lane], auxiliary: moves.auxiliaries[lane] } =
                geometry.span(p, q);
        }
        for ((step, &distance), &target) in moves.steps.iter_mut().zip(&moves.distances).zip(targets) {
            *step = self.step::<G>(target, distance);
        }
        moves
    }

    /// Steps the first lanes of two blocks, one for each target.
    #[inline(always)]
    fn lanes<G: Geometry>(
        self,
        geometry: G,
        first: &mut PointBlock,
        second: &mut PointBlock,
        targets: &[f32],
    ) {
        let moves = self.moves(geometry, targets, |lane| (first.get::<G>(lane), second.get::<G>(lane)));
        for lane in 0..targets.len().min(LANES) {
            let (p, q) = moves.make(geometry, lane, first.get::<G>(lane), second.get::<G>(lane));
            first.set::<G>(lane, p);
            second.set::<G>(lane, q);
        }
    }

    /// Steps lane `k + shift` of `block` with lane `k` of each of `others` in turn.
    pub fn strip(
        self,
        block: &mut PointBlock,
        shift: usize,
        others: &mut [PointBlock],
        targets: &[[f32; LANES]],
    ) {
        with_geometry!(self.shape.geometry, |geometry| widest(
            #[inline(always)]
            || self.strip_in(geometry, block, shift, others, targets)
        ));
    }

    #[inline(always)]
    fn strip_in<G: Geometry>(
        self,
        geometry: G,
        block: &mut PointBlock,
        shift: usize,
        others: &mut [PointBlock],
        targets: &[[f32; LANES]],
    ) {
        let mut own = block.shifted::<G>(shift);
        for (other, targets) in others.iter_mut().zip(targets) {
            self.lanes(geometry, &mut own, other, targets);
        }
        *block = own.shifted::<G>(LANES - shift);
    }

    /// Steps the nodes of a block against one landmark after another. The landmarks stay where they are.
    pub fn landmarks(self, block: &mut PointBlock, landmarks: &[Point], targets: &[[Packed; LANES]]) {
        with_geometry!(self.shape.geometry, |geometry| widest(
            #[inline(always)]
            || self.landmarks_in(geometry, block, landmarks, targets)
        ));
    }

    #[inline(always)]
    fn landmarks_in<G: Geometry>(
        self,
        geometry: G,
        block: &mut PointBlock,
        landmarks: &[Point],
        targets: &[[Packed; LANES]],
    ) {
        let mut own = *block;
        for (&landmark, targets) in landmarks.iter().zip(targets) {
            let moves =
                self.moves(geometry, &targets.map(Packed::get), |lane| (own.get::<G>(lane), landmark));
            for lane in 0..LANES {
                own.set::<G>(lane, moves.make(geometry, lane, own.get::<G>(lane), landmark).0);
            }
        }
        *block = own;
    }

    /// Steps a list of pairs, [`LANES`] at once. A node that is in two of those takes only the later step.
    pub fn terms(self, blocks: &mut [PointBlock], terms: &[Term]) {
        with_geometry!(self.shape.geometry, |geometry| widest(
            #[inline(always)]
            || self.terms_in(geometry, blocks, terms)
        ));
    }

    #[inline(always)]
    fn terms_in<G: Geometry>(self, geometry: G, blocks: &mut [PointBlock], terms: &[Term]) {
        let ([mut first, mut second], mut targets) = ([PointBlock([[0.0; LANES]; 3]); 2], [0.0; LANES]);
        for terms in terms.chunks(LANES) {
            for (lane, term) in terms.iter().enumerate() {
                let [a, b] = term.slots.map(|slot| slot as usize);
                first.set::<G>(lane, blocks[a / LANES].get::<G>(a % LANES));
                second.set::<G>(lane, blocks[b / LANES].get::<G>(b % LANES));
                targets[lane] = term.target;
            }
            self.lanes(geometry, &mut first, &mut second, &targets[..terms.len()]);
            for (lane, term) in terms.iter().enumerate() {
                let [a, b] = term.slots.map(|slot| slot as usize);
                blocks[a / LANES].set::<G>(a % LANES, first.get::<G>(lane));
                blocks[b / LANES].set::<G>(b % LANES, second.get::<G>(lane));
            }
        }
    }
}

/// Fills `drawn` with the distances of the pairs of [`Pull::strip`].
pub fn measure_strip(
    shape: Shape,
    block: &PointBlock,
    shift: usize,
    others: &[PointBlock],
    drawn: &mut [[f64; LANES]],
) {
    #[inline(always)]
    fn measure<G: Geometry>(
        geometry: G,
        block: &PointBlock,
        shift: usize,
        others: &[PointBlock],
        drawn: &mut [[f64; LANES]],
    ) {
        let own = block.shifted::<G>(shift);
        for (other, drawn) in others.iter().zip(drawn) {
            for (lane, drawn) in drawn.iter_mut().enumerate() {
                *drawn = geometry.distance(own.get::<G>(lane), other.get::<G>(lane));
            }
        }
    }
    with_geometry!(shape.geometry, |geometry| widest(
        #[inline(always)]
        || measure(geometry, block, shift, others, drawn)
    ));
}

/// The drawn distances from the nodes of a block to one point.
pub fn measure_to(shape: Shape, block: &PointBlock, point: Point) -> [f64; LANES] {
    #[inline(always)]
    fn measure<G: Geometry>(geometry: G, block: &PointBlock, point: Point) -> [f64; LANES] {
        let mut drawn = [0.0; LANES];
        for (lane, drawn) in drawn.iter_mut().enumerate() {
            *drawn = geometry.distance(block.get::<G>(lane), point);
        }
        drawn
    }
    with_geometry!(shape.geometry, |geometry| widest(
        #[inline(always)]
        || measure(geometry, block, point)
    ))
}
