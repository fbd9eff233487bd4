//! The discrete curvatures of a height field, and their exact derivatives in reverse mode.
//!
//! At a vertex with a third `D` of the area around it, the Gaussian curvature is `K = (2π − Σ angles) / D`
//! and the mean curvature is `H = ±|Σ w (p_u − p_v)| / 2D`, with cotangent weights `w`. A hill has `H > 0`.
//! Both are 0 on the border.
//!
//! Inside this file lengths are in cells. Each triangle then has a leg along `x` that rises by `a` and a leg
//! along `y` that rises by `b`. Twice its area is `N = √(1 + a² + b²)`, and the cotangents opposite the `x`
//! leg, the `y` leg and the diagonal are `(1 + b² + ab) / N`, `(1 + a² + ab) / N` and `−ab / N`.

use std::f64::consts::TAU;

use super::scalar_grid::{Lanes, ScalarGrid, fields, total};

/// Indices of the three directions of edges. A vertex owns the edges towards greater `x` and `y`.
const X: usize = 0;
const Y: usize = 1;
const DIAGONAL: usize = 2;

/// The triangles on one side of the cells' diagonals, each stored at its cell's first vertex.
struct Triangles {
    double_area: ScalarGrid,
    /// The cotangent of the angle opposite the edge of each direction.
    cotangents: [ScalarGrid; 3],
}

/// The curvatures of a mesh, with what is needed to differentiate them.
pub struct DiscreteCurvature {
    grid: usize,
    heights: ScalarGrid,
    /// 1 at a vertex that is the first of a cell.
    has_cell: ScalarGrid,
    /// 1 at a vertex that is not on the border.
    pub(super) interior: ScalarGrid,
    /// The triangles below and above the diagonal.
    triangles: [Triangles; 2],
    /// The cotangent weight of each edge that has an interior end.
    pub(super) weights: [ScalarGrid; 3],
    /// `1 / ΣN`, or 0 on the border.
    per_ring_area: ScalarGrid,
    /// The derivative of `H` with respect to the vector `Σ w (p_u − p_v)`.
    mean_by_pull: [ScalarGrid; 3],
    pub(super) gaussian: ScalarGrid,
    pub(super) mean: ScalarGrid,
    pub(super) area: f64,
}

/// The reverse-mode derivatives of some function of a [`DiscreteCurvature`], as they are propagated back to the
/// heights.
pub(super) struct Sensitivity {
    pub gaussian: ScalarGrid,
    pub mean: ScalarGrid,
    pub weights: [ScalarGrid; 3],
    pub area: f64,
    defect: ScalarGrid,
    ring_area: ScalarGrid,
    pull: [ScalarGrid; 3],
    /// The derivatives with respect to each triangle's `a` and `b`.
    rises: [[ScalarGrid; 2]; 2],
    heights: ScalarGrid,
}

impl Sensitivity {
    pub fn new(grid: usize) -> Self {
        let [gaussian, mean, defect, ring_area, heights] = fields(grid);
        let (weights, pull, rises) = (fields(grid), fields(grid), [fields(grid), fields(grid)]);
        Self { gaussian, mean, weights, area: 0.0, defect, ring_area, pull, rises, heights }
    }
}

impl DiscreteCurvature {
    /// Allocates for a mesh with this many vertices along a side.
    pub fn new(grid: usize) -> Self {
        let [heights, per_ring_area, gaussian, mean] = fields(grid);
        Self {
            grid,
            heights,
            has_cell: ScalarGrid::from_fn(grid, |i, j| f64::from(i.max(j) + 1 < grid)),
            interior: ScalarGrid::from_fn(grid, |i, j| f64::from(i.min(j) > 0 && i.max(j) + 1 < grid)),
            triangles: [(); 2]
                .map(|()| Triangles { double_area: ScalarGrid::new(grid), cotangents: fields(grid) }),
            weights: fields(grid),
            per_ring_area,
            mean_by_pull: fields(grid),
            gaussian,
            mean,
            area: 0.0,
        }
    }

    /// `K` at each vertex.
    pub fn gaussian(&self) -> &[f64] {
        self.gaussian.values()
    }

