//! The map of the delay from an origin: its colours, its isochrones and its places.

use super::outlook::Outlook;
use crate::scene::build::short;
use crate::scene::legend::{Key, KeyShape, Legend};
use crate::scene::projection::ScenePoint;
use crate::scene::relief::Wash;
use crate::scene::{Scene, Selection};
use crate::views::manifold::layers::isochrones::{DelayScale, Isochrones};
use crate::views::manifold::layers::places;
use crate::views::manifold::map::{FlatPaint, Map};

/// In CSS pixels.
const ORIGIN_RADIUS: f32 = 7.0;
const ISOCHRONE_WIDTH: f32 = 1.0;

/// The scale that takes in what is predicted at the places. A measurement may be far slower than its surroundings.
fn scale(map: Map, outlook: &Outlook) -> DelayScale {
    let points = map.manifold.places.iter().map(|place| ScenePoint::new(place.x, place.y));
    let farthest = points.map(|point| map.sample(&outlook.field.predicted_ms, point)).fold(0.0, f64::max);
    DelayScale::up_to(farthest).unwrap_or(DelayScale { step: 1.0, reach: 1.0 })
}

pub fn paint(map: Map, outlook: &Outlook) -> FlatPaint {
    let (scale, ramp, field) = (scale(map, outlook), map.theme.delay_from_origin(), &outlook.field);
    let title = format!("Delay from {}", short(outlook.origin.name()));
    FlatPaint {
        tints: field.predicted_ms.iter().map(|ms| ms / scale.reach).collect(),
        ramp,
        washes: vec![Wash::new(
            map.theme.palette().land,
            field.confidence.iter().map(|confidence| 1.0 - confidence),
        )],
        legend: Legend {
            note: "Predicted for a new site; faded where unsure.".into(),
            ..Legend::bar(title, &ramp, &scale.ticks())
        },
    }
}

/// Writes each place's delay in its label, and marks the origin.
pub fn draw(map: Map, outlook: &Outlook, scene: &mut Scene) {
    let palette = map.theme.palette();
    let mut nodes = places::nodes(map, outlook.data(), scene);
    nodes.retain(|&(place, _)| outlook.origin.index != Some(place as u32));
    for &(place, node) in &nodes {
        let delay = outlook.delays[place];
        places::mark_basis(map, &mut scene.graph.dots[node as usize], delay, palette.ink);
        scene.labels[node as usize] +=
            &format!(" {}{}", if delay.rtt_ms.is_some() { "" } else { "~" }, delay.brief());
    }
    let mut keys = places::basis_keys(map, &mut nodes.iter().map(|&(place, _)| outlook.delays[place]));
    keys.push(Key::new("Equal delay", palette.line, KeyShape::Line, ISOCHRONE_WIDTH));
    scene.legends.push(Legend { keys, ..Legend::default() });
    if let Some(node) = places::node_of(map, &outlook.origin, scene) {
        let dot = &mut scene.graph.dots[node as usize];
        (dot.radius, dot.fill, dot.rim) = (ORIGIN_RADIUS, palette.accent, palette.ink);
        places::lead_with(scene, &[node]);
    }
}

pub fn isochrones(map: Map, outlook: &Outlook, selection: &mut Selection) {
    let (field, color) = (&outlook.field, map.theme.palette().ink.with_opacity(0.45));
    let confidence_at = |point| map.sample(&field.confidence, point);
    let lines = Isochrones::new(map, &|point| map.sample(&field.predicted_ms, point), &confidence_at);
    let origin = map.manifold.frame.to_mesh(outlook.origin.position).into();
    let draw = |level| lines.draw(level, origin, color, ISOCHRONE_WIDTH, &mut selection.routes);
    selection.notes = scale(map, outlook).levels().map(draw).collect();
}
