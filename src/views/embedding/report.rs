//! What an embedding's panel and inspector show.

use serde::Serialize;

use crate::data::paths;
use crate::embedding::measures::Measures;
use crate::embedding::result::Simulation;
use crate::embedding::{Embedding, Method, Pipeline, Quality, Weighting};
use crate::numeric::format::rounded;
use crate::scene::attributed_graph::AttributedGraph;
use crate::views::details::Details;
use crate::views::graph;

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
    pub fn new(embedding: &Embedding, pipeline: Option<&Pipeline>, is_final: bool, is_stored: bool) -> Self {
        let extent = embedding.extent.zip(embedding.geometry.extents());
        let settings = pipeline.map(Pipeline::settings).cloned().unwrap_or_default();
        let squares = |axes: usize| -> f64 {
            embedding.coordinates.iter().flat_map(|point| &point[..axes]).map(|value| value * value).sum()
        };
        let dimensions = Some(embedding.dimensions()).filter(|&dimensions| dimensions > 2);
        Self {
            measures: embedding.measures.clone(),
            nodes: embedding.nodes.len(),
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

/// The geodesic of two nodes beside their shortest path. `target` is the distance that the layout aimed at.
pub fn pair_details(
    embedding: &Embedding,
    attributed: &AttributedGraph,
    [a, b]: [u32; 2],
    target: f64,
) -> Details {
    let mut details = graph::pair_details(attributed, [a, b]);
    let geodesic = embedding.scale * embedding.distance(a as usize, b as usize);
    details.add("Geodesic", rounded(geodesic, 3));
    let path = paths::shortest_path(&attributed.graph, a, b);
    let length = path.as_ref().map_or("none".to_owned(), |(nodes, length)| match embedding.lengths {
        Some(_) => format!("{} in {}", rounded(*length, 3), steps(nodes.len() - 1)),
        None => steps(nodes.len() - 1),
    });
    details.add("Shortest path", length);
    // A matrix's own distance is shorter than the path through the few edges that are drawn.
    if path.is_some_and(|(_, length)| (length - target).abs() > 1e-9 * target) {
        details.add("Given distance", rounded(target, 3));
    }
    if target.is_finite() && target > 0.0 {
        details.add("Stretch", format!("×{:.2}", geodesic / target));
    }
    details
}

fn steps(count: usize) -> String {
    format!("{count} step{}", if count == 1 { "" } else { "s" })
}
