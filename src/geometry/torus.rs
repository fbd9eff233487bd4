//! The flat torus made by gluing the opposite sides of a rectangle.

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};

use super::lanewise::{TINY, round};
use super::{CurvatureSign, Geometry, MIN_RESULTANT_LENGTH, Point, Sizing, SpaceProperties, Span, padded};

/// Points are fractions of the two periods, so that a change of period stretches a layout with it.
/// They may lie outside [0, 1)²: see [`Self::wrap`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Torus {
    /// The width and the height of the rectangle.
    pub periods: DVec2,
}

/// A square torus that a graph fills evenly has periods of 2.6 mean distances.
const STARTING_PERIODS: [[f64; 2]; 10] = [
    [2.2, 2.2],
    [2.6, 2.6],
    [3.2, 3.2],
    [2.9, 2.2],
    [3.2, 1.8],
    [3.5, 1.3],
    [3.8, 0.7],
    [4.0, 2.6],
    [5.5, 2.0],
    [6.0, 1.0],
];

impl Torus {
    /// From `p` to the nearest image of `q`, in fractions of the periods. Between wrapped points that are
    /// exactly half a period apart, it does not cross the side.
    #[inline(always)]
    pub fn offset(p: Point, q: Point) -> DVec2 {
        let offset = (q - p).truncate();
        offset - dvec2(round(offset.x), round(offset.y))
    }

    /// The image of `p` in [0, 1)².
    pub fn wrap(p: Point) -> DVec2 {
        // The fraction of a tiny negative number rounds to 1.
        p.truncate().map(|x| Some(x - x.floor()).filter(|&fraction| fraction < 1.0).unwrap_or(0.0))
    }
}

impl Geometry for Torus {
    const PROPERTIES: &'static SpaceProperties = &SpaceProperties {
        name: "toroidal",
        label: "Torus",
        locative: "on a torus",
        help: "A flat torus",
        introduction: "The network lies on a tile that wraps round: an edge that leaves at one side comes back in at \
                       the opposite side.",
        columns: &["u", "v"],
        has_any_dimension: false,
        curvature: CurvatureSign::Zero,
        sizing: Sizing::Periods { starts: &STARTING_PERIODS },
        max_ring_radius: None,
    };

    #[inline(always)]
    fn with_periods(periods: DVec2) -> Self {
        Self { periods }
    }

    /// The auxiliary value is the distance, kept off zero.
    #[inline(always)]
    fn span(self, p: Point, q: Point) -> Span {
        let distance = (Self::offset(p, q) * self.periods).length();
        Span { distance, auxiliary: distance + TINY }
    }

    #[inline(always)]
    fn approach(self, p: Point, q: Point, span: Span, step: f64) -> (Point, Point) {
        let shift = (Self::offset(p, q) * (step / span.auxiliary)).extend(0.0);
        (p + shift, q - shift)
    }

    fn exp(self, velocity: DVec2) -> Point {
        (velocity / self.periods).extend(0.0)
    }

    fn log(self, p: Point) -> DVec2 {
        Self::offset(Point::ZERO, p) * self.periods
    }

    fn translate(self, to: Point, p: Point) -> Point {
        to + p
    }

    /// The middle is the circular mean along each period.
    fn centre(self, points: &mut [Point]) {
        let middle = |axis: usize| {
            let turns = points.iter().map(|point| DVec2::from(libm::sincos(TAU * point[axis])));
            let mean = turns.sum::<DVec2>() / points.len() as f64;
            if mean.length() > MIN_RESULTANT_LENGTH { libm::atan2(mean.x, mean.y) / TAU } else { 0.0 }
        };
        let middle = Point::new(middle(0), middle(1), 0.0);
        points.iter_mut().for_each(|point| *point = Self::offset(middle, *point).extend(0.0));
    }

    fn spread_evenly(self, unit_square: DVec2) -> Option<Point> {
        Some(unit_square.extend(0.0))
    }

    fn encode(self, p: Point) -> Vec<f64> {
        Self::wrap(p).to_array().into()
    }

    fn decode(self, coordinates: &[f64]) -> Point {
        padded(coordinates).with_z(0.0)
    }
}
