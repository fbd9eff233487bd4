//! A calibrated fit to some observations, and the estimates that it gives.

use rand_pcg::Pcg64Mcg;

use super::calibration::{calibrate_pairs, calibrate_places};
use super::completion::Completion;
use super::connectivity::strangeness;
use super::geographic::GeographicFit;
use super::interval::IntervalModel;
use super::kriging::{KrigedEnd, Kriging};
use super::observations::{DelayEstimate, Endpoint, Observations};
use super::sample::DelayTables;
use crate::task::Meter;

/// What many queries to the same ends share.
pub struct PredictionTargets {
    ends: Vec<Target>,
}

enum Target {
    Measured(usize),
    New(KrigedEnd),
}

/// Which estimates a fit will be asked for. The others are left out, or left uncalibrated.
#[derive(Clone, Copy, PartialEq)]
pub enum FitScope {
    Pairs,
    NewPlaces,
    Both,
}

/// The model without its validation.
pub struct CalibratedFit {
    /// The interval and prediction of each pair of measured places, by rows of the lower triangle.
    pairs: Vec<[f32; 3]>,
    kriging: Kriging,
    /// For one new end, and for two.
    intervals: [IntervalModel; 2],
}

impl CalibratedFit {
    pub async fn new(
        observations: &Observations,
        scope: FitScope,
        random: &mut Pcg64Mcg,
        meter: &Meter,
    ) -> Self {
        let sample = DelayTables::new(observations, meter).await;
        let calibrating = if scope == FitScope::Pairs { &[][..] } else { &observations.pairs };
        let share = [0.0, 0.7, 0.3][scope as usize];
        let intervals = meter.part(share, calibrate_places(&sample, calibrating, random, meter)).await;
        let mut calibration = None;
        if scope != FitScope::NewPlaces {
            calibration =
                Some(meter.part(0.5, calibrate_pairs(&sample, &observations.pairs, random, meter)).await);
        }
        let geographic = meter.part(0.2, GeographicFit::new(&sample, meter)).await;
        let kriging = meter.part(0.2, Kriging::new(&sample, &geographic, meter)).await;
        let mut pairs = Vec::new();
        if let Some((blend, intervals)) = calibration {
            let completion = Completion::new(&sample, geographic, meter).await;
            let strangeness = strangeness(&sample, meter).await;
            for a in 0..sample.places() {
                for b in 0..a {
                    let forecast = completion.pair(&sample, a, b).forecast(&blend);
                    let interval = intervals.interval(&forecast, &kriging.trend, strangeness[(a, b)].into());
                    pairs.push(interval.map(|value| value as f32));
                }
                meter.spend(100 * a).await;
            }
        }
        Self { pairs, kriging, intervals }
    }

    pub async fn targets(&self, ends: &[Endpoint], meter: &Meter) -> PredictionTargets {
        let mut targets = Vec::with_capacity(ends.len());
        for (done, &end) in ends.iter().enumerate() {
            targets.push(self.target(end));
            meter.set_progress(done as f64 / ends.len() as f64);
            meter.spend(if matches!(end, Endpoint::New(_)) { self.kriging.work_of_end() } else { 5 }).await;
        }
        PredictionTargets { ends: targets }
    }

    pub fn estimates(&self, origin: Endpoint, targets: &PredictionTargets) -> Vec<DelayEstimate> {
        let own = self.target(origin);
        let origin = self.origin(&own);
        targets.ends.iter().map(|target| self.between(&own, &origin, target)).collect()
    }

    pub fn estimate(&self, a: Endpoint, b: Endpoint) -> DelayEstimate {
        let is_reversed =
            matches!((a, b), (Endpoint::New(a), Endpoint::New(b)) if a.to_array() > b.to_array());
        let [own, other] = if is_reversed { [b, a] } else { [a, b] }.map(|end| self.target(end));
        self.between(&own, &self.origin(&own), &other)
    }

    fn target(&self, end: Endpoint) -> Target {
        match end {
            Endpoint::Measured(place) => Target::Measured(place as usize),
            Endpoint::New(point) => Target::New(self.kriging.new_end(point)),
        }
    }

    fn origin(&self, end: &Target) -> KrigedEnd {
        match end {
            Target::Measured(place) => self.kriging.measured_origin(*place),
            Target::New(end) => self.kriging.new_origin(end),
        }
    }

    /// `origin` is what [`Self::origin`] makes of `own`.
    fn between(&self, own: &Target, origin: &KrigedEnd, other: &Target) -> DelayEstimate {
        let Kriging { metric, units, trend, .. } = &self.kriging;
        let kriged = |origin: &KrigedEnd, end: &KrigedEnd, new_ends: usize| {
            let interval =
                self.intervals[new_ends - 1].interval(&self.kriging.forecast(origin, end), trend, 0.0);
            (interval, metric.km_between(origin.point, end.point))
        };
        let (interval, km) = match (own, other) {
            (Target::Measured(a), Target::Measured(b)) if a == b => return DelayEstimate::default(),
            (Target::New(a), Target::New(b)) if a.point == b.point => return DelayEstimate::default(),
            (&Target::Measured(a), &Target::Measured(b)) => {
                let (a, b) = (a.max(b), a.min(b));
                let interval = self.pairs.get(a * (a - 1) / 2 + b).copied().unwrap_or_default();
                (interval.map(f64::from), metric.km(b, a))
            }
            (Target::Measured(_), Target::New(end)) => kriged(origin, end, 1),
            (Target::New(end), Target::Measured(_)) => kriged(&self.origin(other), end, 1),
            (Target::New(_), Target::New(end)) => kriged(origin, end, 2),
        };
        let floor_ms = km * metric.least_ms_per_km();
        let [low_ms, predicted_ms, high_ms] = interval.map(|value| (value * units.ms).max(floor_ms));
        DelayEstimate { predicted_ms, low_ms, high_ms }
    }
}
