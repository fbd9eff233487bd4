//! What the triangle inequality says of each pair, by way of third places.
//!
//! On a private backbone most delays are those of the best relay. On the Internet neither bound holds, but both
//! still say much, so they enter a regression.

use super::dense::{Algebra, Dense};
use super::profiles::references;
use super::sample::DelayTables;
use super::statistics::{FEATURES, Features, RidgeRegression};
use crate::task::Meter;

/// The coefficients before the data have their say: the upper bound, drawn a little towards the lower.
const PRIOR: Features = [0.0, 1.0, 0.0, 0.3, 0.0, 0.0, 0.0, 0.0];
/// The prior's weight, over the square of the trend's scatter. The bounds are nearly collinear, so it needs some.
const BOUND_RIDGE: f64 = 2.0;
/// So many pairs fix the few coefficients well enough.
const MAX_CASES: usize = 20_000;

/// Predictions from the bounds.
pub struct TriangleFit {
    /// The delay by the best relay.
    pub relayed: Dense,
    /// The regression of the measured delays on the distance and the bounds.
    pub regressed: Dense,
}

impl TriangleFit {
    /// `delays` is a completed matrix. No pair's own entry enters its bounds.
    pub async fn new(sample: &DelayTables, delays: &Dense, scatter: f64, meter: &Meter) -> Self {
        let (places, references) = (sample.places(), references(sample.places()));
        // Each half of the references gives its own bounds, since their mean is steadier than an extreme.
        let mut halves = Vec::new();
        for half in 0..2 {
            let relays: Vec<usize> = references.iter().copied().skip(half).step_by(2).collect();
            let legs = |sign: f32| {
                let leg = |a: usize, at: usize| {
                    if a == relays[at] { f32::INFINITY } else { sign * delays[(a, relays[at])] }
                };
                Dense::from_fn(places, relays.len(), &leg)
            };
            let forward = legs(1.0);
            let sums = forward.times_rows(&forward, Algebra::MinPlus, meter).await;
            halves.push([sums, forward.times_rows(&legs(-1.0), Algebra::MinPlus, meter).await]);
        }
        let features = |a: usize, b: usize| -> Features {
            let [first, second] = [&halves[0], &halves[1]].map(|[sums, differences]| {
                [sums[(a, b)], differences[(a, b)], differences[(b, a)]].map(f64::from)
            });
            // Among very few places a half may have no third one.
            let [first, second] = match [first[0].is_finite(), second[0].is_finite()] {
                [true, true] => [first, second],
                [true, false] => [first; 2],
                [false, true] => [second; 2],
                [false, false] => [[0.0; 3]; 2],
            };
            let [out, back] = [1, 2].map(|at| -first[at].min(second[at]));
            let mean_lower = -0.25 * (first[1] + second[1] + first[2] + second[2]);
            let (upper, mean_upper) = (first[0].min(second[0]), 0.5 * (first[0] + second[0]));
            let [distance, lower] = [sample.distances[(a, b)].into(), 0.5 * (out + back)];
            // As differences from one another, the features are far less collinear.
            [
                1.0,
                upper - 1.0,
                mean_upper - upper,
                lower - upper,
                mean_lower - lower,
                out.max(back) - lower,
                distance - upper,
                0.0,
            ]
        };
        let mut regression = RidgeRegression::default();
        let stride = (sample.counts().iter().sum::<f32>() as usize / (2 * MAX_CASES)).max(1);
        let mut seen = 0;
        sample.for_each_pair(|a, b| {
            if seen % stride == 0 {
                regression.add(&features(a, b), f64::from(sample.delays[(a, b)]) - 1.0, 1.0);
            }
            seen += 1;
        });
        let coefficients = regression.solve(&PRIOR, BOUND_RIDGE * scatter * scatter, &[f64::MIN; FEATURES]);
        let [mut relayed, mut regressed] = [(); 2].map(|()| Dense::zeros(places, places));
        for a in 0..places {
            for b in 0..=a {
                let features = features(a, b);
                relayed[(a, b)] = 1.0 + features[1] as f32;
                regressed[(a, b)] = 1.0 + crate::numeric::dot(&features, &coefficients) as f32;
            }
            meter.spend(40 * a).await;
        }
        relayed.mirror();
        regressed.mirror();
        Self { relayed, regressed }
    }
}
