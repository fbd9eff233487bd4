//! Datasets to lay out, and an independent scorer.

use geodesica::data::{Dataset, Edge, Graph, Network, paths};
use geodesica::embedding::points::Points;
use geodesica::embedding::{Embedding, Method, Pipeline, Settings, Space};
use geodesica::formats::{self, File};
use geodesica::task::Stepper;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::common;

/// A network whose ids are the nodes' numbers. It has no weights if `weights` is empty.
pub fn network(nodes: usize, edges: &[[u32; 2]], weights: &[f64]) -> Network {
    Network {
        ids: (0..nodes).map(|node| node.to_string()).collect(),
        edges: edges.iter().map(|&[source, target]| Edge { source, target, directed: false }).collect(),
        weights: weights.to_vec(),
        ..Network::default()
    }
}

/// Some graphs side by side.
pub fn dataset(parts: &[&Graph]) -> Dataset {
    let (mut nodes, mut edges) = (0, Vec::new());
    for part in parts {
        edges.extend(part.edges().iter().map(|ends| ends.map(|end| end + nodes)));
        nodes += part.node_count() as u32;
    }
    Dataset::Network(network(nodes as usize, &edges, &[]))
}

/// A distance matrix, without the cells for which `distance` is NaN.
pub fn matrix(nodes: usize, distance: impl Fn(usize, usize) -> f64) -> Dataset {
    let cells =
        (0..nodes).flat_map(|b| (0..b).map(move |a| (a, b))).filter(|&(a, b)| !distance(a, b).is_nan());
    let (edges, weights): (Vec<_>, Vec<_>) =
        cells.map(|(a, b)| ([a as u32, b as u32], distance(a, b))).unzip();
    Dataset::Network(Network { is_distance_matrix: true, ..network(nodes, &edges, &weights) })
}

/// The graph under ../shared that has this name, whatever its format.
pub fn shared_graph(name: &str) -> Option<Dataset> {
    let mut paths = common::shared("data/graphs")?.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let path = paths.find(|path| path.file_stem().is_some_and(|stem| stem == name)).unwrap();
    let file = File { name: name.to_owned(), bytes: std::fs::read(path).unwrap() };
    Some(formats::read(&[file]).unwrap().dataset)
}

pub fn in_space(space: Space) -> Settings {
    Settings { geometry: Some(space), ..Settings::default() }
}

pub fn by(method: Method, dimensions: u32) -> Settings {
    Settings { method: Some(method), dimensions, ..Settings::default() }
}

/// Points at random in a unit cube.
pub fn scattered(count: usize, dimensions: usize, seed: u64) -> Points {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    Points { dimensions, values: (0..count * dimensions).map(|_| random.random()).collect() }
}

/// The greatest relative error of any pair.
pub fn worst_error(
    count: usize,
    drawn: impl Fn(usize, usize) -> f64,
    target: impl Fn(usize, usize) -> f64,
) -> f64 {
    let pairs = (0..count).flat_map(|a| (0..a).map(move |b| (a, b)));
    pairs.map(|(a, b)| (drawn(a, b) / target(a, b) - 1.0).abs()).max_by(f64::total_cmp).unwrap()
}

pub fn finished(dataset: &Dataset, settings: &Settings) -> Pipeline {
    let mut pipeline = Pipeline::new(dataset).unwrap();
    pipeline.configure(settings).unwrap();
    pipeline.finish();
    pipeline
}

/// A result, checked to be of the form that its geometry promises.
pub fn embed(dataset: &Dataset, settings: &Settings) -> Embedding {
    let embedding = finished(dataset, settings).current().unwrap();
    assert_well_formed(&embedding);
    embedding
}

pub fn assert_well_formed(embedding: &Embedding) {
    assert_eq!(embedding.coordinates.len(), embedding.nodes.len());
    assert!(embedding.scale > 0.0 && embedding.scale.is_finite(), "scale {}", embedding.scale);
    let quality = embedding.quality;
    assert!(
        (0.0..=1.0).contains(&quality.stress) && (0.0..=1.0).contains(&quality.distortion),
        "{quality:?}"
    );
    for point in &embedding.coordinates {
        let is_valid = match (embedding.geometry, &point[..]) {
            (Space::Euclidean, all) => {
                all.len() == embedding.dimensions() && all.iter().all(|x| x.is_finite())
            }
            (Space::Hyperbolic, [radius, angle]) => (0.0..33.0).contains(radius) && angle.is_finite(),
            (Space::Spherical, [x, y, z]) => (x * x + y * y + z * z - 1.0).abs() < 1e-12,
            (Space::Toroidal, [u, v]) => (0.0..1.0).contains(u) && (0.0..1.0).contains(v),
            _ => false,
        };
        assert!(is_valid, "{point:?} in {:?}", embedding.geometry);
    }
    assert_eq!(embedding.periods.is_some(), embedding.geometry == Space::Toroidal);
    assert!(embedding.periods.is_none_or(|[u, v]| u[0] > 0.0 && v[1] > 0.0 && (u[0] * v[1]).is_finite()));
}

/// Drawn distance over hops, for each pair within a component.
pub fn hop_ratios(embedding: &Embedding) -> Vec<f64> {
    let graph = Graph::new(embedding.nodes.len(), embedding.edges.iter().copied());
    let row = |a: usize| {
        let hops = paths::distances_from(&graph, a as u32).into_iter().take(a).enumerate();
        hops.filter(|(_, hops)| hops.is_finite()).map(move |(b, hops)| embedding.distance(a, b) / hops)
    };
    (0..graph.node_count()).flat_map(row).collect()
}

/// Stress, distortion and the best scale for stress, straight from their definitions.
pub fn score(mut ratios: Vec<f64>) -> (f64, f64, f64) {
    ratios.sort_by(f64::total_cmp);
    let mean = |term: &dyn Fn(f64) -> f64| ratios.iter().map(|&r| term(r)).sum::<f64>() / ratios.len() as f64;
    let scale = mean(&|r| r) / mean(&|r| r * r);
    let mut left = 0.5 * ratios.iter().sum::<f64>();
    let median = ratios.iter().find(|&&r| {
        left -= r;
        left <= 0.0
    });
    (mean(&|r| (scale * r - 1.0).powi(2)), mean(&|r| (r / median.unwrap() - 1.0).abs()), scale)
}
