//! Regions, probed at points of the screen.

use geodesica::data::generators::{Region, random_geometric};
use geodesica::embedding::Embedding;
use geodesica::scene::Scene;
use geodesica::scene::color::Color;
use geodesica::scene::projection::{Camera, Projection, ScenePoint, vector_of};
use geodesica::session::Session;
use geodesica::views::embedding::EmbeddingView;
use geodesica::views::export::Output;
use glam::DVec2;
use rand::{RngExt, SeedableRng};
use serde_json::json;

use crate::{edge_list, solved};

const VIEWPORT: DVec2 = DVec2::splat(800.0);
const SPACES: [&str; 4] = ["euclidean", "hyperbolic", "spherical", "toroidal"];

fn clustered(view: &str, shape: &str) -> Session {
    let region = match view {
        "hyperbolic" => Region::HyperbolicDisc(3.0),
        "spherical" => Region::Sphere,
        "toroidal" => Region::Torus(1.5),
        _ => Region::Disc,
    };
    let nodes: String = (0..90).map(|node| format!("{node},team {}\n", node % 3)).collect();
    let files = [edge_list(&random_geometric(region, 90, 9.0, 1)), format!("id,team\n{nodes}")];
    solved(
        &[&files[0], &files[1]],
        &json!({"view": view, "style": {"node_color": "team", "regions": {"shape": shape}}}),
    )
}

fn scene(session: &mut Session) -> Scene {
    crate::common::update(session).scene.unwrap()
}

/// The triangles in view.
fn triangles(scene: &Scene, projection: &dyn Projection) -> Vec<([DVec2; 3], Color)> {
    let copies =
        (0..projection.copies()).flat_map(|copy| scene.regions.fills.iter().map(move |fill| (copy, fill)));
    let seen = copies.filter_map(|(copy, fill)| {
        let corners = fill.corners.map(|corner| scene.regions.points[corner as usize]);
        let screen_points = corners.map(|corner| projection.along(corners[0], corner, 1.0, copy));
        screen_points
            .iter()
            .all(|screen| screen.fade > 0.5)
            .then(|| (screen_points.map(|screen| screen.at), fill.color.with_opacity(1.0)))
    });
    seen.collect()
}

fn colors_at(triangles: &[([DVec2; 3], Color)], at: DVec2) -> Vec<Color> {
    let holds = |corners: &[DVec2; 3]| {
        let turns =
            [0, 1, 2].map(|side| (corners[(side + 1) % 3] - corners[side]).perp_dot(at - corners[side]));
        turns.iter().all(|&turn| turn > 0.0) || turns.iter().all(|&turn| turn < 0.0)
    };
    triangles.iter().filter(|triangle| holds(&triangle.0)).map(|triangle| triangle.1).collect()
}

/// The distances from a point of the scene to each node, by the result's own formula.
fn distances(embedding: &Embedding, scene: &Scene, point: ScenePoint) -> Vec<f64> {
    let is_sphere = embedding.coordinates[0].len() == 3;
    let row =
        |&at: &ScenePoint| if is_sphere { vector_of(at).to_array().to_vec() } else { at.to_array().to_vec() };
    let coordinates = scene.graph.points.iter().chain([&point]).map(row).collect();
    let (probe, count) = (Embedding { coordinates, ..embedding.clone() }, scene.ids.len());
    (0..count).map(|node| probe.distance(node, count)).collect()
}

#[test]
fn a_point_of_a_country_is_painted_once_for_the_node_that_is_nearest_in_the_space() {
    for view in SPACES {
        let mut session = clustered(view, "countries");
        let scene = scene(&mut session);
        let embedding = session.view_as::<EmbeddingView>().embedding().unwrap();
        let projection = scene.space.projection(Camera::default(), VIEWPORT);
        let (triangles, mut random) = (triangles(&scene, &*projection), rand_pcg::Pcg64Mcg::seed_from_u64(1));
        // The distances to the nearest node from the points on land, and from those at sea.
        let (mut land, mut sea) = (Vec::new(), Vec::new());
        for _ in 0..500 {
            let at = DVec2::from_angle(random.random_range(0.0..7.0)) * random.random_range(0.0..330.0);
            let point = projection.unproject(at);
            if projection.project(point).at.distance(at) > 0.01 {
                continue;
            }
            let distances = distances(embedding, &scene, point);
            let least = distances.iter().copied().fold(f64::MAX, f64::min);
            match colors_at(&triangles, at)[..] {
                [] => sea.push(least),
                [color] => {
                    let owners = distances
                        .iter()
                        .zip(&scene.graph.dots)
                        .filter(|(distance, _)| **distance < 1.04 * least);
                    assert!(owners.map(|(_, dot)| dot.fill).any(|fill| fill == color), "{view} at {at}");
                    land.push(least);
                }
                _ => panic!("{view}: countries overlap at {at}"),
            }
        }
        let coast = land.iter().copied().fold(0.0, f64::max);
        assert!(land.len() > 100 && sea.iter().all(|&least| least > 0.97 * coast), "{view}: {}", land.len());
    }
}

