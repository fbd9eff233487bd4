//! Estimates distances from a few tracers, so that each client can choose its nearest mirror unmeasured.
//!
//! The tracers measure one another and are embedded; every node measures some tracers and is placed among them.
//! The baseline, IDMaps, estimates a distance as the shortest path through the tracers that the two ends measured.

use serde::{Deserialize, Serialize};

use super::component::{embedding, validate_range};
use super::work::each;
use super::{Component, Work};
use crate::data::Sorting;
use crate::embedding::Embedding;
use crate::embedding::distances::table::DistanceTable;
use crate::embedding::methods::big_bang::BigBang;
use crate::embedding::points::Points;
use crate::embedding::quality::measures::directional_error;
use crate::error::{Error, Result};

/// Which nodes become tracers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum TracerPlacement {
    /// The nodes of the highest degree
    #[default]
    Transit,
    /// The nodes of the lowest degree
    Stub,
}

/// What a user can choose.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "MirrorSettings"))]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
pub struct Settings {
    /// The ids of the mirrors [default: random nodes]
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "ID,...", value_delimiter = ',', conflicts_with = "count")
    )]
    pub mirrors: Vec<String>,
    /// How many mirrors to take, if they are not named
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", default_value_t = Settings::default().count))]
    pub count: u32,
    /// How many nodes are tracers, which measure distances
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", default_value_t = Settings::default().tracers))]
    pub tracers: u32,
    /// Which nodes become tracers
    #[cfg_attr(feature = "cli", arg(long, value_enum, default_value_t))]
    pub placement: TracerPlacement,
    /// How many of its nearest tracers measure each node [default: all]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub measurements: Option<u32>,
    /// The dimensions of the space that the nodes are placed in
    #[cfg_attr(feature = "cli", arg(long, value_name = "D", default_value_t = Settings::default().dimensions))]
    pub dimensions: u32,
    /// Use the embedding's estimate only where it is below this fraction of the shortest path through the tracers
    #[cfg_attr(feature = "cli", arg(long, value_name = "R", default_value_t = Settings::default().threshold))]
    pub threshold: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            mirrors: Vec::new(),
            count: 10,
            tracers: 15,
            placement: TracerPlacement::Transit,
            measurements: None,
            dimensions: 7,
            threshold: 0.45,
        }
    }
}

impl Settings {
    /// Refuses settings that are out of range for any network.
    pub fn validate(&self) -> Result<()> {
        let count = if self.mirrors.is_empty() { self.count as usize } else { self.mirrors.len() };
        validate_range("number of mirrors", count, 1..=200)?;
        validate_range("number of tracers", self.tracers, 2..=200)?;
        validate_range("number of measurements", self.measurements.unwrap_or(1), 1..=200)?;
        validate_range("number of dimensions", self.dimensions, 1..=100)?;
        validate_range("threshold", self.threshold, 0.0..=2.0)
    }
}

/// The `geodesica/mirrors` result.
#[derive(Clone, Debug, Serialize)]
pub struct Mirrors {
    /// Always `geodesica/mirrors`.
    pub format: &'static str,
    /// The version of the format: 1.
    pub version: u32,
    /// The ids of the tracers.
    pub tracers: Vec<String>,
    /// The ids of the mirrors. All other nodes are clients.
    pub mirrors: Vec<String>,
    /// The accuracy of the embedding's estimates alone.
    pub euclidean: Accuracy,
    /// The accuracy of the paths through the tracers alone.
    pub additive: Accuracy,
    /// The accuracy of the threshold rule, which picks between the two estimates.
    pub threshold: Accuracy,
    /// The choice of each of the embedding's nodes, by the threshold rule.
    pub choices: Vec<MirrorChoice>,
    /// The largest component, at a scale of 1.
    pub embedding: Embedding,
}

/// How well an estimate serves the clients.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Accuracy {
    /// The fraction of the clients that choose a nearest mirror.
    pub nearest: f64,
    /// The fraction whose choice is at most twice as far as the nearest.
    pub within_twice: f64,
    /// The median size of the directional relative error, between clients and mirrors.
    pub median_error: f64,
}

