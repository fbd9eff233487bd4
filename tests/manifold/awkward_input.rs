//! Input at the edges gives a picture or a clear message.

use geodesica::data::Coordinates::{self, Geographic, Plane};
use geodesica::data::{Dataset, Latencies, Network, Place, Position};
use geodesica::manifold::{Base, Fitting, Manifold, Settings};

use crate::support::*;

fn all_measured(coordinates: Coordinates, points: &[[f64; 2]]) -> Dataset {
    Dataset::Latencies(latencies(coordinates, points, |a, b| Some(1.0 + ((a * 7 + b * 3) % 5) as f64)))
}

/// Solves, and checks that everything is finite and on the mesh.
#[track_caller]
fn picture(dataset: &Dataset, settings: &Settings) -> Manifold {
    let manifold = solve(dataset, settings);
    // JSON has no NaN or infinity, so neither would come back.
    assert!(
        serde_json::from_str::<Manifold>(&serde_json::to_string(&manifold).unwrap()).unwrap() == manifold
    );
    let is_framed = manifold.places.iter().all(|place| place.x.abs().max(place.y.abs()) < 0.400_001);
    let is_low = manifold.mesh.display_heights.iter().all(|z| (0.0..0.14).contains(z));
    assert!((is_framed || manifold.is_globe()) && (is_low || settings.fit == Fitting::Latency));
    assert!(!manifold.edges.is_empty() && manifold.validate().is_ok());
    let origin = [manifold.places[0].x, manifold.places[0].y];
    assert!(manifold.delays_from(origin).iter().flatten().all(|ms| ms.is_finite()));
    manifold
}

#[track_caller]
fn assert_refused(dataset: &Dataset, settings: &Settings, words: &str) {
    let cause = refusal(dataset, settings);
    assert!(cause.contains(words), "{cause}");
}

#[test]
fn odd_arrangements_of_places_keep_them_all() {
    let arrangements: [(Coordinates, &[[f64; 2]]); 8] = [
        (Geographic, &[[0.0, 90.0], [90.0, 90.0]]),
        (Geographic, &[[0.0, 90.0], [0.0, -90.0], [10.0, 0.0]]),
        (Geographic, &[[179.0, -17.0], [-178.0, -18.0], [174.0, -37.0]]),
        (Geographic, &[[5.0, 10.0], [5.0, 20.0], [5.0, 30.0], [5.0, 40.0]]),
        (Geographic, &[[4.0, 52.0], [4.1, 52.0]]),
        (Geographic, &[[4.0, 52.0], [4.001, 52.0], [4.0, 52.001], [4.002, 52.002]]),
        (Plane, &[[0.0, 0.0], [0.5, 0.0], [1.0, 0.0]]),
        (Plane, &[[1e9, 1e9], [1e9 + 500.0, 1e9 + 500.0], [1e9 + 900.0, 1e9 + 900.0]]),
    ];
    for (coordinates, points) in arrangements {
        let bases = if coordinates == Plane { &[Base::Map][..] } else { &[Base::Map, Base::Globe] };
        for (fit, &base) in [Fitting::Curvature, Fitting::Latency]
            .into_iter()
            .flat_map(|fit| bases.iter().map(move |base| (fit, base)))
        {
            let settings =
                Settings { fit, base: Some(base), access_delays: true, grid: 20, ..Settings::default() };
            assert_eq!(picture(&all_measured(coordinates, points), &settings).places.len(), points.len());
        }
    }
}

#[test]
fn one_pair_fits_no_line() {
    let manifold = picture(&all_measured(Plane, &[[0.0, 0.0], [900.0, 0.0]]), &Settings::default());
    assert_eq!(
        (manifold.pairs.len(), manifold.pairs[0].predicted_ms, manifold.fit),
        (1, None, Default::default())
    );
}

#[test]
fn too_little_to_draw_is_refused() {
    let settings = Settings::default();
    assert_refused(&all_measured(Geographic, &[[1.0, 2.0]]), &settings, "at least two");
    assert_refused(&all_measured(Geographic, &[[1.0, 2.0]; 3]), &settings, "at one point");
    assert_refused(
        &Dataset::Latencies(latencies(Plane, &[[0.0, 0.0], [1.0, 0.0]], |_, _| None)),
        &settings,
        "no measured delay",
    );
    assert_refused(&located_graph(&[[0.0, 0.0], [1.0, 0.0]], &[[0, 0]], &[]), &settings, "no edge");
    assert_refused(&located_graph(&[[-1e308, 0.0], [1e308, 0.0]], &[[0, 1]], &[]), &settings, "rescale");
    assert_refused(
        &located_graph(&[[0.0, 0.0], [1.0, 0.0]], &[[0, 1]], &[("curvature", &[1e9])]),
        &settings,
        "curvature",
    );
    assert_refused(
        &located_graph(&[[0.0, 0.0], [1.0, 0.0]], &[[0, 1]], &[]),
        &for_latency(),
        "needs measured delays",
    );
    let unlocated = Network { ids: vec!["a".into(), "b".into()], ..Network::default() };
    assert_refused(&Dataset::Network(unlocated), &settings, "latitude and a longitude");
}

