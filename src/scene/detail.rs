//! Level of detail: which of a graph's marks wait until the camera comes closer.

use serde::{Deserialize, Serialize};

/// The zoom from which each mark of a graph is drawn, as a multiple of the home camera's. A mark of 1 or less is
/// always drawn, and so are all if the list is empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Detail {
    /// One for each stroke. They never rise, since the main strokes come last and lie on top.
    pub strokes: Vec<f32>,
    /// One for each dot.
    pub dots: Vec<f32>,
}
