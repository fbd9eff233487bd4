//! Reads ping and traceroute results in the layouts of every firmware version.

use std::borrow::Cow;
use std::io::Read;
use std::net::IpAddr;

use super::packets::{PacketEntry, Packets};
use crate::error::{Error, Result};
use crate::formats::graph::Ids;
use crate::formats::json::records::{self, Parsed};
use crate::formats::json::{Cursor, Value};
use crate::formats::text::natural_order;
use crate::formats::traces::{self, Collector};
use crate::formats::warnings::{WarningKind, WarningLog, quote};
use crate::formats::{limits, time};

const OTHER_TYPE: WarningKind = WarningKind("skipped {} of another type than ping or traceroute", "result");
const AMONG_PINGS: WarningKind =
    WarningKind("skipped {} since most results are pings: open the two types separately", "traceroute");
const AMONG_TRACES: WarningKind =
    WarningKind("skipped {} since most results are traceroutes: open the two types separately", "ping");
const NO_PROBE: WarningKind = WarningKind("skipped {} without a probe", "result");
const NO_REPLY: WarningKind = WarningKind("skipped {} that got no reply", "ping");
const NO_TARGET: WarningKind = WarningKind("skipped {} without a target", "ping");

/// The members that are read. Early firmware writes numbers as strings, and has `addr` and `name`.
#[derive(Default)]
struct Record<'a> {
    r#type: Option<Value<'a>>,
    prb_id: Option<Value<'a>>,
    msm_id: Option<Value<'a>>,
    fw: Option<Value<'a>>,
    from: Option<Value<'a>>,
    dst_addr: Option<Value<'a>>,
    addr: Option<Value<'a>>,
    dst_name: Option<Value<'a>>,
    name: Option<Value<'a>>,
    timestamp: Option<Value<'a>>,
    min: Option<Value<'a>>,
    result: Packets<'a>,
}

/// The minimum RTT from a probe to a target at one time.
pub struct Ping {
    /// An index into [`Results::probes`].
    pub probe: u32,
    /// An index into [`Results::targets`].
    pub target: u32,
    /// In Unix seconds.
    pub time: Option<f64>,
    pub rtt_ms: f64,
    pub line: u32,
}

/// The results of a set of files.
#[derive(Default)]
pub struct Results {
    /// The probes' ids.
    pub probes: Ids,
    /// Each public address that a probe was seen at, and the probe with the lowest id there.
    pub origins: (Ids, Vec<u32>),
    /// The targets' addresses.
    pub targets: Ids,
    /// The best name that each target was given.
    pub target_names: Vec<String>,
    pub pings: Vec<Ping>,
    /// The warnings about each file, and how many pings there are up to its end.
    pub files: Vec<(WarningLog, usize)>,
    /// The file and the line of each traceroute.
    traces: Vec<[u32; 2]>,
    /// The type of the first result that is not read.
    other_type: Option<String>,
}

impl Results {
    /// Adds the results of a file. Its traceroutes go to `traces`.
    pub fn read(&mut self, input: &mut dyn Read, traces: &mut Collector, mut log: WarningLog) -> Result<()> {
        traces.start_file(&log);
        records::stream(input, &["prb_id", "msm_id", "fw"], &mut log, &mut |text, line, log| {
            let (record, length) = match Record::first(text) {
                // A page, or whatever else holds results.
                Ok((Record { prb_id: None, msm_id: None, fw: None, .. }, _)) => return Ok(Parsed::Other),
                Ok(found) => found,
                Err(outcome) => return Ok(outcome),
            };
            match (&*record.kind(), record.prb_id.map(Value::id).filter(|id| !id.is_empty())) {
                // The description of a measurement.
                (_, None)
                    if record.timestamp.is_none()
                        && record.min.is_none()
                        && record.result.entries.is_empty() => {}
                (_, None) => log.count(NO_PROBE, line, ""),
                ("ping", Some(probe)) => self.add_ping(&record, &probe, line, log),
                ("traceroute", Some(probe)) => {
                    self.traces.push([self.files.len() as u32, line as u32]);
                    add_trace(&record, &probe, traces)?;
                }
                (other, _) => {
                    log.count(OTHER_TYPE, line, other);
                    self.other_type.get_or_insert_with(|| other.to_owned());
                }
            }
            limits::REPLIES.check(self.pings.len())?;
            limits::NODES.check(self.probes.len() + self.targets.len()).map(|()| Parsed::Record(length))
        })?;
        self.files.push((log, self.pings.len()));
        Ok(())
    }

