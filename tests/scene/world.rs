//! The flat world map: its projection against the defining properties of Equal Earth, its cut, and its figure.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use geodesica::scene::color::Theme;
use geodesica::scene::explorer::Hit;
use geodesica::scene::export::thumbnail_svg;
use geodesica::scene::projection::{Camera, ScenePoint, WorldMap};
use geodesica::scene::{Scene, SceneSpace};
use geodesica::session::Session;
use geodesica::task::Stepper;
use geodesica::views::export::Output;
use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::common::{export, update};
use crate::{VIEWPORT, example, explorer, explorer_of, solved, state};

const COARSE: &str = r#"{"manifold":{"grid":8}}"#;

fn session() -> Session {
    solved(&example(&["azure-world-places.csv", "azure-world-latencies.csv"]), COARSE)
}

pub static WORLD: LazyLock<Scene> = LazyLock::new(|| update(&mut session()).scene.unwrap());

fn degrees(longitude: f64, latitude: f64) -> ScenePoint {
    ScenePoint::new(longitude, latitude) / 360.0
}

fn map_round(longitudes: &[f64]) -> WorldMap {
    let places = longitudes.iter().map(|&longitude| degrees(longitude, 10.0));
    WorldMap::around(WORLD.space.terrain().unwrap().clone(), places)
}

#[test]
fn it_keeps_areas_whatever_the_relief_and_has_equal_earths_proportions() {
    const STEP: f64 = 1e-6;
    let space = SceneSpace::World(WorldMap { meridian: 0.0, ..map_round(&[]) });
    let projection = space.projection(Camera::default(), VIEWPORT);
    let at = |point: ScenePoint| projection.project(point).at / projection.uniform().scale;
    let mut random = Pcg64Mcg::seed_from_u64(1);
    for _ in 0..200 {
        let point = degrees(random.random_range(-179.0..179.0), random.random_range(-85.0..85.0));
        let [east, north] =
            [DVec2::X, DVec2::Y].map(|axis| (at(point + STEP * axis) - at(point)) / STEP / TAU);
        assert!((east.perp_dot(north) - (TAU * point.y).cos()).abs() < 1e-4, "{point}");
        assert!(projection.unproject(projection.project(point).at).distance(point) < 1e-9, "{point}");
    }
    assert!((at(degrees(180.0, 0.0)).x / at(degrees(0.0, 90.0)).y - 2.054_58).abs() < 1e-4);
}

#[test]
fn the_map_is_cut_in_the_pacific_unless_the_places_lie_round_it_or_in_one_region() {
    let meridian = |longitudes: &[f64]| (360.0 * map_round(longitudes).meridian).round();
    assert_eq!(meridian(&[-122.0, -74.0, 0.0, 77.0, 140.0, 175.0]), 11.0);
    assert_eq!(meridian(&[104.0, 140.0, 175.0, -158.0, -122.0, -74.0]), -165.0);
    assert_eq!(meridian(&[-122.0, -87.0, -74.0]), -105.0);
}

#[test]
fn a_link_across_the_pacific_is_drawn_and_picked_in_two_pieces_within_the_map() {
    let mut scene = Scene { detail: Default::default(), ..WORLD.clone() };
    scene.space = SceneSpace::World(WorldMap { meridian: 0.0, ..map_round(&[]) });
    let (tokyo, seattle) = (degrees(140.0, 36.0), degrees(-122.0, 48.0));
    scene.graph.strokes.truncate(1);
    let [a, b] = scene.graph.strokes[0].ends.map(|end| end as usize);
    (scene.graph.points[a], scene.graph.points[b]) = (tokyo, seattle);
    scene.graph.dots.iter_mut().for_each(|dot| dot.radius = 0.0);
    let explorer = explorer_of(scene);
    let projection = explorer.navigator.projection(&explorer.scene);
    // The cut is 40° of the link's 98° from Tokyo.
    for (t, copy) in [(0.1, 0), (0.35, 0), (0.45, 1), (0.9, 1)] {
        let [drawn, cut_off] = [copy, 1 - copy].map(|copy| projection.along(tokyo, seattle, t, copy));
        assert!(drawn.clip.x.abs() < 1.0 && cut_off.clip.x.abs() > 1.0);
        assert!(
            projection.project(explorer.scene.space.between(tokyo, seattle, t)).at.distance(drawn.at) < 1e-6
        );
        assert_eq!(
            [drawn, cut_off].map(|end| explorer.pick(end.at, 4.0)),
            [Some(Hit::Stroke(0)), None],
            "{t}"
        );
    }
}

#[test]
fn a_link_across_the_atlantic_keeps_within_two_degrees_of_its_great_circle() {
    let (new_york, london) = (degrees(-74.0, 40.7), degrees(0.0, 51.5));
    for t in (0..=10).map(|step| f64::from(step) / 10.0) {
        let (a, b, on) = (TAU * new_york, TAU * london, TAU * WORLD.space.between(new_york, london, t));
        let tangent = (a.y.tan() * (b.x - on.x).sin() + b.y.tan() * (on.x - a.x).sin()) / (b.x - a.x).sin();
        assert!((tangent.atan() - on.y).to_degrees().abs() < 2.0, "{t}");
    }
}

#[test]
fn the_places_fill_the_width_and_a_drag_shifts_them_all_alike() {
    let mut explorer = explorer_of(WORLD.clone());
    let positions = |explorer: &geodesica::scene::explorer::Explorer| -> Vec<DVec2> {
        let projection = explorer.navigator.projection(&explorer.scene);
        WORLD.graph.points.iter().map(|&point| projection.project(point).at).collect()
    };
    let before = positions(&explorer);
    let reach = before.iter().fold(DVec2::ZERO, |reach, at| reach.max(at.abs())) / (VIEWPORT / 2.0);
    assert!(reach.x > 0.9 && reach.max_element() < 1.0, "{reach}");
    let shift = DVec2::new(130.0, -40.0);
    explorer.navigator.grab(&explorer.scene, before[0]);
    explorer.navigator.drag(&explorer.scene, before[0] + shift, 1.0);
    assert!(positions(&explorer).iter().zip(&before).all(|(now, was)| now.distance(was + shift) < 1e-6));
}

#[test]
fn the_globe_has_another_camera_and_figure_but_the_same_model() {
    let mut session = session();
    let mut explorer = explorer(&mut session);
    explorer.navigator.zoom(&explorer.scene, DVec2::ZERO, 2.0);
    let flat = export(&mut session, Output::Svg, VIEWPORT);
    assert!(
        ["surface", "map", "contours", "graph"].iter().all(|layer| flat.contains(&format!("id=\"{layer}\"")))
    );

    session.configure(&state(r#"{"manifold":{"grid":8},"style":{"world":"globe"}}"#), Theme::Light).unwrap();
    session.finish();
    explorer.changes = Default::default();
    explorer.apply(update(&mut session));
    assert!(matches!(explorer.scene.space, SceneSpace::Globe(_)) && explorer.navigator.chosen().is_none());
    assert!(explorer.changes.layers.iter().all(|&has_changed| has_changed));
    assert_eq!(explorer.scene.space.terrain(), WORLD.space.terrain());
    // Only the flat map shows every place.
    let dots = |scene: &Scene| thumbnail_svg(scene).matches("<circle").count();
    let all = WORLD.detail.applied(&WORLD.graph, 1.0).dots.iter().filter(|dot| dot.radius > 0.0).count();
    assert!(dots(&WORLD) == all && dots(&explorer.scene) < all);
}
