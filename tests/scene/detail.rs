//! Level of detail and hubs: what is picked, labelled and exported is what is drawn.

use geodesica::scene::detail::Detail;
use geodesica::scene::explorer::{Explorer, Hit};
use geodesica::scene::export::{SceneFigure, svg};
use geodesica::scene::labels::{Label, from_top_left};
use geodesica::scene::marks::Stroke;
use geodesica::scene::projection::{Camera, ScenePoint};
use geodesica::scene::{Scene, Selection, Update};
use glam::DVec2;

use crate::world::WORLD;
use crate::{VIEWPORT, explorer_of};

/// Named places on the world map, of which the first `hubs` are hubs, and no links.
fn places(named: &[(&str, f64, f64)], hubs: usize) -> Scene {
    let mut scene = Scene { detail: Detail::default(), hubs, legends: Vec::new(), ..WORLD.clone() };
    scene.labels = named.iter().map(|place| place.0.into()).collect();
    scene.ids.clone_from(&scene.labels);
    scene.label_order = (0..named.len() as u32).collect();
    scene.graph.points = named.iter().map(|&(_, east, north)| ScenePoint::new(east, north) / 360.0).collect();
    scene.graph.dots.truncate(named.len());
    scene.graph.strokes.clear();
    scene
}

/// West to East is always drawn. Minor and its link to West wait for three times the zoom.
fn thinned() -> Scene {
    let mut scene = places(&[("West", -20.0, 0.0), ("Minor", 0.0, 5.0), ("East", 60.0, -5.0)], 0);
    scene.graph.strokes = [[0, 1], [0, 2]].map(|ends| Stroke { ends, ..WORLD.graph.strokes[0] }).to_vec();
    scene.detail = Detail { strokes: vec![3.0], dots: vec![0.0, 3.0] };
    scene
}

fn labels(explorer: &mut Explorer) -> Vec<Label> {
    explorer.labels(&[], &mut |text| 6.5 * text.len() as f64)
}

/// Whether Minor is picked, its link is picked, it is labelled, and the figure has its dot and its name.
fn minor_shows(magnification: f64, selected: Vec<u32>) -> [bool; 5] {
    let (scene, selection) = (thinned(), Selection::of(selected));
    let mut explorer = explorer_of(scene.clone());
    explorer.apply(Update { selection: Some(selection.clone()), ..Update::default() });
    let home = explorer.navigator.home();
    let camera = Some(Camera { zoom: magnification * home.zoom, ..home }.at(scene.graph.points[1]));
    explorer.navigator.jump(&scene, camera);
    explorer.rest();
    let on_link =
        explorer.navigator.projection(&scene).along(scene.graph.points[0], scene.graph.points[1], 0.7, 0);
    let dot = explorer.screen_position(1).expect("a dot that waits is still found");
    let selection = Some(&selection);
    let figure = svg(&SceneFigure {
        scene: &scene,
        basemap: None,
        selection,
        camera,
        viewport: VIEWPORT,
        legend: false,
    });
    [
        explorer.pick(dot, 4.0) == Some(Hit::Node(1)),
        explorer.pick(on_link.at, 4.0) == Some(Hit::Stroke(0)),
        labels(&mut explorer).iter().any(|label| label.text == "Minor"),
        figure.contains("cx=\"0\" cy=\"0\""),
        figure.contains(">Minor<"),
    ]
}

#[test]
fn a_mark_waits_for_its_zoom_unless_it_or_its_neighbour_is_selected() {
    assert_eq!(minor_shows(1.0, vec![]), [false; 5]);
    assert_eq!(minor_shows(2.0, vec![2]), [false; 5]);
    assert_eq!(minor_shows(3.0, vec![]), [true; 5]);
    assert_eq!(minor_shows(1.0, vec![1]), [true; 5]);
    assert_eq!(minor_shows(1.0, vec![0]), [true; 5]);
}

#[test]
fn a_mark_fades_in_without_a_jump_and_never_shows_at_home() {
    let Scene { graph, .. } = thinned();
    for full_from in [1.2, 3.0, 40.0] {
        let detail = Detail { strokes: vec![full_from], dots: vec![full_from] };
        let zooms = (0..=100).map(|step| f64::from(full_from).powf(f64::from(step) / 100.0));
        let opacities: Vec<f64> =
            zooms.map(|zoom| detail.applied(&graph, zoom).dots[0].fill.opacity()).collect();
        assert_eq!([opacities[0], opacities[100]], [0.0, graph.dots[0].fill.opacity()]);
        assert!(opacities.windows(2).all(|pair| (0.0..0.15).contains(&(pair[1] - pair[0]))), "{opacities:?}");
        assert_eq!([1.0, f64::from(full_from)].map(|zoom| detail.waiting_strokes(zoom)), [1, 0]);
    }
}

#[test]
fn five_hubs_in_one_corner_of_the_world_are_all_named_and_no_label_covers_one() {
    let named = [
        ("Frankfurt", 8.7, 50.1),
        ("London", -0.1, 51.5),
        ("Amsterdam", 4.9, 52.4),
        ("Paris", 2.4, 48.9),
        ("Brussels", 4.4, 50.8),
        ("Prague", 14.4, 50.1),
        ("Dublin", -6.3, 53.3),
        ("Honolulu", -157.9, 21.3),
        ("Auckland", 174.8, -36.8),
    ];
    let mut explorer = explorer_of(places(&named, 5));
    let placed = labels(&mut explorer);
    let hubs: Vec<DVec2> =
        (0..5).map(|hub| from_top_left(explorer.screen_position(hub).unwrap(), VIEWPORT)).collect();
    for (index, label) in placed.iter().enumerate() {
        let distance = |at: DVec2| at.clamp(label.area.low, label.area.high).distance(at);
        assert_eq!(label.is_hub, index < 5, "{placed:?}");
        assert!(hubs.iter().all(|&hub| distance(hub) > 2.0), "{label:?}");
        let gap = |other: &Label| label.area.low.max(other.area.low) - label.area.high.min(other.area.high);
        assert!(placed[..index].iter().all(|other| gap(other).max_element() >= 0.0), "{label:?}");
        // A hub's name is beside its dot, or joined to it.
        if let Some(&hub) = hubs.get(index) {
            let [from, to] = label.leader.unwrap_or([hub; 2]);
            assert!(from.distance(hub) < 8.0 && distance(to) < 12.0, "{label:?}");
        }
    }
    assert!(placed.iter().any(|label| label.leader.is_some()));
    let scene = &explorer.scene;
    let figure = svg(&SceneFigure {
        scene,
        basemap: None,
        selection: None,
        camera: None,
        viewport: VIEWPORT,
        legend: false,
    });
    assert!(named[..5].iter().all(|(name, ..)| figure.contains(&format!("bold\">{name}<"))));
}
