//! Tames gross outliers, such as timeouts, before any least-squares step sees them.

use super::observations::Observations;
use super::statistics::{LineSums, median, quantile, ranked};
use crate::task::Meter;

/// Median polish settles in a few rounds.
const ROUNDS: usize = 3;
/// A residual is gross beyond this many times the upper quartile of their sizes…
const GROSS_QUARTILES: f64 = 12.0;
/// …and this many times the sum of the fitted and the median delay. A real detour seldom is.
const GROSS_DELAYS: f64 = 1.5;

/// The pairs' delays, with each gross one drawn back towards a robust fit: the farther out, the nearer.
///
/// The fit is a line in the distance, `km`, plus an access delay for each place, by Tukey's median polish. So a
/// place whose delays are all long keeps them.
pub async fn screened_ms(observations: &Observations, km: &[f64], meter: &Meter) -> Vec<f64> {
    let Observations { metric, pairs } = observations;
    let mut pairs_of = vec![Vec::new(); metric.points.len()];
    for (index, pair) in (0_u32..).zip(pairs) {
        pair.places().iter().for_each(|&place| pairs_of[place].push(index));
    }
    let mut scratch: Vec<f64> = pairs.iter().map(|pair| pair.rtt_ms).collect();
    let median_ms = median(&mut scratch);
    let mut residuals: Vec<f64> = pairs.iter().map(|pair| pair.rtt_ms - median_ms).collect();
    let mut upper_quartile = |residuals: &[f64]| {
        scratch.iter_mut().zip(residuals).for_each(|(size, residual)| *size = residual.abs());
        quantile(&mut scratch, 0.75)
    };
    for _ in 0..ROUNDS {
        let (bend, mut sums) = (3.0 * upper_quartile(&residuals), LineSums::default());
        km.iter().zip(&residuals).for_each(|(&km, residual)| sums.add(km, residual.min(bend).max(-bend)));
        let [intercept, slope] = sums.line();
        residuals.iter_mut().zip(km).for_each(|(residual, km)| *residual -= intercept + slope * km);
        for own in &pairs_of {
            let mut values: Vec<f64> = own.iter().map(|&pair| residuals[pair as usize]).collect();
            // Outliers are too long, so of two middle values the lesser is the safer.
            let access = ranked(&mut values, own.len().saturating_sub(1) / 2);
            own.iter().for_each(|&pair| residuals[pair as usize] -= access);
            meter.spend(20 * own.len()).await;
        }
    }
    let least_limit = GROSS_QUARTILES * upper_quartile(&residuals);
    let screened = |(measured, &residual): (f64, &f64)| {
        let fitted = (measured - residual).max(0.0);
        let limit = least_limit.max(GROSS_DELAYS * (fitted + median_ms));
        if residual > limit { fitted + limit * (limit / residual) * (limit / residual) } else { measured }
    };
    pairs.iter().map(|pair| pair.rtt_ms).zip(&residuals).map(screened).collect()
}
