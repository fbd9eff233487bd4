//! Level lines of a function of the plane, by marching squares.

use glam::{DVec2, IVec2};

use crate::scene::basemap::REACH;
use crate::scene::color::{Color, Theme};
use crate::scene::marks::Marks;
use crate::scene::polyline::{self, Bounds};
use crate::scene::relief::{GLOBE_TO_SQUARE, Relief, SIDE};

/// The height between contour lines, in mesh units, as on screen.
pub const INTERVAL: f64 = 0.01;

/// Brown, as on topographic maps. With no relief to set them apart, grey ones would read as borders.
pub fn color(theme: Theme) -> Color {
    theme.palette().accent.mix(theme.palette().line, 0.45)
}

/// The contours that a surface has, as multiples of [`INTERVAL`]. There is none at 0, which the whole plain has.
pub fn levels(relief: &Relief) -> impl Iterator<Item = i32> + use<> {
    /// Bounds the work, whatever heights a result file holds.
    const MAX_LEVEL: i32 = 200;
    let (low, high) = relief.range();
    (((low / INTERVAL) as i32).max(-MAX_LEVEL)..=((high / INTERVAL) as i32).min(MAX_LEVEL))
        .filter(|&level| level != 0)
}

/// A surface's contour lines. Every fifth is stronger.
pub fn lines(relief: &Relief, theme: Theme) -> Marks {
    let cell = 1.0 / (SIDE - 1) as f64;
    let (map, step) =
        if relief.is_globe() { (0.5 / GLOBE_TO_SQUARE, cell / 2.0) } else { (DVec2::splat(REACH), cell) };
    let heights = SampledFunction::new([-map - step, map + step], step, |point| relief.height(point));
    let mut marks = Marks::default();
    for level in levels(relief) {
        let (opacity, width) = if level % 5 == 0 { (0.75, 1.0) } else { (0.55, 0.55) };
        for ring in heights.rings(f64::from(level) * INTERVAL) {
            for piece in polyline::clip(&ring, [-map, map]) {
                marks.line(piece, color(theme).with_opacity(opacity), width);
            }
        }
    }
    marks
}

/// Samples of a function on a square grid.
pub struct SampledFunction {
    origin: DVec2,
    step: f64,
    size: IVec2,
    values: Vec<f32>,
}

impl SampledFunction {
    /// Samples at least the whole of a rectangle.
    pub fn new([low, high]: Bounds, step: f64, value_at: impl Fn(DVec2) -> f64) -> Self {
        let size = ((high - low) / step).ceil().as_ivec2().max(IVec2::ZERO) + 1;
        let nodes = (0..size.y).flat_map(|y| (0..size.x).map(move |x| IVec2::new(x, y)));
        let values = nodes.map(|node| value_at(low + node.as_dvec2() * step) as f32).collect();
        Self { origin: low, step, size, values }
    }

    /// The boundary of the region above a level, as rings that end where they start and have the region on
    /// their left. Where the region reaches the edge of the grid, its ring follows that edge.
    pub fn rings(&self, level: f64) -> Vec<Vec<DVec2>> {
        let level = level as f32;
        let (mut rings, mut crossed) = (Vec::new(), vec![false; self.values.len()]);
        for (y, row) in self.values.chunks(self.size.x as usize).enumerate() {
            for x in 0..row.len() {
                if row[x] > level && (x == 0 || row[x - 1] <= level) && !crossed[y * row.len() + x] {
                    rings.push(self.trace(IVec2::new(x as i32, y as i32), level, &mut crossed));
                }
            }
        }
        rings
    }

    fn index(&self, node: IVec2) -> usize {
        (node.y * self.size.x + node.x) as usize
    }

    fn value(&self, node: IVec2) -> f32 {
        let is_inside = node.cmpge(IVec2::ZERO).all() && node.cmplt(self.size).all();
        if is_inside { self.values[self.index(node)] } else { f32::NEG_INFINITY }
    }

    /// Follows the ring that passes west of `start`, marking each node that it passes west of.
    ///
    /// The walker stands on a grid line, with a node above the level on its left and one below on its right.
    fn trace(&self, start: IVec2, level: f32, crossed: &mut [bool]) -> Vec<DVec2> {
        let (mut left, mut rightward) = (start, IVec2::NEG_X);
        let mut ring = Vec::new();
        loop {
            let (above, below) = (self.value(left), self.value(left + rightward));
            let t = f64::from((above - level) / (above - below));
            ring.push(self.origin + (left.as_dvec2() + rightward.as_dvec2() * t) * self.step);
            if rightward == IVec2::NEG_X && std::mem::replace(&mut crossed[self.index(left)], true) {
                return ring;
            }
            let ahead = rightward.perp();
            let (near, far) = (self.value(left + ahead), self.value(left + ahead + rightward));
            // At a saddle, the mean of the four corners says whether the two high ones are joined.
            if far > level && (near > level || (above + far) + (below + near) > 4.0 * level) {
                (left, rightward) = (left + ahead + rightward, -ahead);
            } else if near > level {
                left += ahead;
            } else {
                rightward = ahead;
            }
        }
    }
}
