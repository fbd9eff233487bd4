//! The `geodesica` command.

use geodesica::cli::{self, Templates};

/// The pages, if `npm run build` had written them when this was built; see `build.rs`.
#[cfg(has_viewer)]
const TEMPLATES: Option<Templates> = Some(Templates {
    viewer: std::borrow::Cow::Borrowed(include_str!("../assets/viewer.html")),
    runner: std::borrow::Cow::Borrowed(include_str!("../assets/viewer.runner.html")),
});
#[cfg(not(has_viewer))]
const TEMPLATES: Option<Templates> = None;

fn main() -> std::process::ExitCode {
    cli::run(std::env::args_os(), TEMPLATES).into()
}
