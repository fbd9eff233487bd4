//! The places and measurements that a stored prediction or plan holds, from which it is made again.

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

use super::data::PredictionData;
use super::place::PlaceRow;
use crate::data::{Coordinates, Latencies, Measurement, Place, Position, Snapshot};
use crate::manifold::{Settings, Speed};

/// The settings under which a result's delays were validated and fitted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct UsedDelays {
    /// The reference speed. `None` is the RTT of light in fibre.
    pub speed: Option<Speed>,
    /// The ids of the places whose positions were to be trusted.
    pub keep: Vec<String>,
    pub seed: u32,
    /// How many snapshots each delay is the median of, if that is several.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub medians_of: Option<usize>,
}

impl UsedDelays {
    pub fn new(data: &PredictionData, settings: &Settings, seed: u32) -> Self {
        Self { speed: data.metric.speed, keep: settings.keep.clone(), seed, medians_of: None }
    }
}

#[derive(Serialize, Deserialize)]
pub struct StoredPair {
    pub source: String,
    pub target: String,
    pub rtt_ms: Option<f64>,
}

/// The fields that a `geodesica/prediction` and a `geodesica/plan` share.
#[derive(Deserialize)]
pub struct StoredDelays {
    pub settings: UsedDelays,
    pub places: Vec<PlaceRow>,
    pub pairs: Vec<StoredPair>,
}

impl StoredDelays {
    /// The data again, or what is wrong with it. A result may have been edited, so nothing in it is trusted.
    pub fn latencies(&self) -> Result<Latencies, &'static str> {
        let is_on_earth = self.places.iter().any(|place| place.latitude.is_some());
        let place = |row: &PlaceRow| {
            let ([x, y], [east, north]) = if is_on_earth {
                ([row.longitude, row.latitude], [360.0, 90.0])
            } else {
                ([row.x, row.y], [1e100; 2])
            };
            let position = Position { x: x.filter(|x| x.abs() <= east)?, y: y.filter(|y| y.abs() <= north)? };
            Some(Place { id: row.id.clone(), label: row.label.clone(), position: Some(position) })
        };
        let places: Vec<Place> =
            self.places.iter().map(place).collect::<Option<_>>().ok_or("a place has no position")?;
        let index: HashMap<&str, u32> = self.places.iter().map(|place| &*place.id).zip(0..).collect();
        if index.len() < places.len() {
            return Err("a place is repeated");
        }
        let mut measurements = Vec::new();
        for (pair, rtt_ms) in self.pairs.iter().filter_map(|pair| Some((pair, pair.rtt_ms?))) {
            match [&pair.source, &pair.target].map(|id| index.get(&**id).copied()) {
                _ if rtt_ms <= 0.0 => return Err("a delay is not above 0"),
                [Some(source), Some(target)] if source != target => {
                    measurements.push(Measurement { source, target, rtt_ms })
                }
                _ => return Err("a pair is not of two of its places"),
            }
        }
        if measurements.is_empty() {
            return Err("it has no measured delay");
        }
        Ok(Latencies {
            places,
            coordinates: if is_on_earth { Coordinates::Geographic } else { Coordinates::Plane },
            snapshots: vec![Snapshot { measurements, ..Snapshot::default() }],
            ..Latencies::default()
        })
    }
}
