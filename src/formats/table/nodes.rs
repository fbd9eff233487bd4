//! Joins a table of nodes or places to the ids that other files use.

use std::cmp::Reverse;

use super::Table;
use super::grid::GridRow;
use super::keys::{key_within, loose_key};
use crate::data::{Coordinates, Network, Place, Sorting};
use crate::error::{Error, Result, Warning};
use crate::formats::graph::promote::LABELS;
use crate::formats::graph::{Builder, Ids};
use crate::formats::text::number::MarkEvidence;
use crate::formats::text::{folded, is_one_of, number};
use crate::formats::warnings::{WarningKind, WarningLog, counted, quote};
use crate::formats::{DecimalMark, Role};

const NO_ID: WarningKind = WarningKind("skipped {} without an id", "row");
const REPEATED: WarningKind = WarningKind("skipped {} whose id another row has", "row");
const NO_POSITION: WarningKind = WarningKind("{} lacked coordinates", "row");

/// Which row of a table describes each of a set of ids.
pub struct Join {
    key: usize,
    /// The row of each id, if it has one.
    pub rows: Vec<Option<u32>>,
    exact: usize,
    loose: usize,
}

impl Join {
    /// Joins by the id column, or by a column of names if that matches more.
    pub fn new(table: &Table, ids: &Ids, log: &mut WarningLog) -> Result<Self> {
        /// Keys are looked for among this many columns.
        const CANDIDATES: usize = 12;
        /// More ids than this are not searched for keys inside them.
        const MAX_LABELS: usize = 5000;
        let is_given = !table.options.columns.is_empty() && table.has(Role::Id);
        let is_name = |&column: &usize| match table.roles[column] {
            Role::Attribute => column == 0 || !table.grid.is_numeric(table.grid.sample(0), column),
            role => role == Role::Skip && table.options.columns.is_empty(),
        };
        let others = table.columns(Role::Label).chain((0..table.roles.len()).filter(is_name));
        let keys: Vec<usize> =
            table.columns(Role::Id).chain(others.take(if is_given { 0 } else { CANDIDATES })).collect();
        let mut best: Option<Self> = None;
        for &key in &keys {
            if best.as_ref().is_some_and(|best| best.exact == ids.len()) {
                break;
            }
            let join = Self::by(table, key, ids);
            let score = |join: &Self| (join.exact + join.loose, join.exact);
            best = best.filter(|best| score(best) >= score(&join)).or(Some(join));
        }
        let no_key = || {
            table.header_error("there is no id column".into()).suggesting_flag(super::flags::PLACE_COLUMNS)
        };
        let best = best.ok_or_else(no_key)?;
        // `East US 2` is not `East US`, so parts of labels count only where they are how most of the ids match.
        let to_beat = (2 * (best.exact + best.loose)).max(ids.len().min(table.grid.rows.len()) / 2);
        let by_parts = keys
            .iter()
            .filter(|_| to_beat < ids.len() && ids.len() <= MAX_LABELS)
            .map(|&key| Self::by_parts(table, key, ids));
        if let Some(join) = by_parts.rev().max_by_key(|join| join.loose).filter(|join| join.loose > to_beat) {
            let (labels, name) = (counted(join.loose, "label"), quote(&table.column_name(join.key)));
            log.add(Warning::new(format!("matched {labels} to the row whose {name} is a part of each")));
            return Ok(join);
        }
        let name = quote(&table.column_name(best.key));
        if best.exact + best.loose == 0 && ids.len() > 0 {
            let cause = format!("no row has an id that the other files use, such as {}", quote(ids.name(0)));
            return Err(table.header_error(cause).suggesting_flag(super::flags::PLACE_COLUMNS));
        }
        if best.loose > 0 {
            let ids = counted(best.loose, "id");
            log.add(Warning::new(format!(
                "matched {ids} to {name} in spite of letter case, spacing or punctuation"
            )));
        }
        Ok(best)
    }

