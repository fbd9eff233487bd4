//! Local-to-global structures, against the dissertation's own program.

use std::collections::HashMap;

use geodesica::data::{Dataset, Graph};
use geodesica::embedding::{Method, Settings, Weighting};
use geodesica::task::Stepper;

use crate::common;
use crate::support::{by, dataset, embed, finished, shared_graph};

const NEIGHBOURS: [u32; 8] = [16, 24, 32, 48, 64, 100, 150, 200];

/// The neighbourhood error and the stress at each of [`NEIGHBOURS`].
fn sweep(graph: &Dataset, weighting: Option<Weighting>) -> [(f64, f64); 8] {
    let mut pipeline = finished(graph, &by(Method::Lgs, 2));
    NEIGHBOURS.map(|neighbours| {
        pipeline.configure(&Settings { neighbours, weighting, ..by(Method::Lgs, 2) }).unwrap();
        pipeline.finish();
        let embedding = pipeline.current().unwrap();
        (embedding.measures.unwrap().neighbourhood_error, embedding.quality.stress)
    })
}

#[test]
fn some_k_matches_each_run_of_the_released_program() {
    let Some(path) = common::shared("golden/layout/peers.csv") else { return };
    let rows = csv::Reader::from_path(path).unwrap().into_deserialize::<HashMap<String, String>>();
    let (mut sweeps, mut misses) = (HashMap::new(), Vec::new());
    for row in rows.map(Result::unwrap).filter(|row| row["peer"].starts_with("lgs")) {
        let graph = &row["graph"];
        let ours = *sweeps.entry(graph.clone()).or_insert_with(|| sweep(&shared_graph(graph).unwrap(), None));
        let [error, stress] = ["ne", "stress"].map(|column| row[column].parse::<f64>().unwrap());
        let excess = |ours: &(f64, f64)| (ours.0 / error).max(ours.1 / stress);
        let (best, k) =
            ours.iter().zip(NEIGHBOURS).min_by(|a, b| excess(a.0).total_cmp(&excess(b.0))).unwrap();
        println!(
            "{graph}, {}: {error}, {stress}; at k = {k}: {best:.4?}, {:.2} times",
            row["peer"],
            excess(best)
        );
        misses.extend((excess(best) > 1.1).then_some(row));
    }
    assert!(sweeps.len() == 6 && misses.is_empty(), "{misses:?}");
}

#[test]
fn neighbourhoods_give_way_to_distances_as_k_grows() {
    let Some(graph) = shared_graph("connected_watts_300") else { return };
    let [equal, relative] = [None, Some(Weighting::Relative)].map(|weighting| sweep(&graph, weighting));
    println!("{equal:.3?}\n{relative:.3?}");
    for sweep in [equal, relative] {
        let (local, global) = sweep.split_at(3);
        assert!(
            local.iter().all(|near| global.iter().all(|far| 2.0 * near.0 < far.0 && near.1 > 1.4 * far.1))
        );
    }
    assert!([0, 2, 3, 4, 5, 7].map(|k| relative[k]).is_sorted_by(|a, b| a.0 < b.0 && a.1 > b.1));
}

#[test]
fn clusters_that_hold_all_their_own_neighbours_stay_in_sight_of_each_other() {
    let within = (0..60).flat_map(|a| (a / 12 * 12..a).map(move |b| [a, b]));
    let graph = Graph::new(60, within.chain((1..5).map(|clique| [12 * clique - 1, 12 * clique])));
    for neighbours in [1, 3, 8] {
        let embedding = embed(&dataset(&[&graph]), &Settings { neighbours, ..by(Method::Lgs, 2) });
        assert!(embedding.distance(0, 59) < 100.0, "{} at k = {neighbours}", embedding.distance(0, 59));
    }
}
