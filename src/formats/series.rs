//! Reads a table as a series, whatever else it might be.

use super::assemble::Parts;
use super::notes::{self, Notes};
use super::table::{series, shape};
use super::text::{Unpacker, natural_order};
use super::{File, ReadOptions, add};
use crate::data::{Sorting, TimeSeries};
use crate::error::{Error, Result, Warning};

/// The series in one file. Of a workbook, it is the first sheet that holds one.
pub fn read_series(files: &[File], options: &ReadOptions) -> Result<(TimeSeries, Vec<Warning>)> {
    let mut files: Vec<&File> = files.iter().collect();
    files.order_by(|a, b| natural_order(&a.name, &b.name));
    let file = *files.first().ok_or_else(|| Error::new("there is no file to read"))?;
    if let Some(second) = files.get(1) {
        let cause = format!("this is a second file, beside {}: a series is one table", file.name);
        return Err(Error::new(cause).in_file(&second.name));
    }
    let mut parts = Parts::default();
    add(file, options, &mut Unpacker::default(), &mut parts).map_err(|error| error.in_file(&file.name))?;
    let mut first_error = None;
    let has_others = parts.tables.len() > 1;
    for table in &mut parts.tables {
        let mut notes = Notes::new(&table.name);
        match table.force_series(&mut notes).and_then(|()| series::read(table, &mut notes)) {
            Ok(series) => {
                if has_others {
                    notes.add(Warning::new("read this sheet, and left out the others"));
                }
                parts.notes.retain(|notes| notes.file() == table.name);
                parts.notes.push(notes);
                let mut warnings = notes::warnings(parts.notes);
                warnings.retain(|warning| warning.flag.as_deref() != Some(shape::EDGE_COLUMNS));
                return Ok((series, warnings));
            }
            Err(error) => first_error = first_error.or(Some(error.in_file(&table.name))),
        }
    }
    let no_table = || Error::new("this is not a table: a series needs columns of times and values");
    Err(first_error.unwrap_or_else(no_table).in_file(&file.name))
}
