//! From a dataset to the residual graph: which places count, which are merged, and which pairs are edges.

mod canonical_order;
mod cities;
mod city_names;
mod clustering;
mod clusters;
mod faster_than_light;
mod first_threshold;
mod input;
mod linkage;
mod metric;
mod mislocated;
mod missing_positions;
mod plausibility;
mod reference_speed;
mod residual_graph;
mod site_delays;
mod sites;
mod threshold;
mod triangle_violations;

pub use canonical_order::pair_order;
pub use clusters::Clusters;
pub use input::{ManifoldInput, check_snapshot, has_measurements, least_each_way_ms};
pub use metric::{PlaceMetric, Speed, reference_rtt_ms};
pub use plausibility::is_asymmetric;
pub use residual_graph::ResidualGraph;
pub use site_delays::SiteDelays;
pub use sites::ValidatedSites;
pub use triangle_violations::{Relay, relays};

/// What is known about two places: a measurement, an edge of the input's graph, or several merged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    pub ends: [u32; 2],
    pub rtt_ms: Option<f64>,
    /// The curvature that the input gave, if any.
    pub curvature: Option<f64>,
}

impl Link {
    /// Its ends, whatever its direction: the lesser comes first.
    fn pair(&self) -> [u32; 2] {
        let [a, b] = self.ends;
        [a.min(b), a.max(b)]
    }
}

/// Differences of delay smaller than this are rounding errors, in milliseconds.
pub const ROUNDING_MS: f64 = 1e-9;

/// The quantile at a fraction from 0 to 1, taking the lower of two neighbours. `None` when there are no values.
pub fn quantile(values: &mut [f64], fraction: f64) -> Option<f64> {
    let rank = (values.len().checked_sub(1)? as f64 * fraction) as usize;
    Some(*values.select_nth_unstable_by(rank, f64::total_cmp).1)
}

/// The least number with two significant digits that is not below a positive one.
pub fn round_up(value: f64) -> f64 {
    round_up_to(value, 2)
}

fn round_up_to(value: f64, significant_digits: u8) -> f64 {
    let digits = f64::from(significant_digits - 1) - libm::log10(value).floor();
    // Only positive powers of ten are exact, and dividing by one gives the nearest double to the decimal.
    let power = libm::exp10(digits.abs());
    if digits >= 0.0 { (value * power).ceil() / power } else { (value / power).ceil() * power }
}