    fn by(table: &Table, key: usize, ids: &Ids) -> Self {
        let id = table.id_reader(&[key]);
        let mut rows = vec![None; ids.len()];
        for (&row, index) in table.grid.rows.iter().zip(0..) {
            if let Some(found) = ids.find(&id(row, key)) {
                let kept = rows[found as usize].get_or_insert(index);
                if *kept != index && outranks(table, row, table.grid.rows[*kept as usize]) {
                    *kept = index;
                }
            }
        }
        let mut join = Self { key, exact: rows.iter().flatten().count(), rows, loose: 0 };
        if join.exact < ids.len() {
            let (keys, owners) = loose_keys(table, key);
            for (row, name) in join.rows.iter_mut().zip(ids.names()).filter(|(row, _)| row.is_none()) {
                *row = keys.find(&loose_key(name)).and_then(|found| owners[found as usize]);
                join.loose += usize::from(row.is_some());
            }
        }
        join
    }

    /// Joins labels such as `Europe (Paris) eu-west-3` to the keys inside them, unless two hold the same key.
    #[inline(never)]
    fn by_parts(table: &Table, key: usize, ids: &Ids) -> Self {
        let (keys, owners) = loose_keys(table, key);
        let mut rows: Vec<Option<u32>> =
            ids.names().map(|id| owners[key_within(id, &keys, None)? as usize]).collect();
        let mut claims = vec![0_u32; table.grid.rows.len()];
        rows.iter().flatten().for_each(|&row| claims[row as usize] += 1);
        rows.iter_mut().for_each(|row| *row = row.filter(|&row| claims[row as usize] == 1));
        Self { key, exact: 0, loose: rows.iter().flatten().count(), rows }
    }

    /// Joins by the first column that could be an id, where there is nothing to match.
    pub fn alone(table: &Table) -> Self {
        let key = [Role::Id, Role::Label, Role::Attribute, Role::Skip]
            .into_iter()
            .find_map(|role| table.column(role));
        Self { key: key.unwrap_or(usize::MAX), rows: Vec::new(), exact: 0, loose: 0 }
    }

    /// The id of each row. With no column for it, rows are numbered from 0.
    pub fn ids(&self, table: &Table) -> Vec<String> {
        let id = table.id_reader(&[self.key]);
        let name = |(index, &row)| {
            if self.key == usize::MAX { format!("{index}") } else { id(row, self.key).into_owned() }
        };
        table.grid.rows.iter().enumerate().map(name).collect()
    }

    /// Describes the nodes of a builder by their rows, and adds a node for every other row.
    ///
    /// `nodes` has the node of each row that is known to have one. It comes back complete.
    pub fn describe(
        &self,
        table: &Table,
        builder: &mut Builder,
        nodes: &mut [Option<u32>],
        log: &mut WarningLog,
    ) -> Result<()> {
        let grid = &table.grid;
        let is_label = |&column: &usize| is_one_of(&super::key(&table.column_name(column)), LABELS);
        let mut labels = table.columns(Role::Label).chain(table.columns(Role::Attribute).filter(is_label));
        let label = labels
            .find(|&column| column != self.key)
            .filter(|&column| table.roles[column] == Role::Label || table.options.columns.is_empty());
        let attributes = table.attributes(&|column| {
            column != self.key
                && Some(column) != label
                && matches!(table.roles[column], Role::Attribute | Role::Id)
        });
        let axes = coordinates(table);
        let mark = use_coordinates(table, builder, log)?;
        let grouped = grouped_columns(table, &attributes);
        let ids = self.ids(table);
        let (mut seen, mut kept) = (Ids::default(), Vec::<usize>::new());
        for (index, id) in ids.iter().enumerate() {
            match kept.get_mut(seen.add(id) as usize) {
                Some(kept) if outranks(table, grid.rows[index], grid.rows[*kept]) => *kept = index,
                Some(_) => {}
                None => kept.push(index),
            }
        }
        for (index, ((&row, id), node)) in grid.rows.iter().zip(ids).zip(nodes).enumerate() {
            let is_repeat = !id.is_empty() && kept[seen.add(&id) as usize] != index;
            if id.is_empty() || is_repeat {
                log.count(if is_repeat { REPEATED } else { NO_ID }, row.line(), &id);
                continue;
            }
            let node = match *node {
                Some(node) => node,
                None => *node.insert(builder.node(&id, row.line())?),
            };
            builder.mark_declared(node);
            builder.set_label(node, label.map_or("", |column| grid.cell(row, column)));
            if let Some((_, axes)) = axes {
                let on_line = |error: Error| error.on_line(row.line()).in_file(&table.name);
                if !builder
                    .read_position(node, axes.map(|column| grid.cell(row, column)), mark)
                    .map_err(on_line)?
                {
                    log.count(NO_POSITION, row.line(), &id);
                }
            }
            for ((column, name), mark) in
                attributes.iter().zip(&grouped).take_while(|(own, _)| own.0 < row.len())
            {
                let cell = grid.cell(row, *column);
                let settled =
                    mark.and_then(|mark| number::plain(cell, mark)).map(|number| number.to_string());
                builder.node_values.set(node, name, settled.as_deref().unwrap_or(cell))?;
            }
        }
        Ok(())
    }
}

