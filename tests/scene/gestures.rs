//! The same gestures in every space.

use geodesica::scene::color::Theme;
use geodesica::scene::explorer::{Explorer, Hit};
use geodesica::scene::labels::Rectangle;
use geodesica::scene::projection::Camera;
use geodesica::session::Session;
use geodesica::task::{Progress, Stepper};
use geodesica::views::Frame;
use glam::DVec2;

use crate::{VIEWPORT, example, explorer, file, models, solved, state};

/// The manifold, and each model of each geometry.
fn explorers() -> Vec<(String, Explorer)> {
    let graph = example(&["miserables.graphml"]);
    let mut all: Vec<_> =
        models().into_iter().map(|state| (state.clone(), explorer(&mut solved(&graph, &state)))).collect();
    all.push((
        "manifold".into(),
        explorer(&mut solved(&example(&["uunet-places.csv", "uunet-latencies.csv"]), "{}")),
    ));
    all
}

/// The node in view that is nearest to where recentring puts nodes.
fn middle_node(explorer: &Explorer) -> (u32, DVec2) {
    let focus = explorer.navigator.projection(&explorer.scene).focus();
    let shown =
        (0..explorer.scene.ids.len() as u32).filter_map(|node| Some((node, explorer.screen_position(node)?)));
    shown.min_by(|a, b| a.1.distance(focus).total_cmp(&b.1.distance(focus))).unwrap()
}

fn drag(explorer: &mut Explorer, from: DVec2, to: DVec2) {
    explorer.navigator.grab(&explorer.scene, from);
    explorer.navigator.drag(&explorer.scene, to, 1.0);
    explorer.navigator.release(&explorer.scene);
}

fn positions(explorer: &Explorer) -> Vec<DVec2> {
    let projection = explorer.navigator.projection(&explorer.scene);
    explorer.scene.graph.points.iter().map(|&point| projection.project(point).at).collect()
}

#[test]
fn a_grabbed_node_follows_the_pointer_and_a_loop_of_drags_leaves_the_picture_as_it_was() {
    for (name, mut explorer) in explorers() {
        let (before, (node, start)) = (positions(&explorer), middle_node(&explorer));
        assert_eq!(explorer.pick(start, 4.0), Some(Hit::Node(node)), "{name}");
        let corners = [(0.0, 0.0), (40.0, 0.0), (40.0, -30.0), (0.0, -30.0), (0.0, 0.0)]
            .map(|c| start + DVec2::from(c));
        for leg in corners.windows(2) {
            drag(&mut explorer, leg[0], leg[1]);
            assert!(explorer.screen_position(node).unwrap().distance(leg[1]) < 0.01, "{name}");
        }
        assert!(before.iter().zip(positions(&explorer)).all(|(a, b)| a.distance(b) < 0.05), "{name}");
    }
}

#[test]
fn zooming_keeps_still_what_is_under_the_pointer() {
    for (name, mut explorer) in explorers() {
        let (node, at) = middle_node(&explorer);
        explorer.navigator.zoom(&explorer.scene, at, 3.0);
        assert!(explorer.screen_position(node).unwrap().distance(at) < 0.01, "{name}");
    }
}

#[test]
fn recentring_flies_smoothly_to_the_middle() {
    for (name, mut explorer) in explorers() {
        explorer.navigator.animated = true;
        let point = explorer.scene.graph.points[3];
        explorer.navigator.recentre(&explorer.scene, point);
        let mut frames = 0;
        while explorer.advance(16.0) {
            assert!(positions(&explorer).iter().all(|at| at.is_finite()), "{name}");
            frames += 1;
        }
        let projection = explorer.navigator.projection(&explorer.scene);
        assert!(frames > 10 && projection.project(point).at.distance(projection.focus()) < 0.01, "{name}");
    }
}

#[test]
fn the_graph_cannot_be_dragged_out_of_sight() {
    for (name, mut explorer) in explorers() {
        for _ in 0..12 {
            drag(&mut explorer, DVec2::new(-300.0, 0.0), DVec2::new(2000.0, 500.0));
            let mut nodes = 0..explorer.scene.ids.len() as u32;
            assert!(nodes.any(|node| explorer.screen_position(node).is_some()), "{name}");
        }
    }
}

