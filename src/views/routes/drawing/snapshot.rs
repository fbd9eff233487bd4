//! The routes in one round, and what can be asked of them.

use super::lines::MetroLines;
use crate::data::traceroutes::Traceroutes;
use crate::numeric::format::duration;
use crate::routing::routes::{RadialLayout, RouteGraph};
use crate::views::routes::choice::TracerouteChoice;

#[derive(Clone, Copy)]
pub struct RoutesDrawing<'a> {
    pub data: &'a Traceroutes,
    pub graph: &'a RouteGraph,
    pub layout: &'a RadialLayout,
    pub lines: &'a MetroLines,
    pub choice: &'a TracerouteChoice,
    /// An index into the graph's rounds.
    pub round: usize,
}

impl RoutesDrawing<'_> {
    /// The index of a track's route in a round, if it has started.
    pub fn route(&self, track: usize, round: usize) -> Option<usize> {
        Some(self.graph.tracks[track].at(self.graph.round_ends[round])?.route as usize)
    }

    /// Whether a track's route has changed since the last round.
    pub fn has_changed(&self, track: usize) -> bool {
        self.graph.tracks[track].changes_within(self.graph.before(self.round))
    }

    /// Whether a track now passes through a vertex or a cluster whose id is wanted.
    pub fn passes(&self, track: usize, is_wanted: &dyn Fn(&str) -> bool) -> bool {
        let RouteGraph { routes, ids, clusters, cluster_of, .. } = self.graph;
        let vertices = self.route(track, self.round).into_iter().flat_map(|route| &routes[route].vertices);
        vertices.into_iter().any(|&at| {
            is_wanted(&ids[at as usize]) || is_wanted(&clusters[cluster_of[at as usize] as usize].id)
        })
    }

    /// The minimum and the maximum of the probes' present RTTs to a vertex, in words, if it answered any.
    pub fn rtt_range(&self, vertex: usize) -> Option<String> {
        let (host, time) = (self.graph.vertices[vertex].host()?, self.graph.round_ends[self.round]);
        let samples = self.graph.tracks.iter().filter_map(|track| track.at(time));
        let passing = samples
            .filter(|sample| self.graph.routes[sample.route as usize].vertices.contains(&(vertex as u32)));
        let delays = passing.filter_map(|sample| sample.rtt_to(self.data, host));
        let ends = delays.map(|ms| [ms; 2]).reduce(|[low, high], [ms, _]| [low.min(ms), high.max(ms)])?;
        let [low, high] = ends.map(|ms| duration(ms.into()));
        Some(if low == high { low } else { format!("{low} to {high}") })
    }
}
