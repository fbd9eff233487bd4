//! The first process: places are alike where they are near.

use super::covariance::LowRankKernel;
use super::dense::{Dense, inner, tabulate};
use super::process::{PlacePrecision, Posterior, TrustedDelays};
use super::sample::DelayTables;
use super::trend::{AdditiveFit, DelayTrend};
use crate::task::Meter;

/// The kernel's constant part, through which a place's access delay reaches all its pairs.
const CONSTANT: f32 = 4.0;
/// The variance that a place shares with no neighbour…
const NUGGET: f32 = 0.7;
/// …and what is added to it, over the place's number of pairs.
const SCARCITY: f32 = 2.0;
/// The [`TrustedDelays::trust`] in a measurement, and in the guess at a place's delay to itself.
const TRUST: f32 = 8.0;
const SELF_TRUST: f32 = 0.3;
/// The nuggets of a [`SharpFit`], as a share of the usual ones.
const SHARP_SHARE: f32 = 0.07;
/// Its error over the usual fit's, at which its sharpness is 1 and at which it is 0. The ratio flatters it, since a
/// pair that is left out still has its mirror image.
const SHARP_RATIOS: [f32; 2] = [0.55, 0.8];
const MAX_SHARP_PLACES: usize = 150;

/// The covariance of two places at this distance. It falls by a factor of e over the median distance.
pub fn kernel(distance: f32) -> f32 {
    CONSTANT + libm::expf(-distance)
}

/// The process in which a place's position says nearly all, as it does on one private backbone.
pub struct SharpFit {
    /// Its prediction of each pair from the others.
    pub left_out: Dense,
    /// How well it suits the delays, from 0 to 1.
    pub sharpness: f32,
}

/// The geographic process, fitted. Both the completion and the kriging start from it.
pub struct GeographicFit {
    pub trend: DelayTrend,
    /// The trend of each pair.
    pub mean: Dense,
    /// The measured delays, with a guess at each place's delay to itself.
    pub measured: Dense,
    pub kernel: LowRankKernel,
    pub posterior: Posterior,
}

impl GeographicFit {
    pub async fn new(sample: &DelayTables, meter: &Meter) -> Self {
        let places = sample.places();
        let AdditiveFit { trend, mean, filled } = AdditiveFit::new(sample);
        meter.spend(25 * places * places).await;
        let counts = sample.counts();
        let nuggets = tabulate(places, &|place| NUGGET + SCARCITY / (counts[place] + 1.0));
        let kernel = LowRankKernel::new(&|a, b| kernel(sample.distances[(a, b)]), &nuggets, meter).await;
        let precision = PlacePrecision::LowRank(kernel.precision(&nuggets, meter).await);
        let trust = |a: usize, b: usize| if a == b { SELF_TRUST } else { TRUST * sample.mask[(a, b)] };
        let evidence = TrustedDelays { delays: &filled, trust: Dense::from_fn(places, places, &trust) };
        let posterior = evidence.posterior(&precision, &mean, filled.clone(), meter).await;
        Self { trend, mean, measured: filled, kernel, posterior }
    }

    /// The same process with small nuggets. `None` for so many places that their profiles say more.
    pub async fn sharpened(&self, sample: &DelayTables, meter: &Meter) -> Option<SharpFit> {
        let (places, counts) = (sample.places(), sample.counts());
        if places > MAX_SHARP_PLACES {
            return None;
        }
        let nuggets = tabulate(places, &|place| SHARP_SHARE * (NUGGET + SCARCITY / (counts[place] + 1.0)));
        let precision = PlacePrecision::LowRank(self.kernel.precision(&nuggets, meter).await);
        let trust = Dense::from_fn(places, places, &|a, b| TRUST * sample.mask[(a, b)]);
        let evidence = TrustedDelays { delays: &self.measured, trust };
        let start = self.posterior.delays.clone();
        let Posterior { left_out, .. } = evidence.posterior(&precision, &self.mean, start, meter).await;
        let error = |left_out: &Dense| {
            let sizes = left_out.zip_with(&sample.delays, |predicted, measured| (predicted - measured).abs());
            inner(&sizes.values, &sample.mask.values) + f32::MIN_POSITIVE
        };
        let (ratio, [sharp, blunt]) = (error(&left_out) / error(&self.posterior.left_out), SHARP_RATIOS);
        Some(SharpFit { left_out, sharpness: ((blunt - ratio) / (blunt - sharp)).clamp(0.0, 1.0) })
    }
}
