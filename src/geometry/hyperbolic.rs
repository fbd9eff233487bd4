//! The hyperbolic plane of curvature −1.

use glam::{DVec2, dvec2};

use super::lanewise::{TINY, ln_ratio, tangent, within};
use super::{CurvatureSign, Geometry, Point, Sizing, SpaceProperties, Span, direction, mean, padded};

/// Points are complex numbers in the Poincaré disk. A step is at most 4 long.
///
/// At radius `R` the disk resolves about `10⁻¹⁶ eᴿ`, where the hyperboloid resolves only `10⁻¹⁶ e²ᴿ`.
#[derive(Clone, Copy, Debug)]
pub struct Hyperbolic;

/// The range in which [`tangent`] is accurate.
const MAX_STEP: f64 = 4.0;
/// The least `1 − |p|²`. It is reached at radius 33, where `f64` runs out.
const MIN_MARGIN: f64 = 2e-14;

/// `1 − |p|²`.
#[inline(always)]
fn disk_margin(p: DVec2) -> f64 {
    1.0 - p.length_squared()
}

/// The complex product of `a`'s conjugate and `b`.
#[inline(always)]
fn conjugate_product(a: DVec2, b: DVec2) -> DVec2 {
    dvec2(a.dot(b), a.perp_dot(b))
}

/// The complex quotient.
#[inline(always)]
fn quotient(a: DVec2, b: DVec2) -> DVec2 {
    conjugate_product(b, a) * (1.0 / (b.length_squared() + TINY))
}

/// `p`, or the last point before the rim on the way to it.
fn inside(p: DVec2) -> Point {
    p.clamp_length_max(1.0 - MIN_MARGIN).extend(0.0)
}

impl Geometry for Hyperbolic {
    const PROPERTIES: &'static SpaceProperties = &SpaceProperties {
        name: "hyperbolic",
        label: "Hyperbolic",
        locative: "in the hyperbolic plane",
        help: "The hyperbolic plane",
        introduction: "The network lies in a disk that works like a lens: things are large in the middle and shrink \
                       toward the rim, and edges curve. To see a part well, bring it to the middle.",
        columns: &["radius", "angle"],
        has_any_dimension: false,
        curvature: CurvatureSign::Negative,
        // The greatest extent keeps every point well within the precision of `f64`.
        sizing: Sizing::Extent { allowed: 0.1..=30.0, starts: &[3.0, 6.0, 9.0, 12.0, 16.0, 21.0, 28.0] },
        // Points this far out still have five significant digits.
        max_ring_radius: Some(26.0),
    };

    #[inline(always)]
    fn with_periods(_: DVec2) -> Self {
        Self
    }

    /// `2 asinh(|q − p| / √((1 − |p|²)(1 − |q|²)))`, written as a logarithm. The auxiliary value is `tanh(δ/2)`.
    #[inline(always)]
    fn span(self, p: Point, q: Point) -> Span {
        let (p, q) = (p.truncate(), q.truncate());
        let (chord_squared, margins) = ((q - p).length_squared(), disk_margin(p) * disk_margin(q));
        let (rise, run) = (chord_squared.sqrt(), (chord_squared + margins).sqrt());
        Span { distance: ln_ratio((rise + run) * (rise + run), margins), auxiliary: rise / run }
    }

    /// In the frame where `p` is the origin, the step goes the fraction `λ = tanh(t/2) / tanh(δ/2)` of the way
    /// to `q`. Back in the disk that is `p + λ r Δ / (r − (1 − λ) p̄ Δ)`, with `Δ = q − p` and `r = 1 − |p|²`.
    #[inline(always)]
    fn approach(self, p: Point, q: Point, span: Span, step: f64) -> (Point, Point) {
        let (step_rise, step_run) = tangent(0.5 * within(step, MAX_STEP), -1.0);
        let (p, q) = (p.truncate(), q.truncate());
        let (part, whole) = (step_rise, step_run * span.auxiliary);
        (advance(p, q - p, part, whole), advance(q, -(q - p), part, whole))
    }

    fn exp(self, velocity: DVec2) -> Point {
        inside(velocity.normalize_or_zero() * libm::tanh(0.5 * velocity.length()))
    }

    fn log(self, p: Point) -> DVec2 {
        p.truncate().normalize_or_zero() * (2.0 * libm::atanh(p.truncate().length()))
    }

    /// The Möbius map `(p + to) / (1 + t̄o p)`.
    fn translate(self, to: Point, p: Point) -> Point {
        let (to, p) = (to.truncate(), p.truncate());
        inside(quotient(p + to, DVec2::X + conjugate_product(to, p)))
    }

    /// The middle is the conformal barycentre, from which the points balance in the disk. Unlike the mean
    /// on the hyperboloid, it is not dragged out of the crowd by one long branch.
    fn centre(self, points: &mut [Point]) {
        const MAX_ROUNDS: usize = 40;
        /// As a fraction of the layout's radius in the disk: less than a pixel.
        const BALANCED: f64 = 1e-3;
        for _ in 0..MAX_ROUNDS {
            let middle = mean(points);
            let reach = points.iter().map(|point| point.length_squared()).fold(0.0, f64::max).sqrt();
            if middle.length() <= BALANCED * reach {
                break;
            }
            // A whole step would oscillate between two opposite clusters.
            points.iter_mut().for_each(|point| *point = self.translate(-0.7 * middle, *point));
        }
    }

    fn spread_evenly(self, _: DVec2) -> Option<Point> {
        None
    }

    fn encode(self, p: Point) -> Vec<f64> {
        vec![self.log(p).length(), libm::atan2(p.y, p.x)]
    }

    fn decode(self, coordinates: &[f64]) -> Point {
        let polar = padded(coordinates);
        self.exp(polar.x * direction(polar.y))
    }

    fn accepts(self, coordinates: &[f64]) -> bool {
        (0.0..100.0).contains(&coordinates[0])
    }

    /// By the law of haversines, in which nothing cancels however far out the points are.
    #[inline]
    fn encoded_distance(self, a: &[f64], b: &[f64]) -> f64 {
        let (p, q) = (padded(a), padded(b));
        let (radial, across) = (libm::sinh(0.5 * (p.x - q.x)), libm::sin(0.5 * (p.y - q.y)));
        2.0 * libm::asinh((radial * radial + libm::sinh(p.x) * libm::sinh(q.x) * across * across).sqrt())
    }
}

/// One end's move in [`Hyperbolic::approach`], with `λ = part / whole`. A move into the rim is not made.
#[inline(always)]
fn advance(p: DVec2, chord: DVec2, part: f64, whole: f64) -> Point {
    let turn = conjugate_product(p, chord) * (part - whole);
    let moved = p + quotient(chord * (part * disk_margin(p)), dvec2(turn.x + whole * disk_margin(p), turn.y));
    let fits = disk_margin(moved) > MIN_MARGIN;
    Point::new(if fits { moved.x } else { p.x }, if fits { moved.y } else { p.y }, 0.0)
}
