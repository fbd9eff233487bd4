//! Processes in which places are alike where their delays to the others are, as on one carrier.

use super::covariance::LowRankKernel;
use super::dense::{Algebra, Dense, inner, tabulate};
use super::process::{PlacePrecision, Posterior, TrustedDelays};
use super::sample::{DelayTables, LEAST_ERROR};
use super::vecchia::SparsePrecision;
use crate::task::Meter;

/// A profile has the delays to at most so many places, which keeps the work quadratic.
const MAX_REFERENCES: usize = 512;
/// Up to so many places, the exact inverse of the kernel is as quick as the sparse one.
const MAX_EXACT_PLACES: usize = 256;
/// The kernel is `CONSTANT + exp(−(1 − correlation)^⅝ / LENGTH) + NEARNESS / (1 + distance)`.
/// A pair of values is for a sharpness of 0 and of 1.
const CONSTANT: [f32; 2] = [0.3, 2.3];
const LENGTH: f32 = 0.5;
const NEARNESS: [f32; 2] = [0.1, 1.6];
/// A place's nugget is `NUGGET + NOISY_NUGGET · noisiness² + SCARCITY / (pairs + 1)`.
const NUGGET: f32 = 0.004;
const NOISY_NUGGET: f32 = 0.02;
const SCARCITY: f32 = 1.2;
/// A place's noisiness is shrunk towards 1 with the weight of this many measurements.
const NOISE_SHRINKAGE: f32 = 1.5;
/// A reference's weight in a profile is one over the sum of its noisiness and this.
const QUIET: f32 = 1.0;
/// The [`TrustedDelays::trust`] in an ordinary measurement, and in the guess at a place's delay to itself.
const TRUST: f32 = 25.0;
const SELF_TRUST: [f32; 2] = [1.0, 0.1];
/// A measurement that misses by this many of its usual errors is half believed.
const OUTLIER: f32 = 8.0;

/// Evenly spaced places, to which profiles and relays are limited.
pub fn references(places: usize) -> Vec<usize> {
    let count = places.min(MAX_REFERENCES);
    (0..count).map(|at| at * places / count).collect()
}

/// How badly a process predicts each measurement from the others.
pub struct Noisiness {
    /// The mean absolute error.
    typical: f32,
    /// Each place's mean absolute error, as a multiple of that.
    pub of_place: Vec<f32>,
}

impl Noisiness {
    pub fn new(sample: &DelayTables, left_out: &Dense) -> Self {
        let errors = sample.delays.zip_with(left_out, |measured, predicted| (measured - predicted).abs());
        let sums = tabulate(errors.rows, &|place| inner(&errors[place], &sample.mask[place]));
        let counts = sample.counts();
        let typical = (sums.iter().sum::<f32>() / counts.iter().sum::<f32>().max(1.0)).max(LEAST_ERROR);
        let relative =
            |place: usize| (sums[place] / typical + NOISE_SHRINKAGE) / (counts[place] + NOISE_SHRINKAGE);
        Self { typical, of_place: tabulate(sums.len(), &relative) }
    }
}

/// A kernel between places, and the trust in each measurement, both learnt from an earlier process.
pub struct ProfileProcess {
    kernel: Dense,
    nuggets: Vec<f32>,
    trust: Dense,
}

impl ProfileProcess {
    /// The profiles are the rows of `delays`. `left_out` is the earlier process's. With more `sharpness`, from 0 to 1,
    /// nearness counts for more.
    pub async fn new(
        sample: &DelayTables,
        delays: &Dense,
        left_out: &Dense,
        sharpness: f32,
        meter: &Meter,
    ) -> Self {
        let (places, counts) = (sample.places(), sample.counts());
        let Noisiness { typical, of_place: noisiness } = Noisiness::new(sample, left_out);
        let profiles = profiles(delays, &noisiness);
        let mut kernel = profiles.times_rows(&profiles, Algebra::Symmetric, meter).await;
        let [constant, nearness, self_trust] =
            [CONSTANT, NEARNESS, SELF_TRUST].map(|[blunt, sharp]| blunt + sharpness * (sharp - blunt));
        for a in 0..places {
            kernel[(a, a)] = 1.0;
            for (entry, distance) in kernel[a][..=a].iter_mut().zip(&sample.distances[a]) {
                let root = (1.0 - *entry).max(0.0).sqrt();
                let likeness = libm::expf(-root * root.sqrt().sqrt() / LENGTH);
                *entry = constant + likeness + nearness / (1.0 + distance);
            }
            meter.spend(15 * a).await;
        }
        kernel.mirror();
        let nuggets = tabulate(places, &|a| {
            NUGGET + NOISY_NUGGET * noisiness[a] * noisiness[a] + SCARCITY / (counts[a] + 1.0)
        });
        // These are the weights of iteratively reweighted least squares under Student's t.
        let mut trust = Dense::from_fn(places, places, &|a, b| {
            let usual = typical * (noisiness[a] * noisiness[b]);
            let miss = (sample.delays[(a, b)] - left_out[(a, b)]) / (OUTLIER * usual);
            sample.mask[(a, b)] / (TRUST.recip() + miss * miss)
        });
        (0..places).for_each(|place| trust[(place, place)] = self_trust);
        meter.spend(10 * places * places).await;
        Self { kernel, nuggets, trust }
    }

    /// The posterior about `mean`, with the nuggets multiplied by `smoothing`.
    pub async fn posterior(
        &self,
        measured: &Dense,
        mean: &Dense,
        smoothing: f32,
        start: Dense,
        meter: &Meter,
    ) -> Posterior {
        let nuggets = tabulate(mean.rows, &|place| smoothing * self.nuggets[place]);
        let precision = if nuggets.len() <= MAX_EXACT_PLACES {
            let kernel = LowRankKernel::new(&|a, b| self.kernel[(a, b)], &nuggets, meter).await;
            PlacePrecision::LowRank(kernel.precision(&nuggets, meter).await)
        } else {
            PlacePrecision::Sparse(SparsePrecision::new(&self.kernel, &nuggets, meter).await)
        };
        let evidence = TrustedDelays { delays: measured, trust: self.trust.clone() };
        evidence.posterior(&precision, mean, start, meter).await
    }
}

/// Each place's delays to the references, as a unit vector. The mean of each row and column is taken out, so that
/// access delays do not count.
fn profiles(delays: &Dense, noisiness: &[f32]) -> Dense {
    let (places, references) = (delays.rows, references(delays.rows));
    let means = tabulate(places, &|place| delays[place].iter().sum::<f32>() / places as f32);
    let weights = tabulate(references.len(), &|at| (noisiness[references[at]] + QUIET).recip());
    let total: f32 = weights.iter().sum();
    let mut profiles = Dense::from_fn(places, references.len(), &|a, at| {
        delays[(a, references[at])] - means[references[at]]
    });
    for place in 0..places {
        let profile = &mut profiles[place];
        let mean = inner(profile, &weights) / total;
        profile.iter_mut().zip(&weights).for_each(|(value, weight)| *value = (*value - mean) * weight);
        let length = inner(profile, profile).sqrt() + LEAST_ERROR;
        profile.iter_mut().for_each(|value| *value /= length);
    }
    profiles
}
