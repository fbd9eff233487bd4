//! Graphs with a known geometry, and the random models that embeddings are tried on.

mod models;
mod rectilinear;
mod settings;

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

pub use models::{barabasi_albert, poisson, popularity_similarity, waxman};
pub use rectilinear::rectilinear;
pub use settings::{GeneratorSettings, GraphModel};

use super::Graph;
use crate::geometry::{Geometry, Hyperbolic, Plane, Point, Sphere, Torus};

/// The complete tree in which each inner node has `arity` children. The root is node 0, at depth 0.
pub fn tree(arity: u32, depth: u32) -> Graph {
    tree_of_size(arity, (0..=depth).map(|level| arity.pow(level)).sum())
}

/// The first `nodes` of such a tree, level by level.
pub fn tree_of_size(arity: u32, nodes: u32) -> Graph {
    Graph::new(nodes as usize, (1..nodes).map(|node| [(node - 1) / arity, node]))
}

/// The grid whose opposite sides are joined. Node `row × columns + column` has four neighbours.
pub fn periodic_grid(rows: u32, columns: u32) -> Graph {
    let node = move |row: u32, column: u32| row % rows * columns + column % columns;
    let edges = (0..rows * columns).flat_map(|from| {
        let (row, column) = (from / columns, from % columns);
        [[from, node(row, column + 1)], [from, node(row + 1, column)]]
    });
    Graph::new((rows * columns) as usize, edges)
}

/// A regular solid.
#[derive(Clone, Copy, Debug)]
pub enum Solid {
    /// 8 corners and 12 edges.
    Cube,
    /// 12 corners and 30 edges.
    Icosahedron,
    /// 20 corners and 30 edges.
    Dodecahedron,
}

/// The corners and edges of a solid, with each edge cut into `pieces`. The corners are the first nodes.
pub fn polyhedron(solid: Solid, pieces: u32) -> Graph {
    let golden = 0.5 * (1.0 + 5.0_f64.sqrt());
    let signs = [dvec2(1.0, 1.0), dvec2(1.0, -1.0), dvec2(-1.0, 1.0), dvec2(-1.0, -1.0)];
    let cube = signs.into_iter().flat_map(|sign| [sign.extend(1.0), sign.extend(-1.0)]);
    // Three rectangles, one in each coordinate plane.
    let rectangles = |sides: DVec2| {
        signs
            .map(|sign| sign * sides)
            .into_iter()
            .flat_map(|DVec2 { x, y }| [Point::new(0.0, x, y), Point::new(x, y, 0.0), Point::new(y, 0.0, x)])
    };
    let (corners, edges): (Vec<Point>, usize) = match solid {
        Solid::Cube => (cube.collect(), 12),
        Solid::Icosahedron => (rectangles(dvec2(1.0, golden)).collect(), 30),
        Solid::Dodecahedron => (cube.chain(rectangles(dvec2(1.0 / golden, golden))).collect(), 30),
    };
    let corners: Vec<Point> = corners.into_iter().map(Point::normalize).collect();
    let (mut nodes, mut cut) = (corners.len() as u32, Vec::new());
    for &[from, to] in join_nearest(Sphere, &corners, edges).edges() {
        let inner = nodes..nodes + pieces.saturating_sub(1);
        nodes = inner.end;
        let path: Vec<u32> = [from].into_iter().chain(inner).chain([to]).collect();
        cut.extend(path.windows(2).map(|ends| [ends[0], ends[1]]));
    }
    Graph::new(nodes as usize, cut)
}

/// Where the nodes of a random geometric graph lie.
#[derive(Clone, Copy, Debug)]
pub enum Region {
    /// A disc of the plane.
    Disc,
    /// A disc of this radius in the hyperbolic plane.
    HyperbolicDisc(f64),
    /// A whole sphere.
    Sphere,
    /// A whole flat torus, this many times as wide as it is high.
    Torus(f64),
}

/// Scatters nodes uniformly by area, and joins all pairs up to the distance that gives the `mean_degree`.
/// The graph need not be connected. It takes time and memory for every pair.
pub fn random_geometric(region: Region, nodes: usize, mean_degree: f64, seed: u64) -> Graph {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let square = (0..nodes).map(|_| dvec2(random.random(), random.random()));
    let edges = (0.5 * mean_degree * nodes as f64).round() as usize;
    /// `radius` gives the circle that holds a fraction of the area.
    fn polar(geometry: impl Geometry, sample: DVec2, radius: impl Fn(f64) -> f64) -> Point {
        geometry.exp(DVec2::from(libm::sincos(TAU * sample.y)) * radius(sample.x))
    }
    match region {
        Region::Disc => join_nearest(
            Plane,
            &square.map(|sample| polar(Plane, sample, f64::sqrt)).collect::<Vec<_>>(),
            edges,
        ),
        Region::HyperbolicDisc(outer) => {
            let radius = |fraction: f64| libm::acosh(1.0 + fraction * (libm::cosh(outer) - 1.0));
            join_nearest(
                Hyperbolic,
                &square.map(|sample| polar(Hyperbolic, sample, radius)).collect::<Vec<_>>(),
                edges,
            )
        }
        Region::Sphere => {
            let radius = |fraction: f64| libm::acos(1.0 - 2.0 * fraction);
            join_nearest(
                Sphere,
                &square.map(|sample| polar(Sphere, sample, radius)).collect::<Vec<_>>(),
                edges,
            )
        }
        Region::Torus(aspect) => {
            let points: Vec<Point> = square.map(|sample| sample.extend(0.0)).collect();
            join_nearest(Torus { periods: dvec2(aspect, 1.0) }, &points, edges)
        }
    }
}

/// The graph of the `edges` nearest pairs of some points.
fn join_nearest(geometry: impl Geometry, points: &[Point], edges: usize) -> Graph {
    let pairs = (0..points.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
    let mut pairs: Vec<_> = pairs
        .map(|[a, b]| (geometry.distance(points[a], points[b]).to_bits(), [a as u32, b as u32]))
        .collect();
    pairs.sort_unstable();
    let mut nearest: Vec<[u32; 2]> = pairs.into_iter().take(edges).map(|pair| pair.1).collect();
    nearest.sort_unstable();
    Graph::new(points.len(), nearest)
}
