//! What a user can choose about a streamgraph.

use serde::{Deserialize, Serialize};

/// What the lowest layer rests on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum StreamBaseline {
    /// Minimum weighted 1-norm wiggle: a jump in one layer leaves most others in place.
    #[default]
    OneNorm,
    /// Minimum weighted 2-norm wiggle, as in d3: a jump is spread over all layers.
    TwoNorm,
    /// Symmetric about a level line.
    Centred,
    /// A level line, as in a stacked area chart.
    Flat,
}

/// How the layers are stacked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum StreamOrder {
    /// The minimum-wiggle order: best first, then improved by swapping neighbours (2-opt).
    #[default]
    TwoOpt,
    /// From the middle outward, each time the layer that wiggles least.
    BestFirst,
    /// From the bottom up, by when each layer starts.
    Onset,
    /// From the middle outward, by when each layer starts.
    InsideOut,
    /// From the bottom up, as in the file.
    Given,
}

/// The same series and settings give the same streamgraph.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StreamSettings"))]
#[serde(default)]
pub struct Settings {
    /// What the lowest layer rests on.
    pub baseline: StreamBaseline,
    /// How the layers are stacked.
    pub order: StreamOrder,
    /// The seed of the shuffles of [`StreamOrder::TwoOpt`].
    pub seed: u32,
}
