//! Minimises the paper's loss plus a ridge, `γ · mean((z − z₀ − centre)²)`, from coarse grids to fine ones.
//!
//! The loss alone is least on a near-cylinder or one plain dome. The paper's pictures are early iterates, and
//! the ridge makes such a picture the minimum.
//!
//! From λ = 0.002 upward the ridge's centre is 0. Below, the loss has many minima of nearly equal depth, some
//! with their tallest hills over empty land. The centre then grows towards the surface for 0.002, which so
//! decides where the hills are, while the lower smoothness sharpens them.

use std::sync::Arc;

use super::basis::{self, Basis, MODES};
use super::loss::{Guidance, LossFunction};
use super::targets::Targets;
use super::{cap, sample};
use crate::numeric::lbfgs::Lbfgs;
use crate::numeric::{add_scaled, dot};
use crate::task::{Progress, Stepper};

/// The ridge's weight γ. Less merges neighbouring hills; more leaves a higher loss than the paper's pictures have.
///
/// This, [`ANCHOR_GAIN`] and [`UPLIFT`] were tuned on the paper's networks, which are those of "Agreement with the
/// paper" in docs/manifold.md. That comparison is therefore not an independent test.
const RIDGE: f64 = 2500.0;
/// The λ of the paper's results, whose surface is the ridge's centre for any lower one.
const ANCHOR_SMOOTHNESS: f64 = 0.002;
/// The centre at λ = 0, as a multiple of that surface. It exceeds 1 since a less stiff surface rises higher. It was
/// tuned on the paper's networks, like [`RIDGE`].
const ANCHOR_GAIN: f64 = 1.5;
/// Dense regions that reach this fraction of the greatest height are clearly the hills of the picture.
const PROMINENT: f64 = 0.5;
/// The mirror image must raise that fraction by this much to be preferred.
const CLEAR_GAIN: f64 = 0.15;
/// [`Guidance::rounding`], which is small beside the principal curvatures of a hill, about 0.5.
const ROUNDING: f64 = 0.1;
/// The weight of the uplift term: enough to turn a pit over, and too little to raise the loss noticeably. It was
/// tuned on the paper's networks, like [`RIDGE`].
const UPLIFT: f64 = 4.0;
/// Per unit of `∫ |∇²z|²`, the typical stiffness of the curvature term. It only serves the preconditioner.
const BENDING: f64 = 0.3;
/// The longest step in the scaled variables, where a step of length `s` changes the loss by about `s² / 2`. Short
/// steps follow the slope down from the cap, and do not leap into a mirror image.
const MAX_STEP: f64 = 0.1;
/// A gain in the loss that no longer shows in the picture.
const TOLERANCE: f64 = 1e-5;
/// The finest problem that each level may pose. The surface has little detail that 50 vertices miss.
const LEVELS: [Level; 3] = [
    Level { grid: 25, modes: 14, max_evaluations: 200 },
    Level { grid: 50, modes: MODES, max_evaluations: 60 },
    Level { grid: usize::MAX, modes: MODES, max_evaluations: 12 },
];
/// Vertices evaluated in one slice: about 10 ms in a browser.
const SLICE_VERTICES: usize = 60_000;

/// A surface, as the coefficients of all the modes. It can be sampled on any grid.
#[derive(Clone, Debug, PartialEq)]
pub struct ModalSurface(Vec<f64>);

impl Default for ModalSurface {
    /// The cap itself.
    fn default() -> Self {
        Self(vec![0.0; MODES * MODES])
    }
}

impl ModalSurface {
    fn times(&self, factor: f64) -> Self {
        Self(self.0.iter().map(|coefficient| factor * coefficient).collect())
    }

    fn plus(mut self, factor: f64, other: &Self) -> Self {
        add_scaled(&mut self.0, factor, &other.0);
        self
    }

    /// `z − z₀` at each vertex.
    pub fn above_cap(&self, grid: usize) -> Vec<f64> {
        self.added_to(grid, vec![0.0; grid * grid])
    }

    /// `z` at each vertex.
    pub fn heights(&self, grid: usize) -> Vec<f64> {
        self.added_to(grid, cap(grid))
    }

    fn added_to(&self, grid: usize, mut heights: Vec<f64>) -> Vec<f64> {
        Basis::new(grid, MODES).synthesise(&self.0, &mut heights);
        heights
    }
}

/// One of the ever finer problems.
#[derive(Clone, Copy)]
struct Level {
    grid: usize,
    modes: usize,
    max_evaluations: usize,
}

impl Level {
    fn plan(grid: usize) -> Vec<Self> {
        let mut levels = Vec::new();
        for finest in LEVELS {
            let size = grid.min(finest.grid);
            // A grid cannot tell waves shorter than about three cells from longer ones.
            levels.push(Self { grid: size, modes: finest.modes.min(size * 2 / 3), ..finest });
            if size == grid {
                break;
            }
        }
        levels
    }

    fn work(&self) -> usize {
        self.grid * self.grid * self.max_evaluations
    }
}

