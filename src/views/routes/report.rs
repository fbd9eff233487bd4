//! What the panel of the routes view shows.

use serde::Serialize;

use super::choice::TracerouteChoice;
use crate::views::report::ListEntry;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RoutesReport {
    #[serde(flatten)]
    pub choice: TracerouteChoice,
    /// The ids of the clusters that can open.
    pub clusters: Vec<String>,
    /// The end of each round.
    pub moments: Vec<f64>,
    /// The index of the round that is shown.
    pub moment: usize,
    /// How many routes change in each round.
    pub changes: Vec<usize>,
    /// The routes that change in the round that is shown.
    pub changed: Vec<ListEntry>,
    /// The RTTs of the probes that are selected or, with none, of those that have just changed.
    pub delays: Vec<RouteCurve>,
    /// How many probes come through each upstream, from the bottom of a stream to its top.
    pub upstreams: Vec<RouteCurve>,
    /// The lower edge of that stream.
    pub baseline: Vec<f64>,
}

/// A value for each round.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RouteCurve {
    /// The id of a probe or an upstream.
    pub id: String,
    /// Its colour, as `#rrggbb`.
    pub color: String,
    /// `None` where there is no value.
    pub values: Vec<Option<f64>>,
}
