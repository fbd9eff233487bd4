//! The geometry in which regions are built, and how finely they are cut.

use glam::DVec2;

use crate::geometry::{CurvatureSign, Point};
use crate::scene::SceneSpace;
use crate::scene::projection::{RegionMesh, ScenePoint};

#[derive(Clone, Copy)]
pub struct RegionSpace(RegionMesh);

impl RegionSpace {
    /// Under many `nodes` the segments are longer, to spare triangles.
    pub fn of(space: &SceneSpace, nodes: usize) -> Self {
        let mesh = space.model().region_mesh(nodes);
        Self(RegionMesh {
            max_segment: mesh.max_segment * (nodes as f64 / 1500.0).sqrt().clamp(1.0, 2.0),
            ..mesh
        })
    }

    pub fn curvature(self) -> CurvatureSign {
        self.0.geometry.space().curvature()
    }

    /// The radius of the largest disc that a region may be made of.
    pub fn max_radius(self) -> f64 {
        self.0.max_radius
    }

    /// The radius beyond which discs would swamp a drawing of some width. Negative curvature leaves room for more.
    pub fn radius_for(self, width: f64) -> f64 {
        let room = if self.curvature().is_negative() { 1.0 + width / 12.0 } else { 1.0 };
        (0.075 * room * width).min(self.max_radius())
    }

    /// Converts from a point of the scene, which in a curved space is in polar coordinates.
    pub fn lift(self, point: ScenePoint) -> Point {
        if self.curvature().is_flat() {
            point.extend(0.0)
        } else {
            self.0.geometry.exp(point.x * DVec2::from_angle(point.y))
        }
    }

    /// The inverse of [`Self::lift`].
    pub fn lower(self, point: Point) -> ScenePoint {
        if self.curvature().is_flat() {
            point.truncate()
        } else {
            DVec2::new(self.0.geometry.log(point).length(), point.y.atan2(point.x))
        }
    }

    pub fn distance(self, a: Point, b: Point) -> f64 {
        self.0.geometry.distance(a, b)
    }

    /// The velocity at `from` that reaches `to` in unit time.
    pub fn toward(self, from: Point, to: Point) -> DVec2 {
        self.0.geometry.log(self.0.geometry.translate(from * Point::new(-1.0, -1.0, 1.0), to))
    }

    /// The inverse of [`Self::toward`].
    pub fn offset(self, from: Point, velocity: DVec2) -> Point {
        self.0.geometry.offset(from, velocity)
    }

    pub fn between(self, a: Point, b: Point, t: f64) -> Point {
        self.offset(a, self.toward(a, b) * t)
    }

    /// The number of segments to cut a line into.
    pub fn segments(self, length: f64) -> usize {
        ((length / self.0.max_segment).ceil() as usize).clamp(1, 256)
    }

    /// The most radians of a circle that one segment may stand for.
    pub fn max_arc(self, radius: f64) -> f64 {
        let radian = if self.curvature().is_negative() { radius.sinh() } else { radius };
        (0.99 * self.0.max_segment / radian).clamp(0.04, 0.2)
    }
}
