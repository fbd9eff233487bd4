//! What a session asks of any view.

use std::any::Any;

use super::details::Details;
use super::export::ExportRequest;
use super::query::{Payload, Query};
use super::report::{Action, Report};
use super::table::{TablePage, TableQuery};
use crate::error::{Result, Warning};
use crate::scene::Update;
use crate::scene::color::Theme;
use crate::scene::diagram::{Diagram, Viewport};
use crate::scene::style::Items;
use crate::state::{State, ViewKind};
use crate::task::{Progress, Stepper};

/// What the page needs to draw the work so far.
#[allow(clippy::large_enum_variant, reason = "one is made at a time")]
pub enum Frame {
    /// Changes to a scene, over which the page moves the camera by itself.
    Scene(Update),
    /// A whole diagram, drawn for one viewport.
    Diagram(Diagram),
}

/// One way to see some data. Its steps compute its result, and no more.
pub trait View: Stepper + Any {
    /// Turns to a state. `kind` stands for the state's `view`, which may be unset. After an error nothing has
    /// changed.
    fn configure(&mut self, kind: ViewKind, state: &State, theme: Theme) -> Result<()>;

    /// A slice of the work that only the picture and the panels need, once the result is final.
    fn step_extras(&mut self) -> Progress {
        Progress::Done
    }

    /// Follows the camera and the pointer, and says whether the picture depends on them.
    fn look(&mut self, _: &Viewport) -> bool {
        false
    }

    /// Makes the next frame a whole scene, since the page has been showing another view. If the page `is_cleared`,
    /// it has lost its base map too.
    fn resend(&mut self, _is_cleared: bool) {}

    /// The work so far, unless there is nothing to show yet.
    fn frame(&mut self, viewport: &Viewport) -> Option<Frame>;

    /// What the panels show beside the last frame.
    fn report(&self) -> Option<Report>;

    /// What the analysis assumed or ignored.
    fn warnings(&self) -> Vec<Warning> {
        Vec::new()
    }

    /// A number that changes whenever the result does; `None` until the result is final.
    fn revision(&self) -> Option<u64>;

    /// The final result as JSON.
    fn result(&self) -> Option<String>;

    /// About how long [`Self::result`] is, if it may be too long for a browser.
    fn result_bytes(&self) -> Option<usize> {
        None
    }

    /// One page of the data table.
    fn table(&self, query: &TableQuery) -> TablePage;

    /// The final result as a file.
    fn export(&mut self, request: &ExportRequest) -> Result<Vec<u8>>;

    /// The tooltip of a scene's node or edge.
    fn details(&self, _: Items, _index: u32) -> Option<Details> {
        None
    }

    /// What can be done with a diagram's item. A double click does the first.
    fn actions(&self, _id: &str) -> Vec<Action> {
        Vec::new()
    }

    /// Answers a query of the view's own panel.
    fn query(&mut self, query: Query) -> Result<Payload> {
        Err(query.refusal())
    }
}
