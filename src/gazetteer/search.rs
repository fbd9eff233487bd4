//! Looks up cities by what a user types, or by where they are.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::candidates::candidates;
use super::index::{Index, Meaning};
use super::tables::{City, Tables};
use super::words::key;
use crate::data::{Position, Sorting};
use crate::geometry::earth::{RADIUS_KM, wrap_turns};

const MAX_RESULTS: usize = 8;
/// No city that is further away names a position.
const MAX_NEAREST_KM: f64 = 100.0;
/// A city that is e times as large may be this much further away, so that a suburb is named after its city.
const KM_PER_PROMINENCE: f64 = 6.0;

/// A named position on the Earth.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Location {
    /// The city with its state and country, or else the coordinates.
    pub name: String,
    pub latitude: f64,
    pub longitude: f64,
}

impl Location {
    pub(super) fn of(city: &City) -> Self {
        Self { name: Tables::get().full_name(city), latitude: city.position.y, longitude: city.position.x }
    }
}

/// A city's name without its state and country.
pub fn city_alone(full_name: &str) -> &str {
    full_name.split(',').next().unwrap_or_default()
}

/// Reads `LAT,LON` in degrees. This needs none of the gazetteer's tables.
pub fn parse_position(text: &str) -> Option<Position> {
    let degrees =
        |text: &str, limit: f64| text.trim().parse::<f64>().ok().filter(|value| value.abs() <= limit);
    let (latitude, longitude) = text.split_once(',')?;
    Some(Position { x: degrees(longitude, 180.0)?, y: degrees(latitude, 90.0)? })
}

/// What a text means as `LAT,LON` or as a name, and then the cities whose names start with it.
#[inline(never)]
pub fn search(text: &str) -> Vec<Location> {
    if let Some(position) = parse_position(text) {
        return vec![location_at(position)];
    }
    let (cities, start) = (&Tables::get().cities, key(text));
    let named = |meaning: &Meaning| match *meaning {
        Meaning::City(city) | Meaning::OtherName(city) => Some(city),
        _ => None,
    };
    let longer = Index::get().0.iter().filter(|(key, _)| start.len() > 1 && key.starts_with(&start));
    let mut completions: Vec<usize> =
        longer.flat_map(|(_, meanings)| meanings.iter().filter_map(named)).collect();
    completions.order_by(|&a, &b| cities[b].prominence.total_cmp(&cities[a].prominence).then(a.cmp(&b)));
    let whole = candidates(&[vec![text.to_owned()]]).remove(0);
    let completed = completions.into_iter().map(|city| Location::of(&cities[city]));
    let mut found = Vec::new();
    for location in
        whole.iter().take(MAX_RESULTS - 3).map(|own| own.location()).chain(completed.take(MAX_RESULTS))
    {
        if found.len() < MAX_RESULTS && !found.contains(&location) {
            found.push(location);
        }
    }
    found
}

/// A position, named after its nearest city.
#[inline(never)]
pub fn location_at(position: Position) -> Location {
    let Position { x: longitude, y: latitude } = position;
    let name = nearest(position).map(|city| Tables::get().full_name(city));
    Location { name: name.unwrap_or_else(|| format!("{latitude:.2}, {longitude:.2}")), latitude, longitude }
}

/// The name of the city that a position is in or near.
#[inline(never)]
pub fn nearest_city(position: Position) -> Option<&'static str> {
    nearest(position).map(City::name)
}

fn nearest(position: Position) -> Option<&'static City> {
    let rank = |(km, city): &(f64, &City)| km / KM_PER_PROMINENCE - city.prominence;
    cities_near(position).min_by(|a, b| rank(a).total_cmp(&rank(b))).map(|best| best.1)
}

/// The cities that are near enough to name a position, each with its distance in kilometres.
pub(super) fn cities_near(position: Position) -> impl Iterator<Item = (f64, &'static City)> {
    static BANDS: OnceLock<Vec<Vec<&City>>> = OnceLock::new();
    let band = |position: Position| (position.y.clamp(-90.0, 90.0) + 91.0) as usize;
    let bands = BANDS.get_or_init(|| {
        let mut bands = vec![Vec::new(); 183];
        Tables::get().cities.iter().for_each(|city| bands[band(city.position)].push(city));
        bands
    });
    // Over so short a distance the Earth is flat.
    let (km_per_degree, narrowing) = (RADIUS_KM.to_radians(), libm::cos(position.y.to_radians()));
    let if_near = move |&city: &&'static City| {
        let east = 360.0 * wrap_turns((city.position.x - position.x) / 360.0) * narrowing;
        let km = km_per_degree * (east * east + (city.position.y - position.y).powi(2)).sqrt();
        (km <= MAX_NEAREST_KM).then_some((km, city))
    };
    bands[band(position) - 1..=band(position) + 1].iter().flatten().filter_map(if_near)
}
