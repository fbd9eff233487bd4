//! A mesh with its heights, and the edges that a line over it crosses.

use glam::{DVec2, DVec3};

use crate::manifold::base_mesh::{BaseMesh, Icosphere};
use crate::manifold::globe::GlobeCurvature;
use crate::manifold::surface::discrete_curvature::DiscreteCurvature;
use crate::manifold::surface::{cell_of, surface_height};

/// How far inside their triangles the ends are put, in cells, so that no end lies on a vertex or an edge.
const INSET: f64 = 1e-7;

/// A mesh edge that the path crosses: the vertex on its left, and the one on its right.
pub type Portal = [u32; 2];

/// A mesh, ready for paths to be straightened on it.
pub struct Polyhedron {
    pub base_mesh: BaseMesh,
    pub heights: Vec<f64>,
    pub vertices: Vec<DVec3>,
    /// `2π − Σ angles` at each vertex, or −∞ on the border, which no path can pass.
    pub defects: Vec<f64>,
    /// The greatest Gaussian curvature, or 0.
    pub sharpest: f64,
}

/// A point of the map in cells, with its triangle: `⌊x⌋`, `⌊y⌋` and `⌊x − y⌋`.
#[derive(Clone, Copy)]
struct Located {
    at: [f64; 3],
    triangle: [i32; 3],
}

impl Polyhedron {
    pub fn new(base_mesh: &BaseMesh, heights: &[f64]) -> Self {
        let greatest = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
        let (defects, sharpest) = match *base_mesh {
            BaseMesh::Map(grid) => {
                let mut curvatures = DiscreteCurvature::new(grid);
                curvatures.measure(heights);
                let mut defects = curvatures.angle_defects();
                for (vertex, defect) in defects.iter_mut().enumerate() {
                    let (i, j) = (vertex / grid, vertex % grid);
                    if i.min(j) == 0 || i.max(j) == grid - 1 {
                        *defect = f64::NEG_INFINITY;
                    }
                }
                (defects, greatest(curvatures.gaussian()))
            }
            BaseMesh::Globe(ref sphere) => {
                let measured = GlobeCurvature::new(sphere.clone()).measure(heights);
                (measured.defects, 1.0 + greatest(&measured.excess))
            }
        };
        Self {
            base_mesh: base_mesh.clone(),
            heights: heights.to_vec(),
            vertices: base_mesh.raised(heights),
            defects,
            sharpest,
        }
    }

    /// The greatest slope along an edge, but for the map's diagonals.
    pub fn steepest(&self) -> f64 {
        let rise = |stride: usize, line: &[f64]| {
            line.iter().zip(&line[stride..]).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
        };
        let heights = &self.heights;
        let greatest = match &self.base_mesh {
            &BaseMesh::Map(grid) => {
                heights.chunks_exact(grid).map(|row| rise(1, row)).fold(rise(grid, heights), f64::max)
            }
            BaseMesh::Globe(sphere) => (sphere.faces.iter())
                .map(|&[a, b, c]| rise(1, &[a, b, c, a].map(|corner| heights[corner as usize])))
                .fold(0.0, f64::max),
        };
        greatest / self.base_mesh.spacing()
    }

    /// The neighbours of an inner vertex, counter-clockwise, and how many they are.
    pub fn ring(&self, vertex: u32) -> ([u32; 6], usize) {
        match &self.base_mesh {
            BaseMesh::Map(grid) => {
                let n = *grid as i32;
                ([n, n + 1, 1, -n, -n - 1, -1].map(|step| vertex.wrapping_add_signed(step)), 6)
            }
            BaseMesh::Globe(sphere) => {
                let ring = sphere.ring(vertex);
                (std::array::from_fn(|spoke| ring[spoke % ring.len()]), ring.len())
            }
        }
    }

    /// Appends the edges that a polyline of base points crosses, and gives its ends on the surface.
    pub fn trace(&self, line: &[DVec3], portals: &mut Vec<Portal>) -> [DVec3; 2] {
        fn along<T: Copy>(line: &[DVec3], locate: impl Fn(DVec3) -> T, mut walk: impl FnMut(T, T)) -> [T; 2] {
            let first = locate(line[0]);
            let step = |from: T, &base_point: &DVec3| {
                let to = locate(base_point);
                walk(from, to);
                to
            };
            [first, line[1..].iter().fold(first, step)]
        }
        match self.base_mesh {
            BaseMesh::Map(grid) => {
                let ends = along(
                    line,
                    |base_point| locate(grid, base_point),
                    |from, to| walk(grid, from, to, portals),
                );
                ends.map(|end| {
                    let point = DVec2::new(end.at[0], end.at[1]) / (grid - 1) as f64 - 0.5;
                    point.extend(surface_height(grid, &self.heights, point.into()))
                })
            }
            BaseMesh::Globe(ref sphere) => {
                let ends = along(
                    line,
                    |base_point| inset(sphere, base_point),
                    |from, to| circle(sphere, from, to, portals),
                );
                ends.map(|(base_point, corners)| {
                    pierce(base_point, corners.map(|corner| self.vertices[corner as usize]))
                })
            }
        }
    }
}

