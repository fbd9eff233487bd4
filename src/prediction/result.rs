//! The `geodesica/prediction` result.

use serde::Serialize;

use super::data::PredictionData;
use super::model::MethodScore;
use super::place::{PlaceRow, PredictionPlace};
use super::predictions::{Delay, Predictions};
use super::relocation::Relocation;
use super::stored::UsedDelays;
use super::validation::ValidationReport;
use crate::data::Sorting;
use crate::error::{Error, Result};
use crate::formats::write::{Cell, Csv};
use crate::manifold::result::Dropped;
use crate::task::Meter;

/// The pairs of more places than this would not fit in memory.
const MAX_PLACES: usize = 3000;

/// The delay of every pair of places, measured or not.
#[derive(Serialize)]
pub struct PredictionResult {
    /// Always `geodesica/prediction`.
    pub format: &'static str,
    pub version: u32,
    /// The answer in sentences.
    pub summary: Vec<String>,
    pub settings: UsedDelays,
    /// The ids of the places that were asked about.
    pub at: Vec<String>,
    pub validation: ValidationReport,
    /// Those of the data, and then the new ones that were asked about.
    pub places: Vec<PlaceRow>,
    pub mislocated: Vec<RelocationRow>,
    /// The places that had no position, and have the one that their delays give.
    pub located: Vec<RelocationRow>,
    pub dropped: Vec<Dropped>,
    pub pairs: Vec<PredictedPair>,
}

#[derive(Serialize)]
pub struct PredictedPair {
    pub source: String,
    pub target: String,
    /// The least measurement.
    pub rtt_ms: Option<f64>,
    pub predicted_ms: f64,
    /// The ends of the 90% interval.
    pub low_ms: f64,
    pub high_ms: f64,
}

/// Where the delays of a place put it. All but its id is `None` if that is not known.
#[derive(Serialize)]
pub struct RelocationRow {
    pub id: String,
    /// The likeliest city, with its state and country.
    pub city: Option<String>,
    pub latitude: Option<f64>,
    pub longitude: Option<f64>,
    /// How far from there the delays allow it to be.
    pub radius_km: Option<f64>,
}

impl PredictionResult {
    /// Refuses too many places, with those that are asked about.
    pub fn check_size(data: &PredictionData, at: &[PredictionPlace]) -> Result<()> {
        let count = data.places.len() + at.iter().filter(|place| place.index.is_none()).count();
        if count <= MAX_PLACES {
            return Ok(());
        }
        Err(Error::new(format!(
            "there are {count} places, and a result holds the pairs of at most {MAX_PLACES}"
        )))
    }

    /// `at` are the distinct places that are asked about.
    pub async fn new(
        predictions: &Predictions,
        at: &[PredictionPlace],
        settings: UsedDelays,
        surface: Option<MethodScore>,
        meter: &Meter,
    ) -> Self {
        let data = &predictions.data;
        let all = data.places.iter().chain(at.iter().filter(|place| place.index.is_none())).cloned();
        let destinations = predictions.destinations(all.collect(), meter).await;
        let places = &destinations.places;
        let mut pairs = Vec::with_capacity(places.len() * (places.len() - 1) / 2);
        for (index, source) in places.iter().enumerate() {
            let later = places.iter().zip(predictions.row(source, &destinations)).skip(index + 1);
            pairs.extend(later.map(|(target, Delay { rtt_ms, estimate })| PredictedPair {
                source: source.id.clone(),
                target: target.id.clone(),
                rtt_ms,
                predicted_ms: estimate.predicted_ms,
                low_ms: estimate.low_ms,
                high_ms: estimate.high_ms,
            }));
            meter.set_progress((index + 1) as f64 / places.len() as f64);
            meter.spend(places.len() * predictions.work_per_destination()).await;
        }
        let validation = ValidationReport::new(predictions.predictor.validation(), surface);
        let answers =
            at.iter().map(|origin| outlook(origin, places, &predictions.row(origin, &destinations)));
        Self {
            format: "geodesica/prediction",
            version: 1,
            summary: answers.chain(predictions.caveat.clone()).chain(validation.sentences()).collect(),
            settings,
            at: at.iter().map(|place| place.id.clone()).collect(),
            validation,
            places: places.iter().map(|place| place.row(data.metric.is_on_earth())).collect(),
            mislocated: data.mislocated.iter().map(|suspect| RelocationRow::new(suspect, data)).collect(),
            located: data.located.iter().map(|found| RelocationRow::new(found, data)).collect(),
            dropped: data.dropped.clone(),
            pairs,
        }
    }

    /// A row for each pair or, if some places were asked about, for each of their pairs, with that place first.
    pub fn csv(&self) -> String {
        let label_of: hashbrown::HashMap<&str, &str> =
            self.places.iter().map(|at| (&*at.id, &*at.label)).collect();
        let mut csv =
            Csv::new("source target rtt_ms predicted_ms low_ms high_ms source_label target_label".split(' '));
        let mut add = |ids: [&str; 2], pair: &PredictedPair| {
            let numbers = [pair.rtt_ms.unwrap_or(f64::NAN), pair.predicted_ms, pair.low_ms, pair.high_ms];
            let labels = ids.map(|id| Cell::Text(label_of[id]));
            csv.row(ids.map(Cell::Text).into_iter().chain(numbers.map(Cell::Number)).chain(labels));
        };
        for origin in &self.at {
            for pair in self.pairs.iter().filter(|pair| pair.source == *origin || pair.target == *origin) {
                add([origin, if pair.source == *origin { &pair.target } else { &pair.source }], pair);
            }
        }
        self.pairs
            .iter()
            .filter(|_| self.at.is_empty())
            .for_each(|pair| add([&pair.source, &pair.target], pair));
        csv.finish()
    }
}

impl RelocationRow {
    fn new(Relocation { place, whereabouts, .. }: &Relocation, data: &PredictionData) -> Self {
        let found = whereabouts.as_ref();
        Self {
            id: data.places[*place as usize].id.clone(),
            city: found.and_then(|found| Some(found.city.as_ref()?.name.clone())),
            latitude: found.map(|found| found.position.y),
            longitude: found.map(|found| found.position.x),
            radius_km: found.map(|found| found.radius_km),
        }
    }
}

/// What an origin sees of some places, to which it has these `delays`, in a sentence or two.
pub fn outlook(origin: &PredictionPlace, places: &[PredictionPlace], delays: &[Delay]) -> String {
    let mut others: Vec<_> =
        places.iter().zip(delays.iter().copied()).filter(|(place, _)| !place.is(origin)).collect();
    others.order_by(|a, b| a.1.ms().total_cmp(&b.1.ms()));
    let ((nearest, least), (_, median)) = (others[0], others[(others.len() - 1) / 2]);
    let (subject, verb) = if origin.is_measured { ("", "is") } else { ("A site in ", "would be") };
    let predicted = others.iter().filter(|other| other.1.rtt_ms.is_none()).count();
    let basis = match predicted {
        0 => String::new(),
        _ if predicted == others.len() => " All are predicted, with 90% intervals.".into(),
        _ => format!(" {predicted} of {} are predicted, with 90% intervals.", others.len()),
    };
    format!(
        "{subject}{} {verb} {} from {}, the nearest, and within {} of half of the {} places.{basis}",
        origin.name(),
        least.text(),
        nearest.name(),
        median.brief(),
        others.len()
    )
}
