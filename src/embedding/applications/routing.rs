//! Greedy routing: a packet always goes to the neighbour that is nearest to its target in the embedding, and
//! is lost when it comes to a node for the second time.

use std::collections::HashSet;
use std::rc::Rc;

use serde::Serialize;

use super::component::largest;
use super::work::{Work, each, sample};
use crate::data::{Graph, paths};
use crate::embedding::Embedding;
use crate::task::Meter;

/// Means over the packets between ordered pairs of nodes in the largest component.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Routing {
    /// The fraction of the packets that arrive.
    pub success_rate: f64,
    /// The mean of one over the number of hops, with 0 for a lost packet.
    pub efficiency: f64,
    /// The mean of the shortest path's length over the route's, with 0 for a lost packet.
    pub score: f64,
    /// To how many nodes packets were sent, from every other. In a large graph they are a sample.
    pub targets: u32,
    /// A few far pairs, as source and target, whose packet arrives; and a few whose packet is lost.
    #[serde(skip)]
    pub examples: [Vec<[u32; 2]>; 2],
}

/// The nodes that a packet visits. The last is its target, or else the node that it came back to.
pub fn route(embedding: &Embedding, graph: &Graph, source: u32, target: u32) -> Vec<u32> {
    let distance_to_target = |node: u32| embedding.distance(node as usize, target as usize);
    let (mut route, mut node, mut seen) = (vec![source], source, HashSet::new());
    while node != target
        && seen.insert(node)
        && let Some((next, _)) = hop(graph, node, target, distance_to_target)
    {
        node = next;
        route.push(node);
    }
    route
}

/// The next node and the length of the edge to it. The target wins a tie, and otherwise the first node.
fn hop(graph: &Graph, node: u32, target: u32, distance_to_target: impl Fn(u32) -> f64) -> Option<(u32, f64)> {
    let choices = graph.neighbours(node).iter().zip(graph.incident_edges(node));
    let ranked = choices
        .map(|(&next, &edge)| (if next == target { -1.0 } else { distance_to_target(next) }, next, edge));
    let (_, next, edge) = ranked.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some((next, graph.lengths().map_or(1.0, |lengths| lengths[edge as usize])))
}

impl Routing {
    /// Starts to send packets over the `edges` of an embedding.
    pub fn start(embedding: Rc<Embedding>, seed: u32) -> Work<Self> {
        Work::new(async move |meter| Self::of(&embedding, &embedding.graph(), seed, meter).await)
    }

    pub(super) async fn of(embedding: &Embedding, graph: &Graph, seed: u32, meter: &Meter) -> Self {
        const MAX_PACKETS: f64 = 1e7;
        const EXAMPLES: usize = 24;
        let nodes = largest(graph);
        let targets = sample(nodes.clone(), nodes.len(), MAX_PACKETS, seed);
        let work = 2 * paths::search_work(graph) + nodes.len() * (60 + embedding.coordinates[0].len());
        let packets = (targets.len() as f64 * (nodes.len() - 1) as f64).max(1.0);
        let mut all = Self { targets: targets.len() as u32, ..Self::default() };
        let gather = |one: Self| {
            all.success_rate += one.success_rate;
            all.efficiency += one.efficiency;
            all.score += one.score;
            for (kept, found) in all.examples.iter_mut().zip(one.examples) {
                kept.extend(found.into_iter().take(EXAMPLES - kept.len()));
            }
        };
        each(&targets, work, meter, |&target| sums(embedding, graph, target), gather).await;
        let [success_rate, efficiency, score] =
            [all.success_rate, all.efficiency, all.score].map(|sum| sum / packets);
        Self { success_rate, efficiency, score, ..all }
    }
}

/// What is known of the route from a node.
#[derive(Clone, Copy)]
enum RouteState {
    Unknown,
    Lost,
    Arrives { hops: f64, length: f64 },
}

/// The measures, summed over the packets to one target. Routes that meet stay together, so each hop is made once.
fn sums(embedding: &Embedding, graph: &Graph, target: u32) -> Routing {
    let shortest = paths::forest(graph, &[target]);
    let distance_to_target: Vec<f64> =
        (0..graph.node_count()).map(|node| embedding.distance(node, target as usize)).collect();
    let mut states = vec![RouteState::Unknown; graph.node_count()];
    states[target as usize] = RouteState::Arrives { hops: 0.0, length: 0.0 };
    let (mut sums, mut trail, mut farthest) = (Routing::default(), Vec::new(), [None; 2]);
    for &source in &shortest.order[1..] {
        let mut node = source;
        while let RouteState::Unknown = states[node as usize]
            && let Some((next, length)) = hop(graph, node, target, |next| distance_to_target[next as usize])
        {
            // It counts as lost until it is known to arrive, so that a loop ends here.
            states[node as usize] = RouteState::Lost;
            trail.push((node, length));
            node = next;
        }
        if let RouteState::Arrives { mut hops, mut length } = states[node as usize] {
            for &(earlier, step) in trail.iter().rev() {
                (hops, length) = (hops + 1.0, length + step);
                states[earlier as usize] = RouteState::Arrives { hops, length };
            }
            sums.success_rate += 1.0;
            sums.efficiency += 1.0 / hops;
            sums.score += if length > 0.0 { shortest.distances[source as usize] / length } else { 1.0 };
            farthest[0] = Some([source, target]);
        } else {
            farthest[1] = Some([source, target]);
        }
        trail.clear();
    }
    Routing { examples: farthest.map(Vec::from_iter), ..sums }
}
