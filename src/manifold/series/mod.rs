//! A manifold for each snapshot, with one layout and one height scale.
//!
//! The typical manifold is solved first, from each pair's median delay. Every frame starts from its surface, and
//! not from the frame before: the same delays then give the same frame, whatever happened in between.

mod difference;
mod sweep;

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

pub use difference::{DifferenceBaseline, DifferenceField, DifferenceSettings, Quantity};
pub use sweep::ThresholdSweep;

use super::findings::changes;
use super::network::{ManifoldInput, check_snapshot};
use super::result::{Dropped, Manifold};
use super::{Pipeline, Settings};
use crate::data::Dataset;
use crate::error::{Error, Result, Warning};
use crate::task::{Progress, Stepper};

/// Of pairs and vertices in all frames together. Each takes about 250 bytes, with its JSON.
const MAX_ROWS: usize = if usize::BITS == 32 { 2_500_000 } else { 25_000_000 };

/// The `geodesica/manifold-series` result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ManifoldSeries {
    /// Always `geodesica/manifold-series`.
    pub format: String,
    /// Of this form: 1.
    pub version: u32,
    /// In order of time.
    pub frames: Vec<SeriesFrame>,
}

/// The manifold of one snapshot.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SeriesFrame {
    /// In Unix seconds; `None` when the snapshots have only names.
    pub time: Option<f64>,
    /// The file's name, or the value of its time column.
    #[serde(default)]
    pub name: String,
    /// It has the places that this snapshot measured.
    pub manifold: Manifold,
}

/// From any dataset to a manifold for each of its snapshots. With only one, that is the [`Pipeline`]'s.
pub struct SeriesPipeline {
    typical: Pipeline,
    /// Each snapshot's time and name.
    moments: Vec<(Option<f64>, String)>,
    settings: Option<Settings>,
    /// From when the typical manifold is solved, until the result is complete.
    work: Option<Work>,
    result: Option<ManifoldSeries>,
}

struct Work {
    frames: Vec<Option<Manifold>>,
    running: Vec<(usize, Pipeline)>,
    /// How many frames have been compared with those before them.
    compared: usize,
}

impl SeriesPipeline {
    /// Takes what it needs from places with delays, or from a graph with positions. Then call
    /// [`Self::configure`].
    pub fn new(dataset: &Dataset) -> Result<Self> {
        let moments = match dataset {
            Dataset::Latencies(data) => data.snapshots.iter().map(|at| (at.time, at.name.clone())).collect(),
            Dataset::Network(_) => vec![(None, String::new())],
        };
        let typical = Pipeline::of_source(ManifoldInput::new(dataset)?.into_series());
        Ok(Self { typical, moments, settings: None, work: None, result: None })
    }

    /// Changes the settings. Their `snapshot` only says which frame is [`Self::current`], and made first.
    /// After an error the previous ones stay in force, with their result.
    pub fn configure(&mut self, settings: &Settings) -> Result<()> {
        check_snapshot(settings.snapshot, self.moments.len())?;
        let (whole, before) =
            (settings.for_all_snapshots(), self.settings.as_ref().map(Settings::for_all_snapshots));
        if before.as_ref() != Some(&whole) {
            self.typical.configure(&whole)?;
            if let Err(error) = self.check_size(settings) {
                before.iter().try_for_each(|before| self.typical.configure(before))?;
                return Err(error);
            }
            (self.work, self.result) = (None, None);
        }
        self.settings = Some(settings.clone());
        Ok(())
    }

    fn check_size(&self, settings: &Settings) -> Result<()> {
        let places = self.typical.stages().map_or(0, |(_, clusters)| clusters.places.len());
        let (count, rows) = (self.moments.len(), places * places / 2 + (settings.grid as usize).pow(2) / 4);
        if count == 1 || count.saturating_mul(rows) <= MAX_ROWS {
            return Ok(());
        }
        Err(Error::new(format!(
            "{count} snapshots of {places} places are too many to hold: give at most {}, raise the clustering \
             distance, or lower the grid",
            (MAX_ROWS / rows).max(1)
        )))
    }

    /// How many frames there will be.
    pub fn snapshots(&self) -> usize {
        self.moments.len()
    }

    /// The places that are left out of every frame.
    pub fn dropped(&self) -> &[Dropped] {
        self.typical.stages().map_or(&[], |(survey, _)| &survey.dropped)
    }

    /// A frame for each snapshot, once the work is done.
    pub fn result(&self) -> Option<&ManifoldSeries> {
        self.result.as_ref()
    }

    /// As [`Self::result`].
    pub fn into_result(self) -> Option<ManifoldSeries> {
        self.result
    }

    /// The frame of the settings' `snapshot`, or a preview of it. `None` until the first step.
    pub fn current(&self) -> Option<Manifold> {
        let shown = self.settings.as_ref()?.snapshot as usize;
        if let Some(result) = &self.result {
            return Some(result.frames[shown].manifold.clone());
        }
        self.work.as_ref().and_then(|work| work.frames[shown].clone()).or_else(|| self.typical.current())
    }

