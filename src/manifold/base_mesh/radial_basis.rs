//! Heights as a sum of radial basis functions (RBFs) of several widths, on the map or the globe.
//!
//! An RBF is `(1 − d²/r²)³` within its radius `r`. A penalty on the squares of the coefficients then asks for a
//! smooth surface that is level far from the data, and needs no preconditioner. The RBFs are functions and not
//! vectors, so a surface moves between grids without loss.

use glam::DVec3;

use super::BaseMesh;
use crate::data::Sorting;
use crate::manifold::surface::smoothstep;

/// The sum is softly clamped to this, up and down. A taller surface would hide its own valleys.
const MAX_HEIGHT: f64 = 0.5;
/// The width of the soft knee at a floor. Heights stay above half of it below 0.
const KNEE: f64 = 0.02;

/// What becomes of a sum that is below 0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Floor {
    /// It stays negative, as a hollow.
    Unbounded,
    /// It is softly clamped to 0, as a plain.
    Clamped,
}

/// One term of the sum.
#[derive(Clone, Copy)]
pub struct RadialFunction {
    /// A base point.
    pub centre: DVec3,
    /// The radius of its support, measured along the chord.
    pub radius: f64,
    /// Its value at the centre, for a coefficient of 1.
    pub height: f64,
}

impl RadialFunction {
    /// An RBF on each vertex of a coarse mesh, wide enough to blend with its neighbours.
    pub fn layer(coarse: &BaseMesh, height_for_radius: impl Fn(f64) -> f64) -> Vec<Self> {
        let radius = 2.0 * coarse.spacing();
        coarse
            .base_points()
            .into_iter()
            .map(|centre| Self { centre, radius, height: height_for_radius(radius) })
            .collect()
    }
}

/// Some RBFs, sampled at the vertices of a base mesh. On the map they sink to 0 towards the border.
pub struct RadialBasis {
    vertices: usize,
    floor: Floor,
    /// For each RBF, the vertices under it and its height at each.
    rows: Vec<Vec<(u32, f32)>>,
}

impl RadialBasis {
    pub fn new(base_mesh: &BaseMesh, functions: &[RadialFunction], floor: Floor) -> Self {
        /// Places keep this far from the border.
        const RIM: f64 = 0.1;
        let fade = |coordinate: f64| smoothstep((0.5 - coordinate.abs()) / RIM);
        let mut base_points: Vec<(DVec3, u32)> = base_mesh.base_points().into_iter().zip(0..).collect();
        base_points.order_by(|a, b| a.0.x.total_cmp(&b.0.x));
        let row = |&RadialFunction { centre, radius, height }: &RadialFunction| {
            let [first, end] = [-radius, radius]
                .map(|reach| base_points.partition_point(|base_point| base_point.0.x < centre.x + reach));
            let sample = |&(base_point, vertex): &(DVec3, u32)| {
                let inside = 1.0 - base_point.distance_squared(centre) / (radius * radius);
                (inside > 0.0).then(|| {
                    let rim =
                        if base_mesh.is_globe() { 1.0 } else { fade(base_point.x) * fade(base_point.y) };
                    (vertex, (height * rim * inside * inside * inside) as f32)
                })
            };
            base_points[first..end].iter().filter_map(sample).collect()
        };
        Self { vertices: base_points.len(), floor, rows: functions.iter().map(row).collect() }
    }

    pub fn count(&self) -> usize {
        self.rows.len()
    }

    /// The height at each vertex.
    pub fn heights(&self, coefficients: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.vertices];
        for (row, coefficient) in self.rows.iter().zip(coefficients) {
            row.iter().for_each(|&(vertex, height)| sums[vertex as usize] += coefficient * f64::from(height));
        }
        if self.floor == Floor::Clamped {
            sums.iter_mut().for_each(|sum| *sum = 0.5 * (*sum + (*sum * *sum + KNEE * KNEE).sqrt() - KNEE));
        }
        sums.iter().map(|sum| sum / (1.0 + sum * sum / (MAX_HEIGHT * MAX_HEIGHT)).sqrt()).collect()
    }

    /// From a gradient in some [`Self::heights`] to one in their coefficients.
    pub fn gradient(&self, heights: &[f64], mut by_heights: Vec<f64>) -> Vec<f64> {
        for (slope, height) in by_heights.iter_mut().zip(heights) {
            let room = (1.0 - height * height / (MAX_HEIGHT * MAX_HEIGHT)).max(0.0);
            *slope *= room * room.sqrt();
            if self.floor == Floor::Clamped {
                let above = 2.0 * height / room.sqrt() + KNEE;
                *slope *= above * above / (above * above + KNEE * KNEE);
            }
        }
        let term = |&(vertex, height): &(u32, f32)| by_heights[vertex as usize] * f64::from(height);
        // Four sums, since each addition must wait for the last.
        let sum = |row: &Vec<(u32, f32)>| {
            let (fours, rest) = row.as_chunks::<4>();
            let sums =
                fours.iter().fold([0.0; 4], |sums, four| std::array::from_fn(|k| sums[k] + term(&four[k])));
            sums.into_iter().chain(rest.iter().map(term)).sum()
        };
        self.rows.iter().map(sum).collect()
    }
}

/// The same RBFs on the mesh that a fit works on, and on the one that was asked for.
pub struct SampledBasis {
    /// The working mesh, which is no finer than the narrowest RBFs need.
    pub base_mesh: BaseMesh,
    /// The RBFs on the working mesh.
    pub working: RadialBasis,
    finer: Option<RadialBasis>,
}

impl SampledBasis {
    /// `grid` is that of the settings.
    pub fn new(is_globe: bool, grid: u32, functions: &[RadialFunction], floor: Floor) -> Self {
        const MAX_WORKING_GRID: u32 = 50;
        let base_mesh = BaseMesh::new(is_globe, grid.min(MAX_WORKING_GRID));
        let finer = (grid > MAX_WORKING_GRID)
            .then(|| RadialBasis::new(&BaseMesh::new(is_globe, grid), functions, floor));
        Self { working: RadialBasis::new(&base_mesh, functions, floor), base_mesh, finer }
    }

    /// The RBFs on the grid that the settings ask for.
    pub fn requested(&self) -> &RadialBasis {
        self.finer.as_ref().unwrap_or(&self.working)
    }
}
