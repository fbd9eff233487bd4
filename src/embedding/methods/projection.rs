//! A flat drawing wrapped onto the hyperbolic plane or the sphere, by the inverse of Lambert's azimuthal
//! projection, which keeps areas (Miller, 2024, section 5.2).

use glam::DVec2;

use super::azimuthal::AzimuthalMap;
use super::interface::{LayoutMethod, PlaneMapping, Procedure};
use super::options::MethodOptions;
use crate::embedding::drawing::Drawing;
use crate::geometry::{CurvatureSign, Space};

pub(super) struct ProjectionMethod;

impl LayoutMethod for ProjectionMethod {
    fn label(&self) -> &'static str {
        "Projection"
    }

    fn flags(&self) -> &'static [&'static str] {
        &["coverage"]
    }

    fn draws_in(&self, space: Space) -> bool {
        !space.is_periodic()
    }

    fn takes_dimensions(&self) -> bool {
        false
    }

    fn max_nodes(&self) -> Option<usize> {
        None
    }

    fn procedure(&self) -> Procedure<'_> {
        Procedure::Mapping(self)
    }
}

impl PlaneMapping for ProjectionMethod {
    fn map(
        &self,
        points: &[DVec2],
        space: Option<Space>,
        options: &MethodOptions,
    ) -> (Drawing, AzimuthalMap) {
        let space = space.unwrap_or(Space::Hyperbolic);
        let map = AzimuthalMap::covering(points, space, options.coverage.unwrap_or(default_coverage(space)))
            .unwrap_or(AzimuthalMap { centre: points[0].into(), factor: 1.0 });
        (map.draw(points, space), map)
    }
}

/// Most of the Poincaré disk, or the half of the sphere that can be seen.
pub fn default_coverage(space: Space) -> f64 {
    if space.curvature() == CurvatureSign::Positive { 0.5 } else { 0.8 }
}
