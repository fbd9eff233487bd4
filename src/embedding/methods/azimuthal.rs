//! The inverse of Lambert's azimuthal equal-area projection, from the plane onto a space of any curvature.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::embedding::drawing::Drawing;
use crate::embedding::shape::Shape;
use crate::geometry::{CurvatureSign, Space};

/// How the plane of a drawing lies in the space.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Projection"))]
pub struct AzimuthalMap {
    /// The point of the drawing that goes to the origin.
    pub centre: [f64; 2],
    /// The length in the space, near the origin, of one unit of the drawing.
    pub factor: f64,
}

impl AzimuthalMap {
    /// The one under which the circle round the points covers this fraction of the Poincaré disk's picture, or of the
    /// sphere. In the plane, that circle gets the radius 1. `None` if the points do not spread.
    pub(in crate::embedding) fn covering(points: &[DVec2], space: Space, coverage: f64) -> Option<Self> {
        let centre: DVec2 = points.iter().map(|point| point / points.len() as f64).sum();
        let radius = points.iter().map(|point| libm::hypot(point.x - centre.x, point.y - centre.y));
        let wanted = match space.curvature() {
            // 2 sinh(R/2), where tanh(R/2) is the radius in the disk.
            CurvatureSign::Negative => 2.0 * (coverage / (1.0 - coverage)).sqrt(),
            CurvatureSign::Positive => 2.0 * coverage.sqrt(),
            CurvatureSign::Zero => 1.0,
        };
        let factor = wanted / radius.fold(0.0, f64::max);
        factor.is_normal().then_some(Self { centre: centre.into(), factor })
    }

    /// Each point goes to the radius at which a circle has the area that it had in the plane.
    pub(in crate::embedding) fn draw(self, points: &[DVec2], space: Space) -> Drawing {
        let shape = if space.is_periodic() { Shape::PLANE } else { Shape::new(space, 1.0) };
        let wrapped = |point: &DVec2| {
            let offset = (point - DVec2::from(self.centre)) * self.factor;
            shape
                .geometry
                .exp(offset.normalize_or_zero() * space.curvature().equal_area_radius(offset.length()))
        };
        Drawing { shape, points: points.iter().map(wrapped).collect() }
    }
}
