//! The `geodesica/stream` result.

use serde::{Deserialize, Serialize};

use super::Settings;
use crate::data::{StreamLayer, TimeSeries};

/// Layers stacked on a baseline.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Stream"))]
pub struct Streamgraph {
    /// Always `geodesica/stream`.
    pub format: String,
    /// The version of the format: 1.
    pub version: u32,
    /// The times, distinct and ascending.
    pub times: Vec<f64>,
    /// Whether the times are Unix seconds, and not plain numbers such as years.
    #[serde(default)]
    pub are_dates: bool,
    /// What the values measure.
    #[serde(default)]
    pub quantity: String,
    /// The lower boundary of the lowest layer at each time.
    pub baseline: Vec<f64>,
    /// The layers, from bottom to top.
    pub layers: Vec<StreamLayer>,
    /// The total weighted 1-norm wiggle, whichever baseline was asked for.
    pub wiggle: f64,
    /// The settings that gave this result.
    #[serde(default)]
    pub settings: Settings,
}

impl Streamgraph {
    pub const FORMAT: &str = "geodesica/stream";

    /// Checks that a stored result can be drawn.
    pub fn validate(&self) -> Result<(), &'static str> {
        let count = self.times.len();
        let values = || self.layers.iter().flat_map(|layer| &layer.values);
        let farthest = self.baseline.iter().fold(0.0, |max: f64, height| max.max(height.abs()));
        Err(if self.format != Self::FORMAT || self.version != 1 {
            "it is not a streamgraph of version 1"
        } else if count == 0 || self.layers.is_empty() {
            "it has no times or no layers"
        } else if !self.times.is_sorted_by(|a, b| a < b)
            || !(self.times[count - 1] - self.times[0]).is_finite()
        {
            "its times are not ascending numbers"
        } else if self.baseline.len() != count || self.layers.iter().any(|layer| layer.values.len() != count)
        {
            "its baseline and layers do not have one value for each time"
        } else if values().any(|&value| value < 0.0) {
            "a layer has a negative value"
        } else if !self.baseline.iter().all(|height| height.is_finite())
            || !(2.0 * (farthest + values().sum::<f64>())).is_finite()
        {
            "its values are too large to stack"
        } else {
            return Ok(());
        })
    }

    /// The data, with the layers in the order in which they are stacked.
    pub fn series(&self) -> TimeSeries {
        TimeSeries {
            times: self.times.clone(),
            are_dates: self.are_dates,
            quantity: self.quantity.clone(),
            layers: self.layers.clone(),
            layers_are_rows: false,
        }
    }
}
