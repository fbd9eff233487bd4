//! Exact distances between nodes at most three edges apart, without a table of all pairs.
//!
//! Pruned landmark labelling (Akiba, Iwata and Yoshida, 2013). Each node keeps its distance to a few
//! landmarks, chosen so that any two nodes share one that lies on a shortest path between them. The labels
//! come from one run of Dijkstra's method from each node, hubs first, which stops wherever the earlier
//! landmarks already give the distance.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg32;

use crate::data::Graph;
use crate::task::Progress;

/// Label entries and edges looked at in one slice, estimated at ten milliseconds.
const SLICE_WORK: usize = 2_000_000;

/// A node's distance to the landmark of some rank.
#[derive(Clone, Copy)]
struct Entry {
    rank: u32,
    distance: f64,
}

/// The labels of one graph. They can be queried once [`Self::build`] is done.
pub struct DistanceLabels {
    labels: Vec<Vec<Entry>>,
    /// Every node, by rank.
    landmarks: Vec<u32>,
    searched: usize,
    /// No pair that curvature asks about is further apart.
    radius: f64,
    origin: Origin,
    /// For each node, the best distance of the running search; infinite between searches.
    tentative: Vec<f64>,
}

/// The labels of a centre and its neighbours by landmark, so that one pass over another node's label gives its
/// distance to them all, and touches only the landmarks that they share.
#[derive(Default)]
pub struct Star {
    centre: Option<u32>,
    /// For each rank, its entries within `spokes`.
    by_rank: Vec<Range<u32>>,
    /// The ranks that have entries.
    ranks: Vec<u32>,
    /// A node's slot in the star, and its distance to the landmark.
    spokes: Vec<(u32, f64)>,
    found: Vec<f64>,
}

impl Star {
    /// Moves to a centre. The slots are its neighbours in order, and then itself.
    pub fn centre_on(&mut self, graph: &Graph, distances: &DistanceLabels, centre: u32) {
        if self.centre.replace(centre) == Some(centre) {
            return;
        }
        self.by_rank.resize(graph.node_count(), 0..0);
        for rank in self.ranks.drain(..) {
            self.by_rank[rank as usize] = 0..0;
        }
        let nodes = graph.neighbours(centre).iter().chain([&centre]);
        let labels = nodes.map(|&node| &distances.labels[node as usize]);
        for entry in labels.clone().flatten() {
            let count = &mut self.by_rank[entry.rank as usize].end;
            if *count == 0 {
                self.ranks.push(entry.rank);
            }
            *count += 1;
        }
        let mut total = 0;
        for &rank in &self.ranks {
            total += std::mem::replace(&mut self.by_rank[rank as usize], total..total).end;
        }
        self.spokes.resize(total as usize, (0, 0.0));
        for (slot, label) in (0..).zip(labels) {
            for entry in label {
                let end = &mut self.by_rank[entry.rank as usize].end;
                self.spokes[*end as usize] = (slot, entry.distance);
                *end += 1;
            }
        }
        self.found.resize(graph.neighbours(centre).len() + 1, 0.0);
    }

    /// The distance to each slot's node, from a node that is at most two edges from the centre.
    pub fn distances(&mut self, distances: &DistanceLabels, node: u32) -> &[f64] {
        let found = &mut self.found[..];
        found.fill(f64::INFINITY);
        for entry in &distances.labels[node as usize] {
            let Range { start, end } = self.by_rank[entry.rank as usize];
            for &(slot, distance) in &self.spokes[start as usize..end as usize] {
                let (best, through) = (&mut found[slot as usize], distance + entry.distance);
                *best = if through < *best { through } else { *best };
            }
        }
        found
    }
}

/// One node's label, spread out so that a distance from it takes one pass over the other node's label.
#[derive(Default)]
struct Origin {
    by_rank: Vec<f64>,
    label: Vec<Entry>,
}

impl Origin {
    fn spread(&mut self, labels: &[Vec<Entry>], node: u32) {
        self.by_rank.resize(labels.len(), f64::INFINITY);
        for entry in &self.label {
            self.by_rank[entry.rank as usize] = f64::INFINITY;
        }
        self.label.clone_from(&labels[node as usize]);
        for entry in &self.label {
            self.by_rank[entry.rank as usize] = entry.distance;
        }
    }

    /// The length of the path through each landmark of a label.
    fn detours(&self, label: &[Entry]) -> impl Iterator<Item = f64> {
        label.iter().map(|entry| self.by_rank[entry.rank as usize] + entry.distance)
    }
}

impl DistanceLabels {
    /// Empty labels for a graph with these lengths, all above zero.
    pub fn new(graph: &Graph, lengths: &[f64]) -> Self {
        let nodes = graph.node_count();
        // Equal degrees are shuffled: in the file's order, a path or a grid would get labels as long as itself.
        let mut landmarks: Vec<u32> = (0..nodes as u32).collect();
        landmarks.shuffle(&mut Pcg32::seed_from_u64(0));
        landmarks.sort_by_key(|&node| Reverse(graph.neighbours(node).len()));
        Self {
            labels: vec![Vec::new(); nodes],
            landmarks,
            searched: 0,
            // A little over three edges, for rounding.
            radius: 3.000_001 * lengths.iter().copied().fold(0.0, f64::max),
            origin: Origin::default(),
            tentative: vec![f64::INFINITY; nodes],
        }
    }

    /// Does a slice of the labelling.
    pub fn build(&mut self, graph: &Graph) -> Progress {
        let mut work = 0;
        while self.searched < self.landmarks.len() {
            if work > SLICE_WORK {
                // The first landmarks take far longer than the last.
                return Progress::Working((self.searched as f64 / self.landmarks.len() as f64).sqrt());
            }
            work += self.search(graph, self.searched as u32);
            self.searched += 1;
        }
        Progress::Done
    }

    /// Enters one landmark in the labels that need it, and returns the work that took.
    fn search(&mut self, graph: &Graph, rank: u32) -> usize {
        /// A path through an earlier landmark that is longer only by rounding counts as a tie.
        const TIE: f64 = 1.0 + 4.0 * f64::EPSILON;
        /// A turn of the heap takes about as long as this many label entries.
        const HEAP_WORK: usize = 16;
        let lengths = graph.lengths().unwrap_or_default();
        let landmark = self.landmarks[rank as usize];
        self.origin.spread(&self.labels, landmark);
        self.tentative[landmark as usize] = 0.0;
        // Numbers that are not negative sort as their bits do.
        let mut heap = BinaryHeap::from([Reverse((0.0_f64.to_bits(), landmark))]);
        let mut touched = vec![landmark];
        let mut work = 0;
        while let Some(Reverse((bits, node))) = heap.pop() {
            let (distance, label) = (f64::from_bits(bits), &mut self.labels[node as usize]);
            work += HEAP_WORK + label.len();
            if distance > self.tentative[node as usize]
                || self.origin.detours(label).any(|detour| detour <= distance * TIE)
            {
                continue;
            }
            label.push(Entry { rank, distance });
            work += graph.neighbours(node).len();
            for (&next, &edge) in graph.neighbours(node).iter().zip(graph.incident_edges(node)) {
                let further = distance + lengths[edge as usize];
                if further < self.tentative[next as usize] && further <= self.radius {
                    self.tentative[next as usize] = further;
                    touched.push(next);
                    heap.push(Reverse((further.to_bits(), next)));
                }
            }
        }
        for node in touched {
            self.tentative[node as usize] = f64::INFINITY;
        }
        work
    }
}
