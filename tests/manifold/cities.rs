//! The default clusters: their width, their representatives and their names.

use std::collections::{BTreeSet, HashMap};

use geodesica::data::{Coordinates, Dataset, Latencies, Position};
use geodesica::formats::{self, File, ReadOptions};
use geodesica::geometry::earth::great_circle_km;
use geodesica::manifold::result::ManifoldPlace;
use geodesica::manifold::{SeriesPipeline, Settings};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

use crate::common::shared;
use crate::support::*;

/// The clusters and their distance, without the work on a surface.
fn clustered(dataset: &Dataset, settings: Settings) -> (Vec<ManifoldPlace>, f64) {
    let mut pipeline = SeriesPipeline::new(dataset).unwrap();
    pipeline.configure(&Settings { threshold_ms: Some(1e6), ..settings }).unwrap();
    let data = pipeline.median_backbone_data().unwrap();
    (data.places, data.settings.cluster_km)
}

fn cities(dataset: &Dataset) -> Vec<ManifoldPlace> {
    clustered(dataset, Settings::default()).0
}

fn names(places: &[ManifoldPlace]) -> Vec<&str> {
    places.iter().map(ManifoldPlace::name).collect()
}

fn positions(dataset: &Dataset) -> HashMap<&str, Position> {
    match dataset {
        Dataset::Latencies(data) => {
            data.places.iter().filter_map(|at| Some((&*at.id, at.position?))).collect()
        }
        Dataset::Network(data) => {
            data.ids.iter().zip(&data.positions).filter_map(|(id, &at)| Some((&**id, at?))).collect()
        }
    }
}

/// Places that are each measured against the next.
fn chained(coordinates: Coordinates, points: &[[f64; 2]]) -> Latencies {
    latencies(coordinates, points, |a, b| (b == a + 1).then_some(1.0))
}

/// Checks by brute force that representatives are a radius apart, and that each member has joined the nearest.
#[track_caller]
fn assert_bounded(dataset: &Dataset, km: fn(Position, Position) -> f64) -> (usize, f64) {
    let ((places, radius_km), at) = (clustered(dataset, Settings::default()), positions(dataset));
    let leaders: Vec<Position> = places.iter().map(|place| at[&*place.id]).collect();
    for (index, place) in places.iter().enumerate() {
        assert!(leaders[..index].iter().all(|&other| km(other, leaders[index]) >= radius_km - 1e-6));
        for member in place.members.iter().map(|id| at[&**id]) {
            let own_km = km(member, leaders[index]);
            assert!(own_km < radius_km && leaders.iter().all(|&other| km(member, other) >= own_km - 1e-6));
        }
    }
    assert_eq!(places.iter().map(|place| place.members.len()).sum::<usize>(), at.len());
    (places.len(), radius_km)
}

fn plane_km(a: Position, b: Position) -> f64 {
    (a.x - b.x).hypot(a.y - b.y)
}

#[test]
fn each_member_is_within_the_radius_of_its_nearest_representative() {
    for seed in 0..3 {
        let plane = chained(Coordinates::Plane, &scattered(500, [900.0, 600.0], seed));
        assert_eq!(assert_bounded(&Dataset::Latencies(plane), plane_km).1, 80.0);
        // Over Europe, and across the date line.
        let east = [10.0, 180.0, -180.0][seed as usize];
        let wrap = |x: f64| (x + 540.0) % 360.0 - 180.0;
        let points = scattered(500, [12.0, 6.0], seed).into_iter().map(|[x, y]| [wrap(east + x), 50.0 + y]);
        let earth = chained(Coordinates::Geographic, &points.collect::<Vec<_>>());
        assert_eq!(assert_bounded(&Dataset::Latencies(earth), great_circle_km).1, 80.0);
    }
}

