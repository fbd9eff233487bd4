//! Networks to lay out, and crossings counted the plain way.

use geodesica::anchored::{Anchored, AnchoredLayout, Area, Settings};
use geodesica::data::{Edge, Network, Position};
use geodesica::task::Stepper;
use glam::{DVec2, dvec2};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// On a plane. A place that is NaN is missing.
pub fn network(places: &[[f64; 2]], edges: &[[u32; 2]]) -> Network {
    Network {
        ids: (0..places.len()).map(|node| node.to_string()).collect(),
        positions: places.iter().map(|&[x, y]| (!x.is_nan()).then_some(Position { x, y })).collect(),
        edges: edges.iter().map(|&[source, target]| Edge { source, target, directed: false }).collect(),
        ..Network::default()
    }
}

/// Uniform points in a 16:9 box, with a fraction of all pairs joined.
pub fn uniform(nodes: u32, density: f64, seed: u64) -> Network {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let places: Vec<[f64; 2]> =
        (0..nodes).map(|_| (dvec2(16.0, 9.0) * dvec2(random.random(), random.random())).into()).collect();
    let mut pairs: Vec<[u32; 2]> = (0..nodes).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
    pairs.shuffle(&mut random);
    network(&places, &pairs[..(density * pairs.len() as f64).round() as usize])
}

pub fn readable(readability: f64) -> Settings {
    Settings { readability, ..Settings::default() }
}

pub fn finished(network: &Network, settings: &Settings, area: Area) -> AnchoredLayout {
    let mut layout = AnchoredLayout::new(network, settings, area).unwrap();
    layout.finish();
    layout
}

/// The result at home, which must be sound and show every node.
#[track_caller]
pub fn laid_out(network: &Network, settings: &Settings) -> Anchored {
    let result = finished(network, settings, Area::default()).current();
    assert_eq!(result.validate(), Ok(()));
    assert!(result.nodes.iter().all(|node| node.at.is_some()));
    result
}

pub fn points(result: &Anchored) -> Vec<DVec2> {
    result.nodes.iter().map(|node| node.at.unwrap().into()).collect()
}

pub fn crossings(network: &Network, points: &[DVec2]) -> u32 {
    let ends: Vec<[usize; 2]> =
        network.edges.iter().map(|edge| [edge.source as usize, edge.target as usize]).collect();
    let cross = |[a, b]: [usize; 2], [c, d]: [usize; 2]| {
        let (along, other, between) = (points[b] - points[a], points[d] - points[c], points[c] - points[a]);
        let fractions = [other, along].map(|direction| between.perp_dot(direction) / along.perp_dot(other));
        a != c
            && a != d
            && b != c
            && b != d
            && fractions.iter().all(|&fraction| 0.0 < fraction && fraction < 1.0)
    };
    (0..ends.len()).map(|at| ends[..at].iter().filter(|&&other| cross(ends[at], other)).count() as u32).sum()
}
