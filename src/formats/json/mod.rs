//! JSON: a graph, or a table in the form of records, rows or nested objects.

mod cursor;
mod node_link;
pub mod records;
mod value;

pub use cursor::Cursor;
use node_link::NodeLinkGraph;
use value::Object;
pub use value::{Value, parse, strict};

use super::graph::{Builder, Ids};
use super::limits;
use super::table::Grid;
use super::text::LineCounter;
use super::warnings::WarningLog;
use crate::error::{Error, Result};

/// What a JSON file holds.
pub enum JsonContent {
    Graph(Box<Builder>),
    Table(Grid<'static>),
}

/// If the file holds a graph, its builder takes over the log.
pub fn read(text: &str, log: &mut WarningLog) -> Result<JsonContent> {
    let text = &*strict(text)?;
    let mut items = parse(text)?;
    let graph = |builder| JsonContent::Graph(Box::new(builder));
    let root = if let [only] = items[..] { only.object() } else { None };
    if let Some(root) = &root {
        if root.get("format").is_some_and(|format| format.text().starts_with("geodesica/")) {
            return Err(Error::new(
                "this is a result or a session of Geodesica, and not data: open it alone in the app",
            ));
        } else if let Some(found) = NodeLinkGraph::find(root) {
            return found.read(text, std::mem::take(log)).map(graph);
        } else if root.get("children").is_some_and(|children| !children.is_scalar()) {
            return node_link::read_tree(items[0], text, std::mem::take(log)).map(graph);
        }
    } else if let [only] = items[..] {
        items = only.array().unwrap_or_default();
    }
    refuse_measurements(text, &items)?;
    if let Some(found) = NodeLinkGraph::of_elements(&items) {
        return found.read(text, std::mem::take(log)).map(graph);
    }
    let mut rows = Rows { grid: Grid::default(), text, lines: LineCounter::new(text) };
    match root {
        Some(root) => rows.nested(&root)?,
        None if items.iter().all(|item| item.is_scalar()) => {
            items.iter().try_for_each(|&name| rows.add(name, &[&name.text()]))?
        }
        None if items[0].object().is_some() => rows.records(&items)?,
        None => rows.arrays(&items)?,
    }
    Ok(JsonContent::Table(rows.grid))
}

/// Other replies of RIPE Atlas, and traceroutes in unknown forms, have keys like those of a table of edges.
fn refuse_measurements(text: &str, items: &[Value]) -> Result<()> {
    let head = &text[..text.floor_char_boundary(1 << 16)];
    let has = |keys: &str| keys.split(' ').any(|key| head.contains(&format!("\"{key}\"")));
    let is_edges =
        items.first().and_then(|item| item.object()).is_some_and(|first| first.get("source").is_some());
    let cause = if has("msm_id fw") && has("prb_id") || head.contains("atlas.ripe.net") {
        "this JSON is from RIPE Atlas, but is neither a measurement's results nor a list of probes or anchors"
    } else if has("hops hubs") && !is_edges {
        "this JSON looks like a traceroute, but is not that of RIPE Atlas, scamper or mtr"
    } else {
        return Ok(());
    };
    Err(Error::new(cause))
}

struct Rows<'a> {
    grid: Grid<'static>,
    text: &'a str,
    lines: LineCounter<'a>,
}

impl Rows<'_> {
    /// Adds a row, on the line of a value.
    fn add(&mut self, at: Value, cells: &[&str]) -> Result<()> {
        cells.iter().try_for_each(|cell| self.grid.push(cell))?;
        self.end(at)
    }

    fn end(&mut self, at: Value) -> Result<()> {
        self.grid.end_row(self.lines.at(at.offset(self.text)))
    }

    /// `[{"source": …, "target": …}, …]`: the keys are the header.
    fn records(&mut self, items: &[Value]) -> Result<()> {
        let mut keys = Ids::default();
        for (key, _) in items.iter().filter_map(|item| item.object()).flat_map(|record| record.0) {
            limits::COLUMNS.check(keys.add(&key) as usize + 1)?;
        }
        limits::CELLS.check(keys.len().saturating_mul(items.len()))?;
        self.add(items[0], &keys.names().collect::<Vec<_>>())?;
        for &item in items {
            let mut cells = vec![None; keys.len()];
            for (key, value) in item.object().unwrap_or_default().0 {
                cells[keys.add(&key) as usize] = Some(value);
            }
            cells.iter().try_for_each(|cell| self.grid.push(&cell.map(Value::text).unwrap_or_default()))?;
            self.end(item)?;
        }
        Ok(())
    }

    /// Rows of edges or of a matrix; or, if they share no value and are not pairs, the members of clusters.
    fn arrays(&mut self, items: &[Value]) -> Result<()> {
        let cells = |item: &Value<'_>| {
            item.array()
                .unwrap_or_default()
                .into_iter()
                .map(|cell| cell.id().into_owned())
                .collect::<Vec<_>>()
        };
        let mut seen = Ids::default();
        let are_clusters = items.iter().flat_map(cells).all(|cell| seen.len() == seen.add(&cell) as usize)
            && items.iter().any(|item| !(2..=3).contains(&cells(item).len()));
        if are_clusters {
            self.add(items[0], &["id", "cluster"])?;
        }
        for (cluster, item) in items.iter().enumerate() {
            if are_clusters {
                cells(item).iter().try_for_each(|id| self.add(*item, &[id, &cluster.to_string()]))?;
            } else {
                cells(item).iter().try_for_each(|cell| self.grid.push(cell))?;
                self.end(*item)?;
            }
        }
        Ok(())
    }

    /// `{"a": ["b", …]}` or `{"a": {"b": 12.5, …}}`: each node with its neighbours.
    fn nested(&mut self, root: &Object) -> Result<()> {
        let unknown = || Error::new("this JSON has no nodes with links or edges, and is not a table");
        let sources: Ids = root.0.iter().map(|(source, _)| source).collect();
        let mut shares_keys = false;
        self.add(root.0.first().ok_or_else(unknown)?.1, &["source", "target", "value"])?;
        for (source, list) in &root.0 {
            let listed =
                || Some(list.array()?.into_iter().map(|target| (target.id().into_owned(), None)).collect());
            let weighted =
                || Some(list.object()?.0.into_iter().map(|(target, value)| (target, Some(value))).collect());
            let targets: Vec<(String, Option<Value>)> = listed().or_else(weighted).ok_or_else(unknown)?;
            for (target, value) in targets {
                shares_keys |= sources.find(&target).is_some();
                let weight =
                    value.and_then(|value| value.object().map_or(Some(value), |inner| inner.get("weight")));
                self.add(
                    value.unwrap_or(*list),
                    &[source, &target, &weight.map(Value::text).unwrap_or_default()],
                )?;
            }
        }
        // Any object of objects has this form. It is a graph if its inner keys are outer keys too.
        if shares_keys { Ok(()) } else { Err(unknown()) }
    }
}
