//! Reads a list of places that has no delays, such as the candidates of a plan.

use super::assemble::ParsedFiles;
use super::table::{self, Table, TableKind, nodes};
use super::text::decompress::Budget;
use super::text::is_one_of;
use super::{File, ReadOptions, Role, add, unpack};
use crate::data::Place;
use crate::error::{Error, Result};

/// The words that head a column of names.
const HEADINGS: &str =
    "id name label city place site candidate location region names cities places sites candidates";

/// The rows of a table of places, or the lines of a list of names. A place without coordinates has no position.
pub fn read_places(file: &File) -> Result<Vec<Place>> {
    let (budget, mut unpacked, mut parts) = (Budget::default(), Vec::new(), ParsedFiles::default());
    unpack(&[file], Vec::new(), &budget, &mut unpacked, &mut parts)?;
    for member in &unpacked {
        add(member, &ReadOptions::default(), &budget, &mut parts)
            .map_err(|error| error.in_file(&member.name))?;
    }
    let places = match &mut parts.tables[..] {
        [table] if nodes::coordinates(table).is_none() => names(table),
        [] => Vec::new(),
        tables => {
            let network = nodes::of_probes(tables)?;
            let place = |(node, id): (usize, &String)| Place {
                id: id.clone(),
                label: network.label(node).to_owned(),
                position: network.positions.get(node).copied().flatten(),
            };
            network.ids.iter().enumerate().map(place).collect()
        }
    };
    if places.is_empty() {
        let cause =
            "there is no place: give a name on each line, or a table with a name, a latitude and a longitude";
        return Err(Error::new(cause).in_file(&file.name));
    }
    Ok(places)
}

/// The names in a table without coordinates: those of its column of ids or labels, or else its whole lines.
fn names(table: &Table) -> Vec<Place> {
    let is_heading = |name: &String| is_one_of(&table::key(name), HEADINGS);
    let column = table.header.iter().position(is_heading).or(table.column(Role::Id));
    let mut names = match column.filter(|_| table.kind != Ok(TableKind::Names) && !table.header.is_empty()) {
        Some(column) if !table.is_space_separated_list() => {
            table.grid.rows.iter().map(|&row| table.grid.cell(row, column).to_owned()).collect()
        }
        _ => table.lines(),
    };
    names.drain(..usize::from(names.first().is_some_and(is_heading)));
    names.retain(|name| !name.is_empty());
    names.into_iter().map(|id| Place { label: id.clone(), id, position: None }).collect()
}
