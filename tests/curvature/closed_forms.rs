//! Graphs whose curvature is known by formula, and input that has none.

use geodesica::curvature::{CurvatureJob, Idleness, ollivier_ricci};
use geodesica::data::Graph;

use crate::assert_close;

const NO_IDLENESS: Idleness = Idleness::Fixed(0.0);

fn graph(edges: impl IntoIterator<Item = [u32; 2]>) -> Graph {
    let edges: Vec<[u32; 2]> = edges.into_iter().collect();
    Graph::new(edges.as_flattened().iter().max().map_or(0, |&last| last as usize + 1), edges)
}

/// Checks both solvers: one length for every edge changes nothing.
#[track_caller]
fn assert_each(graph: &Graph, idleness: Idleness, formula: impl Fn([u32; 2]) -> f64) {
    let expected: Vec<f64> = graph.edges().iter().copied().map(formula).collect();
    let scaled = Graph::with_lengths(graph.node_count(), graph.edges().iter().map(|&ends| (ends, 2.3)));
    assert_close(&ollivier_ricci(graph, idleness), &expected, &format!("{idleness:?} in hops"));
    assert_close(&ollivier_ricci(&scaled, idleness), &expected, &format!("{idleness:?} with lengths"));
}

/// `2 / deg x + 2 / deg y − 2`: the limit on an edge that is on no cycle shorter than 6.
fn tree_limit(graph: &Graph, ends: [u32; 2]) -> f64 {
    ends.map(|end| 2.0 / graph.neighbours(end).len() as f64 - 1.0).iter().sum()
}

#[test]
fn a_tree_curves_by_its_degrees() {
    let tree = graph((1..200_u32).map(|node| [node, (node - 1).isqrt()]));
    assert_each(&tree, Idleness::LinLuYau, |ends| tree_limit(&tree, ends));
    assert_each(&tree, NO_IDLENESS, |ends| tree_limit(&tree, ends).min(0.0));
}

#[test]
fn a_clique_moves_only_the_difference_between_idle_and_spread_mass() {
    for size in [2, 3, 4, 9, 70] {
        let clique = graph((0..size).flat_map(|a| (0..a).map(move |b| [a, b])));
        let degree = f64::from(size - 1);
        for share in [0.0, 0.01, 1.0 / f64::from(size), 0.4, 0.9, 1.0] {
            assert_each(&clique, Idleness::Fixed(share), |_| 1.0 - (share - (1.0 - share) / degree).abs());
        }
        assert_each(&clique, Idleness::LinLuYau, |_| f64::from(size) / degree);
    }
}

#[test]
fn a_cycle_is_flat_from_six_nodes_on() {
    for (size, plain, limit) in [(3, 0.5, 1.5), (4, 0.0, 1.0), (5, 0.0, 0.5), (6, 0.0, 0.0), (5000, 0.0, 0.0)]
    {
        let cycle = graph((0..size).map(|node| [node, (node + 1) % size]));
        assert_each(&cycle, NO_IDLENESS, |_| plain);
        assert_each(&cycle, Idleness::LinLuYau, |_| limit);
    }
}

#[test]
fn a_square_grid_without_a_border_is_flat() {
    let at = |row: u32, column: u32| row % 7 * 9 + column % 9;
    let cells = (0..7).flat_map(|row| (0..9).map(move |column| (row, column)));
    let torus = graph(cells.flat_map(|(r, c)| [[at(r, c), at(r + 1, c)], [at(r, c), at(r, c + 1)]]));
    for idleness in [NO_IDLENESS, Idleness::Fixed(0.1), Idleness::Fixed(0.6), Idleness::LinLuYau] {
        assert_each(&torus, idleness, |_| 0.0);
    }
}

#[test]
fn a_hypercube_has_the_limit_two_over_its_dimension() {
    for dimension in 1..=8 {
        let cube = graph((0..1 << dimension).flat_map(|a| (0..dimension).map(move |bit| [a, a ^ 1 << bit])));
        assert_each(&cube, Idleness::LinLuYau, |_| 2.0 / f64::from(dimension));
        assert_each(&cube, Idleness::Fixed(0.05), |_| 0.1);
    }
}

#[test]
fn two_linked_hubs_with_thousands_of_leaves_curve_as_any_tree() {
    let hubs = graph((1..30_000).map(|node| [node, u32::from(node > 1 && node % 3 == 0)]));
    let expected: Vec<f64> = hubs.edges().iter().map(|&ends| tree_limit(&hubs, ends)).collect();
    assert_close(&ollivier_ricci(&hubs, Idleness::LinLuYau), &expected, "two hubs");
}

#[test]
fn a_complete_bipartite_graph_has_the_limit_two_over_its_larger_side() {
    let sides = graph((0..3).flat_map(|a| (3..303).map(move |b| [a, b])));
    assert_each(&sides, Idleness::LinLuYau, |_| 2.0 / 300.0);
    assert_each(&sides, NO_IDLENESS, |_| 0.0);
}

#[test]
fn an_edge_longer_than_a_detour_is_divided_by_the_shortest_path() {
    for (scale, long) in [(1.0, 9.0), (1e-90, 9.0), (1e60, 1e30)] {
        let triangle =
            Graph::with_lengths(3, [([0, 1], long * scale), ([0, 2], scale), ([2, 1], 2.0 * scale)]);
        assert_close(&ollivier_ricci(&triangle, Idleness::Fixed(0.5)), &[0.75; 3], "triangle");
    }
}

#[test]
fn a_graph_without_edges_has_no_values() {
    for empty in [Graph::new(0, []), Graph::new(3, [[1, 1]]), Graph::with_lengths(2, [])] {
        assert_eq!(ollivier_ricci(&empty, NO_IDLENESS), Vec::<f64>::new());
    }
}

#[test]
fn an_impossible_idleness_or_length_is_refused() {
    let refusal = |length: f64, share: f64| {
        CurvatureJob::new(Graph::with_lengths(2, [([0, 1], length)]), Idleness::Fixed(share))
            .err()
            .unwrap()
            .cause
    };
    for share in [-0.1, 1.5, f64::NAN, f64::INFINITY] {
        assert!(refusal(1.0, share).contains("idleness must be from 0 to 1"));
    }
    assert!(refusal(0.0, 0.0).contains("has length 0"));
    for length in [-1.0, 1e-300, 1e300, f64::INFINITY] {
        assert!(refusal(length, 0.0).contains("outside 1e-100 to 1e100"));
    }
}
