//! The Euclidean plane.

use glam::DVec2;

use super::lanewise::TINY;
use super::{CurvatureSign, Geometry, Point, Sizing, SpaceProperties, Span, mean, padded};

/// Points are Cartesian.
#[derive(Clone, Copy, Debug)]
pub struct Plane;

impl Geometry for Plane {
    const PROPERTIES: &'static SpaceProperties = &SpaceProperties {
        name: "euclidean",
        label: "Plane",
        locative: "in Euclidean space",
        help: "The plane, or Euclidean space of other dimensions",
        introduction: "The network lies on a flat sheet, and its edges are straight lines.",
        columns: &["x", "y"],
        has_any_dimension: true,
        curvature: CurvatureSign::Zero,
        sizing: Sizing::ScaleFree,
        max_ring_radius: Some(f64::INFINITY),
    };

    #[inline(always)]
    fn with_periods(_: DVec2) -> Self {
        Self
    }

    /// The auxiliary value is the distance, kept off zero.
    #[inline(always)]
    fn span(self, p: Point, q: Point) -> Span {
        let distance = (q - p).truncate().length();
        Span { distance, auxiliary: distance + TINY }
    }

    #[inline(always)]
    fn approach(self, p: Point, q: Point, span: Span, step: f64) -> (Point, Point) {
        let shift = (q - p) * (step / span.auxiliary);
        (p + shift, q - shift)
    }

    fn exp(self, velocity: DVec2) -> Point {
        velocity.extend(0.0)
    }

    fn log(self, p: Point) -> DVec2 {
        p.truncate()
    }

    fn translate(self, to: Point, p: Point) -> Point {
        to + p
    }

    fn centre(self, points: &mut [Point]) {
        let middle = mean(points);
        points.iter_mut().for_each(|point| *point -= middle);
    }

    fn spread_evenly(self, _: DVec2) -> Option<Point> {
        None
    }

    fn encode(self, p: Point) -> Vec<f64> {
        vec![p.x, p.y]
    }

    fn decode(self, coordinates: &[f64]) -> Point {
        padded(coordinates).with_z(0.0)
    }

    /// The points may have any number of dimensions.
    #[inline]
    fn encoded_distance(self, a: &[f64], b: &[f64]) -> f64 {
        a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
    }
}
