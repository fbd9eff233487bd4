//! Branch and bound for the plan of the least total cost, with restarts of the local search if that takes too long.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::costs::{CostTable, sum};
use super::effort::Effort;
use super::interchange::descend;
use super::objective::{SiteSet, SitingObjective, greatest, joined, least, remove};
use super::relaxation::{Ascent, Subproblem, saving};

/// The whole problem's bound is raised in rounds, and the plan that each ends with starts a local search.
const ROOT_ROUNDS: usize = 2;
const ROOT_STEPS: usize = 30;
/// A branch starts from its parent's prices, and so needs few steps.
const BRANCH_STEPS: usize = 8;
/// The fractions of the allowance after which the rounds stop, and then the branching. The rest is for restarts.
const ROOT_SHARE: f64 = 0.5;
const BRANCHING_SHARE: f64 = 0.8;
/// The steps aim at this multiple of the best total, so that they do not dwindle as the bound nears it.
const OVERSHOOT: f64 = 1.002;
/// A restart changes at most so many sites of the best plan.
const MAX_RANDOM_SWAPS: usize = 5;

/// The search on one table of costs, for plans of growing size.
pub struct SiteSearch {
    table: CostTable,
    /// The best prices for the last size, from which those of the next start.
    prices: Vec<f64>,
}

/// The best plan so far, and its total in the table.
struct Incumbent<'a> {
    objective: &'a SitingObjective<'a>,
    table: &'a CostTable,
    effort: &'a Effort<'a>,
    best: &'a mut SiteSet,
    total: f64,
}

impl SiteSearch {
    pub fn new(table: CostTable) -> Self {
        Self { prices: vec![0.0; table.ceiling.len()], table }
    }

    /// Replaces a selection by any better one that is found. Returns whether it is proven that no better one has a
    /// lesser total.
    pub async fn improve(
        &mut self,
        objective: &SitingObjective<'_>,
        best: &mut SiteSet,
        effort: &Effort<'_>,
    ) -> bool {
        let (table, start) = (&self.table, effort.spent());
        let deadline = |fraction: f64| start.saturating_add((fraction * effort.allowance as f64) as usize);
        let mut root = self.root(&best.sites);
        let mut incumbent = Incumbent { objective, table, effort, total: table.total(&best.sites), best };
        if root.free.len() <= root.wanted {
            // Every useful candidate fits into the plan, and any others fill it up.
            let mut others = objective.candidates.clone();
            root.free.iter().for_each(|&site| remove(&mut others, site));
            incumbent.offer(joined(&root.free, &others[..root.wanted - root.free.len()]));
            return true;
        }
        let (mut ascent, mut is_open) = (Ascent::new(&root), true);
        for _ in 0..ROOT_ROUNDS {
            is_open = incumbent.bound(&mut root, &mut ascent, ROOT_STEPS).await;
            if !is_open || effort.spent() > deadline(ROOT_SHARE) {
                break;
            }
            incumbent.restart(ascent.plan(&root), &root.free).await;
        }
        self.prices.clone_from(&root.prices);
        // The bounds have ruled out all other candidates.
        let core = root.free.clone();
        let limit = if effort.is_exhaustive { usize::MAX } else { deadline(BRANCHING_SHARE) };
        if !is_open || incumbent.branch(root, limit).await {
            return true;
        }
        incumbent.shake(&core, deadline(1.0)).await;
        false
    }

    /// The whole problem. Prices that prove a plan best lie between each client's two least costs in it.
    fn root(&self, sites: &[u32]) -> Subproblem {
        let paid = self.table.ceiling.clone();
        let (mut first, mut prices) = (paid.clone(), self.prices.clone());
        for &site in sites {
            for ((first, price), &cost) in first.iter_mut().zip(&mut prices).zip(self.table.row(site)) {
                (*first, *price) = (least(*first, cost), least(*price, greatest(*first, cost)));
            }
        }
        prices.iter_mut().zip(first).for_each(|(price, first)| *price = greatest(*price, first));
        Subproblem { open: Vec::new(), free: self.table.useful.clone(), wanted: sites.len(), paid, prices }
    }
}

impl Incumbent<'_> {
    fn cutoff(&self) -> f64 {
        self.table.cutoff(self.total)
    }

    #[inline(never)]
    fn offer(&mut self, sites: Vec<u32>) {
        let other = self.objective.selection(sites);
        if other.score < self.best.score {
            self.total = self.table.total(&other.sites);
            *self.best = other;
        }
    }

    /// Offers the local optimum that some sites lead to.
    async fn restart(&mut self, sites: Vec<u32>, candidates: &[u32]) {
        let mut other = self.objective.selection(sites);
        descend(self.objective, &mut other, candidates, self.effort).await;
        self.effort.evaluate(4 + other.sites.len()).await;
        self.offer(other.sites);
    }

    /// Raises a subproblem's bound for some steps. Returns whether it may still hold a better plan.
    async fn bound(&mut self, part: &mut Subproblem, ascent: &mut Ascent, steps: usize) -> bool {
        for _ in 0..steps {
            if self.table.floor >= self.cutoff() {
                return false;
            }
            self.effort.scan(part.free.len() + 2 * part.wanted + 10).await;
            ascent.evaluate(self.table, part, self.cutoff());
            if ascent.bound >= self.cutoff() {
                return false;
            }
            if ascent.step(self.table, part, self.total * OVERSHOOT) < self.cutoff() {
                self.offer(ascent.plan(part));
            }
        }
        true
    }

    /// Searches depth first, with and then without the candidate of the greatest saving. Returns whether that came to
    /// its end before the effort reached `limit`.
    async fn branch(&mut self, root: Subproblem, limit: usize) -> bool {
        let mut stack = vec![root];
        while let Some(mut part) = stack.pop() {
            if self.effort.spent() > limit {
                return false;
            }
            if part.wanted == 1 {
                self.complete(&part);
                self.effort.scan(part.free.len() + 10).await;
            } else if part.free.len() >= part.wanted {
                let mut ascent = Ascent::new(&part);
                if self.bound(&mut part, &mut ascent, BRANCH_STEPS).await {
                    let site = ascent.leaders[0].1;
                    remove(&mut part.free, site);
                    let with_site = part.with(self.table, site);
                    stack.extend([part, with_site]);
                }
            }
        }
        true
    }

    /// Tries each candidate as the last site.
    fn complete(&mut self, part: &Subproblem) {
        let paid = sum(&part.paid);
        for &last in &part.free {
            if paid - saving(&part.paid, self.table.row(last)) < self.cutoff() {
                self.offer(joined(&part.open, &[last]));
            }
        }
    }

    /// Restarts from ever more random swaps, as in Hansen and Mladenović's variable neighbourhood search (1997).
    async fn shake(&mut self, candidates: &[u32], limit: usize) {
        let mut random = Pcg64Mcg::seed_from_u64(0);
        let mut pick = |count: usize| random.random_range(0..count as u32) as usize;
        for swaps in (2..=MAX_RANDOM_SWAPS).cycle() {
            if self.effort.spent() > limit {
                break;
            }
            let mut sites = self.best.sites.clone();
            for _ in 0..swaps {
                let (slot, candidate) = (pick(sites.len()), candidates[pick(candidates.len())]);
                if !sites.contains(&candidate) {
                    sites[slot] = candidate;
                }
            }
            self.restart(sites, candidates).await;
        }
    }
}
