//! Springs between pairs, and the descent that SMACOF and LGS share.

use super::field::{PairEnergy, field, larger};
use super::options::Weighting;
use crate::embedding::distances::table::DistanceTable;
use crate::embedding::points::Points;
use crate::numeric::lbfgs::Lbfgs;
use crate::task::Meter;

/// The energy `½ w (drawn − target)²`.
#[derive(Clone, Copy)]
pub struct SpringEnergy {
    is_relative: bool,
    min_target: f32,
}

impl SpringEnergy {
    /// `min_target` is as in [`DistanceTable`].
    pub fn new(weighting: Weighting, min_target: f32) -> Self {
        Self { is_relative: weighting == Weighting::Relative, min_target }
    }

    /// `1 / w`.
    #[inline(always)]
    pub fn inverse_weight(self, target: f32) -> f32 {
        let length = if self.is_relative { larger(target, self.min_target) } else { 1.0 };
        length * length
    }

    /// What the error is divided by to give the second value of [`PairEnergy::pair`], and the distance that is in it.
    /// Points that nearly coincide have no sure direction, so their push fades.
    #[inline(always)]
    pub fn divisor(self, drawn: f32, target: f32) -> (f32, f32) {
        let apart = larger(drawn, 1e-2 * larger(target, self.min_target));
        (self.inverse_weight(target) * apart, apart)
    }
}

impl PairEnergy for SpringEnergy {
    #[inline(always)]
    fn pair(self, drawn: f32, target: f32) -> (f32, f32) {
        let (divisor, apart) = self.divisor(drawn, target);
        let pull = (drawn - target) / divisor;
        (0.5 * (drawn - target) * pull * apart, pull)
    }
}

/// A descent on the energy of all pairs.
///
/// Its plain step moves each node against its gradient, divided by its `stiffness`. Under equal weights that is
/// the Guttman transform of SMACOF. L-BFGS extrapolates from the last few, and accepts no step that goes uphill.
pub struct Relaxation<'a, L> {
    pub table: &'a DistanceTable,
    pub potential: L,
    /// For each node, the sum of the weights of its springs.
    pub stiffness: Vec<f64>,
    pub max_steps: usize,
    /// Given the energy, the least gain for which eight more steps are taken.
    pub tolerance: &'a dyn Fn(f64) -> f64,
    /// Receives each trial that lowers the energy.
    pub observer: &'a dyn Fn(&Points),
}

impl<L: PairEnergy> Relaxation<'_, L> {
    /// The start and the result are in the table's units.
    pub async fn run(&self, start: Points, meter: &Meter) -> Points {
        let dimensions = start.dimensions;
        let roots: Vec<f64> = self.stiffness.iter().map(|stiffness| stiffness.sqrt()).collect();
        let per_root: Vec<f64> = roots.iter().map(|root| 1.0 / root).collect();
        let times = |values: Vec<f64>, factors: &[f64]| {
            let mut points = Points { dimensions, values };
            for (row, factor) in points.rows_mut().zip(factors) {
                row.iter_mut().for_each(|value| *value *= factor);
            }
            points
        };
        let mut descent = Lbfgs::new(times(start.values, &roots).values, f64::INFINITY);
        let mut lowest = f64::INFINITY;
        for step in 0..self.max_steps {
            let points = times(descent.trial(), &per_root);
            let (energy, gradient) = field(self.table, self.potential, &points, meter).await;
            descent.report(energy, times(gradient.values, &per_root).values);
            if energy < lowest {
                lowest = energy;
                (self.observer)(&points);
            }
            // Most descents end long before their limit.
            meter.set_progress(((step + 1) as f64 / self.max_steps as f64).sqrt());
            meter.spend(40 * points.values.len()).await;
            if descent.has_converged((self.tolerance)(lowest)) {
                break;
            }
        }
        times(descent.best().to_vec(), &per_root)
    }
}
