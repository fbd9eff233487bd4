//! Reads tables of delays, in long form or as matrices, and joins them to a table of places.

use super::flags::PLACE_COLUMNS;
use super::keys::{loose_key, unit_ms};
use super::matrix::Matrix;
use super::nodes::{Join, coordinates};
use super::snapshots::{self, NO_TIME, SnapshotAssignment, TimeColumn};
use super::{Table, TableKind, delay_columns, delay_names, positions};
use crate::data::{Latencies, Measurement, Place, Snapshot};
use crate::error::{Error, Result, Warning};
use crate::formats::graph::{Builder, Ids};
use crate::formats::text::number;
use crate::formats::warnings::{WarningKind, WarningLog, counted, quote};
use crate::formats::{DecimalMark, DelayOrigin, Role, limits, placing};

const NO_END: WarningKind = WarningKind("skipped {} without a source or a target", "measurement");
const EMPTY: WarningKind = WarningKind("skipped {} with an empty delay", "measurement");
const NOT_POSITIVE: WarningKind =
    WarningKind("skipped {} with a delay that is zero or negative", "measurement");
const UNREADABLE: WarningKind =
    WarningKind("skipped {} with a delay that is not a finite number", "measurement");
pub const SELF_MEASUREMENT: WarningKind = WarningKind("skipped {} from a place to itself", "measurement");
const UNKNOWN: WarningKind = WarningKind("skipped {} with an unknown id", "measurement");
const OTHER_UNIT: WarningKind = WarningKind("skipped {} whose unit is not one of time", "measurement");
const ONE_WAY: WarningKind = WarningKind("doubled {} of one-way delays to give RTTs", "table");

/// The measurements of one table, between indices into the names that all tables share.
struct DelayTable {
    log: WarningLog,
    measurements: Vec<Measurement>,
    lines: Vec<u32>,
    times: TimeColumn,
    origin: DelayOrigin,
}

/// `bare_names` label the matrices that have no labels.
pub fn read(
    tables: &[Table],
    places: Option<&Table>,
    bare_names: Option<&[String]>,
    skips_gazetteer: bool,
    logs: &mut Vec<WarningLog>,
) -> Result<(Latencies, DelayOrigin)> {
    let mut ids = Ids::default();
    let (mut delay_tables, mut total) = (Vec::new(), 0);
    for table in tables {
        let log = WarningLog::new(&table.name);
        let origin = DelayOrigin { file: table.name.clone(), ..DelayOrigin::default() };
        let mut delays =
            DelayTable { log, measurements: vec![], lines: vec![], times: Default::default(), origin };
        let outcome = match table.kind {
            Ok(TableKind::Edges) => delays.read_rows(table, &mut ids),
            _ => delays.read_matrix(table, bare_names, &mut ids),
        };
        total += delays.measurements.len();
        outcome.and_then(|()| limits::EDGES.check(total)).map_err(|error| error.in_file(&table.name))?;
        delay_tables.push(delays);
    }
    // Snapshots have the same columns, so the first speaks for all.
    if tables[0].kind == Ok(TableKind::Edges) {
        delay_columns::unused_numbers(&tables[0])
            .into_iter()
            .for_each(|unused| delay_tables[0].log.add(unused));
    }
    if places.is_none_or(|places| places.name == tables[0].name) {
        similar_ids(&ids).into_iter().for_each(|similar| delay_tables[0].log.add(similar));
    }

    let mut builder = Builder::new(WarningLog::default());
    let place_of: Vec<Option<u32>> = match places {
        Some(table) => {
            let mut log = WarningLog::new(&table.name);
            let join = Join::new(table, &ids, &mut log)?;
            let mut nodes = vec![None; table.grid.rows.len()];
            join.describe(table, &mut builder, &mut nodes, &mut log)
                .map_err(|error| error.in_file(&table.name))?;
            if coordinates(table).is_none() {
                let cause = "the places have no latitude and longitude columns, nor x and y";
                log.add(table.header_error(cause.into()).suggesting_flag(PLACE_COLUMNS));
            }
            logs.push(log);
            let mut place_of: Vec<_> = join.rows.iter().map(|&row| nodes[row? as usize]).collect();
            if !skips_gazetteer && place_of.contains(&None) {
                add_lacking(&ids, &mut place_of, &mut builder)?;
            }
            place_of
        }
        None => ids.names().map(|id| builder.node(id, 0).ok()).collect(),
    };
    let origin = delay_tables[0].origin.clone();
    let files: Vec<_> =
        delay_tables.iter().map(|delays| (delays.log.file(), &delays.measurements[..])).collect();
    let parts = snapshots::parts(&files, ids.len(), tables.iter().all(|table| table.has(Role::Time)));
    let mut delay_tables: Vec<_> = delay_tables.into_iter().map(Some).collect();
    let mut files = Vec::new();
    for part in parts {
        let mut tables: Vec<DelayTable> =
            part.into_iter().filter_map(|index| delay_tables[index].take()).collect();
        let snapshots = snapshots_of(&mut tables, &ids, &place_of);
        let mut own = tables.into_iter().map(|table| table.log);
        files.extend(own.next().map(|log| (snapshots, log)));
        logs.extend(own);
    }
    let snapshots = snapshots::in_order(&mut files);
    logs.extend(files.into_iter().map(|(_, log)| log));
    if snapshots.iter().all(|snapshot| snapshot.measurements.is_empty()) {
        let cause = "no row has a delay above zero between two different places that are known";
        return Err(Error::new(cause).in_file(&tables[0].name));
    }
    let (network, _) = builder.finish();
    let place = |node: usize| Place {
        id: network.ids[node].clone(),
        label: network.label(node).to_owned(),
        position: network.positions.get(node).copied().flatten(),
    };
    let all = (0..network.ids.len()).map(place).collect();
    let (coordinates, place_attributes) = (network.coordinates, network.node_attributes);
    let mut latencies = Latencies { places: all, coordinates, place_attributes, snapshots, skips_gazetteer };
    if let Some(table) = places.filter(|table| table.options.columns.is_empty()) {
        let mut log = WarningLog::new(&table.name);
        positions::recognise_degrees(&mut latencies, &mut log);
        logs.push(log);
    }
    Ok((latencies, origin))
}

