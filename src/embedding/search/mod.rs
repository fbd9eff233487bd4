//! The search for a good shape and a good local minimum, run on a sample of a few hundred nodes.
//!
//! Stress is a mean over pairs, so a fair sample of the nodes has about the stress of the whole graph, and
//! costs milliseconds to lay out. A layout adapts to the curvature that it began with. So the search starts
//! afresh from a range of shapes, and only then tries ever smaller changes to the best.

pub(super) mod cache;
mod layout;
pub(super) mod packing;
pub(super) mod problem;

use glam::{DVec2, dvec2};
use rand::RngExt;

use super::distances::pairs::{Pairs, TargetStats};
use super::kernel::{Objective, PointBlock};
use super::methods::sgd::{AnnealingSchedule, SgdRun};
use super::shape::Shape;
use super::{Random, fork};
use crate::geometry::{Point, Sizing, Space};
use crate::task::{self, Meter};
use problem::ComponentTargets;

/// A layout of a component's first slots: as a rule, of its sample.
#[derive(Clone)]
pub struct Trial {
    pub shape: Shape,
    pub points: Vec<Point>,
    pub stress: f64,
}

/// The schedule from random points, which the first passes forget.
const COLD: AnnealingSchedule =
    AnnealingSchedule { first_heat: 4.0, last_heat: 0.01, passes: 20, loss: Objective::Stress };
/// The schedule from a layout whose order is to survive.
const WARM: AnnealingSchedule = AnnealingSchedule { first_heat: 0.3, passes: 14, ..COLD };
/// The ratios by which the best shape is changed, each with the heat that shakes its layout into the new one.
const CHANGES: [(f64, f64); 4] = [(1.25, 2.0), (1.15, 2.0), (1.08, 1.0), (1.04, 0.3)];

/// A search on one component.
pub struct ShapeSearch<'a> {
    pub component: &'a ComponentTargets,
    /// The graph's diameter, to which extents refer.
    pub diameter: f64,
    pub random: Random,
    pub meter: &'a Meter,
}

/// The points that a trial begins with.
#[derive(Clone, Copy)]
enum Origin<'a> {
    Random,
    /// The radial drawing of a spanning tree.
    Radial,
    /// An earlier trial, and how far it is reheated.
    Earlier(&'a Trial, f64),
}

type Start<'a> = (Shape, Origin<'a>);

