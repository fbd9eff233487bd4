//! Lower bounds by Lagrangian relaxation (Cornuéjols, Fisher and Nemhauser, 1977).
//!
//! Each client names a price, at most what it pays now. A candidate's saving is the sum of what it undercuts the
//! prices by. No plan that adds `r` candidates costs less than the sum of the prices less the `r` greatest savings.
//! Subgradient steps raise that bound: a price goes up if none of those `r` undercuts it, and down if several do.

use wide::f64x4;

use super::costs::{CostTable, LANES, sum};
use super::objective::{greatest, least, lower};

/// Polyak's step converges for factors below 2.
const FIRST_STEP_FACTOR: f64 = 1.5;
/// After so many steps without a better bound, the factor shrinks by this.
const MAX_STALLS: usize = 10;
const STEP_SHRINKING: f64 = 0.6;
/// Each direction keeps this much of the last, which damps the zigzag (Camerini, Fratta and Maffioli, 1975).
const MOMENTUM: f64 = 0.8;
/// A direction whose squared length is less has died away, and a step along it would overflow.
const MIN_NORM: f64 = 1e-30;

/// The plans that have some sites, and take the rest from some candidates.
#[derive(Clone)]
pub struct Subproblem {
    pub open: Vec<u32>,
    pub free: Vec<u32>,
    /// How many of the free candidates a plan takes.
    pub wanted: usize,
    /// What each client pays with the open sites.
    pub paid: Vec<f64>,
    /// The Lagrange multipliers.
    pub prices: Vec<f64>,
}

impl Subproblem {
    /// The part whose plans take a candidate, which is no longer among the free ones.
    pub fn with(&self, table: &CostTable, site: u32) -> Self {
        let mut part = self.clone();
        part.open.push(site);
        part.wanted -= 1;
        lower(&mut part.paid, table.row(site));
        lower(&mut part.prices, &part.paid);
        part
    }
}

/// The sum of what some costs are below the prices.
pub fn saving(prices: &[f64], costs: &[f64]) -> f64 {
    let mut sums = [f64x4::ZERO; 2];
    for (prices, costs) in prices.as_chunks::<LANES>().0.iter().zip(costs.as_chunks::<LANES>().0) {
        for ((sum, &prices), &costs) in sums.iter_mut().zip(prices.as_chunks().0).zip(costs.as_chunks().0) {
            *sum += (f64x4::from_array(prices) - f64x4::from_array(costs)).fast_max(f64x4::ZERO);
        }
    }
    let [a, b, c, d] = (sums[0] + sums[1]).to_array();
    (a + c) + (b + d)
}

/// The subgradient method on one subproblem.
pub struct Ascent {
    /// The greatest bound so far.
    pub bound: f64,
    /// The free candidates of the greatest savings at the last prices, the greatest first, each after its saving.
    pub leaders: Vec<(f64, u32)>,
    prices: Vec<f64>,
    last_bound: f64,
    direction: Vec<f64>,
    step_factor: f64,
    stalls: usize,
    /// The rest is room to work in, kept so that a step allocates nothing.
    savings: Vec<f64>,
    undercuts: Vec<f64>,
    paid: Vec<f64>,
}

impl Ascent {
    #[inline(never)]
    pub fn new(part: &Subproblem) -> Self {
        let zeros = vec![0.0; part.prices.len()];
        Self {
            bound: f64::NEG_INFINITY,
            leaders: Vec::new(),
            prices: part.prices.clone(),
            last_bound: 0.0,
            step_factor: FIRST_STEP_FACTOR,
            stalls: 0,
            savings: Vec::new(),
            undercuts: zeros.clone(),
            paid: zeros.clone(),
            direction: zeros,
        }
    }

    /// The plan of a subproblem's open sites and the leaders.
    #[inline(never)]
    pub fn plan(&self, part: &Subproblem) -> Vec<u32> {
        let mut sites = part.open.clone();
        sites.extend(self.leaders.iter().map(|leader| leader.1));
        sites
    }

    /// Takes the bound at the present prices, and drops the candidates that it shows to be in no plan below `cutoff`.
    /// The subproblem must have as many as it wants, and keeps the best prices.
    pub fn evaluate(&mut self, table: &CostTable, part: &mut Subproblem, cutoff: f64) {
        self.savings.clear();
        self.leaders.clear();
        for &candidate in &part.free {
            let saving = saving(&self.prices, table.row(candidate));
            self.savings.push(saving);
            if self.leaders.get(part.wanted - 1).is_none_or(|last| saving > last.0) {
                self.leaders.truncate(part.wanted - 1);
                let place = self.leaders.partition_point(|leader| leader.0 >= saving);
                self.leaders.insert(place, (saving, candidate));
            }
        }
        self.last_bound = sum(&self.prices) - self.leaders.iter().map(|leader| leader.0).sum::<f64>();
        if self.last_bound > self.bound {
            (self.bound, self.stalls) = (self.last_bound, 0);
            part.prices.copy_from_slice(&self.prices);
        } else {
            self.stalls += 1;
        }
        // A plan with another candidate gives up at least the difference from the last leader's saving.
        let needed = self.leaders[part.wanted - 1].0 - (cutoff - self.last_bound).max(0.0);
        let mut savings = self.savings.iter();
        part.free.retain(|_| savings.next().is_some_and(|&saving| saving >= needed));
    }

    /// Moves the prices by Polyak's step towards a bound of `target`. Returns the total of the leaders' plan.
    pub fn step(&mut self, table: &CostTable, part: &Subproblem, target: f64) -> f64 {
        self.undercuts.fill(0.0);
        self.paid.copy_from_slice(&part.paid);
        for &(_, leader) in &self.leaders {
            let clients = self.undercuts.iter_mut().zip(&mut self.paid).zip(&self.prices);
            for (((undercuts, paid), &price), &cost) in clients.zip(table.row(leader)) {
                *undercuts += if cost < price { 1.0 } else { 0.0 };
                *paid = least(*paid, cost);
            }
        }
        let total = sum(&self.paid);
        if self.stalls >= MAX_STALLS {
            (self.step_factor, self.stalls) = (self.step_factor * STEP_SHRINKING, 0);
        }
        // Steps are in proportion to the clients' weights, as their prices are.
        let clients = self.direction.iter_mut().zip(&mut self.undercuts).zip(&table.shares);
        let limits = self.prices.iter().zip(&part.paid);
        for (((direction, undercuts), share), (&price, &paid)) in clients.zip(limits) {
            let wanted = 1.0 - *undercuts + MOMENTUM * *direction;
            *direction = least(wanted, if price < paid { f64::INFINITY } else { 0.0 });
            // The count has served, and its room takes the term of the norm.
            *undercuts = share * *direction * *direction;
        }
        let norm = sum(&self.undercuts);
        let length = if norm > MIN_NORM { self.step_factor * (target - self.last_bound) / norm } else { 0.0 };
        let moves = self.direction.iter().zip(&table.shares);
        for ((price, &paid), (direction, share)) in self.prices.iter_mut().zip(&part.paid).zip(moves) {
            *price = least(greatest(*price + length * share * direction, 0.0), paid);
        }
        total
    }
}
