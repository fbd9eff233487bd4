//! The three searches for a surface, behind one face.

use super::base_mesh::BaseMesh;
use super::globe::{GlobeLoss, GlobeSolver};
use super::latency::{LatencyProblem, LatencySolver};
use super::network::Clusters;
use super::predict::regression::RegressionModel;
use super::predict::samples;
use super::result::Loss;
use super::settings::{Fitting, Settings};
use super::surface::loss::{Guidance, LossFunction};
use super::surface::solver::{CurvatureSolver, ModalSurface, WarmStart};
use super::surface::targets::{Segment, Targets};
use crate::task::{Progress, Stepper};

/// The λ of the paper's results.
const USUAL_SMOOTHNESS: f64 = 0.002;

/// A search, which begins with its first step.
#[allow(clippy::large_enum_variant, reason = "there is one for each surface, which is far larger")]
pub enum SurfaceSolver {
    /// The curvature fit on the map.
    Map {
        solver: Option<CurvatureSolver>,
        /// What a frame of a series starts from.
        lead: Option<WarmStart>,
        /// Until the solver has something better, the surface of the previous settings.
        shown: ModalSurface,
    },
    /// The curvature fit on the globe.
    Globe(Option<GlobeSolver>),
    /// The latency fit, on either.
    Latency(Option<LatencySolver>),
}

impl Settings {
    /// How the geodesic's length is turned into a delay.
    pub(super) fn model(&self, clusters: &Clusters) -> RegressionModel {
        let is_robust = self.fit == Fitting::Latency;
        RegressionModel { places: clusters.places.len(), access_delays: self.access_delays, is_robust }
    }
}

impl SurfaceSolver {
    /// The `previous` one only serves the first preview.
    pub fn new(fit: Fitting, ground: &BaseMesh, previous: Option<Self>) -> Self {
        match (fit, ground.is_globe(), previous) {
            (Fitting::Latency, ..) => Self::Latency(None),
            (_, true, _) => Self::Globe(None),
            (.., Some(Self::Map { shown, .. })) => Self::Map { solver: None, lead: None, shown },
            _ => Self::Map { solver: None, lead: None, shown: ModalSurface::default() },
        }
    }

    /// The search for other links between the same places, from this finished surface.
    pub fn follower(&self, clusters: &Clusters) -> Self {
        match self {
            Self::Map { solver, shown, .. } => Self::Map {
                solver: None,
                lead: solver.as_ref().map(CurvatureSolver::lead),
                shown: shown.clone(),
            },
            Self::Globe(solver) => Self::Globe(solver.as_ref().map(GlobeSolver::follower)),
            Self::Latency(fitter) => {
                Self::Latency(fitter.as_ref().map(|lead| lead.follower(&samples(clusters))))
            }
        }
    }

    /// Does one slice.
    pub fn step(
        &mut self,
        settings: &Settings,
        ground: &BaseMesh,
        clusters: &Clusters,
        segments: impl FnOnce() -> Vec<Segment>,
    ) -> Progress {
        let smoothness = self.smoothness(settings);
        match self {
            Self::Map { solver: Some(solver), shown, .. } => {
                let progress = solver.step();
                if let Some(relief) = solver.relief() {
                    *shown = relief;
                }
                progress
            }
            Self::Map { solver, lead, shown } => {
                let targets = Targets::new(settings.grid as usize, &segments());
                *solver = Some(match lead.take() {
                    Some(lead) => CurvatureSolver::following(lead, targets, smoothness),
                    None => {
                        let solver = CurvatureSolver::new(targets, smoothness);
                        *shown = solver.warm_start(shown);
                        solver
                    }
                });
                Progress::Working(0.0)
            }
            Self::Globe(solver) => {
                let solver = solver.get_or_insert_with(|| GlobeSolver::new(settings.grid, smoothness));
                solver.aim(segments);
                solver.step()
            }
            Self::Latency(Some(fitter)) => fitter.step(),
            Self::Latency(fitter) => {
                let places: Vec<[f64; 2]> = clusters.places.iter().map(|place| [place.x, place.y]).collect();
                let model = settings.model(clusters);
                let problem =
                    LatencyProblem::new(ground.is_globe(), settings.grid, &places, &samples(clusters), model);
                *fitter = Some(LatencySolver::new(problem, settings.smoothness));
                Progress::Working(0.0)
            }
        }
    }

    /// The one in force.
    pub fn smoothness(&self, settings: &Settings) -> f64 {
        match self {
            Self::Latency(Some(fitter)) => fitter.smoothness(),
            _ => settings.smoothness.unwrap_or(USUAL_SMOOTHNESS),
        }
    }

    /// The best so far.
    pub fn heights(&self, ground: &BaseMesh) -> Vec<f64> {
        match (self, ground) {
            (Self::Map { shown, .. }, &BaseMesh::Map(grid)) => shown.heights(grid),
            (Self::Globe(Some(solver)), _) => solver.heights(),
            (Self::Latency(Some(fitter)), _) => fitter.heights(),
            _ => vec![0.0; ground.vertices()],
        }
    }

    /// What is stretched for showing. `None` for a surface that is shown at true scale.
    pub fn relief(&self, ground: &BaseMesh) -> Option<Vec<f64>> {
        match (self, ground) {
            (Self::Latency(_), _) => None,
            (Self::Map { shown, .. }, &BaseMesh::Map(grid)) => Some(shown.above_cap(grid)),
            _ => Some(self.heights(ground)),
        }
    }

    /// The paper's loss for some heights. It is all 0 until the search has begun.
    pub fn loss(
        &self,
        settings: &Settings,
        ground: &BaseMesh,
        heights: &[f64],
        segments: impl FnOnce() -> Vec<Segment>,
    ) -> Loss {
        let smoothness = self.smoothness(settings);
        let on_map = |targets: &Targets| {
            LossFunction::new(targets, smoothness, Guidance::default()).evaluate(heights).loss
        };
        match (self, ground) {
            (Self::Map { solver: None, .. } | Self::Globe(None) | Self::Latency(None), _) => Loss::default(),
            (Self::Map { solver: Some(solver), .. }, _) => on_map(solver.targets()),
            (_, &BaseMesh::Map(grid)) => on_map(&Targets::new(grid, &segments())),
            (_, BaseMesh::Globe(sphere)) => {
                GlobeLoss::new(sphere, &segments(), smoothness).evaluate(heights).0
            }
        }
    }
}
