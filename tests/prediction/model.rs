//! The predictor, against simulated networks and one real one.

use geodesica::data::{Coordinates, Position};
use geodesica::geometry::earth;
use geodesica::manifold::PlaceMetric;
use geodesica::prediction::model::{
    DelayEstimate, DelayPredictor, Endpoint, HeldOutScores, MIN_PLACES, MethodScore, PredictionMethod,
};
use geodesica::task::{Computation, Progress, Stepper, block_on};

use crate::support::{Truth, chance, european_anchors, fit, is_noisy, scattered};

fn europe(places: usize) -> PlaceMetric {
    scattered(Coordinates::Geographic, places)
}

fn three_in_four_pairs(a: usize, b: usize) -> bool {
    chance(9, a, b) < 0.75
}

fn three_in_four_places(a: usize, b: usize) -> bool {
    a % 4 != 1 && b % 4 != 1
}

fn new_place(longitude: f64, latitude: f64) -> Endpoint {
    Endpoint::New(earth::unit_vector(Position { x: longitude, y: latitude }))
}

fn mse(held_out: &HeldOutScores, method: PredictionMethod) -> Option<f64> {
    held_out.scores.iter().find(|score| score.method == method).map(|score| score.mse_ms2)
}

#[test]
fn a_line_with_access_delays_is_recovered_on_the_earth_and_in_the_plane() {
    for coordinates in [Coordinates::Geographic, Coordinates::Plane] {
        let delay = |a, b, km| 0.014 * km + 10.0 * (chance(3, a, a) + chance(3, b, b));
        let score = Truth::new(scattered(coordinates, 40), delay).held_out(three_in_four_pairs);
        assert!(score.rms_ms < 0.25 && score.width_ms < 1.0, "{score:?}");
    }
}

#[test]
fn a_line_is_recovered_for_new_places() {
    let score = Truth::new(europe(40), |_, _, km| 3.0 + 0.014 * km).held_out(three_in_four_places);
    assert!(score.rms_ms < 0.01, "{score:?}");
}

#[test]
fn carriers_are_learnt_from_the_delays_alone() {
    // The noise leaves 2 ms, and a model that is blind to the carriers at least 6. With 300 places the inverses are
    // approximate.
    for places in [60, 300] {
        let score = Truth::internet(europe(places)).held_out(three_in_four_pairs);
        assert!(score.rms_ms < 2.6, "{places} places: {score:?}");
    }
}

#[test]
fn a_slow_region_is_carried_over_to_its_new_places() {
    let metric = europe(80);
    let slowness: Vec<f64> =
        metric.points.iter().map(|point| 10.0 * (1.0 + (15.0 * point.y).sin())).collect();
    // The regions' part alone has a standard deviation of about 10 ms.
    let truth = Truth::new(metric, |a, b, km| 0.014 * km + slowness[a] + slowness[b]);
    let score = truth.held_out(three_in_four_places);
    assert!(score.rms_ms < 3.0, "{score:?}");
}

#[test]
fn intervals_of_pairs_miss_one_in_twenty_on_each_side_and_are_wider_for_noisy_places() {
    let truth = Truth::internet(europe(120));
    let rows = truth.estimates(three_in_four_pairs);
    let all = truth.score(&rows, |a, b| !three_in_four_pairs(a, b));
    assert!([all.below, all.above].iter().all(|share| (0.03..0.07).contains(share)), "{all:?}");
    let [quiet, noisy] = [false, true].map(|noisy| {
        truth.score(&rows, |a, b| !three_in_four_pairs(a, b) && (is_noisy(a) || is_noisy(b)) == noisy)
    });
    assert!(noisy.width_ms > 2.0 * quiet.width_ms && noisy.coverage() > 0.82, "{quiet:?} {noisy:?}");
}

#[test]
fn a_measured_pair_gets_what_the_others_say_of_it() {
    let mut truth = Truth::internet(europe(50));
    let usual_ms = truth.rtt_ms[3][6];
    truth.rtt_ms[3][6] += 25.0;
    let rows = truth.estimates(|_, _| true);
    assert!((rows[3][6].predicted_ms - usual_ms).abs() < 5.0, "{usual_ms} {:?}", rows[3][6]);
    let score = truth.score(&rows, |_, _| true);
    assert!((0.85..0.97).contains(&score.coverage()), "{score:?}");
}

