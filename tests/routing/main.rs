//! Traceroutes: their readers, the events in them, and the layout of their routes.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod events;
mod mutations;
mod reading;
mod routes;

use geodesica::data::{Content, Traceroutes};
use geodesica::error::Result;
use geodesica::formats::{self, File};
use geodesica::routing::simulate::{Scenario, SimulatedInternet};

fn file(name: &str, content: impl Into<Vec<u8>>) -> File {
    File { name: name.to_owned(), bytes: content.into() }
}

/// The traceroutes of some files, and the warnings.
fn open(files: &[File]) -> Result<(Traceroutes, Vec<String>)> {
    let loaded = formats::open(files, Vec::new(), &Default::default())?;
    let Content::Traceroutes(data) = loaded.dataset else { panic!("{} is not traceroutes", files[0].name) };
    Ok((data, loaded.warnings.iter().map(ToString::to_string).collect()))
}

/// Files under `../shared`.
fn shared(paths: &[&str]) -> Option<Vec<File>> {
    paths.iter().map(|path| Some(file(path, std::fs::read(common::shared(path)?).unwrap()))).collect()
}

/// Results of RIPE Atlas from `(probe, target, time, hops)`. Hop n is 198.51.100.n, and 0 is silent.
fn atlas(traces: &[(u32, u32, u32, &[u32])]) -> Traceroutes {
    let line = |&(probe, target, time, hops): &(u32, u32, u32, &[u32])| {
        let hop = |(&router, hop): (&u32, u32)| match router {
            0 => format!(r#"{{"hop":{hop},"result":[{{"x":"*"}}]}}"#),
            _ => format!(r#"{{"hop":{hop},"result":[{{"from":"198.51.100.{router}","rtt":{hop}}}]}}"#),
        };
        let (hops, time) = (hops.iter().zip(1..).map(hop).collect::<Vec<_>>().join(","), START + time);
        format!(
            r#"{{"fw":5080,"type":"traceroute","prb_id":{probe},"dst_addr":"198.51.100.{target}","timestamp":{time},"result":[{hops}]}}"#
        )
    };
    open(&[file("results", traces.iter().map(line).collect::<Vec<_>>().join("\n"))]).unwrap().0
}

const START: u32 = 1_700_000_000;

fn simulated(scenario: Scenario) -> (SimulatedInternet, Vec<File>) {
    let (mut world, mut lines) = (SimulatedInternet::new(scenario), String::new());
    world.measure(&mut |line| lines.push_str(line));
    let files = vec![
        file("results.jsonl", lines),
        file("prefixes.tsv", world.prefixes()),
        file("places.csv", world.places()),
    ];
    (world, files)
}
