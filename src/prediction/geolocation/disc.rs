//! The disc on the sphere that a landmark's RTT confines a place to.

use std::f64::consts::PI;

use glam::DVec3;

use crate::data::Position;
use crate::geometry::earth::{FIBRE_KM_PER_MS, RADIUS_KM, unit_vector};

/// A landmark's position is often its city's centre, and so is the answer. Each disc is wider by this.
const POSITION_ERROR_KM: f64 = 30.0;
/// Tests use a disc that is narrower by this, so that what passes is inside the disc however it is rounded.
const ROUNDING_KM: f64 = 0.01;
/// A disc holds the points of its own edge although their cosines are off by this, which is less than a metre.
const COSINE_TOLERANCE: f64 = 1e-13;

/// The points that light in fibre can reach from a landmark, and return from, within its RTT.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    pub position: Position,
    pub rtt_ms: f64,
    pub radius_km: f64,
    pub centre: DVec3,
    /// Of the angular radius.
    pub cosine: f64,
    pub sine: f64,
}

impl Reach {
    pub fn new(position: Position, rtt_ms: f64) -> Self {
        let km = (rtt_ms * FIBRE_KM_PER_MS / 2.0 + POSITION_ERROR_KM).min(PI * RADIUS_KM + ROUNDING_KM);
        let (sine, cosine) = libm::sincos((km - ROUNDING_KM) / RADIUS_KM);
        Self { position, rtt_ms, radius_km: km, centre: unit_vector(position), cosine, sine }
    }

    pub fn holds(&self, point: DVec3) -> bool {
        self.centre.dot(point) >= self.cosine - COSINE_TOLERANCE
    }

    /// The point of the edge in a direction, which is a unit vector at a right angle to the centre.
    pub fn edge(&self, direction: DVec3) -> DVec3 {
        self.centre * self.cosine + direction * self.sine
    }

    /// The directions in which this disc's edge enters and leaves another, going anticlockwise, if the edges cross.
    pub fn crossings(&self, other: &Self) -> Option<[DVec3; 2]> {
        let (along, normal) = (self.centre.dot(other.centre), self.centre.cross(other.centre));
        // By the spherical law of cosines, this is the cosine of the angle from the other centre to a crossing.
        let cosine = (other.cosine - self.cosine * along) / (self.sine * normal.length());
        (cosine.abs() < 1.0 && normal.length() > 1e-7).then(|| {
            let left = normal.normalize();
            let (ahead, aside) = (left.cross(self.centre) * cosine, left * (1.0 - cosine * cosine).sqrt());
            [ahead - aside, ahead + aside]
        })
    }
}
