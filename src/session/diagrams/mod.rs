//! The flat views as a session holds them: each turns a state into a result, a diagram and its facts.

pub mod anchored;
pub mod events;
pub mod routes;
pub mod stream;

use serde::Serialize;

use super::Details;
use crate::data::{Attribute, Network, Values};
use crate::error::Result;
use crate::formats::write;
use crate::numeric::format::duration;
use crate::scene::color::Theme;
use crate::scene::diagram::Painter;
use crate::scene::projection::Camera;
use crate::state::State;
use crate::task::Progress;

/// One flat view of the open data.
pub(super) trait Figure {
    /// Turns to a state, and says whether that changes the result. After an error nothing has changed.
    fn configure(&mut self, state: &State) -> Result<bool>;

    /// The same for a move of the camera.
    fn look(&mut self, _: Option<Camera>) -> bool {
        false
    }

    /// Most are finished as soon as they are configured.
    fn step(&mut self) -> Progress {
        Progress::Done
    }

    fn draw(&mut self, pen: &mut Painter);

    /// Of the item with an id, if there is one.
    fn details(&self, id: &str) -> Option<Details>;

    /// What can be done with an item. A double click does the first.
    fn offers(&self, _id: &str, _: &State) -> Vec<Offer> {
        Vec::new()
    }

    fn report(&self, selection: &[String], theme: Theme) -> Panel;

    /// As JSON.
    fn result(&self) -> String;

    /// The items as the nodes of a network, for the table and the search.
    fn network(&self) -> Network;

    fn csv(&self) -> String {
        write::nodes_csv(&self.network())
    }
}

/// What goes with each diagram.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DiagramReport {
    /// About what is under the pointer.
    pub hovered: Option<Details>,
    /// What can be done with what is picked.
    pub offers: Vec<Offer>,
    /// For the side panel.
    pub panel: Panel,
}

/// What the side panel of a flat view shows.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "DiagramPanel"))]
#[serde(tag = "view", rename_all = "kebab-case")]
pub enum Panel {
    /// The routes to a target.
    Routes(routes::RoutesReport),
    /// Routing events.
    Events(events::EventsReport),
    /// A streamgraph.
    Stream(stream::StreamReport),
    /// A network over its map.
    Anchored(anchored::AnchoredReport),
}

/// A button that goes to another state.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Offer {
    /// What it does.
    pub label: String,
    /// Its data is not meant.
    pub state: State,
}

/// A line of a list in the panel, which picks an item.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Entry {
    /// Of the item.
    pub id: String,
    /// What it is called.
    pub title: String,
    /// Its one figure.
    pub value: String,
    /// A line of small print.
    pub note: String,
}

impl Offer {
    fn new(label: impl Into<String>, state: &State, change: impl FnOnce(&mut State)) -> Self {
        let mut state = state.clone();
        change(&mut state);
        Self { label: label.into(), state }
    }
}

fn json(result: &impl Serialize) -> String {
    serde_json::to_string(result).expect("results have only string keys")
}

fn numbers(name: &str, values: impl Iterator<Item = f64>) -> Attribute {
    Attribute { name: name.to_owned(), values: Values::Numbers(values.collect()) }
}

/// The first few of some names, and how many more there are.
fn listed<S: AsRef<str>>(names: &[S]) -> String {
    const FEW: usize = 5;
    let few = names.iter().take(FEW).map(AsRef::as_ref).collect::<Vec<_>>().join(", ");
    if names.len() > FEW { format!("{few} and {} more", names.len() - FEW) } else { few }
}

/// A change of delay, with its sign.
fn signed(change_ms: f64) -> String {
    let shown = (change_ms * 10.0).round() / 10.0 + 0.0;
    format!("{}{}", if shown > 0.0 { "+" } else { "" }, duration(shown))
}
