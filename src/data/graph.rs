//! The simple undirected graph that analyses run on.

use serde::{Deserialize, Serialize};

use super::Network;
use crate::error::{Error, Result};

/// What an edge's weight means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Weights {
    /// Every edge has length 1.
    #[default]
    Ignore,
    /// The weight is the edge's length.
    Length,
    /// The length is one over the weight.
    Strength,
}

impl Weights {
    /// The length of an edge with a weight. An edge with none, or NaN, has weight 1.
    pub fn length_of(self, weight: f64) -> f64 {
        match self {
            Self::Length if !weight.is_nan() => weight,
            Self::Strength if !weight.is_nan() => 1.0 / weight,
            _ => 1.0,
        }
    }
}

/// An undirected graph without loops or repeats, in compressed sparse rows.
#[derive(Clone, Debug, PartialEq)]
pub struct Graph {
    edges: Vec<[u32; 2]>,
    lengths: Option<Vec<f64>>,
    row_starts: Vec<u32>,
    neighbours: Vec<u32>,
    incident: Vec<u32>,
}

impl Graph {
    /// A graph whose edges all have length 1. Loops are left out, and repeats merged into the first.
    pub fn new(nodes: usize, edges: impl IntoIterator<Item = [u32; 2]>) -> Self {
        Self { lengths: None, ..Self::with_lengths(nodes, edges.into_iter().map(|ends| (ends, 1.0))) }
    }

    /// A graph with a length for each edge. Loops are left out, and repeats are merged with their minimum
    /// length.
    pub fn with_lengths(nodes: usize, edges: impl IntoIterator<Item = ([u32; 2], f64)>) -> Self {
        let mut declared: Vec<_> = edges.into_iter().filter(|([a, b], _)| a != b).collect();
        let mut order: Vec<(u64, u32)> = (declared.iter().zip(0..))
            .map(|(&([a, b], _), index)| (u64::from(a.min(b)) << 32 | u64::from(a.max(b)), index))
            .collect();
        order.sort_unstable();
        let mut is_first = vec![false; declared.len()];
        for repeats in order.chunk_by(|a, b| a.0 == b.0) {
            let first = repeats[0].1 as usize;
            is_first[first] = true;
            declared[first].1 =
                repeats.iter().map(|r| declared[r.1 as usize].1).fold(f64::INFINITY, f64::min);
        }
        let (edges, lengths): (Vec<[u32; 2]>, Vec<f64>) =
            declared.into_iter().zip(is_first).filter_map(|(edge, first)| first.then_some(edge)).unzip();

        let mut row_starts = vec![0; nodes + 1];
        for &end in edges.as_flattened() {
            row_starts[end as usize + 1] += 1;
        }
        for node in 0..nodes {
            row_starts[node + 1] += row_starts[node];
        }
        let mut next = row_starts.clone();
        let mut rows = vec![(0, 0); 2 * edges.len()];
        for (&[a, b], edge) in edges.iter().zip(0..) {
            for (from, to) in [(a, b), (b, a)] {
                rows[next[from as usize] as usize] = (to, edge);
                next[from as usize] += 1;
            }
        }
        for row in row_starts.windows(2) {
            rows[row[0] as usize..row[1] as usize].sort_unstable();
        }
        let (neighbours, incident) = rows.into_iter().unzip();
        Self { edges, lengths: Some(lengths), row_starts, neighbours, incident }
    }

    /// The graph of a network. An edge with no weight has weight 1.
    ///
    /// Lengths come out finite and at least zero. A weight that gives no such length is an error.
    pub fn of_network(network: &Network, weights: Weights) -> Result<Self> {
        let ends = network.edges.iter().map(|edge| [edge.source, edge.target]);
        if weights == Weights::Ignore || network.weights.is_empty() {
            return Ok(Self::new(network.ids.len(), ends));
        }
        let mut edges = Vec::with_capacity(network.edges.len());
        for ([a, b], &weight) in ends.zip(&network.weights).filter(|([a, b], _)| a != b) {
            let length = weights.length_of(weight);
            if weight < 0.0 || !length.is_finite() {
                let role = if weights == Weights::Length { "length" } else { "strength" };
                let (a, b) = (&network.ids[a as usize], &network.ids[b as usize]);
                return Err(Error::new(format!(
                    "the edge from {a:?} to {b:?} has the weight {weight}, which cannot be a {role}: \
                     correct it, or ignore the weights"
                )));
            }
            edges.push(([a, b], length));
        }
        Ok(Self::with_lengths(network.ids.len(), edges))
    }

    /// How many nodes there are, isolated ones included.
    pub fn node_count(&self) -> usize {
        self.row_starts.len() - 1
    }

    /// Each edge once, in the order and direction in which it was first declared.
    pub fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// The length of each of [`Self::edges`], or `None` when all are 1.
    pub fn lengths(&self) -> Option<&[f64]> {
        self.lengths.as_deref()
    }

    /// The neighbours of a node, in ascending order.
    #[inline]
    pub fn neighbours(&self, node: u32) -> &[u32] {
        &self.neighbours[self.row(node)]
    }

    /// The index into [`Self::edges`] of the edge to each of [`Self::neighbours`].
    #[inline]
    pub fn incident_edges(&self, node: u32) -> &[u32] {
        &self.incident[self.row(node)]
    }

    /// The index into [`Self::edges`] of the edge between two nodes, if there is one.
    pub fn edge_between(&self, a: u32, b: u32) -> Option<usize> {
        Some(self.incident_edges(a)[self.neighbours(a).binary_search(&b).ok()?] as usize)
    }

    #[inline]
    fn row(&self, node: u32) -> std::ops::Range<usize> {
        self.row_starts[node as usize] as usize..self.row_starts[node as usize + 1] as usize
    }

    /// The component of each node. Components are numbered from 0 by falling size, ties by first node.
    pub fn components(&self) -> Vec<u32> {
        let mut found = vec![u32::MAX; self.node_count()];
        let mut sizes = Vec::new();
        let mut stack = Vec::new();
        for start in 0..self.node_count() {
            if found[start] != u32::MAX {
                continue;
            }
            let component = sizes.len() as u32;
            let mut size = 0_usize;
            found[start] = component;
            stack.push(start as u32);
            while let Some(node) = stack.pop() {
                size += 1;
                for &next in self.neighbours(node) {
                    if found[next as usize] == u32::MAX {
                        found[next as usize] = component;
                        stack.push(next);
                    }
                }
            }
            sizes.push(size);
        }
        let mut by_size: Vec<usize> = (0..sizes.len()).collect();
        by_size.sort_by_key(|&component| std::cmp::Reverse(sizes[component]));
        let mut rank = vec![0; sizes.len()];
        for (place, component) in (0..).zip(by_size) {
            rank[component] = place;
        }
        found.into_iter().map(|component| rank[component as usize]).collect()
    }
}
