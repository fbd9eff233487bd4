//! The events that pass the user's filters, and their similarity graph (chapter 6).

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::{RoutingEvent, RoutingEvents};
use crate::data::{Dataset, Edge, Graph, Network, Sorting};
use crate::embedding::{self, Pipeline, Space};
use crate::error::{Error, Result};
use crate::routing::check_span;
use crate::task::Stepper;

/// More events cannot be told apart on a screen. Those of greatest impact are kept.
pub const MAX_SHOWN: usize = 300;
/// About the least distance between two events in the layout, in lengths of an edge.
pub const SPACING: f64 = 0.5;

/// Which events are shown, and how their similarity is measured.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "EventSettings"))]
#[serde(default)]
pub struct Settings {
    /// Only events of at least this impact. `None` is 2 if more than 10 events have that, and otherwise 1.
    pub min_impact: Option<usize>,
    /// Only events that some path was seen to show between these times.
    pub span: Option<[f64; 2]>,
    /// Only events that a probe in this autonomous system saw.
    pub probe_asn: Option<u32>,
    /// Only events on paths to this address.
    pub target: Option<String>,
    /// Only events with this cause: an address, or a system such as `AS64496`.
    pub cause: Option<String>,
    /// The weight of shared probes in the similarity, from 0 to 1.
    pub by_probes: f64,
    /// The weight of shared causes, from 0 to 1.
    pub by_causes: f64,
    /// The weight of nearness in time, from 0 to 1.
    pub by_time: f64,
    /// The period modulo which times are compared.
    pub period: Period,
    /// The least similarity that joins two events, from 0 to 1.
    pub threshold: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            min_impact: None,
            span: None,
            probe_asn: None,
            target: None,
            cause: None,
            by_probes: 1.0,
            by_causes: 1.0,
            by_time: 0.0,
            period: Period::Absolute,
            threshold: 0.5,
        }
    }
}

/// The period modulo which times are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Period {
    /// Times are compared as they are.
    Absolute,
    /// The same time of day is near.
    Day,
    /// The same time of the week is near.
    Week,
}

/// The events that are shown, with their similarity graph and its layout.
pub struct Similarities {
    /// Ascending indices into the events.
    pub shown: Vec<usize>,
    /// How many pass the filters, shown or not.
    pub passing: usize,
    /// The minimum impact in use.
    pub min_impact: usize,
    /// The period in use, begun early enough to hold the `end` of every shown event.
    pub span: [f64; 2],
    /// The similarity graph, over the indices of `shown`.
    pub graph: Graph,
    /// The position of each of `shown`, with an edge about 1 long.
    pub points: Vec<DVec2>,
}

impl Similarities {
    /// Filters the events, compares them and lays them out. It runs to the end in one call, and is not sliced: only
    /// [`MAX_SHOWN`] bounds the time of the comparison and the layout.
    pub fn new(all: &RoutingEvents, settings: &Settings) -> Result<Self> {
        check_span(settings.span)?;
        let fractions = [settings.by_probes, settings.by_causes, settings.by_time, settings.threshold];
        if !fractions.iter().all(|fraction| (0.0..=1.0).contains(fraction)) {
            return Err(Error::new("the weights and the threshold of similarity must be from 0 to 1"));
        }
        let shared = all.events.iter().filter(|event| event.impact > 1).count();
        let min_impact = settings.min_impact.unwrap_or(if shared > 10 { 2 } else { 1 });
        let span = settings.span.unwrap_or(all.span);
        let systems: HashMap<&str, Option<u32>> =
            all.probes.iter().map(|probe| (&*probe.id, probe.asn)).collect();
        let is_cause = |wanted: &String, cause: &String| {
            cause == wanted || all.systems.get(cause).is_some_and(|asn| format!("AS{asn}") == *wanted)
        };
        let passes = |event: &RoutingEvent| {
            let pairs = || event.scope.iter();
            event.impact >= min_impact
                && event.end <= span[1]
                && event.settled >= span[0]
                && settings
                    .probe_asn
                    .is_none_or(|asn| pairs().any(|[id, _]| systems.get(&**id) == Some(&Some(asn))))
                && settings.target.as_ref().is_none_or(|wanted| pairs().any(|[_, target]| target == wanted))
                && settings
                    .cause
                    .as_ref()
                    .is_none_or(|wanted| event.causes.iter().any(|at| is_cause(wanted, at)))
        };
        let mut shown: Vec<usize> =
            (0..all.events.len()).filter(|&index| passes(&all.events[index])).collect();
        let passing = shown.len();
        shown.order_by_key(|&index| Reverse(all.events[index].impact));
        shown.truncate(MAX_SHOWN);
        shown.sort_unstable();

        let features: Vec<EventFeatures> =
            shown.iter().map(|&index| EventFeatures::of(&all.events[index])).collect();
        let pairs = (0..shown.len() as u32).flat_map(|b| (0..b).map(move |a| [a, b]));
        let is_alike = |&[a, b]: &[u32; 2]| {
            features[a as usize].similarity(&features[b as usize], settings, span[1] - span[0])
                >= settings.threshold
        };
        let graph = Graph::new(shown.len(), pairs.filter(is_alike));
        let span = [shown.iter().map(|&index| all.events[index].end).fold(span[0], f64::min), span[1]];
        Ok(Self { points: lay_out(&graph)?, shown, passing, min_impact, span, graph })
    }
}

