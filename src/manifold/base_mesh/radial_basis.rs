//! Heights as a sum of round bumps of several widths, on either ground.
//!
//! A bump is `(1 − d²/r²)³` within its radius `r`. A penalty on the squares of the coefficients then asks for a
//! smooth surface that is level far from the data, and needs no preconditioner. Bumps are functions and not
//! vectors, so a surface moves between grids without loss.

use glam::DVec3;

use super::BaseMesh;
use crate::data::Sorting;
use crate::manifold::surface::ease;

/// The sum is eased towards this, up and down. A taller surface would hide its own valleys.
const TALLEST: f64 = 0.5;
/// The width of the soft knee at a floor. Heights stay above half of it below 0.
const KNEE: f64 = 0.02;

/// What becomes of a sum that is below 0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Floor {
    /// It is a hollow.
    Open,
    /// It is levelled into a plain.
    Ground,
}

/// One term of the sum.
#[derive(Clone, Copy)]
pub struct RadialFunction {
    /// A spot.
    pub centre: DVec3,
    /// Along the chord.
    pub radius: f64,
    /// At the centre, for a coefficient of 1.
    pub height: f64,
}

impl RadialFunction {
    /// One on each vertex of a coarse ground, wide enough to blend with its neighbours.
    pub fn layer(coarse: &BaseMesh, height_for_radius: impl Fn(f64) -> f64) -> Vec<Self> {
        let radius = 2.0 * coarse.spacing();
        coarse
            .spots()
            .into_iter()
            .map(|centre| Self { centre, radius, height: height_for_radius(radius) })
            .collect()
    }
}

/// Some bumps, sampled at the vertices of a ground. On the map they sink to 0 towards the border.
pub struct RadialBasis {
    vertices: usize,
    floor: Floor,
    /// For each bump, the vertices under it and its height at each.
    rows: Vec<Vec<(u32, f32)>>,
}

impl RadialBasis {
    /// Samples them.
    pub fn new(ground: &BaseMesh, bumps: &[RadialFunction], floor: Floor) -> Self {
        /// Places keep this far from the border.
        const RIM: f64 = 0.1;
        let fade = |coordinate: f64| ease((0.5 - coordinate.abs()) / RIM);
        let mut spots: Vec<(DVec3, u32)> = ground.spots().into_iter().zip(0..).collect();
        spots.order_by(|a, b| a.0.x.total_cmp(&b.0.x));
        let row = |&RadialFunction { centre, radius, height }: &RadialFunction| {
            let [first, end] =
                [-radius, radius].map(|reach| spots.partition_point(|spot| spot.0.x < centre.x + reach));
            let sample = |&(spot, vertex): &(DVec3, u32)| {
                let inside = 1.0 - spot.distance_squared(centre) / (radius * radius);
                (inside > 0.0).then(|| {
                    let rim = if ground.is_globe() { 1.0 } else { fade(spot.x) * fade(spot.y) };
                    (vertex, (height * rim * inside * inside * inside) as f32)
                })
            };
            spots[first..end].iter().filter_map(sample).collect()
        };
        Self { vertices: spots.len(), floor, rows: bumps.iter().map(row).collect() }
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.rows.len()
    }

    /// The height at each vertex.
    pub fn heights(&self, coefficients: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.vertices];
        for (row, coefficient) in self.rows.iter().zip(coefficients) {
            row.iter().for_each(|&(vertex, height)| sums[vertex as usize] += coefficient * f64::from(height));
        }
        if self.floor == Floor::Ground {
            sums.iter_mut().for_each(|sum| *sum = 0.5 * (*sum + (*sum * *sum + KNEE * KNEE).sqrt() - KNEE));
        }
        sums.iter().map(|sum| sum / (1.0 + sum * sum / (TALLEST * TALLEST)).sqrt()).collect()
    }

    /// From a gradient in some [`Self::heights`] to one in their coefficients.
    pub fn gradient(&self, heights: &[f64], mut by_heights: Vec<f64>) -> Vec<f64> {
        for (slope, height) in by_heights.iter_mut().zip(heights) {
            let room = (1.0 - height * height / (TALLEST * TALLEST)).max(0.0);
            *slope *= room * room.sqrt();
            if self.floor == Floor::Ground {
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

/// The same bumps on the mesh that a fit works on, and on the one that was asked for.
pub struct SampledBasis {
    /// No finer than the narrowest bumps need.
    pub ground: BaseMesh,
    /// On that ground.
    pub working: RadialBasis,
    finer: Option<RadialBasis>,
}

impl SampledBasis {
    /// `grid` is that of the settings.
    pub fn new(is_globe: bool, grid: u32, bumps: &[RadialFunction], floor: Floor) -> Self {
        const FINEST: u32 = 50;
        let ground = BaseMesh::new(is_globe, grid.min(FINEST));
        let finer = (grid > FINEST).then(|| RadialBasis::new(&BaseMesh::new(is_globe, grid), bumps, floor));
        Self { working: RadialBasis::new(&ground, bumps, floor), ground, finer }
    }

    /// On the grid that was asked for.
    pub fn asked(&self) -> &RadialBasis {
        self.finer.as_ref().unwrap_or(&self.working)
    }
}
