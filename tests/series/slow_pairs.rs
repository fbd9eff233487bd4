//! The detours and violations above the margin: their rankings, the places at fault, and their export.

use std::collections::HashMap;

use geodesica::data::{Dataset, Latencies};
use geodesica::geometry::earth::round_trip_fibre_delay_ms;
use geodesica::manifold::findings::{DelayFindings, Extent, Fault, SlowPairs, findings_csv};
use geodesica::manifold::result::MeasuredBetween;
use geodesica::manifold::{Manifold, SeriesFrame, Settings};

use crate::support::{calm, coarse, index, noisy, real, solve, sorted};

/// Each row, by the names of the columns.
fn rows_of(manifold: Manifold) -> Vec<HashMap<String, String>> {
    let table = findings_csv(&[SeriesFrame { time: None, name: String::new(), manifold }]);
    csv::Reader::from_reader(table.as_bytes()).deserialize().map(Result::unwrap).collect()
}

/// The calm backbone, in which every delay of some places is longer by some milliseconds.
fn slowed(places: &[(&str, f64)]) -> Latencies {
    let mut data = calm(1);
    for &(id, ms) in places {
        let place = index(&data, id);
        let own =
            data.snapshots[0].measurements.iter_mut().filter(|row| [row.source, row.target].contains(&place));
        own.for_each(|row| row.rtt_ms += ms);
    }
    data
}

#[test]
fn the_rankings_and_the_export_of_a_reopened_result_are_those_of_brute_force() {
    for seed in 0..4 {
        let Dataset::Latencies(mut data) = noisy(seed) else { unreachable!() };
        data.snapshots[0].measurements.iter_mut().step_by(3).for_each(|row| row.rtt_ms *= 3.0);
        let stored = serde_json::to_string(&solve(&Dataset::Latencies(data), &coarse())[0]).unwrap();
        let manifold: Manifold = serde_json::from_str(&stored).unwrap();
        let places = manifold.places.len();
        let rtt = |a, b| manifold.pair(a, b)?.rtt_ms;
        // Each measured pair's RTT, with that of light and that via its best relay.
        let pairs: Vec<[f64; 3]> = (0..places * places)
            .map(|at| (at / places, at % places))
            .filter(|(a, b)| a < b)
            .filter_map(|(a, b)| {
                let relayed = (0..places).filter_map(|via| Some(rtt(a, via)? + rtt(via, b)?));
                let light = round_trip_fibre_delay_ms(manifold.pair(a, b)?.great_circle_km);
                Some([rtt(a, b)?, light, relayed.fold(f64::INFINITY, f64::min)])
            })
            .collect();
        let mut ratios: Vec<f64> = pairs.iter().map(|[ms, light, _]| ms / light).collect();
        ratios.sort_by(f64::total_cmp);
        let typical = ratios[(ratios.len() - 1) / 2];
        let detours = (pairs.iter().map(|&[ms, light, _]| [ms, light]))
            .filter(|&[ms, light]| ms >= 1.5 * typical * light && ms - typical * light >= 2.0);
        let violations = pairs
            .iter()
            .map(|&[ms, _, via]| [ms, via])
            .filter(|&[ms, via]| via <= 0.9 * ms && ms - via >= 2.0);

        let (found, rows) = (&manifold.findings, rows_of(manifold.clone()));
        for (kind, found, mut truth) in [
            ("detour", found.clear_detours.as_ref().unwrap(), detours.collect::<Vec<_>>()),
            ("violation", found.clear_violations.as_ref().unwrap(), violations.collect()),
        ] {
            assert!(truth.len() > 25 && found.pairs as usize == truth.len(), "{kind}: {}", truth.len());
            truth.sort_by(|a, b| (b[0] / b[1]).total_cmp(&(a[0] / a[1])));
            assert!(found.by_ratio.iter().map(|at| at.ratio).eq(truth[..25].iter().map(|at| at[0] / at[1])));
            truth.sort_by(|a, b| (b[0] - b[1]).total_cmp(&(a[0] - a[1])));
            assert!(
                found.by_ms.iter().map(|at| [at.rtt_ms, at.reference_ms]).eq(truth[..25].iter().copied())
            );
            let exported = (rows.iter().filter(|row| row["kind"] == kind))
                .map(|row| ["rtt_ms", "ratio"].map(|column| row[column].parse::<f64>().unwrap()));
            assert!(exported.eq(truth.iter().map(|at| [at[0], at[0] / at[1]])));
        }
    }
}

#[test]
fn noise_on_shortest_paths_is_below_the_margin() {
    let found = solve(&Dataset::Latencies(calm(1)), &coarse()).remove(0).findings;
    assert!(found.violating_pairs > 10);
    assert_eq!(found.clear_violations, Some(SlowPairs::default()));
}

#[test]
fn slow_places_take_their_pairs_and_the_pair_that_they_share_goes_to_the_worse() {
    let manifold = solve(&Dataset::Latencies(slowed(&[("DEN", 200.0), ("ATL", 300.0)])), &coarse()).remove(0);
    let (others, all) = (manifold.places.len() as u32 - 1, SlowPairs::detours(&manifold, Extent::All));
    let faults: Vec<(&str, u32)> = all.places.iter().map(|at| (at.id.as_str(), at.pairs)).collect();
    assert_eq!(faults[..2], [("ATL", others), ("DEN", others - 1)]);
    let denver = all.group(Some("DEN"), true);
    assert!(denver.len() as u32 == others - 1 && denver.is_sorted_by(|a, b| a.ratio >= b.ratio));
    assert!(denver.iter().all(|at| at.source == "DEN" || at.target == "DEN"));

    let rows = rows_of(manifold);
    assert_eq!(rows.iter().filter(|row| row["at_fault_label"] == "Atlanta").count() as u32, others);
    let first = rows.iter().find(|row| row["kind"] == "detour_place").unwrap();
    assert_eq!((first["source"].as_str(), first["pairs"].parse()), ("ATL", Ok(others)));
}

