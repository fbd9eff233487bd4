//! One interface to the three surface solvers.

use super::base_mesh::BaseMesh;
use super::globe::{GlobeLoss, GlobeSolver};
use super::latency::{LatencyProblem, LatencySolver};
use super::network::Clusters;
use super::predict::{regression_model, samples};
use super::result::Loss;
use super::settings::Fitting;
use super::stage_settings::{RegressionSettings, SurfaceSettings};
use super::surface::loss::{Guidance, LossFunction};
use super::surface::solver::{CurvatureSolver, ModalSurface, WarmStart};
use super::surface::targets::{Segment, Targets};
use crate::task::{Progress, Stepper};

/// The λ of the paper's results.
const DEFAULT_SMOOTHNESS: f64 = 0.002;

/// A solver, which is set up by its first step.
#[allow(clippy::large_enum_variant, reason = "there is one for each surface, which is far larger")]
pub enum SurfaceSolver {
    /// The curvature fit on the map.
    Map {
        solver: Option<CurvatureSolver>,
        /// What a frame of a series starts from.
        warm_start: Option<WarmStart>,
        /// Until the solver has something better, the surface of the previous settings.
        preview: ModalSurface,
    },
    /// The curvature fit on the globe.
    Globe(Option<GlobeSolver>),
    /// The latency fit, on the map or the globe.
    Latency(Option<LatencySolver>),
}

impl SurfaceSolver {
    /// The `previous` solver only supplies the first preview.
    pub fn new(fit: Fitting, base_mesh: &BaseMesh, previous: Option<Self>) -> Self {
        match (fit, base_mesh.is_globe(), previous) {
            (Fitting::Latency, ..) => Self::Latency(None),
            (_, true, _) => Self::Globe(None),
            (.., Some(Self::Map { preview, .. })) => Self::Map { solver: None, warm_start: None, preview },
            _ => Self::Map { solver: None, warm_start: None, preview: ModalSurface::default() },
        }
    }

    /// A solver for one snapshot's links between the same places, warm-started from this finished surface.
    pub fn for_snapshot(&self, clusters: &Clusters) -> Self {
        match self {
            Self::Map { solver, preview, .. } => Self::Map {
                solver: None,
                warm_start: solver.as_ref().map(CurvatureSolver::to_warm_start),
                preview: preview.clone(),
            },
            Self::Globe(solver) => Self::Globe(solver.as_ref().map(GlobeSolver::for_snapshot)),
            Self::Latency(solver) => {
                Self::Latency(solver.as_ref().map(|solver| solver.for_snapshot(&samples(clusters))))
            }
        }
    }

    /// Does one slice of the work. Only the latency fit reads `prediction`, and only the curvature fit calls
    /// `segments`.
    pub fn step(
        &mut self,
        settings: SurfaceSettings,
        prediction: RegressionSettings,
        base_mesh: &BaseMesh,
        clusters: &Clusters,
        segments: impl FnOnce() -> Vec<Segment>,
    ) -> Progress {
        let smoothness = self.smoothness(settings);
        match self {
            Self::Map { solver: Some(solver), preview, .. } => {
                let progress = solver.step();
                if let Some(relief) = solver.relief() {
                    *preview = relief;
                }
                progress
            }
            Self::Map { solver, warm_start, preview } => {
                let targets = Targets::new(settings.grid as usize, &segments());
                *solver = Some(match warm_start.take() {
                    Some(warm_start) => CurvatureSolver::from_warm_start(warm_start, targets, smoothness),
                    None => {
                        let solver = CurvatureSolver::new(targets, smoothness);
                        *preview = solver.preview_from(preview);
                        solver
                    }
                });
                Progress::Working(0.0)
            }
            Self::Globe(solver) => {
                let solver = solver.get_or_insert_with(|| GlobeSolver::new(settings.grid, smoothness));
                solver.set_network(segments);
                solver.step()
            }
            Self::Latency(Some(solver)) => solver.step(),
            Self::Latency(solver) => {
                let places: Vec<[f64; 2]> = clusters.places.iter().map(|place| [place.x, place.y]).collect();
                let model = regression_model(prediction, clusters);
                let problem = LatencyProblem::new(
                    base_mesh.is_globe(),
                    settings.grid,
                    &places,
                    &samples(clusters),
                    model,
                );
                *solver = Some(LatencySolver::new(problem, settings.smoothness));
                Progress::Working(0.0)
            }
        }
    }

    /// The λ in use.
    pub fn smoothness(&self, settings: SurfaceSettings) -> f64 {
        match self {
            Self::Latency(Some(solver)) => solver.smoothness(),
            _ => settings.smoothness.unwrap_or(DEFAULT_SMOOTHNESS),
        }
    }

    /// The heights of the best surface so far.
    pub fn heights(&self, base_mesh: &BaseMesh) -> Vec<f64> {
        match (self, base_mesh) {
            (Self::Map { preview, .. }, &BaseMesh::Map(grid)) => preview.heights(grid),
            (Self::Globe(Some(solver)), _) => solver.heights(),
            (Self::Latency(Some(solver)), _) => solver.heights(),
            _ => vec![0.0; base_mesh.vertices()],
        }
    }

    /// The relief that is exaggerated for display. `None` for a surface that is shown at true scale.
    pub fn relief(&self, base_mesh: &BaseMesh) -> Option<Vec<f64>> {
        match (self, base_mesh) {
            (Self::Latency(_), _) => None,
            (Self::Map { preview, .. }, &BaseMesh::Map(grid)) => Some(preview.above_cap(grid)),
            _ => Some(self.heights(base_mesh)),
        }
    }

    /// The paper's loss for some heights. It is all 0 until the solver's first step.
    pub fn loss(
        &self,
        settings: SurfaceSettings,
        base_mesh: &BaseMesh,
        heights: &[f64],
        segments: impl FnOnce() -> Vec<Segment>,
    ) -> Loss {
        let smoothness = self.smoothness(settings);
        let on_map = |targets: &Targets| {
            LossFunction::new(targets, smoothness, Guidance::default()).evaluate(heights).loss
        };
        match (self, base_mesh) {
            (Self::Map { solver: None, .. } | Self::Globe(None) | Self::Latency(None), _) => Loss::default(),
            (Self::Map { solver: Some(solver), .. }, _) => on_map(solver.targets()),
            (_, &BaseMesh::Map(grid)) => on_map(&Targets::new(grid, &segments())),
            (_, BaseMesh::Globe(sphere)) => {
                GlobeLoss::new(sphere, &segments(), smoothness).evaluate(heights).0
            }
        }
    }
}
