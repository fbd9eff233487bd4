//! The `geodesica/anchored` result.

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

use super::{AnchoredMeasures, Area, MAX_NODES, MapPlane, Settings};
use crate::data::{Attribute, Attributes, Coordinates, Edge, Network, Position, Values};

/// A node, on the map and on the logical layer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct AnchoredNode {
    /// As in the file.
    pub id: String,
    /// Its name for people, if it has one besides.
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
    /// That of the other.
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
    /// Why not, in a sentence. It is empty when solved.
    pub reason: String,
    /// The ids of the nodes at fault.
    pub nodes: Vec<String>,
    /// Edges that cannot all be drawn.
    pub edges: Vec<AnchoredLink>,
}

/// A network, with a layout of the part that one area shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Anchored {
    /// Always `geodesica/anchored`.
    pub format: String,
    /// Of this form: 1.
    pub version: u32,
    /// How to read the places.
    pub coordinates: Coordinates,
    /// All of them, shown or not, in the network's order.
    pub nodes: Vec<AnchoredNode>,
    /// All of them, without loops and repeats.
    pub edges: Vec<AnchoredLink>,
    /// `None` until the layout is finished, and where crossings are too many to count.
    pub measures: Option<AnchoredMeasures>,
    /// `None` unless it was asked for.
    pub rectilinear: Option<Rectilinear>,
    /// What it was made with.
    #[serde(default)]
    pub settings: Settings,
    /// What it shows.
    #[serde(default)]
    pub area: Area,
}

impl Anchored {
    /// The value of [`Self::format`].
    pub const FORMAT: &str = "geodesica/anchored";

    /// What is wrong with a stored result, if it cannot be drawn.
    pub fn fault(&self) -> Option<&'static str> {
        let indices = self.indices();
        let is_within = |point: Option<[f64; 2]>, [x_most, y_most]: [f64; 2]| {
            point.is_none_or(|[x, y]| x.abs() <= x_most && y.abs() <= y_most)
        };
        let bounds = if self.coordinates == Coordinates::Geographic { [360.0, 90.0] } else { [f64::MAX; 2] };
        let is_size = |size: f64| size >= 0.0 && size.is_finite();
        let is_known =
            |link: &AnchoredLink| indices.contains_key(&*link.source) && indices.contains_key(&*link.target);
        let is_sound = |found: &Rectilinear| {
            is_size(found.square)
                && found.edges.iter().all(is_known)
                && found.nodes.iter().all(|id| indices.contains_key(&**id))
        };
        Some(if self.format != Self::FORMAT || self.version != 1 {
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
        } else if !self.rectilinear.as_ref().is_none_or(is_sound) {
            "its rectilinear drawing does not fit its nodes"
        } else if self.settings.check().is_err() || self.area != self.area.tamed() {
            "its settings or its area are out of range"
        } else {
            return None;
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
            network.node_attributes =
                Attributes(vec![Attribute { name: name.into(), values: Values::Numbers(radii) }]);
        }
        network
    }

    /// The ground that the layout lies over.
    pub fn ground(&self) -> MapPlane {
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
