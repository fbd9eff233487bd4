//! The curvature of an edge when every edge has length 1: two maximum flows in place of a linear program.
//!
//! Let `deg x ≥ deg y`. Mass that both measures have stays put. What is left to move, `M`, starts on `y` and
//! on the neighbours of `x` alone (the columns), and ends on `x` and on the other neighbours of `y` (the rows).
//! Every move costs 1, 2 or 3, and every move from `y` or to `x` costs 1, so those two take all they can and
//! an amount `F` remains to go from columns to rows. If `f₁` and `f₂` are the most that can go there at a
//! marginal cost of at most 1 and at most 2,
//!
//! `W₁ = M + max(0, F − f₁) + max(0, F − f₂)`.
//!
//! `f₁` and `f₂` are the first two rounds of the primal-dual method for minimum-cost flow, in whole numbers.

use super::max_flow::BipartiteFlow;
use super::neighbourhood::{ColumnBlock, Neighbourhood};
use crate::data::Graph;

/// Memory that is reused from edge to edge of one graph.
#[derive(Default)]
pub struct HopSolver {
    neighbourhood: Neighbourhood,
    flow_network: BipartiteFlow,
    /// The node and the mass of each row.
    rows: Vec<(u32, u32)>,
    /// A bit for each neighbour of `x` that is not a column: `y`, and the common neighbours.
    excluded: Vec<u64>,
}

impl HopSolver {
    /// `κ_α / (1 − α)` of the edge `xy`, where `x` has at least as many neighbours as `y`.
    pub fn ratio(&mut self, graph: &Graph, x: u32, y: u32, odds: f64) -> f64 {
        let (degree_x, degree_y) = (graph.neighbours(x).len() as f64, graph.neighbours(y).len() as f64);
        let spread = degree_x * degree_y;
        // Once `y` is no longer a source, more idle mass only goes straight from `x` to `y`.
        let idle = (odds * spread).min(degree_y);

        self.neighbourhood.centre_on(graph, x);
        let common: u32 = self.neighbourhood.one_hop(y).map(|block| block.bits.count_ones()).sum();
        let on_columns = (degree_x - 1.0 - f64::from(common)) * degree_y;
        let moved = on_columns + degree_y - idle;
        let between = on_columns - (degree_x - idle);
        let surcharge = if between > 0.0 { self.surcharge(graph, x, y, between) } else { 0.0 };
        (spread + idle - moved - surcharge) / spread
    }

    /// What it costs to move `amount` from columns to rows, beyond 1 for each unit.
    fn surcharge(&mut self, graph: &Graph, x: u32, y: u32, amount: f64) -> f64 {
        self.set_masses(graph, x, y);
        let Self { neighbourhood, flow_network, rows, excluded } = self;
        let goal = amount.ceil() as u64;
        let shortfall = |flow: u64| (amount - flow as f64).max(0.0);

        for (row, &(node, _)) in rows.iter().enumerate() {
            flow_network.allow(row, without(neighbourhood.one_hop(node), excluded));
        }
        let at_one = shortfall(flow_network.maximise(goal));
        if at_one == 0.0 {
            return 0.0;
        }

        // The minimum cut gives the dual prices. Across it, moves of two hops become tight, and moves of one
        // hop in the other direction become slack; on either side nothing changes.
        for (excluded, reached) in excluded.iter_mut().zip(flow_network.reached_columns()) {
            *excluded |= reached;
        }
        for (row, &(node, _)) in rows.iter().enumerate() {
            if flow_network.is_reached(row) {
                flow_network
                    .allow_too(row, without(neighbourhood.two_hops(graph, node).iter().copied(), excluded));
            } else {
                flow_network.allow(row, without(neighbourhood.one_hop(node), excluded));
            }
        }
        at_one + shortfall(flow_network.maximise(goal))
    }

    fn set_masses(&mut self, graph: &Graph, x: u32, y: u32) {
        let (around_x, around_y) = (graph.neighbours(x), graph.neighbours(y));
        let (degree_x, degree_y) = (around_x.len() as u32, around_y.len() as u32);
        self.excluded.clear();
        self.excluded.resize(around_x.len().div_ceil(64), 0);
        let column_of_y = ColumnBlock::of(around_x.partition_point(|&node| node < y) as u32);
        for block in self.neighbourhood.one_hop(y).chain([column_of_y]) {
            self.excluded[block.word as usize] |= block.bits;
        }

        self.rows.clear();
        let mut common = around_x;
        for &node in around_y.iter().filter(|&&node| node != x) {
            common = &common[common.partition_point(|&earlier| earlier < node)..];
            let mass = if common.first() == Some(&node) { degree_x - degree_y } else { degree_x };
            if mass > 0 {
                self.rows.push((node, mass));
            }
        }
        // Rows with few choices go first, so that few of the first choices have to be undone.
        self.rows.sort_unstable_by_key(|&(node, _)| graph.neighbours(node).len());
        self.flow_network.reset(self.rows.iter().map(|&(_, mass)| mass), around_x.len(), degree_y);
    }
}

fn without(blocks: impl Iterator<Item = ColumnBlock>, excluded: &[u64]) -> impl Iterator<Item = ColumnBlock> {
    blocks
        .map(|block| ColumnBlock { bits: block.bits & !excluded[block.word as usize], ..block })
        .filter(|block| block.bits != 0)
}
