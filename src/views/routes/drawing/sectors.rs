//! Draws the rings, sectors and routers, with the paths and labels in their turn.

use std::collections::HashSet;
use std::f64::consts::TAU;

use glam::DVec2;

use super::legend::legend;
use super::scale::ScaledRoutes;
use super::snapshot::RoutesDrawing;
use super::{labels, paths};
use crate::data::traceroutes::RouteVertex;
use crate::routing::routes::{Polar, Sector, Station};
use crate::scene::diagram::Painter;

pub fn draw(scaled: &ScaledRoutes, painter: &mut Painter) {
    let RoutesDrawing { graph, layout, lines, round, .. } = scaled.drawing;
    let centre = scaled.show(Polar::default());
    for ring in &layout.rings[1..] {
        let radius =
            scaled.ring * if ring == &layout.rings[layout.rings.len() - 1] { ring[0] } else { ring[0] + 0.5 };
        painter.line(&Painter::arc(centre, radius, [0.0, TAU]), painter.palette.line.with_opacity(0.1), 1.0);
    }
    for (vertex, id) in graph.ids.iter().enumerate() {
        let place = layout.places[vertex];
        painter.item(id, scaled.show(place), Some(scaled.focus(place)));
    }
    let routes = (0..graph.tracks.len()).filter_map(|track| scaled.drawing.route(track, round));
    let vertices: HashSet<u32> = routes.flat_map(|route| &graph.routes[route].vertices).copied().collect();
    let is_used =
        |cluster: usize| graph.clusters[cluster].members.iter().any(|vertex| vertices.contains(vertex));
    let systems = (0..graph.clusters.len()).filter(|&cluster| graph.clusters[cluster].can_open());
    let (open, closed): (Vec<usize>, Vec<usize>) = systems.partition(|&cluster| layout.is_open[cluster]);
    open.iter().for_each(|&cluster| draw_sector(scaled, painter, cluster, true));
    paths::paths(scaled, painter);
    closed.iter().for_each(|&cluster| draw_sector(scaled, painter, cluster, is_used(cluster)));
    for vertex in
        (0..graph.ids.len() as u32).rev().filter(|&at| layout.station(graph, at) == Station::Vertex(at))
    {
        draw_vertex(scaled, painter, vertex, vertices.contains(&vertex));
    }
    for (track, own) in graph.tracks.iter().enumerate() {
        let (place, id) = (layout.places[own.vertex as usize], &graph.ids[own.vertex as usize]);
        let radius = scaled.probe_radius() + if painter.is_marked(id) { 1.5 } else { 0.0 };
        painter.dot(
            ("probe", own.vertex),
            scaled.show(place),
            radius,
            [painter.hue(lines.line_of[track]), painter.palette.land],
        );
    }
    labels::labels(scaled, painter, &[open, closed].concat(), &is_used);
    legend(scaled, painter);
}

fn draw_sector(scaled: &ScaledRoutes, painter: &mut Painter, cluster: usize, is_used: bool) {
    let RoutesDrawing { graph, layout, .. } = scaled.drawing;
    let (own, Sector { radii, angles }) = (&graph.clusters[cluster], layout.sectors[cluster]);
    let place = layout.place(Station::Cluster(cluster as u32));
    let item = painter.item(&own.id, scaled.show(place), Some(scaled.focus(place)));
    let [inner, outer] = radii.map(|radius| {
        let along = Painter::arc(DVec2::ZERO, scaled.ring * radii[1], angles).into_iter();
        along.map(|at| scaled.show(Polar::default()) + at * radius / radii[1]).collect::<Vec<_>>()
    });
    let paleness = if layout.is_open[cluster] || !is_used { 0.55 } else { 0.0 };
    let tint = ScaledRoutes::tint(painter, own.role).mix(painter.palette.background, paleness);
    painter.band([&inner, &outer], tint).named("sector", &own.id).of(item);
    let back = inner.iter().rev().chain(&outer[..1]).filter(|_| cluster > 0);
    let (edge, width) = match painter.is_marked(&own.id) {
        true => (painter.palette.ink, 1.8),
        false => (tint.mix(painter.palette.ink, if is_used { 0.3 } else { 0.12 }), 1.0),
    };
    painter.line(&outer.iter().chain(back).copied().collect::<Vec<_>>(), edge, width).named("edge", &own.id);
}

fn draw_vertex(scaled: &ScaledRoutes, painter: &mut Painter, vertex: u32, is_used: bool) {
    let RoutesDrawing { data, graph, layout, .. } = scaled.drawing;
    let (own, at, palette) =
        (graph.vertices[vertex as usize], scaled.show(layout.places[vertex as usize]), painter.palette);
    let radius = scaled.radius(vertex as usize);
    let is_marked = painter.is_marked(&graph.ids[vertex as usize]);
    let rim = if is_marked {
        palette.accent
    } else {
        palette.line.mix(palette.background, if is_used { 0.0 } else { 0.65 })
    };
    let fill = match own {
        RouteVertex::Source(_) => return,
        _ if vertex == 0 => painter.diagram.theme.diverging().at(0.1),
        RouteVertex::Silent(..) => palette.background.mix(rim, 0.5),
        _ => palette.land,
    };
    painter.dot(("vertex", vertex), at, radius + f64::from(u8::from(is_marked)), [fill, rim]);
    let id = own.host().map_or("*", |host| &data.hosts[host as usize].id);
    let end = id.trim_end_matches(':').rsplit(['.', ':']).next().unwrap_or_default();
    let size = (1.9 * radius / Painter::width(end, 1.0)).min(10.0);
    if vertex > 0 && radius > 6.0 && size > 6.5 {
        painter.text(end, at, size, palette.ink);
        painter.reserve(at, DVec2::splat(radius));
    }
}
