//! K-fold cross-validation: each predictor is fitted without some pairs, and scored on those.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

use super::regression::{MeasuredPair, Predictor, RegressionModel, median, r2};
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
/// RMSEs that are within this fraction of each other are a tie.
const TIE: f64 = 0.01;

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
        let score = |model: RegressionModel, distances: &[&[f64]]| {
            let errors = self.errors(model, distances)?;
            Some(Score {
                r2: r2(&errors, &held_out)?,
                rms_ms: (errors.iter().map(|error| error * error).sum::<f64>() / errors.len() as f64).sqrt(),
                median_ms: median(errors.iter().map(|error| error.abs())),
            })
        };
        let baseline =
            |access_delays| score(RegressionModel { access_delays, ..model }, &vec![km; self.count]);
        let scores = [baseline(false)?, baseline(true)?, score(model, lengths)?];
        let [great_circle, great_circle_with_access_delays, geodesic] = scores;
        let verdict = verdict(scores.map(|score| score.rms_ms), model.access_delays, coordinates);
        Some(HeldOut {
            pairs: held_out.len() as u32,
            geodesic,
            great_circle,
            great_circle_with_access_delays,
            verdict,
        })
    }
}

/// Names the best predictor, from the RMSEs of the great circle without and with access delays, and of the
/// geodesic.
fn verdict([plain, with_access, geodesic]: [f64; 3], has_access: bool, coordinates: Coordinates) -> String {
    /// A microsecond: errors below it are rounding.
    const EXACT_MS: f64 = 0.001;
    let distance = if coordinates == Coordinates::Geographic { "great circle" } else { "straight line" };
    let beats = |own: f64, other: f64| own < (1.0 - TIE) * other && other > EXACT_MS;
    let gain = |own: f64, other: f64| format!("{:.0}% less error", 100.0 * (1.0 - own / other));
    let own = if has_access { "geodesic with access delays" } else { "geodesic" };
    let (baseline, error) = if beats(with_access, plain) {
        (format!("{distance} with access delays"), with_access)
    } else {
        (distance.to_owned(), plain)
    };
    let lead = if beats(geodesic, error) {
        return format!("The {own} predicts best, with {} than the {baseline}.", gain(geodesic, error));
    } else if beats(error, geodesic) {
        format!("The {baseline} predicts best, with {} than the {own}.", gain(error, geodesic))
    } else {
        format!("The {own} and the {baseline} predict equally well.")
    };
    if beats(geodesic, plain) {
        return format!("{lead} The {own} has {} than the {distance} alone.", gain(geodesic, plain));
    }
    lead
}
