//! Delays of places that were never measured, by kriging the completed matrix over each new end.

use glam::DVec3;

use super::covariance::Precision;
use super::dense::{Algebra, Dense, inner, tabulate};
use super::geographic::{GeographicFit, kernel};
use super::interval::{Forecast, SHORT_DELAY, ScalePrior};
use super::sample::{DelayTables, DelayUnits, LEAST_ERROR};
use super::statistics::median;
use super::trend::DelayTrend;
use crate::geometry::earth;
use crate::manifold::PlaceMetric;
use crate::numeric::dot;
use crate::task::Meter;

/// The nugget of the pilot fit, which finds the places that their neighbours do not explain.
const PILOT_NUGGET: f32 = 0.05;
/// The middle one of three nuggets for a typical place, and the factor between them.
const NUGGET: f32 = 0.12;
const NUGGET_STEP: f32 = 6.0;
/// A place's nugget grows with this power of its variance in the pilot fit, above this least share.
const ODDNESS_POWER: f32 = 0.7;
const LEAST_SHARE: f32 = 0.45;
/// This is added to it, over the place's number of pairs.
const SCARCITY: f32 = 0.2;
/// How many independent errors a place is worth, when the three nuggets are weighed by their likelihoods.
const ERRORS_PER_PLACE: f32 = 3.0;
/// Within this distance, a measured place is as near as can be.
const NEAR: f64 = 0.02;

/// For the features of [`Kriging::forecast`].
pub const PLACE_SCALE: ScalePrior = ScalePrior {
    expected: [-1.75, 0.1, 0.3, 0.15, 0.3, 0.3, 0.0, 0.0],
    least: [f64::MIN, 0.0, 0.0, 0.1, 0.0, 0.0, 0.0, 0.0],
};

/// The fitted kriging, in dual form: a prediction is a scalar product with a new end's kernel row.
pub struct Kriging {
    pub metric: PlaceMetric,
    pub units: DelayUnits,
    pub trend: DelayTrend,
    landmarks: Vec<DVec3>,
    /// For each measured place, the coefficients of a new end's residual to it.
    to_places: Vec<Vec<f64>>,
    /// The symmetric form that gives the residual between two new ends.
    between: Vec<Vec<f64>>,
    /// The logarithm of each place's error when it is left out, less the mean of those.
    own_errors: Vec<f64>,
    /// The same for the errors of all other places in their delays to it.
    errors_to: Vec<f64>,
}

/// One end of a pair, as the kriging sees it.
pub struct KrigedEnd {
    pub point: DVec3,
    /// A new end's kernel with the landmarks, or the other factor of the scalar product.
    vector: Vec<f64>,
    /// A soft distance to the nearest measured places. Zero for a measured end.
    gap: f64,
    /// The error of the measured places around a new end, or that of the delays to a measured one.
    log_error: f64,
}

impl Kriging {
    pub async fn new(sample: &DelayTables, fit: &GeographicFit, meter: &Meter) -> Self {
        let (places, counts) = (sample.places(), sample.counts());
        let residuals = fit.posterior.delays.minus(&fit.mean);
        let shares = nugget_shares(fit, &residuals, meter).await;
        let (mut squares, mut candidates) = ([f64::from(LEAST_ERROR * LEAST_ERROR); 3], Vec::new());
        let (mut own_errors, mut errors_to) = (vec![0.0; places], vec![0.0; places]);
        for (at, nugget) in [NUGGET / NUGGET_STEP, NUGGET, NUGGET * NUGGET_STEP].into_iter().enumerate() {
            let nuggets = tabulate(places, &|a| nugget * shares[a] + SCARCITY / (counts[a] + 1.0));
            let (precision, errors) = leave_out(fit, &residuals, &nuggets, meter).await;
            for (from, own) in own_errors.iter_mut().enumerate() {
                for (to, theirs) in errors_to.iter_mut().enumerate() {
                    let error = f64::from(sample.mask[(from, to)] * errors[(from, to)].abs());
                    squares[at] += error * error;
                    *own += error;
                    *theirs += error;
                }
            }
            candidates.push(fit.kernel.kriging_weights(&precision, meter).await);
        }
        let least = squares.into_iter().fold(f64::INFINITY, f64::min);
        let likelihoods = tabulate(squares.len(), &|at| {
            libm::powf((least / squares[at]) as f32, 0.5 * ERRORS_PER_PLACE * places as f32)
        });
        let mut weights = Dense::zeros(fit.kernel.landmarks.len(), places);
        for (candidate, likelihood) in candidates.iter().zip(&likelihoods) {
            weights.add_scaled(likelihood / likelihoods.iter().sum::<f32>(), candidate);
        }
        let to_places = residuals.times_rows(&weights, Algebra::Ordinary, meter).await;
        let between = weights.times_rows(&to_places.transposed(), Algebra::Symmetric, meter).await;
        Self {
            metric: sample.metric.clone(),
            units: sample.units,
            trend: fit.trend,
            landmarks: sample.metric.select(&fit.kernel.landmarks).points,
            to_places: widened_rows(&to_places),
            between: widened_rows(&between),
            own_errors: relative_logarithms(&own_errors, &counts),
            errors_to: relative_logarithms(&errors_to, &counts),
        }
    }

