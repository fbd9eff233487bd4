//! Which place is blamed for an RTT that is faster than light.

use geodesica::data::Coordinates::{Geographic, Plane};
use geodesica::data::{Dataset, Latencies};
use geodesica::manifold::{Manifold, Settings};

use crate::support::*;

fn keeping(ids: &[&str]) -> Settings {
    let keep = ids.iter().map(|&id| id.into()).collect();
    Settings { keep, grid: 8, cluster_km: Some(0.0), ..Settings::default() }
}

/// The first few places measure all others. `is_impossible` picks the pairs that are far too fast.
fn from_sources(sources: usize, places: usize, is_impossible: impl Fn(u32, u32) -> bool) -> Latencies {
    let points = scattered(places, [20.0, 10.0], 1);
    let mut data = latencies(Geographic, &points, |a, _| (a < sources).then_some(2.0));
    let rows = data.snapshots[0].measurements.iter_mut();
    rows.filter(|row| is_impossible(row.source, row.target)).for_each(|row| row.rtt_ms = 0.01);
    data
}

fn dropped(manifold: &Manifold) -> Vec<u32> {
    let mut ids: Vec<u32> = manifold.dropped.iter().map(|place| place.id.parse().unwrap()).collect();
    ids.sort_unstable();
    ids
}

#[test]
fn bad_targets_are_dropped_and_their_sources_stay() {
    for (sources, places, bad) in [(1, 3, 1), (1, 6, 1), (1, 6, 3), (1, 30, 12), (2, 30, 3), (3, 40, 5)] {
        let first_bad = places as u32 - bad;
        let data = from_sources(sources, places, |source, target| source < 2 && target >= first_bad);
        let manifold = solve(&Dataset::Latencies(data), &keeping(&[]));
        assert_eq!(dropped(&manifold), Vec::from_iter(first_bad..places as u32), "{sources} sources");
        assert!(manifold.findings.mislocated.iter().all(|place| place.tied_with.is_empty()));
    }
}

#[test]
fn a_source_that_contradicts_many_targets_is_dropped_or_if_it_is_the_only_one_named() {
    let data = |sources| Dataset::Latencies(from_sources(sources, 30, |a, b| a == 0 && b >= 18));
    assert_eq!(dropped(&solve(&data(3), &keeping(&[]))), [0]);
    assert!(warnings(&data(1), &keeping(&[])).contains("12 places are dropped only for their RTTs to 0,"));

    let cause = refusal(&Dataset::Latencies(from_sources(1, 5, |_, _| true)), &keeping(&[]));
    assert!(cause.contains("such as 0.01 ms between 0 and ") || cause.contains(" and 0, which"), "{cause}");
}

#[test]
fn a_place_stays_if_all_that_contradicted_it_are_dropped() {
    // 11 is measured only by 0 and 1, so at first the evidence against it is the strongest.
    let mut data = from_sources(12, 12, |a, b| a == 0 && (b == 11 || b == 5));
    data.snapshots[0].measurements.retain(|row| row.target != 11 || row.source < 2);
    assert_eq!(dropped(&solve(&Dataset::Latencies(data), &keeping(&[]))), [0]);
}

#[test]
fn every_european_source_alone_gives_a_manifold() {
    let Some(Dataset::Latencies(europe)) = measured("europe") else { return };
    let mut with_bad_targets = 0;
    for (source, place) in (0..).zip(&europe.places) {
        let mut star = europe.clone();
        star.snapshots[0].measurements.retain(|row| row.source == source);
        if star.snapshots[0].measurements.is_empty() {
            continue;
        }
        let mut pipeline =
            start(&Dataset::Latencies(star), &Settings { threshold_ms: Some(9e9), ..keeping(&[]) })
                .unwrap_or_else(|error| panic!("{}: {error}", place.id));
        geodesica::task::Stepper::step(&mut pipeline);
        let dropped = pipeline.current().unwrap().dropped;
        assert!(dropped.iter().all(|other| other.id != place.id));
        with_bad_targets += usize::from(dropped.iter().any(|other| other.reason.contains("faster than")));
    }
    assert!(with_bad_targets > 20, "{with_bad_targets}");
}

#[test]
fn a_star_in_a_plane_of_metres_loses_no_place() {
    for hub in [0, 5] {
        let mut data =
            latencies(Plane, &scattered(6, [900.0, 600.0], 2), |a, b| (a == hub || b == hub).then_some(1.0));
        data.places
            .iter_mut()
            .flat_map(|place| &mut place.position)
            .for_each(|at| (at.x, at.y) = (1e3 * at.x, 1e3 * at.y));
        assert_eq!(solve(&Dataset::Latencies(data), &keeping(&[])).places.len(), 6);
    }
}

#[test]
fn of_two_equal_suspects_the_first_id_goes_unless_the_user_keeps_it() {
    let dataset = Dataset::Latencies(from_sources(12, 12, |a, b| [a, b] == [9, 10]));
    for (keep, goes, stays) in [(&[][..], "9", "10"), (&["9"], "10", "9"), (&["10"], "9", "10")] {
        let manifold = solve(&dataset, &keeping(keep));
        let [suspect] = &manifold.findings.mislocated[..] else { panic!("{:?}", manifold.dropped) };
        assert_eq!([&manifold.dropped[0].id, &suspect.id, &suspect.tied_with[0].id], [goes, goes, stays]);
        assert_eq!(manifold.settings.keep, keep);
    }
    let both = solve(&dataset, &keeping(&["9", "10"]));
    assert!(both.dropped.is_empty() && pair(&both, 9, 10).rtt_ms.is_none());
}

#[test]
fn a_place_whose_own_latitude_and_longitude_are_swapped_is_told_so() {
    let points: Vec<[f64; 2]> =
        scattered(12, [8.0, 5.0], 3).iter().map(|[x, y]| [x + 10.0, y + 50.0]).collect();
    let mut data = latencies(Geographic, &points, |_, _| Some(2.0));
    let [swapped, moved] =
        data.places.get_disjoint_mut([2, 3]).unwrap().map(|at| at.position.as_mut().unwrap());
    (swapped.x, swapped.y, moved.x) = (swapped.y, swapped.x, -70.0);
    let manifold = solve(&Dataset::Latencies(data), &keeping(&[]));
    let told = manifold.dropped.iter().filter(|place| place.reason.contains("longitude were exchanged"));
    assert!(dropped(&manifold) == [2, 3] && told.map(|place| &place.id).eq(["2"]), "{:?}", manifold.dropped);
}
