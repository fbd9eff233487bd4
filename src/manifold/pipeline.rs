//! Runs the stages in turn, and caches each until its settings or its input change.

use std::sync::Arc;

use super::assumption::{Assumption, Topic};
use super::network::{Clusters, ManifoldInput, ValidatedSites};
use super::predict::warnings::{coverage_warning, outlier_warning};
use super::result::Manifold;
use super::run::{Inputs, ManifoldRun};
use super::settings::{Fitting, Settings};
use super::stage_settings::{ResidualGraphSettings, SiteSettings, StageSettings};
use crate::data::{Dataset, Position};
use crate::error::{Error, Result, Warning};
use crate::task::{Progress, Stepper};

/// From a dataset to its manifold, for settings that may change at any time.
///
/// The final result depends on the last settings alone. Earlier surfaces only serve as warm starts for previews.
pub struct Pipeline {
    /// `None` in the pipeline of one snapshot of a series, which cannot be configured.
    source: Option<ManifoldInput>,
    run: Option<ManifoldRun>,
}

impl Pipeline {
    /// Takes what it needs from places with delays, or from a graph with positions. Then call
    /// [`Self::configure`].
    pub fn new(dataset: &Dataset) -> Result<Self> {
        Ok(Self::of_source(ManifoldInput::new(dataset)?))
    }

    pub(super) fn of_source(source: ManifoldInput) -> Self {
        Self { source: Some(source), run: None }
    }

    fn inputs(&self) -> Option<&Inputs> {
        self.run.as_ref().map(|run| &run.inputs)
    }

    /// The validated sites, and the clusters with every measured pair. `None` until it is configured.
    pub(super) fn stages(&self) -> Option<(&Arc<ValidatedSites>, &Arc<Clusters>)> {
        self.inputs().map(|inputs| (&inputs.validated, &inputs.all))
    }

    /// Whether only the geodesics remain to be measured.
    pub(super) fn has_surface(&self) -> bool {
        self.run.as_ref().is_some_and(ManifoldRun::has_surface)
    }

    /// A pipeline for one snapshot's links between the same places, warm-started from this finished surface.
    pub(super) fn for_snapshot(&self, all: Clusters) -> Self {
        let all = Arc::new(all);
        let run = self
            .run
            .as_ref()
            .map(|run| run.for_snapshot(all.clone(), fitted_pairs(&all, run.inputs.settings.graph)));
        Self { source: None, run }
    }

    /// Changes the settings. After an error the previous ones stay in force, with their result.
    pub fn configure(&mut self, settings: &Settings) -> Result<()> {
        settings.validate()?;
        self.configure_stages(StageSettings::new(settings))
    }

    /// As [`Self::configure`], for settings that have been checked.
    pub(super) fn configure_stages(&mut self, settings: StageSettings) -> Result<()> {
        let Some(source) = &self.source else { return Ok(()) };
        let same_sites = self.inputs().filter(|old| old.settings.sites == settings.sites);
        let validated = match same_sites {
            Some(old) => old.validated.clone(),
            None => Arc::new(validate_sites(source, &settings.sites)?),
        };
        let all = match same_sites.filter(|old| old.settings.clusters == settings.clusters) {
            Some(old) => old.all.clone(),
            None => Arc::new(Clusters::new(&validated, settings.clusters)?),
        };
        if settings.surface.fit == Fitting::Latency && all.residuals_ms().next().is_none() {
            return Err(Error::new(
                "the latency fit needs measured delays, and this graph has none: fit the surface to its curvature",
            ));
        }
        let clusters = fitted_pairs(&all, settings.graph);
        let threshold_ms = all.threshold_ms(settings.graph.threshold_ms, settings.graph.first_defaults);
        let edges = clusters.links_within(threshold_ms)?;
        let inputs = Inputs { settings, threshold_ms, validated, all, clusters };
        self.run = Some(ManifoldRun::new(inputs, edges, self.run.take()));
        Ok(())
    }

    /// The final result once the work is done, and before that a preview without `pairs` or `fit`.
    /// `None` until the first step.
    pub fn current(&self) -> Option<Manifold> {
        self.run.as_ref()?.current()
    }

    /// The residual delay of every measured pair after clustering.
    pub fn residuals_ms(&self) -> Vec<f64> {
        self.inputs().into_iter().flat_map(|inputs| inputs.clusters.residuals_ms()).collect()
    }

    /// What was assumed or ignored under the settings in force. Dropped places are in the result instead.
    pub fn assumptions(&self) -> Vec<Assumption> {
        let Some(Inputs { settings, threshold_ms, validated, clusters, .. }) = self.inputs() else {
            return Vec::new();
        };
        let is_ignored = settings.graph.threshold_ms.is_some() && threshold_ms.is_none();
        let ignored =
            is_ignored.then(|| Topic::Data.note("the threshold is ignored, because the graph has no delays"));
        let about_data =
            [outlier_warning(clusters), (!validated.is_graph).then(|| coverage_warning(clusters)).flatten()];
        let own = ignored.into_iter().chain(about_data.into_iter().flatten());
        validated.assumptions.iter().chain(&clusters.assumption).cloned().chain(own).collect()
    }

    /// The [`Self::assumptions`], for the command and Python.
    pub fn warnings(&self) -> Vec<Warning> {
        self.assumptions().into_iter().map(Warning::from).collect()
    }
}

/// The usable places, in the frame that the settings ask for.
pub(super) fn validate_sites(source: &ManifoldInput, settings: &SiteSettings) -> Result<ValidatedSites> {
    let mut validated = source.validate_sites(settings)?;
    let positions: Vec<Position> = validated.sites.iter().map(|site| site.position).collect();
    let (frame, assumption) = validated.frame.suited_to(settings, &positions)?;
    validated.frame = frame;
    validated.assumptions.extend(assumption);
    for suspect in &mut validated.mislocated {
        if let (Some(x), Some(y)) = (suspect.longitude, suspect.latitude) {
            [suspect.x, suspect.y] = validated.frame.to_mesh(Position { x, y });
        }
    }
    Ok(validated)
}

/// The clusters with only the pairs that are fitted.
fn fitted_pairs(all: &Arc<Clusters>, settings: ResidualGraphSettings) -> Arc<Clusters> {
    if settings.without_violations { Arc::new(all.without_violations()) } else { all.clone() }
}

impl Stepper for Pipeline {
    /// Does nothing until [`Pipeline::configure`] has succeeded.
    fn step(&mut self) -> Progress {
        self.run.as_mut().map_or(Progress::Done, ManifoldRun::step)
    }
}
