//! The Euclidean plane.

use glam::DVec2;

use super::model::{Appearance, LineSink, RegionMesh, Shading, SpaceModel};
use super::{
    Camera, FILL, Projection, ProjectionUniform, ScenePoint, ScreenPoint, blend, bounds, fitting_scale,
    fixed_point,
};
use crate::geometry::{AnyGeometry, Space};
use crate::numeric::format::round_step;

/// The shader tells points apart up to this far from the camera.
const RANGE: f64 = 32.0;

pub struct PlaneProjection {
    pub camera: Camera,
    pub viewport: DVec2,
}

impl PlaneProjection {
    fn scale(&self) -> f64 {
        self.camera.zoom * fitting_scale(self.viewport, DVec2::ONE)
    }
}

impl Projection for PlaneProjection {
    fn project(&self, point: ScenePoint) -> ScreenPoint {
        ScreenPoint::plain((point - self.camera.point()) * self.scale())
    }

    fn unproject(&self, at: DVec2) -> ScenePoint {
        self.camera.point() + at / self.scale()
    }

    fn holding(&self, point: ScenePoint, at: DVec2) -> Camera {
        self.camera.at(point - at / self.scale())
    }

    fn panned(&self, by: DVec2) -> Option<Camera> {
        Some(self.camera.at(self.unproject(-by)))
    }

    fn toward(&self, goal: Camera, t: f64) -> Camera {
        blend(self.camera, goal, t).at(self.camera.point().lerp(goal.point(), t))
    }

    fn home(&self, points: &[ScenePoint]) -> Camera {
        let (low, high) = bounds(points.iter().copied());
        let reach = if low == high { DVec2::ONE } else { (high - low) / 2.0 };
        let zoom = FILL * fitting_scale(self.viewport, reach) / fitting_scale(self.viewport, DVec2::ONE);
        Camera { zoom, ..Camera::default() }.at((low + high) / 2.0)
    }

    fn offset(&self, from: ScenePoint, distance: f64, direction: f64) -> ScenePoint {
        from + distance * DVec2::from_angle(direction)
    }

    fn along(&self, a: ScenePoint, b: ScenePoint, t: f64, _copy: u32) -> ScreenPoint {
        self.project(a.lerp(b, t))
    }

    fn is_straight(&self) -> bool {
        true
    }

    fn encode(&self, point: ScenePoint) -> [u32; 4] {
        [fixed_point(point.x / (2.0 * RANGE)), fixed_point(point.y / (2.0 * RANGE)), 0, 0]
    }

    fn uniform(&self) -> ProjectionUniform {
        ProjectionUniform { scale: self.scale() * 2.0 * RANGE, ..ProjectionUniform::default() }
    }
}

pub struct PlaneModel;

impl SpaceModel for PlaneModel {
    fn projection(&self, camera: Camera, viewport: DVec2) -> Box<dyn Projection + '_> {
        Box::new(PlaneProjection { camera, viewport })
    }

    fn camera_bounds(&self, centre: DVec2) -> (DVec2, [f64; 2]) {
        (centre.map(|x| x.clamp(-RANGE / 2.0, RANGE / 2.0)), [0.1, 2e4])
    }

    fn appearance(&self) -> Appearance {
        Appearance {
            is_scale_free: true,
            shrinks_marks: false,
            labels_small_marks: false,
            round_body: None,
            shading: Shading::Plain,
            base_cells: 1,
            graticule_opacity: 0.08,
            has_geodesic_graticule: true,
            max_circle_radius: f64::INFINITY,
        }
    }

    fn between(&self, a: ScenePoint, b: ScenePoint, t: f64) -> ScenePoint {
        a.lerp(b, t)
    }

    fn extent(&self, points: &[ScenePoint]) -> DVec2 {
        let (low, high) = bounds(points.iter().copied());
        // The margin is for marks and hills, which reach beyond their points.
        high - low + 0.2
    }

    fn graticule(&self, camera: Camera, viewport: DVec2, draw: LineSink) {
        let projection = PlaneProjection { camera, viewport: viewport.max(DVec2::ONE) };
        let reach =
            3.0 * (projection.unproject(viewport / 2.0) - ScenePoint::from(camera.centre)).max_element();
        let cell = round_step(reach / 36.0);
        let middle = (ScenePoint::from(camera.centre) / cell).round() * cell;
        let lines = (reach / cell) as i32;
        for offset in (-lines..=lines).map(|line| f64::from(line) * cell) {
            draw(&mut [-reach, reach].map(|end| middle + DVec2::new(offset, end)).into_iter());
            draw(&mut [-reach, reach].map(|end| middle + DVec2::new(end, offset)).into_iter());
        }
    }

    fn region_mesh(&self, _: usize) -> RegionMesh {
        RegionMesh {
            geometry: AnyGeometry::new(Space::Euclidean),
            max_segment: f64::INFINITY,
            max_radius: f64::INFINITY,
        }
    }
}
