//! The applications of an embedding, and the graphs that they are tried on.

#[path = "../common/mod.rs"]
mod common;

mod estimates;
mod generators;
mod navigation;
mod regions;
mod session;

use geodesica::data::Graph;
use geodesica::formats::File;
use geodesica::scene::color::Theme;
use geodesica::session::Session;
use geodesica::task::Stepper;
use serde_json::Value;

fn edge_list(graph: &Graph) -> String {
    let weight = |edge: usize| graph.lengths().map_or(String::new(), |lengths| format!(",{}", lengths[edge]));
    let rows = graph.edges().iter().enumerate().map(|(edge, [a, b])| format!("{a},{b}{}\n", weight(edge)));
    format!("source,target{}\n", if graph.lengths().is_some() { ",weight" } else { "" })
        + &rows.collect::<String>()
}

/// Runs a command, whose first word is followed by a file of this content.
fn run(content: &str, words: &str) -> std::process::Output {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("input");
    std::fs::write(&path, content).unwrap();
    let mut words: Vec<&str> = words.split(' ').collect();
    words.insert(1, path.to_str().unwrap());
    common::geodesica(words)
}

fn result(content: &str, words: &str) -> Value {
    let output = run(content, words);
    assert!(output.status.success(), "{words}: {}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn number(result: &Value, pointer: &str) -> f64 {
    result.pointer(pointer).and_then(Value::as_f64).unwrap_or_else(|| panic!("no number at {pointer}"))
}

fn solved(contents: &[&str], state: &Value) -> Session {
    let file = |(index, content): (usize, &&str)| File {
        name: format!("file{index}"),
        bytes: content.as_bytes().into(),
    };
    let files: Vec<File> = contents.iter().enumerate().map(file).collect();
    let state = serde_json::from_value(state.clone()).unwrap();
    let mut session = crate::common::session(&files, None, &state, Theme::Light).unwrap();
    session.finish();
    session
}
