//! What the command does to the files and streams round it: its inputs, its output, and standard error.
#![cfg(unix)]

use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use geodesica::manifold::simulate::Outage;
use tempfile::TempDir;

/// The loop gives a warning.
const EDGES: &str = "source,target\na,b\nb,c\nc,a\nc,c\n";

fn folder_of(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn command(folder: &TempDir, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_geodesica"));
    command.current_dir(folder).args(line.split(' '));
    command
}

fn run(folder: &TempDir, line: &str) -> Output {
    command(folder, line).output().unwrap()
}

#[track_caller]
fn assert_ends(output: &Output, status: i32, message: &str) {
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(status) && said.contains(message), "{}: {said}", output.status);
}

fn hidden_files(folder: &Path) -> Vec<fs::DirEntry> {
    let entries = folder.read_dir().unwrap().flatten();
    entries.filter(|entry| entry.file_name().to_string_lossy().starts_with('.')).collect()
}

#[test]
fn no_path_link_or_stream_lets_an_output_overwrite_an_input() {
    let folder = folder_of(&[("data/e.csv", EDGES)]);
    let path = |name: &str| folder.path().join(name);
    std::os::unix::fs::symlink("data/e.csv", path("link.csv")).unwrap();
    fs::hard_link(path("data/e.csv"), path("hard.csv")).unwrap();
    for line in [
        "curvature data/e.csv -o data/e.csv",
        "-o data/../data/e.csv curvature ./data/e.csv",
        "curvature data/e.csv -o link.csv",
        "curvature link.csv -o data/e.csv",
        "embed data/e.csv -o hard.csv",
        "navigate data -o link.csv",
    ] {
        assert_ends(&run(&folder, line), 2, "the same file as the input");
    }
    let input = File::open(path("link.csv")).unwrap();
    assert_ends(
        &command(&folder, "curvature - -o hard.csv").stdin(input).output().unwrap(),
        2,
        "standard input",
    );
    let appended = File::options().append(true).open(path("hard.csv")).unwrap();
    assert_ends(
        &command(&folder, "curvature link.csv").stdout(appended).output().unwrap(),
        2,
        "standard output",
    );
    for name in ["data/e.csv", "link.csv", "hard.csv"] {
        assert_eq!(fs::read_to_string(path(name)).unwrap(), EDGES);
    }
}

#[test]
fn a_study_and_an_earlier_layout_are_inputs_too() {
    let folder = folder_of(&[("e.csv", EDGES)]);
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("study")).unwrap();
    fs::write(path("study/keys.json"), r#"{"format":"geodesica/study","version":1}"#).unwrap();
    assert!(run(&folder, "embed e.csv --geometry euclidean -o first.json").status.success());
    for (line, input) in [
        ("embed e.csv --geometry euclidean --method big-bang --start first.json -o first.json", "first.json"),
        ("study publish study/keys.json -o study/keys.json", "study/keys.json"),
        ("study analyze study -o study/keys.json", "study/keys.json"),
    ] {
        let before = fs::read(path(input)).unwrap();
        assert_ends(&run(&folder, line), 2, "the same file as the input");
        assert!(fs::read(path(input)).unwrap() == before, "{line}");
    }
}

