//! Slow and plain ways to what the library computes.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use geodesica::manifold::base_mesh::BaseMesh;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::assert_close;

/// Dijkstra's distances from one vertex to all, through many points on every edge: just above the truth.
pub fn brute_force(base_mesh: &BaseMesh, heights: &[f64], source: usize) -> Vec<f64> {
    const PARTS: usize = 12;
    let corners = base_mesh.raised(heights);
    let (mut nodes, mut on_edge, mut faces) = (corners.clone(), HashMap::new(), Vec::<Vec<usize>>::new());
    for [a, b, c] in base_mesh.faces().into_iter().map(|face| face.map(|corner| corner as usize)) {
        let sides = [[a, b], [b, c], [a, c]].map(|[p, q]| {
            let split = || {
                nodes.extend((1..PARTS).map(|part| corners[p].lerp(corners[q], part as f64 / PARTS as f64)));
                nodes.len() - (PARTS - 1)..nodes.len()
            };
            on_edge.entry([p.min(q), p.max(q)]).or_insert_with(split).clone()
        });
        faces.push(sides.into_iter().flatten().chain([a, b, c]).collect());
    }
    let mut neighbours = vec![Vec::new(); nodes.len()];
    faces.iter().for_each(|face| face.iter().for_each(|&node| neighbours[node].push(face)));
    let mut distances = vec![f64::INFINITY; nodes.len()];
    let mut queue = BinaryHeap::from([Reverse((0_u64, source))]);
    distances[source] = 0.0;
    while let Some(Reverse((bits, node))) = queue.pop() {
        for &next in neighbours[node].iter().copied().flatten() {
            let distance = f64::from_bits(bits) + nodes[node].distance(nodes[next]);
            if distance < distances[next] {
                distances[next] = distance;
                queue.push(Reverse((distance.to_bits(), next)));
            }
        }
    }
    distances
}

/// Compares a function's gradient with central differences, along some random directions.
#[track_caller]
pub fn assert_gradient(at: &[f64], tolerance: f64, function: impl Fn(&[f64]) -> (f64, Vec<f64>)) {
    const STEP: f64 = 1e-7;
    let (gradient, mut random) = (function(at).1, Pcg64::seed_from_u64(0));
    let size = gradient.iter().map(|slope| slope * slope).sum::<f64>().sqrt();
    assert!(size > 1e-3);
    for _ in 0..6 {
        let direction: Vec<f64> = at.iter().map(|_| random.random_range(-1.0..1.0)).collect();
        let value =
            |step: f64| function(&at.iter().zip(&direction).map(|(x, d)| x + step * d).collect::<Vec<_>>()).0;
        let slope = gradient.iter().zip(&direction).map(|(slope, d)| slope * d).sum();
        assert_close((value(STEP) - value(-STEP)) / (2.0 * STEP), slope, tolerance * size);
    }
}
