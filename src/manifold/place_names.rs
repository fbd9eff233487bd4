//! Finds the place of a manifold that a user names.

use super::findings::Named;
use super::result::{Dropped, ManifoldPlace};
use crate::data::{Position, Sorting};
use crate::error::{Error, Result};
use crate::formats::{natural_order, quote};
use crate::gazetteer::{candidates, key, parse_position};
use crate::geometry::earth::great_circle_km;

/// A position stands for no place that is further away, and so in another metropolitan area.
const MAX_KM: f64 = 100.0;
/// A city of the gazetteer that scores this much less than another is still a rival meaning of their name.
const RIVAL_SCORE: f64 = 1.0;
/// A message lists no more places than this.
const MAX_LISTED: usize = 6;

/// The index of the place that a name means. The first of these that matches anything decides: an id, a member's
/// id, a label, a member's label, any of those in another spelling or up to a comma, `LAT,LON`, and a name in the
/// gazetteer. The last two mean the nearest place. Only the last reads the gazetteer. The name of a place that was
/// `dropped` is refused, or it would mean a neighbour.
pub fn find_place(places: &[ManifoldPlace], dropped: &[Dropped], name: &str) -> Result<usize> {
    let left_out = |place: &Dropped| {
        let reason = place.reason.trim_end_matches('.');
        Err(Error::new(format!("{} is left out of the map. {reason}", quote(name))))
    };
    if let Some(place) = dropped.iter().find(|place| place.id == name) {
        return left_out(place);
    }
    let mut found = places_called(places, name);
    if found.is_empty() {
        if let Some(place) = dropped.iter().find(|place| is_like(&place.label, &spelling(name))) {
            return left_out(place);
        }
        found = places_near(places, name)?;
    }
    match found[..] {
        [place] => Ok(place),
        _ => Err(Error::new(format!(
            "{} could be {}: give the id of one",
            quote(name),
            list_places(places, &found, "or")
        ))),
    }
}

/// A place as a message names it: its name on the map, and its id.
pub fn place_name(place: &ManifoldPlace) -> String {
    Named { id: place.id.clone(), label: place.name().to_owned() }.to_string()
}

/// Some places for a message, in order of their ids, with a `conjunction` before the last.
pub fn list_places(places: &[ManifoldPlace], chosen: &[usize], conjunction: &str) -> String {
    let mut chosen: Vec<&ManifoldPlace> = chosen.iter().map(|&place| &places[place]).collect();
    chosen.order_by(|a, b| natural_order(&a.id, &b.id));
    let mut names: Vec<String> = chosen.iter().take(MAX_LISTED).map(|place| place_name(place)).collect();
    if chosen.len() > MAX_LISTED {
        names.push(format!("{} more", chosen.len() - MAX_LISTED));
    }
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} {conjunction} {last}", names.join("; ")) }
}

/// The key of a name, or nothing for a position, whose digits could otherwise spell an id.
pub fn spelling(name: &str) -> String {
    if parse_position(name).is_some() { String::new() } else { key(name) }
}

fn is_spelt(text: &str, spelling: &str) -> bool {
    !spelling.is_empty() && key(text) == spelling
}

/// Whether a label has a spelling, as a whole or up to its comma.
pub fn is_like(label: &str, spelling: &str) -> bool {
    is_spelt(label, spelling) || label.split_once(',').is_some_and(|parts| is_spelt(parts.0, spelling))
}

/// The places that the data itself calls by a name.
pub(super) fn places_called(places: &[ManifoldPlace], name: &str) -> Vec<usize> {
    let spelling = spelling(name);
    let is_like = |label: &str| is_like(label, &spelling);
    let tests: [&dyn Fn(&ManifoldPlace) -> bool; 6] = [
        &|place| place.id == name,
        &|place| place.members.iter().any(|id| id == name),
        &|place| place.name() == name || place.label == name,
        &|place| place.member_labels.iter().any(|label| label == name),
        &|place| {
            is_like(place.name())
                || is_like(&place.label)
                || place.member_labels.iter().any(|own| is_like(own))
        },
        &|place| place.members.iter().any(|id| is_spelt(id, &spelling)),
    ];
    let matching = |test: &dyn Fn(&ManifoldPlace) -> bool| -> Vec<usize> {
        (0..places.len()).filter(|&place| test(&places[place])).collect()
    };
    tests.into_iter().map(matching).find(|found| !found.is_empty()).unwrap_or_default()
}

/// The places nearest to a position, or to each likely meaning of a name in the gazetteer. There is at least one.
fn places_near(places: &[ManifoldPlace], name: &str) -> Result<Vec<usize>> {
    let meanings: Vec<(Position, f64)> = match parse_position(name) {
        Some(position) => vec![(position, 0.0)],
        None => (candidates(&[vec![name.to_owned()]]).remove(0).iter())
            .filter(|meaning| meaning.is_likely())
            .map(|meaning| (meaning.position, meaning.score))
            .collect(),
    };
    let (mut found, mut best_score) = (Vec::new(), None);
    for &(position, score) in &meanings {
        if let Some((place, ..=MAX_KM)) = nearest(places, position)
            && score >= *best_score.get_or_insert(score) - RIVAL_SCORE
            && !found.contains(&place)
        {
            found.push(place);
        }
    }
    if !found.is_empty() {
        return Ok(found);
    }
    let hint = match meanings.first().and_then(|meaning| nearest(places, meaning.0)) {
        Some((place, km)) => format!("the nearest is {}, {km:.0} km away", place_name(&places[place])),
        None => {
            let start: String = key(name).chars().take(3).collect();
            let is_alike = |text: &str| !start.is_empty() && key(text).starts_with(&start);
            let alike: Vec<usize> = (0..places.len())
                .filter(|&at| is_alike(places[at].name()) || is_alike(&places[at].id))
                .collect();
            match alike.len() {
                0 => "give an id, a label, a city or LAT,LON".into(),
                _ => format!("perhaps {}", list_places(places, &alike, "or")),
            }
        }
    };
    Err(Error::new(format!("there is no place {}: {hint}", quote(name))))
}

/// The place on the Earth that is nearest to a position, and its distance in kilometres.
fn nearest(places: &[ManifoldPlace], position: Position) -> Option<(usize, f64)> {
    let km = |place: &ManifoldPlace| {
        Some(great_circle_km(Position { x: place.longitude?, y: place.latitude? }, position))
    };
    let distances = places.iter().enumerate().filter_map(|(index, place)| Some((index, km(place)?)));
    distances.min_by(|a, b| a.1.total_cmp(&b.1))
}
