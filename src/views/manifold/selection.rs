//! What is drawn on the manifold for the selected places.

use std::f64::consts::TAU;

use super::layers::MapLayers;
use super::map::Map;
use crate::manifold::Manifold;
use crate::scene::Selection;
use crate::scene::legend::{Key, KeyShape};
use crate::scene::marks::Marks;
use crate::scene::projection::{ScenePoint, globe_vector};
use crate::views::graph::{BASELINE_WIDTH, GEODESIC_WIDTH, cased_line};

/// What is drawn for the selected ids: the `selection` of the manifold's own places, and for a dropped place a ring and
/// what the layers add.
pub fn of_ids(map: Map, layers: &MapLayers, ids: &[String], mut selection: Selection) -> Selection {
    let [id] = ids else { return selection };
    selection.nodes.extend(map.dropped_node(ids));
    let keys: Vec<Key> =
        layers.iter().flat_map(|layer| layer.mark_left_out(map, id, &mut selection)).collect();
    if keys.is_empty() { selection } else { selection.with_keys(keys) }
}

/// Two places have their geodesic beside their great circle, and three a path by the middle one. The layers mark
/// any other selection, and an exclusive one all.
pub fn selection(map: Map, layers: &MapLayers, nodes: Vec<u32>) -> Selection {
    let mut selection = Selection::of(nodes);
    let marks = &mut selection.routes;
    let mut keys = Vec::new();
    let is_level = layers.iter().any(|layer| layer.is_exclusive());
    let names = match selection.nodes[..] {
        [a, b] if !is_level => {
            keys.extend(layers.iter().filter_map(|layer| layer.mark_pair(map, [a, b], marks)));
            geodesic(marks, map, [a, b]);
            great_circle(marks, map, [a, b]);
            ["Geodesic", if map.is_geographic() { "Great circle" } else { "Straight line" }]
        }
        [source, relay, target] if !is_level => {
            geodesic(marks, map, [source, relay]);
            geodesic(marks, map, [relay, target]);
            great_circle(marks, map, [source, target]);
            ["By the relay", "Direct"]
        }
        _ => {
            let keys = layers.shown().flat_map(|layer| layer.mark_selection(map, &mut selection)).collect();
            return selection.with_keys(keys);
        }
    };
    let palette = map.theme.palette();
    keys.extend([
        Key::new(names[0], palette.accent, KeyShape::Line, GEODESIC_WIDTH),
        Key::new(names[1], palette.comparison, KeyShape::Dashes, BASELINE_WIDTH),
    ]);
    selection.with_keys(keys)
}

/// How many pieces a line needs in order to lie on the surface.
fn pieces(manifold: &Manifold, a: ScenePoint, b: ScenePoint) -> f64 {
    if manifold.is_globe() {
        globe_vector(a).angle_between(globe_vector(b)) / TAU / 0.002
    } else {
        a.distance(b) / 0.005
    }
}

fn points_of(manifold: &Manifold, ends: [u32; 2]) -> [[f64; 2]; 2] {
    ends.map(|end| &manifold.places[end as usize]).map(|place| [place.x, place.y])
}

/// The geodesic of the surface as shown.
fn geodesic(marks: &mut Marks, map: Map, ends: [u32; 2]) {
    let Map { manifold, theme, .. } = map;
    let [from, to] = points_of(manifold, ends);
    let path = manifold.path(&map.heights(), from, to);
    let points = path.windows(2).flat_map(|ends| {
        let (a, b) = (ScenePoint::from(ends[0]), ScenePoint::from(ends[1]));
        let count = pieces(manifold, a, b).ceil() as u32;
        // On the globe a step may cross ±180°.
        let step = b - a - ScenePoint::X * if manifold.is_globe() { (b.x - a.x).round() } else { 0.0 };
        (0..count).map(move |piece| a + step * f64::from(piece) / f64::from(count))
    });
    let path: Vec<ScenePoint> = points.chain([to.into()]).collect();
    cased_line(marks, &path, theme.palette().accent, GEODESIC_WIDTH, theme);
}

/// The great circle, in dashes.
fn great_circle(marks: &mut Marks, Map { manifold, theme, .. }: Map, ends: [u32; 2]) {
    let [from, to] = points_of(manifold, ends);
    let samples = 4 * (pieces(manifold, from.into(), to.into()) / 4.0) as usize + 7;
    let circle: Vec<ScenePoint> =
        manifold.frame.great_circle(from, to, samples).into_iter().map(ScenePoint::from).collect();
    for dash in circle.windows(3).step_by(4) {
        // A great circle that leaves one side of the map comes back at the other.
        if pieces(manifold, dash[0], dash[2]) < 40.0 {
            marks.line(dash.iter().copied(), theme.palette().comparison, BASELINE_WIDTH);
        }
    }
}
