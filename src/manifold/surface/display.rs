//! The paper's post-processing: the surface less the cap, stretched, and faded out away from the network.
//!
//! The network's footprint is the union of the convex hulls of its connected components.

use glam::{DVec2, DVec3};

use super::{cell_of, coordinate, smoothstep, squared_distance_to_segment};
use crate::manifold::base_mesh::BaseMesh;
use crate::manifold::network::quantile;
use crate::numeric::add_scaled;

/// The height of the highest point shown, in mesh units.
const SHOWN_RELIEF: f64 = 0.135;
/// A weaker relief stays low rather than being stretched more, so that noise never becomes mountains.
const MAX_EXAGGERATION: f64 = 60.0;
/// Below this relief even that exaggeration fades away. The cap alone dents a network with no curvature by a
/// tenth of it.
const FAINT_RELIEF: f64 = 0.001;
/// Out to this distance from the hulls the surface is shown whole.
const MARGIN: f64 = 0.01;
/// The further distance over which it fades to nothing.
const FADE: f64 = 0.16;
/// The band along the mesh's border in which everything sinks to 0. Places keep 0.1 from the border.
const RIM: f64 = 0.12;
/// The standard deviation of the blur that takes the creases out of the fade.
const BLUR: f64 = 0.02;
/// At least this fraction of the footprint, and at most half, is levelled into the plain around it.
const MIN_LEVELLED: f64 = 0.1;
/// The plain lies no further below the cap than this fraction of the highest hill. One deep hollow would otherwise
/// turn everything else into a plateau.
const MAX_DEPTH: f64 = 0.3;
/// The width of the soft knee at height 0, as a fraction of the relief.
const KNEE: f64 = 0.2;

/// Where on the mesh the network is.
#[derive(Clone)]
pub struct Footprint {
    /// The vertices within the footprint.
    vertices: Vec<usize>,
    /// 1 over the network, 0 far from it and on the border.
    visibility: Vec<f64>,
}

/// How a relief is levelled and stretched. The frames of a series share one.
#[derive(Clone, Copy)]
pub struct HeightScale {
    plain: f64,
    knee: f64,
    /// The factor by which the relief is made taller.
    pub exaggeration: f64,
}

impl Footprint {
    /// Each component is given by the positions of its places.
    pub fn new(grid: usize, components: &[Vec<[f64; 2]>]) -> Self {
        let reach = MARGIN + FADE;
        let mut distances = vec![reach; grid * grid];
        for hull in components.iter().map(|points| convex_hull(points)) {
            let low = hull.iter().fold(DVec2::INFINITY, |low, &point| low.min(point)) - reach;
            let high = hull.iter().fold(DVec2::NEG_INFINITY, |high, &point| high.max(point)) + reach;
            for i in cell_of(grid, low.x).0..cell_of(grid, high.x).0 + 2 {
                for j in cell_of(grid, low.y).0..cell_of(grid, high.y).0 + 2 {
                    let point = DVec2::new(coordinate(grid, i), coordinate(grid, j));
                    distances[i * grid + j] = distances[i * grid + j].min(distance_to_hull(point, &hull));
                }
            }
        }
        // A thin hull may pass between the vertices.
        let near = MARGIN.max(0.75 / (grid - 1) as f64);
        let vertices = (0..grid * grid).filter(|&vertex| distances[vertex] <= near).collect();
        let faded: Vec<f64> =
            distances.iter().map(|distance| smoothstep((reach - distance) / FADE)).collect();
        let mut visibility = blur_and_transpose(grid, &blur_and_transpose(grid, &faded));
        let rim = |index| smoothstep((0.5 - coordinate(grid, index).abs()) / RIM);
        for (vertex, visible) in visibility.iter_mut().enumerate() {
            *visible *= rim(vertex / grid) * rim(vertex % grid);
        }
        Self { vertices, visibility }
    }

    /// On the globe a component may have no hull, so the footprint is what lies round the places.
    pub fn on_globe(globe: &BaseMesh, places: &[[f64; 2]]) -> Self {
        /// In radii: the surface is shown whole out to the first distance, and fades until the second.
        const REACH: [f64; 2] = [0.1, 0.5];
        let places: Vec<DVec3> = places.iter().map(|&place| globe.base_point(place)).collect();
        // The reciprocal of the 8-norm of the reciprocals: the least distance, without its creases.
        let nearest = |base_point: DVec3| {
            let squares = places.iter().map(|place| place.distance_squared(base_point).max(1e-6));
            let sum: f64 = squares.map(|square| 1.0 / ((square * square) * (square * square))).sum();
            1.0 / sum.sqrt().sqrt().sqrt()
        };
        let distances: Vec<f64> = globe.base_points().into_iter().map(nearest).collect();
        Self {
            vertices: (0..distances.len()).filter(|&vertex| distances[vertex] <= REACH[1]).collect(),
            visibility: distances
                .iter()
                .map(|distance| smoothstep((REACH[1] - distance) / (REACH[1] - REACH[0])))
                .collect(),
        }
    }

