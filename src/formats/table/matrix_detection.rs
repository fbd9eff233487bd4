//! Recognises a matrix, with labels above, beside, both or nowhere.

use super::grid::{Grid, GridRow};
use super::nodes::loose_key;
use super::raw::RawTable;
use super::{TableKind, names};
use crate::error::{Error, Result};
use crate::formats::graph::Ids;
use crate::formats::text::{is_one_of, number};
use crate::formats::warnings::{WarningKind, WarningLog};
use crate::formats::{DecimalMark, Role, limits};

const BESIDE: WarningKind = WarningKind("skipped {} beside the matrix", "column");
const FLAG: &str = "--matrix adjacency|distances|delays";

/// If the table is a matrix, takes off its header and returns its kind.
pub fn find_matrix(table: &mut RawTable, log: &mut WarningLog) -> Result<Option<TableKind>> {
    let is_forced = table.options.matrix.is_some();
    if !is_forced && !table.options.columns.is_empty() {
        return Ok(None);
    }
    isolate_matrix(&mut table.grid, log)?;
    let found = labelled(table).or_else(|| unlabelled(table));
    let MatrixLabels { has_header, has_row_labels } = match found {
        Some(found) => found,
        None if is_forced
            && table.grid.rows.len() > 1
            && is_numeric_block(&table.grid, table.grid.sample(1), 1)
            && !number::is_number(table.grid.cell(table.grid.rows[0], 0)) =>
        {
            MatrixLabels { has_header: true, has_row_labels: true }
        }
        None if is_forced => {
            return Err(Error::new("this is not a square matrix of numbers, nor one with labels")
                .suggesting_flag(FLAG));
        }
        None => return Ok(None),
    };
    if has_header {
        let is_short = has_row_labels && lacks_corner(&table.grid);
        table.take_header();
        table.header.splice(..0, is_short.then(String::new));
        table
            .header
            .truncate(table.header.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
        if has_row_labels && table.grid.rows.len() > 1 && table.grid.cell(table.grid.rows[0], 0).is_empty() {
            table.clean_body(log);
        }
        if let Some(&row) = table.grid.rows.iter().find(|&&row| table.grid.width(row) > table.header.len()) {
            return Err(Error::at(row.line(), "this row of the matrix is longer than its header"));
        }
    }
    Ok(Some(TableKind::Matrix { has_row_labels }))
}

/// Where some column repeats the header's labels, brings it to the front and drops notes and totals.
fn isolate_matrix(grid: &mut Grid, log: &mut WarningLog) -> Result<()> {
    let (top, body) = (grid.rows[0], &grid.rows[1..]);
    let (width, sample) = (top.len(), grid.sample(1));
    if !(3..width).contains(&body.len()) || body.iter().any(|row| row.len() > width) {
        return Ok(());
    }
    let above: Vec<String> = (0..width).map(|column| label_key(grid.cell(top, column))).collect();
    let arrangement = |labels: usize| {
        let beside: Ids = body.iter().map(|&row| label_key(grid.cell(row, labels))).collect();
        let is_node = |column: &usize| !above[*column].is_empty() && beside.find(&above[*column]).is_some();
        let is_kept = |column: &usize| {
            let is_summary =
                is_one_of(&above[*column], " total sum mean average avg latitude longitude lat lon");
            is_node(column) || grid.is_numeric(sample, *column) && !is_summary
        };
        let others = (0..width).filter(|&column| column != labels);
        let nodes = others.clone().filter(|column| is_node(column) && grid.is_numeric(sample, *column));
        let is_matrix =
            !is_node(&labels) && !number::is_number(&above[labels]) && nodes.count() + 1 >= body.len().max(4);
        is_matrix.then(|| std::iter::once(labels).chain(others.filter(is_kept)).collect::<Vec<_>>())
    };
    let Some(columns) = [0, 1, grid.width(top) - 1, width - 1].into_iter().find_map(arrangement) else {
        return Ok(());
    };
    for (column, name) in grid.cells(top).enumerate().filter(|(column, _)| !columns.contains(column)) {
        if grid.values(sample, column).next().is_some() {
            log.count(BESIDE, top.line(), name);
        }
    }
    if columns.iter().copied().eq(0..width) { Ok(()) } else { grid.select(&columns) }
}

/// Whether nine in ten of the values from a column onward are numbers, allowing one exception in any case.
fn is_numeric_block(grid: &Grid, rows: &[GridRow], first: usize) -> bool {
    let cells = rows.iter().take(40).flat_map(|&row| grid.cells(row).skip(first).take(200));
    let values = cells.filter(|cell| !number::is_missing(cell));
    let (numbers, all) = (values.clone().filter(|cell| number::is_number(cell)).count(), values.count());
    2 * numbers > all && all - numbers <= 1.max(all / 10)
}

/// Whether the header starts with the first column's label, as R writes it.
fn lacks_corner(grid: &Grid) -> bool {
    let (top, body) = (grid.rows[0], grid.sample(1));
    let corner = grid.cell(top, 0);
    let is_label = || body.first().is_some_and(|&row| label_key(grid.cell(row, 0)) == label_key(corner));
    !corner.is_empty() && (grid.widest(body) > grid.width(top) || is_label())
}

/// Where a matrix has its labels.
struct MatrixLabels {
    has_header: bool,
    has_row_labels: bool,
}

/// Recognises a matrix with labels both above and beside it.
fn labelled(table: &RawTable) -> Option<MatrixLabels> {
    let (top, body) = (table.grid.rows[0], &table.grid.rows[1..]);
    let (is_short, corner) = (lacks_corner(&table.grid), table.grid.cell(top, 0));
    let labels: Vec<&str> = table.grid.cells(top).skip(usize::from(!is_short)).collect();
    let is_possible = table.options.header != Some(false)
        && (is_short || !number::is_number(corner))
        && labels.len() > 1
        && (1..=100 * labels.len().max(100)).contains(&body.len())
        && is_numeric_block(&table.grid, body, 1);
    if !is_possible {
        return None;
    }
    let above: Ids = labels.iter().map(|label| label_key(label)).collect();
    let beside: Ids = body.iter().map(|&row| label_key(table.grid.cell(row, 0))).collect();
    let shared = above.names().filter(|label| beside.find(label).is_some()).count();
    let are_words = !table.grid.is_numeric(body, 0);
    let is_matrix = if shared > 0 && names::roles(&[corner]) == [Role::Delay] {
        true
    } else if number::is_number(corner) || labels.len() < 4 && !are_words {
        shared == labels.len() && shared == body.len()
    } else {
        let is_plain = names::roles(&labels).iter().all(|&role| role == Role::Attribute);
        shared > 1 && 2 * shared >= above.len().min(beside.len()) && 2 * beside.len() > body.len()
            || corner.is_empty() && are_words && is_plain && beside.len() == body.len()
    };
    is_matrix.then_some(MatrixLabels { has_header: true, has_row_labels: true })
}

/// Finds a square of numbers with labels on one side at most.
fn unlabelled(table: &RawTable) -> Option<MatrixLabels> {
    let rows = &table.grid.rows[..];
    let is_square = |rows: &[GridRow], first: usize| {
        let size = rows.len();
        if !(2..=limits::COLUMNS.max).contains(&size) {
            return false;
        }
        let is_triangle =
            || rows.iter().enumerate().all(|(index, &row)| table.grid.width(row) == first + index + 1);
        let is_full =
            rows.iter().all(|&row| row.len() >= first + size && table.grid.width(row) <= first + size);
        let cell = |row: usize, column: usize| table.grid.cell(rows[row], first + column);

        let has_zero_diagonal = || (0..size).all(|index| is_zero(cell(index, index)));
        let is_binary = || (0..size * size).all(|at| matches!(cell(at / size, at % size), "0" | "1"));
        let is_symmetric =
            || (0..size).all(|row| (0..row).all(|column| cell(row, column) == cell(column, row)));
        // Three edges with weights, or two without, are a square too.
        let is_unambiguous = || match size {
            _ if table.options.matrix.is_some() => true,
            2 => false,
            3 => has_zero_diagonal() || is_binary() && first == 0,
            4 => has_zero_diagonal() || is_binary() || is_symmetric(),
            _ => true,
        };
        (is_full || is_triangle() && has_zero_diagonal())
            && is_numeric_block(&table.grid, rows, first)
            && is_unambiguous()
    };
    let top: Vec<&str> = table.grid.cells(rows[0]).collect();
    let has_words_above = !top.iter().any(|cell| number::is_number(cell));
    let is_header = top.iter().collect::<Ids>().len() == top.len()
        && !(has_words_above
            && names::roles(&top).iter().filter(|&&role| role != Role::Attribute).count() > 1
            && top.len() < 8);
    if table.options.header != Some(true) && !has_words_above && is_square(rows, 0) {
        Some(MatrixLabels { has_header: false, has_row_labels: false })
    } else if table.options.header != Some(false)
        && is_header
        && top.len() + 1 == rows.len()
        && is_square(&rows[1..], 0)
    {
        Some(MatrixLabels { has_header: true, has_row_labels: false })
    } else {
        (!has_words_above && !table.grid.is_numeric(table.grid.sample(0), 0) && is_square(rows, 1))
            .then_some(MatrixLabels { has_header: false, has_row_labels: true })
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
