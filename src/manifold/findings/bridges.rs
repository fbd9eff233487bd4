//! The bridges of a residual graph, and how well each holds when the threshold moves.

use super::Bridge;
use super::collect::worst;
use crate::curvature::{CurvatureJob, Idleness};
use crate::data::Graph;
use crate::manifold::Manifold;
use crate::manifold::network::{Clusters, Link, ROUNDING_MS, ResidualGraph};
use crate::task::{Progress, Stepper};

/// The band reaches this fraction of the threshold to either side.
const REACH: f64 = 0.25;
/// How many thresholds the band has, evenly spaced. The middle one is that in force.
const THRESHOLDS: usize = 9;
/// A curvature nearer to 0 than this is rounding.
const FLAT: f64 = 1e-9;
/// Below this a curvature is clearly negative. Above, one more edge nearby often changes its sign.
const CLEAR: f64 = -0.1;

/// A pair, with the least threshold at which it is an edge.
type Candidate = (f64, [u32; 2]);

/// Finds the curvature of each negatively curved edge at each threshold of a band about the one in force.
pub struct BridgeSweep {
    places: usize,
    /// Empty without a threshold, or without a bridge.
    thresholds_ms: Vec<f64>,
    /// Each bridge's index among the graph's edges, and its pair.
    bridges: Vec<(usize, Candidate)>,
    /// The other pairs that are edges somewhere in the band.
    others: Vec<Candidate>,
    /// For each finished threshold, each bridge's curvature, or 0 if it is no edge there.
    curvatures: Vec<Vec<f64>>,
    job: Option<CurvatureJob>,
}

fn is_edge(candidate: &Candidate, threshold_ms: f64) -> bool {
    candidate.0 <= threshold_ms + ROUNDING_MS
}

impl BridgeSweep {
    /// The graph's own curvatures must be finished.
    pub fn new(clusters: &Clusters, graph: &ResidualGraph, threshold_ms: Option<f64>) -> Self {
        let candidate = |link: &Link| (clusters.residual_ms(link).unwrap_or(f64::NEG_INFINITY), link.ends);
        let negative = graph.links().iter().enumerate().filter(|&(edge, _)| graph.curvature(edge) < -FLAT);
        let bridges: Vec<_> = negative.map(|(edge, link)| (edge, candidate(link))).collect();
        let (mut thresholds_ms, mut others) = (Vec::new(), Vec::new());
        if let Some(ms) = threshold_ms.filter(|_| !bridges.is_empty()) {
            let offset = |step: usize| REACH * (2.0 * step as f64 / (THRESHOLDS - 1) as f64 - 1.0);
            thresholds_ms.extend((0..THRESHOLDS).map(|step| ms + offset(step) * ms.abs()));
            // The links are in order of their ends, and so are the bridges.
            let is_other = |pair: &Candidate| {
                is_edge(pair, ms + REACH * ms.abs())
                    && bridges.binary_search_by_key(&pair.1, |bridge| bridge.1.1).is_err()
            };
            others.extend(clusters.links.iter().map(candidate).filter(is_other));
        }
        Self {
            places: clusters.places.len(),
            thresholds_ms,
            bridges,
            others,
            curvatures: Vec::new(),
            job: None,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.curvatures.len() == self.thresholds_ms.len()
    }

    /// The bridges come first in its graph, and only their curvatures are computed.
    fn job_at(&self, threshold_ms: f64) -> CurvatureJob {
        let bridges = self.bridges.iter().map(|bridge| &bridge.1).filter(|pair| is_edge(pair, threshold_ms));
        let others = self.others.iter().filter(|pair| is_edge(pair, threshold_ms));
        let edges: Vec<[u32; 2]> = bridges.clone().chain(others).map(|pair| pair.1).collect();
        let mut job = CurvatureJob::new(Graph::new(self.places, edges), Idleness::Fixed(0.0))
            .expect("no edge has a length to refuse");
        job.keep_first(bridges.count());
        job
    }

    /// The first bridges of the manifold that has this graph: the robust ones before the rest, and each kind by its
    /// mean curvature over the band. Without a band, or if asked, they go by their curvature alone.
    pub fn ranked(&self, manifold: &Manifold, by_curvature_alone: bool) -> Vec<Bridge> {
        /// More than the depth of any curvature, which is above −2.
        const ROBUST_LEAD: f64 = 2.0;
        let scored = self.bridges.iter().enumerate().map(|(bridge, &(edge, _))| {
            let found = self.bridge(manifold, bridge);
            let lead = if found.is_robust == Some(true) { ROBUST_LEAD } else { 0.0 };
            let over_band = found.mean_curvature.filter(|_| !by_curvature_alone).map(|mean| lead - mean);
            let edge = &manifold.edges[edge];
            (over_band.unwrap_or(-edge.curvature), [&*edge.source, &*edge.target], found)
        });
        worst(scored).collect()
    }

    fn bridge(&self, manifold: &Manifold, bridge: usize) -> Bridge {
        let (edge, (_, [a, b])) = self.bridges[bridge];
        let (edge, pair) = (&manifold.edges[edge], manifold.pair(a as usize, b as usize));
        let by_great_circle = pair.zip(manifold.fit.great_circle).map(|(p, line)| line.at(p.great_circle_km));
        let error = |predicted_ms: Option<f64>| Some(predicted_ms? - edge.rtt_ms?);
        let curvatures = self.curvatures.iter().map(|all| all[bridge]);
        let holds_at: Vec<f64> = (curvatures.clone().zip(&self.thresholds_ms))
            .filter_map(|(curvature, &ms)| (curvature < CLEAR + FLAT).then_some(ms))
            .collect();
        let mean = |sum: f64| (!self.curvatures.is_empty()).then_some(sum / THRESHOLDS as f64);
        let robustness = mean(holds_at.len() as f64);
        Bridge {
            source: edge.source.clone(),
            target: edge.target.clone(),
            curvature: edge.curvature,
            threshold_ms: edge.residual_ms,
            rtt_ms: edge.rtt_ms,
            great_circle_error_ms: error(by_great_circle),
            geodesic_error_ms: error(pair.and_then(|pair| pair.predicted_ms)),
            measured_between: edge.measured_between.clone(),
            robustness,
            is_robust: robustness.map(|fraction| fraction > 0.5),
            from_ms: holds_at.first().copied(),
            to_ms: holds_at.last().copied(),
            mean_curvature: mean(curvatures.map(|curvature| curvature.min(0.0)).sum()),
        }
    }
}

impl Stepper for BridgeSweep {
    fn step(&mut self) -> Progress {
        /// A slice goes on to further thresholds until their graphs have had this many edges.
        const SLICE_EDGES: usize = 5000;
        let mut edges = 0;
        while let Some(&threshold_ms) = self.thresholds_ms.get(self.curvatures.len()) {
            let progress = Progress::Working(self.curvatures.len() as f64 / THRESHOLDS as f64);
            if edges >= SLICE_EDGES {
                return progress;
            }
            let mut job = self.job.take().unwrap_or_else(|| self.job_at(threshold_ms));
            if job.step() != Progress::Done {
                self.job = Some(job);
                return progress;
            }
            edges += job.values().len();
            let mut values = job.values().iter().copied();
            let own =
                self.bridges.iter().map(|(_, pair)| is_edge(pair, threshold_ms).then(|| values.next())?);
            self.curvatures.push(own.map(|curvature| curvature.unwrap_or(0.0)).collect());
        }
        Progress::Done
    }
}
