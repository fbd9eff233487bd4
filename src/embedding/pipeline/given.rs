//! What a dataset brings besides its graph: a drawing to project or to start from, and clusters to measure.

use glam::DVec2;

use crate::data::Dataset;
use crate::embedding::methods::azimuthal::AzimuthalMap;
use crate::embedding::points::Points;
use crate::embedding::quality::clusters;
use crate::geometry::Space;

/// What the data brings besides its graph.
#[derive(Clone, Default)]
pub struct Given {
    /// A drawing: a point for each node, or NaN where it has none.
    pub points: Option<Points>,
    /// Whether the drawing is the file's own, and not an earlier result.
    pub is_own: bool,
    pub clusters: Option<Vec<Option<u32>>>,
}

impl Given {
    /// The drawing, if it places every node and they do not all coincide.
    pub fn flat(&self) -> Option<Vec<DVec2>> {
        let flat = self.points.as_ref()?.on_plane();
        (flat.iter().all(|point| point.is_finite())
            && AzimuthalMap::covering(&flat, Space::Euclidean, 0.5).is_some())
        .then_some(flat)
    }
}

/// The drawing and the clusters that a dataset has.
pub fn given_by(dataset: &Dataset) -> Given {
    let (positions, attributes): (Vec<_>, _) = match dataset {
        Dataset::Network(network) => (network.positions.clone(), &network.node_attributes),
        Dataset::Latencies(all) => {
            (all.places.iter().map(|place| place.position).collect(), &all.place_attributes)
        }
    };
    let values = positions.iter().flat_map(|at| at.map_or([f64::NAN; 2], |at| [at.x, at.y])).collect();
    let points = positions.iter().any(Option::is_some).then_some(Points { dimensions: 2, values });
    Given { points, is_own: true, clusters: clusters::named(attributes) }
}