/// What is minimised.
struct Problem {
    targets: Arc<Targets>,
    smoothness: f64,
    /// The centre of the ridge penalty.
    centre: ModalSurface,
}

impl Problem {
    /// The problem whose solution is the anchor: the same one, with no centre and at least the paper's smoothness.
    fn unanchored(&self) -> Self {
        let smoothness = self.smoothness.max(ANCHOR_SMOOTHNESS);
        Self { targets: self.targets.clone(), smoothness, centre: ModalSurface::default() }
    }

    /// The same problem, with its ridge centred on a multiple of the anchor.
    fn anchored(&self, anchor: &ModalSurface) -> Self {
        let gain = ANCHOR_GAIN * (1.0 - self.smoothness / ANCHOR_SMOOTHNESS).max(0.0);
        Self { targets: self.targets.clone(), smoothness: self.smoothness, centre: anchor.times(gain) }
    }

    /// The solution on a coarse level, from the cap.
    ///
    /// The loss barely tells a surface from its mirror image. Bridges that ring empty land, for instance, get their
    /// saddles from a peak inside the ring as well as from a hollow. So when the dense regions come out low, the
    /// minimum near the mirror image is tried too.
    fn coarse_solution(&self, level: Level) -> ModalSurface {
        let density: Vec<f64> =
            self.targets.resampled(level.grid).density.iter().map(|density| density.max(0.0)).collect();
        // The dense regions' mean height, as a fraction of the greatest height within the map.
        let prominence = |relief: &ModalSurface| {
            let heights = relief.above_cap(level.grid);
            let on_map = sample(level.grid, |x, y| f64::from(x.abs().max(y.abs()) < 0.41));
            let summit = heights.iter().zip(on_map).map(|(z, on_map)| z * on_map).fold(0.0, f64::max);
            dot(&density, &heights) / (density.iter().sum::<f64>() * summit).max(f64::MIN_POSITIVE)
        };
        let first = Descent::new(self, level, &ModalSurface::default()).finish();
        if prominence(&first) >= PROMINENT || density.iter().all(|&density| density == 0.0) {
            return first;
        }
        let mirrored = Descent::new(self, level, &first.times(-1.0)).finish();
        if prominence(&mirrored) > prominence(&first) + CLEAR_GAIN { mirrored } else { first }
    }
}

/// The minimisation on one level.
struct Descent {
    level: Level,
    basis: Basis,
    cap: Vec<f64>,
    loss: LossFunction,
    centre: Vec<f64>,
    /// The preconditioner: each coefficient is its variable times this.
    scales: Vec<f64>,
    search: Lbfgs,
    evaluations: usize,
}

impl Descent {
    fn new(problem: &Problem, level: Level, start: &ModalSurface) -> Self {
        let (Level { grid, modes, .. }, targets, smoothness) = (level, &*problem.targets, problem.smoothness);
        let (mut scales, mut variables, mut centre) = (Vec::new(), Vec::new(), Vec::new());
        for (p, q) in (0..modes * modes).map(|k| (k / modes, k % modes)) {
            let [bending, variation] = basis::energies(p, q);
            let scale = 1.0 / (2.0 * (RIDGE + BENDING * bending + smoothness * variation)).sqrt();
            scales.push(scale);
            variables.push(start.0[p * MODES + q] / scale);
            centre.push(problem.centre.0[p * MODES + q]);
        }
        let resampled = (grid != targets.grid).then(|| targets.resampled(grid));
        let guidance = Guidance { rounding: ROUNDING, uplift: UPLIFT };
        let loss = LossFunction::new(resampled.as_ref().unwrap_or(targets), smoothness, guidance);
        let (basis, search) = (Basis::new(grid, modes), Lbfgs::new(variables, MAX_STEP));
        Self { level, basis, cap: cap(grid), loss, centre, scales, search, evaluations: 0 }
    }

    fn vertices(&self) -> usize {
        self.cap.len()
    }

    fn coefficients(&self, variables: &[f64]) -> Vec<f64> {
        variables.iter().zip(&self.scales).map(|(variable, scale)| variable * scale).collect()
    }

    fn advance(&mut self) {
        let coefficients = self.coefficients(&self.search.trial());
        let mut heights = self.cap.clone();
        self.basis.synthesise(&coefficients, &mut heights);
        let evaluation = self.loss.evaluate(&heights);
        let mut gradient = self.basis.analyse(evaluation.gradient);
        // The modes are orthonormal, so the mean square over the mesh is the coefficients' sum of squares.
        let offsets: Vec<f64> =
            coefficients.iter().zip(&self.centre).map(|(own, centre)| own - centre).collect();
        for ((slope, offset), scale) in gradient.iter_mut().zip(&offsets).zip(&self.scales) {
            *slope = (*slope + 2.0 * RIDGE * offset) * scale;
        }
        let value = evaluation.value + RIDGE * dot(&offsets, &offsets);
        self.search.report(value, gradient);
        self.evaluations += 1;
    }

    fn is_done(&self) -> bool {
        self.evaluations >= self.level.max_evaluations || self.search.has_converged(TOLERANCE)
    }

