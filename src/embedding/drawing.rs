//! A point for every node of a graph, and its conversion to a result's coordinates.

use std::borrow::Cow;

use glam::DVec2;

use super::points::Points;
use super::search::packing;
use super::shape::Shape;
use crate::geometry::{Point, Sizing, Space};

/// A layout of the whole graph.
#[derive(Clone)]
pub struct Drawing {
    pub shape: Shape,
    /// A point for each of the graph's nodes, in their order.
    pub points: Vec<Point>,
}

impl Drawing {
    /// Makes a flat drawing a patch of `space` too small for its curvature or its wrapping to matter.
    /// Any other drawing stays as it is. `diameter` is the graph's, as a target.
    pub fn into_space(self, space: Space, diameter: f64) -> Self {
        if self.shape != Shape::PLANE || space == Space::Euclidean {
            return self;
        }
        let shape = match &space.properties().sizing {
            Sizing::ScaleFree => Shape::new(space, 1.0),
            Sizing::Extent { allowed, .. } => {
                // Many components may spread far beyond the diameter of any one.
                let radius = packing::radius(self.shape, &self.points);
                Shape::new(space, (allowed.start() / diameter).min(0.5 / radius))
            }
            Sizing::Periods { .. } => {
                // No two points are more than half a period apart, and the tile is no thinner than 1 to 2.
                let reach =
                    self.points.iter().fold(DVec2::ZERO, |reach, point| reach.max(point.truncate().abs()));
                let min_reach = (0.5 * reach.max_element()).max(0.25 * diameter);
                Shape::periodic(space, 4.0 * reach.max(DVec2::splat(min_reach)))
            }
        };
        Self { points: self.points.iter().map(|&point| self.shape.carry(point, shape)).collect(), shape }
    }

    /// The points as a result holds them.
    pub fn coordinates(&self) -> Vec<Vec<f64>> {
        self.points.iter().map(|&point| self.shape.geometry.encode_centred(point)).collect()
    }

    /// The two vectors by which a periodic space repeats.
    pub fn periods(&self) -> Option<[[f64; 2]; 2]> {
        let periods = self.shape.geometry.periods();
        self.shape.space().is_periodic().then_some([[periods.x, 0.0], [0.0, periods.y]])
    }
}

/// A layout by any method.
pub enum MethodLayout {
    Surface(Drawing),
    /// A layout in Euclidean space of any dimension.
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
            Self::Surface(Drawing { shape, points }) if *shape == Shape::PLANE => {
                let values = points.iter().flat_map(|point| [point.x, point.y]).collect();
                Some(Cow::Owned(Points { dimensions: 2, values }))
            }
            Self::Surface(_) => None,
        }
    }
}
