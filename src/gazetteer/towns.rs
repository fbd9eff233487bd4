//! Every city of the gazetteer as a point on the sphere, the most prominent first.

use std::sync::OnceLock;

use glam::DVec3;

use super::search::Location;
use super::tables::{City, Tables};
use crate::data::Sorting;
use crate::geometry::earth::unit_vector;

/// A city of any size, which may be another's suburb.
pub struct Town {
    /// The unit vector of its centre.
    pub point: DVec3,
    /// The logarithm of its population, with more for a capital and for a cloud region.
    pub prominence: f64,
    pub(super) city: &'static City,
}

impl Town {
    #[inline(never)]
    pub fn location(&self) -> Location {
        Location::of(self.city)
    }
}

/// All towns, the most prominent first.
#[inline(never)]
pub fn towns() -> &'static [Town] {
    static TOWNS: OnceLock<Vec<Town>> = OnceLock::new();
    TOWNS.get_or_init(|| {
        // Of equally prominent cities, one with an airport's code or another name is the better known.
        let rank = |city: &City| city.prominence + if city.names.contains('|') { 0.1 } else { 0.0 };
        let mut cities: Vec<(f64, &City)> =
            Tables::get().cities.iter().map(|city| (rank(city), city)).collect();
        cities.order_by(|a, b| b.0.total_cmp(&a.0));
        let town = |(_, city): (f64, &'static City)| Town {
            point: unit_vector(city.position),
            prominence: city.prominence,
            city,
        };
        cities.into_iter().map(town).collect()
    })
}
