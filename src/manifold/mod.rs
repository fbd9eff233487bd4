//! The latency manifold of Jasina et al., "Matisse: Visualizing Measured Internet Latencies as Manifolds".
//!
//! `network` turns RTTs into a graph with Ollivier-Ricci curvatures. Heights over a [`base_mesh`] are fitted to
//! those by [`surface`] on the map and by [`globe`] on the sphere, or to the RTTs themselves by [`latency`].
//! `geodesic` and [`predict`] measure the surface. [`Pipeline`] runs these stages in turn, and `stage_settings`
//! says which settings each depends on. docs/manifold.md describes the method.

mod assumption;
pub mod backbone;
pub mod base_mesh;
pub mod findings;
mod frame;
mod geodesic;
pub mod globe;
pub mod latency;
mod network;
mod pipeline;
pub mod place_names;
pub mod predict;
mod query;
pub mod result;
mod run;
mod series;
mod settings;
pub mod simulate;
mod solver;
mod stage_settings;
pub mod surface;
mod unplaced;

pub use assumption::{Assumption, Topic};
pub use geodesic::{Geodesics, distances_from, geodesic};
pub use network::{
    PlaceMetric, SiteDelays, Speed, has_measurements, is_asymmetric, least_each_way_ms, quantile,
};
pub use pipeline::Pipeline;
pub use result::{Manifold, MeshFrame, measured_members};
pub use series::{
    DifferenceBaseline, DifferenceField, DifferenceSettings, ManifoldSeries, Quantity, SeriesFrame,
    SeriesPipeline, ThresholdSweep,
};
pub use settings::{Base, Fitting, Settings};
pub use surface::discrete_curvature::gaussian_curvature;
pub use surface::surface_height;
pub use unplaced::{Unplaced, is_bare_matrix, latencies_of};
