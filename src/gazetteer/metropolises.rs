//! Cities with their populations, where each takes in the suburbs and boroughs within its reach.

use std::sync::OnceLock;

use glam::DVec3;

use super::locality::{SUBURB_GAP, everyday_name, reach_km};
use super::tables::Tables;
use super::towns::{Town, towns};
use crate::data::{Position, Sorting};
use crate::geometry::earth::{RADIUS_KM, unit_vector};

/// A position belongs to no town that is further away. No city's reach is longer.
const MAX_KM: f64 = 50.0;
/// The number of cells of one degree around a parallel.
const COLUMNS: usize = 360;

/// A city that is no other's suburb.
#[derive(Clone, Debug, PartialEq)]
pub struct PopulatedCity {
    /// Its everyday name, as in `Frankfurt`.
    pub name: &'static str,
    /// Its name with its state and country.
    pub full_name: String,
    pub position: Position,
    /// That of its largest part, to within an eighth. It is no sum, since a city's figure includes its boroughs'.
    pub population: f64,
}

/// The towns, grouped into cities. Each is known by its index in [`towns`].
struct Metropolises {
    towns: &'static [Town],
    /// The city of each town, which may be the town itself.
    centres: Vec<usize>,
    /// The population of each city, and 0 for a suburb.
    populations: Vec<f64>,
    /// The reach of each city. A suburb has none.
    reaches_km: Vec<f64>,
    /// A linked list of the towns in each cell: the last one of the cell, and the one before each town.
    last_in_cell: Vec<u32>,
    before: Vec<u32>,
}

/// The cities of at least so many people, the largest first.
#[inline(never)]
pub fn cities_of_at_least(population: f64) -> Vec<PopulatedCity> {
    let all = Metropolises::get();
    let is_wanted = |&town: &usize| all.centres[town] == town && all.populations[town] >= population;
    let mut wanted: Vec<usize> = (0..all.towns.len()).filter(is_wanted).collect();
    wanted.order_by(|&a, &b| all.populations[b].total_cmp(&all.populations[a]));
    wanted.into_iter().map(|city| all.populated(city)).collect()
}

/// The city that a position lies in, or else that of the nearest town within 50 km.
#[inline(never)]
pub fn city_at(position: Position) -> Option<PopulatedCity> {
    let all = Metropolises::get();
    let near = all.near(position, unit_vector(position));
    let &(_, nearest) = near.iter().min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))?;
    let (own, country) = (all.centres[nearest], all.towns[nearest].city.country());
    let reaching = near.iter().filter(|&&(km, city)| km <= all.reaches_km[city]).map(|near| near.1);
    let around = reaching.filter(|&city| all.towns[city].city.country() == country);
    Some(all.populated(around.min_by_key(|&city| (city != own, city)).unwrap_or(own)))
}

impl Metropolises {
    #[inline(never)]
    fn get() -> &'static Self {
        static ALL: OnceLock<Metropolises> = OnceLock::new();
        ALL.get_or_init(Self::new)
    }

    /// Each town in turn joins the most prominent city of its country that takes it in, or else becomes a city. A city
    /// takes in the much smaller towns within its reach, and any town within half of that.
    fn new() -> Self {
        let mut all = Self {
            towns: towns(),
            centres: Vec::new(),
            populations: vec![0.0; towns().len()],
            reaches_km: Vec::new(),
            last_in_cell: vec![u32::MAX; COLUMNS * 181],
            before: Vec::new(),
        };
        for (index, &Town { point, city, .. }) in towns().iter().enumerate() {
            let takes_in = |&(km, other): &(f64, usize)| {
                let larger = all.towns[other].city;
                let part = if larger.prominence - city.prominence >= SUBURB_GAP { 1.0 } else { 0.5 };
                km <= part * all.reaches_km[other] && larger.country() == city.country()
            };
            let around = all.near(city.position, point).into_iter().filter(takes_in);
            let centre = around.map(|around| around.1).min().unwrap_or(index);
            all.centres.push(centre);
            all.populations[centre] = all.populations[centre].max(city.population);
            all.reaches_km.push(if centre == index { reach_km(city) } else { f64::NEG_INFINITY });
            let cell = cell(row(city.position.y), city.position.x.floor() as i32);
            all.before.push(std::mem::replace(&mut all.last_in_cell[cell], index as u32));
        }
        all
    }

    /// The towns within [`MAX_KM`] of a position, which is also given as a unit vector. Each comes after its distance.
    fn near(&self, at: Position, point: DVec3) -> Vec<(f64, usize)> {
        let degrees = (MAX_KM / RADIUS_KM).to_degrees();
        let width = (degrees / libm::cos((at.y.abs() + degrees).min(90.0).to_radians())).min(180.0);
        let mut near = Vec::new();
        for row in row(at.y - degrees)..=row(at.y + degrees) {
            for column in (at.x - width).floor() as i32..=(at.x + width).floor() as i32 {
                let mut index = self.last_in_cell[cell(row, column)] as usize;
                while let Some(town) = self.towns.get(index) {
                    // Over so short a distance the chord is as long as the arc.
                    let km = RADIUS_KM * town.point.distance(point);
                    if km <= MAX_KM {
                        near.push((km, index));
                    }
                    index = self.before[index] as usize;
                }
            }
        }
        near
    }

    fn populated(&self, index: usize) -> PopulatedCity {
        let city = self.towns[index].city;
        PopulatedCity {
            name: everyday_name(city),
            full_name: Tables::get().full_name(city),
            position: city.position,
            population: self.populations[index],
        }
    }
}

fn row(latitude: f64) -> usize {
    (latitude.clamp(-90.0, 90.0) + 90.0) as usize
}

fn cell(row: usize, longitude: i32) -> usize {
    row * COLUMNS + longitude.rem_euclid(COLUMNS as i32) as usize
}
