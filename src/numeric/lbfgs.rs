//! Limited-memory BFGS with a backtracking line search (Nocedal and Wright, "Numerical Optimization", ch. 7).
//!
//! It is written here because it must advance one evaluation at a time, and round alike on every machine.

use std::collections::VecDeque;

use super::{add_scaled, dot};

/// How many past steps shape the next one.
const MEMORY: usize = 16;
/// Armijo's condition: the fraction of the predicted decrease that a step must deliver.
const SUFFICIENT_DECREASE: f64 = 1e-4;
/// A line search that needs more backtracking steps than this has met a kink or the rounding error.
const MAX_BACKTRACKS: u32 = 12;
/// Progress is measured over this many steps, since a single one may be short by chance.
const PATIENCE: usize = 8;

/// One past step, and the change of the gradient over it.
#[derive(Clone)]
struct Secant {
    step: Vec<f64>,
    change: Vec<f64>,
    product: f64,
}

/// A minimisation in progress. The caller evaluates the function at [`Self::trial`], and reports back.
///
/// The variables should be scaled so that the Hessian is roughly the identity.
#[derive(Clone)]
pub struct Lbfgs {
    best: Vec<f64>,
    gradient: Vec<f64>,
    /// The latest accepted values, the best one last.
    values: VecDeque<f64>,
    secants: VecDeque<Secant>,
    step: Vec<f64>,
    /// The maximum length of a step.
    pub max_step: f64,
    backtracks: u32,
}

impl Lbfgs {
    pub fn new(start: Vec<f64>, max_step: f64) -> Self {
        let (values, secants, step) = (VecDeque::new(), VecDeque::new(), vec![0.0; start.len()]);
        Self { best: start, gradient: Vec::new(), values, secants, step, max_step, backtracks: 0 }
    }

    /// Goes on with a function that has changed a little: forgets its values, and keeps what was learnt of its
    /// curvature. The next trial is at the best point.
    pub fn revise(&mut self) {
        self.values.clear();
        self.step.fill(0.0);
        self.backtracks = 0;
    }

    /// The lowest point so far.
    pub fn best(&self) -> &[f64] {
        &self.best
    }

    /// Where the function is wanted next.
    pub fn trial(&self) -> Vec<f64> {
        self.best.iter().zip(&self.step).map(|(best, step)| best + step).collect()
    }

    /// Whether the last few steps together gained less than `tolerance`, or no step gains anything.
    pub fn has_converged(&self, tolerance: f64) -> bool {
        self.backtracks > MAX_BACKTRACKS
            || (self.values.len() > PATIENCE && self.values[0] - self.values[PATIENCE] < tolerance)
    }

    /// Takes the value and gradient at [`Self::trial`].
    pub fn report(&mut self, value: f64, gradient: Vec<f64>) {
        if let Some(&lowest) = self.values.back() {
            let slope = dot(&self.gradient, &self.step);
            if !value.is_finite() || value > lowest + SUFFICIENT_DECREASE * slope {
                // The lowest point of the parabola through what is known. `max` also replaces NaN.
                let factor = f64::max(slope / (2.0 * (slope + lowest - value)), 0.1).min(0.5);
                self.step.iter_mut().for_each(|step| *step *= factor);
                self.backtracks += 1;
                return;
            }
            add_scaled(&mut self.best, 1.0, &self.step);
            self.remember(&gradient);
        }
        if self.values.len() > PATIENCE {
            self.values.pop_front();
        }
        self.values.push_back(value);
        (self.gradient, self.backtracks) = (gradient, 0);
        self.choose_step();
    }

    fn remember(&mut self, gradient: &[f64]) {
        let change: Vec<f64> = gradient.iter().zip(&self.gradient).map(|(new, old)| new - old).collect();
        let product = dot(&self.step, &change);
        // Where the function curves downward, the update would not stay positive definite.
        if product > 1e-10 * dot(&self.step, &self.step) {
            if self.secants.len() == MEMORY {
                self.secants.pop_front();
            }
            self.secants.push_back(Secant { step: self.step.clone(), change, product });
        }
    }

    /// The two-loop recursion.
    fn choose_step(&mut self) {
        let mut step: Vec<f64> = self.gradient.iter().map(|slope| -slope).collect();
        let mut alphas = [0.0; MEMORY];
        for (secant, alpha) in self.secants.iter().zip(&mut alphas).rev() {
            *alpha = dot(&secant.step, &step) / secant.product;
            add_scaled(&mut step, -*alpha, &secant.change);
        }
        if let Some(last) = self.secants.back() {
            let scale = last.product / dot(&last.change, &last.change);
            step.iter_mut().for_each(|step| *step *= scale);
        }
        for (secant, alpha) in self.secants.iter().zip(alphas) {
            let correction = alpha - dot(&secant.change, &step) / secant.product;
            add_scaled(&mut step, correction, &secant.step);
        }
        let shortening = (self.max_step / dot(&step, &step).sqrt()).min(1.0);
        self.step = step.into_iter().map(|step| step * shortening).collect();
    }
}
