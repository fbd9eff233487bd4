//! A model with its parameters, as a user gives them.

use std::ops::RangeInclusive;

use serde::Deserialize;

use super::{barabasi_albert, poisson, popularity_similarity, rectilinear, tree_of_size, waxman};
use crate::data::{Edge, Network, Position};
use crate::error::{Error, Result};

/// A model of networks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum GraphModel {
    /// Points in a square, of which the near ones are likelier to be joined; weights from 1 to 1000
    Waxman,
    /// Growth by preferential attachment; weights from 1 to 1000
    BarabasiAlbert,
    /// All pairs are equally likely to be joined
    Poisson,
    /// An m-ary tree, filled level by level
    Tree,
    /// Growth in the hyperbolic plane, with hubs and clusters
    PopularitySimilarity,
    /// Places near a lattice, for which a planar drawing with horizontal and vertical edges exists
    Rectilinear,
}

/// What to generate.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(deny_unknown_fields)]
pub struct GeneratorSettings {
    /// The model
    #[cfg_attr(feature = "cli", arg(value_enum))]
    pub model: GraphModel,
    /// The number of nodes
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub nodes: u32,
    /// The mean degree, for all but tree and rectilinear [default: 4]
    #[cfg_attr(feature = "cli", arg(long, value_name = "K"))]
    pub degree: Option<f64>,
    /// How many children a node of a tree has [default: 3]
    #[cfg_attr(feature = "cli", arg(long, value_name = "M"))]
    pub arity: Option<u32>,
    /// For popularity-similarity: the exponent of the degrees' power law [default: 2.1]
    #[cfg_attr(feature = "cli", arg(long, value_name = "G"))]
    pub exponent: Option<f64>,
    /// For popularity-similarity: 0 clusters most, and 0.99 hardly at all [default: 0.1]
    #[cfg_attr(feature = "cli", arg(long, value_name = "T"))]
    pub temperature: Option<f64>,
}

impl GeneratorSettings {
    /// The network, whose ids count from 0. Waxman's and the rectilinear one have positions.
    pub fn network(&self, seed: u64) -> Result<Network> {
        const MAX_EDGES: f64 = 1e7;
        let Self { model, nodes, .. } = *self;
        let (is_tree, is_pso) = (model == GraphModel::Tree, model == GraphModel::PopularitySimilarity);
        // The popularity-similarity model takes quadratic time.
        checked("number of nodes", Some(f64::from(nodes)), true, 2.0..=if is_pso { 5e4 } else { 1e6 })?;
        // Every model but Poisson's is connected, which needs a mean degree of 2.
        let min_degree = if model == GraphModel::Poisson { 0.1 } else { 2.0 };
        let max_degree = (2.0 * MAX_EDGES / f64::from(nodes)).floor().min(100.0);
        let has_degree = !is_tree && model != GraphModel::Rectilinear;
        let degree = checked("degree", self.degree, has_degree, min_degree..=max_degree)?.unwrap_or(4.0);
        checked("arity", self.arity.map(f64::from), is_tree, 1.0..=1e6)?;
        let exponent = checked("exponent", self.exponent, is_pso, 2.01..=10.0)?.unwrap_or(2.1);
        let temperature = checked("temperature", self.temperature, is_pso, 0.0..=0.99)?.unwrap_or(0.1);

        let (graph, points) = match model {
            GraphModel::Waxman => waxman(nodes, degree, seed),
            GraphModel::BarabasiAlbert => (barabasi_albert(nodes, degree, seed), Vec::new()),
            GraphModel::Rectilinear => rectilinear(nodes, seed),
            GraphModel::Poisson => (poisson(nodes, degree, seed), Vec::new()),
            GraphModel::Tree => (tree_of_size(self.arity.unwrap_or(3), nodes), Vec::new()),
            GraphModel::PopularitySimilarity => {
                (popularity_similarity(nodes, degree, exponent, temperature, seed), Vec::new())
            }
        };
        let edges = graph.edges().iter().map(|&[source, target]| Edge { source, target, directed: false });
        Ok(Network {
            ids: (0..nodes).map(|node| node.to_string()).collect(),
            positions: points.iter().map(|point| Some(Position { x: point.x, y: point.y })).collect(),
            edges: edges.collect(),
            weights: graph.lengths().unwrap_or_default().to_vec(),
            ..Network::default()
        })
    }
}

fn checked(name: &str, given: Option<f64>, applies: bool, range: RangeInclusive<f64>) -> Result<Option<f64>> {
    match given {
        Some(_) if !applies => Err(Error::new(format!("this model has no {name} to set"))),
        Some(value) if !range.contains(&value) => Err(Error::new(format!(
            "the {name} is {value}, but here it must be from {} to {}",
            range.start(),
            range.end()
        ))),
        _ => Ok(given),
    }
}
