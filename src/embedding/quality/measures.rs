//! The measures of a layout by which the papers compare their methods, taken one source at a time.

use std::collections::BTreeMap;

use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::{Quality, StressAccumulator};
use crate::data::Graph;
use crate::data::paths::search_work;
use crate::embedding::distances::metric::Metric;
use crate::embedding::distances::table::DistanceTable;
use crate::embedding::drawing::MethodLayout;
use crate::embedding::kernel::{LANES, measure_to, to_blocks};
use crate::embedding::methods::field::{Blocks, squared_distances};
use crate::embedding::points::{Points, add_multiple};
use crate::embedding::random;
use crate::embedding::search::problem::ComponentSummary;
use crate::numeric::widest;
use crate::task::Meter;

/// Further measures of a layout's quality. A pair's drawn distance is taken at the result's `scale`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Measures {
    /// NE: 1 less the mean Jaccard index of the nodes within two edges of a node, and equally many nearest to it.
    pub neighbourhood_error: f64,
    /// CD: the stress between the centres of clusters. Only in Euclidean space, and with at least three clusters.
    pub cluster_distance: Option<f64>,
    /// The mean symmetric pair distortion: the longer of a pair's two distances over the shorter.
    pub pair_distortion: f64,
    /// The greatest symmetric pair distortion.
    pub worst_pair_distortion: f64,
    /// The fraction of the pairs whose symmetric distortion is over 1.3.
    pub distorted_pairs: f64,
    /// The 5th, 25th, 50th, 75th and 95th percentiles of the directional relative error.
    pub directional_error: [f64; 5],
}

/// By how many times the shorter of the two a drawn distance exceeds its target. A symmetric pair distortion is 1
/// plus the size of this.
pub fn directional_error(drawn: f64, target: f64) -> f64 {
    (drawn - target) / drawn.min(target)
}

/// All that is measured of a layout.
pub(in crate::embedding) struct Scores {
    pub quality: Quality,
    /// Target distance for one unit of the space.
    pub scale: f64,
    /// How many nodes of the largest component were sources, unless all were.
    pub sources: Option<u32>,
    pub measures: Measures,
}

/// What a layout is measured against.
pub(in crate::embedding) struct Scorer<'a> {
    pub metric: &'a Metric,
    pub summary: &'a ComponentSummary,
    /// The distances of the largest component, if they have been tabulated.
    pub table: Option<&'a DistanceTable>,
    pub clusters: &'a [Option<u32>],
    pub seed: u32,
}

