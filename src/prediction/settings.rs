//! From where the map shows delay, and how the predictor is validated.

use serde::{Deserialize, Serialize};

/// The settings of the predictor, which a plan uses too.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct PredictionSettings {
    /// The place from which the map shows delay: an id, a label, a name in the gazetteer, or `LAT,LON`. An empty name
    /// shows none, not even that of an opened result.
    pub origin: Option<String>,
    /// Whether the validation scores the latency fit's surface too. `None` does so if that is quick.
    pub scores_surface: Option<bool>,
    /// The seed of the validation's splits.
    pub seed: u32,
}

impl PredictionSettings {
    /// Whether the surface is to be scored, for so many measured places.
    pub fn wants_surface(&self, places: usize) -> bool {
        /// The latency fit of so many takes about a second.
        const MAX_QUICK_PLACES: usize = 64;
        self.scores_surface.unwrap_or(places <= MAX_QUICK_PLACES)
    }
}
