//! The `geodesica/anchored` result.

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

use super::{Area, MapPlane, Settings};
use crate::data::{Attribute, Attributes, Coordinates, Edge, Network, Position, Values};

/// The most nodes that are laid out.
pub const MAX_NODES: usize = 20_000;

/// A node, on the map and on the logical layer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct AnchoredNode {
    /// The node's id in the file.
    pub id: String,
    /// The node's label, if it has one besides its id.
    pub label: Option<String>,
    /// Longitude and latitude, or `x` and `y`, as in the file.
    pub place: Option<[f64; 2]>,
    /// How uncertain the place is: in kilometres, or in the units of a plane.
    pub radius: Option<f64>,
    /// Its `u` and `v` on the logical layer, from −1 to 1, if it is shown.
    pub at: Option<[f64; 2]>,
}

/// An edge, without direction.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct AnchoredLink {
    /// The id of one end.
    pub source: String,
    /// The id of the other end.
    pub target: String,
}

/// What came of the search for a rectilinear drawing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "AnchoredRectilinear"))]
pub struct Rectilinear {
    /// The squares' side, in the positions' units. It is 0 where there can be no squares.
    pub square: f64,
    /// Whether the layout is such a drawing, and not the springs'.
    pub solved: bool,
    /// Why there is no such drawing, in a sentence. It is empty when solved.
    pub reason: String,
    /// The ids of the nodes that prevent it.
    pub nodes: Vec<String>,
    /// Edges that cannot all be drawn.
    pub edges: Vec<AnchoredLink>,
}

/// The measures "at places" leave out unlocated nodes. A measure is `None` where there is nothing to measure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct AnchoredMeasures {
    /// The pairs of shown edges that cross.
    pub crossings: u32,
    /// The crossings with each node at its place.
    pub crossings_at_places: u32,
    /// The fraction of `crossings_at_places` that the layout removes, among the same edges. Below 0, it adds some.
    pub crossing_reduction: Option<f64>,
    /// How even the edge lengths are, from 0 to 1, where all are equal.
    pub edge_homogeneity: Option<f64>,
    /// The edge homogeneity with each node at its place.
    pub edge_homogeneity_at_places: Option<f64>,
    /// The least distance between two nodes, over the diagonal of the layer's box.
    pub node_separation: Option<f64>,
    /// The node separation with each node at its place.
    pub node_separation_at_places: Option<f64>,
}

/// A network, with a layout of the part that one area shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Anchored {
    /// Always `geodesica/anchored`.
    pub format: String,
    /// The version of the format: 1.
    pub version: u32,
    /// How to read the places.
    pub coordinates: Coordinates,
    /// All nodes, shown or not, in the network's order.
    pub nodes: Vec<AnchoredNode>,
    /// All edges, without loops and repeats.
    pub edges: Vec<AnchoredLink>,
    /// `None` until the layout is finished, and where crossings are too many to count.
    pub measures: Option<AnchoredMeasures>,
    /// The outcome of the search for a rectilinear drawing. `None` unless it was asked for.
    pub rectilinear: Option<Rectilinear>,
    /// The settings that gave this result.
    #[serde(default)]
    pub settings: Settings,
    /// The area of interest that the layout is for.
    #[serde(default)]
    pub area: Area,
}

impl Anchored {
    pub const FORMAT: &str = "geodesica/anchored";

    /// Checks that a stored result can be drawn.
    pub fn validate(&self) -> Result<(), &'static str> {
        let indices = self.indices();
        let is_within = |point: Option<[f64; 2]>, [max_x, max_y]: [f64; 2]| {
            point.is_none_or(|[x, y]| x.abs() <= max_x && y.abs() <= max_y)
        };
        let bounds = if self.coordinates == Coordinates::Geographic { [360.0, 90.0] } else { [f64::MAX; 2] };
        let is_size = |size: f64| size >= 0.0 && size.is_finite();
        let is_known =
            |link: &AnchoredLink| indices.contains_key(&*link.source) && indices.contains_key(&*link.target);
        let is_consistent = |found: &Rectilinear| {
            is_size(found.square)
                && found.edges.iter().all(is_known)
                && found.nodes.iter().all(|id| indices.contains_key(&**id))
        };
        Err(if self.format != Self::FORMAT || self.version != 1 {
            "it is not an anchored layout of version 1"
        } else if !(1..=MAX_NODES).contains(&self.nodes.len()) {
            "it has no nodes, or too many"
        } else if indices.len() < self.nodes.len() {
            "two nodes have the same id"
        } else if !self.edges.iter().all(is_known) {
            "an edge ends at no node"
        } else if !self
            .nodes
            .iter()
            .all(|node| is_within(node.place, bounds) && node.radius.is_none_or(is_size))
        {
            "a place or its radius is out of range"
        } else if !self.nodes.iter().all(|node| is_within(node.at, [1.0; 2])) {
            "a node is off the layer"
        } else if !self.rectilinear.as_ref().is_none_or(is_consistent) {
            "its rectilinear drawing does not fit its nodes"
        } else if self.settings.validate().is_err() || self.area != self.area.clamped() {
            "its settings or its area are out of range"
        } else {
            return Ok(());
        })
    }

    /// The network, from which any other area can be laid out.
    pub fn network(&self) -> Network {
        let indices = self.indices();
        let edge = |link: &AnchoredLink| {
            Some(Edge {
                source: *indices.get(&*link.source)?,
                target: *indices.get(&*link.target)?,
                directed: false,
            })
        };
        let mut network = Network {
            ids: self.nodes.iter().map(|node| node.id.clone()).collect(),
            coordinates: self.coordinates,
            edges: self.edges.iter().filter_map(edge).collect(),
            ..Network::default()
        };
        if self.nodes.iter().any(|node| node.label.is_some()) {
            network.labels = self.nodes.iter().map(|node| node.label.clone()).collect();
        }
        if self.nodes.iter().any(|node| node.place.is_some()) {
            network.positions =
                self.nodes.iter().map(|node| node.place.map(|[x, y]| Position { x, y })).collect();
        }
        if self.nodes.iter().any(|node| node.radius.is_some()) {
            let name = if self.coordinates == Coordinates::Geographic { "radius_km" } else { "radius" };
            let radii = self.nodes.iter().map(|node| node.radius.unwrap_or(f64::NAN)).collect();
            network.node_attributes = Attributes(vec![Attribute::new(name, Values::Numbers(radii))]);
        }
        network
    }

    /// The map that the layout lies over.
    pub fn map_plane(&self) -> MapPlane {
        MapPlane::new(&self.network()).with_squares(self.rectilinear.as_ref()).seen_from(self.area)
    }

    fn indices(&self) -> HashMap<&str, u32> {
        self.nodes.iter().map(|node| &*node.id).zip(0..).collect()
    }
}

impl AnchoredLink {
    pub(super) fn new(ids: &[String], ends: [u32; 2]) -> Self {
        let [source, target] = ends.map(|end| ids[end as usize].clone());
        Self { source, target }
    }
}
