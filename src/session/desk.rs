//! Open data and whichever view of it is shown: one with a geometry, in a [`Workspace`], or a flat one.

use glam::DVec2;

use super::diagrams::{DiagramReport, Figure, Offer};
use super::holdings::LoadedData;
use super::report::{Contents, Report};
use super::table::{self, TablePage, TableQuery};
use super::workspace::Workspace;
use super::{Details, Output};
use crate::error::{Error, Result, Warning};
use crate::formats::{File, FileStream, write};
use crate::scene::Update;
use crate::scene::color::Theme;
use crate::scene::diagram::{Diagram, Painter, Viewport};
use crate::scene::export;
use crate::scene::legend::Legend;
use crate::scene::projection::Camera;
use crate::state::{Data, State, ViewKind};
use crate::task::{Progress, Stepper};

/// What the viewer needs to show the work so far.
#[allow(clippy::large_enum_variant, reason = "one is made at a time")]
pub enum Drawn {
    /// Of a view with a geometry.
    Scene(Update),
    /// Of a flat view.
    Diagram(Diagram),
}

/// A flat view, and what the page has had of it.
struct Flat {
    figure: Box<dyn Figure>,
    legends: Vec<Legend>,
    is_solved: bool,
    has_sent_result: bool,
    /// Whether the state or the result has changed since the last diagram.
    morphs: bool,
}

/// What the worker, the command and Python drive.
pub struct Session {
    holdings: LoadedData,
    /// Without its data.
    state: State,
    theme: Theme,
    /// As it was asked for, or as suits the data. `None` leaves the choice to the workspace.
    view: Option<ViewKind>,
    flat: Option<Flat>,
    sight: Viewport,
}

impl Session {
    /// Reads files and starts on a state, whose own `data.files` are not looked at. A view that does not suit
    /// the data is passed over.
    pub fn open(
        files: &[File],
        streams: Vec<FileStream>,
        result: Option<&str>,
        state: &State,
        theme: Theme,
    ) -> Result<Self> {
        let holdings = LoadedData::open(files, streams, result, state)?;
        let state = State {
            view: state.view.filter(|&view| holdings.allows(view)),
            data: Data::default(),
            ..state.clone()
        };
        let sight = Viewport::new(DVec2::new(1100.0, 760.0), None);
        let mut desk = Self { holdings, state: State::default(), theme, view: None, flat: None, sight };
        let names: Vec<String> = files.iter().map(|file| file.name.clone()).collect();
        desk.configure(&state, theme).map_err(|error| error.in_files(&names))?;
        Ok(desk)
    }

    /// Turns to another state of the same data. After an error the previous one is still in force.
    pub fn configure(&mut self, state: &State, theme: Theme) -> Result<()> {
        let view = state.view.or(self.holdings.usual_view());
        let is_same = view == self.view
            && (view != Some(ViewKind::Stream) || state.routes.choice() == self.state.routes.choice());
        match (view.filter(|view| view.is_flat()), &mut self.flat) {
            (Some(_), Some(flat)) if is_same => {
                let changed = flat.figure.configure(state)?;
                flat.restart(changed);
                flat.morphs = true;
            }
            (Some(view), _) => {
                let figure = self.holdings.figure(view, state)?;
                self.flat = Some(Flat {
                    figure,
                    legends: Vec::new(),
                    is_solved: false,
                    has_sent_result: false,
                    morphs: is_same,
                });
            }
            (None, flat) => {
                let is_manifold = |view: Option<ViewKind>| view == Some(ViewKind::Manifold);
                let has_two = self.holdings.delays.is_some();
                let is_return = flat.is_some() || has_two && is_manifold(view) != is_manifold(self.view);
                let workspace = self.holdings.workspace(view.unwrap_or(ViewKind::Auto))?;
                workspace.configure(state, theme)?;
                is_return.then(|| workspace.resend());
                self.flat = None;
            }
        }
        (self.view, self.theme, self.sight.camera) = (view, theme, state.camera);
        self.state = State { data: Data::default(), ..state.clone() };
        Ok(())
    }

    /// Sets the size that a flat view is drawn at.
    pub fn resize(&mut self, viewport: DVec2) {
        self.sight.viewport = viewport;
    }

    /// Follows the camera and the pointer. Says whether the view depends on them.
    pub fn look(&mut self, sight: Viewport) -> bool {
        let Some(flat) = &mut self.flat else { return false };
        let changed = flat.figure.look(sight.camera);
        flat.restart(changed);
        self.sight = sight;
        true
    }

    /// That of the view in force, unless it is a flat one.
    pub fn workspace(&self) -> Option<&Workspace> {
        let delays = self.holdings.delays.as_ref().filter(|_| self.view == Some(ViewKind::Manifold));
        delays.or(self.holdings.graph.as_ref()).filter(|_| self.flat.is_none())
    }

    /// The same, to change.
    pub fn workspace_mut(&mut self) -> Option<&mut Workspace> {
        let delays = self.holdings.delays.as_mut().filter(|_| self.view == Some(ViewKind::Manifold));
        delays.or(self.holdings.graph.as_mut()).filter(|_| self.flat.is_none())
    }

    /// The same, to keep.
    pub fn into_workspace(mut self) -> Option<Workspace> {
        let delays = self.holdings.delays.take().filter(|_| self.view == Some(ViewKind::Manifold));
        delays.or(self.holdings.graph).filter(|_| self.flat.is_none())
    }

