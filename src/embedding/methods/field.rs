//! The energy of all pairs of some points, and its gradient: the inner loop of SMACOF, Big-Bang and LGS.
//!
//! Two blocks of nodes meet in three small matrix products, in single precision: one for their distances, and one
//! for the forces on each. As in `kernel`, the loops are plain and every copy of them gives the same bits.
#![allow(clippy::needless_range_loop, reason = "a loop over the lanes reads several arrays alike")]

use crate::embedding::distances::pairs::{matches, rounds};
use crate::embedding::distances::table::{BlockLanes, DistanceTable, DistanceTile};
use crate::embedding::kernel::{ABSENT, LANES};
use crate::embedding::points::Points;
use crate::numeric::widest;
use crate::task::{self, Meter};

/// The blocks of a group. Groups play a tournament, whose matches share no node.
const GROUP: usize = 4;

/// What a pair costs. It must compile to SIMD: no branch that is not a choice of values, and no call.
pub trait PairEnergy: Copy + Sync {
    /// Whether `drawn` is read.
    const MEASURES: bool = true;

    /// The energy, and its derivative by `drawn` divided by `drawn`.
    fn pair(self, drawn: f32, target: f32) -> (f32, f32);
}

/// `f32::max`, as one instruction on every target.
#[inline(always)]
pub fn larger(a: f32, b: f32) -> f32 {
    if a < b { b } else { a }
}

/// Points or forces in blocks of [`LANES`], with an axis to a row.
#[derive(Clone)]
pub struct Blocks {
    /// The rows of a block: the dimensions, made even.
    pub axes: usize,
    pub rows: Vec<BlockLanes>,
}

impl Blocks {
    pub fn new(points: &Points) -> Self {
        let axes = points.dimensions.next_multiple_of(2);
        let mut rows = vec![[0.0; LANES]; points.count().div_ceil(LANES) * axes];
        for (node, point) in points.rows().enumerate() {
            for (row, &value) in rows[node / LANES * axes..].iter_mut().zip(point) {
                row[node % LANES] = value as f32;
            }
        }
        Self { axes, rows }
    }

    pub fn zeroed(&self) -> Self {
        Self { axes: self.axes, rows: vec![[0.0; LANES]; self.rows.len()] }
    }

    pub fn block(&self, block: usize) -> &[BlockLanes] {
        &self.rows[block * self.axes..][..self.axes]
    }

    pub fn points(&self, count: usize, dimensions: usize) -> Points {
        let mut points = Points::zeros(count, dimensions);
        for (node, point) in points.rows_mut().enumerate() {
            for (value, row) in point.iter_mut().zip(self.block(node / LANES)) {
                *value = row[node % LANES].into();
            }
        }
        points
    }
}

/// Computes the forces between two blocks.
#[derive(Clone, Copy)]
pub struct BlockPairing<L> {
    potential: L,
    /// Whether to work from products of coordinates and not from their differences. That takes half as long in
    /// many dimensions, but loses the distances that are short beside the whole.
    by_products: bool,
}

impl<L: PairEnergy> BlockPairing<L> {
    /// For centred points, and targets of which `min_target` is the shortest and the longest is about 1.
    pub fn new(potential: L, dimensions: usize, min_target: f32) -> Self {
        Self { potential, by_products: !L::MEASURES || (dimensions > 6 && min_target >= 1.0 / 32.0) }
    }

    /// The work of one pair of blocks, with the forces on both.
    pub fn work(self, axes: usize) -> usize {
        1_000 + axes * if self.by_products { 70 } else { 120 }
    }

    /// Adds to `gradient` that of the block `free`, whose nodes are the columns of `targets`.
    pub fn add_gradient(
        self,
        fixed: &[BlockLanes],
        free: &[BlockLanes],
        targets: &DistanceTile,
        gradient: &mut [BlockLanes],
    ) {
        widest(
            #[inline(always)]
            || self.gather(&self.pulls(fixed, free, targets).1, fixed, free, gradient),
        );
    }

