//! Routing against brute force, spreading against closed forms, and the small graphs of the paper's Table I.

use std::rc::Rc;

use geodesica::data::generators::{poisson, tree_of_size, waxman};
use geodesica::data::{Graph, paths};
use geodesica::embedding::Embedding;
use geodesica::embedding::applications::centrality::Centrality;
use geodesica::embedding::applications::spreading::{self, outbreak};
use geodesica::embedding::applications::statistics::rank_correlation;

use crate::common::shared;
use crate::{edge_list, number, result, run};

/// The hops and the length of a packet's route, one step after another, if it arrives.
fn walk(embedding: &Embedding, graph: &Graph, source: u32, target: u32) -> Option<(f64, f64)> {
    let (mut visited, mut length, mut node) = (vec![], 0.0, source);
    while node != target {
        if visited.contains(&node) {
            return None;
        }
        visited.push(node);
        let remoteness =
            |place: &usize| embedding.distance(graph.neighbours(node)[*place] as usize, target as usize);
        let place =
            (0..graph.neighbours(node).len()).min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))?;
        length += graph.lengths().map_or(1.0, |lengths| lengths[graph.incident_edges(node)[place] as usize]);
        node = graph.neighbours(node)[place];
    }
    Some((visited.len() as f64, length))
}

#[test]
fn the_measures_are_those_of_sending_every_packet_in_every_space() {
    // With a second component, which is left out.
    let edges = edge_list(&waxman(60, 3.0, 4).0) + "x,y,1\n";
    let spaces =
        ["euclidean", "hyperbolic", "spherical", "toroidal"].map(|space| format!("--geometry {space}"));
    for options in
        spaces.iter().map(String::as_str).chain(["--dimensions 5", "--dimensions 3 --weights length"])
    {
        let found = result(&edges, &format!("navigate {options}"));
        assert_eq!((&found["format"], &found["version"]), (&"geodesica/navigation".into(), &1.into()));
        let embedding: Embedding = serde_json::from_value(found["embedding"].clone()).unwrap();
        assert_eq!(
            (embedding.nodes.len(), embedding.dimensions() as f64),
            (60, number(&found, "/dimensions"))
        );
        let (graph, mut sums, mut pairs) = (embedding.graph(), [0.0; 3], Vec::new());
        for target in 0..60 {
            let shortest = paths::distances_from(&graph, target);
            for source in (0..60).filter(|&source| source != target) {
                pairs.push((shortest[source as usize], embedding.distance(source as usize, target as usize)));
                if let Some((hops, length)) = walk(&embedding, &graph, source, target) {
                    sums =
                        [sums[0] + 1.0, sums[1] + 1.0 / hops, sums[2] + shortest[source as usize] / length];
                }
            }
        }
        let mean = |of: fn(f64, f64) -> f64| pairs.iter().map(|&(x, y)| of(x, y)).sum::<f64>() / 3540.0;
        let (x, y) = (mean(|x, _| x), mean(|_, y| y));
        let spreads = (mean(|x, _| x * x) - x * x) * (mean(|_, y| y * y) - y * y);
        let pearson = (mean(|x, y| x * y) - x * y) / spreads.sqrt();
        let expected = sums.map(|sum| sum / 3540.0).into_iter().chain([pearson]);
        for (name, expected) in
            ["/success_rate", "/efficiency", "/score", "/pearson"].into_iter().zip(expected)
        {
            assert!((number(&found, name) - expected).abs() < 1e-9, "{options}: {name}");
        }
        assert!(
            options.contains("dimensions") || (0.1..1.0).contains(&number(&found, "/success_rate")),
            "{options}"
        );
    }
}

#[test]
fn the_root_of_a_tree_is_at_its_centre() {
    for space in ["euclidean", "hyperbolic", "spherical", "toroidal"] {
        let found = result(&edge_list(&tree_of_size(3, 121)), &format!("navigate --geometry {space}"));
        assert!(number(&found, "/centre_distance/0") < 1.0, "{space}");
        assert!(number(&found, "/centralities/closeness/correlation") < -0.6, "{space}");
    }
}

