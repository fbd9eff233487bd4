//! Readers and writers. A file is recognised by its content, never by its name.
//!
//! `text` decodes a file and `detect` names its format. A `graph` file gives a network at once; a `table`
//! has columns whose roles are guessed; `atlas` reads RIPE Atlas, and `traces` gathers traceroutes.
//! `assemble` joins what the files hold.

mod assemble;
mod atlas;
mod detect;
mod graph;
mod json;
pub mod limits;
mod notes;
mod options;
mod series;
mod summary;
mod table;
mod text;
pub mod time;
mod traces;
mod travel;
mod workbook;
pub mod write;
mod xml;

use std::io::Read;

use assemble::Parts;
use detect::Format;
use notes::Notes;
pub use options::{DecimalMark, MatrixKind, ReadOptions, Role, Separator, TableOptions};
pub use series::read_series;
pub use summary::{Counts, Summary};
use table::Table;
pub use table::TablePreview;
use text::Unpacker;
pub use traces::derive;

use crate::data::{Content, Dataset, Sorting};
use crate::error::{Error, Result, Warning};

/// A file as the user gave it.
#[derive(Clone, Debug)]
pub struct File {
    /// For messages, and to order snapshots.
    pub name: String,
    /// Possibly gzipped, in any encoding.
    pub bytes: Vec<u8>,
}

/// A file of results that is read as it comes, so that it need not fit in memory. See [`is_streamed`].
pub struct FileStream<'a> {
    /// For messages.
    pub name: String,
    /// The first [`HEAD`] bytes.
    pub head: Vec<u8>,
    /// All that follows them.
    pub rest: Box<dyn Read + 'a>,
}

/// How much of a file shows whether it can be a [`FileStream`].
pub const HEAD: usize = 1 << 16;

/// What a set of files holds, and what was skipped, merged or added on the way.
#[derive(Clone, Debug)]
pub struct Loaded<D = Dataset> {
    /// The content.
    pub dataset: D,
    /// In the order of the files' names, then of their lines.
    pub warnings: Vec<Warning>,
}

impl Loaded {
    /// Refuses a table that pairs up most places, as measurements do, but has no number at all. It is a fine
    /// graph to lay out, but a manifold of it would hide that the column of delays is missing.
    pub fn check_delays(&self) -> Result<()> {
        let is_bare = matches!(&self.dataset, Dataset::Network(network) if network.weights.is_empty());
        let doubt =
            self.warnings.iter().find(|warning| warning.flag.as_deref() == Some(table::shape::DELAY_COLUMNS));
        doubt.filter(|_| is_bare).map_or(Ok(()), |doubt| {
            let cause = "there are no delays: a column such as rtt, latency or delay is missing".to_owned();
            Err(Error { cause, ..doubt.clone() })
        })
    }
}

impl Loaded<Content> {
    /// The content as what can be laid out. Of traceroutes, that is their route graph.
    pub fn graph(self) -> Result<Loaded> {
        let dataset = match self.dataset {
            Content::Dataset(dataset) => dataset,
            other => other.graph()?,
        };
        Ok(Loaded { dataset, warnings: self.warnings })
    }

    /// The content as what can make a manifold. Of traceroutes, that is the delays to their targets.
    pub fn delays(mut self) -> Result<Loaded> {
        let Content::Traceroutes(_) = &self.dataset else { return self.graph() };
        Ok(Loaded { dataset: self.dataset.delays(&mut self.warnings)?, warnings: self.warnings })
    }
}

impl Content {
    /// A copy that can be laid out.
    pub fn graph(&self) -> Result<Dataset> {
        match self {
            Self::Dataset(dataset) => Ok(dataset.clone()),
            Self::Traceroutes(data) => Ok(Dataset::Network(traces::derive::network(data))),
            Self::Series(_) => Err(Error::new(
                "this is a time series, which only the stream view shows: a graph needs source and target columns",
            )
            .settled_by(table::shape::EDGE_COLUMNS)),
        }
    }

    /// A copy that can make a manifold.
    pub fn delays(&self, warnings: &mut Vec<Warning>) -> Result<Dataset> {
        let Self::Traceroutes(data) = self else { return self.graph() };
        traces::derive::latencies(data, warnings).map(Dataset::Latencies)
    }
}

/// Reads a graph or latencies from files that belong together, given in any order.
pub fn read(files: &[File]) -> Result<Loaded> {
    read_with(files, &ReadOptions::default())
}

/// As [`read`], with what the user has said about the tables.
///
/// An error or warning with a [`flag`](Error::flag) is one that options for the table named in it can settle.
pub fn read_with(files: &[File], options: &ReadOptions) -> Result<Loaded> {
    let first = files.iter().map(|file| file.name.as_str()).min().unwrap_or_default();
    open(files, Vec::new(), options)?.graph().map_err(|error| error.in_file(first))
}

