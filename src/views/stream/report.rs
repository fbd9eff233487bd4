//! What the panel of the stream view shows.

use serde::Serialize;

use crate::stream::Settings;
use crate::views::routes::choice::TracerouteChoice;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StreamReport {
    /// What the layers measure.
    pub quantity: String,
    /// The settings in force, which in a stored result are its own.
    pub settings: Settings,
    /// The wiggle, as a fraction of that of the file's order on a flat baseline.
    pub calm: Option<f64>,
    /// For a stream of upstreams, the traceroutes that it counts.
    pub traceroutes: Option<TracerouteChoice>,
}
