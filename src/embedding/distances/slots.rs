//! The graph of one component, its nodes put in slots, and the searches that fill its tables of targets.

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::data::Graph;
use crate::data::paths::{self, EdgeDistance, MultiSourceSearch};
use crate::embedding::Random;
use crate::task::{self, Meter, SLICE};

/// A connected graph whose targets are being found.
pub struct SlottedGraph<'a> {
    pub graph: &'a Graph,
    pub rule: EdgeDistance,
    /// The graph distance of one unit of target: a power of two.
    pub unit: f64,
    /// Roughly the longest graph distance.
    pub diameter: f64,
    /// The node in each slot. Tables and layouts are indexed by slot.
    pub nodes: Vec<u32>,
    /// The slot of each node.
    pub slots: Vec<u32>,
    tree: Tree,
}

/// A place in a radial drawing.
#[derive(Clone, Copy)]
pub struct RadialPosition {
    /// The target distance from the root.
    pub depth: f64,
    /// The angle, in turns.
    pub turns: f64,
}

impl<'a> SlottedGraph<'a> {
    /// Fills the slots at random, but so that the first `prefixes[i]` are spread evenly over the graph.
    pub fn new(
        graph: &'a Graph,
        rule: EdgeDistance,
        unit: f64,
        diameter: f64,
        prefixes: &[usize],
        random: &mut Random,
    ) -> Self {
        let mut slotted = Self {
            graph,
            rule,
            unit,
            diameter,
            nodes: Vec::new(),
            slots: Vec::new(),
            tree: Tree::central(graph),
        };
        let mut left = slotted.tree.tour();
        for &prefix in prefixes.iter().chain(&[graph.node_count()]) {
            let mut chosen = take_evenly(&mut left, prefix.saturating_sub(slotted.nodes.len()), random);
            chosen.shuffle(random);
            slotted.nodes.extend(chosen);
        }
        slotted.slots = vec![0; graph.node_count()];
        slotted.nodes.iter().zip(0..).for_each(|(&node, slot)| slotted.slots[node as usize] = slot);
        slotted
    }

    /// A fresh sample of nodes, in which every node is as likely as any other.
    pub fn sample(&self, count: usize, random: &mut Random) -> Vec<u32> {
        take_evenly(&mut self.tree.tour(), count, random)
    }

    /// As [`tabulate`], with slots and targets in place of nodes and distances.
    pub async fn tabulate<T: Send>(
        &self,
        sources: &[u32],
        meter: &Meter,
        blank: impl Fn(usize) -> T,
        record: impl Fn(&mut T, usize, usize, f32) + Sync,
    ) -> Vec<T> {
        let (slots, per_unit) = (&self.slots[..], 1.0 / self.unit);
        let record = |table: &mut T, lane, node: usize, distance: f64| {
            record(table, lane, slots[node] as usize, (distance * per_unit) as f32);
        };
        tabulate(self.graph, self.rule, self.diameter, sources, meter, blank, record).await
    }

    /// For each slot, the middle of a wedge as wide as its fraction of the spanning tree.
    pub fn radial(&self) -> Vec<RadialPosition> {
        let Tree { depths, sizes, places } = &self.tree;
        let polar = |node: usize| RadialPosition {
            depth: depths[node] / self.unit,
            turns: (f64::from(places[node]) + 0.5 * f64::from(sizes[node])) / places.len() as f64,
        };
        self.nodes.iter().map(|&node| polar(node as usize)).collect()
    }

    /// For each slot, the nearest of the first `count` slots, and the target between them.
    pub fn anchors(&self, count: usize) -> Vec<(u32, f32)> {
        let forest = paths::forest(self.graph, &self.nodes[..count]);
        let mut anchors = vec![(0, 0.0); self.nodes.len()];
        for node in forest.order.into_iter().map(|node| node as usize) {
            let (slot, parent) = (self.slots[node], self.slots[forest.parents[node] as usize]);
            let anchor = if slot == parent { slot } else { anchors[parent as usize].0 };
            anchors[slot as usize] = (anchor, (forest.distances[node] / self.unit) as f32);
        }
        anchors
    }
}

