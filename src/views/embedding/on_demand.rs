//! Work for a panel that runs only while the page asks for its next slice, such as a comparison of the methods.

use serde::Serialize;

use crate::error::Result;
use crate::task::{Progress, Stepper};

/// What some unfinished work has found so far.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PartialResult<T> {
    pub found: T,
    /// The finished fraction, or `None` once all is done.
    pub progress: Option<f64>,
}

/// Does a slice of the work in `slot`, which begins if there is none or on a `restart`. Finished work is dropped,
/// with its tables.
pub fn slice<S: Stepper, T>(
    slot: &mut Option<S>,
    restart: bool,
    begin: impl FnOnce() -> Result<S>,
    read: impl FnOnce(&S) -> T,
) -> Result<PartialResult<T>> {
    let mut work = slot.take().filter(|_| !restart).map_or_else(begin, Ok)?;
    let progress = if let Progress::Working(fraction) = work.step() { Some(fraction) } else { None };
    let found = read(&work);
    *slot = progress.and(Some(work));
    Ok(PartialResult { found, progress })
}
