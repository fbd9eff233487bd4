//! The names of the sectors, probes and routers.

use glam::DVec2;

use super::{RoutesDrawing, ScaledRoutes};
use crate::routing::routes::{Polar, Station};
use crate::scene::color::Color;
use crate::scene::diagram::Painter;
use crate::scene::diagram::painter::AROUND;

/// Up to so many vertices, a router has its whole address and its round trip beside it.
const FEW_VERTICES: usize = 40;

impl ScaledRoutes<'_> {
    /// Those that have only one place come first, so that the others keep clear of them.
    pub(super) fn labels(&self, pen: &mut Painter, sectors: &[usize], is_used: &dyn Fn(usize) -> bool) {
        let RoutesDrawing { graph, layout, .. } = self.picture;
        let palette = pen.palette;
        let ink = |cluster| palette.ink.mix(palette.background, if is_used(cluster) { 0.0 } else { 0.4 });
        let mut unnamed = sectors.to_vec();
        unnamed.retain(|&cluster| layout.is_open[cluster] || !self.name_within(pen, cluster, ink(cluster)));

        let probes = || graph.tracks.iter().map(|track| track.vertex as usize);
        for probe in probes() {
            pen.reserve(self.show(layout.places[probe]), DVec2::splat(0.7 * self.probe_radius()));
        }
        for probe in probes() {
            let place = layout.places[probe];
            let outward = [0.0, -0.9, 0.9].map(|turn| Painter::heading(place.angle + turn));
            pen.label(
                &graph.ids[probe],
                (self.show(place), self.probe_radius() + 1.0),
                &outward,
                11.0,
                palette.ink,
            );
        }
        self.name_target(pen);
        if graph.vertices.len() <= FEW_VERTICES {
            (1..graph.vertices.len()).for_each(|vertex| self.name_router(pen, vertex));
        }
        for cluster in unnamed.into_iter().filter(|&cluster| layout.is_open[cluster] || is_used(cluster)) {
            self.name_beside(pen, cluster, ink(cluster));
        }
    }

    /// Along a closed sector. Says whether it fits there.
    fn name_within(&self, pen: &mut Painter, cluster: usize, ink: Color) -> bool {
        let RoutesDrawing { graph, layout, .. } = self.picture;
        let (id, sector) = (&graph.clusters[cluster].id, layout.sectors[cluster]);
        let place = layout.place(Station::Cluster(cluster as u32));
        let (length, angle) = match cluster {
            0 => (2.0 * sector.radii[1], 0.0),
            _ => (place.radius * (sector.angles[1] - sector.angles[0]), place.angle),
        };
        // On a phone a name fills its ring, since beside it the name could be taken for a neighbour's.
        let height = (0.72 * self.ring).clamp((0.9 * self.ring).min(8.0), 12.0);
        let size = |text: &str| height.min((self.ring * length - 3.0) / Painter::width(text, 1.0));
        let text = [id, id.trim_start_matches("AS")].into_iter().find(|text| size(text) >= 7.5);
        text.inspect(|text| pen.text_round(text, self.show(place), angle, size(text), ink)).is_some()
    }

    /// At an outer corner of an open sector, and wherever there is room round a closed one.
    fn name_beside(&self, pen: &mut Painter, cluster: usize, ink: Color) {
        let RoutesDrawing { graph, layout, .. } = self.picture;
        let (id, sector) = (&graph.clusters[cluster].id, layout.sectors[cluster]);
        if !layout.is_open[cluster] {
            let at = self.show(layout.place(Station::Cluster(cluster as u32)));
            pen.label(id, (at, 0.5 * self.ring), &AROUND, 9.5, ink);
            return;
        }
        for angle in [if cluster == 0 { -0.6 } else { sector.angles[0] }, sector.angles[1]] {
            let corner = self.show(Polar { radius: sector.radii[1], angle });
            if pen.label(id, (corner, 0.0), &[Painter::heading(angle)], 11.0, ink) {
                return;
            }
        }
    }

    fn name_target(&self, pen: &mut Painter) {
        let RoutesDrawing { graph, layout, .. } = self.picture;
        let is_bare = layout.is_open[0] || !graph.clusters[0].can_open();
        let radius = if is_bare { self.dot_radius() } else { self.ring * layout.rings[0][1] };
        let text = if graph.tracks.len() == 1 { self.with_round_trip(0) } else { None };
        let directions = [DVec2::Y, DVec2::X, DVec2::NEG_X, DVec2::NEG_Y];
        let text = text.as_ref().unwrap_or(&graph.ids[0]);
        pen.label(text, (self.show(Polar::default()), radius), &directions, 11.0, pen.palette.ink);
    }

    fn name_router(&self, pen: &mut Painter, vertex: usize) {
        let RoutesDrawing { graph, layout, .. } = self.picture;
        let is_shown = layout.station(graph, vertex as u32) == Station::Vertex(vertex as u32);
        if let Some(text) = self.with_round_trip(vertex).filter(|_| is_shown) {
            let mark = (self.show(layout.places[vertex]), self.radius(vertex) + 1.0);
            pen.label(&text, mark, &[DVec2::X, DVec2::NEG_X], 10.0, pen.palette.line);
        }
    }

    /// A vertex's address, if it has one, and its delay where that is of the only probe.
    fn with_round_trip(&self, vertex: usize) -> Option<String> {
        let RoutesDrawing { data, graph, .. } = self.picture;
        let address = &data.hosts[graph.vertices[vertex].host()? as usize].id;
        let delay = self.picture.round_trip(vertex).filter(|_| graph.tracks.len() == 1);
        let text = delay
            .map(|delay| format!("{address} · {delay}"))
            .filter(|text| Painter::shortened(text) == *text);
        Some(text.unwrap_or_else(|| address.clone()))
    }
}