    /// `H` at each vertex.
    pub fn mean(&self) -> &[f64] {
        self.mean.values()
    }

    /// `2π − Σ angles` at each vertex, and 0 on the border.
    pub fn angle_defects(&self) -> Vec<f64> {
        let scale = 6.0 * self.cells() * self.cells();
        let defect =
            |(&k, &per_area): (&f64, &f64)| if per_area > 0.0 { k / (per_area * scale) } else { 0.0 };
        self.gaussian().iter().zip(self.per_ring_area.values()).map(defect).collect()
    }

    /// How far along the vertices the other end of an edge of each direction is.
    pub(super) fn strides(&self) -> [usize; 3] {
        [self.grid, 1, self.grid + 1]
    }

    fn cells(&self) -> f64 {
        (self.grid - 1) as f64
    }

    /// `[a, b]` of the lower and of the upper triangle of a cell.
    #[inline(always)]
    fn rises(&self, v: usize) -> [[Lanes; 2]; 2] {
        let z = &self.heights;
        let (near, east, north, far) = (z.at(v), z.at(v + self.grid), z.at(v + 1), z.at(v + self.grid + 1));
        [[east - near, far - east], [far - north, north - near]]
    }

    /// Takes new heights, and measures the surface.
    pub fn measure(&mut self, heights: &[f64]) {
        let (n, cells) = (self.grid, self.cells());
        self.heights.values_mut().iter_mut().zip(heights).for_each(|(slot, z)| *slot = z * cells);
        let mut double_area = Lanes::ZERO;
        for v in ScalarGrid::sweep(n) {
            let rises = self.rises(v);
            for (triangles, [a, b]) in self.triangles.iter_mut().zip(rises) {
                let (aa, bb, ab) = (a * a + 1.0, b * b, a * b);
                let size = (aa + bb).sqrt();
                let per_size = 1.0 / size;
                triangles.double_area.set(v, size);
                triangles.cotangents[X].set(v, (bb + ab + 1.0) * per_size);
                triangles.cotangents[Y].set(v, (aa + ab) * per_size);
                triangles.cotangents[DIAGONAL].set(v, -ab * per_size);
                double_area += size * self.has_cell.at(v);
            }
        }
        self.area = total(double_area) / (2.0 * cells * cells);
        let [lower, upper] = [&self.triangles[0].cotangents, &self.triangles[1].cotangents];
        for v in ScalarGrid::sweep(n) {
            self.weights[X].set(v, (lower[X].at(v) + upper[X].at(v - 1)) * 0.5);
            self.weights[Y].set(v, (upper[Y].at(v) + lower[Y].at(v - n)) * 0.5);
            self.weights[DIAGONAL].set(v, (lower[DIAGONAL].at(v) + upper[DIAGONAL].at(v)) * 0.5);
        }
        self.measure_gaussian();
        self.measure_mean();
    }

    fn measure_gaussian(&mut self) {
        let (n, cells) = (self.grid, self.cells());
        let [lower, upper] = &self.triangles;
        for v in ScalarGrid::sweep(n) {
            let around = |field: &ScalarGrid, other| field.at(v) + field.at(other) + field.at(v - n - 1);
            let ring_area = around(&lower.double_area, v - n) + around(&upper.double_area, v - 1);
            let corners = [
                lower.cotangents[Y].at(v),
                upper.cotangents[X].at(v),
                lower.cotangents[DIAGONAL].at(v - n),
                upper.cotangents[DIAGONAL].at(v - 1),
                lower.cotangents[X].at(v - n - 1),
                upper.cotangents[Y].at(v - n - 1),
            ];
            let interior = self.interior.at(v);
            let per_ring_area = interior / ring_area;
            let defect = angle_defect(corners, interior, ring_area);
            self.per_ring_area.set(v, per_ring_area);
            self.gaussian.set(v, defect * per_ring_area * (6.0 * cells * cells));
        }
    }

