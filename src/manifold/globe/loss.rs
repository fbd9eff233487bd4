//! The paper's loss, carried over to the sphere.
//!
//! A closed surface cannot choose its total curvature, so an edge's κ is asked of `K − 1`. To first order in the
//! heights, the paper's variation of the principal curvatures is `∫ |∇K|²`, which stands in for it.

use std::sync::Arc;

use super::GlobeCurvature;
use crate::manifold::base_mesh::{BaseMesh, Icosphere};
use crate::manifold::result::Loss;
use crate::manifold::surface::targets::{Segment, Sums, Targets};

/// The loss of one network on one sphere, as a function of the heights.
pub struct GlobeLoss {
    curvatures: GlobeCurvature,
    targets: Targets,
    smoothness: f64,
}

impl GlobeLoss {
    /// `smoothness` is the paper's λ.
    pub fn new(sphere: &Arc<Icosphere>, segments: &[Segment], smoothness: f64) -> Self {
        let base_mesh = BaseMesh::Globe(sphere.clone());
        let arcs = || {
            segments
                .iter()
                .map(|segment| (segment.ends.map(|end| base_mesh.base_point(end)), segment.curvature))
        };
        let total_length: f64 = arcs().map(|([a, b], _)| base_mesh.distance(a, b)).sum();
        let mut sums = Sums::new(base_mesh.vertices());
        for ([a, b], curvature) in arcs() {
            let length = base_mesh.distance(a, b);
            let samples = (2.0 * length / base_mesh.spacing()).ceil();
            for sample in 0..samples as u32 {
                let barycentric =
                    base_mesh.locate(base_mesh.between(a, b, (f64::from(sample) + 0.5) / samples));
                for (corner, weight) in barycentric.corners.into_iter().zip(barycentric.weights) {
                    sums.add(
                        corner as usize,
                        f64::from(weight.max(0.0)) * length / total_length / samples,
                        curvature,
                    );
                }
            }
        }
        Self {
            curvatures: GlobeCurvature::new(sphere.clone()),
            targets: sums.into_targets(sphere.parts),
            smoothness,
        }
    }

    /// The loss, and the gradient of its total.
    pub fn evaluate(&self, heights: &[f64]) -> (Loss, Vec<f64>) {
        /// Half the cotangent of an equilateral triangle's angle.
        const SIDE_WEIGHT: f64 = 0.288_675_134_594_812_9;
        let (measured, targets) = (self.curvatures.measure(heights), &self.targets);
        let (mut curvature, mut smoothness, mut by_curvature) = (targets.floor, 0.0, Vec::new());
        for (vertex, &own) in measured.excess.iter().enumerate() {
            let (error, weight) = (own - targets.curvatures[vertex], targets.weights[vertex]);
            curvature += weight * error * error;
            let mut slope = 2.0 * weight * error;
            for &neighbour in self.curvatures.sphere.ring(vertex as u32) {
                let step = own - measured.excess[neighbour as usize];
                smoothness += SIDE_WEIGHT * step * step;
                slope += 4.0 * self.smoothness * SIDE_WEIGHT * step;
            }
            by_curvature.push(slope);
        }
        let loss = Loss { curvature, smoothness, total: curvature + self.smoothness * smoothness };
        (loss, self.curvatures.gradient(&measured, &by_curvature))
    }
}
