//! The spring embedder, on the view plane: charges repel, edges pull, and each place draws its node.

use std::ops::Range;

use glam::{DVec2, dvec2};
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;
use wide::f32x4;

use super::measures::ascending;
use super::perspective::{half_width, spacing};
use super::visible::VisibleGraph;

/// With more nodes than `MAX_EXACT`, a node is repelled by a sample of `SAMPLE` nodes, and by its nearest few.
const MAX_EXACT: usize = 1000;
const SAMPLE: usize = 512;
/// The springs' total tension for each node. The charges balance it when the drawing fills the layer.
const TENSION: f64 = 0.5;
/// Springs are slacker across than up, so that the drawing takes the layer's wide shape.
const SLACK: DVec2 = dvec2(0.4, 1.0);
/// The pull that is left at the greatest readability, and that of the centre on an unlocated node.
const MIN_PULL: f64 = 0.05;
const MOMENTUM: f64 = 0.85;

/// The stiffness of the geographic force. At readability 0 it is infinite.
pub fn pull(readability: f64) -> f64 {
    let ratio = (1.0 - readability) / readability;
    MIN_PULL + 12.0 * ratio * ratio
}

/// A random offset of at most `reach` along each axis.
pub fn scatter(random: &mut Pcg64Mcg, reach: f64) -> DVec2 {
    reach * (2.0 * dvec2(random.random(), random.random()) - 1.0)
}

/// A run of a fixed number of rounds, in which the longest move shrinks.
pub struct SpringEmbedder {
    pull: f64,
    velocities: Vec<DVec2>,
    /// The nodes in random order, from which the charges are taken in turn.
    shuffled: Vec<u32>,
    round: usize,
    rounds: usize,
    initial_temperature: f64,
}

impl SpringEmbedder {
    /// A warm run starts near its solution, so it has fewer rounds and a lower temperature.
    pub fn new(visible: &VisibleGraph, pull: f64, is_warm: bool, random: &mut Pcg64Mcg) -> Self {
        let count = visible.nodes.len();
        let mut shuffled: Vec<u32> = (0..count as u32).collect();
        shuffled.shuffle(random);
        let is_still = pull.is_infinite() && visible.anchors.iter().all(Option::is_some);
        let rounds = if is_warm { 70 } else { (100_000 / count.max(1)).clamp(130, 300) };
        Self {
            pull,
            velocities: vec![DVec2::ZERO; count],
            shuffled,
            round: 0,
            rounds: if is_still || count == 0 { 0 } else { rounds },
            initial_temperature: if is_warm { 0.1 } else { 0.5 },
        }
    }

    /// The finished fraction, or `None` at the end.
    pub fn progress(&self) -> Option<f64> {
        (self.round < self.rounds).then(|| self.round as f64 / self.rounds as f64)
    }

    /// Moves every node once, and gives the work done, in pairs of nodes.
    pub fn advance(&mut self, visible: &VisibleGraph, points: &mut [DVec2], random: &mut Pcg64Mcg) -> usize {
        let (spacing, edges) = (spacing(points.len()), visible.graph.edges());
        let done = self.round as f64 / self.rounds as f64;
        let temperature =
            self.initial_temperature * libm::pow(0.03 * spacing / self.initial_temperature, done * done);
        let charges = self.charges(points, spacing);
        let nearest = (points.len() > MAX_EXACT).then(|| Nearest::new(points, spacing, self.round));
        let squares: f64 =
            edges.iter().map(|&[a, b]| (points[a as usize] - points[b as usize]).length_squared()).sum();
        let min_squares = 0.6 * spacing * spacing * points.len().max(edges.len()) as f64;
        let spring = TENSION * points.len() as f64 / squares.max(min_squares);
        let margin = (0.8 * spacing).clamp(0.12, 0.25);

        for (node, &point) in points.iter().enumerate() {
            let anchor = visible.anchors[node];
            if anchor.is_some() && self.pull.is_infinite() {
                continue;
            }
            let (mut force, mut stiffness) = charges.on(point, 0..charges.xs.len());
            if let Some((near_force, near_stiffness)) =
                nearest.as_ref().map(|nearest| nearest.on(node, point))
            {
                force += near_force;
                stiffness += near_stiffness;
            }
            let neighbours = visible.graph.neighbours(node as u32);
            force += spring
                * SLACK
                * neighbours.iter().map(|&other| points[other as usize] - point).sum::<DVec2>();
            stiffness += spring * neighbours.len() as f64;
            let goal =
                anchor.map_or(Some((DVec2::ZERO, MIN_PULL)), |anchor| Some((anchor.goal(point)?, self.pull)));
            if let Some((goal, pull)) = goal {
                force += pull * (goal - point);
                stiffness += pull;
            }
            // A cushion along the border keeps nodes from lining up on it.
            let depth = (point.abs() - dvec2(half_width(point.y), 1.0) + margin).max(DVec2::ZERO) / margin;
            force -= 2.5 * depth * depth * point.signum();
            stiffness += 5.0 * depth.max_element() / margin;
            let step = 0.7 * force / stiffness.max(1.0) + scatter(random, 1e-3 * temperature);
            self.velocities[node] = (MOMENTUM * self.velocities[node] + step).clamp_length_max(temperature);
        }
        for (node, (point, velocity)) in points.iter_mut().zip(&mut self.velocities).enumerate() {
            let moved = visible.confined(node, *point + *velocity);
            (*velocity, *point) = (moved - *point, moved);
        }
        self.round += 1;
        points.len() * (4 * charges.xs.len() + 300) + 10 * edges.len()
    }

