//! Predicts the delay between any two places, measured or not, with a 90% interval.
//!
//! `geographic` fits a Gaussian process on pairs about a `trend` in the distance. For pairs of measured places,
//! `completion` refines it with `profiles` and `triangles`; for new places, `kriging` interpolates it.
//! `calibration` blends the predictions and sets the intervals on held-out errors, and `validation` repeats the
//! whole fit without some of the data. `docs/predictor.md` describes the method.
//!
//! The constants are in the units of `sample`, and were fixed by cross-validation on the sets which that page names.

mod calibration;
mod cholesky;
mod completion;
mod connectivity;
mod covariance;
mod dense;
mod fitted;
mod geographic;
mod interval;
mod kriging;
mod observations;
mod process;
mod profiles;
mod sample;
mod score;
mod screening;
mod statistics;
mod trend;
mod triangles;
mod validation;
mod vecchia;
mod vivaldi;

pub use fitted::PredictionTargets;
use fitted::{CalibratedFit, FitScope};
pub use observations::{
    DelayEstimate, Endpoint, MAX_PLACES, MIN_PAIRS, MIN_PLACES, Observation, Observations,
};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
pub use score::{HeldOutScores, MethodScore, PredictionMethod, Validation};

use crate::task::Meter;

/// A fitted model, with its validation.
pub struct DelayPredictor {
    fit: CalibratedFit,
    validation: Validation,
}

impl DelayPredictor {
    /// Fits, calibrates and validates. The seed chooses what is held out.
    pub async fn fit(observations: &Observations, seed: u64, meter: &Meter) -> Self {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let fit =
            meter.part(0.55, CalibratedFit::new(observations, FitScope::Both, &mut random, meter)).await;
        Self { fit, validation: validation::validate(observations, &mut random, meter).await }
    }

    /// Precomputes what many queries to the same ends share.
    pub async fn targets(&self, ends: &[Endpoint], meter: &Meter) -> PredictionTargets {
        self.fit.targets(ends, meter).await
    }

    /// The delay from `origin` to each target. That of a place with itself is 0, and that of a measured pair is
    /// what the other measurements say of it.
    pub fn estimates(&self, origin: Endpoint, targets: &PredictionTargets) -> Vec<DelayEstimate> {
        self.fit.estimates(origin, targets)
    }

    /// The delay of one pair, as [`Self::estimates`] gives it, and exactly the same from either end.
    pub fn estimate(&self, a: Endpoint, b: Endpoint) -> DelayEstimate {
        self.fit.estimate(a, b)
    }

    pub fn validation(&self) -> &Validation {
        &self.validation
    }
}
