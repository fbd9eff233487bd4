//! Shortest paths: from one node, from many at once, and to a node's nearest few.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Graph;

/// The length of a shortest path from `source` to each node; infinite where there is none.
pub fn distances_from(graph: &Graph, source: u32) -> Vec<f64> {
    forest(graph, &[source]).distances
}

/// A shortest path with both its ends, and its length. `None` between components.
pub fn shortest_path(graph: &Graph, from: u32, to: u32) -> Option<(Vec<u32>, f64)> {
    forest(graph, &[to]).path_from(from)
}

/// As [`shortest_path`], where each edge has two lengths: from its lesser node to its greater, and back. An infinite
/// length closes the edge in that direction.
pub fn shortest_directed_path(
    graph: &Graph,
    lengths: &[[f64; 2]],
    from: u32,
    to: u32,
) -> Option<(Vec<u32>, f64)> {
    let mut forest = ShortestPathForest::of_roots(graph, &[to]);
    // The forest grows from the path's end, and so against its direction.
    forest.grow_by_length(graph, &[to], |edge, [head, tail]| lengths[edge][usize::from(tail > head)]);
    forest.path_from(from)
}

/// Shortest paths from every node to the nearest of some roots.
#[derive(Clone)]
pub struct ShortestPathForest {
    /// The length of each node's path; infinite where there is none.
    pub distances: Vec<f64>,
    /// The next node on each node's path. A root, or a node with no path, is its own parent.
    pub parents: Vec<u32>,
    /// The nodes that have a path, nearest first, and each after its parent.
    pub order: Vec<u32>,
}

/// Grows a [`ShortestPathForest`] from distinct roots: breadth first when all edges have length 1, else by Dijkstra's method.
pub fn forest(graph: &Graph, roots: &[u32]) -> ShortestPathForest {
    let mut forest = ShortestPathForest::of_roots(graph, roots);
    match graph.lengths() {
        Some(lengths) => forest.grow_by_length(graph, roots, |edge, _| lengths[edge]),
        None => forest.grow_breadth_first(graph, roots),
    }
    forest
}

impl ShortestPathForest {
    fn of_roots(graph: &Graph, roots: &[u32]) -> Self {
        let mut distances = vec![f64::INFINITY; graph.node_count()];
        roots.iter().for_each(|&root| distances[root as usize] = 0.0);
        let parents = (0..graph.node_count() as u32).collect();
        Self { distances, parents, order: Vec::with_capacity(graph.node_count()) }
    }

    /// Finds new paths for the nodes `beyond` an edge that is `closed`, which are all whose paths took that edge.
    /// `order` then holds only those of them that still have a path.
    pub fn regrow(&mut self, graph: &Graph, beyond: &[u32], closed: usize) {
        let length = |edge: usize, _| match graph.lengths() {
            _ if edge == closed => f64::INFINITY,
            Some(lengths) => lengths[edge],
            None => 1.0,
        };
        for &node in beyond {
            (self.distances[node as usize], self.parents[node as usize]) = (f64::INFINITY, node);
        }
        let mut starts = Vec::new();
        for &node in beyond {
            for (&next, &edge) in graph.neighbours(node).iter().zip(graph.incident_edges(node)) {
                let through = self.distances[next as usize] + length(edge as usize, [next, node]);
                if through < self.distances[node as usize] {
                    (self.distances[node as usize], self.parents[node as usize]) = (through, next);
                }
            }
            starts.extend(self.distances[node as usize].is_finite().then_some(node));
        }
        self.order.clear();
        self.grow_by_length(graph, &starts, length);
    }

    /// Grows from the `starts`, whose distances are set. `length` is given an edge, with the end that has been reached
    /// and then the other.
    fn grow_by_length(&mut self, graph: &Graph, starts: &[u32], length: impl Fn(usize, [u32; 2]) -> f64) {
        let Self { distances, parents, order } = self;
        let mut queue: BinaryHeap<_> =
            starts.iter().map(|&node| queued(distances[node as usize], node)).collect();
        while let Some(Reverse((bits, node))) = queue.pop() {
            let distance = f64::from_bits(bits);
            if distance > distances[node as usize] {
                continue;
            }
            order.push(node);
            for (&next, &edge) in graph.neighbours(node).iter().zip(graph.incident_edges(node)) {
                let through = distance + length(edge as usize, [node, next]);
                if through < distances[next as usize] {
                    (distances[next as usize], parents[next as usize]) = (through, node);
                    queue.push(queued(through, next));
                }
            }
        }
    }

