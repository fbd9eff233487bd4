//! A camera that orbits the manifold, in gentle perspective.

use bytemuck::TransparentWrapper;
use glam::{DMat3, DVec2, DVec3, Vec3Swizzles};

use super::model::{Appearance, LineSink, RegionMesh, Shading, SpaceModel};
use super::plane::PlaneModel;
use super::{
    Camera, Projection, ProjectionUniform, ScenePoint, ScreenPoint, blend, bounds, fitting_scale, float_bits,
};
use crate::scene::relief::{Relief, SIDE};

/// How far the camera's centre may stray from the middle of the mesh, which keeps the map in view.
const MAX_CENTRE_OFFSET: f64 = 0.6;
/// Radians: 77°.
pub const MAX_TILT: f64 = 1.35;
/// Radians. At 23° a map is foreshortened by a twelfth, so that countries keep their shapes and hills still stand up.
const HOME_TILT: f64 = 0.4;
const OBLIQUE_HOME_TILT: f64 = 0.8;
const RUGGED_HOME_TILT: f64 = 0.3;
/// Mesh units from the eye to the camera's centre. Zooming changes the focal length and not this, so that no
/// part of the map is ever behind the eye.
const EYE_DISTANCE: f64 = 3.0;

pub struct TerrainProjection<'a> {
    relief: &'a Relief,
    camera: Camera,
    viewport: DVec2,
    axes: DMat3,
    scale: f64,
}

impl<'a> TerrainProjection<'a> {
    pub fn new(relief: &'a Relief, camera: Camera, viewport: DVec2) -> Self {
        let axes = DMat3::from_rotation_x(-camera.tilt) * DMat3::from_rotation_z(-camera.turn);
        Self {
            relief,
            camera,
            viewport,
            axes,
            scale: camera.zoom * fitting_scale(viewport, DVec2::splat(0.9)),
        }
    }

    fn screen(&self, position: DVec3) -> DVec2 {
        let seen = self.axes * (position - self.camera.point().extend(0.0));
        seen.xy() * self.scale / (1.0 - seen.z / EYE_DISTANCE)
    }

    fn eye(&self) -> DVec3 {
        self.camera.point().extend(0.0) + self.axes.transpose() * DVec3::Z * EYE_DISTANCE
    }

    /// Where the line of sight through a screen position is at a height. Above the horizon, far away.
    fn ray_hit(&self, at: DVec2, height: f64) -> ScenePoint {
        let (eye, ray) = (self.eye(), self.axes.transpose() * (at / self.scale).extend(-EYE_DISTANCE));
        eye.xy() + ray.xy() * (eye.z - height) / (-ray.z).max(0.1)
    }
}

