//! Fits one surface to one set of delays.
//!
//! It minimises `mean(Huber(error)) / σ² + smoothness · |c − c₀|²` over the RBFs' coefficients `c` and the access
//! delays. The regression line is not a variable, since each evaluation takes the best one. A round makes a few
//! L-BFGS steps with the shortest paths and the loss's weights held fixed, and then recomputes both.

use std::sync::Arc;

use super::LatencyProblem;
use super::paths::PairPaths;
use crate::manifold::predict::regression::Huber;
use crate::manifold::result::Line;
use crate::numeric::lbfgs::Lbfgs;

/// Evaluations in a round. With more, the surface would be fitted to paths that are no longer the shortest.
const EVALUATIONS: usize = 6;
/// The longest step in the variables. A round that ends higher than it began halves it, and any other restores a
/// part.
const MAX_STEP: f64 = 0.5;

/// A surface, with what it predicts.
#[derive(Clone)]
pub struct Solution {
    /// The RBFs' coefficients, and then each place's access delay in the problem's unit for it.
    pub variables: Vec<f64>,
    /// The geodesic length of every sample, fitted or not.
    pub lengths: Vec<f64>,
    paths: PairPaths,
    /// For every sample, the prediction less the delay; NaN where there is none to fit.
    errors: Vec<f64>,
}

/// The minimisation for one set of delays.
pub struct LatencyDescent {
    problem: Arc<LatencyProblem>,
    /// The delay of each sample; NaN for one that is left out.
    delays: Vec<f64>,
    huber: Huber,
    /// The weight of one error in the objective.
    error_weight: f64,
    /// What each coefficient is drawn towards.
    centre: Vec<f64>,
    /// For each RBF, its penalty's multiple of the smoothness.
    stiffnesses: Vec<f64>,
    /// The weight of the penalty on the RBFs. It may change between rounds.
    pub smoothness: f64,
    /// The weight of each sample's squared error.
    weights: Vec<f64>,
    search: Lbfgs,
    /// The current iterate.
    latest: Arc<Solution>,
    /// The iterate with the lowest objective. A round may end higher than it began, once the paths have moved.
    pub best: Arc<Solution>,
}

impl LatencyDescent {
    /// Starts from the problem's seed. A delay that is NaN is left out.
    pub fn new(problem: &Arc<LatencyProblem>, delays: Vec<f64>) -> Self {
        let (variables, errors) = problem.start(&delays);
        let mut start = Solution::at(problem, variables, errors);
        let mut descent = Self::starting(problem, delays, problem.huber, problem.seed.clone(), start.clone());
        start.errors = descent.errors(&start.variables, &start.lengths).1;
        descent.arrive(Arc::new(start));
        descent.best = descent.latest.clone();
        descent
    }

    /// Starts from the best solution of `reference`, and fits only each delay's difference from that one's. So
    /// delays that are the same, or missing, leave the surface exactly as it is.
    pub fn for_snapshot(reference: &Self, delays: &[f64]) -> Self {
        let errors = reference.delays.iter().zip(delays).map(|(before, now)| before - now).collect();
        let wanted = delays.iter().zip(&reference.best.errors).map(|(now, error)| now + error).collect();
        let start = Solution { errors, ..Solution::clone(&reference.best) };
        // A delay changes far less than it misses its prediction, so a smaller change already counts as an outlier.
        let huber = Huber { bend: reference.huber.bend / 4.0 };
        Self {
            // A cliff grows as well by raising half the map, but a change should show where it happened.
            stiffnesses: reference
                .problem
                .breadths
                .iter()
                .map(|breadth| 3.0 * breadth * breadth * breadth)
                .collect(),
            ..Self::starting(&reference.problem, wanted, huber, start.variables.clone(), start)
        }
    }

    fn starting(
        problem: &Arc<LatencyProblem>,
        delays: Vec<f64>,
        huber: Huber,
        centre: Vec<f64>,
        start: Solution,
    ) -> Self {
        let (count, start) = (delays.iter().filter(|ms| !ms.is_nan()).count().max(1), Arc::new(start));
        let mut descent = Self {
            problem: problem.clone(),
            delays,
            huber,
            error_weight: 1.0 / (count as f64 * problem.deviation * problem.deviation),
            centre,
            stiffnesses: vec![1.0; problem.seed.len()],
            smoothness: 0.0,
            weights: Vec::new(),
            search: Lbfgs::new(start.variables.clone(), MAX_STEP),
            latest: start.clone(),
            best: start.clone(),
        };
        descent.arrive(start);
        descent
    }