    /// Adds to the gradients of both blocks, and returns the energy. With no second gradient, they are one block.
    fn add_gradients(
        self,
        [own, other]: [&[BlockLanes]; 2],
        targets: &DistanceTile,
        own_gradient: &mut [BlockLanes],
        other_gradient: Option<&mut [BlockLanes]>,
    ) -> f64 {
        widest(
            #[inline(always)]
            || {
                let (energy, pulls) = self.pulls(own, other, targets);
                self.gather(&pulls, own, other, other_gradient.unwrap_or(&mut *own_gradient));
                let mut transposed = [[0.0; LANES]; LANES];
                for (node, pulls) in pulls.iter().enumerate() {
                    for (lane, &pull) in pulls.iter().enumerate() {
                        transposed[lane][node] = pull;
                    }
                }
                self.gather(&transposed, other, own, own_gradient);
                energy
            },
        )
    }

    /// The energy, and the second value of [`PairEnergy::pair`] for each pair.
    #[inline(always)]
    fn pulls(self, own: &[BlockLanes], other: &[BlockLanes], targets: &DistanceTile) -> (f64, DistanceTile) {
        let mut tile = [[0.0; LANES]; LANES];
        if L::MEASURES && self.by_products {
            let [own_squares, other_squares] = [squares(own), squares(other)];
            for (pair, rows) in tile.as_chunks_mut::<2>().0.iter_mut().enumerate() {
                let products = combine(other, own.iter().map(|row| [row[2 * pair], row[2 * pair + 1]]));
                for (half, (row, products)) in rows.iter_mut().zip(&products).enumerate() {
                    for lane in 0..LANES {
                        let square =
                            own_squares[2 * pair + half] + other_squares[lane] - 2.0 * products[lane];
                        row[lane] = larger(square, 0.0);
                    }
                }
            }
        } else if L::MEASURES {
            for (node, row) in tile.iter_mut().enumerate() {
                *row = squared_distances(other, own.iter().map(|row| row[node]));
            }
        }
        let mut energies = [0.0_f32; LANES];
        for (row, targets) in tile.iter_mut().zip(targets) {
            for lane in 0..LANES {
                let (energy, pull) = self.potential.pair(row[lane].sqrt(), targets[lane]);
                let is_pair = targets[lane] < ABSENT;
                energies[lane] += if is_pair { energy } else { 0.0 };
                row[lane] = if is_pair { pull } else { 0.0 };
            }
        }
        let mut sums = [0.0; 4];
        for energies in energies.as_chunks::<4>().0 {
            sums.iter_mut().zip(energies).for_each(|(sum, &energy)| *sum += f64::from(energy));
        }
        (sums.iter().sum(), tile)
    }

    /// Adds `Σ pull · (to − from)` to the gradient of each node of `to`.
    #[inline(always)]
    fn gather(
        self,
        pulls: &DistanceTile,
        from: &[BlockLanes],
        to: &[BlockLanes],
        gradient: &mut [BlockLanes],
    ) {
        if self.by_products {
            let [totals, _] = combine(pulls, std::iter::repeat_n([1.0; 2], LANES));
            let pairs = from.as_chunks::<2>().0.iter().zip(to.as_chunks::<2>().0);
            for (([a, b], to), gradient) in pairs.zip(gradient.as_chunks_mut::<2>().0) {
                let sums = combine(pulls, a.iter().zip(b).map(|(&a, &b)| [a, b]));
                for half in 0..2 {
                    for lane in 0..LANES {
                        gradient[half][lane] += totals[lane] * to[half][lane] - sums[half][lane];
                    }
                }
            }
            return;
        }
        for ((from, to), gradient) in from.iter().zip(to).zip(gradient) {
            let (mut sums, to) = (*gradient, *to);
            for (pulls, &from) in pulls.iter().zip(from) {
                for lane in 0..LANES {
                    sums[lane] += pulls[lane] * (to[lane] - from);
                }
            }
            *gradient = sums;
        }
    }
}

