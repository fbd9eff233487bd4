//! Local search that swaps one site for another (Teitz and Bart, 1968).
//!
//! With each client's two nearest sites at hand, one pass over the clients prices a candidate against every site
//! (Whitaker's fast interchange, 1983). A swap that gains is made at once, as in Schubert and Rousseeuw's FasterPAM.

use super::effort::Effort;
use super::objective::{SiteSet, SitingObjective, greatest, least};

/// In pricing a swap, a client beyond the budget costs this much more. Coverage then outweighs any change of the
/// mean, and enough digits are left for that. The exact score has the last word.
const BEYOND_BUDGET_MS: f64 = 1e8;

/// How a client is served. The costs are RTTs, with the penalty if they are beyond the budget.
#[derive(Clone, Copy)]
struct Service {
    /// The nearest site's place in the selection, or the selection's length for an existing site.
    slot: usize,
    first: f64,
    second: f64,
    share: f64,
}

/// The clients of a selection, and what it would cost to close each site.
struct Assignment {
    services: Vec<Service>,
    second_ms: Vec<f64>,
    closing: Vec<f64>,
}

fn cost(objective: &SitingObjective, ms: f64) -> f64 {
    ms + BEYOND_BUDGET_MS * f64::from(ms > objective.within_ms)
}

impl Assignment {
    fn new(objective: &SitingObjective, sites: &[u32]) -> Self {
        let (mut first_ms, mut second_ms) = (objective.ceiling_ms.clone(), objective.ceiling_ms.clone());
        let mut slots = vec![sites.len(); objective.clients()];
        for (slot, &site) in sites.iter().enumerate() {
            let clients = first_ms.iter_mut().zip(&mut second_ms).zip(&mut slots);
            for (((first, second), nearest), &ms) in clients.zip(objective.row(site)) {
                *nearest = if ms < *first { slot } else { *nearest };
                (*first, *second) = (least(*first, ms), least(*second, greatest(*first, ms)));
            }
        }
        let mut closing = vec![0.0; sites.len() + 1];
        let service = |(client, &slot): (usize, &usize)| {
            let (first, second) = (cost(objective, first_ms[client]), cost(objective, second_ms[client]));
            let share = objective.shares[client];
            closing[slot] += share * (second - first);
            Service { slot, first, second, share }
        };
        Self { services: slots.iter().enumerate().map(service).collect(), second_ms, closing }
    }

    /// Fills `changes` with the change of the cost if a candidate takes each slot. `near` is room for the clients.
    fn price(
        &self,
        objective: &SitingObjective,
        candidate: u32,
        near: &mut [u32],
        changes: &mut Vec<f64>,
    ) -> usize {
        let (row, mut count) = (objective.row(candidate), 0);
        // Listing the clients that matter first avoids a branch that no processor can predict.
        for (client, (ms, second_ms)) in row.iter().zip(&self.second_ms).enumerate() {
            near[count] = client as u32;
            count += usize::from(ms < second_ms);
        }
        changes.clone_from(&self.closing);
        let mut gain = 0.0;
        for &client in &near[..count] {
            let Service { slot, first, second, share } = self.services[client as usize];
            let offered = cost(objective, row[client as usize]);
            gain += share * (first - least(first, offered));
            changes[slot] -= share * (second - greatest(first, offered));
        }
        changes.pop();
        changes.iter_mut().for_each(|change| *change -= gain);
        count
    }
}

fn swapped(objective: &SitingObjective, selection: &SiteSet, slot: usize, candidate: u32) -> SiteSet {
    let mut sites = selection.sites.clone();
    sites[slot] = candidate;
    objective.selection(sites)
}

/// Swaps sites for some candidates, until no such swap is better.
pub async fn descend(
    objective: &SitingObjective<'_>,
    best: &mut SiteSet,
    candidates: &[u32],
    effort: &Effort<'_>,
) {
    exchange(objective, best, candidates, false, effort).await;
}

/// Swaps sites for any candidates, until none is better, or as good and lower.
pub async fn settle_ties(objective: &SitingObjective<'_>, best: &mut SiteSet, effort: &Effort<'_>) {
    exchange(objective, best, &objective.candidates, true, effort).await;
}

async fn exchange(
    objective: &SitingObjective<'_>,
    best: &mut SiteSet,
    candidates: &[u32],
    settles_ties: bool,
    effort: &Effort<'_>,
) {
    /// A change that is smaller than this may be a tie, given the rounding of sums that hold the penalty.
    const TIE_MS: f64 = 1e-14 * BEYOND_BUDGET_MS;
    let mut assignment = Assignment::new(objective, &best.sites);
    let (mut near, mut changes) = (vec![0; objective.clients()], Vec::new());
    let mut untried = candidates.len();
    for &candidate in candidates.iter().cycle() {
        if untried == 0 {
            break;
        }
        untried -= 1;
        if best.sites.contains(&candidate) {
            continue;
        }
        let count = assignment.price(objective, candidate, &mut near, &mut changes);
        effort.scan(3 + 10 * count / near.len()).await;
        let lowest = changes.iter().fold(f64::INFINITY, |lowest, &change| least(lowest, change));
        if lowest > TIE_MS {
            continue;
        }
        // Of the sites that are equally good to give up, the highest goes.
        let slots = (0..changes.len()).filter(|&slot| changes[slot] <= lowest + TIE_MS);
        let Some(slot) = slots.max_by_key(|&slot| best.sites[slot]) else { continue };
        let wins_ties = settles_ties && candidate < best.sites[slot];
        if lowest < -TIE_MS || wins_ties {
            let other = swapped(objective, best, slot, candidate);
            if other.score < best.score || (wins_ties && other.score == best.score) {
                (assignment, untried) = (Assignment::new(objective, &other.sites), candidates.len());
                *best = other;
            }
            effort.evaluate(4 + best.sites.len()).await;
        }
    }
}
