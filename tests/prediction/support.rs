//! Simulated networks whose true delays are known, a real one, and scores against them.

use std::collections::HashMap;

use geodesica::data::{Coordinates, Position};
use geodesica::geometry::earth;
use geodesica::manifold::PlaceMetric;
use geodesica::prediction::model::{DelayEstimate, DelayPredictor, Endpoint, Observation, Observations};
use geodesica::task::block_on;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::common::shared;

/// Places and the delay of every pair of them. NaN is a delay that nobody knows.
#[derive(Clone)]
pub struct Truth {
    pub metric: PlaceMetric,
    pub rtt_ms: Vec<Vec<f64>>,
}

/// A number from 0 to 1 that depends only on its arguments, and not on the order of `a` and `b`.
pub fn chance(seed: u64, a: usize, b: usize) -> f64 {
    Pcg64Mcg::seed_from_u64(seed << 40 | (a.min(b) as u64) << 20 | a.max(b) as u64).random()
}

/// Places scattered over an area the size of Europe.
pub fn scattered(coordinates: Coordinates, places: usize) -> PlaceMetric {
    let position = |place: usize| match (coordinates, chance(1, place, place), chance(2, place, place)) {
        (Coordinates::Geographic, x, y) => Position { x: 40.0 * x - 10.0, y: 36.0 + 24.0 * y },
        (Coordinates::Plane, x, y) => Position { x: 3000.0 * x, y: 2500.0 * y },
    };
    PlaceMetric::new(coordinates, (0..places).map(position))
}

impl Truth {
    /// `delay` is given the lesser place, the greater, and the kilometres between them.
    pub fn new(metric: PlaceMetric, delay: impl Fn(usize, usize, f64) -> f64) -> Self {
        let places = 0..metric.points.len();
        let entry = |a: usize, b: usize| delay(a.min(b), a.max(b), metric.km(a.min(b), a.max(b)));
        let rtt_ms = places.clone().map(|a| places.clone().map(|b| entry(a, b)).collect()).collect();
        Self { metric, rtt_ms }
    }

    /// Indirect fibre, access delays, 12 ms between two of three carriers, and skewed noise whose mean is 1 ms, or
    /// 4 ms for the pairs of each [`is_noisy`] place.
    pub fn internet(metric: PlaceMetric) -> Self {
        Self::new(metric, |a, b, km| {
            let access = 4.0 * (chance(3, a, a) + chance(3, b, b));
            let peering = if a % 3 == b % 3 { 0.0 } else { 12.0 };
            let noise = if is_noisy(a) || is_noisy(b) { 4.0 } else { 1.0 };
            0.015 * km + access + peering - noise * (1.0 - chance(4, a, b)).ln()
        })
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        let places = self.rtt_ms.len();
        let all = (0..places).flat_map(move |a| (a + 1..places).map(move |b| (a, b)));
        all.filter(|&(a, b)| !self.rtt_ms[a][b].is_nan())
    }

    /// The pairs that `is_known` accepts, and what each place is to a model of them.
    pub fn observe(&self, is_known: impl Fn(usize, usize) -> bool) -> (Observations, Vec<Endpoint>) {
        let known: Vec<(usize, usize)> = self.pairs().filter(|&(a, b)| is_known(a, b)).collect();
        let mut measured: Vec<usize> = known.iter().flat_map(|&(a, b)| [a, b]).collect();
        measured.sort_unstable();
        measured.dedup();
        let index = |place: usize| measured.binary_search(&place).ok().map(|index| index as u32);
        let observation = |&(a, b): &(usize, usize)| Observation {
            ends: [a, b].map(|place| index(place).unwrap()),
            rtt_ms: self.rtt_ms[a][b],
        };
        let end = |(place, &point)| index(place).map_or(Endpoint::New(point), Endpoint::Measured);
        let pairs = known.iter().map(observation).collect();
        let observations = Observations { metric: self.metric.select(&measured), pairs };
        (observations, self.metric.points.iter().enumerate().map(end).collect())
    }

