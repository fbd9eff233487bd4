//! The `geodesica/embedding` result. It holds all that is needed to draw the graph.

use std::collections::HashSet;

use glam::DVec2;
use serde::{Deserialize, Serialize};

pub use super::methods::recording::Simulation;

use super::methods::Method;
use super::methods::azimuthal::AzimuthalMap;
use super::quality::Quality;
use super::quality::measures::Measures;
use crate::data::Graph;
use crate::geometry::{AnyGeometry, Space};

/// A point for each node, such that graph distance ≈ `scale` × distance in the space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Embedding {
    /// Always `geodesica/embedding`.
    pub format: String,
    /// The version of the format: 1.
    pub version: u32,
    /// The space, which says how to read `coordinates`.
    pub geometry: Space,
    /// The nodes' ids.
    pub nodes: Vec<String>,
    /// A point for each of `nodes`, in their order.
    pub coordinates: Vec<Vec<f64>>,
    /// Graph distance for one unit of the space.
    pub scale: f64,
    /// The two vectors by which a torus repeats: `[[width, 0], [0, height]]`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub periods: Option<[[f64; 2]; 2]>,
    /// The graph's diameter in units of the hyperbolic plane or the sphere: how much they curve under it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub extent: Option<f64>,
    /// How the layout was computed.
    #[serde(default)]
    pub method: Method,
    /// How well the distances are kept, within components.
    pub quality: Quality,
    /// When `quality` is an estimate, from how many nodes of the largest component it was measured.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub quality_sources: Option<u32>,
    /// Further measures, which every method gives but `sgd` and `sparse`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub measures: Option<Measures>,
    /// From `big-bang`: how far the largest component's simulation has come.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub simulation: Option<Simulation>,
    /// From `projection`, if it was the file's own drawing that was projected.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub projection: Option<AzimuthalMap>,
    /// Each space that `auto` tried.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub candidates: Vec<Candidate>,
    /// The simple undirected graph, as pairs of indices into `nodes`. Of a distance matrix or latencies,
    /// only the minimum spanning forest and each node's three shortest edges.
    #[serde(default)]
    pub edges: Vec<[u32; 2]>,
    /// The length of each of `edges`, unless all are 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lengths: Option<Vec<f64>>,
}

impl Embedding {
    /// The graph of its `edges` and `lengths`.
    pub fn graph(&self) -> Graph {
        let edges = self.edges.iter().copied();
        match &self.lengths {
            Some(lengths) => Graph::with_lengths(self.nodes.len(), edges.zip(lengths.iter().copied())),
            None => Graph::new(self.nodes.len(), edges),
        }
    }

    /// The nodes of a graph in Euclidean space at a scale of 1, with no coordinates or scores yet.
    pub(super) fn unplaced(nodes: Vec<String>, graph: &Graph, method: Method) -> Self {
        Self {
            format: "geodesica/embedding".to_owned(),
            version: 1,
            geometry: Space::Euclidean,
            nodes,
            coordinates: Vec::new(),
            scale: 1.0,
            periods: None,
            extent: None,
            method,
            quality: Quality::default(),
            quality_sources: None,
            measures: None,
            simulation: None,
            projection: None,
            candidates: Vec::new(),
            edges: graph.edges().to_vec(),
            lengths: graph.lengths().map(<[f64]>::to_vec),
        }
    }

    /// The number of dimensions of the space.
    pub fn dimensions(&self) -> usize {
        self.coordinates.first().filter(|_| self.geometry.properties().has_any_dimension).map_or(2, Vec::len)
    }

    /// The space with its periods.
    pub fn any_geometry(&self) -> AnyGeometry {
        AnyGeometry::of_result(self.geometry, self.periods)
    }

    /// The length of a shortest geodesic between two of `nodes`, in units of the space.
    pub fn distance(&self, a: usize, b: usize) -> f64 {
        self.any_geometry().encoded_distance(&self.coordinates[a], &self.coordinates[b])
    }

    /// The coordinates of any point of the file's own drawing, if that is what was projected.
    pub fn project(&self, x: f64, y: f64) -> Option<Vec<f64>> {
        self.projection?.draw(&[DVec2::new(x, y)], self.geometry).coordinates().pop()
    }

    /// The name of each coordinate in a table: the space's own, or in other dimensions `x1`, `x2` and so on.
    pub fn coordinate_names(&self) -> Vec<String> {
        let (columns, count) =
            (self.geometry.properties().columns, self.coordinates.first().map_or(0, Vec::len));
        if count == columns.len() {
            columns.iter().map(|&name| name.to_owned()).collect()
        } else {
            (1..=count).map(|axis| format!("x{axis}")).collect()
        }
    }

    /// Checks a result that was read from a file. The error says what is wrong with it.
    pub fn validate(&self) -> Result<(), &'static str> {
        let Self { nodes, coordinates, edges, lengths, .. } = self;
        let (geometry, properties) = (self.any_geometry(), self.geometry.properties());
        let count = if properties.has_any_dimension {
            self.dimensions().clamp(1, 100)
        } else {
            properties.columns.len()
        };
        let is_point = |point: &Vec<f64>| {
            point.len() == count && point.iter().all(|number| number.abs() < 1e150) && geometry.accepts(point)
        };
        let are_lengths =
            |lengths: &Vec<f64>| lengths.len() == edges.len() && lengths.iter().all(|&length| length >= 0.0);
        let checks = [
            (
                !nodes.is_empty() && nodes.iter().collect::<HashSet<_>>().len() == nodes.len(),
                "its nodes are missing or repeated",
            ),
            (
                coordinates.len() == nodes.len() && coordinates.iter().all(is_point),
                "its coordinates do not suit its nodes and geometry",
            ),
            (
                edges.as_flattened().iter().all(|&end| (end as usize) < nodes.len()),
                "an edge names an unknown node",
            ),
            (lengths.as_ref().is_none_or(are_lengths), "its lengths do not suit its edges"),
            (self.geometry.accepts_periods(self.periods), "its torus has no periods"),
            (self.scale > 0.0, "its scale is not above zero"),
        ];
        checks.into_iter().try_for_each(|(holds, cause)| if holds { Ok(()) } else { Err(cause) })
    }
}

/// A space that `auto` tried.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Candidate {
    pub geometry: Space,
    /// The quality of the best drawing in that space.
    pub quality: Quality,
}
