//! Crowded graphs drawn by their loads, and the latency fit's damped relief.

use geodesica::data::Graph;
use geodesica::data::betweenness::edge_betweenness;
use geodesica::data::bundling::bundled_loads;
use geodesica::data::paths::distances_from;
use geodesica::manifold::Manifold;
use geodesica::manifold::surface::damping::DampedRelief;
use geodesica::manifold::surface::{sample, surface_height};
use glam::dvec3;
use rand::{RngExt, SeedableRng};
use serde_json::json;

use crate::common::{result_of, result_under, solved, update};
use crate::example;

/// Every shortest path to a node, given the hops to it.
fn shortest_paths(graph: &Graph, hops: &[f64], from: u32) -> Vec<Vec<u32>> {
    if hops[from as usize] == 0.0 {
        return vec![vec![from]];
    }
    let nearer = graph.neighbours(from).iter().filter(|&&next| hops[next as usize] < hops[from as usize]);
    nearer
        .flat_map(|&next| shortest_paths(graph, hops, next))
        .map(|rest| [vec![from], rest].concat())
        .collect()
}

#[test]
fn edge_betweenness_agrees_with_listing_every_shortest_path() {
    const NODES: u32 = 12;
    for seed in 0..20 {
        let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
        let ends: Vec<[u32; 2]> = (0..18).map(|_| [(); 2].map(|()| random.random_range(0..NODES))).collect();
        let graph = Graph::new(NODES as usize, ends);
        let weights: Vec<f64> = (0..NODES).map(|_| random.random_range(0.5..3.0)).collect();
        let (mut expected, mut traffic) = (vec![0.0; graph.edges().len()], 0.0);
        for (a, b) in (0..NODES).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let demand = weights[a as usize] * weights[b as usize];
            let paths = shortest_paths(&graph, &distances_from(&graph, b), a);
            for hop in paths.iter().flat_map(|path| path.windows(2)) {
                expected[graph.edge_between(hop[0], hop[1]).unwrap()] += demand / paths.len() as f64;
            }
            traffic += demand;
        }
        for (found, expected) in edge_betweenness(&graph, &weights, 1).into_iter().zip(expected) {
            assert!((found - expected / traffic).abs() < 1e-12, "seed {seed}");
        }
    }
}

#[test]
fn an_edge_is_bundled_along_a_short_path_through_hubs_and_not_along_a_long_one() {
    // Node 1 is the hub. The way from 0 to 2 through it is 1.12 times the edge, and from 0 to 3 it is 2.1 times.
    let positions = [[0.0, 0.0], [1.0, 0.5], [2.0, 0.0], [0.0, 1.0], [1.0, 2.0], [2.0, 2.0]]
        .map(|[x, y]| dvec3(x, y, 0.0));
    let graph = Graph::new(6, [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [1, 4], [1, 5]]);
    let loads = bundled_loads(&graph, &positions, &[1.0, 10.0, 100.0, 2.0, 3.0, 4.0, 5.0]);
    assert_eq!(loads, [11.0, 10.0, 100.0, 12.0, 3.0, 4.0, 5.0]);
}

#[test]
fn a_crowded_graph_is_thinned_unless_the_style_says_not_to() {
    let files = example(&["azure-world-places.csv", "azure-world-latencies.csv"]);
    let state = |thinned: bool| json!({"manifold": {"grid": 8, "threshold_ms": 60}, "backbone": {"shown": false}, "style": {"thinned": thinned}});
    let mut session = solved(&files, state(true));
    let scene = update(&mut session).scene.unwrap();
    let at_home = scene.detail.strokes.iter().filter(|&&zoom| zoom <= 1.0).count();
    assert!(scene.graph.strokes.len() > 300 && (20..200).contains(&at_home), "{at_home}");
    assert!(scene.detail.strokes.is_sorted_by(|a, b| a >= b));
    assert!(scene.graph.strokes.is_sorted_by(|a, b| a.width <= b.width));

    result_under(&mut session, state(false));
    let whole = update(&mut session).scene.unwrap();
    assert_eq!((whole.graph.strokes.len(), whole.detail.strokes.len()), (scene.graph.strokes.len(), 0));
}

#[test]
fn damping_removes_a_needle_keeps_a_hill_and_turns_a_hollow_into_one() {
    let files = example(&["uunet-places.csv", "uunet-latencies.csv"]);
    let mut manifold: Manifold = serde_json::from_value(result_of(&solved(&files, json!({})))).unwrap();
    let mut damped = |height: f64, width: f64| {
        manifold.mesh.heights = sample(50, |x, y| 0.2 + height * (-(x * x + y * y) / (width * width)).exp());
        let relief = DampedRelief::new(&manifold);
        (surface_height(50, &relief.scaled(0.1), [0.0, 0.0]) / 0.1, relief.scaled(1.0))
    };
    let ((needle, _), (hill, _), (hollow, _)) = (damped(0.1, 0.015), damped(0.1, 0.15), damped(-0.1, 0.15));
    assert!(needle < 0.005 && (0.06..0.1).contains(&hill), "{needle}, {hill}");
    assert!((hollow - hill).abs() < 0.002, "{hollow}, {hill}");
    assert!(damped(3.0, 0.15).1.iter().all(|height| (0.0..=0.1).contains(height)));
}

#[test]
fn the_legend_says_what_height_means_and_how_it_is_scaled() {
    let files = example(&["azure-europe-places.csv", "azure-europe-latencies.csv"]);
    let state = |fit: &str, true_scale: bool| json!({"manifold": {"grid": 12, "fit": fit, "smoothness": 0.01}, "style": {"true_scale": true_scale}});
    let mut session = solved(&files, state("curvature", false));
    for (fit, true_scale, high, note) in [
        ("curvature", false, "well connected", "Relief exaggerated ×"),
        ("latency", false, "slow to reach", "Relief damped, scale ×"),
        ("latency", true, "high", "Relief at true scale"),
    ] {
        result_under(&mut session, state(fit, true_scale));
        session.resend(true);
        let legends = update(&mut session).scene.unwrap().legends;
        let legend = legends.iter().find(|legend| legend.title.starts_with("Height")).unwrap();
        assert!(legend.ticks[1] == high && legend.note.starts_with(note), "{legend:?}");
    }
}
