//! The gazetteer's tables, as `scripts/make_gazetteer.py` writes them.

use std::sync::OnceLock;

use serde::Deserialize;

use crate::data::Position;

static STORED: &str = include_str!("../../assets/gazetteer.json");
const STEPS_PER_DEGREE: f64 = 50.0;
const STEPS_PER_LOG_POPULATION: f64 = 4.0;

/// The cities are stored by column, and in the order of their areas.
#[derive(Deserialize)]
struct Stored {
    /// Each area's code, names and number of cities.
    areas: Vec<(&'static str, Vec<&'static str>, usize)>,
    capitals: Vec<usize>,
    regions: Vec<CloudRegion>,
    #[serde(borrow)]
    names: Vec<&'static str>,
    /// Each is the step from the city before.
    latitudes: Vec<i32>,
    longitudes: Vec<i32>,
    /// The logarithms of the populations.
    sizes: Vec<i32>,
}

/// A country, or a state of Australia, Canada or the United States.
pub struct AdminArea {
    /// As in ISO 3166: `DE`, `US-OR`.
    pub code: &'static str,
    /// Its name, and then its codes and other names.
    pub names: Vec<&'static str>,
}

impl AdminArea {
    pub fn is_state(&self) -> bool {
        self.code.len() > 2
    }
}

pub struct City {
    /// Its name, its other names and its IATA codes, with `|` between them.
    pub names: &'static str,
    /// The code of its smallest area.
    pub area: &'static str,
    pub position: Position,
    /// To within an eighth, since its logarithm is stored in quarter steps.
    pub population: f64,
    /// The natural logarithm of its population, with 1 more for a capital, and 1 more if it has a cloud region.
    pub prominence: f64,
}

impl City {
    pub fn name(&self) -> &'static str {
        self.names.split('|').next().unwrap_or_default()
    }

    pub fn country(&self) -> &'static str {
        &self.area[..2]
    }

    pub fn is_in(&self, area: &AdminArea) -> bool {
        self.area.starts_with(area.code)
    }
}

/// A cloud provider's region.
#[derive(Deserialize)]
pub struct CloudRegion {
    pub provider: &'static str,
    pub code: &'static str,
    /// Those that are neither the code with spaces, nor a city's.
    pub names: Vec<&'static str>,
    pub city: usize,
}

pub struct Tables {
    /// In the order of their codes.
    pub areas: Vec<AdminArea>,
    pub cities: Vec<City>,
    pub regions: Vec<CloudRegion>,
}

impl Tables {
    #[inline(never)]
    pub fn get() -> &'static Self {
        static TABLES: OnceLock<Tables> = OnceLock::new();
        TABLES.get_or_init(Self::read)
    }

    #[inline(never)]
    fn read() -> Self {
        let stored: Stored = serde_json::from_str(STORED).expect("the gazetteer is valid");
        let areas = stored.areas.iter().flat_map(|&(code, _, count)| std::iter::repeat_n(code, count));
        let (mut x, mut y) = (0, 0);
        let city = |(index, area): (usize, &'static str)| {
            (x, y) = (x + stored.longitudes[index], y + stored.latitudes[index]);
            let size = f64::from(stored.sizes[index]) / STEPS_PER_LOG_POPULATION;
            City {
                names: stored.names[index],
                area,
                position: Position { x: f64::from(x) / STEPS_PER_DEGREE, y: f64::from(y) / STEPS_PER_DEGREE },
                population: libm::exp(size).round(),
                prominence: size,
            }
        };
        let mut cities: Vec<City> = areas.enumerate().map(city).collect();
        stored.capitals.iter().for_each(|&capital| cities[capital].prominence += 1.0);
        let mut has_region = vec![false; cities.len()];
        for CloudRegion { city, .. } in &stored.regions {
            cities[*city].prominence += f64::from(!std::mem::replace(&mut has_region[*city], true));
        }
        let areas = stored.areas.into_iter().map(|(code, names, _)| AdminArea { code, names }).collect();
        Self { areas, cities, regions: stored.regions }
    }

    /// The indices of an area's cities.
    pub fn cities_in(&self, area: &AdminArea) -> std::ops::Range<usize> {
        let start = self.cities.partition_point(|city| city.area < area.code);
        start..start + self.cities[start..].partition_point(|city| city.is_in(area))
    }

    /// The name of the area that has a code.
    pub fn area_name(&self, code: &str) -> Option<&'static str> {
        Some(self.areas[self.areas.binary_search_by_key(&code, |area| area.code).ok()?].names[0])
    }

    /// A city's name with its state and country, as in `Portland, Oregon, United States`.
    pub fn full_name(&self, city: &City) -> String {
        let mut names = vec![city.name()];
        names.extend([city.area, city.country()].into_iter().filter_map(|code| self.area_name(code)));
        names.dedup();
        names.join(", ")
    }
}
