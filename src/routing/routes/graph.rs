//! The chosen traceroutes as one graph, with the path of each probe through time.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Included};
use std::ops::{Range, RangeBounds};

use hashbrown::HashMap;

use super::clusters::{self, Cluster};
use super::{RouteSelection, Settings};
use crate::data::Sorting;
use crate::data::traceroutes::{RouteVertex, RouteVertices, Trace, Traceroutes};
use crate::error::{Error, Result};
use crate::formats::time::rounds;
use crate::routing::check_span;
use crate::routing::events::{scopes, transitions};

/// Of more probes than this, a sample is shown.
pub const DEFAULT_PROBES: usize = 50;
/// The most probes that can be asked for.
const MAX_PROBES: usize = 500;
/// The most unknown probes that a refusal names.
const MAX_NAMED: usize = 5;
const MAX_VERTICES: usize = 20_000;
const MAX_ROUNDS: usize = 200;

/// A distinct path.
#[derive(Clone, Debug)]
pub struct Route {
    /// The vertices, starting at the probe.
    pub vertices: Vec<u32>,
    /// Whether the last vertex is the target.
    pub is_reached: bool,
    /// How many traceroutes took it.
    pub count: u32,
}

/// One traceroute.
#[derive(Clone, Debug)]
pub struct RouteSample {
    pub time: f64,
    /// An index into [`RouteGraph::routes`].
    pub route: u32,
    /// The RTT to the target.
    pub rtt_ms: Option<f32>,
    /// The traceroute's range within the data's replies.
    replies: Range<u32>,
}

impl RouteSample {
    /// The lowest RTT to a host in this traceroute.
    pub fn rtt_to(&self, data: &Traceroutes, host: u32) -> Option<f32> {
        let replies = &data.replies[self.replies.start as usize..self.replies.end as usize];
        let own = replies.iter().filter(|reply| reply.host == host && reply.rtt_ms >= 0.0);
        own.map(|reply| reply.rtt_ms).reduce(f32::min)
    }
}

/// One probe's traceroutes.
#[derive(Clone, Debug)]
pub struct Track {
    /// An index into the data's sources.
    pub source: u32,
    /// The probe's vertex.
    pub vertex: u32,
    /// The traceroutes, in order of time.
    pub samples: Vec<RouteSample>,
    /// The times at which its route was seen to have changed, load balancing apart.
    pub changes: Vec<f64>,
}

impl Track {
    /// The probe's latest traceroute at a time.
    pub fn at(&self, time: f64) -> Option<&RouteSample> {
        self.samples[..self.samples.partition_point(|sample| sample.time <= time)].last()
    }

    /// Whether its route changed after one time and by another.
    pub fn changes_within(&self, [after, by]: [f64; 2]) -> bool {
        self.changes.get(self.changes.partition_point(|&time| time <= after)).is_some_and(|&time| time <= by)
    }
}

/// The union of the paths. Vertex 0 and cluster 0 are the target's.
pub struct RouteGraph {
    /// An index into the data's hosts.
    pub target: u32,
    pub vertices: Vec<RouteVertex>,
    /// The id of each vertex.
    pub ids: Vec<String>,
    /// An index into `clusters` for each vertex.
    pub cluster_of: Vec<u32>,
    /// The clusters. Every vertex is in exactly one.
    pub clusters: Vec<Cluster>,
    /// The distinct paths, in order of first appearance.
    pub routes: Vec<Route>,
    /// One for each chosen probe.
    pub tracks: Vec<Track>,
    /// The end of each round of traceroutes.
    pub round_ends: Vec<f64>,
    /// How many probes there were to choose from.
    pub available: usize,
}

impl RouteGraph {
    /// The graph for the target, probes and period of some settings.
    pub fn new(data: &Traceroutes, settings: &Settings) -> Result<Self> {
        Self::of_selection(data, &settings.selection())
    }

