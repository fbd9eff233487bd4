//! A backbone with one link cut at a known time.

use geodesica::data::Dataset;
use geodesica::manifold::findings::Findings;
use geodesica::manifold::simulate::Outage;
use geodesica::manifold::{
    Base, DifferenceBaseline, DifferenceSettings, Fitting, ManifoldSeries, Quantity, Settings,
};
use glam::DVec2;

use crate::support::{calm, coarse, finished, index, read, real, solve, sorted};

/// Seven snapshots, of which the fifth and sixth have the cut.
fn with_cut(cut: [&'static str; 2], settings: &Settings) -> ManifoldSeries {
    finished(&read(&Outage { cut, during: 4..6, snapshots: 7, seed: 1 }.files()), settings)
        .into_result()
        .unwrap()
}

/// Whether the greatest difference is within a share of the map from the link, and twice that of other times.
fn points_at(series: &ManifoldSeries, cut: [&str; 2], of: Quantity, within: f64) -> bool {
    let peak = |snapshot: usize| {
        let field =
            series.difference(snapshot, DifferenceSettings { of, from: DifferenceBaseline::Median }).unwrap();
        field.values.iter().map(|value| value.abs()).enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
    };
    let (manifold, (vertex, size)) = (&series.frames[4].manifold, peak(4));
    let point = manifold.base_mesh().vertex(vertex).truncate();
    let [a, b] =
        cut.map(|id| manifold.places.iter().find(|at| at.id == id).map(|at| DVec2::new(at.x, at.y)).unwrap());
    let along = ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0);
    point.distance(a.lerp(b, along)) < within && size > 2.0 * peak(3).1.max(peak(6).1)
}

#[test]
fn the_findings_and_the_difference_point_at_the_cut_link_whichever_it_is_and_only_while_it_is_cut() {
    let (mut found, mut bent) = (0, 0);
    for cut in Outage::links() {
        let series = with_cut(cut, &Settings::default());
        // The path via New York is within a millisecond of this link, so nobody misses it.
        let is_felt = cut != ["CLE", "BOS"];
        for (snapshot, frame) in series.frames.iter().enumerate() {
            let Findings { changes, changed_pairs, .. } = &frame.manifold.findings;
            let causes: Vec<_> =
                changes.iter().map(|at| (sorted(&at.source, &at.target), at.explains + 1)).collect();
            let expected =
                (is_felt && (4..6).contains(&snapshot)).then_some((sorted(cut[0], cut[1]), *changed_pairs));
            assert_eq!(causes, expected.as_slice(), "{cut:?} at {snapshot}");
        }
        assert_eq!(points_at(&series, cut, Quantity::Delay, 0.02), is_felt, "{cut:?}");
        found += usize::from(is_felt);
        bent += usize::from(points_at(&series, cut, Quantity::Height, 0.1));
    }
    println!(
        "of {} cuts, {found} are found, and {bent} bend the surface most at the link",
        Outage::links().count()
    );
    assert!(bent >= 18);
}

#[test]
fn the_gallerys_cut_bends_the_surface_of_either_fit_at_the_link() {
    for fit in [Fitting::Curvature, Fitting::Latency] {
        let series = with_cut(Outage::EXAMPLE.cut, &Settings { fit, ..Settings::default() });
        assert!(points_at(&series, Outage::EXAMPLE.cut, Quantity::Height, 0.1), "{fit:?}");
    }
}

#[test]
fn a_repair_is_a_change_from_the_snapshot_before_on_the_globe_too() {
    let series = with_cut(["SLC", "DEN"], &Settings { base: Some(Base::Globe), ..coarse() });
    let field = series
        .difference(6, DifferenceSettings { of: Quantity::Delay, from: DifferenceBaseline::Previous })
        .unwrap();
    let manifold = &series.frames[6].manifold;
    let at = |id: &str| {
        let place = manifold.places.iter().find(|place| place.id == id).unwrap();
        manifold.base_mesh().at(&field.values, [place.x, place.y]) / field.reach
    };
    assert!(at("DEN") < -0.5 && at("BOS").abs() < 0.01, "{} and {}", at("DEN"), at("BOS"));
}

#[test]
fn esnets_outage_has_one_cause_though_some_legs_are_unmeasured_and_sets_the_scale() {
    let Some(dataset) = real(&["latency/esnet"]) else { return };
    let series = finished(&dataset, &coarse()).into_result().unwrap();
    let found = &series.frames[27].manifold.findings;
    let [cause] = &found.changes[..] else { panic!("{:?}", found.changes) };
    assert_eq!((sorted(&cause.source, &cause.target), found.changed_pairs), (["DENV", "SALT"], 76));
    let field = series
        .difference(27, DifferenceSettings { of: Quantity::Delay, from: DifferenceBaseline::Median })
        .unwrap();
    assert!((20.0..45.0).contains(&field.reach), "{}", field.reach);
}

#[test]
fn a_pair_that_stops_answering_is_a_change() {
    let mut data = calm(3);
    let ends = ["DEN", "MCI"].map(|id| index(&data, id));
    data.snapshots[2].measurements.retain(|row| [row.source, row.target] != ends);
    let findings = solve(&Dataset::Latencies(data), &coarse()).remove(2).findings;
    let [change] = &findings.changes[..] else { panic!("{:?}", findings.changes) };
    assert_eq!((sorted(&change.source, &change.target), change.rtt_ms), (["DEN", "MCI"], None));
}

#[test]
fn the_gallerys_outage_is_the_simulators() {
    for file in Outage::EXAMPLE.files() {
        let path = format!("{}/www/examples/{}", env!("CARGO_MANIFEST_DIR"), file.name);
        assert!(
            std::fs::read(path).unwrap() == file.bytes,
            "run `cargo run --release --example gallery_graphs`"
        );
    }
}
