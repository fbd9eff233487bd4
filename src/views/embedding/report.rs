//! What an embedding's panel shows.

use serde::Serialize;

use super::assumptions::Assumptions;
use crate::data::Weights;
use crate::embedding::measures::Measures;
use crate::embedding::result::Simulation;
use crate::embedding::{Embedding, Method, Pipeline, Quality, Weighting};

pub const NAME: &str = "embedding";

/// The state of an embedding.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct EmbeddingReport {
    /// `None` until the layout is final.
    pub quality: Option<Quality>,
    /// The method in force.
    pub method: Method,
    /// In a curved space: the extent in force, and its minimum and maximum.
    pub extent: Option<[f64; 3]>,
    /// The further measures of the final layout, if its method gives them.
    pub measures: Option<Measures>,
    /// How many nodes there are.
    pub nodes: usize,
    /// What the layout took the edges' weights for.
    pub weights: Weights,
    /// A sentence that says what the layout's distances are.
    pub distances: String,
    /// The weighting in force.
    pub weighting: Weighting,
    /// The coverage in force.
    pub coverage: f64,
    /// How many landmarks are in force.
    pub landmarks: usize,
    /// Whether the picture is a projection of the file's own drawing.
    pub projects_file: bool,
    /// How far a Big-Bang Simulation has come.
    pub simulation: Option<Simulation>,
    /// Whether the simulation has a recording, and can be played again.
    pub has_film: bool,
    /// In more than two dimensions, the fraction of the variance that lies along the two axes that are shown.
    pub shown_variance: Option<f64>,
}

impl EmbeddingReport {
    pub fn new(
        embedding: &Embedding,
        assumptions: Assumptions,
        pipeline: Option<&Pipeline>,
        is_final: bool,
        is_stored: bool,
    ) -> Self {
        let extent = embedding.extent.zip(embedding.geometry.extents());
        let settings = pipeline.map(Pipeline::settings).cloned().unwrap_or_default();
        let squares = |axes: usize| -> f64 {
            embedding.coordinates.iter().flat_map(|point| &point[..axes]).map(|value| value * value).sum()
        };
        let dimensions = Some(embedding.dimensions()).filter(|&dimensions| dimensions > 2);
        Self {
            measures: embedding.measures.clone(),
            nodes: embedding.nodes.len(),
            weights: assumptions.weights,
            distances: assumptions.of_layout(),
            weighting: settings.weighting(),
            coverage: settings.coverage_of(embedding.geometry),
            landmarks: settings.landmarks_among(embedding.nodes.len()),
            projects_file: embedding.projection.is_some(),
            simulation: embedding.simulation,
            has_film: pipeline.is_some_and(Pipeline::has_recording) && !is_stored,
            shown_variance: dimensions
                .map(|all| squares(2) / squares(all))
                .filter(|fraction| fraction.is_finite()),
            quality: is_final.then_some(embedding.quality),
            method: embedding.method,
            extent: extent.map(|(extent, range)| [extent, *range.start(), *range.end()]),
        }
    }
}
