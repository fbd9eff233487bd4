//! Networks tied to a map: a readable layout on a layer above the nodes' places. See docs/anchored.md.
//!
//! [`MapPlane`] puts the places in the area of interest and `visible` picks the nodes to show. `springs` and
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

pub use layout::AnchoredLayout;
pub use map_plane::MapPlane;
pub use measures::Readability;
pub use perspective::{AREA_ASPECT, TILT, VIEW_ASPECT, inverse_perspective, perspective};
pub use result::{Anchored, AnchoredLink, AnchoredMeasures, AnchoredNode, MAX_NODES, Rectilinear};
pub use settings::{Area, Settings};
