//! The backbone in the manifold view, on a network whose links and routes are known.

use std::collections::BTreeSet;

use geodesica::formats::File;
use geodesica::scene::Scene;
use geodesica::scene::color::Theme;
use geodesica::session::Session;
use geodesica::state::State;
use geodesica::task::Stepper;
use geodesica::views::export::{ExportRequest, Output};
use serde_json::{Value, json};

use crate::common::{export, panel_of, result_of, result_under, session, solved, update};
use crate::{VIEWPORT, file};

/// The places of the ring. One more, `spur`, hangs off the first.
const RING: usize = 19;
const HOP_MS: f64 = 10.0;

fn ring() -> Vec<File> {
    let (mut places, mut delays) = ("id,x,y\nspur,1300,0\n".to_owned(), "source,target,rtt\n".to_owned());
    let hops = |a: usize, b: usize| (b - a).min(RING - (b - a)) as f64;
    for a in 0..RING {
        let angle = a as f64 * std::f64::consts::TAU / RING as f64;
        places += &format!("p{a},{},{}\n", 1000.0 * angle.cos(), 1000.0 * angle.sin());
        delays += &format!("spur,p{a},{}\n", HOP_MS * (1.0 + hops(0, a)));
        (a + 1..RING).for_each(|b| delays += &format!("p{a},p{b},{}\n", HOP_MS * hops(a, b)));
    }
    vec![file("places.csv", &places), file("delays.csv", &delays)]
}

fn state(backbone: Value, selection: &[&str]) -> Value {
    json!({"manifold": {"grid": 12, "threshold_ms": 20}, "backbone": backbone, "selection": selection})
}

fn scene(session: &mut Session) -> Scene {
    session.resend(true);
    update(session).scene.unwrap()
}

fn fact(session: &Session, name: &str) -> Option<String> {
    let facts = session.view().report().unwrap().details.unwrap().facts;
    facts.into_iter().find(|fact| fact.0 == name).map(|fact| fact.1)
}

/// Presses the inspector's button, which must have this label.
fn press(session: &mut Session, label: &str) -> State {
    let action = session.view().report().unwrap().actions.remove(0);
    assert_eq!(action.label, label);
    session.configure(&action.state, Theme::Light).unwrap();
    session.finish();
    action.state
}

#[test]
fn dense_data_opens_with_its_links_and_keeps_the_manifolds_result_and_tables() {
    let mut session = solved(&ring(), state(json!({}), &[]));
    let (result, edges) = (result_of(&session), export(&mut session, Output::EdgesCsv, VIEWPORT));
    let backbone = scene(&mut session);
    assert_eq!(backbone.graph.strokes.len(), RING + 1);
    assert_eq!(backbone.legends[0].title, "Inferred backbone");
    assert_eq!(backbone.ids[backbone.label_order[0] as usize], "p0", "the spur's hub is the busiest");

    assert_eq!(result_under(&mut session, state(json!({"shown": false}), &[])), result);
    assert_eq!(export(&mut session, Output::EdgesCsv, VIEWPORT), edges);
    assert_eq!(scene(&mut session).graph.strokes.len(), result["edges"].as_array().unwrap().len());
    assert!(panel_of(&session)["layers"]["backbone"].is_null());
    assert!(session.view_mut().export(&ExportRequest::plain(Output::BackboneCsv, None)).is_err());
}

#[test]
fn no_picture_has_the_residual_graph_before_the_backbone() {
    let state: State = serde_json::from_value(state(json!({}), &[])).unwrap();
    let (mut session, mut pictures) = (session(&ring(), None, &state, Theme::Light).unwrap(), 0);
    while session.step() != geodesica::task::Progress::Done {
        if let Some(geodesica::views::Frame::Scene(update)) = session.frame() {
            assert_eq!(update.scene.unwrap().graph.strokes.len(), RING + 1);
            pictures += 1;
        }
    }
    assert!(pictures > 1);
}

