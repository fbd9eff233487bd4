//! The members of clusters, as tables and cards name them.

use crate::data::{Attribute, Network, Values};
use crate::manifold::findings::Named;
use crate::manifold::{Manifold, measured_members};
use crate::views::details::Details;

/// The columns that say which members gave an edge its RTT: their ids, and both by name.
const MEASURED: [&str; 3] = ["measured_source", "measured_target", "measured_between"];

/// Two places by label and id, as in `Tukwila (6769) – Dallas (6437)`.
pub fn both([first, second]: &[Named; 2]) -> String {
    format!("{first} – {second}")
}

/// Says of each of the manifold's edges which members gave its RTT, if any of its places are merged.
pub fn add_measured_members(network: &mut Network, manifold: &Manifold) {
    if manifold.places.iter().all(|place| place.members.len() == 1) {
        return;
    }
    let mut columns = [const { Vec::new() }; 3];
    for (edge, ends) in manifold.edges.iter().zip(&network.edges) {
        let places = [ends.source, ends.target].map(|end| &manifold.places[end as usize]);
        let members = edge.rtt_ms.and_then(|_| measured_members(places, &edge.measured_between));
        columns[2].push(members.as_ref().map(both));
        (0..2).for_each(|end| columns[end].push(members.as_ref().map(|members| members[end].id.clone())));
    }
    if columns[0].iter().any(Option::is_some) {
        let named = MEASURED.into_iter().zip(columns);
        network
            .edge_attributes
            .0
            .extend(named.map(|(name, texts)| Attribute::new(name, Values::Text(texts))));
    }
}

/// Leaves an edge's card with one fact about the members that gave its RTT.
pub fn name_once(details: &mut Details) {
    details.facts.retain(|(name, _)| !MEASURED[..2].contains(&name.as_str()));
}
