//! Runs the stages in turn, and keeps each until its inputs change.

use std::sync::Arc;

use super::frame::is_too_wide;
use super::network::{Clusters, ManifoldInput, ValidatedSites};
use super::predict::doubts::{blind_spots, wild_delays};
use super::result::Manifold;
use super::run::{Inputs, ManifoldRun};
use super::settings::{Fitting, Settings};
use crate::data::{Coordinates, Dataset, Position};
use crate::error::{Error, Result, Warning};
use crate::task::{Progress, Stepper};

/// From a dataset to its manifold, for settings that may change at any time.
///
/// The final result depends on the last settings alone. Earlier surfaces only serve as warm starts for previews.
pub struct Pipeline {
    /// `None` in one that follows another.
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

    /// The survey, and the clusters with every measured pair.
    pub(super) fn stages(&self) -> Option<(&Arc<ValidatedSites>, &Arc<Clusters>)> {
        self.inputs().map(|inputs| (&inputs.survey, &inputs.all))
    }

    /// Whether only the geodesics remain to be measured.
    pub(super) fn has_surface(&self) -> bool {
        self.run.as_ref().is_some_and(ManifoldRun::has_surface)
    }

    /// The work for other links between the same places, which starts from this finished surface.
    pub(super) fn follow(&self, all: Clusters) -> Self {
        let all = Arc::new(all);
        let run = self.run.as_ref().map(|run| run.follower(all.clone(), fitted(&all, &run.inputs.settings)));
        Self { source: None, run }
    }

    /// Changes the settings. After an error the previous ones stay in force, with their result.
    pub fn configure(&mut self, settings: &Settings) -> Result<()> {
        settings.check()?;
        let Some(source) = &self.source else { return Ok(()) };
        let surveyed = |at: &Settings| (at.snapshot, at.speed_km_per_s, at.fit, at.base);
        let same_survey = self.inputs().filter(|old| surveyed(&old.settings) == surveyed(settings));
        let survey = match same_survey {
            Some(old) => old.survey.clone(),
            None => Arc::new(survey(source, settings)?),
        };
        let all = match same_survey.filter(|old| old.settings.cluster_km == settings.cluster_km) {
            Some(old) => old.all.clone(),
            None => Arc::new(Clusters::new(&survey, settings.cluster_km)?),
        };
        if settings.fit == Fitting::Latency && all.residuals_ms().next().is_none() {
            return Err(Error::new(
                "the latency fit needs measured delays, and this graph has none: fit the surface to its curvature",
            ));
        }
        let clusters = fitted(&all, settings);
        let threshold_ms = all.threshold_ms(settings.threshold_ms);
        let edges = clusters.links_within(threshold_ms)?;
        let inputs = Inputs { settings: settings.clone(), threshold_ms, survey, all, clusters };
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
    pub fn warnings(&self) -> Vec<Warning> {
        let Some(Inputs { settings, threshold_ms, survey, clusters, .. }) = self.inputs() else {
            return Vec::new();
        };
        let is_ignored = settings.threshold_ms.is_some() && threshold_ms.is_none();
        let ignored =
            is_ignored.then(|| Warning::new("the threshold is ignored, because the graph has no delays"));
        let doubts = [wild_delays(clusters), (!survey.is_graph).then(|| blind_spots(clusters)).flatten()];
        let own = ignored.into_iter().chain(doubts.into_iter().flatten());
        survey.warnings.iter().chain(&clusters.warning).cloned().chain(own).collect()
    }
}

/// The usable places, in the frame that the settings ask for.
fn survey(source: &ManifoldInput, settings: &Settings) -> Result<ValidatedSites> {
    let mut survey = source.survey(settings.snapshot, settings.speed_km_per_s)?;
    let positions: Vec<Position> = survey.sites.iter().map(|site| site.position).collect();
    survey.frame = survey.frame.suited_to(settings, &positions)?;
    let is_map_of_earth = survey.frame.coordinates == Coordinates::Geographic && !survey.frame.globe;
    if is_map_of_earth && is_too_wide(&positions, settings.fit) {
        survey.warnings.push(Warning::new(
            "the places span more than a map can show, so its geodesics predict poorly: the globe suits them better",
        ));
    }
    for suspect in &mut survey.mislocated {
        if let (Some(x), Some(y)) = (suspect.longitude, suspect.latitude) {
            [suspect.x, suspect.y] = survey.frame.to_mesh(Position { x, y });
        }
    }
    Ok(survey)
}

fn fitted(all: &Arc<Clusters>, settings: &Settings) -> Arc<Clusters> {
    if settings.without_violations { Arc::new(all.without_violations()) } else { all.clone() }
}

impl Stepper for Pipeline {
    /// Does nothing until [`Pipeline::configure`] has succeeded.
    fn step(&mut self) -> Progress {
        self.run.as_mut().map_or(Progress::Done, ManifoldRun::step)
    }
}
