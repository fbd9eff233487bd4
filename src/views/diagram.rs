//! Makes a [`View`] of anything that draws itself as a diagram. The selection, the table and the exports come free.

use glam::DVec2;
use serde::Serialize;

use super::details::Details;
use super::export::{ExportRequest, Output};
use super::plugin::Opening;
use super::query::payload;
use super::report::{Action, Report};
use super::table::{self, TablePage, TableQuery};
use super::view::{Frame, View};
use crate::data::{Attribute, Network, Values};
use crate::error::Result;
use crate::formats::write;
use crate::scene::color::Theme;
use crate::scene::diagram::{Diagram, Painter, Viewport};
use crate::scene::export;
use crate::scene::legend::Legend;
use crate::scene::projection::Camera;
use crate::state::{Data, State, ViewKind};
use crate::task::{Progress, Stepper};

/// The size of an exported picture in CSS pixels, unless another is asked for.
const PAGE: DVec2 = DVec2::new(1200.0, 800.0);

/// What is particular to one diagram view.
pub trait DiagramModel: 'static {
    /// The name of its plug-in.
    const NAME: &str;

    /// What its side panel shows.
    type Panel: Serialize;

    /// Turns to a state, and says whether that changes the result. After an error nothing has changed.
    fn configure(&mut self, state: &State) -> Result<bool>;

    /// Follows the camera, and says whether that changes the result.
    fn look(&mut self, _: Option<Camera>) -> bool {
        false
    }

    /// A slice of the work. A model that does all of its work when it is configured needs none.
    fn step(&mut self) -> Progress {
        Progress::Done
    }

    fn draw(&mut self, painter: &mut Painter);

    /// The facts about the item with an id, if there is one.
    fn details(&self, id: &str) -> Option<Details>;

    /// What can be done with an item. A double click does the first.
    fn actions(&self, _id: &str, _: &State) -> Vec<Action> {
        Vec::new()
    }

    fn panel(&self, selection: &[String], theme: Theme) -> Self::Panel;

    /// The result as JSON.
    fn result(&self) -> String;

    /// The items as the nodes of a network, for the table, the search and the exports.
    fn network(&self) -> Network;

    fn csv(&self) -> String {
        write::nodes_csv(&self.network())
    }
}

pub struct DiagramView<M> {
    model: M,
    kind: ViewKind,
    /// The state in force, without its data.
    state: State,
    theme: Theme,
    /// The legends of the last frame.
    legends: Vec<Legend>,
    /// The id of the item under the pointer in the last frame.
    hovered: Option<String>,
    is_solved: bool,
    revision: u64,
    /// Whether the state or the result has changed since the last frame.
    morphs: bool,
}

impl<M: DiagramModel> DiagramView<M> {
    /// The view of a model that was made for the state of `opening`.
    pub fn open(model: M, &Opening { kind, state, theme, .. }: &Opening) -> Box<dyn View> {
        Box::new(Self {
            model,
            kind,
            state: without_data(state),
            theme,
            legends: Vec::new(),
            hovered: None,
            is_solved: false,
            revision: 0,
            morphs: false,
        })
    }

    /// What the side panel shows with nothing selected.
    pub fn panel(&self) -> M::Panel {
        self.model.panel(&[], self.theme)
    }

    fn restart_if(&mut self, changed: bool) {
        self.is_solved &= !changed;
        self.revision += u64::from(changed);
    }

    fn draw(&mut self, viewport: Viewport) -> (Diagram, Vec<Legend>) {
        let mut painter = Painter::new(viewport, self.theme, &self.state.selection);
        self.model.draw(&mut painter);
        (painter.diagram, painter.legends)
    }
}

fn without_data(state: &State) -> State {
    State { data: Data::default(), ..state.clone() }
}

impl<M: DiagramModel> Stepper for DiagramView<M> {
    fn step(&mut self) -> Progress {
        if self.is_solved {
            return Progress::Done;
        }
        let progress = self.model.step();
        (self.is_solved, self.morphs) = (progress == Progress::Done, true);
        progress
    }
}

impl<M: DiagramModel> View for DiagramView<M> {
    fn configure(&mut self, _: ViewKind, state: &State, theme: Theme) -> Result<()> {
        let changed = self.model.configure(state)?;
        self.restart_if(changed);
        (self.state, self.theme, self.morphs) = (without_data(state), theme, true);
        Ok(())
    }

    fn look(&mut self, viewport: &Viewport) -> bool {
        let changed = self.model.look(viewport.camera);
        self.restart_if(changed);
        true
    }

    fn frame(&mut self, viewport: &Viewport) -> Option<Frame> {
        let (diagram, legends) = self.draw(viewport.clone());
        (self.legends, self.hovered) = (legends, viewport.hovered.clone());
        Some(Frame::Diagram(Diagram { morphs: std::mem::take(&mut self.morphs), ..diagram }))
    }

    fn report(&self) -> Option<Report> {
        let model = &self.model;
        let selection: Vec<String> =
            self.state.selection.iter().filter(|id| model.details(id).is_some()).cloned().collect();
        let (details, actions) = match &selection[..] {
            [] => (None, Vec::new()),
            [only] => (model.details(only), self.actions(only)),
            many => (Some(Details::titled(format!("{} selected", many.len()))), Vec::new()),
        };
        let panel = payload(model.panel(&selection, self.theme));
        Some(Report {
            is_diagram: true,
            legends: self.legends.clone(),
            hovered: self.hovered.as_ref().and_then(|id| model.details(id)),
            selection,
            details,
            actions,
            ..Report::new(self.kind, M::NAME, panel)
        })
    }

    fn revision(&self) -> Option<u64> {
        self.is_solved.then_some(self.revision)
    }

    fn result(&self) -> Option<String> {
        self.is_solved.then(|| self.model.result())
    }

    fn table(&self, query: &TableQuery) -> TablePage {
        table::page(&self.model.network(), query)
    }

    fn export(&mut self, &ExportRequest { output, camera, size, .. }: &ExportRequest) -> Result<Vec<u8>> {
        let viewport = Viewport::new(size.unwrap_or(PAGE), camera);
        let text = match output {
            Output::Svg => {
                let (diagram, legends) = self.draw(viewport);
                export::diagram_svg(&diagram, &legends)
            }
            Output::Legend => export::legend_svg(&self.draw(viewport).1, self.theme),
            Output::Csv => self.model.csv(),
            Output::EdgesCsv => write::edges_csv(&self.model.network()),
            Output::Graphml => write::graphml(&self.model.network()),
            _ => return Err(output.refusal()),
        };
        Ok(text.into_bytes())
    }

    fn actions(&self, id: &str) -> Vec<Action> {
        self.model.actions(id, &self.state)
    }
}

/// A numeric attribute for [`DiagramModel::network`].
pub fn numbers(name: &str, values: impl Iterator<Item = f64>) -> Attribute {
    Attribute::new(name, Values::Numbers(values.collect()))
}
