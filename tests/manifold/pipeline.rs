//! Previews, changing settings, and the predictors.

use geodesica::data::{Coordinates, Dataset};
use geodesica::manifold::{Base, Fitting, Settings, geodesic};
use geodesica::task::{Progress, Stepper};

use crate::support::*;

fn four_towns() -> Dataset {
    Dataset::Latencies(towns(4, 5))
}

#[test]
fn every_step_gives_a_preview_at_the_requested_grid() {
    let mut pipeline = start(&four_towns(), &Settings { grid: 70, ..at_threshold(5.0) }).unwrap();
    assert_eq!(pipeline.current(), None);
    let mut fractions = Vec::new();
    while let Progress::Working(fraction) = pipeline.step() {
        let preview = pipeline.current().unwrap();
        assert_eq!((preview.mesh.display_heights.len(), preview.pairs.len()), (4900, 0));
        assert!(preview.mesh.display_heights.iter().any(|&z| z > 0.1));
        fractions.push(fraction);
    }
    assert!(
        fractions.len() > 2
            && fractions.is_sorted()
            && fractions.iter().all(|fraction| (0.0..=1.0).contains(fraction))
    );
    assert_eq!((pipeline.step(), pipeline.current().unwrap().pairs.len()), (Progress::Done, 24 * 23 / 2));
}

#[test]
fn the_result_does_not_depend_on_earlier_settings() {
    let mut latencies = towns(4, 5);
    latencies.snapshots.push(latencies.snapshots[0].clone());
    latencies.snapshots[1].measurements.retain(|row| row.source != 0);
    let dataset = Dataset::Latencies(latencies);
    let changes: [fn(&mut Settings); 8] = [
        |settings| settings.threshold_ms = Some(24.0),
        |settings| settings.smoothness = Some(0.0004),
        |settings| settings.grid = 31,
        |settings| settings.cluster_km = Some(300.0),
        |settings| settings.threshold_ms = None,
        |settings| settings.snapshot = 1,
        |settings| settings.cluster_km = Some(0.0),
        |settings| settings.cluster_km = None,
    ];
    let mut settings = at_threshold(5.0);
    let mut pipeline = start(&dataset, &settings).unwrap();
    for change in changes {
        change(&mut settings);
        pipeline.configure(&settings).unwrap();
        pipeline.finish();
        assert!(pipeline.current().unwrap() == solve(&dataset, &settings), "{settings:?}");
    }
    // Nor on work that was abandoned.
    pipeline.configure(&at_threshold(30.0)).unwrap();
    pipeline.step();
    pipeline.configure(&settings).unwrap();
    pipeline.finish();
    assert!(pipeline.current().unwrap() == solve(&dataset, &settings));
}

/// `from` with each setting in turn taken from `to`. A new setting compiles only once it is in this list.
#[deny(unused_variables)]
fn each_setting_changed(from: &Settings, to: &Settings) -> Vec<Settings> {
    let &Settings {
        threshold_ms,
        cluster_km,
        grid,
        smoothness,
        fit,
        access_delays,
        base,
        speed_km_per_s,
        without_violations,
        ref keep,
        snapshot,
        first_defaults,
    } = to;
    vec![
        Settings { threshold_ms, ..from.clone() },
        Settings { cluster_km, ..from.clone() },
        Settings { grid, ..from.clone() },
        Settings { smoothness, ..from.clone() },
        Settings { fit, ..from.clone() },
        Settings { access_delays, ..from.clone() },
        Settings { base, ..from.clone() },
        Settings { speed_km_per_s, ..from.clone() },
        Settings { without_violations, ..from.clone() },
        Settings { keep: keep.clone(), ..from.clone() },
        Settings { snapshot, ..from.clone() },
        Settings { first_defaults, ..from.clone() },
    ]
}

#[test]
fn changing_any_one_setting_on_a_warm_pipeline_gives_the_result_of_a_fresh_one() {
    let points = scattered(12, [20.0, 10.0], 1);
    let snapshot = |slowest_ms: f64| {
        let excess_ms = |a: usize, b: usize| Some(1.0 + slowest_ms * ((a * 31 + b * 17) % 13) as f64 / 13.0);
        latencies(Coordinates::Geographic, &points, excess_ms)
    };
    let mut data = snapshot(20.0);
    data.snapshots.append(&mut snapshot(30.0).snapshots);
    let dataset = Dataset::Latencies(data);
    for (fit, other_fit) in [(Fitting::Curvature, Fitting::Latency), (Fitting::Latency, Fitting::Curvature)] {
        let from = Settings { fit, grid: 16, ..at_threshold(10.0) };
        let to = Settings {
            threshold_ms: Some(16.0),
            cluster_km: Some(600.0),
            grid: 20,
            smoothness: Some(0.005),
            fit: other_fit,
            access_delays: true,
            base: Some(Base::Globe),
            speed_km_per_s: Some(250_000.0),
            without_violations: true,
            keep: vec!["3".into()],
            snapshot: 1,
            first_defaults: true,
        };
        let original = solve(&dataset, &from);
        for changed in each_setting_changed(&from, &to) {
            let fresh = solve(&dataset, &changed);
            assert!(fresh != original, "this change tests nothing: {changed:?}");
            let mut pipeline = start(&dataset, &from).unwrap();
            pipeline.finish();
            pipeline.configure(&changed).unwrap();
            pipeline.finish();
            assert!(pipeline.current().unwrap() == fresh, "{changed:?}");
        }
    }
}

