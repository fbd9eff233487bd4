//! What the network asks of the surface: a curvature to aim for at each vertex, and a weight.
//!
//! The paper's curvature loss is `Σₑ (ℓₑ / Σℓ) · mean over the tube of e of (K − κₑ)²`. Gathered by vertex it
//! is `floor + Σ weight · (K − target)²`, whose cost no longer depends on the number of edges.

use glam::DVec2;

use super::{cell_of, coordinate, squared_distance_to_segment};
use crate::numeric::dot;

/// An edge of the network, on the mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    /// The two ends, in mesh coordinates.
    pub ends: [[f64; 2]; 2],
    /// The curvature that the surface should have along it.
    pub curvature: f64,
}

/// The curvature loss, gathered by vertex.
#[derive(Clone, Debug)]
pub struct Targets {
    /// Vertices along a side.
    pub grid: usize,
    /// The weight of each vertex. They add up to 1, unless no edge has a length.
    pub weights: Vec<f64>,
    /// The weighted mean curvature of the edges nearby.
    pub curvatures: Vec<f64>,
    /// The part of the loss that no surface can remove, because tubes overlap and disagree.
    pub floor: f64,
    /// Positive where the network is dense. Each end of a short edge adds `κ · |κ|`, over the number of ends.
    pub density: Vec<f64>,
}

impl Targets {
    /// Lays a tube of radius `1.01 · √2 / grid` around each segment.
    pub fn new(grid: usize, segments: &[Segment]) -> Self {
        /// An edge this long counts half towards the density: it is about the width of a hill.
        const LOCAL_LENGTH: f64 = 0.15;
        let length = |segment: &Segment| DVec2::from(segment.ends[0]).distance(segment.ends[1].into());
        let total_length: f64 = segments.iter().map(length).sum();
        let mut sums = Sums::new(grid * grid);
        let mut tube = Vec::new();
        for segment in segments {
            let (length, curvature) = (length(segment), segment.curvature);
            let locality = 1.0 / (1.0 + (length / LOCAL_LENGTH) * (length / LOCAL_LENGTH));
            for (vertex, weight) in segment.ends.into_iter().flat_map(|end| bilinear_weights(grid, end)) {
                sums.density[vertex] +=
                    weight * locality * curvature * curvature.abs() / (2 * segments.len()) as f64;
            }
            if length > 0.0 {
                find_tube(grid, segment.ends.map(DVec2::from), &mut tube);
                let weight = length / total_length / tube.len() as f64;
                tube.iter().for_each(|&vertex| sums.add(vertex, weight, curvature));
            }
        }
        sums.into_targets(grid)
    }

    /// The same targets, distributed over the vertices of another grid.
    ///
    /// Wider tubes on a coarse grid would pose a different problem, with its minimum elsewhere.
    pub fn resampled(&self, grid: usize) -> Self {
        let mut sums = Sums { mean_square: self.floor, ..Sums::new(grid * grid) };
        for old in (0..self.weights.len()).filter(|&old| self.weights[old] != 0.0 || self.density[old] != 0.0)
        {
            let point = [old / self.grid, old % self.grid].map(|index| coordinate(self.grid, index));
            for (vertex, weight) in bilinear_weights(grid, point) {
                sums.add(vertex, weight * self.weights[old], self.curvatures[old]);
                sums.density[vertex] += weight * self.density[old];
            }
        }
        sums.into_targets(grid)
    }
}

/// [`Targets`] while they are gathered.
pub(in crate::manifold) struct Sums {
    weights: Vec<f64>,
    /// `Σ weight · κ` at each vertex.
    moments: Vec<f64>,
    /// `Σ weight · κ²` over all vertices.
    mean_square: f64,
    density: Vec<f64>,
}

impl Sums {
    pub fn new(vertices: usize) -> Self {
        let zeros = vec![0.0; vertices];
        Self { weights: zeros.clone(), moments: zeros.clone(), mean_square: 0.0, density: zeros }
    }

    pub fn add(&mut self, vertex: usize, weight: f64, curvature: f64) {
        self.weights[vertex] += weight;
        self.moments[vertex] += weight * curvature;
        self.mean_square += weight * curvature * curvature;
    }

    pub fn into_targets(self, grid: usize) -> Targets {
        let Self { weights, moments, mean_square, density } = self;
        let mean = |(&moment, &weight): (&f64, &f64)| if weight > 0.0 { moment / weight } else { 0.0 };
        let curvatures: Vec<f64> = moments.iter().zip(&weights).map(mean).collect();
        let floor = (mean_square - dot(&moments, &curvatures)).max(0.0);
        Targets { grid, weights, curvatures, floor, density }
    }
}

/// The corners of the cell that holds a point, with their bilinear weights.
fn bilinear_weights(grid: usize, point: [f64; 2]) -> [(usize, f64); 4] {
    let [(i, u), (j, w)] = point.map(|coordinate| cell_of(grid, coordinate));
    let v = i * grid + j;
    [(v, (1.0 - u) * (1.0 - w)), (v + 1, (1.0 - u) * w), (v + grid, u * (1.0 - w)), (v + grid + 1, u * w)]
}

/// Lists the vertices nearer to the segment than the tubes' radius, looking only at a band along it.
fn find_tube(grid: usize, [a, b]: [DVec2; 2], tube: &mut Vec<usize>) {
    let radius = 1.01 * std::f64::consts::SQRT_2 / grid as f64;
    let near = |p: f64, q: f64| cell_of(grid, p.min(q) - radius).0..cell_of(grid, p.max(q) + radius).0 + 2;
    tube.clear();
    for i in near(a.x, b.x) {
        let x = coordinate(grid, i);
        let y_at = |x: f64| a.y + (b.y - a.y) * ((x - a.x) / (b.x - a.x)).clamp(0.0, 1.0);
        let columns = if a.x == b.x { near(a.y, b.y) } else { near(y_at(x - radius), y_at(x + radius)) };
        for j in columns {
            if squared_distance_to_segment(DVec2::new(x, coordinate(grid, j)), [a, b]) < radius * radius {
                tube.push(i * grid + j);
            }
        }
    }
}
