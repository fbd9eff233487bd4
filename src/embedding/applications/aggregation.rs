//! Topology aggregation: the distances between a network's border nodes, summarised in a few numbers for each.
//!
//! Big-Bang Simulation gives each coordinates. The baseline (Awerbuch and Shavitt, "Topology aggregation for
//! directed graphs", 2001) keeps as many edges: a minimum spanning tree of the border nodes, and random ones.

use std::collections::BTreeSet;

use glam::DVec2;
use rand::RngExt;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::component::{embedding, validate_range};
use super::work::each;
use super::{Component, Work};
use crate::data::{Graph, paths};
use crate::embedding::distances::metric::skeleton;
use crate::embedding::distances::table::DistanceTable;
use crate::embedding::methods::big_bang::BigBang;
use crate::embedding::quality::measures::directional_error;
use crate::embedding::{Embedding, random};
use crate::error::Result;

/// What a user can choose.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "AggregationSettings"))]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
pub struct Settings {
    /// The ids of the border nodes [default: the outermost by position, or else those of least degree]
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "ID,...", value_delimiter = ',', conflicts_with = "count")
    )]
    pub border: Vec<String>,
    /// How many border nodes to take, if they are not named
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", default_value_t = Settings::default().count))]
    pub count: u32,
    /// How many coordinates, or edges, to spend on each border node
    #[cfg_attr(feature = "cli", arg(long, value_name = "D", default_value_t = Settings::default().dimensions))]
    pub dimensions: u32,
    /// How many times worse it is to understate a distance than to overstate it
    #[cfg_attr(feature = "cli", arg(long, value_name = "P", default_value_t = Settings::default().price))]
    pub price: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { border: Vec::new(), count: 50, dimensions: 4, price: 512.0 }
    }
}

const MAX_NODES: usize = 1000;

impl Settings {
    /// Refuses settings that are out of range for any network.
    pub fn validate(&self) -> Result<()> {
        let count = if self.border.is_empty() {
            self.count as usize
        } else {
            BTreeSet::from_iter(&self.border).len()
        };
        validate_range("number of border nodes", count, 2..=MAX_NODES)?;
        validate_range("number of dimensions", self.dimensions, 1..=100)?;
        validate_range("price", self.price, 1.0..=1e4)
    }
}

/// The `geodesica/aggregation` result.
#[derive(Clone, Debug, Serialize)]
pub struct Aggregation {
    /// Always `geodesica/aggregation`.
    pub format: &'static str,
    /// The version of the format: 1.
    pub version: u32,
    /// The setting that was used.
    pub dimensions: u32,
    /// The setting that was used.
    pub price: f64,
    /// How well the coordinates reproduce the distances.
    pub big_bang: Fidelity,
    /// How well paths through the spanning trees reproduce them.
    pub spanning_trees: Fidelity,
    /// The union of the trees: two indices into the embedding's nodes, and a length.
    pub tree_edges: Vec<(u32, u32, f64)>,
    /// The border nodes, at a scale of 1.
    pub embedding: Embedding,
}

/// The errors over all pairs of border nodes whose distance is above zero.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Fidelity {
    /// The mean of how many times too long or too short a distance is.
    pub mean_distortion: f64,
    /// The greatest overstatement times the greatest understatement.
    pub worst_distortion: f64,
    /// The fraction of the distances that are underestimated by more than 1%.
    pub understated: f64,
}

impl Fidelity {
    fn of(rows: &[Vec<f64>], estimated: &dyn Fn(usize, usize) -> f64) -> Self {
        let (mut pairs, mut sum, mut understated, mut lowest, mut highest) =
            (0.0_f64, 0.0, 0.0, 0.0_f64, 0.0_f64);
        for (a, row) in rows.iter().enumerate() {
            for (b, &given) in row[..a].iter().enumerate().filter(|(_, given)| **given > 0.0) {
                let error = directional_error(estimated(a, b), given);
                (pairs, sum, lowest, highest) =
                    (pairs + 1.0, sum + error.abs(), lowest.min(error), highest.max(error));
                understated += f64::from(estimated(a, b) < 0.99 * given);
            }
        }
        Self {
            mean_distortion: 1.0 + sum / pairs.max(1.0),
            worst_distortion: (1.0 - lowest) * (1.0 + highest),
            understated: understated / pairs.max(1.0),
        }
    }
}

