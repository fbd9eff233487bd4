//! What is assumed about doubtful data is said, and nothing is said of sound data.

use geodesica::data::Coordinates::Geographic;
use geodesica::data::{Dataset, Latencies, Measurement, Position};
use geodesica::formats::File;
use geodesica::geometry::earth::{RADIUS_KM, great_circle_km};
use geodesica::manifold::{Base, Fitting, Settings};
use geodesica::scene::color::Theme;
use geodesica::state::State;
use geodesica::task::Stepper;

use crate::common::{session, shared};
use crate::support::*;

fn coarse() -> Settings {
    Settings { grid: 8, ..at_threshold(5.0) }
}

fn swapped(mut data: Latencies) -> Dataset {
    data.places.iter_mut().flat_map(|place| &mut place.position).for_each(|at| (at.x, at.y) = (at.y, at.x));
    Dataset::Latencies(data)
}

fn in_the_north() -> Latencies {
    let points: Vec<[f64; 2]> =
        scattered(20, [15.0, 8.0], 1).iter().map(|[x, y]| [x + 10.0, y + 52.0]).collect();
    latencies(Geographic, &points, |a, b| Some(1.0 + ((a * 7 + b * 3) % 5) as f64))
}

#[test]
fn swapped_latitudes_and_longitudes_are_noticed() {
    assert_eq!(warnings(&Dataset::Latencies(in_the_north()), &coarse()), "");
    assert!(
        warnings(&swapped(in_the_north()), &coarse()).starts_with("latitude and longitude may be swapped")
    );

    let Some(Dataset::Latencies(europe)) = measured("europe") else { return };
    let europe = swapped(europe);
    assert!(warnings(&europe, &coarse()).starts_with("latitude and longitude may be swapped"));
    let mut pipeline = start(&europe, &coarse()).unwrap();
    pipeline.step();
    let dropped = pipeline.current().unwrap().dropped;
    let mut blamed = dropped.iter().filter(|place| place.reason.contains("faster than light")).peekable();
    assert!(blamed.peek().is_some() && blamed.all(|place| place.reason.contains("may be swapped")));
}

#[test]
fn delays_that_are_much_longer_one_way_are_noticed() {
    for (factor, is_noticed) in [(1.1, false), (3.0, true)] {
        let mut data = in_the_north();
        let rows = &mut data.snapshots[0].measurements;
        let back = |row: &Measurement| Measurement {
            source: row.target,
            target: row.source,
            rtt_ms: factor * row.rtt_ms,
        };
        rows.extend(rows.iter().map(back).collect::<Vec<_>>());
        let said = warnings(&Dataset::Latencies(data), &coarse());
        assert_eq!(said.contains("faster direction is used: 100% of the pairs"), is_noticed, "{said}");
    }
}

#[test]
fn real_meshes_raise_no_doubt() {
    let Some(data) = shared("data") else { return };
    for files in [
        ["latency/us/probes.csv", "latency/us/latencies.csv"],
        ["latency/europe/probes.csv", "latency/europe/latencies.csv"],
        ["latency/australia/probes.csv", "latency/australia/latencies_0.csv"],
        ["latency/esnet/probes.csv", "latency/esnet/links/1742792400000.csv"],
        ["geo/wonder-servers.csv", "geo/wonder-matrix.csv"],
    ] {
        let said = warnings(&read(&data, &files), &coarse());
        assert!(!said.contains("swapped") && !said.contains("asymmetric"), "{files:?}: {said}");
    }
}

#[test]
fn places_near_a_pole_get_the_globe_and_their_true_distances() {
    let sector: Vec<[f64; 2]> =
        scattered(8, [35.0, 5.0], 2).iter().map(|[x, y]| [x + 50.0, y - 85.0]).collect();
    let meridian = [[20.0, 86.0], [20.0, 87.5], [20.0, 89.0]];
    for (points, fit) in
        [(&sector[..], Fitting::Curvature), (&sector, Fitting::Latency), (&meridian, Fitting::Curvature)]
    {
        let dataset = Dataset::Latencies(latencies(Geographic, points, |_, _| Some(1.0)));
        let settings = Settings { fit, cluster_km: Some(0.0), ..coarse() };
        assert!(warnings(&dataset, &settings).starts_with("the base is the globe, because"));
        let manifold = solve(&dataset, &settings);
        let [a, b] = [0, 1].map(|place| Position { x: points[place][0], y: points[place][1] });
        assert_close(pair(&manifold, 0, 1).geodesic * RADIUS_KM / great_circle_km(a, b), 1.0, 0.1);
    }
    let on_map = Settings { base: Some(Base::Map), ..coarse() };
    let data = |points| Dataset::Latencies(latencies(Geographic, points, |_, _| Some(1.0)));
    assert!(warnings(&data(&sector), &on_map).contains("beyond 85° of latitude"));
    assert!(refusal(&data(&meridian), &on_map).ends_with("choose the globe as the base"));
}

#[test]
fn the_app_is_told_what_each_assumption_bears_on_and_a_pair_shows_both_directions() {
    let file = |name: &str, text: &str| File { name: name.into(), bytes: text.into() };
    let files = [
        file("places.csv", "id,latitude,longitude\na,88,0\nb,80,20\nc,78,50\n"),
        file("delays.csv", "source,target,rtt\na,b,60\nb,a,20\nb,c,20\nc,a,25\n"),
    ];
    let manifold = Settings { threshold_ms: None, ..coarse() };
    let state = State { manifold, selection: vec!["a".into(), "b".into()], ..State::default() };
    let mut session = session(&files, None, &state, Theme::Light).unwrap();
    session.view_mut().finish();
    let report = serde_json::to_string(&session.view().report()).unwrap();
    for expected in [
        r#""topic":"data","text":"the delays are asymmetric"#,
        r#""topic":"base","text":"the base is the globe, because 1 place lies"#,
        "60 ms there, 20 ms back",
    ] {
        assert!(report.contains(expected), "{expected} is not in {report}");
    }
}
