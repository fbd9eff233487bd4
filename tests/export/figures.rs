//! SVG figures are well formed, and their lines are where geometry says.

use std::f64::consts::{PI, TAU};

use geodesica::embedding::Space;
use geodesica::scene::color::Theme;
use geodesica::scene::export::{SceneFigure, legend_svg, svg, thumbnail_svg};
use geodesica::scene::legend::{Key, KeyShape, Legend};
use geodesica::scene::projection::Camera;
use geodesica::scene::style::{HyperbolicModel, SphereModel, Style, Surface, TorusModel};
use glam::{DVec2, DVec3};
use rand::{RngExt, SeedableRng};

use crate::reading::{elements, find, strokes};
use crate::subjects::{BACKBONE, Drawn, VIEWPORT, drawn, picture};

/// A figure from the default camera, and the length in it of the projection's unit.
fn figure(attributed: &Drawn, style: Style) -> (String, f64) {
    let scene = attributed.scene(&style, Theme::Light);
    let scale = scene.space.projection(Camera::default(), VIEWPORT).uniform().scale;
    (svg(&SceneFigure { camera: Some(Camera::default()), ..picture(&scene) }), scale)
}

fn scattered(space: Space, nodes: u32, edges: u32) -> Drawn {
    let mut random = rand_pcg::Pcg64::seed_from_u64(7);
    let mut point = || match (space, random.random::<f64>(), random.random::<f64>()) {
        (Space::Hyperbolic, u, v) => vec![8.0 * u, TAU * v],
        (Space::Spherical, u, v) => {
            DVec2::from_angle(TAU * v).extend(4.0 * u - 2.0).normalize().to_array().into()
        }
        (_, u, v) => vec![u, v],
    };
    let coordinates: Vec<Vec<f64>> = (0..nodes).map(|_| point()).collect();
    let edges: Vec<[u32; 2]> =
        (0..edges).map(|edge| [edge % nodes, (edge + 1 + edge / nodes) % nodes]).collect();
    drawn(space, &coordinates, &edges)
}

