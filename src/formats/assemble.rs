//! Makes one dataset of the graphs and tables that a set of files holds.

use super::atlas::mesh;
use super::atlas::results::Results;
use super::graph::Builder;
use super::notes::{Notes, counted, quote};
use super::table::matrix::Matrix;
use super::table::nodes::{self, Join};
use super::table::shape::DELAY_COLUMNS;
use super::table::{self, Table, TableKind, delays, edges};
use super::text::is_one_of;
use super::traces::Collector;
use super::{MatrixKind, Role, travel};
use crate::data::{Content, Coordinates, Dataset, Network, Sorting};
use crate::error::{Error, Result, Warning};

/// What the files hold, in the order of their names.
#[derive(Default)]
pub struct Parts<'a> {
    pub graphs: Vec<Builder>,
    pub tables: Vec<Table<'a>>,
    pub atlas: Results,
    pub traces: Collector,
    /// The names of the tables that are sheets of a workbook, which may hold anything besides.
    pub sheets: Vec<String>,
    pub notes: Vec<Notes>,
}

impl<'a> Parts<'a> {
    pub fn add_table(&mut self, table: Table<'a>, notes: Notes) {
        self.tables.push(table);
        self.notes.push(notes);
    }

    pub fn assemble(&mut self) -> Result<Content> {
        let are_pings = self.atlas.are_pings(self.traces.len());
        if !are_pings && self.traces.len() > 0 {
            let systems = self.traces.systems();
            let names = self.tables.extract_if(.., |table| systems.take_names(table)).collect::<Vec<_>>();
            self.notes.retain(|notes| names.iter().all(|table| table.name != notes.file()));
            let places = self.probes("traceroutes")?;
            self.notes.extend(self.atlas.files.drain(..).map(|(notes, _)| notes));
            return Ok(Content::Traceroutes(std::mem::take(&mut self.traces).finish(&places)));
        }
        if let Some(file) = &self.traces.systems().file {
            return Err(Error::new("this is a table of address prefixes: add the traceroutes").in_file(file));
        }
        if let ([table], [], false) = (&self.tables[..], &self.graphs[..], are_pings)
            && table.shape == Ok(TableKind::Series)
        {
            let mut notes = Notes::new(&table.name);
            let series = table::series::read(table, &mut notes)?;
            self.notes.push(notes);
            return Ok(Content::Series(series));
        }
        if !are_pings {
            return self.graph_or_delays().map(Content::Dataset);
        }
        let hosts = self.probes("results of RIPE Atlas")?;
        let latencies = mesh::latencies(std::mem::take(&mut self.atlas), &hosts, &mut self.notes)?;
        Ok(Content::Dataset(Dataset::Latencies(latencies)))
    }

    fn graph_or_delays(&mut self) -> Result<Dataset> {
        if self.tables.iter().any(|table| table.has(Role::Delay) && !table.grid.rows.is_empty()) {
            // A collector that was down for one snapshot leaves a header alone.
            self.leave_out_empty(|table| table.has(Role::Delay));
        }
        let names = self.take_names()?;
        self.settle_doubts()?;
        let is_nodes = |table: &Table| table.shape == Ok(TableKind::Nodes);
        let (mut node_tables, mut links): (Vec<Table>, Vec<Table>) =
            self.tables.drain(..).partition(is_nodes);
        node_tables.order_by_key(|table| nodes::coordinates(table).is_none());
        let places = node_tables.first();
        if let (Some(table), true) = (places, links.is_empty() && self.graphs.is_empty()) {
            return Err(alone(table)?);
        }
        let names = names.or_else(|| self.names_by_order(&links, places?));

        let located = places.filter(|table| nodes::coordinates(table).is_some());
        let is_series = links.len() > 1;
        let mut are_delays = Vec::new();
        for table in &mut links {
            let mut notes = Notes::new(&table.name);
            are_delays.push(holds_delays(table, located, is_series, &mut notes)?);
            self.notes.push(notes);
        }
        if self.graphs.is_empty() && are_delays.iter().all(|&are_delays| are_delays) {
            if let Some(extra) = node_tables.get(1).filter(|table| nodes::coordinates(table).is_some()) {
                let cause = format!(
                    "this is a second table of places, beside {}: give only one",
                    node_tables[0].name
                );
                return Err(Error::new(cause).in_file(&extra.name));
            }
            for table in node_tables.iter().skip(1) {
                self.leave_out(&table.name, "the places are in another table");
            }
            return delays::read(&links, places, names.as_deref(), &mut self.notes).map(Dataset::Latencies);
        }
        let mut builder = self.one_graph(&links, names.as_deref())?;
        for table in &node_tables {
            if edges::look_up(table, &mut builder)? {
                continue;
            }
            let mut notes = Notes::new(&table.name);
            match nodes::join(table, &mut builder, &mut notes) {
                Ok(()) => self.notes.push(notes),
                Err(error) if error.flag.is_some() && nodes::coordinates(table).is_none() => {
                    self.leave_out(&table.name, &error.cause)
                }
                Err(error) => return Err(error.in_file(&table.name)),
            }
        }
        let (mut network, mut notes) = builder.finish();
        if network.ids.is_empty() {
            return Err(Error::new("there is no node, and no edge with both a source and a target")
                .in_file(notes.file()));
        }
        travel::find(&mut network, &mut notes);
        self.notes.push(notes);
        Ok(Dataset::Network(network))
    }

