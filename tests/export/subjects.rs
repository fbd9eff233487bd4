//! Subjects and pictures to export.

use std::sync::LazyLock;

use geodesica::data::{Dataset, Edge, Network};
use geodesica::embedding::{Embedding, Space};
use geodesica::formats::{self, File};
use geodesica::manifold::{Manifold, Pipeline, Settings};
use geodesica::scene::attributed_graph::AttributedGraph;
use geodesica::scene::basemap::Basemap;
use geodesica::scene::color::Theme;
use geodesica::scene::export::SceneFigure;
use geodesica::scene::style::Style;
use geodesica::scene::{Scene, Selection};
use geodesica::task::Stepper;
use geodesica::views::manifold::layers::MapLayers;
use geodesica::views::manifold::map::Map;
use geodesica::views::{embedding, manifold};
use glam::DVec2;

pub const VIEWPORT: DVec2 = DVec2::new(800.0, 600.0);
pub const UUNET: [&str; 2] = ["www/examples/uunet-places.csv", "www/examples/uunet-latencies.csv"];

/// A result with its graph.
#[allow(clippy::large_enum_variant)]
pub enum Drawn {
    Manifold(Manifold, AttributedGraph, Dataset),
    Embedding(Embedding, AttributedGraph),
}

impl Drawn {
    pub fn scene(&self, style: &Style, theme: Theme) -> Scene {
        match self {
            Self::Manifold(result, attributed, data) => manifold::drawing::scene(
                Map::alone(result, data, style, theme),
                attributed,
                &MapLayers::default(),
            ),
            Self::Embedding(result, attributed) => {
                embedding::drawing::scene(result, attributed, style, theme)
            }
        }
    }

    pub fn selection(&self, nodes: Vec<u32>, style: &Style, theme: Theme) -> Selection {
        match self {
            Self::Manifold(result, _, data) => manifold::drawing::selection(
                Map::alone(result, data, style, theme),
                &MapLayers::default(),
                nodes,
            ),
            Self::Embedding(result, attributed) => {
                let data = Dataset::Network(attributed.network.clone());
                let assumptions = embedding::assumptions::Assumptions::new(&data, result, None);
                embedding::drawing::selection(result, attributed, assumptions, nodes, style, theme)
            }
        }
    }
}

/// The manifold of a backbone in North America, and its map.
pub static BACKBONE: LazyLock<(Drawn, Basemap)> = LazyLock::new(|| {
    let files = UUNET.map(|name| File { name: name.into(), bytes: std::fs::read(name).unwrap() });
    let data = formats::read(&files).unwrap().dataset;
    let mut pipeline = Pipeline::new(&data).unwrap();
    pipeline.configure(&Settings { grid: 24, ..Settings::default() }).unwrap();
    pipeline.finish();
    let manifold = pipeline.current().unwrap();
    let basemap = Basemap::new(&manifold.frame);
    let attributed = manifold::drawing::attributed_graph(&manifold, &data);
    (Drawn::Manifold(manifold, attributed, data), basemap)
});

/// Nodes at given coordinates, named by their indices, with directed edges.
pub fn drawn(geometry: Space, coordinates: &[Vec<f64>], edges: &[[u32; 2]]) -> Drawn {
    let ids: Vec<String> = (0..coordinates.len()).map(|node| node.to_string()).collect();
    let embedding: Embedding = serde_json::from_value(serde_json::json!({
        "format": "geodesica/embedding", "version": 1, "geometry": geometry, "nodes": ids, "edges": edges,
        "coordinates": coordinates, "scale": 1, "quality": { "stress": 0, "distortion": 0 },
    }))
    .unwrap();
    let edges = edges.iter().map(|&[source, target]| Edge { source, target, directed: true }).collect();
    let data = Dataset::Network(Network { ids, edges, ..Network::default() });
    let attributed = embedding::drawing::attributed_graph(&embedding, &data, None);
    Drawn::Embedding(embedding, attributed)
}

pub fn picture(scene: &Scene) -> SceneFigure<'_> {
    SceneFigure { scene, basemap: None, selection: None, camera: None, viewport: VIEWPORT, legend: true }
}