    /// The residual delay of every measured pair after clustering; in a series, the typical one.
    pub fn residuals_ms(&self) -> Vec<f64> {
        self.typical.residuals_ms()
    }

    /// What was assumed or ignored under the settings in force.
    pub fn warnings(&self) -> Vec<Warning> {
        self.typical.warnings()
    }

    /// Up to nine round thresholds, from one that leaves fragments to one that gives a thick web.
    pub fn sweep_thresholds(&self) -> Vec<f64> {
        self.typical.stages().map(|(_, clusters)| clusters.ladder().to_vec()).unwrap_or_default()
    }

    fn complete(&mut self, manifolds: impl Iterator<Item = Manifold>) -> Progress {
        let frame = |(manifold, (time, name))| SeriesFrame { time, name, manifold };
        let frames = manifolds.zip(self.moments.iter().cloned()).map(frame).collect();
        self.result = Some(ManifoldSeries { format: "geodesica/manifold-series".into(), version: 1, frames });
        Progress::Done
    }
}

impl Stepper for SeriesPipeline {
    /// Does nothing until [`SeriesPipeline::configure`] has succeeded.
    fn step(&mut self) -> Progress {
        /// About how many frames cost as much as the typical manifold.
        const TYPICAL_COST: f64 = 4.0;
        let Some(settings) = self.settings.as_ref().filter(|_| self.result.is_none()) else {
            return Progress::Done;
        };
        let (count, shown) = (self.moments.len(), settings.snapshot as usize);
        let head = if count == 1 { 1.0 } else { TYPICAL_COST / (TYPICAL_COST + count as f64) };
        let Some(work) = &mut self.work else {
            if let Progress::Working(share) = self.typical.step() {
                return Progress::Working(head * share);
            }
            if count == 1 {
                return self.complete(self.typical.current().into_iter());
            }
            self.work = Some(Work { frames: vec![None; count], running: Vec::new(), compared: 0 });
            return Progress::Working(head);
        };
        work.advance(&self.typical, shown);
        work.compare();
        let done = work.frames.iter().flatten().count();
        if work.compared < count {
            return Progress::Working(head + (1.0 - head) * done as f64 / count as f64);
        }
        let frames = self.work.take().into_iter().flat_map(|work| work.frames).flatten();
        self.complete(frames)
    }
}

impl Work {
    /// A slice of as many frames as there are threads, from the one that is shown onward.
    fn advance(&mut self, typical: &Pipeline, shown: usize) {
        let Some((survey, clusters)) = typical.stages() else { return };
        for snapshot in (shown..self.frames.len()).chain(0..shown) {
            let is_begun =
                self.frames[snapshot].is_some() || self.running.iter().any(|run| run.0 == snapshot);
            if !is_begun && self.running.len() < threads() {
                self.running.push((snapshot, typical.follow(clusters.at(survey, snapshot))));
            }
        }
        let slice = |(snapshot, pipeline): &mut (usize, Pipeline)| {
            let mut manifold = (pipeline.step() == Progress::Done).then(|| pipeline.current())??;
            manifold.leave_out_unmeasured();
            Some((*snapshot, manifold))
        };
        #[cfg(feature = "threads")]
        let finished: Vec<_> = {
            use rayon::prelude::*;
            self.running.par_iter_mut().filter_map(slice).collect()
        };
        #[cfg(not(feature = "threads"))]
        let finished: Vec<_> = self.running.iter_mut().filter_map(slice).collect();
        for (snapshot, manifold) in finished {
            self.running.retain(|run| run.0 != snapshot);
            self.frames[snapshot] = Some(manifold);
        }
    }

    /// Lists the changes of the next frame, if it is there. All before it are.
    fn compare(&mut self) {
        let Some(now) = &self.frames[self.compared] else { return };
        let found =
            changes(now, self.frames[DifferenceBaseline::Usual.frames(self.compared)].iter().flatten());
        if let Some(Manifold { findings, .. }) = &mut self.frames[self.compared] {
            (findings.changes, findings.changed_pairs) = found;
        }
        self.compared += 1;
    }
}

fn threads() -> usize {
    #[cfg(feature = "threads")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "threads"))]
    1
}

impl Settings {
    /// The same, whichever snapshot is shown.
    pub fn for_all_snapshots(&self) -> Self {
        Self { snapshot: 0, ..self.clone() }
    }
}

impl Manifold {
    /// Drops the places that have no delay, unless they are all that there is.
    fn leave_out_unmeasured(&mut self) {
        let mut absent: HashSet<String> = self.places.iter().map(|place| place.id.clone()).collect();
        for pair in self.pairs.iter().filter(|pair| pair.rtt_ms.is_some()) {
            absent.remove(&pair.source);
            absent.remove(&pair.target);
        }
        if absent.is_empty() || absent.len() == self.places.len() {
            return;
        }
        self.pairs.retain(|pair| !absent.contains(&pair.source) && !absent.contains(&pair.target));
        let absent = self.places.extract_if(.., |place| absent.contains(&place.id));
        self.dropped.extend(absent.map(|place| Dropped {
            id: place.id,
            label: place.label,
            reason: "This snapshot has no usable delay to or from it.".into(),
        }));
    }
}
