//! What every command has: the common options, and the ways to fail.

use std::borrow::Cow;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;

use crate::error::Error;

/// The options of every command.
#[derive(Args)]
pub struct Common {
    /// Write to this file, whose extension picks the format, and not to standard output
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The seed of every random choice
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many threads to use, which never changes a result [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    #[arg(skip)]
    pub templates: Option<Templates>,
}

impl Common {
    /// A seed that fits the 32 bits of the browser's is the same seed there.
    pub fn short_seed(&self) -> u32 {
        (self.seed ^ (self.seed >> 32)) as u32
    }

    /// The pages to fill, or how to get a build that has them.
    pub fn templates(&self) -> Result<&Templates, Failure> {
        self.templates.as_ref().ok_or_else(|| {
        Failure::Usage(
            "this build has no viewer, which .html needs. To get one, run `npm run build` in Geodesica's source \
             folder and then `cargo install --locked --path .`; or install the Python package, whose command has \
             it. The app also opens this command's .json, and saves it as a page"
                .into(),
        )
    })
    }
}

/// Why a command stopped.
pub enum Failure {
    /// Bad input, which is exit status 1.
    Input(Error),
    /// Bad usage, which is exit status 2.
    Usage(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

/// The pages that `npm run build` writes, unfilled.
#[derive(Clone)]
pub struct Templates {
    /// The contents of `dist/viewer.html`.
    pub viewer: Cow<'static, str>,
    /// The contents of `dist/study/run.html`.
    pub runner: Cow<'static, str>,
}
