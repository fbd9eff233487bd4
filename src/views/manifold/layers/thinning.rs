//! Bundles a crowded graph's traffic onto its main edges, so that those are drawn first and widest.

use std::cell::RefCell;

use super::layer::{LayerPlugin, MapLayer, Outdated};
use crate::data::Graph;
use crate::data::betweenness::edge_betweenness;
use crate::data::bundling::bundled_loads;
use crate::data::paths::search_work;
use crate::manifold::Settings;
use crate::scene::attributed_graph::{AttributedGraph, TRAFFIC, add};
use crate::state::State;
use crate::views::manifold::map::Map;

pub const LAYER: LayerPlugin = LayerPlugin {
    name: "thinning",
    new: || Box::<ThinningLayer>::default(),
    #[cfg(test)]
    typescript: |_| {},
};

/// More edges than this hide the surface and each other.
const MAX_UNCROWDED_EDGES: usize = 200;
/// About how many nanoseconds the searches may take. Beyond that, they start from only some places.
const MAX_WORK: usize = 60_000_000;

#[derive(Default)]
struct ThinningLayer {
    is_on: bool,
    settings: Settings,
    /// The last graph's edges with their loads, since each preview of a surface has the same ones.
    last: RefCell<(Vec<[u32; 2]>, Vec<f64>)>,
}

impl MapLayer for ThinningLayer {
    fn configure(&mut self, state: &State) -> Outdated {
        if std::mem::replace(&mut self.settings, state.manifold.clone()) != self.settings {
            // The same edges may now join other positions.
            self.last.take();
        }
        let was_on = std::mem::replace(&mut self.is_on, state.style.thinned);
        if was_on == self.is_on { Outdated::Nothing } else { Outdated::Scene }
    }

    fn graph(&self, map: Map, own: &AttributedGraph) -> Option<AttributedGraph> {
        if !self.is_on || map.manifold.edges.len() <= MAX_UNCROWDED_EDGES {
            return None;
        }
        let (mut attributed, mut last) = (own.clone(), self.last.borrow_mut());
        let graph = &attributed.graph;
        if last.0 != graph.edges() {
            let mesh = map.manifold.base_mesh();
            let positions: Vec<_> =
                map.manifold.places.iter().map(|at| mesh.base_point([at.x, at.y])).collect();
            *last = (graph.edges().to_vec(), bundled_loads(graph, &positions, &traffic(graph)));
        }
        let edges = attributed.network.edges.iter();
        let loads = edges.map(|at| graph.edge_between(at.source, at.target).map_or(0.0, |edge| last.1[edge]));
        add(&mut attributed.network.edge_attributes, TRAFFIC, loads.collect());
        Some(attributed)
    }
}

/// A gravity model: a place sends and receives in proportion to its degree. With equal shares, the spurs to remote
/// places would outweigh the links between hubs.
fn traffic(graph: &Graph) -> Vec<f64> {
    let nodes = graph.node_count();
    let degrees: Vec<f64> = (0..nodes as u32).map(|node| graph.neighbours(node).len() as f64).collect();
    edge_betweenness(graph, &degrees, 1 + nodes.saturating_mul(search_work(graph)) / MAX_WORK)
}
