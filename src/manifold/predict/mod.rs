//! The predictors of delay: a line in the great-circle distance, and one in the geodesic's length.

mod cross_validation;
pub mod regression;
mod verdict;
pub(super) mod warnings;

use self::regression::{MeasuredPair, Predictor, RegressionModel, r2};
use super::base_mesh::BaseMesh;
use super::geodesic::Geodesics;
use super::network::Clusters;
use super::result::{Fit, Line, Pair, pair_index};
use super::stage_settings::RegressionSettings;
use crate::task::{Progress, Stepper};
pub use cross_validation::Folds;

/// The pairs that have a delay.
pub(super) fn samples(clusters: &Clusters) -> Vec<MeasuredPair> {
    clusters
        .links
        .iter()
        .filter_map(|link| Some(MeasuredPair { ends: link.ends, ms: link.rtt_ms? }))
        .collect()
}

/// The great-circle distance of each pair.
pub(super) fn kilometres(clusters: &Clusters, samples: &[MeasuredPair]) -> Vec<f64> {
    samples
        .iter()
        .map(|sample| clusters.metric.km(sample.ends[0] as usize, sample.ends[1] as usize))
        .collect()
}

pub(super) fn regression_model(settings: RegressionSettings, clusters: &Clusters) -> RegressionModel {
    let RegressionSettings { access_delays, is_robust } = settings;
    RegressionModel { places: clusters.places.len(), access_delays, is_robust }
}

/// What a surface predicts.
pub(super) struct Prediction {
    pub fit: Fit,
    /// Each place's access delay, if the model has them. The lowest is 0.
    pub access_ms: Option<Vec<f64>>,
}

/// Measures the geodesic of every pair of places, in the order `(0, 1)`, `(0, 2)` … `(1, 2)` ….
pub(super) struct PairLengths {
    geodesics: Geodesics,
    side: usize,
    places: usize,
    is_quick: bool,
    next: [usize; 2],
    lengths: Vec<f64>,
}

impl PairLengths {
    /// A frame of a series always uses [`Geodesics::quick_length`].
    pub fn new(clusters: &Clusters, base_mesh: &BaseMesh, heights: &[f64], is_series_frame: bool) -> Self {
        /// With more places, trying every path round the hills would take longer than the fit.
        const MAX_PLACES_FOR_FULL_SEARCH: usize = 64;
        let points: Vec<[f64; 2]> = clusters.places.iter().map(|place| [place.x, place.y]).collect();
        let (geodesics, places) = (Geodesics::new(base_mesh, heights, &points), points.len());
        let is_quick = is_series_frame || places > MAX_PLACES_FOR_FULL_SEARCH;
        Self {
            geodesics,
            side: base_mesh.vertices().isqrt(),
            places,
            is_quick,
            next: [0, 1],
            lengths: Vec::new(),
        }
    }

    /// The lengths of some pairs. This, [`Self::predict`] and [`Self::table`] need all steps to be done.
    pub fn of(&self, samples: &[MeasuredPair]) -> Vec<f64> {
        let index = |[a, b]: [usize; 2]| pair_index(self.places, a, b);
        samples.iter().map(|sample| self.lengths[index(sample.ends.map(|end| end as usize))]).collect()
    }

    /// Both predictors, fitted on all measured pairs. The great circle's is always the plain least-squares line.
    pub fn predict(&self, clusters: &Clusters, model: RegressionModel) -> Prediction {
        let samples = samples(clusters);
        let fit_on = |model: RegressionModel, distances: Vec<f64>| {
            let predictor = Predictor::fitted(model, &samples, &distances);
            let r2 = predictor
                .as_ref()
                .and_then(|predictor| r2(&predictor.errors(&samples, &distances), &samples));
            (predictor, r2)
        };
        let plain = RegressionModel { access_delays: false, is_robust: false, ..model };
        let (great_circle, great_circle_r2) = fit_on(plain, kilometres(clusters, &samples));
        let (own, geodesic_r2) = fit_on(model, self.of(&samples));
        let min_access_ms = own.iter().flat_map(|own| &own.access).copied().fold(0.0, f64::min);
        let geodesic =
            own.as_ref().map(|own| Line { intercept: own.line.intercept + 2.0 * min_access_ms, ..own.line });
        let great_circle = great_circle.map(|predictor| predictor.line);
        Prediction {
            fit: Fit { great_circle_r2, geodesic_r2, great_circle, geodesic, held_out: None },
            access_ms: own
                .filter(|_| model.access_delays)
                .map(|own| own.access.iter().map(|ms| ms - min_access_ms).collect()),
        }
    }

    pub fn table(&self, clusters: &Clusters, prediction: &Prediction) -> Vec<Pair> {
        let mut links = clusters.links.iter().peekable();
        let access_ms = |a: usize, b: usize| prediction.access_ms.as_ref().map_or(0.0, |ms| ms[a] + ms[b]);
        let ends = (0..self.places).flat_map(|a| (a + 1..self.places).map(move |b| [a, b]));
        (ends.zip(&self.lengths))
            .map(|([a, b], &geodesic)| Pair {
                source: clusters.places[a].id.clone(),
                target: clusters.places[b].id.clone(),
                rtt_ms: links.next_if(|link| link.ends == [a as u32, b as u32]).and_then(|link| link.rtt_ms),
                measured_between: clusters.measured_between([a as u32, b as u32]),
                great_circle_km: clusters.metric.km(a, b),
                geodesic,
                predicted_ms: prediction
                    .fit
                    .geodesic
                    .map(|line| (line.at(geodesic) + access_ms(a, b)).max(0.0)),
            })
            .collect()
    }
}

impl Stepper for PairLengths {
    fn step(&mut self) -> Progress {
        /// The work of a slice, in rows of the mesh crossed: 2000 paths at the default grid.
        const SLICE_ROWS: usize = 100_000;
        // How many times dearer a path is when it takes a global search.
        let search_cost = if self.is_quick { 5 } else { 50 };
        let mut rows = 0;
        while let [a, b] = self.next
            && b < self.places
        {
            if rows >= SLICE_ROWS {
                let total = self.places * (self.places - 1) / 2;
                return Progress::Working(self.lengths.len() as f64 / total as f64);
            }
            let measure = if self.is_quick { Geodesics::quick_length } else { Geodesics::length };
            self.lengths.push(measure(&mut self.geodesics, a, b));
            rows += self.side * if self.geodesics.needs_search(a, b) { search_cost } else { 1 };
            self.next = if b + 1 < self.places { [a, b + 1] } else { [a + 1, a + 2] };
        }
        Progress::Done
    }
}
