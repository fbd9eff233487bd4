//! Recognises a matrix, with labels above, beside, both or nowhere.

use super::grid::GridRow;
use super::nodes::loose_key;
use super::{Table, TableKind, names};
use crate::error::{Error, Result};
use crate::formats::graph::Ids;
use crate::formats::notes::{Fault, Notes};
use crate::formats::text::{is_one_of, number};
use crate::formats::{DecimalMark, Role, limits};

const BESIDE: Fault = Fault("skipped {} beside the matrix", "column");
const FLAG: &str = "--matrix adjacency|distances|delays";

impl Table<'_> {
    /// If the table is a matrix, takes off its header and gives its shape.
    pub(super) fn find_matrix(&mut self, notes: &mut Notes) -> Result<Option<TableKind>> {
        let is_forced = self.options.matrix.is_some();
        if !is_forced && !self.options.columns.is_empty() {
            return Ok(None);
        }
        self.isolate_matrix(notes)?;
        let found = self.labelled().or_else(|| self.unlabelled());
        let (has_header, has_row_labels) = match found {
            Some(found) => found,
            None if is_forced
                && self.grid.rows.len() > 1
                && self.is_block(self.grid.sample(1), 1)
                && !number::is_number(self.grid.cell(self.grid.rows[0], 0)) =>
            {
                (true, true)
            }
            None if is_forced => {
                return Err(Error::new("this is not a square matrix of numbers, nor one with labels")
                    .settled_by(FLAG));
            }
            None => return Ok(None),
        };
        if has_header {
            let is_short = has_row_labels && self.lacks_corner();
            self.take_header();
            self.header.splice(..0, is_short.then(String::new));
            self.header
                .truncate(self.header.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
            if has_row_labels && self.grid.rows.len() > 1 && self.grid.cell(self.grid.rows[0], 0).is_empty() {
                self.clean_body(notes);
            }
            if let Some(&row) = self.grid.rows.iter().find(|&&row| self.grid.width(row) > self.header.len()) {
                return Err(Error::at(row.line(), "this row of the matrix is longer than its header"));
            }
        }
        Ok(Some(TableKind::Matrix { has_row_labels }))
    }

    /// Where some column repeats the header's labels, brings it to the front and drops notes and totals.
    fn isolate_matrix(&mut self, notes: &mut Notes) -> Result<()> {
        let (top, body) = (self.grid.rows[0], &self.grid.rows[1..]);
        let (width, sample) = (top.len(), self.grid.sample(1));
        if !(3..width).contains(&body.len()) || body.iter().any(|row| row.len() > width) {
            return Ok(());
        }
        let above: Vec<String> = (0..width).map(|column| label_key(self.grid.cell(top, column))).collect();
        let arrangement = |labels: usize| {
            let beside: Ids = body.iter().map(|&row| label_key(self.grid.cell(row, labels))).collect();
            let is_node =
                |column: &usize| !above[*column].is_empty() && beside.find(&above[*column]).is_some();
            let is_kept = |column: &usize| {
                let is_summary =
                    is_one_of(&above[*column], " total sum mean average avg latitude longitude lat lon");
                is_node(column) || self.grid.is_numeric(sample, *column) && !is_summary
            };
            let others = (0..width).filter(|&column| column != labels);
            let nodes =
                others.clone().filter(|column| is_node(column) && self.grid.is_numeric(sample, *column));
            let is_matrix = !is_node(&labels)
                && !number::is_number(&above[labels])
                && nodes.count() + 1 >= body.len().max(4);
            is_matrix.then(|| std::iter::once(labels).chain(others.filter(is_kept)).collect::<Vec<_>>())
        };
        let Some(columns) = [0, 1, self.grid.width(top) - 1, width - 1].into_iter().find_map(arrangement)
        else {
            return Ok(());
        };
        for (column, name) in self.grid.cells(top).enumerate().filter(|(column, _)| !columns.contains(column))
        {
            if self.grid.values(sample, column).next().is_some() {
                notes.count(BESIDE, top.line(), name);
            }
        }
        if columns.iter().copied().eq(0..width) { Ok(()) } else { self.grid.select(&columns) }
    }

    /// Whether nine in ten of the values from a column onward are numbers, but for one slip.
    fn is_block(&self, rows: &[GridRow], first: usize) -> bool {
        let cells = rows.iter().take(40).flat_map(|&row| self.grid.cells(row).skip(first).take(200));
        let values = cells.filter(|cell| !number::is_missing(cell));
        let (numbers, all) = (values.clone().filter(|cell| number::is_number(cell)).count(), values.count());
        2 * numbers > all && all - numbers <= 1.max(all / 10)
    }

    /// Whether the header starts with the first column's label, as R writes it.
    fn lacks_corner(&self) -> bool {
        let (top, body) = (self.grid.rows[0], self.grid.sample(1));
        let corner = self.grid.cell(top, 0);
        let is_label =
            || body.first().is_some_and(|&row| label_key(self.grid.cell(row, 0)) == label_key(corner));
        !corner.is_empty() && (self.grid.widest(body) > self.grid.width(top) || is_label())
    }

    /// Finds labels both above and beside.
    fn labelled(&self) -> Option<(bool, bool)> {
        let (top, body) = (self.grid.rows[0], &self.grid.rows[1..]);
        let (lacks_corner, corner) = (self.lacks_corner(), self.grid.cell(top, 0));
        let labels: Vec<&str> = self.grid.cells(top).skip(usize::from(!lacks_corner)).collect();
        let is_possible = self.options.header != Some(false)
            && (lacks_corner || !number::is_number(corner))
            && labels.len() > 1
            && (1..=100 * labels.len().max(100)).contains(&body.len())
            && self.is_block(body, 1);
        if !is_possible {
            return None;
        }
        let above: Ids = labels.iter().map(|label| label_key(label)).collect();
        let beside: Ids = body.iter().map(|&row| label_key(self.grid.cell(row, 0))).collect();
        let shared = above.names().filter(|label| beside.find(label).is_some()).count();
        let are_words = !self.grid.is_numeric(body, 0);
        let is_matrix = if shared > 0 && names::roles(&[corner]) == [Role::Delay] {
            true
        } else if number::is_number(corner) || labels.len() < 4 && !are_words {
            shared == labels.len() && shared == body.len()
        } else {
            let is_plain = names::roles(&labels).iter().all(|&role| role == Role::Attribute);
            shared > 1 && 2 * shared >= above.len().min(beside.len()) && 2 * beside.len() > body.len()
                || corner.is_empty() && are_words && is_plain && beside.len() == body.len()
        };
        is_matrix.then_some((true, true))
    }

    /// Finds a square of numbers with labels on one side at most.
    fn unlabelled(&self) -> Option<(bool, bool)> {
        let rows = &self.grid.rows[..];
        let is_square = |rows: &[GridRow], first: usize| {
            let size = rows.len();
            if !(2..=limits::COLUMNS.most).contains(&size) {
                return false;
            }
            let is_triangle =
                || rows.iter().enumerate().all(|(index, &row)| self.grid.width(row) == first + index + 1);
            let is_full =
                rows.iter().all(|&row| row.len() >= first + size && self.grid.width(row) <= first + size);
            let cell = |row: usize, column: usize| self.grid.cell(rows[row], first + column);

            let is_hollow = || (0..size).all(|index| is_zero(cell(index, index)));
            let is_binary = || (0..size * size).all(|at| matches!(cell(at / size, at % size), "0" | "1"));
            let is_symmetric =
                || (0..size).all(|row| (0..row).all(|column| cell(row, column) == cell(column, row)));
            // Three edges with weights, or two without, are a square too.
            let is_clear = || match size {
                _ if self.options.matrix.is_some() => true,
                2 => false,
                3 => is_hollow() || is_binary() && first == 0,
                4 => is_hollow() || is_binary() || is_symmetric(),
                _ => true,
            };
            (is_full || is_triangle() && is_hollow()) && self.is_block(rows, first) && is_clear()
        };
        let top: Vec<&str> = self.grid.cells(rows[0]).collect();
        let has_words_above = !top.iter().any(|cell| number::is_number(cell));
        let is_header = top.iter().collect::<Ids>().len() == top.len()
            && !(has_words_above
                && names::roles(&top).iter().filter(|&&role| role != Role::Attribute).count() > 1
                && top.len() < 8);
        if self.options.header != Some(true) && !has_words_above && is_square(rows, 0) {
            Some((false, false))
        } else if self.options.header != Some(false)
            && is_header
            && top.len() + 1 == rows.len()
            && is_square(&rows[1..], 0)
        {
            Some((true, false))
        } else {
            (!has_words_above && !self.grid.is_numeric(self.grid.sample(0), 0) && is_square(rows, 1))
                .then_some((false, true))
        }
    }
}

/// Whether a cell could be on the diagonal of a matrix of distances.
pub fn is_zero(cell: &str) -> bool {
    number::is_missing(cell)
        || number::quantity(cell, DecimalMark::Point).is_some_and(|(number, _)| number == 0.0)
}

/// R turns the column labels `New York` and `6072` into `New.York` and `X6072`.
pub fn label_key(label: &str) -> String {
    loose_key(
        label
            .strip_prefix('X')
            .filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
            .unwrap_or(label),
    )
}
