//! The order of a table's rows changes no streamgraph, unless that order is asked for.

use geodesica::data::TimeSeries;
use geodesica::formats::{File, ReadOptions, read_series};
use geodesica::stream::StreamOrder;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

use crate::support::*;

fn read(lines: &[&str]) -> TimeSeries {
    let file = File { name: "table.csv".into(), bytes: lines.join("\n").into() };
    read_series(&[file], &ReadOptions::default()).unwrap().0
}

#[track_caller]
fn assert_order_is_irrelevant(table: &str, seed: u64) {
    let mut lines: Vec<&str> = table.lines().collect();
    let series = read(&lines);
    lines[1..].shuffle(&mut Pcg64Mcg::seed_from_u64(seed));
    let shuffled = read(&lines);
    for order in ORDERS.into_iter().filter(|&order| order != StreamOrder::Given) {
        let baseline = BASELINES[seed as usize % BASELINES.len()];
        let is_same = stream(&series, order, baseline) == stream(&shuffled, order, baseline);
        assert!(is_same, "{}, seed {seed}: {order:?}", lines[0]);
    }
}

#[test]
fn layers_that_tie_are_stacked_alike_whatever_the_order_of_the_rows() {
    for seed in 0..40 {
        let mut layers = random(6, 5, seed).layers;
        layers[1].values = layers[0].values.clone();
        let (mut long, mut across) =
            ("year,kind,count\n".to_owned(), "kind,2000,2001,2002,2003,2004\n".to_owned());
        for layer in &layers {
            let values = layer.values.iter().map(|value| format!("{value:.2}"));
            long.extend(
                values.clone().zip(2000..).map(|(value, year)| format!("{year},k{},{value}\n", layer.name)),
            );
            across += &format!("k{},{}\n", layer.name, values.collect::<Vec<_>>().join(","));
        }
        assert_order_is_irrelevant(&long, seed);
        assert_order_is_irrelevant(&across, seed);
    }
}

#[test]
fn real_tables_are_stacked_alike_whatever_the_order_of_the_rows() {
    for (name, ..) in FILES.iter().filter(|file| file.0.ends_with(".csv")) {
        let Some(path) = crate::common::shared(&format!("data/series/{name}")) else { return };
        assert_order_is_irrelevant(&String::from_utf8_lossy(&std::fs::read(path).unwrap()), 0);
    }
}
