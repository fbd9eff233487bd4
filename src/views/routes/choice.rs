//! Which traceroutes a route graph was made from, for the panels of the routes and of their stream.

use std::cmp::Reverse;

use serde::Serialize;

use crate::data::{Sorting, Traceroutes};
use crate::routing::routes::RouteGraph;

/// More would make a menu useless.
const MAX_TARGETS: usize = 300;

/// The target and the probes that are shown, among those that there are.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TracerouteChoice {
    /// The address of the target that is shown.
    pub target: String,
    /// The address and the description of the targets with most traceroutes.
    pub targets: Vec<(String, String)>,
    /// How many probes are shown, and how many there are for this target and period.
    pub probes: [usize; 2],
    /// The times of the data's first traceroute and its last.
    pub span: [f64; 2],
    /// Whether times are Unix seconds.
    pub is_timed: bool,
    /// Whether clusters are autonomous systems, and not prefixes.
    pub has_asns: bool,
}

impl TracerouteChoice {
    pub fn new(data: &Traceroutes, graph: &RouteGraph) -> Self {
        let mut targets = data.by_target();
        targets.order_by_key(|(target, traces)| (*target != graph.target, Reverse(traces.len())));
        let describe = |(target, _): &(u32, _)| {
            let host = &data.hosts[*target as usize];
            let name = host.name.as_ref().map_or(host.id.clone(), |name| format!("{} ({name})", host.id));
            (host.id.clone(), name)
        };
        Self {
            target: graph.ids[0].clone(),
            targets: targets.iter().take(MAX_TARGETS).map(describe).collect(),
            probes: [graph.tracks.len(), graph.available],
            span: [data.traces[0].time, data.traces[data.traces.len() - 1].time],
            is_timed: data.is_timed,
            has_asns: data.has_asns(),
        }
    }

    /// The small print of a picture that leaves out some probes.
    pub fn note(&self) -> Option<String> {
        let [shown, available] = self.probes;
        (shown < available).then(|| format!("{shown} of {available} probes are shown."))
    }
}
