//! How much work a plan may take. It is counted in estimated nanoseconds, as a [`Meter`] counts it.

use std::cell::Cell;

use crate::task::Meter;

/// A search for a few sites has no limit if there are only so many plans, as for 3 of 100 candidates or 2 of 600.
const MAX_EXHAUSTIVE_PLANS: f64 = 200_000.0;
const MAX_EXHAUSTIVE_SIZE: usize = 3;
/// The work for each pair of a client and a candidate: enough for some hundreds of bounds.
const WORK_PER_RTT: usize = 40;
/// Ten plans must follow a dragged site in a small problem, and take about a second in a large one.
const WORK_RANGE: [usize; 2] = [2_000_000, 80_000_000];
/// Larger plans get less work, so that the time for all sizes up to 100 stays within seconds.
const FULL_WORK_SIZE: usize = 10;

/// The work on the plan of one size.
pub struct Effort<'a> {
    meter: &'a Meter,
    clients: usize,
    spent: Cell<usize>,
    /// What each search may spend.
    pub allowance: usize,
    /// Whether the problem is so small that the search goes on to its end regardless.
    pub is_exhaustive: bool,
}

impl<'a> Effort<'a> {
    pub fn new(meter: &'a Meter, clients: usize, candidates: usize, size: usize) -> Self {
        let plans: f64 = (0..size).map(|at| (candidates - at) as f64 / (at + 1) as f64).product();
        let full = (clients * candidates).saturating_mul(WORK_PER_RTT).min(WORK_RANGE[1]);
        let allowance = (full / size.max(FULL_WORK_SIZE) * FULL_WORK_SIZE).max(WORK_RANGE[0]);
        let is_exhaustive = size <= MAX_EXHAUSTIVE_SIZE && plans <= MAX_EXHAUSTIVE_PLANS;
        Self { meter, clients, spent: Cell::new(0), allowance, is_exhaustive }
    }

    pub fn spent(&self) -> usize {
        self.spent.get()
    }

    /// Counts some rows of RTTs that were gone through without SIMD, which takes five times as long.
    pub fn evaluate(&self, rows: usize) -> impl Future<Output = ()> {
        self.scan(5 * rows)
    }

    /// Counts some rows that were gone through with SIMD, at five RTTs a nanosecond.
    pub fn scan(&self, rows: usize) -> impl Future<Output = ()> {
        let work = rows * (self.clients / 5 + 4);
        self.spent.set(self.spent.get().saturating_add(work));
        self.meter.spend(work)
    }
}
