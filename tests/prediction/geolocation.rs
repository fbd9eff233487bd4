//! Where a place really is, and the gazetteer's cities with their populations.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use geodesica::data::Position;
use geodesica::gazetteer::{cities_of_at_least, city_at};
use geodesica::geometry::earth::{
    RADIUS_KM, great_circle_km, position_of, round_trip_fibre_delay_ms, unit_vector,
};
use geodesica::prediction::geolocation::{Landmark, Whereabouts, confirm, locate};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::common;

const DALLAS: Position = Position { x: -96.8, y: 32.78 };
const FRANKFURT: Position = Position { x: 8.68, y: 50.11 };

/// The position so far away in a direction, which is counted in turns.
fn away(from: Position, km: f64, turns: f64) -> Position {
    let (centre, angle) = (unit_vector(from), km / RADIUS_KM);
    let (first, second) = centre.any_orthonormal_pair();
    position_of(
        centre * angle.cos() + (first * (TAU * turns).cos() + second * (TAU * turns).sin()) * angle.sin(),
    )
}

fn landmark(truth: Position, position: Position, stretch: f64, access_ms: f64) -> Landmark {
    Landmark {
        position,
        rtt_ms: stretch * round_trip_fibre_delay_ms(great_circle_km(truth, position)) + access_ms,
    }
}

fn ring(truth: Position, count: u32, km: f64, stretch: f64) -> Vec<Landmark> {
    (0..count)
        .map(|at| landmark(truth, away(truth, km, f64::from(at) / f64::from(count)), stretch, 1.0))
        .collect()
}

/// Locates a place, and checks what every answer promises.
fn located(landmarks: &[Landmark]) -> Whereabouts {
    let found = locate(landmarks).unwrap();
    assert!(found.slack_km(found.position) >= 0.0 && (1..=12).contains(&found.discs.len()), "{found:?}");
    assert!(found.radius_km > 0.0 && found.radius_km <= PI * RADIUS_KM + 1e-6, "{found:?}");
    for step in (0..60).map(f64::from).filter(|_| found.radius_km < 19_000.0) {
        assert!(found.slack_km(away(found.position, found.radius_km + 2.0, step / 60.0)) < 0.0, "{found:?}");
    }
    found
}

#[test]
fn simulated_cities_are_in_their_regions_and_nearer_than_the_shortest_ping() {
    let (cities, mut random) = (cities_of_at_least(1e6), Pcg64Mcg::seed_from_u64(1));
    let (mut errors, mut shortest_pings) = (Vec::new(), Vec::new());
    for truth in cities.iter().step_by(4).map(|city| city.position) {
        let scattered = |_| {
            let position = away(truth, random.random_range(150.0..3000.0), random.random());
            landmark(truth, position, random.random_range(1.4..2.2), random.random_range(0.5..2.0))
        };
        let landmarks: Vec<Landmark> = (0..60).map(scattered).collect();
        let found = located(&landmarks);
        assert!(found.slack_km(truth) >= 0.0 && found.ignored == 0, "{found:?}");
        errors.push(great_circle_km(found.position, truth));
        let nearest = landmarks.iter().min_by(|a, b| a.rtt_ms.total_cmp(&b.rtt_ms)).unwrap();
        shortest_pings.push(great_circle_km(nearest.position, truth));
    }
    let [error_km, shortest_ping_km] = [errors, shortest_pings].map(|mut kms| {
        kms.sort_by(f64::total_cmp);
        kms[kms.len() / 2]
    });
    assert!(error_km < shortest_ping_km / 3.0, "{error_km} against {shortest_ping_km}");
}

#[test]
fn the_few_discs_bound_the_same_region_as_all() {
    let mut random = Pcg64Mcg::seed_from_u64(2);
    for case in 0..100 {
        let truth = away(FRANKFURT, random.random_range(0.0..20_000.0), random.random());
        let scale_km = [300.0, 3000.0, 15_000.0][case % 3];
        let scattered = |_| {
            let position = away(truth, scale_km * random.random_range(0.3..1.0), random.random());
            landmark(truth, position, random.random_range(1.0..1.5), 0.0)
        };
        let landmarks: Vec<Landmark> = (0..2 + case).map(scattered).collect();
        let found = located(&landmarks);
        assert_eq!(found.ignored, 0, "case {case}");
        let discs = landmarks.iter().flat_map(|&landmark| locate(&[landmark]).unwrap().discs).collect();
        let all = Whereabouts { discs, ..found.clone() };
        for _ in 0..200 {
            let at = away(found.position, found.radius_km * random.random_range(0.0..1.2), random.random());
            assert!(found.slack_km(at) >= all.slack_km(at));
            assert!(found.slack_km(at) < 0.0 || all.slack_km(at) > -2.0, "case {case}");
        }
    }
}

#[test]
fn wrong_landmarks_are_ignored_even_if_they_are_the_nearest() {
    let mut landmarks = ring(FRANKFURT, 12, 400.0, 1.5);
    let honest = located(&landmarks);
    assert!(honest.city.as_ref().unwrap().name.starts_with("Frankfurt"), "{honest:?}");
    let wrong =
        [(DALLAS, 0.3), (DALLAS, 0.5), (away(FRANKFURT, 700.0, 0.3), 1.0), (away(FRANKFURT, 9e3, 0.6), 40.0)];
    landmarks.extend(wrong.map(|(position, rtt_ms)| Landmark { position, rtt_ms }));
    assert_eq!(located(&landmarks), Whereabouts { ignored: 4, ..honest.clone() });
    landmarks.reverse();
    assert_eq!(located(&landmarks), Whereabouts { ignored: 4, ..honest });
}

