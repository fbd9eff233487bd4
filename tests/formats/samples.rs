//! The reference files, against the counts that other readers gave.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use geodesica::data::{Latencies, Outline};
use geodesica::error::Result;
use geodesica::formats::{self, Counts, File, Loaded};

use crate::common::shared;
use crate::support::{column, file, latencies, network, position, shown};

/// The files at a path, with those of its folders.
fn files_at(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = path.read_dir() else { return vec![path.to_owned()] };
    let files = entries.flat_map(|entry| files_at(&entry.unwrap().path()));
    files.filter(|path| path.extension().is_some_and(|ending| ending != "md")).collect()
}

fn open<P: AsRef<Path>>(folder: &Path, names: &[P]) -> Result<Loaded> {
    let paths = names.iter().flat_map(|name| files_at(&folder.join(name)));
    let load = |path: PathBuf| file(&path.to_string_lossy(), std::fs::read(&path).unwrap());
    formats::read(&paths.map(load).collect::<Vec<File>>())
}

fn counts(loaded: Result<Loaded>) -> [usize; 3] {
    match loaded.unwrap().summary().counts {
        Counts::Network { nodes, edges, simple_edges } => [nodes, edges, simple_edges],
        Counts::Latencies { places, pairs, snapshots, .. } => [places, pairs, snapshots],
        other => panic!("{other:?}"),
    }
}

fn rows(path: &Path) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(path).unwrap().deserialize().map(|row| row.unwrap()).collect()
}

fn stated(row: &HashMap<String, String>) -> [usize; 3] {
    ["nodes", "edges", "simple_edges"].map(|name| row[name].parse().unwrap())
}

#[test]
fn every_format_sample_has_its_counts_directions_and_weights() {
    let Some(folder) = shared("formats") else { return };
    for row in rows(&folder.join("expected.csv")) {
        let (name, loaded) = (&row["file"], open(&folder, &[&row["file"]]));
        assert_eq!(counts(loaded.clone()), stated(&row), "{name}");
        let network = network(loaded);
        let directed = match network.edges.iter().filter(|edge| edge.directed).count() {
            0 => "no",
            count if count == network.edges.len() => "yes",
            _ => "mixed",
        };
        assert!(network.edges.is_empty() || directed == row["directed"].replace("unstated", "no"), "{name}");
        assert_eq!(!network.weights.is_empty(), row["weighted"] == "yes", "{name}");
    }
}

#[test]
fn every_case_has_its_right_result_or_is_refused() {
    let Some(folder) = shared("cases") else { return };
    for row in rows(&folder.join("cases.csv")) {
        let loaded = open(&folder, &[&row["file"]]);
        if row["file"] == "ping-summary-only.json" {
            assert!(loaded.as_ref().unwrap().warnings[0].cause.contains("1 ping that got no reply"));
            assert_eq!(shown(loaded), "1~203.0.113.9:4.5");
        } else if row["file"] == "series-onset.csv" {
            assert!(loaded.unwrap_err().cause.contains("time series"));
        } else if !row["nodes"].is_empty() {
            // The traceroutes among them are checked in tests/routing.
            assert_eq!(counts(loaded), stated(&row), "{}", row["file"]);
        }
    }
    let case = |name: &str| open(&folder, &[name]);
    assert!(case("undeclared-node.gexf").unwrap().warnings[0].cause.contains("\"w\""));
    assert_eq!(case("empty-target.graphml").unwrap().warnings[0].line, Some(6));
    assert_eq!(shown(case("links-by-position.json")), "x-z z-y");
    assert_eq!(shown(case("quoted-semicolon.csv")), "elm-oak oak-ash ash-elm");
    assert_eq!(shown(case("zero-weight.gexf")), "u-v:0 v-w:2");
    assert_eq!(shown(case("long-edge.txt")), "a-b:9 a-c:1 c-b:2");
    assert_eq!(shown(case("notebook-labels.csv")), "Zürich-東京 東京-São Paulo");
}

