//! The list of spaces, and the only place where one is chosen at run time.
//!
//! A new space is a variant of [`Space`], a row of `spaces!` and an arm of `with_geometry!`.

use std::ops::RangeInclusive;

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::curvature::CurvatureSign;
use super::properties::{Sizing, SpaceProperties};
use super::{Geometry, Point};

/// The spaces that a graph is drawn in. Their curvature is 0 or ±1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Space {
    /// The plane: `[x, y]`. In other dimensions, a number for each principal axis.
    Euclidean,
    /// The hyperbolic plane: `[radius, angle]`.
    Hyperbolic,
    /// The unit sphere: `[x, y, z]`.
    Spherical,
    /// A flat torus: `[u, v]` in [0, 1)², the fractions of its two periods.
    Toroidal,
}

macro_rules! spaces {
    ($($space:ident => $geometry:ty,)*) => {
        impl Space {
            /// Every space, in the order in which they are preferred when they fit equally well.
            pub const ALL: [Self; [$(Space::$space),*].len()] = [$(Self::$space),*];

            pub const fn properties(self) -> &'static SpaceProperties {
                match self {
                    $(Self::$space => <$geometry>::PROPERTIES,)*
                }
            }
        }
    };
}

spaces! {
    Euclidean => super::plane::Plane,
    Hyperbolic => super::hyperbolic::Hyperbolic,
    Spherical => super::sphere::Sphere,
    Toroidal => super::torus::Torus,
}

/// Evaluates an expression with a name bound to the [`Geometry`] behind an [`AnyGeometry`]. The expression is
/// compiled once for each space, so a hot loop belongs inside it.
macro_rules! with_geometry {
    ($any:expr, |$geometry:ident| $body:expr) => {{
        use $crate::geometry::Space;
        match $any.space() {
            Space::Euclidean => with_geometry!(Plane, $any, $geometry, $body),
            Space::Hyperbolic => with_geometry!(Hyperbolic, $any, $geometry, $body),
            Space::Spherical => with_geometry!(Sphere, $any, $geometry, $body),
            Space::Toroidal => with_geometry!(Torus, $any, $geometry, $body),
        }
    }};
    ($type:ident, $any:expr, $geometry:ident, $body:expr) => {{
        let $geometry = <$crate::geometry::$type as $crate::geometry::Geometry>::with_periods($any.periods());
        $body
    }};
}
pub(crate) use with_geometry;

impl Space {
    /// The name in files and flags.
    pub const fn name(self) -> &'static str {
        self.properties().name
    }

    /// The name in charts and tables.
    pub const fn label(self) -> &'static str {
        self.properties().label
    }

    #[inline]
    pub const fn curvature(self) -> CurvatureSign {
        self.properties().curvature
    }

    #[inline]
    pub const fn is_periodic(self) -> bool {
        matches!(self.properties().sizing, Sizing::Periods { .. })
    }

    /// The extents that the space allows, if it has an extent.
    pub fn extents(self) -> Option<RangeInclusive<f64>> {
        if let Sizing::Extent { allowed, .. } = &self.properties().sizing {
            Some(allowed.clone())
        } else {
            None
        }
    }

    /// Whether a result's periods suit the space: a periodic one needs two that span an area.
    pub fn accepts_periods(self, periods: Option<[[f64; 2]; 2]>) -> bool {
        !self.is_periodic() || periods.is_some_and(|[u, v]| (u[0] * v[1] - u[1] * v[0]).is_normal())
    }
}

/// A [`Geometry`] that is chosen at run time. Each method dispatches to the trait's of the same name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AnyGeometry {
    space: Space,
    periods: DVec2,
}

impl AnyGeometry {
    /// A periodic space gets periods of 1.
    pub const fn new(space: Space) -> Self {
        Self { space, periods: DVec2::ONE }
    }

    /// The geometry of a result, whose periods are the vectors `[[width, 0], [0, height]]`.
    pub fn of_result(space: Space, periods: Option<[[f64; 2]; 2]>) -> Self {
        Self::new(space).with_periods(periods.map_or(DVec2::ONE, |[u, v]| DVec2::new(u[0], v[1])))
    }

