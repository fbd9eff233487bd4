//! Projection of a flat drawing, and the tangent-plane method.

use std::f64::consts::PI;

use geodesica::data::{Dataset, Network, Position, generators};
use geodesica::embedding::{Method, Settings, Space};

use crate::support::{by, dataset, embed, finished, in_space, network, scattered};

fn drawn_path(count: u32) -> Network {
    let edges: Vec<[u32; 2]> = (1..count).map(|node| [node - 1, node]).collect();
    let points = scattered(count as usize, 2, 5);
    let positions =
        points.rows().map(|at| Some(Position { x: 900.0 + 70.0 * at[0], y: 30.0 * at[1] })).collect();
    Network { positions, ..network(count as usize, &edges, &[]) }
}

#[test]
fn a_projection_keeps_areas_and_bearings_and_covers_its_share() {
    let network = drawn_path(50);
    let flat: Vec<Position> = network.positions.iter().flatten().copied().collect();
    let [x, y] =
        [|at: &Position| at.x, |at: &Position| at.y].map(|axis| flat.iter().map(axis).sum::<f64>() / 50.0);
    let squares: Vec<f64> = flat.iter().map(|at| (at.x - x).powi(2) + (at.y - y).powi(2)).collect();
    let farthest = (0..50).max_by(|&a, &b| squares[a].total_cmp(&squares[b])).unwrap();
    for space in [Space::Hyperbolic, Space::Spherical, Space::Euclidean] {
        let settings = Settings { geometry: Some(space), coverage: Some(0.7), ..by(Method::Projection, 2) };
        let embedding = embed(&Dataset::Network(network.clone()), &settings);
        // The area of the circle round the origin on which a point lies, and its bearing.
        let polar = |at: &[f64]| match space {
            Space::Hyperbolic => (2.0 * PI * (at[0].cosh() - 1.0), at[1]),
            Space::Spherical => (2.0 * PI * (1.0 - at[2]), at[1].atan2(at[0])),
            _ => (PI * (at[0] * at[0] + at[1] * at[1]), at[1].atan2(at[0])),
        };
        let rim = &embedding.coordinates[farthest];
        for ((at, given), square) in embedding.coordinates.iter().zip(&flat).zip(&squares) {
            assert!((polar(at).0 / polar(rim).0 - square / squares[farthest]).abs() < 1e-9);
            assert!((polar(at).1 - (given.y - y).atan2(given.x - x)).abs() < 1e-9);
            assert_eq!(embedding.project(given.x, given.y).as_ref(), Some(at));
        }
        match space {
            Space::Hyperbolic => assert!(((0.5 * rim[0]).tanh().powi(2) - 0.7).abs() < 1e-9),
            Space::Spherical => assert!((polar(rim).0 / (4.0 * PI) - 0.7).abs() < 1e-9),
            _ => {}
        }
    }
}

#[test]
fn a_drawing_with_gaps_gives_way_to_a_new_one() {
    let mut network = drawn_path(20);
    network.positions[7] = None;
    let pipeline = finished(&Dataset::Network(network), &by(Method::Projection, 2));
    let embedding = pipeline.current().unwrap();
    assert!(pipeline.warnings()[0].cause.contains("a new layout was projected"));
    assert!(embedding.project(0.0, 0.0).is_none() && embedding.quality.distortion < 0.2);
}

#[test]
fn springs_in_tangent_planes_reach_the_stress_of_the_default() {
    let cases = [
        (generators::tree(2, 8), Space::Hyperbolic),
        (generators::polyhedron(generators::Solid::Dodecahedron, 14), Space::Spherical),
        (generators::periodic_grid(15, 25), Space::Toroidal),
        (generators::tree(3, 3), Space::Euclidean),
    ];
    for (graph, space) in cases {
        let [usual, tangent] = [None, Some(Method::Tangent)]
            .map(|method| embed(&dataset(&[&graph]), &Settings { method, ..in_space(space) }));
        println!("{space:?}: {:?} against {:?}", tangent.quality, usual.quality);
        assert!(
            tangent.coordinates != usual.coordinates && tangent.quality.stress < 1.15 * usual.quality.stress
        );
    }
}
