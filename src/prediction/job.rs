//! From a dataset to a prediction's result, for the command and Python.

use std::rc::Rc;

use super::data::PredictionData;
use super::names::Snapping;
use super::predictions::Predictions;
use super::result::PredictionResult;
use super::settings::PredictionSettings;
use super::stored::UsedDelays;
use super::surface::surface_score;
use crate::data::Dataset;
use crate::error::{Result, Warning};
use crate::formats::Loaded;
use crate::manifold::Settings;
use crate::task::Computation;

/// The places and delays of a predictor that is still to be fitted.
pub struct PredictionJob {
    pub data: Rc<PredictionData>,
    pub used: UsedDelays,
}

impl PredictionJob {
    /// Of several snapshots, the delays are those of one `snapshot`, or else each pair's median.
    pub fn new(loaded: &Loaded, settings: &Settings, snapshot: Option<u32>, seed: u32) -> Result<Self> {
        let data = PredictionData::new(loaded, settings, snapshot)?;
        data.check_size()?;
        let medians_of = match &loaded.dataset {
            Dataset::Latencies(own) if snapshot.is_none() => {
                Some(own.snapshots.len()).filter(|&count| count > 1)
            }
            _ => None,
        };
        Ok(Self {
            used: UsedDelays { medians_of, ..UsedDelays::new(&data, settings, seed) },
            data: Rc::new(data),
        })
    }

    /// What was assumed about the data. The places that were dropped are in `data` instead.
    pub fn warnings(&self) -> Vec<Warning> {
        self.data.warnings.iter().cloned().chain(self.data.relocation_warnings()).collect()
    }

    /// Refuses at once a name that means no place.
    pub fn start(self, at: &[String], scores_surface: Option<bool>) -> Result<Computation<PredictionResult>> {
        let Self { data, used } = self;
        let at = data.find_all(at, Snapping::Off)?;
        PredictionResult::check_size(&data, &at)?;
        let settings = PredictionSettings { scores_surface, ..PredictionSettings::default() };
        let wants_surface = settings.wants_surface(data.observations.metric.points.len());
        Ok(Computation::new(async move |meter| {
            let predictions = meter
                .part(if wants_surface { 0.1 } else { 0.8 }, Predictions::fit(data, used.seed, meter))
                .await;
            let surface =
                if wants_surface { meter.part(0.9, surface_score(&predictions, meter)).await } else { None };
            PredictionResult::new(&predictions, &at, used, surface, meter).await
        }))
    }
}