/// A warning of two ids that may be spellings of one, which no table of places has joined.
fn similar_ids(ids: &Ids) -> Option<Warning> {
    let mut keys = Ids::default();
    // Very short ids use letter case on purpose.
    let key = |id: &str| if id.len() > 2 { loose_key(id) } else { id.to_owned() };
    let (earlier, id) = ids
        .names()
        .zip(0..)
        .find_map(|(id, index)| Some((keys.add(&key(id)), id)).filter(|own| own.0 < index))?;
    let [id, earlier] = [id, ids.name(earlier)].map(quote);
    Some(Warning::new(format!(
        "kept {id} apart from {earlier}, though they differ only in case, spacing or punctuation"
    )))
}

/// Adds a place for each id that the table of places lacks, if the gazetteer is to place those.
fn add_lacking(ids: &Ids, place_of: &mut [Option<u32>], builder: &mut Builder) -> Result<()> {
    let named = || ids.names().zip(&*place_of);
    let listed: Vec<_> =
        named().filter_map(|(id, &place)| Some((id, builder.geographic_position(place?)?))).collect();
    let lacking: Vec<&str> = named().filter(|(_, place)| place.is_none()).map(|(id, _)| id).collect();
    if !listed.is_empty() && placing::are_left_to_place(&listed, &lacking) {
        for (id, place) in ids.names().zip(place_of).filter(|(_, place)| place.is_none()) {
            *place = Some(builder.node(id, 0)?);
        }
    }
    Ok(())
}

impl DelayTable {
    fn read_rows(&mut self, table: &Table, ids: &mut Ids) -> Result<()> {
        let ends = table.ends();
        let id = table.id_reader(&ends);
        let columns: Vec<usize> = table.columns(Role::Delay).collect();
        let units: Vec<f64> =
            columns.iter().map(|&c| unit_ms(&table.column_name(c)).unwrap_or(1.0)).collect();
        let unit_column = delay_columns::unit_column(table);
        let mark = table.mark(&columns, &mut self.log)?;
        self.origin.columns = columns.iter().map(|&column| table.column_name(column)).collect();
        self.origin.unit_ms = self.origin.columns.iter().find_map(|name| unit_ms(name));
        let time = table.column(Role::Time);
        self.times.name = time.map(|column| table.column_name(column)).unwrap_or_default();
        self.times.is_assigned = !table.options.columns.is_empty();
        for &row in &table.grid.rows {
            let names = ends.map(|column| id(row, column));
            if names.iter().any(|name| name.is_empty()) {
                self.log.count(NO_END, row.line(), "");
                continue;
            }
            let pair = names.map(|name| ids.add(&name));
            limits::NODES.check(ids.len())?;
            let unit = unit_column.map(|column| table.grid.cell(row, column)).filter(|unit| !unit.is_empty());
            let row_ms = unit.and_then(number::milliseconds_in);
            if let Some(unit) = unit {
                if row_ms.is_none() {
                    self.log.count(OTHER_UNIT, row.line(), unit);
                    continue;
                }
                self.origin.unit_ms = self.origin.unit_ms.or(row_ms);
            }
            let tries = columns.iter().zip(&units).take_while(|&(&column, _)| column < row.len());
            let mut cells =
                tries.map(|(&column, &unit_ms)| (table.grid.cell(row, column), row_ms.unwrap_or(unit_ms)));
            if self.add_measurement(pair, &mut cells, mark, row.line())
                && let Some(column) = time
            {
                self.times.of.push(self.times.values.add(table.grid.cell(row, column)));
            }
        }
        self.double_if_one_way(
            table,
            &columns.first().map(|&column| table.column_name(column)).unwrap_or_default(),
        );
        Ok(())
    }

