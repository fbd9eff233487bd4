//! The orders of the layers.

use std::time::Instant;

use geodesica::stream::{StreamBaseline, StreamOrder, Streamgraph};

use crate::support::*;

fn names(stream: &Streamgraph) -> Vec<&str> {
    stream.layers.iter().map(|layer| &*layer.name).collect()
}

#[test]
fn two_opt_wiggles_least_on_the_shared_files() {
    for (file, ..) in FILES {
        let Some(data) = shared(&format!("data/series/{file}")) else { return };
        let wiggles = ORDERS.map(|order| stream(&data, order, StreamBaseline::OneNorm).wiggle);
        let ratios = wiggles.map(|wiggle| wiggle / wiggles[0]);
        println!("{file}: {ratios:.2?} for {ORDERS:?}");
        assert!(ratios[1..].iter().all(|&ratio| ratio > 1.0), "{file}: {ratios:?}");
    }
}

#[test]
fn onset_goes_by_the_first_value_and_inside_out_keeps_the_first_in_the_middle() {
    let Some(data) = shared("cases/series-onset.csv") else { return };
    assert_eq!(names(&stream(&data, StreamOrder::Onset, StreamBaseline::Flat)), ["early", "middle", "late"]);
    assert_eq!(names(&stream(&data, StreamOrder::InsideOut, StreamBaseline::Flat))[1], "early");
    assert_eq!(names(&stream(&data, StreamOrder::Given, StreamBaseline::Flat)), ["late", "early", "middle"]);
}

#[test]
fn best_first_puts_the_steady_layer_between_the_volatile_ones() {
    let data = series(vec![vec![9.0, 1.0, 9.0, 1.0], vec![1.0, 8.0, 1.0, 8.0], vec![5.0; 4], vec![5.0; 4]]);
    for order in [StreamOrder::BestFirst, StreamOrder::TwoOpt] {
        let found = stream(&data, order, StreamBaseline::OneNorm);
        assert!(names(&found)[1..3].iter().all(|name| ["2", "3"].contains(name)), "{:?}", names(&found));
    }
}

#[test]
fn large_series_keep_every_layer_and_repeat_themselves() {
    for (layers, times) in [(50, 370), (500, 370), (20_000, 20), (5, 50_000)] {
        let data = random(layers, times, 1);
        let start = Instant::now();
        let found = stream(&data, StreamOrder::TwoOpt, StreamBaseline::OneNorm);
        println!("{layers} layers at {times} times: {:.1?}", start.elapsed());
        let mut kept = found.layers.clone();
        kept.sort_by_key(|layer| layer.name.parse::<usize>().unwrap());
        assert!(kept == data.layers);
        assert!(layers > 50 || found == stream(&data, StreamOrder::TwoOpt, StreamBaseline::OneNorm));
    }
}
