//! One open graph or set of latencies, and the work that a view with a geometry asks for on it.

use super::comparison::Comparison;
use super::curvatures::Curvatures;
use super::stored::Stored;
use super::task::Task;
use super::updates::Sent;
use super::uses::Uses;
use crate::data::{Coordinates, Dataset};
use crate::embedding;
use crate::error::{Result, Warning};
use crate::formats::Loaded;
use crate::manifold::{self, DifferenceSettings, ThresholdSweep};
use crate::scene::color::Theme;
use crate::scene::legend::Legend;
use crate::scene::style::Style;
use crate::scene::subject::{Analysis, CURVATURE, Subject};
use crate::state::{State, ViewKind};
use crate::task::{Progress, Stepper};

/// Data, its analyses with their caches, and the result being shown.
pub struct Workspace {
    pub(super) loaded: Loaded,
    pub(super) manifold: Option<manifold::SeriesPipeline>,
    pub(super) sweep: Option<ThresholdSweep>,
    pub(super) embedding: Option<embedding::Pipeline>,
    pub(super) comparison: Comparison,
    pub(super) uses: Uses,
    curvatures: Curvatures,
    /// A result from a file, and the tasks that it stands for.
    stored: Option<(Stored, Vec<Task>)>,
    task: Option<Task>,
    /// Whether the manifold was the usual view, but failed.
    makes_no_manifold: bool,
    pub(super) style: Style,
    pub(super) theme: Theme,
    pub(super) differencing: Option<DifferenceSettings>,
    pub(super) selection: Vec<String>,
    /// The final result once the task is solved, and before that the last preview that became a scene.
    pub(super) subject: Option<Subject>,
    pub(super) is_solved: bool,
    pub(super) legends: Vec<Legend>,
    pub(super) selection_legend: Option<Legend>,
    pub(super) sent: Sent,
}

impl Workspace {
    /// With no task yet.
    pub fn new(loaded: Loaded) -> Self {
        Self {
            loaded,
            manifold: None,
            sweep: None,
            embedding: None,
            comparison: Comparison::default(),
            uses: Uses::default(),
            curvatures: Curvatures::default(),
            stored: None,
            task: None,
            makes_no_manifold: false,
            style: Style::default(),
            theme: Theme::default(),
            differencing: None,
            selection: Vec::new(),
            subject: None,
            is_solved: false,
            legends: Vec::new(),
            selection_legend: None,
            sent: Sent::default(),
        }
    }

    /// Of a result file, and as much of its data as that holds.
    pub(super) fn of_stored(stored: Stored) -> Self {
        let (loaded, tasks) =
            (Loaded { dataset: stored.dataset(), warnings: Vec::new() }, Task::all_of_stored(&stored));
        Self { stored: Some((stored, tasks)), ..Self::new(loaded) }
    }

    /// Takes a session's result for that of a view in a state.
    pub(super) fn adopt_stored(&mut self, stored: Stored, view: ViewKind, state: &State) {
        self.stored = Some((stored, vec![Task::of(view, state)]));
    }

    /// Turns to another state of the same data. After an error the previous one is still in force.
    pub fn configure(&mut self, state: &State, theme: Theme) -> Result<()> {
        let is_first = self.task.is_none();
        let chosen = state.view;
        let view = chosen.unwrap_or_else(|| self.usual_view());
        if view == ViewKind::Manifold {
            self.loaded.check_delays()?;
        }
        match self.start(Task::of(view, state)) {
            // A located graph that makes no manifold can still be drawn.
            Err(error)
                if is_first && chosen.is_none() && matches!(self.loaded.dataset, Dataset::Network(_)) =>
            {
                self.start(Task::of(ViewKind::Auto, state))?;
                self.makes_no_manifold = true;
                self.loaded
                    .warnings
                    .push(Warning { cause: format!("no manifold: {}", error.cause), ..error });
            }
            outcome => outcome?,
        }
        self.sent.scene &= (&self.style, self.theme) == (&state.style, theme);
        (self.style, self.theme, self.selection) = (state.style.clone(), theme, state.selection.clone());
        if std::mem::replace(&mut self.differencing, state.difference) != state.difference {
            self.compare();
        }
        self.uses.configure(state);
        Ok(())
    }

    fn start(&mut self, task: Task) -> Result<()> {
        if self.task.as_ref() == Some(&task) {
            return Ok(());
        }
        let data = &self.loaded.dataset;
        let configured = (|| match &task {
            Task::Manifold(settings) => {
                made(&mut self.manifold, || manifold::SeriesPipeline::new(data))?.configure(settings)
            }
            Task::Embedding(settings) => {
                made(&mut self.embedding, || embedding::Pipeline::new(data))?.configure(settings)
            }
        })();
        let snapshot = if let Task::Manifold(settings) = &task { settings.snapshot } else { 0 };
        let stored = self.stored_for(&task).and_then(|stored| stored.at(snapshot));
        if stored.is_none() {
            configured?;
        }
        // Another frame of a series is the same result.
        self.sent.result &=
            self.series().is_some() && self.task.as_ref().map(Task::whole) == Some(task.whole());
        (self.task, self.is_solved, self.sent.scene) = (Some(task), stored.is_some(), false);
        if let Some(analysis) = stored {
            self.adopt(analysis);
        }
        Ok(())
    }

