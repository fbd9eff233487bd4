//! Edge-path bundling along a greedy spanner, after Wallinger et al., "Faster edge-path bundling through graph
//! spanners", 2023.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec3;

use super::paths::queued;
use super::{Graph, Sorting};

/// An edge is bundled along a path that is at most this many times as long.
const MAX_STRETCH: f64 = 1.6;
/// Only this many edges are tried, which bounds the work. The others are the least of a very large graph.
const MAX_EDGES: usize = 20_000;

/// Each edge's load, with those of the edges that are bundled along it.
///
/// The edges between the nodes of highest degree are taken first. One that the spanner so far can stand in for is
/// bundled along that path, and any other joins the spanner.
pub fn bundled_loads(graph: &Graph, positions: &[DVec3], loads: &[f64]) -> Vec<f64> {
    let mut edges: Vec<usize> = (0..loads.len()).collect();
    let degrees = |edge: usize| graph.edges()[edge].map(|end| graph.neighbours(end).len());
    edges.order_by_key(|&edge| Reverse(degrees(edge).iter().product::<usize>()));
    let (mut spanner, mut bundled) = (Spanner::new(positions), loads.to_vec());
    for &edge in edges.iter().take(MAX_EDGES) {
        let [from, to] = graph.edges()[edge];
        match spanner.path(from, to) {
            Some(path) => path.into_iter().for_each(|along| bundled[along] += loads[edge]),
            None => spanner.add(edge, [from, to]),
        }
    }
    bundled
}

struct Spanner<'a> {
    positions: &'a [DVec3],
    /// For each node, its neighbours with the edges to them.
    adjacent: Vec<Vec<(u32, usize)>>,
    /// For each node, the length of the best path of the present search, and that path's last node and edge.
    reached: Vec<(f64, u32, usize)>,
}

impl<'a> Spanner<'a> {
    fn new(positions: &'a [DVec3]) -> Self {
        Self { positions, adjacent: vec![Vec::new(); positions.len()], reached: Vec::new() }
    }

    fn add(&mut self, edge: usize, [a, b]: [u32; 2]) {
        self.adjacent[a as usize].push((b, edge));
        self.adjacent[b as usize].push((a, edge));
    }

    /// The edges of the shortest path, by A*, unless it is stretched too much.
    fn path(&mut self, from: u32, to: u32) -> Option<Vec<usize>> {
        let distance = |a: u32, b: u32| self.positions[a as usize].distance(self.positions[b as usize]);
        let (limit, mut queue) = (MAX_STRETCH * distance(from, to), BinaryHeap::from([queued(0.0, from)]));
        self.reached.clear();
        self.reached.resize(self.positions.len(), (f64::INFINITY, from, 0));
        self.reached[from as usize].0 = 0.0;
        loop {
            let Reverse((_, node)) = queue.pop()?;
            if node == to {
                break;
            }
            for &(next, edge) in &self.adjacent[node as usize] {
                let length = self.reached[node as usize].0 + distance(node, next);
                let estimate = length + distance(next, to);
                if estimate <= limit && length < self.reached[next as usize].0 {
                    self.reached[next as usize] = (length, node, edge);
                    queue.push(queued(estimate, next));
                }
            }
        }
        let back = |&(_, node, _): &(f64, u32, usize)| (node != from).then(|| self.reached[node as usize]);
        Some(std::iter::successors(Some(self.reached[to as usize]), back).map(|hop| hop.2).collect())
    }
}
