//! The job that infers a backbone.

use geodesica::error::Result;
use geodesica::manifold::Settings;
use geodesica::manifold::backbone::{BackboneJob, BackboneSettings, split_cut};
use serde::Deserialize;

use crate::background::Stop;
use crate::job::{Input, json};

#[derive(Deserialize)]
pub struct BackboneRequest {
    settings: Settings,
    /// `None` takes each pair's median.
    snapshot: Option<u32>,
    cut: Vec<Cut>,
    without: Vec<String>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Cut {
    Places([String; 2]),
    /// As the command takes it: `A,B`.
    Text(String),
}

impl BackboneRequest {
    pub fn run(self, input: &mut Input, stop: &Stop) -> Result<String> {
        let job = BackboneJob::new(&input.load_delays()?.dataset, &self.settings, self.snapshot)?;
        input.warn(job.warnings.clone());
        input.warn_of_dropped(&job.data.dropped);
        let places = |cut| match cut {
            Cut::Places(places) => Ok(places),
            Cut::Text(text) => split_cut(&text, &job.data.places),
        };
        let cut = self.cut.into_iter().map(places).collect::<Result<_>>()?;
        let mut work = job.start(BackboneSettings { shown: None, cut, without: self.without })?;
        stop.finish(&mut work)?;
        work.value().expect("it is finished").as_ref().as_ref().map(json).map_err(Clone::clone)
    }
}
