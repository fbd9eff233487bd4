//! What the manifold's panel shows.

use serde::Serialize;

use crate::data::Coordinates;
use crate::manifold::Manifold;
use crate::manifold::result::{Dropped, Fit, UsedSettings};
use crate::numeric::format::round_step;
use crate::session::Workspace;

/// The state of a manifold.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ManifoldReport {
    /// With the choices made from the data.
    pub settings: UsedSettings,
    /// Whether the places are on the Earth, and not in a plane.
    pub geographic: bool,
    /// Vertices along a side.
    pub grid: u32,
    /// Of the display heights, before the style's own factor.
    pub exaggeration: f64,
    /// After clustering.
    pub places: usize,
    /// Within the threshold.
    pub edges: usize,
    /// The places left out.
    pub dropped: Vec<Dropped>,
    /// The two predictors.
    pub fit: Fit,
    /// Of the pairs' residual delays, if there are any.
    pub residuals: Option<Histogram>,
}

/// Counts in equal bins from 0. The last also has all that lie beyond it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Histogram {
    /// The end of the last bin.
    pub high: f64,
    /// From the lowest bin.
    pub counts: Vec<u32>,
}

impl Workspace {
    pub(super) fn of_manifold(&self, manifold: &Manifold) -> ManifoldReport {
        ManifoldReport {
            settings: manifold.settings,
            geographic: manifold.frame.coordinates == Coordinates::Geographic,
            grid: manifold.mesh.grid,
            exaggeration: manifold.mesh.exaggeration,
            places: manifold.places.len(),
            edges: manifold.edges.len(),
            dropped: manifold.dropped.clone(),
            fit: manifold.fit.clone(),
            residuals: self.manifold.as_ref().and_then(|pipeline| histogram(pipeline.residuals_ms())),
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
