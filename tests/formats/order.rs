//! The order of files and of rows does not change what is read.

use geodesica::data::Latencies;
use geodesica::formats::{self, File};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::*;

/// The places by id, and the snapshots in their order, each with its measurements sorted.
fn content(Latencies { places, snapshots, .. }: &Latencies) -> Vec<String> {
    let mut lines: Vec<String> = places.iter().map(|place| format!("{place:?}")).collect();
    lines.sort();
    lines.extend(snapshots.iter().map(|snapshot| {
        let id = |place: u32| &places[place as usize].id;
        let rows = snapshot
            .measurements
            .iter()
            .map(|row| format!("{} {} {}", id(row.source), id(row.target), row.rtt_ms));
        let mut rows: Vec<String> = rows.collect();
        rows.sort();
        format!("{} {:?} {rows:?}", snapshot.name, snapshot.time)
    }));
    lines
}

/// A table: its name, its header and its rows.
type Table = (&'static str, &'static str, Vec<String>);

fn shuffled(tables: &[Table], random: &mut Pcg64) -> Vec<File> {
    let mut files = Vec::new();
    for (name, header, rows) in tables {
        let mut rows = rows.clone();
        rows.shuffle(random);
        files.push(file(name, format!("{header}\n{}\n", rows.join("\n"))));
    }
    files.shuffle(random);
    files
}

#[test]
fn shuffling_rows_and_files_changes_no_place_and_no_snapshot() {
    let random = &mut Pcg64::seed_from_u64(1);
    // One id has three rows, of which one has no position.
    let places = ["a,1,2", "b,3,4", "c,5,6", "d,7,8", "b,,", "b,9,9"].map(String::from).to_vec();
    let mut rows = |times: &[&str]| -> Vec<String> {
        let all =
            times.iter().flat_map(|time| ["a,b", "b,a", "a,c", "b,c", "c,d", "a,b"].map(|pair| (pair, time)));
        all.map(|(pair, time)| format!("{pair},{}{time}", random.random_range(1..99))).collect()
    };
    let (timed, untimed) = ("source,target,rtt,time", "source,target,rtt");
    let cases: [Vec<Table>; 5] = [
        vec![("d.csv", timed, rows(&[",2024-01-01", ",2024-01-03", ",2024-01-02"]))],
        vec![("d.csv", timed, rows(&[",run9", ",run10", ",run1"]))],
        vec![(
            "d.csv",
            timed,
            rows(&[",2024-01-01T02:00+02:00", ",2024-01-01T00:00Z", ",2024-01-02T00:00Z"]),
        )],
        vec![("2024-01-02.csv", untimed, rows(&[""])), ("2024-01-01.csv", untimed, rows(&[""]))],
        vec![("x.csv", timed, rows(&[",1", ",2"])), ("y.csv", timed, rows(&[",3", ",4"]))],
    ];
    for mut tables in cases {
        tables.push(("places.csv", "id,latitude,longitude", places.clone()));
        let first = latencies(formats::read(&shuffled(&tables, random)));
        assert!(first.snapshots.len() > 1 && first.places.iter().all(|place| place.position.is_some()));
        for _ in 0..20 {
            assert_eq!(content(&latencies(formats::read(&shuffled(&tables, random)))), content(&first));
        }
    }
}

#[test]
fn files_of_one_name_are_read_alike_in_either_order() {
    let [a, b] = [5, 6].map(|rtt| file("rtt.csv", format!("source,target,rtt\na,b,{rtt}\n")));
    assert_eq!(shown(formats::read(&[a.clone(), b.clone()])), shown(formats::read(&[b, a])));
}

#[test]
fn snapshots_that_only_their_rows_can_order_say_so() {
    let text = "source,target,rtt,snapshot\na,b,5,before\nb,c,5,before\na,b,7,after\nb,c,7,after\n";
    assert!(warnings(&[text])[0].contains("in the order of their first rows, \"before\" before \"after\""));
}

#[test]
fn of_two_rows_for_one_place_the_fuller_is_kept() {
    for rows in ["a,,1,2\na,Aarhus,1,2", "a,Aarhus,1,2\na,,1,2"] {
        let places = file("places.csv", format!("id,name,latitude,longitude\n{rows}\nb,Bonn,3,4\n"));
        let data = latencies(formats::read(&[places, file("d.csv", "source,target,rtt\na,b,9\n")]));
        assert_eq!(data.places[0].label, "Aarhus");
    }
}
