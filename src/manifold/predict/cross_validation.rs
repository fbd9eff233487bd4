//! K-fold cross-validation: each predictor is fitted without some pairs, and scored on those.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

use super::regression::{MeasuredPair, Predictor, RegressionModel, median, r2};
use super::verdict::{HeldOutErrors, mean_square};
use crate::data::Coordinates;
use crate::manifold::result::{HeldOut, Score};

/// The k of k-fold: each fold holds out one pair in this many.
const FOLDS: usize = 4;
/// With fewer measured pairs, none is held out.
const MIN_PAIRS: usize = 12;
/// No further fold is tried once this many pairs have been held out.
const ENOUGH_HELD_OUT: usize = 2000;
/// Of more measured pairs than this, a sample is taken.
const MAX_PAIRS: usize = 40_000;

/// Some measured pairs, dealt at random into folds.
pub struct Folds {
    /// The pairs, in ascending order of their ends.
    pub samples: Vec<MeasuredPair>,
    fold_of: Vec<u8>,
    /// How many folds are tried: 0 when there are too few pairs.
    pub count: usize,
}

impl Folds {
    /// The samples are in ascending order of their ends. The same ones are always dealt alike.
    pub fn new(samples: &[MeasuredPair]) -> Self {
        let mut order: Vec<u32> = (0..samples.len() as u32).collect();
        order.shuffle(&mut Pcg64::seed_from_u64(0));
        let mut dealt: Vec<(u32, u8)> =
            order.into_iter().take(MAX_PAIRS).zip((0..FOLDS as u8).cycle()).collect();
        dealt.sort_unstable();
        let pairs = dealt.len();
        let count = if pairs < MIN_PAIRS { 0 } else { (ENOUGH_HELD_OUT * FOLDS).div_ceil(pairs).min(FOLDS) };
        let (samples, fold_of) =
            dealt.into_iter().map(|(index, fold)| (samples[index as usize], fold)).unzip();
        Self { samples, fold_of, count }
    }

    /// Whether a fold holds a sample out.
    pub fn holds_out(&self, fold: usize, sample: usize) -> bool {
        usize::from(self.fold_of[sample]) == fold
    }

    /// The items, one for each sample, that a fold holds out or else keeps.
    fn part<T: Copy>(&self, items: &[T], fold: usize, is_held_out: bool) -> Vec<T> {
        (0..items.len()).filter(|&k| self.holds_out(fold, k) == is_held_out).map(|k| items[k]).collect()
    }

    /// The errors on the held-out pairs, fold after fold. `distances` has each fold's, for all samples.
    pub fn errors(&self, model: RegressionModel, distances: &[&[f64]]) -> Option<Vec<f64>> {
        let mut errors = Vec::new();
        for (fold, distances) in distances.iter().enumerate() {
            let part = |is_held_out| {
                (self.part(&self.samples, fold, is_held_out), self.part(distances, fold, is_held_out))
            };
            let (kept, held_out) = (part(false), part(true));
            errors.extend(Predictor::fitted(model, &kept.0, &kept.1)?.errors(&held_out.0, &held_out.1));
        }
        Some(errors)
    }

    /// Scores the geodesic, from each fold's lengths, and the two great-circle baselines.
    pub fn score(
        &self,
        model: RegressionModel,
        lengths: &[&[f64]],
        km: &[f64],
        coordinates: Coordinates,
    ) -> Option<HeldOut> {
        let held_out: Vec<MeasuredPair> =
            (0..self.count).flat_map(|fold| self.part(&self.samples, fold, true)).collect();
        let score = |errors: &[f64]| {
            Some(Score {
                r2: r2(errors, &held_out)?,
                rms_ms: mean_square(errors).sqrt(),
                median_ms: median(errors.iter().map(|error| error.abs())),
            })
        };
        let baseline =
            |access_delays| self.errors(RegressionModel { access_delays, ..model }, &vec![km; self.count]);
        let errors = HeldOutErrors {
            geodesic: self.errors(model, lengths)?,
            great_circle: baseline(false)?,
            great_circle_with_access_delays: baseline(true)?,
            folds: FOLDS,
        };
        let (geodesic, great_circle) = (score(&errors.geodesic)?, score(&errors.great_circle)?);
        let great_circle_with_access_delays = score(&errors.great_circle_with_access_delays)?;
        let (verdict, best) = errors.verdict(model.access_delays, coordinates);
        let pairs = held_out.len() as u32;
        Some(HeldOut { pairs, geodesic, great_circle, great_circle_with_access_delays, verdict, best })
    }
}
