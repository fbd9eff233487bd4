//! The input as square matrices, in a unit that makes the inference the same at every scale.

use crate::manifold::backbone::input::{BackboneInput, all_pairs};
use crate::manifold::predict::regression::median;

/// No link is shorter, so that each has a near side and a far side.
const MIN_DELAY: f64 = 1e-4;
/// How many places, itself included, count as near to a place.
const NEAREST: usize = 6;

/// The delays between all places, in units of the median measured one.
pub struct Delays {
    pub places: usize,
    pub unit_ms: f64,
    /// The measured pairs, each with its lesser end first.
    pub pairs: Vec<[usize; 2]>,
    /// For each place, the few that are nearest on the map.
    pub nearest: Vec<Vec<usize>>,
    /// NaN where nothing was measured.
    measured: Vec<f64>,
    geographic: Vec<f64>,
}

impl Delays {
    pub fn new(input: &BackboneInput) -> Self {
        /// Beyond so many medians a delay only says that the pair is far apart, and would drown others in rounding.
        const MAX_DELAY: f64 = 1e6;
        let places = input.places;
        let unit_ms = median(input.pairs.iter().filter_map(|pair| pair.rtt_ms).filter(|&ms| ms > 0.0));
        let unit_ms = if unit_ms > 0.0 { unit_ms } else { 1.0 };
        let (mut measured, mut geographic) = (vec![f64::NAN; places * places], vec![0.0; places * places]);
        let mut pairs = Vec::new();
        for pair in &input.pairs {
            let ([a, b], Some(ms)) = (pair.ends.map(|end| end as usize), pair.rtt_ms) else { continue };
            let delay = (ms / unit_ms).clamp(MIN_DELAY, MAX_DELAY);
            (measured[a * places + b], measured[b * places + a]) = (delay, delay);
            pairs.push([a, b]);
        }
        for (ends, ms) in all_pairs(places).zip(&input.least_ms) {
            let [a, b] = ends.map(|end| end as usize);
            let delay = (ms / unit_ms).min(MAX_DELAY);
            (geographic[a * places + b], geographic[b * places + a]) = (delay, delay);
        }
        let nearest = geographic.chunks(places).map(|row| least_of(row, NEAREST)).collect();
        Self { places, unit_ms, pairs, nearest, measured, geographic }
    }

    /// NaN if the pair was not measured.
    #[inline]
    pub fn measured(&self, [a, b]: [usize; 2]) -> f64 {
        self.measured[a * self.places + b]
    }

    /// The delay at the reference speed along the great circle.
    #[inline]
    pub fn geographic(&self, [a, b]: [usize; 2]) -> f64 {
        self.geographic[a * self.places + b]
    }

    /// The least that a link's delay can be. Two clusters may be measured nearer than their representatives are.
    pub fn least(&self, ends: [usize; 2]) -> f64 {
        self.geographic(ends).min(self.measured(ends)).max(MIN_DELAY)
    }

    /// The delay of the link that would explain a measured pair, whose ends have so much `access` delay.
    pub fn link_delay(&self, ends: [usize; 2], access: f64) -> f64 {
        (self.measured(ends) - access).max(self.least(ends))
    }

    /// The least delay that a link could have without making a measured pair of one of its ends too fast, given the
    /// `path` from the other end. That is the link's true delay if one such pair takes it. The pair that decides is the
    /// one that is surest in view of its `noise`. 0 if there is none.
    pub fn implied(
        &self,
        [a, b]: [usize; 2],
        access: &[f64],
        path: impl Fn([usize; 2]) -> f64,
        noise: impl Fn(f64) -> f64,
    ) -> f64 {
        /// In standard deviations. With less, the luckiest of the many far pairs would decide.
        const MARGIN: f64 = 6.0;
        let (mut surest, mut delay) = (f64::NEG_INFINITY, 0.0);
        for [from, via] in [[a, b], [b, a]] {
            for to in 0..self.places {
                let measured = self.measured([from, to]);
                let own = measured - access[from] - access[to] - path([via, to]);
                let bound = own - MARGIN * noise(measured);
                if bound > surest {
                    (surest, delay) = (bound, own);
                }
            }
        }
        delay
    }

    /// Up to `count` places with the least measured delays from one.
    pub fn fastest_from(&self, place: usize, count: usize) -> Vec<usize> {
        least_of(&self.measured[place * self.places..][..self.places], count)
    }
}

/// The indices of up to `count` of the least delays, in ascending order of those. NaN is left out.
fn least_of(delays: &[f64], count: usize) -> Vec<usize> {
    let known = delays.iter().zip(0..).filter(|(delay, _)| !delay.is_nan());
    let mut order: Vec<(u64, u32)> = known.map(|(delay, index)| (delay.to_bits(), index)).collect();
    order.sort_unstable();
    order.iter().take(count).map(|entry| entry.1 as usize).collect()
}
