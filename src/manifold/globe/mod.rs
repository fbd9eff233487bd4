//! The curvature fit on the globe.
//!
//! On a sphere `K` changes in the first order of the heights, so there is one minimum, and dense regions are hills
//! of their own accord.

mod curvature;
mod loss;

use std::sync::Arc;

pub use self::curvature::GlobeCurvature;
pub use self::loss::GlobeLoss;
use super::base_mesh::BaseMesh;
use super::base_mesh::radial_basis::{Floor, RadialFunction, SampledBasis};
use super::surface::targets::Segment;
use crate::numeric::lbfgs::Lbfgs;
use crate::numeric::{add_scaled, dot};
use crate::task::{Progress, Stepper};

/// The weight of `mean(height²)`. Without it the cheapest way to curve a region is one dome over a continent.
const RIDGE: f64 = 1000.0;
/// A gain in the loss that no longer shows in the picture.
const TOLERANCE: f64 = 1e-4;

/// The search for a surface. It starts from the bare sphere, or from the surface that it follows.
#[derive(Clone)]
pub struct GlobeSolver {
    bumps: Arc<SampledBasis>,
    smoothness: f64,
    /// `None` until it has been given the network.
    loss: Option<Arc<GlobeLoss>>,
    search: Lbfgs,
    evaluations: usize,
    most_evaluations: usize,
}

impl GlobeSolver {
    /// `smoothness` is the paper's λ.
    pub fn new(grid: u32, smoothness: f64) -> Self {
        const EVALUATIONS: usize = 80;
        // At these heights the loss is about equally stiff in every coefficient.
        let layer =
            |parts| RadialFunction::layer(&BaseMesh::globe(parts), |radius| 0.3 * radius * radius.sqrt());
        let bumps = Arc::new(SampledBasis::new(true, grid, &[3, 6, 12].map(layer).concat(), Floor::Open));
        let search = Lbfgs::new(vec![0.0; bumps.working.count()], 1.0);
        Self { bumps, smoothness, loss: None, search, evaluations: 0, most_evaluations: EVALUATIONS }
    }

    /// The search for a like network, from this one's surface.
    pub fn follower(&self) -> Self {
        /// Enough for the change that an outage makes to show in full.
        const EVALUATIONS: usize = 12;
        let mut search = self.search.clone();
        search.revise();
        Self { loss: None, search, evaluations: 0, most_evaluations: EVALUATIONS, ..self.clone() }
    }

    /// Gives it the network, unless it has one.
    pub fn aim(&mut self, segments: impl FnOnce() -> Vec<Segment>) {
        if let (None, BaseMesh::Globe(sphere)) = (&self.loss, &self.bumps.ground) {
            self.loss = Some(Arc::new(GlobeLoss::new(sphere, &segments(), self.smoothness)));
        }
    }

    /// The best so far, on the grid that was asked for.
    pub fn heights(&self) -> Vec<f64> {
        self.bumps.asked().heights(self.search.best())
    }
}

impl Stepper for GlobeSolver {
    /// Does nothing until it has been given the network.
    fn step(&mut self) -> Progress {
        const SLICE: usize = 8;
        let Some(loss) = &self.loss else { return Progress::Done };
        for _ in 0..SLICE {
            if self.evaluations >= self.most_evaluations || self.search.has_settled(TOLERANCE) {
                return Progress::Done;
            }
            let heights = self.bumps.working.heights(&self.search.trial());
            let ((terms, mut by_heights), ridge) = (loss.evaluate(&heights), RIDGE / heights.len() as f64);
            add_scaled(&mut by_heights, 2.0 * ridge, &heights);
            let gradient = self.bumps.working.gradient(&heights, by_heights);
            self.search.report(terms.total + ridge * dot(&heights, &heights), gradient);
            self.evaluations += 1;
        }
        Progress::Working(self.evaluations as f64 / self.most_evaluations as f64)
    }
}
