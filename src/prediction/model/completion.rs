//! Several predictions of the delay between every two measured places, for the calibration to blend.

use super::dense::{Algebra, Dense};
use super::geographic::{GeographicFit, SharpFit};
use super::interval::{Forecast, SHORT_DELAY, ScalePrior};
use super::profiles::{Noisiness, ProfileProcess, references};
use super::sample::DelayTables;
use super::statistics::Features;
use super::triangles::TriangleFit;
use crate::numeric::dot;
use crate::task::Meter;

/// The triangles' regression leaves little that neighbours share, so its process has larger nuggets.
const TRIANGLE_SMOOTHING: f32 = 10.0;
/// The weight of the sharp process in the profiles' prediction, where it suits the delays fully.
const SHARP_WEIGHT: f32 = 0.6;
/// With more pairs than this for each place, a third round of profiles gains more than it overfits.
const WELL_MEASURED: f32 = 64.0;
/// Predictions that differ by less than this agree, and a gap below this is as good as none.
const AGREED: f64 = 0.01;
const SMALL_GAP: f64 = 0.1;
/// The weights of the alternatives, before the data have their say.
pub const BLEND_PRIOR: Features = [0.02, 0.05, 0.06, 0.3, 0.03, 0.0, 0.0, 0.0];

/// For the features of [`CompletedPair::forecast`].
pub const PAIR_SCALE: ScalePrior = ScalePrior {
    expected: [-1.0, 0.1, 0.2, 0.7, 0.0, 0.3, 0.5, 0.1],
    least: [f64::MIN, 0.0, 0.0, 0.0, f64::MIN, 0.0, 0.0, 0.1],
};

/// The predictions for all pairs. That of a measured pair comes from the other measurements.
pub struct Completion {
    profiles: Dense,
    /// The geographic process, the first round of profiles, the triangles' regression, a process about that, the
    /// profiles' prediction capped by the best relay, and the sharp process if there is one.
    alternatives: Vec<Dense>,
    noisiness: Vec<f32>,
    counts: Vec<f32>,
    /// At `(a, b)`, the distance from `b` to the nearest place that has a measurement to `a`.
    gaps: Dense,
}

impl Completion {
    pub async fn new(sample: &DelayTables, geographic: GeographicFit, meter: &Meter) -> Self {
        let sharp = geographic.sharpened(sample, meter).await;
        let sharpness = sharp.as_ref().map_or(0.0, |fit| fit.sharpness);
        let GeographicFit { trend, mean, mut measured, posterior, .. } = geographic;
        let counts = sample.counts();
        let rounds = if counts.iter().sum::<f32>() > WELL_MEASURED * counts.len() as f32 { 3 } else { 2 };
        let (mut latest, mut earlier) = (posterior, Vec::new());
        for round in 0..rounds {
            let process =
                ProfileProcess::new(sample, &latest.delays, &latest.left_out, sharpness, meter).await;
            let next = process.posterior(&measured, &mean, 1.0, latest.delays, meter).await;
            earlier.extend((round < 2).then_some(latest.left_out));
            latest = next;
            meter.set_progress(f64::from(round + 1) / f64::from(rounds + 2));
        }
        // Profiles of residuals make this process err differently from the others, which is what a blend needs.
        let process =
            ProfileProcess::new(sample, &latest.delays.minus(&mean), &latest.left_out, sharpness, meter)
                .await;
        drop(mean);
        let TriangleFit { relayed, regressed } =
            TriangleFit::new(sample, &latest.delays, trend.scatter, meter).await;
        (0..sample.places()).for_each(|place| measured[(place, place)] = regressed[(place, place)]);
        let about_triangles =
            process.posterior(&measured, &regressed, TRIANGLE_SMOOTHING, latest.delays, meter).await;
        let capped = latest.left_out.zip_with(&relayed, f32::min);
        earlier.extend([regressed, about_triangles.left_out, capped]);
        if let Some(SharpFit { left_out, .. }) = sharp {
            latest.left_out.add_scaled(SHARP_WEIGHT * sharpness, &left_out.minus(&latest.left_out));
            earlier.push(left_out);
        }
        Self {
            noisiness: Noisiness::new(sample, &latest.left_out).of_place,
            profiles: latest.left_out,
            alternatives: earlier,
            counts,
            gaps: gaps(sample, meter).await,
        }
    }

    /// All that is known of one pair.
    pub fn pair(&self, sample: &DelayTables, a: usize, b: usize) -> CompletedPair {
        let base = f64::from(self.profiles[(a, b)]);
        let mut offsets = Features::default();
        for (offset, other) in offsets.iter_mut().zip(&self.alternatives) {
            *offset = f64::from(other[(a, b)]) - base;
        }
        CompletedPair {
            base,
            offsets,
            floor: sample.units.least_slope * f64::from(sample.distances[(a, b)]),
            noisiness: [self.noisiness[a].into(), self.noisiness[b].into()],
            scarcity: f64::from((self.counts[a] + 1.0).recip() + (self.counts[b] + 1.0).recip()).sqrt(),
            gap: self.gaps[(a, b)].min(self.gaps[(b, a)]).min(sample.distances[(a, b)]).into(),
        }
    }
}

/// The predictions of one pair, and what their error depends on.
pub struct CompletedPair {
    /// The profiles' prediction.
    pub base: f64,
    /// Each alternative, less that.
    pub offsets: Features,
    floor: f64,
    noisiness: [f64; 2],
    scarcity: f64,
    /// How far one end must move for the pair to be a measured one.
    gap: f64,
}

impl CompletedPair {
    pub fn forecast(&self, blend: &Features) -> Forecast {
        let delay = (self.base + dot(blend, &self.offsets)).max(self.floor);
        let disagreement = dot(&self.offsets, &self.offsets).sqrt();
        let [a, b] = self.noisiness;
        let ln = |value: f64| f64::from(libm::logf(value as f32));
        let features = [
            1.0,
            ln(delay + SHORT_DELAY),
            ln(delay - self.floor + SHORT_DELAY),
            0.5 * ln(0.5 * (a * a + b * b)),
            ln(a * b),
            ln(disagreement + AGREED),
            self.scarcity,
            ln(1.0 + self.gap / SMALL_GAP),
        ];
        Forecast { delay, features, gap: self.gap }
    }
}

async fn gaps(sample: &DelayTables, meter: &Meter) -> Dense {
    let all: Vec<usize> = (0..sample.places()).collect();
    let references = references(all.len());
    let mut barred = sample.mask.select(&all, &references);
    barred.values.iter_mut().for_each(|value| *value = if *value > 0.0 { 0.0 } else { f32::INFINITY });
    barred.times_rows(&sample.distances.select(&all, &references), Algebra::MinPlus, meter).await
}
