//! Findings, against brute force and known faults.

use std::collections::HashMap;

use geodesica::data::Dataset;
use geodesica::geometry::earth::round_trip_fibre_delay_ms;
use geodesica::manifold::{Manifold, Settings};

use crate::support::{calm, coarse, finished, index, noisy, real, solve, sorted};

fn delays(manifold: &Manifold) -> HashMap<[&str; 2], f64> {
    manifold.pairs.iter().filter_map(|at| Some((sorted(&at.source, &at.target), at.rtt_ms?))).collect()
}

/// What the best relay saves each pair that it helps.
fn savings(manifold: &Manifold) -> HashMap<[&str; 2], f64> {
    let delays = delays(manifold);
    let relayed = |[a, b]: [&str; 2]| {
        let by = |via: &str| Some(delays.get(&sorted(a, via))? + delays.get(&sorted(via, b))?);
        manifold.places.iter().filter_map(|via| by(&via.id)).fold(f64::INFINITY, f64::min)
    };
    delays.iter().map(|(&ends, ms)| (ends, ms - relayed(ends))).filter(|saving| saving.1 > 0.0).collect()
}

#[track_caller]
fn assert_lists_greatest(listed: impl Iterator<Item = f64>, all: impl Iterator<Item = f64>) {
    let (listed, mut all): (Vec<f64>, Vec<f64>) = (listed.collect(), all.collect());
    all.sort_by(|a, b| b.total_cmp(a));
    assert!(!listed.is_empty() && listed.len() == all.len().min(25));
    assert!(listed.iter().zip(all).all(|(a, b)| (a - b).abs() < 1e-9));
}

#[test]
fn the_lists_are_those_of_brute_force() {
    for seed in 0..8 {
        let manifold = solve(&noisy(seed), &coarse()).remove(0);
        let (found, delays, savings) = (&manifold.findings, delays(&manifold), savings(&manifold));
        assert_eq!(found.violating_pairs as usize, savings.len());
        assert_lists_greatest(
            found.violations.iter().map(|at| at.rtt_ms - at.relayed_ms),
            savings.into_values(),
        );
        for at in &found.violations {
            let legs = delays[&sorted(&at.source, &at.relay)] + delays[&sorted(&at.relay, &at.target)];
            assert_eq!((at.relayed_ms, at.rtt_ms), (legs, delays[&sorted(&at.source, &at.target)]));
        }
        let residuals = manifold
            .pairs
            .iter()
            .filter_map(|at| Some(at.rtt_ms? - round_trip_fibre_delay_ms(at.great_circle_km)));
        assert_lists_greatest(found.detours.iter().map(|at| at.residual_ms), residuals);
        // The first release ranked bridges by their curvature alone.
        let manifold = solve(&noisy(seed), &Settings { first_defaults: true, ..coarse() }).remove(0);
        let depths = manifold.edges.iter().map(|edge| -edge.curvature).filter(|&depth| depth > 1e-9);
        assert_lists_greatest(manifold.findings.bridges.iter().map(|at| -at.curvature), depths);
    }
}

#[test]
fn a_bridge_appears_at_its_threshold_and_has_both_predictors_errors() {
    let manifold = solve(&noisy(1), &coarse()).remove(0);
    let bridge = &manifold.findings.bridges[0];
    let ends = (&bridge.source, &bridge.target);
    for (shift, is_edge) in [(-1e-6, false), (0.0, true)] {
        let settings = Settings { threshold_ms: Some(bridge.threshold_ms.unwrap() + shift), ..coarse() };
        let edges = solve(&noisy(1), &settings).remove(0).edges;
        assert_eq!(edges.iter().any(|edge| (&edge.source, &edge.target) == ends), is_edge);
    }
    let pair = manifold.pairs.iter().find(|pair| (&pair.source, &pair.target) == ends).unwrap();
    let by_circle = manifold.fit.great_circle.unwrap().at(pair.great_circle_km);
    let errors = [by_circle, pair.predicted_ms.unwrap()].map(|ms| Some(ms - pair.rtt_ms.unwrap()));
    assert_eq!([bridge.great_circle_error_ms, bridge.geodesic_error_ms], errors);
}

#[test]
fn leaving_violations_out_fits_as_if_they_were_not_measured() {
    let settings = Settings { threshold_ms: Some(12.0), ..coarse() };
    let without = solve(&noisy(2), &Settings { without_violations: true, ..settings.clone() }).remove(0);
    let (Dataset::Latencies(mut data), violating) = (noisy(2), savings(&without)) else { unreachable!() };
    let id = |place: u32| data.places[place as usize].id.as_str();
    data.snapshots[0]
        .measurements
        .retain(|row| !violating.contains_key(&sorted(id(row.source), id(row.target))));
    let pruned = solve(&Dataset::Latencies(data), &settings).remove(0);
    assert!(!violating.is_empty() && without.findings.violating_pairs as usize == violating.len());
    assert!((&without.edges, &without.mesh, &without.fit) == (&pruned.edges, &pruned.mesh, &pruned.fit));
}

#[test]
fn where_the_evidence_ties_both_ends_are_suspects() {
    let mut data = calm(1);
    let ends = ["SEA", "MIA"].map(|id| index(&data, id));
    data.snapshots[0].measurements.iter_mut().find(|row| [row.source, row.target] == ends).unwrap().rtt_ms =
        2.0;
    let manifold = solve(&Dataset::Latencies(data), &coarse()).remove(0);
    let [suspect] = &manifold.findings.mislocated[..] else { panic!() };
    assert_eq!([&suspect.id, &suspect.tied_with[0].id], ["MIA", "SEA"]);
    assert!(
        manifold.dropped[0].reason.contains("or that of Seattle (SEA),"),
        "{}",
        manifold.dropped[0].reason
    );
}

#[test]
fn la_ceiba_and_belfast_are_mislocated() {
    for files in [
        ["geo/wonder-servers.csv", "geo/wonder-pings.csv.gz"],
        ["geo/wonder-servers.csv", "geo/wonder-matrix.csv"],
    ] {
        let Some(dataset) = real(&files) else { return };
        let settings = Settings { cluster_km: Some(500.0), threshold_ms: Some(10.0), ..coarse() };
        let found = solve(&dataset, &settings).remove(0).findings.mislocated;
        for at in &found {
            println!("{}: {} impossible, tied with {:?}", at.label, at.impossible, at.tied_with);
        }
        let names: Vec<String> = found.iter().map(|at| at.label.replace(' ', "")).collect();
        assert_eq!(names[..2], ["LaCeiba", "Belfast"]);
        assert!(found[..2].iter().all(|at| at.dropped && at.tied_with.is_empty()));
    }
}

#[test]
fn each_step_of_the_sweep_adds_edges() {
    let thresholds = finished(&noisy(3), &coarse()).sweep_thresholds();
    let edges = |&ms: &f64| solve(&noisy(3), &Settings { threshold_ms: Some(ms), ..coarse() })[0].edges.len();
    let counts: Vec<usize> = thresholds.iter().map(edges).collect();
    assert!(
        counts.len() == 9 && counts[0] < 24 && counts[8] > 200 && counts.is_sorted_by(|a, b| a < b),
        "{counts:?}"
    );
}
