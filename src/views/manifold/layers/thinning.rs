//! Bundles a crowded graph's traffic onto its main edges, so that those are drawn first and widest.

use std::cell::RefCell;

use glam::DVec3;

use super::layer::{LayerPlugin, MapLayer};
use crate::data::Graph;
use crate::data::betweenness::edge_betweenness;
use crate::data::bundling::bundled_loads;
use crate::data::paths::search_work;
use crate::scene::attributed_graph::{AttributedGraph, TRAFFIC, add};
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
    /// Each preview of a surface has the same graph.
    last: RefCell<Bundled>,
}

/// A graph's edges and the base points of its places, with the edges' loads.
#[derive(Default)]
struct Bundled {
    edges: Vec<[u32; 2]>,
    positions: Vec<DVec3>,
    loads: Vec<f64>,
}

impl MapLayer for ThinningLayer {
    fn graph(&self, map: Map, own: &AttributedGraph) -> Option<AttributedGraph> {
        if !map.style.thinned || map.manifold.edges.len() <= MAX_UNCROWDED_EDGES {
            return None;
        }
        let (mut attributed, mut last) = (own.clone(), self.last.borrow_mut());
        let graph = &attributed.graph;
        let mesh = map.manifold.base_mesh();
        let positions: Vec<_> = map.manifold.places.iter().map(|at| mesh.base_point([at.x, at.y])).collect();
        if last.edges != graph.edges() || last.positions != positions {
            let loads = bundled_loads(graph, &positions, &traffic(graph));
            *last = Bundled { edges: graph.edges().to_vec(), positions, loads };
        }
        let edges = attributed.network.edges.iter();
        let loads =
            edges.map(|at| graph.edge_between(at.source, at.target).map_or(0.0, |edge| last.loads[edge]));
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
