//! The same gestures in every space.

use geodesica::scene::explorer::{Explorer, Hit};
use geodesica::scene::projection::Camera;
use glam::DVec2;

use crate::{VIEWPORT, example, explorer, models, solved};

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
