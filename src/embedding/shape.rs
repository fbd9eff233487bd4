//! A geometry together with its size relative to the graph, which is what the search chooses.

use glam::DVec2;

use crate::geometry::{AnyGeometry, Point, Space, direction};

/// A space at a size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    pub geometry: AnyGeometry,
    /// The length in the space of one unit of target distance. The larger it is, the more the space curves
    /// under the graph. It is 1 in a space that has no extent.
    pub factor: f64,
}

impl Shape {
    /// The baseline that every other shape must beat.
    pub const PLANE: Self = Self::new(Space::Euclidean, 1.0);

    pub const fn new(space: Space, factor: f64) -> Self {
        Self { geometry: AnyGeometry::new(space), factor }
    }

    pub fn periodic(space: Space, periods: DVec2) -> Self {
        Self { geometry: AnyGeometry::new(space).with_periods(periods), factor: 1.0 }
    }

    #[inline]
    pub fn space(self) -> Space {
        self.geometry.space()
    }

    /// The work of moving one pair in a SIMD lane.
    #[inline]
    pub fn work(self) -> usize {
        if self.space().curvature().is_flat() { 2 } else { 7 }
    }

    /// The point of `other` with the same bearing and target distance from the origin as `p` has here.
    /// Within one periodic space, it is the point with the same fractions of the periods.
    pub fn carry(self, p: Point, other: Self) -> Point {
        if self.space() == other.space() && self.space().is_periodic() {
            return p;
        }
        other.geometry.exp(self.geometry.log(p) * (other.factor / self.factor))
    }

    /// Centres the points, and rotates them so that their principal axis is `x`. A periodic space cannot be rotated.
    pub fn align(self, points: &mut [Point]) {
        /// A layout rounder than this has no clear axis, and rotating it would only make it jump.
        const MIN_ELONGATION: f64 = 0.1;
        self.geometry.centre(points);
        // Squaring a complex number doubles its angle, so that the two ends of an axis add up.
        let (mut doubled, mut spread) = (DVec2::ZERO, 0.0);
        for velocity in points.iter().map(|&point| self.geometry.log(point)) {
            doubled += velocity.rotate(velocity);
            spread += velocity.length_squared();
        }
        if !self.space().is_periodic() && doubled.length() > MIN_ELONGATION * spread {
            let rotation = direction(-0.5 * libm::atan2(doubled.y, doubled.x));
            points.iter_mut().for_each(|point| *point = rotation.rotate(point.truncate()).extend(point.z));
        }
    }
}
