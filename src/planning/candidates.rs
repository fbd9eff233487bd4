//! The places where a site may be added.

use super::settings::{Among, CandidateSite, PlanSettings};
use crate::data::{Place, Position};
use crate::error::{Error, Result};
use crate::formats::{File, quote, read_places};
use crate::gazetteer::{cities_of_at_least, city_alone};
use crate::prediction::{PredictionData, PredictionPlace, Snapping};

const LARGE_CITY_POPULATION: f64 = 1e6;
/// The delays of more pairs of a candidate and a place than this would not fit in a browser's memory.
const MAX_PAIRS: usize = 4_000_000;

/// The candidates in a list of names, or in a table of places.
pub fn read_candidates(file: &File) -> Result<Vec<CandidateSite>> {
    let candidate = |Place { id, label, position }| CandidateSite {
        label: Some(label).filter(|label| *label != id),
        position: position.map(|Position { x, y }| [x, y]),
        id,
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
    let listed =
        listed.iter().filter_map(|site| resolve(data, site).map_err(|error| unknown.push(error)).ok());
    let mut distinct: Vec<PredictionPlace> = Vec::new();
    for place in all.into_iter().chain(listed) {
        distinct.extend(
            Some(place).filter(|place| !distinct.iter().any(|other| other.is(place) || other.id == place.id)),
        );
    }
    Ok((distinct, unknown))
}

/// A candidate that has the id of a place nearby is that place, whose measurements then count.
fn resolve(data: &PredictionData, site: &CandidateSite) -> Result<PredictionPlace> {
    /// Two files may round the coordinates of one place differently, or give its city's centre.
    const SAME_PLACE_KM: f64 = 50.0;
    let Some([x, y]) = site.position else { return data.find(&site.id, Snapping::ToMeasured) };
    let (position, metric, name) = (Position { x, y }, &data.metric, quote(&site.id));
    let [east, north] = if metric.is_on_earth() { [360.0, 90.0] } else { [1e100; 2] };
    if !(x.abs() <= east && y.abs() <= north) {
        return Err(Error::new(format!("the position of the candidate {name} is out of range")));
    }
    let Some(namesake) = data.places.iter().find(|place| place.id == site.id) else {
        return Ok(data.new_place(
            site.id.clone(),
            site.label.as_ref().unwrap_or(&site.id).clone(),
            position,
        ));
    };
    match metric.km_between(metric.point(position), metric.point(namesake.position)) {
        ..=SAME_PLACE_KM => Ok(namesake.clone()),
        km => Err(Error::new(format!(
            "the candidate {name} has the id of a place that is {km:.0} km from it: give it another"
        ))),
    }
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
