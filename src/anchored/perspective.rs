//! The fixed perspective in which a layer is seen.

use glam::{DVec2, dvec2};

/// The area of interest's width over its depth, on the map.
pub const AREA_ASPECT: f64 = 1.8;
/// A layer's width over its height, as it is seen.
pub const VIEW_ASPECT: f64 = 2.6;
/// The strength of the perspective: the far side is (1 − k) / (1 + k) as wide as the near one.
pub const TILT: f64 = 0.16;

/// Takes the area's `u` and `v`, from −1 to 1, to a trapezoid in the same square. `v = 1` is the far side.
pub fn perspective(uv: DVec2) -> DVec2 {
    dvec2(uv.x * (1.0 - TILT), uv.y + TILT) / (1.0 + TILT * uv.y)
}

/// The inverse of [`perspective`].
pub fn inverse_perspective(seen: DVec2) -> DVec2 {
    let v = (seen.y - TILT) / (1.0 - TILT * seen.y);
    dvec2(seen.x * (1.0 + TILT * v) / (1.0 - TILT), v)
}

/// The point of the view plane, where lengths are as the eye sees them.
pub(super) fn to_view(uv: DVec2) -> DVec2 {
    perspective(uv) * dvec2(VIEW_ASPECT, 1.0)
}

/// The point of the area under one of the view plane, or on its border if that is outside.
pub(super) fn from_view(point: DVec2) -> DVec2 {
    within(inverse_perspective(dvec2(point.x / VIEW_ASPECT, point.y.clamp(-1.0, 1.0))))
}

/// The nearest point of the area.
pub(super) fn within(uv: DVec2) -> DVec2 {
    uv.clamp(DVec2::NEG_ONE, DVec2::ONE)
}

/// Half the trapezoid's width at a height of the view plane.
pub(super) fn half_width(y: f64) -> f64 {
    VIEW_ASPECT * (1.0 - TILT * y) / (1.0 + TILT)
}

/// The distance between neighbours when some nodes are spread evenly over the trapezoid.
pub(super) fn spacing(nodes: usize) -> f64 {
    (4.0 * half_width(0.0) / nodes.max(12) as f64).sqrt()
}