    /// A space that is not periodic ignores them.
    pub fn with_periods(self, periods: DVec2) -> Self {
        if self.space.is_periodic() { Self { periods, ..self } } else { self }
    }

    #[inline(always)]
    pub fn space(self) -> Space {
        self.space
    }

    #[inline(always)]
    pub fn periods(self) -> DVec2 {
        self.periods
    }

    #[inline]
    pub fn distance(self, p: Point, q: Point) -> f64 {
        with_geometry!(self, |geometry| geometry.distance(p, q))
    }

    /// The point at a distance `step` from `p` along the geodesic to `q`.
    pub fn toward(self, p: Point, q: Point, step: f64) -> Point {
        with_geometry!(self, |geometry| geometry.approach(p, q, geometry.span(p, q), step).0)
    }

    #[inline]
    pub fn exp(self, velocity: DVec2) -> Point {
        with_geometry!(self, |geometry| geometry.exp(velocity))
    }

    #[inline]
    pub fn log(self, p: Point) -> DVec2 {
        with_geometry!(self, |geometry| geometry.log(p))
    }

    #[inline]
    pub fn translate(self, to: Point, p: Point) -> Point {
        with_geometry!(self, |geometry| geometry.translate(to, p))
    }

    /// The point reached from `p` in unit time, at a velocity that is carried there from the origin.
    #[inline]
    pub fn offset(self, p: Point, velocity: DVec2) -> Point {
        with_geometry!(self, |geometry| geometry.translate(p, geometry.exp(velocity)))
    }

    pub fn centre(self, points: &mut [Point]) {
        with_geometry!(self, |geometry| geometry.centre(points));
    }

    pub fn spread_evenly(self, unit_square: DVec2) -> Option<Point> {
        with_geometry!(self, |geometry| geometry.spread_evenly(unit_square))
    }

    pub fn encode(self, p: Point) -> Vec<f64> {
        with_geometry!(self, |geometry| geometry.encode(p))
    }

    pub fn decode(self, coordinates: &[f64]) -> Point {
        with_geometry!(self, |geometry| geometry.decode(coordinates))
    }

    /// The coordinates in a result of a point of a centred layout. The origin of a periodic space becomes the middle
    /// of its tile.
    pub fn encode_centred(self, p: Point) -> Vec<f64> {
        let p = with_geometry!(self, |geometry| geometry.renormalised(p));
        self.encode(if self.space.is_periodic() { p + HALF_TILE } else { p })
    }

    /// The inverse of [`Self::encode_centred`].
    pub fn decode_centred(self, coordinates: &[f64]) -> Point {
        let p = self.decode(coordinates);
        if self.space.is_periodic() { p - HALF_TILE } else { p }
    }

    pub fn accepts(self, coordinates: &[f64]) -> bool {
        with_geometry!(self, |geometry| geometry.accepts(coordinates))
    }

    #[inline]
    pub fn encoded_distance(self, a: &[f64], b: &[f64]) -> f64 {
        with_geometry!(self, |geometry| geometry.encoded_distance(a, b))
    }
}

const HALF_TILE: Point = Point::new(0.5, 0.5, 0.0);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_agree_with_each_other_and_with_serde() {
        fn name_of<G: Geometry>(_: G) -> &'static str {
            G::PROPERTIES.name
        }
        for (index, space) in Space::ALL.into_iter().enumerate() {
            assert_eq!(space as usize, index);
            assert_eq!(serde_json::to_value(space).unwrap(), space.name());
            assert_eq!(with_geometry!(AnyGeometry::new(space), |geometry| name_of(geometry)), space.name());
        }
    }

    #[test]
    fn coordinates_decode_to_the_point_that_they_encode() {
        for geometry in Space::ALL.map(AnyGeometry::new) {
            let point = geometry.exp(DVec2::new(0.3, -0.2));
            let coordinates = geometry.encode_centred(point);
            assert_eq!(coordinates.len(), geometry.space().properties().columns.len());
            assert!(geometry.accepts(&coordinates));
            assert!(geometry.decode_centred(&coordinates).distance(point) < 1e-12);
        }
    }
}
