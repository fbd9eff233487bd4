//! What the test suites share.
#![allow(dead_code, reason = "each suite uses a part")]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use geodesica::error::Result;
use geodesica::formats::File;
use geodesica::scene::color::Theme;
use geodesica::session::{Session, Workspace};
use geodesica::state::State;

/// A path under `../shared`, the reference data that is not in the repository.
///
/// Without that folder, says that the calling test is skipped and gives `None`. In CI it must be there.
pub fn shared(path: &str) -> Option<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    if root.is_dir() {
        return Some(root.join(path));
    }
    assert!(std::env::var_os("REQUIRE_SHARED").is_none(), "../shared is missing");
    // Not `eprintln!`, whose output the harness hides for a test that passes.
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    std::io::stderr().write_all(format!("SKIPPED {test}: needs ../shared\n").as_bytes()).unwrap();
    None
}

/// Runs the built command.
pub fn geodesica<S: AsRef<std::ffi::OsStr>>(arguments: impl IntoIterator<Item = S>) -> Output {
    Command::new(env!("CARGO_BIN_EXE_geodesica")).args(arguments).output().unwrap()
}

/// Opens files in a view with a geometry.
pub fn workspace(files: &[File], result: Option<&str>, state: &State, theme: Theme) -> Result<Workspace> {
    Session::open(files, Vec::new(), result, state, theme).map(|desk| desk.into_workspace().unwrap())
}
