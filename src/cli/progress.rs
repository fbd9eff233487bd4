//! A progress bar on standard error, shown only in a terminal.

use std::convert::Infallible;

use indicatif::{ProgressBar, ProgressFinish};

use crate::task::{Progress, Stepper};

/// Runs a stepper to its end.
pub fn finish(stepper: &mut dyn Stepper) {
    let Ok(()) = finish_with(stepper, |_| Ok::<(), Infallible>(()));
}

/// Runs a stepper to its end, unless `after_slice` fails. That is called after the last slice too.
pub fn finish_with<S: Stepper + ?Sized, E>(
    stepper: &mut S,
    mut after_slice: impl FnMut(&mut S) -> Result<(), E>,
) -> Result<(), E> {
    const TICKS: f64 = 1000.0;
    // It is cleared when it is dropped.
    let bar = ProgressBar::new(TICKS as u64).with_finish(ProgressFinish::AndClear);
    while let Progress::Working(fraction) = stepper.step() {
        bar.set_position((fraction * TICKS) as u64);
        after_slice(stepper)?;
    }
    drop(bar);
    after_slice(stepper)
}