impl Scorer<'_> {
    pub async fn score(&self, layout: &MethodLayout, meter: &Meter) -> Scores {
        /// Up to this many nodes, each is a source. Beyond, as many pairs are measured.
        const MAX_EXACT_NODES: usize = 3_000;
        const MIN_SOURCES: usize = 200;
        let (Self { metric, summary, .. }, mut random) = (self, random(self.seed, 0x107));
        let (mut accumulator, mut sampled, mut extremes) = (None, None, (f64::INFINITY, 0.0_f64));
        let (mut neighbourhoods, mut overlap, mut scored) = (Neighbourhoods::new(metric.drawn()), 0.0, 0.0);
        for (index, (nodes, (graph, diameter))) in metric.components.iter().zip(&summary.graphs).enumerate() {
            let (count, negligible) = (nodes.len(), (1e-9 * diameter / summary.unit).max(1e-15) as f32);
            let mut sources = Vec::from_iter(0..count);
            if count > MAX_EXACT_NODES {
                sources.shuffle(&mut random);
                sources.truncate((MAX_EXACT_NODES * MAX_EXACT_NODES / count).max(MIN_SOURCES));
                sampled = sampled.or(Some(sources.len() as u32));
            }
            let (distances_from_node, weight) =
                (distances_from_node(layout, nodes), count as f64 / sources.len() as f64);
            for (done, &source) in sources.iter().enumerate().filter(|_| count > 1) {
                let targets: Vec<f32> = match self.table.filter(|_| index == 0) {
                    Some(table) => {
                        let factor = (table.unit / summary.unit) as f32;
                        table.row(source).into_iter().map(|target| target * factor).collect()
                    }
                    None => {
                        meter.spend(search_work(graph)).await;
                        let distances = metric.rule.distances_from(graph, source as u32);
                        distances.into_iter().map(|distance| (distance / summary.unit) as f32).collect()
                    }
                };
                let drawn = distances_from_node(source);
                // When every node is a source, each pair need be counted from only one of its ends.
                let (ends, fraction) =
                    if count > MAX_EXACT_NODES { (count, 0.5 * weight) } else { (source, 1.0) };
                let accumulator =
                    accumulator.get_or_insert_with(|| StressAccumulator::new(rough_scale(&targets, &drawn)));
                accumulator.add(&targets[..ends], &drawn, fraction, |target| target > negligible);
                for (&target, drawn) in targets[..ends].iter().zip(&drawn).filter(|pair| *pair.0 > negligible)
                {
                    let ratio = drawn / f64::from(target);
                    extremes = (extremes.0.min(ratio), extremes.1.max(ratio));
                }
                overlap += weight * neighbourhoods.overlap(nodes, source, &drawn);
                scored += weight;
                meter.spend(count * (12 + layout.dimensions() / 8)).await;
                meter.set_progress(done as f64 / sources.len() as f64);
            }
        }
        let accumulator = accumulator.unwrap_or_else(|| StressAccumulator::new(1.0));
        let (quality, scale) = accumulator.fit();
        let errors: Vec<(f64, f64)> =
            accumulator.ratios(scale).map(|(ratio, pairs)| (error_of(ratio), pairs)).collect();
        let pairs = errors.iter().map(|bin| bin.1).sum::<f64>().max(f64::MIN_POSITIVE);
        let mean = |term: fn(f64) -> f64| {
            errors.iter().map(|bin| term(bin.0) * bin.1).fold(0.0, |a, b| a + b) / pairs
        };
        let percentile = |fraction: f64| {
            let mut below = 0.0;
            let reaches = |bin: &&(f64, f64)| {
                below += bin.1;
                below >= fraction * pairs
            };
            errors.iter().find(reaches).map_or(0.0, |bin| bin.0)
        };
        let worst = error_of(scale * extremes.0).abs().max(error_of(scale * extremes.1));
        let measures = Measures {
            neighbourhood_error: if scored > 0.0 { (1.0 - overlap / scored).max(0.0) } else { 0.0 },
            cluster_distance: layout.flat().and_then(|points| self.cluster_distance(&points)),
            pair_distortion: 1.0 + mean(f64::abs),
            worst_pair_distortion: if errors.is_empty() { 1.0 } else { 1.0 + worst },
            distorted_pairs: mean(|error| f64::from(error.abs() > 0.3)),
            directional_error: [0.05, 0.25, 0.5, 0.75, 0.95].map(percentile),
        };
        Scores { quality, scale, sources: sampled, measures }
    }

    /// Eq. 3.3 of Miller's dissertation on the largest component, as a mean over the pairs of clusters and at its
    /// best scale. Two clusters should be as far apart as the fraction of the edges that do not join them.
    fn cluster_distance(&self, points: &Points) -> Option<f64> {
        const MAX_CLUSTERS: usize = 1_000;
        let (graph, nodes) = (self.metric.drawn(), &self.metric.components[0]);
        let (mut centres, mut ties, mut edges) = (BTreeMap::new(), BTreeMap::new(), 0.0);
        for &node in nodes {
            edges += 0.5 * graph.neighbours(node).len() as f64;
            let Some(cluster) = self.clusters[node as usize] else { continue };
            let (sum, size) = centres.entry(cluster).or_insert_with(|| (vec![0.0; points.dimensions], 0.0));
            add_multiple(sum, 1.0, points.point(node as usize));
            *size += 1.0;
            for other in graph.neighbours(node).iter().filter_map(|&next| self.clusters[next as usize]) {
                *ties.entry((cluster, other)).or_insert(0.0) += 1.0;
            }
        }
        if !(3..=MAX_CLUSTERS).contains(&centres.len()) {
            return None;
        }
        centres.values_mut().for_each(|(sum, size)| sum.iter_mut().for_each(|value| *value /= *size));
        let (mut ratios, mut squares, mut pairs) = (0.0, 0.0, 0.0);
        for (&a, (p, _)) in &centres {
            for (&b, (q, _)) in centres.range(..a) {
                let ratio = crate::embedding::points::distance(p, q)
                    / (1.0 - ties.get(&(a, b)).unwrap_or(&0.0) / edges);
                (ratios, squares, pairs) = (ratios + ratio, squares + ratio * ratio, pairs + 1.0);
            }
        }
        Some(1.0 - ratios * ratios / (pairs * squares)).filter(|stress: &f64| stress.is_finite())
    }
}