#[test]
fn the_radius_shrinks_on_a_small_map_and_grows_to_leave_a_thousand_places() {
    let small = chained(Coordinates::Geographic, &scattered(300, [1.5, 1.5], 0));
    let (count, radius_km) = assert_bounded(&Dataset::Latencies(small), great_circle_km);
    assert!(radius_km < 10.0 && count > 150, "{count} at {radius_km} km");
    let many = chained(Coordinates::Plane, &scattered(2500, [9000.0, 9000.0], 0));
    let (count, radius_km) = assert_bounded(&Dataset::Latencies(many), plane_km);
    assert!(radius_km > 80.0 && (900..=1000).contains(&count), "{count} at {radius_km} km");
}

#[test]
fn a_set_distance_and_the_first_defaults_chain_where_the_default_does_not() {
    let points: Vec<[f64; 2]> =
        (0..9).map(|step| [70.0 * f64::from(step), 0.0]).chain([[3000.0, 9.0]]).collect();
    let dataset = Dataset::Latencies(chained(Coordinates::Plane, &points));
    let set = Settings { cluster_km: Some(80.0), grid: 8, ..Settings::default() };
    let first = Settings { first_defaults: true, grid: 8, ..Settings::default() };
    for manifold in [set, first].map(|settings| solve(&dataset, &settings)) {
        assert_eq!((&*manifold.places[0].id, manifold.places[0].members.len()), ("4", 9));
        assert!(!manifold.settings.bounded_clusters);
    }
    let manifold = solve(&dataset, &Settings { grid: 8, ..Settings::default() });
    assert!(manifold.settings.bounded_clusters && manifold.places.iter().all(|at| at.members.len() <= 3));
}

const TOWNS: &str = "1,Maidstone,51.27,0.52\n2,London,51.51,-0.13\n3,Slough,51.51,-0.59\n\
    4,Secaucus,40.79,-74.06\n5,NewYork,40.73,-74.0\n6,Greenwood Village,39.62,-104.95\n\
    7,Portland,45.52,-122.68\n8,Portland,43.66,-70.26\n9,Redding,40.59,-122.39\n10,Offenbach,50.1,8.77\n\
    11,Frankfurt am Main,50.11,8.68";

/// Places from rows of an id, a label and a position, with a slow delay between each two.
fn mesh(rows: &[&str], skips_gazetteer: bool) -> Dataset {
    let ids: Vec<&str> = rows.iter().map(|row| row.split(',').next().unwrap()).collect();
    let pairs =
        ids.iter().enumerate().flat_map(|(at, a)| ids[..at].iter().map(move |b| format!("{a},{b},200\n")));
    let files = [
        ("places.csv", format!("id,name,latitude,longitude\n{}", rows.join("\n"))),
        ("delays.csv", format!("source,target,rtt_ms\n{}", pairs.collect::<String>())),
    ];
    let files = files.map(|(name, text)| File { name: name.into(), bytes: text.into() });
    formats::read_with(&files, &ReadOptions { skips_gazetteer, ..ReadOptions::default() }).unwrap().dataset
}

#[test]
fn a_cluster_is_called_after_its_city_and_keeps_its_label_in_any_order_of_rows() {
    let mut rows: Vec<&str> = TOWNS.lines().collect();
    let places = cities(&mesh(&rows, false));
    let expected = ["Portland", "Redding", "Denver", "New York", "Portland, Maine", "London", "Frankfurt"];
    assert_eq!(names(&places), expected);
    let ids: Vec<&str> = places.iter().map(|place| &*place.id).collect();
    assert_eq!(ids, ["7", "9", "6", "5", "8", "2", "11"]);
    assert_eq!([&places[2].label, &places[3].label], ["Greenwood Village", "NewYork"]);
    assert_eq!(places[5].member_labels, ["Maidstone", "London", "Slough"]);
    for seed in 0..3 {
        rows.shuffle(&mut Pcg64::seed_from_u64(seed));
        assert_eq!(cities(&mesh(&rows, false)), places);
    }
    // The city outlives its best-known place.
    rows.retain(|row| !row.contains("NewYork"));
    assert_eq!(names(&cities(&mesh(&rows, false))), expected);
}

