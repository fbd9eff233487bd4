//! Scores the model on delays that no step of its fit saw, beside simpler methods.

use rand_pcg::Pcg64Mcg;

use super::calibration::shuffled;
use super::fitted::{CalibratedFit, FitScope};
use super::observations::{DelayEstimate, Endpoint, MIN_PAIRS, Observations};
use super::score::{HeldOutScores, MethodScore, PredictionMethod, Validation};
use super::statistics::{LineSums, median};
use super::vivaldi::VivaldiFit;
use crate::task::Meter;

/// One in so many pairs, or places, is hidden.
const HIDDEN_ONE_IN: usize = 4;
/// Fewer hidden pairs than this say nothing about a method.
const MIN_HIDDEN_PAIRS: usize = 5;
/// Nor do fewer hidden places.
const MIN_HIDDEN_PLACES: usize = 2;
/// One split of at most so many places would be too noisy, so each is hidden in turn.
const MAX_POOLED_PLACES: usize = 100;

/// What the methods predicted for some hidden pairs.
#[derive(Default)]
struct Trials {
    hidden: Vec<u32>,
    /// For each method, the predicted and the measured delays.
    delays: [Vec<(f64, f64)>; 3],
    widths: Vec<f64>,
    /// How many of the intervals held.
    inside: f64,
}

impl Trials {
    fn scores(self) -> Option<HeldOutScores> {
        let Self { hidden, delays, mut widths, inside } = self;
        let methods =
            [PredictionMethod::GaussianProcess, PredictionMethod::GreatCircle, PredictionMethod::Vivaldi];
        let scored = methods.into_iter().zip(&delays).filter(|(_, delays)| !delays.is_empty());
        let scores = scored.map(|(method, delays)| MethodScore::new(method, delays)).collect();
        (!hidden.is_empty()).then(|| HeldOutScores {
            coverage: inside / hidden.len() as f64,
            median_width_ms: median(&mut widths),
            hidden,
            scores,
        })
    }
}

pub async fn validate(observations: &Observations, random: &mut Pcg64Mcg, meter: &Meter) -> Validation {
    let mut folds = |count: usize| -> Vec<usize> {
        shuffled(count, random).iter().map(|&rank| rank / (count / HIDDEN_ONE_IN).max(1)).collect()
    };
    let count = observations.metric.points.len();
    let (fold_of_pair, fold_of_place) = (folds(observations.pairs.len()), folds(count));
    let [mut pairs, mut places] = [(); 2].map(|()| Trials::default());
    let is_hidden: Vec<bool> = fold_of_pair.iter().map(|&fold| fold == 0).collect();
    meter.part(0.75, try_hidden(observations, &is_hidden, FitScope::Pairs, &mut pairs, random, meter)).await;
    let splits = if count <= MAX_POOLED_PLACES { HIDDEN_ONE_IN } else { 1 };
    for fold in (0..splits).filter(|_| count / HIDDEN_ONE_IN >= MIN_HIDDEN_PLACES) {
        let is_hidden: Vec<bool> = observations
            .pairs
            .iter()
            .map(|pair| pair.places().iter().any(|&end| fold_of_place[end] == fold))
            .collect();
        let trial = try_hidden(observations, &is_hidden, FitScope::NewPlaces, &mut places, random, meter);
        meter.part(1.0 / (splits - fold) as f64, trial).await;
    }
    Validation { pairs: pairs.scores(), places: places.scores() }
}

/// Fits each method to the pairs that are not hidden, and adds its predictions of the others to the `trials`.
async fn try_hidden(
    all: &Observations,
    is_hidden: &[bool],
    scope: FitScope,
    trials: &mut Trials,
    random: &mut Pcg64Mcg,
    meter: &Meter,
) {
    let (known, ends) = all.subset(&|pair| !is_hidden[pair]);
    // A split of pairs may leave a place with none, and its pairs would be of the other kind.
    let is_scored = |&pair: &u32| {
        let is_new =
            all.pairs[pair as usize].places().iter().any(|&end| matches!(ends[end], Endpoint::New(_)));
        is_hidden[pair as usize] && is_new == (scope == FitScope::NewPlaces)
    };
    let hidden: Vec<u32> = (0..all.pairs.len() as u32).filter(is_scored).collect();
    if hidden.len() < MIN_HIDDEN_PAIRS || known.pairs.len() < MIN_PAIRS {
        return;
    }
    let fit = meter.part(0.9, CalibratedFit::new(&known, scope, random, meter)).await;
    let targets = meter.part(0.1, fit.targets(&ends, meter)).await;

    let mut sums = LineSums::default();
    known
        .pairs
        .iter()
        .for_each(|pair| sums.add(known.metric.km(pair.places()[0], pair.places()[1]), pair.rtt_ms));
    let [intercept, slope] = sums.line();
    let mut vivaldi = None;
    if scope == FitScope::Pairs {
        vivaldi = Some(VivaldiFit::new(&known, slope.max(known.metric.least_ms_per_km()), meter).await);
    }

    let (Trials { delays, widths, inside, .. }, mut row) = (&mut *trials, (usize::MAX, Vec::new()));
    for pair in hidden.iter().map(|&pair| all.pairs[pair as usize]) {
        let [a, b] = pair.places();
        if row.0 != a {
            row = (a, fit.estimates(ends[a], &targets));
            meter.spend(200 * ends.len()).await;
        }
        let DelayEstimate { predicted_ms, low_ms, high_ms } = row.1[b];
        widths.push(high_ms - low_ms);
        *inside += f64::from((low_ms..=high_ms).contains(&pair.rtt_ms));
        delays[0].push((predicted_ms, pair.rtt_ms));
        delays[1].push((intercept + slope * all.metric.km(a, b), pair.rtt_ms));
        if let (Some(vivaldi), Endpoint::Measured(a), Endpoint::Measured(b)) = (&vivaldi, ends[a], ends[b]) {
            delays[2].push((vivaldi.predicted_ms(a as usize, b as usize), pair.rtt_ms));
        }
    }
    trials.hidden.extend(hidden);
}
