//! How much each place weighs in a plan.

use super::settings::DemandSource;
use crate::data::{Attribute, Values};
use crate::error::{Error, Result};
use crate::formats::{counted, listed, quote};
use crate::gazetteer::city_at;
use crate::prediction::PredictionData;

/// The columns that hold demand unless the user says otherwise, the first that there is.
const DEFAULT_COLUMNS: [&str; 3] = ["weight", "users", "population"];

/// The demand of each of the data's places.
#[derive(Clone)]
pub struct PlanDemand {
    /// None is negative, and some are above 0.
    pub weights: Vec<f64>,
    /// Where they are from. It is never `Automatic`.
    pub source: DemandSource,
    /// Names the places that weigh nothing for want of a number, or a column that was likely meant.
    pub warning: Option<String>,
}

impl PlanDemand {
    pub fn new(data: &PredictionData, source: &DemandSource) -> Result<Self> {
        let column = |name: &str| {
            let named = |is_same: &dyn Fn(&str) -> bool| {
                data.attributes.0.iter().find(|column| is_same(&column.name))
            };
            named(&|own| own == name).or_else(|| named(&|own| own.eq_ignore_ascii_case(name)))
        };
        let unused = column("demand").filter(|_| *source == DemandSource::Automatic);
        let column = match source {
            DemandSource::Automatic => DEFAULT_COLUMNS.into_iter().find_map(column),
            DemandSource::Column(name) => Some(column(name).ok_or_else(|| unknown_column(data, name))?),
            DemandSource::Equal | DemandSource::Population => None,
        };
        let (mut weights, source, lack) = match (column, source) {
            (Some(column), _) => (
                numbers(data, column)?,
                DemandSource::Column(column.name.clone()),
                format!("no {}", quote(&column.name)),
            ),
            (None, DemandSource::Population) => (populations(data)?, source.clone(), "no city nearby".into()),
            (None, _) => (vec![1.0; data.places.len()], DemandSource::Equal, String::new()),
        };
        let lacking = data.places.iter().zip(&weights).filter(|(_, weight)| weight.is_nan());
        let lacking: Vec<String> = lacking.map(|(place, _)| place.named()).collect();
        weights.iter_mut().for_each(|weight| *weight = weight.max(0.0));
        if !weights.iter().sum::<f64>().is_normal() {
            return Err(Error::new("the demand of all places together must be a number above 0"));
        }
        let warning = (!lacking.is_empty()).then(|| {
            format!(
                "took the demand of {} with {lack} as 0: {}",
                counted(lacking.len(), "place"),
                listed(&lacking)
            )
        });
        let unused =
            unused.map(|own| format!("did not use the column {}: choose it as the demand", quote(&own.name)));
        Ok(Self { weights, source, warning: warning.or(unused) })
    }

    /// What a fraction of it is a fraction of, as in `40% of the places`.
    pub fn noun(&self) -> &'static str {
        match self.source {
            DemandSource::Equal => "places",
            DemandSource::Population => "population",
            DemandSource::Automatic | DemandSource::Column(_) => "demand",
        }
    }
}

/// The names of the places' columns that hold numbers.
pub fn demand_columns(data: &PredictionData) -> Vec<String> {
    let numeric = data.attributes.0.iter().filter(|column| matches!(column.values, Values::Numbers(_)));
    numeric.map(|column| column.name.clone()).collect()
}

fn unknown_column(data: &PredictionData, name: &str) -> Error {
    let known: Vec<String> = demand_columns(data).iter().map(|name| quote(name)).collect();
    let hint = if known.is_empty() {
        "they have none with numbers".into()
    } else {
        format!("they have {}", listed(&known))
    };
    Error::new(format!("the places have no column {} to take the demand from: {hint}", quote(name)))
}

/// A column's numbers, with NaN for the missing ones.
fn numbers(data: &PredictionData, column: &Attribute) -> Result<Vec<f64>> {
    let refusal = |place: usize, value: &str| {
        let (place, name) = (data.places[place].named(), quote(&column.name));
        Error::new(format!(
            "the {name} of {place} is {}, and demand must be a plain number from 0 up, such as 1200",
            quote(value)
        ))
    };
    match &column.values {
        Values::Numbers(numbers) => {
            match numbers.iter().position(|&number| number < 0.0 || number.is_infinite()) {
                Some(place) => Err(refusal(place, &numbers[place].to_string())),
                None => Ok(numbers.clone()),
            }
        }
        Values::Text(texts) => {
            let number = |(place, text): (usize, &Option<String>)| match text {
                Some(text) => text
                    .parse()
                    .ok()
                    .filter(|&number: &f64| number >= 0.0)
                    .ok_or_else(|| refusal(place, text)),
                None => Ok(f64::NAN),
            };
            texts.iter().enumerate().map(number).collect()
        }
    }
}

/// The places in one city share its population. One in no city has NaN.
fn populations(data: &PredictionData) -> Result<Vec<f64>> {
    if !data.metric.is_on_earth() {
        return Err(Error::new(
            "these places are in a plane, so they have no populations: give a column of demand",
        ));
    }
    let cities: Vec<_> = data.places.iter().map(|place| city_at(place.position)).collect();
    let mut counts: hashbrown::HashMap<&str, usize> = hashbrown::HashMap::new();
    cities.iter().flatten().for_each(|city| *counts.entry(&city.full_name).or_default() += 1);
    let shares =
        cities.iter().map(|city| Some(city.as_ref()?.population / counts[&*city.as_ref()?.full_name] as f64));
    Ok(shares.map(|share| share.unwrap_or(f64::NAN).round()).collect())
}