    /// Whether to read the set as pings, which must outnumber the `traces` traceroutes. Results of the other
    /// type are reported as skipped.
    pub fn are_pings(&mut self, traces: usize) -> bool {
        let are_pings = !self.files.is_empty() && (traces == 0 || self.pings.len() > traces);
        let mut start = 0;
        for (log, end) in self.files.iter_mut().filter(|_| !are_pings) {
            let pings = &self.pings[std::mem::replace(&mut start, *end)..*end];
            pings.iter().for_each(|ping| log.count(AMONG_TRACES, ping.line as usize, ""));
        }
        for &[file, line] in self.traces.iter().filter(|_| are_pings) {
            self.files[file as usize].0.count(AMONG_PINGS, line as usize, "");
        }
        are_pings
    }

    /// Refuses results in which no ping was answered.
    pub fn validate(&self) -> Result<()> {
        let cause = match &self.other_type {
            _ if !self.pings.is_empty() => return Ok(()),
            _ if self.probes.len() > 0 => "none of these RIPE Atlas pings got a reply".to_owned(),
            Some(kind) if kind.is_empty() => {
                "these RIPE Atlas results name no type, and are neither pings nor traceroutes".to_owned()
            }
            Some(kind) => {
                format!(
                    "these RIPE Atlas results have the type {}, which Geodesica does not read",
                    quote(kind)
                )
            }
            None => "no RIPE Atlas result here is complete: the JSON is broken or cut short".to_owned(),
        };
        let line = self.files.first().map_or(1, |(log, _)| log.first_line());
        Err(Error::at(line, cause))
    }

    fn add_probe(&mut self, record: &Record, id: &str) -> u32 {
        let probe = self.probes.add(id);
        let (addresses, probes) = &mut self.origins;
        if let Some(from) = text(record.from) {
            match probes.get_mut(addresses.add(&canonical(&from)) as usize) {
                Some(known) if *known != probe && natural_order(id, self.probes.name(*known)).is_lt() => {
                    *known = probe
                }
                Some(_) => {}
                None => probes.push(probe),
            }
        }
        probe
    }

    fn add_ping(&mut self, record: &Record, probe: &str, line: usize, log: &mut WarningLog) {
        let probe = self.add_probe(record, probe);
        let name = text(record.dst_name).or_else(|| text(record.name));
        let address = text(record.dst_addr).or_else(|| text(record.addr));
        let target = address.map(|address| self.targets.add(&canonical(&address)));
        self.target_names.resize(self.targets.len(), String::new());
        if let Some((target, name)) = target.zip(name)
            && traces::is_better_name(&name, &self.target_names[target as usize])
        {
            self.target_names[target as usize] = name.into_owned();
        }
        // The summary leaves out duplicates, and is -1 when nothing came back.
        let rtt_ms = number(record.min).or_else(|| min_packet_rtt(&record.result.entries));
        match (target, rtt_ms.filter(|&rtt_ms| rtt_ms > 0.0)) {
            (Some(target), Some(rtt_ms)) => {
                let time = number(record.timestamp).and_then(time::unix);
                self.pings.push(Ping { probe, target, time, rtt_ms, line: line as u32 });
            }
            (None, Some(_)) => log.count(NO_TARGET, line, ""),
            (_, None) => log.count(NO_REPLY, line, ""),
        }
    }
}

