//! The manifold's surface as it is shown: resampled to one size, so that any two can morph into each other.

use std::f64::consts::TAU;

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::color::{Color, Ramp};
use super::projection::ScenePoint;

/// Samples along a side of the mesh's square. The shader has the same number.
pub const SIDE: usize = 201;

/// Mesh coordinates on the globe are turns of longitude and latitude. This factor makes them fill the unit square.
pub const GLOBE_TO_SQUARE: DVec2 = DVec2::new(1.0, 2.0);

/// The manifold's surface and its paint.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Terrain {
    pub relief: Relief,
    /// The colours of the relief's tints; `None` for land and sea, with hills tinted by altitude.
    pub ramp: Option<Ramp>,
    /// The tints of those hills.
    pub altitude: Ramp,
    /// Laid over the colours of a `ramp`, in order. With any, the sea shows through them all.
    pub washes: Vec<Wash>,
}

/// How strongly the sea shows through a terrain's washes. The shader has the same number.
pub const SEA_OVER_WASHES: f64 = 0.72;

/// One colour over a terrain, whose opacity varies.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Wash {
    pub color: Color,
    /// From 0 to 255, for each sample of the relief.
    #[serde(with = "serde_bytes")]
    opacities: Vec<u8>,
}

impl Wash {
    /// `opacities` are from 0 to 1, one for each sample of the relief.
    pub fn new(color: Color, opacities: impl Iterator<Item = f64>) -> Self {
        Self { color, opacities: opacities.map(|opacity| (255.0 * opacity + 0.5) as u8).collect() }
    }

    pub fn opacity_at(&self, point: ScenePoint, is_globe: bool) -> f64 {
        interpolate(point, is_globe, |sample| f64::from(self.opacities[sample]) / 255.0)
    }
}

impl Terrain {
    /// All the washes together at each sample, as red, green and blue times the opacity, and the opacity.
    pub fn blended_washes(&self) -> Vec<[f32; 4]> {
        let mut blended = vec![[0.0; 4]; SIDE * SIDE];
        for Wash { color, opacities } in &self.washes {
            let color = color.with_opacity(1.0).0.map(|part| f32::from(part) / 255.0);
            for (under, &opacity) in blended.iter_mut().zip(opacities) {
                *under = std::array::from_fn(|part| {
                    under[part] + (color[part] - under[part]) * f32::from(opacity) / 255.0
                });
            }
        }
        blended
    }
}

/// Bilinear interpolation of a value of the relief's samples. Beyond the square, it is that of the nearest point.
pub fn interpolate(point: ScenePoint, is_globe: bool, value_of: impl Fn(usize) -> f64) -> f64 {
    let (index, t) = cell_of(point, is_globe);
    within_cell(t, |offset| value_of(index + offset))
}

/// The first sample of the cell that a point is in, and how far into it the point is.
fn cell_of(point: ScenePoint, is_globe: bool) -> (usize, DVec2) {
    let last = (SIDE - 1) as f64;
    let point = if is_globe { (point - DVec2::X * point.x.round()) * GLOBE_TO_SQUARE } else { point };
    let place = ((point + 0.5) * last).max(DVec2::ZERO).min(DVec2::splat(last));
    let cell = place.floor().min(DVec2::splat(last - 1.0));
    (cell.y as usize * SIDE + cell.x as usize, place - cell)
}

fn within_cell(t: DVec2, at: impl Fn(usize) -> f64) -> f64 {
    let row = |start: usize| at(start) + t.x * (at(start + 1) - at(start));
    row(0) + t.y * (row(SIDE) - row(0))
}

/// Samples of a surface over the unit square, beyond which it is flat; or over the globe.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Relief {
    /// Rows from south to north. Each sample is the height, its slopes along x and y, and a tint from 0 to 1.
    samples: Vec<[f32; 4]>,
    range: (f64, f64),
    is_globe: bool,
    /// The least and the greatest height that the home camera leaves room for. They go in steps, so that the
    /// picture holds still while the surface changes.
    pub room: [f64; 2],
    /// Whether it has peaks and walls that would hide places from a low camera.
    pub is_rugged: bool,
    /// Whether the home camera is low, to show the heights rather than the map.
    pub is_oblique: bool,
}

impl Relief {
    /// Resamples heights and tints that are laid out as in [`crate::manifold::result::Mesh`].
    pub fn new(grid: usize, heights: &[f64], tints: &[f64]) -> Self {
        let (heights, tints) = (resample(grid, heights), resample(grid, tints));
        let height = |x: usize, y: usize| heights[y.min(SIDE - 1) * SIDE + x.min(SIDE - 1)];
        let per_step = (SIDE - 1) as f64 / 2.0;
        let samples = (0..SIDE * SIDE).map(|index| {
            let (x, y) = (index % SIDE, index / SIDE);
            let east = (height(x + 1, y) - height(x.saturating_sub(1), y)) * per_step;
            let north = (height(x, y + 1) - height(x, y.saturating_sub(1))) * per_step;
            [heights[index], east, north, tints[index]].map(|number| number as f32)
        });
        Self::of_samples(samples.collect(), false)
    }

