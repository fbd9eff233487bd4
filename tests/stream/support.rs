//! Series to test on, and wiggle as it is defined.

use geodesica::data::{StreamLayer, TimeSeries};
use geodesica::formats::{File, ReadOptions, read_series};
use geodesica::stream::{Settings, StreamBaseline, StreamOrder, Streamgraph, solve};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

pub const BASELINES: [StreamBaseline; 4] =
    [StreamBaseline::OneNorm, StreamBaseline::TwoNorm, StreamBaseline::Centred, StreamBaseline::Flat];
pub const ORDERS: [StreamOrder; 5] = [
    StreamOrder::TwoOpt,
    StreamOrder::BestFirst,
    StreamOrder::Onset,
    StreamOrder::InsideOut,
    StreamOrder::Given,
];
/// The shared files, with their layers, times and quantity.
pub const FILES: [(&str, usize, usize, &str); 7] = [
    ("unemployment-across-industries.json", 14, 122, "count"),
    ("bls-metro-unemployment.csv.gz", 45, 166, "unemployment"),
    ("riaa-us-revenue.csv", 23, 47, "revenue"),
    ("jobs.json.gz", 510, 15, "count"),
    ("baby-names-long.csv", 9, 136, "n"),
    ("baby-names-wide.csv", 8, 136, "value"),
    ("blockbusters.csv", 12, 43, "worldwide_gross"),
];

pub fn shared(path: &str) -> Option<TimeSeries> {
    let bytes = std::fs::read(crate::common::shared(path)?).unwrap();
    Some(read_series(&[File { name: path.into(), bytes }], &ReadOptions::default()).unwrap().0)
}

pub fn series(layers: Vec<Vec<f64>>) -> TimeSeries {
    let times = (0..layers[0].len()).map(|time| time as f64).collect();
    let layers = layers.into_iter().zip(0..).map(|(values, n)| StreamLayer { name: format!("{n}"), values });
    TimeSeries { times, layers: layers.collect(), ..TimeSeries::default() }
}

/// Layers that wander, jump, and are absent for a while.
pub fn random(layers: usize, times: usize, seed: u64) -> TimeSeries {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let mut layer = |_| {
        let (mut value, size) = (random.random::<f64>(), random.random_range(1.0..20.0));
        let mut next = |_| {
            let step = if random.random_bool(0.1) { 1.0 } else { 0.1 };
            value = (value + step * random.random_range(-1.0..1.0)).clamp(-0.3, 2.0);
            // Whole values make ties.
            if seed.is_multiple_of(2) { (size * value.max(0.0)).round() } else { size * value.max(0.0) }
        };
        (0..times).map(&mut next).collect()
    };
    series((0..layers).map(&mut layer).collect())
}

pub fn stream(series: &TimeSeries, order: StreamOrder, baseline: StreamBaseline) -> Streamgraph {
    solve(series, &Settings { order, baseline, seed: 0 })
}

/// The wiggle of the step that ends at a time, if the baseline moves by `shift`.
pub fn step_wiggle(layers: &[StreamLayer], time: usize, shift: f64) -> f64 {
    let slope = |count: usize| {
        shift + layers[..count].iter().map(|layer| layer.values[time] - layer.values[time - 1]).sum::<f64>()
    };
    (0..layers.len()).map(|i| layers[i].values[time] * (slope(i).abs() + slope(i + 1).abs()) / 2.0).sum()
}

#[track_caller]
pub fn assert_close(a: f64, b: f64) {
    assert!((a - b).abs() <= 1e-9 * a.abs().max(b.abs()).max(1.0), "{a} against {b}");
}
