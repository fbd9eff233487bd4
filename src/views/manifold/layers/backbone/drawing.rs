//! The backbone's links, a route over them, and an outage, as marks.

use super::analysis::{BackboneAnalysis, WhatIf};
use crate::data::{Attributes, Sorting};
use crate::numeric::format::round_step;
use crate::scene::Scene;
use crate::scene::attributed_graph::{AttributedGraph, CURVATURE, LOAD, add};
use crate::scene::hierarchy::{LOAD_TITLE, curvature_legend};
use crate::scene::legend::{Key, KeyShape, Legend};
use crate::scene::marks::Marks;
use crate::views::details::signed;
use crate::views::graph::{GEODESIC_WIDTH, cased_line};
use crate::views::manifold::map::Map;

/// The width in CSS pixels of a link that is down.
const DOWN_WIDTH: f32 = 2.4;
/// So many of the places that are slowed most have their added delay in their labels.
const ANNOTATED_PLACES: usize = 8;
/// So many of the worst off are labelled as hubs are, which finds them room in a crowd.
const BOLD_LOSERS: usize = 3;

/// The manifold's places, with the backbone's links between them.
pub fn graph(own: &AttributedGraph, analysis: BackboneAnalysis) -> AttributedGraph {
    let links = &analysis.backbone.links;
    let mut edges = Attributes::default();
    add(&mut edges, "rtt_ms", links.iter().map(|link| link.rtt_ms).collect());
    add(&mut edges, LOAD, analysis.loads().links.clone());
    add(&mut edges, CURVATURE, links.iter().map(|link| link.curvature).collect());
    let mut attributed = own.with_edges(links.iter().map(|link| link.ends).collect(), edges);
    let nodes = &mut attributed.network.node_attributes;
    add(nodes, "transit", analysis.loads().places.clone());
    if analysis.what_if.is_some() {
        add(
            nodes,
            "added_ms",
            (0..analysis.data.places.len()).map(|place| analysis.mean_added_ms(place)).collect(),
        );
    }
    attributed
}

/// Finishes a scene of the backbone's [`graph`].
pub fn draw(map: Map, analysis: BackboneAnalysis, scene: &mut Scene) {
    let widths = scene.legends.iter_mut().find(|legend| legend.title == LOAD_TITLE);
    if let Some(widths) = widths.filter(|_| analysis.backbone.is_inferred) {
        widths.title = "Inferred backbone".into();
    }
    if let Some(what_if) = analysis.what_if {
        let mut keys = draw_detours(map, analysis, scene);
        keys.extend(draw_losers(map, analysis, what_if, scene));
        scene.legends.insert(1, Legend { keys, ..Legend::default() });
    }
}

/// Breaks the links that are down, and picks out those that take over their load.
fn draw_detours(map: Map, analysis: BackboneAnalysis, scene: &mut Scene) -> Vec<Key> {
    /// A link that gains less than this fraction of the greatest gain stays muted.
    const MIN_GAIN: f64 = 0.1;
    let (palette, alarm) = (map.theme.palette(), map.theme.diverging().at(0.0));
    let mut keys = vec![Key::new("Down", alarm, KeyShape::Dashes, DOWN_WIDTH)];
    for &link in analysis.down() {
        let course = map.course(analysis.backbone.links[link].ends);
        course.chunks(3).filter_map(|dash| dash.get(..2)).for_each(|dash| {
            scene.regions.line(dash.iter().copied(), alarm, DOWN_WIDTH);
        });
    }
    let gain = |link: usize| analysis.loads().links[link] - analysis.backbone.loads.links[link];
    let greatest = (0..analysis.backbone.links.len()).map(gain).fold(0.0, f64::max);
    // Only the default colours give way to the outage's.
    let by_curvature = curvature_legend(scene);
    for (stroke, &link) in scene.graph.strokes.iter_mut().zip(&scene.edges) {
        stroke.color = match by_curvature {
            // It is still there to be picked.
            _ if analysis.down().contains(&(link as usize)) => stroke.color.with_opacity(0.0),
            None => stroke.color,
            Some(_) if gain(link as usize) > MIN_GAIN * greatest => palette.node,
            Some(_) => palette.line.with_opacity(0.45 * stroke.color.opacity()),
        };
    }
    if let Some(legend) = by_curvature {
        scene.legends.remove(legend);
        keys.extend(
            (greatest > 0.0).then(|| Key::new("Takes over the load", palette.node, KeyShape::Line, 3.0)),
        );
    }
    keys
}

