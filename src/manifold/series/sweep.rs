//! The same data at a range of thresholds.

use crate::data::Dataset;
use crate::error::Result;
use crate::manifold::network::ManifoldInput;
use crate::manifold::{Manifold, Pipeline, Settings};
use crate::task::{Progress, Stepper};

/// Quick surfaces for thumbnails. A series is shown by its median RTTs.
pub struct ThresholdSweep(Pipeline);

impl ThresholdSweep {
    pub fn new(dataset: &Dataset) -> Result<Self> {
        Ok(Self(Pipeline::of_source(ManifoldInput::new(dataset)?.into_series())))
    }

    /// Does a slice of the work, and gives the surface once it is solved. That has no `pairs` or `fit`.
    pub fn advance(&mut self, settings: &Settings, threshold_ms: f64) -> Result<Option<Manifold>> {
        /// The coarsest grid on which the hills lie where they do on finer ones.
        const THUMBNAIL_GRID: u32 = 50;
        let (threshold_ms, grid) = (Some(threshold_ms), settings.grid.min(THUMBNAIL_GRID));
        self.0.configure(&Settings { threshold_ms, grid, ..settings.for_all_snapshots() })?;
        let is_solved = self.0.step() == Progress::Done || self.0.has_surface();
        Ok(is_solved.then(|| self.0.current()).flatten())
    }
}
