//! `geodesica/routes`: the graph with every cluster open, and each probe's paths through time.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use super::{LayoutPlan, RadialLayout, RouteGraph, RouteSample, Track};
use crate::data::traceroutes::{Host, Reply, RouteVertex, Trace, TraceSource, Traceroutes};
use crate::data::{Attribute, Attributes, Edge, Network, Position, Sorting, Values};
use crate::routing::{Probe, is_time};

/// The routes to one target.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Routes {
    /// Always `geodesica/routes`.
    pub format: String,
    /// The version of the format: 1.
    pub version: u32,
    /// The target's address. It is the first node.
    pub target: String,
    /// Whether times are Unix seconds, and not the order of the files.
    pub is_timed: bool,
    pub nodes: Vec<RouteNode>,
    /// The edges, directed towards the target.
    pub edges: Vec<RouteEdge>,
    /// What the autonomous systems are called, by their numbers.
    pub names: BTreeMap<u32, String>,
    /// The distinct paths, as ids of nodes from the probe on.
    pub paths: Vec<Vec<String>>,
    /// The probes that were chosen, with their traceroutes.
    pub probes: Vec<ProbeRoutes>,
}

/// What a node is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum RouteNodeKind {
    Target,
    Probe,
    /// A hop that answered.
    Router,
    /// A run of hops that did not answer.
    Silent,
}

/// A vertex.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RouteNode {
    /// A unique id.
    pub id: String,
    pub kind: RouteNodeKind,
    /// The address of a router or the target; its name, if only that is known.
    pub address: Option<String>,
    /// The DNS name.
    pub name: Option<String>,
    /// The AS number, as a prefix table or the traceroute gives it.
    pub asn: Option<u32>,
    /// The autonomous system or prefix, given or inferred.
    pub cluster: Option<String>,
    /// The target is at the origin, and a ring is 1 thick.
    pub x: f64,
    /// The y axis points upward.
    pub y: f64,
}

/// Two vertices that follow each other.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RouteEdge {
    /// The id of the end nearer to the probe.
    pub source: String,
    /// The id of the next hop.
    pub target: String,
    /// How many traceroutes took this edge.
    pub traceroutes: u32,
}

/// A probe with its traceroutes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ProbeRoutes {
    pub probe: Probe,
    /// The time of each traceroute.
    pub times: Vec<f64>,
    /// An index into the result's `paths` for each traceroute.
    pub paths: Vec<u32>,
    /// The RTT to the target, for each traceroute that reached it.
    pub rtt_ms: Vec<Option<f32>>,
    /// The times at which the route had changed, load balancing apart.
    pub changes: Vec<f64>,
}

impl Routes {
    pub fn new(data: &Traceroutes, graph: &RouteGraph, plan: &LayoutPlan) -> Self {
        let layout = RadialLayout::with(
            graph,
            plan,
            graph.clusters.iter().map(|cluster| cluster.can_open()).collect(),
        );
        let id = |vertex: u32| graph.ids[vertex as usize].clone();
        let node = |(index, &vertex): (usize, &RouteVertex)| {
            let host = vertex.host().map(|host| &data.hosts[host as usize]);
            let (cluster, point) =
                (&graph.clusters[graph.cluster_of[index] as usize], layout.places[index].point());
            let (kind, asn) = match vertex {
                RouteVertex::Source(source) => (RouteNodeKind::Probe, data.sources[source as usize].asn),
                RouteVertex::Silent(..) => (RouteNodeKind::Silent, None),
                _ if index == 0 => (RouteNodeKind::Target, host.and_then(|host| host.asn)),
                _ => (RouteNodeKind::Router, host.and_then(|host| host.asn)),
            };
            RouteNode {
                id: id(index as u32),
                kind,
                address: host.map(|host| host.id.clone()),
                name: host.and_then(|host| host.name.clone()),
                asn,
                cluster: Some(cluster.id.clone()).filter(|own| *own != graph.ids[index]),
                x: point.x,
                y: point.y,
            }
        };
        let nodes: Vec<RouteNode> = graph.vertices.iter().enumerate().map(node).collect();
        let mut edges: BTreeMap<[u32; 2], u32> = BTreeMap::new();
        for route in &graph.routes {
            route.vertices.array_windows().for_each(|&ends| *edges.entry(ends).or_default() += route.count);
        }
        let probe = |Track { source, samples, changes, .. }: &Track| ProbeRoutes {
            probe: Probe::of(&data.sources[*source as usize]),
            times: samples.iter().map(|sample| sample.time).collect(),
            paths: samples.iter().map(|sample: &RouteSample| sample.route).collect(),
            rtt_ms: samples.iter().map(|sample| sample.rtt_ms).collect(),
            changes: changes.clone(),
        };
        let named = |node: &RouteNode| Some((node.asn?, data.as_names.get(&node.asn?)?.clone()));
        Self {
            format: "geodesica/routes".to_owned(),
            version: 1,
            target: id(0),
            is_timed: data.is_timed,
            names: nodes.iter().filter_map(named).collect(),
            nodes,
            edges: (edges.into_iter())
                .map(|([source, target], traceroutes)| RouteEdge {
                    source: id(source),
                    target: id(target),
                    traceroutes,
                })
                .collect(),
            paths: graph
                .routes
                .iter()
                .map(|route| route.vertices.iter().copied().map(id).collect())
                .collect(),
            probes: graph.tracks.iter().map(probe).collect(),
        }
    }

