//! The message by which the worker changes what the page shows.

use serde::{Deserialize, Serialize};

use super::basemap::Basemap;
use super::{Placement, Scene, Selection};

/// What the worker sends to the page's viewer. Whatever is left out stays as it was.
#[derive(Default, Serialize, Deserialize)]
pub struct Update {
    /// Whether this is other data than before, so that nothing should morph or carry over.
    pub fresh: bool,
    /// Whether this is another layout in the same view, in which the camera keeps to the node in its middle.
    pub is_same_view: bool,
    /// The map under a terrain. It is large, and changes only with the data.
    pub basemap: Option<Basemap>,
    /// A whole new picture.
    pub scene: Option<Scene>,
    /// New places for the same nodes, while a layout settles.
    pub placement: Option<Placement>,
    /// What the user has picked.
    pub selection: Option<Selection>,
}
