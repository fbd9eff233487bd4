//! The paper's loss and its gradient.
//!
//! The principal curvatures are `H ± S` with `S = √max(0, H² − K)`, so the paper's smoothness term
//! `A · Σ w [(Δk₁)² + (Δk₂)²]` is `2A · Σ w [(ΔH)² + (ΔS)²]`, over the mesh edges with two interior ends.

use super::discrete_curvature::{DiscreteCurvature, Sensitivity};
use super::scalar_grid::{Lanes, ScalarGrid, total};
use super::targets::Targets;
use crate::manifold::result::Loss;

/// The mean curvature that dense regions should have at least: a little more than the cap's 0.05.
const MIN_MEAN: f64 = 0.12;

/// Two changes to the loss that lead the solver to a good minimum. The default leaves it as published.
#[derive(Clone, Copy, Debug, Default)]
pub struct Guidance {
    /// `δ` in `S = √(max(0, H² − K) + δ²)`, which rounds off the cone that `S` has where `k₁ = k₂`.
    pub rounding: f64,
    /// `μ` in the term `μ · Σ density · min(0, H − 0.12)²`, over the vertices with a positive density.
    ///
    /// `K` is the same for a hill and for its mirror image, a pit. This term is zero on the hill alone.
    pub uplift: f64,
}

/// The loss of one network on one grid, as a function of the heights.
pub struct LossFunction {
    grid: usize,
    smoothness: f64,
    rounding: f64,
    floor: f64,
    weights: ScalarGrid,
    targets: ScalarGrid,
    uplift_weights: ScalarGrid,
    curvatures: DiscreteCurvature,
    spread: ScalarGrid,
    by: Sensitivity,
}

/// The value of a [`LossFunction`] at some heights.
pub struct Evaluation<'a> {
    /// The paper's terms.
    pub loss: Loss,
    /// The total of `loss`, plus the uplift term.
    pub value: f64,
    /// The gradient of `value` with respect to the heights.
    pub gradient: &'a [f64],
}

impl LossFunction {
    /// `smoothness` is the paper's λ.
    pub fn new(targets: &Targets, smoothness: f64, guidance: Guidance) -> Self {
        let grid = targets.grid;
        let (weight, target) =
            (|i, j| targets.weights[i * grid + j], |i, j| targets.curvatures[i * grid + j]);
        Self {
            grid,
            smoothness,
            rounding: guidance.rounding,
            floor: targets.floor,
            weights: ScalarGrid::from_fn(grid, weight),
            targets: ScalarGrid::from_fn(grid, target),
            uplift_weights: ScalarGrid::from_fn(grid, |i, j| {
                guidance.uplift * targets.density[i * grid + j].max(0.0)
            }),
            curvatures: DiscreteCurvature::new(grid),
            spread: ScalarGrid::new(grid),
            by: Sensitivity::new(grid),
        }
    }

    /// The loss and its gradient.
    pub fn evaluate(&mut self, heights: &[f64]) -> Evaluation<'_> {
        self.curvatures.measure(heights);
        let Self { curvatures, spread, by, .. } = self;
        for v in ScalarGrid::sweep(self.grid) {
            let excess = curvatures.mean.at(v) * curvatures.mean.at(v) - curvatures.gaussian.at(v);
            spread.set(v, (excess.fast_max(Lanes::ZERO) + self.rounding * self.rounding).sqrt());
        }
        let (strides, stiffness) = (curvatures.strides(), 2.0 * self.smoothness * curvatures.area);
        let (mut mismatch, mut variation, mut sag) = (Lanes::ZERO, Lanes::ZERO, Lanes::ZERO);
        for v in ScalarGrid::sweep(self.grid) {
            let (gaussian, mean, own_spread) =
                (curvatures.gaussian.at(v), curvatures.mean.at(v), spread.at(v));
            let (mut by_mean, mut by_spread) = (Lanes::ZERO, Lanes::ZERO);
            for (direction, &stride) in strides.iter().enumerate() {
                for (other, owner) in [(v + stride, v), (v - stride, v - stride)] {
                    let counts = curvatures.interior.at(v) * curvatures.interior.at(other);
                    let weight = counts * curvatures.weights[direction].at(owner);
                    let (mean_step, spread_step) =
                        (mean - curvatures.mean.at(other), own_spread - spread.at(other));
                    by_mean += weight * mean_step;
                    by_spread += weight * spread_step;
                    if owner == v {
                        let square = mean_step * mean_step + spread_step * spread_step;
                        variation += weight * square;
                        by.weights[direction].set(v, counts * square * stiffness);
                    }
                }
            }
            // Where the root is clamped its derivative is 0.
            let by_excess = (by_spread * stiffness / own_spread) & (mean * mean).simd_gt(gaussian);
            let (error, weight) = (gaussian - self.targets.at(v), self.weights.at(v));
            let (shortfall, uplift) = ((mean - MIN_MEAN).fast_min(Lanes::ZERO), self.uplift_weights.at(v));
            mismatch += weight * error * error;
            sag += uplift * shortfall * shortfall;
            by.gaussian.set(v, weight * error * 2.0 - by_excess);
            by.mean.set(v, (by_mean * stiffness + mean * by_excess + uplift * shortfall) * 2.0);
        }
        by.area = 2.0 * self.smoothness * total(variation);
        let (curvature, smoothness) =
            (self.floor + total(mismatch), 2.0 * curvatures.area * total(variation));
        let loss = Loss { curvature, smoothness, total: curvature + self.smoothness * smoothness };
        Evaluation { loss, value: loss.total + total(sag), gradient: curvatures.gradient(by) }
    }
}
