//! From delays to the residual graph.

use std::collections::{BTreeMap, HashMap};

use geodesica::curvature::{Idleness, ollivier_ricci};
use geodesica::data::{Coordinates, Dataset, Graph};
use geodesica::manifold::{Manifold, Settings};

use crate::common::shared;
use crate::support::*;

fn coarse(threshold_ms: f64, cluster_km: f64) -> Settings {
    Settings { cluster_km: Some(cluster_km), grid: 8, ..at_threshold(threshold_ms) }
}

fn graph_of(manifold: &Manifold) -> Graph {
    let index = |id: &str| manifold.places.iter().position(|place| place.id == id).unwrap() as u32;
    Graph::new(
        manifold.places.len(),
        manifold.edges.iter().map(|edge| [index(&edge.source), index(&edge.target)]),
    )
}

#[test]
fn dropped_places_positions_delays_and_fits_equal_the_goldens() {
    let Some(summary) = golden_json("summary.json") else { return };
    for set in ["us", "europe"] {
        let manifold = solve(&measured(set).unwrap(), &coarse(8.0, 0.0));
        let mut mislocated: Vec<&str> = manifold
            .dropped
            .iter()
            .filter(|place| place.reason.contains("faster than light"))
            .map(|place| &place.id[..])
            .collect();
        let mut expected: Vec<&str> =
            summary[set]["removed_nodes"].as_array().unwrap().iter().flat_map(|id| id.as_str()).collect();
        mislocated.sort_unstable();
        expected.sort_unstable();
        assert_eq!(mislocated, expected);
        for node in golden(&format!("{set}_nodes.csv")).unwrap() {
            let Some(place) = manifold.places.iter().find(|place| place.id == node.text("id")) else {
                continue;
            };
            assert_close(place.x, node.number("x"), 1e-9);
            assert_close(place.y, node.number("y"), 1e-9);
        }
        let pairs: HashMap<_, _> =
            manifold.pairs.iter().map(|pair| (ends(&pair.source, &pair.target), pair)).collect();
        let rows = golden(&format!("{set}_raw_pairs.csv")).unwrap();
        assert_eq!(pairs.values().filter(|pair| pair.rtt_ms.is_some()).count(), rows.len());
        for row in rows {
            let pair = pairs[&row.ends()];
            assert_close(pair.rtt_ms.unwrap(), row.number("rtt"), 1e-6);
            assert_close(pair.great_circle_km * 3.0 / 299.792_458, row.number("gcl"), 1e-6);
        }
        let fit = &summary[set]["fit_all_pairs"];
        assert_close(manifold.fit.great_circle_r2.unwrap(), fit["r2"].as_f64().unwrap(), 1e-9);
        assert_close(manifold.fit.great_circle.unwrap().intercept, fit["intercept"].as_f64().unwrap(), 1e-6);
    }
}

#[test]
fn clusters_equal_the_goldens_up_to_ties() {
    for (set, clustering, km) in [("us", "c500", 1.0), ("europe", "c500", 1.0), ("europe", "c750", 1.5)] {
        let Some(dataset) = measured(set) else { return };
        let manifold = solve(&dataset, &coarse(1000.0, km * GOLDEN_CLUSTER_KM));
        let nodes = golden(&format!("{set}_nodes.csv")).unwrap();
        let mut golden_id = HashMap::new();
        for place in &manifold.places {
            for member in &place.members {
                let node = nodes.iter().find(|node| node.text("id") == member).unwrap();
                let representative = node.text(&format!("rep_{clustering}"));
                assert!(place.id == representative || node.text(&format!("tie_{clustering}")) == "1");
                assert_eq!(*golden_id.entry(&place.id[..]).or_insert(representative), representative);
            }
        }
        let rows = golden(&format!("{set}_{clustering}_pairs.csv")).unwrap();
        let rows: HashMap<_, _> = rows.iter().map(|row| (row.ends(), row)).collect();
        assert_eq!(manifold.edges.len(), rows.len());
        for edge in &manifold.edges {
            let row = rows[&ends(golden_id[&edge.source[..]], golden_id[&edge.target[..]])];
            assert_close(edge.rtt_ms.unwrap(), row.number("rtt"), 1e-6);
            if row.ends() == ends(&edge.source, &edge.target) {
                assert_close(edge.residual_ms.unwrap(), row.number("residual"), 1e-6);
            }
        }
    }
}

#[test]
fn edges_and_their_curvatures_equal_the_goldens() {
    for (set, clustering) in [("us", "raw"), ("us", "c500"), ("europe", "raw"), ("europe", "c500")] {
        let (dataset, km) = if clustering == "raw" {
            (measured(set), 0.0)
        } else {
            (with_golden_representatives(set), GOLDEN_CLUSTER_KM)
        };
        let Some(dataset) = dataset else { return };
        let rows = golden(&format!("{set}_{clustering}_curvature.csv")).unwrap();
        for rows in rows.chunk_by(|a, b| a.text("eps") == b.text("eps")) {
            let manifold = solve(&dataset, &coarse(rows[0].number("eps"), km));
            let edges = manifold.edges.iter().map(|edge| ends(&edge.source, &edge.target));
            let index: BTreeMap<_, usize> = edges.zip(0..).collect();
            assert_eq!(index.len(), rows.len());
            let lin_lu_yau = ollivier_ricci(&graph_of(&manifold), Idleness::LinLuYau);
            let half = ollivier_ricci(&graph_of(&manifold), Idleness::Fixed(0.5));
            for row in rows {
                assert_close(half[index[&row.ends()]], row.number("kappa_half"), 1e-9);
                assert_close(manifold.edges[index[&row.ends()]].curvature, row.number("kappa_0"), 1e-9);
                assert_close(lin_lu_yau[index[&row.ends()]], row.number("kappa_lly"), 1e-9);
            }
        }
    }
}

