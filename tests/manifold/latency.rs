//! The latency fit, on surfaces that are known and on pairs that it never saw.

use std::sync::Arc;

use geodesica::data::Coordinates::{Geographic, Plane};
use geodesica::data::{Dataset, Latencies};
use geodesica::manifold::base_mesh::BaseMesh;
use geodesica::manifold::latency::{LatencyDescent, LatencyProblem};
use geodesica::manifold::predict::regression::{MeasuredPair, RegressionModel};
use geodesica::manifold::result::PredictorKind;
use geodesica::manifold::surface::sample;
use geodesica::manifold::{Geodesics, Manifold, SeriesPipeline, Settings};
use geodesica::task::{Progress, Stepper};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::common::shared;
use crate::support::*;
use crate::truth::assert_gradient;

/// Thirty places over 4000 km, with a ridge down the middle that every way across must climb.
fn across_a_ridge() -> Latencies {
    let points = scattered(30, [2000.0, 1500.0], 1);
    let heights = sample(100, |x, _| 0.15 * (-x * x / 0.005).exp());
    let on_mesh: Vec<[f64; 2]> = points.iter().map(|point| point.map(|km| km / 5000.0)).collect();
    let mut paths = Geodesics::new(&BaseMesh::Map(100), &heights, &on_mesh);
    let mut data = latencies(Plane, &points, |_, _| Some(0.0));
    for row in &mut data.snapshots[0].measurements {
        row.rtt_ms = 3.0 + 60.0 * paths.length(row.source as usize, row.target as usize);
    }
    data
}

/// Fits without one pair in four, and gives the result and the hidden delays by their ends.
fn without_fold(data: &Latencies, fold: u32, settings: &Settings) -> (Manifold, Vec<([usize; 2], f64)>) {
    let (mut known, mut random) = (data.clone(), Pcg64::seed_from_u64(4));
    let count = data.places.len();
    let fold_of: Vec<u32> = (0..count * count).map(|_| random.random_range(0..4)).collect();
    let mut hidden = std::collections::BTreeMap::new();
    known.snapshots[0].measurements.retain(|row| {
        let [a, b] = [row.source.min(row.target), row.source.max(row.target)].map(|end| end as usize);
        if fold_of[a * count + b] == fold {
            let least = hidden.entry([a, b]).or_insert(row.rtt_ms);
            *least = row.rtt_ms.min(*least);
        }
        fold_of[a * count + b] != fold
    });
    let manifold = solve(&Dataset::Latencies(known), settings);
    let index = |place: usize| manifold.places.iter().position(|kept| kept.id == data.places[place].id);
    let hidden = hidden.into_iter().filter_map(|([a, b], ms)| Some(([index(a)?, index(b)?], ms))).collect();
    (manifold, hidden)
}

/// The squared errors of the great circle and of the geodesic, summed over some folds.
fn unseen_errors(data: &Latencies, folds: u32, settings: &Settings) -> [f64; 2] {
    let mut sums = [0.0; 2];
    for (manifold, hidden) in (0..folds).map(|fold| without_fold(data, fold, settings)) {
        for ([a, b], ms) in hidden {
            let pair = manifold.pair(a, b).unwrap();
            assert_eq!(pair.rtt_ms, None);
            sums[0] += (manifold.fit.great_circle.unwrap().at(pair.great_circle_km) - ms).powi(2);
            sums[1] += (pair.predicted_ms.unwrap() - ms).powi(2);
        }
    }
    sums
}

#[test]
fn the_gradient_is_that_of_finite_differences() {
    for (is_globe, reach) in [(false, [0.4, 0.4]), (true, [0.5, 0.2])] {
        let (places, mut random) = (scattered(9, reach, 2), Pcg64::seed_from_u64(3));
        let ends = (0..9).flat_map(|a| (a + 1..9).map(move |b| [a, b]));
        let samples: Vec<MeasuredPair> =
            ends.map(|ends| MeasuredPair { ends, ms: random.random_range(5.0..90.0) }).collect();
        let model = RegressionModel { places: 9, access_delays: true, is_robust: true };
        let problem = Arc::new(LatencyProblem::new(is_globe, 30, &places, &samples, model));
        let delays = samples.iter().map(|sample| if sample.ends[1] == 4 { f64::NAN } else { sample.ms });
        let mut descent = LatencyDescent::new(&problem, delays.collect());
        descent.smoothness = 0.001;
        descent.round();
        let nearby: Vec<f64> =
            descent.best.variables.iter().map(|own| own + random.random_range(-0.1..0.2)).collect();
        assert_gradient(&nearby, 1e-6, |variables| descent.evaluate(variables));
    }
}

