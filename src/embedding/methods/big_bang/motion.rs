//! Particles that move under a force field, against friction, with a time step that adapts.

use crate::embedding::points::Points;

/// The paper's static friction coefficient, over its dynamic one.
const STATIC_FRICTION: f64 = 0.9 / 0.7;
/// What divides a particle's load to give its normal force. The paper's 7,500 halts the particles before their
/// shortest distances are right.
const ADJUST_FACTOR: f64 = 75_000.0;
/// The fraction of its velocity that a particle loses in unit time under a friction of 1, while it may run uphill.
const FLYING_DRAG: f64 = 0.03;
/// The drag after the flight, when backtracking from each rise in energy does most of the braking.
const SETTLING_DRAG: f64 = 0.01;
/// The number of steps over which convergence is tested.
const WINDOW: usize = 10;

/// What resists the field.
#[derive(Clone)]
pub struct Bodies {
    /// The sum of the stiffnesses of each particle's pairs. So the fastest oscillation takes about 2π.
    pub masses: Vec<f64>,
    /// The sum of the forces on each at the origin, in the first phase.
    pub loads: Vec<f64>,
    /// The coefficient of dynamic friction.
    pub friction: f64,
}

/// One phase under way. The caller evaluates the field at [`Self::trial`], and reports back.
pub struct Motion<'a> {
    bodies: &'a Bodies,
    pub positions: Points,
    velocities: Points,
    gradient: Points,
    /// The potential energy after each step.
    energies: Vec<f64>,
    pub trial: Points,
    time_step: f64,
    /// For this many steps the particles may run uphill, and so leave a shallow well.
    flight: usize,
    is_at_rest: bool,
}

impl<'a> Motion<'a> {
    /// Starts the particles from rest.
    pub fn new(bodies: &'a Bodies, positions: Points, time_step: f64, flight: usize) -> Self {
        let velocities = Points::zeros(positions.count(), positions.dimensions);
        let (gradient, trial) = (velocities.clone(), positions.clone());
        let energies = Vec::new();
        Self { bodies, positions, velocities, gradient, energies, trial, time_step, flight, is_at_rest: true }
    }

    pub fn flight(&self) -> usize {
        self.flight
    }

    /// The potential energy at [`Self::positions`].
    pub fn energy(&self) -> f64 {
        self.energies.last().copied().unwrap_or(f64::INFINITY)
    }

    /// Whether the particles have halted, or the last few steps gained less than this fraction of the energy.
    pub fn has_converged(&self, tolerance: f64) -> bool {
        let Some([.., last]) = self.energies.get(self.flight..) else { return false };
        let before = self.energies[self.flight..].iter().rev().nth(WINDOW);
        self.trial == self.positions
            || self.time_step < 1e-9
            || before.is_some_and(|before| before - last < tolerance * last)
    }

    /// Takes the energy and the gradient at [`Self::trial`], and makes the next one.
    pub fn report(&mut self, energy: f64, gradient: Points) {
        let is_flying = self.energies.len() < self.flight;
        if is_flying || energy <= self.energy() {
            std::mem::swap(&mut self.positions, &mut self.trial);
            self.gradient = gradient;
            self.energies.push(energy);
            // A phase begins with a short step, which grows quickly at first.
            self.time_step *= if is_flying || self.energies.len() < 30 { 1.1 } else { 1.03 };
            self.time_step = self.time_step.min(if is_flying { 1.0 } else { 4.0 });
            self.is_at_rest = self.energies.len() == 1;
        } else {
            // A minimum was skipped: go back, and set out again with a shorter step.
            self.velocities.values.fill(0.0);
            self.time_step *= if self.is_at_rest { 0.25 } else { 0.75 };
            self.is_at_rest = true;
        }
        self.advance(is_flying);
    }

    /// The velocities change first and the positions follow, which keeps an oscillation from growing.
    fn advance(&mut self, is_flying: bool) {
        let (Bodies { masses, loads, friction }, step) = (self.bodies, self.time_step);
        let kept = 1.0 / (1.0 + friction * step * if is_flying { FLYING_DRAG } else { SETTLING_DRAG });
        for (particle, (velocity, trial)) in self.velocities.rows_mut().zip(self.trial.rows_mut()).enumerate()
        {
            let gradient = self.gradient.point(particle);
            let grip = STATIC_FRICTION * friction * loads[particle] / ADJUST_FACTOR;
            let is_held = velocity.iter().all(|&part| part == 0.0)
                && gradient.iter().map(|part| part * part).sum::<f64>() <= grip * grip;
            let push = if is_held { 0.0 } else { step / masses[particle] };
            for (axis, position) in self.positions.point(particle).iter().enumerate() {
                velocity[axis] = kept * velocity[axis] - push * gradient[axis];
                trial[axis] = position + step * velocity[axis];
            }
        }
    }
}
