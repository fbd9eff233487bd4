//! The nodes or the edges as a table, a page at a time. It also serves the search box.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::details::cell;
use crate::data::{Network, Sorting, Values};
use crate::scene::style::Items;

/// Which rows are wanted.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct TableQuery {
    pub of: Items,
    /// Only rows with this in an id or a label, whatever its letter case. Without `sort`, the closest come first.
    pub search: String,
    /// The index of the column to sort by.
    pub sort: Option<usize>,
    /// Whether the greatest come first. Missing values come last either way.
    pub descending: bool,
    pub offset: usize,
    /// The most rows to give.
    pub limit: usize,
}

/// A page of the rows that the filters let through.
#[derive(Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TablePage {
    /// Each column's name, and whether it holds numbers.
    pub columns: Vec<(String, bool)>,
    pub rows: Vec<TableRow>,
    /// How many rows there are on all pages.
    pub total: usize,
}

/// A node or an edge.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TableRow {
    /// What to select for it: the node's id, or those of the edge's ends.
    pub ids: Vec<String>,
    /// The cells as they are shown.
    pub cells: Vec<String>,
}

/// One page of a network's nodes or edges, of those that are `shown` or else of all.
pub fn page(network: &Network, shown: Option<Vec<bool>>, query: &TableQuery) -> TablePage {
    let (count, attributes) = match query.of {
        Items::Nodes => (network.ids.len(), &network.node_attributes.0),
        Items::Edges => (network.edges.len(), &network.edge_attributes.0),
    };
    let is_nodes = query.of == Items::Nodes;
    let nodes = |item: usize| match query.of {
        Items::Nodes => [item; 2],
        Items::Edges => [network.edges[item].source as usize, network.edges[item].target as usize],
    };
    // The first two columns: a node's name and id, or the names of an edge's ends.
    let lead = |item: usize, column: usize| match (is_nodes, column) {
        (true, 1) => network.ids[item].as_str(),
        _ => network.label(nodes(item)[column]),
    };

    let wanted = query.search.trim().to_lowercase();
    let closeness = |item: usize| {
        let names = nodes(item).into_iter().flat_map(|node| [network.label(node), &network.ids[node]]);
        names.filter_map(|name| Some((name.to_lowercase().find(&wanted)?, name.len()))).min()
    };
    let mut items: Vec<usize> =
        (0..count).filter(|&item| shown.as_ref().is_none_or(|shown| shown[item])).collect();
    if !wanted.is_empty() {
        let mut found: Vec<_> = items.iter().filter_map(|&item| Some((closeness(item)?, item))).collect();
        found.sort_unstable();
        items = found.into_iter().map(|found| found.1).collect();
    }
    if let Some(column) = query.sort.filter(|&column| column < 2 + attributes.len()) {
        let key = |item: usize| match column.checked_sub(2).map(|attribute| &attributes[attribute].values) {
            None => SortKey::of_text(lead(item, column)),
            Some(Values::Text(texts)) => texts[item].as_deref().map_or(SortKey::Missing, SortKey::of_text),
            Some(Values::Numbers(numbers)) => SortKey::of_number(numbers[item]),
        };
        let mut keyed: Vec<(SortKey, usize)> = items.iter().map(|&item| (key(item), item)).collect();
        keyed.order_by(|(a, _), (b, _)| {
            let order = a.partial_cmp(b).unwrap_or(Ordering::Equal);
            if query.descending && ![a, b].contains(&&SortKey::Missing) { order.reverse() } else { order }
        });
        items = keyed.into_iter().map(|keyed| keyed.1).collect();
    }

    let row = |&item: &usize| TableRow {
        ids: nodes(item)[..if is_nodes { 1 } else { 2 }]
            .iter()
            .map(|&node| network.ids[node].clone())
            .collect(),
        cells: ([0, 1].map(|column| lead(item, column).to_owned()).into_iter())
            .chain(attributes.iter().map(|attribute| cell(&attribute.values, item)))
            .collect(),
    };
    let leads = if is_nodes { ["name", "id"] } else { ["source", "target"] };
    TablePage {
        columns: (leads.into_iter().map(|name| (name.to_owned(), false)))
            .chain(attributes.iter().map(|a| (a.name.clone(), matches!(a.values, Values::Numbers(_)))))
            .collect(),
        rows: items.iter().skip(query.offset).take(query.limit).map(row).collect(),
        total: items.len(),
    }
}

/// Numbers by value, even when they are ids; then text, whatever its letter case.
#[derive(PartialEq, PartialOrd)]
enum SortKey {
    Number(f64),
    Text(String),
    Missing,
}

impl SortKey {
    fn of_number(number: f64) -> Self {
        if number.is_nan() { Self::Missing } else { Self::Number(number) }
    }

    fn of_text(text: &str) -> Self {
        let number = text.parse().ok().filter(|number: &f64| number.is_finite());
        number.map_or_else(|| Self::Text(text.to_lowercase()), Self::Number)
    }
}
