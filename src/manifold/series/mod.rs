//! A manifold for each snapshot, with one layout and one height scale.
//!
//! The median manifold is solved first, from each pair's median RTT. Every frame is warm-started from its surface,
//! and not from the frame before: the same RTTs then give the same frame, whatever happened in between.

mod difference;
mod sweep;

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

pub use difference::{DifferenceBaseline, DifferenceField, DifferenceSettings, Quantity};
pub use sweep::ThresholdSweep;

use super::findings::changes;
use super::network::{ManifoldInput, check_snapshot};
use super::result::{Dropped, Manifold};
use super::stage_settings::StageSettings;
use super::{Pipeline, Settings};
use crate::data::Dataset;
use crate::error::{Error, Result, Warning};
use crate::task::{Progress, Stepper};

/// The limit on pairs and vertices in all frames together. Each takes about 250 bytes, with its JSON.
const MAX_ROWS: usize = if usize::BITS == 32 { 2_500_000 } else { 25_000_000 };

/// The `geodesica/manifold-series` result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ManifoldSeries {
    /// Always `geodesica/manifold-series`.
    pub format: String,
    /// The version of the format: 1.
    pub version: u32,
    /// The frames, in order of time.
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
    /// The manifold, with only the places that this snapshot measured.
    pub manifold: Manifold,
}

/// From any dataset to a manifold for each of its snapshots. With only one, that is the [`Pipeline`]'s.
pub struct SeriesPipeline {
    median: Pipeline,
    /// Each snapshot's time and name.
    snapshots: Vec<(Option<f64>, String)>,
    /// The key of `work` and `result`: the settings of every stage. `None` until it is configured.
    settings: Option<StageSettings>,
    /// The snapshot that is shown. It only decides which frame is made first.
    shown: usize,
    /// Exists from when the median manifold is solved until the result is complete.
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
        let snapshots = match dataset {
            Dataset::Latencies(data) => data.snapshots.iter().map(|at| (at.time, at.name.clone())).collect(),
            Dataset::Network(_) => vec![(None, String::new())],
        };
        let median = Pipeline::of_source(ManifoldInput::new(dataset)?.into_series());
        Ok(Self { median, snapshots, settings: None, shown: 0, work: None, result: None })
    }

    /// Changes the settings. Their `snapshot` only says which frame is [`Self::current`], and made first.
    /// After an error the previous ones stay in force, with their result.
    pub fn configure(&mut self, settings: &Settings) -> Result<()> {
        check_snapshot(settings.snapshot, self.snapshots.len())?;
        settings.validate()?;
        let stages = StageSettings::new(&settings.for_all_snapshots());
        if self.settings != Some(stages) {
            self.median.configure_stages(stages)?;
            if let Err(error) = self.check_size(stages.surface.grid) {
                self.settings.into_iter().try_for_each(|before| self.median.configure_stages(before))?;
                return Err(error);
            }
            (self.work, self.result) = (None, None);
        }
        (self.settings, self.shown) = (Some(stages), settings.snapshot as usize);
        Ok(())
    }

    fn check_size(&self, grid: u32) -> Result<()> {
        let places = self.median.stages().map_or(0, |(_, clusters)| clusters.places.len());
        let (count, rows) = (self.snapshots.len(), places * places / 2 + (grid as usize).pow(2) / 4);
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
        self.snapshots.len()
    }

    /// The places that are left out of every frame.
    pub fn dropped(&self) -> &[Dropped] {
        self.median.stages().map_or(&[], |(validated, _)| &validated.dropped)
    }

    /// A frame for each snapshot, once the work is done.
    pub fn result(&self) -> Option<&ManifoldSeries> {
        self.result.as_ref()
    }

    pub fn into_result(self) -> Option<ManifoldSeries> {
        self.result
    }

    /// The frame of the settings' `snapshot`, or a preview of it. `None` until the first step.
    pub fn current(&self) -> Option<Manifold> {
        let shown = self.settings.is_some().then_some(self.shown)?;
        if let Some(result) = &self.result {
            return Some(result.frames[shown].manifold.clone());
        }
        self.work.as_ref().and_then(|work| work.frames[shown].clone()).or_else(|| self.median.current())
    }

    /// The residual delay of every measured pair after clustering; in a series, that of its median RTT.
    pub fn residuals_ms(&self) -> Vec<f64> {
        self.median.residuals_ms()
    }

    /// What was assumed or ignored under the settings in force.
    pub fn warnings(&self) -> Vec<Warning> {
        self.median.warnings()
    }

    /// Up to nine round thresholds, from one that leaves the graph in fragments to one that makes it dense.
    pub fn sweep_thresholds(&self) -> Vec<f64> {
        self.median.stages().map(|(_, clusters)| clusters.sweep_thresholds().to_vec()).unwrap_or_default()
    }

    fn complete(&mut self, manifolds: impl Iterator<Item = Manifold>) -> Progress {
        let frame = |(manifold, (time, name))| SeriesFrame { time, name, manifold };
        let frames = manifolds.zip(self.snapshots.iter().cloned()).map(frame).collect();
        self.result = Some(ManifoldSeries { format: "geodesica/manifold-series".into(), version: 1, frames });
        Progress::Done
    }
}

