//! Datasets to test on, and the golden tables.

use std::collections::HashMap;
use std::path::Path;

use geodesica::data::{
    Attribute, Attributes, Coordinates, Dataset, Edge, Latencies, Measurement, Network, Place, Position,
    Snapshot, Values,
};
use geodesica::error::Result;
use geodesica::formats::{self, File};
use geodesica::geometry::earth::{great_circle_km, round_trip_fibre_delay_ms};
use geodesica::manifold::result::{ManifoldPlace, Pair};
use geodesica::manifold::surface::targets::Segment;
use geodesica::manifold::{Fitting, Manifold, Pipeline, Settings};
use geodesica::task::Stepper;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::common::shared;

/// The clustering distance of the goldens' `c500`.
pub const GOLDEN_CLUSTER_KM: f64 = 500.0 / std::f64::consts::TAU;

/// A row of a golden table.
pub struct Row(HashMap<String, String>);

impl Row {
    pub fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap()
    }

    /// The columns `a` and `b`.
    pub fn ends(&self) -> [String; 2] {
        ends(self.text("a"), self.text("b"))
    }
}

/// Two ids, in the order of the goldens.
pub fn ends(a: &str, b: &str) -> [String; 2] {
    [a.min(b).into(), a.max(b).into()]
}

pub fn golden(name: &str) -> Option<Vec<Row>> {
    let mut reader = csv::Reader::from_path(shared(&format!("golden/matisse/{name}"))?).unwrap();
    Some(reader.deserialize().map(|row| Row(row.unwrap())).collect())
}

pub fn golden_json(name: &str) -> Option<serde_json::Value> {
    Some(serde_json::from_slice(&std::fs::read(shared(&format!("golden/matisse/{name}"))?).unwrap()).unwrap())
}

pub fn column(rows: &[Row], name: &str) -> Vec<f64> {
    rows.iter().map(|row| row.number(name)).collect()
}

pub fn read(folder: &Path, names: &[&str]) -> Dataset {
    let file = |name: &&str| File { name: (*name).into(), bytes: std::fs::read(folder.join(name)).unwrap() };
    formats::read(&names.iter().map(file).collect::<Vec<_>>()).unwrap().dataset
}

/// `us` or `europe`.
pub fn measured(set: &str) -> Option<Dataset> {
    Some(read(&shared(&format!("data/latency/{set}"))?, &["probes.csv", "latencies.csv"]))
}

/// As [`measured`], with each tie for a cluster's representative settled as in the goldens: the place that they
/// chose gets a twin at its own position, which draws the centroid its way.
pub fn with_golden_representatives(set: &str) -> Option<Dataset> {
    let Dataset::Latencies(mut latencies) = measured(set)? else { unreachable!() };
    for node in golden(&format!("{set}_nodes.csv"))? {
        if node.text("tie_c500") == "1" && node.text("rep_c500") == node.text("id") {
            let chosen = latencies.places.iter().position(|place| place.id == node.text("id")).unwrap();
            let twin =
                Measurement { source: chosen as u32, target: latencies.places.len() as u32, rtt_ms: 1.0 };
            latencies.snapshots[0].measurements.push(twin);
            latencies
                .places
                .push(Place { id: format!("{}, twin", node.text("id")), ..latencies.places[chosen].clone() });
        }
    }
    Some(Dataset::Latencies(latencies))
}

pub fn start(dataset: &Dataset, settings: &Settings) -> Result<Pipeline> {
    let mut pipeline = Pipeline::new(dataset)?;
    pipeline.configure(settings)?;
    Ok(pipeline)
}

pub fn solve(dataset: &Dataset, settings: &Settings) -> Manifold {
    let mut pipeline = start(dataset, settings).unwrap();
    pipeline.finish();
    pipeline.current().unwrap()
}

/// All that is assumed about a dataset, a line for each.
pub fn warnings(dataset: &Dataset, settings: &Settings) -> String {
    start(dataset, settings).unwrap().warnings().into_iter().map(|warning| warning.cause + "\n").collect()
}

/// The reason for which a dataset or its settings are refused.
pub fn refusal(dataset: &Dataset, settings: &Settings) -> String {
    start(dataset, settings).err().expect("it is refused").cause
}

pub fn at_threshold(threshold_ms: f64) -> Settings {
    Settings { threshold_ms: Some(threshold_ms), ..Settings::default() }
}

/// A threshold on the paper's clusters.
pub fn as_in_the_paper(threshold_ms: f64) -> Settings {
    Settings { cluster_km: Some(GOLDEN_CLUSTER_KM), ..at_threshold(threshold_ms) }
}

/// The latency fit, unclustered.
pub fn for_latency() -> Settings {
    Settings { fit: Fitting::Latency, cluster_km: Some(0.0), ..Settings::default() }
}

/// Points anywhere within some reach of the origin.
pub fn scattered(count: usize, reach: [f64; 2], seed: u64) -> Vec<[f64; 2]> {
    let mut random = Pcg64::seed_from_u64(seed);
    (0..count).map(|_| reach.map(|most| random.random_range(-most..most))).collect()
}

