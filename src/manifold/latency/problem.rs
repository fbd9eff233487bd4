//! What all the surfaces of one latency fit have in common: the RBFs, the pairs, and the scale of their errors.
//!
//! The constants were tuned on the sets in docs/latency-fit.md, mainly the US anchors.

use glam::DVec3;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::paths::LatticeRouter;
use crate::manifold::base_mesh::BaseMesh;
use crate::manifold::base_mesh::radial_basis::{Floor, RadialFunction, SampledBasis};
use crate::manifold::predict::Folds;
use crate::manifold::predict::regression::{Huber, MeasuredPair, Predictor, RegressionModel};

/// The radius of the RBF under each place, on the map and on the globe: about two cells of the mesh.
const PEAK_RADII: [f64; 2] = [0.035, 0.12];
/// That RBF's height as a multiple of the others'. Its slopes stand in for the place's access delay, unless the
/// model has those.
const PEAK_HEIGHT: f64 = 5.0;
/// The initial coefficient of the RBF under each place.
const PEAK_SEED: f64 = 0.2;
/// The other coefficients start within this of 0.
const HILL_SEED: f64 = 0.05;
/// The stiffness of the loss in a typical coefficient, which the access delays' unit is chosen to match.
const STIFFNESS: f64 = 0.03;

/// The delays to fit, and the surfaces to choose from.
pub struct LatencyProblem {
    /// The pairs that are fitted.
    pub(super) folds: Folds,
    pub(super) model: RegressionModel,
    pub(super) basis: SampledBasis,
    /// For each RBF, its radius as a multiple of the narrowest hills', and at least 1.
    pub(super) breadths: Vec<f64>,
    pub(super) router: LatticeRouter,
    pub(super) huber: Huber,
    /// σ: the standard deviation of the errors with no heights, in milliseconds.
    pub(super) deviation: f64,
    /// The milliseconds in one unit of an access delay's variable.
    pub(super) access_unit: f64,
    /// The coefficients to start from, and to be drawn towards. On a level surface no length has a gradient.
    pub(super) seed: Vec<f64>,
    /// The samples' distances on the base mesh, with no heights.
    bare: Vec<f64>,
}

impl LatencyProblem {
    /// `places` are in mesh coordinates, and `samples` in ascending order of their ends.
    pub fn new(
        is_globe: bool,
        grid: u32,
        places: &[[f64; 2]],
        samples: &[MeasuredPair],
        model: RegressionModel,
    ) -> Self {
        let layers = if is_globe { [2, 4, 8].map(BaseMesh::globe) } else { [5, 9, 17].map(BaseMesh::Map) };
        let base_points: Vec<DVec3> = places.iter().map(|&place| layers[0].base_point(place)).collect();
        let radius = PEAK_RADII[usize::from(is_globe)];
        let mut functions: Vec<RadialFunction> =
            layers.iter().flat_map(|layer| RadialFunction::layer(layer, |_| radius)).collect();
        let narrowest = functions.iter().map(|function| function.radius).fold(f64::INFINITY, f64::min);
        let mut random = Pcg64::seed_from_u64(0);
        let mut seed: Vec<f64> =
            functions.iter().map(|_| random.random_range(-HILL_SEED..HILL_SEED)).collect();
        let height = if model.access_delays { radius } else { PEAK_HEIGHT * radius };
        functions.extend(base_points.iter().map(|&centre| RadialFunction { centre, radius, height }));
        seed.resize(functions.len(), PEAK_SEED);
        let breadths = functions.iter().map(|function| (function.radius / narrowest).max(1.0)).collect();

        let (basis, folds) =
            (SampledBasis::new(is_globe, grid, &functions, Floor::Clamped), Folds::new(samples));
        let (samples, base_mesh) = (&folds.samples, &basis.base_mesh);
        let ends = |sample: &MeasuredPair| sample.ends.map(|end| base_points[end as usize]);
        let bare: Vec<f64> = samples.iter().map(ends).map(|[a, b]| base_mesh.distance(a, b)).collect();
        let errors = Predictor::fitted(model, samples, &bare).map(|fit| fit.errors(samples, &bare));
        let huber = Huber::of(&errors.unwrap_or_default(), samples);
        let deviation = huber.bend / Huber::DEVIATIONS;
        let access_unit = deviation * (STIFFNESS * places.len() as f64).sqrt();
        let router = LatticeRouter::new(base_mesh, &base_points, samples);
        Self { folds, model, basis, breadths, router, huber, deviation, access_unit, seed, bare }
    }

    /// The variables to start from, with the access delays that suit a surface with no heights, and the errors
    /// there. A delay that is NaN is left out, and so is its error.
    pub(super) fn start(&self, delays: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let (all, kept) = (&self.folds.samples, (0..delays.len()).filter(|&k| !delays[k].is_nan()));
        let (samples, bare): (Vec<MeasuredPair>, Vec<f64>) = kept.map(|k| (all[k], self.bare[k])).unzip();
        let fit =
            Predictor::fitted(self.model, &samples, &bare).unwrap_or_else(|| Predictor::zero(self.model));
        let access = fit.access.iter().filter(|_| self.model.access_delays).map(|ms| ms / self.access_unit);
        let errors = (0..delays.len()).map(|k| fit.at(all[k].ends, self.bare[k]) - delays[k]);
        (self.seed.iter().copied().chain(access).collect(), errors.collect())
    }

    /// Each sample's delay, or NaN if the fold holds it out.
    pub(super) fn delays(&self, fold: Option<usize>) -> Vec<f64> {
        let is_kept = |k: usize| fold.is_none_or(|fold| !self.folds.holds_out(fold, k));
        let delay = |(k, sample): (usize, &MeasuredPair)| if is_kept(k) { sample.ms } else { f64::NAN };
        self.folds.samples.iter().enumerate().map(delay).collect()
    }
}