    fn double_if_one_way(&mut self, table: &Table, name: &str) {
        if delay_names::is_one_way(name) {
            self.measurements.iter_mut().for_each(|own| own.rtt_ms = (2.0 * own.rtt_ms).min(f64::MAX));
            self.log.count(ONE_WAY, table.header_line.unwrap_or(1), name);
        }
    }

    fn read_matrix(&mut self, table: &Table, bare_names: Option<&[String]>, ids: &mut Ids) -> Result<()> {
        let matrix = Matrix::new(table, bare_names, &mut self.log)?;
        let shared: Vec<u32> = matrix.ids.names().map(|name| ids.add(name)).collect();
        let unit_ms = matrix.delay_name().and_then(unit_ms);
        self.origin.unit_ms = unit_ms;
        for (ends, cell, line) in matrix.cells().filter(|([source, target], ..)| source != target) {
            limits::EDGES.check(self.measurements.len())?;
            let mut cells = std::iter::once((cell, unit_ms.unwrap_or(1.0)));
            self.add_measurement(ends.map(|end| shared[end as usize]), &mut cells, matrix.mark, line);
        }
        self.double_if_one_way(table, matrix.delay_name().unwrap_or_default());
        Ok(())
    }

    /// Adds the minimum RTT of some cells, each with its unit in milliseconds. If none is usable, logs why
    /// and returns false.
    fn add_measurement(
        &mut self,
        [source, target]: [u32; 2],
        cells: &mut dyn Iterator<Item = (&str, f64)>,
        mark: DecimalMark,
        line: usize,
    ) -> bool {
        let (mut rtt_ms, mut problem) = (f64::INFINITY, (EMPTY, ""));
        for (cell, unit_ms) in cells {
            match number::delay_ms(cell, mark, unit_ms).filter(|delay| delay.is_finite()) {
                Some(delay) if delay > 0.0 => {
                    rtt_ms = rtt_ms.min(delay);
                    if self.measurements.is_empty() {
                        self.origin.unit_ms = number::own_unit_ms(cell).or(self.origin.unit_ms);
                    }
                }
                Some(_) => problem = (NOT_POSITIVE, ""),
                None if number::is_missing(cell) => {}
                None => problem = (UNREADABLE, cell),
            }
        }
        if source == target || rtt_ms.is_infinite() {
            let (kind, example) = if source == target { (SELF_MEASUREMENT, "") } else { problem };
            self.log.count(kind, line, example);
            return false;
        }
        self.measurements.push(Measurement { source, target, rtt_ms });
        self.lines.push(line as u32);
        true
    }
}

/// The measurements between known places, a snapshot for each time, of tables that are parts of one whole.
fn snapshots_of(tables: &mut [DelayTable], ids: &Ids, place_of: &[Option<u32>]) -> Vec<Snapshot> {
    let count = tables.len();
    let [first, others @ ..] = &mut *tables else { return Vec::new() };
    for other in others {
        first.measurements.append(&mut other.measurements);
        first.times.append(&other.times);
    }
    let measurements = std::mem::take(&mut first.measurements);
    let SnapshotAssignment { mut snapshots, of } =
        first.times.assign_snapshots(&measurements, &mut first.log);
    if count > 1 && first.times.of.is_empty() {
        let others = counted(count - 1, "other");
        snapshots[0].name += &format!(" and {others}");
        first.log.add(Warning::new(format!(
            "took this file and {others} for one snapshot, since they have different pairs"
        )));
    }
    let mut assigned = measurements.iter().zip(of);
    for DelayTable { log, lines, .. } in tables {
        for (line, (measurement, snapshot)) in lines.iter().map(|&line| line as usize).zip(&mut assigned) {
            let ends = [measurement.source, measurement.target];
            match (snapshot, ends.map(|end| place_of[end as usize])) {
                (None, _) => log.count(NO_TIME, line, ""),
                (Some(snapshot), [Some(source), Some(target)]) if source != target => {
                    snapshots[snapshot as usize].measurements.push(Measurement {
                        source,
                        target,
                        ..*measurement
                    });
                }
                (_, [Some(_), Some(_)]) => log.count(SELF_MEASUREMENT, line, ""),
                (_, [source, _]) => log.count(UNKNOWN, line, ids.name(ends[usize::from(source.is_some())])),
            }
        }
    }
    snapshots
}
