//! Readers and writers. A file is recognised by its content, never by its name.
//!
//! `containers` unpacks a file, `text` decodes it and `detect` names its format. A `graph` file gives a network at once; a `table` has
//! columns whose roles are guessed; `atlas` reads RIPE Atlas, and `traces` gathers traceroutes. `assemble`
//! joins what the files hold into one dataset.

mod assemble;
mod atlas;
mod containers;
mod dated_lines;
mod detect;
mod edge_delays;
mod globalping;
mod graph;
mod json;
pub mod limits;
mod not_data;
mod options;
mod origin;
mod ping;
mod place_list;
mod placing;
mod series;
mod summary;
mod table;
mod text;
pub mod time;
mod traces;
mod travel_times;
mod warnings;
pub mod write;
mod xml;

use std::io::Read;

use assemble::ParsedFiles;
use containers::signature::{Container, container};
pub use containers::signature::{HEAD_BYTES, is_packed};
use containers::{Unpacked, Unpacker, parquet, workbook};
use detect::Format;
pub use not_data::why_not_data;
pub use options::{DecimalMark, MatrixKind, ReadOptions, Role, Separator, TableOptions};
pub use origin::{DelayOrigin, Provenance};
pub use place_list::{ListedPlace, read_places};
pub use placing::{MatchStatus, NameMatch, are_bare};
pub use series::read_series;
pub use summary::{Counts, Summary};
pub use text::without_accent;
use warnings::{WarningKind, WarningLog};
pub(crate) use warnings::{counted, listed, quote};

pub use table::TablePreview;
use table::alike::{self, Models};
use text::decompress::{Budget, Compression};
pub(crate) use text::{composed, natural_order};
pub use traces::derive;

use crate::data::{Content, Dataset, Sorting};
use crate::error::{Error, Result, Warning};

/// A file as the user gave it.
#[derive(Clone, Debug)]
pub struct File {
    /// Appears in messages, and orders the snapshots.
    pub name: String,
    /// In any encoding, and perhaps compressed or an archive.
    pub bytes: Vec<u8>,
}

/// A file that is read as it comes, so that the results of RIPE Atlas or scamper in it need not fit in memory. See
/// [`is_streamed`].
pub struct FileStream<'a> {
    pub name: String,
    /// The first [`HEAD_BYTES`] bytes.
    pub head: Vec<u8>,
    /// The bytes after `head`.
    pub rest: Box<dyn Read + 'a>,
}

const READ_ALIKE: WarningKind =
    WarningKind("read {} with the options of another that has the same columns", "table");

/// What a set of files holds, and what was skipped, merged or added on the way.
#[derive(Clone, Debug)]
pub struct Loaded<D = Dataset> {
    pub dataset: D,
    /// In the order of the files' names, then of their lines.
    pub warnings: Vec<Warning>,
    pub provenance: Provenance,
}

impl<D> Loaded<D> {
    pub fn new(dataset: D, warnings: Vec<Warning>) -> Self {
        Self { dataset, warnings, provenance: Provenance::default() }
    }
}

impl Loaded {
    /// Refuses a table that pairs up most places, as measurements do, but has no number at all. It is a fine
    /// graph to lay out, but a manifold of it would hide that the column of delays is missing.
    pub fn check_delays(&self) -> Result<()> {
        let is_bare = matches!(&self.dataset, Dataset::Network(network) if network.weights.is_empty());
        let ambiguity =
            self.warnings.iter().find(|warning| warning.flag.as_deref() == Some(table::flags::DELAY_COLUMNS));
        ambiguity.filter(|_| is_bare).map_or(Ok(()), |ambiguity| {
            let cause = "there are no delays: a column such as rtt, latency or delay is missing".to_owned();
            Err(Error { cause, ..ambiguity.clone() })
        })
    }
}

impl Loaded<Content> {
    /// Converts the content to a dataset that can be embedded. Traceroutes give their route graph.
    pub fn graph(self) -> Result<Loaded> {
        let dataset = match self.dataset {
            Content::Dataset(dataset) => dataset,
            other => other.graph()?,
        };
        Ok(Loaded { dataset, warnings: self.warnings, provenance: self.provenance })
    }