#[test]
fn a_camera_from_a_damaged_file_still_gives_finite_positions() {
    for (name, mut explorer) in explorers() {
        for number in [f64::NAN, -1e300, 0.0, 1e300] {
            let camera = Camera { centre: [number; 2], zoom: number, turn: number, tilt: number };
            explorer.navigator.jump(&explorer.scene, Some(camera));
            explorer.rest();
            assert!(positions(&explorer).iter().all(|at| at.is_finite()), "{name} at {number}");
        }
    }
}

#[test]
fn labels_never_overlap_or_leave_the_viewport() {
    for (name, mut explorer) in explorers() {
        for zoom in [1.0, 2.5] {
            explorer.navigator.zoom(&explorer.scene, DVec2::ZERO, zoom);
            let labels = explorer.labels(&[], &mut |text| 7.0 * text.chars().count() as f64);
            assert!(zoom > 1.0 || labels.len() >= 3, "{name}");
            for (index, a) in labels.iter().enumerate() {
                assert!(a.area.low.min_element() >= 0.0 && a.area.high.cmple(VIEWPORT).all(), "{name}");
                let apart = |b: &&_| {
                    let b: &geodesica::scene::labels::Label = b;
                    (a.area.low.max(b.area.low) - a.area.high.min(b.area.high)).max_element() >= 0.0
                };
                assert_eq!(labels[..index].iter().filter(apart).count(), index, "{name}");
            }
        }
    }
}

/// A binary tree of 255 nodes, whose leaves lie near the rim of the hyperbolic plane.
fn tree(json: &str) -> Session {
    let edges: String = (1..255).map(|node| format!("n{} n{node}\n", (node - 1) / 2)).collect();
    solved(&[file("tree.txt", &edges)], json)
}

#[test]
fn a_revealed_pair_is_on_screen_and_labelled_with_its_geodesic_through_the_middle() {
    let mut session = tree("{}");
    for model in models() {
        let mut picked = state(&model);
        picked.selection = vec!["n127".into(), "n254".into()];
        session.configure(&picked, Theme::Light).unwrap();
        session.finish();
        let mut explorer = explorer(&mut session);
        let pair = ["n127", "n254"].map(|id| explorer.scene.node(id).unwrap());
        explorer.navigator.recentre(&explorer.scene, explorer.scene.graph.points[pair[0] as usize]);
        explorer.navigator.zoom(&explorer.scene, DVec2::ZERO, 1.2);
        // A card over each corner.
        let cards = [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE].map(|corner| {
            let low = corner * (VIEWPORT - 240.0);
            Rectangle { low, high: low + 240.0 }
        });
        explorer.labels(&cards, &mut |_| 30.0);
        explorer.reveal(&pair);
        explorer.rest();
        let labels = explorer.labels(&cards, &mut |_| 30.0);
        assert!(labels.iter().any(|label| label.text == "n254"), "{model}");
        if ["poincare", "klein"].iter().any(|disk| model.contains(disk)) {
            let [a, b] = pair.map(|node| explorer.screen_position(node).unwrap());
            assert!((a + b).length() < 0.01 && labels.iter().any(|label| label.text == "n127"), "{model}");
        }
    }
}

#[test]
fn the_centred_node_stays_through_a_change_of_method_or_seed_but_not_of_geometry() {
    let mut session = tree("{}");
    let mut explorer = explorer(&mut session);
    let node = explorer.scene.node("n200").unwrap();
    explorer.navigator.recentre(&explorer.scene, explorer.scene.graph.points[node as usize]);
    let mut offset_after = |json: &str| {
        session.configure(&state(json), Theme::Light).unwrap();
        loop {
            let progress = session.step();
            if let Some(Frame::Scene(update)) = session.frame() {
                explorer.apply(update);
            }
            if progress == Progress::Done {
                return explorer.screen_position(node).map_or(f64::INFINITY, DVec2::length);
            }
        }
    };
    for json in [
        r#"{"embedding":{"seed":1}}"#,
        r#"{"embedding":{"method":"classical"}}"#,
        r#"{"embedding":{"method":"sparse"},"style":{"hyperbolic":"half-plane"}}"#,
    ] {
        assert!(offset_after(json) < 0.01, "{json}");
    }
    assert!(offset_after(r#"{"view":"euclidean"}"#) > 20.0);
}
