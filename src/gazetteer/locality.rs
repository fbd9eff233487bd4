//! The city that a labelled position lies in, and what its label says of that.

use super::index::{Index, Meaning};
use super::search::cities_near;
use super::tables::{City, Tables};
use super::words::{abbreviated, key, words};
use crate::data::Position;

const MAX_LABEL_BYTES: usize = 200;
const MAX_NAME_WORDS: usize = 6;
/// A label means a town only if that is this near. An airport may be further out.
const MAX_NAMED_KM: f64 = 50.0;
/// A city has as suburbs the towns whose prominence is less than its own by this: those under a quarter of its size.
pub(super) const SUBURB_GAP: f64 = 1.5;
/// The prominence of a town of 250,000, which is known by its own name unless it is near a city's centre.
const LARGE_TOWN: f64 = 12.4;

/// What a label says of where its place is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Naming {
    /// It is the city's name, perhaps with a comma and an area after it.
    City,
    /// It starts with the city's name.
    CityAndMore,
    /// It starts with the name of one of the city's suburbs.
    Suburb,
    /// It is an airport's code.
    Code,
    /// It is the name of a country, a state or a large city, and not of a town nearby.
    Elsewhere,
    #[default]
    Nothing,
}

/// The city of a place. The default is for a place outside any city.
#[derive(Clone, Copy, Debug, Default)]
pub struct Locality {
    /// The city's everyday name, as in `Frankfurt`.
    pub city: Option<&'static str>,
    /// The name of its state, or else of its country.
    pub area: &'static str,
    /// The logarithm of its population, with more for a capital and for a cloud region.
    pub prominence: f64,
    /// Whether it has a quarter of a million people, and so is better known than whatever a label names.
    pub is_large: bool,
    /// How far the place is from its centre.
    pub km: f64,
    pub naming: Naming,
    /// The label with spaces, if it runs the words of the city's name together.
    pub spaced: Option<&'static str>,
}

/// The most prominent city whose built-up area holds a position, or else the town that its label names.
#[inline(never)]
pub fn locality(label: &str, position: Position) -> Locality {
    let near: Vec<(f64, &City)> = cities_near(position).collect();
    let named = named_town(label, &near);
    let nearest = near.iter().min_by(|a, b| a.0.total_cmp(&b.0));
    let Some(&(_, town)) = named.as_ref().map(|named| &named.0).or(nearest) else {
        return Locality::default();
    };
    let around = near.iter().filter(|(km, city)| *km <= reach_km(city) && city.country() == town.country());
    let metropolis =
        around.max_by(|a, b| a.1.prominence.total_cmp(&b.1.prominence).then(b.0.total_cmp(&a.0)));
    let absorbs_town = |(km, city): (f64, &City)| {
        city.prominence - town.prominence >= SUBURB_GAP
            && (town.prominence < LARGE_TOWN || km <= reach_km(city) / 2.0)
    };
    let ((km, city), naming) = match (named, metropolis) {
        (Some((_, naming)), Some(&city)) if absorbs_town(city) => {
            (city, if naming == Naming::Code { naming } else { Naming::Suburb })
        }
        (Some(named), _) => named,
        (None, Some(&city)) => (city, if is_well_known(label) { Naming::Elsewhere } else { Naming::Nothing }),
        (None, None) => return Locality::default(),
    };
    let is_run_together = naming == Naming::City && label.chars().all(char::is_alphabetic);
    let is_spaced_label = |name: &&str| is_run_together && name.contains(' ') && key(name) == key(label);
    Locality {
        city: Some(everyday_name(city)),
        area: Tables::get().area_name(city.area).unwrap_or_default(),
        prominence: city.prominence,
        is_large: city.prominence >= LARGE_TOWN,
        km,
        naming,
        spaced: city.names.split('|').find(is_spaced_label),
    }
}

fn is_well_known(label: &str) -> bool {
    Index::get().meanings(&key(label)).iter().any(|meaning| match *meaning {
        Meaning::City(city) | Meaning::OtherName(city) => Tables::get().cities[city].prominence >= LARGE_TOWN,
        Meaning::Area(_) => true,
        _ => false,
    })
}

/// How far a city's suburbs reach: 25 km for 700,000 people. Larger cities are denser too, so the radius grows only
/// with the fourth root of the population.
pub(super) fn reach_km(city: &City) -> f64 {
    const MAX_KM: f64 = 40.0;
    (25.0 * libm::exp((city.prominence - 13.5) / 4.0)).min(MAX_KM)
}

/// The one of some towns that the most words at the start of a label name.
fn named_town(label: &str, near: &[(f64, &'static City)]) -> Option<((f64, &'static City), Naming)> {
    let label = &label[..label.floor_char_boundary(MAX_LABEL_BYTES)];
    let words = words(label.split(',').next()?);
    (1..=words.len().min(MAX_NAME_WORDS)).rev().find_map(|count| {
        let is_whole = count == words.len();
        let town = |meaning: &Meaning| {
            let (city, naming) = match *meaning {
                Meaning::City(city) | Meaning::OtherName(city) => {
                    (city, if is_whole { Naming::City } else { Naming::CityAndMore })
                }
                Meaning::Airport(city) if is_whole => (city, Naming::Code),
                _ => return None,
            };
            let found = *near.iter().find(|near| std::ptr::eq(near.1, &Tables::get().cities[city]))?;
            (naming == Naming::Code || found.0 <= MAX_NAMED_KM).then_some((found, naming))
        };
        let start = abbreviated(words[..count].iter().map(|word| &*word.key).collect());
        let towns = Index::get().meanings(&start).iter().filter_map(town);
        towns.max_by(|(a, _), (b, _)| a.1.prominence.total_cmp(&b.1.prominence))
    })
}

/// The first words of a city's name if it is also known by those, unless they are its country's name.
pub(super) fn everyday_name(city: &City) -> &'static str {
    let (name, country) = (city.name(), Tables::get().area_name(city.country()));
    let is_short_form = |other: &&str| {
        name.strip_prefix(other).is_some_and(|rest| rest.starts_with(' ')) && Some(*other) != country
    };
    city.names.split('|').find(is_short_form).unwrap_or(name)
}
