//! 90% intervals, by normalised conformal prediction.
//!
//! A log-linear model gives each prediction a scale. The interval's ends are the 5% and 95% quantiles of held-out
//! errors over their scales, so it is as skewed as they are.

use super::sample::LEAST_ERROR;
use super::statistics::{Features, RidgeRegression, quantile, ranked};
use super::trend::DelayTrend;
use crate::numeric::dot;

/// The share of delays that may fall on each side of an interval.
const TAIL: f64 = 0.05;
/// Fisher scoring settles in a few rounds.
const ROUNDS: usize = 8;
/// An error counts as at most so many scales when the scale is fitted.
const MAX_SCALES: f64 = 5.0;
/// The scale is fitted to about this many errors at most.
const MAX_CASES: usize = 10_000;
/// The prior of the scale's coefficients weighs as much as this many independent errors.
const PRIOR_ERRORS: f64 = 20.0;
/// With too few errors for the quantiles, an interval is at least this share of the delay to each side.
const UNCALIBRATED: f64 = 0.5;
/// The interval of a pair unlike the calibrating ones reaches at least so many of the trend's scatters.
const STRANGE_SCATTERS: f64 = 1.5;
/// Beyond the gaps that the calibration saw, the way across may take this much less, or more, than the trend says.
const FAR_SHORTCUT: f64 = 0.5;
const FAR_DETOUR: f64 = 1.0;
/// Errors stop shrinking with delays below this many units, so it is added before their logarithm is taken.
pub const SHORT_DELAY: f64 = 0.05;
/// With Laplace's errors, the scale is near this quantile of their sizes.
const SCALE_QUANTILE: f64 = 0.7;
/// The gaps that the calibration speaks for end at this quantile of those that it saw.
const KNOWN_GAPS: f64 = 0.99;

/// A predicted delay, and what its error depends on.
pub struct Forecast {
    pub delay: f64,
    /// The logarithm of the scale is linear in these. The first is 1.
    pub features: Features,
    /// How far the pair is from any measurement.
    pub gap: f64,
}

/// The forecast of a held-out pair, and its delay.
pub struct CalibrationCase {
    pub forecast: Forecast,
    /// The scale is fitted to this, so that a timeout does not bend it.
    pub screened: f64,
    pub measured: f64,
}

/// The coefficients of the scale before the data have their say, and the least that each may be.
pub struct ScalePrior {
    pub expected: Features,
    pub least: Features,
}

/// Turns forecasts into intervals.
#[derive(Clone)]
pub struct IntervalModel {
    coefficients: Features,
    /// How many scales the interval reaches below and above.
    reach: [f64; 2],
    /// The least that it reaches, as a share of the delay.
    least_share: f64,
    /// Nearly all calibrating pairs were at most so far from a measurement.
    known_gap: f64,
}

impl IntervalModel {
    /// The cases are worth `independent` unrelated ones.
    pub fn new(cases: &[CalibrationCase], prior: &ScalePrior, independent: usize) -> Self {
        let stride = cases.len() / MAX_CASES + 1;
        let weight = (independent * stride) as f64 / cases.len().max(1) as f64;
        let size =
            |case: &CalibrationCase| (case.screened - case.forecast.delay).abs() + f64::from(LEAST_ERROR);
        let mut expected = prior.expected;
        let each = |value: &dyn Fn(&CalibrationCase) -> f64| cases.iter().map(value).collect::<Vec<f64>>();
        let mut ratios = each(&|case| size(case) / scale(&expected, &case.forecast));
        if !cases.is_empty() {
            expected[0] += libm::log(quantile(&mut ratios, SCALE_QUANTILE));
        }
        // The maximum likelihood of Laplace errors: a gamma regression of their sizes, with a logarithmic link.
        let mut coefficients = expected;
        for _ in 0..ROUNDS {
            let mut regression = RidgeRegression::default();
            for case in cases.iter().step_by(stride) {
                let ratio = (size(case) / scale(&coefficients, &case.forecast)).min(MAX_SCALES);
                regression.add(
                    &case.forecast.features,
                    dot(&coefficients, &case.forecast.features) + ratio - 1.0,
                    weight,
                );
            }
            coefficients = regression.solve(&expected, PRIOR_ERRORS, &prior.least);
        }
        let score =
            |delay: f64, forecast: &Forecast| (delay - forecast.delay) / scale(&coefficients, forecast);
        let mut scores = each(&|case| score(case.measured, &case.forecast));
        // A new score is as likely to take any of the `len + 1` ranks.
        let outside = (TAIL * (scores.len() + 1) as f64) as usize;
        let ranks = [outside.saturating_sub(1), scores.len().saturating_sub(outside)];
        // Timeouts count as misses, but however many there are, no interval stretches to hold them.
        let greatest = cases.iter().map(|case| score(case.screened, &case.forecast)).fold(0.0, f64::max);
        let reach =
            [-ranked(&mut scores, ranks[0]).min(0.0), ranked(&mut scores, ranks[1]).max(0.0).min(greatest)];
        let known_gap = quantile(&mut each(&|case| case.forecast.gap), KNOWN_GAPS);
        Self { coefficients, reach, least_share: if outside == 0 { UNCALIBRATED } else { 0.0 }, known_gap }
    }

    /// The interval's low end, the prediction, and the high end. `strangeness` runs from 0, for a pair
    /// like the calibrating ones, to 1.
    pub fn interval(&self, forecast: &Forecast, trend: &DelayTrend, strangeness: f64) -> [f64; 3] {
        let (delay, scale) = (forecast.delay, scale(&self.coefficients, forecast));
        let unknown = trend.far_slope * (forecast.gap - self.known_gap).max(0.0);
        let least = (self.least_share * delay).max(strangeness * STRANGE_SCATTERS * trend.scatter);
        let [below, above] = self.reach.map(|reach| (reach * scale).max(least));
        [delay - below - FAR_SHORTCUT * unknown, delay, delay + above + FAR_DETOUR * unknown]
    }
}

#[inline(never)]
fn scale(coefficients: &Features, forecast: &Forecast) -> f64 {
    libm::exp(dot(coefficients, &forecast.features).clamp(-30.0, 30.0))
}