#[test]
fn a_ridge_is_found_from_the_delays_across_it() {
    let [great_circle, surface] = unseen_errors(&across_a_ridge(), 1, &for_latency());
    assert!(surface < 0.15 * great_circle, "{surface} against {great_circle}");
}

#[test]
fn delays_that_distance_explains_leave_the_surface_level() {
    let data = latencies(Plane, &scattered(20, [2000.0, 1000.0], 5), |_, _| Some(4.0));
    let manifold = solve(&Dataset::Latencies(data), &for_latency());
    assert!(manifold.mesh.heights.iter().all(|z| z.abs() < 0.01));
    manifold
        .pairs
        .iter()
        .for_each(|pair| assert_close(pair.predicted_ms.unwrap(), pair.rtt_ms.unwrap(), 0.2));
}

#[test]
fn wild_measurements_do_not_bend_the_surface() {
    let (clean, mut spoilt) = (across_a_ridge(), across_a_ridge());
    spoilt.snapshots[0].measurements.iter_mut().step_by(25).for_each(|row| row.rtt_ms += 2000.0);
    let manifold = solve(&Dataset::Latencies(spoilt), &for_latency());
    let errors = clean.snapshots[0].measurements.iter().map(|row| (pair_of(&manifold, row), row));
    let mean = errors.map(|(pair, row)| (pair.predicted_ms.unwrap() - row.rtt_ms).abs()).sum::<f64>() / 435.0;
    // Least squares would be 80 ms out.
    assert!(mean < 2.0, "{mean}");
}

