//! The Equal Earth projection of Šavrič, Patterson and Jenny, on a sphere of radius 1. Its twin is
//! `shaders/equal_earth.wgsl`.
//!
//! A position is given as radians from the central meridian, and the parametric latitude, which is ±60° at the poles.

use std::f64::consts::{FRAC_PI_3, PI};

use glam::DVec2;

use super::ring;

const SINE_60: f64 = 0.866_025_403_784_438_6;

/// At a parametric latitude: the easting for a radian of longitude, the northing, and the northing's derivative.
fn terms(theta: f64) -> (f64, f64, f64) {
    const A: [f64; 4] = [1.340_264, -0.081_106, 0.000_893, 0.003_796];
    let (second, sixth) = (theta.powi(2), theta.powi(6));
    let slope = A[0] + 3.0 * A[1] * second + sixth * (7.0 * A[2] + 9.0 * A[3] * second);
    (theta.cos() / (SINE_60 * slope), theta * (A[0] + A[1] * second + sixth * (A[2] + A[3] * second)), slope)
}

/// The parametric latitude, from the sine of the latitude.
pub fn parametric(sine: f64) -> f64 {
    (SINE_60 * sine).asin()
}

/// The inverse of [`parametric`].
pub fn sine_of_latitude(theta: f64) -> f64 {
    (theta.sin() / SINE_60).clamp(-1.0, 1.0)
}

/// Where a position is on the map.
pub fn project(position: DVec2) -> DVec2 {
    let (easting, northing, _) = terms(position.y);
    DVec2::new(easting * position.x, northing)
}

/// The position at a point of the map, or on its edge if the point is beyond that.
pub fn unproject(at: DVec2) -> DVec2 {
    let theta = (0..6).fold(0.0, |theta, _| {
        let (_, northing, slope) = terms(theta);
        (theta - (northing - at.y) / slope).clamp(-FRAC_PI_3, FRAC_PI_3)
    });
    DVec2::new((at.x / terms(theta).0).clamp(-PI, PI), theta)
}

/// Half the map's width and height.
pub fn reach() -> DVec2 {
    DVec2::new(PI * terms(0.0).0, terms(FRAC_PI_3).1)
}

/// The map's edge.
pub fn outline() -> Vec<DVec2> {
    ring(|angle| project(DVec2::new(PI.copysign(angle.cos()), angle.sin() * FRAC_PI_3)))
}
