//! A place that delays are predicted for, and its row in a result.

use serde::{Deserialize, Serialize};

use super::model::Endpoint;
use crate::data::Position;
use crate::gazetteer::locality;
use crate::manifold::findings::Named;

/// A place of the data, or one that the user has named.
#[derive(Clone, Debug, PartialEq)]
pub struct PredictionPlace {
    pub id: String,
    pub label: String,
    /// Where the data or the user says that it is or, if that is impossible, where its delays put it.
    pub position: Position,
    /// Its index among the data's places, if it is one of them.
    pub index: Option<u32>,
    /// Whether any delay to or from it was measured.
    pub is_measured: bool,
    /// What the model takes it for.
    pub endpoint: Endpoint,
}

impl PredictionPlace {
    /// Whether another is the same place, under any name.
    pub fn is(&self, other: &Self) -> bool {
        self.index == other.index && (self.index.is_some() || self.position == other.position)
    }

    /// What to call it on screen: its label, with spaces if that runs the words of a city's name together.
    pub fn name(&self) -> &str {
        let is_run_together = self
            .label
            .as_bytes()
            .array_windows()
            .any(|[a, b]| a.is_ascii_lowercase() && b.is_ascii_uppercase());
        is_run_together.then(|| locality(&self.label, self.position).spaced).flatten().unwrap_or(&self.label)
    }

    /// Its name and its id, as a message names it.
    pub fn named(&self) -> String {
        let label = self.name().to_owned();
        if self.id == self.label { label } else { Named { id: self.id.clone(), label }.to_string() }
    }

    pub fn row(&self, is_on_earth: bool) -> PlaceRow {
        let Position { x, y } = self.position;
        let (on_earth, in_plane) =
            (|value| is_on_earth.then_some(value), |value| (!is_on_earth).then_some(value));
        PlaceRow {
            id: self.id.clone(),
            label: self.label.clone(),
            latitude: on_earth(y),
            longitude: on_earth(x),
            x: in_plane(x),
            y: in_plane(y),
            measured: self.is_measured,
        }
    }
}

/// A place in a `geodesica/prediction` or a `geodesica/plan`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlaceRow {
    pub id: String,
    pub label: String,
    /// In degrees; `None` in the plane.
    pub latitude: Option<f64>,
    pub longitude: Option<f64>,
    /// The data's own coordinates in the plane.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
    /// Whether any delay to or from it was measured.
    pub measured: bool,
}