/// Two weighted sums of the same rows, which fill the registers and hide the latency of an addition.
#[inline(always)]
fn combine(rows: &[BlockLanes], weights: impl Iterator<Item = [f32; 2]>) -> [BlockLanes; 2] {
    let (mut first, mut second) = ([0.0; LANES], [0.0; LANES]);
    for (row, [a, b]) in rows.iter().zip(weights) {
        for lane in 0..LANES {
            first[lane] += row[lane] * a;
            second[lane] += row[lane] * b;
        }
    }
    [first, second]
}

/// From the nodes of a block to a point.
#[inline(always)]
pub fn squared_distances(block: &[BlockLanes], point: impl Iterator<Item = f32>) -> BlockLanes {
    let mut sums = [0.0; LANES];
    for (row, value) in block.iter().zip(point) {
        for lane in 0..LANES {
            sums[lane] += (row[lane] - value) * (row[lane] - value);
        }
    }
    sums
}

#[inline(always)]
fn squares(block: &[BlockLanes]) -> BlockLanes {
    squared_distances(block, std::iter::repeat(0.0))
}

/// The total energy of the pairs of a table, and its gradient. The points are in the table's units.
pub async fn field<L: PairEnergy>(
    table: &DistanceTable,
    potential: L,
    points: &Points,
    meter: &Meter,
) -> (f64, Points) {
    let (blocks, pairing) =
        (Blocks::new(points), BlockPairing::new(potential, points.dimensions, table.min_target));
    let (axes, groups) = (blocks.axes, table.tiles.len().div_ceil(GROUP));
    let meet = |own: usize,
                other: usize,
                own_gradient: &mut [BlockLanes],
                other_gradient: Option<&mut [BlockLanes]>| {
        let pair = [blocks.block(own), blocks.block(other)];
        pairing.add_gradients(pair, &table.tiles[own][other], own_gradient, other_gradient)
    };
    let mut gradient = blocks.zeroed();
    let mut jobs: Vec<_> = gradient.rows.chunks_mut(GROUP * axes).map(|group| (group, 0.0)).collect();
    let work = table.tiles.len() * table.tiles.len().min(GROUP).div_ceil(2) * pairing.work(axes);
    task::for_each(&mut jobs, work, |group, (gradient, energy)| {
        for place in 0..gradient.len() / axes {
            let (own, (earlier, later)) = (group * GROUP + place, gradient.split_at_mut(place * axes));
            *energy += meet(own, own, later, None);
            for (other, earlier) in (group * GROUP..).zip(earlier.chunks_mut(axes)) {
                *energy += meet(own, other, later, Some(earlier));
            }
        }
    });
    let mut energy: f64 = jobs.iter().map(|job| job.1).sum();
    meter.spend(work + 4 * points.values.len()).await;
    for round in 0..rounds(groups) {
        let mut free: Vec<_> = gradient.rows.chunks_mut(GROUP * axes).map(Some).collect();
        let mut jobs: Vec<_> = matches(groups, round)
            .filter_map(|(a, b)| Some((a * GROUP, free[a].take()?, b * GROUP, free[b].take()?, 0.0)))
            .collect();
        task::for_each(&mut jobs, work, |_, (first, later, first_other, earlier, energy)| {
            for (own, later) in (*first..).zip(later.chunks_mut(axes)) {
                for (other, earlier) in (*first_other..).zip(earlier.chunks_mut(axes)) {
                    *energy += meet(own, other, later, Some(earlier));
                }
            }
        });
        energy += jobs.iter().map(|job| job.4).sum::<f64>();
        meter.spend(work).await;
    }
    (energy, gradient.points(points.count(), points.dimensions))
}
