//! Quantities that change through time.

use serde::{Deserialize, Serialize};

/// One band of a streamgraph.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StreamLayer {
    pub name: String,
    /// One for each time, finite and at least zero.
    pub values: Vec<f64>,
}

/// Layers that share their times.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TimeSeries {
    /// Distinct and ascending.
    pub times: Vec<f64>,
    /// Whether the times are Unix seconds, and not plain numbers such as years.
    pub are_dates: bool,
    /// What the values measure.
    pub quantity: String,
    /// In order of first appearance.
    pub layers: Vec<StreamLayer>,
    /// Whether the layers are named in a table's rows, whose order means nothing, and not by its columns.
    pub layers_are_rows: bool,
}
