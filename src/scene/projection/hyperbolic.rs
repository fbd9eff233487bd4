//! The hyperbolic plane, in the Poincaré, Klein and half-plane models.
//!
//! The view is the translation that takes the camera's centre to the origin. It depends on that point alone,
//! so no path of drags can leave the picture turned.
//!
//! Points stay in polar form until the camera is subtracted. What f32 would lose near the rim is the small
//! angle between a point and the camera, so the shader gets angles in 64-bit fixed point and subtracts them
//! exactly. That re-bases every point on every frame with nothing to upload.

use std::f64::consts::{PI, TAU};

use glam::{DMat3, DVec2};

use super::hyperbolic_tiling::tiling;
use super::model::{Appearance, LineSink, RegionMesh, RoundBody, Shading, SpaceModel};
use super::{
    Camera, Projection, ProjectionUniform, ScenePoint, ScreenPoint, blend, fitting_scale, fitting_zoom, ring,
    wrap_angle,
};
use crate::geometry::{AnyGeometry, Space};
use crate::scene::style::HyperbolicModel as Model;

/// Products of two hyperbolic sines fit f32 up to this radius, and f64 angles mean nothing beyond it.
const MAX_RADIUS: f64 = 40.0;
/// A pointer beyond this radius of the Poincaré disk counts as on it, since the rim is infinitely far.
const RIM: f64 = 0.9995;

/// A point as it lies when `centre` is translated to the origin.
///
/// These are the hyperboloid's coordinates after a boost, arranged so that nothing large cancels.
pub fn seen_from(centre: ScenePoint, point: ScenePoint) -> ScenePoint {
    let (half_sine, half_cosine) = ((point.y - centre.y) / 2.0).sin_cos();
    let sinh = point.x.sinh();
    let outward = (point.x - centre.x).sinh() - 2.0 * sinh * centre.x.cosh() * half_sine * half_sine;
    let sideways = 2.0 * sinh * half_sine * half_cosine;
    ScenePoint::new(outward.hypot(sideways).asinh(), centre.y + sideways.atan2(outward))
}

/// The inverse of [`seen_from`].
pub fn unseen_from(centre: ScenePoint, seen: ScenePoint) -> ScenePoint {
    let point = seen_from(ScenePoint::new(centre.x, centre.y + PI), seen);
    ScenePoint::new(point.x, wrap_angle(point.y))
}

pub struct HyperbolicProjection {
    model: Model,
    camera: Camera,
    viewport: DVec2,
    scale: f64,
}

impl HyperbolicProjection {
    pub fn new(model: Model, camera: Camera, viewport: DVec2) -> Self {
        let reach = if model == Model::HalfPlane { DVec2::new(1.6, 1.05) } else { DVec2::splat(0.97) };
        Self { model, camera, viewport, scale: camera.zoom * fitting_scale(viewport, reach) }
    }

    /// A point in the model, and 1 − |z|² for its place z in the Poincaré disk.
    fn in_model(&self, point: ScenePoint) -> (DVec2, f64) {
        let seen = seen_from(self.camera.point(), point);
        let z = (seen.x / 2.0).tanh() * DVec2::from_angle(seen.y);
        let gap = 2.0 / (1.0 + seen.x.cosh());
        let position = match self.model {
            Model::Poincare => z,
            Model::Klein => 2.0 * z / (2.0 - gap),
            Model::HalfPlane => DVec2::new(2.0 * z.x, gap) / (z - DVec2::Y).length_squared().max(1e-9),
        };
        (position, gap)
    }

    fn screen_point(&self, position: DVec2, gap: f64) -> ScreenPoint {
        let (at, room) = if self.model == Model::HalfPlane {
            (position - DVec2::Y, position.y.min(1.3))
        } else {
            (position, gap)
        };
        ScreenPoint { size: 0.3 + 1.15 * room.sqrt(), ..ScreenPoint::plain(at * self.scale) }
    }

    /// What lies at a screen position, as seen from the camera.
    fn seen_at(&self, at: DVec2) -> ScenePoint {
        let w = at / self.scale;
        let z = match self.model {
            Model::Poincare => w,
            Model::Klein => w / (1.0 + (1.0 - w.length_squared()).max(0.0).sqrt()),
            Model::HalfPlane => {
                let w = DVec2::new(w.x, (w.y + 1.0).max(0.0));
                DVec2::new(2.0 * w.x, w.length_squared() - 1.0) / (w + DVec2::Y).length_squared()
            }
        };
        ScenePoint::new(2.0 * z.length().min(RIM).atanh(), z.y.atan2(z.x))
    }
}

impl Projection for HyperbolicProjection {
    fn project(&self, point: ScenePoint) -> ScreenPoint {
        let (position, gap) = self.in_model(point);
        self.screen_point(position, gap)
    }

    fn unproject(&self, at: DVec2) -> ScenePoint {
        unseen_from(self.camera.point(), self.seen_at(at))
    }

