//! `--compare` and `--dimension-curve`: many layouts of one graph, as a table.

use std::sync::LazyLock;
use std::time::Instant;

use crate::cli::{Common, Failure, input::Input, output, progress};
use crate::embedding::Settings;
use crate::embedding::comparison::{ComparisonOutcome, ComparisonRow, MethodComparison};
use crate::embedding::dimension::{DimensionCurve, DimensionSweep};
use crate::formats::write::{Cell, Csv};

/// The columns of a comparison that hold numbers, which are empty for a method that was refused.
const MEASURES: [(&str, Measure); 8] = [
    ("seconds", |outcome| (outcome.seconds * 1e4).round() / 1e4),
    ("stress", |outcome| outcome.quality.stress),
    ("distortion", |outcome| outcome.quality.distortion),
    ("neighbourhood_error", |outcome| outcome.measures.neighbourhood_error),
    ("cluster_distance", |outcome| outcome.measures.cluster_distance.unwrap_or(f64::NAN)),
    ("pair_distortion", |outcome| outcome.measures.pair_distortion),
    ("worst_pair_distortion", |outcome| outcome.measures.worst_pair_distortion),
    ("distorted_pairs", |outcome| outcome.measures.distorted_pairs),
];

type Measure = fn(&ComparisonOutcome) -> f64;

pub fn compare(input: &Input, settings: &Settings, common: &Common) -> Result<(), Failure> {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    output::form(common, &[("csv", ())])?;
    let comparison =
        MethodComparison::new(&input.load()?.dataset, settings, || START.elapsed().as_secs_f64());
    let mut comparison = comparison.map_err(|error| input.blame(error))?;
    progress::finish(&mut comparison);
    let mut csv =
        Csv::new(["method", "geometry"].into_iter().chain(MEASURES.map(|column| column.0)).chain(["note"]));
    for ComparisonRow { method, outcome, refusal } in comparison.rows() {
        let (method, geometry) =
            (method.to_string(), serde_json::json!(outcome.as_ref().map(|all| all.geometry)));
        let names = [&method, geometry.as_str().unwrap_or_default()].map(Cell::Text);
        let measures = MEASURES.map(|column| Cell::Number(outcome.as_ref().map_or(f64::NAN, column.1)));
        csv.row(
            names.into_iter().chain(measures).chain([Cell::Text(refusal.as_deref().unwrap_or_default())]),
        );
    }
    output::write(common, csv.finish().as_bytes())
}

pub fn dimension_curve(input: &Input, settings: &Settings, common: &Common) -> Result<(), Failure> {
    output::form(common, &[("csv", ())])?;
    let mut sweep =
        DimensionSweep::new(&input.load()?.dataset, settings).map_err(|error| input.blame(error))?;
    progress::finish(&mut sweep);
    let DimensionCurve { errors, fit, .. } = sweep.curve();
    let fit = fit.expect("a finished sweep has a fit");
    let mut csv =
        Csv::new(["dimensions", "relative_error", "fitted_error", "least_error", "optimal_dimension"]);
    for (&(dimensions, error), &fitted) in errors.iter().zip(&fit.errors) {
        csv.row([dimensions.into(), error, fitted, fit.limit, fit.optimal.into()].map(Cell::Number));
    }
    output::write(common, csv.finish().as_bytes())
}