#[test]
fn intervals_hold_for_one_new_end_and_for_two() {
    let truth = Truth::internet(europe(240));
    let rows = truth.estimates(|a, b| a < 120 && b < 120);
    for new_ends in [1, 2] {
        let score = truth.score(&rows, |a, b| usize::from(a >= 120) + usize::from(b >= 120) == new_ends);
        assert!((0.85..0.95).contains(&score.coverage()), "{new_ends} new ends: {score:?}");
    }
}

#[test]
fn intervals_widen_away_from_the_measurements() {
    let model = fit(&Truth::internet(europe(50)).observe(|_, _| true).0);
    let width = |latitude: f64| {
        let estimate = model.estimate(Endpoint::Measured(0), new_place(10.0, latitude));
        estimate.high_ms - estimate.low_ms
    };
    let widths = [48.0, 30.0, 10.0, -30.0].map(width);
    assert!(widths.is_sorted() && widths[3] > 4.0 * widths[0], "{widths:?}");
}

#[test]
fn every_way_of_asking_gives_the_same_estimate() {
    let model = fit(&Truth::internet(europe(30)).observe(three_in_four_pairs).0);
    let mut ends = [0, 7, 29].map(Endpoint::Measured).to_vec();
    ends.extend([new_place(2.0, 49.0), new_place(25.0, 40.0), new_place(-170.0, -45.0)]);
    let targets = block_on(async |meter| model.targets(&ends, meter).await);
    for &a in &ends {
        assert_eq!(model.estimate(a, a), DelayEstimate::default());
        for (&b, in_row) in ends.iter().zip(model.estimates(a, &targets)) {
            let alone = model.estimate(a, b);
            assert_eq!(alone, model.estimate(b, a));
            let gaps = [
                alone.low_ms - in_row.low_ms,
                alone.predicted_ms - in_row.predicted_ms,
                alone.high_ms - in_row.high_ms,
            ];
            assert!(gaps.iter().all(|gap| gap.abs() < 1e-8), "{alone:?} {in_row:?}");
        }
    }
}

#[test]
fn timeouts_and_tenfold_delays_leave_the_other_pairs_alone() {
    let clean = Truth::internet(europe(50));
    let is_spoilt = |a, b| chance(5, a, b) < 0.02;
    for spoil in [|_| 9999.0, |ms| 10.0 * ms, |_| 1e100] as [fn(f64) -> f64; 3] {
        let delay = |a: usize, b: usize, _| {
            if is_spoilt(a, b) { spoil(clean.rtt_ms[a][b]) } else { clean.rtt_ms[a][b] }
        };
        let spoilt = Truth::new(europe(50), delay);
        for is_known in [three_in_four_pairs, three_in_four_places] {
            let before = clean.held_out(is_known);
            let after = clean.score(&spoilt.estimates(is_known), |a, b| !is_known(a, b));
            assert!(after.rms_ms < 1.5 * before.rms_ms, "{before:?} {after:?}");
            assert!(after.width_ms < 2.0 * before.width_ms, "{before:?} {after:?}");
        }
    }
}

#[test]
fn a_place_behind_a_satellite_is_slow_and_leaves_the_others_alone() {
    let clean = Truth::internet(europe(50));
    let truth = Truth::new(europe(50), |a, b, _| clean.rtt_ms[a][b] + if a == 0 { 600.0 } else { 0.0 });
    for is_known in [three_in_four_pairs, three_in_four_places] {
        let (before, rows) = (clean.held_out(is_known), truth.estimates(is_known));
        let after = truth.score(&rows, |a, b| !is_known(a, b));
        assert!(after.rms_ms < 1.25 * before.rms_ms, "{before:?} {after:?}");
    }
}

