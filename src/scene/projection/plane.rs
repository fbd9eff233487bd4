//! The Euclidean plane.

use glam::DVec2;

use super::{
    Camera, FILL, Projection, ProjectionUniform, ScenePoint, ScreenPoint, blend, bounds, fitting_scale,
    fixed_point,
};

/// The shader tells points apart up to this far from the camera.
pub const RANGE: f64 = 32.0;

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

    fn toward(&self, goal: Camera, share: f64) -> Camera {
        blend(self.camera, goal, share).at(self.camera.point().lerp(goal.point(), share))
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

    fn along(&self, a: ScenePoint, b: ScenePoint, share: f64, _copy: u32) -> ScreenPoint {
        self.project(a.lerp(b, share))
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
