//! Shortest paths on the mesh: a first guess, then exact straightening.

pub(super) mod lattice;
mod polyhedron;
mod search;
mod strip;
mod wavefront;

use std::f64::consts::PI;

use glam::{DVec2, DVec3};

use self::polyhedron::Polyhedron;
use self::search::PathSearch;
use self::strip::Strip;
pub use self::wavefront::distances_from;
use super::base_mesh::BaseMesh;
use super::surface::height_and_slope;

/// A shortest path on the surface.
#[derive(Clone, Debug, PartialEq)]
pub struct Geodesic {
    /// Its ends and every point at which it crosses an edge of the mesh, in mesh coordinates.
    pub points: Vec<[f64; 2]>,
    /// The length in mesh units, heights included.
    pub length: f64,
}

/// The shortest path between two points. A point beyond the map counts as the nearest on its border.
pub fn geodesic(base_mesh: &BaseMesh, heights: &[f64], from: [f64; 2], to: [f64; 2]) -> Geodesic {
    Geodesics::new(base_mesh, heights, &[from, to]).path(0, 1)
}

/// The shortest paths among a set of points on one surface, which share their preparation.
pub struct Geodesics {
    mesh: Polyhedron,
    base_points: Vec<DVec3>,
    /// Points nearer than this, seen from above, have only one geodesic between them.
    unique_within: f64,
    search: Option<PathSearch>,
    strip: Strip,
}

impl Geodesics {
    pub fn new(base_mesh: &BaseMesh, heights: &[f64], points: &[[f64; 2]]) -> Self {
        /// Beyond this slope the direct line is no longer a close guess.
        const GENTLE_SLOPE: f64 = 0.5;
        let mesh = Polyhedron::new(base_mesh, heights);
        // Geodesics that leave a point together cannot meet again within `π / √K` (Rauch's comparison).
        let unique_within = if mesh.steepest() <= GENTLE_SLOPE { PI / mesh.sharpest.sqrt() } else { 0.0 };
        let base_points = points.iter().map(|&point| base_mesh.base_point(point)).collect();
        Self { mesh, base_points, unique_within, search: None, strip: Strip::default() }
    }

    /// Whether the path between two points, given by index, takes a global search, which is far slower.
    pub fn needs_search(&self, from: usize, to: usize) -> bool {
        self.mesh.base_mesh.distance(self.base_points[from], self.base_points[to]) > self.unique_within
    }

    /// The direct line on the base mesh, in two halves so that it has a direction even between antipodes.
    fn chord(&self, from: usize, to: usize) -> [DVec3; 3] {
        let (from, to) = (self.base_points[from], self.base_points[to]);
        [from, self.mesh.base_mesh.between(from, to, 0.5), to]
    }

    /// The length of the shortest path between two of the points, given by index.
    pub fn length(&mut self, from: usize, to: usize) -> f64 {
        let chord = self.chord(from, to);
        if !self.needs_search(from, to) {
            let BaseMesh::Map(grid) = self.mesh.base_mesh else {
                return self.strip.straighten(&self.mesh, &chord);
            };
            let guess = bent_chord(grid, &self.mesh.heights, [chord[0].truncate(), chord[2].truncate()]);
            return self.strip.straighten(&self.mesh, &guess);
        }
        let search = self.search.get_or_insert_with(|| PathSearch::new(&self.mesh, &self.base_points));
        let mut shortest = self.strip.straighten(&self.mesh, &chord);
        let mut candidate = Strip::default();
        for path in search.paths(from, to) {
            let length = candidate.straighten(&self.mesh, &path);
            if length < shortest {
                shortest = length;
                std::mem::swap(&mut self.strip, &mut candidate);
            }
        }
        shortest
    }

    /// As [`Self::length`], but straightens only the search's best path. That is many times faster, and gives a
    /// geodesic that may pass a hill on its slightly longer side.
    pub fn quick_length(&mut self, from: usize, to: usize) -> f64 {
        if !self.needs_search(from, to) {
            return self.length(from, to);
        }
        let guess =
            self.search.get_or_insert_with(|| PathSearch::new(&self.mesh, &self.base_points)).path(from, to);
        let length = self.strip.straighten(&self.mesh, &guess);
        // From a path via a single node, the lattice cannot tell whether the direct line is shorter.
        let chord = self.chord(from, to);
        if guess.len() > 3 { length } else { length.min(self.strip.straighten(&self.mesh, &chord)) }
    }

    /// The shortest path between two of the points, given by index.
    pub fn path(&mut self, from: usize, to: usize) -> Geodesic {
        let (length, base_mesh) = (self.length(from, to), &self.mesh.base_mesh);
        let mut points = vec![base_mesh.coordinates(self.base_points[from])];
        points.extend(self.strip.crossings(&self.mesh).map(|point| base_mesh.coordinates(point)));
        points.dedup();
        points.push(base_mesh.coordinates(self.base_points[to]));
        Geodesic { points, length }
    }
}

/// The geodesic of a gentle map, to within a fraction of a cell.
///
/// A geodesic accelerates only along the normal, so seen from above `p″ = −z″ · ∇z`. Each round takes the
/// right side from the last path, and integrates twice.
fn bent_chord(grid: usize, heights: &[f64], [from, to]: [DVec2; 2]) -> Vec<DVec3> {
    /// Mesh units between points: a small part of the width of a hill.
    const SPACING: f64 = 0.03;
    const ROUNDS: usize = 2;
    let legs = (from.distance(to) / SPACING) as usize + 1;
    let on_chord = |k: usize| from + (to - from) * (k as f64 / legs as f64);
    let mut path: Vec<DVec2> = (0..=legs).map(on_chord).collect();
    let mut samples = Vec::with_capacity(legs + 1);
    for _ in 0..ROUNDS {
        samples.clear();
        samples.extend(path.iter().map(|&point| height_and_slope(grid, heights, point.into())));
        let (mut velocity, mut drift) = (DVec2::ZERO, DVec2::ZERO);
        path[1] = drift;
        for (three, point) in samples.windows(3).zip(&mut path[2..]) {
            velocity -= DVec2::from(three[1].1) * (three[0].0 - 2.0 * three[1].0 + three[2].0);
            drift += velocity;
            *point = drift;
        }
        for (k, point) in path.iter_mut().enumerate().skip(1) {
            *point += on_chord(k) - drift * (k as f64 / legs as f64);
        }
    }
    path.into_iter().map(|point| point.extend(0.0)).collect()
}
