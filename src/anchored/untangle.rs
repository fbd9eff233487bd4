//! After the springs: moves one node at a time to a nearby point where its edges cross fewer others.

use glam::{DVec2, dvec2};
use rand_pcg::Pcg64Mcg;
use wide::f32x4;

use super::perspective::{half_width, spacing};
use super::springs::scatter;
use super::visible::VisibleGraph;

const SWEEPS: usize = 10;
/// The points that are tried for a node in one sweep.
const TRIES: usize = 10;
/// The untangler stops after this much work, in pairs of edges.
const MAX_WORK: usize = 150_000_000;
/// With more edges than this, it does not start.
const MAX_EDGES: usize = 4000;
/// A node comes no nearer to another than this fraction of the even spacing.
const CLEARANCE: f64 = 0.4;

/// Sweeps over the nodes, with ever shorter moves.
pub struct Untangler {
    pull: f64,
    /// The longest move of the first sweep.
    reach: f64,
    visit: usize,
    visits: usize,
    work: usize,
}

impl Untangler {
    pub fn new(visible: &VisibleGraph, readability: f64, pull: f64) -> Self {
        let count = visible.nodes.len();
        let is_worthwhile = pull.is_finite() && (2..=MAX_EDGES).contains(&visible.graph.edges().len());
        let reach = (3.0 * spacing(count)).min(1.5) * readability * readability;
        Self { pull, reach, visit: 0, visits: if is_worthwhile { SWEEPS * count } else { 0 }, work: 0 }
    }

    /// The finished fraction, or `None` at the end.
    pub fn progress(&self) -> Option<f64> {
        let done = (self.visit as f64 / self.visits as f64).max(self.work as f64 / MAX_WORK as f64);
        (self.visit < self.visits && self.work < MAX_WORK).then_some(done)
    }

    /// Tries to move the next node, and gives the work done.
    pub fn advance(&mut self, visible: &VisibleGraph, points: &mut [DVec2], random: &mut Pcg64Mcg) -> usize {
        let (sweep, node) = (self.visit / points.len(), self.visit % points.len());
        self.visit += 1;
        let reach = self.reach * (1.0 - 0.8 * sweep as f64 / SWEEPS as f64);
        let ends: Vec<DVec2> =
            visible.graph.neighbours(node as u32).iter().map(|&end| points[end as usize]).collect();
        let start = points[node];
        let near = Segments::near(visible, points, node, &ends, reach);
        let count = |point: DVec2| ends.iter().map(|&end| near.crossed_by(end, point)).sum::<f64>();
        let each = 4 * near.0.len() * ends.len();
        let mut work = 4 * visible.graph.edges().len() + each;
        let crossings = count(start);
        if crossings > 0.0 {
            let spacing = spacing(points.len());
            // Leaving the place costs, and a move must be worth some part of a crossing.
            let strain = |point: DVec2| {
                let goal = visible.anchors[node].and_then(|anchor| anchor.goal(point));
                goal.map_or(0.0, |goal| self.pull * goal.distance_squared(point))
            };
            let room = |point: DVec2| {
                let others = points[..node].iter().chain(&points[node + 1..]);
                let nearest = others.fold(f64::MAX, |least, other| least.min(other.distance_squared(point)));
                nearest.sqrt().min(4.0 * (dvec2(half_width(point.y), 1.0) - point.abs()).min_element())
            };
            let min_room = room(start).min(CLEARANCE * spacing);
            let (mut best, mut fewest, mut least) = (start, crossings, crossings + strain(start) - 0.1);
            for attempt in 0..TRIES {
                let length = if attempt % 2 == 0 { reach } else { 0.4 * reach };
                let point = visible.confined(node, start + scatter(random, length));
                let crossings = count(point);
                let cost = crossings + strain(point);
                work += each;
                if crossings < fewest && cost < least {
                    work += points.len();
                    if room(point) >= min_room {
                        (best, fewest, least) = (point, crossings, cost);
                    }
                }
            }
            points[node] = best;
        }
        self.work += work;
        work
    }
}

/// Edges, four at a time: the `x` and `y` of one end, then those of the other.
struct Segments(Vec<[f32x4; 4]>);

impl Segments {
    /// The edges that a node's own might cross, after a move of at most `reach` along each axis.
    fn near(visible: &VisibleGraph, points: &[DVec2], node: usize, ends: &[DVec2], reach: f64) -> Self {
        let around = (points[node] - reach, points[node] + reach);
        let (low, high) = ends.iter().fold(around, |(low, high), &end| (low.min(end), high.max(end)));
        let mut near = Vec::new();
        for &[a, b] in visible.graph.edges() {
            let (from, to) = (points[a as usize], points[b as usize]);
            let is_near = (from.min(to).cmple(high) & from.max(to).cmpge(low)).all();
            if is_near && a as usize != node && b as usize != node {
                near.push([from.x as f32, from.y as f32, to.x as f32, to.y as f32]);
            }
        }
        near.resize(near.len().next_multiple_of(4), [0.0; 4]);
        let lanes =
            |four: &[[f32; 4]; 4]| [0, 1, 2, 3].map(|part| f32x4::from_array(four.map(|edge| edge[part])));
        Self(near.as_chunks().0.iter().map(lanes).collect())
    }

    /// How many of them a segment crosses. Those that share its first end do not count.
    fn crossed_by(&self, from: DVec2, to: DVec2) -> f64 {
        let [x, y, dx, dy] =
            [from.x, from.y, to.x - from.x, to.y - from.y].map(|value| f32x4::splat(value as f32));
        let mut count = f32x4::ZERO;
        for &[ax, ay, bx, by] in &self.0 {
            let (ax, ay, bx, by) = (ax - x, ay - y, bx - x, by - y);
            let (side_a, side_b, side_from) = (dx * ay - dy * ax, dx * by - dy * bx, ax * by - ay * bx);
            let side_to = side_from + side_a - side_b;
            count += (side_a * side_b).simd_lt(f32x4::ZERO)
                & (side_from * side_to).simd_lt(f32x4::ZERO)
                & f32x4::ONE;
        }
        count.to_array().into_iter().map(f64::from).sum()
    }
}
