//! A sparse inverse of a covariance between many places, by Vecchia's approximation.
//!
//! The places are put in order, and each is conditioned on only the most alike of those before it. That keeps the
//! fine structure which a low-rank form loses, and the profiles' kernel lives on.

use super::cholesky::{cholesky, inverse_of_lower};
use super::dense::Dense;
use crate::data::Sorting;
use crate::numeric::widest;
use crate::task::Meter;

/// How many earlier places each is conditioned on.
const NEIGHBOURS: usize = 32;
/// A product takes so many columns at a time, which fill the vector registers.
const STRIP: usize = if cfg!(target_arch = "x86_64") { 64 } else { 32 };

/// A row's part of a strip, aligned so that no load straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Part([f32; STRIP]);

/// The entries of each row, by column.
type SparseRows = Vec<Vec<(u32, f32)>>;

/// The inverse `P = Uᵀ U` of a covariance.
pub struct SparsePrecision {
    pub diagonal: Vec<f32>,
    /// `U`, whose row for a place gives its standardised error given its neighbours, and `Uᵀ`.
    factor: SparseRows,
    transposed: SparseRows,
}

impl SparsePrecision {
    /// Inverts the kernel with these nuggets on its diagonal. The places with the least nuggets come first.
    pub async fn new(kernel: &Dense, nuggets: &[f32], meter: &Meter) -> Self {
        let places = nuggets.len();
        let mut order: Vec<usize> = (0..places).collect();
        order.order_by(|&a, &b| nuggets[a].total_cmp(&nuggets[b]));
        let (mut factor, mut transposed) = (Vec::new(), vec![Vec::new(); places]);
        let mut diagonal = vec![0.0; places];
        for (rank, &place) in order.iter().enumerate() {
            let mut group = most_alike(&order[..rank], &kernel[place]);
            group.push(place);
            let mut covariance = kernel.select(&group, &group);
            group.iter().enumerate().for_each(|(at, &member)| covariance[(at, at)] += nuggets[member]);
            let whitening = inverse_of_lower(&cholesky(covariance, nuggets[order[0]]));
            let mut row = Vec::new();
            for (&member, &weight) in group.iter().zip(&whitening[group.len() - 1]) {
                row.push((member as u32, weight));
                transposed[member].push((rank as u32, weight));
                diagonal[member] += weight * weight;
            }
            factor.push(row);
            meter.spend(3 * rank + 15 * NEIGHBOURS * NEIGHBOURS).await;
        }
        Self { diagonal, factor, transposed }
    }

    /// `P X P`, for a symmetric `X`.
    pub async fn on_both_sides(&self, x: &Dense, meter: &Meter) -> Dense {
        let mut product = self.transposed_product(&self.transposed_product(x, meter).await, meter).await;
        product.mirror();
        product
    }

    /// `(P X)ᵀ`.
    async fn transposed_product(&self, x: &Dense, meter: &Meter) -> Dense {
        let mut product = Dense::zeros(x.rows, x.rows);
        let mut strip = vec![Part([0.0; STRIP]); x.rows];
        for left in (0..x.rows).step_by(STRIP) {
            let width = STRIP.min(x.rows - left);
            strip
                .iter_mut()
                .enumerate()
                .for_each(|(row, part)| part.0[..width].copy_from_slice(&x[row][left..][..width]));
            let done = multiply(&self.transposed, &multiply(&self.factor, &strip));
            for lane in 0..width {
                product[left + lane].iter_mut().zip(&done).for_each(|(value, part)| *value = part.0[lane]);
            }
            meter.spend(x.rows * STRIP * NEIGHBOURS / 6).await;
        }
        product
    }
}

/// The [`NEIGHBOURS`] of the candidates whose likeness is greatest.
fn most_alike(candidates: &[usize], likeness: &[f32]) -> Vec<usize> {
    let mut best: Vec<usize> = Vec::with_capacity(NEIGHBOURS + 1);
    for &candidate in candidates {
        if best.len() < NEIGHBOURS || likeness[candidate] > likeness[best[NEIGHBOURS - 1]] {
            best.insert(best.partition_point(|&other| likeness[other] >= likeness[candidate]), candidate);
            best.truncate(NEIGHBOURS);
        }
    }
    best
}

#[inline(never)]
fn multiply(rows: &SparseRows, strip: &[Part]) -> Vec<Part> {
    let mut product = vec![Part([0.0; STRIP]); rows.len()];
    widest(
        #[inline(always)]
        || {
            for (result, row) in product.iter_mut().zip(rows) {
                let mut sums = [0.0; STRIP];
                for &(column, weight) in row {
                    sums.iter_mut()
                        .zip(&strip[column as usize].0)
                        .for_each(|(sum, term)| *sum += weight * term);
                }
                result.0 = sums;
            }
        },
    );
    product
}
