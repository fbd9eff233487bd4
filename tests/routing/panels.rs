//! What the panels of the events, the routes and their stream say.

use geodesica::formats::File;
use geodesica::routing::simulate::Scenario;
use geodesica::scene::color::Theme;
use serde_json::{Value, json};

use crate::common::{self, panel_of, result_of, solved};
use crate::{atlas_file, column, drawn, facts, file, shared, simulated};

/// Routers 10 to 19 are in AS1, 20 to 29 in AS2, and so on.
fn change(before: &[u32], after: &[u32]) -> [File; 2] {
    let table: String =
        (10..100).map(|router| format!("198.51.100.{router}/32\t{}\n", router / 10)).collect();
    [atlas_file(&[(1, 90, 0, before), (1, 90, 900, after)]), file("table", table)]
}

fn notes(files: &[File]) -> Vec<String> {
    let panel = panel_of(&solved(files, json!({ "view": "events" })));
    column(&panel["greatest"], "note").into_iter().map(str::to_owned).collect()
}

#[test]
fn an_event_leaves_or_takes_only_the_systems_that_its_paths_stop_or_start_using() {
    let cases: [(&[u32], &[u32], &str); 6] = [
        (&[10, 20, 90], &[10, 30, 90], "left AS2, took AS3"),
        (&[10, 11, 20, 90], &[10, 12, 30, 90], "left AS2, took AS3, rerouted within AS1"),
        (&[10, 20, 90], &[10, 11, 30, 90], "left AS2, took AS3, rerouted within AS1"),
        (&[10, 11, 20, 90], &[10, 30, 90], "left AS2, took AS3, rerouted within AS1"),
        (&[10, 20, 90], &[10, 21, 90], "rerouted within AS2"),
        (&[10, 90], &[10, 30, 90], "took AS3, rerouted within AS1, AS9"),
    ];
    for (before, after, expected) in cases {
        let files = change(before, after);
        assert_eq!(notes(&files), [format!("1 path {expected}")]);
        let stored = result_of(&solved(&files, json!({ "view": "events" }))).to_string();
        assert_eq!(notes(&[file("result.json", stored)]), notes(&files));
    }
}

#[test]
fn a_router_that_a_path_still_uses_is_not_said_to_be_left() {
    let files = &change(&[10, 90], &[10, 30, 90])[..1];
    assert_eq!(notes(files), ["1 path took 198.51.100.30"]);
    let facts = facts(&solved(files, json!({ "view": "events", "selection": ["event-1"] })));
    assert!(facts.iter().all(|fact| !fact.starts_with("Left")), "{facts:?}");
    assert!(facts.contains(&"Rerouted at: 198.51.100.10, 198.51.100.90".to_owned()), "{facts:?}");
}

#[test]
fn a_result_that_does_not_say_what_was_kept_speaks_only_of_routers() {
    let mut result =
        result_of(&solved(&change(&[10, 11, 20, 90], &[10, 12, 30, 90]), json!({ "view": "events" })));
    result["events"][0].as_object_mut().unwrap().remove("kept");
    assert_eq!(
        notes(&[file("result.json", result.to_string())]),
        ["1 path left routers of AS2, took routers of AS3, rerouted within AS1"]
    );
}

#[test]
fn the_saudi_events_name_the_carriers_that_changed() {
    let paths = ["data/traceroute/atlas/menog-2019-saudi.json", "data/traceroute/asn/pfx2as-v4-slice.tsv"];
    let Some(files) = shared(&paths) else { return };
    // The moves that the data's own notes list.
    let notes = notes(&files);
    assert_eq!(notes[0], "5 paths left AS8966, took AS174, rerouted within AS200612");
    assert!(
        notes.contains(&"1 path left AS1299, took AS3356, rerouted within AS8781".to_owned()),
        "{notes:?}"
    );
}

#[test]
fn a_stream_says_which_probes_it_counts_after_an_event_has_chosen_some() {
    let files = simulated(Scenario { rounds: 24, ..Scenario::EXAMPLE }).1;
    let events = solved(&files, json!({ "view": "events" }));
    let impact = result_of(&events)["events"][0]["impact"].clone();
    let mut state = serde_json::to_value(&events.view().actions("event-1")[0].state).unwrap();
    state["view"] = "stream".into();
    let mut stream = solved(&files, state);
    assert_eq!(panel_of(&stream)["traceroutes"]["probes"], json!([impact, 18]));
    let note = format!("{impact} of 18 probes are shown.");
    assert!(drawn(&mut stream).texts.iter().any(|text| text.text == note));
}

#[test]
fn a_result_of_many_probes_opens_with_all_of_them() {
    let files = simulated(Scenario { probes: 80, rounds: 4, failures: 0, ..Scenario::EXAMPLE }).1;
    let probes: Vec<String> = (1..=70).map(|id| id.to_string()).collect();
    let result = result_of(&solved(&files, json!({ "routes": { "probes": probes } })));
    let reopened = result_of(&solved(&[file("result.json", result.to_string())], json!({})));
    assert_eq!(reopened["probes"].as_array().map(Vec::len), Some(70));
    assert!(reopened == result);
}

#[test]
fn every_unknown_probe_is_named() {
    let state: Value = json!({ "routes": { "probes": ["1", "l", "77"] } });
    let state = serde_json::from_value(state).unwrap();
    let refusal = common::session(&change(&[90], &[90]), None, &state, Theme::Light).err().unwrap();
    assert_eq!(refusal.cause, r#"there is no probe "l" or "77""#);
}