#[test]
fn a_folder_stands_for_its_data_and_not_for_its_notes_or_earlier_results() {
    let delays = "source,target,rtt\na,b,17\nb,c,19\na,c,21\n";
    let folder = folder_of(&[
        ("data/places.csv", "id,latitude,longitude\na,52.5,13.4\nb,48.9,2.35\nc,51.5,-0.1\n"),
        ("data/days/2024-01-01.csv", delays),
        ("data/days/2024-01-02.csv", delays),
        (
            "data/README.md",
            "# Pings\n\nWe measured these in January.\n\n| File | Content |\n|---|---|\n| days | RTTs |\n",
        ),
        ("data/.backup/2024-01-03.csv", delays),
        ("notes/todo.md", "- buy milk\n- call Ann\n"),
    ]);
    let named =
        run(&folder, "manifold data/places.csv data/days/2024-01-02.csv data/days/2024-01-01.csv --grid 8");
    for _ in 0..2 {
        assert_ends(&run(&folder, "manifold data --grid 8 -o data/out.json"), 0, "left out data/README.md");
        assert!(fs::read(folder.path().join("data/out.json")).unwrap() == named.stdout);
    }
    assert_ends(
        &run(&folder, "inspect data --columns days=target,source,delay"),
        0,
        "left out data/out.json",
    );
    assert_ends(&run(&folder, "inspect notes"), 1, "notes: this folder has no file of data");
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_input_is_read() {
    let folder = folder_of(&[("taken.json/file", ""), ("plain", "")]);
    for (output, cause) in [
        ("nowhere/out.json", "its folder does not exist"),
        ("taken.json", "it is a folder"),
        ("plain/out.json", ""),
    ] {
        let refused = run(&folder, &format!("embed missing.csv -o {output}"));
        assert_ends(&refused, 1, &format!("{output}: cannot write: {cause}"));
    }
    assert_ends(&run(&folder, "embed missing.csv -o out.json"), 1, "missing.csv: cannot read");
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn a_closed_or_full_stream_causes_no_panic_and_standard_error_costs_no_result() {
    let folder = folder_of(&[("e.csv", EDGES)]);
    let expected = run(&folder, "curvature e.csv");
    assert_ends(&expected, 0, "warning");
    let closed = || Stdio::from(std::io::pipe().unwrap().1);
    let full = || File::options().write(true).open("/dev/full").ok().map(Stdio::from);
    for (line, status) in [("curvature e.csv", 0), ("curvature missing.csv", 1), ("curvature", 2)] {
        for stream in [Some(closed()), full()].into_iter().flatten() {
            let output = command(&folder, line).stderr(stream).output().unwrap();
            assert_eq!(output.status.code(), Some(status), "{line}");
            assert!(status > 0 || output.stdout == expected.stdout);
        }
    }
    assert_ends(&command(&folder, "curvature e.csv").stdout(closed()).output().unwrap(), 0, "");
    if let Some(full) = full() {
        assert_ends(&command(&folder, "curvature e.csv").stdout(full).output().unwrap(), 1, "cannot write");
    }
}

#[test]
fn an_interrupted_run_leaves_the_old_output_and_no_other_file() {
    let folder = folder_of(&[]);
    let [places, delays] = Outage { snapshots: 300, ..Outage::EXAMPLE }.files();
    for (name, bytes) in [("places.csv", places.bytes), ("delays.csv", delays.bytes)] {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    for signal in ["INT", "TERM"] {
        fs::write(folder.path().join("out.json"), "earlier").unwrap();
        let mut child = command(&folder, "manifold places.csv delays.csv --grid 8 --threads 1 -o out.json")
            .spawn()
            .unwrap();
        let is_begun = |draft: &fs::DirEntry| draft.metadata().is_ok_and(|found| found.len() > 0);
        while !hidden_files(folder.path()).iter().any(is_begun) {
            assert!(child.try_wait().unwrap().is_none(), "it ended before it was seen to write");
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
        let status = child.wait().unwrap();
        assert!(hidden_files(folder.path()).is_empty());
        // A shell's background job ignores SIGINT, and so does all that it starts.
        if signal == "TERM" || !status.success() {
            assert!(status.signal().is_some(), "{status}");
            assert_eq!(fs::read_to_string(folder.path().join("out.json")).unwrap(), "earlier");
        }
    }
}

#[test]
fn a_session_or_a_page_is_refused_by_name_with_what_to_do() {
    let session = fs::read_to_string("tests/stored/v1-manifold-session.json").unwrap();
    let page = "<!doctype html>\n<html><body><div id=\"contents\" data-session=\"AAAA\"></div></body></html>";
    let folder = folder_of(&[("work.json", &session), ("map.html", page)]);
    for name in ["inspect", "embed", "manifold", "stream", "routes", "anchor"] {
        for (file, what, advice) in
            [("work.json", "a session", "in the app"), ("map.html", "a page", "in a browser")]
        {
            let refused = run(&folder, &format!("{name} {file}"));
            [file, what, advice].into_iter().for_each(|part| assert_ends(&refused, 1, part));
        }
    }
}