impl Projection for TerrainProjection<'_> {
    fn project(&self, point: ScenePoint) -> ScreenPoint {
        /// As far as the shader lifts marks off the ground, and a little more.
        const MARGIN: f64 = 0.004;
        let position = point.extend(self.relief.height(point));
        let toward_eye = (self.eye() - position).normalize();
        let hidden = (3..40)
            .map(|step| position + toward_eye * 0.0125 * f64::from(step))
            .any(|passing| self.relief.height(passing.xy()) > passing.z + MARGIN);
        ScreenPoint { fade: if hidden { 0.0 } else { 1.0 }, ..ScreenPoint::plain(self.screen(position)) }
    }

    /// Comes down the line of sight until it is underground, then bisects.
    fn unproject(&self, at: DVec2) -> ScenePoint {
        const STEPS: u32 = 200;
        let (low, high) = self.relief.range();
        let is_below_surface = |height: f64| self.relief.height(self.ray_hit(at, height)) >= height;
        let step = (high - low) / f64::from(STEPS);
        let levels = (0..=STEPS).map(|level| high - step * f64::from(level));
        let below = levels.into_iter().find(|&height| is_below_surface(height)).unwrap_or(low);
        let (height, _) = (0..30).fold((below, below + step), |(below, above), _| {
            let middle = (below + above) / 2.0;
            if is_below_surface(middle) { (middle, above) } else { (below, middle) }
        });
        self.ray_hit(at, height)
    }

    fn holding(&self, point: ScenePoint, at: DVec2) -> Camera {
        self.camera.at(self.camera.point() + point - self.ray_hit(at, self.relief.height(point)))
    }

    fn panned(&self, by: DVec2) -> Option<Camera> {
        Some(self.camera.at(self.ray_hit(-by, 0.0)))
    }

    fn toward(&self, goal: Camera, t: f64) -> Camera {
        blend(self.camera, goal, t).at(self.camera.point().lerp(goal.point(), t))
    }

    fn home(&self, points: &[ScenePoint]) -> Camera {
        // The margin is in mesh units.
        let (tilt, margin) = match self.relief {
            Relief { is_rugged: true, .. } => (RUGGED_HOME_TILT, 0.035),
            Relief { is_oblique: true, .. } => (OBLIQUE_HOME_TILT, 0.035),
            _ => (HOME_TILT, 0.01),
        };
        (0..3).fold(Camera { tilt, ..Camera::default() }, |camera, _| {
            let projection = TerrainProjection::new(self.relief, camera, self.viewport);
            let (low, high) = bounds(projection.footprint(points).into_iter());
            let reach = (high - low) / 2.0 + margin * projection.scale;
            let zoom = camera.zoom * fitting_scale(self.viewport, reach);
            Camera { zoom, ..camera.at(projection.ray_hit((low + high) / 2.0, 0.0)) }
        })
    }

    fn footprint(&self, points: &[ScenePoint]) -> Vec<DVec2> {
        let [low, high] = self.relief.room;
        let heights = [low, low.midpoint(high), high];
        points.iter().flat_map(|point| heights.map(|height| self.screen(point.extend(height)))).collect()
    }

    fn offset(&self, from: ScenePoint, distance: f64, direction: f64) -> ScenePoint {
        from + distance * DVec2::from_angle(direction)
    }

    /// Edges are draped over the terrain along their straight course, where they bend the surface.
    fn along(&self, a: ScenePoint, b: ScenePoint, t: f64, _copy: u32) -> ScreenPoint {
        let point = a.lerp(b, t);
        ScreenPoint::plain(self.screen(point.extend(self.relief.height(point))))
    }

    fn encode(&self, point: ScenePoint) -> [u32; 4] {
        float_bits([point.x, point.y, 0.0, 0.0])
    }

    fn uniform(&self) -> ProjectionUniform {
        ProjectionUniform {
            axes: self.axes,
            shape: [EYE_DISTANCE, 0.0, 0.0, 0.0],
            scale: self.scale,
            model: 0,
        }
    }
}

/// The manifold over a map.
#[derive(TransparentWrapper)]
#[repr(transparent)]
pub struct MapModel(Relief);

impl SpaceModel for MapModel {
    fn projection(&self, camera: Camera, viewport: DVec2) -> Box<dyn Projection + '_> {
        Box::new(TerrainProjection::new(&self.0, camera, viewport))
    }

    fn camera_bounds(&self, centre: DVec2) -> (DVec2, [f64; 2]) {
        (centre.map(|x| x.clamp(-MAX_CENTRE_OFFSET, MAX_CENTRE_OFFSET)), [0.6, 60.0])
    }

    fn appearance(&self) -> Appearance {
        // Six more cells on each side carry the flat map round the relief.
        Appearance {
            is_scale_free: false,
            shrinks_marks: false,
            labels_small_marks: false,
            round_body: None,
            shading: Shading::Plain,
            base_cells: SIDE as u32 - 1 + 12,
            graticule_opacity: 0.16,
            has_geodesic_graticule: true,
            max_circle_radius: f64::INFINITY,
        }
    }

    fn between(&self, a: ScenePoint, b: ScenePoint, t: f64) -> ScenePoint {
        a.lerp(b, t)
    }

    fn extent(&self, points: &[ScenePoint]) -> DVec2 {
        PlaneModel.extent(points)
    }

    fn graticule(&self, _: Camera, _: DVec2, _: LineSink) {}

    fn region_mesh(&self, nodes: usize) -> RegionMesh {
        PlaneModel.region_mesh(nodes)
    }
}
