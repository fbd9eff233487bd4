//! The curvature of a user's network, as the command and Python ask for it.

use super::{CurvatureJob, Idleness, check_lengths};
use crate::data::{Dataset, Graph, Weights};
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
            ids: network.ids,
            edges: graph.edges().to_vec(),
            job: CurvatureJob::new(graph, idleness)?,
            warning: lacks_weights.then(|| Warning::new("no edge has a weight, so each has length 1")),
        })
    }
}
