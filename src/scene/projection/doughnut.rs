//! The torus as a ring in space. The ring stays put while the graph slides over it, since that, unlike
//! turning the ring, is an isometry of the flat torus.

use std::f64::consts::TAU;

use glam::{DMat3, DVec2, DVec3, Vec2Swizzles, Vec3Swizzles};

use super::torus::{TorusProjection, wrap};
use super::{Camera, Projection, ProjectionUniform, ScenePoint, ScreenPoint, fitting_scale, ring};

/// Radians between the line of sight and the plane of the ring.
const ELEVATION: f64 = 0.85;

/// A ring of radius 1, seen orthographically.
pub struct DoughnutProjection {
    tile: TorusProjection,
    /// The radius of the tube.
    tube: f64,
    /// Whether the second period, being the longer, is the one that runs round the ring.
    swapped: bool,
    scale: f64,
    /// Where the middle of the ring appears. Zooming enlarges the picture round the front of the ring.
    middle: DVec2,
}

impl DoughnutProjection {
    pub fn new(tile: TorusProjection) -> Self {
        let lengths = DVec2::new(tile.periods.x_axis.length(), tile.periods.y_axis.length());
        let tube = (lengths.min_element() / lengths.max_element()).clamp(0.28, 0.46);
        let natural = fitting_scale(tile.viewport, DVec2::new(1.0, ELEVATION.sin()) + tube);
        let scale = natural * tile.camera.zoom;
        let middle = DVec2::Y * ELEVATION.sin() * (scale - natural);
        Self { tile, tube, swapped: lengths.y > lengths.x, scale, middle }
    }

    /// From the ring's axes, with z through its hole, to the camera's.
    fn tilt() -> DMat3 {
        DMat3::from_rotation_x(ELEVATION - TAU / 4.0)
    }

    fn ring_first(&self, fractions: DVec2) -> DVec2 {
        if self.swapped { fractions.yx() } else { fractions }
    }

    /// The distance from a position in the camera's axes to the surface.
    fn clearance(&self, seen: DVec3) -> f64 {
        let position = Self::tilt().transpose() * seen;
        (position.xy().length() - 1.0).hypot(position.z) - self.tube
    }

    /// Where a ray meets the surface, or else passes closest, by sphere tracing; and its clearance there.
    fn trace(&self, start: DVec3, direction: DVec3) -> (DVec3, f64) {
        let (mut position, mut closest) = (start, (start, f64::INFINITY));
        for _ in 0..400 {
            let clearance = self.clearance(position);
            if clearance < closest.1 {
                closest = (position, clearance);
            }
            if clearance < 1e-9 || position.z.abs() > 2.0 {
                break;
            }
            position += direction * clearance;
        }
        closest
    }

    fn screen_point(&self, fractions: DVec2) -> ScreenPoint {
        let turns = self.ring_first(fractions) * TAU;
        let outward = DVec3::new(turns.x.sin(), -turns.x.cos(), 0.0);
        let (up, out) = (turns.y + ELEVATION).sin_cos();
        let normal = Self::tilt() * (out * outward + up * DVec3::Z);
        let seen = Self::tilt() * outward + self.tube * normal;
        let hidden = normal.z < 0.0 || self.trace(seen + 0.02 * normal, DVec3::Z).1 < 1e-3;
        ScreenPoint {
            size: 0.7 + 0.3 * normal.z,
            fade: if hidden { 0.0 } else { 1.0 },
            ..ScreenPoint::plain(self.middle + seen.xy() * self.scale)
        }
    }

    fn fractions_at(&self, at: DVec2) -> DVec2 {
        let start = ((at - self.middle) / self.scale).extend(1.9);
        let position = Self::tilt().transpose() * self.trace(start, -DVec3::Z).0;
        let round_tube = position.z.atan2(position.xy().length() - 1.0) - ELEVATION;
        self.ring_first(DVec2::new(position.x.atan2(-position.y), round_tube) / TAU)
    }
}

impl Projection for DoughnutProjection {
    fn project(&self, point: ScenePoint) -> ScreenPoint {
        self.screen_point(point - self.tile.camera.point())
    }

    fn unproject(&self, at: DVec2) -> ScenePoint {
        self.tile.camera.point() + self.fractions_at(at)
    }

    fn holding(&self, point: ScenePoint, at: DVec2) -> Camera {
        self.tile.camera.at(wrap(point - self.fractions_at(at)))
    }

    fn toward(&self, goal: Camera, t: f64) -> Camera {
        self.tile.toward(goal, t)
    }

    fn home(&self, points: &[ScenePoint]) -> Camera {
        self.tile.home(points)
    }

    fn offset(&self, from: ScenePoint, distance: f64, direction: f64) -> ScenePoint {
        self.tile.offset(from, distance, direction)
    }

    fn along(&self, a: ScenePoint, b: ScenePoint, t: f64, _copy: u32) -> ScreenPoint {
        self.project(a + t * self.tile.step(a, b))
    }

    /// The ring's silhouette is the ellipse of its centre line, thickened by the tube.
    fn outline(&self) -> Vec<Vec<DVec2>> {
        let side = |thickness: f64| {
            ring(|angle| {
                let (sine, cosine) = angle.sin_cos();
                let normal = DVec2::new(cosine * ELEVATION.sin(), sine).normalize();
                self.middle + self.scale * (DVec2::new(cosine, sine * ELEVATION.sin()) + thickness * normal)
            })
        };
        vec![side(self.tube), side(-self.tube)]
    }

    fn focus(&self) -> DVec2 {
        self.screen_point(DVec2::ZERO).at
    }

    fn encode(&self, point: ScenePoint) -> [u32; 4] {
        self.tile.encode(point)
    }

    fn uniform(&self) -> ProjectionUniform {
        ProjectionUniform {
            shape: [self.tube, ELEVATION, self.middle.y, f64::from(u8::from(self.swapped))],
            scale: self.scale,
            ..self.tile.uniform()
        }
    }
}
