//! Eight centralities, in which every edge counts as one hop, and the distance from an embedding's centre.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::component::largest;
use super::work::{Work, each, sample};
use crate::data::Graph;
use crate::data::betweenness::Dependencies;
use crate::data::paths::{self, EdgeDistance, MultiSourceSearch};
use crate::embedding::Embedding;
use crate::embedding::points::distance;
use crate::geometry::Point;
use crate::task::Meter;

/// A measure of how central a node is, scaled as NetworkX scales it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Centrality {
    /// One over the mean distance to the nodes within reach, times their fraction of all others.
    #[default]
    Closeness,
    /// The leading eigenvector of the adjacency matrix, at unit length.
    Eigenvector,
    /// Eigenvector centrality for walks that never turn straight back. In a tree it is 0.
    NonBacktracking,
    /// Walks, each hop discounted by 0.1 or by 0.9 over the leading eigenvalue, whichever is less.
    Katz,
    /// The greatest `k` for which the node is in a subgraph whose degrees are all `k` or more.
    KCore,
    /// The fraction of the shortest paths between other nodes that pass through it.
    Betweenness,
    /// PageRank with a damping factor of 0.85.
    Pagerank,
    /// The number of neighbours.
    Degree,
}

impl Centrality {
    /// Every centrality, in the order of the paper's figures.
    pub const ALL: [Self; 8] = [
        Self::Closeness,
        Self::Eigenvector,
        Self::NonBacktracking,
        Self::Katz,
        Self::KCore,
        Self::Betweenness,
        Self::Pagerank,
        Self::Degree,
    ];

    /// Its name as an attribute or as a field of a result.
    pub fn name(self) -> &'static str {
        match self {
            Self::Closeness => "closeness",
            Self::Eigenvector => "eigenvector",
            Self::NonBacktracking => "non_backtracking",
            Self::Katz => "katz",
            Self::KCore => "k_core",
            Self::Betweenness => "betweenness",
            Self::Pagerank => "pagerank",
            Self::Degree => "degree",
        }
    }

    /// Starts to compute its value for each node.
    pub fn start(self, graph: Rc<Graph>) -> Work<Vec<f64>> {
        Work::new(async move |meter| self.of(&graph, meter).await)
    }

    pub(super) async fn of(self, graph: &Graph, meter: &Meter) -> Vec<f64> {
        let graph = &Graph::new(graph.node_count(), graph.edges().iter().copied());
        match self {
            Self::Closeness => closeness(graph, meter).await,
            Self::Eigenvector => eigenvector(graph, meter).await,
            Self::NonBacktracking => non_backtracking(graph, meter).await,
            Self::Katz => katz(graph, meter).await,
            Self::KCore => core_numbers(graph),
            Self::Betweenness => betweenness(graph, meter).await,
            Self::Pagerank => pagerank(graph, meter).await,
            Self::Degree => nodes(graph).map(|node| graph.neighbours(node).len() as f64).collect(),
        }
    }
}

/// Each node's distance from the middle of the largest component, as a graph distance; NaN outside that component.
pub fn centre_distances(embedding: &Embedding, graph: &Graph) -> Vec<f64> {
    let members = largest(graph);
    let rows = members.iter().map(|&node| &embedding.coordinates[node as usize]);
    let distances: Vec<f64> = if embedding.geometry.properties().has_any_dimension {
        let mean = |axis: usize| rows.clone().map(|row| row[axis]).sum::<f64>() / members.len() as f64;
        let middle: Vec<f64> = (0..embedding.coordinates[0].len()).map(mean).collect();
        rows.map(|row| distance(row, &middle)).collect()
    } else {
        let geometry = embedding.any_geometry();
        let mut points: Vec<Point> = rows.map(|row| geometry.decode_centred(row)).collect();
        geometry.centre(&mut points);
        points.into_iter().map(|point| geometry.log(point).length()).collect()
    };
    let mut all = vec![f64::NAN; graph.node_count()];
    members
        .iter()
        .zip(distances)
        .for_each(|(&node, distance)| all[node as usize] = embedding.scale * distance);
    all
}

fn nodes(graph: &Graph) -> std::ops::Range<u32> {
    0..graph.node_count() as u32
}

/// The nodes from which closeness and betweenness are measured: all, unless that would take minutes.
pub fn sources(graph: &Graph) -> Vec<u32> {
    sample(nodes(graph).collect(), 2 * graph.node_count() + graph.edges().len(), 3e9, 0)
}

async fn closeness(graph: &Graph, meter: &Meter) -> Vec<f64> {
    let sources = sources(graph);
    let reach = paths::distances_from(graph, largest(graph)[0]).into_iter().filter(|far| far.is_finite());
    let diameter = reach.fold(0.0, f64::max);
    // For each node: the other sources, those within reach, and the sum of their distances.
    let mut sums = vec![[sources.len() as f64, 0.0, 0.0]; graph.node_count()];
    for (batch, done) in sources.chunks(MultiSourceSearch::WIDTH).zip(1..) {
        let mut sweep = MultiSourceSearch::new(graph, EdgeDistance::Shortest, batch, diameter);
        while let Some(work) = sweep.advance(|_, node, distance| {
            let [others, reached, total] = &mut sums[node as usize];
            *others -= f64::from(distance == 0.0);
            *reached += f64::from(distance > 0.0);
            *total += distance;
        }) {
            meter.spend(work).await;
        }
        meter.set_progress(
            (done * MultiSourceSearch::WIDTH) as f64
                / sources.len().next_multiple_of(MultiSourceSearch::WIDTH) as f64,
        );
    }
    let value = |[others, reached, total]: [f64; 3]| {
        if total > 0.0 { reached / total * reached / others } else { 0.0 }
    };
    sums.into_iter().map(value).collect()
}

