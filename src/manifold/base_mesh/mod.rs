//! The triangulated base over which heights stand: a square map, or the unit sphere.
//!
//! A *base point* is a point of the base mesh in space: `(x, y, 0)` on the map, and a unit vector on the globe.

mod icosphere;
pub mod radial_basis;

use std::sync::Arc;

use glam::{DVec2, DVec3};

pub use self::icosphere::Icosphere;
use super::surface::{cell_of, coordinate};
use crate::data::Position;
use crate::geometry::earth;

/// A mesh without its heights.
#[derive(Clone)]
pub enum BaseMesh {
    /// The unit square, with this many vertices along a side.
    Map(usize),
    /// The unit sphere.
    Globe(Arc<Icosphere>),
}

/// A base point as a weighted mean of the corners of its triangle.
#[derive(Clone, Copy, Debug)]
pub struct BarycentricPoint {
    /// The triangle's vertices, counter-clockwise.
    pub corners: [u32; 3],
    /// The barycentric weights, which add up to 1.
    pub weights: [f32; 3],
}

impl BarycentricPoint {
    /// Interpolates per-vertex values at the point.
    #[inline]
    pub fn interpolate(&self, values: &[f64]) -> f64 {
        let part = |k: usize| f64::from(self.weights[k]) * values[self.corners[k] as usize];
        part(0) + part(1) + part(2)
    }

    /// Distributes an amount over the corners: the transpose of [`Self::interpolate`].
    #[inline]
    pub fn distribute(&self, amount: f64, sums: &mut [f64]) {
        for (&corner, &weight) in self.corners.iter().zip(&self.weights) {
            sums[corner as usize] += amount * f64::from(weight);
        }
    }

    /// The nearest corner.
    pub fn nearest(&self) -> u32 {
        let [a, b, c] = self.weights;
        self.corners[if a >= b.max(c) { 0 } else { 1 + usize::from(c > b) }]
    }
}

impl BaseMesh {
    /// The base mesh for the `grid` of the settings.
    pub fn new(is_globe: bool, grid: u32) -> Self {
        /// With fewer, the bare sphere's geodesics would be more than 0.2% from great circles.
        const MIN_PARTS: usize = 12;
        if is_globe { Self::globe(MIN_PARTS + grid as usize / 4) } else { Self::Map(grid as usize) }
    }

    /// An icosahedron with each edge cut into `parts`.
    pub fn globe(parts: usize) -> Self {
        Self::Globe(Arc::new(Icosphere::new(parts)))
    }

    pub fn is_globe(&self) -> bool {
        matches!(self, Self::Globe(_))
    }

    pub fn vertices(&self) -> usize {
        match self {
            Self::Map(grid) => grid * grid,
            Self::Globe(sphere) => sphere.vertices.len(),
        }
    }

    /// The typical distance between neighbouring vertices.
    pub fn spacing(&self) -> f64 {
        match self {
            Self::Map(grid) => 1.0 / (grid - 1) as f64,
            Self::Globe(sphere) => 1.2 / sphere.parts as f64,
        }
    }

    /// The base point of a vertex.
    pub fn vertex(&self, index: usize) -> DVec3 {
        match *self {
            Self::Map(grid) => {
                DVec3::new(coordinate(grid, index / grid), coordinate(grid, index % grid), 0.0)
            }
            Self::Globe(ref sphere) => sphere.vertices[index],
        }
    }

    /// The base points of all vertices.
    pub fn base_points(&self) -> Vec<DVec3> {
        (0..self.vertices()).map(|index| self.vertex(index)).collect()
    }

    /// The vertices in space, raised to their heights.
    pub fn raised(&self, heights: &[f64]) -> Vec<DVec3> {
        let raise = |(index, &height): (usize, &f64)| match self {
            Self::Map(_) => self.vertex(index).with_z(height),
            Self::Globe(_) => self.vertex(index) * (1.0 + height),
        };
        heights.iter().enumerate().map(raise).collect()
    }

    /// The triangles, counter-clockwise from above.
    pub fn faces(&self) -> Vec<[u32; 3]> {
        match self {
            Self::Map(grid) => {
                let n = *grid as u32;
                let cells = (0..n - 1).flat_map(|i| (0..n - 1).map(move |j| i * n + j));
                cells.flat_map(|v| [[v, v + n, v + n + 1], [v, v + n + 1, v + 1]]).collect()
            }
            Self::Globe(sphere) => sphere.faces.clone(),
        }
    }

    /// The base point at some mesh coordinates. A point beyond the map counts as the nearest on its border.
    pub fn base_point(&self, point: [f64; 2]) -> DVec3 {
        // Unlike `clamp`, `max` and `min` also replace NaN.
        let within = |value: f64, reach: f64| f64::max(value, -reach).min(reach);
        let [x, y] = point;
        match self {
            Self::Map(_) => DVec3::new(within(x, 0.5), within(y, 0.5), 0.0),
            Self::Globe(_) => earth::unit_vector(Position {
                x: 360.0 * within(earth::wrap_turns(x), 0.5),
                y: 360.0 * within(y, 0.25),
            }),
        }
    }

    /// The mesh coordinates under a point in space.
    pub fn coordinates(&self, point: DVec3) -> [f64; 2] {
        match self {
            Self::Map(_) => point.truncate().into(),
            Self::Globe(_) => {
                let Position { x, y } = earth::position_of(point);
                (DVec2::new(x, y) / 360.0).into()
            }
        }
    }

    /// The distance between two base points along the base mesh.
    pub fn distance(&self, a: DVec3, b: DVec3) -> f64 {
        if self.is_globe() { earth::central_angle(a, b) } else { a.distance(b) }
    }

    /// Interpolates along the base mesh, from `a` at `t = 0` to `b` at `t = 1`.
    pub fn between(&self, a: DVec3, b: DVec3, t: f64) -> DVec3 {
        /// Over an angle with a greater cosine, even steps along the chord are even along the arc.
        const SHORT: f64 = 0.95;
        match self {
            Self::Map(_) => a + (b - a) * t,
            Self::Globe(_) if a.dot(b) > SHORT => (a + (b - a) * t).normalize(),
            Self::Globe(_) => earth::along_arc(a, b, t),
        }
    }

    /// Finds a base point's triangle.
    pub fn locate(&self, base_point: DVec3) -> BarycentricPoint {
        let (corners, weights) = match self {
            Self::Map(grid) => {
                let ((i, u), (j, w), n) =
                    (cell_of(*grid, base_point.x), cell_of(*grid, base_point.y), *grid as u32);
                let v = i as u32 * n + j as u32;
                if u >= w {
                    ([v, v + n, v + n + 1], [1.0 - u, u - w, w])
                } else {
                    ([v, v + n + 1, v + 1], [1.0 - w, u, w - u])
                }
            }
            Self::Globe(sphere) => sphere.locate(base_point),
        };
        BarycentricPoint { corners, weights: weights.map(|weight| weight as f32) }
    }

    /// Interpolates per-vertex values at some mesh coordinates.
    pub fn at(&self, values: &[f64], point: [f64; 2]) -> f64 {
        self.locate(self.base_point(point)).interpolate(values)
    }
}
