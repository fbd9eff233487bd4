//! Subjects and pictures to export.

use std::sync::LazyLock;

use geodesica::data::{Dataset, Edge, Network};
use geodesica::embedding::{Embedding, Space};
use geodesica::formats::{self, File};
use geodesica::manifold::{Pipeline, Settings};
use geodesica::scene::Scene;
use geodesica::scene::basemap::Basemap;
use geodesica::scene::export::SceneFigure;
use geodesica::scene::subject::{Analysis, Subject};
use geodesica::task::Stepper;
use glam::DVec2;

pub const VIEWPORT: DVec2 = DVec2::new(800.0, 600.0);
pub const UUNET: [&str; 2] = ["www/examples/uunet-places.csv", "www/examples/uunet-latencies.csv"];

/// The manifold of a backbone in North America, and its map.
pub static BACKBONE: LazyLock<(Subject, Basemap)> = LazyLock::new(|| {
    let files = UUNET.map(|name| File { name: name.into(), bytes: std::fs::read(name).unwrap() });
    let data = formats::read(&files).unwrap().dataset;
    let mut pipeline = Pipeline::new(&data).unwrap();
    pipeline.configure(&Settings { grid: 24, ..Settings::default() }).unwrap();
    pipeline.finish();
    let manifold = pipeline.current().unwrap();
    let basemap = Basemap::new(&manifold.frame);
    (Subject::new(Analysis::Manifold(manifold), &data, None), basemap)
});

/// Nodes at given coordinates, named by their indices, with directed edges.
pub fn drawn(geometry: Space, coordinates: &[Vec<f64>], edges: &[[u32; 2]]) -> Subject {
    let ids: Vec<String> = (0..coordinates.len()).map(|node| node.to_string()).collect();
    let embedding: Embedding = serde_json::from_value(serde_json::json!({
        "format": "geodesica/embedding", "version": 1, "geometry": geometry, "nodes": ids, "edges": edges,
        "coordinates": coordinates, "scale": 1, "quality": { "stress": 0, "distortion": 0 },
    }))
    .unwrap();
    let edges = edges.iter().map(|&[source, target]| Edge { source, target, directed: true }).collect();
    let data = Dataset::Network(Network { ids, edges, ..Network::default() });
    Subject::new(Analysis::Embedding(embedding), &data, None)
}

pub fn picture(scene: &Scene) -> SceneFigure<'_> {
    SceneFigure { scene, basemap: None, selection: None, camera: None, viewport: VIEWPORT, legend: true }
}
