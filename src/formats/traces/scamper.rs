//! scamper's JSON, as `sc_warts2json` and M-Lab write it.

use std::borrow::Cow;
use std::io::Read;

use serde::Deserialize;

use super::{Collector, address};
use crate::error::Result;
use crate::formats::json::records::{self, Parsed};
use crate::formats::time;
use crate::formats::warnings::{WarningKind, WarningLog};

const OTHER_TYPE: WarningKind = WarningKind("skipped {} of another type than trace or tracelb", "record");

#[derive(Default, Deserialize)]
#[serde(default)]
struct Record<'a> {
    #[serde(borrow)]
    r#type: Cow<'a, str>,
    src: Cow<'a, str>,
    dst: Cow<'a, str>,
    start: Timestamp,
    hop_count: u8,
    firsthop: u8,
    hops: Vec<Hop<'a>>,
    nodes: Vec<Hop<'a>>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Timestamp {
    sec: f64,
}

/// A reply of a `trace`; or in a `tracelb` a node, a hop of a link, a probe or its reply.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Hop<'a> {
    #[serde(borrow)]
    addr: Cow<'a, str>,
    name: Option<Cow<'a, str>>,
    probe_ttl: u8,
    ttl: u8,
    tx: Timestamp,
    rtt: Option<f64>,
    links: Vec<Vec<Hop<'a>>>,
    probes: Vec<Hop<'a>>,
    replies: Vec<Hop<'a>>,
}

/// Whether the top of a JSON text is scamper's.
pub fn is_scamper(head: &str) -> bool {
    ["\"cycle-start\"", "\"tracelb\"", "\"probe_ttl\"", "\"stop_reason\""]
        .iter()
        .any(|key| head.contains(key))
}

/// Adds the traces of a file.
pub fn read(input: &mut dyn Read, traces: &mut Collector, log: &mut WarningLog) -> Result<()> {
    traces.start_file(log);
    records::stream(input, &["type", "UUID"], log, &mut |text, line, log| {
        let (record, length) = match records::first::<Record>(text) {
            Ok(found) => found,
            Err(outcome) => return Ok(outcome),
        };
        match &*record.r#type {
            "trace" | "tracelb" => add(&record, traces)?,
            "" | "cycle-start" | "cycle-stop" | "list" => {}
            other => log.count(OTHER_TYPE, line, other),
        }
        Ok(Parsed::Record(length))
    })
}

fn add(record: &Record, traces: &mut Collector) -> Result<()> {
    traces.record_hop(record.hop_count);
    let mut reply = |hop: u8, from: &Hop, rtt_ms: Option<f64>| {
        if hop > 0 && address(&from.addr).is_some() {
            let host = traces.host(&from.addr);
            traces.describe(host, from.name.as_deref(), None);
            traces.reply(hop, host, rtt_ms, 0.0);
        }
    };
    record.hops.iter().for_each(|hop| reply(hop.probe_ttl, hop, hop.rtt));
    // The first node is at the end of no link. Each probe of a link says how far it was sent.
    record.nodes.first().into_iter().for_each(|first| reply(record.firsthop.max(1), first, None));
    for end in record.nodes.iter().flat_map(|node| &node.links).flatten() {
        for probe in &end.probes {
            probe.replies.iter().for_each(|answer| reply(probe.ttl, end, answer.rtt));
        }
    }
    let target = address(&record.dst).map(|_| traces.host(&record.dst));
    // A converted file has no start, but its packets have times.
    let time = time::unix(record.start.sec).or_else(|| time::unix(record.hops.first()?.tx.sec));
    let source = address(&record.src).map_or_else(|| super::LOCAL.to_owned(), |address| address.to_string());
    traces.end(&source, None, target, time)
}
