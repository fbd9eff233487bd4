//! Excel workbooks (ECMA-376, SpreadsheetML): the values of the visible sheets, as they were last calculated.
//!
//! Only cells that are there are read, so the range that a sheet declares costs nothing.

mod zip;

use std::borrow::Cow;

use zip::Archive;

use super::limits;
use super::table::Grid;
use super::text::{Decompressor, decode};
use super::warnings::WarningLog;
use super::xml::{Tag, Xml};
use crate::error::{Error, Result};

const OLD_MAGIC: &[u8] = &[0xd0, 0xcf, 0x11, 0xe0];

/// Whether a file starts as a workbook of any age does. So does any other ZIP archive.
pub fn is_workbook(head: &[u8]) -> bool {
    head.starts_with(OLD_MAGIC) || head.starts_with(zip::MAGIC)
}

/// The sheets that hold anything, with their names. `None` if the bytes are not a workbook or an archive.
pub fn read(bytes: &[u8], decompressor: &mut Decompressor) -> Result<Option<Vec<(String, Grid<'static>)>>> {
    if bytes.starts_with(OLD_MAGIC) {
        return Err(Error::new(
            "this is an old (.xls) or encrypted workbook: save it as .xlsx or CSV, without a password",
        ));
    } else if !bytes.starts_with(zip::MAGIC) {
        return Ok(None);
    }
    let archive = Archive::open(bytes)?;
    let mut part = |name: &str| match archive.file(name, decompressor)? {
        Some(bytes) => decode(Cow::Owned(bytes), &mut WarningLog::default()).map(Cow::into_owned),
        None => Ok(String::new()),
    };
    let workbook = part("xl/workbook.xml")?;
    if workbook.is_empty() {
        return Err(Error::new(
            "this ZIP archive is not an Excel workbook: extract its files, or save it as .xlsx or CSV",
        ));
    }
    let relations = listed(&part("xl/_rels/workbook.xml.rels")?, "Relationship", ["Id", "Target", "Type"])?;
    let path = |target: &str| target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
    let strings = relations.iter().find(|[.., kind]| kind.ends_with("/sharedStrings"));
    let strings =
        SharedStrings::read(&part(&path(strings.map_or("sharedStrings.xml", |[_, target, _]| target)))?)?;

    let (mut sheets, mut cells, mut text_bytes) = (Vec::new(), 0, 0);
    for [name, id, state] in listed(&workbook, "sheet", ["name", "id", "state"])? {
        let relation = relations.iter().find(|[own, ..]| *own == id);
        let Some([_, target, _]) = relation.filter(|_| matches!(&*state, "" | "visible")) else { continue };
        let grid = sheet(&part(&path(target))?, &strings)?;
        (cells, text_bytes) = (cells + grid.size().0, text_bytes + grid.size().1);
        limits::CELLS.check(cells).and(limits::BYTES.check(text_bytes))?;
        if !grid.rows.is_empty() {
            sheets.push((name, grid));
        }
    }
    if sheets.is_empty() { Err(Error::new("the workbook is empty")) } else { Ok(Some(sheets)) }
}

/// Some attributes of each element with a name.
fn listed(text: &str, element: &str, attributes: [&str; 3]) -> Result<Vec<[String; 3]>> {
    let (mut xml, mut list) = (Xml::new(text), Vec::new());
    while let Some(tag) = xml.next_tag()? {
        if tag.name() == element {
            list.push(attributes.map(|name| tag.get(name).into_owned()));
            limits::SHEETS.check(list.len())?;
        }
    }
    Ok(list)
}

/// The texts that cells refer to by number, end to end.
#[derive(Default)]
struct SharedStrings {
    text: String,
    ranges: Vec<(u32, u32)>,
}

impl SharedStrings {
    fn read(text: &str) -> Result<Self> {
        let (mut xml, mut strings) = (Xml::new(text), Self::default());
        while let Some(tag) = xml.next_tag()? {
            if tag.name() == "si" {
                let start = strings.text.len() as u32;
                strings.text += &content(&tag, &mut xml)?;
                strings.ranges.push((start, strings.text.len() as u32));
            }
        }
        Ok(strings)
    }

    fn get(&self, index: &str) -> Option<&str> {
        let &(start, end) = self.ranges.get(index.parse::<usize>().ok()?)?;
        Some(&self.text[start as usize..end as usize])
    }
}

/// A cell's value, or the runs of a text, without formulas and phonetic hints.
fn content(parent: &Tag, xml: &mut Xml) -> Result<String> {
    let mut text = String::new();
    while let Some(tag) = xml.next_inside(parent)? {
        match tag.name() {
            "v" | "t" => text += &xml.text()?.0,
            "rPh" => while xml.next_inside(&tag)?.is_some() {},
            _ => {}
        }
    }
    Ok(text.replace("_x000D_", "").replace('\u{a0}', " ").trim().to_owned())
}

/// A sheet's cells. Its row numbers stand for line numbers.
fn sheet(text: &str, strings: &SharedStrings) -> Result<Grid<'static>> {
    let (mut xml, mut grid, mut line) = (Xml::new(text), Grid::default(), 0);
    while let Some(row) = xml.next_tag()? {
        if row.name() != "row" {
            continue;
        }
        line = row.get("r").parse::<u32>().map_or(line + 1, |number| number.clamp(1, 1 << 30) as usize);
        let mut next = 0;
        while let Some(cell) = xml.next_inside(&row)? {
            let letters = cell.get("r");
            let letters = letters.bytes().take_while(u8::is_ascii_uppercase).take(4);
            let column = letters
                .fold(0, |column, letter| 26 * column + usize::from(letter - b'A') + 1)
                .checked_sub(1)
                .unwrap_or(next);
            next = column + 1;
            let value = content(&cell, &mut xml)?;
            let value = match &*cell.get("t") {
                "s" if !value.is_empty() => strings.get(&value).ok_or_else(|| {
                    Error::at(line, "a cell refers to a shared string that the workbook does not have")
                })?,
                "b" => ["FALSE", "TRUE"][usize::from(value == "1")],
                _ => &value,
            };
            if !value.is_empty() {
                (grid.open_cells()..column).try_for_each(|_| grid.push(""))?;
                grid.push(value)?;
            }
        }
        grid.end_row(line)?;
    }
    Ok(grid)
}
