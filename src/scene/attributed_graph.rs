//! A result joined to its data as one network with attributes, which styles, filters, tables and exports read.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::style::{Filter, Items, Style};
use crate::data::{Attribute, Attributes, Dataset, Edge, Graph, Network, ValueType, Values};
use crate::numeric::format::rounded;

/// The attribute that holds Ollivier-Ricci curvature: an edge's own, or the mean over a node's edges.
pub const CURVATURE: &str = "curvature";
/// The attribute that holds an edge's drawn length over its length in the graph.
pub const STRETCH: &str = "stretch";
/// The attribute that holds the fraction of all pairs whose route takes a link.
pub const LOAD: &str = "load";
/// The attribute that holds the fraction of a model's traffic that an edge carries, with the edges bundled along it.
pub const TRAFFIC: &str = "traffic";
/// The attribute that counts a node's neighbours.
pub const DEGREE: &str = "degree";
/// The attribute that numbers a node's component, from 1 for the largest.
pub const COMPONENT: &str = "component";

/// The graph that a picture shows.
#[derive(Clone, Debug)]
pub struct AttributedGraph {
    /// The result's nodes or places, in its order, and its edges; with the data's attributes and ours.
    pub network: Network,
    /// `network` as a simple graph.
    pub graph: Graph,
    /// The id of each place that was merged into a node, with that node.
    pub aliases: Vec<(String, u32)>,
    /// What to call each node on screen in place of its label; empty if none is renamed.
    pub names: Vec<Option<String>>,
    /// As [`Style::node_label`]. Exports keep the file's own labels.
    pub label_attribute: Option<String>,
}

impl AttributedGraph {
    /// Adds to the nodes their degree, their component and the mean curvature of their edges.
    pub fn new(mut network: Network, graph: Graph) -> Self {
        let nodes = 0..graph.node_count() as u32;
        let degrees = nodes.map(|node| graph.neighbours(node).len() as f64).collect();
        add(&mut network.node_attributes, DEGREE, degrees);
        network.node_attributes.set_type(DEGREE, Some(ValueType::Integer));
        let components = graph.components();
        if components.iter().any(|&component| component > 0) {
            add(
                &mut network.node_attributes,
                COMPONENT,
                components.iter().map(|&c| f64::from(c + 1)).collect(),
            );
            network.node_attributes.set_type(COMPONENT, Some(ValueType::Integer));
        }
        if let Some(means) = mean_curvatures(&network) {
            add(&mut network.node_attributes, CURVATURE, means);
        }
        Self { network, graph, aliases: Vec::new(), names: Vec::new(), label_attribute: None }
    }

    /// The same nodes with other edges, which have some `attributes`.
    pub fn with_edges(&self, ends: Vec<[u32; 2]>, attributes: Attributes) -> Self {
        let mut same = self.clone();
        let network = &mut same.network;
        let has_components = self.graph.components().iter().any(|&component| component > 0);
        let is_of_edges =
            |name: &str| [DEGREE, CURVATURE].contains(&name) || (has_components && name == COMPONENT);
        network.node_attributes.0.retain(|attribute| !is_of_edges(&attribute.name));
        (network.edges, network.edge_attributes) =
            (ends.iter().copied().map(undirected).collect(), attributes);
        let Self { network, graph, .. } = Self::new(same.network, Graph::new(self.graph.node_count(), ends));
        Self { network, graph, ..same }
    }

    /// The graph, with its nodes named as a style says.
    pub fn labelled(self, style: &Style) -> Self {
        Self { label_attribute: style.node_label.clone(), ..self }
    }

