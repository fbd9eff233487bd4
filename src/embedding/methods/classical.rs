//! Classical multidimensional scaling (Torgerson, 1952): the leading eigenvectors of `B = −½ J D² J`, where `D²`
//! holds the squared distances and `J` centres.
//!
//! `B` is never formed. A few more vectors than are wanted are multiplied by it again and again.

use super::field::{PairEnergy, field};
use super::interface::{
    BoxFuture, ComponentLayout, EuclideanJob, EuclideanSolver, LayoutMethod, MAX_TABLE_NODES, Procedure,
};
use crate::embedding::distances::table::DistanceTable;
use crate::embedding::eigen::eigen;
use crate::embedding::points::{Points, add_multiple};
use crate::embedding::random;
use crate::geometry::Space;
use crate::task::Meter;

pub(super) struct ClassicalMethod;

impl LayoutMethod for ClassicalMethod {
    fn label(&self) -> &'static str {
        "Classical MDS"
    }

    fn flags(&self) -> &'static [&'static str] {
        &[]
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

impl EuclideanSolver for ClassicalMethod {
    fn solve<'a>(&self, job: &'a EuclideanJob<'a>) -> BoxFuture<'a, ComponentLayout> {
        Box::pin(async move {
            classical(job.table().await, job.dimensions, job.options.seed, job.meter).await.into()
        })
    }
}

/// The potential whose gradient is `S·X − D²·X`, where `S` holds the row sums of `D²`.
#[derive(Clone, Copy)]
pub(in crate::embedding) struct Squares;

impl PairEnergy for Squares {
    const MEASURES: bool = false;

    #[inline(always)]
    fn pair(self, _drawn: f32, target: f32) -> (f32, f32) {
        (0.0, target * target)
    }
}

/// The points whose scalar products come nearest to those that the distances imply.
pub async fn classical(table: &DistanceTable, dimensions: usize, seed: u32, meter: &Meter) -> Points {
    // About two seconds' work.
    let rounds = 5e10 / ((table.count as f64).powi(2) + 2e5) / (dimensions + 24) as f64;
    subspace_iteration(table, dimensions, (rounds as usize).clamp(12, 300), seed, meter)
        .await
        .scaled(table.unit)
}

/// The classical solution after at most `rounds` iterations, in the table's units.
pub(in crate::embedding) async fn subspace_iteration(
    table: &DistanceTable,
    dimensions: usize,
    rounds: usize,
    seed: u32,
    meter: &Meter,
) -> Points {
    /// Vectors beyond the wanted ones, which speed up the last of those.
    const SPARE: usize = 8;
    let (count, width) = (table.count, (dimensions + SPARE).min(table.count));
    let row_sums = table.sums(|target| target * target, meter).await;
    let mut vectors = Points::zeros(count, width).jittered(|_| 1.0, &mut random(seed, 0x100)).centred();
    let (mut round, mut before, mut shift) = (0, f64::INFINITY, 0.0_f64);
    loop {
        let basis = orthonormal(&vectors, meter).await;
        let (_, mut product) = field(table, Squares, &basis, meter).await;
        for ((product, row), sum) in product.rows_mut().zip(basis.rows()).zip(&row_sums) {
            add_multiple(product, -sum, row);
        }
        let mut product = product.scaled(0.5).centred();
        let (values, mut turn) = eigen(symmetric(basis.gram(&product, meter).await), meter).await;
        let kept: f64 = values.iter().take(dimensions).map(|value| value.max(0.0)).sum();
        round += 1;
        if round >= rounds || (kept - before).abs() <= 1e-8 * kept {
            turn.scale_axes(&values.iter().map(|value| value.max(0.0).sqrt()).collect::<Vec<_>>());
            return basis.times(&turn.in_dimensions(dimensions), meter).await;
        }
        // Graphs give negative eigenvalues too. After this shift, none of them outgrows a positive one.
        (before, shift) = (kept, shift.max(-0.5 * values[width - 1]));
        add_multiple(&mut product.values, shift, &basis.values);
        vectors = product;
    }
}

/// Orthonormal columns that span the same space. Those beyond its rank are zero.
async fn orthonormal(vectors: &Points, meter: &Meter) -> Points {
    let (squares, mut turn) = eigen(vectors.gram(vectors, meter).await, meter).await;
    let factor = |&square: &f64| if square > 1e-12 * squares[0] { 1.0 / square.sqrt() } else { 0.0 };
    turn.scale_axes(&squares.iter().map(factor).collect::<Vec<_>>());
    vectors.times(&turn, meter).await
}

/// Removes the rounding errors by which a matrix differs from its transpose.
fn symmetric(matrix: Points) -> Points {
    let Points { dimensions, values } = matrix;
    let mean = |at: usize| 0.5 * (values[at] + values[at % dimensions * dimensions + at / dimensions]);
    Points { dimensions, values: (0..values.len()).map(mean).collect() }
}
