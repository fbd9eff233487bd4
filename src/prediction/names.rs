//! Finds the place that a user names: one of the data, a city, or a position.

use super::data::PredictionData;
use super::place::PredictionPlace;
use crate::data::Position;
use crate::error::{Error, Result};
use crate::formats::{listed, quote};
use crate::gazetteer::{MatchKind, candidates, city_alone, nearest_city, parse_position};
use crate::manifold::place_names::{is_like, spelling};

/// Whether a city's name stands for a measured place in that city.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Snapping {
    ToMeasured,
    /// The city is a new place.
    Off,
}

/// A measured place that is this near to a city's centre is in that city.
const MAX_CITY_KM: f64 = 40.0;
/// Of two cities of one name, the second is a rival meaning unless it scores this much less.
const RIVAL_SCORE: f64 = 0.5;

impl PredictionData {
    /// The first of these that matches anything decides: an id, a label, either in another spelling or up to a comma,
    /// `LAT,LON`, and a name in the gazetteer. A new place has the `name` as its id.
    pub fn find(&self, name: &str, snapping: Snapping) -> Result<PredictionPlace> {
        match self.called(name)[..] {
            [] => {}
            [place] => return Ok(place.clone()),
            ref several => {
                let names: Vec<String> = several.iter().map(|place| place.named()).collect();
                return Err(Error::new(format!(
                    "{} could be {}: give the id of one",
                    quote(name),
                    listed(&names)
                )));
            }
        }
        if let Some(position) = self.parse_position(name) {
            let city = self.metric.is_on_earth().then(|| nearest_city(position)).flatten();
            return Ok(self.new_place(name.to_owned(), city.unwrap_or(name).to_owned(), position));
        }
        let (label, position) = self.city(name)?;
        let measured = self.measured_near(position).filter(|_| snapping == Snapping::ToMeasured);
        Ok(measured.cloned().unwrap_or_else(|| self.new_place(name.to_owned(), label, position)))
    }

    /// The distinct places that some names mean, in their order.
    pub fn find_all(&self, names: &[String], snapping: Snapping) -> Result<Vec<PredictionPlace>> {
        let mut places: Vec<PredictionPlace> = Vec::new();
        for name in names {
            let place = self.find(name, snapping)?;
            places.extend(Some(place).filter(|place| !places.iter().any(|other| other.is(place))));
        }
        Ok(places)
    }

    /// The nearest measured place that is in the city at a position, unless it is mislocated.
    pub fn measured_near(&self, position: Position) -> Option<&PredictionPlace> {
        let point = self.metric.point(position);
        let km = |index: usize| self.metric.km_between(point, self.metric.points[index]);
        let is_mislocated =
            |index: usize| self.mislocated.iter().any(|suspect| suspect.place as usize == index);
        let reach = self.metric.chord(MAX_CITY_KM).powi(2);
        let near = (0..self.places.len()).filter(|&index| {
            self.metric.points[index].distance_squared(point) <= reach
                && self.places[index].is_measured
                && !is_mislocated(index)
        });
        near.min_by(|&a, &b| km(a).total_cmp(&km(b))).map(|index| &self.places[index])
    }

    /// The places that the data itself calls by a name.
    pub fn called(&self, name: &str) -> Vec<&PredictionPlace> {
        let spelling = spelling(name);
        let tests: [&dyn Fn(&PredictionPlace) -> bool; 3] =
            [&|place| place.id == name, &|place| place.label == name, &|place| {
                is_like(&place.label, &spelling) || is_like(&place.id, &spelling)
            }];
        let matching = |test: &dyn Fn(&PredictionPlace) -> bool| {
            self.places.iter().filter(|place| test(place)).collect()
        };
        tests.into_iter().map(matching).find(|found: &Vec<_>| !found.is_empty()).unwrap_or_default()
    }

    /// The name that means a position.
    pub fn position_name(&self, Position { x, y }: Position) -> String {
        if self.metric.is_on_earth() { format!("{y},{x}") } else { format!("{x},{y}") }
    }

    /// `LAT,LON`, or in the plane `X,Y`.
    fn parse_position(&self, text: &str) -> Option<Position> {
        if self.metric.is_on_earth() {
            return parse_position(text);
        }
        let number = |text: &str| text.trim().parse::<f64>().ok().filter(|value| value.abs() < 1e100);
        let (x, y) = text.split_once(',')?;
        Some(Position { x: number(x)?, y: number(y)? })
    }

    /// Whether a part of a list belongs to the name before its comma.
    fn continues(&self, name: &str, part: &str) -> bool {
        let (both, part) = (format!("{name},{}", part.trim_end()), part.trim());
        let is_its_area = || {
            let best = |text: &str| candidates(&[vec![text.to_owned()]]).remove(0).into_iter().next();
            let (Some(alone), Some(area), Some(within)) = (best(name), best(part), best(&both)) else {
                return false;
            };
            area.kind == MatchKind::Area && within.kind == MatchKind::City && within.score >= alone.score
        };
        if self.places.iter().any(|place| place.id == both || place.label == both) {
            return true;
        }
        // A mistyped id beside a true one must not pass for a position.
        let is_position = self.parse_position(&both).is_some() && self.place(name).is_none();
        self.called(part).is_empty() && (is_position || (self.metric.is_on_earth() && is_its_area()))
    }

    /// The name and the position of the city that a name plainly means.
    fn city(&self, name: &str) -> Result<(String, Position)> {
        let refusal = |why: String| Err(Error::new(format!("there is no place {}: {why}", quote(name))));
        if self.dropped.iter().any(|place| place.id == name) {
            return Err(Error::new(format!("{} has delays but no position: give it one", quote(name))));
        }
        if !self.metric.is_on_earth() {
            return refusal("give an id, a label or X,Y".into());
        }
        let meanings = candidates(&[vec![name.to_owned()]]).remove(0);
        let Some(best) = meanings.first() else {
            return refusal("give an id, a label, a city or LAT,LON, with the latitude within ±90".into());
        };
        let full_name = best.location().name;
        if best.kind == MatchKind::Area {
            return refusal(format!(
                "it names a country or a state but no known city, so name one there, such as {}",
                quote(&full_name)
            ));
        }
        if !best.is_likely() && spelling(&full_name) != spelling(name) {
            return refusal(format!("for the nearest match, write {}", quote(&full_name)));
        }
        if let Some(rival) =
            meanings.get(1).filter(|rival| rival.is_likely() && rival.score > best.score - RIVAL_SCORE)
        {
            let [first, second] = [full_name, rival.location().name].map(|city| quote(&city));
            return Err(Error::new(format!(
                "{} could be {first} or {second}: write one in full",
                quote(name)
            )));
        }
        Ok((city_alone(&full_name).to_owned(), best.position))
    }
}

/// The names in a list, which has semicolons between them or else commas. Two parts round a comma are one name if the
/// data calls a place so, if they are a position and not ids, or if they are a city and its country or state.
pub fn split_names(list: &str, data: &PredictionData) -> Vec<String> {
    let has_semicolons = list.contains(';');
    let parts = list.split(if has_semicolons { ';' } else { ',' }).filter(|part| !part.trim().is_empty());
    let mut names: Vec<String> = Vec::new();
    for part in parts {
        match names.last_mut() {
            Some(last) if !has_semicolons && data.continues(last, part) => {
                *last += &format!(",{}", part.trim_end())
            }
            _ => names.push(part.trim().to_owned()),
        }
    }
    names
}
