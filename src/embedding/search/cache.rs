//! The search and the final drawing in each space, each cached by what it depends on.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::layout::{Crowded, GraphLayout};
use super::problem::LayoutProblem;
use super::{ShapeSearch, Trial};
use crate::embedding::distances::metric::Metric;
use crate::embedding::drawing::Drawing;
use crate::embedding::methods::Method;
use crate::embedding::methods::interface::SurfaceDescent;
use crate::embedding::quality::Quality;
use crate::embedding::random;
use crate::embedding::result::Candidate;
use crate::embedding::shape::Shape;
use crate::geometry::Space;
use crate::task::{Meter, get_or_compute};

/// A drawing that is final, with its scores.
pub struct FinalDrawing {
    pub drawing: Drawing,
    pub quality: Quality,
    /// Target distance for one unit of the space.
    pub scale: f64,
    /// Whether the components did not fit into the shape that was searched or asked for.
    pub was_crowded: bool,
}

/// The settings that the target distances of a descent and its searches depend on.
#[derive(Clone, Copy, PartialEq)]
pub struct SearchKey {
    /// A method whose procedure is a descent.
    pub method: Method,
    pub seed: u32,
}

/// The further settings that the final drawing depends on.
#[derive(Clone, Copy, PartialEq)]
pub struct DrawingKey {
    /// `None` draws in every space, and chooses.
    pub geometry: Option<Space>,
    pub extent: Option<f64>,
    pub polish: bool,
}

/// What tells the drawing in one space from every other in the cache.
#[derive(Clone, Copy, PartialEq)]
pub struct Request {
    space: Space,
    extent: Option<f64>,
    polish: bool,
}

impl Request {
    /// An extent counts only in the space that it was given for.
    pub fn new(DrawingKey { geometry, extent, polish }: DrawingKey, space: Space) -> Self {
        Self {
            space,
            extent: extent.filter(|_| geometry == Some(space) && space.extents().is_some()),
            polish,
        }
    }
}

/// All that is known for one metric, method and seed. A cancelled job leaves its finished stages here.
pub struct SearchCache {
    pub metric: Rc<Metric>,
    pub key: SearchKey,
    descent: &'static dyn SurfaceDescent,
    pub problem: OnceCell<LayoutProblem>,
    /// The best trial in each space, indexed by [`Space`].
    searches: [OnceCell<Trial>; Space::ALL.len()],
    finished: RefCell<Vec<(Request, Rc<FinalDrawing>)>>,
    /// The unfinished drawing that the user is shown.
    pub preview: RefCell<Option<Drawing>>,
}

impl SearchCache {
    pub fn new(metric: Rc<Metric>, key: SearchKey) -> Self {
        let descent = key.method.descent().expect("only a descent searches");
        let (problem, searches, finished, preview) = Default::default();
        Self { metric, key, descent, problem, searches, finished, preview }
    }

    pub fn finished(&self, request: Request) -> Option<Rc<FinalDrawing>> {
        self.finished.borrow().iter().find(|known| known.0 == request).map(|known| known.1.clone())
    }

    /// The final drawing, and the spaces that it was chosen from.
    pub fn outcome(&self, key: DrawingKey) -> Option<(Rc<FinalDrawing>, Vec<Candidate>)> {
        let finished = |space| self.finished(Request::new(key, space));
        if let Some(space) = key.geometry {
            return Some((finished(space)?, Vec::new()));
        }
        let candidate = |geometry| Some(Candidate { geometry, quality: finished(geometry)?.quality });
        let candidates: Vec<Candidate> = Space::ALL.into_iter().map(candidate).collect::<Option<_>>()?;
        let distortions: Vec<f64> = candidates.iter().map(|candidate| candidate.quality.distortion).collect();
        Some((finished(Space::ALL[choose(&distortions)])?, candidates))
    }