/// For each attribute whose numbers, like `1.200`, do not show their decimal mark, the one that the coordinates have.
fn grouped_columns(table: &Table, attributes: &[(usize, String)]) -> Vec<Option<DecimalMark>> {
    let cells = |column| table.grid.values(&table.grid.rows, column);
    let proven = |columns: &[usize]| {
        MarkEvidence::of(&mut columns.iter().flat_map(|&column| cells(column)).enumerate()).proven()
    };
    let mark = coordinates(table).and_then(|(_, axes)| table.options.decimal.or_else(|| proven(&axes)));
    let is_grouped = |column, mark| {
        let separator = if mark == DecimalMark::Point { ',' } else { '.' };
        cells(column).all(|cell| number::plain(cell, mark).is_some())
            && cells(column).any(|cell| cell.contains(separator))
            && proven(&[column]).is_none()
    };
    attributes.iter().map(|&(column, _)| mark.filter(|&mark| is_grouped(column, mark))).collect()
}

/// The loose keys of a column, and the row of each, unless several share it.
fn loose_keys(table: &Table, column: usize) -> (Ids, Vec<Option<u32>>) {
    let (mut keys, mut owners) = (Ids::default(), Vec::new());
    for (&row, index) in table.grid.rows.iter().zip(0..) {
        let found = keys.add(&loose_key(table.grid.cell(row, column))) as usize;
        if found == owners.len() { owners.push(Some(index)) } else { owners[found] = None }
    }
    (keys, owners)
}

/// Of two rows with one id, whether the later is kept. Among places the order must not decide, so one with a position
/// comes first, then the fuller one, and then the one whose cells sort first.
fn outranks(table: &Table, later: GridRow, earlier: GridRow) -> bool {
    let Some((_, axes)) = coordinates(table) else { return false };
    let lacks_position = |row| axes.iter().any(|&column| number::is_missing(table.grid.cell(row, column)));
    let by_cells = || table.grid.cells(later).cmp(table.grid.cells(earlier));
    let rank =
        |row| (lacks_position(row), Reverse(table.grid.cells(row).filter(|cell| !cell.is_empty()).count()));
    rank(later).cmp(&rank(earlier)).then_with(by_cells).is_lt()
}

/// The kind of a table's positions, and their columns: x or longitude, then y or latitude.
pub fn coordinates(table: &Table) -> Option<(Coordinates, [usize; 2])> {
    let both = |x, y| Some([table.column(x)?, table.column(y)?]);
    let geographic = both(Role::Longitude, Role::Latitude).map(|axes| (Coordinates::Geographic, axes));
    geographic.or_else(|| Some((Coordinates::Plane, both(Role::X, Role::Y)?)))
}

/// Tells a builder the kind of a table's positions, if it has any, and gives the decimal mark to read them with.
fn use_coordinates(table: &Table, builder: &mut Builder, log: &mut WarningLog) -> Result<DecimalMark> {
    let Some((coordinates, [x, y])) = coordinates(table) else { return Ok(DecimalMark::Point) };
    builder.use_coordinates(coordinates);
    match coordinates {
        Coordinates::Plane => table.mark(&[x.min(y), x.max(y)], log),
        Coordinates::Geographic => Ok(DecimalMark::Point),
    }
}

