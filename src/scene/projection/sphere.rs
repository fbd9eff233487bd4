//! The sphere: orthographic, stereographic, and Equal Earth.

use std::f64::consts::{PI, TAU};

use glam::{DMat3, DQuat, DVec2, DVec3, Vec3Swizzles};

use super::model::{Appearance, LineSink, RegionMesh, RoundBody, Shading, SpaceModel, steps};
use super::{
    Camera, Projection, ProjectionUniform, ScenePoint, ScreenPoint, arc, blend, equal_earth, fitting_scale,
    fitting_zoom, float_bits, ring, wrap_angle,
};
use crate::geometry::{AnyGeometry, Space};
use crate::scene::style::SphereModel as Model;

/// The opacity of marks on the far side of the globe.
const FAR_SIDE: f64 = 0.13;

/// The point of the space in the direction of a vector.
pub fn polar_of(vector: DVec3) -> ScenePoint {
    ScenePoint::new(vector.xy().length().atan2(vector.z), vector.y.atan2(vector.x))
}

/// The inverse of [`polar_of`].
pub fn vector_of(point: ScenePoint) -> DVec3 {
    (point.x.sin() * DVec2::from_angle(point.y)).extend(point.x.cos())
}

/// The shortest rotation that takes a point to the pole.
fn to_pole(point: ScenePoint) -> DQuat {
    DQuat::from_axis_angle(-DVec2::from_angle(point.y).perp().extend(0.0), point.x)
}

fn rotation_of(camera: Camera) -> DQuat {
    DQuat::from_rotation_z(camera.turn) * to_pole(camera.point())
}

/// The rotation about an axis in the plane of the screen that takes `from` to `to`.
fn roll_free(from: DVec3, to: DVec3) -> DQuat {
    let Some(heading) = (to - from).xy().try_normalize() else { return DQuat::IDENTITY };
    let angle = |vector: DVec3| vector.xy().dot(heading).atan2(vector.z);
    DQuat::from_axis_angle(heading.perp().extend(0.0), angle(to) - angle(from))
}

pub struct SphereProjection {
    model: Model,
    camera: Camera,
    viewport: DVec2,
    rotation: DQuat,
    scale: f64,
}

impl SphereProjection {
    pub fn new(model: Model, camera: Camera, viewport: DVec2) -> Self {
        let reach = match model {
            Model::Orthographic => DVec2::ONE,
            Model::Stereographic => DVec2::splat(4.0),
            Model::EqualEarth => equal_earth::reach(),
        };
        let scale = camera.zoom * fitting_scale(viewport, reach);
        Self { model, camera, viewport, rotation: rotation_of(camera), scale }
    }

    /// The screen point of a vector in the camera's axes. Equal Earth takes its longitude near `meridian`.
    fn screen_point(&self, seen: DVec3, meridian: f64) -> ScreenPoint {
        match self.model {
            Model::Orthographic => ScreenPoint {
                size: 0.85 + 0.3 * seen.z,
                fade: if seen.z < 0.0 { FAR_SIDE } else { 1.0 },
                ..ScreenPoint::plain(seen.xy() * self.scale)
            },
            Model::Stereographic => ScreenPoint {
                fade: if seen.z < -0.98 { 0.0 } else { 1.0 },
                ..ScreenPoint::plain(seen.xy() * 2.0 / (1.0 + seen.z).max(0.005) * self.scale)
            },
            Model::EqualEarth => {
                let longitude = meridian + wrap_angle(seen.x.atan2(seen.z) - meridian);
                let at = equal_earth::project(DVec2::new(longitude, equal_earth::parametric(seen.y)));
                ScreenPoint { clip: DVec2::new(longitude / PI, 0.0), ..ScreenPoint::plain(at * self.scale) }
            }
        }
    }

    /// What lies at a screen position, in the camera's axes.
    fn seen_at(&self, at: DVec2) -> DVec3 {
        let w = at / self.scale;
        match self.model {
            Model::Orthographic => w.extend((1.0 - w.length_squared()).max(0.0).sqrt()).normalize(),
            Model::Stereographic => (4.0 * w).extend(4.0 - w.length_squared()).normalize(),
            Model::EqualEarth => {
                let position = equal_earth::unproject(w);
                let ((sine, cosine), up) = (position.x.sin_cos(), equal_earth::sine_of_latitude(position.y));
                let round = (1.0 - up * up).sqrt();
                DVec3::new(round * sine, up, round * cosine)
            }
        }
    }

    fn camera_of(&self, rotation: DQuat) -> Camera {
        let centre = polar_of(rotation.inverse() * DVec3::Z);
        let right = rotation * to_pole(centre).inverse() * DVec3::X;
        Camera { turn: right.y.atan2(right.x), ..self.camera.at(centre) }
    }
}

impl Projection for SphereProjection {
    fn project(&self, point: ScenePoint) -> ScreenPoint {
        self.screen_point(self.rotation * vector_of(point), 0.0)
    }

    fn unproject(&self, at: DVec2) -> ScenePoint {
        polar_of(self.rotation.inverse() * self.seen_at(at))
    }

