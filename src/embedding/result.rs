//! The `geodesica/embedding` result. It holds all that is needed to draw the graph.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::measures::Measures;
use super::methods::projection::AzimuthalMap;
use super::points;
use super::settings::Method;
use crate::data::Graph;
use crate::geometry::{Geometry, Point, Sphere, Torus};

/// The spaces that a graph is drawn in. Their curvature is 0 or ±1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Space {
    /// The plane: `[x, y]`. In other dimensions, a number for each principal axis.
    Euclidean,
    /// The hyperbolic plane: `[radius, angle]`.
    Hyperbolic,
    /// The unit sphere: `[x, y, z]`.
    Spherical,
    /// A flat torus: `[u, v]` in [0, 1)², the fractions of its two periods.
    Toroidal,
}

/// A point for each node, such that graph distance ≈ `scale` × distance in the space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Embedding {
    /// Always `geodesica/embedding`.
    pub format: String,
    /// Of this form: 1.
    pub version: u32,
    /// The space, which says how to read `coordinates`.
    pub geometry: Space,
    /// The nodes' ids.
    pub nodes: Vec<String>,
    /// In the order of `nodes`.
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
    /// From every method but `sgd` and `sparse`.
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

    /// Of the space.
    pub fn dimensions(&self) -> usize {
        self.coordinates.first().filter(|_| self.geometry == Space::Euclidean).map_or(2, Vec::len)
    }

    /// The length of a shortest geodesic between two of `nodes`, in units of the space.
    pub fn distance(&self, a: usize, b: usize) -> f64 {
        let point = |node: usize| {
            Point::from([0, 1, 2].map(|axis| self.coordinates[node].get(axis).copied().unwrap_or(0.0)))
        };
        let (p, q) = (point(a), point(b));
        match self.geometry {
            Space::Euclidean => points::distance(&self.coordinates[a], &self.coordinates[b]),
            Space::Spherical => Sphere.distance(p, q),
            Space::Toroidal => {
                let periods = self.periods.map_or(DVec2::ONE, |[u, v]| DVec2::new(u[0], v[1]));
                Torus { periods }.distance(p, q)
            }
            // The law of haversines, in which nothing cancels however far out the points are.
            Space::Hyperbolic => {
                let (radial, across) = (libm::sinh(0.5 * (p.x - q.x)), libm::sin(0.5 * (p.y - q.y)));
                2.0 * libm::asinh(
                    (radial * radial + libm::sinh(p.x) * libm::sinh(q.x) * across * across).sqrt(),
                )
            }
        }
    }
}

/// Means over pairs of nodes, with `r` = drawn distance / graph distance, each at its own best factor `s`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Quality {
    /// The mean of `(s·r − 1)²`.
    pub stress: f64,
    /// The mean of `|s·r − 1|`.
    pub distortion: f64,
}

/// A point in the course of a Big-Bang Simulation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Simulation {
    /// How often the forces have been computed.
    pub steps: u32,
    /// From 1 to 4.
    pub phase: u32,
    /// If it was stopped on its way: the radius, along the first two axes, that holds its whole course.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reach: Option<f64>,
}

/// A space that `auto` tried.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Candidate {
    /// Which one.
    pub geometry: Space,
    /// Of its best drawing.
    pub quality: Quality,
}
