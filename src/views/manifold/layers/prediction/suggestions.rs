//! Completes the name of an origin, a site or a candidate as the user types it.

use serde::{Deserialize, Serialize};

use crate::data::{Position, Sorting};
use crate::error::Result;
use crate::gazetteer::{parse_position, search};
use crate::prediction::{PredictionData, PredictionPlace};
use crate::views::manifold::map::Map;
use crate::views::query::{Payload, Query, payload};
use crate::views::search::Search;

const MAX_PLACES: usize = 5;
const MAX_SUGGESTIONS: usize = 8;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum SuggestionQuery {
    /// Gives a few of `PlaceSuggestion`: places of the data, and then cities.
    SuggestPlaces { text: String },
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PlaceSuggestion {
    /// What the settings call it.
    name: String,
    title: String,
    /// Whether it has delays of its own.
    measured: bool,
}

pub fn answer(map: Map, query: Query) -> Option<Result<Payload>> {
    let SuggestionQuery::SuggestPlaces { text } = query.parse()?;
    Some(map.predictions?.data().map(|data| payload(suggestions(data, text.trim()))))
}

fn suggestions(data: &PredictionData, text: &str) -> Vec<PlaceSuggestion> {
    let Some(wanted) = Search::new(text) else { return Vec::new() };
    let of_place = |place: &PredictionPlace| PlaceSuggestion {
        name: place.id.clone(),
        title: place.named(),
        measured: place.is_measured,
    };
    let closeness = |place: &PredictionPlace| {
        [place.name(), &place.id].iter().filter_map(|name| wanted.in_text(name)).min()
    };
    let mut found: Vec<_> = data.places.iter().filter_map(|place| Some((closeness(place)?, place))).collect();
    found.order_by_key(|found| found.0);
    let mut all: Vec<PlaceSuggestion> =
        found.iter().take(MAX_PLACES).map(|found| of_place(found.1)).collect();
    for city in if data.metric.is_on_earth() { search(text) } else { Vec::new() } {
        let suggestion = match data.measured_near(Position { x: city.longitude, y: city.latitude }) {
            _ if parse_position(text).is_some() => {
                PlaceSuggestion { name: text.to_owned(), title: city.name, measured: false }
            }
            Some(place) => {
                PlaceSuggestion { title: format!("{}: {}", city.name, place.named()), ..of_place(place) }
            }
            None => PlaceSuggestion { name: city.name.clone(), title: city.name, measured: false },
        };
        all.extend(Some(suggestion).filter(|new| all.iter().all(|other| other.name != new.name)));
    }
    all.truncate(MAX_SUGGESTIONS);
    all
}