/// Colours the places by how much slower they are, and labels the worst off first.
fn draw_losers(map: Map, analysis: BackboneAnalysis, what_if: &WhatIf, scene: &mut Scene) -> Option<Key> {
    let (palette, WhatIf { outage, impact, .. }) = (map.theme.palette(), what_if);
    let (added_ms, alarm) =
        (|place: u32| analysis.mean_added_ms(place as usize), map.theme.diverging().at(0.0));
    let mut slowed: Vec<u32> =
        (0..impact.places.len() as u32).filter(|&place| added_ms(place) > 0.0).collect();
    slowed.order_by(|&a, &b| added_ms(b).total_cmp(&added_ms(a)));
    if let (Some(&slowest), None) = (slowed.first(), &map.style.node_color) {
        let (reach, ramp) = (round_step(added_ms(slowest)), map.theme.added_delay());
        for (dot, place) in scene.graph.dots[..impact.places.len()].iter_mut().zip(0..) {
            // By the square root, so that one place that loses much does not wash out the others.
            let fraction = (added_ms(place) / reach).sqrt();
            (dot.fill, dot.rim) = (ramp.at(fraction), palette.line);
            if dot.radius > 0.0 && map.style.node_size.is_none() {
                dot.radius = dot.radius.max(7.0 * (added_ms(place) / added_ms(slowest)).sqrt() as f32);
            }
        }
        let ticks = ["same".into(), signed(reach / 4.0), signed(reach)];
        scene.legends.insert(1, Legend::bar("Mean delay to all places".into(), &ramp, &ticks));
    }
    slowed.truncate(ANNOTATED_PLACES);
    for &place in &slowed {
        scene.labels[place as usize] += &format!(" {}", signed(added_ms(place)));
    }
    for (places, fate) in [(&outage.without, " (out)"), (&impact.cut_off, " (cut off)")] {
        for &place in places {
            let dot = &mut scene.graph.dots[place as usize];
            (dot.fill, dot.rim) = (palette.land, alarm);
            dot.radius = if dot.radius > 0.0 { 5.0 } else { 0.0 };
            scene.labels[place as usize] += fate;
        }
    }
    let ends = outage.cut.iter().flat_map(|&link| analysis.backbone.links[link].ends);
    let mut first: Vec<u32> = ends.chain(outage.without.iter().copied()).collect();
    let is_named = |node: &u32| first.contains(node);
    scene.label_order.order_by_key(|node| {
        (
            !is_named(node),
            !impact.cut_off.contains(node),
            slowed.iter().position(|at| at == node).unwrap_or(usize::MAX),
        )
    });
    let named = scene.label_order.iter().take_while(|node| is_named(node)).count();
    scene.hubs = scene.label_order.len().min(named + BOLD_LOSERS.min(impact.cut_off.len() + slowed.len()));
    first.extend(impact.cut_off.iter().chain(&slowed));
    for place in first {
        scene.detail.dots.get_mut(place as usize).into_iter().for_each(|zoom| *zoom = 0.0);
    }
    let is_any_lost = !outage.without.is_empty() || !impact.cut_off.is_empty();
    is_any_lost.then(|| Key::new("Out, or cut off", alarm, KeyShape::Ring, 4.5))
}

/// The likely route of a pair, round whatever is down.
pub fn route(map: Map, analysis: BackboneAnalysis, [from, to]: [u32; 2], marks: &mut Marks) -> Option<Key> {
    let (route, palette) = (analysis.backbone.route(from, to, analysis.down())?, map.theme.palette());
    let courses: Vec<_> = route.places.windows(2).map(|hop| map.course([hop[0], hop[1]])).collect();
    cased_line(marks, &courses.concat(), palette.ink, GEODESIC_WIDTH, map.theme);
    courses[1..].iter().for_each(|course| marks.dot(course[0], 4.0, palette.land, palette.ink));
    Some(Key::new("Likely route", palette.ink, KeyShape::Line, GEODESIC_WIDTH))
}
