//! What the inspector and the tooltips say of a manifold's places, members, edges and pairs.

use super::map::Map;
use super::members::{Member, OwnDelay, both, name_once, own_delay, picked};
use crate::data::{Coordinates, Dataset};
use crate::manifold::is_asymmetric;
use crate::manifold::result::ManifoldPlace;
use crate::numeric::format::{duration, rounded};
use crate::scene::attributed_graph::{AttributedGraph, cell, nodes_of};
use crate::scene::style::Items;
use crate::views::details::{Details, degrees};
use crate::views::graph;

/// The name of a pair's fact that is its edge's curvature.
pub const RICCI_CURVATURE: &str = "Ricci curvature";
/// The name of the fact that is the delay over the surface.
pub const GEODESIC_PREDICTS: &str = "Geodesic predicts";
/// The most members that a card lists. Search finds the others.
const MAX_MEMBERS: usize = 60;

/// The facts about a node or an edge of the scene, whose last nodes are the dropped places.
pub fn details(map: Map, attributed: &AttributedGraph, of: Items, item: u32) -> Option<Details> {
    let places = &map.manifold.places;
    if let (Items::Nodes, Some(index)) = (of, (item as usize).checked_sub(places.len())) {
        return dropped_details(map, &map.dropped_places().nth(index)?.id);
    }
    let mut details = graph::details(attributed, of, item)?;
    match of {
        Items::Nodes => add_members(&mut details, &places[item as usize]),
        Items::Edges => name_once(&mut details),
    }
    Some(details)
}

/// The facts about one selected place, whether it is a cluster, a member or left out; or about two.
pub fn selection_details(map: Map, attributed: &AttributedGraph, ids: &[String]) -> Option<Details> {
    match (&picked(map.manifold, ids)[..], ids) {
        ([], [id]) => dropped_details(map, id),
        ([one], _) if one.represents(map.manifold) => {
            details(map, attributed, Items::Nodes, one.place as u32)
        }
        ([Member { place, named }], _) => {
            let title = format!("{}, in {}", named.label, attributed.label(*place));
            let mut details = own_details(map.data, &named.id, &named.label, Details::titled(title));
            add_members(&mut details, &map.manifold.places[*place]);
            Some(details)
        }
        ([a, b], _) => Some(pair_details(map, attributed, [a, b])),
        _ => None,
    }
}

fn add_members(details: &mut Details, place: &ManifoldPlace) {
    if place.members.len() > 1 {
        let listed = place.named_members().take(MAX_MEMBERS);
        details.members = listed.map(|member| (member.id.clone(), member.to_string())).collect();
        details.unlisted_members = place.members.len() - details.members.len();
    }
}

fn dropped_details(map: Map, id: &str) -> Option<Details> {
    let place = map.manifold.dropped.iter().find(|place| place.id == id)?;
    let mut details = Details::titled(&place.label);
    details.add("Left out", place.reason.clone());
    Some(own_details(map.data, id, &place.label, details))
}

/// Adds what the data itself says of a place.
fn own_details(data: &Dataset, id: &str, label: &str, mut details: Details) -> Details {
    if id != label {
        details.add("id", id.to_owned());
    }
    let (coordinates, position) = match data {
        Dataset::Latencies(data) => (
            data.coordinates,
            data.places.iter().find(|place| place.id == id).and_then(|place| place.position),
        ),
        Dataset::Network(data) => {
            let node = data.ids.iter().position(|other| other == id);
            (data.coordinates, node.and_then(|node| *data.positions.get(node)?))
        }
    };
    let on_earth = position.filter(|_| coordinates == Coordinates::Geographic);
    details.add("position", on_earth.map(degrees).unwrap_or_default());
    for attribute in nodes_of(vec![id.to_owned()], data).node_attributes.0 {
        details.add(&attribute.name, cell(&attribute.values, 0));
    }
    details
}

/// The RTT of two places themselves, and then the measured and the predicted RTTs of their clusters.
fn pair_details(map: Map, attributed: &AttributedGraph, ends: [&Member; 2]) -> Details {
    let (manifold, [a, b]) = (map.manifold, ends.map(|end| end.place));
    let [first, second] = ends.map(|end| {
        if end.represents(manifold) { attributed.label(end.place) } else { end.named.label.as_str().into() }
    });
    let mut details = Details::titled(format!("{first} to {second}"));
    let own = own_delay(manifold, map.data, map.snapshot as usize, ends);
    if let Some(OwnDelay { rtt_ms, each_way_ms }) = own
        && manifold.pairs.iter().any(|pair| pair.rtt_ms.is_some())
    {
        details.add("Measured", rtt_ms.map_or("not measured".to_owned(), duration));
        let is_plain = |place: &ManifoldPlace| place.members.len() == 1 && place.name.is_none();
        if !is_plain(&manifold.places[a]) || !is_plain(&manifold.places[b]) {
            details.add("Between", both(ends.map(|end| &end.named)));
        }
        if let Some([there, back]) = each_way_ms.filter(|&ms| is_asymmetric(ms)) {
            let [there, back] = [there, back].map(duration);
            details.add("Each way", format!("{there} there, {back} back; the lower is used"));
        }
    }
    if a == b {
        details.notes.push(format!("Both are in {}, which the map shows as one place.", attributed.label(a)));
    }
    let Some(pair) = manifold.pair(a, b) else { return details };
    let origin = manifold.measured_between(a, b);
    let is_own = origin.as_ref().is_some_and(|origin| origin.each_ref() == ends.map(|end| &end.named));
    if let Some(least_ms) = pair.rtt_ms.filter(|_| !is_own) {
        details.add("Clusters' least", duration(least_ms));
        details.add("Least between", origin.map(|origin| both(origin.each_ref())).unwrap_or_default());
        details.notes.push("The surface is fitted to the least delay between two clusters' members.".into());
    }
    if !ends.iter().all(|end| end.represents(manifold)) {
        let [from, to] = [a, b].map(|place| attributed.label(place));
        details.notes.push(format!("The predictions and the distance are from {from} to {to}."));
    }
    let on_earth = map.is_geographic();
    details.add(GEODESIC_PREDICTS, pair.predicted_ms.map(duration).unwrap_or_default());
    let baseline = manifold.fit.great_circle.map(|line| line.intercept + line.slope * pair.great_circle_km);
    let name = if on_earth { "Great circle predicts" } else { "Straight line predicts" };
    details.add(name, baseline.map(duration).unwrap_or_default());
    details.add("Distance", rounded(pair.great_circle_km, 3) + if on_earth { " km" } else { "" });
    let ids = [&pair.source, &pair.target];
    let mut edges = manifold.edges.iter();
    if let Some(edge) = edges.find(|edge| ids.contains(&&edge.source) && ids.contains(&&edge.target)) {
        details.add(RICCI_CURVATURE, rounded(edge.curvature, 3));
    }
    details
}
