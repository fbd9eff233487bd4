//! `geodesica._core`. Files and JSON go in, and bytes come out; the Python package makes arrays and frames of them.

mod applications;
mod backbone;
mod background;
mod job;
mod prediction;
mod snapshots;

use std::ffi::OsString;

use geodesica::cli::Templates;
use geodesica::formats::{self, File};
use geodesica::state::State;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde::de::DeserializeOwned;

use job::{Input, Job};

pyo3::create_exception!(geodesica, InputError, PyValueError, "The data or a setting was refused.");

fn parsed<T: DeserializeOwned>(json: &str) -> PyResult<T> {
    // By way of a value, a message has no line and column of a text that the user never saw.
    serde_json::from_str(json)
        .and_then(serde_json::from_value)
        .map_err(|cause| InputError::new_err(cause.to_string()))
}

/// Does a job on some files, and gives what it writes and its warnings.
#[pyfunction]
fn run(
    py: Python<'_>,
    job: &str,
    files: Vec<(String, PyBackedBytes)>,
    reading: &str,
    threads: usize,
) -> PyResult<(Vec<u8>, Vec<String>)> {
    let (job, reading): (Job, _) = (parsed(job)?, parsed(reading)?);
    let files = files.into_iter().map(|(name, bytes)| File { name, bytes: bytes.to_vec() }).collect();
    let outcome = background::run(py, threads, move |stop| {
        let mut input = Input { files, reading, warnings: Vec::new() };
        job.run(&mut input, stop).map(|output| (output, input.warnings))
    })?;
    outcome.map_err(|error| InputError::new_err(job::worded(error)))
}

/// Why a file in a folder is left out, if it is. `head` is its first `HEAD_BYTES`.
#[pyfunction]
fn why_not_data(name: &str, head: &[u8]) -> Option<String> {
    formats::why_not_data(name, head).map(|why| why.cause)
}

/// Checks part of a state, and fills in the rest.
#[pyfunction]
fn complete_state(state: &str) -> PyResult<String> {
    parsed::<State>(state).map(|state| job::json(&state))
}

/// Runs the `geodesica` command, and gives its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>, viewer: String, runner: String) -> u8 {
    let templates = Templates { viewer: viewer.into(), runner: runner.into() };
    py.detach(|| geodesica::cli::run(arguments, Some(templates)))
}

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("InputError", module.py().get_type::<InputError>())?;
    module.add("HEAD_BYTES", formats::HEAD_BYTES)?;
    module.add_function(wrap_pyfunction!(run, module)?)?;
    module.add_function(wrap_pyfunction!(why_not_data, module)?)?;
    module.add_function(wrap_pyfunction!(complete_state, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
