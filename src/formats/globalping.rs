//! Globalping's measurements: pings, traceroutes and mtr's summaries, each with the probe that made it.

use hashbrown::HashMap;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::graph::Ids;
use super::table::Grid;
use super::text::LineCounter;
use super::traces::{Collector, TraceHeading, derive};
use super::warnings::{WarningKind, WarningLog, quote};
use super::{limits, time};
use crate::data::{Coordinates, Latencies, Measurement, Network, Place};
use crate::error::{Error, Result};

const NO_REPLY: WarningKind = WarningKind("skipped {} with no reply", "result");

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Report<'a> {
    r#type: String,
    target: String,
    created_at: Option<String>,
    #[serde(borrow)]
    results: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
struct Entry {
    probe: Probe,
    result: Replies,
}

#[derive(Deserialize)]
struct Probe {
    city: Option<String>,
    state: Option<String>,
    country: Option<String>,
    asn: Option<u32>,
    latitude: Option<f64>,
    longitude: Option<f64>,
}

/// What one host answered: the target, or a hop.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Replies {
    resolved_address: Option<Box<str>>,
    resolved_hostname: Option<Box<str>>,
    asn: Box<[u32]>,
    timings: Box<[Numbers]>,
    stats: Option<Box<Numbers>>,
    hops: Box<[Replies]>,
}

/// One reply, or the statistics of all.
#[derive(Deserialize)]
struct Numbers {
    #[serde(alias = "min")]
    rtt: Option<f64>,
    loss: Option<f64>,
}

/// The pings of all files, between numbers of `ids`, each with its time.
#[derive(Default)]
pub struct Pings {
    /// The first file that has any.
    pub file: Option<String>,
    ids: Ids,
    timed: Vec<(Measurement, f64)>,
}

/// Whether the top of a JSON text is Globalping's.
pub fn is_globalping(head: &str) -> bool {
    let has = |key: &&str| head.contains(key);
    ["\"results\"", "\"probe\"", "\"result\""].iter().all(has)
        && ["\"resolvedAddress\"", "\"rawOutput\"", "\"probesCount\""].iter().any(has)
}

/// Adds one measurement, several in a row, or an array of them. Returns the table of their probes.
pub fn read(
    text: &str,
    pings: &mut Pings,
    traces: &mut Collector,
    log: &mut WarningLog,
) -> Result<Grid<'static>> {
    let broken = |cause: serde_json::Error, first_line: usize| {
        let what = cause.to_string();
        let what = what.split(" at line").next().unwrap_or_default().replace("EOF", "the file ends");
        Error::at(
            first_line + cause.line().max(1) - 1,
            format!("this result of Globalping is broken: {what}"),
        )
    };
    let reports: serde_json::Result<Vec<Report>> = match text.trim_start().starts_with('[') {
        true => serde_json::from_str(text),
        false => serde_json::Deserializer::from_str(text).into_iter().collect(),
    };
    traces.start_file(log);
    let (mut probes, mut lines, before) =
        (Grid::default(), LineCounter::new(text), pings.timed.len() + traces.len());
    ["id", "label", "asn", "latitude", "longitude"].iter().try_for_each(|name| probes.push(name))?;
    probes.end_row(1)?;
    for report in reports.map_err(|cause| broken(cause, 1))? {
        if !matches!(&*report.r#type, "ping" | "traceroute" | "mtr") {
            let kind = quote(&report.r#type);
            return Err(Error::new(format!(
                "Globalping measured {kind} here, but only ping, traceroute and mtr are read"
            )));
        }
        let (time, mut namesakes) = (report.created_at.as_deref().and_then(time::of_text), HashMap::new());
        for entry in report.results.iter().map(|entry| entry.get()) {
            let line = lines.at(entry.as_ptr().addr() - text.as_ptr().addr());
            limits::NODES.check(entry.matches('{').count())?;
            let Entry { probe, result } = serde_json::from_str(entry).map_err(|cause| broken(cause, line))?;
            let id = probe.add(&mut probes, &mut namesakes)?;
            probes.end_row(line)?;
            let least =
                result.timings.iter().chain(result.stats.as_deref()).filter_map(|numbers| numbers.rtt);
            if !result.hops.is_empty() {
                result.add_trace(id, &report.target, time, traces)?;
            } else if let Some(rtt_ms) =
                least.filter(|&rtt_ms| rtt_ms > 0.0 && id != report.target).reduce(f64::min)
            {
                let [source, target] = [&id, &report.target].map(|id| pings.ids.add(id));
                pings.file.get_or_insert_with(|| log.file().to_owned());
                pings.timed.push((Measurement { source, target, rtt_ms }, time.unwrap_or_default()));
            } else {
                log.count(NO_REPLY, line, &id);
            }
        }
    }
    let is_empty = pings.timed.len() + traces.len() == before;
    if is_empty { Err(Error::at(log.first_line(), "no probe of Globalping had a reply")) } else { Ok(probes) }
}

