//! A flat drawing wrapped onto the hyperbolic plane or the sphere, by the inverse of Lambert's azimuthal
//! projection, which keeps areas (Miller, 2024, section 5.2).

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::embedding::drawing::Drawing;
use crate::embedding::result::{Embedding, Space};
use crate::embedding::shape::Shape;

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
    /// The one under which the circle round the points covers this share of the Poincaré disk's picture, or of the
    /// sphere. In the plane, that circle gets the radius 1. `None` if the points do not spread.
    pub(in crate::embedding) fn covering(points: &[DVec2], space: Space, coverage: f64) -> Option<Self> {
        let centre: DVec2 = points.iter().map(|point| point / points.len() as f64).sum();
        let radius = points.iter().map(|point| libm::hypot(point.x - centre.x, point.y - centre.y));
        let wanted = match space {
            // 2 sinh(R/2), where tanh(R/2) is the radius in the disk.
            Space::Hyperbolic => 2.0 * (coverage / (1.0 - coverage)).sqrt(),
            Space::Spherical => 2.0 * coverage.sqrt(),
            Space::Euclidean | Space::Toroidal => 1.0,
        };
        let factor = wanted / radius.fold(0.0, f64::max);
        factor.is_normal().then_some(Self { centre: centre.into(), factor })
    }

    /// Each point goes to the radius at which a circle has the area that it had in the plane.
    pub(in crate::embedding) fn draw(self, points: &[DVec2], space: Space) -> Drawing {
        let (shape, wrap): (Shape, fn(f64) -> f64) = match space {
            Space::Hyperbolic => (Shape::Hyperbolic(1.0), |radius| 2.0 * libm::asinh(0.5 * radius)),
            Space::Spherical => (Shape::Sphere(1.0), |radius| 2.0 * libm::asin((0.5 * radius).min(1.0))),
            Space::Euclidean | Space::Toroidal => (Shape::Plane, |radius| radius),
        };
        let wrapped = |point: &DVec2| {
            let offset = (point - DVec2::from(self.centre)) * self.factor;
            shape.exp(offset.normalize_or_zero() * wrap(offset.length()))
        };
        Drawing { shape, points: points.iter().map(wrapped).collect() }
    }
}

impl Embedding {
    /// The coordinates of any point of the file's own drawing, if that is what was projected.
    pub fn project(&self, x: f64, y: f64) -> Option<Vec<f64>> {
        self.projection?.draw(&[DVec2::new(x, y)], self.geometry).coordinates().pop()
    }
}