impl ShapeSearch<'_> {
    /// The best layout in the plane.
    pub async fn flat(&mut self) -> Trial {
        let starts = vec![(Shape::PLANE, Origin::Random); 4 * self.restarts()];
        self.best_of(&starts, false).await
    }

    /// The best layout in any other space. It is `flat` itself unless that is beaten.
    pub async fn best(&mut self, space: Space, flat: &Trial) -> Trial {
        /// The fraction of the flat stress that a shape must stay under, so as not to win by luck.
        const MAX_STRESS_RATIO: f64 = 0.997;
        if self.component.stats.mean == 0.0 {
            return flat.clone();
        }
        let shapes = self.shapes(space);
        let mut starts: Vec<Start> =
            shapes.iter().map(|&shape| (shape, Origin::Random)).collect::<Vec<_>>().repeat(self.restarts());
        starts.push((shapes[0], Origin::Earlier(flat, WARM.first_heat)));
        if space.curvature().is_negative() {
            starts.extend(shapes.iter().map(|&shape| (shape, Origin::Radial)));
        }
        let mut best = self.best_of(&starts, true).await;
        // The shape is now about right, so more starts from it are the likeliest to do better.
        let again = self.best_of(&vec![(best.shape, Origin::Random); 2 * self.restarts()], true).await;
        best = if again.stress < best.stress { again } else { best };
        for (change, heat) in CHANGES {
            let starts: Vec<Start> = neighbours(best.shape, change)
                .map(|shape| (allowed(shape, self.diameter), Origin::Earlier(&best, heat)))
                .collect();
            let changed = self.best_of(&starts, true).await;
            best = if changed.stress < best.stress { changed } else { best };
        }
        if best.stress < MAX_STRESS_RATIO * flat.stress - 1e-7 { best } else { flat.clone() }
    }

    /// The radial drawing of the whole component in the space of `incumbent`, at the extent that suits it.
    /// `None` unless it comes near `incumbent` on the sample.
    pub async fn radial(&mut self, incumbent: &Trial) -> Option<Trial> {
        const MAX_STRESS_RATIO: f64 = 4.0;
        let starts: Vec<Start> =
            self.shapes(incumbent.shape.space()).into_iter().map(|shape| (shape, Origin::Radial)).collect();
        let best = self.best_of(&starts, true).await;
        (best.stress < MAX_STRESS_RATIO * incumbent.stress).then(|| Trial {
            points: self.component.radial_points(best.shape, self.component.nodes.len()),
            ..best
        })
    }

    /// The best layout in a given shape. It grows out of `known`, and so resembles it, unless a fresh start
    /// is clearly better.
    pub async fn best_in_shape(&mut self, shape: Shape, known: &Trial) -> Trial {
        const MAX_STRESS_RATIO: f64 = 0.95;
        let grown = self.best_of(&[(shape, Origin::Earlier(known, 1.0))], false).await;
        let fresh = self.best_random_start(shape).await;
        if fresh.stress < MAX_STRESS_RATIO * grown.stress { fresh } else { grown }
    }

    /// The best of a few random starts in a given shape.
    pub async fn best_random_start(&mut self, shape: Shape) -> Trial {
        self.best_of(&vec![(shape, Origin::Random); self.component.nodes.len().div_ceil(3).min(3)], false)
            .await
    }

    /// The shapes that a search starts from.
    fn shapes(&self, space: Space) -> Vec<Shape> {
        let TargetStats { mean, longest, .. } = self.component.stats;
        match space.properties().sizing {
            Sizing::ScaleFree => vec![Shape::new(space, 1.0)],
            Sizing::Extent { starts, .. } => starts
                .iter()
                .map(|extent| allowed(Shape::new(space, extent / longest), self.diameter))
                .collect(),
            Sizing::Periods { starts } => {
                starts.iter().map(|&periods| Shape::periodic(space, DVec2::from(periods) * mean)).collect()
            }
        }
    }

    /// How often each start is tried: more often on a small graph, where it is cheap and luck matters most.
    fn restarts(&self) -> usize {
        (600 / self.component.nodes.len()).clamp(1, 6)
    }

    /// Runs a trial from each start. With `refit`, their shapes follow their layouts.
    async fn best_of(&mut self, starts: &[Start<'_>], refit: bool) -> Trial {
        let (component, diameter) = (self.component, self.diameter);
        let mut best: Option<Trial> = None;
        for group in starts.chunks(task::threads()) {
            let mut jobs: Vec<_> = group.iter().map(|&start| (start, fork(&mut self.random), None)).collect();
            task::for_each(
                &mut jobs,
                30 * component.sample().1.count.pow(2),
                |_, (start, random, outcome)| {
                    *outcome = Some(run(component, *start, refit.then_some(diameter), random));
                },
            );
            for (trial, work) in jobs.into_iter().filter_map(|job| job.2) {
                best = best.filter(|best| best.stress <= trial.stress).or(Some(trial));
                self.meter.spend(work).await;
            }
        }
        let mut best = best.expect("there is a start");
        best.shape.align(&mut best.points);
        best
    }
}

/// One trial, and its work. Given the graph's diameter, it refits its shape as it settles.
fn run(
    component: &ComponentTargets,
    (shape, known): Start,
    refit: Option<f64>,
    random: &mut Random,
) -> (Trial, usize) {
    let ((terms, pairs), stats) = (component.sample(), component.stats);
    let (start, schedule): (Vec<Point>, _) = match known {
        Origin::Radial => (component.radial_points(shape, pairs.count), WARM),
        Origin::Earlier(known, first_heat) => (
            known.points.iter().map(|&point| known.shape.carry(point, shape)).collect(),
            AnnealingSchedule { first_heat, ..WARM },
        ),
        Origin::Random => ((0..pairs.count).map(|_| random_point(shape, stats, random)).collect(), COLD),
    };
    let mut descent = SgdRun::new(terms, stats, shape, &start, schedule, fork(random));
    let (mut work, mut passes) = (2_000, 0);
    while let Some(done) = descent.advance() {
        work += done;
        if !descent.is_between_passes() {
            continue;
        }
        passes += 1;
        // A hot layout wanders, and far from the origin the disk loses its precision.
        if shape.space().curvature().is_negative() && passes % 4 == 0 {
            descent.centre();
        }
        // The scale of a hot layout means nothing, and a refit costs as much as a pass.
        if let Some(diameter) = refit
            && descent.progress() > 0.4
            && passes % 2 == 0
        {
            descent.shape = allowed(refitted(pairs, stats, descent.shape, &descent.blocks), diameter);
        }
    }
    let (ratios, squares, count) = moments(pairs, stats, descent.shape, &descent.blocks);
    let stress = if squares > 0.0 { 1.0 - ratios * ratios / (count * squares) } else { 1.0 };
    (Trial { shape: descent.shape, points: descent.points(), stress }, work)
}

