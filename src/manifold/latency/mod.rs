//! The latency fit: heights chosen so that the length of a geodesic predicts the measured delay.
//!
//! The fit follows a regularisation path: λ falls step by step, and each step is warm-started from the last. One
//! surface is fitted to all pairs, and beside it one for each fold of a k-fold cross-validation, whose held-out
//! loss chooses λ.
//!
//! The constants here and in `descent` and `problem` were tuned on the four sets of the accuracy table in
//! docs/latency-fit.md, mainly the US anchors. Expect a smaller gain over the baselines on other data.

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

/// The values of λ that cross-validation chooses from.
const REGULARISATION_PATH: [f64; 5] = [0.01, 0.003, 0.001, 0.0003, 0.0001];
/// The λ that is taken when there are too few pairs to cross-validate.
const FALLBACK_SMOOTHNESS: f64 = REGULARISATION_PATH[1];
/// Rounds at each step of the path. On the sets that it was tuned on, more gain nothing on held-out pairs.
const ROUNDS: usize = 5;
/// Rounds for a frame of a series.
const SNAPSHOT_ROUNDS: usize = 3;
/// A smaller λ is preferred only if it lowers the held-out loss by this fraction.
const MIN_GAIN: f64 = 0.005;
/// The path ends at a λ that raises the held-out loss by this fraction.
const MAX_LOSS_INCREASE: f64 = 0.01;

/// The surfaces at the end of one step of the regularisation path.
struct PathStep {
    smoothness: f64,
    /// The solution for all pairs, and then each fold's.
    solutions: Vec<Arc<Solution>>,
    /// The Huber loss on the held-out pairs.
    loss: f64,
}

/// The solver. Its result depends on nothing but its arguments.
pub struct LatencySolver {
    problem: Arc<LatencyProblem>,
    /// The regularisation path, in descending order.
    path: Vec<f64>,
    /// Whether the held-out loss chooses λ. Otherwise the last is taken.
    is_choosing: bool,
    /// Rounds at each step of the path.
    rounds: usize,
    /// The descent for all pairs, and then each fold's. They are begun as their first turn comes.
    descents: Vec<LatencyDescent>,
    /// How many descents there will be.
    width: usize,
    /// Rounds done, of all descents together.
    turns: usize,
    chosen: Option<PathStep>,
    is_done: bool,
}

impl LatencySolver {
    /// With no `smoothness`, cross-validation chooses it.
    pub fn new(problem: LatencyProblem, smoothness: Option<f64>) -> Self {
        let fixed = smoothness.or((problem.folds.count == 0).then_some(FALLBACK_SMOOTHNESS));
        Self {
            width: 1 + problem.folds.count,
            problem: Arc::new(problem),
            path: REGULARISATION_PATH
                .into_iter()
                .filter(|&lambda| fixed.is_none_or(|last| lambda > last))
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

    /// A solver for one snapshot's delays between the same places, warm-started from this finished surface and with
    /// no cross-validation. `samples` are in ascending order of their ends.
    pub fn for_snapshot(&self, samples: &[MeasuredPair]) -> Self {
        let now = |pair: &MeasuredPair| {
            samples.binary_search_by_key(&pair.ends, |sample| sample.ends).map_or(f64::NAN, |k| samples[k].ms)
        };
        let delays: Vec<f64> = self.problem.folds.samples.iter().map(now).collect();
        Self {
            problem: self.problem.clone(),
            path: vec![self.smoothness()],
            is_choosing: false,
            rounds: SNAPSHOT_ROUNDS,
            descents: self
                .descents
                .iter()
                .take(1)
                .map(|reference| LatencyDescent::for_snapshot(reference, &delays))
                .collect(),
            width: 1,
            turns: 0,
            chosen: None,
            is_done: false,
        }
    }

    /// The chosen λ or, until there is one, the λ being tried.
    pub fn smoothness(&self) -> f64 {
        match &self.chosen {
            Some(step) if self.is_done => step.smoothness,
            _ if self.is_choosing => self.path[self.turns / (self.rounds * self.width)],
            _ => self.path[self.path.len() - 1],
        }
    }

    /// The heights of the best surface so far, on the grid that the settings ask for.
    pub fn heights(&self) -> Vec<f64> {
        self.problem
            .basis
            .requested()
            .heights(self.descents.first().map_or(&[], |descent| &descent.best.variables))
    }

    /// The folds, and the samples' lengths on the surface that was fitted without each.
    pub fn validation(&self) -> (&Folds, Vec<&[f64]>) {
        (&self.problem.folds, self.chosen.as_ref().map_or(Vec::new(), |step| folds_lengths(&step.solutions)))
    }

    /// Scores the step of the path that has just ended. Says whether a smaller λ is worth trying.
    fn score_step(&mut self, smoothness: f64) -> bool {
        let solutions: Vec<Arc<Solution>> =
            self.descents.iter().map(|descent| descent.best.clone()).collect();
        let errors = self.problem.folds.errors(self.problem.model, &folds_lengths(&solutions));
        let loss = errors.into_iter().flatten().map(|error| self.problem.huber.loss(error)).sum();
        let best_loss = self.chosen.as_ref().filter(|_| self.is_choosing).map(|step| step.loss);
        if best_loss.is_none_or(|best_loss| loss < (1.0 - MIN_GAIN) * best_loss) {
            self.chosen = Some(PathStep { smoothness, solutions, loss });
        }
        best_loss.is_none_or(|best_loss| loss <= (1.0 + MAX_LOSS_INCREASE) * best_loss)
    }
}

fn folds_lengths(solutions: &[Arc<Solution>]) -> Vec<&[f64]> {
    solutions[1..].iter().map(|solution| &solution.lengths[..]).collect()
}

impl Stepper for LatencySolver {
    /// Does a round of as many descents as there are threads.
    fn step(&mut self) -> Progress {
        if self.is_done {
            return Progress::Done;
        }
        let turns_per_step = self.rounds * self.width;
        let (smoothness, first) = (self.path[self.turns / turns_per_step], self.turns % self.width);
        let end = self.width.min(first + threads());
        for turn in self.descents.len()..end {
            self.descents.push(LatencyDescent::new(&self.problem, self.problem.delays(turn.checked_sub(1))));
        }
        for_each(&mut self.descents[first..end], usize::MAX, |_, descent| {
            descent.smoothness = smoothness;
            descent.round();
        });
        self.turns += end - first;
        let total = turns_per_step * self.path.len();
        self.is_done = self.turns.is_multiple_of(turns_per_step)
            && (!self.score_step(smoothness) || self.turns == total);
        let Some(step) = self.chosen.as_ref().filter(|_| self.is_done) else {
            return Progress::Working(self.turns as f64 / total as f64);
        };
        self.descents.truncate(1);
        self.descents[0].best = step.solutions[0].clone();
        Progress::Done
    }
}
