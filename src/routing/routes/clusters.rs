//! Groups the vertices by autonomous system, and infers those that no table gives (§3.4).

use std::net::IpAddr;

use hashbrown::HashMap;

use super::Route;
use crate::data::traceroutes::{RouteVertex, Traceroutes};

/// What a cluster is to the routes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClusterRole {
    /// It holds the target.
    Target,
    /// A probe is in it.
    Hosting,
    /// Any other system.
    Transit,
    /// One vertex whose system is unknown: the thesis's fictitious cluster.
    Unassigned,
    /// One probe, which is always shown.
    Probe,
}

/// Vertices that are drawn together.
#[derive(Clone, Debug)]
pub struct Cluster {
    /// `AS64496` or `192.0.0.0/16`; or the id of its only vertex.
    pub id: String,
    /// The name of the autonomous system.
    pub name: Option<String>,
    pub role: ClusterRole,
    /// The cluster's vertices, in ascending order.
    pub members: Vec<u32>,
}

impl Cluster {
    /// Whether there is anything in it to show.
    pub fn can_open(&self) -> bool {
        matches!(self.role, ClusterRole::Hosting | ClusterRole::Transit) || self.members.len() > 1
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    System(u32),
    /// The first address of a /16, or of an IPv6 /32.
    Prefix(IpAddr),
}

impl Owner {
    fn of(data: &Traceroutes, vertex: RouteVertex, has_asns: bool) -> Option<Self> {
        let (asn, address) = match vertex {
            RouteVertex::Source(at) => (data.sources[at as usize].asn, data.sources[at as usize].address),
            RouteVertex::Host(at) => (data.hosts[at as usize].asn, data.hosts[at as usize].address),
            RouteVertex::Private(..) | RouteVertex::Silent(..) => return None,
        };
        match address {
            _ if has_asns => asn.map(Self::System),
            Some(IpAddr::V4(at)) => Some(Self::Prefix(IpAddr::V4((at.to_bits() >> 16 << 16).into()))),
            Some(IpAddr::V6(at)) => Some(Self::Prefix(IpAddr::V6((at.to_bits() >> 96 << 96).into()))),
            None => None,
        }
    }

    fn cluster(self, data: &Traceroutes, role: ClusterRole) -> Cluster {
        let (id, name) = match self {
            Self::System(asn) => (format!("AS{asn}"), data.as_names.get(&asn).cloned()),
            Self::Prefix(first) => (format!("{first}/{}", if first.is_ipv4() { 16 } else { 32 }), None),
        };
        Cluster { id, name, role, members: Vec::new() }
    }
}

/// The clusters, and that of each vertex.
pub(super) fn assign(
    data: &Traceroutes,
    vertices: &[RouteVertex],
    ids: &[String],
    routes: &[Route],
) -> (Vec<Cluster>, Vec<u32>) {
    let has_asns = data.has_asns();
    let given: Vec<Option<Owner>> = vertices.iter().map(|&at| Owner::of(data, at, has_asns)).collect();
    let inferred = inferred(&given, routes);
    let is_probe = |vertex: usize| matches!(vertices[vertex], RouteVertex::Source(_));
    let hosting: Vec<Owner> =
        (0..vertices.len()).filter(|&at| is_probe(at)).filter_map(|at| given[at]).collect();
    let (mut clusters, mut numbers) = (Vec::new(), HashMap::new());
    let mut place = |vertex: usize| {
        let mut add = |cluster: Cluster| {
            clusters.push(cluster);
            clusters.len() - 1
        };
        let index = match given[vertex].or(inferred[vertex]).filter(|_| !is_probe(vertex)) {
            Some(owner) => *numbers.entry(owner).or_insert_with(|| {
                add(owner.cluster(
                    data,
                    if hosting.contains(&owner) { ClusterRole::Hosting } else { ClusterRole::Transit },
                ))
            }),
            None => {
                let role = if is_probe(vertex) { ClusterRole::Probe } else { ClusterRole::Unassigned };
                add(Cluster { id: ids[vertex].clone(), name: None, role, members: Vec::new() })
            }
        };
        clusters[index].members.push(vertex as u32);
        index as u32
    };
    let cluster_of = (0..vertices.len()).map(&mut place).collect();
    clusters[0].role = ClusterRole::Target;
    (clusters, cluster_of)
}

/// A vertex belongs to the owner of its nearest owned neighbours on both sides, unless two paths disagree.
fn inferred(given: &[Option<Owner>], routes: &[Route]) -> Vec<Option<Owner>> {
    let (mut owners, mut is_disputed) = (vec![None; given.len()], vec![false; given.len()]);
    for Route { vertices, .. } in routes {
        let owned =
            vertices.iter().enumerate().filter_map(|(at, &vertex)| Some((at, given[vertex as usize]?)));
        for &[(first, owner), (last, other)] in owned.collect::<Vec<_>>().array_windows() {
            for &vertex in vertices[first + 1..last].iter().filter(|_| owner == other) {
                is_disputed[vertex as usize] |= *owners[vertex as usize].get_or_insert(owner) != owner;
            }
        }
    }
    owners.into_iter().zip(is_disputed).map(|(owner, is_disputed)| owner.filter(|_| !is_disputed)).collect()
}
