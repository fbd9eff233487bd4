//! `geodesica study`, from outside.

use std::path::Path;

use serde_json::{Value, json};

use crate::common::geodesica;

pub const STORED_STUDY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/v1-study.json");
const SMALL: [&str; 4] = ["study", "new", "--generated", "plane-small"];

pub fn printed(arguments: &[&str]) -> String {
    let output = geodesica(arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub fn assert_refused(arguments: &[&str], status: i32, words: &str) {
    let output = geodesica(arguments);
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(status) && message.contains(words), "{arguments:?}: {message}");
}

pub fn written(folder: &Path, name: &str, content: impl ToString) -> String {
    std::fs::write(folder.join(name), content.to_string()).unwrap();
    folder.join(name).display().to_string()
}

#[test]
fn a_study_follows_from_its_seed_and_not_from_the_threads() {
    let with = |more: &[&str]| printed(&[&SMALL, more].concat());
    assert_eq!(with(&["--threads", "1"]), with(&["--threads", "3"]));
    let id = |more: &[&str]| serde_json::from_str::<Value>(&with(more)).unwrap()["id"].clone();
    assert_ne!(id(&[]), id(&["--seed", "1"]));
    assert_eq!(id(&[]), id(&["--receiver", "./", "--interactions"]));
}

#[test]
fn a_users_graphs_make_a_study_and_what_is_published_has_no_keys() {
    let folder = tempfile::tempdir().unwrap();
    let own = concat!(env!("CARGO_MANIFEST_DIR"), "/www/examples/miserables.graphml");
    let text = printed(&["study", "new", own, "--conditions", "euclidean,hyperbolic,spherical,toroidal"]);
    let mut study: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(study["graphs"].as_object().unwrap().keys().collect::<Vec<_>>(), ["miserables"]);
    assert_eq!(study["graphs"]["miserables"]["layouts"].as_array().unwrap().len(), 4);
    assert_eq!(study["questions"].as_array().unwrap().len(), 24);

    let published: Value =
        serde_json::from_str(&printed(&["study", "publish", &written(folder.path(), "a.json", text)]))
            .unwrap();
    for question in study["questions"].as_array_mut().unwrap() {
        question.as_object_mut().unwrap().remove("answer").unwrap();
    }
    assert_eq!(published, study);
}

#[test]
fn bad_designs_graphs_and_edits_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, content: &str| written(folder.path(), name, content);
    for (flags, words) in [
        (["--instances", "2"], "from 3 to 12 instances"),
        (["--tasks-each", "7"], "from 1 to 6"),
        (["--tasks", "size,size"], "twice"),
        (["--receiver", "example.org"], "must start with https://"),
        (["--conditions", "flat"], "euclidean"),
    ] {
        assert_refused(&[&SMALL[..], &flags].concat(), 2, words);
    }
    assert_refused(&["study", "new", &write("pair.csv", "source,target\na,b\n")], 1, "\"pair\" is too small");
    assert_refused(&["study", "publish", &write("other.json", "{}")], 1, "other.json: this is not a study");

    let text = printed(&SMALL);
    assert_refused(
        &["study", "publish", &write("typo.json", &text.replace("\"receiver\"", "\"reciever\""))],
        1,
        "typo.json, line 14",
    );
    assert_refused(&["study", "analyze", &write("alone.json", &text)], 1, "no responses");
    for (place, value, words) in [
        ("/version", json!(2), "version 2"),
        ("/questions/0/answer", json!(99), "wrong key"),
        ("/questions/0/options", json!([97, 98]), "exactly one right"),
        ("/questions/0/highlighted", json!(["nobody"]), "unknown node"),
        ("/questions/0/graph", json!("nothing"), "unknown graph"),
        ("/graphs/plane-small/layouts/2/coordinates/0", json!([1]), "valid layout"),
        ("/sequences/0/0/questions/0", json!(999), "a sequence"),
        ("/setup/texts/tasks", json!({}), "is missing"),
    ] {
        let mut study: Value = serde_json::from_str(&text).unwrap();
        *study.pointer_mut(place).unwrap() = value;
        assert_refused(&["study", "publish", &write("edited.json", &study.to_string())], 1, words);
    }
}

#[test]
fn what_version_1_stored_still_gives_its_figures() {
    let stored = |name: &str| format!("{}/tests/stored/v1-study{name}", env!("CARGO_MANIFEST_DIR"));
    let analysis: Value =
        serde_json::from_str(&printed(&["study", "analyze", &stored(".json"), &stored("-responses.jsonl")]))
            .unwrap();
    let session = &analysis["sessions"][0];
    assert_eq!([&analysis["simulated"], &analysis["warnings"]], [&json!(true), &json!([])]);
    assert_eq!(
        [&session["status"], &session["answered"], &session["closing"]["Your age"]],
        [&json!("complete"), &json!(4), &json!("26–35")]
    );
    let means = |index: usize| {
        [0, 1, 2, 3]
            .map(|level| analysis["comparisons"][index]["conditions"][level]["mean"].as_f64().unwrap())
    };
    // Accuracy, then effort: two recentrings, a zoom and a pan.
    assert_eq!([means(0), means(2)], [[1.0, 0.0, 1.0, 0.0], [4.0; 4]]);
}

#[test]
fn responses_are_found_within_strings_but_not_without_end() {
    let (folder, stored) =
        (tempfile::tempdir().unwrap(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored"));
    let lines = std::fs::read_to_string(format!("{stored}/v1-study-responses.jsonl")).unwrap();
    let all = format!("[{}]", lines.trim().replace('\n', ","));
    let wrapped = |depth| (0..depth).fold(all.clone(), |inner, _| json!([inner]).to_string());
    let study = format!("{stored}/v1-study.json");
    printed(&["study", "analyze", &study, &written(folder.path(), "near", wrapped(8))]);
    let far = written(folder.path(), "far", wrapped(9));
    assert_refused(&["study", "analyze", &study, &far], 1, "more than 8 strings deep");
}

#[test]
fn a_study_without_consent_text_is_not_published_but_is_still_analysed() {
    let folder = tempfile::tempdir().unwrap();
    let mut study: Value = serde_json::from_slice(&std::fs::read(STORED_STUDY).unwrap()).unwrap();
    study["setup"]["texts"]["consent"] = json!(" \n");
    let file = written(folder.path(), "study.json", study);
    assert_refused(&["study", "publish", &file], 1, "study.json: the consent text is empty");
    printed(&["study", "analyze", &file, &STORED_STUDY.replace(".json", "-responses.jsonl")]);
}

#[test]
fn a_published_page_stands_for_its_study_file() {
    let folder = tempfile::tempdir().unwrap();
    let public = printed(&["study", "publish", STORED_STUDY]);
    let page =
        format!(r#"<!doctype html><script type="application/json" id="study">{public}</script></html>"#);
    let (file, responses) =
        (written(folder.path(), "index.html", &page), STORED_STUDY.replace(".json", "-responses.jsonl"));
    assert_eq!(printed(&["study", "publish", &file]), public);
    let analysed = |study| printed(&["study", "analyze", study, &responses]);
    assert_eq!(analysed(&file), analysed(STORED_STUDY));
    let cut = written(folder.path(), "cut.html", &page[..page.find("\"questions\"").unwrap()]);
    assert_refused(&["study", "publish", &cut], 1, "this study is damaged");
}
