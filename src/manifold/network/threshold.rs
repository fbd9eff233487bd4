//! Chooses a threshold at which the graph shows structure.
//!
//! Too low a threshold leaves scattered fragments, and too high a one leaves a single clique. In between, most
//! places hang together, in dense regions (positive curvature) joined by bridges (negative curvature).

use super::{Clusters, ROUNDING_MS, round_up};
use crate::curvature::{Idleness, ollivier_ricci};
use crate::data::{Graph, Sorting};

/// The regular candidates admit about this many edges for each place: from a tree to a dense graph.
const EDGES_PER_PLACE: [f64; 13] = [0.9, 1.2, 1.5, 1.75, 2.0, 2.4, 2.9, 3.5, 4.2, 5.0, 6.5, 8.0, 10.0];
/// No candidate admits many more than this, which bounds the work.
const MAX_EDGES_PER_PLACE: usize = 25;
/// The widest few gaps in the residuals are candidates too: they part direct paths from detours.
const GAPS: usize = 3;
/// A microsecond: below it, residuals are noise.
const MIN_MS: f64 = 0.001;

/// The round number of milliseconds, among some candidates, whose graph has the most [`structure`].
pub fn choose(clusters: &Clusters) -> f64 {
    let mut pairs: Vec<(f64, [u32; 2])> = (clusters.links.iter())
        .filter_map(|link| Some(((clusters.residual_ms(link)? - ROUNDING_MS / 2.0).max(MIN_MS), link.ends)))
        .collect();
    pairs.order_by(|a, b| a.0.total_cmp(&b.0));
    let places = clusters.places.len();
    let graph = |edges: usize| Graph::new(places, pairs[..edges].iter().map(|pair| pair.1));

    let mut counts: Vec<usize> = (1..=pairs.len().min(MAX_EDGES_PER_PLACE * places)).collect();
    let max_connected = largest_component(&graph(counts.len()));
    let just_connected =
        1 + counts.partition_point(|&edges| largest_component(&graph(edges)) < max_connected);
    let gap = |edges: usize| pairs.get(edges).map_or(0.0, |next| next.0 / pairs[edges - 1].0);
    counts.retain(|&edges| 2 * edges >= places);
    counts.order_by(|&a, &b| gap(b).total_cmp(&gap(a)));
    counts.truncate(GAPS);
    counts.push(just_connected);
    counts.extend(EDGES_PER_PLACE.map(|edges| ((edges * places as f64) as usize).clamp(1, pairs.len())));
    counts.sort_unstable();

    let (mut best_ms, mut best_score, mut tried) = (0.0, f64::NEG_INFINITY, 0);
    for threshold_ms in counts.into_iter().map(|edges| round_up(pairs[edges - 1].0)) {
        let edges = pairs.partition_point(|pair| pair.0 <= threshold_ms);
        // Ties may admit far more edges than were meant. The first candidate stands even so, unscored.
        let is_affordable = edges <= 2 * MAX_EDGES_PER_PLACE * places;
        if std::mem::replace(&mut tried, edges) != edges {
            let score = if is_affordable { structure(&graph(edges)) } else { 0.0 };
            if score > best_score {
                (best_ms, best_score) = (threshold_ms, score);
            }
        }
    }
    best_ms
}

/// How many places the largest component has.
fn largest_component(graph: &Graph) -> usize {
    graph.components().iter().filter(|&&component| component == 0).count()
}

/// `coverage² · ∛(dense² · bridging)`: the largest component's fraction of the places, and the means of the
/// curvatures' positive and negative parts. A product, since each is needed; hills count double, since they
/// make the picture.
fn structure(graph: &Graph) -> f64 {
    /// Keeps the other factors in play for data that has no bridge, or no dense region, at any threshold.
    const FLOOR: f64 = 0.001;
    let coverage = largest_component(graph) as f64 / graph.node_count() as f64;
    let curvatures = ollivier_ricci(graph, Idleness::Fixed(0.0));
    let [dense, bridging] = [1.0, -1.0].map(|sign: f64| {
        FLOOR
            + curvatures.iter().map(|curvature| (sign * curvature).max(0.0)).sum::<f64>()
                / curvatures.len() as f64
    });
    coverage * coverage * libm::cbrt(dense * dense * bridging)
}

/// Thresholds whose numbers of edges grow by a constant factor.
pub fn sweep_thresholds(clusters: &Clusters) -> Vec<f64> {
    const STEPS: usize = 9;
    /// Edges for each place: from fewer than a tree has to a dense graph.
    const DENSITIES: [f64; 2] = [0.75, 12.0];
    let mut residuals: Vec<f64> = clusters.residuals_ms().collect();
    residuals.sort_unstable_by(f64::total_cmp);
    let (pairs, places) = (residuals.len() as f64, clusters.places.len() as f64);
    let (min_edges, max_edges) =
        ((DENSITIES[0] * places).min(pairs / 3.0), (DENSITIES[1] * places).min(pairs));
    let at = |step: usize| {
        let edges = min_edges * libm::pow(max_edges / min_edges, step as f64 / (STEPS - 1) as f64);
        let ms = *residuals.get((edges.round() as usize).max(1) - 1)?;
        Some(if ms > 0.0 { round_up(ms) } else { 0.0 })
    };
    let mut thresholds: Vec<f64> = (0..STEPS).filter_map(at).collect();
    thresholds.dedup_by_key(|&mut threshold| residuals.partition_point(|&ms| ms <= threshold));
    thresholds
}
