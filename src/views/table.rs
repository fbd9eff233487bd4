//! The nodes or the edges as a table, a page at a time. It also serves the search box.

use std::borrow::Cow;
use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::search::{Closeness, Search};
use crate::data::{Attribute, Network, Sorting, Values};
use crate::scene::attributed_graph::{AttributedGraph, cell};
use crate::scene::encoding::by_frequency;
use crate::scene::style::{Filter, Items};

/// Which rows are wanted.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct TableQuery {
    pub of: Items,
    /// Only rows with this in an id, a label or an attribute; an edge is found by its ends too. Without `sort`, the
    /// closest come first, and names before attributes.
    pub search: String,
    /// Whether the rows that the filters hide are wanted too.
    pub with_hidden: bool,
    /// Whether a search on a manifold also finds the members of clusters and the dropped places. Their rows have only a
    /// name and an id.
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    pub with_members: bool,
    /// Asks for the frequency table of a text attribute instead: a row of a value and its count for each value that
    /// matches `search`, the commonest first.
    pub values_of: Option<String>,
    /// The index of the column to sort by.
    pub sort: Option<usize>,
    /// Whether the greatest come first. Missing values come last either way.
    pub descending: bool,
    pub offset: usize,
    /// The most rows to give.
    pub limit: usize,
}

/// A page of the rows that were asked for.
#[derive(Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TablePage {
    /// Each column's name, and whether it holds numbers.
    pub columns: Vec<(String, bool)>,
    pub rows: Vec<TableRow>,
    /// How many rows there are on all pages.
    pub total: usize,
    /// How many rows match the search and are hidden by the filters, whether or not they were asked for.
    pub hidden: usize,
}

/// A node or an edge.
#[derive(Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TableRow {
    /// What to select for it: the node's id, or those of the edge's ends.
    pub ids: Vec<String>,
    /// The cells as they are shown.
    pub cells: Vec<String>,
    /// The name and the value of the attribute in which the search was found, unless it was in the first two cells.
    pub matched: Option<(String, String)>,
    /// Whether the filters hide it.
    pub is_hidden: bool,
    /// For a hidden node, the filters under which it would be shown.
    pub admitting_filters: Option<Vec<Filter>>,
}

/// One page of a network's nodes or edges.
pub fn page(network: &Network, query: &TableQuery) -> TablePage {
    Rows { network, of: query.of, styled: None }.page(query)
}

/// One page of a graph's nodes or edges, with the labels that it shows, and under some filters.
pub fn filtered_page(attributed: &AttributedGraph, filters: &[Filter], query: &TableQuery) -> TablePage {
    Rows { network: &attributed.network, of: query.of, styled: Some((attributed, filters)) }.page(query)
}

/// The nodes or the edges of a network.
struct Rows<'a> {
    network: &'a Network,
    of: Items,
    styled: Option<(&'a AttributedGraph, &'a [Filter])>,
}

/// Where a search was found in a row.
#[derive(Clone, Copy)]
enum Source<'a> {
    /// One of its first two cells.
    Lead,
    /// The label or the id of a node that is shown under another name.
    Name(&'static str, &'a str),
    /// An attribute, and the item that has the value.
    Value(&'a Attribute, usize),
}

impl<'a> Rows<'a> {
    fn count(&self) -> usize {
        if self.of == Items::Nodes { self.network.ids.len() } else { self.network.edges.len() }
    }