    /// Converts the content to a dataset for a manifold. Traceroutes give the RTTs to their targets.
    pub fn delays(mut self) -> Result<Loaded> {
        let Content::Traceroutes(_) = &self.dataset else { return self.graph() };
        Ok(Loaded::new(self.dataset.delays(&mut self.warnings)?, self.warnings))
    }
}

impl Content {
    /// Copies the content as a dataset that can be embedded. Traceroutes give their route graph.
    pub fn graph(&self) -> Result<Dataset> {
        match self {
            Self::Dataset(dataset) => Ok(dataset.clone()),
            Self::Traceroutes(data) => Ok(Dataset::Network(traces::derive::network(data))),
            Self::Series(_) => Err(Error::new(
                "this is a time series, which only the stream view shows: a graph needs source and target columns",
            )
            .suggesting_flag(table::flags::EDGE_COLUMNS)),
        }
    }

    /// Copies the content as a dataset for a manifold. Traceroutes give the RTTs to their targets.
    pub fn delays(&self, warnings: &mut Vec<Warning>) -> Result<Dataset> {
        let Self::Traceroutes(data) = self else { return self.graph() };
        traces::derive::latencies(data, warnings).map(Dataset::Latencies)
    }
}

/// Reads a graph or latencies from files that belong together, given in any order.
pub fn read(files: &[File]) -> Result<Loaded> {
    read_with(files, &ReadOptions::default())
}

/// Reads a graph or latencies, with the user's options for the tables.
///
/// An error or warning with a [`flag`](Error::flag) is one that options for the table named in it can
/// resolve.
pub fn read_with(files: &[File], options: &ReadOptions) -> Result<Loaded> {
    let first = files.iter().map(|file| file.name.as_str()).min().unwrap_or_default();
    open(files, Vec::new(), options)?.graph().map_err(|error| error.in_file(first))
}

/// Reads any kind of content: a graph, latencies, traceroutes or a time series.
pub fn open(files: &[File], mut streams: Vec<FileStream>, options: &ReadOptions) -> Result<Loaded<Content>> {
    let files = in_order(files);
    streams.order_by(|a, b| text::natural_order(&a.name, &b.name));
    let first = streams.first().map(|stream| &stream.name).or(files.first().map(|file| &file.name));
    let first = first.ok_or_else(|| Error::new("there is no file to read"))?.clone();
    let (budget, mut unpacked, mut parts) = (Budget::default(), Vec::new(), ParsedFiles::default());
    unpack(&files, streams, &budget, &mut unpacked, &mut parts)?;
    let mut origins = Vec::new();
    for file in &unpacked {
        add(file, options, &budget, &mut parts).map_err(|error| error.in_file(&file.name))?;
        origins.resize(parts.tables.len(), file);
    }
    read_alike(&origins, &mut parts);
    parts.rows_order_nodes = options.rows_order_nodes;
    (parts.skips_gazetteer, parts.wants_graph) = (options.skips_gazetteer, options.wants_graph);
    let mut dataset = parts.assemble().map_err(|error| error.in_file(&first))?;
    match &mut dataset {
        Content::Dataset(Dataset::Latencies(data)) => data.skips_gazetteer = options.skips_gazetteer,
        Content::Dataset(Dataset::Network(data)) => data.skips_gazetteer = options.skips_gazetteer,
        Content::Traceroutes(data) => data.skips_gazetteer = options.skips_gazetteer,
        Content::Series(_) => {}
    }
    let mut provenance = Provenance::default();
    if let Content::Dataset(Dataset::Latencies(data)) = &mut dataset {
        // Measurement platforms state their unit.
        let origin =
            parts.origin.unwrap_or(DelayOrigin { file: first, columns: Vec::new(), unit_ms: Some(1.0) });
        provenance = placing::complete(data, origin, options, &mut parts.logs);
    }
    Ok(Loaded { dataset, warnings: warnings::merge(parts.logs), provenance })
}

/// Files in an order that does not depend on how they were given: by name, and namesakes by content.
fn in_order(files: &[File]) -> Vec<&File> {
    let mut files: Vec<&File> = files.iter().collect();
    files.order_by(|a, b| text::natural_order(&a.name, &b.name).then_with(|| a.bytes.cmp(&b.bytes)));
    files
}

