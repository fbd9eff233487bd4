//! Chooses a threshold at which the graph shows structure.
//!
//! Too low a threshold leaves scattered fragments, and too high a one leaves a single clique. In between, most
//! places hang together, in dense regions (positive curvature) joined by bridges (negative curvature). Measured
//! delays have a wide range of such thresholds, and noise decides which of them scores best. So the choice is a
//! weighted mean over the range, which noise can only nudge.

use super::{Clusters, ROUNDING_MS, quantile, round_up, round_up_to};
use crate::curvature::{Idleness, ollivier_ricci};
use crate::data::{Graph, Sorting};

/// No candidate admits many more than this, which bounds the work.
pub(super) const MAX_EDGES_PER_PLACE: usize = 25;
/// The widest few gaps in the residuals are candidates too: they part direct paths from detours.
pub(super) const GAPS: usize = 3;
/// A microsecond: below it, residuals are noise.
const MIN_MS: f64 = 0.001;

/// The measured pairs in the order in which a rising threshold makes them edges.
pub(super) struct RankedPairs {
    /// Each pair's residual, which is at least `MIN_MS`, and its ends.
    pub pairs: Vec<(f64, [u32; 2])>,
    pub places: usize,
}

/// What a graph needs for a good surface. Each is from 0 upward.
pub(super) struct Structure {
    /// The largest component's fraction of the places.
    pub coverage: f64,
    /// The mean of the curvatures' positive parts.
    pub dense: f64,
    /// The mean of their negative parts.
    pub bridging: f64,
}

impl RankedPairs {
    pub fn new(clusters: &Clusters) -> Self {
        let mut pairs: Vec<(f64, [u32; 2])> = (clusters.links.iter())
            .filter_map(|link| {
                Some(((clusters.residual_ms(link)? - ROUNDING_MS / 2.0).max(MIN_MS), link.ends))
            })
            .collect();
        pairs.order_by(|a, b| a.0.total_cmp(&b.0));
        Self { pairs, places: clusters.places.len() }
    }

    pub fn edges_within(&self, threshold_ms: f64) -> usize {
        self.pairs.partition_point(|pair| pair.0 <= threshold_ms)
    }

    pub fn graph(&self, edges: usize) -> Graph {
        Graph::new(self.places, self.pairs[..edges].iter().map(|pair| pair.1))
    }

    /// `None` if it would cost too much, since ties may admit far more edges than were meant.
    pub fn structure(&self, edges: usize) -> Option<Structure> {
        let graph = (edges <= 2 * MAX_EDGES_PER_PLACE * self.places).then(|| self.graph(edges))?;
        let curvatures = ollivier_ricci(&graph, Idleness::Fixed(0.0));
        let [dense, bridging] = [1.0, -1.0].map(|sign: f64| {
            curvatures.iter().map(|curvature| (sign * curvature).max(0.0)).sum::<f64>() / edges as f64
        });
        Some(Structure { coverage: largest_component(&graph) as f64 / self.places as f64, dense, bridging })
    }
}

/// How many places the largest component has.
pub(super) fn largest_component(graph: &Graph) -> usize {
    graph.components().iter().filter(|&&component| component == 0).count()
}