#[test]
fn one_time_out_is_named_and_spoils_no_prediction() {
    let clean = latencies(Plane, &scattered(12, [900.0, 600.0], 8), |_, _| Some(1.0));
    let mut spoilt = clean.clone();
    spoilt.snapshots[0].measurements[1].rtt_ms = 1e7;
    for access_delays in [false, true] {
        let mut pipeline =
            start(&Dataset::Latencies(spoilt.clone()), &Settings { access_delays, ..for_latency() }).unwrap();
        let names_it =
            |cause: &str| [r#""0" and "2""#, r#""2" and "0""#].iter().any(|ends| cause.contains(ends));
        assert!(pipeline.warnings().iter().any(|warning| names_it(&warning.cause)));
        pipeline.finish();
        let manifold = pipeline.current().unwrap();
        for row in &clean.snapshots[0].measurements {
            assert_close(pair_of(&manifold, row).predicted_ms.unwrap(), row.rtt_ms, 0.7);
        }
    }
}

#[test]
fn pairs_that_say_little_about_the_rest_get_a_warning() {
    let warnings = |is_measured: fn(usize, usize) -> bool| {
        let data =
            latencies(Plane, &scattered(8, [900.0, 600.0], 9), |a, b| is_measured(a, b).then_some(1.0));
        warnings(&Dataset::Latencies(data), &for_latency())
    };
    assert!(warnings(|a, b| a == 3 || b == 3).starts_with(r#"every delay is to or from "3""#));
    assert!(warnings(|a, b| a / 4 == b / 4).starts_with("the places form 2 groups"));
    assert_eq!(warnings(|a, b| b == a + 1), "");
}

#[test]
fn access_delays_are_recovered_by_both_fits() {
    let own = |place: usize| (place * 7 % 10) as f64;
    let data = latencies(Plane, &scattered(30, [2000.0, 1000.0], 6), |a, b| Some(2.0 + own(a) + own(b)));
    for settings in [for_latency(), Settings { cluster_km: Some(0.0), ..Settings::default() }] {
        let manifold =
            solve(&Dataset::Latencies(data.clone()), &Settings { access_delays: true, ..settings });
        for place in &manifold.places {
            assert_close(place.access_ms.unwrap(), own(place.id.parse().unwrap()), 0.6);
        }
        let (pair, line) = (manifold.pair(3, 8).unwrap(), manifold.fit.geodesic.unwrap());
        let access_ms = manifold.places[3].access_ms.unwrap() + manifold.places[8].access_ms.unwrap();
        assert_close(pair.predicted_ms.unwrap(), line.at(pair.geodesic) + access_ms, 1e-9);
        let held_out = manifold.fit.held_out.unwrap();
        assert!(held_out.pairs == 435 && held_out.geodesic.rms_ms < 0.1 * held_out.great_circle.rms_ms);
    }
}

#[test]
fn noise_cannot_be_predicted_and_the_verdict_says_so() {
    let mut random = Pcg64::seed_from_u64(7);
    let mut data = latencies(Geographic, &scattered(20, [20.0, 10.0], 7), |_, _| Some(0.0));
    data.snapshots[0].measurements.iter_mut().for_each(|row| row.rtt_ms += random.random_range(0.0..30.0));
    let fit = solve(&Dataset::Latencies(data), &Settings { smoothness: Some(0.0001), ..for_latency() }).fit;
    let held_out = fit.held_out.unwrap();
    assert!(fit.geodesic_r2 > fit.great_circle_r2 && held_out.geodesic.r2 < held_out.great_circle.r2);
    assert_close(held_out.great_circle.rms_ms, 30.0 / 12_f64.sqrt(), 0.7);
    assert!(held_out.verdict.starts_with("The great circle predicts best"), "{}", held_out.verdict);
}

/// Delays of distance, an access delay for each place and noise, which the surface has nothing to add to. Whichever
/// way the noise falls, the lower error of one predictor or the other is luck.
#[test]
fn a_difference_within_the_noise_is_a_tie() {
    let points = scattered(9, [20.0, 10.0], 3);
    let mut differences = Vec::new();
    for seed in 0..6 {
        let mut random = Pcg64::seed_from_u64(seed);
        let mut data = latencies(Geographic, &points, |a, b| Some((a % 4 + b % 4) as f64 * 3.0));
        data.snapshots[0].measurements.iter_mut().for_each(|row| row.rtt_ms += random.random_range(0.0..6.0));
        let settings = Settings { access_delays: true, grid: 20, ..for_latency() };
        let held_out = solve(&Dataset::Latencies(data), &settings).fit.held_out.unwrap();
        assert!(held_out.verdict.contains("equally well"), "{}", held_out.verdict);
        assert_eq!(held_out.best, [PredictorKind::Geodesic, PredictorKind::GreatCircleWithAccessDelays]);
        differences
            .push((held_out.geodesic.rms_ms / held_out.great_circle_with_access_delays.rms_ms - 1.0).abs());
    }
    assert!(differences.iter().any(|&difference| difference > 0.02), "{differences:?} test nothing");
}

#[test]
fn it_is_shown_at_true_scale_and_depends_on_the_last_settings_alone() {
    let dataset = Dataset::Latencies(across_a_ridge());
    let mut pipeline = start(&dataset, &Settings { access_delays: true, ..for_latency() }).unwrap();
    (0..3).for_each(|_| assert_ne!(pipeline.step(), Progress::Done));
    pipeline.configure(&for_latency()).unwrap();
    let mut fractions = Vec::new();
    while let Progress::Working(fraction) = pipeline.step() {
        assert!(pipeline.current().unwrap().pairs.is_empty());
        fractions.push(fraction);
    }
    assert!(fractions.len() > 10 && fractions.is_sorted());
    let chosen = pipeline.current().unwrap();
    assert!(chosen.mesh.display_heights == chosen.mesh.heights && chosen.mesh.exaggeration == 1.0);
    assert!(chosen.fit.held_out.as_ref().unwrap().verdict.starts_with("The geodesic predicts best"));
    assert!(
        chosen
            == solve(&dataset, &Settings { smoothness: Some(chosen.settings.smoothness), ..for_latency() })
    );
    // The threshold chooses the edges, and leaves this surface alone.
    pipeline.configure(&Settings { threshold_ms: Some(4.0), ..for_latency() }).unwrap();
    assert_eq!(pipeline.step(), Progress::Done);
    let other = pipeline.current().unwrap();
    assert!(other.edges != chosen.edges && other.pairs == chosen.pairs);

    let (from, sampler) = (&chosen.places[0], chosen.base_mesh());
    let field = chosen.delays_from([from.x, from.y]).unwrap();
    for (place, pair) in chosen.places[1..].iter().zip(&chosen.pairs) {
        assert_close(sampler.at(&field, [place.x, place.y]), pair.predicted_ms.unwrap(), 0.7);
    }
}

#[test]
fn on_the_papers_data_it_beats_the_great_circle_on_pairs_that_it_never_saw() {
    let Some(Dataset::Latencies(us)) = measured("us") else { return };
    let [great_circle, surface] = unseen_errors(&us, 4, &for_latency());
    let with_access = Settings { access_delays: true, ..for_latency() };
    let [_, surface_with_access] = unseen_errors(&us, 4, &with_access);
    let great_circle_with_access = (0..4).map(|fold| {
        let (manifold, hidden) =
            without_fold(&us, fold, &Settings { fit: Default::default(), ..with_access.clone() });
        let predict = least_squares_with_access(&manifold);
        hidden.into_iter().map(|(ends, ms)| (predict(ends) - ms).powi(2)).sum::<f64>()
    });
    let gains = [surface, great_circle_with_access.sum(), surface_with_access]
        .map(|error| 1.0 - error / great_circle);
    println!(
        "less squared error, for the surface, the great circle with access delays, and both: {gains:.3?}"
    );
    assert!(gains[0] >= 0.25 && gains[2] >= gains[1], "{gains:?}");
}

/// The great circle with a delay for each place, by plain coordinate descent on the measured pairs.
fn least_squares_with_access(manifold: &Manifold) -> impl Fn([usize; 2]) -> f64 {
    let count = manifold.places.len();
    let row = move |[a, b]: [usize; 2]| {
        let mut row: Vec<f64> = (0..count).map(|place| f64::from(place == a || place == b)).collect();
        row.push(manifold.pair(a, b).unwrap().great_circle_km);
        row
    };
    let ends = (0..count).flat_map(|a| (0..a).map(move |b| [a, b]));
    let mut rows: Vec<_> =
        ends.filter_map(|[a, b]| Some((row([a, b]), manifold.pair(a, b)?.rtt_ms?))).collect();
    let mut weights = vec![0.0; count + 1];
    for k in (0..=count).cycle().take(200 * count) {
        let sum =
            |term: &dyn Fn(f64, f64) -> f64| rows.iter().map(|(row, rest)| term(row[k], *rest)).sum::<f64>();
        let step = sum(&|x, rest| x * rest) / sum(&|x, _| x * x);
        weights[k] += step;
        rows.iter_mut().for_each(|(row, rest)| *rest -= step * row[k]);
    }
    move |ends| row(ends).iter().zip(&weights).map(|(x, weight)| x * weight).sum()
}

fn frames(dataset: &Dataset, settings: &Settings) -> Vec<Manifold> {
    let mut series = SeriesPipeline::new(dataset).unwrap();
    series.configure(settings).unwrap();
    series.finish();
    series.into_result().unwrap().frames.into_iter().map(|frame| frame.manifold).collect()
}

#[test]
fn a_frame_moves_only_where_its_delays_do() {
    let mut data = across_a_ridge();
    data.snapshots = vec![data.snapshots[0].clone(); 4];
    data.snapshots[1].measurements.retain(|row| (row.source + row.target) % 3 != 0);
    let slowed = data.snapshots[2].measurements.iter_mut().filter(|row| row.source == 0);
    slowed.for_each(|row| row.rtt_ms += 8.0);
    let frames = frames(&Dataset::Latencies(data), &for_latency());
    for (baseline, sparse) in frames[0].mesh.heights.iter().zip(&frames[1].mesh.heights) {
        assert_close(*sparse, *baseline, 1e-6);
    }
    let rise = |a: usize, b: usize| {
        let [baseline, slow] = [0, 2].map(|frame| pair(&frames[frame], a, b).predicted_ms.unwrap());
        slow - baseline
    };
    let slowed = (1..30).map(|other| rise(0, other)).sum::<f64>() / 29.0;
    let rest = (2..30).map(|other| rise(1, other).abs()).sum::<f64>() / 28.0;
    assert!(slowed > 4.0 && rest < 1.0, "{slowed} and {rest}");
}

#[test]
fn predictions_are_steady_over_the_papers_twelve_days() {
    let Some(folder) = shared("data/latency/us-halfday") else { return };
    let names: Vec<String> =
        folder.read_dir().unwrap().map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    let dataset = read(&folder, &names.iter().map(String::as_str).collect::<Vec<_>>());
    let frames = frames(&dataset, &Settings { cluster_km: None, ..for_latency() });
    let mut predictions = std::collections::HashMap::<_, Vec<f64>>::new();
    for pair in frames.iter().flat_map(|frame| &frame.pairs) {
        predictions.entry([&pair.source, &pair.target]).or_default().extend(pair.predicted_ms);
    }
    let range = |all: &Vec<f64>| {
        all.iter().fold(0.0, |high, &ms| ms.max(high)) - all.iter().fold(f64::MAX, |low, &ms| ms.min(low))
    };
    let mut ranges: Vec<f64> = predictions.values().map(range).collect();
    ranges.sort_by(f64::total_cmp);
    println!("the median pair's prediction ranges over {:.2} ms", ranges[ranges.len() / 2]);
    assert!(frames.len() == 24 && ranges[ranges.len() / 2] <= 3.0);
}
