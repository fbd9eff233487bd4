//! Assigns each setting to the stage of the pipeline that reads it.
//!
//! A stage is given its key and never the settings, and is cached under that key, so its result cannot go stale.

use crate::data::Weights;
use crate::embedding::methods::Method;
use crate::embedding::methods::options::MethodOptions;
use crate::embedding::search::cache::DrawingKey;
use crate::embedding::settings::Settings;

/// The settings, split by stage.
#[derive(Clone, Copy)]
pub struct StageKeys {
    /// When this changes, every later stage is dropped.
    pub metric: MetricKey,
    /// The method that was asked for, from which the one in force is chosen.
    pub method: Option<Method>,
    pub drawing: DrawingKey,
    pub options: MethodOptions,
    /// The frame of a recording to show. Picking one is cheap, and is not cached.
    pub frame: Option<f64>,
}

/// The settings that the graph and its distances depend on.
#[derive(Clone, Copy, PartialEq)]
pub struct MetricKey {
    pub weights: Weights,
}

/// The settings that a layout in Euclidean space depends on.
#[derive(Clone, Copy, PartialEq)]
pub struct SolverKey {
    pub method: Method,
    pub options: MethodOptions,
}

impl StageKeys {
    #[deny(unused_variables, reason = "a setting that is in no key would change nothing")]
    pub fn new(settings: &Settings, default_weights: Weights) -> Self {
        // There is no `..` here, so that a new setting does not compile until it is assigned to a stage.
        let Settings {
            geometry,
            method,
            weights,
            polish,
            extent,
            seed,
            dimensions,
            // Its default depends on the method, so it is read through `Settings::weighting`.
            weighting: _,
            landmarks,
            landmark_choice,
            neighbours,
            coverage,
            friction,
            phases,
            warm_start,
            moment,
        } = *settings;
        Self {
            metric: MetricKey { weights: weights.unwrap_or(default_weights) },
            method,
            drawing: DrawingKey { geometry, extent, polish },
            options: MethodOptions {
                seed,
                dimensions,
                weighting: settings.weighting(),
                landmarks,
                landmark_choice,
                neighbours,
                coverage,
                friction,
                phases,
                warm_start,
            },
            frame: moment,
        }
    }
}
