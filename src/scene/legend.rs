//! What the colours and sizes of a picture mean.

use serde::{Deserialize, Serialize};

use super::color::{Color, Ramp};

/// One block of the legend. Parts that are empty are left out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Legend {
    pub title: String,
    /// The stops of a colour bar, from left to right, as `#rrggbb`.
    pub ramp: Vec<String>,
    /// Labels that are evenly spaced under the bar, from end to end.
    pub ticks: Vec<String>,
    /// Samples with their meanings.
    pub keys: Vec<Key>,
    /// A line of small print.
    pub note: String,
    /// Whether it explains the marks of a selection, and so comes and goes with that.
    pub is_of_selection: bool,
}

/// A sample of a mark.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Key {
    pub label: String,
    /// As `#rrggbb`.
    pub color: String,
    pub shape: KeyShape,
    /// A dot's radius or a line's width, in CSS pixels.
    pub size: f32,
}

/// The form of a [`Key`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Shape"))]
#[serde(rename_all = "kebab-case")]
pub enum KeyShape {
    /// A disc.
    Dot,
    /// The outline of a disc.
    Ring,
    /// A solid line.
    Line,
    /// A dashed line.
    Dashes,
}

impl Legend {
    /// A colour bar.
    pub fn bar(title: String, ramp: &Ramp, ticks: &[impl ToString]) -> Self {
        let ticks = ticks.iter().map(ToString::to_string).collect();
        Self { title, ramp: ramp.0.map(Color::hex).to_vec(), ticks, ..Self::default() }
    }
}

impl Key {
    pub fn new(label: impl Into<String>, color: Color, shape: KeyShape, size: f32) -> Self {
        Self { label: label.into(), color: color.hex(), shape, size }
    }
}
