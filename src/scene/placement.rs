//! An embedding's coordinates as the points of a scene.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::SceneSpace;
use super::projection::{ScenePoint, polar_of};
use super::style::Style;
use crate::embedding::{Embedding, Space};

/// Where the nodes are.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Placement {
    /// The space.
    pub stage: SceneSpace,
    /// One for each node.
    pub points: Vec<ScenePoint>,
    /// Graph distance for a unit of the stage.
    pub unit: f64,
}

impl Placement {
    /// An embedding's coordinates as points of a stage.
    pub fn of_embedding(embedding: &Embedding, style: &Style) -> Self {
        let &Embedding { geometry, ref coordinates, periods, scale, simulation, .. } = embedding;
        let mut placement = Self::of_coordinates(geometry, coordinates, periods, scale, style);
        // The frames of a simulation share one scale, so that it is seen to expand.
        if let (Space::Euclidean, Some(reach)) = (geometry, simulation.and_then(|at| at.reach)) {
            let share = (placement.unit / (scale * reach.abs())).clamp(1e-6, 1.0);
            placement.points.iter_mut().for_each(|point| *point *= share);
            placement.unit /= share;
        }
        placement
    }

    /// The same, from the fields of an embedding that matter.
    pub fn of_coordinates(
        geometry: Space,
        coordinates: &[Vec<f64>],
        periods: Option<[[f64; 2]; 2]>,
        mut unit: f64,
        style: &Style,
    ) -> Self {
        let coordinates = coordinates.iter();
        let mut points: Vec<ScenePoint> = match geometry {
            Space::Spherical => coordinates.map(|vector| polar_of(DVec3::from_slice(vector))).collect(),
            // In other dimensions, the first two principal axes.
            _ => coordinates.map(|at| ScenePoint::new(at[0], at.get(1).copied().unwrap_or(0.0))).collect(),
        };
        let stage = match geometry {
            Space::Euclidean => {
                let middle = points.iter().sum::<ScenePoint>() / points.len() as f64;
                let radius =
                    points.iter().map(|point| point.distance(middle)).fold(f64::MIN_POSITIVE, f64::max);
                points.iter_mut().for_each(|point| *point = (*point - middle) / radius);
                unit *= radius;
                SceneSpace::Plane
            }
            Space::Hyperbolic => SceneSpace::Hyperbolic(style.hyperbolic),
            Space::Spherical => SceneSpace::Sphere(style.sphere),
            Space::Toroidal => SceneSpace::Torus(style.torus, periods.unwrap_or([[1.0, 0.0], [0.0, 1.0]])),
        };
        Self { stage, points, unit }
    }
}
