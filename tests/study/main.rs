//! Studies: their keys, their balance, their stimuli and the command. tests/python/test_study.py has the statistics.

#[path = "../common/mod.rs"]
mod common;

mod balance;
mod command;
mod keys;
mod platforms;
mod stimuli;

use std::sync::LazyLock;

use geodesica::study::{Design, Setup, Study, StudyBuilder};

fn made(design: Design) -> Study {
    StudyBuilder::new(design, Vec::new()).unwrap().study(Setup::default()).unwrap()
}

/// The dissertation's design.
static USUAL: LazyLock<Study> = LazyLock::new(|| made(Design::default()));