    /// Samples a height and a tint all over the globe. Heights are in radii, and slopes are eastward and northward.
    pub fn of_globe(height_at: impl Fn(ScenePoint) -> f64, tint_at: impl Fn(ScenePoint) -> f64) -> Self {
        const LAST: usize = SIDE - 1;
        let point = |x: usize, y: usize| {
            // The last column is the first again, and each pole is one point.
            let x = if y.is_multiple_of(LAST) { 0 } else { x % LAST };
            (DVec2::new(x as f64, y as f64) / LAST as f64 - 0.5) / GLOBE_TO_SQUARE
        };
        let heights: Vec<f64> =
            (0..SIDE * SIDE).map(|index| height_at(point(index % SIDE, index / SIDE))).collect();
        let height = |x: usize, y: usize| heights[y * SIDE + x % LAST];
        let samples = (0..SIDE * SIDE).map(|index| {
            let (x, y) = (index % SIDE, index / SIDE);
            let ring = y.clamp(1, LAST - 1);
            let arcs = 2.0 * TAU / LAST as f64 * DVec2::new((TAU * point(x, ring).y).cos(), 0.5);
            let east = (height(x + 1, ring) - height(x + LAST - 1, ring)) / arcs.x;
            let north = (height(x, ring + 1) - height(x, ring - 1)) / arcs.y;
            [heights[index], east, north, tint_at(point(x, y))].map(|number| number as f32)
        });
        Self::of_samples(samples.collect(), true)
    }

    /// No heights, and a tint for each sample.
    pub fn level(tints: &[f64], is_globe: bool) -> Self {
        Self::of_samples(tints.iter().map(|&tint| [0.0, 0.0, 0.0, tint as f32]).collect(), is_globe)
    }

    pub fn is_globe(&self) -> bool {
        self.is_globe
    }

    pub fn samples(&self) -> &[[f32; 4]] {
        &self.samples
    }

    /// The sample at any point, by bilinear interpolation. Beyond the square, that of its nearest point.
    pub fn sample(&self, point: ScenePoint) -> [f64; 4] {
        let (index, t) = cell_of(point, self.is_globe);
        std::array::from_fn(|part| within_cell(t, |offset| f64::from(self.samples[index + offset][part])))
    }

    /// The height at any point.
    pub fn height(&self, point: ScenePoint) -> f64 {
        self.sample(point)[0]
    }

    /// The least and the greatest height.
    pub fn range(&self) -> (f64, f64) {
        self.range
    }

    fn of_samples(samples: Vec<[f32; 4]>, is_globe: bool) -> Self {
        let range = range_of(samples.iter().map(|sample| f64::from(sample[0])));
        Self { samples, range, is_globe, room: room_for(range), is_rugged: false, is_oblique: false }
    }

    /// Leaves room only for the heights at some places, since a peak in an empty part need not be in view.
    pub fn leave_room_for(&mut self, places: impl Iterator<Item = ScenePoint>) {
        self.room = room_for(range_of(places.map(|place| self.height(place))));
    }

    /// This surface with all heights at zero, from which it rises when it first appears.
    pub fn flattened(&self) -> Self {
        Self::of_samples(
            self.samples.iter().map(|sample| [0.0, 0.0, 0.0, sample[3]]).collect(),
            self.is_globe,
        )
    }

    /// Goes a fraction of the way to another surface.
    pub fn approach(&mut self, goal: &Self, t: f32) {
        for (now, goal) in self.samples.as_flattened_mut().iter_mut().zip(goal.samples.as_flattened()) {
            *now = *now * (1.0 - t) + goal * t;
        }
        *self = Self::of_samples(std::mem::take(&mut self.samples), self.is_globe).framed_as(goal);
    }

    /// This surface with another's home camera, which then holds still while one morphs into the other.
    pub fn framed_as(self, other: &Self) -> Self {
        Self { room: other.room, is_rugged: other.is_rugged, is_oblique: other.is_oblique, ..self }
    }
}

/// The least and the greatest of some heights and 0.
fn range_of(heights: impl Iterator<Item = f64>) -> (f64, f64) {
    heights.fold((0.0, 0.0), |(low, high), height| (height.min(low), height.max(high)))
}

fn room_for((low, high): (f64, f64)) -> [f64; 2] {
    /// The curvature fit's hills are stretched to about this height.
    const TYPICAL_HEIGHT: f64 = 0.13;
    let stepped = |height: f64| TYPICAL_HEIGHT * (height / TYPICAL_HEIGHT - 0.4).ceil();
    [-stepped(-low), stepped(high).max(TYPICAL_HEIGHT)]
}

/// Catmull-Rom interpolation along each axis in turn. It passes through the given values, and transposes
/// the mesh's columns into rows.
pub fn resample(grid: usize, values: &[f64]) -> Vec<f64> {
    let taps: Vec<[(usize, f64); 4]> = (0..SIDE)
        .map(|sample| {
            let place = sample as f64 * (grid - 1) as f64 / (SIDE - 1) as f64;
            let (cell, t) = (place as usize, place.fract());
            let weights = [
                t * (t * (2.0 - t) - 1.0),
                t * t * (3.0 * t - 5.0) + 2.0,
                t * (t * (4.0 - 3.0 * t) + 1.0),
                t * t * (t - 1.0),
            ];
            std::array::from_fn(|tap| ((cell + tap).saturating_sub(1).min(grid - 1), weights[tap] / 2.0))
        })
        .collect();
    let apply = |taps: &[(usize, f64); 4], line: &[f64]| taps.iter().map(|&(i, w)| line[i] * w).sum::<f64>();
    let mut samples = Vec::with_capacity(SIDE * SIDE);
    for north in &taps {
        let row: Vec<f64> = values.chunks(grid).map(|column| apply(north, column)).collect();
        samples.extend(taps.iter().map(|east| apply(east, &row)));
    }
    samples
}