#[test]
fn a_link_is_cut_and_restored_from_the_inspector() {
    let mut session = solved(&ring(), state(json!({}), &["p3", "p4"]));
    let cut = press(&mut session, "Cut this link");
    assert_eq!(cut.backbone.cut, [["p3", "p4"]]);

    // A pair of the ring k hops apart over the link goes round the other way, for k from 1 to 9: 45 pairs. The
    // spur shares the 6 of p0. The neighbours lose the most, with 18 hops for 1.
    let summary = panel_of(&session)["layers"]["backbone"]["outage"].as_str().unwrap().to_owned();
    assert!(summary.contains("51 pairs would be slower") && summary.contains("170 ms at most"), "{summary}");
    assert_eq!(export(&mut session, Output::AffectedCsv, VIEWPORT).lines().count(), 1 + 51);
    assert!(scene(&mut session).labels.iter().any(|label| label.starts_with("p4 +")));

    result_under(&mut session, state(json!({"cut": [["p3", "p4"]]}), &["p2", "p5"]));
    assert_eq!(fact(&session, "Likely route").unwrap(), "30 ms");
    assert_eq!(fact(&session, "In the outage").unwrap(), "+130 ms");
    let notes = session.view().report().unwrap().details.unwrap().notes.join(" ");
    assert!(
        notes.contains("inferred route goes by p3 – p4. In the outage it goes by p1 – p0 – p18"),
        "{notes}"
    );
    result_under(&mut session, state(json!({"cut": [["p4", "p3"]]}), &["p3", "p4"]));
    assert!(press(&mut session, "Restore this link").backbone.cut.is_empty());
}

#[test]
fn a_place_that_fails_cuts_off_its_spur_and_an_unknown_one_is_skipped() {
    let mut session = solved(&ring(), state(json!({"without": ["no such place"]}), &["p0"]));
    press(&mut session, "What if p0 failed?");
    let panel = &panel_of(&session)["layers"]["backbone"];
    assert!(panel["outage"].as_str().unwrap().ends_with("spur would be cut off."), "{panel}");
    assert!(panel["skipped"][0].as_str().unwrap().contains("no such place"));
    let labels = scene(&mut session).labels;
    assert!(labels.contains(&"p0 (out)".into()) && labels.contains(&"spur (cut off)".into()));
}

#[test]
fn a_backbone_result_opens_with_its_links_and_its_cut() {
    let mut session = solved(&ring(), state(json!({"cut": [["p3", "p4"]]}), &[]));
    let written = export(&mut session, Output::BackboneJson, VIEWPORT);
    let mut reopened = solved(&[file("backbone.json", &written)], json!({}));
    let [before, after] = [written.clone(), export(&mut reopened, Output::BackboneJson, VIEWPORT)]
        .map(|text| serde_json::from_str::<Value>(&text).unwrap());
    for field in ["links", "cut", "affected", "fit"] {
        assert_eq!(before[field], after[field], "{field}");
    }
    result_under(&mut reopened, json!({"backbone": {"shown": true}}));
    assert!(panel_of(&reopened)["layers"]["backbone"]["outage"].is_null());

    let sample = include_str!("../stored/v1-backbone-result.json");
    let exported = export(&mut solved(&[file("v1.json", sample)], json!({})), Output::BackboneJson, VIEWPORT);
    let [before, after] = [sample, &exported].map(|text| serde_json::from_str::<Value>(text).unwrap());
    // Its places are not from west to east, so its rows come back in another order, and some turned round.
    let rows = |table: &Value, fields: &[&str]| {
        let row = |row: &Value| {
            let mut ends = [row["source"].as_str(), row["target"].as_str()];
            ends.sort_unstable();
            let rounded = |value: &Value| value.as_f64().map_or(value.to_string(), |ms| format!("{ms:.6}"));
            format!("{ends:?} {:?}", fields.iter().map(|&field| rounded(&row[field])).collect::<Vec<_>>())
        };
        table.as_array().unwrap().iter().map(row).collect::<BTreeSet<_>>()
    };
    for (table, fields) in [
        ("places", ["members", "access_ms"]),
        ("links", ["rtt_ms", "load"]),
        ("affected", ["before_ms", "after_ms"]),
        ("pairs", ["rtt_ms", "route_ms"]),
    ] {
        assert_eq!(rows(&before[table], &fields), rows(&after[table], &fields), "{table}");
    }

    let damaged = written.replacen(r#""source":"p"#, r#""source":"q"#, 1);
    let refusal = crate::common::session(&[file("b.json", &damaged)], None, &State::default(), Theme::Light);
    assert!(refusal.err().unwrap().cause.contains("damaged"));
}
