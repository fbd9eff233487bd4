//! Turns pings into latencies: finds the probe behind each target, the places, and the rounds.

use super::hosts::{ADDRESSES, is_null_island};
use super::results::{Results, canonical};
use crate::data::{Coordinates, Latencies, Measurement, Network, Place, Snapshot, Values};
use crate::error::{Error, Result, Warning};
use crate::formats::graph::Ids;
use crate::formats::table::delays::SELF_MEASUREMENT;
use crate::formats::table::snapshots::{NO_TIME, file_name, starting_at};
use crate::formats::text::{folded, is_one_of, natural_order};
use crate::formats::time::rounds;
use crate::formats::warnings::{WarningLog, counted, quote};

/// Anchors ping each other every four minutes, and the minimum of a few such pings is mostly noise.
const MIN_ROUND_MINUTES: u32 = 60;

/// `hosts` has a node for each row of the tables of places. Those that no ping names are left out.
pub fn latencies(mut results: Results, hosts: &Network, logs: &mut Vec<WarningLog>) -> Result<Latencies> {
    let first_file = results.files[0].0.file().to_owned();
    results.validate().map_err(|error| error.in_file(&first_file))?;
    let known: Ids = hosts.ids.iter().collect();
    let mut ids: Ids = results.probes.names().collect();
    let owners = owners(&results, hosts, &known);
    let place_of: Vec<u32> = owners.iter().map(|id| ids.add(id)).collect();
    let rows: Vec<Option<usize>> = ids.names().map(|id| known.find(id).map(|row| row as usize)).collect();
    let place = |(id, &row): (&str, &Option<usize>)| {
        let target_name = || Some(&results.target_names[results.targets.find(id)? as usize]);
        let label = row.and_then(|row| hosts.labels.get(row)?.as_ref()).or_else(target_name);
        let position = row.and_then(|row| *hosts.positions.get(row)?);
        Place {
            id: id.to_owned(),
            label: label.map(String::as_str).filter(|label| !label.is_empty()).unwrap_or(id).to_owned(),
            position: position.filter(|&at| hosts.coordinates == Coordinates::Plane || !is_null_island(at)),
        }
    };
    let places: Vec<Place> = ids.names().zip(&rows).map(place).collect();
    if !hosts.ids.is_empty() {
        let (probes, targets) = places.split_at(results.probes.len());
        let log = &mut results.files[0].0;
        report_unplaced(probes, "probe", "", log);
        let advice =
            ": add the list of anchors, or a table with each target's address, latitude and longitude";
        report_unplaced(targets, "target", advice, log);
    }
    let snapshots = snapshots(&mut results, &place_of);
    logs.extend(results.files.into_iter().map(|(log, _)| log));
    if snapshots.iter().all(|snapshot| snapshot.measurements.is_empty()) {
        return Err(Error::new("every ping is from a probe to itself").in_file(&first_file));
    }
    let place_attributes = hosts.node_attributes.picked(&rows);
    Ok(Latencies {
        places,
        coordinates: hosts.coordinates,
        place_attributes,
        snapshots,
        ..Latencies::default()
    })
}

/// For each target, the id of the place that has its address or name, or else its address.
fn owners<'a>(results: &'a Results, hosts: &'a Network, known: &Ids) -> Vec<&'a str> {
    let (mut names, mut owners) = (Ids::default(), Vec::new());
    let mut claim = |name: &str, id: &'a str| {
        let index = names.add(&canonical(name)) as usize;
        // A replaced anchor hands its address on. The one that pings is the one in use, or else the newer.
        let pings = |id: &str| results.probes.find(id).is_some();
        if index == owners.len() {
            owners.push(id);
        } else if pings(id).cmp(&pings(owners[index])).then(natural_order(id, owners[index])).is_gt() {
            owners[index] = id;
        }
    };
    for column in hosts.node_attributes.0.iter().filter(|column| is_one_of(&folded(&column.name), ADDRESSES))
    {
        if let Values::Text(cells) = &column.values {
            cells.iter().zip(&hosts.ids).for_each(|(cell, id)| cell.iter().for_each(|name| claim(name, id)));
        }
    }
    let listed = |name: &str| {
        let by_id = || known.find(name).map(|row| hosts.ids[row as usize].as_str());
        names.find(name).map(|index| owners[index as usize]).or_else(by_id)
    };
    let (origins, probes) = &results.origins;
    let seen_at = |address: &str| Some(results.probes.name(probes[origins.find(address)? as usize]));
    let owner = |(address, name): (&'a str, &String)| {
        listed(address).or_else(|| seen_at(address)).or_else(|| listed(name)).unwrap_or(address)
    };
    results.targets.names().zip(&results.target_names).map(owner).collect()
}

fn report_unplaced(places: &[Place], noun: &str, advice: &str, log: &mut WarningLog) {
    let mut unplaced = places.iter().filter(|place| place.position.is_none());
    if let Some(first) = unplaced.next() {
        let (count, id) = (counted(1 + unplaced.count(), noun), quote(&first.id));
        log.add(Warning::new(format!("no file gives a position for {count}, such as {id}{advice}")));
    }
}

/// A snapshot for each round, whichever files its pings are in. Probes are the first places.
fn snapshots(results: &mut Results, place_of: &[u32]) -> Vec<Snapshot> {
    let timed = results.pings.iter().filter_map(|ping| {
        Some((u64::from(ping.probe) << 32 | u64::from(place_of[ping.target as usize]), ping.time?))
    });
    let rounds = rounds::group(&timed.collect::<Vec<_>>(), MIN_ROUND_MINUTES);
    let mut snapshots: Vec<Snapshot> = rounds.starts.into_iter().map(starting_at).collect();
    if snapshots.is_empty() {
        snapshots.push(Snapshot { name: file_name(results.files[0].0.file()).into(), ..Snapshot::default() });
    }
    let (mut rounds, mut start) = (rounds.of.into_iter(), 0);
    for (log, end) in &mut results.files {
        for ping in &results.pings[std::mem::replace(&mut start, *end)..*end] {
            let (source, target) = (ping.probe, place_of[ping.target as usize]);
            match ping.time.and_then(|_| rounds.next()).or((snapshots.len() == 1).then_some(0)) {
                _ if source == target => log.count(SELF_MEASUREMENT, ping.line as usize, ""),
                Some(round) => {
                    let measurement = Measurement { source, target, rtt_ms: ping.rtt_ms };
                    snapshots[round as usize].measurements.push(measurement);
                }
                None => log.count(NO_TIME, ping.line as usize, ""),
            }
        }
    }
    snapshots
}
