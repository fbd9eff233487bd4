//! Against the published layouts, the peers' figures and the real globe, in ../shared.

use std::f64::consts::PI;

use geodesica::data::{Dataset, Graph, Weights, paths};
use geodesica::embedding::quality::StressAccumulator;
use geodesica::embedding::{Method, Settings, Space};
use geodesica::geometry::{Geometry, Hyperbolic, Plane, Point, Sphere};
use glam::dvec2;
use serde_json::Value;

use crate::common::shared;
use crate::support::{embed, finished, in_space, shared_graph};

/// The rows of a table of golden/layout.
fn table(name: &str) -> Option<Vec<Vec<String>>> {
    let text = std::fs::read_to_string(shared(&format!("golden/layout/{name}"))?).unwrap();
    Some(text.lines().skip(1).map(|line| line.split(',').map(str::to_owned).collect()).collect())
}

#[test]
fn the_scorer_reproduces_the_distortions_of_the_user_study() {
    fn distortion(geometry: impl Geometry, points: &[Point], hops: &[Vec<f64>], scale: f64) -> f64 {
        let mut tally = StressAccumulator::new(scale);
        for (&p, hops) in points.iter().zip(hops) {
            let drawn: Vec<f64> = points.iter().map(|&q| geometry.distance(p, q)).collect();
            tally.add(&hops.iter().map(|&hops| hops as f32).collect::<Vec<_>>(), &drawn, 1.0, |hops| {
                hops > 0.0
            });
        }
        tally.distortion_at(scale)
    }
    let recomputed = [
        ("E_rand_small", [0.1033, 0.1362, 0.1217]),
        ("E_rand_large", [0.1011, 0.1312, 0.1495]),
        ("H_rand_small", [0.0982, 0.0913, 0.1143]),
        ("H_rand_large", [0.1018, 0.1829, 0.1234]),
        ("tree_150", [0.1917, 0.1514, 0.2068]),
        ("S_rand_small", [0.0903, 0.0897, 0.1121]),
        ("S_rand_large", [0.0927, 0.1439, 0.1060]),
        ("dodecahedron_3", [0.2088, 0.3615, 0.0544]),
    ];
    for (name, wanted) in recomputed {
        let Some(path) = shared(&format!("data/graphs/{name}.json")) else { return };
        let file: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        let nodes = file["nodes"].as_array().unwrap();
        let index = |id: &Value| nodes.iter().position(|node| node["id"] == *id).unwrap() as u32;
        let links = file["links"].as_array().unwrap().iter();
        let graph =
            Graph::new(nodes.len(), links.map(|link| [index(&link["source"]), index(&link["target"])]));
        let hops: Vec<_> = (0..nodes.len() as u32).map(|node| paths::distances_from(&graph, node)).collect();
        let diameter = hops.concat().into_iter().fold(0.0, f64::max);
        let points = |layout: &str, point: fn(f64, f64) -> Point| -> Vec<Point> {
            nodes
                .iter()
                .map(|node| point(node[layout]["x"].as_f64().unwrap(), node[layout]["y"].as_f64().unwrap()))
                .collect()
        };
        // Lobachevsky coordinates: along an axis, then at right angles to it.
        let lobachevsky =
            |x, y| Hyperbolic.translate(Hyperbolic.exp(dvec2(x, 0.0)), Hyperbolic.exp(dvec2(0.0, y)));
        let found = [
            distortion(Plane, &points("euclidean", |x, y| Point::new(x, y, 0.0)), &hops, 1.0),
            distortion(Hyperbolic, &points("hyperbolic", lobachevsky), &hops, diameter / 10.0),
            distortion(Sphere, &points("spherical", |x, y| unit_vector(y, x)), &hops, diameter / PI),
        ];
        assert!(
            found.iter().zip(wanted).all(|(found, wanted)| (found - wanted).abs() < 6e-5),
            "{name}: {found:?}"
        );
    }
}

fn unit_vector(latitude: f64, longitude: f64) -> Point {
    Point::new(latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin())
}

