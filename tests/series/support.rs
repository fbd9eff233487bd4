//! Data to test on, and the way to solve it.

use std::path::Path;

use geodesica::data::{Dataset, Latencies};
use geodesica::formats::{self, File};
use geodesica::manifold::simulate::Outage;
use geodesica::manifold::{Manifold, SeriesPipeline, Settings};
use geodesica::task::Stepper;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::common::shared;

pub fn text(name: &str, content: &str) -> File {
    File { name: name.into(), bytes: content.into() }
}

/// Files under `../shared/data`. A folder stands for all that is in it.
pub fn real(paths: &[&str]) -> Option<Dataset> {
    fn files(path: &Path) -> Vec<File> {
        match std::fs::read_dir(path) {
            Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
            Err(_) => vec![File { name: path.display().to_string(), bytes: std::fs::read(path).unwrap() }],
        }
    }
    let root = shared("data")?;
    Some(read(&paths.iter().flat_map(|path| files(&root.join(path))).collect::<Vec<_>>()))
}

pub fn read(files: &[File]) -> Dataset {
    formats::read(files).unwrap().dataset
}

/// The backbone with no link cut.
pub fn calm(snapshots: usize) -> Latencies {
    let Dataset::Latencies(latencies) = read(&Outage { snapshots, during: 0..0, ..Outage::EXAMPLE }.files())
    else {
        panic!("pings are latencies")
    };
    latencies
}

/// The backbone with delays up to twice as long, and a fifth of them missing.
pub fn noisy(seed: u64) -> Dataset {
    let (mut data, mut random) = (calm(1), Pcg64::seed_from_u64(seed));
    data.places.truncate(21 + seed as usize % 4);
    data.place_attributes = Default::default();
    let count = data.places.len() as u32;
    data.snapshots[0].measurements.retain_mut(|row| {
        row.rtt_ms *= random.random_range(1.0..2.0);
        row.source.max(row.target) < count && random.random_bool(0.8)
    });
    Dataset::Latencies(data)
}

pub fn index(latencies: &Latencies, id: &str) -> u32 {
    latencies.places.iter().position(|place| place.id == id).unwrap() as u32
}

pub fn finished(dataset: &Dataset, settings: &Settings) -> SeriesPipeline {
    let mut series = SeriesPipeline::new(dataset).unwrap();
    series.configure(settings).unwrap();
    series.finish();
    series
}

pub fn solve(dataset: &Dataset, settings: &Settings) -> Vec<Manifold> {
    finished(dataset, settings)
        .into_result()
        .unwrap()
        .frames
        .into_iter()
        .map(|frame| frame.manifold)
        .collect()
}

/// For tests that do not look at the surface.
pub fn coarse() -> Settings {
    Settings { grid: 12, ..Settings::default() }
}

pub fn sorted<'a>(a: &'a str, b: &'a str) -> [&'a str; 2] {
    [a.min(b), a.max(b)]
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
