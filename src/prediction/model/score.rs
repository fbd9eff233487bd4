//! The figures of a validation.

use serde::{Deserialize, Serialize};

use super::statistics::median;

/// How well delays were predicted that the fit had not seen. A part is `None` with too little data to hide any.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Validation {
    /// With a quarter of the pairs hidden.
    pub pairs: Option<HeldOutScores>,
    /// With a quarter of the places hidden whole, on all their pairs.
    pub places: Option<HeldOutScores>,
}

/// The scores on one split of the pairs.
#[derive(Clone, Debug, PartialEq)]
pub struct HeldOutScores {
    /// The hidden pairs, as ascending indices into the observations.
    pub hidden: Vec<u32>,
    /// Ours, the great circle's and, for hidden pairs, Vivaldi's.
    pub scores: Vec<MethodScore>,
    /// The share of the hidden delays that lie in their 90% intervals.
    pub coverage: f64,
    pub median_width_ms: f64,
}

/// A way to predict delays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum PredictionMethod {
    /// The predictor's own.
    GaussianProcess,
    /// The least-squares line of delay on distance.
    GreatCircle,
    /// Points of a plane, each with a height.
    Vivaldi,
    /// The geodesics of the latency manifold.
    Surface,
}

/// One method's errors on hidden delays.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct MethodScore {
    pub method: PredictionMethod,
    /// The mean squared error.
    pub mse_ms2: f64,
    /// The median absolute error.
    pub median_error_ms: f64,
}

impl MethodScore {
    /// Scores pairs of a predicted and a measured delay.
    pub fn new(method: PredictionMethod, delays: &[(f64, f64)]) -> Self {
        let mut errors: Vec<f64> =
            delays.iter().map(|(predicted, measured)| (predicted - measured).abs()).collect();
        let mse_ms2 = errors.iter().map(|error| error * error).sum::<f64>() / errors.len().max(1) as f64;
        Self { method, mse_ms2, median_error_ms: median(&mut errors) }
    }
}
