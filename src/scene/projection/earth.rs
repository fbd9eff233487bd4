//! The manifold on a globe, seen from afar with north up. The camera turns and tilts about the ground under it.

use std::f64::consts::{FRAC_PI_2, TAU};

use bytemuck::TransparentWrapper;
use glam::{DMat3, DVec2, DVec3, Vec3Swizzles};

use super::model::{Appearance, LineSink, RegionMesh, Shading, SpaceModel};
use super::plane::PlaneModel;
use super::{
    Camera, Projection, ProjectionUniform, ScenePoint, ScreenPoint, arc, blend, fitting_scale, fitting_zoom,
    float_bits, ring,
};
use crate::scene::relief::{Relief, SIDE};

/// No pit reaches the centre. The shader has the same number.
const MIN_RADIUS: f64 = 0.2;

/// The unit vector of a point, with z toward the north pole.
pub fn globe_vector(point: ScenePoint) -> DVec3 {
    let (up, round) = (TAU * point.y).sin_cos();
    (round * DVec2::from_angle(TAU * point.x)).extend(up)
}

/// The point in the direction of a vector.
pub fn globe_point(vector: DVec3) -> ScenePoint {
    ScenePoint::new(vector.y.atan2(vector.x), vector.z.atan2(vector.xy().length())) / TAU
}

/// East, north and up at a point.
fn compass(point: ScenePoint) -> DMat3 {
    let (east, up) = (DVec2::from_angle(TAU * point.x).perp().extend(0.0), globe_vector(point));
    DMat3::from_cols(east, up.cross(east), up)
}

/// The point at a distance in turns, and in a direction from east, from another.
pub(super) fn offset(from: ScenePoint, distance: f64, direction: f64) -> ScenePoint {
    let (across, up) = (TAU * distance).sin_cos();
    globe_point(compass(from) * (across * DVec2::from_angle(direction)).extend(up))
}

impl Relief {
    /// On the globe, the radius that fills the viewport. The highest hill is seldom on the limb.
    fn reach(&self) -> f64 {
        1.0 + 0.6 * self.room[1]
    }

    /// On the globe, how far the surface is from the centre.
    pub fn radius(&self, point: ScenePoint) -> f64 {
        (1.0 + self.height(point)).max(MIN_RADIUS)
    }
}

pub struct GlobeProjection<'a> {
    relief: &'a Relief,
    camera: Camera,
    viewport: DVec2,
    /// From the compass at the camera's centre to the camera's axes.
    slant: DMat3,
    axes: DMat3,
    scale: f64,
}

impl<'a> GlobeProjection<'a> {
    pub fn new(relief: &'a Relief, camera: Camera, viewport: DVec2) -> Self {
        let slant = DMat3::from_rotation_x(-camera.tilt) * DMat3::from_rotation_z(-camera.turn);
        let axes = slant * compass(camera.point()).transpose();
        let scale = camera.zoom * fitting_scale(viewport, DVec2::splat(relief.reach()));
        Self { relief, camera, viewport, slant, axes, scale }
    }

    fn screen(&self, position: DVec3) -> DVec2 {
        (self.axes * position - self.slant.z_axis).xy() * self.scale
    }

    /// In the camera's axes, the direction of what lies at a screen position on a sphere, or of its nearest limb.
    fn ray_hit(&self, at: DVec2, radius: f64) -> DVec3 {
        let across = (at / self.scale + self.slant.z_axis.xy()) / radius;
        across.extend((1.0 - across.length_squared()).max(0.0).sqrt()).normalize()
    }
}

