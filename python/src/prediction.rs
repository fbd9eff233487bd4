//! The jobs that predict delays and plan sites.

use geodesica::error::Result;
use geodesica::manifold::Settings;
use geodesica::planning::{PlanSettings, start_plan};
use geodesica::prediction::PredictionJob;
use serde::Deserialize;

use crate::background::Stop;
use crate::job::{Input, json};

/// Which delays a predictor is fitted to.
#[derive(Deserialize)]
pub struct DelayRequest {
    settings: Settings,
    /// `None` takes each pair's median.
    snapshot: Option<u32>,
    seed: u32,
}

impl DelayRequest {
    fn job(&self, input: &mut Input) -> Result<PredictionJob> {
        let job = PredictionJob::new(&input.load_delays()?, &self.settings, self.snapshot, self.seed)?;
        input.warn(job.warnings());
        input.warn_of_dropped(&job.data.dropped);
        Ok(job)
    }

    pub fn predict(
        &self,
        at: &[String],
        scores_surface: Option<bool>,
        input: &mut Input,
        stop: &Stop,
    ) -> Result<String> {
        let mut work = self.job(input)?.start(at, scores_surface)?;
        stop.finish(&mut work)?;
        Ok(json(&**work.value().expect("it is finished")))
    }

    pub fn plan(&self, settings: &PlanSettings, input: &mut Input, stop: &Stop) -> Result<String> {
        let (mut work, warning) = start_plan(self.job(input)?, settings)?;
        input.warn(warning);
        stop.finish(&mut work)?;
        Ok(json(&**work.value().expect("it is finished")))
    }
}
