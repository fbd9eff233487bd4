//! The measurements as square tables, in units that make the model's constants fit any scale.

use super::dense::{Dense, inner, tabulate};
use super::observations::{Observation, Observations};
use super::screening::screened_ms;
use super::statistics::median;
use crate::manifold::PlaceMetric;
use crate::task::Meter;

/// No delay or distance counts as more units than this, so that sums of squares stay in single precision's range.
const MAX_UNITS: f64 = 1e4;
/// Errors below this many units are rounding.
pub const LEAST_ERROR: f32 = 1e-4;

/// What lengths and delays are measured in: the medians of the measured pairs.
#[derive(Clone, Copy)]
pub struct DelayUnits {
    pub km: f64,
    pub ms: f64,
    /// The delay of a unit length at the reference speed.
    pub least_slope: f64,
}

/// Places and their screened delays, in [`DelayUnits`]. A place may have none.
#[derive(Clone)]
pub struct DelayTables {
    pub metric: PlaceMetric,
    pub units: DelayUnits,
    pub distances: Dense,
    /// Zero where there is no measurement.
    pub delays: Dense,
    /// One for a measured pair, and otherwise zero.
    pub mask: Dense,
}

impl DelayTables {
    pub async fn new(observations: &Observations, meter: &Meter) -> Self {
        let Observations { metric, pairs } = observations;
        let km: Vec<f64> = pairs.iter().map(|pair| metric.km(pair.places()[0], pair.places()[1])).collect();
        let ms = screened_ms(observations, &km, meter).await;
        let (unit_km, unit_ms) = (unit(&km), unit(&ms));
        let units = DelayUnits {
            km: unit_km,
            ms: unit_ms,
            least_slope: metric.least_ms_per_km() * unit_km / unit_ms,
        };
        let places = metric.points.len();
        let [mut distances, mut delays, mut mask] = [(); 3].map(|()| Dense::zeros(places, places));
        for a in 0..places {
            (0..a).for_each(|b| distances[(a, b)] = (metric.km(a, b) / units.km).min(MAX_UNITS) as f32);
            meter.spend(30 * a).await;
        }
        for (pair, ms) in pairs.iter().zip(ms) {
            let [b, a] = pair.places();
            (delays[(a, b)], mask[(a, b)]) = ((ms / units.ms).min(MAX_UNITS) as f32, 1.0);
        }
        [&mut distances, &mut delays, &mut mask].into_iter().for_each(Dense::mirror);
        Self { metric: metric.clone(), units, distances, delays, mask }
    }

    pub fn places(&self) -> usize {
        self.mask.rows
    }

    /// How many pairs each place has.
    pub fn counts(&self) -> Vec<f32> {
        tabulate(self.places(), &|place| inner(&self.mask[place], &self.mask[place]))
    }

    /// Calls `visit` with the ends of each measured pair, the greater first.
    #[inline]
    pub fn for_each_pair(&self, mut visit: impl FnMut(usize, usize)) {
        for a in 0..self.places() {
            self.mask[a][..a]
                .iter()
                .enumerate()
                .filter(|entry| *entry.1 > 0.0)
                .for_each(|(b, _)| visit(a, b));
        }
    }

    /// The delay that stands for one of the observations.
    pub fn screened(&self, pair: &Observation) -> f64 {
        self.delays[(pair.places()[0], pair.places()[1])].into()
    }

    pub fn hide(&mut self, [a, b]: [usize; 2]) {
        for table in [&mut self.delays, &mut self.mask] {
            (table[(a, b)], table[(b, a)]) = (0.0, 0.0);
        }
    }

    /// Only some of the places, numbered anew.
    pub fn select(&self, places: &[usize]) -> Self {
        let [distances, delays, mask] =
            [&self.distances, &self.delays, &self.mask].map(|table| table.select(places, places));
        Self { metric: self.metric.select(places), units: self.units, distances, delays, mask }
    }
}

/// The median of the values above zero, or 1 if there are none.
fn unit(values: &[f64]) -> f64 {
    let mut positive: Vec<f64> = values.iter().copied().filter(|&value| value > 0.0).collect();
    if positive.is_empty() { 1.0 } else { median(&mut positive) }
}