    /// No rule for "up" works all over a sphere. On the pole's half it is carried out from the pole, so that
    /// any series of drags comes back unturned. That rule spins the picture near the opposite pole, so on the
    /// other half "up" is carried from where the drag began.
    fn holding(&self, point: ScenePoint, at: DVec2) -> Camera {
        let near_pole = self.camera.centre[0].cos() > -0.1;
        let base = if near_pole { DQuat::from_rotation_z(self.camera.turn) } else { self.rotation };
        self.camera_of(roll_free(base * vector_of(point), self.seen_at(at)) * base)
    }

    fn toward(&self, goal: Camera, t: f64) -> Camera {
        let rotation = self.rotation.slerp(rotation_of(goal), t).normalize();
        Camera { zoom: blend(self.camera, goal, t).zoom, ..self.camera_of(rotation) }
    }

    fn home(&self, points: &[ScenePoint]) -> Camera {
        let mean = points.iter().map(|&point| vector_of(point)).sum::<DVec3>() / points.len().max(1) as f64;
        let camera =
            Camera::default().at(if mean.length() > 0.1 { polar_of(mean) } else { ScenePoint::ZERO });
        let projection = Self::new(self.model, camera, self.viewport);
        Camera {
            zoom: fitting_zoom(points.iter().map(|&p| projection.project(p).at), self.viewport),
            ..camera
        }
    }

    fn offset(&self, from: ScenePoint, distance: f64, direction: f64) -> ScenePoint {
        polar_of(to_pole(from).inverse() * vector_of(ScenePoint::new(distance, direction)))
    }

    fn along(&self, a: ScenePoint, b: ScenePoint, t: f64, copy: u32) -> ScreenPoint {
        let (a, b) = (self.rotation * vector_of(a), self.rotation * vector_of(b));
        let start = a.x.atan2(a.z);
        let meridian = start - f64::from(copy) * TAU * start.signum();
        self.screen_point(arc(a, b, t), meridian)
    }

    fn outline(&self) -> Vec<Vec<DVec2>> {
        match self.model {
            Model::Orthographic => vec![ring(|angle| self.scale * DVec2::from_angle(angle))],
            Model::Stereographic => Vec::new(),
            Model::EqualEarth => vec![equal_earth::outline().into_iter().map(|at| at * self.scale).collect()],
        }
    }

    fn copies(&self) -> u32 {
        if self.model == Model::EqualEarth { 2 } else { 1 }
    }

    fn encode(&self, point: ScenePoint) -> [u32; 4] {
        float_bits(vector_of(point).extend(0.0).into())
    }

    fn uniform(&self) -> ProjectionUniform {
        ProjectionUniform {
            axes: DMat3::from_quat(self.rotation),
            shape: [FAR_SIDE, 0.0, 0.0, 0.0],
            scale: self.scale,
            model: self.model as u32,
        }
    }
}

impl SpaceModel for Model {
    fn projection(&self, camera: Camera, viewport: DVec2) -> Box<dyn Projection + '_> {
        Box::new(SphereProjection::new(*self, camera, viewport))
    }

    fn camera_bounds(&self, centre: DVec2) -> (DVec2, [f64; 2]) {
        (centre, [0.4, 2e4])
    }

    fn appearance(&self) -> Appearance {
        Appearance {
            is_scale_free: false,
            shrinks_marks: false,
            labels_small_marks: false,
            round_body: Some(RoundBody::Globe),
            shading: match self {
                Self::Orthographic => Shading::Ball,
                Self::Stereographic => Shading::Hemisphere,
                Self::EqualEarth => Shading::Plain,
            },
            base_cells: 1,
            graticule_opacity: 0.16,
            has_geodesic_graticule: false,
            max_circle_radius: f64::INFINITY,
        }
    }

    fn scene_point(&self, coordinates: &[f64]) -> ScenePoint {
        polar_of(DVec3::from_slice(coordinates))
    }

    fn between(&self, a: ScenePoint, b: ScenePoint, t: f64) -> ScenePoint {
        polar_of(arc(vector_of(a), vector_of(b), t))
    }

    fn extent(&self, _: &[ScenePoint]) -> DVec2 {
        DVec2::ONE
    }

    fn graticule(&self, _: Camera, _: DVec2, draw: LineSink) {
        // Meridians and parallels 15° apart, about an axis that is upright from the home camera.
        let at = |longitude: f64, latitude: f64| {
            let round = latitude.cos();
            polar_of(DVec3::new(round * longitude.sin(), latitude.sin(), round * longitude.cos()))
        };
        for longitude in steps(24).skip(1) {
            draw(&mut steps(80).map(|up| at(longitude * TAU, (up - 0.5) * PI * 10.0 / 12.0)));
        }
        for up in steps(12).skip(1).take(11) {
            draw(&mut steps(192).map(|longitude| at(longitude * TAU, (up - 0.5) * PI)));
        }
    }

    fn region_mesh(&self, _: usize) -> RegionMesh {
        RegionMesh { geometry: AnyGeometry::new(Space::Spherical), max_segment: PI / 56.0, max_radius: 0.4 }
    }
}