#[test]
fn mostly_missing_matrices_are_filled_in() {
    type Pattern = fn(usize, usize) -> bool;
    let patterns: [(&str, Pattern); 5] = [
        ("one pair in twenty", |a, b| chance(6, a, b) < 0.05),
        ("five sources", |a, _| a < 5),
        ("sources that ping only the others", |a, b| a < 5 && b >= 5),
        ("two blocks", |a, b| a % 2 == b % 2),
        ("one source", |a, _| a == 0),
    ];
    let truth = Truth::internet(europe(100));
    for (name, is_known) in patterns {
        let score = truth.held_out(is_known);
        // The delays' own standard deviation is about 11 ms, and the carriers alone account for 6.
        assert!(score.rms_ms < 9.0 && score.coverage() > 0.75, "{name}: {score:?}");
    }
}

#[test]
fn degenerate_input_gives_ordered_finite_estimates() {
    let at = |x: f64| Position { x, y: 50.0 };
    let layouts = |places: usize| {
        [
            europe(places),
            PlaceMetric::new(Coordinates::Geographic, (0..places).map(|_| at(8.0))),
            PlaceMetric::new(
                Coordinates::Geographic,
                (0..places).map(|place| at(180.0 * (place % 2) as f64)),
            ),
            PlaceMetric::new(Coordinates::Plane, (0..places).map(|place| at(1e-9 * place as f64))),
            PlaceMetric::new(Coordinates::Plane, (0..places).map(|place| at(10_f64.powi(place as i32)))),
        ]
    };
    let delays: [fn(usize, usize, f64) -> f64; 5] = [
        |_, _, _| 0.0,
        |_, _, _| 50.0,
        |_, _, km| 1e7 + 1e4 * km,
        |_, _, km| 100.0 / (1.0 + km),
        |a, b, _| 10_f64.powf(20.0 * chance(7, a, b) - 10.0),
    ];
    for places in [MIN_PLACES, 4, 6, 13] {
        for (metric, delay) in
            layouts(places + 2).iter().flat_map(|metric| delays.map(|delay| (metric, delay)))
        {
            let truth = Truth::new(metric.clone(), delay);
            truth.estimates(|_, b| b < places);
            truth.estimates(|a, b| b == a + 1 && (places < 6 || a % 2 == 0));
        }
    }
}

#[test]
fn constant_delays_are_predicted_as_such() {
    let truth = Truth::new(europe(20), |_, _, _| 80.0);
    for is_known in [three_in_four_pairs, three_in_four_places] {
        let score = truth.held_out(is_known);
        // Only beyond the longest measured distance does the trend rise.
        assert!(score.rms_ms < 0.3, "{score:?}");
    }
}

#[test]
fn three_pairs_give_wide_intervals_and_no_validation() {
    let model = fit(&Truth::internet(europe(3)).observe(|_, _| true).0);
    assert_eq!((&model.validation().pairs, &model.validation().places), (&None, &None));
    let estimate = model.estimate(Endpoint::Measured(0), new_place(10.0, 50.0));
    assert!(estimate.high_ms >= 1.49 * estimate.predicted_ms, "{estimate:?}");
}

#[test]
fn the_validation_never_sees_its_hidden_delays() {
    let (observations, _) = Truth::internet(europe(104)).observe(|_, _| true);
    let validation = fit(&observations).validation().clone();
    for kind in [0, 1] {
        let before = [&validation.pairs, &validation.places][kind].as_ref().unwrap();
        // A quarter of 5,356 pairs, or all but those among 78 places.
        assert_eq!(before.hidden.len(), [1339, 5356 - 3003][kind]);
        // If no prediction moves, then the second difference of the squared error is exactly this.
        let [less, more] = [-0.5, 0.5].map(|shift_ms| {
            let mut shifted = observations.clone();
            before.hidden.iter().for_each(|&pair| shifted.pairs[pair as usize].rtt_ms += shift_ms);
            let validation = fit(&shifted).validation().clone();
            [validation.pairs, validation.places][kind].take().unwrap()
        });
        assert_eq!((&more.hidden, more.median_width_ms), (&before.hidden, before.median_width_ms));
        for (at, score) in before.scores.iter().enumerate() {
            let second_difference = less.scores[at].mse_ms2 + more.scores[at].mse_ms2 - 2.0 * score.mse_ms2;
            assert!((second_difference - 0.5).abs() < 1e-9, "{score:?}");
        }
    }
}

