//! How the error falls as dimensions are added, and how many a graph needs (Zhang, Yang and Radicchi,
//! "Model-free Hidden Geometry of Complex Networks", 2021, appendix E).

use serde::Serialize;

use super::methods::Method;
use super::methods::options::Weighting;
use super::pipeline::Pipeline;
use super::settings::Settings;
use crate::data::Dataset;
use crate::error::Result;
use crate::task::{Progress, Stepper};

/// The dimensions that are tried.
const DIMENSIONS: [u32; 12] = [1, 2, 3, 4, 6, 9, 13, 20, 30, 45, 67, 100];
/// The paper's `ε`: how far above its limit the error may be at the optimal dimension.
const ACCURACY: f64 = 0.05;

/// Relative error against dimension.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DimensionCurve {
    /// The method by which the layouts were made.
    pub method: Method,
    /// Their weighting, if the method has one.
    pub weighting: Weighting,
    /// Each dimension that was tried, with the distortion there.
    pub errors: Vec<(u32, f64)>,
    /// The fitted curve, once every dimension has been tried.
    pub fit: Option<DimensionFit>,
}

/// The curve `limit + size · dimension^−exponent`.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DimensionFit {
    /// The error that no number of dimensions removes.
    pub limit: f64,
    /// How far the error in one dimension is above the limit.
    pub size: f64,
    /// How fast the error falls with the dimension.
    pub exponent: f64,
    /// The least dimension at which the curve is within 0.05 of its limit.
    pub optimal: u32,
    /// The curve at each dimension that was tried.
    pub errors: Vec<f64>,
}

impl DimensionFit {
    /// Fits by least squares, with neither `limit` nor `size` below zero. At each exponent the problem is linear.
    pub fn new(errors: &[(u32, f64)]) -> Self {
        let mean = |values: &mut dyn Iterator<Item = f64>| values.sum::<f64>() / errors.len() as f64;
        let at = |exponent: f64| {
            let points =
                errors.iter().map(|&(dimension, error)| (libm::pow(dimension.into(), -exponent), error));
            let [x, y, xx, xy] = [|x, _| x, |_, y| y, |x, _| x * x, |x, y| x * y]
                .map(|term: fn(f64, f64) -> f64| mean(&mut points.clone().map(|(x, y)| term(x, y))));
            let size = ((xy - x * y) / (xx - x * x)).max(0.0);
            let (limit, size) = if y >= size * x { (y - size * x, size) } else { (0.0, xy / xx) };
            let optimal = libm::pow(size / ACCURACY, 1.0 / exponent).ceil().max(1.0) as u32;
            let errors = points.clone().map(|(x, _)| limit + size * x).collect();
            let misfit = mean(&mut points.map(|(x, y)| (limit + size * x - y).powi(2)));
            (misfit, Self { limit, size, exponent, optimal, errors })
        };
        let fits = (11..=800).map(|hundredths| at(f64::from(hundredths) / 100.0));
        fits.fold(at(0.1), |best, next| if next.0 < best.0 { next } else { best }).1
    }
}

/// Embeds one graph in more and more dimensions.
pub struct DimensionSweep {
    pipeline: Pipeline,
    settings: Settings,
    errors: Vec<(u32, f64)>,
}

impl DimensionSweep {
    /// Uses the settings' method if it takes dimensions, and otherwise the default for the graph's size.
    pub fn new(dataset: &Dataset, settings: &Settings) -> Result<Self> {
        let method = settings.method.filter(|method| method.takes_dimensions());
        let weighting = settings.weighting.filter(|_| method == settings.method);
        let (geometry, moment, warm_start) = (None, None, false);
        let highest =
            Settings { method, weighting, geometry, moment, warm_start, dimensions: 100, ..settings.clone() };
        let mut pipeline = Pipeline::new(dataset)?;
        // What suits the most dimensions suits them all.
        pipeline.configure(&highest)?;
        let settings =
            Settings { method: Some(pipeline.method()), weighting: Some(highest.weighting()), ..highest };
        Ok(Self { pipeline, settings, errors: Vec::new() })
    }

    /// The curve over the dimensions that have been tried so far.
    pub fn curve(&self) -> DimensionCurve {
        let fit = (self.errors.len() == DIMENSIONS.len()).then(|| DimensionFit::new(&self.errors));
        let (method, weighting) = (self.pipeline.method(), self.settings.weighting());
        DimensionCurve { method, weighting, errors: self.errors.clone(), fit }
    }
}

impl Stepper for DimensionSweep {
    fn step(&mut self) -> Progress {
        let done = self.errors.len();
        let Some(&dimensions) = DIMENSIONS.get(done) else { return Progress::Done };
        let settings = Settings { dimensions, ..self.settings.clone() };
        self.pipeline.configure(&settings).expect("more dimensions were accepted");
        let progress = match self.pipeline.step() {
            Progress::Working(progress) => progress,
            Progress::Done => {
                let layout = self.pipeline.current().expect("a finished pipeline has a result");
                self.errors.push((dimensions, layout.quality.distortion));
                1.0
            }
        };
        Progress::Working((done as f64 + progress) / DIMENSIONS.len() as f64)
    }
}
