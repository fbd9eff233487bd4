//! What the embedding's panel asks for only when it needs it, such as the Shepard diagram and the geometries tried.

use serde::{Deserialize, Serialize};

use super::drawing;
use crate::data::{Dataset, Network};
use crate::embedding::{Embedding, Pipeline, Quality, Space};
use crate::scene::color::Theme;
use crate::scene::export::thumbnail_svg;
use crate::views::graph::{MAX_SCATTER_POINTS, Presentation, ScatterPoint};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum EmbeddingQuery {
    /// Gives an even sample of the pairs, each a `ScatterPoint`.
    Scatter,
    /// Gives a `GeometryCandidate` for each geometry whose layout is finished under the present settings.
    Candidates,
    /// Does a slice of the comparison of the methods, and gives a `PartialResult` of `ComparisonRow`s.
    CompareMethods { restart: bool },
    /// Does a slice of the curve of error against dimension, and gives a `PartialResult` of a `DimensionCurve`.
    SweepDimensions { restart: bool },
    /// Gives the `ApplicationReport` of the application that is shown, or null until that is done.
    Application,
    /// Gives an `UnplacedReport` if the data is or may be delays that cannot be put on a map, and otherwise null.
    Unplaced,
    /// Gives the `DelayFindingsReport` of one snapshot of such delays, and otherwise null.
    DelayFindings { snapshot: u32 },
    /// Gives each `SlowPair` of that snapshot that is put down to a place or, without one, to none.
    SlowPairs { snapshot: u32, place: Option<String>, by_ratio: bool },
}

/// A geometry that has been tried.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct GeometryCandidate {
    geometry: Space,
    quality: Quality,
    /// An SVG picture, unless only the quality is known.
    thumbnail: Option<String>,
}

/// The points of the Shepard diagram. `targets_from` gives the distances from a node that the layout aimed at.
pub fn shepard(embedding: &Embedding, targets_from: impl Fn(u32) -> Vec<f64>) -> Vec<ScatterPoint> {
    let count = embedding.nodes.len();
    // Each source costs a search of the whole graph.
    let sources = (2_000_000 / (count + embedding.edges.len())).clamp(4, 70).min(count);
    let mut points = Vec::new();
    for source in (0..sources).map(|source| source * count / sources) {
        let distances = targets_from(source as u32);
        let stride = count.div_ceil(MAX_SCATTER_POINTS / sources);
        let targets =
            (source % stride..count).step_by(stride).filter(|&t| t != source && distances[t].is_finite());
        points.extend(targets.map(|target| ScatterPoint {
            ids: [source, target].map(|node| embedding.nodes[node].clone()),
            given: distances[target],
            drawn: embedding.scale * embedding.distance(source, target),
            rival: None,
        }));
    }
    points
}

pub fn candidates(shown: &Embedding, pipeline: Option<&Pipeline>, theme: Theme) -> Vec<GeometryCandidate> {
    let candidate = |geometry: Space| {
        let own = (geometry == shown.geometry).then(|| shown.clone());
        let Some(layout) = own.or_else(|| pipeline?.candidate(geometry)) else {
            let stored = shown.candidates.iter().find(|candidate| candidate.geometry == geometry)?;
            return Some(GeometryCandidate { geometry, quality: stored.quality, thumbnail: None });
        };
        let attributed = drawing::attributed_graph(&layout, &Dataset::Network(Network::default()), None);
        let scene = drawing::scene(&layout, &attributed, &Presentation::of_thumbnail(theme).style, theme);
        Some(GeometryCandidate { geometry, quality: layout.quality, thumbnail: Some(thumbnail_svg(&scene)) })
    };
    Space::ALL.into_iter().filter_map(candidate).collect()
}
