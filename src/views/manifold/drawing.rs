//! The manifold as a scene.

use std::collections::HashMap;

pub use super::selection::selection;

use super::layers::MapLayers;
use super::map::Map;
use super::members::add_measured_members;
use super::mislocated::add_dropped_places;
use super::terrain::{level_ground, terrain};
use crate::data::{Coordinates, Dataset, Graph, Network, Position, ValueType};
use crate::manifold::Manifold;
use crate::manifold::result::ManifoldPlace;
use crate::scene::Scene;
use crate::scene::attributed_graph::{AttributedGraph, COMPONENT, CURVATURE, add, nodes_of, undirected};
use crate::scene::build::Backdrop;
use crate::scene::hierarchy::draw_by_load;
use crate::scene::marks::Marks;
use crate::scene::projection::ScenePoint;
use crate::scene::style::Items;

/// The manifold's places and edges, with what the data says of them.
pub fn attributed_graph(manifold: &Manifold, data: &Dataset) -> AttributedGraph {
    let places = &manifold.places;
    let mut network = nodes_of(places.iter().map(|place| place.id.clone()).collect(), data);
    network.labels = places.iter().map(|place| Some(place.label.clone())).collect();
    network.coordinates = manifold.frame.coordinates;
    let position = |place: &ManifoldPlace| match (place.longitude, place.latitude) {
        (Some(x), Some(y)) if manifold.frame.coordinates == Coordinates::Geographic => Position { x, y },
        _ => manifold.frame.from_mesh([place.x, place.y]),
    };
    network.positions = places.iter().map(|place| Some(position(place))).collect();
    if places.iter().any(|place| place.members.len() > 1) {
        add(&mut network.node_attributes, "members", places.iter().map(|p| p.members.len() as f64).collect());
    }

    let node_of: HashMap<&str, u32> = places.iter().map(|place| place.id.as_str()).zip(0..).collect();
    let ends: Vec<[u32; 2]> = manifold
        .edges
        .iter()
        .map(|edge| [node_of[edge.source.as_str()], node_of[edge.target.as_str()]])
        .collect();
    network.edges = ends.iter().copied().map(undirected).collect();
    let edges = manifold.edges.iter();
    add(&mut network.edge_attributes, CURVATURE, edges.clone().map(|edge| edge.curvature).collect());
    if edges.clone().any(|edge| edge.rtt_ms.is_some()) {
        let known = |delay: Option<f64>| delay.unwrap_or(f64::NAN);
        add(&mut network.edge_attributes, "rtt_ms", edges.clone().map(|edge| known(edge.rtt_ms)).collect());
        add(&mut network.edge_attributes, "residual_ms", edges.map(|edge| known(edge.residual_ms)).collect());
    }
    add_measured_members(&mut network, manifold);
    let members = places
        .iter()
        .zip(0..)
        .flat_map(|(place, node)| place.members.iter().map(move |id| (id.clone(), node)));
    AttributedGraph {
        aliases: members.collect(),
        names: places.iter().map(|place| place.name.clone()).collect(),
        ..AttributedGraph::new(network, Graph::new(places.len(), ends))
    }
}

/// The manifold's own graph for a file. Its places have a component even if there is only one, since the automatic
/// threshold decides that.
pub fn exported_graph(map: Map) -> Network {
    let attributed = attributed_graph(map.manifold, map.data);
    let has_components = attributed.attribute(Items::Nodes, COMPONENT).is_some();
    let mut network = attributed.network;
    if !has_components {
        add(&mut network.node_attributes, COMPONENT, vec![1.0; network.ids.len()]);
        network.node_attributes.set_type(COMPONENT, Some(ValueType::Integer));
    }
    network
}

/// The graph that is drawn: a layer's, or else the manifold's own.
pub fn shown_graph(map: Map, layers: &MapLayers) -> AttributedGraph {
    let own = attributed_graph(map.manifold, map.data).labelled(map.style);
    layers.shown().find_map(|layer| layer.graph(map, &own)).unwrap_or(own)
}

/// The surface, the graph on it, the dropped places, and what the layers add.
pub fn scene(map: Map, attributed: &AttributedGraph, layers: &MapLayers) -> Scene {
    let (space, legend) = match layers.shown().find_map(|layer| layer.flat_paint(map)) {
        Some(paint) => level_ground(map, paint),
        None => terrain(map, layers.iter().find_map(|layer| layer.paint(map))),
    };
    let points = map.manifold.places.iter().map(|place| ScenePoint::new(place.x, place.y)).collect();
    let backdrop = Backdrop { space, points, regions: Marks::default(), legends: vec![legend] };
    let mut scene = Scene::new(attributed, backdrop, map.style, map.theme);
    draw_by_load(&mut scene, attributed, map.style);
    add_dropped_places(&mut scene, map);
    layers.shown().for_each(|layer| layer.draw(map, &mut scene));
    scene
}
