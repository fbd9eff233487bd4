//! The names of the sectors, probes and routers.

use glam::DVec2;

use super::scale::ScaledRoutes;
use super::snapshot::RoutesDrawing;
use crate::routing::routes::{Polar, Station};
use crate::scene::color::Color;
use crate::scene::diagram::{AROUND, Painter};

/// Up to so many vertices, a router has its whole address and its RTT beside it.
const FEW_VERTICES: usize = 40;

/// Labels that have only one position come first, so that the others keep clear of them.
pub fn labels(
    scaled: &ScaledRoutes,
    painter: &mut Painter,
    sectors: &[usize],
    is_used: &dyn Fn(usize) -> bool,
) {
    let RoutesDrawing { graph, layout, .. } = scaled.drawing;
    let palette = painter.palette;
    let ink = |cluster| palette.ink.mix(palette.background, if is_used(cluster) { 0.0 } else { 0.4 });
    let mut unnamed = sectors.to_vec();
    unnamed
        .retain(|&cluster| layout.is_open[cluster] || !name_within(scaled, painter, cluster, ink(cluster)));

    let probes = || graph.tracks.iter().map(|track| track.vertex as usize);
    for probe in probes() {
        painter.reserve(scaled.show(layout.places[probe]), DVec2::splat(0.7 * scaled.probe_radius()));
    }
    for probe in probes() {
        let place = layout.places[probe];
        let outward = [0.0, -0.9, 0.9].map(|turn| Painter::heading(place.angle + turn));
        painter.label(
            &graph.ids[probe],
            (scaled.show(place), scaled.probe_radius() + 1.0),
            &outward,
            11.0,
            palette.ink,
        );
    }
    name_target(scaled, painter);
    if graph.vertices.len() <= FEW_VERTICES {
        for vertex in (1..graph.vertices.len()).filter(|&at| is_shown(scaled, at)) {
            painter.reserve(scaled.show(layout.places[vertex]), DVec2::splat(scaled.radius(vertex)));
        }
        (1..graph.vertices.len()).for_each(|vertex| name_router(scaled, painter, vertex));
    }
    for cluster in unnamed.into_iter().filter(|&cluster| layout.is_open[cluster] || is_used(cluster)) {
        name_beside(scaled, painter, cluster, ink(cluster));
    }
}

/// Writes a closed sector's name along it, and says whether it fits there.
fn name_within(scaled: &ScaledRoutes, painter: &mut Painter, cluster: usize, ink: Color) -> bool {
    let RoutesDrawing { graph, layout, .. } = scaled.drawing;
    let (id, sector) = (&graph.clusters[cluster].id, layout.sectors[cluster]);
    let place = layout.place(Station::Cluster(cluster as u32));
    let (length, angle) = match cluster {
        0 => (2.0 * sector.radii[1], 0.0),
        _ => (place.radius * (sector.angles[1] - sector.angles[0]), place.angle),
    };
    // On a phone a name fills its ring, since beside it the name could be taken for a neighbour's.
    let height = (0.72 * scaled.ring).clamp((0.9 * scaled.ring).min(8.0), 12.0);
    let size = |text: &str| height.min((scaled.ring * length - 3.0) / Painter::width(text, 1.0));
    let text = [id, id.trim_start_matches("AS")].into_iter().find(|text| size(text) >= 7.5);
    text.inspect(|text| painter.text_round(text, scaled.show(place), angle, size(text), ink)).is_some()
}

/// Writes a name at an outer corner of an open sector, or wherever there is room round a closed one.
fn name_beside(scaled: &ScaledRoutes, painter: &mut Painter, cluster: usize, ink: Color) {
    let RoutesDrawing { graph, layout, .. } = scaled.drawing;
    let (id, sector) = (&graph.clusters[cluster].id, layout.sectors[cluster]);
    if !layout.is_open[cluster] {
        let at = scaled.show(layout.place(Station::Cluster(cluster as u32)));
        painter.label(id, (at, 0.5 * scaled.ring), &AROUND, 9.5, ink);
        return;
    }
    for angle in [if cluster == 0 { -0.6 } else { sector.angles[0] }, sector.angles[1]] {
        let corner = scaled.show(Polar { radius: sector.radii[1], angle });
        if painter.label(id, (corner, 0.0), &[Painter::heading(angle)], 11.0, ink) {
            return;
        }
    }
}

fn name_target(scaled: &ScaledRoutes, painter: &mut Painter) {
    let RoutesDrawing { graph, layout, .. } = scaled.drawing;
    let is_bare = layout.is_open[0] || !graph.clusters[0].can_open();
    let radius = if is_bare { scaled.dot_radius() } else { scaled.ring * layout.rings[0][1] };
    let text = if graph.tracks.len() == 1 { address_with_rtt(scaled, 0) } else { None };
    let directions = [DVec2::Y, DVec2::X, DVec2::NEG_X, DVec2::NEG_Y];
    let text = text.as_ref().unwrap_or(&graph.ids[0]);
    painter.label(text, (scaled.show(Polar::default()), radius), &directions, 11.0, painter.palette.ink);
}

fn is_shown(scaled: &ScaledRoutes, vertex: usize) -> bool {
    scaled.drawing.layout.station(scaled.drawing.graph, vertex as u32) == Station::Vertex(vertex as u32)
}

fn name_router(scaled: &ScaledRoutes, painter: &mut Painter, vertex: usize) {
    if let Some(text) = address_with_rtt(scaled, vertex).filter(|_| is_shown(scaled, vertex)) {
        let mark = (scaled.show(scaled.drawing.layout.places[vertex]), scaled.radius(vertex) + 1.0);
        painter.label(
            &text,
            mark,
            &[DVec2::X, DVec2::NEG_X, DVec2::Y, DVec2::NEG_Y],
            10.0,
            painter.palette.line,
        );
    }
}

/// A vertex's address, if it has one, and its RTT if there is only one probe.
fn address_with_rtt(scaled: &ScaledRoutes, vertex: usize) -> Option<String> {
    let RoutesDrawing { data, graph, .. } = scaled.drawing;
    let address = &data.hosts[graph.vertices[vertex].host()? as usize].id;
    let delay = scaled.drawing.rtt_range(vertex).filter(|_| graph.tracks.len() == 1);
    let text =
        delay.map(|delay| format!("{address} · {delay}")).filter(|text| Painter::shortened(text) == *text);
    Some(text.unwrap_or_else(|| address.clone()))
}
