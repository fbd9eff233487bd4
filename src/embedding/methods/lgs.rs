//! Local-to-global structures (Miller, "Generalizations of Stress-Based Graph Layout to Non-Euclidean
//! Geometries", 2024, chapter 3).
//!
//! Each node keeps its distances to the `k` nodes that it is most connected to, and repels all others (Eq. 3.1).

use super::field::{PairEnergy, larger};
use super::interface::{
    BoxFuture, ComponentLayout, EuclideanJob, EuclideanSolver, InitialLayout, LayoutMethod, MAX_SLOW_NODES,
    Procedure,
};
use super::options::{MethodOptions, Weighting};
use super::springs::{Relaxation, SpringEnergy};
use crate::data::Graph;
use crate::data::union_find::UnionFind;
use crate::embedding::distances::ranks::Ranks;
use crate::embedding::distances::table::DistanceTable;
use crate::embedding::kernel::LANES;
use crate::embedding::points::Points;
use crate::embedding::random;
use crate::geometry::Space;
use crate::task::{Meter, get_or_compute};

pub(super) struct LgsMethod;

impl LayoutMethod for LgsMethod {
    fn label(&self) -> &'static str {
        "Local to global"
    }

    fn flags(&self) -> &'static [&'static str] {
        &["weighting", "neighbours"]
    }

    fn draws_in(&self, space: Space) -> bool {
        space == Space::Euclidean
    }

    fn takes_dimensions(&self) -> bool {
        false
    }

    fn max_nodes(&self) -> Option<usize> {
        Some(MAX_SLOW_NODES)
    }

    fn procedure(&self) -> Procedure<'_> {
        Procedure::Euclidean(self)
    }
}

impl EuclideanSolver for LgsMethod {
    fn initial_layout(&self, _: &MethodOptions) -> InitialLayout {
        InitialLayout::Default
    }

    /// The picture must hold still while the number of neighbours is changed.
    fn keeps_orientation(&self) -> bool {
        true
    }

    fn solve<'a>(&self, job: &'a EuclideanJob<'a>) -> BoxFuture<'a, ComponentLayout> {
        Box::pin(async move {
            let &EuclideanJob { options, graph, rule, edge, meter, .. } = job;
            let table = job.table().await;
            let ranks = meter
                .part(0.2, get_or_compute(&job.tables.ranks, Ranks::new(graph, rule, table, meter)))
                .await;
            let (neighbours, weighting) = (options.neighbours as usize, options.weighting);
            let lgs = Lgs { graph, neighbours, weighting, edge, seed: options.seed };
            let start = job.start.clone().unwrap_or_else(|| Points::zeros(graph.node_count(), 2));
            let start = start.centred().scaled(job.unit / table.unit);
            let observer = &|points: &Points| (job.on_step)(points, table.unit);
            lgs.run(table, ranks, start, observer, meter).await.scaled(table.unit).into()
        })
    }
}

/// The paper's `α`, over the fraction of the pairs that have springs, when an edge has length 1. That fraction keeps
/// the push of all other pairs in proportion to what the springs can hold, whatever `k` and the graph's size.
const REPULSION: f64 = 3.0;

/// A spring for a target from zero up, and otherwise the energy `−α ln(drawn)`.
#[derive(Clone, Copy)]
struct SpringOrRepulsion {
    springs: SpringEnergy,
    repulsion: f32,
    /// The square of the distance within which the repulsion stops growing.
    softening: f32,
}

/// The target of a pair that repels.
const REPELS: f32 = -1.0;

impl PairEnergy for SpringOrRepulsion {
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

/// The parameters of one run.
pub struct Lgs<'a> {
    pub graph: &'a Graph,
    /// The paper's `k`.
    pub neighbours: usize,
    pub weighting: Weighting,
    /// The median length of an edge, in graph distance.
    pub edge: f64,
    pub seed: u32,
}

impl Lgs<'_> {
    /// The start and the result are in the table's units. Some target must be above zero.
    pub async fn run(
        &self,
        table: &DistanceTable,
        ranks: &Ranks,
        start: Points,
        observer: &dyn Fn(&Points),
        meter: &Meter,
    ) -> Points {
        let (table, kept) = self.cut(table, ranks, meter).await;
        let (springs, count) = (SpringEnergy::new(self.weighting, table.min_target), table.count as f64);
        let edge = larger((self.edge / table.unit) as f32, table.min_target);
        let weight = |target: f32| if target < 0.0 { 0.0 } else { 1.0 / springs.inverse_weight(target) };
        let stiffness = table.sums(weight, meter).await;
        let spring_fraction = 2.0 * kept as f64 / (count * (count - 1.0));
        // Twice the energy of a spring that is off by an edge.
        let energy = f64::from(edge * edge / springs.inverse_weight(edge));
        // `SpringOrRepulsion` is half of Eq. 3.1.
        let repulsion = (0.5 * REPULSION * spring_fraction * energy) as f32;
        let potential = SpringOrRepulsion { springs, repulsion, softening: 0.01 * edge * edge };
        let min_gain = 1e-4 * kept as f64 * energy;
        let start = start.jittered(|_| 0.01 * f64::from(edge), &mut random(self.seed, 0x106));
        // A change of the slider must finish quickly, even where the last tangles come out slowly.
        let max_steps = ((6e7 / (count * count)) as usize).clamp(60, 100);
        let (table, tolerance) = (&table, &|_| min_gain);
        Relaxation { table, potential, stiffness, max_steps, tolerance, observer }.run(start, meter).await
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
