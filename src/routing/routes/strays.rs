//! Moves the stray vertices of side paths next to the paths that they branch from.
//!
//! A stray is a vertex of no known system. If no probe hangs from it in the spanning tree, its wedge can be anywhere
//! round the target, and a line would swing out to it and back.

use std::cmp::Reverse;

use super::clusters::ClusterRole;
use super::layout::{LANE, STRAY};
use super::{LayoutPlan, Polar, RadialLayout, RouteGraph, Sector};
use crate::data::Sorting;

/// A stray stays in its wedge, where its lines cross fewest others, unless that is further round than this from the
/// station before it, in radians.
const MAX_SWING: f64 = 0.6;
/// It stays there too if none of so many places on each side of that station is free.
const MAX_STEPS: i32 = 3;

/// The centre of a range of angles, and half its width.
type Span = (Polar, f64);

fn is_clear(point: Polar, spans: &[Span]) -> bool {
    spans.iter().all(|&(centre, half)| centre.turn_to(point).abs() > 0.999 * half)
}

fn is_stray(graph: &RouteGraph, cluster: usize) -> bool {
    graph.clusters[cluster].role == ClusterRole::Unassigned
}

/// For each node of the spanning tree, whether its subtree has nothing but strays and the leaves of chords.
fn free_strays(graph: &RouteGraph, plan: &LayoutPlan) -> Vec<bool> {
    let mut is_free = vec![true; plan.tree.children.len()];
    for node in plan.tree.preorder().into_iter().rev().map(|node| node as usize) {
        let has_free_children = plan.tree.children[node].iter().all(|&child| is_free[child as usize]);
        is_free[node] = node >= graph.clusters.len() || is_stray(graph, node) && has_free_children;
    }
    is_free
}

/// For each vertex, how many traceroutes took its most used route, and the vertex before it on that.
fn previous_vertices(graph: &RouteGraph) -> Vec<(u32, u32)> {
    let mut previous = vec![(0, 0); graph.vertices.len()];
    for route in &graph.routes {
        for &[before, vertex] in route.vertices.array_windows() {
            previous[vertex as usize] = previous[vertex as usize].max((route.count, before));
        }
    }
    previous
}

impl RadialLayout {
    /// Puts each such stray beside the station before it on its most used route, and finds its edges new lanes.
    pub(super) fn draw_in_strays(&mut self, graph: &RouteGraph, plan: &LayoutPlan) {
        let (is_free, previous) = (free_strays(graph, plan), previous_vertices(graph));
        let homes: Vec<Polar> = self.sectors.iter().map(|sector| sector.centre()).collect();
        let vertex_of = |cluster: usize| graph.clusters[cluster].members[0] as usize;
        let mut strays: Vec<usize> = (0..homes.len()).filter(|&cluster| is_stray(graph, cluster)).collect();
        // From the outside in, so that a stray follows the one before it, and in each row the most used first.
        strays.order_by_key(|&at| Reverse((homes[at].radius.to_bits(), previous[vertex_of(at)].0)));
        let mut has_moved = vec![false; homes.len()];
        for row in strays.chunk_by(|&a, &b| homes[a].radius == homes[b].radius) {
            let spans = self.spans_between([homes[row[0]].radius; 2]);
            for &cluster in row.iter().filter(|&&cluster| is_free[cluster]) {
                let (home, before) = (homes[cluster], previous[vertex_of(cluster)].1);
                let wanted = self.place(self.station(graph, before));
                if wanted.radius == 0.0 || wanted.turn_to(home).abs() <= MAX_SWING {
                    continue;
                }
                let step = (STRAY / home.radius).copysign(wanted.turn_to(home));
                let has_room = |place: &Polar| {
                    let mut others = row.iter().filter(|&&other| other != cluster);
                    others.all(|&other| place.turn_to(self.sectors[other].centre()).abs() > 0.99 * step.abs())
                        && is_clear(*place, &spans)
                };
                // The place straight ahead is kept for the main path, unless the side path has left that already.
                let first = i32::from(!is_free[graph.cluster_of[before as usize] as usize]);
                let steps = (first..=MAX_STEPS).flat_map(|steps| [steps, -steps]).map(f64::from);
                let mut places = steps.map(|steps| Polar { angle: wanted.angle + steps * step, ..home });
                if let Some(place) = places.find(has_room) {
                    (self.places[vertex_of(cluster)], self.sectors[cluster].angles) =
                        (place, [place.angle; 2]);
                    has_moved[cluster] = true;
                }
            }
        }
        for (edges, inner) in plan.dag.outward.iter().zip(0..) {
            for ends in edges.iter().map(|edge| [inner, edge.0]) {
                let Some(stray) = ends.into_iter().rfind(|&end| has_moved[end as usize]) else { continue };
                let reserved = self.lanes.get(&ends).copied().unwrap_or(homes[ends[1] as usize].angle);
                let lane = self.clear_lane(ends, self.sectors[stray as usize].centre()).unwrap_or(reserved);
                self.lanes.insert(ends, lane);
            }
        }
    }

    /// The sectors that reach between two radii, with room for a line on each side.
    fn spans_between(&self, [from, to]: [f64; 2]) -> Vec<Span> {
        let is_between =
            |Sector { radii: [inner, outer], .. }: &&Sector| inner < outer && *inner < to && from < *outer;
        let span = |sector: &Sector| {
            (sector.centre(), (sector.angles[1] - sector.angles[0]) / 2.0 + LANE / sector.radii[0])
        };
        self.sectors.iter().filter(is_between).map(span).collect()
    }

    /// The angle nearest to a point at which no sector lies in the rings between two clusters.
    fn clear_lane(&self, [inner, outer]: [u32; 2], wanted: Polar) -> Option<f64> {
        let spans = self
            .spans_between([self.sectors[inner as usize].radii[1], self.sectors[outer as usize].radii[0]]);
        let sides = spans.iter().flat_map(|&(centre, half)| [centre.angle - half, centre.angle + half]);
        let mut best: Option<Polar> = None;
        for lane in [wanted.angle].into_iter().chain(sides).map(|angle| Polar { angle, ..wanted }) {
            let is_nearer = best.is_none_or(|best| wanted.turn_to(lane).abs() < wanted.turn_to(best).abs());
            if is_nearer && is_clear(lane, &spans) {
                best = Some(lane);
            }
        }
        best.map(|lane| lane.angle)
    }
}