    /// The estimated nanoseconds that [`Self::new_end`] takes.
    pub fn work_of_end(&self) -> usize {
        40 * self.landmarks.len() + 3 * self.own_errors.len()
    }

    pub fn new_end(&self, point: DVec3) -> KrigedEnd {
        let likeness = |&landmark: &DVec3| f64::from(kernel(self.distance(point, landmark) as f32));
        // Shepard's inverse-distance weights, on chords.
        let per_chord = if self.metric.is_on_earth() { earth::RADIUS_KM } else { 1.0 } / self.units.km;
        let (mut total, mut log_error) = (f64::MIN_POSITIVE, 0.0);
        for (place, own) in self.metric.points.iter().zip(&self.own_errors) {
            let square = place.distance_squared(point) * per_chord * per_chord + NEAR * NEAR;
            let weight = (square * square).recip();
            (total, log_error) = (total + weight, log_error + weight * own);
        }
        let gap = total.sqrt().sqrt().recip();
        KrigedEnd {
            point,
            vector: self.landmarks.iter().map(likeness).collect(),
            gap,
            log_error: log_error / total,
        }
    }

    /// A measured place, ready to be paired with new ends.
    pub fn measured_origin(&self, place: usize) -> KrigedEnd {
        let (point, vector) = (self.metric.points[place], self.to_places[place].clone());
        KrigedEnd { point, vector, gap: 0.0, log_error: self.errors_to[place] }
    }

    /// A new end, ready to be paired with other new ends.
    pub fn new_origin(&self, end: &KrigedEnd) -> KrigedEnd {
        KrigedEnd { vector: self.between.iter().map(|row| dot(row, &end.vector)).collect(), ..*end }
    }

    /// The delay from an origin to a new end.
    pub fn forecast(&self, origin: &KrigedEnd, end: &KrigedEnd) -> Forecast {
        let distance = self.distance(origin.point, end.point);
        let floor = self.units.least_slope * distance;
        let delay = (self.trend.at(distance) + dot(&origin.vector, &end.vector)).max(floor);
        let (gap, errors) = (origin.gap + end.gap, [origin.log_error, end.log_error]);
        let [around, to] =
            if origin.gap > 0.0 { [errors[0] + errors[1], 0.0] } else { [errors[1], errors[0]] };
        let ln = libm::log;
        let features = [
            1.0,
            ln(delay + SHORT_DELAY),
            ln(delay - floor + SHORT_DELAY),
            ln(gap / NEAR + 1.0),
            around,
            to,
            0.0,
            0.0,
        ];
        Forecast { delay, features, gap }
    }

    fn distance(&self, a: DVec3, b: DVec3) -> f64 {
        self.metric.km_between(a, b) / self.units.km
    }
}

/// The precision under some nuggets, and the errors of kriging each place's row from the other places. Those are
/// the rows of `P X` over the diagonal of `P`.
async fn leave_out(
    fit: &GeographicFit,
    residuals: &Dense,
    nuggets: &[f32],
    meter: &Meter,
) -> (Precision, Dense) {
    let precision = fit.kernel.precision(nuggets, meter).await;
    let product = precision.times_rows(residuals, meter).await;
    let errors =
        Dense::from_fn(product.rows, product.columns, &|a, b| product[(a, b)] / precision.diagonal[a]);
    (precision, errors)
}

/// Each place's nugget over the typical one. A place that its neighbours do not explain says little about a new one.
async fn nugget_shares(fit: &GeographicFit, residuals: &Dense, meter: &Meter) -> Vec<f32> {
    let places = residuals.rows;
    let (pilot, errors) = leave_out(fit, residuals, &vec![PILOT_NUGGET; places], meter).await;
    let variances =
        tabulate(places, &|a| inner(&errors[a], &errors[a]) * pilot.diagonal[a] + LEAST_ERROR * LEAST_ERROR);
    let typical = median(&mut widened(&variances)) as f32;
    tabulate(places, &|a| {
        LEAST_SHARE + (1.0 - LEAST_SHARE) * libm::powf(variances[a] / typical, ODDNESS_POWER)
    })
}

#[inline(never)]
fn widened(values: &[f32]) -> Vec<f64> {
    values.iter().map(|&value| value.into()).collect()
}

/// The rows in double precision, in which a prediction is the same from either end.
fn widened_rows(matrix: &Dense) -> Vec<Vec<f64>> {
    (0..matrix.rows).map(|row| widened(&matrix[row])).collect()
}

/// The logarithm of each mean over that of all, as if each had one more term, of average size.
fn relative_logarithms(sums: &[f64], counts: &[f32]) -> Vec<f64> {
    let mean =
        sums.iter().sum::<f64>() / f64::from(counts.iter().sum::<f32>().max(1.0)) + f64::from(LEAST_ERROR);
    sums.iter()
        .zip(counts)
        .map(|(sum, &count)| libm::log((sum / mean + 1.0) / f64::from(count + 1.0)))
        .collect()
}
