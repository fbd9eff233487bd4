//! The nodes that an area shows, and what holds each of them.

use glam::{DVec2, dvec2};

use super::MapPlane;
use super::perspective::{AREA_ASPECT, from_view, to_view, within};
use crate::data::Graph;

/// What ties a node to the map.
#[derive(Clone, Copy)]
pub struct NodeAnchor {
    /// The `u` and `v` of its place, or of the nearest point on the border.
    pub uv: DVec2,
    /// The point of the view plane at `uv`.
    pub point: DVec2,
    /// The radius of its region along `u`.
    reach: f64,
    /// For a place outside the area: the coordinate that stays at the border.
    held: Option<usize>,
}

impl NodeAnchor {
    fn new(place: DVec2, reach: f64) -> Self {
        let (uv, beyond) = (within(place), (place.abs() - 1.0) * dvec2(AREA_ASPECT, 1.0));
        let held = (beyond.max_element() > 0.0).then_some(usize::from(beyond.y > beyond.x));
        Self { uv, point: to_view(uv), reach: if held.is_some() { 0.0 } else { reach }, held }
    }

    /// Where a node at a point is pulled to, or `None` inside its region.
    pub fn goal(&self, point: DVec2) -> Option<DVec2> {
        if self.reach == 0.0 {
            return Some(self.point);
        }
        let offset = from_view(point) - self.uv;
        let distance = dvec2(offset.x, offset.y / AREA_ASPECT).length();
        (distance > self.reach).then(|| to_view(self.uv + offset * (self.reach / distance)))
    }
}

/// The part of a network that is shown, numbered from 0.
pub struct VisibleGraph {
    /// The index of each in the network. An unlocated node comes after the one that it was reached from.
    pub nodes: Vec<u32>,
    pub anchors: Vec<Option<NodeAnchor>>,
    pub graph: Graph,
}

impl VisibleGraph {
    /// The nodes in the area, their neighbours, the unlocated ones attached to those, and all components that
    /// have no place. `drawing` has positions that stand in for the places.
    pub fn new(graph: &Graph, map: &MapPlane, drawing: Option<&[DVec2]>) -> Self {
        let anchor = |node: usize| {
            let site = map.sites[node]?;
            let place = map.beside(site, drawing.map_or(site.position, |drawing| drawing[node]));
            Some(NodeAnchor::new(place, map.reach(node)))
        };
        let anchors: Vec<Option<NodeAnchor>> = (0..graph.node_count()).map(anchor).collect();
        let is_inside = |node: u32| anchors[node as usize].is_some_and(|anchor| anchor.held.is_none());
        let components = graph.components();
        let mut is_located = vec![false; anchors.len()];
        for (anchor, &component) in anchors.iter().zip(&components) {
            is_located[component as usize] |= anchor.is_some();
        }

        let all = 0..anchors.len() as u32;
        let mut nodes: Vec<u32> = all.clone().filter(|&node| is_inside(node)).collect();
        let mut numbers = vec![None; anchors.len()];
        nodes.iter().zip(0..).for_each(|(&node, number)| numbers[node as usize] = Some(number));
        let (mut unanchored, mut next) =
            (all.filter(|&node| !is_located[components[node as usize] as usize]), 0);
        loop {
            while let Some(&node) = nodes.get(next) {
                for &other in graph.neighbours(node) {
                    if numbers[other as usize].is_none()
                        && (is_inside(node) || anchors[other as usize].is_none())
                    {
                        numbers[other as usize] = Some(nodes.len() as u32);
                        nodes.push(other);
                    }
                }
                next += 1;
            }
            let Some(node) = unanchored.find(|&node| numbers[node as usize].is_none()) else { break };
            numbers[node as usize] = Some(nodes.len() as u32);
            nodes.push(node);
        }
        let edges =
            graph.edges().iter().filter_map(|&[a, b]| Some([numbers[a as usize]?, numbers[b as usize]?]));
        Self {
            graph: Graph::new(nodes.len(), edges),
            anchors: nodes.iter().map(|&node| anchors[node as usize]).collect(),
            nodes,
        }
    }

    /// The `u` and `v` nearest to a point of the view plane at which a node may be.
    pub fn allowed(&self, node: usize, point: DVec2) -> DVec2 {
        let mut uv = from_view(point);
        if let Some(NodeAnchor { held: Some(axis), uv: border, .. }) = self.anchors[node] {
            uv[axis] = border[axis];
        }
        uv
    }

    /// The nearest point of the view plane at which a node may be.
    pub fn confined(&self, node: usize, point: DVec2) -> DVec2 {
        to_view(self.allowed(node, point))
    }
}