#[test]
fn every_graph_has_the_size_that_its_sources_state() {
    let Some(data) = shared("data") else { return };
    let mut checked = 0;
    for (sources, folder, edges) in [("graphs", "graphs", 2), ("geo", "geo/zoo", 1)] {
        for line in std::fs::read_to_string(data.join(sources).join("SOURCES.md")).unwrap().lines() {
            let cells: Vec<&str> = line.split('|').map(str::trim).collect();
            if let [_, name, n, m, ..] = cells[..]
                && let (Ok(n), Ok(m)) = (n.parse(), m.parse())
            {
                let found = counts(open(&data.join(folder), &[name]));
                assert_eq!((found[0], found[edges]), (n, m), "{name}");
                checked += 1;
            }
        }
    }
    assert_eq!(checked, 48);
}

#[test]
fn tables_join_the_graphs_that_they_describe() {
    let Some(data) = shared("data") else { return };
    let tube = ["connections", "stations", "lines"].map(|part| format!("geo/london-tube-{part}.csv"));
    assert_eq!(counts(open(&data, &tube)), [302, 406, 349]);
    let tube = network(open(&data, &tube));
    assert_eq!((tube.label(0), position(&tube, 0)), ("Baker Street", Some((-0.1571, 51.5226))));
    assert_eq!((&tube.weights[..2], &tube.travel_ms[..2]), (&[1.0, 2.0][..], &[6e4, 12e4][..]));
    assert!(column(&tube.edge_attributes, "line.name").starts_with("Bakerloo Line|"));

    let cities = network(open(&data, &["graphs/cities30_distances.txt", "graphs/cities30_names.txt"]));
    assert_eq!((cities.ids.len(), &*cities.ids[4], cities.is_distance_matrix), (30, "Buenos Aires", true));
    let miles = network(open(&data, &["geo/city-air-miles.csv"]));
    assert_eq!((miles.ids.len(), miles.weights[0], miles.is_distance_matrix), (28, 7402.0, true));

    let flights = network(open(&data, &["graphs/openflights.txt", "graphs/openflights_airports.csv"]));
    assert_eq!(
        (flights.ids.len(), &*flights.ids[0], position(&flights, 0)),
        (3425, "AAE", Some((7.8092, 36.8222)))
    );
    for clusters in files_at(&data.join("graphs/clusters")) {
        let edges = data.join("graphs").join(clusters.file_name().unwrap()).with_extension("txt");
        let graph = network(open(&data, &[edges, clusters]));
        assert!(graph.node_attributes.numbers(&["cluster"]).unwrap().iter().all(|cluster| *cluster >= 0.0));
    }
}

#[test]
fn nodes_without_coordinates_are_kept_and_reported() {
    let Some(zoo) = shared("data/geo/zoo") else { return };
    for (name, count) in [("Kdl.gml", 28), ("Internode.gml", 46), ("Geant2012.graphml", 3), ("Ntt.gml", 0)] {
        let loaded = open(&zoo, &[name]).unwrap();
        let report = loaded.warnings.iter().find(|warning| warning.cause.contains("lacked coordinates"));
        let reported = report.map_or(0, |report| report.cause.split(' ').next().unwrap().parse().unwrap());
        let unplaced = network(Ok(loaded)).positions.iter().filter(|at| at.is_none()).count();
        assert_eq!((reported, unplaced), (count, count), "{name}");
    }
}

#[test]
fn the_countries_of_a_gmap_lie_under_its_nodes() {
    let Some(graphs) = shared("data/graphs") else { return };
    for name in ["colors_map.dot", "music_map.dot"] {
        let loaded = open(&graphs, &[name]).unwrap();
        assert!(!loaded.warnings.iter().any(|warning| warning.cause.contains("background")), "{name}");
        let map = network(Ok(loaded));
        assert!(map.node_attributes.numbers(&["cluster"]).is_some(), "{name}");
        for node in map.positions.iter().flatten() {
            let is_around = |outline: &Outline| {
                let sides = outline.points.iter().zip(outline.points.iter().cycle().skip(1));
                let to_the_right = sides.filter(|(a, b)| {
                    (a.y > node.y) != (b.y > node.y)
                        && node.x < a.x + (node.y - a.y) / (b.y - a.y) * (b.x - a.x)
                });
                outline.fill.is_some() && to_the_right.count() % 2 == 1
            };
            assert!(map.outlines.iter().any(is_around), "{name}: {node:?}");
        }
    }
}