    fn of_selection(data: &Traceroutes, selection: &RouteSelection) -> Result<Self> {
        check_span(selection.span)?;
        let (target, mut traces) = target(data, selection.target.as_deref())?;
        traces.retain(|trace| selection.span.is_none_or(|[from, to]| (from..=to).contains(&trace.time)));
        let transitions = transitions::find(data, target, &traces, &mut RouteVertices::default());
        let sources: BTreeSet<u32> = traces.iter().map(|trace| trace.source).collect();
        let chosen = match &selection.probes[..] {
            // The probes of a reopened result were chosen when it was made.
            [] if (1..=MAX_PROBES).contains(&data.known_changes.len()) => sources.clone(),
            [] => sample(&sources, &transitions),
            ids => named(data, ids)?,
        };
        traces.retain(|trace| chosen.contains(&trace.source));
        if traces.is_empty() {
            return Err(Error::new("no traceroute is from these probes to this target in this period"));
        }

        let (mut vertices, mut numbers) = (RouteVertices::default(), HashMap::new());
        let (mut routes, mut tracks): (Vec<Route>, HashMap<u32, Track>) = Default::default();
        vertices.add(RouteVertex::Host(target));
        for &trace in &traces {
            let path = data.path(trace);
            let own = vertices.of_path(data, trace, &path);
            let (source, vertex) = (trace.source, own[0]);
            let route = *numbers.entry(own).or_insert_with_key(|own| {
                routes.push(Route { vertices: own.clone(), is_reached: path.is_reached, count: 0 });
                routes.len() as u32 - 1
            });
            routes[route as usize].count += 1;
            let track =
                tracks.entry(source).or_insert(Track { source, vertex, samples: vec![], changes: vec![] });
            track.samples.push(RouteSample {
                time: trace.time,
                route,
                rtt_ms: path.rtt_ms,
                replies: trace.replies.clone(),
            });
        }
        if vertices.list.len() > MAX_VERTICES {
            return Err(Error::new(format!(
                "these routes have over {MAX_VERTICES} routers: choose fewer probes or a shorter period"
            )));
        }
        for transition in &transitions {
            tracks.entry(transition.source).and_modify(|track| track.changes.push(transition.during[1]));
        }
        let mut tracks: Vec<Track> = tracks.into_values().collect();
        tracks.order_by_key(|track| track.vertex);
        for track in &mut tracks {
            if let Some(known) = data.known_changes.get(track.source as usize) {
                let period =
                    (Excluded(track.samples[0].time), Included(track.samples[track.samples.len() - 1].time));
                track.changes = known.iter().copied().filter(|time| period.contains(time)).collect();
            }
        }
        let ids = vertices.ids(data);
        let (clusters, cluster_of) = clusters::assign(data, &vertices.list, &ids, &routes);
        let (round_ends, available) = (round_ends(&traces, data.is_timed), sources.len());
        Ok(Self {
            target,
            vertices: vertices.list,
            ids,
            cluster_of,
            clusters,
            routes,
            tracks,
            round_ends,
            available,
        })
    }

    /// For each vertex, the mean of a value of the probe, given its vertex, over the traceroutes through it.
    pub(super) fn mean_over_probes(&self, value: &dyn Fn(u32) -> f64) -> Vec<f64> {
        let mut sums = vec![(0.0, f64::MIN_POSITIVE); self.vertices.len()];
        for route in &self.routes {
            let (value, weight) = (value(route.vertices[0]), f64::from(route.count));
            for &vertex in &route.vertices {
                let sum = &mut sums[vertex as usize];
                *sum = (sum.0 + weight * value, sum.1 + weight);
            }
        }
        sums.into_iter().map(|(sum, weight)| sum / weight).collect()
    }

    /// The period from the end of the previous round to the end of this one.
    pub fn before(&self, round: usize) -> [f64; 2] {
        [round.checked_sub(1).map_or(f64::MIN, |last| self.round_ends[last]), self.round_ends[round]]
    }

    /// How many probes have changed their route in each round.
    pub fn changes(&self) -> Vec<usize> {
        let count =
            |round| self.tracks.iter().filter(|track| track.changes_within(self.before(round))).count();
        (0..self.round_ends.len()).map(count).collect()
    }

    /// The first round that ends at or after a time. Without a time, the round with most changes, or else the last.
    pub fn round_at(&self, time: Option<f64>) -> usize {
        let changes = self.changes();
        let busiest = (0..changes.len()).rev().max_by_key(|&at| changes[at]).filter(|&at| changes[at] > 0);
        let found = time.map(|time| self.round_ends.partition_point(|&end| end < time)).or(busiest);
        found.unwrap_or(usize::MAX).min(self.round_ends.len() - 1)
    }
}

