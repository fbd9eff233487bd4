//! The one object that describes a session. Undo, links, saved sessions and the browser API read and write it.
//!
//! Users store it, so a field is never renamed or removed, and a new one has a default.

use serde::{Deserialize, Serialize};

use crate::embedding::{self, Space};
use crate::formats::ReadOptions;
use crate::routing::{events::similarity, routes};
use crate::scene::projection::Camera;
use crate::scene::style::Style;
use crate::session::uses::UseSettings;
use crate::{anchored, manifold, stream};

/// Data, settings, view, camera and selection.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct State {
    /// What is open.
    pub data: Data,
    /// `None` is the view that suits the data.
    pub view: Option<ViewKind>,
    /// For the manifold.
    pub manifold: manifold::Settings,
    /// In a series, what the difference view shows. `None` turns it off.
    pub difference: Option<manifold::DifferenceSettings>,
    /// For the four geometries. Its `geometry` is not read: `view` decides.
    pub embedding: embedding::Settings,
    /// What an embedding is used for.
    pub uses: UseSettings,
    /// For the routes, and for a stream of traceroutes.
    pub routes: routes::Settings,
    /// For the routing events.
    pub events: similarity::Settings,
    /// For the streamgraph.
    pub stream: stream::Settings,
    /// In a streamgraph, the name of the one layer to show.
    pub isolated: Option<String>,
    /// For the network over its map.
    pub anchored: anchored::Settings,
    /// How the result is shown.
    pub style: Style,
    /// `None` fits the picture to the viewport.
    pub camera: Option<Camera>,
    /// The ids of the picked nodes.
    pub selection: Vec<String>,
}

/// The files of a session. When `files` is empty, they are fetched from `example` or `urls`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct Data {
    /// As the user gave them.
    pub files: Vec<DataFile>,
    /// What the user has said about their columns.
    pub reading: ReadOptions,
    /// The id of the gallery's example that they are.
    pub example: Option<String>,
    /// Where they came from.
    pub urls: Vec<String>,
}

/// A file, in a form that JSON can hold.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct DataFile {
    /// Its name.
    pub name: String,
    /// Its text or, if `base64` is set, its bytes.
    pub content: String,
    /// For a file that is not UTF-8.
    pub base64: bool,
}

/// A way to see the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "View"))]
#[serde(rename_all = "kebab-case")]
pub enum ViewKind {
    /// The curved map.
    Manifold,
    /// Whichever of the four geometries fits best.
    Auto,
    /// The plane.
    Euclidean,
    /// The hyperbolic plane.
    Hyperbolic,
    /// The sphere.
    Spherical,
    /// The torus.
    Toroidal,
    /// A network on a layer above its map.
    Anchored,
    /// The routes from probes to a target.
    Routes,
    /// Routing events.
    Events,
    /// A streamgraph.
    Stream,
}

impl ViewKind {
    /// Those with a geometry, in the order of the view switcher.
    pub const CURVED: [Self; 6] =
        [Self::Manifold, Self::Auto, Self::Euclidean, Self::Hyperbolic, Self::Spherical, Self::Toroidal];

    /// Whether it is a diagram, and has no geometry.
    pub fn is_flat(self) -> bool {
        !Self::CURVED.contains(&self)
    }

    /// The geometry that this view asks for.
    pub fn space(self) -> Option<Space> {
        Space::ALL.into_iter().find(|&space| Self::from(space) == self)
    }
}

impl From<Space> for ViewKind {
    fn from(space: Space) -> Self {
        match space {
            Space::Euclidean => Self::Euclidean,
            Space::Hyperbolic => Self::Hyperbolic,
            Space::Spherical => Self::Spherical,
            Space::Toroidal => Self::Toroidal,
        }
    }
}
