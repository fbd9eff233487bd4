//! Tables of every origin (CSV, edge lists, sheets, JSON arrays), and what their columns mean.
//!
//! [`parse`] builds a [`Table`] in stages. Text is [`split`] into a [`Grid`] by its [`dialect`]. As a [`raw`]
//! table it loses its titles, totals and header. [`matrix_detection`], [`series_detection`] and [`classify`]
//! then decide what it holds, and [`edges`], [`nodes`], [`matrix`], [`delays`] or [`series`] reads it.
//!
//! Other shapes are first brought to one of these: by [`page`], [`pairs`], [`sources`] and [`row_places`].

pub mod alike;
pub mod classify;
pub mod delay_columns;
mod delay_names;
pub mod delays;
mod dialect;
pub mod edges;
pub mod flags;
mod grid;
mod keys;
pub mod matrix;
mod matrix_detection;
mod names;
pub mod nodes;
pub mod page;
pub mod pairs;
mod parse;
mod positions;
mod preview;
pub mod prose;
mod raw;
pub mod row_places;
pub mod series;
pub mod series_detection;
pub mod snapshots;
pub mod sources;
mod split;
mod units;

use std::borrow::Cow;

pub use delay_names::{best as best_delays, is_bare_statistic, is_delay};
pub use grid::Grid;
use grid::GridRow;
pub use keys::{key, unit_ms, without_unit};
pub use names::{is_weight, roles};
pub use parse::{from_cells, from_grid, from_text};
pub use preview::TablePreview;

use super::text::number::{self, MarkEvidence};
use super::warnings::{WarningLog, quote};
use super::{DecimalMark, Role, Separator, TableOptions};
use crate::error::{Error, Result, Warning};

/// What a table holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableKind {
    /// A row for each edge or measurement.
    Edges,
    /// A row for each measurement from a source that the table does not name.
    Targets,
    /// A row for each node or place.
    Nodes,
    /// A row and a column for each node. The rows' labels, if there are any, are the first column.
    Matrix { has_row_labels: bool },
    /// A row for each node, which goes on with its neighbours.
    AdjacencyList,
    /// A single column of names.
    Names,
    /// Quantities through time.
    Series,
}

/// Rows of data, with what is known of their columns.
pub struct Table<'a> {
    pub name: String,
    pub grid: Grid<'a>,
    /// Empty when the columns have no names.
    pub header: Vec<String>,
    header_line: Option<usize>,
    /// `None` for a table that was not text.
    separator: Option<Separator>,
    pub options: TableOptions,
    pub roles: Vec<Role>,
    /// The error waits until the table is used, since a preview and the other files may yet explain it.
    pub kind: Result<TableKind>,
}

impl<'a> Table<'a> {
    /// Whether the table is text without commas or the like, which may be a list of names with spaces in
    /// them.
    pub fn is_space_separated_list(&self) -> bool {
        self.separator == Some(Separator::Space)
            && !matches!(self.kind, Ok(TableKind::Nodes | TableKind::Matrix { .. }))
    }

    /// Each line as one name, the header included.
    pub fn lines(&self) -> Vec<String> {
        self.numbered_lines().into_iter().map(|(_, line)| line).collect()
    }

    /// The [`Self::lines`], each after its number.
    pub fn numbered_lines(&self) -> Vec<(usize, String)> {
        if self.grid.text().is_empty() {
            let header = self.header.iter().map(|name| (self.header_line.unwrap_or(1), name.clone()));
            let cells = self.grid.rows.iter().map(|&row| (row.line(), self.grid.cell(row, 0).to_owned()));
            return header.chain(cells).collect();
        }
        let lines = (1..).zip(self.grid.text().lines().map(|line| line.trim().trim_matches('"').to_owned()));
        lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#')).collect()
    }

    /// The cells of the header, if there is one, and of each row, after the number of their line.
    pub fn numbered_rows(&self) -> Vec<(usize, Vec<&str>)> {
        let header = (!self.header.is_empty()).then(|| (self.header_line.unwrap_or(1), self.names()));
        let rows = self.grid.rows.iter().map(|&row| (row.line(), self.grid.cells(row).collect()));
        header.into_iter().chain(rows).collect()
    }

    /// Whether it has a header that shows neither edges nor places, and so may describe nodes.
    pub fn is_ambiguous(&self) -> bool {
        let roles = names::roles(&self.header);
        let is_known = |role: &Role| {
            !matches!(role, Role::Attribute | Role::Id | Role::Label | Role::Weight | Role::Time)
        };
        let is_open = self.kind.as_ref().map_or_else(
            |error| error.flag.as_deref() == Some(flags::EDGE_COLUMNS),
            |kind| matches!(kind, TableKind::Edges | TableKind::Series),
        );
        is_open && !roles.is_empty() && !roles.iter().any(is_known) && self.options.columns.is_empty()
    }

