//! The unclustered places of a prediction or a plan: their nodes in a scene, their facts, and their table.

use hashbrown::{HashMap, HashSet};

use crate::data::{Attribute, Attributes, Coordinates, Network, Values};
use crate::numeric::format::rounded;
use crate::prediction::{Delay, PredictionData, PredictionPlace, Relocation};
use crate::scene::Scene;
use crate::scene::attributed_graph::{AttributedGraph, add};
use crate::scene::build::short;
use crate::scene::color::Color;
use crate::scene::legend::{Key, KeyShape};
use crate::scene::marks::Dot;
use crate::scene::projection::ScenePoint;
use crate::views::details::Details;
use crate::views::manifold::map::Map;
use crate::views::manifold::mislocated::MISLOCATED;

/// The radius in CSS pixels of a place's dot in the legend, and of one that the manifold lacks.
const RADIUS: f32 = 3.2;

/// The manifold's places alone. They keep their neighbours, which rank their labels.
pub fn without_edges(own: &AttributedGraph) -> AttributedGraph {
    let mut graph = own.clone();
    (graph.network.edges, graph.network.edge_attributes) = (Vec::new(), Attributes::default());
    graph
}

/// The node of each of the data's places that has one of its own: not a cluster's member, and not off the map. It adds
/// nodes for those that the manifold lacks, for want of delays or of a position.
pub fn nodes(map: Map, data: &PredictionData, scene: &mut Scene) -> Vec<(usize, u32)> {
    let node_of: HashMap<String, u32> = scene.ids.iter().cloned().zip(0..).collect();
    let own = map.manifold.places.len() as u32;
    let members: HashSet<&str> =
        map.manifold.places.iter().flat_map(|place| &place.members).map(String::as_str).collect();
    let node = |(index, place): (usize, &PredictionPlace)| match node_of.get(&place.id) {
        // The others are mislocated, and keep their warning colour.
        Some(&node) => (node < own).then_some((index, node)),
        None if members.contains(&*place.id) => None,
        None => Some((index, add_node(map, place, scene)?)),
    };
    let nodes = data.places.iter().enumerate().filter_map(node).collect();
    // The manifold leaves these out, but their delays count here.
    for (shown, node) in map.dropped_places().zip(own as usize..) {
        let found = data.mislocated.iter().find(|suspect| data.places[suspect.place as usize].id == shown.id);
        let likeliest = found.and_then(Relocation::moved_to);
        let point =
            likeliest.map(|at| ScenePoint::from(map.manifold.frame.to_mesh(at))).filter(|&at| map.covers(at));
        scene.labels[node] =
            format!("{} ({})", short(&shown.label), if point.is_some() { "moved" } else { "mislocated" });
        scene.graph.points[node] = point.unwrap_or(scene.graph.points[node]);
    }
    scene
        .legends
        .iter_mut()
        .filter(|legend| legend.keys.iter().any(|key| key.label == MISLOCATED))
        .for_each(|legend| legend.note.clear());
    nodes
}

/// The node that shows a place where it is: its own, or else a new one. `None` if it is off the map.
pub fn node_of(map: Map, place: &PredictionPlace, scene: &mut Scene) -> Option<u32> {
    let own = scene.ids.iter().position(|id| *id == place.id).map(|node| node as u32);
    own.or_else(|| add_node(map, place, scene))
}

fn add_node(map: Map, place: &PredictionPlace, scene: &mut Scene) -> Option<u32> {
    let point = Some(ScenePoint::from(map.manifold.frame.to_mesh(place.position)))
        .filter(|&point| map.covers(point))?;
    let (node, palette) = (scene.ids.len() as u32, map.theme.palette());
    scene.ids.push(place.id.clone());
    scene.labels.push(short(place.name()));
    scene.label_order.extend(map.style.labels.then_some(node));
    scene.graph.points.push(point);
    scene.graph.dots.push(Dot { point: node, radius: RADIUS, fill: palette.ink, rim: palette.land });
    Some(node)
}

/// Fills a place's dot if its delay is measured, and leaves it hollow if that is predicted.
pub fn mark_basis(map: Map, dot: &mut Dot, delay: Delay, color: Color) {
    if map.style.node_color.is_none() {
        let land = map.theme.palette().land;
        (dot.fill, dot.rim) = if delay.rtt_ms.is_some() { (color, land) } else { (land, color) };
    }
    if dot.radius > 0.0 && map.style.node_size.is_none() {
        dot.radius = dot.radius.max(2.4);
    }
}

/// The keys of [`mark_basis`] that some delays need.
pub fn basis_keys(map: Map, delays: &mut dyn Iterator<Item = Delay>) -> Vec<Key> {
    let mut is_used = [false; 2];
    delays.for_each(|delay| is_used[usize::from(delay.rtt_ms.is_none())] = map.style.node_color.is_none());
    let keys = [("Measured", KeyShape::Dot), ("Predicted", KeyShape::Ring)].into_iter().zip(is_used);
    keys.filter(|key| key.1)
        .map(|((label, shape), _)| Key::new(label, map.theme.palette().ink, shape, RADIUS))
        .collect()
}

/// Has some nodes labelled first, and in bold.
pub fn lead_with(scene: &mut Scene, hubs: &[u32]) {
    if !scene.label_order.is_empty() {
        scene.label_order.retain(|node| !hubs.contains(node));
        scene.label_order.splice(..0, hubs.iter().copied());
        scene.hubs = hubs.len();
    }
}

/// Adds a delay to a card: the measurement, or else the prediction and its interval.
pub fn add_delay(details: &mut Details, delay: Delay) {
    details.add(if delay.rtt_ms.is_some() { "Measured" } else { "Predicted" }, delay.brief());
    if delay.rtt_ms.is_none() {
        details.add("90% interval", delay.range());
    }
}

pub fn add_distance(details: &mut Details, data: &PredictionData, ends: [&PredictionPlace; 2]) {
    details.add("Distance", rounded(data.km_between(ends[0].position, ends[1].position), 3) + " km");
}

/// The data's places with a delay for each, after some `leading` columns and before the data's own.
pub fn table(data: &PredictionData, leading: Vec<Attribute>, delays: &[Delay]) -> Network {
    let mut columns = data.attributes.clone();
    let own = columns.0.len();
    columns.0.extend(leading);
    add(&mut columns, "delay_ms", delays.iter().map(|delay| delay.ms()).collect());
    let basis =
        |delay: &Delay| Some(if delay.rtt_ms.is_some() { "measured" } else { "predicted" }.to_owned());
    columns.0.push(Attribute::new("basis", Values::Text(delays.iter().map(basis).collect())));
    for (end, name) in ["low_ms", "high_ms"].into_iter().enumerate() {
        let bound = |delay: &Delay| if delay.rtt_ms.is_some() { f64::NAN } else { delay.interval_ms()[end] };
        add(&mut columns, name, delays.iter().map(bound).collect());
    }
    columns.0.rotate_left(own);
    Network {
        ids: data.places.iter().map(|place| place.id.clone()).collect(),
        labels: data.places.iter().map(|place| Some(place.label.clone())).collect(),
        positions: data.places.iter().map(|place| Some(place.position)).collect(),
        coordinates: if data.metric.is_on_earth() { Coordinates::Geographic } else { Coordinates::Plane },
        node_attributes: columns,
        ..Network::default()
    }
}
