//! Big-Bang Simulation (Shavitt and Tankel, "Big-Bang Simulation for Embedding Network Distances in Euclidean
//! Space", 2004).
//!
//! The nodes are particles that burst from one point, under forces that derive from each pair's error. Their
//! momentum carries them out of shallow minima. Each of four phases is harder on the worst pairs than the last.

mod motion;
mod potentials;

use std::cell::RefCell;

use super::field::{PairEnergy, field, larger};
use super::interface::{
    BoxFuture, ComponentLayout, EuclideanJob, EuclideanSolver, InitialLayout, LayoutMethod, MAX_SLOW_NODES,
    Procedure,
};
use super::options::MethodOptions;
use super::recording::{Recording, Simulation};
use crate::embedding::distances::table::{DistanceTable, unit_near};
use crate::embedding::points::{Points, add_multiple, distance};
use crate::embedding::{Random, random};
use crate::geometry::Space;
use crate::task::{self, Meter};
use motion::{Bodies, Motion};
use potentials::Phase;

pub(super) struct BigBangMethod;

impl LayoutMethod for BigBangMethod {
    fn label(&self) -> &'static str {
        "Big-Bang"
    }

    fn flags(&self) -> &'static [&'static str] {
        &["friction", "phases"]
    }

    fn draws_in(&self, space: Space) -> bool {
        space == Space::Euclidean
    }

    fn takes_dimensions(&self) -> bool {
        true
    }

    fn max_nodes(&self) -> Option<usize> {
        Some(MAX_SLOW_NODES)
    }

    fn procedure(&self) -> Procedure<'_> {
        Procedure::Euclidean(self)
    }
}

impl EuclideanSolver for BigBangMethod {
    fn initial_layout(&self, options: &MethodOptions) -> InitialLayout {
        if options.warm_start { InitialLayout::Given } else { InitialLayout::None }
    }

    fn solve<'a>(&self, job: &'a EuclideanJob<'a>) -> BoxFuture<'a, ComponentLayout> {
        Box::pin(async move {
            let &MethodOptions { phases, friction, seed, .. } = job.options;
            let big_bang =
                BigBang { dimensions: job.dimensions, phases, friction, seed, ..BigBang::default() };
            let recording = RefCell::new(Recording::default());
            let observer = |run: &BigBangRun| {
                if job.is_largest {
                    recording.borrow_mut().record(run.simulation(), &run.points);
                    (job.on_step)(&run.points, 1.0);
                }
            };
            let run = big_bang.observed(job.table().await, job.start.as_ref(), &observer, job.meter).await;
            ComponentLayout {
                simulation: Some(run.simulation()),
                points: run.points,
                recording: recording.into_inner(),
            }
        })
    }
}

/// The steps after the bang in which the particles fly freely: the paper's "minimum period".
const FLIGHT: usize = 250;
const FIRST_TIME_STEP: f64 = 0.05;
/// The most steps of a phase, after the flight.
const MAX_STEPS: usize = 400;
/// The ratio by which the price factor rises, from one equilibrium to the next.
const PRICE_RISE: f64 = 4.0;

/// The parameters of a simulation.
#[derive(Clone, Copy, Debug)]
pub struct BigBang {
    /// The number of dimensions of the space.
    pub dimensions: usize,
    /// How many of the four phases are run.
    pub phases: u32,
    /// The coefficient of dynamic friction.
    pub friction: f64,
    /// The factor on the error of a pair that is drawn too short: at least 1.
    pub price: f64,
    /// The seed of the first, random forces.
    pub seed: u32,
}

impl Default for BigBang {
    fn default() -> Self {
        Self { dimensions: 2, phases: 4, friction: 0.7, price: 1.0, seed: 0 }
    }
}

/// The state of a simulation, during its run or at the end.
pub struct BigBangRun {
    /// The particles, in the units of the distances.
    pub points: Points,
    /// How often the field has been evaluated.
    pub steps: u32,
    /// The phase, from 1 to 4.
    pub phase: u32,
}

impl BigBangRun {
    fn simulation(&self) -> Simulation {
        Simulation { steps: self.steps, phase: self.phase, reach: None }
    }
}

/// The pairs whose errors move some particles.
trait Forces {
    /// The shortest target above zero, as in [`DistanceTable`].
    fn min_target(&self) -> f32;
    /// For each particle, the sum of `term(target)` over its pairs.
    async fn sums(&self, term: impl Fn(f32) -> f32, meter: &Meter) -> Vec<f64>;
    async fn field(&self, potential: impl PairEnergy, points: &Points, meter: &Meter) -> (f64, Points);
}