#[test]
fn a_mislocated_place_is_dropped_with_the_evidence() {
    let mut latencies = towns(3, 0);
    latencies.places[4].position.as_mut().unwrap().x += 30_000.0;
    let manifold = solve(&Dataset::Latencies(latencies), &Settings::default());
    let [dropped] = &manifold.dropped[..] else { panic!("{:?}", manifold.dropped) };
    assert_eq!(dropped.id, "4");
    assert!(dropped.reason.contains("17 of its RTTs are faster than light"), "{}", dropped.reason);
    // The map is of the places that are left, not of the void between them and the dropped one.
    assert_close(manifold.places.iter().map(|place| place.x.max(place.y)).fold(0.0, f64::max), 0.4, 1e-9);
}

#[test]
fn clusters_are_chains_with_the_least_delay_and_the_most_central_place() {
    let points = [[0.0, 0.0], [70.0, 0.0], [140.0, 0.0], [3000.0, 0.0], [3000.0, 80.0]];
    let dataset = Dataset::Latencies(latencies(Coordinates::Plane, &points, |a, _| {
        Some(if a == 0 { 1.0 } else { 9.0 })
    }));
    let manifold = solve(&dataset, &coarse(5.0, 80.0));
    let clusters: Vec<_> =
        manifold.places.iter().map(|place| (&place.id[..], place.members.concat())).collect();
    assert_eq!(clusters, [("1", "012".into()), ("3", "3".into()), ("4", "4".into())]);
    assert_close(manifold.edges[0].residual_ms.unwrap(), 1.0 + 70.0 * 3.0 / 299.792_458, 1e-9);
}

#[test]
fn the_chosen_threshold_finds_planted_cliques_and_their_bridges() {
    for (count, seed) in [(2, 0), (3, 1), (4, 2), (5, 3)] {
        let manifold =
            solve(&Dataset::Latencies(towns(count, seed)), &Settings { grid: 8, ..Settings::default() });
        assert_eq!(manifold.edges.len(), count * TOWN * (TOWN - 1) / 2 + count - 1);
    }
}

#[test]
fn the_chosen_threshold_shows_structure_in_measured_data() {
    let Some(data) = shared("data") else { return };
    for files in [
        ["latency/us/probes.csv", "latency/us/latencies.csv"],
        ["latency/europe/probes.csv", "latency/europe/latencies.csv"],
        ["latency/esnet/probes.csv", "latency/esnet/links/1742792400000.csv"],
        ["latency/toy/elbow_probes.csv", "latency/toy/elbow_latencies.csv"],
        ["geo/wonder-servers.csv", "geo/wonder-pings.csv.gz"],
    ] {
        let manifold = solve(&read(&data, &files), &Settings { grid: 8, ..Settings::default() });
        let connected = graph_of(&manifold).components().iter().filter(|&&component| component == 0).count();
        assert!(
            3 * connected >= 2 * manifold.places.len(),
            "{files:?}: {connected} of {}",
            manifold.places.len()
        );
        assert!(manifold.edges.iter().any(|edge| edge.curvature < -0.4), "{files:?} has no bridge");
        assert!(manifold.edges.iter().any(|edge| edge.curvature > 0.4), "{files:?} has no dense region");
    }
}

const KITE: [[f64; 2]; 4] = [[0.0, 0.0], [1000.0, 0.0], [0.0, 1000.0], [0.0, 1000.0]];
const KITE_EDGES: [[u32; 2]; 4] = [[0, 1], [0, 2], [1, 2], [2, 3]];

#[test]
fn a_graph_keeps_its_edges_and_curvatures_unless_a_threshold_cuts_it() {
    let columns = [("ricciCurvature", &[0.1, 0.2, f64::NAN, -0.4][..]), ("RTT", &[11.0, 11.0, 16.0, 30.0])];
    let dataset = located_graph(&KITE, &KITE_EDGES, &columns);
    let curvatures = |manifold: &Manifold| {
        let edges = manifold.edges.iter().map(|edge| (ends(&edge.source, &edge.target), edge.curvature));
        edges.collect::<BTreeMap<_, _>>().into_values().collect::<Vec<_>>()
    };
    let whole = solve(&dataset, &Settings::default());
    assert_eq!((whole.places.len(), whole.settings.threshold_ms), (4, None));
    // The one that is missing is computed.
    assert_eq!([0, 1, 3].map(|edge| curvatures(&whole)[edge]), [0.1, 0.2, -0.4]);
    assert_close(curvatures(&whole)[2], 1.0 / 3.0, 1e-12);
    assert_eq!(curvatures(&solve(&dataset, &at_threshold(5.0))), [0.5; 3]);
}

#[test]
fn a_graph_without_delays_ignores_a_threshold_and_predicts_nothing() {
    let dataset = located_graph(&KITE, &KITE_EDGES, &[]);
    assert!(start(&dataset, &at_threshold(5.0)).unwrap().warnings()[0].cause.contains("no delays"));
    let manifold = solve(&dataset, &at_threshold(5.0));
    assert_eq!((manifold.places.len(), manifold.edges.len(), manifold.fit), (4, 4, Default::default()));
    assert!(manifold.pairs.iter().all(|pair| pair.predicted_ms.is_none()));
}
