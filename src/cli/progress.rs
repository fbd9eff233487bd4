//! A progress bar on standard error, shown only in a terminal.

use indicatif::ProgressBar;

use crate::task::{Progress, Stepper};

/// Runs a stepper to its end.
pub fn finish(stepper: &mut dyn Stepper) {
    const TICKS: f64 = 1000.0;
    let bar = ProgressBar::new(TICKS as u64);
    while let Progress::Working(fraction) = stepper.step() {
        bar.set_position((fraction * TICKS) as u64);
    }
    bar.finish_and_clear();
}
