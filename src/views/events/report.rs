//! What the panel of the events view shows.

use serde::Serialize;

use crate::views::report::ListEntry;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct EventsReport {
    /// How many events are shown, how many pass the filters, and how many there are.
    pub counts: [usize; 3],
    /// The minimum impact in force, and the maximum of any event.
    pub impacts: [usize; 2],
    /// The times of the first traceroute and the last.
    pub span: [f64; 2],
    /// Whether times are Unix seconds.
    pub is_timed: bool,
    /// The shown events of greatest impact.
    pub greatest: Vec<ListEntry>,
    /// The targets that the filter can choose from, the most frequent first.
    pub targets: Vec<String>,
    /// The probes' AS numbers, the most frequent first.
    pub probe_systems: Vec<u32>,
    /// The causes' ASes and then their addresses, the most frequent first.
    pub causes: Vec<String>,
}
