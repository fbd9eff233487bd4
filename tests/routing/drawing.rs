//! Where the lines of the routes and the bars of the events are drawn.

use std::f64::consts::TAU;

use geodesica::scene::diagram::{Diagram, ShapeGeometry};
use glam::{DVec2, Vec2};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::json;

use crate::common::{panel_of, solved};
use crate::{START, atlas_file, column, drawn, file, printed};

const TARGET: &str = "203.0.113.9";

fn position(diagram: &Diagram, id: &str) -> DVec2 {
    diagram.items.iter().find(|item| item.id == id).unwrap().at.unwrap()
}

/// The picture of a probe's last traceroute, and the dots that the probe's line touches.
fn touched(traces: &[Vec<&str>]) -> (Diagram, Vec<String>) {
    let text: String = traces.iter().map(|hops| printed(hops)).collect();
    let diagram = drawn(&mut solved(&[file("t", text)], json!({ "routes": { "time": 1e9 } })));
    let of_items = || diagram.shapes.iter().filter_map(|shape| Some((shape.item? as usize, &shape.form)));
    let line = of_items().find_map(|(item, form)| match form {
        ShapeGeometry::Line(points, ..) if diagram.items[item].id == "local" => Some(points),
        _ => None,
    });
    let is_touched = |centre: Vec2, radius: f32| {
        line.unwrap().array_windows().any(|&[a, b]| {
            let t = ((centre - a).dot(b - a) / (b - a).length_squared()).clamp(0.0, 1.0);
            a.lerp(b, t).distance(centre) < radius
        })
    };
    let mut ids: Vec<String> = of_items()
        .filter(|&(_, form)| matches!(*form, ShapeGeometry::Disc(centre, radius) if is_touched(centre, radius - 1.0)))
        .map(|(item, _)| diagram.items[item].id.clone())
        .collect();
    ids.sort();
    ids.dedup();
    (diagram, ids)
}

/// The ids of the vertices of a path from `local`, sorted.
fn vertices(hops: &[&str]) -> Vec<String> {
    let id = |hop: &str| if hop.starts_with("10.") { format!("{hop}@local") } else { hop.to_owned() };
    let hops = [&["local"], hops].concat();
    let mut ids: Vec<String> = (0..hops.len())
        .map(|at| match hops[at] {
            "*" => format!("*({}>{})", id(hops[at - 1]), id(hops[at + 1])),
            hop => id(hop),
        })
        .collect();
    ids.sort();
    ids
}

#[test]
fn a_path_is_not_drawn_through_the_silent_hop_and_the_router_that_it_has_left() {
    let networks = ["10.0.0", "192.0.2", "198.51.100", "203.0.113"];
    let mut wrong = Vec::new();
    for choice in 0..64 {
        let [a, b, c] = [0, 1, 2].map(|at| format!("{}.{}", networks[choice >> (2 * at) & 3], at + 1));
        let traces = [vec![&*a, "*", &b, TARGET], vec![&a, "*", &c, TARGET]];
        let found = touched(&traces).1;
        wrong.extend((found != vertices(&traces[1])).then(|| format!("{traces:?} touches {found:?}")));
    }
    assert!(wrong.is_empty(), "{} of 64: {wrong:#?}", wrong.len());
}

#[test]
fn a_path_touches_only_its_own_hops_whatever_came_before() {
    let mut wrong = Vec::new();
    for seed in 0..300 {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let routers: Vec<String> = (1..=9)
            .map(|at| {
                let network = ["10.0.0", "192.0.2", "198.51.100", "203.0.113"].choose(&mut random).unwrap();
                format!("{network}.{}", 10 + at)
            })
            .collect();
        let mut trace = |_| {
            let mut hops = Vec::new();
            for router in &routers {
                if random.random_bool(0.5) {
                    hops.extend(random.random_bool(0.25).then_some("*"));
                    hops.push(router.as_str());
                }
            }
            [hops, vec![TARGET]].concat()
        };
        let traces: Vec<Vec<&str>> = (0..3).map(&mut trace).collect();
        let found = touched(&traces).1;
        wrong.extend((found != vertices(&traces[2])).then(|| format!("{traces:?} touches {found:?}")));
    }
    assert!(wrong.is_empty(), "{} of 300: {:#?}", wrong.len(), &wrong[..wrong.len().min(4)]);
}

#[test]
fn a_silent_hop_of_a_new_path_stands_near_the_hop_before_it() {
    let [before, after] = ["198.51.100.2", "198.51.100.3"].map(|next| vec!["192.0.2.1", "*", next, TARGET]);
    let diagram = touched(&[before, after]).0;
    let [a, silent, c] =
        ["192.0.2.1", "*(192.0.2.1>198.51.100.3)", "198.51.100.3"].map(|id| position(&diagram, id));
    assert!(a.distance(silent) + silent.distance(c) < 1.5 * a.distance(c));
}

#[test]
fn an_event_is_drawn_and_filtered_at_the_time_that_the_list_gives_it() {
    // The path is seen to have changed after 6 of 24 hours, and was last seen unchanged at the start.
    let hour = 3600;
    let files =
        [atlas_file(&[(1, 9, 0, &[1, 2, 9]), (1, 9, 6 * hour, &[1, 3, 9]), (1, 9, 24 * hour, &[1, 3, 9])])];
    let mut session = solved(&files, json!({ "view": "events" }));
    assert_eq!(column(&panel_of(&session)["greatest"], "title"), ["15 Nov 2023, 04:13"]);
    let diagram = drawn(&mut session);
    let offset = position(&diagram, "event-1") - diagram.limits.origin;
    let turn = offset.x.atan2(-offset.y) / TAU;
    assert!((turn - 0.25).abs() < 0.01, "{turn}");

    let passing = |hours: [u32; 2]| {
        let span = hours.map(|hours| START + hours * hour);
        panel_of(&solved(&files, json!({ "view": "events", "events": { "span": span } })))["counts"][1]
            .clone()
    };
    assert_eq!([passing([5, 7]), passing([2, 4])], [1, 0]);
}