#[test]
fn without_the_gazetteer_every_name_is_the_users() {
    let places = cities(&mesh(&TOWNS.lines().collect::<Vec<_>>(), true));
    let expected =
        ["Portland", "Redding", "Greenwood Village", "Secaucus", "Portland (8)", "London", "Offenbach"];
    assert_eq!(names(&places), expected);
}

#[test]
fn a_lone_site_that_is_not_named_after_a_town_keeps_its_name() {
    let rows = ["1,Vault,39.7,-105", "2,Rack 1,51.5,-0.1", "3,Rack 2,51.52,-0.1", "4,Spare,48.86,2.35"];
    assert_eq!(names(&cities(&mesh(&rows, false))), ["Vault", "London", "Spare"]);
}

#[test]
fn no_cluster_of_europe_is_over_200_km_wide_and_a_missing_anchor_moves_few_others() {
    let Some(dataset) = measured("europe") else { return };
    let (places, at) = (cities(&dataset), positions(&dataset));
    let pairs = places
        .iter()
        .flat_map(|place| place.members.iter().flat_map(|a| place.members.iter().map(move |b| [&**a, &**b])));
    let widest_km = pairs.map(|[a, b]| great_circle_km(at[a], at[b])).fold(0.0, f64::max);
    println!("Europe has {} clusters, the widest {widest_km:.0} km.", places.len());
    assert!(widest_km <= 200.0);

    let Dataset::Latencies(whole) = &dataset else { unreachable!() };
    for missing in places.iter().filter(|place| place.members.len() > 4) {
        let mut data = whole.clone();
        data.places.iter_mut().find(|place| place.id == missing.id).unwrap().position = None;
        let after = cities(&Dataset::Latencies(data));
        let changed = places.iter().filter(|place| !after.iter().any(|other| other.members == place.members));
        assert!(changed.count() <= 5, "without {}", missing.label);
    }
}

#[test]
fn real_networks_have_their_hubs_by_name_and_no_name_twice() {
    let Some(data) = shared("data") else { return };
    let sets = [
        (["geo/wonder-servers.csv", "geo/wonder-pings.csv.gz"], "London;Amsterdam;New York;Frankfurt"),
        (
            ["latency/us/probes.csv", "latency/us/latencies.csv"],
            "Denver;Kansas City;San Jose;New York;Washington",
        ),
        (
            ["latency/europe/probes.csv", "latency/europe/latencies.csv"],
            "Frankfurt;London;Paris;Amsterdam;Zürich",
        ),
        (
            ["latency/world/places.csv", "latency/world/latencies.csv.gz"],
            "Frankfurt;New York;Singapore;Tokyo",
        ),
        (
            ["graphs/openflights.txt", "graphs/openflights_airports.csv"],
            "London;Paris;Frankfurt;Atlanta;Beijing",
        ),
    ];
    for (files, hubs) in sets {
        let places = cities(&read(&data, &files));
        let names: BTreeSet<&str> = names(&places).into_iter().collect();
        assert_eq!(names.len(), places.len(), "{files:?}");
        assert!(hubs.split(';').all(|hub| names.contains(hub)), "{files:?}");
        assert!(places.len() <= 1000 && places.iter().all(|place| place.members.len() < 40), "{files:?}");
    }
}

#[test]
fn in_a_graph_the_busiest_node_represents_its_cluster_and_a_code_is_called_after_its_city() {
    let nodes =
        "code,latitude,longitude\nLCY,51.505,0.055\nLHR,51.47,-0.46\nDEN,39.86,-104.67\nNRT,35.76,140.39\n";
    let files = [("airports.csv", nodes), ("routes.csv", "source,target\nLCY,DEN\nLHR,DEN\nLHR,NRT\n")];
    let files = files.map(|(name, text)| File { name: name.into(), bytes: text.into() });
    let places = cities(&formats::read(&files).unwrap().dataset);
    assert_eq!((names(&places), &*places[1].id), (vec!["Denver", "London", "Tokyo"], "LHR"));
}
