//! Improves an order by swapping neighbours.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

use super::StreamBaseline;
use super::baseline::{min_wiggle, shifts};
use super::steps::Steps;

/// How many times the scans start again from a shuffled order.
const SHUFFLES: usize = 8;
/// How many times the best order's baseline is found again, and how many sweeps follow each.
const POLISHES: usize = 4;
const SWEEPS: usize = 4;

/// The minimum-wiggle order among the given one, its scans, and the scans of its shuffles. `middle` layers lie
/// below the centre.
pub fn improve(steps: &Steps, mut order: Vec<usize>, middle: usize, seed: u32) -> Vec<usize> {
    let mut pairs = Pairs::new(steps);
    let mut random = Pcg64Mcg::seed_from_u64(seed.into());
    let (mut best, mut best_wiggle) = (order.clone(), min_wiggle(steps, &order));
    for _ in 0..=SHUFFLES {
        let (below, above) = order.split_at_mut(middle);
        below.reverse();
        pairs.scan(below);
        below.reverse();
        pairs.scan(above);
        let wiggle = min_wiggle(steps, &order);
        if wiggle < best_wiggle {
            (best, best_wiggle) = (order.clone(), wiggle);
        }
        order.shuffle(&mut random);
    }
    for _ in 0..POLISHES {
        let shifts = shifts(steps, &best, StreamBaseline::OneNorm);
        if (0..SWEEPS).take_while(|_| sweep(steps, &mut best, &shifts)).count() == 0 {
            break;
        }
    }
    best
}

/// The wiggle of two layers alone on a level line, computed when first asked for.
struct Pairs<'a> {
    steps: &'a Steps,
    alone: Vec<f64>,
    /// The costs, indexed by the inner layer and then the outer. NaN until known.
    costs: Vec<f64>,
}

impl<'a> Pairs<'a> {
    fn new(steps: &'a Steps) -> Self {
        let level = vec![0.0; steps.count];
        let alone = steps.bands.iter().map(|band| band.wiggle_on(&level)).collect();
        Self { steps, alone, costs: vec![f64::NAN; steps.bands.len().pow(2)] }
    }

    fn cost(&mut self, inner: usize, outer: usize) -> f64 {
        let bands = &self.steps.bands;
        let cost = &mut self.costs[inner * bands.len() + outer];
        if cost.is_nan() {
            *cost = self.alone[inner] + bands[outer].wiggle_on(&bands[inner].change);
        }
        *cost
    }

    /// Scans one side from the centre outward, until no swap of two neighbours lowers their wiggle.
    fn scan(&mut self, side: &mut [usize]) {
        for _ in 0..side.len() {
            let mut is_settled = true;
            for at in 1..side.len() {
                if self.cost(side[at], side[at - 1]) < self.cost(side[at - 1], side[at]) {
                    side.swap(at - 1, at);
                    is_settled = false;
                }
            }
            if is_settled {
                break;
            }
        }
    }
}

/// Swaps neighbours where they really lie. That moves no other layer, so each swap lowers the true wiggle.
fn sweep(steps: &Steps, order: &mut [usize], shifts: &[f64]) -> bool {
    let (mut slopes, mut between, mut has_swapped) = (shifts.to_vec(), shifts.to_vec(), false);
    for at in 1..order.len() {
        let mut cost = |lower: usize, upper: usize| {
            between.copy_from_slice(&slopes);
            steps.bands[lower].stack_on(&mut between);
            steps.bands[lower].wiggle_on(&slopes) + steps.bands[upper].wiggle_on(&between)
        };
        if cost(order[at], order[at - 1]) < cost(order[at - 1], order[at]) {
            order.swap(at - 1, at);
            has_swapped = true;
        }
        steps.bands[order[at - 1]].stack_on(&mut slopes);
    }
    has_swapped
}
