//! From a dataset's delays to a plan's result, for the command and Python.

use std::rc::Rc;

use super::planner::Planner;
use super::question::PlanQuestion;
use super::result::PlanResult;
use super::settings::PlanSettings;
use crate::error::{Error, Result, Warning};
use crate::prediction::{PredictionJob, Predictions};
use crate::task::Computation;

/// The work on a plan, and what was assumed about its demand. A name that means no place is refused at once.
pub fn start_plan(
    job: PredictionJob,
    settings: &PlanSettings,
) -> Result<(Computation<PlanResult>, Option<Warning>)> {
    let PredictionJob { data, used } = job;
    let question = PlanQuestion::new(&data, settings, None)?;
    if let Some(unknown) = question.skipped().next() {
        return Err(unknown.clone());
    }
    if question.sites.is_empty() && (settings.add == 0 || question.candidates.is_empty()) {
        return Err(Error::new("a plan needs a site: name today's, or add at least one"));
    }
    let warning = question.demand.warning.clone().map(Warning::new);
    let work = Computation::new(async move |meter| {
        let predictions = meter.part(0.7, Predictions::fit(data.clone(), used.seed, meter)).await;
        PlanResult::new(&Planner::new(Rc::new(predictions)).plan(question, meter).await, &data, used)
    });
    Ok((work, warning))
}
