//! Runs a view for a command, through a [`Session`] as the app does, and writes its result.

use super::input::Input;
use super::{Common, Failure, output, page, progress};
use crate::scene::color::Theme;
use crate::session::{Session, SessionSource};
use crate::state::State;
use crate::views::export::{ExportRequest, Output};

/// What a command writes of a view.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Json,
    Export(Output),
    /// One page with the viewer, the data and the result.
    Html,
}

pub const JSON: (&str, Form) = ("json", Form::Json);
pub const CSV: (&str, Form) = ("csv", Form::Export(Output::Csv));
pub const SVG: (&str, Form) = ("svg", Form::Export(Output::Svg));
pub const GRAPHML: (&str, Form) = ("graphml", Form::Export(Output::Graphml));
pub const HTML: (&str, Form) = ("html", Form::Html);

/// A view of a command's files.
pub struct Job<'a> {
    common: &'a Common,
    input: &'a Input,
    state: State,
    pub session: Session,
}

impl<'a> Job<'a> {
    pub fn start(
        source: impl Into<SessionSource>,
        state: State,
        input: &'a Input,
        common: &'a Common,
    ) -> Result<Self, Failure> {
        let session =
            Session::new(source.into(), &state, Theme::Light).map_err(|error| input.blame(error))?;
        Ok(Self { common, input, state, session })
    }

    /// Computes the result, under a progress bar.
    pub fn solve(&mut self) {
        progress::finish(self.session.solver());
    }

    /// Writes the result of a solved job where the user asked.
    pub fn write(mut self, form: Form) -> Result<(), Failure> {
        let result = |job: &Self| job.session.view().result().expect("a solved view has a result");
        match form {
            Form::Export(output) => output::write(self.common, &self.export(output)?),
            Form::Json => output::write(self.common, (result(&self) + "\n").as_bytes()),
            Form::Html => {
                let result = result(&self);
                self.write_page(Some(&result))
            }
        }
    }

    /// Writes a solved job's page. Without a `result`, the page computes one.
    pub fn write_page(mut self, result: Option<&str>) -> Result<(), Failure> {
        let still = String::from_utf8_lossy(&self.export(Output::Svg)?).into_owned();
        drop(self.session);
        output::write(self.common, &page::html(self.common, self.input, &self.state, result, Some(&still))?)
    }

    fn export(&mut self, output: Output) -> Result<Vec<u8>, Failure> {
        Ok(self.session.view_mut().export(&ExportRequest::plain(output, self.state.camera))?)
    }
}