impl Projection for GlobeProjection<'_> {
    fn project(&self, point: ScenePoint) -> ScreenPoint {
        /// As far as the shader lifts marks off the ground.
        const MARGIN: f64 = 0.01;
        let (up, toward_eye) = (globe_vector(point), self.axes.row(2));
        let position = up * self.relief.radius(point);
        let hidden = up.dot(toward_eye) < 0.0
            || (1..16)
                .map(|step| position + toward_eye * 0.04 * f64::from(step))
                .any(|passing| self.relief.radius(globe_point(passing)) > passing.length() + MARGIN);
        ScreenPoint { fade: if hidden { 0.0 } else { 1.0 }, ..ScreenPoint::plain(self.screen(position)) }
    }

    /// Comes down through ever smaller spheres until it is underground, then bisects.
    fn unproject(&self, at: DVec2) -> ScenePoint {
        const STEPS: u32 = 60;
        let point_at = |radius: f64| globe_point(self.axes.transpose() * self.ray_hit(at, radius));
        let is_below_surface = |radius: f64| self.relief.radius(point_at(radius)) >= radius;
        let (low, high) = self.relief.range();
        let step = (high - low) / f64::from(STEPS);
        let mut levels = (0..=STEPS).map(|level| 1.0 + high - step * f64::from(level));
        let below = levels.find(|&radius| is_below_surface(radius)).unwrap_or(1.0 + low);
        let (radius, _) =
            (0..30).take_while(|_| step > 0.0).fold((below, below + step), |(below, above), _| {
                let middle = (below + above) / 2.0;
                if is_below_surface(middle) { (middle, above) } else { (below, middle) }
            });
        point_at(radius)
    }

    /// With north kept up, one latitude and longitude bring the point to its place, or as near as can be.
    fn holding(&self, point: ScenePoint, at: DVec2) -> Camera {
        let seen = self.slant.transpose() * self.ray_hit(at, self.relief.radius(point));
        let rise = ((TAU * point.y).sin() / seen.yz().length().max(1e-9)).clamp(-1.0, 1.0).asin();
        let latitude = (rise - seen.y.atan2(seen.z)).clamp(-FRAC_PI_2, FRAC_PI_2);
        let eastward = seen.x.atan2(seen.z * latitude.cos() - seen.y * latitude.sin());
        let longitude = point.x - eastward / TAU;
        self.camera.at(ScenePoint::new(longitude - longitude.round(), latitude / TAU))
    }

    fn toward(&self, goal: Camera, t: f64) -> Camera {
        let step = goal.point() - self.camera.point();
        blend(self.camera, goal, t).at(self.camera.point() + t * (step - DVec2::X * step.x.round()))
    }

    fn home(&self, points: &[ScenePoint]) -> Camera {
        let middle = globe_point(points.iter().map(|&point| globe_vector(point)).sum());
        // The mean of places all round the Earth is near a pole, from where no map looks familiar.
        let camera = Camera::default().at(ScenePoint::new(middle.x, middle.y.clamp(-0.11, 0.11)));
        let projection = GlobeProjection::new(self.relief, camera, self.viewport);
        Camera { zoom: fitting_zoom(projection.footprint(points).into_iter(), self.viewport), ..camera }
    }

    fn footprint(&self, points: &[ScenePoint]) -> Vec<DVec2> {
        points.iter().map(|&point| self.screen(self.relief.reach() * globe_vector(point))).collect()
    }

    fn offset(&self, from: ScenePoint, distance: f64, direction: f64) -> ScenePoint {
        offset(from, distance, direction)
    }

    /// Edges are draped over the terrain along their great circles.
    fn along(&self, a: ScenePoint, b: ScenePoint, t: f64, _copy: u32) -> ScreenPoint {
        let up = arc(globe_vector(a), globe_vector(b), t);
        let fade = if up.dot(self.axes.row(2)) < 0.0 { 0.0 } else { 1.0 };
        ScreenPoint { fade, ..ScreenPoint::plain(self.screen(up * self.relief.radius(globe_point(up)))) }
    }

    /// The outline is that of the sphere without its relief.
    fn outline(&self) -> Vec<Vec<DVec2>> {
        vec![ring(|angle| (DVec2::from_angle(angle) - self.slant.z_axis.xy()) * self.scale)]
    }

    fn encode(&self, point: ScenePoint) -> [u32; 4] {
        float_bits(globe_vector(point).extend(0.0).into())
    }

    fn uniform(&self) -> ProjectionUniform {
        let [x, y] = self.slant.z_axis.xy().to_array();
        ProjectionUniform { axes: self.axes, shape: [x, y, 0.0, 0.0], scale: self.scale, model: 0 }
    }
}

/// The manifold over the whole Earth.
#[derive(TransparentWrapper)]
#[repr(transparent)]
pub struct GlobeModel(Relief);

impl SpaceModel for GlobeModel {
    fn projection(&self, camera: Camera, viewport: DVec2) -> Box<dyn Projection + '_> {
        Box::new(GlobeProjection::new(&self.0, camera, viewport))
    }

    fn camera_bounds(&self, centre: DVec2) -> (DVec2, [f64; 2]) {
        (centre.with_y(centre.y.clamp(-0.25, 0.25)), [0.4, 60.0])
    }

    fn appearance(&self) -> Appearance {
        Appearance {
            is_scale_free: false,
            shrinks_marks: false,
            labels_small_marks: false,
            round_body: None,
            shading: Shading::Plain,
            base_cells: SIDE as u32 - 1,
            graticule_opacity: 0.16,
            has_geodesic_graticule: true,
            max_circle_radius: f64::INFINITY,
        }
    }

    fn between(&self, a: ScenePoint, b: ScenePoint, t: f64) -> ScenePoint {
        globe_point(arc(globe_vector(a), globe_vector(b), t))
    }

    fn extent(&self, _: &[ScenePoint]) -> DVec2 {
        DVec2::ONE
    }

    fn graticule(&self, _: Camera, _: DVec2, _: LineSink) {}

    fn region_mesh(&self, nodes: usize) -> RegionMesh {
        PlaneModel.region_mesh(nodes)
    }
}
