//! The order of a network's nodes and edges changes no layout.

use geodesica::anchored::{Anchored, Area, Settings};
use geodesica::data::generators::{GeneratorSettings, GraphModel};
use geodesica::data::{Dataset, Edge, Network};
use geodesica::formats::{self, File};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::support::*;

fn shuffled(network: &Network, seed: u64) -> Network {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let mut order: Vec<usize> = (0..network.ids.len()).collect();
    order.shuffle(&mut random);
    let index = |node: u32| order.iter().position(|&old| old == node as usize).unwrap() as u32;
    let edge = |&Edge { source, target, directed }: &Edge| {
        let [source, target] = if random.random() { [source, target] } else { [target, source] }.map(index);
        Edge { source, target, directed }
    };
    let mut edges: Vec<Edge> = network.edges.iter().map(edge).collect();
    edges.shuffle(&mut random);
    Network {
        ids: order.iter().map(|&node| network.ids[node].clone()).collect(),
        labels: order.iter().filter_map(|&node| network.labels.get(node).cloned()).collect(),
        positions: order.iter().filter_map(|&node| network.positions.get(node).copied()).collect(),
        coordinates: network.coordinates,
        edges,
        ..Network::default()
    }
}

#[track_caller]
fn assert_order_is_irrelevant(network: &Network, settings: &Settings, area: Area, seed: u64) {
    // A result lists its nodes and edges as its file does.
    let answer = |network: &Network| {
        let layout = finished(network, settings, area);
        let Anchored { nodes, measures, rectilinear, .. } = layout.current();
        let map = layout.map_plane();
        let mut nodes: Vec<_> =
            nodes.into_iter().enumerate().map(|(at, node)| (node, map.place(at))).collect();
        nodes.sort_by(|a, b| a.0.id.cmp(&b.0.id));
        (nodes, measures, rectilinear)
    };
    assert!(answer(network) == answer(&shuffled(network, seed)), "seed {seed}: {settings:?}");
}

#[test]
fn random_networks_are_laid_out_alike_in_any_order() {
    for seed in 0..20 {
        let mut network = uniform(16, 0.2, seed);
        // Some nodes have no place, and some share one.
        network.positions[..3].fill(None);
        network.positions[4] = network.positions[3];
        let area = Area { zoom: 1.0 + (seed % 2) as f64, ..Area::default() };
        assert_order_is_irrelevant(&network, &readable(0.25 * (seed % 5) as f64), area, seed);
    }
}

#[test]
fn a_rectilinear_drawing_and_its_obstacle_are_the_same_in_any_order() {
    let settings = Settings { rectilinear: true, ..Settings::default() };
    for seed in 0..6 {
        let model = GraphModel::Rectilinear;
        let grid = GeneratorSettings {
            model,
            nodes: 20,
            degree: None,
            arity: None,
            exponent: None,
            temperature: None,
        };
        for network in [grid.network(seed).unwrap(), uniform(10, 0.5, seed)] {
            assert_order_is_irrelevant(&network, &settings, Area::default(), seed);
        }
    }
}

#[test]
fn real_networks_are_laid_out_alike_in_any_order() {
    for name in ["Geant2012.graphml", "Ai3.gml", "Internode.gml", "Cogentco.gml"] {
        let Some(path) = crate::common::shared(&format!("data/geo/zoo/{name}")) else { return };
        let file = File { name: name.into(), bytes: std::fs::read(path).unwrap() };
        let Dataset::Network(network) = formats::read(&[file]).unwrap().dataset else { panic!("{name}") };
        assert_order_is_irrelevant(&network, &Settings::default(), Area::default(), 0);
    }
}