#[test]
fn of_few_places_each_is_hidden_in_turn() {
    let (observations, _) = Truth::internet(europe(40)).observe(|_, _| true);
    let mut hidden = fit(&observations).validation().places.clone().unwrap().hidden;
    // Each of four splits hides all but the pairs among 30 places.
    assert_eq!(hidden.len(), 4 * (780 - 435));
    hidden.sort_unstable();
    hidden.dedup();
    assert_eq!(hidden.len(), 780);
}

#[test]
fn each_baseline_is_exact_on_its_own_model() {
    let line = Truth::new(europe(30), |_, _, km| 3.0 + 0.014 * km);
    let validation = fit(&line.observe(|_, _| true).0).validation().clone();
    assert!(mse(validation.pairs.as_ref().unwrap(), PredictionMethod::GreatCircle).unwrap() < 1e-12);
    assert_eq!(mse(validation.places.as_ref().unwrap(), PredictionMethod::Vivaldi), None);

    // Vivaldi's plane is a sheared map, so it must move its points to fit.
    let map = scattered(Coordinates::Plane, 30);
    let sheared: Vec<_> = map.points.iter().map(|point| point.with_x(point.x + 0.6 * point.y)).collect();
    let delay = |a: usize, b: usize, _| {
        0.02 * sheared[a].distance(sheared[b]) + 5.0 * (chance(3, a, a) + chance(3, b, b))
    };
    let pairs = fit(&Truth::new(map, delay).observe(|_, _| true).0).validation().pairs.clone().unwrap();
    assert!(mse(&pairs, PredictionMethod::Vivaldi).unwrap() < 0.05, "{:?}", pairs.scores);
    assert!(mse(&pairs, PredictionMethod::GreatCircle).unwrap() > 10.0);
}

#[test]
fn a_score_is_the_mean_square_and_the_median_size_of_the_errors() {
    let score = MethodScore::new(PredictionMethod::Surface, &[(1.0, 2.0), (5.0, 3.0), (10.0, 17.0)]);
    assert_eq!((score.mse_ms2, score.median_error_ms), (18.0, 2.0));
}

#[test]
fn a_fit_in_slices_is_the_same_and_reports_its_progress() {
    let (observations, _) = Truth::internet(europe(90)).observe(three_in_four_pairs);
    let whole = fit(&observations);
    let mut sliced = Computation::new(async move |meter| DelayPredictor::fit(&observations, 0, meter).await);
    let mut progress = vec![0.0];
    while let Progress::Working(fraction) = sliced.step() {
        progress.push(fraction);
    }
    progress.push(1.0);
    assert!(progress.windows(2).all(|pair| (0.0..0.2).contains(&(pair[1] - pair[0]))), "{progress:?}");
    let sliced = sliced.value().unwrap();
    assert_eq!(sliced.validation(), whole.validation());
    for end in [Endpoint::Measured(5), new_place(3.0, 45.0)] {
        assert_eq!(sliced.estimate(Endpoint::Measured(0), end), whole.estimate(Endpoint::Measured(0), end));
    }
}

#[test]
fn europe_is_predicted_better_than_by_the_baselines_and_its_intervals_hold() {
    let Some(truth) = european_anchors() else { return };
    let model = fit(&truth.observe(|_, _| true).0);
    let (pairs, places) =
        (model.validation().pairs.as_ref().unwrap(), model.validation().places.as_ref().unwrap());
    let ratio = |held_out, method| {
        mse(held_out, PredictionMethod::GaussianProcess).unwrap() / mse(held_out, method).unwrap()
    };
    assert!(
        ratio(pairs, PredictionMethod::GreatCircle) < 0.4 && ratio(pairs, PredictionMethod::Vivaldi) < 0.8,
        "{:?}",
        pairs.scores
    );
    assert!(ratio(places, PredictionMethod::GreatCircle) < 0.8, "{:?}", places.scores);
    assert!((0.87..0.93).contains(&pairs.coverage) && (0.84..0.95).contains(&places.coverage));
}
