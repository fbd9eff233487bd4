//! From a state to pictures, tables and stored results.

use geodesica::embedding::Space;
use geodesica::numeric::format::rounded;
use geodesica::scene::color::Theme;
use geodesica::scene::explorer::Explorer;
use geodesica::scene::projection::Camera;
use geodesica::scene::style::Items;
use geodesica::session::Session;
use geodesica::state::ViewKind;
use geodesica::task::{Progress, Stepper};
use serde_json::{Value, json};

use crate::common::{query, result_of};
use crate::{example, explorer, file, models, solved, state};

const EDGES: &str = "source,target\na,b\nb,c\nc,a\nc,d\nd,e\n";
const NODES: &str = "id,team,age\na,red,31\nb,red,9\nc,blue,\nd,blue,100\ne,green,45\n";

fn people(json: &str) -> Session {
    solved(&[file("edges.csv", EDGES), file("nodes.csv", NODES)], json)
}

fn column(session: &Session, query: Value, index: usize) -> Vec<String> {
    let page = session.view().table(&serde_json::from_value(query).unwrap());
    page.rows.into_iter().map(|row| row.cells[index].clone()).collect()
}

#[test]
fn filters_hide_nodes_with_their_edges_in_the_picture_and_the_table() {
    let filters = r#"[{"attribute":"team","hidden":["green"]},{"attribute":"degree","min":2}]"#;
    let mut session = people(&format!(r#"{{"view":"euclidean","style":{{"filters":{filters}}}}}"#));
    let explorer = explorer(&mut session);
    assert_eq!(explorer.scene.edges, [0, 1, 2, 3]);
    assert!(explorer.screen_position(4).is_none() && explorer.screen_position(3).is_some());
    assert_eq!(column(&session, json!({"limit": 9}), 1), ["a", "b", "c", "d"]);
}

#[test]
fn the_table_sorts_numbers_by_value_with_missing_ones_last_either_way() {
    let session = people("{}");
    assert_eq!(column(&session, json!({"sort": 3, "limit": 9}), 3), ["9", "31", "45", "100", ""]);
    assert_eq!(
        column(&session, json!({"sort": 3, "descending": true, "limit": 9}), 3),
        ["100", "45", "31", "9", ""]
    );
    assert_eq!(column(&session, json!({"of": "edges", "search": " D", "limit": 9}), 1), ["d", "e"]);
}

#[test]
fn each_category_has_the_colour_that_its_legend_gives() {
    let scene = explorer(&mut people(r#"{"style":{"node_color":"team","node_size":"age"}}"#)).scene;
    let keys = &scene.legends[0].keys;
    assert_eq!(keys.len(), 3);
    for (dot, team) in scene.graph.dots.iter().zip(["red", "red", "blue", "blue", "green"]) {
        assert_eq!(dot.fill.hex(), keys.iter().find(|key| key.label == team).unwrap().color);
    }
    let radius = |node: usize| scene.graph.dots[node].radius;
    assert!(radius(1) < radius(0) && radius(0) < radius(4) && radius(4) < radius(3));
}

#[test]
fn an_edge_of_a_triangle_has_its_closed_form_curvature() {
    let session = people("{}");
    let details = session.view().details(Items::Edges, 0).unwrap();
    assert!(details.facts.contains(&("curvature".into(), "0.5".into())), "{details:?}");
}

#[test]
fn refused_settings_leave_the_result_and_later_ones_do_not_depend_on_the_way_there() {
    let files = example(&["uunet-places.csv", "uunet-latencies.csv"]);
    let mut session = solved(&files, r#"{"manifold":{"threshold_ms":12}}"#);
    let before = result_of(&session);
    assert!(session.configure(&state(r#"{"manifold":{"threshold_ms":0}}"#), Theme::Light).is_err());
    assert_eq!(result_of(&session), before);
    for json in
        [r#"{"view":"spherical"}"#, r#"{"manifold":{"grid":30}}"#, r#"{"manifold":{"threshold_ms":7}}"#]
    {
        session.configure(&state(json), Theme::Light).unwrap();
        session.step();
        session.frame();
    }
    session.finish();
    assert_eq!(result_of(&session), result_of(&solved(&files, r#"{"manifold":{"threshold_ms":7}}"#)));
}

fn results() -> [Value; 3] {
    let places = example(&["three-clusters-places.csv", "three-clusters-latencies.csv"]);
    let sessions = [
        solved(&places, r#"{"manifold":{"grid":12}}"#),
        people(r#"{"view":"toroidal"}"#),
        people(r#"{"view":"hyperbolic"}"#),
    ];
    sessions.each_ref().map(result_of)
}

#[test]
fn a_result_opens_as_it_is_and_can_then_be_seen_in_other_views() {
    for result in results() {
        let mut session =
            crate::common::session(&[file("r.json", &result.to_string())], None, &state("{}"), Theme::Dark)
                .unwrap();
        assert_eq!(result_of(&session), result);
        session.configure(&state(r#"{"view":"spherical"}"#), Theme::Dark).unwrap();
        session.finish();
        assert_eq!(session.view().report().unwrap().shown, ViewKind::Geometry(Space::Spherical));
    }
}

#[test]
fn a_session_shows_its_own_result_without_computing() {
    let mut result = result_of(&people(r#"{"view":"euclidean"}"#));
    result["coordinates"][0] = json!([123.0, 456.0]);
    let (files, state) = ([file("edges.csv", EDGES)], state(r#"{"view":"euclidean"}"#));
    let mut session =
        crate::common::session(&files, Some(&result.to_string()), &state, Theme::Light).unwrap();
    assert_eq!((session.step(), result_of(&session)), (Progress::Done, result));
}

#[test]
fn a_session_whose_files_are_refused_still_shows_its_result() {
    let result = result_of(&people(r#"{"view":"euclidean"}"#));
    let (files, state) = ([file("edges.csv", "")], state(r#"{"view":"euclidean"}"#));
    assert!(crate::common::session(&files, None, &state, Theme::Light).is_err());
    let session = crate::common::session(&files, Some(&result.to_string()), &state, Theme::Light).unwrap();
    assert_eq!(result_of(&session), result);
    assert_eq!(
        session.contents().summary.warnings,
        ["edges.csv: only the saved result is shown: the file is empty"]
    );
}

/// The path of each value in a document, but for the later items of long lists.
fn paths(value: &Value, path: &str, found: &mut Vec<String>) {
    found.push(path.to_owned());
    match value {
        Value::Array(items) => {
            items.iter().take(2).enumerate().for_each(|(i, item)| paths(item, &format!("{path}/{i}"), found))
        }
        Value::Object(fields) => {
            fields.iter().for_each(|(key, item)| paths(item, &format!("{path}/{key}"), found))
        }
        _ => {}
    }
}

#[test]
fn a_result_with_any_one_value_damaged_is_refused_by_name_or_drawn() {
    for result in results() {
        let mut all = Vec::new();
        paths(&result, "", &mut all);
        let selection = json!({"selection": [result["places"][0]["id"].as_str().unwrap_or("a"), result["places"][5]["id"].as_str().unwrap_or("e")]});
        // Without its head, a file is not a result at all.
        for path in all.iter().skip(1).filter(|path| !["/format", "/version"].contains(&path.as_str())) {
            for damage in [json!(0), json!(-1e300), json!(4_000_000_000_u32), json!([]), json!("b")] {
                let mut damaged = result.clone();
                *damaged.pointer_mut(path).unwrap() = damage;
                match crate::common::session(
                    &[file("r.json", &damaged.to_string())],
                    None,
                    &state(&selection.to_string()),
                    Theme::Light,
                ) {
                    Ok(mut session) => {
                        session.finish();
                        assert!(
                            !explorer(&mut session).scene.ids.is_empty() && session.view().report().is_some()
                        );
                        query(&mut session, json!({"kind": "scatter"}));
                    }
                    Err(error) => assert_eq!(error.file.as_deref(), Some("r.json"), "{path}: {error}"),
                }
            }
        }
    }
}

#[test]
fn degenerate_graphs_are_drawn_in_view_in_every_model() {
    let graphs = [
        "graph { a }",
        "graph { a; b; c }",
        "graph { a -- a; a -- b; b -- a }",
        "graph { a -- b -- c; x -- y; z }",
    ];
    for (text, model) in graphs.iter().flat_map(|text| models().into_iter().map(move |model| (text, model))) {
        let explorer = explorer(&mut solved(&[file("g.dot", text)], &model));
        let projection = explorer.navigator.projection(&explorer.scene);
        assert!(
            explorer.scene.graph.points.iter().all(|&point| projection.project(point).at.is_finite()),
            "{text} {model}"
        );
        let mut nodes = 0..explorer.scene.ids.len() as u32;
        assert!(nodes.any(|node| explorer.screen_position(node).is_some()), "{text} {model}");
    }
}

#[test]
fn a_latency_fit_at_true_scale_is_first_seen_from_where_its_peaks_hide_fewer_places() {
    let files = example(&["uunet-places.csv", "uunet-latencies.csv"]);
    let mut explorer =
        explorer(&mut solved(&files, r#"{"manifold": {"fit": "latency"}, "style": {"true_scale": true}}"#));
    let hidden = |explorer: &Explorer| {
        (0..explorer.scene.ids.len() as u32).filter(|&node| explorer.screen_position(node).is_none()).count()
    };
    let at_home = hidden(&explorer);
    let as_for_curvature = Camera { tilt: 0.8, ..explorer.navigator.goal() };
    explorer.navigator.jump(&explorer.scene, Some(as_for_curvature));
    // Boston stays behind a slope.
    assert!(at_home <= 1 && at_home < hidden(&explorer), "{at_home} against {}", hidden(&explorer));
}

#[test]
fn numbers_are_rounded_for_reading() {
    let shown =
        [0.0, -0.123_45, 99.96, 1234.5678, 1_234_567.0, 1e-7, f64::NAN].map(|value| rounded(value, 3));
    assert_eq!(shown, ["0", "−0.123", "100", "1235", "1\u{202f}234\u{202f}567", "1.00e-7", ""]);
}

#[test]
fn a_result_is_sent_once_for_each_view_and_each_change_of_settings() {
    let mut session = solved(&example(&["uunet-places.csv", "uunet-latencies.csv"]), "{}");
    assert!(session.take_result().is_some() && crate::common::update(&mut session).fresh);
    for (json, format) in [
        (r#"{"style":{"labels":false},"selection":["NYC"]}"#, None),
        (r#"{"manifold":{"grid":20}}"#, Some("geodesica/manifold")),
        (r#"{"manifold":{"grid":20},"view":"euclidean"}"#, Some("geodesica/embedding")),
        (r#"{"manifold":{"grid":30},"view":"euclidean"}"#, None),
        (r#"{"manifold":{"grid":20}}"#, Some("geodesica/manifold")),
    ] {
        session.configure(&state(json), Theme::Light).unwrap();
        session.finish();
        let sent = session.take_result().map(|result| result.parse::<Value>().unwrap()["format"].clone());
        assert_eq!(sent, format.map(Value::from), "{json}");
        assert!(!crate::common::update(&mut session).fresh, "{json}");
    }
}

#[test]
fn a_scene_after_a_diagram_is_sent_whole_and_a_refused_view_changes_nothing() {
    let mut session = solved(&example(&["us-flights.graphml"]), r#"{"view":"manifold"}"#);
    session.frame();
    session.configure(&state(r#"{"view":"anchored"}"#), Theme::Light).unwrap();
    session.frame();
    let refusal = session.configure(&state(r#"{"view":"routes"}"#), Theme::Light).unwrap_err();
    assert_eq!(refusal.cause, "this view needs traceroutes");
    assert_eq!(session.view().report().unwrap().shown, ViewKind::Anchored);
    session.configure(&state(r#"{"view":"manifold"}"#), Theme::Light).unwrap();
    let update = crate::common::update(&mut session);
    assert!(update.fresh && update.scene.is_some() && update.basemap.is_some());
}

#[test]
fn a_result_file_outlives_a_refused_change_of_view() {
    let [manifold, ..] = results();
    let files = [file("r.json", &manifold.to_string())];
    let mut session =
        crate::common::session(&files, None, &state(r#"{"view":"auto"}"#), Theme::Light).unwrap();
    assert!(session.configure(&state(r#"{"view":"manifold","manifold":{"grid":1}}"#), Theme::Light).is_err());
    session.configure(&state(r#"{"view":"manifold"}"#), Theme::Light).unwrap();
    assert_eq!(result_of(&session), manifold);
}

#[test]
fn a_session_opens_although_its_result_does_not_suit_its_data() {
    let stream = std::fs::read_to_string("tests/stored/v1-stream-result.json").unwrap();
    let open = |result| {
        crate::common::session(&[file("edges.csv", EDGES)], Some(result), &state("{}"), Theme::Light)
    };
    for result in [&stream, r#"{"format":"geodesica/of-a-layer","version":1}"#] {
        let mut session = open(result).unwrap();
        session.finish();
        assert_eq!(result_of(&session)["format"], "geodesica/embedding");
    }
    assert!(
        open(r#"{"format":"geodesica/embedding","version":2}"#).err().unwrap().cause.contains("version 2")
    );
}

#[test]
fn a_located_graph_that_makes_no_manifold_is_embedded_whenever_no_view_is_named() {
    let node = |id| format!("node [ id {id} Latitude 1 Longitude 2 ]");
    let files = [file("g.gml", &format!("graph [ {} {} edge [ source 1 target 2 ] ]", node(1), node(2)))];
    for first in ["{}", r#"{"view":"anchored"}"#, r#"{"view":"spherical"}"#] {
        let mut session = solved(&files, first);
        assert!(session.configure(&state(r#"{"view":"manifold"}"#), Theme::Light).is_err());
        session.configure(&state("{}"), Theme::Light).unwrap();
        session.finish();
        assert_eq!(session.view().report().unwrap().asked, ViewKind::Auto, "{first}");
        assert!(session.contents().summary.warnings.concat().contains("no manifold"), "{first}");
    }
}

#[test]
fn a_return_to_the_manifold_keeps_the_base_map_and_has_no_tooltips_before_its_frame() {
    let mut session = solved(&example(&["uunet-places.csv", "uunet-latencies.csv"]), "{}");
    assert!(crate::common::update(&mut session).basemap.is_some());
    for json in [r#"{"view":"euclidean"}"#, "{}"] {
        session.configure(&state(json), Theme::Light).unwrap();
        session.finish();
        assert!(session.details(Items::Nodes, 0).is_none());
        let update = crate::common::update(&mut session);
        assert!(update.scene.is_some() && update.basemap.is_none());
        assert!(session.details(Items::Nodes, 0).is_some());
    }
}