async fn betweenness(graph: &Graph, meter: &Meter) -> Vec<f64> {
    let dependencies = |&source: &u32| Dependencies::from(graph, source, |_| 1.0).nodes;
    let (sources, count) = (sources(graph), graph.node_count() as f64);
    let factor = count / sources.len() as f64 / ((count - 1.0) * (count - 2.0)).max(1.0);
    let mut values = vec![0.0; graph.node_count()];
    let gather =
        |part: Vec<f64>| values.iter_mut().zip(part).for_each(|(value, part)| *value += factor * part);
    each(&sources, 4 * paths::search_work(graph), meter, dependencies, gather).await;
    values
}

/// Peels off the nodes of least degree, level by level.
fn core_numbers(graph: &Graph) -> Vec<f64> {
    let mut degrees: Vec<usize> = nodes(graph).map(|node| graph.neighbours(node).len()).collect();
    let mut left: Vec<u32> = nodes(graph).collect();
    while let Some(level) = left.iter().map(|&node| degrees[node as usize]).min() {
        let mut peeled: Vec<u32> =
            left.iter().copied().filter(|&node| degrees[node as usize] == level).collect();
        while let Some(node) = peeled.pop() {
            for &next in graph.neighbours(node) {
                if degrees[next as usize] > level {
                    degrees[next as usize] -= 1;
                    peeled.extend((degrees[next as usize] == level).then_some(next));
                }
            }
        }
        left.retain(|&node| degrees[node as usize] > level);
    }
    degrees.into_iter().map(|core| core as f64).collect()
}

fn norm(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(|value| value * value).sum::<f64>().sqrt()
}

fn unit(mut values: Vec<f64>) -> Vec<f64> {
    let length = norm(values.iter().copied()).max(f64::MIN_POSITIVE);
    values.iter_mut().for_each(|value| *value /= length);
    values
}

/// For each node, the sum over its neighbours.
fn spread<'a>(graph: &'a Graph, values: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
    nodes(graph).map(|node| graph.neighbours(node).iter().map(|&next| values[next as usize]).sum())
}

/// Iterates a map to its fixed point, or for some seconds where convergence is slow, as on a long path.
async fn iterate_to_convergence(
    graph: &Graph,
    mut values: Vec<f64>,
    meter: &Meter,
    map: impl Fn(&[f64]) -> Vec<f64>,
) -> Vec<f64> {
    const TOLERANCE: f64 = 1e-13;
    let work = 100 + 6 * graph.node_count() + 4 * graph.edges().len();
    let rounds = ((3e9 / work as f64) as usize).max(300);
    for round in 0..rounds {
        let next = map(&values);
        let change = norm(next.iter().zip(&values).map(|(new, old)| new - old));
        values = next;
        if change <= TOLERANCE * norm(values.iter().copied()) {
            break;
        }
        meter.set_progress(round as f64 / rounds as f64);
        meter.spend(work).await;
    }
    values
}

/// Power iteration. Adding the identity to the matrix stops it from oscillating on a bipartite graph.
async fn eigenvector(graph: &Graph, meter: &Meter) -> Vec<f64> {
    let map = |values: &[f64]| unit(spread(graph, values).zip(values).map(|(sum, own)| sum + own).collect());
    iterate_to_convergence(graph, vec![1.0; graph.node_count()], meter, map).await
}

async fn katz(graph: &Graph, meter: &Meter) -> Vec<f64> {
    let discount = (0.9 / norm(spread(graph, &eigenvector(graph, meter).await))).min(0.1);
    let map = |values: &[f64]| spread(graph, values).map(|sum| 1.0 + discount * sum).collect();
    unit(iterate_to_convergence(graph, vec![1.0; graph.node_count()], meter, map).await)
}

async fn pagerank(graph: &Graph, meter: &Meter) -> Vec<f64> {
    const DAMPING: f64 = 0.85;
    let count = graph.node_count() as f64;
    let map = |values: &[f64]| {
        let fraction =
            |(node, value): (u32, &f64)| DAMPING * value / graph.neighbours(node).len().max(1) as f64;
        let fractions: Vec<f64> = nodes(graph).zip(values).map(fraction).collect();
        let passed: Vec<f64> = spread(graph, &fractions).collect();
        let rest = (1.0 - passed.iter().sum::<f64>()) / count;
        passed.into_iter().map(|sum| sum + rest).collect()
    };
    iterate_to_convergence(graph, vec![1.0 / count; graph.node_count()], meter, map).await
}

/// Martin, Zhang and Newman, "Localization and centrality in networks", 2014. Each edge has a value for the
/// walks that come along it to either end, and a node has the sum of those that come to it.
async fn non_backtracking(graph: &Graph, meter: &Meter) -> Vec<f64> {
    let ends = graph.edges().as_flattened();
    let sums = |walks: &[f64]| {
        let mut sums = vec![0.0; graph.node_count()];
        ends.iter().zip(walks).for_each(|(&end, walks)| sums[end as usize] += walks);
        sums
    };
    if core_numbers(graph).iter().all(|&core| core < 2.0) {
        return vec![0.0; graph.node_count()];
    }
    let map = |walks: &[f64]| {
        let sums = sums(walks);
        let onward = |arc: usize| (sums[ends[arc ^ 1] as usize] - walks[arc ^ 1]).max(0.0);
        unit((0..walks.len()).map(|arc| walks[arc] + onward(arc)).collect())
    };
    unit(sums(&iterate_to_convergence(graph, vec![1.0; ends.len()], meter, map).await))
}