    /// What to call a node on screen. One that lacks the chosen attribute keeps its own label.
    pub fn label(&self, node: usize) -> Cow<'_, str> {
        let own =
            || self.names.get(node).and_then(Option::as_deref).unwrap_or(self.network.label(node)).into();
        let Some(name) = self.label_attribute.as_deref() else { return own() };
        match self.attribute(Items::Nodes, name) {
            Some(attribute) => Some(cell(&attribute.values, node))
                .filter(|text| !text.is_empty())
                .map_or_else(own, Cow::Owned),
            None if name == "id" => self.network.ids[node].as_str().into(),
            None => own(),
        }
    }

    /// The attributes of the nodes, or of the edges.
    pub fn attributes(&self, of: Items) -> &[Attribute] {
        match of {
            Items::Nodes => &self.network.node_attributes.0,
            Items::Edges => &self.network.edge_attributes.0,
        }
    }

    /// The attribute of exactly this name.
    pub fn attribute(&self, of: Items, name: &str) -> Option<&Attribute> {
        self.attributes(of).iter().find(|attribute| attribute.name == name)
    }

    /// The distinct nodes of those ids that are known, in their order.
    pub fn nodes(&self, ids: &[String]) -> Vec<u32> {
        if ids.is_empty() {
            return Vec::new();
        }
        let own = self.network.ids.iter().map(String::as_str).zip(0..);
        let aliases = self.aliases.iter().map(|(id, node)| (id.as_str(), *node));
        let node_of: HashMap<&str, u32> = aliases.chain(own).collect();
        let mut seen = HashSet::new();
        ids.iter()
            .filter_map(|id| node_of.get(id.as_str()).copied())
            .filter(|&node| seen.insert(node))
            .collect()
    }

    /// Whether each node, or each edge, is shown. An edge is hidden with either of its ends.
    pub fn shown(&self, of: Items, filters: &[Filter]) -> Vec<bool> {
        let mut shown = match of {
            Items::Nodes => vec![true; self.network.ids.len()],
            Items::Edges => {
                let nodes = self.shown(Items::Nodes, filters);
                self.network
                    .edges
                    .iter()
                    .map(|e| nodes[e.source as usize] && nodes[e.target as usize])
                    .collect()
            }
        };
        for filter in filters.iter().filter(|filter| filter.of == of) {
            let Some(attribute) = self.attribute(of, &filter.attribute) else { continue };
            for (item, shown) in shown.iter_mut().enumerate() {
                *shown &= filter.passes(&attribute.values, item);
            }
        }
        shown
    }

    /// The filters, widened by as little as shows some nodes; or `None` if they hide none of them.
    pub fn filters_admitting(&self, nodes: &[u32], filters: &[Filter]) -> Option<Vec<Filter>> {
        let widen = |filter: &Filter| {
            let attribute =
                self.attribute(filter.of, &filter.attribute).filter(|_| filter.of == Items::Nodes);
            let Some(Attribute { values, .. }) = attribute else { return filter.clone() };
            nodes.iter().fold(filter.clone(), |filter, &node| filter.admitting(values, node as usize))
        };
        Some(filters.iter().map(widen).collect()).filter(|widened: &Vec<Filter>| widened != filters)
    }
}

/// One value of an attribute as it is shown: empty if it is missing.
pub fn cell(values: &Values, item: usize) -> String {
    match values {
        // A whole number may be a year or a code, whose digits are not to be grouped.
        Values::Numbers(numbers) if numbers[item].fract() == 0.0 && (0.0..1e15).contains(&numbers[item]) => {
            numbers[item].abs().to_string()
        }
        Values::Numbers(numbers) => rounded(numbers[item], 4),
        Values::Text(texts) => texts[item].clone().unwrap_or_default(),
    }
}

/// Adds a computed attribute. One of the file's with the same name is renamed.
pub fn add(attributes: &mut Attributes, name: &str, numbers: Vec<f64>) {
    for taken in attributes.0.iter_mut().filter(|attribute| attribute.name == name) {
        taken.name.push_str(" (file)");
    }
    attributes.0.push(Attribute::new(name, Values::Numbers(numbers)));
}

fn mean_curvatures(network: &Network) -> Option<Vec<f64>> {
    let column = network.edge_attributes.0.iter().find(|attribute| attribute.name == CURVATURE)?;
    let Values::Numbers(curvatures) = &column.values else { return None };
    let mut sums = vec![(0.0, 0.0); network.ids.len()];
    for (edge, curvature) in network.edges.iter().zip(curvatures).filter(|(_, curvature)| !curvature.is_nan())
    {
        for end in [edge.source, edge.target] {
            sums[end as usize] = (sums[end as usize].0 + curvature, sums[end as usize].1 + 1.0);
        }
    }
    Some(sums.into_iter().map(|(sum, count)| sum / count).collect())
}

/// Nodes of these ids, with what the data says of them, and no edges.
pub fn nodes_of(ids: Vec<String>, data: &Dataset) -> Network {
    let (known, attributes): (Vec<(&str, &str)>, _) = match data {
        Dataset::Network(network) => {
            let names = network.ids.iter().enumerate().map(|(node, id)| (id.as_str(), network.label(node)));
            (names.collect(), &network.node_attributes)
        }
        Dataset::Latencies(latencies) => {
            let names = latencies.places.iter().map(|place| (place.id.as_str(), place.label.as_str()));
            (names.collect(), &latencies.place_attributes)
        }
    };
    let row_of: HashMap<&str, usize> = known.iter().enumerate().map(|(row, &(id, _))| (id, row)).collect();
    let rows: Vec<Option<usize>> = ids.iter().map(|id| row_of.get(id.as_str()).copied()).collect();
    Network {
        labels: rows.iter().map(|&row| Some(known[row?].1.to_owned())).collect(),
        node_attributes: attributes.picked(&rows),
        graph_attributes: match data {
            Dataset::Network(network) => network.graph_attributes.clone(),
            Dataset::Latencies(_) => Attributes::default(),
        },
        ids,
        ..Network::default()
    }
}

pub fn undirected([source, target]: [u32; 2]) -> Edge {
    Edge { source, target, directed: false }
}
