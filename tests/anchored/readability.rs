//! What the layout gains, on random and real networks.

use std::time::Instant;

use geodesica::anchored::{Anchored, AnchoredLayout, Area, MAX_NODES, MapPlane, VIEW_ASPECT, perspective};
use geodesica::data::generators::{GeneratorSettings, GraphModel};
use geodesica::data::{Dataset, Network};
use geodesica::formats::{self, File};
use geodesica::task::{Progress, Stepper};
use glam::{DVec2, dvec2};

use crate::support::*;

fn places(network: &Network) -> Vec<DVec2> {
    network.positions.iter().flatten().map(|place| dvec2(place.x, place.y)).collect()
}

#[test]
fn crossings_fall_by_more_than_two_fifths() {
    let mut worst = 1.0_f64;
    for density in [0.05, 0.10, 0.15] {
        let mean = |nodes: u32| {
            let reduction = |seed: u64| {
                let network = uniform(nodes, density, 1000 * u64::from(nodes) + seed);
                let result = laid_out(&network, &readable(1.0));
                let (before, after) =
                    (crossings(&network, &places(&network)), crossings(&network, &points(&result)));
                let measures = result.measures.unwrap();
                assert_eq!((measures.crossings_at_places, measures.crossings), (before, after));
                measures.crossing_reduction
            };
            let reductions: Vec<f64> = (0..10).filter_map(reduction).collect();
            reductions.iter().sum::<f64>() / reductions.len() as f64
        };
        let means: Vec<f64> = (10..=100).step_by(10).map(mean).collect();
        println!("density {density}: {means:.3?}");
        worst = means.into_iter().fold(worst, f64::min);
    }
    assert!(worst > 0.4, "{worst}");
}

#[test]
fn the_slider_runs_from_the_true_positions_to_ever_freer_ones() {
    let network = uniform(40, 0.06, 1);
    let map = MapPlane::new(&network);
    let strays = [0.0, 0.2, 0.6, 1.0].map(|readability| {
        let points = points(&laid_out(&network, &readable(readability)));
        places(&network).iter().zip(points).map(|(&place, at)| map.to_area(place).distance(at)).sum::<f64>()
    });
    assert!(strays[0] == 0.0 && strays.is_sorted_by(|a, b| a < b), "{strays:?}");
}

#[test]
fn the_measures_are_as_defined() {
    let network = uniform(30, 0.1, 2);
    let result = laid_out(&network, &readable(0.6));
    let seen: Vec<DVec2> =
        points(&result).into_iter().map(|uv| perspective(uv) * dvec2(VIEW_ASPECT, 1.0)).collect();
    let lengths: Vec<f64> =
        network.edges.iter().map(|e| seen[e.source as usize].distance(seen[e.target as usize])).collect();
    let mean = lengths.iter().sum::<f64>() / lengths.len() as f64;
    let scale = lengths.iter().fold(mean, |most, length| most.max(length - mean));
    let deviation =
        lengths.iter().map(|length| (length - mean).abs() / scale).sum::<f64>() / lengths.len() as f64;
    let pairs = (0..30).flat_map(|b| (0..b).map(move |a| (a, b)));
    let nearest = pairs.map(|(a, b)| seen[a].distance(seen[b])).fold(f64::MAX, f64::min);
    let measures = result.measures.unwrap();
    assert!((measures.edge_homogeneity.unwrap() - (1.0 - deviation)).abs() < 1e-9);
    assert!((measures.node_separation.unwrap() - nearest / (2.0 * VIEW_ASPECT).hypot(2.0)).abs() < 1e-9);
    assert!(measures.node_separation > measures.node_separation_at_places);
}

#[test]
fn every_file_of_the_zoo_draws() {
    let Some(folder) = crate::common::shared("data/geo/zoo") else { return };
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        let file = File { name: name.clone(), bytes: std::fs::read(entry.path()).unwrap() };
        let Dataset::Network(network) = formats::read(&[file]).unwrap().dataset else { panic!("{name}") };
        for readability in [0.0, 0.6, 1.0] {
            let start = Instant::now();
            let result = laid_out(&network, &readable(readability));
            let (time, measures) = (start.elapsed(), result.measures.as_ref().unwrap());
            println!("{name} at {readability}: {time:.0?}, {measures:.4?}");
            assert!(readability == 0.0 || measures.node_separation > Some(1e-3), "{name}: {measures:?}");
            let stored: Anchored = serde_json::from_str(&serde_json::to_string(&result).unwrap()).unwrap();
            assert!(stored == result && laid_out(&stored.network(), &stored.settings) == result, "{name}");
        }
    }
}

#[test]
fn awkward_networks_lay_out() {
    let (none, path) = ([f64::NAN; 2], [[0, 1], [1, 2], [2, 2], [1, 0]]);
    let cases = [
        network(&[[1.0, 2.0]], &[]),
        network(&[none], &[]),
        network(&[none; 4], &path),
        network(&[[5.0, 5.0]; 30], &path),
        network(&[[0.0, 0.0], none, [0.0, 1e-320], none], &path),
        network(&[[1e300, 0.0], [-1e300, 1.0], [0.0, 1e300]], &path),
        network(&[[f64::MAX, f64::MAX], [f64::MIN, 0.0], [0.0, 0.0]], &path),
    ];
    for network in &cases {
        for (readability, rectilinear) in [(0.0, false), (1e-300, true), (0.6, true), (1.0, false)] {
            let settings = geodesica::anchored::Settings { rectilinear, ..readable(readability) };
            let result = laid_out(network, &settings);
            assert!(
                serde_json::from_str::<Anchored>(&serde_json::to_string(&result).unwrap()).unwrap() == result
            );
            let mut layout = finished(network, &settings, Area::default());
            for wild in [f64::NAN, 0.0, -1e300, f64::INFINITY] {
                layout.look(Area { centre: [wild, 0.0], zoom: wild, turn: wild });
                layout.finish();
                assert_eq!(layout.current().validate(), Ok(()), "{network:?} at {wild}");
            }
        }
    }
    let apart = laid_out(&cases[3], &readable(0.6)).measures.unwrap();
    assert!(apart.node_separation > Some(0.01) && apart.node_separation_at_places == Some(0.0), "{apart:?}");
    assert!(AnchoredLayout::new(&cases[0], &readable(f64::NAN), Area::default()).is_err());
}

#[test]
fn a_large_network_comes_in_slices_and_a_huge_one_is_refused() {
    let generated = |nodes: usize| {
        let (model, nodes) = (GraphModel::Rectilinear, nodes as u32);
        GeneratorSettings { model, nodes, degree: None, arity: None, exponent: None, temperature: None }
            .network(1)
            .unwrap()
    };
    let mut layout = AnchoredLayout::new(&generated(3000), &readable(0.6), Area::default()).unwrap();
    let start = Instant::now();
    assert!(matches!(layout.step(), Progress::Working(_)) && layout.current().measures.is_none());
    layout.finish();
    println!("3000 nodes: {:.0?}, {:.4?}", start.elapsed(), layout.current().measures);
    assert!(
        layout.current().measures.unwrap().node_separation > Some(1e-3)
            && layout.current().validate().is_ok()
    );
    let refusal =
        AnchoredLayout::new(&generated(MAX_NODES + 1), &readable(0.6), Area::default()).err().unwrap();
    assert!(refusal.cause.contains("euclidean view"));
}
