//! The curvature of a user's network, as the command and Python ask for it.

use super::{CurvatureJob, Idleness, check_lengths};
use crate::data::{Dataset, Graph, Sorting, Weights};
use crate::error::{Error, Result, Warning};

pub struct NetworkCurvature {
    /// The nodes' ids.
    pub ids: Vec<String>,
    /// The simple graph's edges, in the order of the job's values.
    pub edges: Vec<[u32; 2]>,
    pub job: CurvatureJob,
    pub warning: Option<Warning>,
}

impl NetworkCurvature {
    /// Checks the data, and sets up the job. `manifold` is what this user calls the manifold's command or function.
    pub fn new(dataset: Dataset, weights: Weights, idleness: Idleness, manifold: &str) -> Result<Self> {
        let Dataset::Network(network) = dataset else {
            return Err(Error::new(format!(
                "these are latencies, not a graph: `{manifold}` picks their edges and gives the curvature of each"
            )));
        };
        let graph = Graph::of_network(&network, weights)?;
        check_lengths(&graph, |node| &network.ids[node])?;
        let lacks_weights = weights != Weights::Ignore && graph.lengths().is_none();
        Ok(Self {
            edges: graph.edges().to_vec(),
            job: CurvatureJob::new(numbered_by_id(graph, &network.ids), idleness)?,
            ids: network.ids,
            warning: lacks_weights.then(|| Warning::new("no edge has a weight, so each has length 1")),
        })
    }
}

/// The same edges in the same order, with the nodes numbered by their ids. Sums of lengths are then rounded alike
/// whatever the order of the file. Without lengths the transport is solved in whole numbers, and needs no such care.
fn numbered_by_id(graph: Graph, ids: &[String]) -> Graph {
    let Some(lengths) = graph.lengths() else { return graph };
    let mut nodes: Vec<usize> = (0..ids.len()).collect();
    nodes.order_by_key(|&node| &ids[node]);
    let mut numbers = vec![0; ids.len()];
    nodes.into_iter().zip(0..).for_each(|(node, number)| numbers[node] = number);
    let edges = graph.edges().iter().map(|ends| ends.map(|end| numbers[end as usize]));
    Graph::with_lengths(ids.len(), edges.zip(lengths.iter().copied()))
}