    /// Fits the pairs that `is_known` accepts, and gives every pair's estimate, after checking what all promise.
    pub fn estimates(&self, is_known: impl Fn(usize, usize) -> bool) -> Vec<Vec<DelayEstimate>> {
        let (observations, ends) = self.observe(is_known);
        let model = fit(&observations);
        let targets = block_on(async |meter| model.targets(&ends, meter).await);
        let rows: Vec<Vec<DelayEstimate>> = ends.iter().map(|&end| model.estimates(end, &targets)).collect();
        for (a, b) in self.pairs() {
            let DelayEstimate { predicted_ms, low_ms, high_ms } = rows[a][b];
            let floor_ms = self.metric.min_rtt_ms([a as u32, b as u32]) * (1.0 - 1e-12);
            let in_order = [floor_ms, low_ms, predicted_ms, high_ms, f64::MAX];
            assert!(in_order.is_sorted(), "{a} to {b}: {in_order:?}");
        }
        for held_out in [&model.validation().pairs, &model.validation().places].into_iter().flatten() {
            let errors = held_out.scores.iter().flat_map(|score| [score.mse_ms2, score.median_error_ms]);
            assert!(errors.chain([held_out.coverage, held_out.median_width_ms]).all(f64::is_finite));
        }
        rows
    }

    /// How the estimates do on the pairs that `is_scored` accepts.
    pub fn score(&self, rows: &[Vec<DelayEstimate>], is_scored: impl Fn(usize, usize) -> bool) -> Score {
        let scored: Vec<(usize, usize)> = self.pairs().filter(|&(a, b)| is_scored(a, b)).collect();
        let mean = |term: fn(DelayEstimate, f64) -> f64| {
            scored.iter().map(|&(a, b)| term(rows[a][b], self.rtt_ms[a][b])).sum::<f64>()
                / scored.len() as f64
        };
        Score {
            rms_ms: mean(|estimate, ms| (estimate.predicted_ms - ms).powi(2)).sqrt(),
            below: mean(|estimate, ms| f64::from(ms < estimate.low_ms)),
            above: mean(|estimate, ms| f64::from(ms > estimate.high_ms)),
            width_ms: mean(|estimate, _| estimate.high_ms - estimate.low_ms),
        }
    }

    /// The score on the pairs that a fit to the others did not see.
    pub fn held_out(&self, is_known: impl Fn(usize, usize) -> bool) -> Score {
        self.score(&self.estimates(&is_known), |a, b| !is_known(a, b))
    }
}

pub fn is_noisy(place: usize) -> bool {
    place % 10 == 5
}

pub fn fit(observations: &Observations) -> DelayPredictor {
    block_on(async |meter| DelayPredictor::fit(observations, 0, meter).await)
}

#[derive(Debug)]
pub struct Score {
    pub rms_ms: f64,
    /// The shares of the delays that lie outside their intervals.
    pub below: f64,
    pub above: f64,
    pub width_ms: f64,
}

impl Score {
    pub fn coverage(&self) -> f64 {
        1.0 - self.below - self.above
    }
}

/// The least delay of each pair of European anchors, but for the pairs that are faster than light.
pub fn european_anchors() -> Option<Truth> {
    let folder = shared("data/latency/europe")?;
    let rows = |name: &str| -> Vec<HashMap<String, String>> {
        csv::Reader::from_path(folder.join(name)).unwrap().deserialize().map(Result::unwrap).collect()
    };
    let probes = rows("probes.csv");
    let position = |probe: &HashMap<String, String>| Position {
        x: probe["longitude"].parse().unwrap(),
        y: probe["latitude"].parse().unwrap(),
    };
    let metric = PlaceMetric::new(Coordinates::Geographic, probes.iter().map(position));
    let index: HashMap<&str, usize> = probes.iter().map(|probe| probe["id"].as_str()).zip(0..).collect();
    let mut least = vec![vec![f64::NAN; probes.len()]; probes.len()];
    for row in rows("latencies.csv") {
        let (a, b) = (index[row["source_id"].as_str()], index[row["target_id"].as_str()]);
        least[a][b] = least[a][b].min(row["rtt"].parse().unwrap_or(f64::NAN));
    }
    Some(Truth::new(metric, |a, b, km| {
        let ms = least[a][b].min(least[b][a]);
        if ms < earth::round_trip_fibre_delay_ms(km) { f64::NAN } else { ms }
    }))
}
