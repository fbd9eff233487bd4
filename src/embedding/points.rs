//! Points in any number of dimensions, which double as the small matrices that act on them.

use glam::DVec2;
use rand::RngExt;

use super::Random;
use super::eigen::eigen;
use crate::numeric::widest;
use crate::task::Meter;

/// The rows that a product takes between two looks at the meter.
const ROWS_PER_PART: usize = 64;

/// A matrix in which each row is a point.
#[derive(Clone, Debug, PartialEq)]
pub struct Points {
    /// The length of a row: at least 1.
    pub dimensions: usize,
    /// One row after another.
    pub values: Vec<f64>,
}

/// The Euclidean distance.
pub fn distance(p: &[f64], q: &[f64]) -> f64 {
    p.iter().zip(q).map(|(p, q)| (p - q) * (p - q)).sum::<f64>().sqrt()
}

impl Points {
    pub fn zeros(count: usize, dimensions: usize) -> Self {
        Self { dimensions, values: vec![0.0; count * dimensions] }
    }

    /// Each row is cut to `dimensions`, or filled up with zeros.
    pub fn from_rows<'a>(dimensions: usize, rows: impl IntoIterator<Item = &'a [f64]>) -> Self {
        let fitted = |row: &'a [f64]| row.iter().copied().chain(std::iter::repeat(0.0)).take(dimensions);
        Self { dimensions, values: rows.into_iter().flat_map(fitted).collect() }
    }

    pub fn count(&self) -> usize {
        self.values.len() / self.dimensions
    }

    pub fn point(&self, index: usize) -> &[f64] {
        &self.values[index * self.dimensions..][..self.dimensions]
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.dimensions)
    }

    pub(super) fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, f64> {
        self.values.chunks_exact_mut(self.dimensions)
    }

    /// The Euclidean distance between two of the points.
    pub fn distance(&self, a: usize, b: usize) -> f64 {
        distance(self.point(a), self.point(b))
    }

    pub(super) fn in_dimensions(&self, dimensions: usize) -> Self {
        Self::from_rows(dimensions, self.rows())
    }

    /// The first two coordinates of each point.
    pub(super) fn on_plane(&self) -> Vec<DVec2> {
        self.in_dimensions(2).rows().map(DVec2::from_slice).collect()
    }

    pub(super) fn scaled(mut self, factor: f64) -> Self {
        self.values.iter_mut().for_each(|value| *value *= factor);
        self
    }

    /// The sum of the squares of all coordinates.
    pub(super) fn spread(&self) -> f64 {
        self.values.iter().map(|value| value * value).sum()
    }

    /// The greatest distance from the origin along the first two axes.
    pub(super) fn radius(&self) -> f64 {
        self.rows().map(|row| distance(row, &[0.0; 2])).fold(0.0, f64::max)
    }

    /// Moves their mean to the origin.
    pub(super) fn centred(mut self) -> Self {
        let (mut mean, fraction) = (vec![0.0; self.dimensions], 1.0 / self.count() as f64);
        self.rows().for_each(|row| add_multiple(&mut mean, fraction, row));
        self.rows_mut().for_each(|row| add_multiple(row, -1.0, &mean));
        self
    }

    /// Moves each at random, by about `length(index)`.
    pub(super) fn jittered(mut self, length: impl Fn(usize) -> f64, random: &mut Random) -> Self {
        let reach = (3.0 / self.dimensions as f64).sqrt();
        for (index, row) in self.rows_mut().enumerate() {
            let reach = reach * length(index);
            row.iter_mut().for_each(|value| *value += reach * random.random_range(-1.0..1.0));
        }
        self
    }

    /// The matrix `selfᵀ · other`.
    pub(super) async fn gram(&self, other: &Self, meter: &Meter) -> Self {
        let mut gram = Self::zeros(self.dimensions, other.dimensions);
        for first in (0..self.count()).step_by(ROWS_PER_PART) {
            let rows = first..self.count().min(first + ROWS_PER_PART);
            let work = rows.len() * (self.dimensions + 4) * (other.dimensions + 16) / 4;
            widest(
                #[inline(always)]
                || {
                    for (axis, sums) in gram.rows_mut().enumerate() {
                        for row in rows.clone() {
                            add_multiple(sums, self.point(row)[axis], other.point(row));
                        }
                    }
                },
            );
            meter.spend(work).await;
        }
        gram
    }

    /// The matrix `self · matrix`.
    pub(super) async fn times(&self, matrix: &Self, meter: &Meter) -> Self {
        let mut product = Self::zeros(self.count(), matrix.dimensions);
        let parts = product.values.chunks_mut(ROWS_PER_PART * matrix.dimensions);
        for (sums, rows) in parts.zip(self.values.chunks(ROWS_PER_PART * self.dimensions)) {
            widest(
                #[inline(always)]
                || {
                    for (sums, row) in sums.chunks_mut(matrix.dimensions).zip(rows.chunks(self.dimensions)) {
                        for (&factor, addend) in row.iter().zip(matrix.rows()) {
                            add_multiple(sums, factor, addend);
                        }
                    }
                },
            );
            meter.spend(rows.len() * (matrix.dimensions + 16) / 4).await;
        }
        product
    }

    /// The matrix that turns centred points onto their principal axes, the longest first. Each axis points the
    /// way of the one that it replaces, so that a picture which is nearly there does not flip.
    pub(super) async fn principal_axes(&self, meter: &Meter) -> Self {
        let (_, mut axes) = eigen(self.gram(self, meter).await, meter).await;
        let signs: Vec<f64> = axes.rows().enumerate().map(|(axis, row)| row[axis].signum()).collect();
        axes.scale_axes(&signs);
        axes
    }

    /// Centres the points, and rotates them onto their principal axes.
    pub(super) async fn aligned(self, meter: &Meter) -> Self {
        let centred = self.centred();
        centred.times(&centred.principal_axes(meter).await, meter).await
    }

    /// Multiplies each column by its factor.
    pub(super) fn scale_axes(&mut self, factors: &[f64]) {
        for row in self.rows_mut() {
            row.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
        }
    }
}

/// `sums += factor · addend`.
#[inline(always)]
pub(super) fn add_multiple(sums: &mut [f64], factor: f64, addend: &[f64]) {
    sums.iter_mut().zip(addend).for_each(|(sum, value)| *sum += factor * value);
}