#[test]
fn a_place_with_few_slow_pairs_is_at_fault_if_they_lose_far_more_than_others_do() {
    let mut data = calm(1);
    let ends = ["DEN", "MIA", "BOS", "SEA"].map(|id| index(&data, id));
    for row in &mut data.snapshots[0].measurements {
        let own = [row.source, row.target];
        if !own.contains(&ends[0]) {
            row.rtt_ms *= if (row.source + row.target) % 4 == 0 { 2.5 } else { 1.0 };
        } else if own.iter().all(|end| ends.contains(end)) {
            row.rtt_ms += 2000.0;
        }
    }
    let found = solve(&Dataset::Latencies(data), &coarse()).remove(0).findings.clear_detours.unwrap();
    // Of 24 places, the average one is in a twelfth of the slow pairs.
    let Fault { id, pairs, .. } = &found.places[0];
    assert!(id == "DEN" && *pairs <= found.pairs / 12 + 1, "{found:?}");
}

#[test]
fn the_one_source_of_all_measurements_is_not_at_fault_for_its_slow_targets() {
    let mut data = slowed(&[("DEN", 200.0), ("ATL", 200.0), ("MIA", 200.0), ("STL", 200.0)]);
    let source = index(&data, "SEA");
    data.snapshots[0].measurements.retain(|row| [row.source, row.target].contains(&source));
    let found = solve(&Dataset::Latencies(data), &coarse()).remove(0).findings.clear_detours.unwrap();
    assert!(found.pairs >= 4 && found.places.is_empty(), "{found:?}");
}

#[test]
fn a_place_with_one_good_neighbour_is_at_fault_for_its_violations_with_or_without_positions() {
    let mut data = slowed(&[("MIA", 80.0)]);
    let ends = sorted("MIA", "ATL").map(|id| index(&data, id));
    let good = data.snapshots[0]
        .measurements
        .iter_mut()
        .filter(|row| ends.contains(&row.source) && ends.contains(&row.target));
    good.for_each(|row| row.rtt_ms -= 80.0);
    let unplaced = DelayFindings::of(&data, None, Extent::All).unwrap().next().unwrap().clear_violations;
    let manifold = solve(&Dataset::Latencies(data), &coarse()).remove(0);
    for found in [&unplaced, manifold.findings.clear_violations.as_ref().unwrap()] {
        let [fault] = &found.places[..] else { panic!("{found:?}") };
        assert_eq!((fault.id.as_str(), fault.pairs as usize), ("MIA", manifold.places.len() - 2));
        assert!(found.by_ms.iter().all(|at| at.relay.as_deref() == Some("ATL")));
    }
}

#[test]
fn every_delay_in_the_findings_is_that_of_the_members_that_it_names() {
    let Some(dataset) = real(&["latency/us"]) else { return };
    let Dataset::Latencies(data) = &dataset else { unreachable!() };
    let least = |ends: [&String; 2]| {
        let ends = ends.map(|id| index(data, id));
        let rows = data.snapshots[0].measurements.iter();
        let own = rows.filter(|row| ends == [row.source, row.target] || ends == [row.target, row.source]);
        own.map(|row| row.rtt_ms).fold(f64::INFINITY, f64::min)
    };
    let rtt = |own: [&String; 2], between: &MeasuredBetween| {
        least(between.as_deref().map_or(own, <[_; 2]>::each_ref))
    };
    let manifold = solve(&dataset, &Settings { grid: 8, ..Settings::default() }).remove(0);
    let found = &manifold.findings;
    for at in &found.bridges {
        assert_eq!(at.rtt_ms, Some(rtt([&at.source, &at.target], &at.measured_between)));
    }
    for at in &found.detours {
        assert_eq!(at.rtt_ms, rtt([&at.source, &at.target], &at.measured_between));
    }
    for at in &found.violations {
        assert_eq!(at.rtt_ms, rtt([&at.source, &at.target], &at.measured_between));
        let legs = rtt([&at.source, &at.relay], &at.first_leg_between)
            + rtt([&at.relay, &at.target], &at.second_leg_between);
        assert_eq!(at.relayed_ms, legs);
    }

    let rows = rows_of(manifold.clone());
    assert!(rows.iter().any(|row| row["kind"] == "violation" && row["measured_source"] != row["source"]));
    for row in rows.iter().filter(|row| ["bridge", "detour", "violation"].contains(&row["kind"].as_str())) {
        let of = |pair: &str| least(["source", "target"].map(|end| &row[&format!("{pair}_{end}")]));
        assert_eq!(row["rtt_ms"].parse(), Ok(of("measured")));
        assert_eq!(manifold.place_of(&row["measured_source"]), manifold.place_of(&row["source"]));
        if row["kind"] == "violation" {
            assert_eq!(row["relayed_ms"].parse(), Ok(of("first_leg") + of("second_leg")));
            assert_eq!(manifold.place_of(&row["second_leg_source"]), manifold.place_of(&row["relay"]));
        }
    }
}
