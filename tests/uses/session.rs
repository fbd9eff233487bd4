//! The applications as the page sees them.

use geodesica::data::generators::waxman;
use geodesica::scene::animation::Traveller;
use geodesica::scene::color::Theme;
use geodesica::session::Session;
use geodesica::task::Stepper;
use serde_json::{Value, json};

use crate::{edge_list, result, solved};

fn edges() -> String {
    edge_list(&waxman(80, 3.0, 1).0)
}

/// Goes to a state of the plane, and gives the panel's report.
fn turn(session: &mut Session, mut state: Value) -> Value {
    state["view"] = "euclidean".into();
    session.configure(&serde_json::from_value(state).unwrap(), Theme::Light).unwrap();
    session.finish();
    crate::common::query(session, json!({"kind": "application"}))
}

#[test]
fn the_page_has_the_commands_figures_and_plays_its_examples_as_they_end() {
    let mut session = solved(&[&edges()], &json!({"view": "euclidean"}));
    let report = turn(&mut session, json!({"uses": {"shown": "routing"}}));
    let command = result(&edges(), "navigate --geometry euclidean");
    assert_eq!(report["routing"]["success_rate"], command["success_rate"]);
    for (examples, arrives) in [("delivered", true), ("lost", false)] {
        let shown =
            turn(&mut session, json!({"uses": {"shown": "routing"}, "selection": report[examples][0]}));
        let play = crate::common::update(&mut session).selection.unwrap().animation.unwrap();
        let Traveller::Packet { route, arrived, .. } = play.traveller else { panic!("no packet") };
        assert_eq!((arrived, shown["packet"]["stuck_at"].is_null()), (arrives, arrives));
        assert_eq!(route[..route.len() - 1].contains(&route[route.len() - 1]), !arrives);
    }
    let report = turn(&mut session, json!({"uses": {"shown": "spreading"}}));
    assert_eq!(report["plot"]["correlation"], command["arrival_time"]["correlation"]);
    let report = turn(&mut session, json!({"uses": {"shown": "centrality", "centrality": "katz"}}));
    assert_eq!(report["plot"]["correlation"], command["centralities"]["katz"]["correlation"]);
    let report = turn(&mut session, json!({"uses": {"shown": "aggregation", "aggregation": {"count": 12}}}));
    assert_eq!(report["big_bang"], result(&edges(), "aggregate --count 12")["big_bang"]);
    let report = turn(&mut session, json!({"uses": {"shown": "aggregation", "aggregation": {"price": -1}}}));
    assert_eq!(report["kind"], "refused");
}

#[test]
fn a_style_has_an_attribute_computed_and_computed_again_when_it_is_stale() {
    let mut session = solved(&[&edges()], &json!({"view": "euclidean"}));
    session.frame();
    turn(&mut session, json!({"style": {"node_size": "betweenness"}}));
    assert_eq!(crate::common::update(&mut session).scene.unwrap().legends[0].title, "Node size: betweenness");
    for mirrors in [["3", "7"], ["4", "8"]] {
        let uses = json!({"mirrors": {"mirrors": mirrors, "tracers": 5}});
        turn(
            &mut session,
            json!({"style": {"regions": {"shape": "countries", "by": "chosen_mirror"}}, "uses": uses}),
        );
        let legends = crate::common::update(&mut session).scene.unwrap().legends;
        let mut keys: Vec<&str> = legends[0].keys.iter().map(|key| key.label.as_str()).collect();
        keys.sort_unstable();
        assert_eq!(keys, mirrors);
    }
}

#[test]
fn the_stored_results_of_the_uses_open() {
    for kind in ["navigation", "aggregation", "mirrors"] {
        let path = format!("{}/tests/stored/v1-{kind}-result.json", env!("CARGO_MANIFEST_DIR"));
        let text = std::fs::read_to_string(path).unwrap();
        let opened = crate::common::result_of(&solved(&[&text], &json!({})));
        let stored: Value = serde_json::from_str(&text).unwrap();
        assert_eq!(opened["coordinates"], stored["embedding"]["coordinates"], "{kind}");
    }
}
