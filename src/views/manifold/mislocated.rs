//! The marks of the places that were dropped as mislocated.
//!
//! Such a place often claims to be in a city that the map shows. Its mark must not pass for that city's, so it stands
//! clear of every other dot: at the end of a leader line, or only from a zoom that gives it room.

use std::f64::consts::TAU;

use super::map::Map;
use crate::scene::Scene;
use crate::scene::build::short;
use crate::scene::legend::{Key, KeyShape, Legend};
use crate::scene::marks::Dot;
use crate::scene::projection::ScenePoint;

/// The label of the marks' key in the legend.
pub const MISLOCATED: &str = "Probably mislocated";
/// In CSS pixels.
const RADIUS: f32 = 2.8;
const LEADER_WIDTH: f32 = 1.0;
/// How far a mark keeps from other dots, as a fraction of the width that the places span: about 20 pixels at home.
const CLEARANCE: f64 = 0.025;
/// The lengths of leader that are tried, in clearances.
const LEADERS: [f64; 2] = [1.3, 2.0];
const DIRECTIONS: u32 = 12;
/// Among more places than this, a mark beside another may get no label to explain it, and so waits for the zoom.
const MAX_LABELLED_PLACES: usize = 35;
const WAITING_ZOOMS: [f64; 3] = [3.0, 6.0, 12.0];
/// The legend names up to this many, in case their labels find no room.
const MAX_NAMED: usize = 2;

/// Adds a node for each of [`Map::dropped_places`].
pub fn add_dropped_places(scene: &mut Scene, map: Map) {
    let (first, palette) = (scene.ids.len(), scene.theme.palette());
    let kept = || scene.graph.points.iter().copied();
    let size = kept().fold(ScenePoint::MIN, ScenePoint::max) - kept().fold(ScenePoint::MAX, ScenePoint::min);
    let clearance = CLEARANCE * size.max_element();
    let zooms = if map.style.thinned && first > MAX_LABELLED_PLACES { &WAITING_ZOOMS[..] } else { &[1.0] };
    let mut waiting = 0;
    for (place, node) in map.dropped_places().zip(first as u32..) {
        let claimed = ScenePoint::new(place.x, place.y);
        let (at, zoom) = clear_spot(map, &scene.graph.points, claimed, clearance, zooms);
        scene.ids.push(place.id.clone());
        scene.labels.push(format!("{} (left out)", short(&place.label)));
        if map.style.labels {
            // It is labelled as soon as its neighbours have been, so that it takes the room of none of them.
            let reach = 2.0 * LEADERS[0] * clearance / zoom;
            let is_near = |&other: &u32| scene.graph.points[other as usize].distance(claimed) < reach;
            let after = scene.label_order.iter().rposition(is_near);
            let rank = after.map_or(scene.label_order.len(), |rank| (rank + 1).max(scene.hubs));
            scene.label_order.insert(rank, node);
        }
        scene.graph.points.push(at);
        scene.graph.dots.push(Dot { point: node, radius: RADIUS, fill: palette.caution, rim: palette.ink });
        if at != claimed {
            scene.regions.line(
                [0.0, 0.25, 0.5, 0.75, 1.0].map(|t| claimed.lerp(at, t)),
                palette.line,
                LEADER_WIDTH,
            );
        }
        if zoom > 1.0 {
            scene.detail.dots.resize(node as usize, 0.0);
            scene.detail.dots.push(zoom as f32);
            waiting += 1;
        }
    }
    if scene.ids.len() > first {
        let keys = vec![Key::new(MISLOCATED, palette.caution, KeyShape::Dot, RADIUS)];
        let names: Vec<String> = map.dropped_places().map(|place| short(&place.label)).collect();
        let note = match waiting {
            0 if names.len() <= MAX_NAMED => format!("Left out: {}.", names.join(", ")),
            0 => String::new(),
            _ => format!("Zoom in for {waiting} beside other places."),
        };
        scene.legends.push(Legend { keys, note, ..Legend::default() });
    }
}

/// Where to draw a mark, and from which zoom: where it claims to be, at home or at the first of `zooms` that clears it
/// of the `dots`. Failing that, it takes the roomiest spot nearby at the last, whose leader is too short to see at home.
fn clear_spot(
    map: Map,
    dots: &[ScenePoint],
    claimed: ScenePoint,
    clearance: f64,
    zooms: &[f64],
) -> (ScenePoint, f64) {
    // On the globe, a step in longitude shrinks towards the poles.
    let narrowing = if map.manifold.is_globe() { libm::cos(TAU * claimed.y).max(0.1) } else { 1.0 };
    let scale = ScenePoint::new(narrowing, 1.0);
    let offsets = dots.iter().map(|&dot| (dot - claimed) * scale);
    let near: Vec<ScenePoint> =
        offsets.filter(|offset| offset.length() < 2.0 * LEADERS[1] * clearance).collect();
    let room = |offset: ScenePoint| near.iter().map(|dot| dot.distance(offset)).fold(f64::INFINITY, f64::min);
    let mut most = room(ScenePoint::ZERO);
    if most >= clearance {
        return (claimed, 1.0);
    }
    let zoom = zooms.iter().find(|&zoom| most >= clearance / zoom).or(zooms.last()).copied().unwrap_or(1.0);
    let (needed, mut spot) = (clearance / zoom, claimed);
    for length in LEADERS {
        if most >= needed {
            break;
        }
        for direction in 0..DIRECTIONS {
            let (sin, cos) = libm::sincos(TAU * f64::from(direction) / f64::from(DIRECTIONS));
            let offset = ScenePoint::new(cos, sin) * length * needed;
            let (at, own) = (claimed + offset / scale, room(offset));
            if own > most && map.covers(at) {
                (spot, most) = (at, own);
            }
        }
    }
    (spot, zoom)
}