#[test]
fn the_small_graphs_of_the_published_table_do_as_well() {
    let roads = shared("data/graphs/euroroad.gml").map(|path| std::fs::read_to_string(path).unwrap());
    let graphs = [
        (roads, 0.049, 0.924, 0.967),
        (Some(edge_list(&poisson(1000, 4.0, 0))), 0.102, 1.0, 0.986),
        (Some(edge_list(&tree_of_size(3, 1000))), 0.015, 0.913, 0.879),
    ];
    for (content, error, success, correlation) in graphs {
        let Some(content) = content else { continue };
        let found = result(&content, "navigate --dimensions 100");
        let ours = ["/relative_error", "/success_rate", "/arrival_time/correlation"]
            .map(|name| number(&found, name));
        assert!(
            ours[0] <= error + 0.02 && ours[1] >= success - 0.1 && ours[2] >= correlation - 0.1,
            "{ours:?}"
        );
    }
}

#[test]
fn results_do_not_depend_on_the_threads() {
    let edges = edge_list(&waxman(400, 4.0, 1).0);
    for command in ["navigate --dimensions 3", "aggregate --count 20", "mirrors --tracers 6 --dimensions 3"] {
        let [one, three] = [1, 3].map(|threads| result(&edges, &format!("{command} --threads {threads}")));
        assert!(one == three, "{command}");
    }
}

#[test]
fn the_least_inputs_get_an_answer_or_a_message() {
    for command in ["navigate", "navigate --dimensions 7", "aggregate", "mirrors"] {
        result("a b\n", command);
        result("source,target,weight\na,b,0\nb,c,0\nc,d,0\n", &format!("{command} --weights length"));
        let output = run("graph { a; b }", command);
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stderr).contains("input: no two nodes are joined"));
    }
}

#[test]
fn an_infection_takes_the_times_that_theory_gives() {
    // In a tree the mean time is the mean distance.
    let tree = Rc::new(tree_of_size(2, 20));
    for (time, node) in spreading::start(tree.clone(), 1).into_outcome().into_iter().zip(0..) {
        let expected = paths::distances_from(&tree, node).iter().sum::<f64>() / 20.0;
        assert!((time / expected - 1.0).abs() < 0.06, "{node}: {time} against {expected}");
    }
    // In a clique, k infected nodes infect another at the rate k (n − k).
    let clique = Graph::new(8, (0..8).flat_map(|a| (0..a).map(move |b| [a, b])));
    let mean = (0..4000).map(|round| outbreak(&clique, 0, 1, round)[7].time).sum::<f64>() / 4000.0;
    let expected: f64 = (1..8).map(|ill| 1.0 / f64::from(ill * (8 - ill))).sum();
    assert!((mean / expected - 1.0).abs() < 0.025, "{mean} against {expected}");
}

#[test]
fn centralities_hold_across_components() {
    // A path of three, a lone node, and a triangle.
    let graph = Rc::new(Graph::new(7, [[0, 1], [1, 2], [4, 5], [5, 6], [6, 4]]));
    let (third, lone) = (1.0 / 3_f64.sqrt(), 0.15 / 6.15);
    let expected = [
        (Centrality::Closeness, 0, 2.0 / 9.0),
        (Centrality::Closeness, 3, 0.0),
        (Centrality::Betweenness, 1, 1.0 / 15.0),
        (Centrality::Eigenvector, 4, third),
        (Centrality::NonBacktracking, 4, third),
        (Centrality::NonBacktracking, 1, 0.0),
        (Centrality::Pagerank, 3, lone),
        (Centrality::KCore, 5, 2.0),
    ];
    for (centrality, node, value) in expected {
        assert!(
            (centrality.start(graph.clone()).into_outcome()[node] - value).abs() < 1e-9,
            "{centrality:?}"
        );
    }
}

#[test]
fn tied_values_share_a_rank_and_missing_ones_are_left_out() {
    let found = rank_correlation(&[1.0, 2.0, 2.0, 9.0, f64::NAN], &[0.1, 0.3, 0.2, 0.4, 0.0]).unwrap();
    assert!((found - 0.9_f64.sqrt()).abs() < 1e-12);
    assert_eq!(rank_correlation(&[1.0, 2.0], &[3.0, 3.0]), None);
}