/// The directional error of a ratio. Nodes that coincide count as a millionth of their distance apart.
fn error_of(ratio: f64) -> f64 {
    directional_error(ratio.max(1e-6), 1.0)
}

fn rough_scale(targets: &[f32], drawn: &[f64]) -> f64 {
    let scale = targets.iter().copied().map(f64::from).sum::<f64>() / drawn.iter().sum::<f64>();
    if scale.is_normal() { scale } else { 1.0 }
}

/// A function that gives the drawn distances from one of `nodes` to each.
fn distances_from_node<'a>(
    layout: &'a MethodLayout,
    nodes: &'a [u32],
) -> Box<dyn Fn(usize) -> Vec<f64> + 'a> {
    let collect = |block: &dyn Fn(usize) -> [f64; LANES]| {
        let mut drawn = Vec::from_iter((0..nodes.len().div_ceil(LANES)).map(block)).into_flattened();
        drawn.truncate(nodes.len());
        drawn
    };
    match layout {
        MethodLayout::Surface(drawing) => {
            let points: Vec<_> = nodes.iter().map(|&node| drawing.points[node as usize]).collect();
            let blocks = to_blocks(&points);
            Box::new(move |from| collect(&|block| measure_to(drawing.shape, &blocks[block], points[from])))
        }
        MethodLayout::Flat(all) => {
            let rows = nodes.iter().map(|&node| all.point(node as usize));
            let blocks = Blocks::new(&Points::from_rows(all.dimensions, rows).centred());
            Box::new(move |from| {
                let point: Vec<f32> =
                    blocks.block(from / LANES).iter().map(|row| row[from % LANES]).collect();
                collect(&|block| {
                    widest(
                        #[inline(always)]
                        || squared_distances(blocks.block(block), point.iter().copied()).map(f32::sqrt),
                    )
                    .map(f64::from)
                })
            })
        }
    }
}

/// The nodes within two edges of one node after another.
struct Neighbourhoods<'a> {
    graph: &'a Graph,
    /// The last node in whose neighbourhood each was found.
    marks: Vec<u32>,
}

impl<'a> Neighbourhoods<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self { graph, marks: vec![u32::MAX; graph.node_count()] }
    }

    /// The Jaccard index for one of a component's `nodes`, given its drawn distance to each.
    fn overlap(&mut self, nodes: &[u32], source: usize, drawn: &[f64]) -> f64 {
        let (graph, node, mut size) = (self.graph, nodes[source], 0);
        self.marks[node as usize] = node;
        for &next in graph.neighbours(node) {
            for &near in graph.neighbours(next).iter().chain([&next]) {
                size += usize::from(std::mem::replace(&mut self.marks[near as usize], node) != node);
            }
            if size + 1 == nodes.len() {
                return 1.0;
            }
        }
        let key =
            |(&drawn, &other): (&f64, &u32)| u64::from((drawn as f32).to_bits()) << 32 | u64::from(other);
        let mut keys: Vec<u64> = drawn.iter().zip(nodes).map(key).collect();
        keys.swap_remove(source);
        let (nearest, ..) = keys.select_nth_unstable(size);
        let shared = nearest.iter().filter(|&&key| self.marks[key as u32 as usize] == node).count();
        shared as f64 / (2 * size - shared) as f64
    }
}
