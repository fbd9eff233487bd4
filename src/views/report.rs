//! What the page's panels show of any view.

use serde::Serialize;

use super::details::Details;
use super::query::Payload;
use crate::scene::legend::Legend;
use crate::scene::style::{ColorScale, Filter, Items};
use crate::state::{State, ViewKind};

/// What goes with each picture.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Report {
    /// The view that was asked for, or the default for the data.
    pub asked: ViewKind,
    /// The view on screen, which is never `auto`.
    pub shown: ViewKind,
    /// Whether the result came from a file.
    pub stored: bool,
    /// Whether the picture is a diagram, which is drawn anew for each viewport, and not a scene.
    pub is_diagram: bool,
    /// The legends of the picture and of its selection.
    pub legends: Vec<Legend>,
    /// The analysis's own warnings.
    pub warnings: Vec<String>,
    /// The attributes that can colour, size and filter.
    pub columns: Vec<Column>,
    /// The ids of the selected nodes that exist, and of the selected members of clusters.
    pub selection: Vec<String>,
    /// If the filters hide a selected node, those under which all would be shown.
    pub admitting_filters: Option<Vec<Filter>>,
    /// The inspector's facts about the selection.
    pub details: Option<Details>,
    /// In a diagram, the tooltip of the item under the pointer.
    pub hovered: Option<Details>,
    /// What can be done with the selection.
    pub actions: Vec<Action>,
    /// What the view's own panel shows.
    #[cfg_attr(test, ts(type = "ViewPanel"))]
    pub panel: ViewPanel,
}

#[derive(Serialize)]
pub struct ViewPanel {
    /// The name of the view's plug-in.
    pub view: &'static str,
    pub report: Payload,
}

impl Report {
    /// A report with nothing but a view's own panel.
    pub fn new(kind: ViewKind, view: &'static str, report: Payload) -> Self {
        Self {
            asked: kind,
            shown: kind,
            stored: false,
            is_diagram: false,
            legends: Vec::new(),
            warnings: Vec::new(),
            columns: Vec::new(),
            selection: Vec::new(),
            admitting_filters: None,
            details: None,
            hovered: None,
            actions: Vec::new(),
            panel: ViewPanel { view, report },
        }
    }
}

/// An attribute, and the values that it takes.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Column {
    pub of: Items,
    pub name: String,
    /// The minimum and the maximum, if it holds numbers.
    pub range: Option<[f64; 2]>,
    /// How it is coloured unless the style says otherwise.
    pub scale: ColorScale,
}

/// A button that goes to another state.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Action {
    pub label: String,
    /// The state to go to. Its `data` is empty, and stands for the data that is open.
    pub state: State,
}

impl Action {
    pub fn new(label: impl Into<String>, state: &State, change: impl FnOnce(&mut State)) -> Self {
        let mut state = state.clone();
        change(&mut state);
        Self { label: label.into(), state }
    }
}

/// A line of a list in a panel, which selects an item.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ListEntry {
    /// The id of the item.
    pub id: String,
    pub title: String,
    /// The one number that is shown beside the title, with its unit.
    pub value: String,
    /// A line of small print.
    pub note: String,
}