#[test]
fn wrong_settings_are_refused() {
    let (dataset, default) = (Dataset::Latencies(towns(2, 0)), Settings::default);
    assert_refused(&dataset, &at_threshold(0.5), "the least residual delay is 1.000 ms");
    assert_refused(&dataset, &Settings { cluster_km: Some(1e4), ..default() }, "merges all places into one");
    assert_refused(&dataset, &Settings { snapshot: 1, ..default() }, "no snapshot 1");
    for grid in [0, 7, 301, u32::MAX] {
        assert_refused(&dataset, &Settings { grid, ..default() }, "from 8 to 300");
    }
    for wrong in [f64::NAN, f64::INFINITY, -1.0] {
        assert_refused(&dataset, &at_threshold(wrong), "threshold");
        assert_refused(
            &dataset,
            &Settings { cluster_km: Some(wrong), ..default() },
            "clustering distance must be",
        );
        assert_refused(&dataset, &Settings { smoothness: Some(wrong), ..default() }, "smoothness must be");
    }
}

#[test]
fn extreme_settings_and_curvatures_give_a_picture() {
    let dataset = Dataset::Latencies(towns(3, 0));
    for (grid, smoothness) in [(8, 0.0), (9, 1000.0), (26, 1e-300), (51, 0.0), (300, 0.002)] {
        picture(&dataset, &Settings { grid, smoothness: Some(smoothness), ..at_threshold(1e300) });
    }
    for (grid, smoothness) in [(8, 0.0), (120, 1000.0)] {
        picture(&dataset, &Settings { grid, smoothness: Some(smoothness), ..for_latency() });
    }
    let points = [[0.0, 0.0], [1.0, 0.0], [0.3, 1.0], [0.3, 1.0]];
    let steep = located_graph(&points, &[[0, 1], [1, 2], [2, 0]], &[("curvature", &[100.0, -100.0, 30.0])]);
    picture(&steep, &Settings::default());
    picture(&located_graph(&points, &[[2, 3]], &[("curvature", &[1.0])]), &Settings::default());
}

#[test]
fn places_that_cannot_be_used_are_dropped_with_a_reason() {
    let mut latencies = towns(2, 0);
    latencies.places[3].position = None;
    latencies.places.push(Place {
        id: "silent".into(),
        label: "Silent".into(),
        position: Some(Position::default()),
    });
    let dropped = picture(&Dataset::Latencies(latencies), &Settings::default()).dropped;
    let reasons: Vec<_> = dropped.iter().map(|place| (&place.id[..], &place.reason[..])).collect();
    assert_eq!(reasons, [("3", "It has no position."), ("silent", "No delay to or from it was measured.")]);
}

fn rescaled(mut latencies: Latencies, factor: f64) -> Dataset {
    for position in latencies.places.iter_mut().filter_map(|place| place.position.as_mut()) {
        *position = Position { x: position.x * factor, y: position.y * factor };
    }
    Dataset::Latencies(latencies)
}

#[test]
fn a_plane_in_another_unit_loses_no_place() {
    let metres = rescaled(towns(3, 0), 1000.0);
    assert!(
        start(&metres, &Settings::default()).unwrap().warnings()[0]
            .cause
            .contains("one unit is taken as 1.0")
    );
    for dataset in [metres, rescaled(towns(3, 0), 1e-4)] {
        assert_eq!(picture(&dataset, &Settings::default()).places.len(), 3 * TOWN);
    }
}

#[test]
fn delays_in_seconds_are_noticed() {
    let mut latencies = latencies(Geographic, &[[0.0, 0.0], [20.0, 0.0], [0.0, 20.0]], |_, _| Some(5.0));
    latencies.snapshots[0].measurements.iter_mut().for_each(|row| row.rtt_ms /= 1000.0);
    assert_refused(&Dataset::Latencies(latencies), &Settings::default(), "RTTs in milliseconds");
}

#[test]
fn thousands_of_places_are_clustered_until_they_fit() {
    // A sunflower that thins outward, so that clusters grow a few places at a time.
    let spiral = |k: usize| glam::DVec2::from_angle(2.4 * k as f64) * (k as f64).powf(1.2) * 3.0;
    let points: Vec<[f64; 2]> = (0..2500).map(|k| spiral(k).into()).collect();
    let dataset =
        Dataset::Latencies(latencies(Plane, &points, |a, b| matches!(b - a, 1 | 21 | 34).then_some(2.0)));
    assert_refused(
        &dataset,
        &Settings { cluster_km: Some(0.0), ..Settings::default() },
        "raise the clustering distance",
    );
    let mut pipeline = start(&dataset, &Settings::default()).unwrap();
    assert!(pipeline.warnings()[0].cause.contains("more than 1000 places"));
    geodesica::task::Stepper::step(&mut pipeline);
    assert!((500..=1000).contains(&pipeline.current().unwrap().places.len()));
}
