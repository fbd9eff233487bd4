//! Regression of delay on distance: a line, and optionally an access delay for each place.

use crate::manifold::result::Line;

/// Shrinks each access delay towards the average, with the weight of this many measurements, so that a place with
/// few is not given an extreme one.
const SHRINKAGE: f64 = 0.5;

/// A measured pair of places.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MeasuredPair {
    /// The lesser index comes first.
    pub ends: [u32; 2],
    pub ms: f64,
}

/// How a [`Predictor`] is fitted.
#[derive(Clone, Copy, Debug)]
pub struct RegressionModel {
    /// The number of places.
    pub places: usize,
    /// Whether each place has an access delay.
    pub access_delays: bool,
    /// Whether the loss is [`Huber`]'s, and not the squared error.
    pub is_robust: bool,
}

/// A loss that is the square of a small error, and grows only in proportion to a large one.
#[derive(Clone, Copy, Debug)]
pub struct Huber {
    /// The error at which the loss turns from quadratic to linear.
    pub bend: f64,
}

impl Huber {
    /// How many standard deviations of the errors the bend lies at.
    pub const DEVIATIONS: f64 = 3.0;

    /// Bends at three standard deviations, estimated from the median absolute error. Never below a twentieth of the
    /// median delay: where most pairs fit exactly, the rest are signal and not outliers.
    pub fn of(errors: &[f64], samples: &[MeasuredPair]) -> Self {
        const MEDIANS: f64 = Huber::DEVIATIONS * 1.4826;
        let median_ms = median(samples.iter().map(|sample| sample.ms));
        Self {
            bend: (MEDIANS * median(errors.iter().map(|error| error.abs())))
                .max(median_ms / 20.0)
                .max(1e-100),
        }
    }

    pub fn loss(self, error: f64) -> f64 {
        let within = error.abs().min(self.bend);
        within * (2.0 * error.abs() - within)
    }

    /// The weight under which the squared error has the same slope.
    pub fn weight(self, error: f64) -> f64 {
        self.bend / error.abs().max(self.bend)
    }
}

/// The upper of the middle values, or 0 when there is none.
pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    let middle = values.len() / 2;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(middle, f64::total_cmp).1 }
}

/// `delay = line(distance) + access[a] + access[b]`.
#[derive(Clone, Debug)]
pub struct Predictor {
    /// The delay between two places of average access delay.
    pub line: Line,
    /// For each place, how much slower it is than the average. All 0 unless the model has access delays.
    pub access: Vec<f64>,
}

impl Predictor {
    /// The predictor that always gives 0.
    pub fn zero(model: RegressionModel) -> Self {
        Self { line: Line { slope: 0.0, intercept: 0.0 }, access: vec![0.0; model.places] }
    }

    /// Fits the line and the access delays alternately, by iteratively reweighted least squares. `None` without two
    /// different distances.
    pub fn fitted(model: RegressionModel, samples: &[MeasuredPair], distances: &[f64]) -> Option<Self> {
        const MAX_ROUNDS: usize = 100;
        /// The loss's bend is left alone after these rounds, so that the rest converge.
        const SCALING_ROUNDS: usize = 10;
        /// Both ends of a pair answer to its error at once, so each takes less than a full step.
        const DAMPING: f64 = 0.8;
        /// The fit has converged when no error changes by more than this fraction of the median delay.
        const TOLERANCE: f64 = 1e-5;
        let is_iterative = model.is_robust || model.access_delays;
        let median_ms = if is_iterative { median(samples.iter().map(|sample| sample.ms)) } else { 0.0 };
        // The first guess is the median delay, so that an outlier never has its full weight.
        let mut errors: Vec<f64> = samples.iter().map(|sample| median_ms - sample.ms).collect();
        let mut huber = if model.is_robust { Huber::of(&errors, samples) } else { Huber { bend: f64::MAX } };
        let mut weights: Vec<f64> = errors.iter().map(|&error| huber.weight(error)).collect();
        let mut fit = Self::zero(model);
        for round in 0..MAX_ROUNDS {
            let point = |k: usize| [distances[k], samples[k].ms - fit.access_ms(samples[k].ends), weights[k]];
            fit.line = Line::weighted((0..samples.len()).map(point))?;
            if !is_iterative {
                break;
            }
            let mut change: f64 = 0.0;
            for ((error, sample), &distance) in errors.iter_mut().zip(samples).zip(distances) {
                let now = fit.at(sample.ends, distance) - sample.ms;
                change = change.max((now - std::mem::replace(error, now)).abs());
            }
            if change <= TOLERANCE * median_ms || round + 1 == MAX_ROUNDS {
                break;
            }
            if model.is_robust {
                if round < SCALING_ROUNDS {
                    huber = Huber::of(&errors, samples);
                }
                weights.iter_mut().zip(&errors).for_each(|(weight, &error)| *weight = huber.weight(error));
            }
            if model.access_delays {
                let mut sums: Vec<[f64; 2]> =
                    fit.access.iter().map(|own| [SHRINKAGE * own, SHRINKAGE]).collect();
                for ((sample, error), weight) in samples.iter().zip(&errors).zip(&weights) {
                    for end in sample.ends {
                        let [pull, count] = &mut sums[end as usize];
                        (*pull, *count) = (*pull + weight * error, *count + weight);
                    }
                }
                fit.access
                    .iter_mut()
                    .zip(sums)
                    .for_each(|(own, [pull, count])| *own -= DAMPING * pull / count);
                let mean = fit.access.iter().sum::<f64>() / model.places as f64;
                fit.access.iter_mut().for_each(|own| *own -= mean);
            }
        }
        Some(fit)
    }

