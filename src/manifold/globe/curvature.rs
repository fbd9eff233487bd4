//! The Gaussian curvature of heights over the sphere, and its exact derivative in reverse mode.
//!
//! `K` is a vertex's angle defect over its area. On the bare unit sphere those two are equal, so a vertex's area is
//! taken as its bare defect, stretched as its triangles are. The bare sphere then has `K = 1` exactly.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use glam::DVec3;

use crate::manifold::base_mesh::Icosphere;

/// Measures surfaces over one sphere.
pub struct GlobeCurvature {
    pub sphere: Arc<Icosphere>,
    /// For each vertex, its area over twice that of its triangles.
    area_ratios: Vec<f64>,
}

/// One surface, with a value for each vertex.
pub struct Measured {
    /// `K − 1`.
    pub excess: Vec<f64>,
    /// `2π − Σ angles`.
    pub defects: Vec<f64>,
    /// Twice the area of its triangles.
    rings: Vec<f64>,
    points: Vec<DVec3>,
}

/// A triangle's sides, each opposite a corner; the scalar product at each corner; and twice its area.
#[inline]
fn triangle(points: &[DVec3], face: &[u32; 3]) -> ([DVec3; 3], [f64; 3], f64) {
    let [a, b, c] = face.map(|corner| points[corner as usize]);
    let sides = [c - b, a - c, b - a];
    let products = [-sides[1].dot(sides[2]), -sides[2].dot(sides[0]), -sides[0].dot(sides[1])];
    (sides, products, sides[0].cross(sides[1]).length())
}

/// Each vertex's defect, and twice the area of its triangles.
fn defects_and_rings(faces: &[[u32; 3]], points: &[DVec3]) -> (Vec<f64>, Vec<f64>) {
    let (mut defects, mut rings) = (vec![TAU; points.len()], vec![0.0; points.len()]);
    for face in faces {
        let (_, products, size) = triangle(points, face);
        let (first, second) = (libm::atan2(size, products[0]), libm::atan2(size, products[1]));
        for (&corner, angle) in face.iter().zip([first, second, PI - first - second]) {
            defects[corner as usize] -= angle;
            rings[corner as usize] += size;
        }
    }
    (defects, rings)
}

impl GlobeCurvature {
    /// Measures the bare sphere.
    pub fn new(sphere: Arc<Icosphere>) -> Self {
        let (defects, rings) = defects_and_rings(&sphere.faces, &sphere.vertices);
        Self { area_ratios: defects.iter().zip(rings).map(|(defect, ring)| defect / ring).collect(), sphere }
    }

    /// Measures the surface with some heights, which are in radii.
    pub fn measure(&self, heights: &[f64]) -> Measured {
        let points: Vec<DVec3> =
            self.sphere.vertices.iter().zip(heights).map(|(&up, height)| up * (1.0 + height)).collect();
        let (defects, rings) = defects_and_rings(&self.sphere.faces, &points);
        let excess = (0..points.len()).map(|v| defects[v] / (rings[v] * self.area_ratios[v]) - 1.0).collect();
        Measured { excess, defects, rings, points }
    }

    /// From a gradient in the curvatures to one in the heights, via the squares of the sides.
    pub fn gradient(&self, at: &Measured, by_curvature: &[f64]) -> Vec<f64> {
        let by_vertex = |(v, by): (usize, &f64)| {
            [-by / (at.rings[v] * self.area_ratios[v]), -by * (at.excess[v] + 1.0) / at.rings[v]]
        };
        let by_angle_and_size: Vec<[f64; 2]> = by_curvature.iter().enumerate().map(by_vertex).collect();
        let mut by_points = vec![DVec3::ZERO; at.points.len()];
        for face in &self.sphere.faces {
            let (sides, products, size) = triangle(&at.points, face);
            let by = face.map(|corner| by_angle_and_size[corner as usize]);
            let by_size = by[0][1] + by[1][1] + by[2][1];
            for [i, j, k] in [[0, 1, 2], [1, 2, 0], [2, 0, 1]] {
                let adjacent = (by[j][0] * products[k] + by[k][0] * products[j]) / sides[i].length_squared();
                let pull = sides[i] * ((by[i][0] - adjacent + by_size * products[i]) / size);
                by_points[face[k] as usize] += pull;
                by_points[face[j] as usize] -= pull;
            }
        }
        by_points.iter().zip(&self.sphere.vertices).map(|(by, &up)| by.dot(up)).collect()
    }
}