/// The mean of the thresholds on a logarithmic scale, each weighted by its graph's [`score`] and [`prior`].
///
/// The integral is taken by the trapezium rule between some candidates, and exactly over the gap above each, where
/// the graph stays the same. A wide gap is evidence in itself. It gains weight with the cube of its width, whatever
/// the prior says, and so draws the mean into it.
pub fn choose(clusters: &Clusters) -> f64 {
    /// Residuals below this fraction of the median RTT are all alike on the scale.
    const RESOLUTION: f64 = 0.001;
    /// The logarithm of a gap that chance leaves only among a few dozen pairs: a factor of 1.3.
    const CHANCE_GAP: f64 = 0.25;
    let ranked = RankedPairs::new(clusters);
    let mut rtts: Vec<f64> = clusters.links.iter().filter_map(|link| link.rtt_ms).collect();
    let Some(offset_ms) = quantile(&mut rtts, 0.5).map(|ms| RESOLUTION * ms) else { return 0.0 };
    let (pairs, places) = (ranked.pairs.len(), ranked.places);
    // The position on the scale at which the graph gets this many edges.
    let level = |edges: usize| libm::log(ranked.pairs[edges.min(pairs) - 1].0 + offset_ms);
    let fewest = (places - 1).min(pairs);
    // Each place has √n neighbours, the usual rule for a graph of nearest neighbours.
    let usual = (places as f64 * (places as f64).sqrt()).min(pairs as f64).max(2.0 * fewest as f64) / 2.0;

    let (mut mass, mut moment, mut below) = (0.0, 0.0, None);
    for edges in candidates(&ranked, fewest, usual, &level) {
        let score = ranked.structure(edges).map_or(0.0, score);
        let (weight, start, end) = (score * prior(edges as f64 / usual), level(edges), level(edges + 1));
        if let Some((last_weight, last_end)) = below.replace((weight, end)) {
            let width = start - last_end;
            mass += width * (last_weight + weight) / 2.0;
            moment +=
                width * (last_weight * (2.0 * last_end + start) + weight * (last_end + 2.0 * start)) / 6.0;
        }
        let gap = (end - start) / CHANCE_GAP;
        let in_gap = (end - start) * (weight + score * gap * gap);
        mass += in_gap;
        moment += in_gap * (start + end) / 2.0;
    }
    let mean_ms = if mass > 0.0 { libm::exp(moment / mass) - offset_ms } else { 0.0 };
    // With two digits, the step from 10 to 11 ms would add a fifth to the edges.
    round_up_to(mean_ms.max(ranked.pairs[fewest - 1].0), 3)
}

/// The numbers of edges whose graphs are scored, in ascending order: a geometric series about the usual number, and
/// those below the widest gaps.
fn candidates(ranked: &RankedPairs, fewest: usize, usual: f64, level: &dyn Fn(usize) -> f64) -> Vec<usize> {
    /// The series' ends, as multiples of the usual number. Far regions may join only in a dense graph.
    const SPAN: [f64; 2] = [0.4, 4.0];
    /// The series ends at this many edges for each place, if not before.
    const DENSEST: usize = 20;
    /// A gap whose logarithm is less than this gains too little weight to be worth a graph.
    const NARROW_GAP: f64 = 0.05;
    let (pairs, places) = (ranked.pairs.len(), ranked.places);
    let gap = |edges: usize| level(edges + 1) - level(edges);
    let mut counts: Vec<usize> =
        (fewest..pairs.min(MAX_EDGES_PER_PLACE * places)).filter(|&edges| gap(edges) > NARROW_GAP).collect();
    counts.order_by(|&a, &b| gap(b).total_cmp(&gap(a)));
    counts.truncate(GAPS);

    // A small graph's score turns on single edges, and is cheap. A large one's is smooth, and costly.
    let steps = (1000 / places).clamp(4, 24);
    let least = (SPAN[0] * usual).max(fewest as f64);
    let most = (SPAN[1] * usual).min(pairs.min(DENSEST * places) as f64);
    let at = |step: usize| (least * libm::pow(most / least, step as f64 / steps as f64)).round() as usize;
    counts.extend((0..=steps).map(at));
    // Pairs that tie become edges together.
    counts.iter_mut().for_each(|edges| *edges = ranked.edges_within(ranked.pairs[*edges - 1].0));
    counts.sort_unstable();
    counts.dedup();
    counts
}

/// `coverage⁶ · dense² · bridging`. A product, since each is needed; hills count double, since they make the picture.
fn score(Structure { coverage, dense, bridging }: Structure) -> f64 {
    /// Keeps the other factors in play for data that has no bridge, or no dense region, at any threshold.
    const FLOOR: f64 = 1e-4;
    let (covered, dense) = (coverage * coverage * coverage, FLOOR + dense);
    covered * covered * dense * dense * (FLOOR + bridging)
}

/// How plausible a multiple of the usual number of edges is: a half at 1.4 times or a 1.4th. Its tails are heavy, as
/// those of Student's distribution are, so that a far better graph prevails.
fn prior(multiple: f64) -> f64 {
    const WIDTH: f64 = 0.8;
    let deviation = libm::log(multiple) / WIDTH;
    libm::pow(1.0 + deviation * deviation, -4.0)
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
