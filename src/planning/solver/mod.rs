//! Where to add sites: the p-median and the maximal covering problem, with sites that exist already.
//!
//! The plan of each size starts from the one before, with the best addition. `interchange` improves it, and `search`
//! then proves it best or finds a better one, by branch and bound on the bounds of `relaxation`. With a budget it
//! searches twice: for the coverage, and then for the mean among plans of that coverage. The work is limited by a
//! count, which depends only on the sizes.

mod costs;
mod effort;
mod interchange;
mod objective;
mod problem;
mod relaxation;
mod search;

use costs::CostTable;
use effort::Effort;
use objective::{SiteSet, SitingObjective};
pub use problem::SitingProblem;
use search::SiteSearch;

use crate::task::Meter;

/// Some additions, and how well they and the existing sites serve the clients.
#[derive(Clone, Debug, PartialEq)]
pub struct Siting {
    /// Distinct candidates. Each is the one that adds most to those before it.
    pub added: Vec<u32>,
    /// The fraction of the weight that is within the budget, or 1 without a budget.
    pub covered: f64,
    /// The weighted mean RTT, which is infinite if there is no site at all.
    pub mean_ms: f64,
    /// Whether it is proven that no plan of this size covers more, or without a budget has a lesser mean.
    pub is_optimal: bool,
}

impl SitingProblem {
    /// The best plan of `count` additions, or of all candidates if they are fewer.
    pub async fn solve(&self, count: usize, meter: &Meter) -> Siting {
        let objective = SitingObjective::new(self);
        if count >= objective.candidates.len() {
            let all = objective.selection(objective.candidates.clone());
            return describe(&objective, &(all, true), meter).await;
        }
        let best = best_of_each_size(&objective, count, count, meter).await;
        describe(&objective, &best[best.len() - 1], meter).await
    }

    /// The plans of 0 to `count` additions, none worse than the one before. Up to `exact_to` they are those of
    /// [`Self::solve`], and beyond that only local optima. Once no candidate is left, the last plan repeats.
    pub async fn curve(&self, exact_to: usize, count: usize, meter: &Meter) -> Vec<Siting> {
        let objective = SitingObjective::new(self);
        let mut curve = Vec::new();
        for best in &best_of_each_size(&objective, exact_to, count, meter).await {
            curve.push(describe(&objective, best, meter).await);
        }
        curve.resize(count + 1, curve[curve.len() - 1].clone());
        curve
    }
}

/// The best selection of each size from 0, with whether that is proven.
async fn best_of_each_size(
    objective: &SitingObjective<'_>,
    exact_to: usize,
    count: usize,
    meter: &Meter,
) -> Vec<(SiteSet, bool)> {
    let (count, all) = (count.min(objective.candidates.len()), &objective.candidates);
    let mut searches = Vec::new();
    if exact_to.min(count) > 1 {
        searches.extend(CostTable::of_coverage(objective, meter).await.map(SiteSearch::new));
        searches.push(SiteSearch::new(CostTable::of_delay(objective)));
        meter.spend(objective.clients() * all.len()).await;
    }
    let mut best = objective.selection(Vec::new());
    let mut found = vec![(best.clone(), true)];
    for size in 1..=count {
        let effort = Effort::new(meter, objective.clients(), all.len(), size);
        best = objective.extended(&best);
        effort.evaluate(all.len()).await;
        let mut is_optimal = size == 1 || size == all.len();
        if !is_optimal {
            interchange::descend(objective, &mut best, all, &effort).await;
            for (stage, search) in searches.iter_mut().enumerate().filter(|_| size <= exact_to) {
                let is_proven = search.improve(objective, &mut best, &effort).await;
                is_optimal |= stage == 0 && is_proven;
            }
            interchange::settle_ties(objective, &mut best, &effort).await;
        }
        found.push((best.clone(), is_optimal));
        meter.set_progress(size as f64 / count as f64);
    }
    found
}

async fn describe(
    objective: &SitingObjective<'_>,
    (best, is_optimal): &(SiteSet, bool),
    meter: &Meter,
) -> Siting {
    let added = objective.most_useful_first(&best.sites, meter).await;
    let (covered, mean_ms) = objective.figures(&added);
    Siting { added, covered, mean_ms, is_optimal: *is_optimal }
}
