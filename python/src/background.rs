//! Runs work on threads of its own, while the caller's thread waits without the GIL and minds Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use geodesica::error::{Error, Result};
use geodesica::task::{Progress, Stepper};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// How soon Ctrl-C is noticed.
const PATIENCE: Duration = Duration::from_millis(50);
/// That of a main thread, on which the command does the same work.
const STACK_BYTES: usize = 8 << 20;

/// Tells work that nobody waits for it any more.
#[derive(Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    /// Runs a stepper to its end, unless it is stopped first.
    pub fn finish(&self, stepper: &mut dyn Stepper) -> Result<()> {
        while stepper.step() != Progress::Done {
            if self.0.load(Ordering::Relaxed) {
                return Err(Error::new("interrupted"));
            }
        }
        Ok(())
    }
}

/// With 0 `threads`, there is one for each core.
///
/// Each call has its own pool. The threads of a lasting one would be missing in a process forked later, as
/// those of `ProcessPoolExecutor` are, and work given to them would never end.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    work: impl FnOnce(&Stop) -> T + Send + 'static,
) -> PyResult<T> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES)
        // Without a handler, a panic would end the interpreter.
        .panic_handler(drop)
        .build()
        .map_err(|cause| PyRuntimeError::new_err(format!("cannot start the threads: {cause}")))?;
    let (stop, (sender, mut receiver)) = (Stop::default(), mpsc::channel());
    let own_stop = stop.clone();
    pool.spawn(move || drop(sender.send(work(&own_stop))));
    loop {
        // A receiver may move to another thread, but not be shared with one.
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(PATIENCE)) {
            Ok(outcome) => return Ok(outcome),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| stop.0.store(true, Ordering::Relaxed))?;
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "a fault in Geodesica stopped the work; see standard error",
                ));
            }
        }
    }
}
