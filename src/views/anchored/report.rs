//! What the panel of the anchored view shows.

use serde::Serialize;

use crate::anchored::{AnchoredMeasures, Readability, Rectilinear, Settings};

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct AnchoredReport {
    /// The settings in force, which in a stored result are its own.
    pub settings: Settings,
    /// How many nodes are shown, how many have no place, and how many there are.
    pub counts: [usize; 3],
    /// `None` until the layout is finished.
    pub measures: Option<AnchoredMeasures>,
    /// The layout without its unlocated nodes, which compares with the measures at places. `None` if none is shown.
    pub located: Option<Readability>,
    /// The outcome of the search for a rectilinear drawing, if one was asked for.
    pub rectilinear: Option<Rectilinear>,
}
