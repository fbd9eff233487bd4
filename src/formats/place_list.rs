//! Reads a list of places that has no delays, such as the candidates of a plan.

use hashbrown::HashMap;

use super::assemble::ParsedFiles;
use super::placing::AREA_COLUMNS;
use super::table::{self, Table, TableKind, nodes};
use super::text::decompress::Budget;
use super::text::is_one_of;
use super::text::number::{self, GeographicAxis};
use super::{File, ReadOptions, add, quote, unpack};
use crate::data::{Place, Position};
use crate::error::{Error, Result};

/// The words that head a column of names, from those that say best where a place is to those that only identify it.
const HEADINGS: [&str; 3] = [
    "city cities town metro location locations",
    "name names label place places region regions",
    "id code site sites candidate candidates pop",
];

/// A row of the list.
pub struct ListedPlace {
    /// Its id is empty if the row has only coordinates, and its label is the id if it has no other.
    pub place: Place,
    pub line: usize,
}

/// The rows of a table of places, or the lines of a list of names. A place without coordinates has no position.
pub fn read_places(file: &File) -> Result<Vec<ListedPlace>> {
    let (budget, mut unpacked, mut parts) = (Budget::default(), Vec::new(), ParsedFiles::default());
    unpack(&[file], Vec::new(), &budget, &mut unpacked, &mut parts)?;
    for member in &unpacked {
        add(member, &ReadOptions::default(), &budget, &mut parts)
            .map_err(|error| error.in_file(&member.name))?;
    }
    let mut places = Vec::new();
    for table in &parts.tables {
        places.extend(rows(table).map_err(|error| error.in_file(&table.name))?);
    }
    places.retain(|row| !row.place.id.is_empty() || row.place.position.is_some());
    if places.is_empty() {
        let cause =
            "there is no place: give a name on each line, or a table with a name, a latitude and a longitude";
        return Err(Error::new(cause).in_file(&file.name));
    }
    check_ids(&places).map_err(|error| error.in_file(&file.name))?;
    Ok(places)
}

/// Refuses one id for two different places.
fn check_ids(places: &[ListedPlace]) -> Result<()> {
    let mut firsts: HashMap<&str, &ListedPlace> = HashMap::new();
    for row in places.iter().filter(|row| !row.place.id.is_empty()) {
        let first = *firsts.entry(&row.place.id).or_insert(row);
        if first.place.position != row.place.position {
            let (id, line) = (quote(&row.place.id), first.line);
            return Err(Error::at(row.line, format!("{id} has another position on line {line}: rename one")));
        }
    }
    Ok(())
}

fn rows(table: &Table) -> Result<Vec<ListedPlace>> {
    if nodes::coordinates(table).is_some() {
        let listed = nodes::places(table)?.into_iter().map(|(line, place)| ListedPlace { place, line });
        return Ok(listed.collect());
    }
    let cells = table.numbered_rows();
    let is_one_column = table.is_space_separated_list() || table.kind == Ok(TableKind::Names);
    if !is_one_column {
        if let Some(places) = under_headings(&cells) {
            return Ok(places);
        }
        let has_number = |cells: &[&str], column: usize| number::is_number(cells[column]);
        if cells.iter().all(|(_, cells)| cells.len() == 3 && has_number(cells, 1) && has_number(cells, 2)) {
            return cells.iter().map(|(line, cells)| with_position(*line, cells)).collect();
        }
    }
    let mut names = table.numbered_lines();
    let is_heading = |name: &str| HEADINGS.iter().any(|words| is_one_of(&table::key(name), words));
    names.drain(..usize::from(names.first().is_some_and(|(_, name)| is_heading(name))));
    Ok(names.into_iter().map(|(line, name)| named(line, name.clone(), name)).collect())
}

fn named(line: usize, id: String, label: String) -> ListedPlace {
    ListedPlace { place: Place { id, label, position: None }, line }
}

/// A row of a name, a latitude and a longitude.
fn with_position(line: usize, cells: &[&str]) -> Result<ListedPlace> {
    let degrees =
        |column: usize, axis| number::degrees(cells[column], axis).map_err(|error| error.on_line(line));
    let (y, x) = (degrees(1, GeographicAxis::Latitude)?, degrees(2, GeographicAxis::Longitude)?);
    let id = cells[0].to_owned();
    Ok(ListedPlace { place: Place { label: id.clone(), id, position: Some(Position { x, y }) }, line })
}

/// The names in a table whose first row heads a column of them. A label ends in its row's state and country.
fn under_headings(rows: &[(usize, Vec<&str>)]) -> Option<Vec<ListedPlace>> {
    let ((_, header), rows) = rows.split_first()?;
    let headed = |words: &str| -> Vec<usize> {
        (0..header.len()).filter(|&column| is_one_of(&table::key(header[column]), words)).collect()
    };
    let (columns, areas) = (HEADINGS.map(headed).concat(), headed(AREA_COLUMNS));
    let (&name_column, &id_column) = columns.first().zip(columns.last())?;
    let place = |(line, cells): &(usize, Vec<&str>)| {
        let cell = |column: usize| cells.get(column).copied().filter(|cell| !cell.is_empty());
        let parts = [cell(name_column).or(cell(id_column))?].into_iter();
        let label = parts.chain(areas.iter().filter_map(|&area| cell(area))).collect::<Vec<_>>().join(", ");
        let id = cell(id_column).filter(|_| id_column != name_column);
        Some(named(*line, id.unwrap_or(&label).to_owned(), label))
    };
    Some(rows.iter().filter_map(place).collect())
}
