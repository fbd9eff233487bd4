//! Networks tied to a map: a readable layout on a layer above the nodes' places. See docs/anchored.md.
//!
//! [`MapPlane`] puts the places in the area of interest and `sight` picks the nodes to show. `springs` and
//! `untangle` move them on the view plane, unless [`rectilinear`] has found an exact drawing.

mod layout;
mod map_plane;
mod measures;
mod perspective;
pub mod rectilinear;
mod result;
mod settings;
mod springs;
mod untangle;
mod visible;

pub use layout::{AnchoredLayout, MAX_NODES};
pub use map_plane::MapPlane;
pub use measures::AnchoredMeasures;
pub use perspective::{AREA_ASPECT, TILT, VIEW_ASPECT, inverse_perspective, perspective};
pub use result::{Anchored, AnchoredLink, AnchoredNode, Rectilinear};
pub use settings::{Area, Settings};
