//! At home no control covers a node, and the picture gives up no more room than it must.

use geodesica::scene::explorer::Explorer;
use geodesica::scene::labels::{Rectangle, from_top_left};
use geodesica::scene::projection::ScenePoint;
use geodesica::scene::{Scene, Update};
use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::common::update;
use crate::world::WORLD;
use crate::{VIEWPORT, example, explorer_of, models, solved};

fn rectangle(left: f64, top: f64, right: f64, bottom: f64) -> Rectangle {
    Rectangle { low: DVec2::new(left, top), high: DVec2::new(right, bottom) }
}

/// A bar along the top, a toolbar, and a legend of some size.
fn controls(viewport: DVec2, legend: DVec2) -> Vec<Rectangle> {
    let [right, bottom] = (viewport - 12.0).to_array();
    vec![
        rectangle(12.0, 12.0, right, 44.0),
        rectangle(right - 36.0, bottom - 200.0, right, bottom),
        rectangle(12.0, bottom - legend.y, 12.0 + legend.x, bottom),
    ]
}

fn positions(explorer: &Explorer) -> Vec<DVec2> {
    let (projection, viewport) =
        (explorer.navigator.projection(&explorer.scene), explorer.navigator.viewport);
    explorer
        .scene
        .graph
        .points
        .iter()
        .map(|&point| from_top_left(projection.project(point).at, viewport))
        .collect()
}

fn covered(explorer: &Explorer, controls: &[Rectangle]) -> usize {
    let is_covered =
        |at: &DVec2| controls.iter().any(|control| at.clamp(control.low, control.high).distance(*at) < 5.0);
    positions(explorer).into_iter().filter(is_covered).count()
}

fn regional_map() -> Scene {
    let files = example(&["uunet-places.csv", "uunet-latencies.csv"]);
    update(&mut solved(&files, r#"{"manifold":{"grid":12}}"#)).scene.unwrap()
}

fn graph(state: &str) -> Scene {
    update(&mut solved(&example(&["miserables.graphml"]), state)).scene.unwrap()
}

#[test]
fn in_every_space_the_nodes_are_in_the_viewport_and_clear_of_the_controls() {
    // A stereographic map has no end, and the half-plane only one.
    let models = models().into_iter().filter(|model| !model.contains("stereographic"));
    let mut scenes: Vec<(String, Scene)> = models.map(|model| (model.clone(), graph(&model))).collect();
    scenes.extend([("map".into(), regional_map()), ("world".into(), WORLD.clone())]);
    let (mut random, mut covered_before) = (Pcg64Mcg::seed_from_u64(3), 0);
    for (name, scene) in scenes {
        for _ in 0..12 {
            let viewport = DVec2::new(random.random_range(380.0..1400.0), random.random_range(480.0..900.0));
            // Only a manifold's legend is a row.
            let widest = if scene.space.terrain().is_some() { 0.9 } else { 0.25 };
            let legend =
                viewport * DVec2::new(random.random_range(0.1..widest), random.random_range(0.05..0.25));
            let (mut explorer, controls) = (explorer_of(scene.clone()), controls(viewport, legend));
            explorer.resize(viewport);
            covered_before += covered(&explorer, &controls);
            explorer.keep_clear(controls.clone(), false);
            assert_eq!(covered(&explorer, &controls), 0, "{name} in {viewport} with {legend}");
            let is_whole = positions(&explorer).iter().all(|&at| at == at.clamp(DVec2::ZERO, viewport));
            assert!(is_whole || name.contains("half-plane"), "{name}");
            assert!(explorer.navigator.chosen().is_none());
        }
    }
    assert!(covered_before > 100, "{covered_before}");
}

#[test]
fn a_legend_over_an_empty_corner_costs_nothing_and_over_a_full_one_only_what_it_must() {
    let mut scene = graph(r#"{"view":"euclidean"}"#);
    let legend = vec![rectangle(0.0, 450.0, 300.0, 700.0)];
    let mut side_of = |corners: &[[f64; 2]]| {
        let corners = corners.iter().cycle().map(|&corner| ScenePoint::from(corner));
        scene.graph.points = corners.take(scene.ids.len()).collect();
        let mut explorer = explorer_of(scene.clone());
        let side = |explorer: &Explorer| positions(explorer)[1].x - positions(explorer)[0].x;
        let before = side(&explorer);
        explorer.keep_clear(legend.clone(), false);
        (before, side(&explorer))
    };
    let (before, after) = side_of(&[[-1.0, 1.0], [1.0, 1.0], [1.0, -1.0]]);
    assert_eq!(before, after);
    // A square goes beside the legend, between a margin of 14 pixels and 3% of the viewport.
    let (before, after) = side_of(&[[-1.0, 1.0], [1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]]);
    assert!(after < before && (after - (0.97 * VIEWPORT.x - 314.0)).abs() < 1.0, "{after}");
}

#[test]
fn a_map_holds_still_while_places_come_and_go_unless_one_is_covered() {
    let (scene, controls) = (regional_map(), controls(VIEWPORT, DVec2::new(600.0, 90.0)));
    let mut explorer = explorer_of(scene.clone());
    explorer.keep_clear(controls.clone(), false);
    let home = explorer.navigator.home();
    let under_legend = explorer.navigator.projection(&scene).unproject(DVec2::new(0.0, -300.0));
    let mut show = |points: Vec<ScenePoint>| {
        let mut scene = scene.clone();
        scene.graph.points = points;
        explorer.apply(Update { scene: Some(scene), ..Update::default() });
        (explorer.navigator.home() == home, covered(&explorer, &controls))
    };
    assert_eq!(show(scene.graph.points.iter().map(|&point| 0.8 * point).collect()), (true, 0));
    assert_eq!(show([&[under_legend], &scene.graph.points[1..]].concat()), (false, 0));
}

#[test]
fn controls_that_cover_nothing_or_leave_no_room_move_nothing() {
    let mut explorer = explorer_of(WORLD.clone());
    let home = explorer.navigator.home();
    for control in [
        rectangle(12.0, 54.0, 800.0, 80.0),
        rectangle(0.0, 0.0, VIEWPORT.x, VIEWPORT.y),
        rectangle(-1e300, -1e300, 1e300, 1e300),
    ] {
        explorer.keep_clear(vec![control], false);
        assert_eq!(explorer.navigator.home(), home);
    }
}
