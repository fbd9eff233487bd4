//! A space together with its size against the graph: what the search chooses.

use glam::{DVec2, dvec2};

use super::result::Space;
use crate::geometry::{Geometry, Point, Torus};

/// A geometry chosen at run time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Plane,
    /// With its [`Shape::factor`].
    Hyperbolic(f64),
    /// With its [`Shape::factor`].
    Sphere(f64),
    Torus(Torus),
}

/// Evaluates an expression with a name bound to the [`Geometry`] of a shape.
macro_rules! with_geometry {
    ($shape:expr, |$geometry:ident| $body:expr) => {
        match $shape {
            Shape::Plane => {
                let $geometry = $crate::geometry::Plane;
                $body
            }
            Shape::Hyperbolic(_) => {
                let $geometry = $crate::geometry::Hyperbolic;
                $body
            }
            Shape::Sphere(_) => {
                let $geometry = $crate::geometry::Sphere;
                $body
            }
            Shape::Torus($geometry) => $body,
        }
    };
}
pub(super) use with_geometry;

impl Shape {
    /// The hyperbolic plane or the sphere, with this [`Self::factor`].
    pub fn curved(space: Space, factor: f64) -> Self {
        if space == Space::Hyperbolic { Self::Hyperbolic(factor) } else { Self::Sphere(factor) }
    }

    pub fn space(self) -> Space {
        match self {
            Self::Plane => Space::Euclidean,
            Self::Hyperbolic(_) => Space::Hyperbolic,
            Self::Sphere(_) => Space::Spherical,
            Self::Torus(_) => Space::Toroidal,
        }
    }

    /// The length in the space of one unit of target distance. The larger it is, the more the space curves
    /// under the graph.
    pub fn factor(self) -> f64 {
        match self {
            Self::Hyperbolic(factor) | Self::Sphere(factor) => factor,
            Self::Plane | Self::Torus(_) => 1.0,
        }
    }

    /// The work of moving one pair in a SIMD lane.
    pub fn work(self) -> usize {
        if self.space().extents().is_some() { 7 } else { 2 }
    }

    pub fn distance(self, p: Point, q: Point) -> f64 {
        with_geometry!(self, |geometry| geometry.distance(p, q))
    }

    /// Where `p` comes to after `step` on its way to `q`.
    pub fn toward(self, p: Point, q: Point, step: f64) -> Point {
        with_geometry!(self, |geometry| geometry.approach(p, q, geometry.span(p, q), step).0)
    }

    pub fn exp(self, velocity: DVec2) -> Point {
        with_geometry!(self, |geometry| geometry.exp(velocity))
    }

    pub fn log(self, p: Point) -> DVec2 {
        with_geometry!(self, |geometry| geometry.log(p))
    }

    pub fn translate(self, to: Point, p: Point) -> Point {
        with_geometry!(self, |geometry| geometry.translate(to, p))
    }

    pub fn centre(self, points: &mut [Point]) {
        with_geometry!(self, |geometry| geometry.centre(points));
    }

    /// The point of `other` with the same bearing and target distance from the origin as `p` has here.
    /// From torus to torus, the point with the same fractions of the periods.
    pub fn carry(self, p: Point, other: Self) -> Point {
        match (self, other) {
            (Self::Torus(_), Self::Torus(_)) => p,
            _ => other.exp(self.log(p) * (other.factor() / self.factor())),
        }
    }

    /// Centres the points, and turns them so that their principal axis is `x`. A torus cannot be turned.
    pub fn align(self, points: &mut [Point]) {
        /// A layout rounder than this has no axis to speak of, and turning it would only make it jump.
        const MIN_ELONGATION: f64 = 0.1;
        self.centre(points);
        // Squaring a complex number doubles its angle, so that the two ends of an axis add up.
        let (mut doubled, mut spread) = (DVec2::ZERO, 0.0);
        for velocity in points.iter().map(|&point| self.log(point)) {
            doubled += velocity.rotate(velocity);
            spread += velocity.length_squared();
        }
        if self.space() != Space::Toroidal && doubled.length() > MIN_ELONGATION * spread {
            let turn = direction(-0.5 * libm::atan2(doubled.y, doubled.x));
            points.iter_mut().for_each(|point| *point = turn.rotate(point.truncate()).extend(point.z));
        }
    }
}

/// The unit vector at an angle, with the same bits on every platform.
pub fn direction(angle: f64) -> DVec2 {
    let (sine, cosine) = libm::sincos(angle);
    dvec2(cosine, sine)
}
