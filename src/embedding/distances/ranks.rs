//! How connected each node is to every other, as LGS ranks them (Miller, 2024, chapter 3).
#![allow(clippy::needless_range_loop, reason = "a loop over the lanes reads several arrays alike")]

use super::table::{BlockLanes, DistanceTable};
use crate::data::Graph;
use crate::data::paths::EdgeDistance;
use crate::embedding::kernel::LANES;
use crate::numeric::widest;
use crate::task::{self, Meter};

/// The paper's `s`: what a walk counts for beside one that is an edge shorter.
const DECAY: f32 = 0.1;
/// The paper's `c`. Longer walks lead to the best connected nodes of the graph, wherever they start.
const LONGEST_WALK: usize = 3;

/// For each node, the rank of every other by how connected the two are.
pub struct Ranks {
    /// A row for each node, which ranks itself last.
    pub rows: Vec<Vec<u16>>,
}

impl Ranks {
    /// Ranks by the weighted count of walks, `Σ sⁱ Aⁱ`, and then by distance. In a distance matrix every node
    /// is next to every other, so distance alone decides.
    pub async fn new(graph: &Graph, rule: EdgeDistance, table: &DistanceTable, meter: &Meter) -> Self {
        let count = graph.node_count();
        let longest = if rule == EdgeDistance::Given { 0 } else { LONGEST_WALK };
        let work = 2 * longest * (count + 2 * graph.edges().len()) + 25 * LANES * count;
        let mut rows = vec![Vec::new(); count];
        for (group, rows) in rows.chunks_mut(LANES * task::threads()).enumerate() {
            let first = group * LANES * task::threads();
            task::for_each(&mut rows.chunks_mut(LANES).collect::<Vec<_>>(), work, |block, rows| {
                let first = first + block * LANES;
                let walks = walks(graph, first, longest);
                for (lane, row) in rows.iter_mut().enumerate() {
                    *row = places(first + lane, walks.iter().map(|walks| walks[lane]), table);
                }
            });
            meter.spend(work).await;
            meter.set_progress(first as f64 / count as f64);
        }
        Self { rows }
    }
}

/// The weighted counts of the walks from a block of nodes to each node, by one sparse product for each edge of
/// their length. They are at most `(s · degree)^length`, which is far from overflowing.
fn walks(graph: &Graph, first: usize, longest: usize) -> Vec<BlockLanes> {
    let mut sums = vec![[0.0; LANES]; graph.node_count()];
    let (mut last, mut next) = (sums.clone(), sums.clone());
    last[first..].iter_mut().zip(0..LANES).for_each(|(row, lane)| row[lane] = 1.0);
    for _ in 0..longest {
        widest(
            #[inline(always)]
            || {
                for ((next, sums), node) in next.iter_mut().zip(&mut sums).zip(0..) {
                    let mut arriving = [0.0; LANES];
                    for &neighbour in graph.neighbours(node) {
                        let last = &last[neighbour as usize];
                        (0..LANES).for_each(|lane| arriving[lane] += last[lane]);
                    }
                    for lane in 0..LANES {
                        next[lane] = DECAY * arriving[lane];
                        sums[lane] += next[lane];
                    }
                }
            },
        );
        std::mem::swap(&mut last, &mut next);
    }
    sums
}

fn places(node: usize, walks: impl Iterator<Item = f32>, table: &DistanceTable) -> Vec<u16> {
    // The bits of numbers from zero up sort as the numbers do. The last few are only rounding.
    let key = |((walks, target), other): ((f32, f32), u64)| {
        u64::from(!walks.to_bits() >> 8) << 40 | u64::from(target.to_bits() >> 8) << 16 | other
    };
    let mut keys: Vec<u64> = walks.zip(table.row(node)).zip(0..).map(key).collect();
    keys.swap_remove(node);
    keys.sort_unstable();
    let mut places = vec![u16::MAX; table.count];
    keys.iter().zip(0..).for_each(|(&key, place)| places[usize::from(key as u16)] = place);
    places
}
