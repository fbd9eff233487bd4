//! Which method suits which space, dimension and size. A refusal names a method that does suit.

use std::fmt;

use super::input::Metric;
use super::result::Space;
use super::settings::{Method, Settings};
use crate::error::{Error, Result};

/// A browser has less memory to spare.
const IS_BROWSER: bool = cfg!(target_pointer_width = "32");
/// The most distances from landmarks, at four bytes each.
const MAX_LANDMARK_DISTANCES: usize = if IS_BROWSER { 100_000_000 } else { 1_000_000_000 };
/// The most coordinates of a result.
const MAX_COORDINATES: usize = if IS_BROWSER { 5_000_000 } else { 100_000_000 };

impl Method {
    /// The default first.
    pub const ALL: [Self; 9] = [
        Self::Sgd,
        Self::Sparse,
        Self::Smacof,
        Self::Classical,
        Self::Landmark,
        Self::BigBang,
        Self::Lgs,
        Self::Tangent,
        Self::Projection,
    ];

    /// Whether it works in any number of dimensions, and not only on surfaces.
    pub fn takes_dimensions(self) -> bool {
        matches!(self, Self::Smacof | Self::Classical | Self::Landmark | Self::BigBang)
    }

    /// The spaces that it draws in.
    pub fn spaces(self) -> &'static [Space] {
        match self {
            Self::Sgd | Self::Sparse | Self::Tangent => &Space::ALL,
            Self::Projection => &[Space::Hyperbolic, Space::Spherical, Space::Euclidean],
            _ => &[Space::Euclidean],
        }
    }

    /// The most connected nodes, if it keeps every pair.
    fn most_nodes(self) -> Option<usize> {
        match self {
            // 290 MB in a browser, and natively 3.2 GB.
            Self::Sgd => Some(if IS_BROWSER { 12_000 } else { 40_000 }),
            Self::Smacof | Self::Classical => Some(if IS_BROWSER { 10_000 } else { 20_000 }),
            // These take hundreds of steps over all pairs.
            Self::BigBang | Self::Lgs | Self::Tangent => Some(if IS_BROWSER { 5_000 } else { 10_000 }),
            Self::Sparse | Self::Landmark | Self::Projection => None,
        }
    }
}

/// As on the command line.
impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        serde::Serialize::serialize(self, f)
    }
}

impl Space {
    fn name(self) -> &'static str {
        match self {
            Self::Euclidean => "in Euclidean space",
            Self::Hyperbolic => "in the hyperbolic plane",
            Self::Spherical => "on the sphere",
            Self::Toroidal => "on a torus",
        }
    }
}

impl Settings {
    /// Refuses a method, a space and a dimension that do not go together, whatever the graph.
    pub(super) fn check_method(&self) -> Result<()> {
        let (space, dimensions) = (self.geometry.unwrap_or(Space::Euclidean), self.dimensions);
        let cause = match self.method {
            _ if dimensions != 2 && space != Space::Euclidean => format!(
                "a drawing {} has 2 dimensions: for {dimensions}, choose Euclidean space and the method smacof",
                space.name()
            ),
            Some(method) if dimensions != 2 && !method.takes_dimensions() => format!(
                "the method {method} draws on surfaces, which have 2 dimensions: for {dimensions}, choose the \
                 method smacof"
            ),
            Some(method) if !method.spaces().contains(&space) => format!(
                "the method {method} does not draw {}: choose the method sgd, which does",
                space.name()
            ),
            _ => return Ok(()),
        };
        Err(Error::new(cause))
    }

    /// How many landmarks a graph of this many nodes gets.
    pub fn landmarks_among(&self, nodes: usize) -> usize {
        let usual = (MAX_LANDMARK_DISTANCES / 2 / nodes).clamp(self.dimensions as usize + 32, 1_000);
        self.landmarks.map_or(usual, |landmarks| landmarks as usize).min(nodes)
    }
}

/// The size of one component with as many pairs.
fn connected_nodes(metric: &Metric) -> usize {
    metric.components.iter().map(|nodes| (nodes.len() as f64).powi(2)).sum::<f64>().sqrt() as usize
}

/// The descent that suits a graph's size.
pub fn usual_descent(metric: &Metric) -> Method {
    /// Up to this many nodes, all pairs take 50 MB and about a second.
    const QUICK_NODES: usize = 5_000;
    if connected_nodes(metric) > QUICK_NODES { Method::Sparse } else { Method::Sgd }
}

/// The method for a graph, given settings that have been checked.
pub fn choose_method(metric: &Metric, settings: &Settings) -> Result<Method> {
    /// As in Zhang, Yang and Radicchi, "Model-free Hidden Geometry of Complex Networks", 2021.
    const SMACOF_NODES: usize = 7_000;
    let (nodes, dimensions) = (connected_nodes(metric), settings.dimensions as usize);
    let method = settings.method.unwrap_or(match dimensions {
        2 => usual_descent(metric),
        _ if nodes > SMACOF_NODES => Method::Landmark,
        _ => Method::Smacof,
    });
    let (all, largest) = (metric.graph.node_count(), metric.components[0].len());
    let landmarks = settings.landmarks_among(largest);
    let cause = if let Some(most) = method.most_nodes().filter(|&most| nodes > most) {
        let other = if method.takes_dimensions() { Method::Landmark } else { Method::Sparse };
        format!(
            "the method {method} keeps every pair of nodes, and takes at most {most} connected nodes: \
             choose the method {other}"
        )
    } else if dimensions > 2 && all > MAX_COORDINATES / dimensions {
        format!(
            "{all} nodes in {dimensions} dimensions need too much memory: choose fewer, or the method sparse"
        )
    } else if method == Method::Landmark && largest > MAX_LANDMARK_DISTANCES / landmarks {
        format!(
            "{landmarks} landmarks among {largest} nodes need too much memory: choose fewer, or the method sparse"
        )
    } else if method == Method::Landmark && landmarks < largest.min(dimensions + 1) {
        format!(
            "{landmarks} landmarks cannot span {dimensions} dimensions: choose at least {}",
            dimensions + 1
        )
    } else {
        return Ok(method);
    };
    Err(Error::new(cause))
}
