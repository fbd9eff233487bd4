//! The spaces that graphs are drawn in, and the Earth.
//!
//! Each space is a file that implements [`Geometry`]. `any` lists them, and chooses one at run time.

mod any;
mod curvature;
pub mod earth;
mod hyperbolic;
mod lanewise;
mod plane;
mod position;
mod properties;
mod sphere;
mod torus;

use glam::{DVec2, DVec3};

pub(crate) use any::with_geometry;
pub use any::{AnyGeometry, Space};
pub use curvature::CurvatureSign;
pub use hyperbolic::Hyperbolic;
pub use plane::Plane;
pub use position::Position;
pub use properties::{Sizing, SpaceProperties};
pub use sphere::Sphere;
pub use torus::Torus;

/// A point of any of the spaces, each of which says how to read it. Only the sphere uses `z`.
pub type Point = DVec3;

/// A measured geodesic.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub distance: f64,
    /// A by-product of measuring the distance, which a step along the geodesic reuses. Each geometry defines its own.
    pub auxiliary: f64,
}

/// A surface of constant curvature. Layouts are written once, against this trait.
///
/// [`Self::span`] and [`Self::approach`] run for every pair of nodes. They have no branch and call no
/// library, so that a loop over them compiles to SIMD and gives the same bits on every platform.
pub trait Geometry: Copy {
    const PROPERTIES: &'static SpaceProperties;

    /// Whether a point's `z` means anything.
    const USES_Z: bool = false;

    /// The space with these periods, which it ignores unless it is periodic.
    fn with_periods(periods: DVec2) -> Self;

    /// Measures a shortest geodesic from `p` to `q`.
    fn span(self, p: Point, q: Point) -> Span;

    #[inline(always)]
    fn distance(self, p: Point, q: Point) -> f64 {
        self.span(p, q).distance
    }

    /// Moves each of `p` and `q`, whose `span` this is, toward the other by `step`, along their geodesic.
    /// A negative step moves them apart. Points with no one direction between them stay where they are.
    fn approach(self, p: Point, q: Point, span: Span, step: f64) -> (Point, Point);

    /// The point reached from the origin in unit time at `velocity`.
    fn exp(self, velocity: DVec2) -> Point;

    /// The least velocity at the origin that reaches `p` in unit time.
    fn log(self, p: Point) -> DVec2;

    /// Where `p` goes when the space slides along the geodesic that takes the origin to `to`.
    fn translate(self, to: Point, p: Point) -> Point;

    /// Moves the points rigidly, so that their middle is the origin. Points that are spread round a sphere or
    /// a torus have no middle, and stay where they are.
    fn centre(self, points: &mut [Point]);

    /// An area-preserving map from the unit square onto the whole space; `None` if its area is infinite.
    fn spread_evenly(self, unit_square: DVec2) -> Option<Point>;

    /// The coordinates of `p` in a result, one for each of [`SpaceProperties::columns`].
    fn encode(self, p: Point) -> Vec<f64>;

    /// The inverse of [`Self::encode`].
    fn decode(self, coordinates: &[f64]) -> Point;

    /// Puts `p` back on the surface, if rounding can take it off.
    fn renormalised(self, p: Point) -> Point {
        p
    }

    /// Whether finite coordinates from a file, of the right number, are those of a point.
    fn accepts(self, _coordinates: &[f64]) -> bool {
        true
    }

    /// The distance between two points of a result.
    #[inline]
    fn encoded_distance(self, a: &[f64], b: &[f64]) -> f64 {
        self.distance(self.decode(a), self.decode(b))
    }
}

/// Unit vectors have no mean direction if their mean resultant length is below this.
const MIN_RESULTANT_LENGTH: f64 = 0.1;

/// The mean of the points' coordinates.
fn mean(points: &[Point]) -> Point {
    points.iter().sum::<Point>() / points.len().max(1) as f64
}

/// The first three coordinates, with zeros for any that are missing.
#[inline]
fn padded(coordinates: &[f64]) -> Point {
    Point::from([0, 1, 2].map(|axis| coordinates.get(axis).copied().unwrap_or(0.0)))
}

/// The unit vector at an angle, with the same bits on every platform.
pub fn direction(angle: f64) -> DVec2 {
    let (sine, cosine) = libm::sincos(angle);
    DVec2::new(cosine, sine)
}