impl Stepper for SeriesPipeline {
    /// Does nothing until [`SeriesPipeline::configure`] has succeeded.
    fn step(&mut self) -> Progress {
        /// About how many frames cost as much as the median manifold.
        const MEDIAN_COST: f64 = 4.0;
        if self.settings.is_none() || self.result.is_some() {
            return Progress::Done;
        }
        let (count, shown) = (self.snapshots.len(), self.shown);
        let median_fraction = if count == 1 { 1.0 } else { MEDIAN_COST / (MEDIAN_COST + count as f64) };
        let Some(work) = &mut self.work else {
            if let Progress::Working(fraction) = self.median.step() {
                return Progress::Working(median_fraction * fraction);
            }
            if count == 1 {
                return self.complete(self.median.current().into_iter());
            }
            self.work = Some(Work { frames: vec![None; count], running: Vec::new(), compared: 0 });
            return Progress::Working(median_fraction);
        };
        work.advance(&self.median, shown);
        work.compare();
        let done = work.frames.iter().flatten().count();
        if work.compared < count {
            return Progress::Working(median_fraction + (1.0 - median_fraction) * done as f64 / count as f64);
        }
        let frames = self.work.take().into_iter().flat_map(|work| work.frames).flatten();
        self.complete(frames)
    }
}

impl Work {
    /// Does a slice of as many frames as there are threads, from the one that is shown onward.
    fn advance(&mut self, median: &Pipeline, shown: usize) {
        let Some((validated, clusters)) = median.stages() else { return };
        for snapshot in (shown..self.frames.len()).chain(0..shown) {
            let is_begun =
                self.frames[snapshot].is_some() || self.running.iter().any(|run| run.0 == snapshot);
            if !is_begun && self.running.len() < threads() {
                self.running.push((snapshot, median.for_snapshot(clusters.at(validated, snapshot))));
            }
        }
        let slice = |(snapshot, pipeline): &mut (usize, Pipeline)| {
            let mut manifold = (pipeline.step() == Progress::Done).then(|| pipeline.current())??;
            drop_unmeasured_places(&mut manifold);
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

    /// Lists the changes of the first frame that has not been compared yet, if it is finished.
    fn compare(&mut self) {
        let Some(now) = &self.frames[self.compared] else { return };
        let found =
            changes(now, self.frames[DifferenceBaseline::Median.frames(self.compared)].iter().flatten());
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

/// Drops the places that have no delay, unless they are all that there is.
fn drop_unmeasured_places(manifold: &mut Manifold) {
    let mut absent: HashSet<String> = manifold.places.iter().map(|place| place.id.clone()).collect();
    for pair in manifold.pairs.iter().filter(|pair| pair.rtt_ms.is_some()) {
        absent.remove(&pair.source);
        absent.remove(&pair.target);
    }
    if absent.is_empty() || absent.len() == manifold.places.len() {
        return;
    }
    manifold.pairs.retain(|pair| !absent.contains(&pair.source) && !absent.contains(&pair.target));
    let absent = manifold.places.extract_if(.., |place| absent.contains(&place.id));
    manifold.dropped.extend(absent.map(|place| Dropped {
        id: place.id,
        label: place.label,
        reason: "This snapshot has no usable delay to or from it.".into(),
    }));
}
