//! Both objectives as p-median problems: each client pays the least cost that an open site offers it.

use super::objective::{COVERAGE_STEP, SitingObjective, least, lower};
use crate::task::Meter;

/// Rows are padded with zeros to a multiple of this, for SIMD.
pub const LANES: usize = 8;
/// The least relative fall of the mean that the search looks for. Rounding stays far below it.
const DELAY_TOLERANCE: f64 = 1e-10;
/// Among plans of equal coverage, any penalty for a client beyond the budget ranks them by their mean. This one, in
/// budgets, puts most plans of less coverage out of the search, and still lets the bounds converge.
const PENALTY_IN_BUDGETS: f64 = 30.0;

/// The weighted cost of serving each client from each candidate.
pub struct CostTable {
    costs: Vec<f64>,
    /// What each client pays without any addition. No cost is above it.
    pub ceiling: Vec<f64>,
    /// The clients' fractions of the weight.
    pub shares: Vec<f64>,
    /// The candidates that the search needs.
    pub useful: Vec<u32>,
    /// The total with every candidate open.
    pub floor: f64,
    /// Totals that differ do so by at least this much.
    step: f64,
}

impl CostTable {
    fn new(objective: &SitingObjective, per_ms: f64, beyond_budget: f64, step: f64) -> Self {
        let width = objective.clients().next_multiple_of(LANES);
        let append = |costs: &mut Vec<f64>, row: &[f64]| {
            let clients = row.iter().zip(&objective.ceiling_ms).zip(&objective.shares);
            costs.extend(clients.map(|((&ms, &ceiling_ms), share)| {
                let ms = least(ms, ceiling_ms);
                share * (per_ms * ms + if ms > objective.within_ms { beyond_budget } else { 0.0 })
            }));
            costs.resize(costs.len().next_multiple_of(LANES), 0.0);
        };
        let useful = objective.candidates.clone();
        let (mut costs, mut ceiling) = (Vec::with_capacity(width * useful.len()), Vec::new());
        useful.iter().for_each(|&candidate| append(&mut costs, objective.row(candidate)));
        append(&mut ceiling, &objective.ceiling_ms);
        let mut shares = objective.shares.clone();
        shares.resize(width, 0.0);
        let mut table = Self { costs, ceiling, shares, useful, floor: 0.0, step };
        table.floor = table.total(&table.useful);
        table
    }

    /// The total is the mean RTT, with a penalty for the weight that is beyond the budget.
    pub fn of_delay(objective: &SitingObjective) -> Self {
        let penalty_ms = if objective.within_ms.is_finite() { objective.within_ms.max(1.0) } else { 0.0 };
        Self::new(objective, 1.0, PENALTY_IN_BUDGETS * penalty_ms, 0.0)
    }

    /// The total is the fraction of the weight that is beyond the budget, if there is a budget.
    pub async fn of_coverage(objective: &SitingObjective<'_>, meter: &Meter) -> Option<Self> {
        if objective.within_ms == f64::INFINITY {
            return None;
        }
        let weights = objective.weights();
        let unit = weights.iter().fold(0.0, |unit, &weight| common_divisor(unit, weight));
        let step = (unit / weights.iter().sum::<f64>() - COVERAGE_STEP / 2.0).max(COVERAGE_STEP / 2.0);
        let mut table = Self::new(objective, 0.0, 1.0, step);
        table.useful = table.undominated(meter).await;
        Some(table)
    }

    /// The candidates whose newly covered clients no other one covers too. Of equal ones, the first stays.
    async fn undominated(&self, meter: &Meter) -> Vec<u32> {
        let mut kept: Vec<(u32, Vec<u64>)> = Vec::new();
        let is_subset = |a: &[u64], b: &[u64]| a.iter().zip(b).all(|(a, b)| a & !b == 0);
        for &candidate in &self.useful {
            let mut covered = vec![0; self.ceiling.len().div_ceil(64)];
            for (client, (cost, ceiling)) in self.row(candidate).iter().zip(&self.ceiling).enumerate() {
                covered[client / 64] |= u64::from(cost < ceiling) << (client % 64);
            }
            if !kept.iter().any(|other| is_subset(&covered, &other.1)) {
                kept.retain(|other| !is_subset(&other.1, &covered));
                kept.push((candidate, covered));
            }
            meter.spend(3 * self.ceiling.len() + 6 * kept.len()).await;
        }
        kept.iter().map(|kept| kept.0).collect()
    }

    pub fn row(&self, candidate: u32) -> &[f64] {
        &self.costs[candidate as usize * self.ceiling.len()..][..self.ceiling.len()]
    }

    #[inline(never)]
    pub fn total(&self, sites: &[u32]) -> f64 {
        let mut paid = self.ceiling.clone();
        sites.iter().for_each(|&site| lower(&mut paid, self.row(site)));
        sum(&paid)
    }

    /// A plan that improves on one of this total has a total below the result.
    pub fn cutoff(&self, total: f64) -> f64 {
        total - self.step.max(DELAY_TOLERANCE * total)
    }
}

/// The sum of a padded row.
#[inline(never)]
pub fn sum(values: &[f64]) -> f64 {
    let mut sums = [0.0; LANES];
    for values in values.as_chunks::<LANES>().0 {
        sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
    }
    sums.iter().sum()
}

/// Euclid's algorithm, which is exact in floating point. Weights that are not round give next to nothing.
fn common_divisor(mut a: f64, mut b: f64) -> f64 {
    while b > 0.0 {
        (a, b) = (b, a % b);
    }
    a
}
