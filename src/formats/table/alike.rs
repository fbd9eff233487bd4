//! What the user says of one table holds for the others like it, such as the other snapshots of a series.

use super::{Table, TableKind};
use crate::formats::TableOptions;
use crate::formats::graph::Ids;
use crate::formats::text::folded;

/// The tables whose reading the user has settled, by their headers.
pub struct Models<'t, 'a> {
    headers: Ids,
    tables: Vec<&'t Table<'a>>,
}

impl<'t, 'a> Models<'t, 'a> {
    pub fn among(tables: &'t [Table<'a>]) -> Self {
        let mut models = Self { headers: Ids::default(), tables: Vec::new() };
        for table in
            tables.iter().filter(|table| table.options != TableOptions::default() && table.kind.is_ok())
        {
            let index = models.headers.add(&header_key(table)) as usize;
            match models.tables.get_mut(index) {
                None => models.tables.push(table),
                Some(earlier) if !has_roles(earlier) && has_roles(table) => *earlier = table,
                Some(_) => {}
            }
        }
        models
    }

    /// The model that may apply to a table, with the options that it would give it.
    pub fn propose(&self, table: &Table) -> Option<(&'t Table<'a>, TableOptions)> {
        // A header that was not recognised is the first row.
        let first_row = table.grid.rows.first().filter(|_| table.header.is_empty());
        let as_header = first_row.map(|&row| folded(&table.grid.cells(row).collect::<String>()));
        let index =
            as_header.into_iter().chain([header_key(table)]).find_map(|key| self.headers.find(&key))?;
        let (model, own) = (self.tables[index as usize], &table.options);
        let options = TableOptions {
            columns: model.options.columns.clone(),
            matrix: model.options.matrix,
            header: own.header.or(model.options.header),
            separator: own
                .separator
                .or(table.separator.filter(|_| is_split_alike(table, model)))
                .or(model.options.separator),
            decimal: own.decimal.or(model.options.decimal),
        };
        let is_matrix = |table: &Table| matches!(table.kind, Ok(TableKind::Matrix { .. }));
        let may_follow = !is_matrix(model) || is_matrix(table) || has_names(model);
        (!has_roles(table) && may_follow && *own != model.options).then_some((model, options))
    }
}

/// Whether a table, read with its model's options, proves to be like it. A header of names is proof. Without one, a
/// table of places has as many columns as one of delays, so the two must have sources and targets in common.
pub fn is_like(table: &Table, model: &Table) -> bool {
    let shares_nodes = || {
        let known: Ids =
            model.ends().into_iter().flat_map(|end| model.grid.values(&model.grid.rows, end)).collect();
        let is_known = |end| table.grid.values(&table.grid.rows, end).any(|cell| known.find(cell).is_some());
        table.ends().into_iter().all(is_known)
    };
    header_key(table) == header_key(model)
        && (has_names(model)
            || table.kind == model.kind
                && (matches!(model.kind, Ok(TableKind::Matrix { .. }))
                    || model.kind == Ok(TableKind::Edges) && shares_nodes()))
}

fn header_key(table: &Table) -> String {
    folded(&table.header.concat())
}

fn has_roles(table: &Table) -> bool {
    !table.options.columns.is_empty() || table.options.matrix.is_some()
}

/// Whether the header is more than one word with numbers, as `V1,V2,V3` and `0,1,2` are.
fn has_names(table: &Table) -> bool {
    let mut stems = table.header.iter().map(|name| name.trim_end_matches(|c: char| c.is_ascii_digit()));
    // The column of row numbers that pandas and R write has no name.
    let last = stems.next_back();
    stems.any(|stem| !stem.is_empty() && Some(stem) != last)
}

/// Whether a table's own separator gives it its model's columns, and so should stay.
fn is_split_alike(table: &Table, model: &Table) -> bool {
    table.roles.len() == model.roles.len()
}