    /// Does all that `key` needs and that is not done yet.
    pub async fn fill(&self, key: DrawingKey, meter: &Meter) {
        let mut spaces = key.geometry.map_or(Space::ALL.into(), |space| vec![space]);
        let job = self.job(meter).await;
        let mut stresses = Vec::new();
        for &space in &spaces {
            stresses.push(meter.part(0.25 / spaces.len() as f64, job.searched(space)).await.stress);
        }
        // The user watches one space settle: the one likely to win. Distortion goes as the root of stress.
        let likely = choose(&stresses.iter().map(|stress| stress.max(0.0).sqrt()).collect::<Vec<_>>());
        spaces.swap(0, likely);
        for (turn, &space) in spaces.iter().enumerate() {
            let work = job.finished(Request::new(key, space), (turn == 0).then_some(space));
            meter.part(1.0 / (spaces.len() - turn) as f64, work).await;
        }
    }

    /// The drawing in the plane, from which some other methods start.
    pub async fn flat(&self, meter: &Meter) -> Rc<FinalDrawing> {
        self.job(meter)
            .await
            .finished(Request { space: Space::Euclidean, extent: None, polish: false }, None)
            .await
    }

    async fn job<'a>(&'a self, meter: &'a Meter) -> Job<'a> {
        let problem = get_or_compute(
            &self.problem,
            LayoutProblem::new(&self.metric, self.descent.is_sparse(), self.key.seed, meter),
        );
        Job { cache: self, problem: meter.part(0.15, problem).await, meter }
    }
}

/// Which of some distortions wins. The first, the plane's, does unless another is clearly lower.
fn choose(distortions: &[f64]) -> usize {
    /// A curved or wrapped picture is harder to read, so it must take this fraction off the plane's distortion.
    const MIN_RELATIVE_GAIN: f64 = 0.12;
    /// Nobody sees a smaller difference, whatever its fraction.
    const MIN_ABSOLUTE_GAIN: f64 = 0.002;
    let threshold = ((1.0 - MIN_RELATIVE_GAIN) * distortions[0]).min(distortions[0] - MIN_ABSOLUTE_GAIN);
    let lowest = distortions.iter().copied().fold(f64::INFINITY, f64::min);
    distortions
        .iter()
        .position(|&distortion| distortion < threshold && distortion <= lowest + MIN_ABSOLUTE_GAIN)
        .unwrap_or(0)
}

struct Job<'a> {
    cache: &'a SearchCache,
    problem: &'a LayoutProblem,
    meter: &'a Meter,
}