#[test]
fn the_sphere_recovers_the_globe_from_the_distances_of_thirty_cities() {
    let Some(dataset) = shared_graph("cities30_distances") else { return };
    let embedding = embed(&dataset, &Settings::default());
    assert_eq!(embedding.geometry, Space::Spherical);
    // The table is in whole hundreds of miles, and the Earth's radius is 3,959 miles.
    assert!((embedding.scale / 39.59 - 1.0).abs() < 0.02, "{}", embedding.scale);
    // Berlin, Buenos Aires, Cape Town, Honolulu, New York, Sydney and Tokyo: row, latitude and longitude.
    let cities = [
        (2, 52.5, 13.4),
        (4, -34.6, -58.4),
        (6, -33.9, 18.4),
        (9, 21.3, -157.9),
        (19, 40.7, -74.0),
        (28, -33.9, 151.2),
        (29, 35.7, 139.7),
    ]
    .map(|(row, latitude, longitude): (usize, f64, f64)| {
        (row, unit_vector(latitude.to_radians(), longitude.to_radians()))
    });
    for (a, p) in cities {
        for (b, q) in cities {
            let error = (embedding.distance(a, b) - Sphere.distance(p, q)).to_degrees();
            assert!(error.abs() < 2.5, "rows {a} and {b} are {error}° off");
        }
    }
}

#[test]
fn layouts_match_the_peers_and_the_prototype_and_auto_picks_the_known_space() {
    let (Some(peers), Some(reachable)) = (table("peers.csv"), table("reachable.csv")) else { return };
    let known = [
        ("tree_150", Some(Space::Hyperbolic)),
        ("btree8", Some(Space::Hyperbolic)),
        ("price_1000", Some(Space::Hyperbolic)),
        ("1138_bus", Some(Space::Hyperbolic)),
        ("dodecahedron_3", Some(Space::Spherical)),
        ("torus_10x25", Some(Space::Toroidal)),
        ("torus_16x16", Some(Space::Toroidal)),
        ("dwt_361", Some(Space::Euclidean)),
        ("lesmis", None),
        ("colors", None),
        ("can_96", None),
        ("football", None),
        ("dwt_162", None),
    ];
    for (name, best) in known {
        let embedding = embed(&shared_graph(name).unwrap(), &Settings::default());
        assert!(best.is_none_or(|best| best == embedding.geometry), "{name}: {:?}", embedding.candidates);
        for (candidate, geometry) in
            embedding.candidates.iter().zip(["euclidean", "hyperbolic", "spherical", "torus"])
        {
            let quality = candidate.quality;
            for peer in peers.iter().filter(|row| row[0] == name && row[3] == geometry) {
                assert!(
                    quality.stress <= 1.05 * peer[7].parse::<f64>().unwrap(),
                    "{quality:?} against {peer:?}"
                );
            }
            for row in reachable.iter().filter(|row| row[..3] == [name, geometry, "search"]) {
                assert!(
                    quality.distortion <= 1.05 * row[8].parse::<f64>().unwrap(),
                    "{quality:?} against {row:?}"
                );
            }
        }
    }
}

#[test]
fn the_sparse_method_is_good_on_a_small_world() {
    /// Of s_gd2 on all pairs, from peers.csv. Its sparse mode has 0.173.
    const FULL_STRESS: f64 = 0.11824;
    let Some(dataset) = shared_graph("as20000102") else { return };
    let embedding = finished(&dataset, &in_space(Space::Euclidean)).current().unwrap();
    assert_eq!(embedding.method, Method::Sparse);
    assert!(embedding.quality.stress < 1.12 * FULL_STRESS, "{:?}", embedding.quality);

    // The estimate, against other sources.
    let Dataset::Network(network) = dataset else { panic!("an edge list is a network") };
    let graph = Graph::of_network(&network, Weights::Ignore).unwrap();
    let mut tally = StressAccumulator::new(embedding.scale);
    for source in (0..graph.node_count()).step_by(5) {
        let hops: Vec<f32> =
            paths::distances_from(&graph, source as u32).iter().map(|&hops| hops as f32).collect();
        let drawn: Vec<f64> = (0..hops.len()).map(|node| embedding.distance(source, node)).collect();
        tally.add(&hops, &drawn, 1.0, |hops| hops > 0.0);
    }
    assert!(embedding.quality_sources.is_some());
    assert!((embedding.quality.stress / tally.fit().0.stress - 1.0).abs() < 0.03);
}