    /// What was skipped, merged or assumed in reading.
    pub fn warnings(&self) -> &[Warning] {
        &self.holdings.warnings
    }

    /// Describes the data.
    pub fn contents(&self) -> Contents {
        let LoadedData { summary, graph, delays, warnings, .. } = &self.holdings;
        let mut views = self.holdings.views();
        views.extend(self.view.filter(|view| !views.contains(view)));
        let doubtful =
            warnings.iter().find(|warning| warning.flag.is_some()).and_then(|warning| warning.file.clone());
        let plain = Contents {
            summary: summary.clone(),
            doubtful,
            views,
            moments: Vec::new(),
            weighted: false,
            directed: false,
        };
        match (graph, delays) {
            (_, Some(delays)) => Contents { moments: delays.moments(), directed: true, ..plain },
            (Some(graph), _) if self.holdings.usual_view() != Some(ViewKind::Routes) => {
                Contents { views: plain.views, ..graph.contents() }
            }
            _ => Contents { directed: true, ..plain },
        }
    }

    fn draw(&mut self, sight: Viewport) -> Option<(Diagram, Vec<Legend>)> {
        let mut pen = Painter::new(sight, self.theme, &self.state.selection);
        self.flat.as_mut()?.figure.draw(&mut pen);
        Some((pen.diagram, pen.legends))
    }

    /// The work so far, unless there is nothing to show yet.
    pub fn update(&mut self) -> Option<Drawn> {
        let Some((diagram, legends)) = self.draw(self.sight.clone()) else {
            return self.workspace_mut()?.update().map(Drawn::Scene);
        };
        let flat = self.flat.as_mut()?;
        flat.legends = legends;
        Some(Drawn::Diagram(Diagram { morphs: std::mem::take(&mut flat.morphs), ..diagram }))
    }

    /// Describes the last [`Self::update`].
    pub fn report(&self) -> Option<Report> {
        let (Some(Flat { figure, legends, .. }), Some(view)) = (&self.flat, self.view) else {
            let mut report = self.workspace()?.report()?;
            let placed = self.holdings.delays.iter().filter(|_| report.shown == ViewKind::Manifold);
            report
                .warnings
                .extend(placed.flat_map(|delays| &delays.loaded.warnings).map(ToString::to_string));
            return Some(report);
        };
        let selection: Vec<String> =
            self.state.selection.iter().filter(|id| figure.details(id).is_some()).cloned().collect();
        let (details, offers) = match &selection[..] {
            [] => (None, Vec::new()),
            [only] => (figure.details(only), self.offers(only)),
            many => (Some(Details::titled(format!("{} selected", many.len()))), Vec::new()),
        };
        let hovered = self.sight.hovered.as_ref().and_then(|id| figure.details(id));
        let diagram = Some(DiagramReport { hovered, offers, panel: figure.report(&selection, self.theme) });
        Some(Report { legends: legends.clone(), selection, details, diagram, ..Report::plain(view) })
    }

    /// What can be done with an item of a flat view. A double click does the first.
    pub fn offers(&self, id: &str) -> Vec<Offer> {
        self.flat.as_ref().map(|flat| flat.figure.offers(id, &self.state)).unwrap_or_default()
    }

    /// The final result as JSON, once for each task.
    pub fn take_result(&mut self) -> Option<String> {
        let Some(flat) = &mut self.flat else { return self.workspace_mut()?.take_result() };
        (flat.is_solved && !std::mem::replace(&mut flat.has_sent_result, true)).then(|| flat.figure.result())
    }

    /// One page of the table.
    pub fn table(&self, query: &TableQuery) -> TablePage {
        match (&self.flat, self.workspace()) {
            (Some(flat), _) => table::page(&flat.figure.network(), None, query),
            (_, workspace) => workspace.map(|workspace| workspace.table(query)).unwrap_or_default(),
        }
    }

    /// The final result as a file. A picture is seen through `camera` in a viewport of CSS pixels.
    pub fn export(&mut self, output: Output, camera: Option<Camera>, viewport: DVec2) -> Result<Vec<u8>> {
        if let Some(workspace) = self.workspace_mut() {
            return workspace.export(output, camera, viewport);
        }
        let (Some((diagram, legends)), Some(Flat { figure, .. })) =
            (self.draw(Viewport::new(viewport, camera)), &self.flat)
        else {
            return Err(Error::new("there is no finished result to export yet"));
        };
        let text = match output {
            Output::Svg => export::diagram_svg(&diagram, &legends),
            Output::Legend => export::legend_svg(&legends, self.theme),
            Output::Csv => figure.csv(),
            Output::EdgesCsv => write::edges_csv(&figure.network()),
            Output::Graphml => write::graphml(&figure.network()),
            Output::Glb | Output::PairsCsv | Output::FindingsCsv => {
                return Err(Error::new("only a manifold can be exported so: choose the manifold view"));
            }
        };
        Ok(text.into_bytes())
    }
}

impl Flat {
    fn restart(&mut self, changed: bool) {
        self.is_solved &= !changed;
        self.has_sent_result &= !changed;
    }
}

impl Stepper for Session {
    fn step(&mut self) -> Progress {
        let Some(flat) = &mut self.flat else {
            return self.workspace_mut().map_or(Progress::Done, Stepper::step);
        };
        if flat.is_solved {
            return Progress::Done;
        }
        let progress = flat.figure.step();
        (flat.is_solved, flat.morphs) = (progress == Progress::Done, true);
        progress
    }
}
