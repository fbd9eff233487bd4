//! Smooth modes in which the surface is sought: `z = z₀ + Σ c_pq φ_p(x) φ_q(y)`.
//!
//! The smoothness term is close to `∫ |∇³z|²`, so in the heights its condition number grows as the sixth power
//! of the grid. The `φ` are the orthonormal eigenfunctions of `∫ (φ‴)²` with free ends: 1, `x`, `x²`, then
//! ever shorter waves. In them the term is nearly diagonal, and one scale for each mode removes the
//! ill-conditioning. They are functions and not vectors, so a surface moves between grids without loss.

use std::sync::LazyLock;

use super::coordinate;
use crate::numeric::{add_scaled, dot};

/// Modes along each axis. The last has about eleven waves across the mesh.
pub const MODES: usize = 24;
/// The modes are polynomials with this many terms. About `2/π` of a polynomial space resolves true waves.
const TERMS: usize = MODES * 3 / 2;

struct Mode {
    /// Coefficients of the orthonormal Legendre polynomials on `[−½, ½]`.
    series: Vec<f64>,
    /// `∫ (φ′)²`, `∫ (φ″)²` and `∫ (φ‴)²`.
    energies: [f64; 3],
}

static EIGENFUNCTIONS: LazyLock<Vec<Mode>> = LazyLock::new(eigenfunctions);

/// The derivative of a Legendre series, by `P′ₙ = Σ (2k + 1) Pₖ` over `k = n − 1, n − 3, …`.
fn derivative(series: &[f64]) -> Vec<f64> {
    let term = |k: usize| (k + 1..TERMS).step_by(2).map(|n| norm(n) * series[n]).sum::<f64>() * 2.0 * norm(k);
    (0..TERMS).map(term).collect()
}

fn norm(degree: usize) -> f64 {
    ((2 * degree + 1) as f64).sqrt()
}

/// Rotates the Legendre polynomials until their third derivatives are orthogonal too.
///
/// This is Hestenes's one-sided Jacobi method. It never forms the matrix of energies, whose eigenvalues span
/// more digits than a double has.
fn eigenfunctions() -> Vec<Mode> {
    const MAX_SWEEPS: usize = 30;
    const ORTHOGONAL: f64 = 1e-6;
    // Each row is a series, followed by that of its third derivative.
    let mut rows: Vec<Vec<f64>> = (0..TERMS)
        .map(|degree| {
            let series: Vec<f64> = (0..TERMS).map(|k| f64::from(k == degree)).collect();
            let third = derivative(&derivative(&derivative(&series)));
            [series, third].concat()
        })
        .collect();
    for _ in 0..MAX_SWEEPS {
        let mut has_rotated = false;
        // Even and odd polynomials are orthogonal already.
        for (p, q) in (0..TERMS).flat_map(|p| (p + 2..TERMS).step_by(2).map(move |q| (p, q))) {
            let (head, tail) = rows.split_at_mut(q);
            let (a, b) = (&mut head[p], &mut tail[0]);
            let [aa, bb, ab] =
                [(&*a, &*a), (&*b, &*b), (&*a, &*b)].map(|(u, v)| dot(&u[TERMS..], &v[TERMS..]));
            if ab.abs() <= ORTHOGONAL * (aa * bb).sqrt() {
                continue;
            }
            has_rotated = true;
            let ratio = (bb - aa) / (2.0 * ab);
            let tangent = ratio.signum() / (ratio.abs() + (1.0 + ratio * ratio).sqrt());
            let cosine = 1.0 / (1.0 + tangent * tangent).sqrt();
            for (a, b) in a.iter_mut().zip(b) {
                (*a, *b) = (cosine * (*a - tangent * *b), cosine * (*b + tangent * *a));
            }
        }
        if !has_rotated {
            break;
        }
    }
    let mut modes: Vec<Mode> = (rows.iter())
        .map(|row| {
            let first = derivative(&row[..TERMS]);
            let second = derivative(&first);
            let energies = [&first[..], &second, &row[TERMS..]].map(|series| dot(series, series));
            Mode { series: row[..TERMS].to_vec(), energies }
        })
        .collect();
    modes.sort_by(|a, b| a.energies[2].total_cmp(&b.energies[2]));
    modes.truncate(MODES);
    modes
}

