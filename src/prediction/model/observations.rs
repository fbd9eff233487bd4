//! What the predictor is given, and what it answers.

use glam::DVec3;

use crate::manifold::PlaceMetric;

/// With fewer places, no delay says anything about another.
pub const MIN_PLACES: usize = 3;
/// With fewer pairs, a line through the delays has no error to judge it by.
pub const MIN_PAIRS: usize = 3;
/// The fit keeps several square tables of the places.
pub const MAX_PLACES: usize = 2000;

/// The measured delays between some places.
#[derive(Clone, Debug, PartialEq)]
pub struct Observations {
    /// A point for each place. Each place has at least one pair.
    pub metric: PlaceMetric,
    /// Distinct, and sorted by their ends.
    pub pairs: Vec<Observation>,
}

/// A measured pair of places.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    /// The lesser index comes first.
    pub ends: [u32; 2],
    pub rtt_ms: f64,
}

impl Observation {
    pub(super) fn places(&self) -> [usize; 2] {
        self.ends.map(|end| end as usize)
    }
}

/// One end of a pair whose delay is asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Endpoint {
    /// A place of the observations, by index.
    Measured(u32),
    /// A place that was never measured, as a point of the observations' metric.
    New(DVec3),
}

/// A predicted delay and its 90% interval. All are finite, in order, and at least the delay at the reference
/// speed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DelayEstimate {
    pub predicted_ms: f64,
    pub low_ms: f64,
    pub high_ms: f64,
}

impl Observations {
    /// Only the pairs that `keep` accepts by index, among the places that still have one. With it comes what
    /// each former place has become.
    pub(super) fn subset(&self, keep: &dyn Fn(usize) -> bool) -> (Self, Vec<Endpoint>) {
        let mut pairs: Vec<Observation> =
            (0..self.pairs.len()).filter(|&pair| keep(pair)).map(|pair| self.pairs[pair]).collect();
        let mut is_measured = vec![false; self.metric.points.len()];
        pairs.iter().flat_map(Observation::places).for_each(|place| is_measured[place] = true);
        let places: Vec<usize> = (0..is_measured.len()).filter(|&place| is_measured[place]).collect();
        let mut ends: Vec<Endpoint> = self.metric.points.iter().map(|&point| Endpoint::New(point)).collect();
        let mut index_of = vec![0; ends.len()];
        for (index, &place) in (0..).zip(&places) {
            (ends[place], index_of[place]) = (Endpoint::Measured(index), index);
        }
        pairs.iter_mut().for_each(|pair| pair.ends = pair.places().map(|place| index_of[place]));
        (Self { metric: self.metric.select(&places), pairs }, ends)
    }
}
