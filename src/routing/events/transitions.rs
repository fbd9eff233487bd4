//! Phase 1: the changes between a pair's consecutive paths, and what each one touches.

use hashbrown::HashMap;

use super::balancers;
use crate::data::traceroutes::{PathHop, RouteVertex, RouteVertices, Trace, Traceroutes};

/// When a load balancer's vertex changes, all its branches become candidate causes, unless it has this many.
const MAX_GROUP_SIZE: usize = 16;

/// A vertex, or a link, that a path has left or taken up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PathChange {
    /// Numbers in the [`RouteVertices`] of all transitions. For a vertex, both are the same.
    pub ends: [u32; 2],
    /// Whether it is in the later path: the thesis's tag `post`.
    pub is_gained: bool,
}

/// Two consecutive paths of one source and target that differ.
#[derive(Clone, Debug)]
pub struct Transition {
    /// An index into the sources.
    pub source: u32,
    /// An index into the hosts.
    pub target: u32,
    /// The times of the two traceroutes.
    pub during: [f64; 2],
    /// The later RTT less the earlier, if both reached the target.
    pub rtt_change_ms: Option<f64>,
    /// The thesis's changed set.
    pub changes: Vec<PathChange>,
    /// The hosts of the earlier path and of the later, with all the branches of their load balancers.
    pub hosts: [Vec<u32>; 2],
}

/// What is known of a source's path so far. A hop that has fallen silent is taken to be as it was.
struct Known {
    steps: Vec<PathHop>,
    time: f64,
    rtt_ms: Option<f32>,
}

/// The transitions in some traces to one target, which are in order of time.
pub fn find(data: &Traceroutes, target: u32, traces: &[&Trace], all: &mut RouteVertices) -> Vec<Transition> {
    // A probe that hears nothing at all says nothing about the network.
    let traces: Vec<&Trace> = traces.iter().copied().filter(|trace| !trace.replies.is_empty()).collect();
    let mut own = RouteVertices::default();
    let target_vertex = own.add(RouteVertex::Host(target));
    let read = |trace: &&Trace| {
        let path = data.path(trace);
        (own.of_steps(data, trace, &path), path.rtt_ms)
    };
    let (mut paths, delays): (Vec<_>, Vec<_>) = traces.iter().map(read).unzip();
    let representatives = balancers::merge_branches(&mut paths, own.list.len(), Some(target_vertex));
    let mut groups: HashMap<u32, Vec<u32>> = HashMap::new();
    for (&representative, vertex) in representatives
        .iter()
        .zip(0..)
        .filter(|&(&representative, vertex)| representative != vertex && representative != target_vertex)
    {
        groups.entry(representative).or_default().push(vertex);
    }

    let (mut known, mut transitions): (HashMap<u32, Known>, _) = (HashMap::new(), Vec::new());
    for ((trace, steps), rtt_ms) in traces.iter().zip(paths).zip(delays) {
        let mut now = Known { steps, time: trace.time, rtt_ms };
        let mut changes = Vec::new();
        if let Some(before) = known.get(&trace.source).filter(|before| before.steps != now.steps) {
            now.steps = compare(&before.steps, &now.steps, target_vertex, &mut changes);
            if !changes.is_empty() && before.time < now.time {
                let branches =
                    changes.iter().filter(|change| change.ends[0] == change.ends[1]).flat_map(|change| {
                        let group = groups.get(&change.ends[0]).filter(|group| group.len() < MAX_GROUP_SIZE);
                        group.into_iter().flatten().map(|&vertex| PathChange { ends: [vertex; 2], ..*change })
                    });
                let mut changes: Vec<PathChange> = (changes.iter().copied().chain(branches))
                    .map(|change| PathChange {
                        ends: change.ends.map(|end| all.add(own.list[end as usize])),
                        ..change
                    })
                    .collect();
                changes.retain(|change| {
                    change.ends[0] != change.ends[1] || all.list[change.ends[0] as usize].host().is_some()
                });
                changes.sort_unstable();
                changes.dedup();
                let rtt_change_ms = before.rtt_ms.zip(rtt_ms).map(|(before, now)| f64::from(now - before));
                let during = [before.time, now.time];
                let hosts = [&before.steps, &now.steps].map(|steps| {
                    let branches = steps.iter().filter_map(|step| groups.get(&step.at)).flatten().copied();
                    let vertices = steps.iter().map(|step| step.at).chain(branches);
                    vertices.filter_map(|vertex| own.list[vertex as usize].host()).collect()
                });
                let source = trace.source;
                transitions.push(Transition { source, target, during, rtt_change_ms, changes, hosts });
            }
        }
        known.insert(trace.source, now);
    }
    transitions
}

