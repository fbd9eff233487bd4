//! The spaces that graphs are drawn in, and the Earth.

pub mod earth;
mod hyperbolic;
mod lanewise;
mod plane;
mod position;
mod sphere;
mod torus;

use glam::{DVec2, DVec3};

pub use hyperbolic::Hyperbolic;
pub use plane::Plane;
pub use position::Position;
pub use sphere::Sphere;
pub use torus::Torus;

/// A point of any of the spaces, each of which says how to read it. Only the sphere uses `z`.
pub type Point = DVec3;

/// The measure of a geodesic.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// Its length.
    pub distance: f64,
    /// A function of the length that was found on the way, and that a step along the geodesic needs.
    /// Each geometry says which.
    pub aid: f64,
}

/// A surface of constant curvature. Layouts are written once, against this trait.
///
/// [`Self::span`] and [`Self::approach`] run for every pair of nodes. They have no branch and call no
/// library, so that a loop over them compiles to SIMD and gives the same bits on every platform.
pub trait Geometry: Copy {
    /// Whether a point's `z` means anything.
    const USES_Z: bool = false;

    /// Measures a shortest geodesic from `p` to `q`.
    fn span(self, p: Point, q: Point) -> Span;

    /// The length of that geodesic.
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
}

/// Unit vectors whose mean is shorter than this point nowhere in particular.
const MIN_LEANING: f64 = 0.1;

/// The mean of the points' coordinates.
fn mean(points: &[Point]) -> Point {
    points.iter().sum::<Point>() / points.len().max(1) as f64
}