#[test]
fn a_speed_that_only_rescales_plane_coordinates_refits_the_straight_line() {
    let mut data =
        latencies(Coordinates::Plane, &scattered(10, [900.0, 600.0], 2), |a, b| Some((a + b) as f64));
    // In metres, the coordinates are too large for the delays, so their unit is found from the speed.
    data.places
        .iter_mut()
        .flat_map(|place| &mut place.position)
        .for_each(|at| (at.x, at.y) = (1e3 * at.x, 1e3 * at.y));
    let dataset = Dataset::Latencies(data);
    let at = |speed| Settings {
        speed_km_per_s: Some(speed),
        cluster_km: Some(0.0),
        grid: 12,
        ..at_threshold(8.0)
    };
    let mut pipeline = start(&dataset, &at(100_000.0)).unwrap();
    pipeline.finish();
    let slow = pipeline.current().unwrap().fit.great_circle.unwrap().slope;
    pipeline.configure(&at(200_000.0)).unwrap();
    pipeline.finish();
    assert_close(pipeline.current().unwrap().fit.great_circle.unwrap().slope, slow / 2.0, 1e-12);
}

#[test]
fn the_first_step_after_a_change_is_already_close_to_the_new_surface() {
    let mut pipeline = start(&four_towns(), &at_threshold(5.0)).unwrap();
    pipeline.finish();
    let old = pipeline.current().unwrap().mesh.display_heights;
    pipeline.configure(&at_threshold(30.0)).unwrap();
    pipeline.step();
    let preview = pipeline.current().unwrap().mesh.display_heights;
    pipeline.finish();
    let new = pipeline.current().unwrap().mesh.display_heights;
    let gap = |heights: &[f64]| heights.iter().zip(&new).map(|(a, b)| (a - b).abs()).sum::<f64>();
    assert!(gap(&preview) < 0.3 * gap(&old), "{} against {}", gap(&preview), gap(&old));
}

#[test]
fn a_change_that_leaves_the_graph_alone_costs_no_work() {
    let mut pipeline = start(&four_towns(), &at_threshold(5.0)).unwrap();
    pipeline.finish();
    pipeline.configure(&Settings { cluster_km: Some(1.0), ..at_threshold(6.0) }).unwrap();
    assert_eq!(pipeline.step(), Progress::Done);
    let used = pipeline.current().unwrap().settings;
    assert_eq!((used.threshold_ms, used.cluster_km), (Some(6.0), 1.0));
}

#[test]
fn refused_settings_leave_the_result_as_it_was() {
    let mut pipeline = start(&four_towns(), &at_threshold(5.0)).unwrap();
    pipeline.finish();
    let (before, residuals) = (pipeline.current(), pipeline.residuals_ms());
    assert_eq!(residuals.len(), 24 * 23 / 2);
    for wrong in [
        Settings { cluster_km: Some(300.0), ..at_threshold(f64::NAN) },
        at_threshold(0.5),
        Settings { cluster_km: Some(1e5), ..at_threshold(5.0) },
    ] {
        assert!(pipeline.configure(&wrong).is_err());
        assert!(
            pipeline.step() == Progress::Done
                && pipeline.current() == before
                && pipeline.residuals_ms() == residuals
        );
    }
}

#[test]
fn every_pair_is_predicted_by_the_least_squares_line_of_the_measured_ones() {
    let mut latencies = towns(3, 2);
    latencies.snapshots[0].measurements.retain(|row| (row.source + row.target) % 5 != 0);
    let manifold = solve(&Dataset::Latencies(latencies), &Settings::default());
    let measured = || manifold.pairs.iter().filter_map(|pair| Some((pair, pair.rtt_ms?)));
    assert!(manifold.pairs.len() == 153 && measured().count() < 130);
    let r = correlation(measured().map(|(pair, rtt)| [pair.geodesic, rtt]));
    assert_close(manifold.fit.geodesic_r2.unwrap(), r * r, 1e-12);
    // The normal equations: errors sum to nothing, and are unrelated to the length.
    assert_close(measured().map(|(pair, rtt)| rtt - pair.predicted_ms.unwrap()).sum(), 0.0, 1e-8);
    assert_close(
        measured().map(|(pair, rtt)| (rtt - pair.predicted_ms.unwrap()) * pair.geodesic).sum(),
        0.0,
        1e-8,
    );
    for pair in manifold.pairs.iter().step_by(11) {
        let [from, to] =
            [&pair.source, &pair.target].map(|id| [place(&manifold, id).x, place(&manifold, id).y]);
        assert_eq!(pair.geodesic, geodesic(&manifold.base_mesh(), &manifold.mesh.heights, from, to).length);
        assert!(pair.predicted_ms.is_some());
    }
}