/// Adds the changes between two paths from one source. Gives the later one, with what the earlier adds to it.
fn compare(
    old: &[PathHop],
    new: &[PathHop],
    target_vertex: u32,
    changes: &mut Vec<PathChange>,
) -> Vec<PathHop> {
    let (mut merged, mut i, mut j) = (vec![new[0]], 0, 0);
    loop {
        let common = (j + 1..new.len())
            .find_map(|y| Some((i + 1 + old[i + 1..].iter().position(|step| step.at == new[y].at)?, y)));
        let (x, y) = common.unwrap_or((old.len() - 1, new.len() - 1));
        // Each starts at a common vertex, and ends at the next one if there is one.
        let (was, is) = (&old[i..=x], &new[j..=y]);
        let same = match common {
            Some(_) => reconcile(was, is),
            None => reconcile_ends(was, is, target_vertex),
        };
        if same.is_none() {
            record(was, common.is_some(), false, changes);
            record(is, common.is_some(), true, changes);
        }
        merged.extend_from_slice(&same.as_deref().unwrap_or(is)[1..]);
        if common.is_none() {
            return merged;
        }
        (i, j) = (x, y);
    }
}

/// The one subpath that two could both be, given their silent hops.
fn reconcile(was: &[PathHop], is: &[PathHop]) -> Option<Vec<PathHop>> {
    let hides = |short: &[PathHop], long: &[PathHop]| {
        short.len() == 2 && long.len() - 2 <= usize::from(short[1].silent)
    };
    if hides(was, is) {
        return Some(is.to_vec());
    } else if hides(is, was) {
        return Some(was.to_vec());
    }
    let distances = |steps: &[PathHop]| -> Vec<(usize, u32)> {
        let advance = |distance: &mut usize, step: &PathHop| {
            *distance += usize::from(step.silent) + 1;
            Some((*distance, step.at))
        };
        steps[1..].iter().scan(0, advance).collect()
    };
    let mut both = [distances(was), distances(is)].concat();
    both.sort_unstable();
    both.dedup();
    let is_one = both.len() == was.len() + is.len() - 3 && both.array_windows().all(|[a, b]| a.0 != b.0);
    let before = [0].into_iter().chain(both.iter().map(|hop| hop.0));
    let step = |(&(distance, at), last): (&(usize, u32), usize)| PathHop {
        at,
        silent: (distance - last - 1).min(255) as u8,
    };
    is_one.then(|| [is[0]].into_iter().chain(both.iter().zip(before).map(step)).collect())
}

/// Where neither path reaches the target, its last router may or may not answer.
fn reconcile_ends(was: &[PathHop], is: &[PathHop], target_vertex: u32) -> Option<Vec<PathHop>> {
    let (short, long) = if was.len() < is.len() { (was, is) } else { (is, was) };
    (long.len() == 1 || short.len() == 1 && long.len() == 2 && long[1].at != target_vertex)
        .then(|| long.to_vec())
}

/// Records a subpath's vertices and links as changes. Its unchanged ends are left out, unless nothing lies between
/// them.
fn record(subpath: &[PathHop], is_closed: bool, is_gained: bool, changes: &mut Vec<PathChange>) {
    let inner = &subpath[1..subpath.len() - usize::from(is_closed)];
    let vertices = if inner.is_empty() { subpath } else { inner };
    changes.extend(vertices.iter().map(|step| PathChange { ends: [step.at; 2], is_gained }));
    changes.extend(subpath.array_windows().map(|[a, b]| PathChange { ends: [a.at, b.at], is_gained }));
}