    fn columns(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.roles.len()).filter(move |&column| self.roles[column] == role)
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns(role).next()
    }

    pub fn has(&self, role: Role) -> bool {
        self.roles.contains(&role)
    }

    /// The columns of the source and the target, in a table of edges.
    pub fn ends(&self) -> [usize; 2] {
        [Role::Source, Role::Target].map(|role| self.column(role).unwrap_or_default())
    }

    fn names(&self) -> Vec<&str> {
        self.header.iter().map(String::as_str).collect()
    }

    /// Whether a column holds numbers, and has no role that they must keep.
    fn holds_spare_numbers(&self, column: usize) -> bool {
        let is_duration =
            || self.roles[column] == Role::Time && delay_names::is_delay(&self.column_name(column));
        (matches!(self.roles[column], Role::Attribute | Role::Weight) || is_duration())
            && self.grid.is_numeric(self.grid.sample(0), column)
    }

    /// Adds attributes on the right, whose cells are made from the rest of their row.
    fn add_columns<const N: usize>(
        &mut self,
        names: [&str; N],
        cells: &dyn Fn(&Grid, GridRow) -> [String; N],
    ) -> Result<()> {
        self.check_widths()?;
        let width = self.header.len().max(self.roles.len());
        self.grid.add_columns(width, &|grid, row| cells(grid, row).into())?;
        self.roles.resize(width + N, Role::Attribute);
        if !self.header.is_empty() {
            self.header.resize(width, String::new());
            self.header.extend(names.map(str::to_owned));
        }
        Ok(())
    }

    pub fn column_name(&self, column: usize) -> String {
        let name = self.header.get(column).filter(|name| !name.is_empty());
        name.cloned().unwrap_or_else(|| format!("column {}", column + 1))
    }

    /// An error on the header's line, which lists the columns' names.
    pub fn header_error(&self, mut cause: String) -> Error {
        if !self.header.is_empty() {
            let names: Vec<String> = self.header.iter().take(8).map(|name| quote(name)).collect();
            cause += &format!(
                " (the columns are {}{})",
                names.join(", "),
                if self.header.len() > 8 { ", …" } else { "" }
            );
        }
        Error { line: self.header_line, ..Error::new(cause) }.in_file(&self.name)
    }

    /// Refuses a row that is wider than the header, since its cells may be in the wrong columns.
    fn check_widths(&self) -> Result<()> {
        let width = self.header.len();
        let is_checked =
            self.header_line.is_some() && self.separator.is_some() && self.options.columns.len() <= width;
        match self.grid.rows.iter().find(|&&row| is_checked && self.grid.width(row) > width) {
            Some(&row) => {
                let cells = self.grid.width(row);
                let cause = format!(
                    "this row has {cells} cells, but the header has {width}: put quotes round a cell that holds the separator"
                );
                Err(Error::at(row.line(), cause).suggesting_flag("--separator tab"))
            }
            None => Ok(()),
        }
    }

    /// The columns that are kept as attributes, with distinct names.
    fn attributes(&self, is_kept: &dyn Fn(usize) -> bool) -> Vec<(usize, String)> {
        let mut taken = super::graph::Ids::default();
        let named = |column: usize| {
            let name = self.column_name(column);
            let name =
                if taken.find(&name).is_some() { format!("{name} (column {})", column + 1) } else { name };
            taken.add(&name);
            (column, name)
        };
        (0..self.roles.len()).filter(|&column| is_kept(column)).map(named).collect()
    }

    /// The decimal mark of the numbers in some columns, which are in ascending order.
    fn mark(&self, columns: &[usize], log: &mut WarningLog) -> Result<DecimalMark> {
        const FLAG: &str = "--decimal comma|point";
        let Some(separator) = self.separator.filter(|_| self.options.decimal.is_none()) else {
            return Ok(self.options.decimal.unwrap_or(DecimalMark::Point));
        };
        let cells_of = |&row: &GridRow| {
            let own = columns.iter().take_while(move |&&column| column < row.len());
            own.map(move |&column| (row.line(), self.grid.cell(row, column)))
        };
        let evidence = MarkEvidence::of(&mut self.grid.rows.iter().flat_map(cells_of));
        let is_european = separator == Separator::Semicolon;
        match (evidence.mark(), evidence.ambiguous) {
            (None, _) if is_european => Ok(DecimalMark::Comma),
            (None, Some((line, cell))) if evidence.bare => {
                let cause = format!("took the comma in {} to group thousands", quote(cell));
                log.add(Warning::at(line, cause).suggesting_flag(FLAG));
                Ok(DecimalMark::Point)
            }
            (None, Some((line, cell))) => {
                let cause =
                    format!("the comma in {} may be a decimal one, or may group thousands", quote(cell));
                Err(Error::at(line, cause).suggesting_flag(FLAG).in_file(&self.name))
            }
            (mark, _) => {
                if let Some((line, cell)) = evidence.maybe_grouped().filter(|_| is_european) {
                    let cause = format!("took the point in {} for a decimal one", quote(cell));
                    log.add(Warning::at(line, cause).suggesting_flag(FLAG));
                }
                Ok(mark.unwrap_or(DecimalMark::Point))
            }
        }
    }

    /// Reads ids from some columns. If all are whole numbers, `12.0` is read as `12`.
    fn id_reader<'t>(&'t self, columns: &[usize]) -> impl Fn(GridRow, usize) -> Cow<'t, str> + use<'t, 'a> {
        let cells =
            |rows: &'t [GridRow]| columns.iter().flat_map(move |&column| self.grid.values(rows, column));
        let are_floats = cells(self.grid.sample(0)).any(|cell| cell.contains(['.', ',']))
            && cells(&self.grid.rows).all(|cell| number::whole(cell).is_some());
        move |row, column| {
            let cell = self.grid.cell(row, column);
            match are_floats.then(|| number::whole(cell)) {
                None => Cow::Borrowed(cell),
                Some(whole) => whole.map(|whole| whole.to_string()).unwrap_or_default().into(),
            }
        }
    }
}
