//! The order of rows, of a row's two ends and of files changes nothing in a result.

use std::path::Path;

use geodesica::data::{Coordinates, Dataset};
use geodesica::formats::{self, File};
use geodesica::manifold::{Base, Fitting, ManifoldSeries, SeriesPipeline, Settings};
use geodesica::task::Stepper;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::common::shared;
use crate::support::*;

/// A CSV file. If it is one of pairs, their ends are its first two columns.
#[derive(Clone)]
struct Table {
    name: String,
    header: String,
    rows: Vec<String>,
}

impl Table {
    fn new(name: &str, header: &str, rows: impl Iterator<Item = String>) -> Self {
        Self { name: name.into(), header: header.into(), rows: rows.collect() }
    }

    fn read(path: &Path) -> Self {
        let text = std::fs::read_to_string(path).unwrap();
        let (header, rows) = text.split_once('\n').unwrap();
        Self::new(&path.display().to_string(), header.trim(), rows.lines().map(String::from))
    }

    fn shuffle(&mut self, random: &mut Pcg64) {
        self.rows.shuffle(random);
        for row in self.rows.iter_mut().filter(|_| self.header.starts_with("source")) {
            let mut cells: Vec<&str> = row.split(',').collect();
            cells[..2].shuffle(random);
            *row = cells.join(",");
        }
    }
}

fn result(tables: &[Table], settings: &Settings) -> ManifoldSeries {
    let file = |table: &Table| File {
        name: table.name.clone(),
        bytes: format!("{}\n{}\n", table.header, table.rows.join("\n")).into(),
    };
    let dataset = formats::read(&tables.iter().map(file).collect::<Vec<_>>()).unwrap().dataset;
    let mut pipeline = SeriesPipeline::new(&dataset).unwrap();
    pipeline.configure(settings).unwrap();
    pipeline.finish();
    pipeline.into_result().unwrap()
}

/// Gives the result, which must be the same to the last digit after each of some shuffles.
#[track_caller]
fn invariant(mut tables: Vec<Table>, settings: &Settings, shuffles: u64) -> ManifoldSeries {
    let expected = result(&tables, settings);
    for seed in 0..shuffles {
        let mut random = Pcg64::seed_from_u64(seed);
        tables.shuffle(&mut random);
        tables.iter_mut().for_each(|table| table.shuffle(&mut random));
        assert!(result(&tables, settings) == expected, "shuffle {seed} with {settings:?}");
    }
    expected
}

const PLACES: usize = 16;

/// Places on a grid, so that many distances are equal. Two share a position, two more are a cluster, and one has
/// no position.
fn places(seed: u64) -> (Table, Vec<[f64; 2]>) {
    let mut points: Vec<[f64; 2]> =
        (0..20).map(|k| [f64::from(k % 5) * 4.0, 40.0 + f64::from(k / 5) * 3.0]).collect();
    points.shuffle(&mut Pcg64::seed_from_u64(seed));
    points.truncate(PLACES);
    (points[1], points[3]) = (points[0], [points[2][0] + 0.3, points[2][1]]);
    let row = |(k, [x, y]): (usize, &[f64; 2])| if k == 4 { "p4,,".into() } else { format!("p{k},{y},{x}") };
    (Table::new("places.csv", "id,latitude,longitude", points.iter().enumerate().map(row)), points)
}

/// Delays in whole milliseconds, so that many findings tie. Some pairs are missing, some repeated, and two are
/// impossible.
fn delays(points: &[[f64; 2]], seed: u64) -> Vec<String> {
    let mut random = Pcg64::seed_from_u64(seed);
    let mesh = latencies(Coordinates::Geographic, points, |_, _| Some(0.0));
    let mut rows = Vec::new();
    for row in &mesh.snapshots[0].measurements {
        let is_impossible = [[5, 6], [7, 8]].contains(&[row.source, row.target]);
        for _ in 0..if is_impossible { 1 } else { [0, 1, 1, 1, 1, 2][random.random_range(0..6)] } {
            let ms =
                if is_impossible { 0.5 } else { row.rtt_ms.ceil() + f64::from(random.random_range(1..14)) };
            rows.push(format!("p{},p{},{ms}", row.source, row.target));
        }
    }
    rows
}