/// Adds to `unpacked` the files and the members of archives, in order. Results go to `parts` as they come.
fn unpack<'a>(
    files: &[&'a File],
    streams: Vec<FileStream>,
    budget: &Budget,
    unpacked: &mut Vec<Unpacked<'a>>,
    parts: &mut ParsedFiles,
) -> Result<()> {
    let mut read_results = |format, input: &mut dyn Read, log| add_results(format, input, log, parts);
    let mut unpacker = Unpacker::new(budget, &mut read_results);
    for FileStream { name, head, rest } in streams {
        unpacker.add_stream(&name, &mut head.chain(rest))?;
    }
    files.iter().try_for_each(|file| unpacker.add_file(&file.name, &file.bytes))?;
    let Unpacker { mut files, logs, .. } = unpacker;
    files.order_by(|a, b| text::natural_order(&a.name, &b.name).then_with(|| a.bytes.cmp(&b.bytes)));
    files.dedup_by(|next, file| file.absorb(next));
    unpacked.extend(files);
    parts.logs.extend(logs);
    Ok(())
}

/// Reads again each table that is like one for which the user gave options. `origins` has the file of each table.
fn read_alike<'a>(origins: &[&'a Unpacked], parts: &mut ParsedFiles<'a>) {
    let (models, budget) = (Models::among(&parts.tables), Budget::default());
    let read_again = |(index, table): (usize, &table::Table)| {
        let (model, options) = models.propose(table)?;
        let options =
            ReadOptions { tables: [(table.name.clone(), options)].into(), ..ReadOptions::default() };
        let mut again = ParsedFiles::default();
        add(origins[index], &options, &budget, &mut again).ok()?;
        let (table, mut log) =
            again.tables.into_iter().zip(again.logs).find(|(new, _)| new.name == table.name)?;
        log.count(READ_ALIKE, table.grid.rows.first().map_or(1, |row| row.line()), &model.name);
        alike::is_like(&table, model).then_some((index, table, log))
    };
    for (index, table, log) in parts.tables.iter().enumerate().filter_map(read_again).collect::<Vec<_>>() {
        parts.logs.retain(|earlier| earlier.file() != table.name);
        parts.logs.push(log);
        parts.tables[index] = table;
    }
}

/// Whether a file that starts with `head` holds results of RIPE Atlas or of scamper, in UTF-8 and perhaps
/// compressed. The head of a file that [`is_packed`] may be too short to show it.
pub fn is_streamed(head: &[u8]) -> bool {
    let mut start = Vec::new();
    if let Some(compression) = Compression::of(head) {
        // The head cuts the stream short, so an error is expected.
        let _ = compression
            .decoder(&mut &*head, &Budget::default())
            .take(HEAD_BYTES as u64)
            .read_to_end(&mut start);
    }
    containers::results_format(if start.is_empty() { head } else { &start }).is_some()
}

/// The reader that a file of text goes to, if any. It keeps each target in `fuzz/` to its own parser.
pub fn format_name(bytes: &[u8]) -> Option<&'static str> {
    let text = text::decode(bytes.into(), &mut WarningLog::default()).ok()?;
    detect::format(&text).ok().map(|format| format.name())
}

fn add_results(
    format: Format,
    input: &mut dyn Read,
    mut log: WarningLog,
    parts: &mut ParsedFiles,
) -> Result<()> {
    let Format::Scamper = format else { return parts.atlas.read(input, &mut parts.traces, log) };
    let before = parts.traces.len();
    traces::scamper::read(input, &mut parts.traces, &mut log)?;
    if parts.traces.len() == before {
        return Err(Error::at(log.first_line(), "this output of scamper has no complete traceroute"));
    }
    parts.logs.push(log);
    Ok(())
}

/// The top of each table in a file, as it would be read: one for text, one for each sheet, none for a graph.
pub fn preview(file: &File, options: &ReadOptions) -> Vec<TablePreview> {
    previews(std::slice::from_ref(file), options)
}

/// The top of each table in some files, as it would be read beside the others.
pub fn previews(files: &[File], options: &ReadOptions) -> Vec<TablePreview> {
    let (budget, mut unpacked, mut parts) = (Budget::default(), Vec::new(), ParsedFiles::default());
    // What is wrong with a file is for `read_with` to say.
    for file in files {
        let _ = unpack(&[file], Vec::new(), &budget, &mut unpacked, &mut parts);
    }
    let mut origins = Vec::new();
    for file in &unpacked {
        let _ = add(file, options, &budget, &mut parts);
        origins.resize(parts.tables.len(), file);
    }
    read_alike(&origins, &mut parts);
    parts.tables.iter().map(TablePreview::new).collect()
}

