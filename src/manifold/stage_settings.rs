//! The settings that each cached stage of the pipeline depends on.
//!
//! A stage is given only its own struct, which is also its cache key. So it cannot read a setting that its key
//! leaves out. Its cached output is reused only while that key and its input from earlier stages are the same.

use super::settings::{Base, Fitting, Settings};

/// [`Settings`], split by the stages that read them. A setting may be in several.
#[derive(Clone, PartialEq)]
pub struct StageSettings {
    pub sites: SiteSettings,
    pub clusters: ClusterSettings,
    pub graph: ResidualGraphSettings,
    pub surface: SurfaceSettings,
    pub prediction: RegressionSettings,
}

/// Decides which places are usable, and their map projection.
#[derive(Clone, PartialEq)]
pub struct SiteSettings {
    pub snapshot: u32,
    pub speed_km_per_s: Option<f64>,
    pub keep: Vec<String>,
    /// The latency fit needs a projection that keeps lengths.
    pub fit: Fitting,
    pub base: Option<Base>,
}

/// Decides which places are merged.
#[derive(Clone, Copy, PartialEq)]
pub struct ClusterSettings {
    pub cluster_km: Option<f64>,
    pub first_defaults: bool,
}

/// Decides which pairs are fitted, and which are edges. They are selected on every change, and the later stages
/// compare the selections, so a threshold that leaves the same edges keeps the curvatures and the surface.
#[derive(Clone, Copy, PartialEq)]
pub struct ResidualGraphSettings {
    pub threshold_ms: Option<f64>,
    pub without_violations: bool,
    pub first_defaults: bool,
}

/// Decides the surface, and with it the geodesics.
#[derive(Clone, Copy, PartialEq)]
pub struct SurfaceSettings {
    pub fit: Fitting,
    pub grid: u32,
    pub smoothness: Option<f64>,
}

/// Decides the regression of delay on geodesic length. The latency fit's surface depends on it too.
#[derive(Clone, Copy, PartialEq)]
pub struct RegressionSettings {
    pub access_delays: bool,
    /// Whether the regression minimises the Huber loss.
    pub is_robust: bool,
}

impl StageSettings {
    /// The pattern has no `..` and may leave nothing unused, so a new setting compiles only once a stage has it.
    #[deny(unused_variables)]
    pub fn new(settings: &Settings) -> Self {
        let &Settings {
            threshold_ms,
            cluster_km,
            grid,
            smoothness,
            fit,
            access_delays,
            base,
            speed_km_per_s,
            without_violations,
            ref keep,
            snapshot,
            first_defaults,
        } = settings;
        Self {
            sites: SiteSettings { snapshot, speed_km_per_s, keep: keep.clone(), fit, base },
            clusters: ClusterSettings { cluster_km, first_defaults },
            graph: ResidualGraphSettings { threshold_ms, without_violations, first_defaults },
            surface: SurfaceSettings { fit, grid, smoothness },
            prediction: RegressionSettings { access_delays, is_robust: fit == Fitting::Latency },
        }
    }
}
