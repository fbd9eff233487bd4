//! Seeded random graphs, against brute force and against the other solver.

use geodesica::curvature::{CurvatureJob, Idleness, ollivier_ricci};
use geodesica::data::Graph;
use geodesica::task::{Progress, Stepper};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::{assert_close, brute_force};

/// Any density; possibly in several parts, with isolated nodes.
fn uniform(random: &mut Pcg64, most_nodes: u32) -> Graph {
    let nodes = random.random_range(2..=most_nodes);
    let density = random.random_range(0.25..1.0_f64).powi(2);
    let pairs = (0..nodes).flat_map(|a| (0..a).map(move |b| [a, b]));
    Graph::new(nodes as usize, pairs.filter(|_| random.random_bool(density)))
}

/// Each new node links to the ends of random edges, which favours hubs.
fn scale_free(random: &mut Pcg64, nodes: u32, links: usize) -> Graph {
    let mut edges = vec![[0, 1]];
    for node in 2..nodes {
        for _ in 0..random.random_range(1..=links) {
            let end = usize::from(random.random_bool(0.8));
            edges.push([node, edges[random.random_range(0..edges.len())][end]]);
        }
    }
    Graph::new(nodes as usize, edges)
}

fn with_lengths(graph: &Graph, mut length: impl FnMut() -> f64) -> Graph {
    Graph::with_lengths(graph.node_count(), graph.edges().iter().map(|&ends| (ends, length())))
}

fn assert_equals_brute_force(graph: &Graph, random: &mut Pcg64) {
    // Small values of the idleness too, since without lengths the curvature bends only below 1 / (degree +
    // 1).
    for share in [0.0, random.random_range(0.0..0.1), random.random_range(0.1..0.5), 0.8, 1.0] {
        let found = ollivier_ricci(graph, Idleness::Fixed(share));
        assert_close(&found, &brute_force::curvatures(graph, share), &format!("{share} on {graph:?}"));
    }
    let near_limit: Vec<f64> =
        brute_force::curvatures(graph, 0.95).iter().map(|value| value / 0.05).collect();
    assert_close(&ollivier_ricci(graph, Idleness::LinLuYau), &near_limit, &format!("limit on {graph:?}"));
}

#[test]
fn hop_curvature_equals_brute_force() {
    let random = &mut Pcg64::seed_from_u64(1);
    for _ in 0..100 {
        assert_equals_brute_force(&uniform(random, 16), random);
        assert_equals_brute_force(&scale_free(random, 30, 4), random);
    }
}

#[test]
fn curvature_with_lengths_equals_brute_force() {
    let random = &mut Pcg64::seed_from_u64(2);
    for round in 0..180 {
        let shape = if round % 2 == 0 { uniform(random, 14) } else { scale_free(random, 30, 4) };
        let graph = with_lengths(&shape, || match round % 3 {
            0 => random.random_range(1.0..2.0),
            // Many ties, which are what makes a simplex method cycle.
            1 => f64::from(random.random_range(1..4)) / 10.0,
            // Many edges that are longer than a path round them.
            _ => 10_f64.powf(random.random_range(-1.0..1.0)),
        });
        assert_equals_brute_force(&graph, random);
    }
}

#[test]
fn equal_lengths_give_the_hop_curvature_on_large_neighbourhoods() {
    let random = &mut Pcg64::seed_from_u64(3);
    let sparse: Vec<[u32; 2]> = (0..4000).map(|_| [(); 2].map(|()| random.random_range(0..500))).collect();
    for graph in [scale_free(random, 1500, 6), Graph::new(500, sparse), uniform(random, 100)] {
        for idleness in [Idleness::Fixed(0.0), Idleness::Fixed(0.003), Idleness::LinLuYau] {
            let expected = ollivier_ricci(&with_lengths(&graph, || 0.7), idleness);
            assert_close(&ollivier_ricci(&graph, idleness), &expected, &format!("{idleness:?}"));
        }
    }
}

#[test]
fn the_number_of_threads_changes_no_bit() {
    let random = &mut Pcg64::seed_from_u64(4);
    let plain = scale_free(random, 1500, 5);
    for graph in [with_lengths(&plain, || random.random_range(0.1..1.0)), plain] {
        let [one, five] = [1, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| ollivier_ricci(&graph, Idleness::Fixed(0.01)))
        });
        assert_eq!(one, five);
    }
}

#[test]
fn a_job_fills_in_its_values_as_its_progress_grows() {
    let random = &mut Pcg64::seed_from_u64(5);
    let graph = with_lengths(&scale_free(random, 1500, 5), || random.random_range(0.1..1.0));
    let expected = ollivier_ricci(&graph, Idleness::LinLuYau);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let mut job = pool.install(|| CurvatureJob::new(graph, Idleness::LinLuYau)).unwrap();
    let mut shares = Vec::new();
    while let Progress::Working(share) = job.step() {
        assert!(job.values().iter().zip(&expected).all(|(value, last)| value.is_nan() || value == last));
        shares.push(share);
    }
    assert!(shares.len() > 2 && shares.is_sorted() && shares.iter().all(|share| (0.0..1.0).contains(share)));
    assert_eq!(job.step(), Progress::Done);
    assert_eq!(job.values(), expected);
}