/// A point anywhere in a periodic space, and in any other within about the mean distance of the origin.
fn random_point(shape: Shape, stats: TargetStats, random: &mut Random) -> Point {
    let offset = dvec2(random.random(), random.random()) - 0.5;
    if shape.space().is_periodic() {
        offset.extend(0.0)
    } else {
        shape.geometry.exp(offset * stats.mean * shape.factor)
    }
}

/// The shapes that differ from `shape` by the ratio `change` in one size.
fn neighbours(shape: Shape, change: f64) -> impl Iterator<Item = Shape> {
    let space = shape.space();
    [change, 1.0 / change].into_iter().flat_map(move |change| match space.properties().sizing {
        Sizing::ScaleFree => vec![shape],
        Sizing::Extent { .. } => vec![Shape::new(space, shape.factor * change)],
        Sizing::Periods { .. } => [dvec2(change, 1.0), dvec2(1.0, change)]
            .map(|by| Shape::periodic(space, shape.geometry.periods() * by))
            .to_vec(),
    })
}

/// The nearest shape whose extent is allowed, or whose tile is not a sliver.
fn allowed(shape: Shape, diameter: f64) -> Shape {
    const MIN_ASPECT_RATIO: f64 = 0.02;
    let (space, periods) = (shape.space(), shape.geometry.periods());
    match &space.properties().sizing {
        Sizing::ScaleFree => shape,
        Sizing::Extent { allowed, .. } => {
            Shape::new(space, shape.factor.clamp(allowed.start() / diameter, allowed.end() / diameter))
        }
        Sizing::Periods { .. } => {
            Shape::periodic(space, periods.max(DVec2::splat(MIN_ASPECT_RATIO * periods.max_element())))
        }
    }
}

/// The ratio of drawn distance to target for each pair that counts, in a fixed order.
fn ratios(pairs: &Pairs, stats: TargetStats, shape: Shape, blocks: &[PointBlock]) -> Vec<f64> {
    let mut ratios = Vec::with_capacity(pairs.count * pairs.count / 2);
    for block in 0..blocks.len() {
        pairs.measure(block, shape, blocks, &mut |targets, drawn| {
            let counted = targets.iter().zip(drawn).filter(|(target, _)| stats.counts(**target));
            ratios.extend(counted.map(|(&target, drawn)| drawn / f64::from(target)));
        });
    }
    ratios
}

/// The sum of the ratios, the sum of their squares, and their number.
fn moments(pairs: &Pairs, stats: TargetStats, shape: Shape, blocks: &[PointBlock]) -> (f64, f64, f64) {
    let add = |sums: (f64, f64, f64), ratio: &f64| (sums.0 + ratio, sums.1 + ratio * ratio, sums.2 + 1.0);
    ratios(pairs, stats, shape, blocks).iter().fold((0.0, 0.0, 0.0), add)
}

/// The shape in which these same points have less stress. For an extent, that is the best scale, `Σr² / Σr`.
fn refitted(pairs: &Pairs, stats: TargetStats, shape: Shape, blocks: &[PointBlock]) -> Shape {
    match shape.space().properties().sizing {
        Sizing::ScaleFree => shape,
        Sizing::Extent { .. } => {
            let (ratios, squares, _) = moments(pairs, stats, shape, blocks);
            if ratios > 0.0 { Shape::new(shape.space(), squares / ratios) } else { shape }
        }
        Sizing::Periods { .. } => refitted_periods(pairs, stats, shape, blocks),
    }
}

/// One step of majorisation: each period is multiplied by `Σ(a² / r) / Σa²`, where `a` is the part of the ratio `r`
/// along it.
fn refitted_periods(pairs: &Pairs, stats: TargetStats, shape: Shape, blocks: &[PointBlock]) -> Shape {
    let (space, periods) = (shape.space(), shape.geometry.periods());
    let along_x = ratios(pairs, stats, Shape::periodic(space, periods * DVec2::X), blocks);
    let (mut wanted, mut present) = (DVec2::splat(1e-12), DVec2::splat(1e-12));
    for (ratio, x) in
        ratios(pairs, stats, shape, blocks).into_iter().zip(along_x).filter(|(ratio, _)| *ratio > 0.0)
    {
        let squares = dvec2(x * x, ratio * ratio - x * x);
        wanted += squares * (1.0 / ratio);
        present += squares;
    }
    Shape::periodic(space, periods * wanted / present)
}