fn length(line: &[DVec2]) -> f64 {
    line.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

#[test]
fn every_model_is_well_formed_from_any_camera() {
    let models = [
        (HyperbolicModel::Poincare, SphereModel::Orthographic, TorusModel::Tile, Surface::Map),
        (HyperbolicModel::Klein, SphereModel::Stereographic, TorusModel::Tiling, Surface::Height),
        (HyperbolicModel::HalfPlane, SphereModel::EqualEarth, TorusModel::Doughnut, Surface::Curvature),
    ];
    let subjects = Space::ALL.map(|space| scattered(space, 30, 60));
    for (attributed, (hyperbolic, sphere, torus, surface)) in
        subjects.iter().chain([&BACKBONE.0]).flat_map(|attributed| models.map(|model| (attributed, model)))
    {
        let style = Style { hyperbolic, sphere, torus, surface, ..Style::default() };
        let scene = attributed.scene(&style, Theme::Dark);
        let close = Camera { zoom: 1e4, ..Camera::default().at(scene.graph.points[0]) };
        let broken = Camera { zoom: f64::NAN, ..close };
        for (camera, nodes) in [(None, vec![0, 9]), (Some(close), vec![0]), (Some(broken), vec![])] {
            let selection = attributed.selection(nodes, &style, Theme::Dark);
            let (basemap, selection) = (Some(&BACKBONE.1), Some(&selection));
            let figure = svg(&SceneFigure { basemap, selection, camera, ..picture(&scene) });
            assert!(!strokes(&figure, "graph").is_empty(), "{style:?} from {camera:?}");
            assert!(figure.len() < 1_000_000);
        }
        assert!(elements(&thumbnail_svg(&scene)).iter().all(|element| element.name != "text"));
        elements(&svg(&SceneFigure { viewport: DVec2::new(f64::NAN, -1.0), ..picture(&scene) }));
    }
}

#[test]
fn an_edge_in_the_poincare_disk_is_an_arc_square_to_the_rim() {
    let attributed = drawn(Space::Hyperbolic, &[vec![3.0, -0.7], vec![3.0, 0.7]], &[[0, 1]]);
    let (figure, scale) = figure(&attributed, Style::default());
    let end = 1.5_f64.tanh() * DVec2::from_angle(0.7);
    let centre = DVec2::X * (1.0 + end.length_squared()) / (2.0 * end.x);
    let [(arc, _)] = &strokes(&figure, "graph")[..] else { panic!("one arc") };
    assert!(arc.iter().all(|at| (at.distance(centre * scale) - centre.distance(end) * scale).abs() < 0.3));
    assert!(arc[arc.len() - 1].distance(end * scale) < 0.1);
    assert!(arc.len() <= 1 + 4 * 16, "at most four curves");
}

#[test]
fn an_edge_round_the_globe_turns_faint_at_the_limb() {
    let ends = [0.5_f64, 2.2].map(|angle| DVec3::new(angle.sin(), 0.0, angle.cos()).to_array().into());
    let (figure, scale) = figure(&drawn(Space::Spherical, &ends, &[[0, 1]]), Style::default());
    let [(far, faint), (near, strong)] = &strokes(&figure, "graph")[..] else { panic!("two pieces") };
    assert!(*faint < strong / 3.0);
    assert!((length(near) - scale * (1.0 - 0.5_f64.sin())).abs() < 0.3);
    assert!((length(far) - scale * (1.0 - 2.2_f64.sin())).abs() < 0.3);
}

#[test]
fn an_edge_over_a_corner_of_the_torus_is_in_three_pieces_inside_the_tile() {
    let attributed = drawn(Space::Toroidal, &[vec![0.4, 0.39], vec![0.6, 0.59]], &[[0, 1]]);
    let (figure, side) = figure(&attributed, Style::default());
    let pieces = strokes(&figure, "graph");
    assert_eq!(pieces.len(), 3);
    assert!(pieces.iter().flat_map(|piece| &piece.0).all(|at| at.abs().max_element() < side / 2.0 + 0.1));
    assert!((pieces.iter().map(|piece| length(&piece.0)).sum::<f64>() - 0.08_f64.sqrt() * side).abs() < 0.5);
}

#[test]
fn an_edge_round_the_back_of_the_world_map_leaves_by_both_sides() {
    let ends = [2.8_f64, -2.8].map(|angle| DVec3::new(angle.sin(), 0.0, angle.cos()).to_array().into());
    let style = Style { sphere: SphereModel::EqualEarth, ..Style::default() };
    let (figure, _) = figure(&drawn(Space::Spherical, &ends, &[[0, 1]]), style);
    let outline = find(&figure, "surface", "path")[0].lines().concat();
    let radian = outline.iter().map(|at| at.x).fold(0.0, f64::max) / PI;
    let pieces = strokes(&figure, "graph");
    assert_eq!(pieces.len(), 2);
    assert!(pieces.iter().all(|piece| (length(&piece.0) - (PI - 2.8) * radian).abs() < 0.3));
}

#[test]
fn the_underside_of_the_doughnut_is_left_out() {
    let coordinates = [vec![0.0, 0.0], vec![0.05, 0.0], vec![0.0, 0.5], vec![0.05, 0.5]];
    let style = Style { torus: TorusModel::Doughnut, ..Style::default() };
    let (figure, _) = figure(&drawn(Space::Toroidal, &coordinates, &[[0, 1], [2, 3]]), style);
    assert_eq!((strokes(&figure, "graph").len(), find(&figure, "graph", "circle").len()), (1, 2));
}

#[test]
fn an_arrowhead_points_at_its_target() {
    let attributed = drawn(Space::Euclidean, &[vec![0.0, 1.0], vec![0.0, -1.0]], &[[0, 1]]);
    let paths = find(&figure(&attributed, Style::default()).0, "graph", "path");
    let head = &paths.iter().find(|path| path.attributes["fill"] != "none").unwrap().lines()[0];
    assert!(head[0].x == 0.0 && head[0].y < head[1].y && head[1].y == head[2].y && head[1].y < 0.0);
}

#[test]
fn hostile_text_is_only_shown() {
    let hostile =
        ["<img src=x onerror=f()>", "</text><script>a&&b", "]]>\"'&amp;", "a\0\u{1b}\u{ffff}b", "東京 🙂"];
    let shown = hostile.map(|text| text.replace(['\0', '\u{1b}', '\u{ffff}'], ""));
    let mut scene = scattered(Space::Euclidean, 5, 5).scene(&Style::default(), Theme::Light);
    scene.labels = hostile.map(String::from).into();
    let key = |text: &str| Key::new(text, Theme::Light.palette().ink, KeyShape::Dot, 4.0);
    let in_every_part = |text: &str| Legend {
        keys: vec![key(text)],
        note: text.into(),
        ..Legend::bar(text.into(), &Theme::Light.diverging(), &[text])
    };
    scene.legends = hostile.map(in_every_part).into();
    // A label is there twice, once as its halo.
    for (file, copies) in [(svg(&picture(&scene)), 6), (legend_svg(&scene.legends, Theme::Light), 4)] {
        let elements = elements(&file);
        assert!(elements.iter().all(|element| !["img", "script"].contains(&element.name.as_str())));
        for text in &shown {
            assert_eq!(elements.iter().filter(|element| element.text == *text).count(), copies, "{text}");
        }
    }
}

#[test]
fn labels_do_not_overlap() {
    let mut scene = scattered(Space::Euclidean, 100, 100).scene(&Style::default(), Theme::Light);
    // Helvetica's digits and its n are 0.556 of the type size wide.
    scene.labels = vec!["n123456789".into(); 100];
    let texts = find(&svg(&picture(&scene)), "labels", "text").into_iter();
    let middles: Vec<DVec2> = texts
        .filter(|t| t.attributes["fill"] != "none")
        .map(|t| DVec2::new(t.number("x"), t.number("y")))
        .collect();
    assert!(middles.len() > 20);
    for (index, a) in middles.iter().enumerate() {
        assert!(middles[..index].iter().all(|b| (a.x - b.x).abs() >= 66.7 || (a.y - b.y).abs() >= 12.0));
    }
}

#[test]
fn the_contour_map_has_its_places_in_proportion_with_north_up() {
    let scene = BACKBONE.0.scene(&Style::default(), Theme::Light);
    let figure = svg(&SceneFigure { basemap: Some(&BACKBONE.1), ..picture(&scene) });
    let dots: Vec<DVec2> = find(&figure, "graph", "circle")
        .iter()
        .map(|c| DVec2::new(c.number("cx"), -c.number("cy")))
        .collect();
    let places = &scene.graph.points;
    let scale = length(&dots) / length(places);
    assert_eq!(dots.len(), places.len());
    assert!(
        dots.iter()
            .zip(places)
            .all(|(dot, place)| (dot - dots[0]).distance((place - places[0]) * scale) < 0.3)
    );
    assert_eq!(strokes(&figure, "graph").len(), scene.graph.strokes.len());
    assert!(
        ["surface", "shading", "map", "contours"]
            .iter()
            .all(|layer| !find(&figure, layer, "path").is_empty())
    );
    assert!(find(&figure, "legend", "text").iter().any(|text| text.text.contains("exaggerated")));
}

#[test]
fn a_large_graph_is_whole_in_few_bytes_and_sampled_in_its_thumbnail() {
    let style = Style { arrows: false, ..Style::default() };
    let scene = scattered(Space::Euclidean, 10_000, 100_000).scene(&style, Theme::Light);
    let figure = svg(&picture(&scene));
    let segments: usize = strokes(&figure, "graph").iter().map(|line| line.0.len() - 1).sum();
    assert!(segments == 100_000 && figure.len() < 3_000_000, "{segments} segments in {} bytes", figure.len());
    assert_eq!(
        elements(&thumbnail_svg(&scene)).iter().filter(|element| element.name == "path").count(),
        2000
    );
}