    fn charges(&self, points: &[DVec2], spacing: f64) -> Charges {
        if points.len() <= MAX_EXACT {
            return Charges::new(points, 0.0);
        }
        let node = |index: usize| self.shuffled[(self.round * SAMPLE + index) % points.len()] as usize;
        // Each stands for many, so it is blurred over as much room as they take.
        let blur = spacing * (points.len() as f64 / SAMPLE as f64).sqrt();
        Charges::new(&(0..SAMPLE).map(|index| points[node(index)]).collect::<Vec<_>>(), blur)
    }
}

/// All nodes in strips, so that those beside one another in the list are close. The strips shift each round.
struct Nearest {
    charges: Charges,
    ranks: Vec<usize>,
}

impl Nearest {
    fn new(points: &[DVec2], spacing: f64, round: usize) -> Self {
        let strip = |point: &DVec2| (point.y / (3.0 * spacing) + 0.382 * round as f64).floor();
        let order = ascending(&points.iter().map(|point| 10.0 * strip(point) + point.x).collect::<Vec<_>>());
        let mut ranks = vec![0; points.len()];
        order.iter().enumerate().for_each(|(rank, &node)| ranks[node] = rank);
        Self {
            charges: Charges::new(&order.iter().map(|&node| points[node]).collect::<Vec<_>>(), 0.0),
            ranks,
        }
    }

    fn on(&self, node: usize, point: DVec2) -> (DVec2, f64) {
        let own = self.ranks[node] / 4;
        self.charges.on(point, own.saturating_sub(4)..self.charges.xs.len().min(own + 5))
    }
}

/// Points that share a charge of 1, four at a time.
struct Charges {
    xs: Vec<f32x4>,
    ys: Vec<f32x4>,
    each: f64,
    softening: f32,
}

impl Charges {
    fn new(points: &[DVec2], blur: f64) -> Self {
        let lanes = |axis: usize| {
            // The lanes that are left over hold charges too far away to be felt.
            let coordinate = |index: usize| points.get(index).map_or(1e5, |point| point[axis] as f32);
            let four = |at: usize| f32x4::from_array([at, at + 1, at + 2, at + 3].map(coordinate));
            (0..points.len()).step_by(4).map(four).collect()
        };
        Self {
            xs: lanes(0),
            ys: lanes(1),
            each: 1.0 / points.len() as f64,
            softening: (blur * blur + 1e-7) as f32,
        }
    }

    /// Coulomb's force at a point, and how fast it changes. A charge at the point itself adds to neither.
    fn on(&self, point: DVec2, fours: Range<usize>) -> (DVec2, f64) {
        let (x, y, softening) =
            (f32x4::splat(point.x as f32), f32x4::splat(point.y as f32), f32x4::splat(self.softening));
        let (mut along_x, mut along_y, mut stiffness) = (f32x4::ZERO, f32x4::ZERO, f32x4::ZERO);
        for (&other_x, &other_y) in self.xs[fours.clone()].iter().zip(&self.ys[fours]) {
            let (dx, dy) = (x - other_x, y - other_y);
            let square = dx * dx + dy * dy;
            let inverse = f32x4::ONE / (square + softening);
            let cubed = inverse * inverse.sqrt();
            along_x += dx * cubed;
            along_y += dy * cubed;
            stiffness += square * inverse * cubed;
        }
        let sum = |lanes: f32x4| self.each * lanes.to_array().into_iter().map(f64::from).sum::<f64>();
        (dvec2(sum(along_x), sum(along_y)), 2.0 * sum(stiffness))
    }
}
