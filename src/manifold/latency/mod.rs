//! The latency fit: heights chosen so that the length of a geodesic predicts the measured delay.
//!
//! The fit climbs down a ladder of smoothnesses, each rung starting from the last. One surface is fitted to all
//! pairs, and beside it one for each fold of the cross-validation, whose held-out error says where to stop.

mod descent;
mod paths;
mod problem;

use std::sync::Arc;

pub use self::descent::LatencyDescent;
use self::descent::Solution;
pub use self::problem::LatencyProblem;
use super::predict::Folds;
use super::predict::regression::MeasuredPair;
use crate::task::{Progress, Stepper};
use crate::task::{for_each, threads};

/// The smoothnesses that validation chooses from.
const LADDER: [f64; 5] = [0.01, 0.003, 0.001, 0.0003, 0.0001];
/// The one that is taken when there are too few pairs to validate on.
const UNVALIDATED: f64 = LADDER[1];
/// On each rung. More gain nothing on held-out pairs.
const ROUNDS: usize = 5;
/// For a frame of a series.
const FOLLOWING_ROUNDS: usize = 3;
/// A rougher surface is preferred only if it lowers the held-out loss by this share.
const CLEAR_GAIN: f64 = 0.005;
/// Once one raises it by this share, none that is rougher still is tried.
const CLEAR_LOSS: f64 = 0.01;

/// The surfaces at the end of one rung.
struct Rung {
    smoothness: f64,
    /// That of all pairs, and then each fold's.
    solutions: Vec<Arc<Solution>>,
    /// On the held-out pairs.
    loss: f64,
}

/// The search for a surface. Its result depends on nothing but its arguments.
pub struct LatencySolver {
    problem: Arc<LatencyProblem>,
    /// The smoothnesses to go through.
    ladder: Vec<f64>,
    /// Whether the held-out error chooses among them. Otherwise the last is taken.
    is_choosing: bool,
    /// On each rung.
    rounds: usize,
    /// That of all pairs, and then each fold's. They are begun as their first turn comes.
    descents: Vec<LatencyDescent>,
    /// How many there will be.
    width: usize,
    /// Rounds done, of all descents together.
    turns: usize,
    chosen: Option<Rung>,
    is_done: bool,
}

impl LatencySolver {
    /// With no `smoothness`, validation chooses it.
    pub fn new(problem: LatencyProblem, smoothness: Option<f64>) -> Self {
        let fixed = smoothness.or((problem.folds.count == 0).then_some(UNVALIDATED));
        Self {
            width: 1 + problem.folds.count,
            problem: Arc::new(problem),
            ladder: LADDER
                .into_iter()
                .filter(|&rung| fixed.is_none_or(|last| rung > last))
                .chain(fixed)
                .collect(),
            is_choosing: fixed.is_none(),
            rounds: ROUNDS,
            descents: Vec::new(),
            turns: 0,
            chosen: None,
            is_done: false,
        }
    }

    /// The search for other delays between the same places, from this finished surface and with no validation.
    /// `samples` are in ascending order of their ends.
    pub fn follower(&self, samples: &[MeasuredPair]) -> Self {
        let now = |usual: &MeasuredPair| {
            samples
                .binary_search_by_key(&usual.ends, |sample| sample.ends)
                .map_or(f64::NAN, |k| samples[k].ms)
        };
        let delays: Vec<f64> = self.problem.folds.samples.iter().map(now).collect();
        Self {
            problem: self.problem.clone(),
            ladder: vec![self.smoothness()],
            is_choosing: false,
            rounds: FOLLOWING_ROUNDS,
            descents: self
                .descents
                .iter()
                .take(1)
                .map(|lead| LatencyDescent::following(lead, &delays))
                .collect(),
            width: 1,
            turns: 0,
            chosen: None,
            is_done: false,
        }
    }

    /// The one chosen, or for now the one being tried.
    pub fn smoothness(&self) -> f64 {
        match &self.chosen {
            Some(rung) if self.is_done => rung.smoothness,
            _ if self.is_choosing => self.ladder[self.turns / (self.rounds * self.width)],
            _ => self.ladder[self.ladder.len() - 1],
        }
    }

    /// The best so far, on the grid that was asked for.
    pub fn heights(&self) -> Vec<f64> {
        self.problem
            .bumps
            .asked()
            .heights(self.descents.first().map_or(&[], |descent| &descent.best.variables))
    }

    /// The folds, and the samples' lengths on the surface that was fitted without each.
    pub fn validation(&self) -> (&Folds, Vec<&[f64]>) {
        (&self.problem.folds, self.chosen.as_ref().map_or(Vec::new(), |rung| folds_lengths(&rung.solutions)))
    }

    /// Judges the rung that has just ended. Says whether a rougher one is worth trying.
    fn judge(&mut self, smoothness: f64) -> bool {
        let solutions: Vec<Arc<Solution>> =
            self.descents.iter().map(|descent| descent.best.clone()).collect();
        let errors = self.problem.folds.errors(self.problem.model, &folds_lengths(&solutions));
        let loss = errors.into_iter().flatten().map(|error| self.problem.huber.loss(error)).sum();
        let least = self.chosen.as_ref().filter(|_| self.is_choosing).map(|rung| rung.loss);
        if least.is_none_or(|least| loss < (1.0 - CLEAR_GAIN) * least) {
            self.chosen = Some(Rung { smoothness, solutions, loss });
        }
        least.is_none_or(|least| loss <= (1.0 + CLEAR_LOSS) * least)
    }
}

fn folds_lengths(solutions: &[Arc<Solution>]) -> Vec<&[f64]> {
    solutions[1..].iter().map(|solution| &solution.lengths[..]).collect()
}

impl Stepper for LatencySolver {
    /// A round of as many descents as there are threads.
    fn step(&mut self) -> Progress {
        if self.is_done {
            return Progress::Done;
        }
        let per_rung = self.rounds * self.width;
        let (smoothness, first) = (self.ladder[self.turns / per_rung], self.turns % self.width);
        let end = self.width.min(first + threads());
        for turn in self.descents.len()..end {
            self.descents.push(LatencyDescent::new(&self.problem, self.problem.delays(turn.checked_sub(1))));
        }
        for_each(&mut self.descents[first..end], usize::MAX, |_, descent| {
            descent.smoothness = smoothness;
            descent.round();
        });
        self.turns += end - first;
        let total = per_rung * self.ladder.len();
        self.is_done =
            self.turns.is_multiple_of(per_rung) && (!self.judge(smoothness) || self.turns == total);
        let Some(rung) = self.chosen.as_ref().filter(|_| self.is_done) else {
            return Progress::Working(self.turns as f64 / total as f64);
        };
        self.descents.truncate(1);
        self.descents[0].best = rung.solutions[0].clone();
        Progress::Done
    }
}
