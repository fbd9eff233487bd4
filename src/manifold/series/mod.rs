//! A manifold for each snapshot, with one layout and one height scale.
//!
//! The median manifold is solved first, from each pair's median RTT. Every frame is warm-started from its surface,
//! and not from the frame before: the same RTTs then give the same frame, whatever happened in between.

mod difference;
mod frame_solver;
mod sweep;

use std::ops::Range;

use serde::{Deserialize, Serialize};

pub use difference::{DifferenceBaseline, DifferenceField, DifferenceSettings, Quantity};
use frame_solver::FrameSolver;
pub use sweep::ThresholdSweep;

use super::backbone::BackboneData;
use super::network::{ManifoldInput, check_snapshot};
use super::result::{Dropped, Manifold};
use super::stage_settings::StageSettings;
use super::{Assumption, Pipeline, Settings};
use crate::data::Dataset;
use crate::error::{Error, Result, Warning};
use crate::task::{Progress, Stepper};

/// The limit on pairs and vertices in all frames together, in a browser and elsewhere. Each takes about 250 bytes
/// of memory, with its measurements.
const MAX_BROWSER_ROWS: usize = 4_200_000;
const MAX_ROWS: usize = if usize::BITS == 32 { MAX_BROWSER_ROWS } else { 25_000_000 };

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

impl ManifoldSeries {
    pub fn of(frames: Vec<SeriesFrame>) -> Self {
        Self { format: "geodesica/manifold-series".into(), version: 1, frames }
    }

    /// About how long its JSON is, judged by the frame with most pairs.
    pub fn json_bytes(&self) -> usize {
        let largest = self.frames.iter().max_by_key(|frame| frame.manifold.pairs.len());
        let bytes = serde_json::to_vec(&largest).expect("a frame has only string keys").len();
        bytes.saturating_mul(self.frames.len())
    }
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
    /// The snapshots that the result will hold: all of them, unless some were taken or are not wanted.
    kept: Range<usize>,
    /// Exists from when the median manifold is solved until the result is complete.
    work: Option<FrameSolver>,
    result: Option<ManifoldSeries>,
}

impl SeriesPipeline {
    /// Takes what it needs from places with delays, or from a graph with positions. Then call
    /// [`Self::configure`].
    pub fn new(dataset: &Dataset) -> Result<Self> {
        let snapshots: Vec<_> = match dataset {
            Dataset::Latencies(data) => data.snapshots.iter().map(|at| (at.time, at.name.clone())).collect(),
            Dataset::Network(_) => vec![(None, String::new())],
        };
        let median = Pipeline::of_source(ManifoldInput::new(dataset)?.into_series());
        Ok(Self {
            median,
            kept: 0..snapshots.len(),
            snapshots,
            settings: None,
            shown: 0,
            work: None,
            result: None,
        })
    }

    /// Changes the settings. Their `snapshot` only says which frame is [`Self::current`], and made first.
    /// After an error the previous ones stay in force, with their result.
    pub fn configure(&mut self, settings: &Settings) -> Result<()> {
        check_snapshot(settings.snapshot, self.snapshots.len())?;
        settings.validate()?;
        let stages = StageSettings::new(&settings.for_all_snapshots());
        let all = 0..self.snapshots.len();
        if self.settings.as_ref() != Some(&stages) || self.kept != all {
            self.median.configure_stages(stages.clone())?;
            if let Err(error) = self.check_size(stages.surface.grid, MAX_ROWS, "to hold") {
                self.settings.iter().cloned().try_for_each(|before| self.median.configure_stages(before))?;
                return Err(error);
            }
            (self.work, self.result, self.kept) = (None, None, all);
        }
        (self.settings, self.shown) = (Some(stages), settings.snapshot as usize);
        Ok(())
    }

    /// The number of places, and the size of one frame: its pairs, and a quarter of its vertices.
    fn frame_size(&self, grid: u32) -> (usize, usize) {
        let places = self.median.stages().map_or(0, |(_, clusters)| clusters.places.len());
        (places, places * places / 2 + (grid as usize).pow(2) / 4)
    }

    fn check_size(&self, grid: u32, max_rows: usize, holder: &str) -> Result<()> {
        let (count, (places, rows)) = (self.snapshots.len(), self.frame_size(grid));
        if count == 1 || count.saturating_mul(rows) <= max_rows {
            return Ok(());
        }
        Err(Error::new(format!(
            "{count} snapshots of {places} places are too many {holder}: give at most {}, raise the clustering \
             distance, or lower the grid",
            (max_rows / rows).max(1)
        )))
    }

    fn grid(&self) -> u32 {
        self.settings.as_ref().map_or(0, |settings| settings.surface.grid)
    }

    /// Refuses a series that the app would refuse, and whose page would therefore not open.
    pub fn check_fits_browser(&self) -> Result<()> {
        self.check_size(self.grid(), MAX_BROWSER_ROWS, "for a page in a browser").map_err(|error| {
            Error::new(error.cause + "; or write .json or .csv, or one snapshot as .svg with --snapshot")
        })
    }

    /// About how long the result's JSON will be, before it is computed.
    pub fn json_bytes(&self) -> usize {
        const BYTES_PER_ROW: usize = 170;
        self.snapshots.len().saturating_mul(self.frame_size(self.grid()).1).saturating_mul(BYTES_PER_ROW)
    }