/// Where the ray from the globe's centre through a base point meets the plane of a triangle.
pub fn pierce(base_point: DVec3, [a, b, c]: [DVec3; 3]) -> DVec3 {
    let normal = (b - a).cross(c - a);
    base_point * (normal.dot(a) / normal.dot(base_point))
}

/// Finds a base point's triangle on the globe, and moves the base point just inside it.
fn inset(sphere: &Icosphere, base_point: DVec3) -> (DVec3, [u32; 3]) {
    let (corners, _) = sphere.locate(base_point);
    let centroid = corners.iter().map(|&corner| sphere.vertices[corner as usize]).sum::<DVec3>() / 3.0;
    (base_point + (centroid - base_point) * INSET, corners)
}

/// Appends the edges that the great circle crosses, from one [`inset`] base point to another.
///
/// Each vertex is on the left of the circle or on the right, so the triangles that have both form a closed band.
fn circle(
    sphere: &Icosphere,
    (from, [a, b, c]): (DVec3, [u32; 3]),
    (to, last): (DVec3, [u32; 3]),
    portals: &mut Vec<Portal>,
) {
    let axis = from.cross(to - from);
    let is_left = |vertex: u32| axis.dot(sphere.vertices[vertex as usize]) >= 0.0;
    let has_arrived = |corners: [u32; 3]| corners.iter().all(|corner| last.contains(corner));
    let exit = [[b, a], [c, b], [a, c]].into_iter().find(|&[left, right]| is_left(left) && !is_left(right));
    let Some(mut portal) = exit.filter(|_| !has_arrived([a, b, c])) else { return };
    for _ in &sphere.faces {
        cross(portals, portal);
        let ahead = sphere.beyond(portal);
        if has_arrived([portal[0], portal[1], ahead]) {
            return;
        }
        portal[usize::from(!is_left(ahead))] = ahead;
    }
}

/// Finds a base point's triangle on the map, and moves the base point just inside it.
fn locate(grid: usize, point: DVec3) -> Located {
    let ((i, u), (j, w)) = (cell_of(grid, point.x), cell_of(grid, point.y));
    let is_upper = u < w;
    let centroid = if is_upper { [1.0 / 3.0, 2.0 / 3.0] } else { [2.0 / 3.0, 1.0 / 3.0] };
    let (x, y) = (i as f64 + u + INSET * (centroid[0] - u), j as f64 + w + INSET * (centroid[1] - w));
    let (i, j) = (i as i32, j as i32);
    Located { at: [x, y, x - y], triangle: [i, j, i - j - i32::from(is_upper)] }
}

/// Appends the edges that a segment of the map crosses.
///
/// Each move is to a neighbouring triangle one step nearer to the last, so rounding cannot lead it astray.
fn walk(grid: usize, from: Located, to: Located, portals: &mut Vec<Portal>) {
    let n = grid as u32;
    let inverse_step = [0, 1, 2].map(|axis| 1.0 / (to.at[axis] - from.at[axis]));
    let mut triangle = from.triangle;
    while triangle != to.triangle {
        let is_lower = triangle[2] == triangle[0] - triangle[1];
        let near = triangle[0] as u32 * n + triangle[1] as u32;
        let (east, north, far) = (near + n, near + 1, near + n + 1);
        let exits = if is_lower {
            [(1, [far, east]), (-1, [east, near]), (-1, [near, far])]
        } else {
            [(-1, [near, north]), (1, [north, far]), (1, [far, near])]
        };
        let (mut first, mut earliest) = (0, f64::INFINITY);
        for (axis, &(step, _)) in exits.iter().enumerate() {
            let time = (f64::from(triangle[axis] + step.max(0)) - from.at[axis]) * inverse_step[axis];
            if (to.triangle[axis] - triangle[axis]) * step > 0 && time < earliest {
                (first, earliest) = (axis, time);
            }
        }
        triangle[first] += exits[first].0;
        cross(portals, exits[first].1);
    }
}

/// Appends a crossing, unless it undoes the last one.
#[inline]
pub fn cross(portals: &mut Vec<Portal>, [left, right]: Portal) {
    if portals.last() == Some(&[right, left]) {
        portals.pop();
    } else {
        portals.push([left, right]);
    }
}