/// What events are compared by.
pub struct EventFeatures<'a> {
    probes: BTreeSet<&'a str>,
    causes: BTreeSet<&'a str>,
    time: f64,
}

impl<'a> EventFeatures<'a> {
    pub fn of(event: &'a RoutingEvent) -> Self {
        let probes = event.scope.iter().map(|[source, _]| source.as_str()).collect();
        Self { probes, causes: event.causes.iter().map(String::as_str).collect(), time: event.midpoint() }
    }

    /// The similarity from 0 to 1, within a period of `length` seconds.
    pub fn similarity(&self, other: &Self, settings: &Settings, length: f64) -> f64 {
        let jaccard = |a: &BTreeSet<&str>, b: &BTreeSet<&str>| {
            let both = a.intersection(b).count();
            both as f64 / (a.len() + b.len() - both).max(1) as f64
        };
        let apart = (self.time - other.time).abs();
        let cyclic = |period: f64| (apart % period).min(period - apart % period) / (period / 2.0);
        let distance = match settings.period {
            Period::Absolute => apart / length.max(1.0),
            Period::Day => cyclic(86_400.0),
            Period::Week => cyclic(604_800.0),
        };
        let &Settings { by_probes, by_causes, by_time, .. } = settings;
        let sum = by_probes * jaccard(&self.probes, &other.probes)
            + by_causes * jaccard(&self.causes, &other.causes)
            + by_time * (1.0 - distance);
        sum / (by_probes + by_causes + by_time).max(f64::MIN_POSITIVE)
    }
}

fn lay_out(graph: &Graph) -> Result<Vec<DVec2>> {
    if graph.edges().is_empty() {
        let side = (graph.node_count() as f64).sqrt().ceil() as usize;
        return Ok((0..graph.node_count())
            .map(|at| DVec2::new((at % side) as f64, -((at / side) as f64)))
            .collect());
    }
    let mut pipeline = Pipeline::new(&Dataset::Network(Network {
        ids: (0..graph.node_count()).map(|node| node.to_string()).collect(),
        edges: graph
            .edges()
            .iter()
            .map(|&[source, target]| Edge { source, target, directed: false })
            .collect(),
        ..Network::default()
    }))?;
    pipeline.configure(&embedding::Settings { geometry: Some(Space::Euclidean), ..Default::default() })?;
    pipeline.finish();
    let layout = pipeline.current().ok_or_else(|| Error::new("the events could not be laid out"))?;
    Ok(spread(layout.coordinates.iter().map(|point| DVec2::from_slice(point) * layout.scale).collect()))
}

/// Pushes overlapping events apart. A stress layout packs a clique into one edge's length, however many events it
/// has, and a flapping route gives dozens.
fn spread(mut points: Vec<DVec2>) -> Vec<DVec2> {
    const MAX_ROUNDS: usize = 200;
    for _ in 0..MAX_ROUNDS {
        let mut worst: f64 = 0.0;
        for (a, b) in (0..points.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let apart = points[b] - points[a];
            if apart.length_squared() < SPACING * SPACING {
                let overlap = SPACING - apart.length();
                let push = apart.normalize_or(DVec2::from_angle(b as f64)) * overlap / 2.0;
                (points[a], points[b], worst) = (points[a] - push, points[b] + push, worst.max(overlap));
            }
        }
        if worst < 0.02 * SPACING {
            break;
        }
    }
    points
}
