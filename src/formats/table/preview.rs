//! The top of a table, for the user to check and correct how it is read.

use serde::{Deserialize, Serialize};

use super::{Table, TableKind, matrix};
use crate::formats::warnings::WarningLog;
use crate::formats::{MatrixKind, Role, Separator};

const ROWS: usize = 10;
const COLUMNS: usize = 40;
const CELL_CHARACTERS: usize = 80;

/// How a table is understood, whether by guess or by [`crate::formats::TableOptions`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TablePreview {
    /// The table's key in [`crate::formats::ReadOptions::tables`], and the `file` of messages about it.
    pub name: String,
    /// The names of the columns, if it has any.
    pub header: Option<Vec<String>>,
    /// The first rows of data, each as long as `roles`. Long cells are cut.
    pub rows: Vec<Vec<String>>,
    /// How many rows of data there are in all.
    pub row_count: usize,
    /// The role of each of the first columns.
    pub roles: Vec<Role>,
    /// What divides the cells, unless it is a sheet or JSON.
    pub separator: Option<Separator>,
    /// What its cells mean, if it is a matrix. A matrix of distances becomes one of delays beside places.
    pub matrix: Option<MatrixKind>,
}

impl TablePreview {
    pub(in crate::formats) fn new(table: &Table) -> Self {
        let rows = &table.grid.rows[..table.grid.rows.len().min(ROWS)];
        let width = table.roles.len().max(table.header.len()).max(table.grid.widest(rows)).min(COLUMNS);
        let cut = |cell: &str| cell.chars().take(CELL_CHARACTERS).collect();
        let name = |column: usize| cut(table.header.get(column).map_or("", String::as_str));
        let is_matrix = matches!(table.kind, Ok(TableKind::Matrix { .. }));
        let matrix =
            is_matrix.then(|| matrix::Matrix::new(table, None, &mut WarningLog::default()).ok()).flatten();
        Self {
            name: table.name.clone(),
            header: (!table.header.is_empty()).then(|| (0..width).map(name).collect()),
            rows: rows
                .iter()
                .map(|&row| (0..width).map(|c| cut(table.grid.cell(row, c))).collect())
                .collect(),
            row_count: table.grid.rows.len(),
            roles: (0..width)
                .map(|column| table.roles.get(column).copied().unwrap_or(Role::Attribute))
                .collect(),
            separator: table.separator,
            matrix: matrix.map(|matrix| matrix.kind(false)),
        }
    }
}