    /// A node for each row of the tables of probes and targets that go with some `measurements`.
    fn probes(&mut self, measurements: &str) -> Result<Network> {
        // A measurement without results is downloaded as `[]`.
        self.leave_out_empty(|table| table.header.is_empty());
        self.settle_doubts()?;
        let links =
            self.tables.iter().filter(|table| table.shape != Ok(TableKind::Nodes)).map(|table| &*table.name);
        if let Some(other) = self.graphs.iter().map(|graph| graph.notes.file()).chain(links).next() {
            let cause =
                format!("this is not a table of places, and nothing else opens beside {measurements}");
            return Err(Error::new(cause).in_file(other));
        }
        nodes::of_probes(&mut self.tables)
    }

    fn leave_out_empty(&mut self, may_be_empty: fn(&Table) -> bool) {
        let empty = self.tables.extract_if(.., |table| table.grid.rows.is_empty() && may_be_empty(table));
        for table in empty.collect::<Vec<_>>() {
            self.leave_out(&table.name, "there is no row of data");
        }
    }

    fn leave_out(&mut self, name: &str, why: &str) {
        self.notes.retain(|notes| notes.file() != name);
        let mut notes = Notes::new(name);
        notes.add(Warning::new(format!("this table was left out: {why}")));
        self.notes.push(notes);
    }

    /// Takes out the list of names that goes with a bare matrix.
    fn take_names(&mut self) -> Result<Option<Vec<String>>> {
        let Some(size) =
            self.tables.iter().find(|table| Matrix::is_bare(table)).map(|table| table.grid.rows.len())
        else {
            return Ok(None);
        };
        let is_list = |table: &Table| {
            table.shape == Ok(TableKind::Names) || !Matrix::is_bare(table) && table.is_words()
        };
        let Some(index) = self.tables.iter().position(is_list) else { return Ok(None) };
        let table = self.tables.remove(index);
        self.notes.retain(|notes| notes.file() != table.name);
        let mut names = table.lines();
        names.drain(..usize::from(names.len() == size + 1));
        if names.len() != size {
            let cause = format!("there are {}, but the matrix has {size} rows", counted(names.len(), "name"));
            return Err(Error::new(cause).in_file(&table.name));
        }
        Ok(Some(names))
    }

    /// The ids of a table of places, if it has a row for each row of a bare matrix.
    fn names_by_order(&mut self, links: &[Table], places: &Table) -> Option<Vec<String>> {
        let matrix = links.iter().find(|table| Matrix::is_bare(table))?;
        let mut notes = Notes::new(&matrix.name);
        notes.add(Warning::new(format!(
            "the matrix has no labels, so its rows were taken to be those of {}",
            places.name
        )));
        (matrix.grid.rows.len() == places.grid.rows.len()).then(|| {
            self.notes.push(notes);
            Join::alone(places).ids(places)
        })
    }

    /// Beside a clear graph, a table with an unknown header describes its nodes. Any other doubt is an error.
    fn settle_doubts(&mut self) -> Result<()> {
        let is_clear = |table: &Table| {
            matches!(table.shape, Ok(TableKind::Edges | TableKind::Matrix { .. })) && !table.is_doubtful()
        };
        let has_graph = !self.graphs.is_empty() || self.tables.iter().any(is_clear);
        let mut first_error = None;
        for mut table in std::mem::take(&mut self.tables) {
            if has_graph && table.is_doubtful() {
                self.notes.retain(|notes| notes.file() != table.name);
                table.shape = Ok(table.as_nodes());
            }
            let error = match &table.shape {
                Ok(TableKind::Names) => Error::new(
                    "this has only one column, but an edge needs a source and a target, and a place its coordinates",
                )
                .settled_by("--separator comma")
                .in_file(&table.name),
                Ok(TableKind::Series) => table
                    .about_header("this is a time series, which is opened by itself".into())
                    .settled_by(table::shape::EDGE_COLUMNS),
                Err(error) => error.clone(),
                Ok(_) => {
                    self.tables.push(table);
                    continue;
                }
            };
            if !self.sheets.contains(&table.name)
                || table.has(Role::Latitude)
                || table.has(Role::Longitude)
                || table.has(Role::Delay)
            {
                return Err(error);
            }
            self.leave_out(&table.name, &error.cause);
            first_error.get_or_insert(error);
        }
        first_error
            .filter(|_| !has_graph && self.tables.iter().all(|table| table.shape == Ok(TableKind::Nodes)))
            .map_or(Ok(()), Err)
    }

