//! The eigenvectors of a small symmetric matrix, by Jacobi's rotations.
//!
//! It is written here because it must run in slices, and round alike on every machine.

use super::points::Points;
use crate::data::Sorting;
use crate::task::Meter;

/// The eigenvalues from the greatest down, and their vectors as the columns of a matrix.
pub async fn eigen(mut matrix: Points, meter: &Meter) -> (Vec<f64>, Points) {
    const MAX_SWEEPS: usize = 30;
    /// An entry that is this small beside its two diagonal ones counts as zero.
    const NEGLIGIBLE: f64 = 1e-13;
    let size = matrix.dimensions;
    let at = |row: usize, column: usize| row * size + column;
    // Each row is a vector.
    let mut vectors = Points::zeros(size, size);
    (0..size).for_each(|axis| vectors.values[at(axis, axis)] = 1.0);
    let greatest = matrix.values.iter().fold(0.0, |greatest, value| value.abs().max(greatest));
    for _ in 0..MAX_SWEEPS {
        let mut is_diagonal = true;
        for q in 1..size {
            for p in 0..q {
                let [pp, qq, pq] = [at(p, p), at(q, q), at(p, q)].map(|place| matrix.values[place]);
                if pq.abs() <= NEGLIGIBLE * (pp.abs() + qq.abs() + 1e-3 * greatest) {
                    continue;
                }
                is_diagonal = false;
                let cotangent = 0.5 * (qq - pp) / pq;
                let tangent = cotangent.signum() / (cotangent.abs() + (cotangent * cotangent + 1.0).sqrt());
                rotate(&mut matrix, p, q, tangent);
                rotate(&mut vectors, p, q, tangent);
                let values = &mut matrix.values;
                (values[at(p, p)], values[at(q, q)]) = (pp - tangent * pq, qq + tangent * pq);
                (values[at(p, q)], values[at(q, p)]) = (0.0, 0.0);
                for other in 0..size {
                    (values[at(other, p)], values[at(other, q)]) =
                        (values[at(p, other)], values[at(q, other)]);
                }
            }
            meter.spend(q * (40 + 3 * size)).await;
        }
        if is_diagonal {
            break;
        }
    }
    let mut order: Vec<usize> = (0..size).collect();
    order.order_by(|&a, &b| matrix.values[at(b, b)].total_cmp(&matrix.values[at(a, a)]));
    let columns = (0..size * size).map(|place| vectors.values[at(order[place % size], place / size)]);
    (
        order.iter().map(|&axis| matrix.values[at(axis, axis)]).collect(),
        Points { dimensions: size, values: columns.collect() },
    )
}

/// Applies a Givens rotation to the rows `p < q`.
fn rotate(matrix: &mut Points, p: usize, q: usize, tangent: f64) {
    let (size, cosine) = (matrix.dimensions, 1.0 / (tangent * tangent + 1.0).sqrt());
    let (earlier, later) = matrix.values.split_at_mut(q * size);
    for (p, q) in earlier[p * size..][..size].iter_mut().zip(later) {
        (*p, *q) = (cosine * (*p - tangent * *q), cosine * (tangent * *p + *q));
    }
}