/// Adds what one file holds to `parts`.
fn add<'a>(
    file: &'a Unpacked,
    options: &ReadOptions,
    budget: &Budget,
    parts: &mut ParsedFiles<'a>,
) -> Result<()> {
    // Options for a workbook or an archive hold for each table in it that has none of its own.
    let options_of = |name: &str| {
        let archives = file.name.rmatch_indices('/').map(|(end, _)| &file.name[..end]);
        let mut names = [name, &file.name].into_iter().chain(archives);
        names.find_map(|name| options.tables.get(name)).cloned().unwrap_or_default()
    };
    let mut log = WarningLog::new(&file.name);
    match container(&file.bytes)? {
        Some(Container::Zip) => {
            let sheets = workbook::read(&file.bytes, budget)?;
            let is_alone = sheets.len() == 1;
            for (sheet, grid) in sheets {
                let name = if is_alone { file.name.clone() } else { format!("{}[{sheet}]", file.name) };
                let mut log = WarningLog::new(&name);
                parts.add_table(table::from_grid(grid, options_of(&name), &mut log), log);
                parts.sheets.extend((!is_alone).then_some(name));
            }
            return Ok(());
        }
        Some(Container::Parquet) => {
            let mut files = [&file.bytes].into_iter().chain(&file.later_parts).map(|bytes| &bytes[..]);
            let (grid, given) = (parquet::read(&mut files, budget, &mut log)?, options_of(&file.name));
            let with_header = TableOptions { header: given.header.or(Some(true)), ..given.clone() };
            let mut table = table::from_grid(grid, with_header, &mut log);
            table.options = given;
            parts.add_table(table, log);
            return Ok(());
        }
        _ => {}
    }
    let text = text::decode(file.bytes[..].into(), &mut log)?;
    match detect::format(&text)? {
        Format::Graph(_, read) => parts.graphs.push(read(&text, log)?),
        Format::Page if options_of(&file.name).separator.is_none_or(|given| given == Separator::Bar) => {
            for (heading, grid) in table::page::tables(&text, &mut log)? {
                let name =
                    if heading.is_empty() { file.name.clone() } else { format!("{}[{heading}]", file.name) };
                let mut log = WarningLog::new(&name);
                parts.add_table(
                    table::from_cells(grid, Some(Separator::Bar), options_of(&name), &mut log),
                    log,
                );
            }
            parts.logs.push(log);
        }
        Format::Table | Format::Page => {
            parts.add_table(table::from_text(text, options_of(&file.name), &mut log)?, log)
        }
        format @ (Format::Atlas(atlas::AtlasFileKind::Results) | Format::Scamper) => {
            add_results(format, &mut text.as_bytes(), log, parts)?
        }
        Format::Traces(_, read) => {
            read(&text, &mut parts.traces, &mut log)?;
            parts.logs.push(log);
        }
        Format::Grid(_, read) => {
            let grid = read(&text, &mut log)?;
            parts.add_table(table::from_grid(grid, options_of(&file.name), &mut log), log)
        }
        Format::Globalping => {
            let probes = globalping::read(&text, &mut parts.globalping, &mut parts.traces, &mut log)?;
            parts.add_table(table::from_grid(probes, TableOptions::default(), &mut log), log)
        }
        Format::Prefixes => {
            parts.traces.asn_tables().read(&text, &mut log)?;
            parts.logs.push(log);
        }
        Format::Atlas(atlas::AtlasFileKind::Hosts) => {
            let grid = atlas::hosts::read(&text, &mut log)?;
            parts.add_table(table::from_grid(grid, options_of(&file.name), &mut log), log)
        }
        Format::Json => match json::read(&text, &mut log)? {
            json::JsonContent::Graph(graph) => parts.graphs.push(*graph),
            json::JsonContent::Table(grid) => {
                parts.add_table(table::from_grid(grid, options_of(&file.name), &mut log), log)
            }
            json::JsonContent::Tables(grids) => {
                for (key, grid) in grids {
                    let mut log = WarningLog::new(&format!("{}[{key}]", file.name));
                    parts.add_table(table::from_grid(grid, options_of(log.file()), &mut log), log);
                }
                parts.logs.push(log);
            }
        },
    }
    Ok(())
}