    fn measure_mean(&mut self) {
        let (cells, strides) = (self.cells(), self.strides());
        for v in ScalarGrid::sweep(self.grid) {
            let z = self.heights.at(v);
            let (mut imbalance, mut span, mut pull_z) = ([Lanes::ZERO; 3], [Lanes::ZERO; 3], Lanes::ZERO);
            for (direction, &stride) in strides.iter().enumerate() {
                let weights = &self.weights[direction];
                let (ahead, behind) = (self.heights.at(v + stride) - z, self.heights.at(v - stride) - z);
                pull_z += weights.at(v) * ahead + weights.at(v - stride) * behind;
                imbalance[direction] = weights.at(v) - weights.at(v - stride);
                span[direction] = ahead - behind;
            }
            let pull = [imbalance[X] + imbalance[DIAGONAL], imbalance[Y] + imbalance[DIAGONAL], pull_z];
            // The six triangles' normals `(−a, −b, 1)` add up to `(−sum_a, −sum_b, 6)`.
            let sum_a = span[X] * 2.0 - span[Y] + span[DIAGONAL];
            let sum_b = span[Y] * 2.0 - span[X] + span[DIAGONAL];
            let downward = pull[0] * sum_a + pull[1] * sum_b - pull[2] * 6.0;
            let length = (pull[0] * pull[0] + pull[1] * pull[1] + pull[2] * pull[2]).sqrt();
            let factor = (self.per_ring_area.at(v) * (3.0 * cells)).flipsign(downward);
            self.mean.set(v, length * factor);
            // On a plane the pull is 0, and so is this derivative.
            let per_length = factor / (length + 1e-150);
            for (field, component) in self.mean_by_pull.iter_mut().zip(pull) {
                field.set(v, component * per_length);
            }
        }
    }

    /// The gradient, with respect to the heights, of a function whose derivatives with respect to the
    /// curvatures, weights and area are given. Those of the weights are used up.
    pub(super) fn gradient<'a>(&self, by: &'a mut Sensitivity) -> &'a [f64] {
        let (n, cells) = (self.grid, self.cells());
        for v in ScalarGrid::sweep(n) {
            let (gaussian, mean, per_area) = (by.gaussian.at(v), by.mean.at(v), self.per_ring_area.at(v));
            by.defect.set(v, gaussian * per_area * (6.0 * cells * cells));
            by.ring_area.set(v, -(gaussian * self.gaussian.at(v) + mean * self.mean.at(v)) * per_area);
            for (pull, mean_by_pull) in by.pull.iter_mut().zip(&self.mean_by_pull) {
                pull.set(v, mean * mean_by_pull.at(v));
            }
        }
        for (direction, stride) in self.strides().into_iter().enumerate() {
            let (run_x, run_y) = (f64::from(direction != Y), f64::from(direction != X));
            for v in ScalarGrid::sweep(n) {
                let across = |field: &ScalarGrid| field.at(v) - field.at(v + stride);
                let along = across(&by.pull[0]) * run_x + across(&by.pull[1]) * run_y
                    - across(&by.pull[2]) * across(&self.heights);
                by.weights[direction].set(v, by.weights[direction].at(v) + along);
            }
        }
        self.differentiate_triangles(by);
        let [[lower_a, lower_b], [upper_a, upper_b]] = &by.rises;
        for v in ScalarGrid::sweep(n) {
            let gained =
                lower_a.at(v - n) + upper_b.at(v - 1) + lower_b.at(v - n - 1) + upper_a.at(v - n - 1);
            let lost = lower_a.at(v) + upper_b.at(v) + lower_b.at(v - n) + upper_a.at(v - 1);
            by.heights.set(v, (gained - lost) * cells);
        }
        by.heights.values()
    }

    fn differentiate_triangles(&self, by: &mut Sensitivity) {
        let (n, strides) = (self.grid, self.strides());
        let by_double_area = by.area / (2.0 * self.cells() * self.cells());
        for v in ScalarGrid::sweep(n) {
            let (east, north, far) = (v + n, v + 1, v + n + 1);
            let shared = self.has_cell.at(v) * by_double_area + by.ring_area.at(v) + by.ring_area.at(far);
            // Each side: the owners of its edges, and the corners opposite them.
            let sides = [([v, east, v], [far, v, east]), ([north, v, v], [v, far, north])];
            let rises = self.rises(v);
            let mut by_rises = [[Lanes::ZERO; 2]; 2];
            for (side, (edges, corners)) in sides.into_iter().enumerate() {
                let (triangles, [a, b]) = (&self.triangles[side], rises[side]);
                let per_size = 1.0 / triangles.double_area.at(v);
                let mut by_size = shared + by.ring_area.at(corners[DIAGONAL]);
                let mut by_numerator = [Lanes::ZERO; 3];
                for direction in [X, Y, DIAGONAL] {
                    let cotangent = triangles.cotangents[direction].at(v);
                    let by_cotangent = by.weights[direction].at(edges[direction]) * 0.5
                        + by.defect.at(corners[direction]) / (cotangent * cotangent + 1.0);
                    by_numerator[direction] = by_cotangent * per_size;
                    by_size -= by_numerator[direction] * cotangent;
                }
                let by_product = by_numerator[X] + by_numerator[Y] - by_numerator[DIAGONAL];
                let by_size = by_size * per_size;
                by_rises[side] = [
                    a * (by_size + by_numerator[Y] * 2.0) + b * by_product,
                    b * (by_size + by_numerator[X] * 2.0) + a * by_product,
                ];
            }
            // The pull also depends on each edge's rise directly. The diagonal's is the lower `a + b`.
            let direct = |direction: usize| {
                self.weights[direction].at(v) * (by.pull[2].at(v) - by.pull[2].at(v + strides[direction]))
            };
            let (x, y, diagonal) = (direct(X), direct(Y), direct(DIAGONAL));
            by.rises[0][0].set(v, by_rises[0][0] + x + diagonal);
            by.rises[0][1].set(v, by_rises[0][1] + diagonal);
            by.rises[1][0].set(v, by_rises[1][0]);
            by.rises[1][1].set(v, by_rises[1][1] + y);
        }
    }
}

