//! The Earth as a sphere: great circles, Mercator's projection, and the delay of light in fibre.
//!
//! A [`Position`] here has the longitude in `x` and the latitude in `y`, in degrees.

use std::f64::consts::{FRAC_PI_4, TAU};

use glam::DVec3;

use super::Position;

/// The equator's length in WGS 84, over 2π.
pub const RADIUS_KM: f64 = 40_075.016_685_578_49 / TAU;
/// Light in fibre travels at about two thirds of its speed in a vacuum.
pub const FIBRE_KM_PER_MS: f64 = 299.792_458 * 2.0 / 3.0;
/// Mercator's map has no poles. It is cut off at the latitude that makes it square, as on the web.
pub const MERCATOR_LIMIT_DEGREES: f64 = 85.051_128_779_806_59;

/// The point on the unit sphere, with `z` towards the north pole and `x` towards longitude 0.
pub fn unit_vector(position: Position) -> DVec3 {
    let (sin_longitude, cos_longitude) = libm::sincos(position.x.to_radians());
    let (sin_latitude, cos_latitude) = libm::sincos(position.y.to_radians());
    DVec3::new(cos_latitude * cos_longitude, cos_latitude * sin_longitude, sin_latitude)
}

/// The position under a vector of any length: the inverse of [`unit_vector`].
pub fn position_of(vector: DVec3) -> Position {
    let latitude = libm::atan2(vector.z, vector.truncate().length());
    Position { x: libm::atan2(vector.y, vector.x).to_degrees(), y: latitude.to_degrees() }
}

/// The angle between two unit vectors, in radians. Unlike an arc cosine, it is accurate near 0 and near π.
pub fn central_angle(a: DVec3, b: DVec3) -> f64 {
    libm::atan2(a.cross(b).length(), a.dot(b))
}

/// The distance along the shorter great circle.
pub fn great_circle_km(a: Position, b: Position) -> f64 {
    RADIUS_KM * central_angle(unit_vector(a), unit_vector(b))
}

/// The position that is a fraction `t` along the shorter great circle. Antipodes get a fixed choice.
pub fn along_great_circle(from: Position, to: Position, t: f64) -> Position {
    position_of(along_arc(unit_vector(from), unit_vector(to), t))
}

/// As [`along_great_circle`], for unit vectors.
pub fn along_arc(a: DVec3, b: DVec3, t: f64) -> DVec3 {
    let axis = a.cross(b);
    let heading = if axis.length() > 1e-12 { axis.cross(a).normalize() } else { a.any_orthonormal_vector() };
    let (sine, cosine) = libm::sincos(t * central_angle(a, b));
    a * cosine + heading * sine
}

/// The least time for a round trip through fibre laid over this distance: about 10 ms for 1000 km.
pub fn round_trip_fibre_delay_ms(distance_km: f64) -> f64 {
    2.0 * distance_km / FIBRE_KM_PER_MS
}

/// `(longitude / 360, ln tan(π/4 + latitude / 2) / 2π)`, which maps the world to a unit square about the origin.
pub fn mercator(position: Position) -> [f64; 2] {
    let latitude = position.y.clamp(-MERCATOR_LIMIT_DEGREES, MERCATOR_LIMIT_DEGREES).to_radians();
    [position.x / 360.0, libm::log(libm::tan(FRAC_PI_4 + latitude / 2.0)) / TAU]
}

/// The inverse of [`mercator`], with the longitude brought into −180° to 180°.
pub fn inverse_mercator([x, y]: [f64; 2]) -> Position {
    Position { x: wrap_turns(x) * 360.0, y: libm::atan(libm::sinh(y * TAU)).to_degrees() }
}

/// The same direction, as a number of turns from −½ to ½.
pub fn wrap_turns(turns: f64) -> f64 {
    if turns.abs() <= 0.5 { turns } else { turns - turns.round() }
}