/// The index in a manifold of a place that [`latencies`] named by its index in the data.
pub fn index(manifold: &Manifold, place: usize) -> usize {
    manifold.places.iter().position(|own| own.id == place.to_string()).unwrap()
}

/// The pair of two places that [`latencies`] named by their indices.
pub fn pair(manifold: &Manifold, a: usize, b: usize) -> &Pair {
    manifold.pair(index(manifold, a), index(manifold, b)).unwrap()
}

pub fn pair_of<'a>(manifold: &'a Manifold, row: &Measurement) -> &'a Pair {
    pair(manifold, row.source as usize, row.target as usize)
}

pub fn place<'a>(manifold: &'a Manifold, id: &str) -> &'a ManifoldPlace {
    manifold.places.iter().find(|place| place.id == id).unwrap()
}

pub fn segments(manifold: &Manifold) -> Vec<Segment> {
    let at = |id: &str| [place(manifold, id).x, place(manifold, id).y];
    (manifold.edges.iter())
        .map(|edge| Segment { ends: [at(&edge.source), at(&edge.target)], curvature: edge.curvature })
        .collect()
}

/// Places named by their indices. `excess_ms` gives each measured pair's delay beyond that of light in fibre.
pub fn latencies(
    coordinates: Coordinates,
    points: &[[f64; 2]],
    excess_ms: impl Fn(usize, usize) -> Option<f64>,
) -> Latencies {
    let position = |index: usize| Position { x: points[index][0], y: points[index][1] };
    let km = |a: Position, b: Position| match coordinates {
        Coordinates::Geographic => great_circle_km(a, b),
        Coordinates::Plane => (a.x - b.x).hypot(a.y - b.y),
    };
    let measurements = (0..points.len())
        .flat_map(|a| (a + 1..points.len()).map(move |b| (a, b)))
        .filter_map(|(a, b)| {
            let rtt_ms = excess_ms(a, b)? + round_trip_fibre_delay_ms(km(position(a), position(b)));
            Some(Measurement { source: a as u32, target: b as u32, rtt_ms })
        })
        .collect();
    let places = (0..points.len())
        .map(|index| Place {
            id: index.to_string(),
            label: index.to_string(),
            position: Some(position(index)),
        })
        .collect();
    Latencies {
        places,
        coordinates,
        snapshots: vec![Snapshot { measurements, ..Snapshot::default() }],
        ..Latencies::default()
    }
}

/// A graph in the plane, whose nodes are named by their indices.
pub fn located_graph(points: &[[f64; 2]], edges: &[[u32; 2]], columns: &[(&str, &[f64])]) -> Dataset {
    let attribute = |&(name, values): &(&str, &[f64])| Attribute::new(name, Values::Numbers(values.to_vec()));
    Dataset::Network(Network {
        ids: (0..points.len()).map(|index| index.to_string()).collect(),
        positions: points.iter().map(|&[x, y]| Some(Position { x, y })).collect(),
        edges: edges.iter().map(|&[source, target]| Edge { source, target, directed: false }).collect(),
        edge_attributes: Attributes(columns.iter().map(attribute).collect()),
        ..Network::default()
    })
}

/// How many places each of [`towns`] has.
pub const TOWN: usize = 6;

/// Well-separated cliques in a plane 5000 km wide, joined in a chain by single links. Within a clique and on a
/// link the residual is 1 to 2 ms, and elsewhere 20 ms or more.
pub fn towns(count: usize, seed: u64) -> Latencies {
    let mut random = Pcg64::seed_from_u64(seed);
    let mut centres: Vec<[f64; 2]> = Vec::new();
    while centres.len() < count {
        let [x, y] = [(); 2].map(|()| random.random_range(0.0..5000.0));
        if centres.iter().all(|[cx, cy]| (x - cx).hypot(y - cy) > 1700.0) {
            centres.push([x, y]);
        }
    }
    let points: Vec<[f64; 2]> = (0..count * TOWN)
        .map(|index| {
            let (radius, angle) =
                (random.random_range(200.0..450.0), index as f64 * std::f64::consts::TAU / TOWN as f64);
            [centres[index / TOWN][0] + radius * angle.cos(), centres[index / TOWN][1] + radius * angle.sin()]
        })
        .collect();
    let jitter = |a: usize, b: usize| ((a * 31 + b * 17) % 13) as f64 / 13.0;
    let is_linked = |a: usize, b: usize| a / TOWN == b / TOWN || b == a + 1;
    latencies(Coordinates::Plane, &points, |a, b| {
        Some(if is_linked(a, b) { 1.0 } else { 20.0 } * (1.0 + jitter(a, b)))
    })
}

pub fn correlation(points: impl Iterator<Item = [f64; 2]> + Clone) -> f64 {
    let mean = |value: &dyn Fn([f64; 2]) -> f64| {
        points.clone().map(value).sum::<f64>() / points.clone().count() as f64
    };
    let centre = [mean(&|p| p[0]), mean(&|p| p[1])];
    let moment = |a: usize, b: usize| mean(&|p| (p[a] - centre[a]) * (p[b] - centre[b]));
    moment(0, 1) / (moment(0, 0) * moment(1, 1)).sqrt()
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance:e} of {expected}");
}
