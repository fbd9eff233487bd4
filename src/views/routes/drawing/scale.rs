//! Fits the routes' layout to the viewport, and sizes its marks.

use glam::DVec2;

use super::snapshot::RoutesDrawing;
use crate::routing::routes::clusters::ClusterRole;
use crate::routing::routes::{Polar, Sector};
use crate::scene::color::Color;
use crate::scene::diagram::{CameraLimits, Painter};
use crate::scene::projection::Camera;

/// The maximum thickness of a ring under the home camera, in pixels.
const THICKEST_RING: f64 = 30.0;
/// The room round the rings for the probes' names, in pixels.
const MARGIN: DVec2 = DVec2::new(52.0, 24.0);

/// A drawing with its scale on screen.
pub struct ScaledRoutes<'a> {
    pub drawing: RoutesDrawing<'a>,
    limits: CameraLimits,
    camera: Camera,
    /// The middle of the layout, and the rings to one of the camera's units.
    middle: DVec2,
    reach: f64,
    /// The thickness of a ring, in pixels.
    pub ring: f64,
}

impl<'a> ScaledRoutes<'a> {
    /// Fits the layout to the painter's frame, and sets the camera's limits.
    pub fn new(drawing: RoutesDrawing<'a>, painter: &mut Painter) -> Self {
        let outline = |sector: &Sector| {
            let angles = (0..=8)
                .map(|part| sector.angles[0] + (sector.angles[1] - sector.angles[0]) * f64::from(part) / 8.0);
            angles.map(|angle| Polar { radius: sector.radii[1], angle }.point()).collect::<Vec<_>>()
        };
        let points = drawing.layout.sectors.iter().flat_map(outline);
        let [low, high] =
            points.fold([DVec2::NEG_ONE, DVec2::ONE], |[low, high], at| [low.min(at), high.max(at)]);
        let room = (painter.frame[1] - painter.frame[0] - 2.0 * MARGIN).max(DVec2::splat(40.0));
        let (ring, reach) =
            ((room / (high - low)).min_element().min(THICKEST_RING), (high - low).max_element() / 2.0);
        let (origin, unit) = (painter.frame[0].midpoint(painter.frame[1]), DVec2::splat(ring * reach));
        let limits =
            CameraLimits { origin, unit, zooms: [0.5, 40.0], reach: Some(1.0), ..CameraLimits::default() };
        let camera = painter.limit_camera(limits);
        Self { drawing, limits, camera, middle: low.midpoint(high), reach, ring: ring * camera.zoom }
    }

    pub fn focus(&self, at: Polar) -> DVec2 {
        (at.point() - self.middle) / self.reach
    }

    pub fn show(&self, at: Polar) -> DVec2 {
        self.limits.show(&self.camera, self.focus(at))
    }

    pub fn dot_radius(&self) -> f64 {
        (0.4 * self.ring).clamp(1.8, 10.0)
    }

    pub fn probe_radius(&self) -> f64 {
        self.dot_radius().clamp(3.0, 6.0)
    }

    /// The radius of a router's dot.
    pub fn radius(&self, vertex: usize) -> f64 {
        let graph = self.drawing.graph;
        let is_stray = graph.clusters[graph.cluster_of[vertex] as usize].role == ClusterRole::Unassigned;
        if is_stray { (0.12 * self.ring).clamp(1.3, 8.0) } else { self.dot_radius() }
    }

    pub fn tint(painter: &Painter, role: ClusterRole) -> Color {
        let hue = match role {
            ClusterRole::Target => painter.diagram.theme.diverging().at(0.2),
            ClusterRole::Hosting => painter.palette.node,
            _ => painter.diagram.theme.categories()[1],
        };
        painter.palette.land.mix(hue, 0.3)
    }
}