    /// Makes the result hold only the shown frame, which spares computing all but its baseline. Call it between
    /// [`Self::configure`] and the first step.
    pub fn keep_only_shown(&mut self) {
        self.kept = self.shown..self.shown + 1;
    }

    /// Hands over the earliest frames, once no later one needs them. The result then lacks them.
    ///
    /// They come several at a time or not at all, so that each batch is a series itself.
    pub fn take_frames(&mut self) -> Vec<SeriesFrame> {
        if let Some(result) = &mut self.result {
            self.kept.start = self.kept.end;
            return std::mem::take(&mut result.frames);
        }
        let Some(work) = &mut self.work else { return Vec::new() };
        let spare = self.kept.start..work.first_needed();
        if spare.len() < 2 {
            return Vec::new();
        }
        self.kept.start = spare.end;
        named(work.frames[spare.clone()].iter_mut().filter_map(Option::take), &self.snapshots[spare])
    }

    /// How many frames there will be.
    pub fn snapshots(&self) -> usize {
        self.snapshots.len()
    }

    /// The places that are left out of every frame.
    pub fn dropped(&self) -> &[Dropped] {
        self.median.stages().map_or(&[], |(validated, _)| &validated.dropped)
    }

    /// What the backbone of the shown snapshot is inferred from. It needs no surface, so it is there as soon as the
    /// pipeline is configured. Its places are those of the finished frame; a preview may have more.
    pub fn backbone_data(&self) -> Option<BackboneData> {
        let (validated, clusters) = self.median.stages()?;
        Some(BackboneData::of_snapshot(validated, clusters, self.shown))
    }

    /// Whether the input is a graph, and not measurements between places.
    pub fn is_graph(&self) -> bool {
        self.median.stages().is_some_and(|(validated, _)| validated.is_graph)
    }

    /// As [`Self::backbone_data`], but of each pair's median RTT over the snapshots.
    pub fn median_backbone_data(&self) -> Option<BackboneData> {
        self.median.stages().map(|(validated, clusters)| BackboneData::of_clusters(validated, clusters))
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
            return Some(result.frames.get(shown.checked_sub(self.kept.start)?)?.manifold.clone());
        }
        self.work.as_ref().and_then(|work| work.frames[shown].clone()).or_else(|| self.median.current())
    }

    /// The residual delay of every measured pair after clustering; in a series, that of its median RTT.
    pub fn residuals_ms(&self) -> Vec<f64> {
        self.median.residuals_ms()
    }

    /// What was assumed or ignored under the settings in force.
    pub fn assumptions(&self) -> Vec<Assumption> {
        self.median.assumptions()
    }

    /// The [`Self::assumptions`], for the command and Python.
    pub fn warnings(&self) -> Vec<Warning> {
        self.median.warnings()
    }

    /// Up to nine round thresholds, from one that leaves the graph in fragments to one that makes it dense.
    pub fn sweep_thresholds(&self) -> Vec<f64> {
        self.median.stages().map(|(_, clusters)| clusters.sweep_thresholds().to_vec()).unwrap_or_default()
    }

    fn complete(&mut self, manifolds: impl Iterator<Item = Manifold>) -> Progress {
        self.result = Some(ManifoldSeries::of(named(manifolds, &self.snapshots[self.kept.clone()])));
        Progress::Done
    }
}

/// Gives each manifold its snapshot's time and name.
fn named(manifolds: impl Iterator<Item = Manifold>, snapshots: &[(Option<f64>, String)]) -> Vec<SeriesFrame> {
    let frame = |(manifold, (time, name))| SeriesFrame { time, name, manifold };
    manifolds.zip(snapshots.iter().cloned()).map(frame).collect()
}

impl Stepper for SeriesPipeline {
    /// Does nothing until [`SeriesPipeline::configure`] has succeeded.
    fn step(&mut self) -> Progress {
        /// About how many frames cost as much as the median manifold.
        const MEDIAN_COST: f64 = 4.0;
        if self.settings.is_none() || self.result.is_some() {
            return Progress::Done;
        }
        let count = self.snapshots.len();
        let median_fraction = if count == 1 { 1.0 } else { MEDIAN_COST / (MEDIAN_COST + count as f64) };
        let Some(work) = &mut self.work else {
            if let Progress::Working(fraction) = self.median.step() {
                return Progress::Working(median_fraction * fraction);
            }
            if count == 1 {
                return self.complete(self.median.current().into_iter());
            }
            self.work = Some(FrameSolver::new(count, self.kept.start));
            return Progress::Working(median_fraction);
        };
        let needed = work.first_needed()..self.kept.end;
        let first = self.shown.max(needed.start);
        work.advance(&self.median, (first..needed.end).chain(needed.start..first));
        work.compare();
        if work.compared < needed.end {
            let left = work.frames[needed].iter().filter(|frame| frame.is_none()).count();
            return Progress::Working(1.0 - (1.0 - median_fraction) * left as f64 / count as f64);
        }
        let frames =
            self.work.take().into_iter().flat_map(|work| work.frames).skip(self.kept.start).flatten();
        self.complete(frames)
    }
}
