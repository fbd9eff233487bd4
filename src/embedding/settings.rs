//! What a user can choose about an embedding.

use serde::{Deserialize, Serialize};

use super::methods::big_bang::BigBang;
use super::methods::options::{LandmarkChoice, Weighting};
use super::methods::{Method, landmark, projection};
use super::pipeline::suitability::validate_combination;
use crate::data::Weights;
use crate::error::{Error, Result};
use crate::geometry::Space;

/// Where a setting is `None`, it comes from the data. A method reads only the settings that concern it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "EmbeddingSettings"))]
#[serde(default)]
pub struct Settings {
    /// The space to draw in. `None` tries each, and keeps the plane unless another is clearly better.
    pub geometry: Option<Space>,
    /// `None` chooses by size.
    pub method: Option<Method>,
    /// `None` takes lengths from a distance matrix or latencies, and ignores the weights of a graph.
    pub weights: Option<Weights>,
    /// Whether to end by minimising distortion, at some cost in stress.
    pub polish: bool,
    /// The graph's diameter in units of the space, within [`Space::extents`]; `None` searches for the best.
    /// It counts only when `geometry` is the hyperbolic plane or the sphere.
    pub extent: Option<f64>,
    /// The seed of every random choice.
    pub seed: u32,
    /// The dimensions of Euclidean space, from 1 to 100. Every other space has 2.
    pub dimensions: u32,
    /// For `smacof`, `landmark` and `lgs`. `None` is equal, as in their papers, unless `method` is `None` too.
    pub weighting: Option<Weighting>,
    /// For `landmark`: the number of landmarks. `None` is 1,000, or as many as fit in memory.
    pub landmarks: Option<u32>,
    /// For `landmark`: how the landmarks are chosen.
    pub landmark_choice: LandmarkChoice,
    /// For `lgs`: to how many others each node keeps its distance.
    pub neighbours: u32,
    /// For `projection`: the fraction of the Poincaré disk, or of the sphere, that the drawing covers.
    pub coverage: Option<f64>,
    /// For `big-bang`: the coefficient of dynamic friction.
    pub friction: f64,
    /// For `big-bang`: how many of its four phases are run.
    pub phases: u32,
    /// For `big-bang`: whether to start from the data's own drawing, or else from the default layout.
    pub warm_start: bool,
    /// For `big-bang`: the fraction of its recording at which it is stopped. `None` is the end.
    pub moment: Option<f64>,
}

impl Default for Settings {
    fn default() -> Self {
        let BigBang { friction, phases, .. } = BigBang::default();
        Self {
            geometry: None,
            method: None,
            weights: None,
            polish: false,
            extent: None,
            seed: 0,
            dimensions: 2,
            weighting: None,
            landmarks: None,
            landmark_choice: LandmarkChoice::default(),
            neighbours: 64,
            coverage: None,
            friction,
            phases,
            warm_start: false,
            moment: None,
        }
    }
}

impl Settings {
    /// The weighting in force.
    pub fn weighting(&self) -> Weighting {
        self.weighting.unwrap_or(if self.method.is_some() { Weighting::Equal } else { Weighting::Relative })
    }

    /// The coverage in force: most of the disk, or the half of the sphere that can be seen.
    pub fn coverage_of(&self, space: Space) -> f64 {
        self.coverage.unwrap_or(projection::default_coverage(space))
    }

    /// How many landmarks a graph of this many nodes gets.
    pub fn landmarks_among(&self, nodes: usize) -> usize {
        landmark::count_among(nodes, self.landmarks, self.dimensions)
    }

    /// Refuses settings that are out of range or contradict each other, whatever the graph.
    pub fn validate(&self) -> Result<()> {
        let bounded = [
            ("number of dimensions", Some(self.dimensions.into()), 1.0..=100.0),
            ("number of landmarks", self.landmarks.map(f64::from), 2.0..=10_000.0),
            ("number of neighbours", Some(self.neighbours.into()), 1.0..=1_000_000.0),
            ("coverage", self.coverage, 0.01..=0.99),
            ("friction", Some(self.friction), 0.0..=10.0),
            ("number of phases", Some(self.phases.into()), 1.0..=4.0),
            ("position in the replay (`moment`)", self.moment, 0.0..=1.0),
        ];
        for (name, value, range) in bounded {
            if let Some(value) = value.filter(|value| !range.contains(value)) {
                let (min, max) = range.into_inner();
                return Err(Error::new(format!("the {name} is {value}, but it must be from {min} to {max}")));
            }
        }
        validate_combination(self.method, self.geometry, self.dimensions)?;
        match (self.extent, self.geometry.and_then(Space::extents)) {
            (Some(extent), Some(range)) if !range.contains(&extent) => Err(Error::new(format!(
                "the extent is {extent}, but in this geometry it must be from {} to {}",
                range.start(),
                range.end()
            ))),
            _ => Ok(()),
        }
    }
}
