//! Traceroutes, with every reply kept.

mod paths;

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::net::IpAddr;
use std::ops::Range;

pub use paths::{PathHop, RouteVertex, RouteVertices, TracePath};

use super::Position;

/// RIPE Atlas gives this number to a last try after five silent hops. It is not a distance.
pub const LAST_TRY: u8 = 255;

/// A router or a target.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Host {
    /// Its address or, where only that is known, its name.
    pub id: String,
    /// `None` if only its name is known.
    pub address: Option<IpAddr>,
    /// A name that differs from the id.
    pub name: Option<String>,
    /// The autonomous system that announces it.
    pub asn: Option<u32>,
    /// Known for some targets.
    pub position: Option<Position>,
    /// Whether it ever answered.
    pub answers: bool,
}

impl Host {
    /// Whether its id is private, and so means a different machine behind each probe.
    pub fn is_private(&self) -> bool {
        match self.address {
            Some(IpAddr::V4(address)) => {
                let is_carrier_grade_nat = address.to_bits() >> 22 == 0x6440_0000 >> 22;
                address.is_private()
                    || address.is_link_local()
                    || address.is_loopback()
                    || is_carrier_grade_nat
            }
            Some(IpAddr::V6(address)) => {
                address.is_unique_local() || address.is_unicast_link_local() || address.is_loopback()
            }
            None => !self.id.contains('.'),
        }
    }
}

/// A probe, or whatever else sends traceroutes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TraceSource {
    /// Distinct within its dataset.
    pub id: String,
    /// A display name, such as the city.
    pub label: Option<String>,
    /// Its public address.
    pub address: Option<IpAddr>,
    /// The autonomous system that hosts it.
    pub asn: Option<u32>,
    /// Its longitude and latitude.
    pub position: Option<Position>,
}

/// One answer, or mtr's summary of a hop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reply {
    /// An index into [`Traceroutes::hosts`].
    pub host: u32,
    /// NaN if none is given. For a summary of mtr, it is the mean.
    pub rtt_ms: f32,
    /// The hop's number, counted from 1.
    pub hop: u8,
    /// The packet loss in a summary of mtr, and otherwise 0.
    pub loss_percent: u8,
}

/// One run of traceroute.
#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    /// An index into [`Traceroutes::sources`].
    pub source: u32,
    /// An index into [`Traceroutes::hosts`]; `None` if its name could not be looked up.
    pub target: Option<u32>,
    /// In Unix seconds or, in a dataset without times, its rank in the files.
    pub time: f64,
    /// A range of [`Traceroutes::replies`], in order of their hops.
    pub replies: Range<u32>,
    /// The number of the last hop that was tried, not counting the [`LAST_TRY`].
    pub hops: u8,
}

/// All the traceroutes of a set of files.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Traceroutes {
    /// In the order of their first traces.
    pub sources: Vec<TraceSource>,
    /// In order of first appearance in the files, so no answer may depend on it.
    pub hosts: Vec<Host>,
    /// In the order of [`Self::compare`].
    pub traces: Vec<Trace>,
    /// The replies of all traces, end to end.
    pub replies: Vec<Reply>,
    /// Whether times are Unix seconds.
    pub is_timed: bool,
    /// The names of autonomous systems, by AS number.
    pub as_names: BTreeMap<u32, String>,
    /// For each source of a reopened result, when its route changed. The result may lack the probes that showed
    /// which routers balance load, so this cannot be found again. Otherwise it is empty.
    pub known_changes: Vec<Vec<f64>>,
    /// Whether the user asked that no place be named from the gazetteer.
    pub skips_gazetteer: bool,
}

impl Traceroutes {
    /// A trace's answers. A hop without any was silent.
    pub fn replies_of(&self, trace: &Trace) -> &[Reply] {
        &self.replies[trace.replies.start as usize..trace.replies.end as usize]
    }

    /// Orders traces by time, and then by the ids of their sources and targets.
    pub fn compare(&self, a: &Trace, b: &Trace) -> Ordering {
        let ids = |trace: &Trace| {
            let source = &self.sources[trace.source as usize].id;
            (source.len(), source, trace.target.map(|target| &self.hosts[target as usize].id))
        };
        a.time.total_cmp(&b.time).then_with(|| ids(a).cmp(&ids(b)))
    }

    /// Each target, in the order of their first traces, with its traces in order of time.
    pub fn by_target(&self) -> Vec<(u32, Vec<&Trace>)> {
        let (mut targets, mut indices) = (Vec::new(), vec![None; self.hosts.len()]);
        for (trace, target) in self.traces.iter().filter_map(|trace| Some((trace, trace.target?))) {
            let index = *indices[target as usize].get_or_insert_with(|| {
                targets.push((target, Vec::new()));
                targets.len() - 1
            });
            targets[index].1.push(trace);
        }
        targets
    }

    /// Whether anything says which autonomous systems the routers are in.
    pub fn has_asns(&self) -> bool {
        self.hosts.iter().any(|host| host.asn.is_some())
    }
}
