//! An offline gazetteer of cities, airport and metro codes, countries and cloud regions.
//!
//! [`candidates`] says what each of some names may mean, and [`choose`] lets the delays between them decide. The page
//! fetches the gazetteer as a part of its own, so nothing that reads it may be inlined elsewhere.

mod candidates;
mod choice;
mod index;
mod locality;
mod metropolises;
mod search;
mod tables;
mod towns;
mod words;

pub use candidates::{MatchKind, NameCandidate, candidates};
pub use choice::{Choice, Evidence, choose};
pub use locality::{Locality, Naming, locality};
pub use metropolises::{PopulatedCity, cities_of_at_least, city_at};
pub use search::{Location, city_alone, location_at, nearest_city, parse_position, search};
pub use towns::{Town, towns};
pub use words::key;
