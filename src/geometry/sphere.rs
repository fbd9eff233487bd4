//! The unit sphere.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DQuat, DVec2};

use super::lanewise::{TINY, quadrant_angle, tangent, within};
use super::{
    CurvatureSign, Geometry, MIN_RESULTANT_LENGTH, Point, Sizing, SpaceProperties, Span, direction, mean,
    padded,
};

/// Points are unit vectors, and the origin is the pole `+z`. A step is at most a quarter turn.
#[derive(Clone, Copy, Debug)]
pub struct Sphere;

/// Below this sine of their distance, rounding hides the direction between two points.
const MIN_SINE: f64 = 1e-12;

impl Geometry for Sphere {
    const PROPERTIES: &'static SpaceProperties = &SpaceProperties {
        name: "spherical",
        label: "Sphere",
        locative: "on the sphere",
        help: "The sphere",
        introduction: "The network lies on a globe, of which you see one half. Nodes, even highlighted ones, may be on \
                       the far side until you turn it.",
        columns: &["x", "y", "z"],
        has_any_dimension: false,
        curvature: CurvatureSign::Positive,
        // The greatest extent is beyond π, since a graph's longest paths are seldom straight.
        sizing: Sizing::Extent { allowed: 0.1..=6.0, starts: &[2.0, 2.7, 3.2, 4.0] },
        max_ring_radius: Some(PI),
    };
    const USES_Z: bool = true;

    #[inline(always)]
    fn with_periods(_: DVec2) -> Self {
        Self
    }

    /// `2 atan2(|q − p|, |q + p|)`, which unlike `acos` keeps its digits near 0 and π. The auxiliary value is its sine.
    #[inline(always)]
    fn span(self, p: Point, q: Point) -> Span {
        let (near, far) = ((q - p).length(), (q + p).length());
        Span { distance: 2.0 * quadrant_angle(near, far), auxiliary: 0.5 * near * far }
    }

    /// `p cos t + u sin t`, where `u = (q − p cos δ) / sin δ` is the direction from `p` to `q`.
    #[inline(always)]
    fn approach(self, p: Point, q: Point, Span { auxiliary: sine, .. }: Span, step: f64) -> (Point, Point) {
        let chord = q - p;
        let versine = 0.5 * chord.length_squared();
        let step = within(step, FRAC_PI_2);
        let (rise, run) = tangent(if sine < MIN_SINE { 0.0 } else { 0.5 * step }, 1.0);
        // sin t / sin δ, and 1 − cos t, by the half-angle formulas.
        let shared = 2.0 * rise / ((run * run + rise * rise) * sine + TINY);
        let (along, sag) = (shared * run, shared * rise * sine);
        let keep = 1.0 - sag + along * versine;
        // One Newton step toward unit length stops rounding errors from adding up.
        let unit = |point: Point| point * (1.5 - 0.5 * point.length_squared());
        (unit(p * keep + chord * along), unit(q * keep - chord * along))
    }

    fn exp(self, velocity: DVec2) -> Point {
        let (sine, cosine) = libm::sincos(velocity.length());
        (velocity.normalize_or_zero() * sine).extend(cosine)
    }

    fn log(self, p: Point) -> DVec2 {
        p.truncate().normalize_or(DVec2::X) * libm::atan2(p.truncate().length(), p.z)
    }

    fn translate(self, to: Point, p: Point) -> Point {
        rotation_to(to) * p
    }

    fn centre(self, points: &mut [Point]) {
        let middle =
            Some(mean(points)).filter(|mean| mean.length() > MIN_RESULTANT_LENGTH).unwrap_or(Point::Z);
        let rotation = rotation_to(middle.normalize()).inverse();
        points.iter_mut().for_each(|point| *point = (rotation * *point).normalize());
    }

    fn spread_evenly(self, unit_square: DVec2) -> Option<Point> {
        Some(self.exp(direction(TAU * unit_square.y) * libm::acos(1.0 - 2.0 * unit_square.x)))
    }

    fn encode(self, p: Point) -> Vec<f64> {
        p.to_array().into()
    }

    fn decode(self, coordinates: &[f64]) -> Point {
        padded(coordinates)
    }

    fn renormalised(self, p: Point) -> Point {
        p.normalize()
    }
}

/// The least rotation that takes the origin to `to`; for the far pole, a half turn about `y`.
fn rotation_to(to: Point) -> DQuat {
    let halfway = (to + Point::Z).normalize_or(Point::X);
    DQuat::from_xyzw(-halfway.y, halfway.x, 0.0, halfway.z)
}
