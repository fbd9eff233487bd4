//! The places where a site may be added.

use super::settings::{Among, CandidateSite, PlanSettings};
use crate::data::{Place, Position};
use crate::error::{Error, Result};
use crate::formats::{File, ListedPlace, quote, read_places};
use crate::gazetteer::{cities_of_at_least, city_alone};
use crate::prediction::{PredictionData, PredictionPlace, Snapping};

const LARGE_CITY_POPULATION: f64 = 1e6;
/// Two files may round the coordinates of one place differently, or give its city's centre.
pub const SAME_PLACE_KM: f64 = 50.0;
/// The delays of more pairs of a candidate and a place than this would not fit in a browser's memory.
const MAX_PAIRS: usize = 4_000_000;

/// The candidates in a list of names, or in a table of places.
pub fn read_candidates(file: &File) -> Result<Vec<CandidateSite>> {
    let candidate = |ListedPlace { place: Place { id, label, position }, line }| CandidateSite {
        label: Some(label).filter(|label| *label != id),
        position: position.map(|Position { x, y }| [x, y]),
        id,
        origin: Some((file.name.clone(), line)),
    };
    Ok(read_places(file)?.into_iter().map(candidate).collect())
}

/// The distinct candidates, and an error for each of the user's that means no place.
pub fn candidates(
    data: &PredictionData,
    settings: &PlanSettings,
) -> Result<(Vec<PredictionPlace>, Vec<Error>)> {
    let (all, mut unknown): (Vec<PredictionPlace>, _) = match settings.among {
        Among::Measured => {
            (data.places.iter().filter(|place| place.is_measured).cloned().collect(), Vec::new())
        }
        Among::Cities => (large_cities(data)?, Vec::new()),
        Among::Listed => (Vec::new(), Vec::new()),
    };
    let listed = if settings.among == Among::Listed { &settings.candidates[..] } else { &[] };
    let (count, places) = (all.len() + listed.len(), data.places.len());
    if count * places > MAX_PAIRS {
        return Err(Error::new(format!(
            "there are {count} candidates for {places} places, and a plan takes at most {MAX_PAIRS} pairs of the two"
        )));
    }
    let listed = listed.iter().filter_map(|site| {
        let blame = |error: Error| match &site.origin {
            Some((file, line)) => error.on_line(*line).in_file(file),
            None => error,
        };
        resolve(data, site).map_err(|error| unknown.push(blame(error))).ok()
    });
    let mut distinct: Vec<PredictionPlace> = Vec::new();
    for place in all.into_iter().chain(listed) {
        distinct.extend(
            Some(place).filter(|place| !distinct.iter().any(|other| other.is(place) || other.id == place.id)),
        );
    }
    Ok((distinct, unknown))
}

/// A candidate that has the name of a place nearby is that place, whose measurements then count.
fn resolve(data: &PredictionData, site: &CandidateSite) -> Result<PredictionPlace> {
    let Some([x, y]) = site.position else { return resolve_name(data, site) };
    let (position, name) = (Position { x, y }, quote(&site.id));
    let [east, north] = if data.metric.is_on_earth() { [360.0, 90.0] } else { [1e100; 2] };
    if !(x.abs() <= east && y.abs() <= north) {
        return Err(Error::new(format!("the position of the candidate {name} is out of range")));
    }
    if site.id.is_empty() {
        return data.find(&data.position_name(position), Snapping::Off);
    }
    let label = site.label.as_ref().unwrap_or(&site.id);
    let mut namesakes = [&site.id, label].into_iter().flat_map(|name| data.called(name));
    if let Some(same) = namesakes.find(|place| data.km_between(position, place.position) <= SAME_PLACE_KM) {
        return Ok(same.clone());
    }
    match data.place(&site.id).map(|other| data.km_between(position, other.position)) {
        None => Ok(data.new_place(site.id.clone(), label.clone(), position)),
        Some(km) => Err(Error::new(format!(
            "the candidate {name} has the id of a place that is {km:.0} km from it: give it another"
        ))),
    }
}

/// Of a candidate with an id and a label, the id decides if the data has it. A number may only count the list's rows, so
/// the label must then agree.
fn resolve_name(
    data: &PredictionData,
    CandidateSite { id, label, .. }: &CandidateSite,
) -> Result<PredictionPlace> {
    let name = label.as_ref().unwrap_or(id);
    let is_meant = |place: &&PredictionPlace| id.parse::<f64>().is_err() || data.called(name).contains(place);
    data.place(id).filter(is_meant).cloned().map_or_else(|| data.find(name, Snapping::ToMeasured), Ok)
}

/// A city that has a measured place is that place.
fn large_cities(data: &PredictionData) -> Result<Vec<PredictionPlace>> {
    if !data.metric.is_on_earth() {
        return Err(Error::new("these places are in a plane, so no city is a candidate"));
    }
    let cities = cities_of_at_least(LARGE_CITY_POPULATION).into_iter();
    let places = cities.map(|city| match data.measured_near(city.position) {
        Some(place) => place.clone(),
        None => data.new_place(city.full_name.clone(), city_alone(&city.full_name).to_owned(), city.position),
    });
    Ok(places.collect())
}