/// Makes a table for each [`MultiSourceSearch::WIDTH`] of `sources`, with `blank(batch)`, and fills it by calling
/// `record(table, index of the source in its batch, node, distance)` for every node.
pub async fn tabulate<T: Send>(
    graph: &Graph,
    rule: EdgeDistance,
    diameter: f64,
    sources: &[u32],
    meter: &Meter,
    blank: impl Fn(usize) -> T,
    record: impl Fn(&mut T, usize, usize, f64) + Sync,
) -> Vec<T> {
    let batches: Vec<&[u32]> = sources.chunks(MultiSourceSearch::WIDTH).collect();
    let mut tables = Vec::new();
    for group in batches.chunks(task::threads()) {
        let start =
            |(sources, batch)| (MultiSourceSearch::new(graph, rule, sources, diameter), blank(batch), 0);
        let mut jobs: Vec<_> = group.iter().copied().zip(tables.len()..).map(start).collect();
        loop {
            task::for_each(
                &mut jobs,
                MultiSourceSearch::WIDTH * graph.node_count(),
                |_, (sweep, table, spent)| {
                    let mut found = |lane, node: u32, distance| record(table, lane, node as usize, distance);
                    *spent = 0;
                    while *spent < SLICE / 2
                        && let Some(work) = sweep.advance(&mut found)
                    {
                        *spent += work;
                    }
                },
            );
            match jobs.iter().map(|job| job.2).max() {
                None | Some(0) => break,
                Some(work) => meter.spend(work).await,
            }
        }
        tables.extend(jobs.into_iter().map(|job| job.1));
        meter.set_progress(tables.len() as f64 / batches.len() as f64);
    }
    tables
}

/// The greatest distance from the node farthest from the first: the diameter, or at least half of it.
pub fn rough_diameter(graph: &Graph, rule: EdgeDistance) -> f64 {
    let farthest = |from| {
        let distances = rule.distances_from(graph, from).into_iter().zip(0..);
        distances.fold((0.0, from), |best, next| if next.0 > best.0 { next } else { best })
    };
    farthest(farthest(0).1).0
}

/// A shortest-path tree. Each vector is indexed by node.
struct Tree {
    depths: Vec<f64>,
    /// The size of each subtree.
    sizes: Vec<u32>,
    /// Each node's index in preorder.
    places: Vec<u32>,
}

impl Tree {
    /// The tree from a central node: the centroid of the tree from the node with the most neighbours.
    fn central(graph: &Graph) -> Self {
        let nodes = 0..graph.node_count() as u32;
        let hub = nodes.clone().max_by_key(|&node| graph.neighbours(node).len()).unwrap_or(0);
        let Self { sizes, .. } = Self::new(graph, hub);
        let heavy = nodes.filter(|&node| 2 * sizes[node as usize] as usize > sizes.len());
        Self::new(graph, heavy.min_by_key(|&node| sizes[node as usize]).unwrap_or(hub))
    }

    fn new(graph: &Graph, root: u32) -> Self {
        let paths::ShortestPathForest { distances, parents, order } = paths::forest(graph, &[root]);
        let mut sizes = vec![1; order.len()];
        for &node in order[1..].iter().rev() {
            sizes[parents[node as usize] as usize] += sizes[node as usize];
        }
        // Where each node's next child goes. The root is in place 0.
        let (mut next, mut places) = (vec![1; order.len()], vec![0; order.len()]);
        for node in order[1..].iter().map(|&node| node as usize) {
            places[node] = next[parents[node] as usize];
            next[parents[node] as usize] += sizes[node];
            next[node] = places[node] + 1;
        }
        Self { depths: distances, sizes, places }
    }

    /// The nodes as a walk round the tree meets them, so that each stretch is a region of the graph.
    fn tour(&self) -> Vec<u32> {
        let mut tour = vec![0; self.places.len()];
        self.places.iter().zip(0..).for_each(|(&place, node)| tour[place as usize] = node);
        tour
    }
}

/// Cuts `nodes` into `count` equal stretches, and takes a random one out of each.
fn take_evenly(nodes: &mut Vec<u32>, count: usize, random: &mut Random) -> Vec<u32> {
    if count >= nodes.len() {
        return std::mem::take(nodes);
    }
    let total = nodes.len() as u64;
    let bound = |stretch: usize| (stretch as u64 * total / count as u64) as usize;
    let take = |stretch| {
        std::mem::replace(&mut nodes[random.random_range(bound(stretch)..bound(stretch + 1))], u32::MAX)
    };
    let taken = (0..count).map(take).collect();
    nodes.retain(|&node| node != u32::MAX);
    taken
}
