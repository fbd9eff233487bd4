//! A Gaussian process on pairs of places, whose covariance is the Kronecker square of one between places.
//!
//! With `P` the precision between places and `W` that of each measurement, the posterior mean `X` of the delays
//! `Z` about their prior mean `M` solves `P (X − M) P + W ∘ (X − Z) = 0`. In this form the unknowns are in effect
//! the missing entries, and conjugate gradients need only a few steps unless most are missing.

use super::covariance::Precision;
use super::dense::{Dense, inner};
use super::vecchia::SparsePrecision;
use crate::task::Meter;

/// The solver stops when its preconditioned residual has shrunk to this share.
const TOLERANCE: f32 = 0.03;
/// This bounds the time for matrices with whole blocks missing, whose smoothest parts converge slowly.
const MAX_STEPS: usize = 30;

/// The inverse of the covariance between places, in either form.
pub enum PlacePrecision {
    LowRank(Precision),
    Sparse(SparsePrecision),
}

impl PlacePrecision {
    fn diagonal(&self) -> &[f32] {
        match self {
            Self::LowRank(precision) => &precision.diagonal,
            Self::Sparse(precision) => &precision.diagonal,
        }
    }

    async fn on_both_sides(&self, x: &Dense, meter: &Meter) -> Dense {
        match self {
            Self::LowRank(precision) => precision.on_both_sides(x, meter).await,
            Self::Sparse(precision) => precision.on_both_sides(x, meter).await,
        }
    }
}

/// The measurements that a process is conditioned on.
pub struct TrustedDelays<'a> {
    pub delays: &'a Dense,
    /// The precision of each delay, as a multiple of the prior's given all other pairs. Zero if it is missing.
    pub trust: Dense,
}

/// The posterior mean of a process.
pub struct Posterior {
    pub delays: Dense,
    /// The same, but for a measured pair what all the others say of it.
    pub left_out: Dense,
}

impl TrustedDelays<'_> {
    /// Solves by conjugate gradients with Jacobi's preconditioner, from `start`.
    pub async fn posterior(
        self,
        precision: &PlacePrecision,
        mean: &Dense,
        start: Dense,
        meter: &Meter,
    ) -> Posterior {
        let (places, diagonal) = (mean.rows, precision.diagonal());
        let Self { delays: measured, trust } = self;
        let prior = Dense::from_fn(places, places, &|a, b| diagonal[a] * diagonal[b]);
        let weights = trust.times_each(&prior);
        drop(trust);
        let pull = |delays: &Dense| measured.minus(delays).times_each(&weights);
        let scaling = prior.zip_with(&weights, |prior, weight| (prior + weight).recip());
        let mut delays = start;
        let mut remainder = pull(&delays);
        remainder.add_scaled(-1.0, &precision.on_both_sides(&delays.minus(mean), meter).await);
        let mut direction = remainder.times_each(&scaling);
        let first = inner(&remainder.values, &direction.values);
        let mut size = first;
        for _ in 0..MAX_STEPS {
            if size <= TOLERANCE * TOLERANCE * first {
                break;
            }
            let mut image = precision.on_both_sides(&direction, meter).await;
            image.add_scaled(1.0, &weights.times_each(&direction));
            let step = size / inner(&direction.values, &image.values);
            if !(step > 0.0 && step.is_finite()) {
                break;
            }
            delays.add_scaled(step, &direction);
            remainder.add_scaled(-step, &image);
            let mut next = remainder.times_each(&scaling);
            let previous = std::mem::replace(&mut size, inner(&remainder.values, &next.values));
            next.add_scaled(size / previous, &direction);
            direction = next;
            meter.spend(3 * places * places).await;
        }
        // P (X − M) P over its diagonal is how far an entry lies from its mean given the rest.
        let mut left_out = pull(&delays);
        for (at, value) in left_out.values.iter_mut().enumerate() {
            let surprise = if weights.values[at] > 0.0 { *value - remainder.values[at] } else { 0.0 };
            *value = delays.values[at] - surprise / prior.values[at];
        }
        Posterior { delays, left_out }
    }
}

#[cfg(test)]
mod tests {
    use super::super::covariance::LowRankKernel;
    use super::*;
    use crate::task::block_on;

    /// Solves a positive definite system, whose last column is its right-hand side, by elimination.
    fn solve(mut system: Vec<Vec<f64>>) -> Vec<f64> {
        for pivot in 0..system.len() {
            let row: Vec<f64> = system[pivot].iter().map(|value| value / system[pivot][pivot]).collect();
            for other in &mut system {
                let factor = other[pivot];
                crate::numeric::add_scaled(other, -factor, &row);
            }
            system[pivot] = row;
        }
        system.iter().map(|row| row[row.len() - 1]).collect()
    }

    #[test]
    fn both_precisions_give_the_textbook_posterior() {
        const PLACES: usize = 12;
        const TRUST: f32 = 5.0;
        let kernel = Dense::from_fn(PLACES, PLACES, &|a, b| 1.0 + (-(a.abs_diff(b) as f32) / 5.0).exp());
        let nuggets: Vec<f32> = (0..PLACES).map(|place| 0.2 + 0.1 * (place % 3) as f32).collect();
        let delays = Dense::from_fn(PLACES, PLACES, &|a, b| ((a * b) as f32).sin() + (a + b) as f32 / 10.0);
        let trust =
            Dense::from_fn(PLACES, PLACES, &|a, b| if (a * b + a + b) % 5 == 0 { 0.0 } else { TRUST });
        let entries = || (0..PLACES).flat_map(|a| (0..PLACES).map(move |b| [a, b]));
        let known: Vec<[usize; 2]> = entries().filter(|&[a, b]| trust[(a, b)] > 0.0).collect();
        let between = |a: usize, b: usize| f64::from(kernel[(a, b)] + if a == b { nuggets[a] } else { 0.0 });
        let covariance = |p: [usize; 2], q: [usize; 2]| between(p[0], q[0]) * between(p[1], q[1]);
        block_on(async |meter| {
            let low_rank = LowRankKernel::new(&|a, b| kernel[(a, b)], &nuggets, meter).await;
            let low_rank = PlacePrecision::LowRank(low_rank.precision(&nuggets, meter).await);
            let sparse = PlacePrecision::Sparse(SparsePrecision::new(&kernel, &nuggets, meter).await);
            for precision in [low_rank, sparse] {
                let equation = |&[a, b]: &[usize; 2]| {
                    let noise = f64::from(TRUST * precision.diagonal()[a] * precision.diagonal()[b]).recip();
                    let entry =
                        |&other| covariance([a, b], other) + if other == [a, b] { noise } else { 0.0 };
                    known.iter().map(entry).chain([delays[(a, b)].into()]).collect()
                };
                let weights = solve(known.iter().map(equation).collect());
                let mean = Dense::zeros(PLACES, PLACES);
                let mut found = mean.clone();
                // Each restart gains the solver's tolerance again.
                for _ in 0..4 {
                    let evidence = TrustedDelays { delays: &delays, trust: trust.clone() };
                    found = evidence.posterior(&precision, &mean, found, meter).await.delays;
                }
                for [a, b] in entries() {
                    let expected: f64 =
                        known.iter().zip(&weights).map(|(&at, w)| w * covariance([a, b], at)).sum();
                    assert!((f64::from(found[(a, b)]) - expected).abs() < 1e-3, "{a} {b}: {expected}");
                }
            }
        });
    }
}
