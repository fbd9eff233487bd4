//! Every method on one graph, with its time and its measures.

use serde::Serialize;

use super::methods::Method;
use super::pipeline::Pipeline;
use super::quality::Quality;
use super::quality::measures::Measures;
use super::settings::Settings;
use crate::data::Dataset;
use crate::error::Result;
use crate::geometry::Space;
use crate::task::{Progress, Stepper};

/// How one method fared.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ComparisonRow {
    pub method: Method,
    /// The method's scores, unless it was refused.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub outcome: Option<ComparisonOutcome>,
    /// Why it does not suit the graph or the settings.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub refusal: Option<String>,
}

/// The scores of one method's layout.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ComparisonOutcome {
    /// The space that it drew in.
    pub geometry: Space,
    /// The time from the graph to the measured layout, with nothing cached from other runs.
    pub seconds: f64,
    /// Its stress and distortion.
    pub quality: Quality,
    pub measures: Measures,
}

/// Runs one method after another under the same settings.
pub struct MethodComparison {
    pipeline: Pipeline,
    settings: Settings,
    /// Gives the seconds since any fixed time.
    clock: fn() -> f64,
    rows: Vec<ComparisonRow>,
    /// The time that the present method has taken, once it has begun.
    seconds: Option<f64>,
}

impl MethodComparison {
    /// The settings' own method is not read. With no geometry, each method draws where it would by itself.
    pub fn new(dataset: &Dataset, settings: &Settings, clock: fn() -> f64) -> Result<Self> {
        let settings = Settings { method: None, moment: None, warm_start: false, ..settings.clone() };
        let mut pipeline = Pipeline::new(dataset)?;
        pipeline.configure(&settings)?;
        Ok(Self { pipeline, settings, clock, rows: Vec::new(), seconds: None })
    }

    /// A row for each of [`Method::ALL`] that has finished.
    pub fn rows(&self) -> &[ComparisonRow] {
        &self.rows
    }
}

impl Stepper for MethodComparison {
    fn step(&mut self) -> Progress {
        let Some(&method) = Method::ALL.get(self.rows.len()) else { return Progress::Done };
        let (began, mut fraction) = ((self.clock)(), 0.0);
        if self.seconds.is_none() {
            match self.pipeline.measure_afresh(&Settings { method: Some(method), ..self.settings.clone() }) {
                Ok(()) => self.seconds = Some(0.0),
                Err(error) => {
                    self.rows.push(ComparisonRow { method, outcome: None, refusal: Some(error.cause) })
                }
            }
        }
        if let Some(before) = self.seconds.take() {
            let progress = self.pipeline.step();
            let seconds = before + ((self.clock)() - began).max(0.0);
            if let Progress::Working(done) = progress {
                (self.seconds, fraction) = (Some(seconds), done);
            } else {
                let outcome = self.pipeline.current().and_then(|layout| {
                    let (geometry, quality) = (layout.geometry, layout.quality);
                    Some(ComparisonOutcome { geometry, seconds, quality, measures: layout.measures? })
                });
                self.rows.push(ComparisonRow { method, outcome, refusal: None });
            }
        }
        Progress::Working((self.rows.len() as f64 + fraction) / Method::ALL.len() as f64)
    }
}
