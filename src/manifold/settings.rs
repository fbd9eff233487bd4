//! The manifold's settings. `stage_settings` assigns each to the cached stages that read it.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// Below 8 the mesh shows nothing; beyond 300 it only costs time, since the surface has no finer detail.
const GRID_RANGE: RangeInclusive<u32> = 8..=300;
/// From no smoothing at all to so much that the surface stays the initial spherical cap.
const SMOOTHNESS_RANGE: RangeInclusive<f64> = 0.0..=1000.0;

/// What the surface is fitted to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Fitting {
    /// The network's Ollivier-Ricci curvature, as in the paper
    #[default]
    Curvature,
    /// The measured RTTs, so that geodesic length predicts them
    Latency,
}

/// The base mesh under the heights.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Base {
    /// A square map
    #[default]
    Map,
    /// A triangulated sphere
    Globe,
}

/// The settings of a manifold.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ManifoldSettings"))]
#[serde(default)]
pub struct Settings {
    /// Pairs whose residual delay is at most this become edges. `None` chooses it from the data.
    pub threshold_ms: Option<f64>,
    /// Places nearer than this are merged by single linkage; 0 merges none. `None` merges each city: the places within
    /// 80 km of a better-known one, or within another radius if that does not suit the data.
    pub cluster_km: Option<f64>,
    /// Vertices along a side of the map. The globe's mesh grows with it.
    pub grid: u32,
    /// The regularisation weight λ. `None` is the paper's 0.002 for the curvature fit, and is chosen by
    /// cross-validation for the latency fit.
    pub smoothness: Option<f64>,
    /// What the surface is fitted to.
    pub fit: Fitting,
    /// Whether the prediction adds a fitted access delay for each place.
    pub access_delays: bool,
    /// `None` is the map, unless the places span more than it can show, or lie near a pole.
    pub base: Option<Base>,
    /// The reference speed. `None` is light in fibre or, for travel times, the speed of the fastest.
    pub speed_km_per_s: Option<f64>,
    /// Whether the pairs that violate the triangle inequality are left out of the graph and the fit.
    pub without_violations: bool,
    /// The ids or labels of places whose positions are right. None is dropped for an impossibly low RTT: the other
    /// end of that RTT is dropped instead.
    pub keep: Vec<String>,
    /// Which of the dataset's snapshots to use, counted from 0.
    pub snapshot: u32,
    /// Whether an unset clustering distance and threshold are chosen as the first release chose them. Sessions and
    /// links that it stored have this set, and so keep their pictures.
    pub first_defaults: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            threshold_ms: None,
            cluster_km: None,
            grid: 50,
            smoothness: None,
            fit: Fitting::Curvature,
            access_delays: false,
            base: None,
            speed_km_per_s: None,
            without_violations: false,
            keep: Vec::new(),
            snapshot: 0,
            first_defaults: false,
        }
    }
}

impl Settings {
    /// These settings without the choice of snapshot, which no frame of a series depends on. Every other setting is
    /// kept, so a new one invalidates a series without being listed here.
    pub fn for_all_snapshots(&self) -> Self {
        Self { snapshot: 0, ..self.clone() }
    }

    /// Rejects values that would be invalid for any data.
    pub fn validate(&self) -> Result<()> {
        let refuse = |what: &str, rule: String, found: f64| {
            Err(Error::new(format!("the {what} must be {rule}, not {found:?}")))
        };
        // A residual can be negative, since a cluster's delay may be that of a member nearer than its centre.
        if let Some(threshold) = self.threshold_ms.filter(|ms| !ms.is_finite()) {
            return refuse("threshold", "a number of milliseconds".into(), threshold);
        }
        if let Some(distance) = self.cluster_km.filter(|km| !(km.is_finite() && *km >= 0.0)) {
            return refuse("clustering distance", "a number of kilometres, 0 or more".into(), distance);
        }
        if let Some(speed) = self.speed_km_per_s.filter(|speed| !(1e-9..=1e9).contains(speed)) {
            return refuse("speed", "from 1e-9 to 1e9 kilometres a second".into(), speed);
        }
        if let Some(smoothness) = self.smoothness.filter(|weight| !SMOOTHNESS_RANGE.contains(weight)) {
            let rule = format!(
                "from {} to {} (0.0002 to 0.002 is typical)",
                SMOOTHNESS_RANGE.start(),
                SMOOTHNESS_RANGE.end()
            );
            return refuse("smoothness", rule, smoothness);
        }
        if !GRID_RANGE.contains(&self.grid) {
            let (min, max, found) = (GRID_RANGE.start(), GRID_RANGE.end(), self.grid);
            return Err(Error::new(format!(
                "the grid must have from {min} to {max} vertices a side, not {found}"
            )));
        }
        Ok(())
    }
}
