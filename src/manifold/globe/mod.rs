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

/// The weight of the ridge penalty `mean(height²)`. Without it the cheapest way to curve a region is one dome over
/// a continent.
const RIDGE: f64 = 1000.0;
/// A gain in the loss that no longer shows in the picture.
const TOLERANCE: f64 = 1e-4;

/// The solver. It starts from the bare sphere or, for a frame of a series, from the surface of the median RTTs.
#[derive(Clone)]
pub struct GlobeSolver {
    basis: Arc<SampledBasis>,
    smoothness: f64,
    /// `None` until it has been given the network.
    loss: Option<Arc<GlobeLoss>>,
    search: Lbfgs,
    evaluations: usize,
    max_evaluations: usize,
}

impl GlobeSolver {
    /// `smoothness` is the paper's λ.
    pub fn new(grid: u32, smoothness: f64) -> Self {
        const EVALUATIONS: usize = 80;
        // At these heights the loss is about equally stiff in every coefficient.
        let layer =
            |parts| RadialFunction::layer(&BaseMesh::globe(parts), |radius| 0.3 * radius * radius.sqrt());
        let basis =
            Arc::new(SampledBasis::new(true, grid, &[3, 6, 12].map(layer).concat(), Floor::Unbounded));
        let search = Lbfgs::new(vec![0.0; basis.working.count()], 1.0);
        Self { basis, smoothness, loss: None, search, evaluations: 0, max_evaluations: EVALUATIONS }
    }

    /// A solver for a similar network, warm-started from this one's surface.
    pub fn for_snapshot(&self) -> Self {
        /// Enough for the change that an outage makes to show in full.
        const EVALUATIONS: usize = 12;
        let mut search = self.search.clone();
        search.revise();
        Self { loss: None, search, evaluations: 0, max_evaluations: EVALUATIONS, ..self.clone() }
    }

    /// Gives the solver the network's edges, unless it has them already.
    pub fn set_network(&mut self, segments: impl FnOnce() -> Vec<Segment>) {
        if let (None, BaseMesh::Globe(sphere)) = (&self.loss, &self.basis.base_mesh) {
            self.loss = Some(Arc::new(GlobeLoss::new(sphere, &segments(), self.smoothness)));
        }
    }

    /// The heights of the best surface so far, on the grid that the settings ask for.
    pub fn heights(&self) -> Vec<f64> {
        self.basis.requested().heights(self.search.best())
    }
}

impl Stepper for GlobeSolver {
    /// Does nothing until it has been given the network.
    fn step(&mut self) -> Progress {
        const SLICE: usize = 8;
        let Some(loss) = &self.loss else { return Progress::Done };
        for _ in 0..SLICE {
            if self.evaluations >= self.max_evaluations || self.search.has_converged(TOLERANCE) {
                return Progress::Done;
            }
            let heights = self.basis.working.heights(&self.search.trial());
            let ((terms, mut by_heights), ridge) = (loss.evaluate(&heights), RIDGE / heights.len() as f64);
            add_scaled(&mut by_heights, 2.0 * ridge, &heights);
            let gradient = self.basis.working.gradient(&heights, by_heights);
            self.search.report(terms.total + ridge * dot(&heights, &heights), gradient);
            self.evaluations += 1;
        }
        Progress::Working(self.evaluations as f64 / self.max_evaluations as f64)
    }
}
