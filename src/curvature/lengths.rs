//! The curvature of an edge in a graph with lengths: a transportation problem on shortest-path distances.

use super::distances::{DistanceLabels, Star};
use super::simplex;
use crate::data::Graph;

/// Memory that is reused from edge to edge of one graph.
#[derive(Default)]
pub struct TransportSolver {
    star: Star,
    /// For each node, `m_x − m_y`; zero between calls.
    surplus: Vec<i64>,
}

/// The nodes on one side of the problem.
#[derive(Default)]
struct Side {
    members: Vec<u32>,
    masses: Vec<u64>,
}

impl Side {
    fn push(&mut self, member: u32, surplus: i64) {
        self.members.push(member);
        self.masses.push(surplus.unsigned_abs());
    }
}

impl TransportSolver {
    /// `κ_α / (1 − α)` of the edge `xy`, for odds of at most 1.
    pub fn ratio(&mut self, graph: &Graph, distances: &DistanceLabels, x: u32, y: u32, odds: f64) -> f64 {
        let (around_x, around_y) = (graph.neighbours(x), graph.neighbours(y));
        let (degree_x, degree_y) = (around_x.len() as i64, around_y.len() as i64);
        // Units are split until the whole is about 2⁶⁰ of them, so that the idle mass is a whole number too.
        let parts = 1 << (60 - (degree_x * degree_y).ilog2());
        let spread = degree_x * degree_y * parts;
        let idle = (odds * spread as f64) as i64;

        self.surplus.resize(graph.node_count(), 0);
        let masses = (around_x.iter().map(|&node| (node, degree_y * parts)))
            .chain(around_y.iter().map(|&node| (node, -degree_x * parts)))
            .chain([(x, idle), (y, -idle)]);
        for (node, mass) in masses.clone() {
            self.surplus[node as usize] += mass;
        }
        // Only `x` and its neighbours have a surplus. They are known by their slots in the star.
        let (mut senders, mut receivers) = (Side::default(), Side::default());
        for (slot, &node) in (0..).zip(around_x.iter().chain([&x])) {
            if self.surplus[node as usize] > 0 {
                senders.push(slot, std::mem::take(&mut self.surplus[node as usize]));
            }
        }
        for (node, _) in masses {
            if self.surplus[node as usize] < 0 {
                receivers.push(node, std::mem::take(&mut self.surplus[node as usize]));
            }
        }

        // The rows are the smaller side.
        let (sender_count, receiver_count) = (senders.masses.len(), receivers.masses.len());
        let (rows, columns, [sender_stride, receiver_stride]) = if receiver_count <= sender_count {
            (&receivers, &senders, [receiver_count, 1])
        } else {
            (&senders, &receivers, [1, sender_count])
        };
        let mut costs = vec![0.0; sender_count * receiver_count];
        self.star.centre_on(graph, distances, x);
        for (receiver, &node) in receivers.members.iter().enumerate() {
            let found = self.star.distances(distances, node);
            for (sender, &slot) in senders.members.iter().enumerate() {
                costs[sender * sender_stride + receiver * receiver_stride] = found[slot as usize];
            }
        }
        let length = self.star.distances(distances, y)[around_x.len()];
        let cost = simplex::min_cost(&rows.masses, &columns.masses, costs) / length;
        ((spread + idle) as f64 - cost) / spread as f64
    }
}
