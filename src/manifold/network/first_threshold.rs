//! The automatic threshold of the first release, which its sessions and links keep. It is the best of some
//! candidates, and so jumps when noise lets another win.

use super::threshold::{GAPS, MAX_EDGES_PER_PLACE, RankedPairs, Structure, largest_component};
use super::{Clusters, round_up};
use crate::data::Sorting;

/// The regular candidates admit about this many edges for each place: from a tree to a dense graph.
const EDGES_PER_PLACE: [f64; 13] = [0.9, 1.2, 1.5, 1.75, 2.0, 2.4, 2.9, 3.5, 4.2, 5.0, 6.5, 8.0, 10.0];
/// Keeps the other factors in play for data that has no bridge, or no dense region, at any threshold.
const FLOOR: f64 = 0.001;

/// The round number of milliseconds, among some candidates, whose graph has the greatest
/// `coverage² · ∛(dense² · bridging)`.
pub fn choose(clusters: &Clusters) -> f64 {
    let ranked = RankedPairs::new(clusters);
    let (pairs, places) = (&ranked.pairs, ranked.places);

    let mut counts: Vec<usize> = (1..=pairs.len().min(MAX_EDGES_PER_PLACE * places)).collect();
    let max_connected = largest_component(&ranked.graph(counts.len()));
    let just_connected =
        1 + counts.partition_point(|&edges| largest_component(&ranked.graph(edges)) < max_connected);
    let gap = |edges: usize| pairs.get(edges).map_or(0.0, |next| next.0 / pairs[edges - 1].0);
    counts.retain(|&edges| 2 * edges >= places);
    counts.order_by(|&a, &b| gap(b).total_cmp(&gap(a)));
    counts.truncate(GAPS);
    counts.push(just_connected);
    counts.extend(EDGES_PER_PLACE.map(|edges| ((edges * places as f64) as usize).clamp(1, pairs.len())));
    counts.sort_unstable();

    let (mut best_ms, mut best_score, mut tried) = (0.0, f64::NEG_INFINITY, 0);
    for threshold_ms in counts.into_iter().map(|edges| round_up(pairs[edges - 1].0)) {
        let edges = ranked.edges_within(threshold_ms);
        if std::mem::replace(&mut tried, edges) != edges {
            // The first candidate stands even if it cannot be scored.
            let score = ranked.structure(edges).map_or(0.0, |Structure { coverage, dense, bridging }| {
                coverage * coverage * libm::cbrt((FLOOR + dense) * (FLOOR + dense) * (FLOOR + bridging))
            });
            if score > best_score {
                (best_ms, best_score) = (threshold_ms, score);
            }
        }
    }
    best_ms
}