impl Forces for DistanceTable {
    fn min_target(&self) -> f32 {
        self.min_target
    }

    async fn sums(&self, term: impl Fn(f32) -> f32, meter: &Meter) -> Vec<f64> {
        DistanceTable::sums(self, term, meter).await
    }

    async fn field(&self, potential: impl PairEnergy, points: &Points, meter: &Meter) -> (f64, Points) {
        field(self, potential, points, meter).await
    }
}

/// One particle's pairs with fixed ones.
struct FixedNeighbours {
    fixed: Points,
    targets: Vec<f32>,
}

impl Forces for FixedNeighbours {
    fn min_target(&self) -> f32 {
        self.targets.iter().copied().filter(|&target| target > 1e-5).fold(1.0, f32::min)
    }

    async fn sums(&self, term: impl Fn(f32) -> f32, _: &Meter) -> Vec<f64> {
        vec![self.targets.iter().map(|&target| f64::from(term(target))).sum()]
    }

    async fn field(&self, potential: impl PairEnergy, points: &Points, _: &Meter) -> (f64, Points) {
        let (mut total, mut gradient) = (0.0, Points::zeros(1, points.dimensions));
        for (fixed, &target) in self.fixed.rows().zip(&self.targets) {
            let (energy, pull) = potential.pair(distance(&points.values, fixed) as f32, target);
            total += f64::from(energy);
            add_multiple(&mut gradient.values, pull.into(), &points.values);
            add_multiple(&mut gradient.values, (-pull).into(), fixed);
        }
        (total, gradient)
    }
}

impl BigBang {
    /// Embeds a table. From the points `start`, at any scale, it is a warm restart, which has no bang.
    pub async fn run(&self, table: &DistanceTable, start: Option<&Points>, meter: &Meter) -> BigBangRun {
        self.observed(table, start, &|_| {}, meter).await
    }

    /// As [`Self::run`], with an `observer` that is called after each step.
    async fn observed(
        &self,
        table: &DistanceTable,
        start: Option<&Points>,
        observer: &dyn Fn(&BigBangRun),
        meter: &Meter,
    ) -> BigBangRun {
        if table.min_target == 0.0 {
            return BigBangRun { points: Points::zeros(table.count, self.dimensions), steps: 0, phase: 1 };
        }
        let mut simulator = Simulator::new(self, table, table.unit, observer, meter);
        let (bodies, mut random) = (simulator.bodies(1).await, random(self.seed, 0x104));
        let start = start.map(|start| start.in_dimensions(self.dimensions).centred());
        let points = match start.filter(|start| start.spread().is_normal()) {
            Some(start) => {
                // The size at which the squares of the distances have the right sum.
                let squares: f64 = table.sums(|target| target * target, meter).await.iter().sum();
                let factor = (squares / (2.0 * table.count as f64)).sqrt() / start.spread().sqrt();
                let start =
                    start.scaled(factor).jittered(|_| 1e-2 * f64::from(table.min_target), &mut random);
                simulator.phase(1, 1.0, Motion::new(&bodies, start, 1.0, 0)).await.1
            }
            None => {
                let burst = self.burst(table, &bodies, &mut random, meter).await;
                simulator.phase(1, 1.0, Motion::new(&bodies, burst, FIRST_TIME_STEP, FLIGHT)).await.1
            }
        };
        simulator.refine(points).await
    }

    /// The particles after the first step, which is taken at random since at the origin the forces have no
    /// direction. A few particles may settle folded over, so for them it is the best of some that are tried out.
    async fn burst(
        &self,
        table: &DistanceTable,
        bodies: &Bodies,
        random: &mut Random,
        meter: &Meter,
    ) -> Points {
        const MAX_NODES_FOR_RESTARTS: usize = 64;
        const RESTARTS: usize = 3;
        let length = |node: usize| 1e-2 * bodies.loads[node] / bodies.masses[node];
        let mut draw = || Points::zeros(table.count, self.dimensions).jittered(length, random);
        let mut best = (f64::INFINITY, draw());
        for _ in (0..RESTARTS).filter(|_| table.count <= MAX_NODES_FOR_RESTARTS) {
            let (burst, mut simulator) = (draw(), Simulator::new(self, table, table.unit, &|_| {}, meter));
            let motion = Motion::new(bodies, burst.clone(), FIRST_TIME_STEP, FLIGHT);
            let energy = meter.part(0.0, simulator.phase(1, 1.0, motion)).await.0;
            best = if energy < best.0 { (energy, burst) } else { best };
        }
        best.1
    }

