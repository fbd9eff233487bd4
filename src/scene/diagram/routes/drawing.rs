//! The picture at its scale: its rings, sectors and routers.

use std::collections::HashSet;
use std::f64::consts::TAU;

use glam::DVec2;

use super::RoutesDrawing;
use crate::data::traceroutes::RouteVertex;
use crate::routing::routes::clusters::ClusterRole;
use crate::routing::routes::{Polar, Sector, Station};
use crate::scene::color::Color;
use crate::scene::diagram::{CameraLimits, Painter};
use crate::scene::projection::Camera;

/// The most pixels that a ring is thick at home.
const THICKEST_RING: f64 = 30.0;
/// For the probes' names.
const MARGIN: DVec2 = DVec2::new(52.0, 24.0);

/// A picture with its scale.
pub struct ScaledRoutes<'a> {
    pub picture: RoutesDrawing<'a>,
    steering: CameraLimits,
    camera: Camera,
    /// The middle of the layout, and the rings to one of the camera's units.
    middle: DVec2,
    reach: f64,
    /// The pixels that a ring is thick.
    pub ring: f64,
}

impl<'a> ScaledRoutes<'a> {
    /// Fits the layout to the pen's frame, and tells the pen how it is steered.
    pub fn new(picture: RoutesDrawing<'a>, pen: &mut Painter) -> Self {
        let outline = |sector: &Sector| {
            let angles = (0..=8)
                .map(|part| sector.angles[0] + (sector.angles[1] - sector.angles[0]) * f64::from(part) / 8.0);
            angles.map(|angle| Polar { radius: sector.radii[1], angle }.point()).collect::<Vec<_>>()
        };
        let points = picture.layout.sectors.iter().flat_map(outline);
        let [low, high] =
            points.fold([DVec2::NEG_ONE, DVec2::ONE], |[low, high], at| [low.min(at), high.max(at)]);
        let room = (pen.frame[1] - pen.frame[0] - 2.0 * MARGIN).max(DVec2::splat(40.0));
        let (ring, reach) =
            ((room / (high - low)).min_element().min(THICKEST_RING), (high - low).max_element() / 2.0);
        let (origin, unit) = (pen.frame[0].midpoint(pen.frame[1]), DVec2::splat(ring * reach));
        let steering =
            CameraLimits { origin, unit, zooms: [0.5, 40.0], reach: Some(1.0), ..CameraLimits::default() };
        let camera = pen.steer(steering);
        Self { picture, steering, camera, middle: low.midpoint(high), reach, ring: ring * camera.zoom }
    }

    fn focus(&self, at: Polar) -> DVec2 {
        (at.point() - self.middle) / self.reach
    }

    pub fn show(&self, at: Polar) -> DVec2 {
        self.steering.show(&self.camera, self.focus(at))
    }

    pub fn dot_radius(&self) -> f64 {
        (0.4 * self.ring).clamp(1.8, 10.0)
    }

    pub fn probe_radius(&self) -> f64 {
        self.dot_radius().clamp(3.0, 6.0)
    }

    /// That of a router.
    pub fn radius(&self, vertex: usize) -> f64 {
        let graph = self.picture.graph;
        let is_stray = graph.clusters[graph.cluster_of[vertex] as usize].role == ClusterRole::Stray;
        if is_stray { (0.12 * self.ring).clamp(1.3, 8.0) } else { self.dot_radius() }
    }

    pub fn tint(pen: &Painter, role: ClusterRole) -> Color {
        let hue = match role {
            ClusterRole::Target => pen.diagram.theme.diverging().at(0.2),
            ClusterRole::Hosting => pen.palette.node,
            _ => pen.diagram.theme.categories()[1],
        };
        pen.palette.ground.mix(hue, 0.3)
    }

