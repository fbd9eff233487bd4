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
    /// Of this form: 1.
    pub version: u32,
    /// Distinct and ascending.
    pub times: Vec<f64>,
    /// Whether the times are Unix seconds, and not plain numbers such as years.
    #[serde(default)]
    pub are_dates: bool,
    /// What the values measure.
    #[serde(default)]
    pub quantity: String,
    /// The lower boundary of the lowest layer at each time.
    pub baseline: Vec<f64>,
    /// From bottom to top.
    pub layers: Vec<StreamLayer>,
    /// The total weighted 1-norm wiggle, whichever baseline was asked for.
    pub wiggle: f64,
    /// What it was made with.
    #[serde(default)]
    pub settings: Settings,
}

impl Streamgraph {
    /// The value of [`Self::format`].
    pub const FORMAT: &str = "geodesica/stream";

    /// What is wrong with a stored result, if it cannot be drawn.
    pub fn fault(&self) -> Option<&'static str> {
        let count = self.times.len();
        let values = || self.layers.iter().flat_map(|layer| &layer.values);
        let farthest = self.baseline.iter().fold(0.0, |most: f64, height| most.max(height.abs()));
        Some(if self.format != Self::FORMAT || self.version != 1 {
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
            return None;
        })
    }

    /// The data, with the layers in the order in which they are stacked.
    pub fn series(&self) -> TimeSeries {
        TimeSeries {
            times: self.times.clone(),
            are_dates: self.are_dates,
            quantity: self.quantity.clone(),
            layers: self.layers.clone(),
        }
    }
}