pub(super) fn start(component: Component, settings: &Settings, seed: u32) -> Result<Work<Aggregation>> {
    settings.validate()?;
    let &Settings { count, dimensions, price, .. } = settings;
    let border = if settings.border.is_empty() {
        default_border(&component, count, seed)
    } else {
        component.nodes(&settings.border)?
    };
    Ok(Work::new(async move |meter| {
        let rows = meter.part(0.1, component.rows(&border, Some(&border), meter)).await;
        let table = DistanceTable::from_fn(border.len(), |a, b| rows[a][b]);
        let simulation = BigBang { dimensions: dimensions as usize, price, seed, ..BigBang::default() };
        let points = meter.part(0.95, simulation.run(&table, None, meter)).await.points.aligned(meter).await;

        let with_length = |[a, b]: [u32; 2]| ([a, b], rows[a as usize][b as usize]);
        let pairs = trees(&rows, dimensions as usize * border.len(), seed);
        let trees = Graph::with_lengths(border.len(), pairs.iter().copied().map(with_length));
        let (all, mut estimated): (Vec<u32>, _) = ((0..border.len() as u32).collect(), Vec::new());
        let from = |&node: &u32| paths::distances_from(&trees, node);
        each(&all, paths::search_work(&trees), meter, from, |row| estimated.push(row)).await;

        let clique = all.iter().flat_map(|&a| (0..a).map(move |b| [a, b])).map(with_length);
        let clique = Graph::with_lengths(border.len(), clique);
        let drawn = skeleton(&clique, clique.lengths().unwrap_or_default());
        Aggregation {
            format: "geodesica/aggregation",
            version: 1,
            dimensions,
            price,
            big_bang: Fidelity::of(&rows, &|a, b| points.distance(a, b)),
            spanning_trees: Fidelity::of(&rows, &|a, b| estimated[a][b]),
            tree_edges: pairs.into_iter().map(with_length).map(|([a, b], length)| (a, b, length)).collect(),
            embedding: embedding(component.ids(&border), &points, &drawn, &all, &rows),
        }
    }))
}

/// The nodes nearest to the sides of the box round all positions, if all have one; else those of least degree.
fn default_border(component: &Component, count: u32, seed: u32) -> Vec<u32> {
    let points: Vec<DVec2> =
        component.network.positions.iter().flatten().map(|at| DVec2::new(at.x, at.y)).collect();
    if points.len() < component.network.ids.len() {
        return component.least(count, &|node| component.degree(node), [seed, 0]);
    }
    let (low, high) =
        points.iter().fold((DVec2::MAX, DVec2::MIN), |(low, high), &at| (low.min(at), high.max(at)));
    let depth = |at: DVec2| (at - low).min(high - at).min_element();
    component.least(count, &|node| depth(points[node as usize]), [seed, 0])
}

/// The pairs of a minimum spanning tree, and then of random ones until there are `limit`, or all.
fn trees(rows: &[Vec<f64>], limit: usize, seed: u32) -> BTreeSet<[u32; 2]> {
    let ordered = |a: usize, b: usize| [a.min(b) as u32, a.max(b) as u32];
    let mut pairs = BTreeSet::new();
    // Prim's method. Each node that is still outside has its nearest one inside.
    let mut outside: Vec<[usize; 2]> = (1..rows.len()).map(|node| [node, 0]).collect();
    while !outside.is_empty() {
        let gap = |place: &usize| rows[outside[*place][0]][outside[*place][1]];
        let place = (0..outside.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or_default();
        let [joined, inside] = outside.swap_remove(place);
        pairs.insert(ordered(joined, inside));
        for [node, nearest] in &mut outside {
            if rows[*node][joined] < rows[*node][*nearest] {
                *nearest = joined;
            }
        }
    }
    let (limit, mut random) = (limit.min(rows.len() * (rows.len() - 1) / 2), random(seed, 1));
    let mut order: Vec<usize> = (0..rows.len()).collect();
    while pairs.len() < limit {
        order.shuffle(&mut random);
        for place in 1..order.len() {
            if pairs.len() < limit {
                pairs.insert(ordered(order[place], order[random.random_range(0..place as u32) as usize]));
            }
        }
    }
    pairs
}