    fn arrive(&mut self, solution: Arc<Solution>) {
        let weight = |&error: &f64| if error.is_nan() { 0.0 } else { self.huber.weight(error) };
        self.weights = solution.errors.iter().map(weight).collect();
        self.latest = solution;
    }

    /// The slope of the best line, and the errors under it.
    fn errors(&self, variables: &[f64], lengths: &[f64]) -> (f64, Vec<f64>) {
        let problem = &self.problem;
        let access = &variables[problem.seed.len()..];
        let own = |end: u32| access.get(end as usize).map_or(0.0, |ms| ms * problem.access_unit);
        let samples = problem.folds.samples.iter().zip(&self.delays);
        let mut rest: Vec<f64> =
            samples.map(|(sample, ms)| ms - own(sample.ends[0]) - own(sample.ends[1])).collect();
        let points = (0..rest.len())
            .filter(|&k| self.weights[k] > 0.0)
            .map(|k| [lengths[k], rest[k], self.weights[k]]);
        let line = Line::weighted(points).unwrap_or(Line { slope: 0.0, intercept: 0.0 });
        rest.iter_mut().zip(lengths).for_each(|(ms, &length)| *ms = line.at(length) - *ms);
        (line.slope, rest)
    }

    /// Each RBF's weight in the penalty, and its coefficient's offset from the centre. Access delays are not
    /// penalised, or a peak would be the cheaper way to slow a place down.
    fn offsets(&self, variables: &[f64]) -> impl Iterator<Item = (f64, f64)> {
        let weights = self.stiffnesses.iter().map(|own| own * self.smoothness);
        weights.zip(variables.iter().zip(&self.centre).map(|(own, centre)| own - centre))
    }

    /// The objective with the paths and the weights held fixed, and its gradient.
    pub fn evaluate(&self, variables: &[f64]) -> (f64, Vec<f64>) {
        let (problem, paths) = (&self.problem, &self.latest.paths);
        let heights = problem.basis.working.heights(variables);
        let (slope, errors) = self.errors(variables, &paths.lengths(&heights));
        let (mut value, mut by_lengths) = (0.0, vec![0.0; errors.len()]);
        let mut by_access = vec![0.0; variables.len() - problem.seed.len()];
        for k in (0..errors.len()).filter(|&k| self.weights[k] > 0.0) {
            let by_error = 2.0 * self.error_weight * self.weights[k] * errors[k];
            value += 0.5 * by_error * errors[k];
            by_lengths[k] = by_error * slope;
            if problem.model.access_delays {
                for end in problem.folds.samples[k].ends {
                    by_access[end as usize] += by_error * problem.access_unit;
                }
            }
        }
        let mut gradient = problem.basis.working.gradient(&heights, paths.gradient(&heights, &by_lengths));
        gradient.extend(by_access);
        for (slope, (weight, offset)) in gradient.iter_mut().zip(self.offsets(variables)) {
            value += weight * offset * offset;
            *slope += 2.0 * weight * offset;
        }
        (value, gradient)
    }

    /// The objective with the Huber loss itself, in place of its weighted squares.
    fn value(&self, solution: &Solution) -> f64 {
        let losses =
            solution.errors.iter().filter(|error| !error.is_nan()).map(|&error| self.huber.loss(error));
        let penalties = self.offsets(&solution.variables).map(|(weight, offset)| weight * offset * offset);
        self.error_weight * losses.sum::<f64>() + penalties.sum::<f64>()
    }

    /// Makes a few steps, and then recomputes the paths and the weights.
    pub fn round(&mut self) {
        self.search.revise();
        for _ in 0..EVALUATIONS {
            let (value, gradient) = self.evaluate(&self.search.trial());
            self.search.report(value, gradient);
        }
        let mut solution = Solution::at(&self.problem, self.search.best().to_vec(), Vec::new());
        solution.errors = self.errors(&solution.variables, &solution.lengths).1;
        let (now, solution) = (self.value(&solution), Arc::new(solution));
        let factor = if now < self.value(&self.latest) { 1.2 } else { 0.5 };
        self.search.max_step = MAX_STEP.min(factor * self.search.max_step);
        if now < self.value(&self.best) {
            self.best = solution.clone();
        }
        self.arrive(solution);
    }
}

impl Solution {
    /// Finds the shortest paths.
    fn at(problem: &LatencyProblem, variables: Vec<f64>, errors: Vec<f64>) -> Self {
        let heights = problem.basis.working.heights(&variables);
        let paths = problem.router.route(&heights);
        Self { variables, lengths: paths.lengths(&heights), paths, errors }
    }
}