    pub fn draw(&self, pen: &mut Painter) {
        let RoutesDrawing { graph, layout, lines, moment, .. } = self.picture;
        let centre = self.show(Polar::default());
        for ring in &layout.rings[1..] {
            let radius = self.ring
                * if ring == &layout.rings[layout.rings.len() - 1] { ring[0] } else { ring[0] + 0.5 };
            pen.line(&Painter::arc(centre, radius, [0.0, TAU]), pen.palette.line.with_opacity(0.1), 1.0);
        }
        for (vertex, id) in graph.ids.iter().enumerate() {
            let place = layout.places[vertex];
            pen.item(id, self.show(place), Some(self.focus(place)));
        }
        let routes = (0..graph.tracks.len()).filter_map(|track| self.picture.route(track, moment));
        let vertices: HashSet<u32> =
            routes.flat_map(|route| &graph.routes[route].vertices).copied().collect();
        let is_used =
            |cluster: usize| graph.clusters[cluster].members.iter().any(|vertex| vertices.contains(vertex));
        let systems = (0..graph.clusters.len()).filter(|&cluster| graph.clusters[cluster].can_open());
        let (open, closed): (Vec<usize>, Vec<usize>) = systems.partition(|&cluster| layout.is_open[cluster]);
        open.iter().for_each(|&cluster| self.sector(pen, cluster, true));
        self.paths(pen);
        closed.iter().for_each(|&cluster| self.sector(pen, cluster, is_used(cluster)));
        for vertex in
            (0..graph.ids.len() as u32).rev().filter(|&at| layout.station(graph, at) == Station::Vertex(at))
        {
            self.vertex(pen, vertex, vertices.contains(&vertex));
        }
        for (track, own) in graph.tracks.iter().enumerate() {
            let (place, id) = (layout.places[own.vertex as usize], &graph.ids[own.vertex as usize]);
            let radius = self.probe_radius() + if pen.is_marked(id) { 1.5 } else { 0.0 };
            pen.dot(
                ("probe", own.vertex),
                self.show(place),
                radius,
                [pen.hue(lines.line_of[track]), pen.palette.ground],
            );
        }
        self.labels(pen, &[open, closed].concat(), &is_used);
        self.legend(pen);
    }

    fn sector(&self, pen: &mut Painter, cluster: usize, is_used: bool) {
        let RoutesDrawing { graph, layout, .. } = self.picture;
        let (own, Sector { radii, angles }) = (&graph.clusters[cluster], layout.sectors[cluster]);
        let place = layout.place(Station::Cluster(cluster as u32));
        let item = pen.item(&own.id, self.show(place), Some(self.focus(place)));
        let [inner, outer] = radii.map(|radius| {
            let along = Painter::arc(DVec2::ZERO, self.ring * radii[1], angles).into_iter();
            along.map(|at| self.show(Polar::default()) + at * radius / radii[1]).collect::<Vec<_>>()
        });
        let paleness = if layout.is_open[cluster] || !is_used { 0.55 } else { 0.0 };
        let tint = Self::tint(pen, own.role).mix(pen.palette.background, paleness);
        pen.band([&inner, &outer], tint).named("sector", &own.id).of(item);
        let back = inner.iter().rev().chain(&outer[..1]).filter(|_| cluster > 0);
        let (edge, width) = match pen.is_marked(&own.id) {
            true => (pen.palette.ink, 1.8),
            false => (tint.mix(pen.palette.ink, if is_used { 0.3 } else { 0.12 }), 1.0),
        };
        pen.line(&outer.iter().chain(back).copied().collect::<Vec<_>>(), edge, width).named("edge", &own.id);
    }

    fn vertex(&self, pen: &mut Painter, vertex: u32, is_used: bool) {
        let RoutesDrawing { data, graph, layout, .. } = self.picture;
        let (own, at, palette) =
            (graph.vertices[vertex as usize], self.show(layout.places[vertex as usize]), pen.palette);
        let radius = self.radius(vertex as usize);
        let is_marked = pen.is_marked(&graph.ids[vertex as usize]);
        let rim = if is_marked {
            palette.accent
        } else {
            palette.line.mix(palette.background, if is_used { 0.0 } else { 0.65 })
        };
        let fill = match own {
            RouteVertex::Source(_) => return,
            _ if vertex == 0 => pen.diagram.theme.diverging().at(0.1),
            RouteVertex::Silent(..) => palette.background.mix(rim, 0.5),
            _ => palette.ground,
        };
        pen.dot(("vertex", vertex), at, radius + f64::from(u8::from(is_marked)), [fill, rim]);
        let id = own.host().map_or("*", |host| &data.hosts[host as usize].id);
        let end = id.trim_end_matches(':').rsplit(['.', ':']).next().unwrap_or_default();
        let size = (1.9 * radius / Painter::width(end, 1.0)).min(10.0);
        if vertex > 0 && radius > 6.0 && size > 6.5 {
            pen.text(end, at, size, palette.ink);
            pen.reserve(at, DVec2::splat(radius));
        }
    }
}
