//! Metric multidimensional scaling by majorisation (de Leeuw, 1977), from the classical solution.

use super::classical::subspace_iteration;
use super::interface::{
    BoxFuture, ComponentLayout, EuclideanJob, EuclideanSolver, LayoutMethod, MAX_TABLE_NODES, Procedure,
};
use super::options::Weighting;
use super::springs::{Relaxation, SpringEnergy};
use crate::embedding::distances::table::DistanceTable;
use crate::embedding::points::Points;
use crate::embedding::random;
use crate::geometry::Space;
use crate::task::Meter;

pub(super) struct SmacofMethod;

impl LayoutMethod for SmacofMethod {
    fn label(&self) -> &'static str {
        "SMACOF"
    }

    fn flags(&self) -> &'static [&'static str] {
        &["weighting"]
    }

    fn draws_in(&self, space: Space) -> bool {
        space == Space::Euclidean
    }

    fn takes_dimensions(&self) -> bool {
        true
    }

    fn max_nodes(&self) -> Option<usize> {
        Some(MAX_TABLE_NODES)
    }

    fn procedure(&self) -> Procedure<'_> {
        Procedure::Euclidean(self)
    }
}

impl EuclideanSolver for SmacofMethod {
    fn solve<'a>(&self, job: &'a EuclideanJob<'a>) -> BoxFuture<'a, ComponentLayout> {
        Box::pin(async move {
            let table = job.table().await;
            let observer = &|points: &Points| (job.on_step)(points, table.unit);
            Smacof::for_job(job).run(table, observer, job.meter).await.scaled(table.unit).into()
        })
    }
}

/// The parameters of one run.
#[derive(Clone, Copy)]
pub struct Smacof {
    pub dimensions: usize,
    pub weighting: Weighting,
    pub seed: u32,
}

impl Smacof {
    pub fn for_job(job: &EuclideanJob) -> Self {
        Self { dimensions: job.dimensions, weighting: job.options.weighting, seed: job.options.seed }
    }

    /// The points, in the table's units. Some target must be above zero.
    pub async fn run(self, table: &DistanceTable, observer: &dyn Fn(&Points), meter: &Meter) -> Points {
        let (count, potential) = (table.count as f64, SpringEnergy::new(self.weighting, table.min_target));
        // Where a step takes milliseconds, the last digits are worth having. Where it takes a quarter of a
        // second, the last per cent is not.
        let step_work = count * count * (self.dimensions + 12) as f64;
        let fraction = (step_work * 1e-11).clamp(1e-5, 0.05);
        let rounds = ((5e8 / step_work) as usize).clamp(3, if self.dimensions > 10 { 4 } else { 12 });
        let start = subspace_iteration(table, self.dimensions, rounds, self.seed, meter).await;
        let squares = table.sums(|target| target * target, meter).await;
        let start = jitter_start(start, &squares, &squares, table.min_target, self.seed);
        let stiffness = match self.weighting {
            Weighting::Equal => vec![count; table.count],
            Weighting::Relative => table.sums(|target| 1.0 / potential.inverse_weight(target), meter).await,
        };
        let scale: f64 = squares.iter().zip(&stiffness).map(|(sum, stiffness)| sum * stiffness / count).sum();
        let tolerance = &|energy: f64| fraction * energy + 1e-14 * scale;
        Relaxation { table, potential, stiffness, max_steps: 600, tolerance, observer }
            .run(start, meter)
            .await
    }
}

/// Projecting onto a few axes brings nodes too close, and puts those with the same distances on one point, which
/// no descent leaves. So each is moved at random, by a fraction of what its distance from the centre has lost.
///
/// `squares` has the sum of each node's squared targets to some centred nodes, and `among` has those nodes' own.
pub fn jitter_start(points: Points, squares: &[f64], among: &[f64], min_target: f32, seed: u32) -> Points {
    let count = among.len() as f64;
    let half_mean = 0.5 * among.iter().sum::<f64>() / (count * count);
    let lost = |(row, sum): (&[f64], &f64)| {
        (sum / count - half_mean - row.iter().map(|value| value * value).sum::<f64>()).abs().sqrt()
    };
    let lengths: Vec<f64> = points.rows().zip(squares).map(lost).collect();
    // Random moves in many dimensions are at right angles to each other, and so restore what was lost.
    let fraction = 0.006 * points.dimensions as f64;
    points.jittered(|node| fraction * lengths[node] + 1e-3 * f64::from(min_target), &mut random(seed, 0x101))
}
