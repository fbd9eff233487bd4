//! Local-to-global structures (Miller, "Generalizations of Stress-Based Graph Layout to Non-Euclidean
//! Geometries", 2024, chapter 3).
//!
//! Each node keeps its distances to the `k` nodes that it is most connected to, and repels all others (Eq. 3.1).
#![allow(clippy::needless_range_loop, reason = "a loop over the lanes reads several arrays alike")]

use crate::data::Graph;
use crate::data::paths::EdgeDistance;
use crate::data::union_find::UnionFind;
use crate::embedding::field::{PairEnergy, larger};
use crate::embedding::kernel::{LANES, widest};
use crate::embedding::points::Points;
use crate::embedding::random;
use crate::embedding::settings::Weighting;
use crate::embedding::stress::{Relaxation, SpringEnergy};
use crate::embedding::table::{BlockLanes, DistanceTable};
use crate::task::{self, Meter};

/// The paper's `s`: what a walk counts for beside one that is an edge shorter.
const DECAY: f32 = 0.1;
/// The paper's `c`. Longer walks lead to the best connected nodes of the graph, wherever they start.
const LONGEST_WALK: usize = 3;
/// The paper's `α`, over the share of the pairs that have springs, when an edge has length 1. That share keeps the
/// push of all other pairs in proportion to what the springs can hold, whatever `k` and the graph's size.
const REPULSION: f64 = 3.0;

/// For each node, the place of every other in the order of how connected they are to it.
pub struct Ranks {
    /// By node. A node's own place is the last.
    rows: Vec<Vec<u16>>,
}

impl Ranks {
    /// By the weighted count of walks, `Σ sⁱ Aⁱ`, and where that ties by distance. In a distance matrix every node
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
            meter.reach(first as f64 / count as f64);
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

/// A spring for a target from zero up, and otherwise the energy `−α ln(drawn)`.
#[derive(Clone, Copy)]
struct Balance {
    springs: SpringEnergy,
    repulsion: f32,
    /// The square of the distance within which the repulsion stops growing.
    softening: f32,
}

/// The target of a pair that repels.
const REPELS: f32 = -1.0;

impl PairEnergy for Balance {
    #[inline(always)]
    fn pair(self, drawn: f32, target: f32) -> (f32, f32) {
        let ((divisor, apart), error) = (self.springs.divisor(drawn, target), drawn - target);
        let (repels, square) = (target < 0.0, drawn * drawn + self.softening);
        let pull = if repels { -self.repulsion } else { error } / if repels { square } else { divisor };
        (0.5 * if repels { -self.repulsion * ln(square) } else { error * pull * apart }, pull)
    }
}

/// The natural logarithm to within 10⁻⁶, as `2 atanh((m − 1) / (m + 1))` of a mantissa `m` from √½ to √2.
#[inline(always)]
fn ln(x: f32) -> f32 {
    const MANTISSA_BITS: u32 = 23;
    let exponent = (x.to_bits() as i32 - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> MANTISSA_BITS;
    let mantissa = f32::from_bits((x.to_bits() as i32 - (exponent << MANTISSA_BITS)) as u32);
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    exponent as f32 * std::f32::consts::LN_2 + z * (2.0 + z * z * (2.0 / 3.0 + z * z * (0.4 + z * z * 0.3)))
}

/// What LGS is asked for.
pub struct Lgs<'a> {
    pub graph: &'a Graph,
    /// The paper's `k`.
    pub neighbours: usize,
    pub weighting: Weighting,
    /// The length of a usual edge, in graph distance.
    pub edge: f64,
    pub seed: u32,
}

impl Lgs<'_> {
    /// From and to points in the table's units. Some target must be above zero.
    pub async fn run(
        &self,
        table: &DistanceTable,
        ranks: &Ranks,
        start: Points,
        watcher: &dyn Fn(&Points),
        meter: &Meter,
    ) -> Points {
        let (table, kept) = self.cut(table, ranks, meter).await;
        let (springs, count) = (SpringEnergy::new(self.weighting, table.least), table.count as f64);
        let edge = larger((self.edge / table.unit) as f32, table.least);
        let weight = |target: f32| if target < 0.0 { 0.0 } else { 1.0 / springs.slackness(target) };
        let stiffness = table.sums(weight, meter).await;
        let share = 2.0 * kept as f64 / (count * (count - 1.0));
        // Twice the energy of a spring that is off by an edge.
        let energy = f64::from(edge * edge / springs.slackness(edge));
        // `Balance` is half of Eq. 3.1.
        let repulsion = (0.5 * REPULSION * share * energy) as f32;
        let law = Balance { springs, repulsion, softening: 0.01 * edge * edge };
        let least_gain = 1e-4 * kept as f64 * energy;
        let start = start.shaken(|_| 0.01 * f64::from(edge), &mut random(self.seed, 0x106));
        // A slider's step is to end soon, even where the last knots come out slowly.
        let most_steps = ((6e7 / (count * count)) as usize).clamp(60, 100);
        let (table, tolerance) = (&table, &|_| least_gain);
        Relaxation { table, law, stiffness, most_steps, tolerance, watcher }.run(start, meter).await
    }

    /// The table in which a pair repels unless either end is among the other's most connected, and how many do not.
    ///
    /// Groups with no spring between them would part for ever, so the edges that join them have springs too.
    async fn cut(
        &self,
        table: &DistanceTable,
        Ranks { rows }: &Ranks,
        meter: &Meter,
    ) -> (DistanceTable, usize) {
        let (mut cut, mut kept, mut groups) = (table.clone(), 0, UnionFind::new(table.count));
        for (a, places) in rows.iter().enumerate() {
            for (b, &place) in places[..a].iter().enumerate() {
                if usize::from(place.min(rows[b][a])) < self.neighbours {
                    kept += 1;
                    groups.join([a as u32, b as u32]);
                } else {
                    cut.tiles[a / LANES][b / LANES][a % LANES][b % LANES] = REPELS;
                }
            }
            meter.spend(6 * a).await;
        }
        for &[a, b] in self.graph.edges().iter().filter(|&&[a, b]| groups.find(a) != groups.find(b)) {
            let (a, b) = (a.max(b) as usize, a.min(b) as usize);
            cut.tiles[a / LANES][b / LANES][a % LANES][b % LANES] =
                table.tiles[a / LANES][b / LANES][a % LANES][b % LANES];
            kept += 1;
        }
        (cut, kept)
    }
}