impl Job<'_> {
    /// Each stage of each space has a stream of random numbers to itself, so that none depends on what ran before.
    fn search(&self, space: Space, stage: u32) -> ShapeSearch<'_> {
        let LayoutProblem { components, diameter, seed, .. } = self.problem;
        // The spaces are numbered in banks of four, so that adding one changes no other's stream.
        let (bank, index) = (space as u32 / 4, space as u32 % 4);
        let random = random(*seed, (bank << 16) + 4 * stage + index);
        ShapeSearch { component: &components[0], diameter: *diameter, random, meter: self.meter }
    }

    /// The best layout of the largest component's sample.
    async fn searched(&self, space: Space) -> &Trial {
        let [flat, wanted] = [Space::Euclidean, space].map(|space| &self.cache.searches[space as usize]);
        let flat = match flat.get() {
            Some(known) => known,
            None => {
                let trial = self.search(Space::Euclidean, 1).flat().await;
                flat.get_or_init(|| trial)
            }
        };
        if let Some(known) = wanted.get() {
            return known;
        }
        let trial = self.search(space, 1).best(space, flat).await;
        wanted.get_or_init(|| trial)
    }

    /// The drawing that a request asks for. It is previewed in the space `shown`, if any.
    async fn finished(&self, request: Request, shown: Option<Space>) -> Rc<FinalDrawing> {
        if let Some(known) = self.cache.finished(request) {
            return known;
        }
        let flat = Request { space: Space::Euclidean, extent: None, ..request };
        let (drawing, was_crowded) = self.draw(request, shown).await;
        let mut best = match drawing {
            Some(drawing) => Some(self.scored(drawing, was_crowded).await),
            None => None,
        };
        if let Some(challenger) = self.draw_radially(request).await {
            let challenger = self.scored(challenger, false).await;
            best = best.filter(|best| best.quality.stress <= challenger.quality.stress).or(Some(challenger));
        }
        if best.is_none() || self.is_narrow_win(request).await {
            let flat = Box::pin(self.finished(flat, shown.filter(|_| best.is_none()))).await;
            if best.as_ref().is_none_or(|best| flat.quality.stress < best.quality.stress) {
                let patch = flat.drawing.clone().into_space(request.space, self.problem.diameter);
                best = Some(self.scored(patch, was_crowded).await);
            }
        }
        let finished = Rc::new(best.expect("the plane has room for any graph"));
        if shown == Some(request.space) {
            self.cache.preview.replace(Some(finished.drawing.clone()));
        }
        let mut all = self.cache.finished.borrow_mut();
        // A slider asks for any number of extents, so only the last is kept.
        all.retain(|(known, _)| known.extent.is_none() || request.extent.is_none());
        all.push((request, finished.clone()));
        finished
    }

    async fn scored(&self, drawing: Drawing, was_crowded: bool) -> FinalDrawing {
        let (quality, scale) = self.problem.score(drawing.shape, &drawing.points, self.meter).await.fit();
        FinalDrawing { drawing, quality, scale, was_crowded }
    }

    /// A second drawing of a large tree under negative curvature. A sample misses the tree's small branches, and when
    /// it is evenly branched a descent cannot sort them as well as the radial drawing has them already.
    async fn draw_radially(&self, Request { space, extent, polish }: Request) -> Option<Drawing> {
        const MIN_NODES: usize = 5_000;
        let Self { problem, meter, .. } = *self;
        if !space.curvature().is_negative()
            || extent.is_some()
            || !problem.is_treelike
            || problem.components[0].nodes.len() <= MIN_NODES
        {
            return None;
        }
        let challenger =
            Some(self.searched(space).await).filter(|challenger| challenger.shape != Shape::PLANE)?;
        let mut search = self.search(space, 4);
        let start = search.radial(challenger).await?;
        GraphLayout {
            problem,
            method: self.cache.descent,
            polish,
            random: search.random,
            meter,
            observer: None,
        }
        .run(&start)
        .await
        .ok()
    }

    /// Whether a shape beat the plane so narrowly on the sample that it may lose on the whole graph.
    async fn is_narrow_win(&self, Request { space, extent, .. }: Request) -> bool {
        const SAFE_RATIO: f64 = 0.85;
        let (flat, best) = (self.searched(Space::Euclidean).await, self.searched(space).await);
        space != Space::Euclidean && extent.is_none() && best.stress > SAFE_RATIO * flat.stress
    }

    /// The drawing, or `None` where the flat one is to be used; and whether the shape had to give way to make
    /// room for the components.
    async fn draw(&self, request: Request, shown: Option<Space>) -> (Option<Drawing>, bool) {
        let (Request { space, extent, polish }, diameter) = (request, self.problem.diameter);
        let (flat, best) = (self.searched(Space::Euclidean).await, self.searched(space).await);
        let mut search = self.search(space, 2);
        let mut start = match extent {
            Some(extent) => search.best_in_shape(Shape::new(space, extent / diameter), best).await,
            None => best.clone(),
        };
        let show = |drawing: Drawing| {
            self.cache.preview.replace(shown.map(|space| drawing.into_space(space, diameter)));
        };
        let mut was_crowded = false;
        while start.shape.space() == space {
            let (random, observer) =
                (self.search(space, 3).random, shown.and(Some(&show as &dyn Fn(Drawing))));
            let mut layout = GraphLayout {
                problem: self.problem,
                method: self.cache.descent,
                polish,
                random,
                meter: self.meter,
                observer,
            };
            let factor = match layout.run(&start).await {
                Ok(drawing) => return (Some(drawing), was_crowded),
                Err(Crowded { shrink }) => shrink * start.shape.factor,
            };
            was_crowded = true;
            if !space.extents().is_some_and(|extents| extents.contains(&(factor * diameter))) {
                break;
            }
            start = search.best_in_shape(Shape::new(space, factor), &start).await;
            if extent.is_none() && start.stress > flat.stress {
                break;
            }
        }
        (None, was_crowded)
    }
}
