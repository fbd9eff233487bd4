//! Who counts in reVISit's export, and how a lost picture is reported. The responses are simulated.

use serde_json::{Value, json};

use crate::command::{STORED_STUDY, assert_refused, printed, written};
use crate::common::geodesica;

const ASKED: [(&str, &str); 3] = [
    ("plane-small.path-length.1", "euclidean"),
    ("plane-small.path-length.2", "hyperbolic"),
    ("plane-small.path-length.3", "spherical"),
];

fn stored_study() -> Value {
    serde_json::from_slice(&std::fs::read(STORED_STUDY).unwrap()).unwrap()
}

/// What the page sends for one of `ASKED`, in a session of its own.
fn responses(session: &str, index: usize, is_right: bool) -> Value {
    let (study, (id, condition)) = (stored_study(), ASKED[index]);
    let question = study["questions"].as_array().unwrap().iter().find(|one| one["id"] == id).unwrap();
    let options = question["options"].as_array().unwrap();
    let answer = options.iter().find(|&option| (*option == question["answer"]) == is_right);
    let record = json!({
        "id": format!("{session}/{condition}/{id}"), "at": format!("2026-01-01T00:0{index}:00.000Z"),
        "kind": "trial", "question": id, "condition": condition, "answer": answer, "time_ms": 2000, "reloads": 0,
        "renderer": "webgl", "viewport": [800, 600], "pixel_ratio": 1, "animated": true, "events": [], "camera": null,
    });
    json!({
        "format": "geodesica/responses", "version": 1, "study": study["id"], "session": session, "participant": {},
        "slot": null, "simulated": true, "records": [record],
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Release {
    /// Up to 2.4.3 each answer has its own session, and the export holds the provenance of the form.
    Oldest,
    /// From 2.4.4 the page can continue a session, and provenance is stored apart.
    Newest,
}

/// Someone who answers the first `answered` questions rightly, after marking a wrong option.
fn participant(release: Release, id: &str, answered: usize, more: Value) -> Value {
    let component = |index: usize| {
        let session = if release == Release::Oldest { format!("{id}-{index}") } else { format!("{id}-0") };
        let form =
            |is_right| json!({"answer": "1", "responses": responses(&session, index, is_right).to_string()});
        let mut stored = match index < answered {
            true => json!({"answer": form(true), "startTime": 1000 + index, "endTime": 1001 + index}),
            false => json!({"answer": {}, "startTime": 0, "endTime": -1}),
        };
        if release == Release::Oldest && index < answered {
            let node = |is_right| json!({"state": {"type": "checkpoint", "val": {"form": form(is_right)}}});
            stored["provenanceGraph"] =
                json!({"belowStimulus": {"nodes": {"a": node(false), "b": node(true)}}});
        }
        (format!("question_{index}"), stored)
    };
    let mut data = json!({
        "participantId": id, "sequence": {"order": "fixed"}, "answers": Value::Object((0..3).map(component).collect()),
        "searchParams": {}, "completed": answered == 3, "rejected": false,
    });
    data.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    data
}

/// The analysis of some files, with more arguments.
fn analysed(files: &[&Value], more: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (index, file) in files.iter().enumerate() {
        written(folder.path(), &format!("{index}.json"), file);
    }
    printed(&[&["study", "analyze", STORED_STUDY, folder.path().to_str().unwrap()], more].concat())
}

/// Each session's id, participant, status, whether it counts, and its number of answers, in the order of the ids.
fn fates(analysis: &str) -> Value {
    let analysis: Value = serde_json::from_str(analysis).unwrap();
    let fields = ["session", "participant", "status", "counted", "answered"];
    let sessions = analysis["sessions"].as_array().unwrap().iter();
    let mut fates: Vec<Value> = sessions.map(|session| json!(fields.map(|name| &session[name]))).collect();
    fates.sort_by_key(Value::to_string);
    fates.into()
}

#[test]
fn participants_completion_and_rejection_come_from_revisits_export() {
    for release in [Release::Oldest, Release::Newest] {
        let prolific =
            |id| json!({"PROLIFIC_PID": id, "STUDY_ID": "s", "SESSION_ID": "e", "token": "secret"});
        let rejected = json!({"reason": "Too <fast>", "timestamp": 5});
        let export = json!([
            participant(release, "a", 3, json!({"searchParams": prolific("p1")})),
            participant(release, "b", 3, json!({"searchParams": prolific("p2"), "rejected": rejected})),
            participant(release, "c", 3, json!({"searchParams": prolific("p2")})),
            participant(release, "d", 2, json!({})),
            participant(release, "e", 3, json!({"completed": false})),
            participant(release, "f", 0, json!({"completed": true})),
            participant(release, "g", 3, json!({"searchParams": prolific("p1")})),
        ]);
        let expected = |partial: bool| {
            json!([
                ["a", "p1", "complete", true, 3],
                ["b", "p2", "rejected", false, 3],
                ["c", "p2", "complete", true, 3],
                ["d", "d", "partial", partial, 2],
                ["e", "e", "partial", partial, 3],
                ["f", "f", "partial", false, 0],
                ["g", "p1", "repeat", false, 3],
            ])
        };
        let text = analysed(&[&export], &[]);
        assert_eq!(fates(&text), expected(false));
        assert_eq!(fates(&analysed(&[&export], &["--include-partial"])), expected(true));

        let analysis: Value = serde_json::from_str(&text).unwrap();
        let accuracy = &analysis["comparisons"][0]["conditions"][0];
        assert_eq!(json!([accuracy["n"], accuracy["mean"], analysis["warnings"]]), json!([2, 1.0, []]));
        assert!(text.contains("Too <fast>") && !text.contains("secret"));
        assert!(analysed(&[&export], &["--table", "sessions"]).contains(",complete,1,3,0,p1,s,e,"));
    }
}

#[test]
fn exports_of_different_days_agree_in_either_order() {
    let with = |id, answered, more| participant(Release::Oldest, id, answered, more);
    let early = json!([with("a", 1, json!({})), with("b", 3, json!({}))]);
    let late = json!([with("a", 3, json!({})), with("b", 3, json!({"rejected": {"reason": ""}}))]);
    for files in [[&early, &late], [&late, &early]] {
        let expected = json!([["a", "a", "complete", true, 3], ["b", "b", "rejected", false, 3]]);
        assert_eq!(fates(&analysed(&files, &[])), expected);
    }
}

#[test]
fn a_participants_own_download_is_complete_if_every_component_was_submitted() {
    let own = |id, answered| {
        let mut data = participant(Release::Newest, id, answered, json!({}));
        data.as_object_mut().unwrap().remove("completed");
        data
    };
    let expected = json!([["a", "a", "complete", true, 3], ["b", "b", "partial", false, 2]]);
    assert_eq!(fates(&analysed(&[&own("a", 3), &own("b", 2)], &[])), expected);
}

#[test]
fn revisits_tidy_table_and_an_empty_or_cut_export_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let table = written(folder.path(), "tidy.csv", "participantId,trialId,trialOrder,responseId\n");
    assert_refused(&["study", "analyze", STORED_STUDY, &table], 1, "as JSON instead");
    let empty = written(folder.path(), "all.json", json!([participant(Release::Newest, "a", 0, json!({}))]));
    assert_refused(&["study", "analyze", STORED_STUDY, &empty], 1, "no responses");
    let cut = written(folder.path(), "cut.json", "[\n  {\n    \"participantId\": \"a");
    assert_refused(&["study", "analyze", STORED_STUDY, &cut], 1, "cut.json, line 3: this JSON is damaged");
}

#[test]
fn an_answer_with_a_lost_picture_is_flagged_and_counts_for_accuracy_only() {
    let (whole, mut lost) = (responses("a", 0, true), responses("b", 0, false));
    lost["records"][0]["time_ms"] = json!(9000);
    lost["records"][0]["outages"] = json!([[500, 2000], [3000, 7000]]);
    let analysis: Value = serde_json::from_str(&analysed(&[&whole, &lost], &[])).unwrap();
    let estimate =
        |index: usize| ["n", "mean"].map(|name| &analysis["comparisons"][index]["conditions"][0][name]);
    // Accuracy, then time.
    assert_eq!(json!([estimate(0), estimate(1)]), json!([[2, 0.5], [1, 2.0]]));
    assert_eq!(json!([0, 1].map(|index| &analysis["sessions"][index]["interrupted"])), json!([0, 1]));
    let table = analysed(&[&whole, &lost], &["--table", "trials"]);
    let ends: Vec<_> = table.lines().map(|line| line.rsplitn(3, ',').take(2).collect::<Vec<_>>()).collect();
    assert_eq!(ends, [["outage_s", "outages"], ["0", "0"], ["5.5", "2"]]);

    let folder = tempfile::tempdir().unwrap();
    let (file, report) = (written(folder.path(), "b.json", &lost), folder.path().join("report.html"));
    let output = geodesica(["study", "analyze", STORED_STUDY, &file, "-o", report.to_str().unwrap()]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("lost picture, counted for accuracy only: 1"));
    assert!(
        std::fs::read_to_string(report).unwrap().contains("plane-small.path-length.1<td>Plane<td>2<td>5.5")
    );

    lost["records"][0]["outages"] = json!([[2000, 500]]);
    assert_refused(
        &["study", "analyze", STORED_STUDY, &written(folder.path(), "c.json", &lost)],
        1,
        "impossible time",
    );
}

#[test]
fn a_question_that_revisit_did_not_save_for_someone_who_finished_is_named() {
    let with = |id, completed: bool| {
        let mut data = participant(Release::Oldest, id, 2, json!({"completed": completed}));
        data["answers"]["question_2"]["parameters"] = json!({"question": ASKED[2].0});
        data
    };
    let analysis: Value =
        serde_json::from_str(&analysed(&[&json!([with("a", true), with("b", false)])], &[])).unwrap();
    let [warning] = &analysis["warnings"].as_array().unwrap()[..] else { panic!("{}", analysis["warnings"]) };
    let cause = warning["cause"].as_str().unwrap();
    assert!(cause.contains("\"a\" finished") && cause.contains(ASKED[2].0), "{cause}");
}
