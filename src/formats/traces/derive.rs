//! Traceroutes as the other kinds of data: their route graph, and the delays to their targets.

use hashbrown::{HashMap, HashSet};

use crate::data::traceroutes::{RouteVertex, RouteVertices, Traceroutes};
use crate::data::{
    Attribute, Attributes, Coordinates, Edge, Latencies, Measurement, Network, Place, Snapshot, Values,
};
use crate::error::{Error, Result, Warning};
use crate::formats::table::snapshots::starting_at;
use crate::formats::time::rounds;
use crate::formats::warnings::quote;

/// A target that a probe reaches within this RTT is within 1,000 km of it.
const NEAR_MS: f32 = 10.0;

/// The union of all paths. An edge counts the traceroutes that took it.
pub fn network(data: &Traceroutes) -> Network {
    let (mut vertices, mut numbers) = (RouteVertices::default(), HashMap::new());
    let (mut edges, mut counts) = (Vec::new(), Vec::new());
    for trace in &data.traces {
        for &[source, target] in vertices.of_path(data, trace, &data.path(trace)).array_windows() {
            let edge = *numbers.entry([source, target]).or_insert_with(|| {
                edges.push(Edge { source, target, directed: true });
                counts.push(0.0);
                counts.len() - 1
            });
            counts[edge] += 1.0;
        }
    }
    let targets: HashSet<u32> = data.traces.iter().filter_map(|trace| trace.target).collect();
    let describe =
        |&vertex: &RouteVertex| match (vertex, vertex.host().map(|host| &data.hosts[host as usize])) {
            (RouteVertex::Source(source), _) => ("probe", None, data.sources[source as usize].asn),
            (RouteVertex::Host(index), Some(host)) if targets.contains(&index) => ("target", None, host.asn),
            (_, Some(host)) => ("router", Some(host.id.clone()), host.asn),
            (_, None) => ("silent", Some("*".to_owned()), None),
        };
    let described: Vec<_> = vertices.list.iter().map(describe).collect();
    let column = |name: &str, values| Attribute::new(name, values);
    let kinds = described.iter().map(|about| Some(about.0.to_owned())).collect();
    let systems = described.iter().map(|about| about.2.map(|asn| format!("AS{asn}"))).collect();
    let mut columns = vec![column("kind", Values::Text(kinds))];
    columns.extend(data.has_asns().then(|| column("cluster", Values::Text(systems))));
    Network {
        ids: vertices.ids(data),
        labels: described.into_iter().map(|about| about.1).collect(),
        node_attributes: Attributes(columns),
        edges,
        edge_attributes: Attributes(vec![column("traceroutes", Values::Numbers(counts))]),
        ..Network::default()
    }
}

/// The round-trip times from located probes to the targets, a snapshot for each round.
///
/// A target without a known position is taken to be at a probe that is very near it.
pub fn latencies(data: &Traceroutes, warnings: &mut Vec<Warning>) -> Result<Latencies> {
    let place = |id: &String, label: &Option<String>, position| Place {
        id: id.clone(),
        label: label.as_ref().unwrap_or(id).clone(),
        position,
    };
    let mut places: Vec<Place> =
        data.sources.iter().map(|at| place(&at.id, &at.label, at.position)).collect();
    let mut timed: Vec<(Measurement, f64)> = Vec::new();
    for (target, traces) in data.by_target() {
        let located =
            traces.into_iter().filter(|trace| data.sources[trace.source as usize].position.is_some());
        let rows: Vec<_> = located.filter_map(|trace| Some((trace, data.path(trace).rtt_ms?))).collect();
        let Some(&(nearest, min_rtt_ms)) = rows.iter().min_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
        let host = &data.hosts[target as usize];
        let target = if host.position.is_some() {
            places.push(place(&host.id, &host.name, host.position));
            places.len() as u32 - 1
        } else if min_rtt_ms <= NEAR_MS {
            let [host, probe] = [&host.id, &places[nearest.source as usize].id].map(|id| quote(id));
            let cause = format!(
                "no file gives a position for the target {host}, so it was put at the nearest probe, {probe}"
            );
            warnings.extend((warnings.len() < 20).then(|| Warning::new(cause)));
            nearest.source
        } else {
            continue;
        };
        for (trace, rtt_ms) in rows.into_iter().filter(|(trace, ms)| trace.source != target && *ms > 0.0) {
            timed.push((Measurement { source: trace.source, target, rtt_ms: rtt_ms.into() }, trace.time));
        }
    }
    if timed.is_empty() {
        return Err(Error::new(
            "no located probe reaches a located target: add a list of the probes, and one with each target's \
             address, latitude and longitude",
        ));
    }
    let snapshots = in_rounds(timed, 60, data.is_timed);
    let (coordinates, skips_gazetteer) = (Coordinates::Geographic, data.skips_gazetteer);
    Ok(Latencies { places, coordinates, snapshots, skips_gazetteer, ..Latencies::default() })
}

/// A snapshot for each round of some measurements with their times, which are Unix seconds if `is_timed`.
pub fn in_rounds(timed: Vec<(Measurement, f64)>, min_minutes: u32, is_timed: bool) -> Vec<Snapshot> {
    let repeats =
        timed.iter().map(|(row, time)| (u64::from(row.source) << 32 | u64::from(row.target), *time));
    let rounds = rounds::group(&repeats.collect::<Vec<_>>(), min_minutes);
    let snapshot = |start: f64| if is_timed { starting_at(start) } else { Snapshot::default() };
    let mut snapshots: Vec<Snapshot> = rounds.starts.into_iter().map(snapshot).collect();
    for ((row, _), round) in timed.into_iter().zip(rounds.of) {
        snapshots[round as usize].measurements.push(row);
    }
    snapshots
}
