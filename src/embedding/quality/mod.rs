//! How well a layout keeps its distances. Stress and distortion take one pass over any number of pairs, in
//! constant memory.

pub(super) mod clusters;
pub mod measures;

use serde::{Deserialize, Serialize};

/// Means over pairs of nodes, with `r` = drawn distance / graph distance, each at its own best factor `s`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Quality {
    /// The mean of `(s·r − 1)²`.
    pub stress: f64,
    /// The mean of `|s·r − 1|`.
    pub distortion: f64,
}

/// Sums over pairs of the ratio `r` = drawn distance / graph distance.
///
/// Distortion needs the median of `r` weighted by `r`. So the ratios are binned by their error `r − 1`,
/// as floats are, with 256 bins to each doubling. The sum of `|s·r − 1|` is exact over every bin but the one
/// that holds `1/s`, whose width is under 0.4% of its error.
pub struct StressAccumulator {
    /// The factor that brings a drawn distance to about its graph distance.
    scale: f64,
    /// The bins, from the most negative error to the most positive.
    bins: Vec<Bin>,
    squared_errors: f64,
}

#[derive(Clone, Copy, Default)]
struct Bin {
    pairs: f64,
    errors: f64,
}

/// The bits of an `f64` that do not tell its bin.
const DROPPED_BITS: u32 = 44;
/// Errors from 2⁻²⁴ to 2⁸ have bins of their own.
const MIN_KEY: u64 = (1.0 / (1 << 24) as f64).to_bits() >> DROPPED_BITS;
const BINS_PER_SIGN: usize = 32 * 256;

impl StressAccumulator {
    /// For a drawing in which graph distance ≈ `scale` × drawn distance.
    pub fn new(scale: f64) -> Self {
        Self { scale, bins: vec![Bin::default(); 2 * BINS_PER_SIGN], squared_errors: 0.0 }
    }

    /// Counts each pair `weight` times. Pairs whose graph distance is not `counted` are left out.
    #[inline]
    pub fn add(&mut self, targets: &[f32], drawn: &[f64], weight: f64, counted: impl Fn(f32) -> bool) {
        let mut squared_errors = 0.0;
        for (&target, &drawn) in targets.iter().zip(drawn).filter(|(target, _)| counted(**target)) {
            let error = self.scale * drawn / f64::from(target) - 1.0;
            let key = (error.abs().to_bits() >> DROPPED_BITS).saturating_sub(MIN_KEY);
            let size = (key as usize).min(BINS_PER_SIGN - 1);
            // All ones for a negative error, which mirrors the bin without a branch.
            let sign = (error.to_bits() as i64 >> 63) as usize;
            let bin = &mut self.bins[BINS_PER_SIGN.wrapping_add(size ^ sign)];
            bin.pairs += weight;
            bin.errors += weight * error;
            squared_errors += error * error;
        }
        self.squared_errors += weight * squared_errors;
    }

    /// The mean of `|s·r − 1|` at the scale `s`.
    pub fn distortion_at(&self, scale: f64) -> f64 {
        let s = scale / self.scale;
        let sum: f64 = self.bins.iter().map(|bin| (s * bin.errors + (s - 1.0) * bin.pairs).abs()).sum();
        sum / self.bins.iter().map(|bin| bin.pairs).sum::<f64>()
    }

    /// The mean of `s·r` in each bin that has pairs, from the least up, and how many it has.
    pub fn ratios(&self, scale: f64) -> impl Iterator<Item = (f64, f64)> {
        let filled = self.bins.iter().filter(|bin| bin.pairs > 0.0);
        filled.map(move |bin| (scale / self.scale * (1.0 + bin.errors / bin.pairs), bin.pairs))
    }

    /// Both measures, each at its own best scale, and the best scale for stress. With no pairs, both are 0.
    pub fn fit(&self) -> (Quality, f64) {
        let (pairs, errors) =
            self.bins.iter().fold((0.0, 0.0), |sum, bin| (sum.0 + bin.pairs, sum.1 + bin.errors));
        let ratios = pairs + errors;
        if ratios <= 0.0 {
            let all_or_nothing = f64::from(pairs > 0.0);
            return (Quality { stress: all_or_nothing, distortion: all_or_nothing }, self.scale);
        }
        let squared_ratios = pairs + 2.0 * errors + self.squared_errors;
        // 1 − (Σr)² / (N Σr²), in a form that keeps its digits near 0.
        let stress = ((self.squared_errors - errors * errors / pairs) / squared_ratios).max(0.0);
        let mut below = 0.0;
        let median = self.bins.iter().find(|bin| {
            below += bin.pairs + bin.errors;
            below >= 0.5 * ratios
        });
        let median = median.map_or(1.0, |bin| 1.0 + bin.errors / bin.pairs);
        (
            Quality { stress, distortion: self.distortion_at(self.scale / median) },
            self.scale * ratios / squared_ratios,
        )
    }
}