    /// Lowers some heights to 0 away from the network.
    pub fn fade(&self, heights: &mut [f64]) {
        heights.iter_mut().zip(&self.visibility).for_each(|(height, visible)| *height *= visible);
    }

    /// The scale under which the low parts of the footprint lie near height 0, and its summit at about 0.135.
    pub fn height_scale(&self, above_cap: &[f64]) -> HeightScale {
        let mut within: Vec<f64> = self.vertices.iter().map(|&vertex| above_cap[vertex]).collect();
        let [low, median, top] =
            [MIN_LEVELLED, 0.5, 1.0].map(|fraction| quantile(&mut within, fraction).unwrap_or(0.0));
        let plain = (-MAX_DEPTH * top).max(low).min(median);
        let levelled = HeightScale { plain, knee: KNEE * (top - plain), exaggeration: 1.0 };
        let highest = self.display_heights(above_cap, levelled).into_iter().fold(0.0, f64::max);
        let exaggeration =
            (SHOWN_RELIEF / highest).min((MAX_EXAGGERATION * smoothstep(highest / FAINT_RELIEF)).max(1.0));
        HeightScale { exaggeration, ..levelled }
    }

    /// The display heights for a relief `z − z₀`.
    pub fn display_heights(
        &self,
        above_cap: &[f64],
        HeightScale { plain, knee, exaggeration }: HeightScale,
    ) -> Vec<f64> {
        // A smooth `max(0, rise)`: the hollows beside the network become plains, with no shore line.
        let above_plain = |rise: f64| 0.5 * (rise + (rise * rise + knee * knee).sqrt());
        let shown = |(z, visible): (&f64, &f64)| visible * above_plain(z - plain) * exaggeration;
        above_cap.iter().zip(&self.visibility).map(shown).collect()
    }
}

/// A Gaussian blur along `x`. Done twice it blurs along both axes, and restores the layout.
fn blur_and_transpose(grid: usize, values: &[f64]) -> Vec<f64> {
    let deviation = BLUR * (grid - 1) as f64;
    let radius = (3.0 * deviation).ceil() as usize;
    let bell = |tap: usize| (tap as f64 - radius as f64) / deviation;
    let kernel: Vec<f64> = (0..=2 * radius).map(|tap| libm::exp(-0.5 * bell(tap) * bell(tap))).collect();
    let sum: f64 = kernel.iter().sum();
    let mut blurred = vec![0.0; grid * grid];
    for (i, row) in blurred.chunks_exact_mut(grid).enumerate() {
        for (tap, weight) in kernel.iter().enumerate() {
            let source = (i + tap).saturating_sub(radius).min(grid - 1);
            add_scaled(row, weight / sum, &values[source * grid..][..grid]);
        }
    }
    (0..grid * grid).map(|vertex| blurred[vertex % grid * grid + vertex / grid]).collect()
}

/// The corners, counter-clockwise, by Andrew's monotone chain. Points on one line give its two ends.
fn convex_hull(points: &[[f64; 2]]) -> Vec<DVec2> {
    let mut sorted: Vec<DVec2> = points.iter().map(|&point| point.into()).collect();
    sorted.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut hull = Vec::new();
    for _ in ["lower", "upper"] {
        let mut chain: Vec<DVec2> = Vec::new();
        for &point in &sorted {
            while matches!(chain[..], [.., a, b] if (b - a).perp_dot(point - a) <= 0.0) {
                chain.pop();
            }
            chain.push(point);
        }
        hull.extend_from_slice(&chain[..(chain.len() - 1).max(1)]);
        sorted.reverse();
    }
    hull
}

/// The distance from a point to a convex polygon, or 0 inside it.
fn distance_to_hull(point: DVec2, hull: &[DVec2]) -> f64 {
    let sides = || hull.iter().zip(hull[1..].iter().chain(hull)).map(|(&a, &b)| [a, b]);
    if hull.len() > 2 && sides().all(|[a, b]| (b - a).perp_dot(point - a) > 0.0) {
        return 0.0;
    }
    sides().map(|side| squared_distance_to_segment(point, side)).fold(f64::INFINITY, f64::min).sqrt()
}
