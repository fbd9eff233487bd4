//! Distances between places, on the Earth or in the plane.

use std::f64::consts::FRAC_PI_2;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::data::{Coordinates, Position};
use crate::geometry::earth;

/// The reference speed that delays are compared with, when that is not the RTT of light in fibre.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Speed {
    /// The speed along the great circle.
    pub km_per_s: f64,
    /// Whether the delays are one-way travel times, and not RTTs.
    pub one_way: bool,
}

impl Speed {
    /// The speed at which RTTs have the same least delay.
    pub fn round_trip_km_per_s(self) -> f64 {
        self.km_per_s * if self.one_way { 2.0 } else { 1.0 }
    }
}

/// The delay over a distance at a reference speed. `None` is the RTT of light in fibre.
pub fn reference_rtt_ms(speed: Option<Speed>, km: f64) -> f64 {
    match speed {
        None => earth::round_trip_fibre_delay_ms(km),
        Some(Speed { km_per_s, one_way }) => km / km_per_s * if one_way { 1000.0 } else { 2000.0 },
    }
}

/// Places as points in space, where a nearer pair always has a shorter chord.
#[derive(Clone, Debug, PartialEq)]
pub struct PlaceMetric {
    coordinates: Coordinates,
    /// The length of one unit of the plane's coordinates.
    km_per_unit: f64,
    /// Unit vectors, or points of the plane in kilometres.
    pub points: Vec<DVec3>,
    /// The reference speed. `None` is the RTT of light in fibre.
    pub speed: Option<Speed>,
}

impl PlaceMetric {
    /// Reads plane coordinates as kilometres.
    pub fn new(coordinates: Coordinates, positions: impl Iterator<Item = Position>) -> Self {
        Self { coordinates, km_per_unit: 1.0, points: Vec::new(), speed: None }.of(positions)
    }

    /// The metric of other places, with the same unit and speed.
    pub fn of(&self, positions: impl Iterator<Item = Position>) -> Self {
        Self { points: positions.map(|position| self.point(position)).collect(), ..*self }
    }

    /// Changes the length of a unit of the plane.
    pub fn rescale(&mut self, factor: f64) {
        self.km_per_unit *= factor;
        self.points.iter_mut().for_each(|point| *point *= factor);
    }

    pub fn is_on_earth(&self) -> bool {
        self.coordinates == Coordinates::Geographic
    }

    /// The point in space of any position.
    pub fn point(&self, position: Position) -> DVec3 {
        match self.coordinates {
            Coordinates::Geographic => earth::unit_vector(position),
            Coordinates::Plane => DVec3::new(position.x, position.y, 0.0) * self.km_per_unit,
        }
    }

    /// The metric of some of the places, numbered anew.
    pub fn select(&self, places: &[usize]) -> Self {
        Self { points: places.iter().map(|&place| self.points[place]).collect(), ..*self }
    }

    pub fn km(&self, a: usize, b: usize) -> f64 {
        self.km_between(self.points[a], self.points[b])
    }

    /// The distance between any two points in space.
    pub fn km_between(&self, a: DVec3, b: DVec3) -> f64 {
        match self.coordinates {
            Coordinates::Geographic => earth::RADIUS_KM * earth::central_angle(a, b),
            Coordinates::Plane => a.distance(b),
        }
    }

    /// The delay over one kilometre at the reference speed.
    pub fn least_ms_per_km(&self) -> f64 {
        reference_rtt_ms(self.speed, 1.0)
    }

    /// The straight distance between two points that are so many kilometres apart.
    pub fn chord(&self, km: f64) -> f64 {
        match self.coordinates {
            Coordinates::Geographic => 2.0 * libm::sin((km / earth::RADIUS_KM / 2.0).min(FRAC_PI_2)),
            Coordinates::Plane => km,
        }
    }

    /// The delay at the reference speed along the great circle.
    pub fn min_rtt_ms(&self, [a, b]: [u32; 2]) -> f64 {
        reference_rtt_ms(self.speed, self.km(a as usize, b as usize))
    }

    /// The reference speed, as messages name it.
    pub fn speed_name(&self) -> String {
        self.speed.map_or("light in fibre".into(), |speed| format!("{} km/s", speed.km_per_s))
    }

    /// The diameter of some places, estimated by a double sweep: never less than half the true one.
    pub fn span_km(&self, places: &[usize]) -> f64 {
        let farthest = |from: usize| {
            let chord = |place: usize| self.points[from].distance_squared(self.points[place]);
            places.iter().copied().max_by(|&a, &b| chord(a).total_cmp(&chord(b))).unwrap_or(from)
        };
        let end = farthest(places[0]);
        self.km(end, farthest(end))
    }

    /// The one of some places that is nearest to their centroid. Of equally near ones, as any two are, the first.
    pub fn most_central(&self, places: &[usize]) -> usize {
        /// Squared distances within this factor of each other differ only by rounding.
        const TIE: f64 = 1.0 + 1e-6;
        let centroid = places.iter().map(|&place| self.points[place]).sum::<DVec3>() / places.len() as f64;
        let offset = |place: usize| self.points[place].distance_squared(centroid);
        let least = places.iter().map(|&place| offset(place)).fold(f64::INFINITY, f64::min);
        places.iter().copied().find(|&place| offset(place) <= TIE * least).unwrap_or(places[0])
    }
}
