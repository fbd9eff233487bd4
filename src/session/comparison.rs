//! The other methods on the user's own graph, and its error in other dimensions. Each runs only while the page
//! asks for its next slice.

use serde::Serialize;

use super::Workspace;
use crate::embedding::comparison::{self, ComparisonRow};
use crate::embedding::dimension::{DimensionCurve, DimensionSweep};
use crate::embedding::{Pipeline, Settings};
use crate::error::Result;
use crate::task::{Progress, Stepper};

/// The runs so far.
#[derive(Default)]
pub struct Comparison {
    methods: Option<comparison::MethodComparison>,
    dimensions: Option<DimensionSweep>,
}

/// Work that is done for a panel.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SoFar<T> {
    /// What is known.
    pub found: T,
    /// The finished share, or `None` once all is.
    pub progress: Option<f64>,
}

impl Workspace {
    /// A slice of the comparison of the methods. With `anew`, it begins again under the present settings.
    pub fn compare_methods(&mut self, anew: bool, clock: fn() -> f64) -> Result<SoFar<Vec<ComparisonRow>>> {
        let (data, settings) = (&self.loaded.dataset, &self.embedding_settings());
        let begin = || comparison::MethodComparison::new(data, settings, clock);
        slice(&mut self.comparison.methods, anew, begin, |comparison| comparison.rows().to_vec())
    }

    /// The same for the curve of error against dimension.
    pub fn survey_dimensions(&mut self, anew: bool) -> Result<SoFar<DimensionCurve>> {
        let (data, settings) = (&self.loaded.dataset, &self.embedding_settings());
        slice(
            &mut self.comparison.dimensions,
            anew,
            || DimensionSweep::new(data, settings),
            DimensionSweep::curve,
        )
    }

    fn embedding_settings(&self) -> Settings {
        self.embedding.as_ref().map(Pipeline::settings).cloned().unwrap_or_default()
    }
}

/// Finished work is dropped, with its tables.
fn slice<S: Stepper, T>(
    slot: &mut Option<S>,
    anew: bool,
    begin: impl FnOnce() -> Result<S>,
    read: impl FnOnce(&S) -> T,
) -> Result<SoFar<T>> {
    let mut work = slot.take().filter(|_| !anew).map_or_else(begin, Ok)?;
    let progress = if let Progress::Working(share) = work.step() { Some(share) } else { None };
    let found = read(&work);
    *slot = progress.and(Some(work));
    Ok(SoFar { found, progress })
}