    fn grow_breadth_first(&mut self, graph: &Graph, roots: &[u32]) {
        let Self { distances, parents, order } = self;
        order.extend(roots);
        let mut done = 0;
        while let Some(&node) = order.get(done) {
            for &next in graph.neighbours(node) {
                if distances[next as usize].is_infinite() {
                    (distances[next as usize], parents[next as usize]) =
                        (distances[node as usize] + 1.0, node);
                    order.push(next);
                }
            }
            done += 1;
        }
    }

    /// The path from a node to its root, and its length.
    fn path_from(&self, start: u32) -> Option<(Vec<u32>, f64)> {
        let length = Some(self.distances[start as usize]).filter(|length| length.is_finite())?;
        let parent = |&node: &u32| Some(self.parents[node as usize]).filter(|&parent| parent != node);
        Some((std::iter::successors(Some(start), parent).collect(), length))
    }
}

/// About how many nanoseconds it takes to grow a [`ShortestPathForest`].
pub fn search_work(graph: &Graph) -> usize {
    let per_node = if graph.lengths().is_some() { 80 } else { 8 };
    200 + per_node * graph.node_count() + 4 * graph.edges().len()
}

/// An entry of Dijkstra's queue. The bits of numbers from zero up sort as the numbers do.
pub(super) fn queued(distance: f64, node: u32) -> Reverse<(u64, u32)> {
    Reverse((distance.to_bits(), node))
}

/// What the distance is between the two ends of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeDistance {
    /// The length of a shortest path, which may avoid the edge.
    Shortest,
    /// The edge's own length, as in a distance matrix. Only the other pairs take shortest paths.
    Given,
}

impl EdgeDistance {
    /// The distance from `source` to each node; infinite between components.
    pub fn distances_from(self, graph: &Graph, source: u32) -> Vec<f64> {
        let (Self::Given, Some(lengths)) = (self, graph.lengths()) else {
            return distances_from(graph, source);
        };
        let mut distances = if self.is_row_given(graph, source) {
            vec![0.0; graph.node_count()]
        } else {
            distances_from(graph, source)
        };
        for (&next, &edge) in graph.neighbours(source).iter().zip(graph.incident_edges(source)) {
            distances[next as usize] = lengths[edge as usize];
        }
        distances
    }

    fn is_row_given(self, graph: &Graph, source: u32) -> bool {
        self == Self::Given && graph.neighbours(source).len() + 1 == graph.node_count()
    }
}

/// The distances from up to [`Self::WIDTH`] distinct sources to every node, found a part at a time.
///
/// When all edges have length 1 and paths are short, the sources share one breadth-first search, a bit each
/// (Then et al., "The More the Merrier: Efficient Multi-Source Graph Traversal", 2014).
pub struct MultiSourceSearch<'a> {
    graph: &'a Graph,
    rule: EdgeDistance,
    sources: &'a [u32],
    is_shared: bool,
    /// How many levels of a shared search are done, or else how many sources.
    done: usize,
    source_bits: Vec<SourceBits>,
    /// The nodes at the next level, each with the sources that it is that far from.
    frontier: Vec<(u32, u64)>,
    /// Room for the nodes of the level after.
    upcoming: Vec<u32>,
}

/// The sources that have reached a node, and those that did so in the last level.
#[derive(Clone, Copy, Default)]
struct SourceBits {
    seen: u64,
    fresh: u64,
}

impl<'a> MultiSourceSearch<'a> {
    /// The most sources: the bits of a word.
    pub const WIDTH: usize = 64;

    /// The graph's `diameter` need only be rough: it affects only the speed.
    pub fn new(graph: &'a Graph, rule: EdgeDistance, sources: &'a [u32], diameter: f64) -> Self {
        // Sources share work only where they reach a node at the same level.
        let is_shared = graph.lengths().is_none() && diameter <= Self::WIDTH as f64;
        assert!(sources.len() <= Self::WIDTH);
        let mut source_bits = vec![SourceBits::default(); graph.node_count()];
        let frontier: Vec<_> = sources.iter().zip(0..).map(|(&source, lane)| (source, 1 << lane)).collect();
        frontier.iter().for_each(|&(source, bit)| source_bits[source as usize].seen = bit);
        Self {
            graph,
            rule,
            sources,
            is_shared,
            done: 0,
            source_bits,
            frontier,
            upcoming: vec![0; graph.node_count() + 1],
        }
    }

