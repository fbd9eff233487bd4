//! Cholesky's factorisation of small matrices.

use super::dense::{Dense, add_multiple, inner};

/// The Cholesky factor, in the lower triangle, of a matrix whose eigenvalues are at least `least`.
pub fn cholesky(mut matrix: Dense, least: f32) -> Dense {
    for row in 0..matrix.rows {
        for column in 0..=row {
            let left = matrix[(row, column)] - inner(&matrix[row][..column], &matrix[column][..column]);
            matrix[(row, column)] =
                if column == row { left.max(least).sqrt() } else { left / matrix[(column, column)] };
        }
    }
    matrix
}

/// The inverse of a lower triangle. What lies above the diagonal is ignored.
pub fn inverse_of_lower(lower: &Dense) -> Dense {
    let mut inverse = Dense::zeros(lower.rows, lower.rows);
    for row in 0..lower.rows {
        let (earlier, current) = inverse.values.split_at_mut(row * lower.rows);
        current[row] = lower[(row, row)].recip();
        for (column, known) in earlier.chunks(lower.rows).enumerate() {
            add_multiple(current, -lower[(row, column)] / lower[(row, row)], &known[..=column]);
        }
    }
    inverse
}
