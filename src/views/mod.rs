//! The views of the data, each a plug-in in a folder of its own, and the one table that lists them.
//!
//! A view is a [`View`], which its [`Plugin`] opens. `graph` has what the views that draw a 3D scene share, and
//! `diagram` what the 2D ones do. ARCHITECTURE.md says how to add one.

pub mod anchored;
pub mod data;
pub mod details;
pub mod diagram;
pub mod embedding;
pub mod events;
pub mod export;
pub mod graph;
pub mod manifold;
pub mod plugin;
pub mod query;
pub mod report;
pub mod routes;
mod search;
pub mod stream;
pub mod table;
#[cfg(test)]
pub mod typescript;
mod view;

pub use plugin::Plugin;
pub use view::{Frame, View};

use crate::state::ViewKind;

/// The plug-in that shows a view.
pub fn plugin(kind: ViewKind) -> &'static Plugin {
    match kind {
        ViewKind::Routes => &routes::PLUGIN,
        ViewKind::Events => &events::PLUGIN,
        ViewKind::Stream => &stream::PLUGIN,
        ViewKind::Manifold => &manifold::PLUGIN,
        ViewKind::Auto | ViewKind::Geometry(_) => &embedding::PLUGIN,
        ViewKind::Anchored => &anchored::PLUGIN,
    }
}