    fn one_graph(&mut self, links: &[Table], names: Option<&[String]>) -> Result<Builder> {
        let all: Vec<&str> = self
            .graphs
            .iter()
            .map(|graph| graph.notes.file())
            .chain(links.iter().map(|table| &*table.name))
            .collect();
        if let Some(second) = all.iter().skip(1).find(|&&name| !self.sheets.iter().any(|sheet| sheet == name))
        {
            let cause = format!("this is a second network, beside {}: open them one at a time", all[0]);
            return Err(Error::new(cause).in_file(second));
        }
        let first = all[0].to_owned();
        for table in links.iter().filter(|table| table.name != first) {
            self.leave_out(&table.name, &format!("it is a second network, beside {first}"));
        }
        let Some(table) = links.first().filter(|_| self.graphs.is_empty()) else {
            return Ok(self.graphs.remove(0));
        };
        let mut notes = Notes::new(&table.name);
        let builder = match table.shape {
            Ok(TableKind::Edges) => edges::read(table),
            Ok(TableKind::Neighbours) => edges::read_neighbours(table),
            _ => Matrix::new(table, names, &mut notes)
                .and_then(|matrix| matrix.network(matrix.kind(false), notes)),
        };
        builder.map_err(|error| error.in_file(&table.name))
    }
}

/// Why a table of nodes will not do alone, unless it has a fault of its own.
fn alone(table: &Table) -> Result<Error> {
    let mut nodes = vec![None; table.grid.rows.len()];
    Join::alone(table).describe(table, &mut Builder::default(), &mut nodes, &mut Notes::default())?;
    let rows = table.grid.rows.len();
    Ok(if nodes::coordinates(table).is_some() {
        let cause = format!(
            "this lists {}, but no delays or edges: add a file of round-trip times (source, target, rtt), or of edges",
            counted(rows, "place")
        );
        Error::new(cause).in_file(&table.name)
    } else {
        let cause = format!(
            "this lists {}, but no edges: add a file with source and target columns",
            counted(rows, "node")
        );
        table.about_header(cause).settled_by(table::shape::EDGE_COLUMNS)
    })
}

/// Whether a table of edges or a matrix holds delays. One that clearly should, and does not, is an error.
fn holds_delays(
    table: &mut Table,
    places: Option<&Table>,
    is_series: bool,
    notes: &mut Notes,
) -> Result<bool> {
    if let Ok(TableKind::Matrix { .. }) = table.shape {
        let kind = Matrix::new(table, None, &mut Notes::default())?.kind(places.is_some());
        return Ok(kind == MatrixKind::Delays
            || kind == MatrixKind::Distances && is_series && table.options.matrix.is_none());
    }
    let weight = table.column(Role::Weight);
    let name = weight.and_then(|column| table.header.get(column));
    let is_vague = weight.is_some()
        && name
            .is_none_or(|name| is_one_of(&table::key(name), "value time min avg mean median v3 column3 2"));
    let is_weighted = !is_vague && name.is_some_and(|name| table::is_weight(name));
    if table.has(Role::Delay)
        || !table.options.columns.is_empty()
        || table.shape != Ok(TableKind::Edges)
        || is_weighted
        || table.header.iter().any(|name| travel::is_travel_time(name))
    {
        return Ok(table.has(Role::Delay));
    }
    // Measurements come as a series, as a mesh over places on the Earth, or with these names for their ends.
    let is_geographic =
        places.and_then(nodes::coordinates).is_some_and(|(kind, _)| kind == Coordinates::Geographic);
    let size = places.map_or(0, |places| places.grid.rows.len() as u64);
    let is_mesh = is_geographic && 4 * table.grid.rows.len() as u64 >= size * (size - 1);
    let has_probe_ends =
        table.ends().map(|end| table::key(&table.column_name(end))) == ["sourceid", "targetid"];
    let should = places.is_some() && (has_probe_ends || is_series) || is_series && has_probe_ends;
    let no_delays = "there are no delays: no column has a name such as rtt, latency or delay";
    match weight {
        Some(column) if is_vague && (should || is_mesh) => {
            let cause =
                format!("took {} for round-trip times in milliseconds", quote(&table.column_name(column)));
            notes.add(Warning::new(cause).settled_by(table::shape::EDGE_COLUMNS));
            table.roles[column] = Role::Delay;
            return Ok(true);
        }
        _ if should => return Err(table.about_header(no_delays.into()).settled_by(DELAY_COLUMNS)),
        _ if !table.header.is_empty()
            && !is_vague
            && (is_mesh || weight.is_some() && (is_geographic || has_probe_ends)) =>
        {
            notes.add(
                table.about_header(format!("read as a network, since {no_delays}")).settled_by(DELAY_COLUMNS),
            );
        }
        _ => {}
    }
    Ok(false)
}