#[test]
fn every_set_of_latencies_opens() {
    let Some(data) = shared("data") else { return };
    let size = |names: &[&str]| {
        let read = latencies(open(&data, names));
        (read.places.len(), read.snapshots.len(), read.snapshots[0].measurements.len())
    };
    assert_eq!(size(&["latency/us"]), (47, 1, 2162 - 135));
    assert_eq!(size(&["latency/europe/probes.csv", "latency/europe/latencies.csv"]), (219, 1, 46793 - 216));
    assert_eq!(size(&["geo/wonder-servers.csv", "geo/wonder-matrix.csv"]), (246, 1, 246 * 245 - 383));
    assert_eq!(size(&["geo/wonder-servers.csv", "geo/wonder-pings.csv.gz"]), (246, 1, 246 * 245 - 383));
    let times = |name: &str| -> Vec<f64> {
        latencies(open(&data, &[name])).snapshots.iter().map(|snapshot| snapshot.time.unwrap()).collect()
    };
    let every = |start: f64, step: f64, count| (0..count).map(move |index| start + step * f64::from(index));
    assert!(times("latency/us-halfday").into_iter().eq(every(1_692_144_000.0, 43_200.0, 24)));
    assert!(times("latency/esnet").into_iter().eq(every(1_742_792_400.0, 3600.0, 169)));
    assert_eq!(size(&["latency/us-states/latencies_US.csv"]).0, 18);
    let throughput = open(&data, &["latency/internet2/probes.csv", "latency/internet2/measurements"]);
    assert!(throughput.unwrap_err().cause.contains("no delays"));
    for path in files_at(&data.join("latency")) {
        if path.extension().is_some_and(|ending| ending == "graphml") {
            let graph = network(open(&data, &[&path]));
            assert!(graph.positions.iter().flatten().count() == graph.ids.len(), "{path:?}");
            assert!(graph.edge_attributes.numbers(&["ricciCurvature"]).is_some(), "{path:?}");
        } else if path.to_string_lossy().contains("geodesics") {
            assert_eq!(counts(open(&data, &[&path]))[0], 78, "{path:?}");
        }
    }
}

/// The counts of probes, targets and answered pings are those that Python's `json` gives.
#[test]
fn every_file_of_atlas_pings_opens_with_its_places() {
    let Some(folder) = shared("data/atlas") else { return };
    let pings = |read: &Latencies| read.snapshots.iter().map(|round| round.measurements.len()).sum::<usize>();
    let placed = |read: &Latencies| read.places.iter().filter(|place| place.position.is_some()).count();
    for (names, expected) in [
        (["ping-menog-2019-24h.jsonl.gz", "probes.csv"], [93 + 151, 33, 1037, 7918, 8]),
        (["ping-menog-2019-uae.json.gz", "menog-probe-countries.csv"], [33 + 1, 0, 33, 1903, 64]),
        (["ping-k-root-2020.json.gz", "probes.csv"], [999 + 1, 770, 981, 981, 1]),
        // The target is one of the probes, and pings itself 31 times.
        (["ping-anchor-mesh-2020.jsonl.gz", "anchors-api-page.json"], [32, 32, 31, 999 - 31, 1]),
    ] {
        let read = latencies(open(&folder, &names));
        let found = [read.places.len(), placed(&read), read.pair_count(), pings(&read), read.snapshots.len()];
        assert_eq!(found, expected, "{names:?}");
    }
    let firmware = latencies(open(&folder, &["ping-firmware-samples.jsonl"]));
    let delays: Vec<f64> = firmware.snapshots[0].measurements.iter().map(|ping| ping.rtt_ms).collect();
    assert_eq!((delays.len(), &delays[..3], delays[12]), (14, &[57.876, 123.894, 43.87][..], 27.768));
}

#[test]
fn series_and_tables_about_traceroutes_are_never_taken_for_graphs() {
    let Some(data) = shared("data") else { return };
    let paths = ["traceroute/asn", "traceroute/text/parsed", "atlas", "series"]
        .iter()
        .flat_map(|folder| files_at(&data.join(folder)));
    for path in paths.filter(|path| !path.file_name().unwrap().to_string_lossy().starts_with("ping-")) {
        assert!(open(&data, &[&path]).is_err(), "{path:?}");
    }
}