    /// The place of one more node, given its distances to some that are placed already.
    pub fn place(&self, fixed: &Points, distances: &[f64]) -> Vec<f64> {
        let unit = unit_near(distances.iter().copied().fold(0.0, f64::max));
        let Some(nearest) = (0..distances.len()).min_by(|&a, &b| distances[a].total_cmp(&distances[b]))
        else {
            return vec![0.0; fixed.dimensions];
        };
        if distances[nearest] == 0.0 {
            return fixed.point(nearest).to_vec();
        }
        let targets = distances.iter().map(|distance| (distance / unit) as f32).collect();
        let forces = &FixedNeighbours { fixed: fixed.clone().scaled(1.0 / unit), targets };
        let start = Points::from_rows(fixed.dimensions, [forces.fixed.point(nearest)]);
        let start = start.jittered(|_| distances[nearest] / unit, &mut random(self.seed, 0x105));
        task::block_on(async |meter| {
            let mut simulator = Simulator::new(self, forces, unit, &|_| {}, meter);
            let bodies = simulator.bodies(1).await;
            let (_, points) = simulator.phase(1, 1.0, Motion::new(&bodies, start, 1.0, 30)).await;
            simulator.refine(points).await.points.values
        })
    }
}

/// A simulation under way.
struct Simulator<'a, F> {
    settings: &'a BigBang,
    forces: &'a F,
    unit: f64,
    steps: u32,
    observer: &'a dyn Fn(&BigBangRun),
    meter: &'a Meter,
}

impl<'a, F: Forces> Simulator<'a, F> {
    fn new(
        settings: &'a BigBang,
        forces: &'a F,
        unit: f64,
        observer: &'a dyn Fn(&BigBangRun),
        meter: &'a Meter,
    ) -> Self {
        Self { settings, forces, unit, steps: 0, observer, meter }
    }

    async fn bodies(&self, phase: u32) -> Bodies {
        let min_target = self.forces.min_target();
        let weight = |target: f32| {
            if phase == 1 { 1.0 } else { 1.0 / larger(target * target, min_target * min_target) }
        };
        Bodies {
            masses: self.forces.sums(weight, self.meter).await,
            loads: self.forces.sums(|target| weight(target) * larger(target, min_target), self.meter).await,
            friction: self.settings.friction,
        }
    }

    /// All that follows the first equilibrium: the rise of the price, and the later phases.
    async fn refine(mut self, mut points: Points) -> BigBangRun {
        let (&BigBang { phases, price, .. }, mut risen) = (self.settings, 1.0);
        while risen < price {
            risen = price.min(PRICE_RISE * risen);
            let bodies = self.bodies(1).await;
            points = self.phase(1, risen, Motion::new(&bodies, points, 1.0 / risen.sqrt(), 0)).await.1;
        }
        for phase in 2..=phases {
            let bodies = self.bodies(phase).await;
            points = self.phase(phase, price, Motion::new(&bodies, points, 0.1, 0)).await.1;
        }
        BigBangRun { points: points.scaled(self.unit), steps: self.steps, phase: phases }
    }

    /// Runs a motion to its equilibrium, and gives the energy and the points there.
    async fn phase(&mut self, phase: u32, price: f64, mut motion: Motion<'_>) -> (f64, Points) {
        let (forces, meter) = (self.forces, self.meter);
        // The first phase need only be rough, unless it is the price that it is to bring in.
        let tolerance = if phase == 1 && price == 1.0 { 2e-2 } else { 5e-4 };
        let (price, min_target) = (price as f32, forces.min_target());
        for step in 0..motion.flight() + MAX_STEPS {
            let points = &motion.trial;
            let (energy, gradient) = match phase {
                1 => forces.field(Phase::<1> { price, min_target }, points, meter).await,
                2 => forces.field(Phase::<2> { price, min_target }, points, meter).await,
                3 => forces.field(Phase::<3> { price, min_target }, points, meter).await,
                _ => forces.field(Phase::<4> { price, min_target }, points, meter).await,
            };
            motion.report(energy, gradient);
            let points = motion.positions.clone().scaled(self.unit);
            self.steps += 1;
            (self.observer)(&BigBangRun { points, steps: self.steps, phase });
            meter.set_progress(
                (f64::from(phase - 1) + (step as f64 / MAX_STEPS as f64).min(1.0))
                    / f64::from(self.settings.phases),
            );
            if motion.has_converged(tolerance) {
                break;
            }
        }
        (motion.energy(), motion.positions)
    }
}
