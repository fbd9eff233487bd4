//! The delay between any two places: the measured one, and the model's with its interval.

use std::rc::Rc;

use super::data::PredictionData;
use super::model::{DelayEstimate, DelayPredictor, Endpoint, PredictionTargets};
use super::place::PredictionPlace;
use crate::data::Position;
use crate::formats::counted;
use crate::numeric::format::{duration, duration_range, rough_duration};
use crate::task::Meter;

/// What is known of the delay between two places.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Delay {
    /// The least measurement. It is 0 from a place to itself.
    pub rtt_ms: Option<f64>,
    pub estimate: DelayEstimate,
}

impl Delay {
    const NONE: Self =
        Self { rtt_ms: Some(0.0), estimate: DelayEstimate { predicted_ms: 0.0, low_ms: 0.0, high_ms: 0.0 } };

    /// The measurement, or else the prediction.
    pub fn ms(self) -> f64 {
        self.rtt_ms.unwrap_or(self.estimate.predicted_ms)
    }

    /// The 90% interval of [`Self::ms`], which for a measurement has no width.
    pub fn interval_ms(self) -> [f64; 2] {
        self.rtt_ms.map_or([self.estimate.low_ms, self.estimate.high_ms], |ms| [ms; 2])
    }

    /// As in `12.4 ms`. A prediction has fewer digits.
    pub fn brief(self) -> String {
        self.rtt_ms.map_or_else(|| rough_duration(self.ms()), duration)
    }

    /// As in `12.4 ms`, or for a prediction `63 ms (51 to 80 ms)`.
    pub fn text(self) -> String {
        self.rtt_ms.map_or_else(|| format!("{} ({})", self.brief(), self.range()), duration)
    }

    /// The interval, as in `51 to 80 ms`.
    pub fn range(self) -> String {
        let [low, high] = self.interval_ms();
        duration_range(low, high)
    }
}

/// Some places, prepared for many questions about the delays to them.
pub struct Destinations {
    pub places: Vec<PredictionPlace>,
    targets: PredictionTargets,
}

/// A fitted model with its data.
pub struct Predictions {
    pub data: Rc<PredictionData>,
    pub predictor: DelayPredictor,
    /// Why the predictions deserve less trust than their intervals suggest, in a sentence.
    pub caveat: Option<String>,
}

fn caveat(data: &PredictionData, predictor: &DelayPredictor) -> Option<String> {
    const DOUBT: &str = "and their intervals may be too narrow";
    if let Some(sources) = data.few_sources() {
        let sources = counted(sources, "place");
        return Some(format!(
            "Every delay is to or from {sources}, so predictions between the others are untested, {DOUBT}."
        ));
    }
    let is_untested = predictor.validation().pairs.is_none();
    is_untested.then(|| format!("There are too few delays to test the predictions on, {DOUBT}."))
}

impl Predictions {
    /// The data must have passed [`PredictionData::check_size`].
    pub async fn fit(data: Rc<PredictionData>, seed: u32, meter: &Meter) -> Self {
        let predictor = DelayPredictor::fit(&data.observations, seed.into(), meter).await;
        Self { caveat: caveat(&data, &predictor), predictor, data }
    }

    pub async fn destinations(&self, places: Vec<PredictionPlace>, meter: &Meter) -> Destinations {
        let ends: Vec<Endpoint> = places.iter().map(|place| place.endpoint).collect();
        Destinations { targets: self.predictor.targets(&ends, meter).await, places }
    }

    /// Prepares the points of a map, each as a new place.
    pub async fn points(&self, positions: &[Position], meter: &Meter) -> PredictionTargets {
        let ends: Vec<Endpoint> =
            positions.iter().map(|&at| Endpoint::New(self.data.metric.point(at))).collect();
        self.predictor.targets(&ends, meter).await
    }

    pub fn between(&self, a: &PredictionPlace, b: &PredictionPlace) -> Delay {
        self.complete(a, b, self.predictor.estimate(a.endpoint, b.endpoint))
    }

    /// The delay from an origin to each of some destinations.
    pub fn row(&self, origin: &PredictionPlace, destinations: &Destinations) -> Vec<Delay> {
        let estimates = self.predictor.estimates(origin.endpoint, &destinations.targets);
        destinations
            .places
            .iter()
            .zip(estimates)
            .map(|(place, estimate)| self.complete(origin, place, estimate))
            .collect()
    }

    /// About how many nanoseconds a [`Self::row`] takes for each destination.
    pub fn work_per_destination(&self) -> usize {
        200 + self.data.observations.metric.points.len()
    }

    /// Adds the measurement to the model's estimate.
    fn complete(&self, a: &PredictionPlace, b: &PredictionPlace, estimate: DelayEstimate) -> Delay {
        /// A prediction is rounded up to a tenth of a microsecond, so that a file need not hold its meaningless digits.
        const STEPS_PER_MS: f64 = 1e4;
        if a.is(b) {
            return Delay::NONE;
        }
        let [predicted_ms, low_ms, high_ms] = [estimate.predicted_ms, estimate.low_ms, estimate.high_ms]
            .map(|ms| (ms * STEPS_PER_MS).ceil() / STEPS_PER_MS);
        Delay {
            rtt_ms: a.index.zip(b.index).and_then(|(a, b)| self.data.measured_ms(a, b)),
            estimate: DelayEstimate { predicted_ms, low_ms, high_ms },
        }
    }
}
