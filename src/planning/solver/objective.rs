//! What makes one selection of sites better than another.

use super::problem::SitingProblem;
use crate::task::Meter;

/// Coverage is compared in these steps, so that sums of weights that differ only by rounding are equal.
pub const COVERAGE_STEP: f64 = 1.0 / (1_u64 << 32) as f64;
/// For the same reason means are compared without this many of their last bits, which leaves 11 digits.
const IGNORED_BITS: u32 = 15;

/// The rounded weight that is beyond the budget, and then the rounded mean RTT: less is better.
///
/// It depends only on the set of sites and is totally ordered, so a search that lowers it cannot cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SitingScore(u64, u64);

/// Some candidates, in any order.
#[derive(Clone, Debug)]
pub struct SiteSet {
    pub sites: Vec<u32>,
    pub score: SitingScore,
}

/// A problem in the form that the searches use.
pub struct SitingObjective<'a> {
    problem: &'a SitingProblem,
    /// Every candidate, in order.
    pub candidates: Vec<u32>,
    /// The weights, as fractions of their sum.
    pub shares: Vec<f64>,
    /// The RTTs to the existing sites, but at most those to the worst candidate. That makes them finite, and
    /// changes no plan that adds a site.
    pub ceiling_ms: Vec<f64>,
    /// Infinite without a budget.
    pub within_ms: f64,
}

impl<'a> SitingObjective<'a> {
    pub fn new(problem: &'a SitingProblem) -> Self {
        let SitingProblem { weights, existing_ms, candidate_ms, within_ms } = problem;
        let (total, clients) = (weights.iter().sum::<f64>(), weights.len().max(1));
        let mut ceiling_ms = vec![0.0; weights.len()];
        for row in candidate_ms.chunks_exact(clients) {
            ceiling_ms.iter_mut().zip(row).for_each(|(worst, &ms)| *worst = ms.max(*worst));
        }
        lower(&mut ceiling_ms, existing_ms);
        Self {
            problem,
            candidates: (0..(candidate_ms.len() / clients) as u32).collect(),
            shares: weights.iter().map(|weight| weight / total).collect(),
            ceiling_ms,
            within_ms: within_ms.unwrap_or(f64::INFINITY),
        }
    }

    pub fn clients(&self) -> usize {
        self.shares.len()
    }

    pub fn weights(&self) -> &[f64] {
        &self.problem.weights
    }

    pub fn row(&self, candidate: u32) -> &[f64] {
        &self.problem.candidate_ms[candidate as usize * self.clients()..][..self.clients()]
    }

    /// Each client's RTT to its nearest site.
    #[inline(never)]
    fn served_ms(&self, sites: &[u32]) -> Vec<f64> {
        let mut served_ms = self.ceiling_ms.clone();
        sites.iter().for_each(|&site| lower(&mut served_ms, self.row(site)));
        served_ms
    }

    /// The score if each client has the lesser of two RTTs.
    #[inline(never)]
    fn score(&self, served_ms: &[f64], other_ms: &[f64]) -> SitingScore {
        let (mut beyond, mut mean_ms) = (0.0, 0.0);
        for ((&a, &b), &share) in served_ms.iter().zip(other_ms).zip(&self.shares) {
            let ms = least(a, b);
            beyond += share * f64::from(ms > self.within_ms);
            mean_ms += share * ms;
        }
        let rounded_mean = (mean_ms.to_bits() + (1 << (IGNORED_BITS - 1))) >> IGNORED_BITS;
        SitingScore((beyond / COVERAGE_STEP + 0.5) as u64, rounded_mean)
    }

    #[inline(never)]
    pub fn selection(&self, sites: Vec<u32>) -> SiteSet {
        let served_ms = self.served_ms(&sites);
        SiteSet { score: self.score(&served_ms, &served_ms), sites }
    }

    /// A selection with the best other candidate added, or the lowest of equally good ones.
    pub fn extended(&self, selection: &SiteSet) -> SiteSet {
        let mut free = self.candidates.clone();
        selection.sites.iter().for_each(|&site| remove(&mut free, site));
        let (score, site) = self.best_addition(&self.served_ms(&selection.sites), &free);
        SiteSet { sites: joined(&selection.sites, &[site]), score }
    }

    #[inline(never)]
    fn best_addition(&self, served_ms: &[f64], candidates: &[u32]) -> (SitingScore, u32) {
        let best =
            candidates.iter().map(|&candidate| (self.score(served_ms, self.row(candidate)), candidate)).min();
        best.expect("a candidate is left")
    }

    /// The order in which a greedy choice would take some sites.
    pub async fn most_useful_first(&self, sites: &[u32], meter: &Meter) -> Vec<u32> {
        let (mut served_ms, mut left, mut order) = (self.ceiling_ms.clone(), sites.to_vec(), Vec::new());
        while !left.is_empty() {
            let (_, site) = self.best_addition(&served_ms, &left);
            lower(&mut served_ms, self.row(site));
            remove(&mut left, site);
            order.push(site);
            meter.spend(left.len() * self.clients()).await;
        }
        order
    }

    /// The covered fraction and the mean RTT, unrounded.
    pub fn figures(&self, sites: &[u32]) -> (f64, f64) {
        let mut served_ms = self.problem.existing_ms.clone();
        sites.iter().for_each(|&site| lower(&mut served_ms, self.row(site)));
        let (mut total, mut covered, mut sum_ms) = (0.0, 0.0, 0.0);
        for (&weight, &ms) in self.weights().iter().zip(&served_ms).filter(|(weight, _)| **weight > 0.0) {
            total += weight;
            covered += if ms <= self.within_ms { weight } else { 0.0 };
            sum_ms += weight * ms;
        }
        (covered / total, sum_ms / total)
    }
}

/// The lesser of two numbers. Unlike `f64::min`, which minds NaN, it is one instruction.
#[inline(always)]
pub fn least(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// The greater of two numbers, in one instruction.
#[inline(always)]
pub fn greatest(a: f64, b: f64) -> f64 {
    if a < b { b } else { a }
}

/// Two lists as one. Like the other functions here that are never inlined, it would swell the wasm at each use.
#[inline(never)]
pub fn joined(first: &[u32], second: &[u32]) -> Vec<u32> {
    [first, second].concat()
}

/// Removes a candidate from a list.
#[inline(never)]
pub fn remove(candidates: &mut Vec<u32>, candidate: u32) {
    candidates.retain(|&other| other != candidate);
}

/// Lowers each value to its limit.
#[inline(never)]
pub fn lower(values: &mut [f64], limits: &[f64]) {
    values.iter_mut().zip(limits).for_each(|(value, &limit)| *value = least(*value, limit));
}
