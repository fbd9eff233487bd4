//! Dense matrices in single precision, and their products.
//!
//! The product is written here because it must run in slices, round alike on every machine, and serve the
//! min-plus algebra too. Each entry is summed in the order of its terms, without fused multiplication.

use std::ops::{Index, IndexMut};

use crate::numeric::widest;
use crate::task::Meter;

/// A tile of a product fills twelve vector registers. Its width does not change a result.
const TILE_ROWS: usize = 6;
const TILE_COLUMNS: usize = if cfg!(target_arch = "x86_64") { 16 } else { 8 };
/// How many terms of a product take a nanosecond.
const TERMS_PER_NS: usize = 16;

type Tile = [[f32; TILE_COLUMNS]; TILE_ROWS];

/// A matrix, stored by rows. One index gives a row, and two an entry.
#[derive(Clone, Debug)]
pub struct Dense {
    pub rows: usize,
    pub columns: usize,
    pub values: Vec<f32>,
}

/// How a product combines a row with a column.
#[derive(Clone, Copy, PartialEq)]
pub enum Algebra {
    /// The sum of the products.
    Ordinary,
    /// The same, where the result is known to be symmetric, at half the cost.
    Symmetric,
    /// The least of the sums.
    MinPlus,
}

impl Index<usize> for Dense {
    type Output = [f32];

    #[inline]
    fn index(&self, row: usize) -> &[f32] {
        &self.values[row * self.columns..][..self.columns]
    }
}

impl IndexMut<usize> for Dense {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [f32] {
        &mut self.values[row * self.columns..][..self.columns]
    }
}

impl Index<(usize, usize)> for Dense {
    type Output = f32;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &f32 {
        &self.values[row * self.columns + column]
    }
}

impl IndexMut<(usize, usize)> for Dense {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f32 {
        &mut self.values[row * self.columns + column]
    }
}

// Most of these are kept out of line, since each copy of a vectorised loop adds to the wasm.
impl Dense {
    #[inline(never)]
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, values: vec![0.0; rows * columns] }
    }

    #[inline(never)]
    pub fn from_fn(rows: usize, columns: usize, entry: &dyn Fn(usize, usize) -> f32) -> Self {
        let mut matrix = Self::zeros(rows, columns);
        for row in 0..rows {
            matrix[row].iter_mut().enumerate().for_each(|(column, value)| *value = entry(row, column));
        }
        matrix
    }

    /// The entries at some rows and columns.
    #[inline(never)]
    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        Self::from_fn(rows.len(), columns.len(), &|row, column| self[(rows[row], columns[column])])
    }

    #[inline(never)]
    pub fn transposed(&self) -> Self {
        Self::from_fn(self.columns, self.rows, &|row, column| self[(column, row)])
    }

    pub fn zip_with(&self, other: &Self, entry: impl Fn(f32, f32) -> f32) -> Self {
        Self { values: self.values.iter().zip(&other.values).map(|(&a, &b)| entry(a, b)).collect(), ..*self }
    }

    #[inline(never)]
    pub fn minus(&self, other: &Self) -> Self {
        self.zip_with(other, |a, b| a - b)
    }

    /// The product entry by entry.
    #[inline(never)]
    pub fn times_each(&self, other: &Self) -> Self {
        self.zip_with(other, |a, b| a * b)
    }

    /// `self += factor · addend`.
    pub fn add_scaled(&mut self, factor: f32, addend: &Self) {
        add_multiple(&mut self.values, factor, &addend.values);
    }

    /// Copies the lower triangle to the upper.
    #[inline(never)]
    pub fn mirror(&mut self) {
        for row in 0..self.rows {
            (0..row).for_each(|column| self[(column, row)] = self[(row, column)]);
        }
    }

    /// The product with the transpose of `other`, so that each entry combines a row of each.
    pub async fn times_rows(&self, other: &Self, algebra: Algebra, meter: &Meter) -> Self {
        let mut product = Self::zeros(self.rows, other.rows);
        let mut panel = vec![[0.0; TILE_COLUMNS]; self.columns];
        for left in (0..other.rows).step_by(TILE_COLUMNS) {
            let width = TILE_COLUMNS.min(other.rows - left);
            for lane in 0..width {
                panel.iter_mut().zip(&other[left + lane]).for_each(|(terms, &term)| terms[lane] = term);
            }
            let first = if algebra == Algebra::Symmetric { left } else { 0 };
            for top in (first..self.rows).step_by(TILE_ROWS) {
                let rows = std::array::from_fn(|row| &self[(top + row).min(self.rows - 1)]);
                for (row, sums) in (top..self.rows).zip(&tile(rows, &panel, algebra)) {
                    product[row][left..][..width].copy_from_slice(&sums[..width]);
                }
            }
            meter.spend((self.rows - first) * self.columns * TILE_COLUMNS / TERMS_PER_NS).await;
        }
        if algebra == Algebra::Symmetric {
            product.mirror();
        }
        product
    }
}

/// The values of a function at the numbers below `count`.
#[inline(never)]
pub fn tabulate(count: usize, value: &dyn Fn(usize) -> f32) -> Vec<f32> {
    (0..count).map(value).collect()
}

/// `sum += factor · addend`.
#[inline(never)]
pub fn add_multiple(sum: &mut [f32], factor: f32, addend: &[f32]) {
    widest(
        #[inline(always)]
        || sum.iter_mut().zip(addend).for_each(|(sum, addend)| *sum += factor * addend),
    );
}

/// The scalar product, summed in an order that does not depend on the machine.
#[inline(never)]
pub fn inner(a: &[f32], b: &[f32]) -> f32 {
    let ((a_lanes, a_rest), (b_lanes, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = wide::f32x8::ZERO;
    for (&a, &b) in a_lanes.iter().zip(b_lanes) {
        sums += wide::f32x8::from(a) * wide::f32x8::from(b);
    }
    a_rest.iter().zip(b_rest).fold(sums.to_array().iter().sum(), |sum, (a, b)| sum + a * b)
}

#[inline(never)]
fn tile(rows: [&[f32]; TILE_ROWS], panel: &[[f32; TILE_COLUMNS]], algebra: Algebra) -> Tile {
    widest(
        #[inline(always)]
        || match algebra {
            // Unlike `f32::min`, this comparison is one instruction.
            Algebra::MinPlus => {
                fold(rows, panel, f32::INFINITY, |least, a, b| if a + b < least { a + b } else { least })
            }
            _ => fold(rows, panel, 0.0, |sum, a, b| sum + a * b),
        },
    )
}

#[inline(always)]
fn fold(
    rows: [&[f32]; TILE_ROWS],
    panel: &[[f32; TILE_COLUMNS]],
    start: f32,
    combine: impl Fn(f32, f32, f32) -> f32,
) -> Tile {
    // Lengths that the compiler can see spare the loop its bounds checks.
    let [a, b, c, d, e, f] = rows;
    let end = panel.len();
    let rows = [&a[..end], &b[..end], &c[..end], &d[..end], &e[..end], &f[..end]];
    let mut tile = [[start; TILE_COLUMNS]; TILE_ROWS];
    for (term, terms) in (0..end).zip(panel) {
        for (sums, row) in tile.iter_mut().zip(rows) {
            *sums = std::array::from_fn(|lane| combine(sums[lane], row[term], terms[lane]));
        }
    }
    tile
}
