//! What the test suites share.
#![allow(dead_code, reason = "each suite uses a part")]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use geodesica::error::Result;
use geodesica::formats::File;
use geodesica::scene::Update;
use geodesica::scene::color::Theme;
use geodesica::session::Session;
use geodesica::state::State;
use geodesica::task::Stepper;
use geodesica::views::export::ExportRequest;
use geodesica::views::query::Query;
use geodesica::views::{self, Frame};
use glam::DVec2;
use serde_json::Value;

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

pub fn session(files: &[File], result: Option<&str>, state: &State, theme: Theme) -> Result<Session> {
    Session::open(files, Vec::new(), result, state, theme)
}

/// A session whose work is done, under a state that is given as JSON.
pub fn solved(files: &[File], state: Value) -> Session {
    let mut session = session(files, None, &serde_json::from_value(state).unwrap(), Theme::Light).unwrap();
    session.finish();
    session
}

/// Turns a session to a state that is given as JSON, and gives the new result.
pub fn result_under(session: &mut Session, state: Value) -> Value {
    session.configure(&serde_json::from_value(state).unwrap(), Theme::Light).unwrap();
    session.finish();
    result_of(session)
}

/// What the shown view's own panel shows.
pub fn panel_of(session: &Session) -> Value {
    serde_json::to_value(session.view().report().unwrap().panel.report).unwrap()
}

/// The next frame of a view that draws a scene.
pub fn update(session: &mut Session) -> Update {
    let Some(Frame::Scene(update)) = session.frame() else { panic!("there is no scene") };
    update
}

/// What the shown view answers to a query of its panel.
pub fn query(session: &mut Session, query: Value) -> Value {
    let answer = session.view_mut().query(Query { json: &query.to_string(), clock: || 0.0 });
    serde_json::to_value(answer.unwrap()).unwrap()
}

/// The final result of the shown view.
pub fn result_of(session: &Session) -> Value {
    session.view().result().unwrap().parse().unwrap()
}

pub fn export(session: &mut Session, output: views::export::Output, size: DVec2) -> String {
    String::from_utf8(session.view_mut().export(&ExportRequest::of_screen(output, None, size)).unwrap())
        .unwrap()
}