/// A node for each probe in some tables. Where they disagree, text overrides a list as it was downloaded.
pub fn of_probes(tables: &mut [Table]) -> Result<Network> {
    tables.order_by_key(|table| table.separator.is_some());
    let mut builder = Builder::default();
    for table in tables {
        let mut join = Join::alone(table);
        // An anchor has an id of its own beside that of its probe.
        let probe = table.header.iter().position(|name| is_one_of(&folded(name), "prbid probeid probe"));
        join.key = probe.filter(|_| table.options.columns.is_empty()).unwrap_or(join.key);
        // Such tables have thousands of probes that no result names, and whose problems do not matter.
        join.describe(
            table,
            &mut builder,
            &mut vec![None; table.grid.rows.len()],
            &mut WarningLog::default(),
        )
        .map_err(|error| error.in_file(&table.name))?;
    }
    Ok(builder.finish().0)
}

/// The place in each row of a table with coordinates, after the row's line. Without a column for it, its id is empty.
pub fn places(table: &Table) -> Result<Vec<(usize, Place)>> {
    let Some((_, axes)) = coordinates(table) else { return Ok(Vec::new()) };
    let (join, mut builder) = (Join::alone(table), Builder::default());
    let mark = use_coordinates(table, &mut builder, &mut WarningLog::default())?;
    let place = |(&row, id): (&GridRow, String)| {
        let cell = |column| table.grid.cell(row, column);
        let position =
            builder.parse_position(axes.map(cell), mark).map_err(|error| error.on_line(row.line()))?;
        let id = if join.key == usize::MAX { String::new() } else { id };
        let label =
            table.columns(Role::Label).map(cell).find(|label| !label.is_empty()).unwrap_or(&id).to_owned();
        Ok((row.line(), Place { id: if id.is_empty() { label.clone() } else { id }, label, position }))
    };
    table.grid.rows.iter().zip(join.ids(table)).map(place).collect()
}

/// The edges from each row of a table of nodes to its parent, if it has a column for that.
pub fn parent_edges(table: &Table) -> Result<Option<Builder>> {
    let is_parent = |&column: &usize| super::names::is_parent(&table.column_name(column));
    let Some(column) = table.columns(Role::Attribute).find(is_parent) else { return Ok(None) };
    let parent = table.id_reader(&[column]);
    let ids = Join::alone(table).ids(table);
    let mut builder = Builder::new(WarningLog::new(&table.name));
    for (&row, id) in table.grid.rows.iter().zip(&ids).filter(|(_, id)| !id.is_empty()) {
        builder.node(id, row.line())?;
    }
    for (&row, id) in table.grid.rows.iter().zip(&ids) {
        let parent = parent(row, column);
        let is_root = builder.ids.find(&parent).is_none()
            && (number::is_missing(&parent) || is_one_of(&parent, "0 -1"));
        if !is_root && parent != **id {
            builder.edge([id, &parent], true, row.line())?;
        }
    }
    Ok(Some(builder))
}

/// Adds what a table says about the nodes of a network.
pub fn join(table: &Table, builder: &mut Builder, log: &mut WarningLog) -> Result<()> {
    let join = Join::new(table, &builder.ids, log)?;
    let mut nodes = vec![None; table.grid.rows.len()];
    // Of two nodes that match one row, the one that is spelt like it wins.
    for (row, node) in join.rows.iter().zip(0..).filter_map(|(row, node)| Some(((*row)? as usize, node))) {
        if nodes[row].is_none() || table.grid.cell(table.grid.rows[row], join.key) == builder.ids.name(node) {
            nodes[row] = Some(node);
        }
    }
    let known = builder.ids.len();
    builder.expects_declarations = true;
    join.describe(table, builder, &mut nodes, log)?;
    if builder.ids.len() > known {
        let added = counted(builder.ids.len() - known, "node");
        log.add(Warning::new(format!(
            "added {added} that no edge names, such as {}",
            quote(builder.ids.name(known as u32))
        )));
    }
    Ok(())
}