/// The wanted target, or else the one with most traceroutes, and of those the first to be measured.
fn target<'a>(data: &'a Traceroutes, wanted: Option<&str>) -> Result<(u32, Vec<&'a Trace>)> {
    let mut targets = data.by_target();
    targets.order_by_key(|(_, traces)| Reverse(traces.len()));
    let parsed =
        wanted.and_then(|wanted| wanted.parse::<std::net::IpAddr>().ok()).map(|at| at.to_canonical());
    let is_wanted = |(target, _): &(u32, _)| {
        let host = &data.hosts[*target as usize];
        wanted.is_none_or(|id| host.id == id || host.name.as_deref() == wanted)
            || parsed.is_some() && host.address == parsed
    };
    let Some(found) = targets.iter().position(is_wanted) else {
        let known: Vec<&str> = targets.iter().take(5).map(|(at, _)| &*data.hosts[*at as usize].id).collect();
        return Err(Error::new(match wanted.filter(|_| !known.is_empty()) {
            Some(wanted) => {
                format!("no traceroute goes to {wanted:?}; the commonest targets are {}", known.join(", "))
            }
            None => "no traceroute has a target's address".to_owned(),
        }));
    };
    Ok(targets.swap_remove(found))
}

fn named(data: &Traceroutes, ids: &[String]) -> Result<BTreeSet<u32>> {
    if ids.len() > MAX_PROBES {
        return Err(Error::new(format!("at most {MAX_PROBES} probes can be drawn at once")));
    }
    let find = |id: &String| data.sources.iter().position(|source| source.id == *id);
    let unknown: Vec<String> =
        ids.iter().filter(|id| find(id).is_none()).map(|id| format!("{id:?}")).collect();
    match unknown.len() {
        0 => Ok(ids.iter().filter_map(find).map(|index| index as u32).collect()),
        1..=MAX_NAMED => Err(Error::new(format!("there is no probe {}", unknown.join(" or ")))),
        count => {
            Err(Error::new(format!("there is no probe {}, nor {} more of these", unknown[0], count - 1)))
        }
    }
}

/// Chooses probes: half from the scopes of the greatest events, and the rest spread evenly.
fn sample(sources: &BTreeSet<u32>, transitions: &[transitions::Transition]) -> BTreeSet<u32> {
    if sources.len() <= DEFAULT_PROBES {
        return sources.clone();
    }
    let mut chosen = BTreeSet::new();
    let mut fill = |more: &mut dyn Iterator<Item = u32>, size: usize| {
        while chosen.len() < size
            && let Some(source) = more.next()
        {
            chosen.insert(source);
        }
    };
    fill(
        &mut scopes(transitions).into_iter().flat_map(|scope| scope.into_iter().take(12)),
        DEFAULT_PROBES / 2,
    );
    fill(&mut sources.iter().copied().step_by(2 * sources.len() / DEFAULT_PROBES), DEFAULT_PROBES);
    chosen
}

/// The last time of each round. A round shows one traceroute of each probe, so where they are few, or have no times
/// to group them by, a round ends before any probe would repeat.
fn round_ends(traces: &[&Trace], is_timed: bool) -> Vec<f64> {
    let regular = regular_round_ends(traces);
    if is_timed && traces.len() > MAX_ROUNDS {
        return regular;
    }
    let turn = |trace: &&Trace| (trace.source, regular.partition_point(|&end| end < trace.time));
    if traces.iter().map(turn).collect::<BTreeSet<_>>().len() == traces.len() {
        return regular;
    }
    let (mut ends, mut sources) = (Vec::new(), BTreeSet::new());
    for trace in traces {
        if sources.insert(trace.source) {
            ends.pop();
        } else {
            sources = BTreeSet::from([trace.source]);
        }
        ends.push(trace.time);
    }
    ends.dedup();
    if ends.len() <= MAX_ROUNDS { ends } else { regular }
}

/// The last time of each round of equal length or, where there are no such rounds, some of the times at even steps.
fn regular_round_ends(traces: &[&Trace]) -> Vec<f64> {
    let repeats: Vec<(u64, f64)> = traces.iter().map(|trace| (trace.source.into(), trace.time)).collect();
    let rounds = rounds::group(&repeats, 1);
    let mut round_ends = vec![f64::MIN; rounds.starts.len()];
    traces.iter().zip(rounds.of).for_each(|(trace, round)| round_ends[round as usize] = trace.time);
    if round_ends.len() < 2 {
        let probes = traces.iter().map(|trace| trace.source).collect::<BTreeSet<_>>().len();
        let step = traces.len().div_ceil(traces.len().div_ceil(probes).min(MAX_ROUNDS));
        round_ends = traces.chunks(step).filter_map(|round| Some(round.last()?.time)).collect();
    }
    round_ends.retain(|&time| time > f64::MIN);
    round_ends.dedup();
    round_ends
}
