//! Routing events, inferred from paths that change alike at one time (chapter 5).

mod balancers;
pub mod similarity;
mod sweep;
pub(super) mod transitions;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{Probe, is_time};
use crate::data::Sorting;
use crate::data::traceroutes::{Host, RouteVertex, RouteVertices, Traceroutes};
use crate::formats::time::iso;
use crate::formats::write::{Cell, Csv};
use sweep::EventCandidate;
use transitions::{PathChange, Transition};

/// The `geodesica/events` result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RoutingEvents {
    /// Always `geodesica/events`.
    pub format: String,
    /// The version of the format: 1.
    pub version: u32,
    /// The events, in order of time.
    pub events: Vec<RoutingEvent>,
    /// The times of the first traceroute and the last.
    pub span: [f64; 2],
    /// Whether times are Unix seconds, and not the order of the files.
    pub is_timed: bool,
    /// The probes in the scope of some event, whatever its impact.
    pub probes: Vec<Probe>,
    /// The autonomous system of each cause that has one.
    pub systems: BTreeMap<String, u32>,
}

/// Something that happened to the network.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RoutingEvent {
    /// The last time at which a path of the scope was still as before.
    pub start: f64,
    /// The first time at which a path of the scope had changed.
    pub end: f64,
    /// Whether the causes appeared or disappeared.
    #[serde(rename = "type")]
    pub kind: EventType,
    /// The size of the scope.
    pub impact: usize,
    /// The source and target of each path that changed.
    pub scope: Vec<[String; 2]>,
    /// The addresses that all of those paths left or took up.
    pub causes: Vec<String>,
    /// The causes that the paths left.
    pub left: Vec<String>,
    /// The causes, and their systems such as `AS64496`, that are neither wholly left nor wholly new: some path of
    /// the scope uses one although it was left, or used it before it was taken up. Older results lack this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub kept: Option<Vec<String>>,
    /// The median change in RTT over the scope, among the paths that reached their target both times.
    pub rtt_change_ms: Option<f64>,
    /// The time by which the whole scope had been seen to change.
    pub settled: f64,
}

/// What became of an event's causes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum EventType {
    /// All causes appeared in the paths.
    Up,
    /// All causes disappeared from the paths.
    Down,
    /// Some causes appeared, and some disappeared.
    Unknown,
}

impl EventType {
    /// The serialised name.
    pub fn name(self) -> &'static str {
        ["up", "down", "unknown"][self as usize]
    }
}

impl RoutingEvent {
    /// The middle of its window, by which events are ordered and compared. They are shown at their `end`.
    pub fn midpoint(&self) -> f64 {
        self.start.midpoint(self.end)
    }
}

/// Infers every event, however small its scope. It runs to the end in one call, and is not sliced.
pub fn infer(data: &Traceroutes) -> RoutingEvents {
    let (mut vertices, mut transitions) = (RouteVertices::default(), Vec::new());
    for (target, traces) in data.by_target() {
        transitions.extend(transitions::find(data, target, &traces, &mut vertices));
    }
    let (mut sources, mut systems) = (BTreeSet::new(), BTreeMap::new());
    let candidates = sweep::candidates(&transitions);
    let mut events = Vec::new();
    for candidate in sweep::maximal(&candidates, transitions.len()) {
        let members: Vec<&Transition> =
            candidate.members.iter().map(|&at| &transitions[at as usize]).collect();
        let causes = causes(candidate, &vertices, members[0].target);
        let hosts = causes.iter().map(|&(host, _)| &data.hosts[host as usize]);
        systems.extend(hosts.filter_map(|host| Some((host.id.clone(), host.asn?))));
        sources.extend(members.iter().map(|member| member.source));
        events.push(event(data, &members, &causes));
    }
    events.order_by(|a, b| {
        let by_content = || (&a.scope, &a.causes, &a.left).cmp(&(&b.scope, &b.causes, &b.left));
        a.midpoint().total_cmp(&b.midpoint()).then_with(by_content).then(a.end.total_cmp(&b.end))
    });
    RoutingEvents {
        format: "geodesica/events".to_owned(),
        version: 1,
        events,
        span: [data.traces.first(), data.traces.last()].map(|trace| trace.map_or(0.0, |trace| trace.time)),
        is_timed: data.is_timed,
        probes: sources.into_iter().map(|source| Probe::of(&data.sources[source as usize])).collect(),
        systems,
    }
}

/// The sources in the scope of each event among some transitions, the greatest first.
pub(super) fn scopes(transitions: &[Transition]) -> Vec<Vec<u32>> {
    let candidates = sweep::candidates(transitions);
    let mut found: Vec<&Vec<u32>> =
        sweep::maximal(&candidates, transitions.len()).map(|one| &one.members).collect();
    found.order_by_key(|&members| (std::cmp::Reverse(members.len()), members));
    found.iter().map(|members| members.iter().map(|&at| transitions[at as usize].source).collect()).collect()
}