    fn finish(mut self) -> ModalSurface {
        while !self.is_done() {
            self.advance();
        }
        self.relief()
    }

    fn relief(&self) -> ModalSurface {
        let mut relief = ModalSurface::default();
        let coefficients = self.coefficients(self.search.best());
        for (row, found) in relief.0.chunks_exact_mut(MODES).zip(coefficients.chunks_exact(self.level.modes))
        {
            row[..found.len()].copy_from_slice(found);
        }
        relief
    }
}

/// The solver on the map. It starts from the cap or a [`WarmStart`], so its result depends only on its arguments.
pub struct CurvatureSolver {
    problem: Problem,
    levels: Vec<Level>,
    finished_levels: usize,
    /// `None` until the first step has solved the unanchored problem.
    descent: Option<Descent>,
    /// The solution on the coarsest level.
    coarse: ModalSurface,
    /// In a warm-started solver, what is added to the solution in place of solving the finer levels.
    detail: Option<ModalSurface>,
}

/// A solved problem, as the start of similar ones.
pub struct WarmStart {
    coarse: ModalSurface,
    /// What the finer levels added.
    detail: ModalSurface,
    /// The centre of the ridge penalty.
    centre: ModalSurface,
}

impl CurvatureSolver {
    /// `smoothness` is the paper's λ.
    pub fn new(targets: Targets, smoothness: f64) -> Self {
        let levels = Level::plan(targets.grid);
        let problem = Problem { targets: Arc::new(targets), smoothness, centre: ModalSurface::default() };
        Self {
            problem,
            levels,
            finished_levels: 0,
            descent: None,
            coarse: ModalSurface::default(),
            detail: None,
        }
    }

    /// What a similar problem can start from, once this one is solved.
    pub fn to_warm_start(&self) -> WarmStart {
        let detail = self.relief().unwrap_or_default().plus(-1.0, &self.coarse);
        WarmStart { coarse: self.coarse.clone(), detail, centre: self.problem.centre.clone() }
    }

    /// A short search on the coarsest level alone. The finer levels are taken to add what they did for the warm
    /// start.
    pub fn from_warm_start(
        WarmStart { coarse, detail, centre }: WarmStart,
        targets: Targets,
        smoothness: f64,
    ) -> Self {
        /// Enough for the change that an outage makes to show in full.
        const EVALUATIONS: usize = 12;
        let level = Level { max_evaluations: EVALUATIONS, ..Level::plan(targets.grid)[0] };
        let problem = Problem { targets: Arc::new(targets), smoothness, centre };
        let descent = Some(Descent::new(&problem, level, &coarse));
        Self { problem, levels: vec![level], finished_levels: 0, descent, coarse, detail: Some(detail) }
    }

    /// What the surface is fitted to.
    pub fn targets(&self) -> &Targets {
        &self.problem.targets
    }

    /// The best surface so far, once the coarsest level is done. From then on the picture only sharpens.
    pub fn relief(&self) -> Option<ModalSurface> {
        let relief = self.descent.as_ref().filter(|_| self.finished_levels > 0)?.relief();
        Some(self.detail.iter().fold(relief, |relief, detail| relief.plus(1.0, detail)))
    }

    /// A quick preview: the solution of an earlier problem, moved a few steps towards that of this one.
    pub fn preview_from(&self, earlier: &ModalSurface) -> ModalSurface {
        const EVALUATIONS: usize = 25;
        let level = Level { max_evaluations: EVALUATIONS, ..self.levels[0] };
        let anchor = Descent::new(&self.problem.unanchored(), level, earlier).finish();
        if self.problem.smoothness >= ANCHOR_SMOOTHNESS {
            return anchor;
        }
        Descent::new(&self.problem.anchored(&anchor), level, earlier).finish()
    }
}

impl Stepper for CurvatureSolver {
    fn step(&mut self) -> Progress {
        if self.finished_levels == self.levels.len() {
            return Progress::Done;
        }
        let Some(descent) = &mut self.descent else {
            let coarse_solution = self.problem.unanchored().coarse_solution(self.levels[0]);
            self.problem = self.problem.anchored(&coarse_solution);
            self.descent = Some(Descent::new(&self.problem, self.levels[0], &coarse_solution));
            return Progress::Working(0.0);
        };
        for _ in 0..SLICE_VERTICES.div_ceil(descent.vertices()) {
            descent.advance();
            if descent.is_done() {
                if self.finished_levels == 0 {
                    self.coarse = descent.relief();
                }
                self.finished_levels += 1;
                let Some(&next) = self.levels.get(self.finished_levels) else { return Progress::Done };
                *descent = Descent::new(&self.problem, next, &descent.relief());
                break;
            }
        }
        let work = |levels: &[Level]| levels.iter().map(Level::work).sum::<usize>();
        let done = work(&self.levels[..self.finished_levels]) + descent.vertices() * descent.evaluations;
        Progress::Working(done as f64 / work(&self.levels) as f64)
    }
}