#[test]
fn discs_may_overlap_in_pairs_and_share_no_point() {
    assert_eq!(located(&ring(FRANKFURT, 3, 2000.0, 0.85)).ignored, 1);
}

#[test]
fn of_landmarks_that_all_contradict_each_other_the_nearest_is_believed() {
    let mut landmarks = ring(FRANKFURT, 100, 5000.0, 0.0);
    landmarks.push(Landmark { position: DALLAS, rtt_ms: 0.2 });
    let found = located(&landmarks);
    assert_eq!((found.ignored, &*found.city.unwrap().name), (100, "Dallas, Texas, United States"));
}

#[test]
fn at_the_poles_and_on_the_antimeridian_a_point_stands_in_for_the_city() {
    for (x, y) in [(0.0, 90.0), (77.0, -90.0), (180.0, 30.0), (-179.9, -60.0)] {
        let truth = Position { x, y };
        let found = located(&ring(truth, 16, 800.0, 1.7));
        assert!(found.city.is_none() && great_circle_km(found.position, truth) < 50.0, "{found:?}");
        assert!((680.0..800.0).contains(&found.radius_km), "{found:?}");
        assert!(located(&ring(truth, 200, 800.0, 1.7)).slack_km(truth) > 680.0);
    }
}

#[test]
fn one_landmark_gives_its_own_disc() {
    let found = located(&[Landmark { position: FRANKFURT, rtt_ms: 1.0 }]);
    let [(centre, radius_km)] = found.discs[..] else { panic!("{found:?}") };
    assert!(centre == FRANKFURT && (100.0..140.0).contains(&radius_km));
    assert!((found.radius_km - radius_km - great_circle_km(found.position, centre)).abs() < 0.1);
    assert_eq!(located(&[Landmark { position: FRANKFURT, rtt_ms: 1.0 }; 5]), found);
}

#[test]
fn huge_rtts_allow_the_whole_earth_and_none_allow_nothing() {
    for rtt_ms in [201.0, 1e9, f64::INFINITY] {
        let found = located(&[FRANKFURT, DALLAS].map(|position| Landmark { position, rtt_ms }));
        assert!(found.city.is_some() && found.ignored == 0 && found.radius_km > 20_000.0, "{found:?}");
        assert!(found.slack_km(away(DALLAS, PI * RADIUS_KM, 0.0)) >= 0.0);
    }
    assert_eq!(locate(&[]), None);
    assert_eq!(locate(&[Landmark { position: DALLAS, rtt_ms: f64::NAN }]), None);
}

#[test]
fn plano_is_near_dallas_and_not_in_california() {
    const PLANO: &str = "6782";
    let Some(folder) = common::shared("data/latency/us") else { return };
    let [places, delays] =
        ["probes.csv", "latencies.csv"].map(|name| std::fs::read_to_string(folder.join(name)).unwrap());
    let mut least_ms = BTreeMap::new();
    for row in delays.lines().map(|line| Vec::from_iter(line.split(','))) {
        if let [PLANO, other, rtt] | [other, PLANO, rtt] = row[..] {
            let least = least_ms.entry(other).or_insert(f64::INFINITY);
            *least = least.min(rtt.parse().unwrap_or(f64::INFINITY));
        }
    }
    let landmark = |line: &str| {
        let [id, .., latitude, longitude] = Vec::from_iter(line.split(','))[..] else { return None };
        let rtt_ms = *least_ms.get(id).filter(|_| id != PLANO)?;
        Some(Landmark {
            position: Position { x: longitude.parse().ok()?, y: latitude.parse().ok()? },
            rtt_ms,
        })
    };
    let found = located(&Vec::from_iter(places.lines().filter_map(landmark)));
    assert!(great_circle_km(found.position, DALLAS) < 150.0 && found.slack_km(DALLAS) > 0.0, "{found:?}");
}

#[test]
fn large_cities_come_largest_first_without_their_boroughs() {
    let cities = cities_of_at_least(4e5);
    assert!(
        cities.is_sorted_by(|a, b| a.population >= b.population)
            && cities[cities.len() - 1].population >= 4e5
    );
    let has = |name: &str| cities.iter().any(|city| city.name == name);
    assert!(["New York", "Lagos", "Frankfurt", "Düsseldorf", "Rotterdam", "The Hague"].into_iter().all(has));
    assert!(!["Brooklyn", "Queens", "Yokohama"].into_iter().any(has));
    for city in &cities {
        assert_eq!(city_at(city.position).as_ref(), Some(city));
    }
}

#[test]
fn a_position_has_the_population_of_its_city() {
    let brooklyn = city_at(Position { x: -73.95, y: 40.65 }).unwrap();
    assert!(brooklyn.name == "New York" && (7e6..1e7).contains(&brooklyn.population), "{brooklyn:?}");
    assert_eq!(city_at(DALLAS).unwrap().full_name, "Dallas, Texas, United States");
    for (x, y) in [(-30.0, 30.0), (180.0, 0.0), (-180.0, 90.0), (0.0, -90.0)] {
        assert_eq!(city_at(Position { x, y }), None);
    }
}

#[test]
fn a_stated_position_stands_against_a_few_long_delays_but_not_against_a_short_one() {
    let honest = [ring(DALLAS, 12, 2000.0, 1.5), ring(DALLAS, 12, 5000.0, 1.5)].concat();
    let with = |km: f64, rtt_ms: f64| {
        [&honest[..], &[Landmark { position: away(DALLAS, km, 0.1), rtt_ms }]].concat()
    };
    let found = confirm(&with(18_000.0, 150.0), DALLAS).unwrap();
    assert!(found.position == DALLAS && found.ignored == 1 && found.slack_km(DALLAS) > 0.0);
    assert_eq!(confirm(&with(900.0, 1.0), DALLAS), None);
}
