//! Streamgraphs: the order of the layers, the baseline under them, and their labels. See docs/stream.md.

mod baseline;
pub mod labels;
mod order;
mod result;
mod settings;
mod steps;
mod two_opt;

pub use result::Streamgraph;
pub use settings::{Settings, StreamBaseline, StreamOrder};
use steps::Steps;

use crate::data::{Sorting, TimeSeries};

/// Orders the layers and finds their baseline. It runs to the end in one call, and is not sliced.
pub fn solve(series: &TimeSeries, settings: &Settings) -> Streamgraph {
    // Ties go to the earlier layer, so layers in the chance order of a table's rows are first sorted by name.
    if series.layers_are_rows && settings.order != StreamOrder::Given {
        let mut by_name = TimeSeries { layers_are_rows: false, ..series.clone() };
        by_name.layers.order_by(|a, b| a.name.cmp(&b.name));
        return solve(&by_name, settings);
    }
    let steps = Steps::of(series);
    let order = order::find(series, &steps, settings);
    let shifts = baseline::shifts(&steps, &order, settings.baseline);
    let wiggle = steps.wiggle(&order, &shifts) * steps.unit * steps.unit;
    Streamgraph {
        format: Streamgraph::FORMAT.to_owned(),
        version: 1,
        times: series.times.clone(),
        are_dates: series.are_dates,
        quantity: series.quantity.clone(),
        baseline: baseline::heights(series, &shifts, steps.unit, settings.baseline),
        layers: order.iter().map(|&layer| series.layers[layer].clone()).collect(),
        // JSON has no infinity.
        wiggle: wiggle.min(f64::MAX),
        settings: settings.clone(),
    }
}
