//! Cross-validation that sets the blend of the pairs' predictions and the widths of the intervals.
//!
//! Errors with one measurement left out come in closed form, but the kernels are learnt from that measurement too.
//! So each fold is fitted anew. The errors of all folds are pooled, as in cross-conformal prediction.

use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

use super::completion::{BLEND_PRIOR, CompletedPair, Completion, PAIR_SCALE};
use super::geographic::GeographicFit;
use super::interval::{CalibrationCase, Forecast, IntervalModel};
use super::kriging::{KrigedEnd, Kriging, PLACE_SCALE};
use super::observations::Observation;
use super::sample::{DelayTables, LEAST_ERROR};
use super::statistics::{FEATURES, Features, RidgeRegression};
use crate::numeric::dot;
use crate::task::Meter;

/// A fold hides so small a part that its errors are nearly those of the whole fit.
const PAIR_FOLDS: usize = 10;
/// Folds are run until they have hidden this many pairs, which fixes the coverage to a percent or less. The
/// lesser number is for more than [`MANY_PLACES`], where a fold is slow.
const ENOUGH_PAIRS: [usize; 2] = [4000, 1000];
/// A fold of a large matrix hides no more than this.
const MAX_HIDDEN_PAIRS: usize = 12_000;
/// The blend's prior weighs as a normal one of this standard deviation.
const BLEND_DEVIATION: f64 = 0.07;
/// An error counts less in the blend beyond this many times the root mean square.
const BLEND_BEND: f64 = 3.0;
/// The places are split into this many folds, or into the lesser number if there are more than [`MANY_PLACES`].
const PLACE_FOLDS: [usize; 2] = [8, 4];
const MANY_PLACES: usize = 150;
/// Folds are run until they have hidden this many places.
const ENOUGH_PLACES: usize = 250;
/// The pairs of one hidden place err together, and are worth about this many independent errors.
const ERRORS_PER_PLACE: usize = 4;
/// The folds of places keep about this many pairs of each kind.
const MAX_PLACE_CASES: usize = 40_000;

/// The numbers below `count`, in a random order.
pub fn shuffled(count: usize, random: &mut Pcg64Mcg) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.shuffle(random);
    order
}

fn case(sample: &DelayTables, pair: &Observation, forecast: Forecast) -> CalibrationCase {
    CalibrationCase { forecast, screened: sample.screened(pair), measured: pair.rtt_ms / sample.units.ms }
}

/// The blend of a [`Completion`], and the intervals about it. `pairs` are the sample's, before screening.
pub async fn calibrate_pairs(
    sample: &DelayTables,
    pairs: &[Observation],
    random: &mut Pcg64Mcg,
    meter: &Meter,
) -> (Features, IntervalModel) {
    let order = shuffled(pairs.len(), random);
    let size = pairs.len().div_ceil(PAIR_FOLDS).clamp(1, MAX_HIDDEN_PAIRS);
    let folds = ENOUGH_PAIRS[usize::from(sample.places() > MANY_PLACES)].min(pairs.len()).div_ceil(size);
    let mut cases: Vec<(CompletedPair, Observation)> = Vec::new();
    for (fold, hidden) in order.chunks(size).take(folds).enumerate() {
        let mut known = sample.clone();
        hidden.iter().for_each(|&pair| known.hide(pairs[pair].places()));
        let fit = async {
            let geographic = meter.part(0.2, GeographicFit::new(&known, meter)).await;
            Completion::new(&known, geographic, meter).await
        };
        let completion = meter.part(1.0 / (folds - fold) as f64, fit).await;
        for pair in hidden.iter().map(|&pair| pairs[pair]) {
            let [a, b] = pair.places();
            cases.push((completion.pair(&known, a, b), pair));
        }
    }
    let blend = blend(sample, &cases);
    let cases: Vec<CalibrationCase> =
        cases.iter().map(|(completed, pair)| case(sample, pair, completed.forecast(&blend))).collect();
    meter.spend(1000 * cases.len()).await;
    (blend, IntervalModel::new(&cases, &PAIR_SCALE, cases.len()))
}

