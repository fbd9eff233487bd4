//! What the plan's section of the side panel shows.

use serde::Serialize;

use super::catchments::Catchments;
use super::drawing::site_color;
use crate::error::Error;
use crate::planning::{DemandSource, PlanOutcome, PlanSettings, SiteRole, demand_columns, summary};
use crate::views::manifold::map::Map;

/// There is one while a plan is asked for.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PlanPanel {
    /// The settings in force, which for a result file are its own until the user changes one.
    settings: PlanSettings,
    /// The places' columns that could be the demand.
    columns: Vec<String>,
    /// Why there is no plan.
    problem: Option<String>,
    /// `None` until it is known.
    answer: Option<PlanAnswer>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct PlanAnswer {
    /// The headline, and then what it rests on.
    summary: Vec<String>,
    /// Why some of the settings' names were skipped.
    skipped: Vec<String>,
    /// The demand in force, which is never `automatic`.
    demand: DemandSource,
    /// Names the places that lack a number for it.
    demand_warning: Option<String>,
    candidates: usize,
    /// Whether the search proved that no other additions do better.
    optimal: bool,
    before: PlanOutcome,
    sites: Vec<PlanSiteRow>,
    /// The best plan for each number of additions.
    gains: Vec<PlanGainRow>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct PlanSiteRow {
    /// What the settings call it, or would.
    name: String,
    /// The id of its node.
    id: String,
    label: String,
    role: SiteRole,
    /// As `#rrggbb`.
    color: String,
    /// Whether it has delays of its own.
    measured: bool,
    /// The fraction of the demand for which it is the nearest site.
    share: f64,
    if_lost: PlanOutcome,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct PlanGainRow {
    /// The labels of the additions.
    added: Vec<String>,
    outcome: PlanOutcome,
}

impl PlanPanel {
    #[inline(never)]
    pub fn new(
        map: Map,
        settings: &PlanSettings,
        catchments: Option<&Catchments>,
        problem: Option<&Error>,
    ) -> Self {
        let data = map.predictions.and_then(|stages| stages.data().ok());
        Self {
            settings: settings.clone(),
            columns: data.map(|data| demand_columns(data)).unwrap_or_default(),
            problem: problem.map(|error| error.cause.clone()),
            answer: catchments.map(|catchments| PlanAnswer::new(map, catchments)),
        }
    }
}

impl PlanAnswer {
    fn new(map: Map, Catchments { plan, .. }: &Catchments) -> Self {
        let sites = plan.sites.iter().enumerate().map(|(index, site)| PlanSiteRow {
            name: site.name.clone(),
            id: site.place.id.clone(),
            label: site.place.name().to_owned(),
            role: site.role,
            color: site_color(map.theme, index).hex(),
            measured: site.place.is_measured,
            share: plan.share(index),
            if_lost: plan.without(index),
        });
        let gains = plan.steps.iter().map(|step| PlanGainRow {
            added: step.added.iter().map(|place| place.name().to_owned()).collect(),
            outcome: step.outcome,
        });
        let question = &plan.question;
        Self {
            summary: summary(plan),
            skipped: question.skipped().map(|error| error.cause.clone()).collect(),
            demand: question.demand.source.clone(),
            demand_warning: question.demand.warning.clone(),
            candidates: question.candidates.len(),
            optimal: plan.is_optimal,
            before: plan.before(),
            sites: sites.collect(),
            gains: gains.collect(),
        }
    }
}