impl Probe {
    /// Adds its cells to a table, and returns its id. Probes have none of their own, so it is made of their place
    /// and network; `namesakes` counts those of the same measurement.
    fn add(self, table: &mut Grid, namesakes: &mut HashMap<String, u32>) -> Result<String> {
        let parts = [self.city.clone(), self.state, self.country, self.asn.map(|asn| format!("AS{asn}"))];
        let name = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let count = *namesakes.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
        let id = if count == 1 && !name.is_empty() { name } else { format!("{name}#{count}") };
        let numbers = [self.asn.map(f64::from), self.latitude, self.longitude];
        let cells =
            [Some(id.clone()), self.city].into_iter().chain(numbers.map(|number| Some(number?.to_string())));
        cells.into_iter().try_for_each(|cell| table.push(&cell.unwrap_or_default())).map(|()| id)
    }
}

impl Replies {
    fn add_trace(&self, source: String, name: &str, time: Option<f64>, traces: &mut Collector) -> Result<()> {
        for (replies, hop) in self.hops.iter().zip(1..u8::MAX) {
            traces.record_hop(hop);
            let Some(address) = replies.resolved_address.as_deref() else { continue };
            let (host, loss) = (traces.host(address), replies.stats.as_ref().and_then(|stats| stats.loss));
            traces.describe(host, replies.resolved_hostname.as_deref(), replies.asn.first().copied());
            let times = replies.timings.iter().filter_map(|reply| reply.rtt).map(Some);
            let untimed = times.clone().next().is_none().then_some(None);
            times.chain(untimed).for_each(|rtt_ms| traces.reply(hop, host, rtt_ms, loss.unwrap_or(0.0)));
        }
        let target = self.resolved_address.as_deref().map(|address| traces.host(address));
        traces.end_with_heading(TraceHeading {
            source: Some(source),
            target,
            name: Some(name.to_owned()),
            time,
        })
    }
}

impl Pings {
    /// The pings, a snapshot for each round. A target that `listed` lacks is a place without a position.
    pub fn latencies(self, listed: &Network) -> Latencies {
        let rows: Ids = listed.ids.iter().collect();
        let rows: Vec<_> = self.ids.names().map(|id| Some(rows.find(id)? as usize)).collect();
        let place = |(id, &row): (&str, &Option<usize>)| Place {
            id: id.to_owned(),
            label: row.map_or(id, |row| listed.label(row)).to_owned(),
            position: row.and_then(|row| {
                *listed.positions.get(row).filter(|_| listed.coordinates == Coordinates::Geographic)?
            }),
        };
        let is_timed = self.timed.iter().all(|&(_, time)| time > 0.0);
        Latencies {
            places: self.ids.names().zip(&rows).map(place).collect(),
            coordinates: Coordinates::Geographic,
            place_attributes: listed.node_attributes.picked(&rows),
            snapshots: derive::in_rounds(self.timed, 1, is_timed),
            ..Latencies::default()
        }
    }
}
