//! From replies to a simple path, and the rules that say when two hops are one vertex (Di Bartolomeo, §3.4).

use hashbrown::HashMap;

use super::{LAST_TRY, Reply, Trace, Traceroutes};

/// A hop that answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PathHop {
    /// The host, or once [`RouteVertices::of_steps`] has named it, the vertex.
    pub at: u32,
    /// How many silent hops come before it; [`LAST_TRY`] if that is unknown.
    pub silent: u8,
}

/// The path that one trace took.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TracePath {
    /// The hops after the source. No host occurs twice.
    pub steps: Vec<PathHop>,
    /// Whether the last step is the target.
    pub is_reached: bool,
    /// The minimum RTT to the target.
    pub rtt_ms: Option<f32>,
}

impl Traceroutes {
    /// Each hop is the host that answered most often. The path ends at the target, and loops are cut out.
    pub fn path(&self, trace: &Trace) -> TracePath {
        let (mut path, mut last_hop) = (TracePath::default(), 0);
        for replies in self.replies_of(trace).chunk_by(|a, b| a.hop == b.hop) {
            let hop = replies[0].hop;
            let silent = if hop == LAST_TRY { LAST_TRY } else { hop.saturating_sub(last_hop + 1) };
            last_hop = hop;
            if let Some(at) = trace.target.filter(|&target| replies.iter().any(|reply| reply.host == target))
            {
                let times = replies.iter().filter(|reply| reply.host == at).map(|reply| reply.rtt_ms);
                path.rtt_ms = times.filter(|rtt_ms| *rtt_ms >= 0.0).reduce(f32::min);
                path.steps.push(PathHop { at, silent });
                path.is_reached = true;
                break;
            }
            let at = most_frequent_host(replies);
            match path.steps.iter().position(|step| step.at == at) {
                Some(earlier) => path.steps.truncate(earlier + 1),
                None => path.steps.push(PathHop { at, silent }),
            }
        }
        path
    }
}

/// A tie goes to the host that replied first.
fn most_frequent_host(replies: &[Reply]) -> u32 {
    let replies = &replies[..replies.len().min(16)];
    let count = |host: &u32| replies.iter().filter(|reply| reply.host == *host).count();
    replies.iter().rev().map(|reply| reply.host).max_by_key(count).unwrap_or_default()
}

/// A vertex of the route graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RouteVertex {
    /// A source, by its index in [`Traceroutes::sources`].
    Source(u32),
    /// A public host, or a target.
    Host(u32),
    /// A private host, and the source that sees it.
    Private(u32, u32),
    /// A run of silent hops, by the vertices before and after it.
    Silent(u32, u32),
}

impl RouteVertex {
    /// Its index in [`Traceroutes::hosts`].
    pub fn host(self) -> Option<u32> {
        if let Self::Host(host) | Self::Private(host, _) = self { Some(host) } else { None }
    }
}

/// Numbers vertices as they are met.
#[derive(Default)]
pub struct RouteVertices {
    /// The vertices, indexed by their numbers.
    pub list: Vec<RouteVertex>,
    numbers: HashMap<RouteVertex, u32>,
}

impl RouteVertices {
    /// The number of a vertex, which is added if it is new.
    pub fn add(&mut self, vertex: RouteVertex) -> u32 {
        *self.numbers.entry(vertex).or_insert_with(|| {
            self.list.push(vertex);
            self.list.len() as u32 - 1
        })
    }

    /// A trace's steps as vertices, with the source first.
    pub fn of_steps(&mut self, data: &Traceroutes, trace: &Trace, path: &TracePath) -> Vec<PathHop> {
        let mut steps = Vec::with_capacity(path.steps.len() + 1);
        steps.push(PathHop { at: self.add(RouteVertex::Source(trace.source)), silent: 0 });
        for &PathHop { at, silent } in &path.steps {
            let is_private = Some(at) != trace.target && data.hosts[at as usize].is_private();
            let vertex =
                if is_private { RouteVertex::Private(at, trace.source) } else { RouteVertex::Host(at) };
            steps.push(PathHop { at: self.add(vertex), silent });
        }
        steps
    }

    /// A trace's vertices, with the source first and one vertex for each run of silent hops.
    pub fn of_path(&mut self, data: &Traceroutes, trace: &Trace, path: &TracePath) -> Vec<u32> {
        let mut vertices: Vec<u32> = Vec::new();
        for PathHop { at, silent } in self.of_steps(data, trace, path) {
            if let Some(&before) = vertices.last().filter(|_| silent > 0) {
                vertices.push(self.add(RouteVertex::Silent(before, at)));
            }
            vertices.push(at);
        }
        vertices
    }

    /// A distinct id for each vertex: `6090`, `192.0.2.1`, `10.0.0.1@6090` or `*(192.0.2.1>192.0.2.9)`.
    pub fn ids(&self, data: &Traceroutes) -> Vec<String> {
        let (mut ids, mut taken): (Vec<String>, _) = (Vec::new(), hashbrown::HashSet::new());
        let (source, host) = (|at: u32| &data.sources[at as usize].id, |at: u32| &data.hosts[at as usize].id);
        for &vertex in &self.list {
            let mut id = match vertex {
                RouteVertex::Source(at) => source(at).clone(),
                RouteVertex::Host(at) => host(at).clone(),
                RouteVertex::Private(at, of) => format!("{}@{}", host(at), source(of)),
                RouteVertex::Silent(before, after) => {
                    format!("*({}>{})", ids[before as usize], ids[after as usize])
                }
            };
            while !taken.insert(id.clone()) {
                id.push('\'');
            }
            ids.push(id);
        }
        ids
    }
}
