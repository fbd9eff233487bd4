//! One surface on its way to fitting some delays.
//!
//! It minimises `mean(Huber(error)) / σ² + smoothness · |c − c₀|²` over the bumps' coefficients `c` and the access
//! delays. The line is no variable, since each evaluation takes the best one. A round makes a few steps with the
//! ways and the loss's weights held fixed, and then finds both anew.

use std::sync::Arc;

use super::LatencyProblem;
use super::paths::PairPaths;
use crate::manifold::predict::regression::Huber;
use crate::manifold::result::Line;
use crate::numeric::lbfgs::Lbfgs;

/// Of a round. With more, the surface would be fitted to ways that are no longer the shortest.
const EVALUATIONS: usize = 6;
/// In the variables. A round that ends higher than it began halves it, and any other restores a part.
const LONGEST_STEP: f64 = 0.5;

/// A surface, with what it predicts.
#[derive(Clone)]
pub struct Solution {
    /// The bumps' coefficients, and then each place's access delay in the problem's unit for it.
    pub variables: Vec<f64>,
    /// For every sample, fitted or not.
    pub lengths: Vec<f64>,
    routes: PairPaths,
    /// For every sample, the prediction less the delay; NaN where there is none to fit.
    errors: Vec<f64>,
}

/// The minimisation for one set of delays.
pub struct LatencyDescent {
    problem: Arc<LatencyProblem>,
    /// For each sample; NaN for one that is left out.
    delays: Vec<f64>,
    huber: Huber,
    /// The weight of one error in the objective.
    share: f64,
    /// What each coefficient is drawn towards.
    centre: Vec<f64>,
    /// For each bump, its penalty's multiple of the smoothness.
    stiffnesses: Vec<f64>,
    /// The weight of the penalty on the bumps. It may change between rounds.
    pub smoothness: f64,
    /// Of each sample's squared error.
    weights: Vec<f64>,
    search: Lbfgs,
    /// Where the search stands.
    latest: Arc<Solution>,
    /// The lowest so far. A round may end higher than it began, once the ways have moved.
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

    /// Starts from another's best, and is asked only for how far each delay has moved from that one's. Delays that
    /// are the same, or missing, so leave the surface exactly as it is.
    pub fn following(lead: &Self, delays: &[f64]) -> Self {
        let errors = lead.delays.iter().zip(delays).map(|(usual, now)| usual - now).collect();
        let wanted = delays.iter().zip(&lead.best.errors).map(|(now, error)| now + error).collect();
        let start = Solution { errors, ..Solution::clone(&lead.best) };
        // A delay changes far less than it misses its prediction, so a smaller change already counts as wild.
        let huber = Huber { bend: lead.huber.bend / 4.0 };
        Self {
            // A cliff grows as well by raising half the map, but a change should show where it happened.
            stiffnesses: lead
                .problem
                .breadths
                .iter()
                .map(|breadth| 3.0 * breadth * breadth * breadth)
                .collect(),
            ..Self::starting(&lead.problem, wanted, huber, start.variables.clone(), start)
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
            share: 1.0 / (count as f64 * problem.deviation * problem.deviation),
            centre,
            stiffnesses: vec![1.0; problem.seed.len()],
            smoothness: 0.0,
            weights: Vec::new(),
            search: Lbfgs::new(start.variables.clone(), LONGEST_STEP),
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

    /// Each bump's weight in the penalty, and how far it is from its centre. Access delays go free, or a peak
    /// would be the cheaper way to slow a place down.
    fn offsets(&self, variables: &[f64]) -> impl Iterator<Item = (f64, f64)> {
        let weights = self.stiffnesses.iter().map(|own| own * self.smoothness);
        weights.zip(variables.iter().zip(&self.centre).map(|(own, centre)| own - centre))
    }

    /// The objective with the ways and the weights held fixed, and its gradient.
    pub fn evaluate(&self, variables: &[f64]) -> (f64, Vec<f64>) {
        let (problem, routes) = (&self.problem, &self.latest.routes);
        let heights = problem.bumps.working.heights(variables);
        let (slope, errors) = self.errors(variables, &routes.lengths(&heights));
        let (mut value, mut by_lengths) = (0.0, vec![0.0; errors.len()]);
        let mut by_access = vec![0.0; variables.len() - problem.seed.len()];
        for k in (0..errors.len()).filter(|&k| self.weights[k] > 0.0) {
            let by_error = 2.0 * self.share * self.weights[k] * errors[k];
            value += 0.5 * by_error * errors[k];
            by_lengths[k] = by_error * slope;
            if problem.model.access_delays {
                for end in problem.folds.samples[k].ends {
                    by_access[end as usize] += by_error * problem.access_unit;
                }
            }
        }
        let mut gradient = problem.bumps.working.gradient(&heights, routes.gradient(&heights, &by_lengths));
        gradient.extend(by_access);
        for (slope, (weight, offset)) in gradient.iter_mut().zip(self.offsets(variables)) {
            value += weight * offset * offset;
            *slope += 2.0 * weight * offset;
        }
        (value, gradient)
    }

    /// The true objective.
    fn value(&self, solution: &Solution) -> f64 {
        let losses =
            solution.errors.iter().filter(|error| !error.is_nan()).map(|&error| self.huber.loss(error));
        let penalties = self.offsets(&solution.variables).map(|(weight, offset)| weight * offset * offset);
        self.share * losses.sum::<f64>() + penalties.sum::<f64>()
    }

    /// A few steps, and then new ways and weights.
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
        self.search.longest_step = LONGEST_STEP.min(factor * self.search.longest_step);
        if now < self.value(&self.best) {
            self.best = solution.clone();
        }
        self.arrive(solution);
    }
}

impl Solution {
    /// Finds the shortest ways.
    fn at(problem: &LatencyProblem, variables: Vec<f64>, errors: Vec<f64>) -> Self {
        let heights = problem.bumps.working.heights(&variables);
        let routes = problem.router.route(&heights);
        Self { variables, lengths: routes.lengths(&heights), routes, errors }
    }
}
