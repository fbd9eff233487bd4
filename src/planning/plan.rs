//! A set of sites, with the site that serves each place and what that achieves.

use serde::Serialize;

use super::question::PlanQuestion;
use crate::prediction::{Delay, PredictionPlace};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum SiteRole {
    /// One of today's sites.
    Existing,
    /// An addition that the user chose.
    Pinned,
    /// An addition that the search chose.
    Added,
}

pub struct PlannedSite {
    /// What the settings call it, or would.
    pub name: String,
    pub place: PredictionPlace,
    pub role: SiteRole,
    /// To each of the data's places.
    pub delays: Vec<Delay>,
}

/// The nearest site of a place, and the delay to it.
#[derive(Clone, Copy)]
pub struct Assignment {
    /// An index into the plan's sites.
    pub site: usize,
    pub delay: Delay,
}

/// How well some sites serve the demand.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PlanOutcome {
    /// The fraction of the demand that is within the budget, if there is one.
    pub covered: Option<f64>,
    /// The mean delay, weighted by demand. `None` without a site.
    pub mean_ms: Option<f64>,
}

impl PlanOutcome {
    pub(super) fn new(covered: Option<f64>, mean_ms: f64) -> Self {
        Self { covered, mean_ms: Some(mean_ms).filter(|ms| ms.is_finite()) }
    }
}

/// The best plan with some number of additions.
pub struct PlanStep {
    pub added: Vec<PredictionPlace>,
    pub outcome: PlanOutcome,
}

pub struct Plan {
    pub question: PlanQuestion,
    /// Today's sites, and then the additions, the most useful first.
    pub sites: Vec<PlannedSite>,
    /// One for each of the data's places, or none without a site.
    pub assignments: Vec<Assignment>,
    /// The plans with fewer additions, this one, and those with a few more.
    pub steps: Vec<PlanStep>,
    /// Whether the search proved that no other additions do better, at these delays.
    pub is_optimal: bool,
    /// Why its predictions deserve less trust than their intervals suggest.
    pub caveat: Option<String>,
}

impl Plan {
    pub(super) fn new(
        question: PlanQuestion,
        sites: Vec<PlannedSite>,
        steps: Vec<PlanStep>,
        is_optimal: bool,
    ) -> Self {
        let mut plan = Self { question, sites, assignments: Vec::new(), steps, is_optimal, caveat: None };
        plan.assignments =
            (0..plan.weights().len()).filter_map(|place| plan.nearest(place, &|_| true)).collect();
        plan
    }

    pub fn weights(&self) -> &[f64] {
        &self.question.demand.weights
    }

    pub fn within_ms(&self) -> Option<f64> {
        self.question.settings.within_ms
    }

    pub fn additions(&self) -> &[PlannedSite] {
        &self.sites[self.question.sites.len()..]
    }

    /// The nearest of the sites that are open, by their indices. Of equally near ones, the first.
    fn nearest(&self, place: usize, is_open: &dyn Fn(usize) -> bool) -> Option<Assignment> {
        let open = self.sites.iter().enumerate().filter(|&(site, _)| is_open(site));
        let all = open.map(|(site, own)| Assignment { site, delay: own.delays[place] });
        all.min_by(|a, b| a.delay.ms().total_cmp(&b.delay.ms()))
    }

    /// A place's assignment among today's sites.
    pub fn assignment_before(&self, place: usize) -> Option<Assignment> {
        self.nearest(place, &|site| site < self.question.sites.len())
    }

    pub fn is_covered(&self, ms: f64) -> bool {
        self.within_ms().is_none_or(|within_ms| ms <= within_ms)
    }

    /// The mean of some value of each place, weighted by demand. A place that has none does not count.
    fn mean(&self, value: &dyn Fn(usize) -> f64) -> f64 {
        let weighted = self.weights().iter().enumerate().filter(|(_, weight)| **weight > 0.0);
        weighted.map(|(place, weight)| weight * value(place)).sum::<f64>()
            / self.weights().iter().sum::<f64>()
    }

    fn outcome_of(&self, ms: &dyn Fn(usize) -> Option<f64>) -> PlanOutcome {
        let ms = |place: usize| ms(place).unwrap_or(f64::INFINITY);
        let covered = self.within_ms().map(|_| self.mean(&|place| f64::from(self.is_covered(ms(place)))));
        PlanOutcome::new(covered, self.mean(&ms))
    }

    pub fn before(&self) -> PlanOutcome {
        self.outcome_of(&|place| Some(self.assignment_before(place)?.delay.ms()))
    }

    pub fn after(&self) -> PlanOutcome {
        self.outcome_of(&|place| Some(self.assignments.get(place)?.delay.ms()))
    }

    /// The outcome if one site were lost, and its places went to their next nearest.
    pub fn without(&self, lost: usize) -> PlanOutcome {
        self.outcome_of(&|place| Some(self.nearest(place, &|site| site != lost)?.delay.ms()))
    }

    /// The outcomes if every predicted delay were at the low end of its interval, and if at the high end.
    pub fn extremes(&self) -> [PlanOutcome; 2] {
        [0, 1].map(|end| {
            self.outcome_of(&|place| {
                self.sites.iter().map(|site| site.delays[place].interval_ms()[end]).reduce(f64::min)
            })
        })
    }

    /// The fraction of the demand whose delay to its site is predicted.
    pub fn predicted_share(&self) -> f64 {
        self.mean(&|place| {
            f64::from(self.assignments.get(place).is_some_and(|own| own.delay.rtt_ms.is_none()))
        })
    }

    /// The fraction of the demand for which a site is the nearest.
    pub fn share(&self, site: usize) -> f64 {
        self.mean(&|place| f64::from(self.assignments[place].site == site))
    }
}
