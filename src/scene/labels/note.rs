//! Text that a scene attaches to a line. It is apart from the placement of labels, which depends on the scene.

use serde::{Deserialize, Serialize};

use crate::scene::projection::ScenePoint;

/// A text on a line, such as the delay of an isochrone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub text: String,
    /// Where it may stand, the best first.
    pub points: Vec<ScenePoint>,
}
