//! From edges with curvatures to heights: the paper's loss, its minimisation, and the surface as shown.

pub mod basis;
pub mod damping;
pub mod discrete_curvature;
pub mod display;
pub mod loss;
pub(super) mod scalar_grid;
pub mod solver;
pub mod targets;

/// The `x` or `y` of a row of vertices.
pub fn coordinate(grid: usize, index: usize) -> f64 {
    index as f64 / (grid - 1) as f64 - 0.5
}

/// The heights of a function of `x` and `y`, in the order of the mesh's vertices.
pub fn sample(grid: usize, height: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    (0..grid * grid).map(|v| height(coordinate(grid, v / grid), coordinate(grid, v % grid))).collect()
}

/// The paper's starting surface `z₀`: a cap of a sphere of radius 20, at height 0 in the corners.
pub fn cap(grid: usize) -> Vec<f64> {
    sample(grid, |x, y| (400.0 - x * x - y * y).sqrt() - 399.5_f64.sqrt())
}

/// The cell along one axis that holds a coordinate, and how far across it that lies, from 0 to 1.
/// A coordinate beyond the mesh counts as on its border.
#[inline]
pub(super) fn cell_of(grid: usize, coordinate: f64) -> (usize, f64) {
    let cells = (grid - 1) as f64;
    let along = ((coordinate + 0.5) * cells).clamp(0.0, cells);
    let cell = (along as u32 as usize).min(grid - 2);
    (cell, along - cell as f64)
}

/// The height at a point, and the slope of its triangle along `x` and `y`.
#[inline]
pub(super) fn height_and_slope(grid: usize, heights: &[f64], [x, y]: [f64; 2]) -> (f64, [f64; 2]) {
    let ((i, u), (j, w)) = (cell_of(grid, x), cell_of(grid, y));
    let v = i * grid + j;
    let (near, far) = (heights[v], heights[v + grid + 1]);
    let rise = if u >= w {
        [heights[v + grid] - near, far - heights[v + grid]]
    } else {
        [far - heights[v + 1], heights[v + 1] - near]
    };
    (near + u * rise[0] + w * rise[1], rise.map(|rise| rise * (grid - 1) as f64))
}

/// The height of the triangle mesh over a point. Beyond the mesh it is that of the nearest border point.
pub fn surface_height(grid: usize, heights: &[f64], at: [f64; 2]) -> f64 {
    height_and_slope(grid, heights, at).0
}

/// The smoothstep function: it rises from 0 to 1 as `t` does, level at both ends.
pub(super) fn smoothstep(t: f64) -> f64 {
    let t = t.clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The square of the distance from a point to a segment, which may have no length.
#[inline]
pub(super) fn squared_distance_to_segment(point: glam::DVec2, [a, b]: [glam::DVec2; 2]) -> f64 {
    let along = (point - a).dot(b - a) / a.distance_squared(b).max(f64::MIN_POSITIVE);
    point.distance_squared(a + (b - a) * along.clamp(0.0, 1.0))
}
