//! Betweenness by hops, after Brandes, "A faster algorithm for betweenness centrality", 2001.

use super::Graph;
use super::paths::{ShortestPathForest, forest};

/// How the shortest paths from one node spread over a graph. Those of equal length share their pair equally.
pub struct Dependencies {
    /// For each node, the paths that pass through it.
    pub nodes: Vec<f64>,
    hops: Vec<f64>,
    path_counts: Vec<f64>,
    /// For each node, the paths that end at it or pass through it, over its number of shortest paths.
    shares: Vec<f64>,
}

impl Dependencies {
    /// The paths to a node count as much as its `weight`.
    pub fn from(graph: &Graph, source: u32, weight: impl Fn(u32) -> f64) -> Self {
        let ShortestPathForest { distances: hops, order, .. } = forest(graph, &[source]);
        // The sum of some values over a node's neighbours that are one hop nearer, or farther.
        let beside = |values: &[f64], node: u32, step: f64| {
            let level = hops[node as usize] + step;
            let value = |&next: &u32| if hops[next as usize] == level { values[next as usize] } else { 0.0 };
            graph.neighbours(node).iter().map(value).sum::<f64>()
        };
        let [mut nodes, mut path_counts, mut shares] = [(); 3].map(|()| vec![0.0; hops.len()]);
        path_counts[source as usize] = 1.0;
        for &node in &order[1..] {
            path_counts[node as usize] = beside(&path_counts, node, -1.0);
        }
        for &node in order[1..].iter().rev() {
            let dependency = path_counts[node as usize] * beside(&shares, node, 1.0);
            shares[node as usize] = (weight(node) + dependency) / path_counts[node as usize];
            nodes[node as usize] = dependency;
        }
        Self { nodes, hops, path_counts, shares }
    }

    /// The paths that take an edge.
    fn on_edge(&self, ends: [u32; 2]) -> f64 {
        let [a, b] = ends.map(|end| end as usize);
        let (near, far) = if self.hops[a] < self.hops[b] { (a, b) } else { (b, a) };
        if self.hops[near] < self.hops[far] { self.path_counts[near] * self.shares[far] } else { 0.0 }
    }
}

/// The fraction of all traffic that takes each edge of a graph without lengths, when each two nodes exchange traffic
/// in proportion to the product of their `weights`. It is estimated from every `stride`-th node.
pub fn edge_betweenness(graph: &Graph, weights: &[f64], stride: usize) -> Vec<f64> {
    let (mut loads, mut traffic) = (vec![0.0; graph.edges().len()], 0.0);
    let total: f64 = weights.iter().sum();
    for (source, &own) in (0..).zip(weights).step_by(stride) {
        let paths = Dependencies::from(graph, source, |node| weights[node as usize]);
        loads.iter_mut().zip(graph.edges()).for_each(|(load, &ends)| *load += own * paths.on_edge(ends));
        traffic += own * (total - own);
    }
    loads.into_iter().map(|load| load / f64::max(traffic, f64::MIN_POSITIVE)).collect()
}
