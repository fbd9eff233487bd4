//! The one object that describes a session. Undo, links, saved sessions and the browser API read and write it.
//!
//! Users store it, so a field is never renamed or removed, and a new one has a default.

mod applications;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};

pub use applications::{Application, ApplicationSettings};

use crate::embedding::{self, Space};
use crate::formats::ReadOptions;
use crate::routing::{events::similarity, routes};
use crate::scene::projection::Camera;
use crate::scene::style::Style;
use crate::{anchored, manifold, planning, prediction, stream};

/// Data, settings, view, camera and selection.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct State {
    pub data: Data,
    /// `None` is the default view for the data.
    pub view: Option<ViewKind>,
    pub manifold: manifold::Settings,
    pub backbone: manifold::backbone::BackboneSettings,
    pub prediction: prediction::PredictionSettings,
    pub plan: planning::PlanSettings,
    /// In a series, what the difference view shows. `None` turns it off.
    pub difference: Option<manifold::DifferenceSettings>,
    /// Its `geometry` is not read, since `view` decides that.
    pub embedding: embedding::Settings,
    /// Which application of an embedding is shown, with its settings.
    pub uses: ApplicationSettings,
    /// These also choose the traceroutes whose upstreams a streamgraph shows.
    pub routes: routes::Settings,
    pub events: similarity::Settings,
    pub stream: stream::Settings,
    /// In a streamgraph, the name of the one layer to show.
    pub isolated: Option<String>,
    pub anchored: anchored::Settings,
    /// Whether `stream` and `anchored` apply to a result that is opened as a file even when they are the defaults,
    /// which otherwise stand for the result's own settings.
    pub overrides_result: bool,
    pub style: Style,
    /// `None` fits the picture to the viewport.
    pub camera: Option<Camera>,
    /// The ids of the selected nodes.
    pub selection: Vec<String>,
}

/// The files of a session. When `files` is empty, they are fetched from `example` or `urls`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct Data {
    pub files: Vec<DataFile>,
    /// What the user has said about how to read the tables.
    pub reading: ReadOptions,
    /// The id of the gallery's example, if the files are one.
    pub example: Option<String>,
    /// The URLs that the files came from.
    pub urls: Vec<String>,
}

/// A file, in a form that JSON can hold.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct DataFile {
    pub name: String,
    /// The file's text or, if `base64` is set, its bytes.
    pub content: String,
    /// Whether `content` is base64, as it is for a file that is not UTF-8.
    pub base64: bool,
}

/// The name of a view. `views::plugin` says which plug-in shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "View"))]
#[serde(rename_all = "kebab-case")]
pub enum ViewKind {
    /// The routes from probes to a target.
    Routes,
    /// Routing events.
    Events,
    /// A streamgraph.
    Stream,
    /// The latency manifold.
    Manifold,
    /// An embedding in whichever geometry fits best.
    Auto,
    /// A network on a layer above its map.
    Anchored,
    /// An embedding in one geometry.
    #[serde(untagged)]
    Geometry(Space),
}

impl ViewKind {
    /// Every view, in the order of the view switcher.
    pub fn all() -> impl Iterator<Item = Self> {
        let before = [Self::Routes, Self::Events, Self::Stream, Self::Manifold, Self::Auto];
        before.into_iter().chain(Space::ALL.map(Self::Geometry)).chain([Self::Anchored])
    }

    /// The view of an embedding in one geometry or, with `None`, in the best.
    pub fn of_embedding(geometry: Option<Space>) -> Self {
        geometry.map_or(Self::Auto, Self::Geometry)
    }

    /// The geometry that this view asks for.
    pub fn space(self) -> Option<Space> {
        if let Self::Geometry(space) = self { Some(space) } else { None }
    }

    /// The name that states and URLs use.
    pub fn name(self) -> String {
        serde_json::to_string(&self).expect("a view is written as a string").replace('"', "")
    }
}

// The derived error of an untagged variant would not list the views.
impl<'de> Deserialize<'de> for ViewKind {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        Self::all().find(|kind| kind.name() == name).ok_or_else(|| {
            let known: Vec<String> = Self::all().map(|kind| format!("`{}`", kind.name())).collect();
            Error::custom(format!("unknown variant `{name}`, expected one of {}", known.join(", ")))
        })
    }
}
