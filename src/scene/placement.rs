//! An embedding's coordinates as the points of a scene.

use serde::{Deserialize, Serialize};

use super::SceneSpace;
use super::projection::ScenePoint;
use super::style::Style;
use crate::embedding::{Embedding, Space};

/// Where the nodes are.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Placement {
    pub space: SceneSpace,
    /// A point for each node.
    pub points: Vec<ScenePoint>,
    /// Graph distance for a unit of the space.
    pub unit: f64,
}

impl Placement {
    /// An embedding's coordinates as points of a space.
    pub fn of_embedding(embedding: &Embedding, style: &Style) -> Self {
        let &Embedding { geometry, ref coordinates, periods, scale, simulation, .. } = embedding;
        let mut placement = Self::of_coordinates(geometry, coordinates, periods, scale, style);
        // The frames of a simulation share one scale, so that it is seen to expand.
        if let Some(reach) = simulation.and_then(|at| at.reach)
            && placement.space.appearance().is_scale_free
        {
            let fraction = (placement.unit / (scale * reach.abs())).clamp(1e-6, 1.0);
            placement.points.iter_mut().for_each(|point| *point *= fraction);
            placement.unit /= fraction;
        }
        placement
    }

    /// As [`Self::of_embedding`], from the few fields of an embedding that it needs.
    pub fn of_coordinates(
        geometry: Space,
        coordinates: &[Vec<f64>],
        periods: Option<[[f64; 2]; 2]>,
        mut unit: f64,
        style: &Style,
    ) -> Self {
        let space = SceneSpace::of(geometry, periods, style);
        let model = space.model();
        let mut points: Vec<ScenePoint> = coordinates.iter().map(|point| model.scene_point(point)).collect();
        if model.appearance().is_scale_free {
            let middle = points.iter().sum::<ScenePoint>() / points.len() as f64;
            let radius = points.iter().map(|point| point.distance(middle)).fold(f64::MIN_POSITIVE, f64::max);
            points.iter_mut().for_each(|point| *point = (*point - middle) / radius);
            unit *= radius;
        }
        Self { space, points, unit }
    }
}