    /// The views that this data can have.
    pub(super) fn views(&self) -> Vec<ViewKind> {
        let located = match &self.loaded.dataset {
            Dataset::Network(network) => network.positions.iter().any(Option::is_some),
            Dataset::Latencies(latencies) => latencies.places.iter().any(|place| place.position.is_some()),
        };
        ViewKind::CURVED.into_iter().filter(|&view| located || view != ViewKind::Manifold).collect()
    }

    /// The view that is being computed or shown, as it was asked for.
    pub(super) fn view(&self) -> ViewKind {
        match &self.task {
            Some(Task::Embedding(settings)) => settings.geometry.map_or(ViewKind::Auto, ViewKind::from),
            _ => ViewKind::Manifold,
        }
    }

    /// A graph's plane positions are more often an old drawing than places, unless it has delays or curvatures.
    fn usual_view(&self) -> ViewKind {
        let is_about_places = match (&self.stored, &self.loaded.dataset) {
            (Some((stored, _)), _) => stored.is_manifold(),
            _ if self.makes_no_manifold => false,
            (_, Dataset::Latencies(_)) => true,
            (_, Dataset::Network(network)) => {
                network.coordinates == Coordinates::Geographic || manifold::has_measurements(network)
            }
        };
        if is_about_places && self.views().contains(&ViewKind::Manifold) {
            ViewKind::Manifold
        } else {
            ViewKind::Auto
        }
    }

    /// Whether what is shown came from a file.
    pub(super) fn is_stored(&self) -> bool {
        self.stored_for_task().is_some()
    }

    pub(super) fn stored_for_task(&self) -> Option<&Stored> {
        self.stored_for(self.task.as_ref()?)
    }

    fn stored_for(&self, task: &Task) -> Option<&Stored> {
        let (stored, tasks) = self.stored.as_ref()?;
        let suits =
            |own: &Task| own == task || (matches!(stored, Stored::Series(_)) && own.whole() == task.whole());
        tasks.iter().any(suits).then_some(stored)
    }

    /// In the manifold view.
    pub(super) fn manifold_settings(&self) -> Option<&manifold::Settings> {
        if let Some(Task::Manifold(settings)) = &self.task { Some(settings) } else { None }
    }

    pub(super) fn current(&self) -> Option<Analysis> {
        match self.task.as_ref()? {
            Task::Manifold(_) => self.manifold.as_ref()?.current().map(Analysis::Manifold),
            Task::Embedding(_) => self.embedding.as_ref()?.current().map(Analysis::Embedding),
        }
    }

    pub(super) fn adopt(&mut self, analysis: Analysis) {
        let curvatures = self.curvatures.known_for(&analysis);
        self.subject = Some(Subject::new(analysis, &self.loaded.dataset, curvatures));
        self.compare();
    }

    /// Gives the subject the difference that is asked for.
    fn compare(&mut self) {
        let difference = self.difference();
        if let Some(subject) = &mut self.subject {
            subject.difference = difference;
        }
        self.sent.scene = false;
    }

    /// A slice of the work on an embedding's curvatures, if they are `wanted` or cheap.
    pub(super) fn step_curvatures(&mut self, wanted: bool) -> Progress {
        let Some(subject) = &self.subject else { return Progress::Done };
        let progress = self.curvatures.step(subject, wanted);
        if progress == Some(Progress::Done) {
            self.adopt(subject.analysis.clone());
        }
        progress.unwrap_or(Progress::Done)
    }

    /// The result being shown, once it is final.
    pub fn result(&self) -> Option<&Subject> {
        self.subject.as_ref().filter(|_| self.is_solved)
    }
}

impl Stepper for Workspace {
    fn step(&mut self) -> Progress {
        if !self.is_solved {
            let progress = match self.task {
                Some(Task::Manifold(_)) => self.manifold.as_mut().map(Stepper::step),
                _ => self.embedding.as_mut().map(Stepper::step),
            };
            if let Some(Progress::Working(share)) = progress {
                return Progress::Working(share);
            }
            self.is_solved = true;
            if let Some(analysis) = self.current() {
                self.adopt(analysis);
            }
        }
        if let working @ Progress::Working(_) =
            self.step_curvatures(self.style.attributes().contains(&CURVATURE))
        {
            return working;
        }
        let Some(subject) = &mut self.subject else { return Progress::Done };
        let before = subject.network.node_attributes.0.len();
        let progress = self.uses.step(subject, &self.loaded.dataset, &self.style.attributes());
        self.sent.scene &= subject.network.node_attributes.0.len() == before;
        progress
    }
}

fn made<T>(slot: &mut Option<T>, make: impl FnOnce() -> Result<T>) -> Result<&mut T> {
    let value = match slot.take() {
        Some(value) => value,
        None => make()?,
    };
    Ok(slot.insert(value))
}