/// The mirror that a node chooses.
#[derive(Clone, Debug, Serialize)]
pub struct MirrorChoice {
    /// The mirror's id.
    pub mirror: String,
    /// The estimated distance to the mirror.
    pub estimate: f64,
    /// The true distance to the mirror.
    pub distance: f64,
    /// The true distance to the nearest mirror.
    pub least_distance: f64,
}

/// A small network gets fewer tracers and mirrors than were asked for.
pub(super) fn start(component: Component, settings: &Settings, seed: u32) -> Result<Work<Mirrors>> {
    const MAX_DISTANCES: f64 = 4e7;
    settings.validate()?;
    let &Settings { count, placement, measurements, dimensions, threshold, .. } = settings;
    let nodes: Vec<u32> = (0..component.network.ids.len() as u32).collect();
    let sign = if placement == TracerPlacement::Transit { -1.0 } else { 1.0 };
    let tracers = component.least(settings.tracers, &|node| sign * component.degree(node), [seed, 0]);
    let mirrors = match component.nodes(&settings.mirrors)? {
        named if named.len() == nodes.len() => {
            return Err(Error::new("every node is a mirror, so there is no client"));
        }
        named if named.is_empty() => component.least(count.min(nodes.len() as u32 / 2), &|_| 0.0, [seed, 1]),
        named => named,
    };
    if nodes.len() as f64 * (tracers.len() + 2 * mirrors.len()) as f64 > MAX_DISTANCES {
        return Err(Error::new(
            "the distances from so many tracers and mirrors would not fit in memory: take fewer",
        ));
    }
    Ok(Work::new(async move |meter| {
        let rows = meter.part(0.05, component.rows(&tracers, None, meter)).await;
        let table = DistanceTable::from_fn(tracers.len(), |a, b| rows[a][tracers[b] as usize]);
        let simulation = BigBang { dimensions: dimensions as usize, seed, ..BigBang::default() };
        let fixed = meter.part(0.1, simulation.run(&table, None, meter)).await.points;

        let known = TracerMeasurements {
            tracers: &tracers,
            rows: &rows,
            measurements: measurements.unwrap_or(u32::MAX),
        };
        let place = |&node: &u32| {
            let (near, distances): (Vec<usize>, Vec<f64>) = known.measured(node).into_iter().unzip();
            match tracers.iter().position(|&tracer| tracer == node) {
                Some(tracer) => fixed.point(tracer).to_vec(),
                None => {
                    let near =
                        Points::from_rows(fixed.dimensions, near.iter().map(|&tracer| fixed.point(tracer)));
                    simulation.place(&near, &distances)
                }
            }
        };
        let mut points = Points { dimensions: fixed.dimensions, values: Vec::new() };
        meter
            .part(
                0.9,
                each(&nodes, 3000 * fixed.values.len(), meter, place, |point| points.values.extend(point)),
            )
            .await;
        let points = points.aligned(meter).await;

        let truth = meter.part(0.5, component.rows(&mirrors, None, meter)).await;
        let onward: Vec<Vec<f64>> = mirrors.iter().map(|&mirror| known.paths_to_tracers(mirror)).collect();
        let estimate_all = |&node: &u32| {
            let measured = known.measured(node);
            let estimates = mirrors.iter().zip(&onward).zip(&truth).map(|((&mirror, onward), truth)| {
                let paths = measured.iter().map(|&(tracer, distance)| distance + onward[tracer]);
                let additive = if mirror == node { 0.0 } else { paths.fold(f64::INFINITY, f64::min) };
                [points.distance(node as usize, mirror as usize), additive, truth[node as usize]]
            });
            (node, estimates.collect::<Vec<_>>())
        };
        let (mut scores, mut choices) = (<[Score; 3]>::default(), Vec::new());
        let gather = |(node, estimates): (u32, Vec<[f64; 3]>)| {
            if !mirrors.contains(&node) {
                let rules = [f64::INFINITY, 0.0, threshold];
                scores.iter_mut().zip(rules).for_each(|(score, rule)| score.add(&estimates, rule));
            }
            let own = mirrors.iter().position(|&mirror| mirror == node).map(|own| (own, 0.0));
            let (chosen, estimate) = own.unwrap_or_else(|| choose(&estimates, threshold));
            choices.push(MirrorChoice {
                mirror: component.network.ids[mirrors[chosen] as usize].clone(),
                estimate,
                distance: estimates[chosen][TRUTH],
                least_distance: least(&estimates, TRUTH).1,
            });
        };
        each(&nodes, 500 + 5 * mirrors.len() * tracers.len(), meter, estimate_all, gather).await;
        let [euclidean, additive, threshold] =
            scores.map(|score| score.accuracy(nodes.len() - mirrors.len()));
        Mirrors {
            format: "geodesica/mirrors",
            version: 1,
            tracers: component.ids(&tracers),
            mirrors: component.ids(&mirrors),
            euclidean,
            additive,
            threshold,
            choices,
            embedding: embedding(component.ids(&nodes), &points, component.metric.drawn(), &mirrors, &truth),
        }
    }))
}