/// `∫ |∇²z|²` and `∫ |∇³z|²` of the mode `φ_p(x) φ_q(y)`, counting every partial derivative.
pub fn energies(p: usize, q: usize) -> [f64; 2] {
    let ([p1, p2, p3], [q1, q2, q3]) = (EIGENFUNCTIONS[p].energies, EIGENFUNCTIONS[q].energies);
    [p2 + 2.0 * p1 * q1 + q2, p3 + 3.0 * (p2 * q1 + p1 * q2) + q3]
}

/// The first few modes, sampled on a grid. Coefficient `c_pq` is at `p · modes + q`.
pub struct Basis {
    grid: usize,
    modes: usize,
    /// A row for each mode.
    by_mode: Vec<f64>,
    /// A row for each grid line.
    by_line: Vec<f64>,
}

impl Basis {
    /// Samples the first `modes` modes, which are at most [`MODES`].
    pub fn new(grid: usize, modes: usize) -> Self {
        let mut by_line = Vec::with_capacity(grid * modes);
        for line in 0..grid {
            let t = 2.0 * coordinate(grid, line);
            let (mut previous, mut current) = (0.0, 1.0);
            let legendre: [f64; TERMS] = std::array::from_fn(|degree| {
                let k = degree as f64;
                (previous, current) = (current, ((2.0 * k + 1.0) * t * current - k * previous) / (k + 1.0));
                previous * norm(degree)
            });
            by_line.extend(EIGENFUNCTIONS[..modes].iter().map(|mode| dot(&mode.series, &legendre)));
        }
        let by_mode = (0..modes * grid).map(|k| by_line[k % grid * modes + k / grid]).collect();
        Self { grid, modes, by_mode, by_line }
    }

    /// Adds the modes, times their coefficients, to the heights.
    pub fn synthesise(&self, coefficients: &[f64], heights: &mut [f64]) {
        let mut half = vec![0.0; self.modes * self.grid];
        add_product(&mut half, coefficients, &self.by_mode, self.modes);
        add_product(heights, &self.by_line, &half, self.modes);
    }

    /// The transpose of [`Self::synthesise`]: from a gradient in the heights to one in the coefficients.
    pub fn analyse(&self, by_heights: &[f64]) -> Vec<f64> {
        let (mut half, mut whole) = (vec![0.0; self.modes * self.grid], vec![0.0; self.modes * self.modes]);
        add_product(&mut half, &self.by_mode, by_heights, self.grid);
        add_product(&mut whole, &half, &self.by_line, self.grid);
        whole
    }
}

/// `sum += left · right`, for matrices stored by rows. `right` has `inner` rows.
fn add_product(sum: &mut [f64], left: &[f64], right: &[f64], inner: usize) {
    let width = right.len() / inner;
    for (sum, factors) in sum.chunks_exact_mut(width).zip(left.chunks_exact(inner)) {
        // Four rows at a time, so that the sum is loaded and stored a quarter as often.
        let (fours, rest) = factors.as_chunks::<4>();
        for (&[p, q, r, s], rows) in fours.iter().zip(right.chunks_exact(4 * width)) {
            let [a, b, c, d] = [0, 1, 2, 3].map(|row| &rows[row * width..][..width]);
            for ((((sum, a), b), c), d) in sum.iter_mut().zip(a).zip(b).zip(c).zip(d) {
                *sum += (p * a + q * b) + (r * c + s * d);
            }
        }
        for (&factor, row) in rest.iter().zip(right[4 * width * fours.len()..].chunks_exact(width)) {
            add_scaled(sum, factor, row);
        }
    }
}