    fn access_ms(&self, [a, b]: [u32; 2]) -> f64 {
        self.access[a as usize] + self.access[b as usize]
    }

    /// The delay that it predicts between two places.
    pub fn at(&self, ends: [u32; 2], distance: f64) -> f64 {
        self.line.at(distance) + self.access_ms(ends)
    }

    /// Each prediction, less the measured delay.
    pub fn errors(&self, samples: &[MeasuredPair], distances: &[f64]) -> Vec<f64> {
        samples
            .iter()
            .zip(distances)
            .map(|(sample, &distance)| self.at(sample.ends, distance) - sample.ms)
            .collect()
    }
}

/// The fraction of the delays' variance that predictions with these errors explain, or `None` when they do not vary.
pub fn r2(errors: &[f64], samples: &[MeasuredPair]) -> Option<f64> {
    let spread = Spread::of(samples.iter().map(|sample| [sample.ms, 1.0]))?;
    Some(1.0 - errors.iter().map(|error| error * error).sum::<f64>() / spread.squares)
        .filter(|r2| r2.is_finite())
}

impl Line {
    /// The least-squares line through `(distance, delay, weight)` points, or `None` without two different distances.
    pub fn weighted(points: impl Iterator<Item = [f64; 3]> + Clone) -> Option<Self> {
        let distance = Spread::of(points.clone().map(|[x, _, weight]| [x, weight]))?;
        let delay = mean(points.clone().map(|[_, y, weight]| [y, weight]));
        let covariance: f64 = points.map(|[x, y, weight]| weight * (x - distance.mean) * (y - delay)).sum();
        let slope = covariance / distance.squares;
        slope.is_finite().then_some(Self { slope, intercept: delay - slope * distance.mean })
    }

    /// The delay in milliseconds that it predicts.
    pub fn at(self, distance: f64) -> f64 {
        self.intercept + self.slope * distance
    }
}

/// The weighted mean of `(value, weight)` pairs.
fn mean(values: impl Iterator<Item = [f64; 2]>) -> f64 {
    let [sum, total] =
        values.fold([0.0; 2], |[sum, total], [value, weight]| [sum + weight * value, total + weight]);
    sum / total
}

/// How some weighted values vary.
struct Spread {
    mean: f64,
    /// The weighted sum of the squared deviations.
    squares: f64,
}

impl Spread {
    /// `None` when they vary by no more than rounding would cause.
    fn of(values: impl Iterator<Item = [f64; 2]> + Clone) -> Option<Self> {
        let mean = mean(values.clone());
        let squares: f64 = values.map(|[value, weight]| weight * (value - mean) * (value - mean)).sum();
        (squares.is_finite() && squares > 1e-14 * mean * mean).then_some(Self { mean, squares })
    }
}
