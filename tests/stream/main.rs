//! Series: reading them, and their streamgraphs.

#[path = "../common/mod.rs"]
mod common;
mod support;

mod baselines;
mod labels;
mod orders;
mod reading;
mod shuffling;
mod stored;