/// The weights of the alternatives, by stacked regression: none is negative, and all are drawn towards the prior.
fn blend(sample: &DelayTables, cases: &[(CompletedPair, Observation)]) -> Features {
    let error = |(completed, pair): &(CompletedPair, Observation)| {
        sample.screened(pair) - completed.base - dot(&BLEND_PRIOR, &completed.offsets)
    };
    let variance =
        cases.iter().map(|case| error(case) * error(case)).sum::<f64>() / cases.len().max(1) as f64;
    let bend = BLEND_BEND * variance.sqrt() + f64::from(LEAST_ERROR);
    let mut regression = RidgeRegression::default();
    for case @ (completed, pair) in cases {
        let huber_weight = bend / error(case).abs().max(bend);
        regression.add(&completed.offsets, sample.screened(pair) - completed.base, huber_weight);
    }
    regression.solve(&BLEND_PRIOR, variance / (BLEND_DEVIATION * BLEND_DEVIATION), &[0.0; FEATURES])
}

/// The intervals for pairs with one new end, and for those with two. Without `pairs` they are uncalibrated.
pub async fn calibrate_places(
    sample: &DelayTables,
    pairs: &[Observation],
    random: &mut Pcg64Mcg,
    meter: &Meter,
) -> [IntervalModel; 2] {
    let places = sample.places();
    let folds = PLACE_FOLDS[usize::from(places > MANY_PLACES)].min(places);
    let fold_of: Vec<usize> = shuffled(places, random).iter().map(|rank| rank % folds).collect();
    let runs = if pairs.is_empty() { 0 } else { (ENOUGH_PLACES * folds).div_ceil(places).min(folds) };
    let strides =
        [2 * pairs.len(), pairs.len() / folds].map(|cases| cases * runs / folds / MAX_PLACE_CASES + 1);
    let (mut cases, mut seen) = ([Vec::new(), Vec::new()], [0; 2]);
    for fold in 0..runs {
        let kept: Vec<usize> = (0..places).filter(|&place| fold_of[place] != fold).collect();
        let known = sample.select(&kept);
        if known.counts().iter().all(|&count| count == 0.0) {
            continue;
        }
        let fit = async { Kriging::new(&known, &GeographicFit::new(&known, meter).await, meter).await };
        let kriging = meter.part(1.0 / (runs - fold) as f64, fit).await;
        let mut measured = 0..;
        // Each place as an origin, and a hidden one as a new end too.
        let mut ends: Vec<(KrigedEnd, Option<KrigedEnd>)> = Vec::new();
        for (&point, &own_fold) in sample.metric.points.iter().zip(&fold_of) {
            let end = (own_fold == fold).then(|| kriging.new_end(point));
            let origin = match &end {
                Some(end) => kriging.new_origin(end),
                None => kriging.measured_origin(measured.next().unwrap_or_default()),
            };
            ends.push((origin, end));
            meter.spend(kriging.work_of_end()).await;
        }
        for pair in pairs {
            let (origin, end, kind) = match pair.places().map(|place| &ends[place]) {
                [(origin, Some(_)), (_, Some(end))] => (origin, end, 1),
                [(origin, None), (_, Some(end))] | [(_, Some(end)), (origin, None)] => (origin, end, 0),
                _ => continue,
            };
            if seen[kind] % strides[kind] == 0 {
                cases[kind].push(case(sample, pair, kriging.forecast(origin, end)));
            }
            seen[kind] += 1;
        }
        meter.spend(30 * pairs.len()).await;
    }
    meter.spend(200 * (cases[0].len() + cases[1].len())).await;
    cases.map(|cases| {
        IntervalModel::new(&cases, &PLACE_SCALE, cases.len().min(ERRORS_PER_PLACE * places * runs / folds))
    })
}