    fn numbers(&self) -> HashMap<&str, u32> {
        self.nodes.iter().map(|node| node.id.as_str()).zip(0..).collect()
    }

    /// The nodes and edges, for the tables.
    pub fn network(&self) -> Network {
        let (numbers, nodes) = (self.numbers(), || self.nodes.iter());
        let text = |name: &str, value: fn(&RouteNode) -> Option<String>| {
            Attribute::new(name, Values::Text(nodes().map(value).collect()))
        };
        let counts = Values::Numbers(self.edges.iter().map(|edge| edge.traceroutes.into()).collect());
        let edge = |edge: &RouteEdge| Edge {
            source: numbers[&*edge.source],
            target: numbers[&*edge.target],
            directed: true,
        };
        Network {
            ids: nodes().map(|node| node.id.clone()).collect(),
            labels: nodes().map(|node| node.name.clone()).collect(),
            positions: nodes().map(|node| Some(Position { x: node.x, y: node.y })).collect(),
            node_attributes: Attributes(vec![
                text("kind", |node| Some(format!("{:?}", node.kind).to_lowercase())),
                text("cluster", |node| node.cluster.clone()),
            ]),
            edges: self.edges.iter().map(edge).collect(),
            edge_attributes: Attributes(vec![Attribute::new("traceroutes", counts)]),
            ..Network::default()
        }
    }

    /// Traceroutes that give this result again, or what is wrong with it.
    pub fn traceroutes(&self) -> Result<Traceroutes, &'static str> {
        let numbers = self.numbers();
        let mut data =
            Traceroutes { is_timed: self.is_timed, as_names: self.names.clone(), ..Default::default() };
        let mut known: HashMap<&str, u32> = HashMap::new();
        let mut hosts = Vec::new();
        for RouteNode { address, name, asn, .. } in &self.nodes {
            hosts.push(address.as_deref().map(|id| {
                *known.entry(id).or_insert_with(|| {
                    let host = Host {
                        id: id.to_owned(),
                        address: id.parse().ok(),
                        answers: true,
                        ..Host::default()
                    };
                    data.hosts.push(Host { name: name.clone(), asn: *asn, ..host });
                    data.hosts.len() as u32 - 1
                })
            }));
        }
        let target = Some(hosts.first().copied().flatten().ok_or("it has no target")?);
        for (ProbeRoutes { probe, times, paths, rtt_ms, changes }, source) in self.probes.iter().zip(0..) {
            let mut changes = changes.clone();
            changes.order_by(f64::total_cmp);
            data.known_changes.push(changes);
            let Probe { id, label, address, asn, .. } = probe.clone();
            let address = address.and_then(|address| address.parse().ok());
            data.sources.push(TraceSource { id, label, address, asn, position: probe.position() });
            for ((&time, &path), rtt_ms) in times.iter().zip(paths).zip(rtt_ms) {
                let path = self
                    .paths
                    .get(path as usize)
                    .filter(|path| path.len() < 255)
                    .ok_or("a path is unknown")?;
                let start = data.replies.len() as u32;
                for (id, hop) in path.iter().zip(0..).skip(1) {
                    let host = hosts[*numbers.get(&**id).ok_or("a path names an unknown node")? as usize];
                    let rtt_ms = rtt_ms.filter(|_| host == target).unwrap_or(f32::NAN);
                    data.replies.extend(host.map(|host| Reply { host, rtt_ms, hop, loss_percent: 0 }));
                }
                let (replies, hops) = (start..data.replies.len() as u32, path.len().saturating_sub(1) as u8);
                let time = Some(time).filter(|&time| is_time(time)).ok_or("a time is out of range")?;
                data.traces.push(Trace { source, target, time, replies, hops });
            }
        }
        let mut traces = std::mem::take(&mut data.traces);
        traces.order_by(|a, b| data.compare(a, b));
        data.traces = traces;
        if data.traces.is_empty() { Err("it has no traceroutes") } else { Ok(data) }
    }
}