impl<'a> Record<'a> {
    /// The record that a text starts with, and its length. One that has a member twice is broken.
    fn first(text: &'a str) -> std::result::Result<(Self, usize), Parsed> {
        let (mut cursor, mut record, mut has_result) = (Cursor::new(text), Self::default(), false);
        let read = cursor.object(|cursor, name| {
            let member = match name {
                "type" => &mut record.r#type,
                "prb_id" => &mut record.prb_id,
                "msm_id" => &mut record.msm_id,
                "fw" => &mut record.fw,
                "from" => &mut record.from,
                "dst_addr" => &mut record.dst_addr,
                "addr" => &mut record.addr,
                "dst_name" => &mut record.dst_name,
                "name" => &mut record.name,
                "timestamp" => &mut record.timestamp,
                "min" => &mut record.min,
                "result" if std::mem::replace(&mut has_result, true) => return None,
                "result" => return Packets::read(cursor).map(|packets| record.result = packets),
                _ => return cursor.skip(),
            };
            std::mem::replace(member, cursor.value()?).is_none().then_some(())
        });
        cursor.outcome(read.map(|()| record))
    }

    /// The type of measurement. Early firmware does not state it, so it is then guessed from the members.
    fn kind(&self) -> Cow<'_, str> {
        let is_printed = |text: &str| text.contains("NEWLINE") || text.starts_with("traceroute");
        let is_trace = self.result.entries.iter().any(|entry| entry.hop.is_some())
            || self.result.printed.as_deref().is_some_and(is_printed);
        let guess = [(self.min.is_some(), "ping"), (is_trace, "traceroute")].into_iter().find(|kind| kind.0);
        self.r#type.map_or(guess.map_or("", |kind| kind.1).into(), Value::text)
    }
}

fn add_trace(record: &Record, probe: &str, traces: &mut Collector) -> Result<()> {
    // The first firmware has the printed output, with this word for each line break, and no other target.
    let printed = record.result.printed.as_ref().and_then(|printed| {
        traces::text::add_printed(&mut printed.split("NEWLINE").flat_map(str::lines), traces)
    });
    for entry in &record.result.entries {
        let Some(hop) = entry.hop.filter(|hop| (1.0..256.0).contains(hop)) else { continue };
        traces.record_hop(hop as u8);
        let mut last = None;
        for reply in record.result.replies(entry).iter().filter(|reply| !reply.is_duplicate) {
            let Some(from) = reply.from.as_deref() else { continue };
            let host =
                last.filter(|&(seen, _)| seen == from).map_or_else(|| traces.host(from), |seen| seen.1);
            last = Some((from, host));
            if reply.is_late {
                traces.mark_responsive(host);
            } else {
                traces.reply(hop as u8, host, reply.rtt, 0.0);
            }
        }
    }
    let name = text(record.dst_name).or_else(|| text(record.name));
    let address = text(record.dst_addr).or_else(|| text(record.addr));
    let literal = name.clone().filter(|name| traces::address(name).is_some());
    let target = address.or(literal).map(|address| traces.host(&address)).or(printed);
    target.into_iter().for_each(|target| traces.describe(target, name.as_deref(), None));
    traces.end(probe, text(record.from).as_deref(), target, number(record.timestamp).and_then(time::unix))
}

fn min_packet_rtt(packets: &[PacketEntry]) -> Option<f64> {
    let replies = packets.iter().filter(|packet| !packet.is_duplicate);
    replies.filter_map(|reply| reply.rtt).filter(|&rtt_ms| rtt_ms > 0.0).reduce(f64::min)
}

fn text(value: Option<Value<'_>>) -> Option<Cow<'_, str>> {
    value.map(Value::text).filter(|text| !text.is_empty())
}

fn number(value: Option<Value>) -> Option<f64> {
    value?.text().parse().ok().filter(|number: &f64| number.is_finite())
}

/// The canonical form of an IPv6 address. Anything else stays as it is.
pub fn canonical(address: &str) -> Cow<'_, str> {
    let parsed = address.contains(':').then(|| address.parse::<IpAddr>().ok()).flatten();
    parsed.map_or(address.into(), |parsed| parsed.to_canonical().to_string().into())
}
