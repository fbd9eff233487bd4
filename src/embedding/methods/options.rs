//! The settings that a layout method reads.

use serde::{Deserialize, Serialize};

/// How much the error of a pair counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Weighting {
    /// The same for all pairs, which favours the long distances.
    Equal,
    /// By 1/d², where d is the pair's distance in the graph.
    Relative,
}

/// How landmarks are chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum LandmarkChoice {
    /// At random.
    #[default]
    Random,
    /// Each as far as can be from those before it.
    MaxMin,
}

/// All that a method sees of the settings, which describe each field. Its layout is cached under this, so it can
/// depend on no setting that is not in its key.
#[derive(Clone, Copy, PartialEq)]
pub struct MethodOptions {
    pub seed: u32,
    pub dimensions: u32,
    pub weighting: Weighting,
    pub landmarks: Option<u32>,
    pub landmark_choice: LandmarkChoice,
    pub neighbours: u32,
    pub coverage: Option<f64>,
    pub friction: f64,
    pub phases: u32,
    pub warm_start: bool,
}
