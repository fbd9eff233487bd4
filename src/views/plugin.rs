//! What a session must know of a view before it is open.

use std::any::Any;
use std::rc::Rc;

use serde::de::DeserializeOwned;

use super::data::LoadedData;
use super::view::View;
use crate::error::{Error, Result};
use crate::scene::color::Theme;
use crate::state::{State, ViewKind};

/// A row of the table of views.
pub struct Plugin {
    /// Tags the view's panel in a report, and names its row in `www/views/index.ts`.
    pub name: &'static str,
    pub suitability: fn(&LoadedData) -> Suitability,
    /// Makes the view, already configured, or says what data it needs.
    pub open: fn(&Opening) -> Result<Box<dyn View>>,
    /// Whether the view stays open while another is shown, because its work is worth keeping.
    pub stays_open: bool,
    /// The stored results that it opens.
    pub formats: &'static [ResultFormat],
    /// Declares the types that it sends to the page.
    #[cfg(test)]
    pub typescript: fn(&mut super::typescript::Declarations),
}

/// How well a view suits some data. Of several default views, the first in [`ViewKind::all`] is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Suitability {
    Unsuited,
    /// Shown if it is asked for, but not offered.
    Possible,
    /// Offered in the view switcher.
    Offered,
    /// A default that gives way to the next one, with a warning, if it fails to open.
    Tentative,
    Default,
}

/// What a view starts from.
#[derive(Clone, Copy)]
pub struct Opening<'a> {
    pub data: &'a LoadedData,
    pub kind: ViewKind,
    pub state: &'a State,
    pub theme: Theme,
}

impl Opening<'_> {
    /// Configures a new view.
    pub fn start(&self, mut view: impl View) -> Result<Box<dyn View>> {
        view.configure(self.kind, self.state, self.theme)?;
        Ok(Box::new(view))
    }
}

/// One version of a `geodesica/<kind>` result.
pub struct ResultFormat {
    pub kind: &'static str,
    pub version: u32,
    /// The JSON may have been edited since it was written, so nothing in it is trusted.
    pub read: fn(&[u8]) -> Result<Rc<dyn StoredResult>>,
}

/// A result that was written earlier, and has been validated.
pub trait StoredResult: Any {
    /// The view that shows it.
    fn view(&self) -> ViewKind;

    /// As much of the original data as it holds, so that its settings can be changed like any other result's.
    fn data(&self) -> LoadedData;

    /// Makes its view, which shows it until a setting changes.
    fn open(self: Rc<Self>, opening: &Opening, origin: StoredIn) -> Result<Box<dyn View>>;
}

/// Where a stored result came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StoredIn {
    /// A file of its own, which stands for the default settings.
    File,
    /// A session, whose state it was computed under.
    Session,
}

impl StoredIn {
    /// The settings in force for a result that was made with its `own`, under a state that has the `asked` ones.
    pub fn settings<'a, S: Default + PartialEq>(self, own: &'a S, asked: &'a S, state: &State) -> &'a S {
        let is_untouched = self == Self::File && !state.overrides_result && *asked == S::default();
        if is_untouched { own } else { asked }
    }
}

/// Parses a stored result.
pub fn parse<T: DeserializeOwned>(json: &[u8]) -> Result<T> {
    serde_json::from_slice(json).map_err(|cause| damaged(&cause).on_line(cause.line()))
}

/// The error for a stored result that cannot be parsed, or is not consistent.
pub fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("this result is damaged: {cause}"))
}
