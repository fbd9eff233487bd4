//! What the manifold's panel shows.

use std::collections::BTreeMap;

use serde::Serialize;

use super::layers::MapLayers;
use super::map::Map;
use crate::manifold::result::{Dropped, Fit, UsedSettings};
use crate::manifold::{Assumption, SeriesPipeline};
use crate::numeric::format::round_step;
use crate::views::query::Payload;

pub const NAME: &str = "manifold";

/// The state of a manifold.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ManifoldReport {
    /// The settings in force, with the defaults that were chosen from the data.
    pub settings: UsedSettings,
    /// Whether the places are on the Earth, and not in a plane.
    pub geographic: bool,
    /// The number of vertices along a side of the mesh.
    pub grid: u32,
    /// The exaggeration of the display heights, before the style's own factor.
    pub exaggeration: f64,
    /// The number of places after clustering.
    pub places: usize,
    /// The number of pairs within the threshold.
    pub edges: usize,
    pub dropped: Vec<Dropped>,
    /// What was assumed or doubted under the settings in force.
    pub assumptions: Vec<Assumption>,
    /// How well the great circle and the geodesic predict the RTTs.
    pub fit: Fit,
    /// The distribution of the pairs' residual delays, if there are any.
    pub residuals: Option<Histogram>,
    /// The thresholds of the sweep, in milliseconds.
    pub sweep: Vec<f64>,
    /// What the panels of the map's layers show.
    #[cfg_attr(test, ts(type = "MapLayerPanels"))]
    pub layers: BTreeMap<&'static str, Payload>,
}

/// Counts in equal bins from 0. The last also has all that lie beyond it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Histogram {
    /// The end of the last bin.
    pub high: f64,
    pub counts: Vec<u32>,
}

impl ManifoldReport {
    /// A stored result may have no `pipeline`, if its data cannot make a manifold again.
    pub fn new(map: Map, exaggeration: f64, pipeline: Option<&SeriesPipeline>, layers: &MapLayers) -> Self {
        let manifold = map.manifold;
        Self {
            settings: manifold.settings.clone(),
            geographic: map.is_geographic(),
            grid: manifold.mesh.grid,
            exaggeration,
            places: manifold.places.len(),
            edges: manifold.edges.len(),
            dropped: manifold.dropped.clone(),
            assumptions: pipeline.map(SeriesPipeline::assumptions).unwrap_or_default(),
            fit: manifold.fit.clone(),
            residuals: pipeline.and_then(|pipeline| histogram(pipeline.residuals_ms())),
            sweep: pipeline.map(SeriesPipeline::sweep_thresholds).unwrap_or_default(),
            layers: layers.panels(map),
        }
    }
}

/// Ends a little past the 90th percentile, since the long tail holds no threshold worth choosing.
fn histogram(mut values: Vec<f64>) -> Option<Histogram> {
    const BINS: usize = 48;
    let rank = values.len().checked_sub(1)? * 9 / 10;
    let reach = (1.1 * *values.select_nth_unstable_by(rank, f64::total_cmp).1).max(1e-3);
    let high = (reach / round_step(reach / 10.0)).ceil() * round_step(reach / 10.0);
    let mut counts = vec![0; BINS];
    for value in values {
        counts[((value / high * BINS as f64) as usize).min(BINS - 1)] += 1;
    }
    Some(Histogram { high, counts })
}
