//! Data to test on, and the way to solve it.

use std::path::Path;

use geodesica::data::{Dataset, Latencies};
use geodesica::formats::{self, File};
use geodesica::manifold::simulate::Outage;
use geodesica::manifold::{Manifold, SeriesPipeline, Settings};
use geodesica::task::Stepper;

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
