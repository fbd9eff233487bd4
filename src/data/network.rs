//! A graph as its file declares it.

use super::{Attributes, Coordinates, Outline, Position, ValueType, distinct_pairs};

/// An edge between two indices into [`Network::ids`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub source: u32,
    pub target: u32,
    /// Whether the file gives it a direction.
    pub directed: bool,
}

/// Nodes and edges, with loops, repeats and directions kept. Analyses run on its [`super::Graph`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Network {
    /// The nodes' ids: distinct, and in order of first appearance.
    pub ids: Vec<String>,
    /// One for each node, or empty when no node has a label.
    pub labels: Vec<Option<String>>,
    /// One for each node, or empty when no node has a position.
    pub positions: Vec<Option<Position>>,
    /// How to read `positions`.
    pub coordinates: Coordinates,
    /// Every other column about nodes.
    pub node_attributes: Attributes,
    pub edges: Vec<Edge>,
    /// One for each edge (NaN where it has none), or empty when no edge has a weight.
    pub weights: Vec<f64>,
    /// Whether the file's weights are integers or floats, if it shows that.
    pub weight_type: Option<ValueType>,
    /// What the file calls the weights, unless that is `weight`.
    pub weight_name: Option<String>,
    /// The time that each edge takes one way, above zero (NaN where it has none), or empty without travel times.
    pub travel_ms: Vec<f64>,
    /// The delays of an edge attribute, one for each edge; empty if there is none, or if `weights` tell edges apart.
    pub delays_ms: Vec<f64>,
    /// The name of that attribute.
    pub delay_name: Option<String>,
    /// Every other column about edges.
    pub edge_attributes: Attributes,
    /// What the file says of the graph as a whole. Each column has one value.
    pub graph_attributes: Attributes,
    /// Whether the edges are the cells of a distance matrix, whose weights are lengths by default.
    pub is_distance_matrix: bool,
    /// What the file draws behind the nodes, from the back to the front.
    pub outlines: Vec<Outline>,
    /// Whether the user asked that no place be named from the gazetteer.
    pub skips_gazetteer: bool,
}

impl Network {
    /// How many edges there are without directions, loops and repeats.
    pub fn simple_edge_count(&self) -> usize {
        distinct_pairs(self.ids.len(), self.edges.iter().map(|edge| [edge.source, edge.target]))
    }

    /// What a layout takes for the edges' weights, and their name: the delays, or else [`Self::weights`].
    pub fn layout_weights(&self) -> (&[f64], Option<&str>) {
        match &self.delay_name {
            Some(name) => (&self.delays_ms, Some(name)),
            None => (&self.weights, self.weight_name.as_deref()),
        }
    }

    /// What to call a node on screen: its label, or else its id.
    pub fn label(&self, node: usize) -> &str {
        self.labels.get(node).and_then(Option::as_deref).unwrap_or(&self.ids[node])
    }
}