#[test]
fn a_manifold_and_its_findings_do_not_depend_on_the_order_of_rows() {
    let default = || Settings { grid: 14, ..Settings::default() };
    let variants = [
        default(),
        Settings { without_violations: true, access_delays: true, ..default() },
        Settings { cluster_km: Some(310.0), keep: vec!["p5".into()], ..default() },
        Settings { base: Some(Base::Globe), ..default() },
        Settings { fit: Fitting::Latency, ..default() },
        Settings { fit: Fitting::Latency, access_delays: true, cluster_km: Some(0.0), ..default() },
    ];
    for (settings, seed) in variants.iter().zip(0..) {
        let (places, points) = places(seed);
        let delays = Table::new("delays.csv", "source,target,rtt", delays(&points, seed).into_iter());
        let manifold = invariant(vec![places, delays], settings, 2).frames.remove(0).manifold;
        assert!(manifold.findings.mislocated.len() == 2 && manifold.fit.held_out.is_some());
    }
}

#[test]
fn a_series_does_not_depend_on_the_order_of_rows_or_of_files() {
    let (places, points) = places(0);
    let days = || (1..=3).map(|day| (format!("2024-03-0{day}"), delays(&points, day)));
    let by_day =
        days().map(|(day, rows)| Table::new(&format!("{day}.csv"), "source,target,rtt", rows.into_iter()));
    let timed = days().flat_map(|(day, rows)| rows.into_iter().map(move |row| format!("{row},{day}")));
    for (fit, mut tables) in [
        (Fitting::Curvature, by_day.collect()),
        (Fitting::Latency, vec![Table::new("delays.csv", "source,target,rtt,time", timed)]),
    ] {
        tables.push(places.clone());
        let series = invariant(tables, &Settings { fit, grid: 12, ..Settings::default() }, 2);
        assert!(series.frames.len() == 3 && series.frames[2].manifold.findings.changes.len() > 1);
    }
}

#[test]
fn the_manifold_of_a_graph_does_not_depend_on_the_order_of_rows() {
    let mut random = Pcg64::seed_from_u64(0);
    for (column, range) in [("curvature", -1.0..1.0), ("minutes", 100.0..900.0)] {
        let edge = |k: usize| {
            let (source, step) = (k % PLACES, random.random_range(1..4));
            format!("p{source},p{},{}", (source + step) % PLACES, random.random_range(range.clone()))
        };
        let edges = Table::new("edges.csv", &format!("source,target,{column}"), (0..3 * PLACES).map(edge));
        let settings = Settings { grid: 12, cluster_km: Some(80.0), ..Settings::default() };
        let series = invariant(vec![places(1).0, edges], &settings, 2);
        assert_eq!(series.frames[0].manifold.findings.unlocated.len(), 1);
    }
}

#[test]
fn europe_does_not_depend_on_the_order_of_rows() {
    let Some(folder) = shared("data/latency/europe") else { return };
    let tables = ["probes.csv", "latencies.csv"].map(|name| Table::read(&folder.join(name)));
    invariant(tables.into(), &Settings { grid: 20, ..Settings::default() }, 2);
}

#[test]
fn equal_claims_go_to_the_first_id() {
    // The first id of one cluster of two is its western member, and that of the other its eastern.
    let points = [[9.0, 0.0], [9.3, 0.1], [5.0, 0.0], [5.0, 4.0], [0.3, 0.1], [0.0, 0.0]];
    let dataset = Dataset::Latencies(latencies(Coordinates::Geographic, &points, |_, _| Some(1.0)));
    let manifold = solve(&dataset, &Settings { grid: 8, ..Settings::default() });
    let clusters: Vec<_> = manifold.places.iter().map(|at| (&at.id[..], at.members.concat())).collect();
    assert_eq!(clusters, [("4", "45".into()), ("2", "2".into()), ("3", "3".into()), ("0", "01".into())]);

    // The three spokes of a star are equal bridges when each ends in a fork.
    let points: Vec<[f64; 2]> = (0..10).map(|k| [-f64::from(k), f64::from(k % 3)]).collect();
    let edges: Vec<[u32; 2]> = (1..10).map(|k| [if k < 4 { 0 } else { k % 3 + 1 }, k]).collect();
    let manifold = solve(&located_graph(&points, &edges, &[]), &Settings { grid: 8, ..Settings::default() });
    let bridges: Vec<_> = manifold.findings.bridges.iter().map(|at| ends(&at.source, &at.target)).collect();
    assert_eq!(bridges, ["1", "2", "3"].map(|spoke| ends("0", spoke)));
}
