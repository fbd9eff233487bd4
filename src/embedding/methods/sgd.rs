//! Stress layout by stochastic gradient descent, in any geometry and on either kind of terms.
//!
//! Each term moves its ends along their geodesic, toward their target distance. The rate falls from pass to
//! pass, which anneals the layout. It is given here as a *heat*: the fraction of its error that a pair at the
//! mean distance closes in one step.

use rand::seq::SliceRandom;

use super::interface::{IS_BROWSER, LayoutMethod, Procedure, SurfaceDescent};
use crate::embedding::Random;
use crate::embedding::distances::pairs::TargetStats;
use crate::embedding::kernel::{Objective, PointBlock, Pull, to_blocks, to_points};
use crate::embedding::search::problem::Terms;
use crate::embedding::shape::Shape;
use crate::geometry::{Point, Space};

pub(super) struct SgdMethod;

impl LayoutMethod for SgdMethod {
    fn label(&self) -> &'static str {
        "All pairs"
    }

    fn flags(&self) -> &'static [&'static str] {
        &["polish"]
    }

    fn draws_in(&self, _: Space) -> bool {
        true
    }

    fn takes_dimensions(&self) -> bool {
        false
    }

    /// The pairs then take 290 MB in a browser, and 3.2 GB natively.
    fn max_nodes(&self) -> Option<usize> {
        Some(if IS_BROWSER { 12_000 } else { 40_000 })
    }

    fn procedure(&self) -> Procedure<'_> {
        Procedure::Descent(self)
    }
}

impl SurfaceDescent for SgdMethod {
    fn is_sparse(&self) -> bool {
        false
    }

    fn is_measured(&self) -> bool {
        false
    }
}

/// How the heat of a descent falls.
#[derive(Clone, Copy)]
pub struct AnnealingSchedule {
    pub first_heat: f64,
    pub last_heat: f64,
    /// The heat falls geometrically over this many passes.
    pub passes: usize,
    pub loss: Objective,
}

impl AnnealingSchedule {
    /// The rate of each pass.
    ///
    /// While a pair closes all of its error in a step, it only follows the last term that moved it. So where
    /// the shortest pairs are still that hot at the end, a few quickly cooling passes follow.
    fn rates(self, stats: TargetStats, weight: f64) -> Vec<f64> {
        /// The most of its error that the shortest pair closes in the last pass.
        const SETTLED_FRACTION: f64 = 0.1;
        /// The ratio between extra passes, which grows when there would be too many.
        const EXTRA_COOLING: f64 = 3.0;
        const MAX_EXTRA_PASSES: f64 = 12.0;
        let geometric = |from: f64, to: f64, steps: usize| {
            (1..=steps).map(move |step| from * libm::pow(to / from, step as f64 / steps as f64))
        };
        let [first, last] =
            [self.first_heat, self.last_heat].map(|heat| heat * stats.mean * stats.mean / weight);
        let settled = SETTLED_FRACTION * stats.shortest * stats.shortest;
        let extra =
            (libm::log(last / settled) / libm::log(EXTRA_COOLING)).ceil().clamp(0.0, MAX_EXTRA_PASSES);
        let main = std::iter::once(first).chain(geometric(first, last, self.passes - 1));
        main.chain(geometric(last, settled, extra as usize)).collect()
    }
}

/// A descent under way.
pub struct SgdRun<'a> {
    terms: &'a Terms,
    /// The shape may be changed between passes.
    pub shape: Shape,
    loss: Objective,
    pub blocks: Vec<PointBlock>,
    count: usize,
    rates: Vec<f64>,
    pass: usize,
    /// What is left of this pass, from the back.
    parts: Vec<usize>,
    random: Random,
}

impl<'a> SgdRun<'a> {
    pub fn new(
        terms: &'a Terms,
        stats: TargetStats,
        shape: Shape,
        start: &[Point],
        schedule: AnnealingSchedule,
        random: Random,
    ) -> Self {
        let weight = if let Terms::Sparse(sparse) = terms { sparse.weight() } else { 1.0 };
        let rates = if stats.mean > 0.0 { schedule.rates(stats, weight) } else { Vec::new() };
        let (blocks, count) = (to_blocks(start), start.len());
        Self { terms, shape, loss: schedule.loss, blocks, count, rates, pass: 0, parts: Vec::new(), random }
    }

    /// The point in each slot.
    pub fn points(&self) -> Vec<Point> {
        to_points(&self.blocks, self.count)
    }

    /// The fraction of the passes that are done.
    pub fn progress(&self) -> f64 {
        self.pass as f64 / self.rates.len().max(1) as f64
    }

    /// Moves the layout rigidly to the origin.
    pub fn centre(&mut self) {
        let mut points = self.points();
        self.shape.geometry.centre(&mut points);
        self.blocks = to_blocks(&points);
    }

    pub fn is_between_passes(&self) -> bool {
        self.parts.is_empty()
    }

    /// Does a part of a pass. Returns the work, or `None` when nothing was left.
    pub fn advance(&mut self) -> Option<usize> {
        let &rate = self.rates.get(self.pass)?;
        if self.parts.is_empty() {
            self.begin_pass();
        }
        let (part, pull) =
            (self.parts.pop()?, Pull { shape: self.shape, loss: self.loss, rate, floor: rate });
        let work = match self.terms {
            Terms::All(pairs) => pairs.relax(part, pull, &mut self.blocks),
            Terms::Sparse(sparse) => sparse.relax(self.pass, part, pull, &mut self.blocks),
        };
        self.pass += usize::from(self.parts.is_empty());
        Some(work + 50)
    }

    fn begin_pass(&mut self) {
        match self.terms {
            Terms::All(pairs) => {
                self.parts.extend(0..pairs.parts());
                self.parts.shuffle(&mut self.random);
            }
            Terms::Sparse(sparse) => self.parts.extend((0..sparse.parts()).rev()),
        }
    }
}