/// The distances that the tracers have measured.
struct TracerMeasurements<'a> {
    tracers: &'a [u32],
    /// The distance from each tracer to each node.
    rows: &'a [Vec<f64>],
    measurements: u32,
}

impl TracerMeasurements<'_> {
    /// The tracers that measure a node, with their distances.
    fn measured(&self, node: u32) -> Vec<(usize, f64)> {
        let mut all: Vec<(usize, f64)> = self.rows.iter().map(|row| row[node as usize]).enumerate().collect();
        all.order_by(|a, b| a.1.total_cmp(&b.1));
        all.truncate(self.measurements as usize);
        all
    }

    /// The shortest path from a node to each tracer, through a tracer that measures the node.
    fn paths_to_tracers(&self, node: u32) -> Vec<f64> {
        let measured = self.measured(node);
        let shortest = |&tracer: &u32| {
            let paths =
                measured.iter().map(|&(first, distance)| distance + self.rows[first][tracer as usize]);
            paths.fold(f64::INFINITY, f64::min)
        };
        self.tracers.iter().map(shortest).collect()
    }
}

/// Indices into a mirror's three distances.
const EUCLIDEAN: usize = 0;
const ADDITIVE: usize = 1;
const TRUTH: usize = 2;

fn least(mirrors: &[[f64; 3]], kind: usize) -> (usize, f64) {
    mirrors
        .iter()
        .map(|mirror| mirror[kind])
        .enumerate()
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .unwrap_or_default()
}

/// The mirror that seems nearest, and how near (Eq. 23). For a single mirror this is the estimate of Eq. 21.
fn choose(mirrors: &[[f64; 3]], threshold: f64) -> (usize, f64) {
    let (euclidean, additive) = (least(mirrors, EUCLIDEAN), least(mirrors, ADDITIVE));
    if threshold.is_infinite() || euclidean.1 < threshold * additive.1 { euclidean } else { additive }
}

/// Sums over clients.
#[derive(Default)]
struct Score {
    nearest: f64,
    within_twice: f64,
    errors: Vec<f32>,
}

impl Score {
    fn add(&mut self, mirrors: &[[f64; 3]], threshold: f64) {
        let (chosen, best) = (mirrors[choose(mirrors, threshold).0][TRUTH], least(mirrors, TRUTH).1);
        self.nearest += f64::from(chosen <= best);
        self.within_twice += f64::from(chosen <= 2.0 * best);
        let error = |mirror: &[f64; 3]| {
            directional_error(choose(&[*mirror], threshold).1, mirror[TRUTH]).abs() as f32
        };
        self.errors.extend(mirrors.iter().filter(|mirror| mirror[TRUTH] > 0.0).map(error));
    }

    fn accuracy(mut self, clients: usize) -> Accuracy {
        let middle = self.errors.len() / 2;
        let median =
            (!self.errors.is_empty()).then(|| *self.errors.select_nth_unstable_by(middle, f32::total_cmp).1);
        Accuracy {
            nearest: self.nearest / clients as f64,
            within_twice: self.within_twice / clients as f64,
            median_error: median.map_or(0.0, f64::from),
        }
    }
}