/// The hosts that may have caused an event, and whether each was gained.
///
/// When a link fails, some paths leave only its one end and some only the other. Then no vertex is common to the
/// scope, and the link's ends stand in.
fn causes(candidate: &EventCandidate, vertices: &RouteVertices, target: u32) -> BTreeSet<(u32, bool)> {
    let is_shared = |at: u32, is_gained| candidate.changes.contains(&PathChange { ends: [at; 2], is_gained });
    let mut causes = BTreeSet::new();
    for &PathChange { ends: [a, b], is_gained } in &candidate.changes {
        if a == b || !is_shared(a, is_gained) && !is_shared(b, is_gained) {
            let ends = [a, b].map(|end| vertices.list[end as usize]);
            let suspects = ends.into_iter().filter(|&end| a == b || end != RouteVertex::Host(target));
            causes.extend(suspects.filter_map(RouteVertex::host).map(|host| (host, is_gained)));
        }
    }
    causes
}

/// See [`RoutingEvent::kept`]. A probe always uses its own system.
fn kept(data: &Traceroutes, members: &[&Transition], causes: &BTreeSet<(u32, bool)>) -> Vec<String> {
    let mut kept = BTreeSet::new();
    for &(cause, is_gained) in causes {
        let others = || members.iter().flat_map(|member| &member.hosts[usize::from(!is_gained)]);
        let Host { id, asn, .. } = &data.hosts[cause as usize];
        kept.extend(others().any(|&host| host == cause).then(|| id.clone()));
        let mut systems = (others().map(|&host| data.hosts[host as usize].asn))
            .chain(members.iter().map(|member| data.sources[member.source as usize].asn));
        kept.extend(asn.filter(|_| systems.any(|other| other == *asn)).map(|asn| format!("AS{asn}")));
    }
    kept.into_iter().collect()
}

fn event(data: &Traceroutes, members: &[&Transition], causes: &BTreeSet<(u32, bool)>) -> RoutingEvent {
    let host = |index: u32| data.hosts[index as usize].id.clone();
    let named = |wanted: fn(bool) -> bool| {
        let ids = causes.iter().filter(|cause| wanted(cause.1)).map(|cause| host(cause.0));
        ids.collect::<BTreeSet<String>>().into_iter().collect::<Vec<_>>()
    };
    let times = |end: usize| members.iter().map(move |member| member.during[end]);
    let pair = |member: &&Transition| [data.sources[member.source as usize].id.clone(), host(member.target)];
    let mut scope: Vec<[String; 2]> = members.iter().map(pair).collect();
    scope.order_by(|a, b| (a[0].len(), a).cmp(&(b[0].len(), b)));
    let mut changes: Vec<f64> = members.iter().filter_map(|member| member.rtt_change_ms).collect();
    changes.order_by(f64::total_cmp);
    let median = changes.get(changes.len() / 2).map(|high| high.midpoint(changes[(changes.len() - 1) / 2]));
    RoutingEvent {
        start: times(0).fold(f64::MIN, f64::max),
        end: times(1).fold(f64::MAX, f64::min),
        kind: match [false, true].map(|is_gained| causes.iter().any(|cause| cause.1 == is_gained)) {
            [true, false] => EventType::Down,
            [false, true] => EventType::Up,
            _ => EventType::Unknown,
        },
        impact: scope.len(),
        scope,
        causes: named(|_| true),
        left: named(|is_gained| !is_gained),
        kept: Some(kept(data, members, causes)),
        rtt_change_ms: median.map(|ms| (ms * 1e3).round() / 1e3),
        settled: times(1).fold(f64::MIN, f64::max),
    }
}

impl RoutingEvents {
    /// A copy with only the events whose scope has at least `min_impact` pairs.
    pub fn of_impact(&self, min_impact: usize) -> Self {
        let mut some = self.clone();
        some.events.retain(|event| event.impact >= min_impact);
        some
    }

    /// Checks that a stored result can be drawn.
    pub fn validate(&self) -> Result<(), &'static str> {
        let times = self.events.iter().flat_map(|event| [event.start, event.end, event.settled]);
        if !times.chain(self.span).all(is_time) || self.span[0] > self.span[1] {
            return Err("a time is out of range");
        }
        let is_consistent = |event: &RoutingEvent| event.impact == event.scope.len() && event.impact > 0;
        if !self.events.iter().all(is_consistent) {
            return Err("an event's impact is not the size of its scope");
        }
        Ok(())
    }

    /// A row for each event.
    pub fn csv(&self) -> String {
        let mut csv = Csv::new(["start", "end", "type", "impact", "rtt_change_ms", "causes", "scope"]);
        for event in &self.events {
            let [start, end] =
                [event.start, event.end].map(|at| if self.is_timed { iso(at) } else { at.to_string() });
            let scope: Vec<String> = event.scope.iter().map(|pair| pair.join(">")).collect();
            csv.row([
                Cell::Text(&start),
                Cell::Text(&end),
                Cell::Text(event.kind.name()),
                Cell::Number(event.impact as f64),
                Cell::Number(event.rtt_change_ms.unwrap_or(f64::NAN)),
                Cell::Text(&event.causes.join(" ")),
                Cell::Text(&scope.join(" ")),
            ]);
        }
        csv.finish()
    }
}