/// `2π − Σ angles`, from the angles' cotangents.
///
/// Each angle is the argument of `cot + i`, so the defect is minus the argument of their product. That takes
/// one arctangent instead of six, and of so small an angle that a short series is exact.
#[inline(always)]
fn angle_defect(cotangents: [Lanes; 6], interior: Lanes, ring_area: Lanes) -> Lanes {
    /// Below this the series' first omitted term, `t¹³ / 13`, is under the rounding error of `t`.
    const SMALL_TANGENT: f64 = 0.05;
    /// Triangles stretched less than about twofold cannot be a whole turn out, which the product would hide.
    const GENTLE_RING_AREA: f64 = 12.0;
    let pair = |a: Lanes, b: Lanes| [a * b - 1.0, a + b];
    let times = |[a, b]: [Lanes; 2], [c, d]: [Lanes; 2]| [a * c - b * d, a * d + b * c];
    let [p, q, r, s, t, u] = cotangents;
    let [real, imaginary] = times(times(pair(p, q), pair(r, s)), pair(t, u));
    let is_inside = interior.simd_gt(Lanes::ZERO);
    let is_sharp =
        imaginary.abs().simd_gt(real * SMALL_TANGENT) | ring_area.simd_gt(Lanes::splat(GENTLE_RING_AREA));
    if (is_sharp & is_inside).any() {
        return sharp_angle_defect(cotangents);
    }
    let tangent = (-imaginary / real) & is_inside;
    let square = tangent * tangent;
    let series = [1.0 / 9.0, -1.0 / 7.0, 1.0 / 5.0, -1.0 / 3.0, 1.0];
    tangent * series.into_iter().fold(Lanes::splat(-1.0 / 11.0), |sum, term| sum * square + term)
}

#[cold]
fn sharp_angle_defect(cotangents: [Lanes; 6]) -> Lanes {
    let angles =
        |cotangents: Lanes| Lanes::from_array(cotangents.to_array().map(|cot| libm::atan2(1.0, cot)));
    cotangents.into_iter().fold(Lanes::splat(TAU), |rest, cotangents| rest - angles(cotangents))
}

/// The Gaussian curvature at each vertex of a mesh: its angle defect over its area, and 0 on the border.
pub fn gaussian_curvature(grid: usize, heights: &[f64]) -> Vec<f64> {
    let mut curvatures = DiscreteCurvature::new(grid);
    curvatures.measure(heights);
    curvatures.gaussian().to_vec()
}
