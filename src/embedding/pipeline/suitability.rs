//! Which method suits which space, dimension and size. A refusal names a method that does suit.

use crate::embedding::distances::metric::Metric;
use crate::embedding::methods::Method;
use crate::embedding::methods::interface::IS_BROWSER;
use crate::embedding::methods::options::MethodOptions;
use crate::error::{Error, Result};
use crate::geometry::{Space, SpaceProperties};

/// The most coordinates of a result.
const MAX_COORDINATES: usize = if IS_BROWSER { 5_000_000 } else { 100_000_000 };

/// Refuses a method, a space and a dimension that do not go together, whatever the graph.
pub fn validate_combination(method: Option<Method>, space: Option<Space>, dimensions: u32) -> Result<()> {
    let space = space.unwrap_or(Space::Euclidean);
    let &SpaceProperties { locative, has_any_dimension, .. } = space.properties();
    let cause = match method {
        _ if dimensions != 2 && !has_any_dimension => format!(
            "a drawing {locative} has 2 dimensions: for {dimensions}, choose Euclidean space and the method {}",
            Method::Smacof.described()
        ),
        Some(method) if dimensions != 2 && !method.takes_dimensions() => format!(
            "the method {} draws on surfaces, which have 2 dimensions: for {dimensions}, choose the method {}",
            method.described(),
            Method::Smacof.described()
        ),
        Some(method) if !method.draws_in(space) => format!(
            "the method {} does not draw {locative}: choose the method {}, which does",
            method.described(),
            Method::Sgd.described()
        ),
        _ => return Ok(()),
    };
    Err(Error::new(cause))
}

/// The size of one component with as many pairs.
fn connected_nodes(metric: &Metric) -> usize {
    metric.components.iter().map(|nodes| (nodes.len() as f64).powi(2)).sum::<f64>().sqrt() as usize
}

/// The descent that suits a graph's size.
pub fn default_descent(metric: &Metric) -> Method {
    /// Up to this many nodes, all pairs take 50 MB and about a second.
    const QUICK_NODES: usize = 5_000;
    if connected_nodes(metric) > QUICK_NODES { Method::Sparse } else { Method::Sgd }
}

/// The method for a graph, given settings that have been checked.
pub fn choose_method(metric: &Metric, requested: Option<Method>, options: &MethodOptions) -> Result<Method> {
    /// As in Zhang, Yang and Radicchi, "Model-free Hidden Geometry of Complex Networks", 2021.
    const SMACOF_NODES: usize = 7_000;
    let (nodes, dimensions) = (connected_nodes(metric), options.dimensions as usize);
    let method = requested.unwrap_or(match dimensions {
        2 => default_descent(metric),
        _ if nodes > SMACOF_NODES => Method::Landmark,
        _ => Method::Smacof,
    });
    let (all, largest) = (metric.graph.node_count(), metric.components[0].len());
    let implementation = method.implementation();
    let cause = if let Some(max_nodes) = implementation.max_nodes().filter(|&max_nodes| nodes > max_nodes) {
        let other = if method.takes_dimensions() { Method::Landmark } else { Method::Sparse };
        format!(
            "the method {} keeps every pair of nodes, and takes at most {max_nodes} connected nodes: \
             choose the method {}",
            method.described(),
            other.described()
        )
    } else if dimensions > 2 && all > MAX_COORDINATES / dimensions {
        format!(
            "{all} nodes in {dimensions} dimensions need too much memory: choose fewer, or the method sparse"
        )
    } else if let Err(cause) = implementation.validate(options, largest) {
        cause
    } else {
        return Ok(method);
    };
    Err(Error::new(cause))
}