    /// On the hyperboloid, the boost that takes q to p runs along p − q, and the sinh of half its length is
    /// |p − q| / √(2 + 2 cosh d), where d is the distance from p to −q.
    fn holding(&self, point: ScenePoint, at: DVec2) -> Camera {
        let seen = self.seen_at(at);
        let direction = point.x.sinh() * DVec2::X - seen.x.sinh() * DVec2::from_angle(seen.y - point.y);
        let across = seen_from(point, ScenePoint::new(seen.x, seen.y + PI)).x;
        let radius = 2.0 * (direction.length() / (2.0 * (across / 2.0).cosh())).asinh();
        self.camera.at(ScenePoint::new(radius, wrap_angle(point.y + direction.y.atan2(direction.x))))
    }

    fn toward(&self, goal: Camera, t: f64) -> Camera {
        // From the nearer end, since rounding grows exponentially along the way.
        let ends = (self.camera.point(), goal.point());
        let ((from, to), part) = if t < 0.5 { (ends, t) } else { ((ends.1, ends.0), 1.0 - t) };
        blend(self.camera, goal, t).at(unseen_from(from, seen_from(from, to) * DVec2::new(part, 1.0)))
    }

    fn home(&self, points: &[ScenePoint]) -> Camera {
        let projection = Self::new(self.model, Camera::default(), self.viewport);
        Camera {
            zoom: fitting_zoom(points.iter().map(|&p| projection.project(p).at), self.viewport),
            ..Camera::default()
        }
    }

    fn offset(&self, from: ScenePoint, distance: f64, direction: f64) -> ScenePoint {
        unseen_from(from, ScenePoint::new(distance, direction))
    }

    fn along(&self, a: ScenePoint, b: ScenePoint, t: f64, _copy: u32) -> ScreenPoint {
        let ((a, gap_a), (b, gap_b)) = (self.in_model(a), self.in_model(b));
        // Half the angle that the circular arc turns through, counter-clockwise.
        let bend = match self.model {
            Model::Poincare => (-a.perp_dot(b)).atan2((gap_a + gap_b + a.distance_squared(b)) / 2.0),
            Model::Klein => 0.0,
            Model::HalfPlane => (a.x - b.x).atan2(a.y + b.y),
        };
        let chord = if bend.abs() < 1e-9 { t } else { (bend * t).sin() / bend.sin() };
        let position = a + chord * DVec2::from_angle(bend * (t - 1.0)).rotate(b - a);
        let gap = (1.0 - position.length_squared()).max(0.0);
        self.screen_point(
            position,
            if self.model == Model::Klein { 2.0 * gap.sqrt() / (1.0 + gap.sqrt()) } else { gap },
        )
    }

    fn outline(&self) -> Vec<Vec<DVec2>> {
        if self.model != Model::HalfPlane {
            return vec![ring(|angle| self.scale * DVec2::from_angle(angle))];
        }
        let (far, floor) = (self.viewport, -self.scale);
        vec![vec![DVec2::new(-far.x, floor), DVec2::new(far.x, floor), far, DVec2::new(-far.x, far.y)]]
    }

    fn is_straight(&self) -> bool {
        self.model == Model::Klein
    }

    fn encode(&self, point: ScenePoint) -> [u32; 4] {
        let angle = (wrap_angle(point.y) / TAU * 2_f64.powi(64)) as i64 as u64;
        let radius = point.x.min(MAX_RADIUS);
        [(angle >> 32) as u32, angle as u32, (radius as f32).to_bits(), (radius.sinh() as f32).to_bits()]
    }

    fn uniform(&self) -> ProjectionUniform {
        let centre = self.camera.point();
        ProjectionUniform {
            axes: DMat3::from_rotation_z(centre.y),
            shape: [centre.x.cosh(), 0.0, 0.0, 0.0],
            scale: self.scale,
            model: self.model as u32,
        }
    }
}

impl SpaceModel for Model {
    fn projection(&self, camera: Camera, viewport: DVec2) -> Box<dyn Projection + '_> {
        Box::new(HyperbolicProjection::new(*self, camera, viewport))
    }

    fn camera_bounds(&self, centre: DVec2) -> (DVec2, [f64; 2]) {
        (centre.with_x(centre.x.clamp(0.0, MAX_RADIUS)), [0.4, 2e4])
    }

    fn appearance(&self) -> Appearance {
        Appearance {
            is_scale_free: false,
            shrinks_marks: true,
            labels_small_marks: false,
            round_body: Some(RoundBody::Disk),
            shading: if *self == Self::HalfPlane { Shading::Plain } else { Shading::Disk },
            base_cells: 1,
            graticule_opacity: 0.16,
            has_geodesic_graticule: true,
            max_circle_radius: f64::INFINITY,
        }
    }

    fn between(&self, a: ScenePoint, b: ScenePoint, t: f64) -> ScenePoint {
        unseen_from(a, seen_from(a, b) * DVec2::new(t, 1.0))
    }

    fn extent(&self, _: &[ScenePoint]) -> DVec2 {
        DVec2::ONE
    }

    fn graticule(&self, camera: Camera, _: DVec2, draw: LineSink) {
        for side in tiling(camera.centre.into()) {
            draw(&mut side.into_iter());
        }
    }

    fn region_mesh(&self, nodes: usize) -> RegionMesh {
        // The triangles of a disc multiply exponentially with its radius.
        RegionMesh {
            geometry: AnyGeometry::new(Space::Hyperbolic),
            max_segment: 0.2,
            max_radius: (700.0 / nodes as f64).asinh().clamp(0.9, 2.1),
        }
    }
}
