//! The three complaints of the dissertation's participants, measured on the screen.

use geodesica::embedding::Space;
use geodesica::scene::Scene;
use geodesica::scene::navigator::Navigator;
use geodesica::scene::projection::Camera;
use geodesica::study::{Design, Family, Study, StudyLook};
use glam::{DVec2, dvec2};

use crate::{USUAL, made};

const VIEWPORT: DVec2 = dvec2(900.0, 680.0);

fn at_home(scene: &Scene) -> Navigator {
    let mut navigator = Navigator::default();
    navigator.viewport = VIEWPORT;
    navigator.fit(scene);
    navigator
}

/// How many nodes have an edge that is not their own within their disc, each seen in the middle of the picture.
fn crossed_nodes(study: &Study, condition: Space) -> usize {
    let crossed = |drawn| {
        let scene = Scene::of_stimulus(drawn, condition, &[], StudyLook::Clear).unwrap();
        let (home, points) = (at_home(&scene).goal(), &scene.graph.points);
        let is_crossed = |&node: &usize| {
            let projection = scene.space.projection(home.at(points[node]), VIEWPORT);
            let mut others =
                scene.graph.strokes.iter().filter(|stroke| !stroke.ends.contains(&(node as u32)));
            others.any(|stroke| {
                let [a, b] = stroke.ends.map(|end| points[end as usize]);
                (0..projection.copies() * 8).any(|piece| {
                    let [start, end] =
                        [0, 1].map(|end| projection.along(a, b, f64::from(piece % 8 + end) / 8.0, piece / 8));
                    let share = (-start.at.dot(end.at - start.at) / start.at.distance_squared(end.at))
                        .clamp(0.0, 1.0);
                    start.fade > 0.5 && start.at.lerp(end.at, share).length() < 6.0
                })
            })
        };
        (0..points.len()).filter(is_crossed).count()
    };
    study.graphs.values().map(crossed).sum()
}

#[test]
fn nodes_are_moved_off_other_nodes_edges_at_little_cost() {
    let torus = |look| {
        made(Design {
            conditions: vec![Space::Toroidal],
            generated: vec![Family::TorusLarge],
            look,
            ..Design::default()
        })
    };
    let plain = made(Design { look: StudyLook::Dissertation, ..Design::default() });
    for (plain, clear) in [(&plain, &*USUAL), (&torus(StudyLook::Dissertation), &torus(StudyLook::Clear))] {
        for &condition in &clear.design.conditions {
            let [before, after] = [plain, clear].map(|study| crossed_nodes(study, condition));
            let distortion = [plain, clear].map(|study| {
                study.graphs.values().map(|drawn| drawn.layout(condition).unwrap().distortion).sum::<f64>()
                    / study.graphs.len() as f64
            });
            println!("{condition:?}: {before} crossed nodes, then {after}; distortion {distortion:.3?}");
            assert!(after * 10 < before && distortion[1] < distortion[0] + 0.02, "{condition:?}");
        }
    }
}

#[test]
fn a_highlighted_node_shows_that_it_is_a_neighbour_and_stays_highlighted() {
    let drawn = &USUAL.graphs["tree"];
    let [asked, hovered] = drawn.graph().unwrap().edges()[0];
    let colours = |look, hovered| {
        let scene = Scene::of_stimulus(drawn, Space::Euclidean, &[asked.to_string()], look).unwrap();
        let marks = scene.stimulus.as_ref().unwrap().highlight(&scene.graph, hovered);
        let on_node = marks
            .dots
            .iter()
            .filter(|dot| marks.points[dot.point as usize] == scene.graph.points[asked as usize]);
        on_node.map(|dot| dot.fill.0).collect::<Vec<_>>()
    };
    let (orange, magenta) = ([0xe6, 0x9f, 0, 0xff], [0xcc, 0x79, 0xa7, 0xff]);
    assert_eq!(colours(StudyLook::Clear, None), [orange]);
    assert_eq!(colours(StudyLook::Clear, Some(hovered)), [magenta, orange]);
    assert_eq!(colours(StudyLook::Dissertation, Some(hovered)), [orange]);
}

#[test]
fn a_drag_follows_the_pointer_inside_and_keeps_its_pace_at_the_rim() {
    for condition in [Space::Hyperbolic, Space::Spherical] {
        let scene =
            Scene::of_stimulus(&USUAL.graphs["sphere-small"], condition, &[], StudyLook::Clear).unwrap();
        let mut navigator = at_home(&scene);
        let radius = navigator.projection(&scene).uniform().scale;
        let (from, to) = (dvec2(-0.6, 0.3) * radius, dvec2(0.5, 0.5) * radius);
        let held = navigator.projection(&scene).unproject(from);
        navigator.grab(&scene, from);
        navigator.drag(&scene, to, 1.0);
        assert!(navigator.projection(&scene).project(held).at.distance(to) < 1e-6);

        // What is in the middle moves the way of the pointer, at a third to three times its pace.
        for share in [0.9, 0.99, 1.0, 1.3] {
            for step in [dvec2(4.0, 0.0), dvec2(-4.0, 0.0), dvec2(0.0, 4.0)] {
                navigator.jump(&scene, Some(Camera::default()));
                navigator.grab(&scene, dvec2(share * radius, 0.0));
                navigator.drag(&scene, dvec2(share * radius, 0.0) + step, 1.0);
                let pace =
                    navigator.projection(&scene).project(DVec2::ZERO).at.dot(step) / step.length_squared();
                assert!((0.33..3.0).contains(&pace), "{condition:?} at {share} by {step}: {pace}");
            }
        }
        navigator.jump(&scene, Some(Camera::default()));
        navigator.zoom(&scene, dvec2(0.98 * radius, 0.0), 0.8);
        assert!(navigator.goal().centre[0] < 0.8, "{:?}", navigator.goal());
    }
}

#[test]
fn a_flat_graph_shows_the_edge_of_every_curved_or_wrapped_space() {
    let conditions = Space::ALL[1..].to_vec();
    let study = made(Design { conditions, generated: vec![Family::PlaneSmall], ..Design::default() });
    for drawn in study.graphs.values().chain(study.training_graphs.values()) {
        for &condition in &study.design.conditions {
            let scene = Scene::of_stimulus(drawn, condition, &[], StudyLook::Clear).unwrap();
            let projection = at_home(&scene).projection(&scene);
            let rim =
                projection.outline().concat().into_iter().fold(DVec2::ZERO, |reach, at| reach.max(at.abs()));
            let filled = scene
                .graph
                .points
                .iter()
                .map(|&point| (projection.project(point).at / rim).length())
                .fold(0.0, f64::max);
            assert!(rim.cmplt(VIEWPORT / 2.0).all() && filled > 0.7, "{condition:?}: {rim}, {filled}");
        }
    }
}
