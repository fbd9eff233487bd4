//! The distances between all of some points, at four bytes a pair, for the methods that take them all at once.
#![allow(clippy::needless_range_loop, reason = "a loop over the lanes reads several arrays alike")]

use super::slots::{rough_diameter, tabulate};
use crate::data::Graph;
use crate::data::paths::{EdgeDistance, MultiSourceSearch};
use crate::embedding::kernel::{ABSENT, LANES};
use crate::task::Meter;

/// A number for each node of a block.
pub(in crate::embedding) type BlockLanes = [f32; LANES];
/// The targets from each node of one block to those of another.
pub(in crate::embedding) type DistanceTile = [BlockLanes; LANES];

/// A tile that holds no pair.
pub(in crate::embedding) const EMPTY_TILE: DistanceTile = [[ABSENT; LANES]; LANES];

/// Finite, symmetric distances.
#[derive(Clone)]
pub struct DistanceTable {
    pub(in crate::embedding) count: usize,
    /// The distance of one unit of target: a power of two, which brings the longest near 1.
    pub(in crate::embedding) unit: f64,
    /// The shortest target above zero, or the shortest that single precision can keep beside the longest.
    /// Shorter ones are weighted as this one. It is 0 only when all targets are.
    pub(in crate::embedding) min_target: f32,
    /// For each block, its tiles with the earlier blocks and with itself. A node meets only earlier nodes.
    pub(in crate::embedding) tiles: Vec<Vec<DistanceTile>>,
}

impl DistanceTable {
    /// Tabulates `distance(later, earlier)`.
    pub fn from_fn(count: usize, distance: impl Fn(usize, usize) -> f64) -> Self {
        let pairs = || (0..count).flat_map(|a| (0..a).map(move |b| (a, b)));
        let unit = unit_near(pairs().map(|(a, b)| distance(a, b)).fold(0.0, f64::max));
        let mut tiles: Vec<_> = (1..=count.div_ceil(LANES)).map(|blocks| vec![EMPTY_TILE; blocks]).collect();
        for (a, b) in pairs() {
            tiles[a / LANES][b / LANES][a % LANES][b % LANES] = (distance(a, b) / unit) as f32;
        }
        Self { count, unit, min_target: min_target(pairs().map(|(a, b)| distance(a, b) / unit)), tiles }
    }

    /// Tabulates a connected graph.
    pub async fn of_graph(graph: &Graph, rule: EdgeDistance, meter: &Meter) -> Self {
        const BLOCKS: usize = MultiSourceSearch::WIDTH / LANES;
        let (count, diameter) = (graph.node_count(), rough_diameter(graph, rule));
        let (unit, sources) = (unit_near(diameter), Vec::from_iter(0..count as u32));
        let blank = |batch: usize| {
            let blocks = batch * BLOCKS..count.div_ceil(LANES).min((batch + 1) * BLOCKS);
            (batch * MultiSourceSearch::WIDTH, blocks.map(|block| vec![EMPTY_TILE; block + 1]).collect())
        };
        let per_unit = 1.0 / unit;
        let record =
            |(first, rows): &mut (usize, Vec<Vec<DistanceTile>>), source: usize, node: usize, length: f64| {
                if node < *first + source {
                    rows[source / LANES][node / LANES][source % LANES][node % LANES] =
                        (length * per_unit) as f32;
                }
            };
        let batches = tabulate(graph, rule, diameter, &sources, meter, blank, record).await;
        // The shortest distance is that of an edge.
        let edges = graph.lengths().unwrap_or(&[1.0]).iter().take(graph.edges().len());
        let min_target = min_target(edges.map(|length| length / unit));
        Self { count, unit, min_target, tiles: batches.into_iter().flat_map(|batch| batch.1).collect() }
    }

    /// The targets from one node to each.
    pub(in crate::embedding) fn row(&self, node: usize) -> Vec<f32> {
        let (block, lane) = (node / LANES, node % LANES);
        let mut row = Vec::with_capacity(self.count + LANES);
        self.tiles[block].iter().for_each(|tile| row.extend(tile[lane]));
        row.truncate(node);
        row.push(0.0);
        row.extend((node + 1..self.count).map(|later| self.tiles[later / LANES][block][later % LANES][lane]));
        row
    }

    /// For each node, the sum of `term(target)` over the others.
    pub(in crate::embedding) async fn sums(&self, term: impl Fn(f32) -> f32, meter: &Meter) -> Vec<f64> {
        let mut sums = vec![0.0; self.tiles.len() * LANES];
        for (block, tiles) in self.tiles.iter().enumerate() {
            let mut across = [[0.0; LANES]; LANES];
            for (other, tile) in tiles.iter().enumerate() {
                let mut down = [0.0; LANES];
                for (targets, across) in tile.iter().zip(&mut across) {
                    for lane in 0..LANES {
                        let term = term(targets[lane]);
                        let term = if targets[lane] < ABSENT { term } else { 0.0 };
                        across[lane] += term;
                        down[lane] += term;
                    }
                }
                sums[other * LANES..].iter_mut().zip(down).for_each(|(sum, term)| *sum += f64::from(term));
            }
            for (sum, terms) in sums[block * LANES..].iter_mut().zip(&across) {
                *sum += terms.iter().copied().map(f64::from).sum::<f64>();
            }
            meter.spend(tiles.len() * LANES * LANES / 2).await;
        }
        sums.truncate(self.count);
        sums
    }
}

/// The greatest power of two up to a distance.
pub(in crate::embedding) fn unit_near(longest: f64) -> f64 {
    libm::ldexp(1.0, libm::ilogb(longest.max(1e-290)))
}

fn min_target(targets: impl Iterator<Item = f64>) -> f32 {
    const RESOLVED: f64 = 1e-5;
    targets
        .filter(|&target| target > 1e-9)
        .reduce(f64::min)
        .map_or(0.0, |min_target| min_target.max(RESOLVED) as f32)
}
