//! Answers one question after another about the same delays, and keeps the candidates' delays between them.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::plan::{Plan, PlanOutcome, PlanStep, PlannedSite, SiteRole};
use super::question::PlanQuestion;
use super::solver::SitingProblem;
use crate::prediction::{Destinations, PredictionPlace, Predictions};
use crate::task::{Meter, get_or_compute};

/// How many sites beyond those that were asked for the gains are given.
const FURTHER_SITES: usize = 3;

/// The delay from each of some candidates to each of the data's places, a row for each candidate.
struct CandidateDelays {
    candidates: Rc<Vec<PredictionPlace>>,
    rows_ms: Vec<f64>,
}

pub struct Planner {
    predictions: Rc<Predictions>,
    clients: OnceCell<Destinations>,
    last: RefCell<Option<Rc<CandidateDelays>>>,
}

impl Planner {
    pub fn new(predictions: Rc<Predictions>) -> Self {
        Self { predictions, clients: OnceCell::new(), last: RefCell::new(None) }
    }

    pub async fn plan(&self, question: PlanQuestion, meter: &Meter) -> Plan {
        let predictions = &*self.predictions;
        let clients =
            get_or_compute(&self.clients, predictions.destinations(predictions.data.places.clone(), meter))
                .await;
        let delays = meter.part(0.5, self.candidate_delays(&question.candidates, clients, meter)).await;
        let site = |name: &str, place: &PredictionPlace, role| PlannedSite {
            name: name.to_owned(),
            place: place.clone(),
            role,
            delays: predictions.row(place, clients),
        };
        let mut sites = Vec::new();
        for (given, role) in [(&question.sites, SiteRole::Existing), (&question.pinned, SiteRole::Pinned)] {
            for (name, place) in given {
                sites.push(site(name, place, role));
                meter.spend(clients.places.len() * predictions.work_per_destination()).await;
            }
        }

        let count = clients.places.len();
        let free = question.candidates.iter().zip(delays.rows_ms.chunks(count));
        let (free, rows): (Vec<_>, Vec<_>) =
            free.filter(|(place, _)| !sites.iter().any(|site| site.place.is(place))).unzip();
        let nearest_ms =
            |client: usize| sites.iter().map(|site| site.delays[client].ms()).fold(f64::INFINITY, f64::min);
        let problem = SitingProblem {
            weights: question.demand.weights.clone(),
            existing_ms: (0..count).map(nearest_ms).collect(),
            candidate_ms: rows.concat(),
            within_ms: question.settings.within_ms,
        };
        let wanted = (question.settings.add as usize).saturating_sub(question.pinned.len()).min(free.len());
        let curve = problem.curve(wanted, (wanted + FURTHER_SITES).min(free.len()), meter).await;
        let pinned = || question.pinned.iter().map(|(_, place)| place);
        let steps = curve.iter().map(|siting| PlanStep {
            added: pinned()
                .chain(siting.added.iter().map(|&candidate| free[candidate as usize]))
                .cloned()
                .collect(),
            outcome: PlanOutcome::new(question.settings.within_ms.map(|_| siting.covered), siting.mean_ms),
        });
        let (steps, best) = (steps.filter(|step| !step.added.is_empty()).collect(), &curve[wanted]);
        let data = &predictions.data;
        sites.extend(best.added.iter().map(|&candidate| free[candidate as usize]).map(|at| {
            let name = if at.index.is_some() { at.id.clone() } else { data.position_name(at.position) };
            site(&name, at, SiteRole::Added)
        }));
        Plan {
            caveat: predictions.caveat.clone(),
            ..Plan::new(question.clone(), sites, steps, best.is_optimal)
        }
    }

    async fn candidate_delays(
        &self,
        candidates: &Rc<Vec<PredictionPlace>>,
        clients: &Destinations,
        meter: &Meter,
    ) -> Rc<CandidateDelays> {
        if let Some(last) = self.last.borrow().clone().filter(|last| last.candidates == *candidates) {
            return last;
        }
        let mut rows_ms = Vec::with_capacity(candidates.len() * clients.places.len());
        for (index, candidate) in candidates.iter().enumerate() {
            rows_ms.extend(self.predictions.row(candidate, clients).into_iter().map(|delay| delay.ms()));
            meter.set_progress(index as f64 / candidates.len() as f64);
            meter.spend(clients.places.len() * self.predictions.work_per_destination()).await;
        }
        self.last
            .borrow_mut()
            .insert(Rc::new(CandidateDelays { candidates: candidates.clone(), rows_ms }))
            .clone()
    }
}
