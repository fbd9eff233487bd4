//! A point for every node of a graph, and its way into a result.

use std::borrow::Cow;

use glam::DVec2;

use super::packing;
use super::points::Points;
use super::result::Space;
use super::shape::Shape;
use crate::geometry::{Point, Torus};

/// A layout of the whole graph.
#[derive(Clone)]
pub struct Drawing {
    pub shape: Shape,
    /// In the order of the graph's nodes.
    pub points: Vec<Point>,
}

impl Drawing {
    /// Makes a flat drawing a patch of `space` too small for its curvature or its wrapping to matter.
    /// Any other drawing stays as it is. `diameter` is the graph's, as a target.
    pub fn into_space(self, space: Space, diameter: f64) -> Self {
        if self.shape != Shape::Plane || space == Space::Euclidean {
            return self;
        }
        let shape = if let Some(extents) = space.extents() {
            // Many components may spread far beyond the diameter of any one.
            let radius = packing::radius(self.shape, &self.points);
            Shape::curved(space, (extents.start() / diameter).min(0.5 / radius))
        } else {
            // No two points are more than half a period apart, and the tile is no thinner than 1 to 2.
            let reach =
                self.points.iter().fold(DVec2::ZERO, |reach, point| reach.max(point.truncate().abs()));
            let least = (0.5 * reach.max_element()).max(0.25 * diameter);
            Shape::Torus(Torus { periods: 4.0 * reach.max(DVec2::splat(least)) })
        };
        Self { points: self.points.iter().map(|&point| self.shape.carry(point, shape)).collect(), shape }
    }

    /// In the form of [`Space`]. The origin of a torus becomes the middle of its tile.
    pub fn coordinates(&self) -> Vec<Vec<f64>> {
        let coordinates = |&point: &Point| match self.shape {
            Shape::Plane => vec![point.x, point.y],
            Shape::Hyperbolic(_) => vec![self.shape.log(point).length(), libm::atan2(point.y, point.x)],
            Shape::Sphere(_) => point.normalize().to_array().into(),
            Shape::Torus(_) => Torus::wrap(point + 0.5).to_array().into(),
        };
        self.points.iter().map(coordinates).collect()
    }

    /// The two vectors by which a torus repeats.
    pub fn periods(&self) -> Option<[[f64; 2]; 2]> {
        let Shape::Torus(Torus { periods }) = self.shape else { return None };
        Some([[periods.x, 0.0], [0.0, periods.y]])
    }
}

/// A layout by any method.
pub enum MethodLayout {
    Surface(Drawing),
    /// In Euclidean space of any dimension.
    Flat(Points),
}

impl MethodLayout {
    pub fn dimensions(&self) -> usize {
        if let Self::Flat(points) = self { points.dimensions } else { 2 }
    }

    /// Its Cartesian coordinates, if it is in Euclidean space.
    pub fn flat(&self) -> Option<Cow<'_, Points>> {
        match self {
            Self::Flat(points) => Some(Cow::Borrowed(points)),
            Self::Surface(Drawing { shape: Shape::Plane, points }) => {
                let values = points.iter().flat_map(|point| [point.x, point.y]).collect();
                Some(Cow::Owned(Points { dimensions: 2, values }))
            }
            Self::Surface(_) => None,
        }
    }
}