#[test]
fn bubbles_hold_their_members_and_lines_pass_through_them_on_screen_and_in_a_figure() {
    for view in SPACES {
        let mut session = clustered(view, "bubbles");
        let bubbles = scene(&mut session);
        let projection = bubbles.space.projection(Camera::default(), VIEWPORT);
        let triangles = triangles(&bubbles, &*projection);
        for (&point, dot) in bubbles.graph.points.iter().zip(&bubbles.graph.dots) {
            let screen = projection.project(point);
            let own = colors_at(&triangles, screen.at + DVec2::new(0.013, 0.007))
                .into_iter()
                .filter(|&color| color == dot.fill);
            assert!(screen.size < 0.95 || own.count() == 1, "{view}");
        }
        let figure = crate::common::export(&mut session, Output::Svg, VIEWPORT);
        let layer = figure.split("id=\"regions\"").nth(1).unwrap().split("id=\"graph\"").next().unwrap();
        assert!(bubbles.graph.dots.iter().all(|dot| layer.contains(&format!("fill=\"{}\"", dot.fill.hex()))));
        assert!(figure.contains("Regions: team"));

        let lines = scene(&mut clustered(view, "lines"));
        let marks = &lines.regions;
        // Three unbroken lines.
        assert_eq!(marks.strokes.windows(2).filter(|pair| pair[0].ends[1] != pair[1].ends[0]).count(), 2);
        for &point in &lines.graph.points {
            let mut ends =
                marks.strokes.iter().flat_map(|stroke| stroke.ends).map(|end| marks.points[end as usize]);
            assert!(
                ends.any(|end| projection.project(end).at.distance(projection.project(point).at) < 1e-6),
                "{view}"
            );
        }
    }
}

#[test]
fn nodes_on_one_spot_and_a_lone_node_have_regions() {
    let heap = "source,target,weight\na,b,0\nb,c,0\nc,d,1\n";
    for (files, shape) in [vec![heap, "id,group\na,1\nb,1\nc,2\nd,2\n"], vec!["graph { a [cluster=1] }"]]
        .iter()
        .flat_map(|files| ["countries", "bubbles", "lines"].map(|shape| (files, shape)))
    {
        for view in SPACES {
            let state = json!({"view": view, "embedding": {"weights": "length"}, "style": {"regions": {"shape": shape}}});
            let marks = scene(&mut solved(files, &state)).regions;
            assert!(
                !marks.points.is_empty() && marks.points.iter().all(|point| point.is_finite()),
                "{view} {shape}"
            );
        }
    }
}

#[test]
fn a_files_polygons_go_with_its_nodes_into_each_space() {
    // A red square whose hole is reached by a cut, with a spike into it; and a blue triangle beside it.
    let red = "P 14 0 0 90 0 90 90 70 70 90 90 0 90 0 0 30 30 30 60 60 60 60 30 30 30 0 0 0 0";
    let map = format!(
        "graph {{ graph [_background=\"C 7 -#ff0000 {red} C 7 -#0000ff P 3 90 0 180 45 90 90\"]; \
         red [pos=\"15,43\"]; hole [pos=\"44,47\"]; blue [pos=\"120,44\"]; sea [pos=\"170,85\"]; also [pos=\"75,12\"]; \
         red -- hole -- blue -- sea; also -- hole }}"
    );
    for view in &SPACES[..3] {
        let scene =
            scene(&mut solved(&[&map], &json!({"view": view, "embedding": {"method": "projection"}})));
        let projection = scene.space.projection(Camera::default(), VIEWPORT);
        let triangles = triangles(&scene, &*projection);
        let is_red = |&point: &ScenePoint| {
            let colors = colors_at(&triangles, projection.project(point).at + DVec2::new(0.013, 0.007));
            colors.iter().map(|color| color.0[0] > color.0[2]).collect::<Vec<_>>()
        };
        let found: Vec<Vec<bool>> = scene.graph.points.iter().map(is_red).collect();
        assert_eq!(found, [vec![true], vec![], vec![false], vec![], vec![true]], "{view}");
    }
}
