//! Decides what a table that is not a matrix holds, and the role of each of its columns.

use super::series::SERIES_COLUMNS;
use super::{Table, TableKind, names};
use crate::error::{Error, Result, Warning};
use crate::formats::graph::Ids;
use crate::formats::notes::{Notes, counted, quote};
use crate::formats::text::{is_one_of, number};
use crate::formats::{DecimalMark, Role, Separator};

pub const EDGE_COLUMNS: &str = "--columns source,target,weight";
pub const DELAY_COLUMNS: &str = "--columns source,target,delay";
pub const PLACE_COLUMNS: &str = "--columns id,latitude,longitude";

impl Table<'_> {
    /// Sets the roles, and gives the shape that they make.
    pub(super) fn find_shape(&mut self, notes: &mut Notes) -> Result<TableKind> {
        let width = self.header.len().max(self.grid.widest(self.grid.sample(0)));
        let is_given = !self.options.columns.is_empty();
        self.roles = if is_given {
            self.options.columns.clone()
        } else {
            names::roles(&self.header.iter().map(String::as_str).collect::<Vec<_>>())
        };
        if self.roles.len() > width {
            let cause =
                format!("{} are assigned, but the table has {width}", counted(self.roles.len(), "column"));
            return Err(Error::new(cause).settled_by(EDGE_COLUMNS));
        }
        self.roles.resize(width, Role::Attribute);
        if self.grid.rows.is_empty() {
            return Err(self.about_header("there is a header, but no row of data".into()));
        }
        self.check_widths()?;
        let shape = if is_given { self.given_shape()? } else { self.guessed_shape(notes)? };
        if shape == TableKind::Edges && !is_given {
            self.guess_weight();
        }
        Ok(shape)
    }

    /// A message that lists the columns' names.
    pub fn about_header(&self, mut cause: String) -> Error {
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

    /// A cell too many means that those before it may have slipped.
    pub(super) fn check_widths(&self) -> Result<()> {
        let width = self.header.len();
        let is_checked =
            self.header_line.is_some() && self.separator.is_some() && self.options.columns.len() <= width;
        match self.grid.rows.iter().find(|&&row| is_checked && self.grid.width(row) > width) {
            Some(&row) => {
                let cells = self.grid.width(row);
                let cause = format!(
                    "this row has {cells} cells, but the header has {width}: put quotes round a cell that holds the separator"
                );
                Err(Error::at(row.line(), cause).settled_by("--separator tab"))
            }
            None => Ok(()),
        }
    }

    /// The error for one of two columns that need each other.
    fn half_pair(&self, pairs: &[[(Role, &str); 2]], flag: &str) -> Result<()> {
        for &[(a, a_name), (b, b_name)] in pairs {
            if self.has(a) != self.has(b) {
                let (found, missing) = if self.has(a) { (a_name, b_name) } else { (b_name, a_name) };
                return Err(self
                    .about_header(format!("there is a {found} column, but no {missing} column"))
                    .settled_by(flag));
            }
        }
        Ok(())
    }

    fn given_shape(&self) -> Result<TableKind> {
        if self.has(Role::Layer) || self.has(Role::Value) {
            let has_times = self.has(Role::Time) || self.has(Role::Value) && !self.header.is_empty();
            let no_times = || Error::new("assign a time column").settled_by(SERIES_COLUMNS);
            return has_times.then_some(TableKind::Series).ok_or_else(no_times);
        }
        self.half_pair(&[ENDS], EDGE_COLUMNS)?;
        self.half_pair(&[GEOGRAPHIC, PLANE], PLACE_COLUMNS)?;
        let is_repeated = |&role: &Role| {
            !matches!(role, Role::Delay | Role::Attribute | Role::Skip) && self.columns(role).count() > 1
        };
        if self.roles.iter().any(is_repeated) {
            return Err(Error::new("two columns are assigned the same role").settled_by(EDGE_COLUMNS));
        }
        if self.has(Role::Source) {
            Ok(TableKind::Edges)
        } else if [Role::Id, Role::Label, Role::Latitude, Role::X].into_iter().any(|role| self.has(role)) {
            Ok(TableKind::Nodes)
        } else {
            Err(Error::new("assign a source and a target column, or an id column").settled_by(EDGE_COLUMNS))
        }
    }

    fn guessed_shape(&mut self, notes: &mut Notes) -> Result<TableKind> {
        if self.header.first().is_some_and(|name| is_one_of(&names::key(name), " unnamed0")) {
            self.roles[0] = Role::Skip;
        }
        if names::are_telling(&self.roles) {
            return Ok(if self.has(Role::Source) { TableKind::Edges } else { self.as_nodes() });
        }
        self.half_pair(&[GEOGRAPHIC], PLACE_COLUMNS)?;
        if !self.has(Role::Delay) && self.find_series(false, notes) {
            return Ok(TableKind::Series);
        }
        let sample = self.grid.sample(0);
        let is_free = |&column: &usize| {
            !matches!(self.roles[column], Role::Delay | Role::Weight | Role::Time | Role::Skip)
                && sample.iter().any(|&row| !self.grid.cell(row, column).is_empty())
        };
        let free: Vec<usize> = (0..self.roles.len()).filter(is_free).collect();
        let is_distinct =
            |column| self.grid.values(sample, column).collect::<Ids>().len() * 10 >= sample.len() * 9;
        let has_delay_pairs = self.has(Role::Delay) && free.len() > 1;
        if self.has(Role::Time)
            && !self.has(Role::Id)
            && !has_delay_pairs
            && !self.has(Role::Source)
            && !self.has(Role::Target)
        {
            let cause =
                "there are times, but neither a source and a target column nor the values of a series";
            return Err(self.about_header(cause.into()).settled_by(EDGE_COLUMNS));
        }
        if !self.has(Role::Delay)
            && self.column(Role::Id).or(self.column(Role::Label)).is_some_and(is_distinct)
        {
            return Ok(self.as_nodes());
        }
        if free.len() < 2 || !self.has(Role::Delay) {
            self.half_pair(&[ENDS], if self.has(Role::Delay) { DELAY_COLUMNS } else { EDGE_COLUMNS })?;
        }
        if self.header.is_empty() && free.len() > 1 && self.is_adjacency_list() {
            notes.add(Warning::new("read each line as a node and its neighbours").settled_by(EDGE_COLUMNS));
            return Ok(TableKind::Neighbours);
        }
        if self.roles.len() == 1 {
            return Ok(TableKind::Names);
        }
        let mut ends = self.guess_ends(&free)?;
        if self.roles[ends[0]] == Role::Target || self.roles[ends[1]] == Role::Source {
            ends.reverse();
        }
        if !self.header.is_empty() || ends != free[..2] {
            let [source, target] = ends.map(|column| quote(&self.column_name(column)));
            let cause = format!("took {source} and {target} for the source and the target");
            notes.add(Warning { line: self.header_line, ..Warning::new(cause) }.settled_by(EDGE_COLUMNS));
        }
        free.into_iter().for_each(|column| self.roles[column] = Role::Attribute);
        (self.roles[ends[0]], self.roles[ends[1]]) = (Role::Source, Role::Target);
        Ok(TableKind::Edges)
    }

    /// Leaves only the roles that make sense for nodes.
    pub fn as_nodes(&mut self) -> TableKind {
        let is_plane = self.has(Role::X) && self.has(Role::Y);
        let is_geographic = self.has(Role::Latitude) && self.has(Role::Longitude);
        for role in &mut self.roles {
            match role {
                Role::Id | Role::Label | Role::Skip => {}
                Role::Latitude | Role::Longitude if is_geographic => {}
                Role::X | Role::Y if is_plane => {}
                _ => *role = Role::Attribute,
            }
        }
        TableKind::Nodes
    }

    /// Rows of many lengths, each starting with another node, and going on with nodes.
    fn is_adjacency_list(&self) -> bool {
        let sample = self.grid.sample(0);
        let widths: Ids = sample.iter().map(|&row| self.grid.width(row).to_string()).collect();
        let heads: Ids = sample.iter().map(|&row| self.grid.cell(row, 0)).collect();
        let tails = sample.iter().flat_map(|&row| self.grid.cells(row).skip(2));
        let is_node = |cell: &&str| {
            heads.find(cell).is_some() || sample.len() < self.grid.rows.len() && cell.parse::<u32>().is_ok()
        };
        widths.len() > 2
            && heads.len() == sample.len()
            && 2 * tails.clone().filter(is_node).count() > tails.count()
    }

    /// The two columns of nodes, in a table whose header, if it has one, does not tell.
    fn guess_ends(&self, free: &[usize]) -> Result<[usize; 2]> {
        /// More columns than this with no names are more likely a broken matrix than edges.
        const WIDEST_LIST: usize = 6;
        let (grid, sample) = (&self.grid, self.grid.sample(0));
        let doubt = |cause: &str, flag| Err(self.about_header(cause.into()).settled_by(flag));
        let &[first, second, ref others @ ..] = free else {
            return doubt("there are no two columns for a source and a target", EDGE_COLUMNS);
        };
        let overlap = |a: usize, b: usize| {
            let seen: Ids = grid.values(sample, a).collect();
            grid.values(sample, b).any(|cell| seen.find(cell).is_some())
        };
        let is_measure = |column| {
            let is_fraction = |cell| number::is_number(cell) && number::whole(cell).is_none();
            grid.is_numeric(sample, column) && grid.values(sample, column).any(is_fraction)
        };
        if self.header.is_empty() && free.len() > WIDEST_LIST && grid.is_numeric(sample, free[WIDEST_LIST]) {
            let size = format!("{} of {} cells", counted(grid.rows.len(), "row"), free.len());
            return doubt(&format!("{size} are neither a square matrix nor a list of edges"), EDGE_COLUMNS);
        }
        if self.header.is_empty() && self.separator == Some(Separator::Space) {
            let has_word = |&&row: &&_| {
                grid.cells(row).skip(2).any(|cell| {
                    !number::is_number(cell) && !number::is_missing(cell) && !cell.starts_with('{')
                })
            };
            let is_ragged = sample.iter().any(|&row| grid.width(row) != grid.width(sample[0]));
            if let Some(row) = sample.iter().find(has_word).filter(|_| is_ragged) {
                let cause = "this line has more words than an edge: put quotes round a name with a space in it, \
                             or separate the names with commas or tabs";
                return Err(Error::at(row.line(), cause).settled_by(EDGE_COLUMNS));
            }
        }
        if overlap(first, second) && (others.is_empty() || !is_measure(first) && !is_measure(second)) {
            return Ok([first, second]);
        }
        let words: Vec<usize> =
            free.iter().copied().take(12).filter(|&c| !grid.is_numeric(sample, c)).collect();
        let mut pairs =
            words.iter().enumerate().flat_map(|(i, &a)| words[i + 1..].iter().map(move |&b| [a, b]));
        // Edges between two kinds of node: some node recurs, and any other columns are weights.
        let recurs = |column| grid.values(sample, column).collect::<Ids>().len() < sample.len();
        let is_weight = |&column: &usize| {
            grid.is_numeric(sample, column) || grid.cell(sample[0], column).starts_with('{')
        };
        let is_two_mode = others.iter().all(is_weight)
            && (self.header.is_empty()
                || others.len() < 2 && (recurs(first) || recurs(second) || sample.len() < 5));
        if let Some(ends) = pairs.find(|&[a, b]| overlap(a, b)) {
            Ok(ends)
        } else if is_measure(first) || is_measure(second) {
            let cause = "cannot tell what the columns are: name them in a first line, \
                         such as id,latitude,longitude or source,target,rtt";
            doubt(cause, PLACE_COLUMNS)
        } else if is_two_mode {
            Ok([first, second])
        } else {
            doubt("cannot tell which columns are the source and the target", EDGE_COLUMNS)
        }
    }

    /// Finds the weight of a table of edges in which no column is named so.
    fn guess_weight(&mut self) {
        /// Above this, a time is a date such as 20240805 or a Unix time, and not a duration.
        const LONGEST_DURATION: f64 = 1e7;
        let (grid, sample) = (&self.grid, self.grid.sample(0));
        for (column, role) in self.roles.iter_mut().enumerate() {
            if *role == Role::Weight
                && !grid.is_numeric(sample, column)
                && grid.values(sample, column).next().is_some()
            {
                *role = Role::Attribute;
            }
        }
        let has_curvature = self.header.iter().any(|name| names::key(name).ends_with("curvature"));
        if self.has(Role::Delay) && !has_curvature {
            return;
        }
        let key = |column: usize| self.header.get(column).map(|name| names::key(name)).unwrap_or_default();
        let is_duration = |&column: &usize| {
            let is_short = |cell: &str| {
                number::quantity(cell, DecimalMark::Point).is_some_and(|(time, _)| time < LONGEST_DURATION)
            };
            key(column).ends_with("time")
                && grid.is_numeric(sample, column)
                && grid.values(sample, column).all(is_short)
        };
        let others: Vec<usize> =
            (self.columns(Role::Attribute)).filter(|&c| grid.values(sample, c).next().is_some()).collect();
        let only = others.first().copied().filter(|&column| {
            let is_known = has_curvature || is_one_of(&key(column), "id key label type kind line directed");
            (self.header.is_empty() || others.len() == 1) && grid.is_numeric(sample, column) && !is_known
        });
        let weight = self.column(Role::Weight).or(self.column(Role::Time).filter(is_duration)).or(only);
        for (column, role) in self.roles.iter_mut().enumerate() {
            if Some(column) == weight {
                *role = Role::Weight;
            } else if matches!(role, Role::Time | Role::Delay) {
                *role = Role::Attribute;
            }
        }
    }
}

const ENDS: [(Role, &str); 2] = [(Role::Source, "source"), (Role::Target, "target")];
const GEOGRAPHIC: [(Role, &str); 2] = [(Role::Latitude, "latitude"), (Role::Longitude, "longitude")];
const PLANE: [(Role, &str); 2] = [(Role::X, "x"), (Role::Y, "y")];
