//! The members of clusters: which are picked, what their own delays are, and how search and tables name them.

use std::collections::HashMap;

use crate::data::{Attribute, Dataset, Network, Sorting, Values};
use crate::manifold::findings::Named;
use crate::manifold::result::ManifoldPlace;
use crate::manifold::{Manifold, least_each_way_ms, measured_members};
use crate::views::details::Details;
use crate::views::search::Search;
use crate::views::table::{TablePage, TableQuery, TableRow};

/// The columns that say which members gave an edge its RTT: their ids, and both by name.
const MEASURED: [&str; 3] = ["measured_source", "measured_target", "measured_between"];

/// A place of the data that is on the map, alone or in a cluster.
pub struct Member {
    /// The index of its cluster.
    pub place: usize,
    pub named: Named,
}

impl Member {
    pub fn represents(&self, manifold: &Manifold) -> bool {
        manifold.places[self.place].id == self.named.id
    }
}

/// The distinct members that some ids name, in their order.
pub fn picked(manifold: &Manifold, ids: &[String]) -> Vec<Member> {
    let mut unpicked: HashMap<&str, usize> = HashMap::new();
    for (place, index) in manifold.places.iter().zip(0..).filter(|_| !ids.is_empty()) {
        unpicked.extend(place.members.iter().map(|id| (id.as_str(), index)));
    }
    let member = |id: &String| {
        let place = unpicked.remove(id.as_str())?;
        Some(Member { place, named: manifold.places[place].member(id)? })
    };
    ids.iter().filter_map(member).collect()
}

/// What was measured between two members themselves.
#[derive(Clone, Copy)]
pub struct OwnDelay {
    /// The least RTT in either direction.
    pub rtt_ms: Option<f64>,
    /// The least from the first to the second and the least back, if both were measured.
    pub each_way_ms: Option<[f64; 2]>,
}

/// `None` if it is not known. The data of a result file has only the representatives, with their clusters' RTTs.
pub fn own_delay(
    manifold: &Manifold,
    data: &Dataset,
    snapshot: usize,
    ends: [&Member; 2],
) -> Option<OwnDelay> {
    let ([a, b], ids) = (ends.map(|end| end.place), ends.map(|end| &*end.named.id));
    let has = |id: &String| match data {
        Dataset::Latencies(data) => data.places.iter().any(|place| place.id == *id),
        Dataset::Network(data) => data.ids.contains(id),
    };
    let has_members =
        |place: &ManifoldPlace| place.members.iter().find(|id| **id != place.id).is_none_or(has);
    let [from, to] = [a, b].map(|place| &manifold.places[place]);
    let is_known = has_members(from) && has_members(to);
    let [there, back] = if is_known { least_each_way_ms(data, snapshot, ids) } else { [None; 2] };
    let each_way_ms = there.zip(back).map(<[f64; 2]>::from);
    let gave_least = manifold.measured_between(a, b).is_some_and(|[x, y]| [&*x.id, &*y.id] == ids);
    if gave_least || (from.members.len() == 1 && to.members.len() == 1) {
        return Some(OwnDelay { rtt_ms: manifold.pair(a, b)?.rtt_ms, each_way_ms });
    }
    is_known.then(|| OwnDelay { rtt_ms: there.into_iter().chain(back).reduce(f64::min), each_way_ms })
}

/// Adds to the nodes that a search found the dropped places and the members that it finds, if the query wants them.
pub fn with_members(mut page: TablePage, manifold: &Manifold, query: &TableQuery) -> TablePage {
    let Some(search) = Search::new(&query.search).filter(|_| query.with_members) else { return page };
    let closest = |names: &[&String]| names.iter().filter_map(|name| search.in_text(name)).min();
    let mut ranked = Vec::new();
    for row in page.rows {
        let label = row.matched.iter().filter(|(kind, _)| kind == "label").map(|(_, label)| label);
        let names: Vec<&String> = row.cells.iter().take(2).chain(label).collect();
        // A match in an attribute comes after every name.
        ranked.push((closest(&names).unwrap_or((usize::MAX, 0)), row));
    }
    let mut add = |id: &String, label: &String, whereabouts: &str| {
        if let Some(closeness) = closest(&[label, id]) {
            let cells =
                vec![format!("{label}, {whereabouts}"), if id == label { String::new() } else { id.clone() }];
            ranked.push((closeness, TableRow { ids: vec![id.clone()], cells, ..TableRow::default() }));
            page.total += 1;
        }
    };
    manifold.dropped.iter().for_each(|place| add(&place.id, &place.label, "left out"));
    for place in &manifold.places {
        let whereabouts = format!("in {}", place.name());
        let others = place.named_members().filter(|member| member.id != place.id);
        others.for_each(|member| add(&member.id, &member.label, &whereabouts));
    }
    ranked.order_by_key(|found| found.0);
    page.rows = ranked.into_iter().take(query.limit).map(|found| found.1).collect();
    page
}

/// Two places by label and id, as in `Tukwila (6769) – Dallas (6437)`.
pub fn both([first, second]: [&Named; 2]) -> String {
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
        columns[2].push(members.as_ref().map(|members| both(members.each_ref())));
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