    /// Finds some more distances, and calls `found(index of the source, node, distance)` for each.
    /// Returns the work done, in about nanoseconds, or `None` when nothing was left.
    #[inline]
    pub fn advance(&mut self, mut found: impl FnMut(usize, u32, f64)) -> Option<usize> {
        let (graph, done) = (self.graph, self.done);
        self.done += 1;
        if !self.is_shared {
            let &source = self.sources.get(done)?;
            for (distance, node) in self.rule.distances_from(graph, source).into_iter().zip(0..) {
                if distance.is_finite() {
                    found(done, node, distance);
                }
            }
            return Some(if self.rule.is_row_given(graph, source) {
                8 * graph.node_count()
            } else {
                search_work(graph)
            });
        }
        let (mut reached, mut work) = (0, 0);
        for &(node, sources) in &self.frontier {
            let mut left = sources;
            while left != 0 {
                found(left.trailing_zeros() as usize, node, done as f64);
                left &= left - 1;
                work += 2;
            }
            // Without a branch, since whether a neighbour is new cannot be predicted.
            for &next in graph.neighbours(node) {
                let source_bits = &mut self.source_bits[next as usize];
                let fresh = sources & !source_bits.seen;
                self.upcoming[reached] = next;
                reached += usize::from((source_bits.fresh == 0) & (fresh != 0));
                *source_bits =
                    SourceBits { seen: source_bits.seen | fresh, fresh: source_bits.fresh | fresh };
            }
            work += 10 + 2 * graph.neighbours(node).len();
        }
        self.frontier.clear();
        let take = |&node: &u32| (node, std::mem::take(&mut self.source_bits[node as usize].fresh));
        self.frontier.extend(self.upcoming[..reached].iter().map(take));
        (work > 0).then_some(work)
    }
}

/// Finds the few nodes nearest to one node after another, at a cost that does not grow with the graph.
pub struct NearestNodes<'a> {
    graph: &'a Graph,
    rule: EdgeDistance,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    /// The node of each entry of the queue, so that ties are broken by arrival and favour no node.
    arrivals: Vec<u32>,
    found: Vec<(u32, f64)>,
}

impl<'a> NearestNodes<'a> {
    pub fn new(graph: &'a Graph, rule: EdgeDistance) -> Self {
        Self { graph, rule, queue: BinaryHeap::new(), arrivals: Vec::new(), found: Vec::new() }
    }

    /// Up to `count` nodes near `source`, with their distances, nearest first.
    ///
    /// On the way through a hub, only `count` of its neighbours are looked at, from an offset that depends on
    /// `source`. With lengths, a nearer node or a shorter path can therefore be missed.
    pub fn of(&mut self, source: u32, count: usize) -> &[(u32, f64)] {
        let graph = self.graph;
        self.found.clear();
        self.queue.clear();
        self.arrivals.clear();
        self.queue.push(queued(0.0, 0));
        self.arrivals.push(source);
        while let Some(Reverse((bits, arrival))) = self.queue.pop() {
            let (node, distance) = (self.arrivals[arrival as usize], f64::from_bits(bits));
            if self.found.iter().any(|&(known, _)| known == node) {
                continue;
            }
            self.found.push((node, distance));
            if self.found.len() > count {
                break;
            }
            let (neighbours, edges) = (graph.neighbours(node), graph.incident_edges(node));
            let scanned = match self.rule {
                _ if node == source => neighbours.len(),
                EdgeDistance::Shortest => neighbours.len().min(count),
                EdgeDistance::Given => 0,
            };
            // Knuth's multiplicative hash.
            let first = (source.wrapping_mul(0x9E37_79B1) >> 4) as usize;
            for slot in (first..first + scanned).map(|slot| slot % neighbours.len()) {
                let length = graph.lengths().map_or(1.0, |lengths| lengths[edges[slot] as usize]);
                self.queue.push(queued(distance + length, self.arrivals.len() as u32));
                self.arrivals.push(neighbours[slot]);
            }
        }
        &self.found[1..]
    }
}