    fn attributes(&self) -> &'a [Attribute] {
        if self.of == Items::Nodes {
            &self.network.node_attributes.0
        } else {
            &self.network.edge_attributes.0
        }
    }

    /// A node itself, or the ends of an edge.
    fn nodes(&self, item: usize) -> impl Iterator<Item = usize> + Clone {
        match self.of {
            Items::Nodes => [item; 2].into_iter().take(1),
            Items::Edges => {
                let edge = self.network.edges[item];
                [edge.source as usize, edge.target as usize].into_iter().take(2)
            }
        }
    }

    /// The first two columns: a node's name and id, or the names of an edge's ends.
    fn lead(&self, item: usize, column: usize) -> Cow<'a, str> {
        match (self.nodes(item).nth(column), self.styled) {
            (Some(node), Some((attributed, _))) => attributed.label(node),
            (Some(node), None) => self.network.label(node).into(),
            (None, _) => self.network.ids[item].as_str().into(),
        }
    }

    /// The best match of a search in a row, and its rank. Names come before attributes.
    fn find(&self, search: &Search, item: usize) -> Option<((bool, Closeness), Source<'a>)> {
        let network = self.network;
        let leads =
            (0..2).filter_map(|column| Some((search.in_text(&self.lead(item, column))?, Source::Lead)));
        let names =
            self.nodes(item).flat_map(|node| [("id", &*network.ids[node]), ("label", network.label(node))]);
        let names = names.filter_map(|(kind, name)| Some((search.in_text(name)?, Source::Name(kind, name))));
        if let Some((closeness, source)) = leads.chain(names).min_by_key(|found| found.0) {
            return Some(((false, closeness), source));
        }
        let in_value = |attribute: &'a Attribute, owner: usize| {
            Some(((true, search.in_value(attribute, owner)?), Source::Value(attribute, owner)))
        };
        let own = self.attributes().iter().filter_map(|attribute| in_value(attribute, item));
        // Only the start of a text finds an edge by its ends, or a short search would find nearly all.
        let of_ends = self.nodes(item).filter(|_| self.of == Items::Edges).flat_map(|node| {
            let texts = network.node_attributes.0.iter().filter(|one| matches!(one.values, Values::Text(_)));
            texts
                .filter_map(move |attribute| in_value(attribute, node))
                .filter(|((_, (start, _)), _)| *start == 0)
        });
        own.chain(of_ends).min_by_key(|found| found.0)
    }

    fn sort(&self, items: &mut Vec<usize>, column: usize, descending: bool) {
        let key = |item: usize| match column.checked_sub(2).map(|index| &self.attributes()[index].values) {
            None => SortKey::of_text(&self.lead(item, column)),
            Some(Values::Text(texts)) => texts[item].as_deref().map_or(SortKey::Missing, SortKey::of_text),
            Some(Values::Numbers(numbers)) => SortKey::of_number(numbers[item]),
        };
        let mut keyed: Vec<(SortKey, usize)> = items.iter().map(|&item| (key(item), item)).collect();
        keyed.order_by(|(a, _), (b, _)| {
            let order = a.partial_cmp(b).unwrap_or(Ordering::Equal);
            if descending && ![a, b].contains(&&SortKey::Missing) { order.reverse() } else { order }
        });
        *items = keyed.into_iter().map(|keyed| keyed.1).collect();
    }

    fn row(&self, item: usize, search: Option<&Search>, is_hidden: bool) -> TableRow {
        let matched = search.and_then(|search| match self.find(search, item)?.1 {
            Source::Lead => None,
            Source::Name(kind, name) => Some((kind.to_owned(), name.to_owned())),
            Source::Value(attribute, owner) => Some((attribute.name.clone(), cell(&attribute.values, owner))),
        });
        let hiding = self.styled.filter(|_| is_hidden && self.of == Items::Nodes);
        TableRow {
            ids: self.nodes(item).map(|node| self.network.ids[node].clone()).collect(),
            cells: ((0..2).map(|column| self.lead(item, column).into_owned()))
                .chain(self.attributes().iter().map(|attribute| cell(&attribute.values, item)))
                .collect(),
            matched,
            is_hidden,
            admitting_filters: hiding
                .and_then(|(attributed, filters)| attributed.filters_admitting(&[item as u32], filters)),
        }
    }

    fn page(&self, query: &TableQuery) -> TablePage {
        let search = Search::new(&query.search);
        if let Some(name) = &query.values_of {
            return self.frequencies(name, search.as_ref(), query);
        }
        let shown = self.styled.map(|(attributed, filters)| attributed.shown(self.of, filters));
        let is_hidden = |item: usize| shown.as_ref().is_some_and(|shown| !shown[item]);
        let mut items: Vec<usize> = (0..self.count()).collect();
        if let Some(search) = &search {
            let ranked = |&item: &usize| Some((self.find(search, item)?.0, is_hidden(item), item));
            let mut found: Vec<_> = items.iter().filter_map(ranked).collect();
            found.sort_unstable();
            items = found.into_iter().map(|found| found.2).collect();
        }
        let hidden = items.iter().filter(|&&item| is_hidden(item)).count();
        items.retain(|&item| query.with_hidden || !is_hidden(item));
        if let Some(column) = query.sort.filter(|&column| column < 2 + self.attributes().len()) {
            self.sort(&mut items, column, query.descending);
        }
        let leads = if self.of == Items::Nodes { ["name", "id"] } else { ["source", "target"] };
        let wanted = items.iter().skip(query.offset).take(query.limit);
        TablePage {
            columns: (leads.into_iter().map(|name| (name.to_owned(), false)))
                .chain(
                    self.attributes()
                        .iter()
                        .map(|a| (a.name.clone(), matches!(a.values, Values::Numbers(_)))),
                )
                .collect(),
            rows: wanted.map(|&item| self.row(item, search.as_ref(), is_hidden(item))).collect(),
            total: items.len(),
            hidden,
        }
    }

    /// See [`TableQuery::values_of`].
    fn frequencies(&self, name: &str, search: Option<&Search>, query: &TableQuery) -> TablePage {
        let attribute = self.attributes().iter().find(|attribute| attribute.name == name);
        let Some(Attribute { values: Values::Text(texts), .. }) = attribute else {
            return TablePage::default();
        };
        let mut values = by_frequency(texts);
        values.retain(|(text, _)| search.is_none_or(|search| search.in_text(text).is_some()));
        let row = |(text, count): &(&str, usize)| TableRow {
            cells: vec![(*text).to_owned(), count.to_string()],
            ..TableRow::default()
        };
        TablePage {
            columns: vec![(name.to_owned(), false), ("count".to_owned(), true)],
            rows: values.iter().skip(query.offset).take(query.limit).map(row).collect(),
            total: values.len(),
            hidden: 0,
        }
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
