//! Numbers over the mesh, laid out for SIMD.
//!
//! Only operations that IEEE 754 rounds exactly are used on them, in a fixed order and never fused, so that
//! every machine and the browser compute the same bits.

use std::iter::StepBy;
use std::ops::Range;

/// The values at consecutive vertices.
pub type Lanes = wide::f64x4;
pub const LANES: usize = 4;

/// The sum over the lanes.
#[inline]
pub fn total(lanes: Lanes) -> f64 {
    lanes.to_array().iter().sum()
}

/// One number for each vertex, with zeros before and after so that a neighbour can always be read.
///
/// A sweep runs over all rows as one line. At the border it reads the wrong neighbours, and a mask then
/// discards the outcome: that is cheaper than a branch.
#[derive(Clone)]
pub struct ScalarGrid {
    grid: usize,
    padded: Vec<f64>,
}

impl ScalarGrid {
    pub fn new(grid: usize) -> Self {
        Self { grid, padded: vec![0.0; grid * grid + 2 * Self::padding(grid)] }
    }

    /// The given value at each vertex `(i, j)`.
    pub fn from_fn(grid: usize, value: impl Fn(usize, usize) -> f64) -> Self {
        let mut field = Self::new(grid);
        for (i, row) in field.values_mut().chunks_exact_mut(grid).enumerate() {
            row.iter_mut().enumerate().for_each(|(j, slot)| *slot = value(i, j));
        }
        field
    }

    fn padding(grid: usize) -> usize {
        grid + 1 + LANES
    }

    fn vertices(grid: usize) -> Range<usize> {
        Self::padding(grid)..Self::padding(grid) + grid * grid
    }

    /// The positions to pass to [`Self::at`] and [`Self::set`] so as to cover the mesh.
    pub fn sweep(grid: usize) -> StepBy<Range<usize>> {
        Self::vertices(grid).step_by(LANES)
    }

    /// The values in the order of the vertices, without the padding.
    pub fn values(&self) -> &[f64] {
        &self.padded[Self::vertices(self.grid)]
    }

    pub fn values_mut(&mut self) -> &mut [f64] {
        &mut self.padded[Self::vertices(self.grid)]
    }

    /// The lanes that start at a position.
    #[inline(always)]
    pub fn at(&self, position: usize) -> Lanes {
        Lanes::from_array(std::array::from_fn(|lane| self.padded[position..][..LANES][lane]))
    }

    /// Stores the lanes that start at a position.
    #[inline(always)]
    pub fn set(&mut self, position: usize, lanes: Lanes) {
        self.padded[position..][..LANES].copy_from_slice(&lanes.to_array());
    }
}

/// Several fields of zeros.
pub fn fields<const COUNT: usize>(grid: usize) -> [ScalarGrid; COUNT] {
    std::array::from_fn(|_| ScalarGrid::new(grid))
}
