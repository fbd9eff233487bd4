//! The `geodesica/plan` result.

use serde::Serialize;

use super::plan::{Plan, PlanOutcome, PlannedSite};
use super::settings::PlanSettings;
use super::summary::summary;
use crate::formats::write::{Cell, Csv};
use crate::manifold::result::Dropped;
use crate::prediction::{PlaceRow, PredictionData, PredictionPlace, StoredPair, UsedDelays};

/// The best additions to some sites, and how each place is then served.
#[derive(Serialize)]
pub struct PlanResult {
    /// Always `geodesica/plan`.
    pub format: &'static str,
    pub version: u32,
    /// The answer in sentences.
    pub summary: Vec<String>,
    /// The ids of today's sites.
    pub sites: Vec<String>,
    /// The ids of the additions, the most useful first.
    pub added: Vec<String>,
    /// The fraction of the demand that today's sites have within the budget. `None` without a budget.
    pub covered_before: Option<f64>,
    pub covered: Option<f64>,
    /// The mean delay to today's nearest site, weighted by demand. `None` without a site.
    pub mean_before_ms: Option<f64>,
    pub mean_ms: Option<f64>,
    /// Whether the search proved that no other additions do better, at these delays.
    pub optimal: bool,
    /// The fraction of the demand whose delay is predicted.
    pub predicted_share: f64,
    /// The outcome if every predicted delay were at the low end of its interval.
    pub at_best: PlanOutcome,
    pub at_worst: PlanOutcome,
    /// The best plan for each number of additions, up to a few more than were asked for.
    pub gains: Vec<GainRow>,
    /// Today's sites, and then the additions.
    pub catchments: Vec<CatchmentRow>,
    /// One for each of `places`.
    pub assignments: Vec<AssignmentRow>,
    /// What was asked.
    pub plan: PlanSettings,
    pub settings: UsedDelays,
    pub places: Vec<PlaceRow>,
    pub dropped: Vec<Dropped>,
    /// The measured pairs, from which the app makes the plan again.
    pub pairs: Vec<StoredPair>,
}

#[derive(Serialize)]
pub struct GainRow {
    pub added: Vec<String>,
    #[serde(flatten)]
    pub outcome: PlanOutcome,
}

#[derive(Serialize)]
pub struct CatchmentRow {
    #[serde(flatten)]
    pub site: PlaceRow,
    /// The fraction of the demand for which it is the nearest site.
    pub share: f64,
    /// The outcome if it alone were lost.
    pub if_lost: PlanOutcome,
}

#[derive(Serialize)]
pub struct AssignmentRow {
    pub id: String,
    /// The id of its nearest site.
    pub site: String,
    pub rtt_ms: f64,
    /// Whether `rtt_ms` is a measurement, and not a prediction.
    pub measured: bool,
    /// The ends of the 90% interval, which for a measurement are `rtt_ms`.
    pub low_ms: f64,
    pub high_ms: f64,
    /// The delay to today's nearest site.
    pub before_ms: Option<f64>,
    /// Its demand.
    pub weight: f64,
}

impl PlanResult {
    pub fn new(plan: &Plan, data: &PredictionData, settings: UsedDelays) -> Self {
        let ids = |sites: &[PlannedSite]| sites.iter().map(|site| site.place.id.clone()).collect();
        let id = |place: u32| data.places[place as usize].id.clone();
        let row = |place: &PredictionPlace| place.row(data.metric.is_on_earth());
        let (before, after, [at_best, at_worst]) = (plan.before(), plan.after(), plan.extremes());
        let gains = plan.steps.iter().map(|step| GainRow {
            added: step.added.iter().map(|place| place.id.clone()).collect(),
            outcome: step.outcome,
        });
        let catchments = plan.sites.iter().enumerate().map(|(index, site)| CatchmentRow {
            site: row(&site.place),
            share: plan.share(index),
            if_lost: plan.without(index),
        });
        let assignments = plan.assignments.iter().enumerate().map(|(place, own)| AssignmentRow {
            id: id(place as u32),
            site: plan.sites[own.site].place.id.clone(),
            rtt_ms: own.delay.ms(),
            measured: own.delay.rtt_ms.is_some(),
            low_ms: own.delay.interval_ms()[0],
            high_ms: own.delay.interval_ms()[1],
            before_ms: plan.assignment_before(place).map(|before| before.delay.ms()),
            weight: plan.weights()[place],
        });
        let pairs = data.pairs.iter().map(|pair| StoredPair {
            source: id(pair.ends[0]),
            target: id(pair.ends[1]),
            rtt_ms: Some(pair.rtt_ms),
        });
        let question = &plan.question;
        Self {
            format: "geodesica/plan",
            version: 1,
            summary: summary(plan),
            sites: ids(&plan.sites[..question.sites.len()]),
            added: ids(plan.additions()),
            covered_before: before.covered,
            covered: after.covered,
            mean_before_ms: before.mean_ms,
            mean_ms: after.mean_ms,
            optimal: plan.is_optimal,
            predicted_share: plan.predicted_share(),
            at_best,
            at_worst,
            gains: gains.collect(),
            catchments: catchments.collect(),
            assignments: assignments.collect(),
            plan: PlanSettings {
                shown: None,
                demand: question.demand.source.clone(),
                ..question.settings.clone()
            },
            settings,
            places: data.places.iter().map(row).collect(),
            dropped: data.dropped.clone(),
            pairs: pairs.collect(),
        }
    }

    /// A row for each assignment.
    pub fn csv(&self) -> String {
        let mut csv =
            Csv::new("id site rtt_ms measured low_ms high_ms before_ms weight label site_label".split(' '));
        for (own, place) in self.assignments.iter().zip(&self.places) {
            let site = self.catchments.iter().find(|catchment| catchment.site.id == own.site);
            let measured = Cell::Text(if own.measured { "true" } else { "false" });
            let lead = [Cell::Text(&own.id), Cell::Text(&own.site), Cell::Number(own.rtt_ms), measured];
            let numbers =
                [own.low_ms, own.high_ms, own.before_ms.unwrap_or(f64::NAN), own.weight].map(Cell::Number);
            let labels = [&*place.label, site.map_or("", |catchment| &catchment.site.label)].map(Cell::Text);
            csv.row(lead.into_iter().chain(numbers).chain(labels));
        }
        csv.finish()
    }
}
