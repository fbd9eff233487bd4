//! Tables of every origin (CSV, edge lists, sheets, JSON arrays), and what their columns mean.
//!
//! Text is [`split`] into a [`Grid`] by its [`dialect`]. [`frame`] takes off titles and the header, and
//! [`square`] or [`shape`] decides what the rest holds. [`edges`], [`nodes`], [`matrix`], [`delays`] and
//! [`series`] read it.

pub mod delays;
mod dialect;
pub mod edges;
mod frame;
mod grid;
mod layers;
pub mod matrix;
mod names;
pub mod nodes;
mod preview;
pub mod series;
pub mod shape;
pub mod snapshots;
mod split;
mod square;

use std::borrow::Cow;

pub use grid::Grid;
use grid::GridRow;
pub use names::{is_weight, key};
pub use preview::TablePreview;

use super::notes::{Notes, quote};
use super::text::number::{self, MarkEvidence};
use super::{DecimalMark, Role, Separator, TableOptions};
use crate::error::{Error, Result, Warning};

/// What a table holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableKind {
    /// A row for each edge or measurement.
    Edges,
    /// A row for each node or place.
    Nodes,
    /// A row and a column for each node. The rows' labels, if there are any, are the first column.
    Matrix { has_row_labels: bool },
    /// A row for each node, which goes on with its neighbours.
    Neighbours,
    /// One column.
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
    pub shape: Result<TableKind>,
}

impl<'a> Table<'a> {
    /// The table that a text holds.
    pub fn of_text(text: Cow<'a, str>, options: TableOptions, notes: &mut Notes) -> Result<Self> {
        let dialect = dialect::guess(&text, options.separator);
        let split::Split { grid, heading, outcome } = split::split(&text, dialect, usize::MAX, notes);
        outcome?;
        let heading = split::split(heading, dialect, 1, notes).grid;
        let heading = heading.rows.iter().flat_map(|&row| heading.cells(row)).map(str::to_owned).collect();
        let grid = grid.detached().over(text);
        Ok(Self::new(grid, Some(dialect.separator), heading, options, notes))
    }

    /// The table in a sheet or an array.
    pub fn of_grid(grid: Grid<'a>, options: TableOptions, notes: &mut Notes) -> Self {
        Self::new(grid, None, Vec::new(), options, notes)
    }

    fn new(
        grid: Grid<'a>,
        separator: Option<Separator>,
        heading: Vec<String>,
        options: TableOptions,
        notes: &mut Notes,
    ) -> Self {
        let (name, shape) = (notes.file().to_owned(), Err(Error::new("there is no data")));
        let mut table =
            Self { name, grid, header: vec![], header_line: None, separator, options, roles: vec![], shape };
        if !table.grid.rows.is_empty() {
            table.shape = table.arrange(heading, notes);
        }
        table.shape = table.shape.map_err(|error| error.in_file(notes.file()));
        table
    }

    fn arrange(&mut self, heading: Vec<String>, notes: &mut Notes) -> Result<TableKind> {
        self.grid.drop_margin();
        self.drop_titles(notes);
        self.drop_total(notes);
        let may_be_series = self.options.matrix.is_none() && self.options.header != Some(false);
        if may_be_series && self.has_times_above() {
            self.take_header();
        } else {
            if !(may_be_series && self.has_times_beside())
                && let Some(shape) = self.find_matrix(notes)?
            {
                return Ok(shape);
            }
            self.find_header(heading, notes);
        }
        self.clean_body(notes);
        if self.header.is_empty() && self.options.header.is_none() {
            self.drop_counts(notes);
        }
        self.find_shape(notes)
    }

    /// Whether it is text without commas or the like, which may be a list of names with spaces in them.
    pub fn is_words(&self) -> bool {
        self.separator == Some(Separator::Space)
            && !matches!(self.shape, Ok(TableKind::Nodes | TableKind::Matrix { .. }))
    }

    /// Each line as one name, the header included.
    pub fn lines(&self) -> Vec<String> {
        if self.separator.is_none() {
            let cells = self.grid.rows.iter().map(|&row| self.grid.cell(row, 0).to_owned());
            return self.header.iter().cloned().chain(cells).collect();
        }
        let lines = self.grid.text().lines().map(|line| line.trim().trim_matches('"'));
        lines.filter(|line| !line.is_empty() && !line.starts_with('#')).map(str::to_owned).collect()
    }

    /// Whether it has a header that shows neither edges nor places, and so may describe nodes.
    pub fn is_doubtful(&self) -> bool {
        let roles = names::roles(&self.header.iter().map(String::as_str).collect::<Vec<_>>());
        let is_known = |role: &Role| {
            !matches!(role, Role::Attribute | Role::Id | Role::Label | Role::Weight | Role::Time)
        };
        let is_open = self.shape.as_ref().map_or_else(
            |error| error.flag.as_deref() == Some(shape::EDGE_COLUMNS),
            |shape| matches!(shape, TableKind::Edges | TableKind::Series),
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

    pub fn column_name(&self, column: usize) -> String {
        let name = self.header.get(column).filter(|name| !name.is_empty());
        name.cloned().unwrap_or_else(|| format!("column {}", column + 1))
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
    fn mark(&self, columns: &[usize], notes: &mut Notes) -> Result<DecimalMark> {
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
        match (evidence.mark(), evidence.doubtful) {
            (None, _) if is_european => Ok(DecimalMark::Comma),
            (None, Some((line, cell))) if evidence.bare => {
                let cause = format!("took the comma in {} to group thousands", quote(cell));
                notes.add(Warning::at(line, cause).settled_by(FLAG));
                Ok(DecimalMark::Point)
            }
            (None, Some((line, cell))) => {
                let cause =
                    format!("the comma in {} may be a decimal one, or may group thousands", quote(cell));
                Err(Error::at(line, cause).settled_by(FLAG).in_file(&self.name))
            }
            (mark, _) => {
                if let Some((line, cell)) = evidence.maybe_grouped().filter(|_| is_european) {
                    let cause = format!("took the point in {} for a decimal one", quote(cell));
                    notes.add(Warning::at(line, cause).settled_by(FLAG));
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