/// As [`read_with`], for any kind of content.
pub fn open(files: &[File], mut streams: Vec<FileStream>, options: &ReadOptions) -> Result<Loaded<Content>> {
    let mut files: Vec<&File> = files.iter().collect();
    files.order_by(|a, b| text::natural_order(&a.name, &b.name));
    streams.order_by(|a, b| text::natural_order(&a.name, &b.name));
    let first = streams.first().map(|stream| &stream.name).or(files.first().map(|file| &file.name));
    let first = first.ok_or_else(|| Error::new("there is no file to read"))?.clone();
    let (mut parts, mut unpacker) = (Parts::default(), Unpacker::default());
    for FileStream { name, head, rest } in streams {
        let format =
            streamed(&head).ok_or_else(|| Error::new("this is not a file of results").in_file(&name))?;
        let mut input = text::unpacking(&head, head.chain(rest));
        add_results(format, &mut input, Notes::new(&name), &mut parts)
            .map_err(|error| error.in_file(&name))?;
    }
    for file in &files {
        add(file, options, &mut unpacker, &mut parts).map_err(|error| error.in_file(&file.name))?;
    }
    let dataset = parts.assemble().map_err(|error| error.in_file(&first))?;
    Ok(Loaded { dataset, warnings: notes::warnings(parts.notes) })
}

/// Whether a file that starts so holds results of RIPE Atlas or of scamper, in UTF-8 and perhaps gzipped.
pub fn is_streamed(head: &[u8]) -> bool {
    streamed(head).is_some()
}

/// The reader that a file of text goes to, if any. It keeps each target in `fuzz/` to its own parser.
pub fn format_name(bytes: &[u8]) -> Option<&'static str> {
    let text = text::decode(bytes.into(), &mut Notes::default()).ok()?;
    detect::format(&text).ok().map(|format| format.name())
}

fn streamed(head: &[u8]) -> Option<Format> {
    let mut start = Vec::new();
    // A head ends in the middle of the packed data.
    let _ = text::unpacking(head, head).take(HEAD as u64).read_to_end(&mut start);
    let start = String::from_utf8_lossy(&start);
    let start =
        Some(start.trim_start_matches('\u{feff}').trim_start()).filter(|s| s.starts_with(['{', '[']))?;
    let format = detect::format(start).ok().filter(|_| !start.contains("\"geodesica/"))?;
    matches!(format, Format::Atlas(atlas::AtlasFileKind::Results) | Format::Scamper).then_some(format)
}

fn add_results(format: Format, input: &mut dyn Read, mut notes: Notes, parts: &mut Parts) -> Result<()> {
    let Format::Scamper = format else { return parts.atlas.read(input, &mut parts.traces, notes) };
    let before = parts.traces.len();
    traces::scamper::read(input, &mut parts.traces, &mut notes)?;
    if parts.traces.len() == before {
        return Err(Error::at(notes.first_line(), "this output of scamper has no whole trace"));
    }
    parts.notes.push(notes);
    Ok(())
}

/// The top of each table in a file, as it would be read: one for text, one for each sheet, none for a graph.
pub fn preview(file: &File, options: &ReadOptions) -> Vec<TablePreview> {
    let mut parts = Parts::default();
    // What is wrong with the file is for `read_with` to say.
    let _ = add(file, options, &mut Unpacker::default(), &mut parts);
    parts.tables.iter().map(Table::preview).collect()
}

/// Adds what one file holds to `parts`.
fn add<'a>(
    file: &'a File,
    options: &ReadOptions,
    unpacker: &mut Unpacker,
    parts: &mut Parts<'a>,
) -> Result<()> {
    if let Some(format) = streamed(&file.bytes[..file.bytes.len().min(HEAD)]) {
        let mut input = text::unpacking(&file.bytes, &file.bytes[..]);
        return add_results(format, &mut input, Notes::new(&file.name), parts);
    }
    let bytes = unpacker.gunzip(&file.bytes)?;
    let options_of =
        |name: &str| options.tables.get(name).or(options.tables.get(&file.name)).cloned().unwrap_or_default();
    if let Some(sheets) = workbook::read(&bytes, unpacker)? {
        let is_alone = sheets.len() == 1;
        for (sheet, grid) in sheets {
            let name = if is_alone { file.name.clone() } else { format!("{}[{sheet}]", file.name) };
            let mut notes = Notes::new(&name);
            parts.add_table(Table::of_grid(grid, options_of(&name), &mut notes), notes);
            parts.sheets.extend((!is_alone).then_some(name));
        }
        return Ok(());
    }
    let mut notes = Notes::new(&file.name);
    let text = text::decode(bytes, &mut notes)?;
    match detect::format(&text)? {
        Format::Graph(_, read) => parts.graphs.push(read(&text, notes)?),
        Format::Table => parts.add_table(Table::of_text(text, options_of(&file.name), &mut notes)?, notes),
        format @ (Format::Atlas(atlas::AtlasFileKind::Results) | Format::Scamper) => {
            add_results(format, &mut text.as_bytes(), notes, parts)?
        }
        Format::MtrJson => traces::mtr::read_json(&text, &mut parts.traces)?,
        Format::Traceroute => {
            traces::text::read(&text, &mut parts.traces, &mut notes)?;
            parts.notes.push(notes);
        }
        Format::Prefixes => {
            parts.traces.systems().read(&text, &mut notes)?;
            parts.notes.push(notes);
        }
        Format::Atlas(atlas::AtlasFileKind::Hosts) => {
            let grid = atlas::hosts::read(&text, &mut notes)?;
            parts.add_table(Table::of_grid(grid, options_of(&file.name), &mut notes), notes)
        }
        Format::Json => match json::read(&text, &mut notes)? {
            json::JsonContent::Graph(graph) => parts.graphs.push(*graph),
            json::JsonContent::Table(grid) => {
                parts.add_table(Table::of_grid(grid, options_of(&file.name), &mut notes), notes)
            }
        },
    }
    Ok(())
}
