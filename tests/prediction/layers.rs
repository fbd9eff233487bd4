//! The delay from a place, a plan, and a mislocated place's region, in the manifold view.

use geodesica::data::Position;
use geodesica::formats::File;
use geodesica::geometry::earth::great_circle_km;
use geodesica::manifold::Manifold;
use geodesica::numeric::format::{duration, rough_duration};
use geodesica::scene::Scene;
use geodesica::scene::color::Theme;
use geodesica::scene::style::Items;
use geodesica::session::Session;
use geodesica::state::State;
use geodesica::task::Stepper;
use geodesica::views::details::Details;
use geodesica::views::export::Output;
use glam::DVec2;
use serde_json::{Value, json};

use crate::cities::*;
use crate::common::{export, panel_of, query, result_of, result_under, session, solved, update};

const SIZE: DVec2 = DVec2::new(900.0, 600.0);

/// A state with a coarse manifold, and these parts.
fn state(mut parts: Value) -> Value {
    parts["manifold"]["grid"] = json!(10);
    parts["prediction"]["scores_surface"] = json!(false);
    parts
}

fn shown(parts: Value) -> Session {
    solved(&files_of(&places_csv(), &delays_csv()), state(parts))
}

fn scene(session: &mut Session) -> Scene {
    session.resend(true);
    update(session).scene.unwrap()
}

fn manifold(session: &Session) -> Manifold {
    serde_json::from_value(result_of(session)).unwrap()
}

fn fact(details: &Details, name: &str) -> String {
    details
        .facts
        .iter()
        .find(|fact| fact.0 == name)
        .unwrap_or_else(|| panic!("{details:?} has no {name}"))
        .1
        .clone()
}

fn tooltip(session: &mut Session, id: &str) -> Details {
    let node = scene(session).node(id).unwrap();
    session.details(Items::Nodes, node).unwrap()
}

fn exported(session: &mut Session, output: Output) -> Value {
    export(session, output, SIZE).parse().unwrap()
}

#[test]
fn a_label_a_tooltip_a_card_the_table_and_the_command_give_one_number() {
    let command = result("predict", &[folder().path()], &["--score-surface", "no"]);
    let predicted = rough_duration(number(pair(&command, UNMEASURED), "predicted_ms"));
    let measured = duration(rtt_ms("MAD", "ROM"));
    let mut session = shown(json!({"prediction": {"origin": "Madrid"}}));
    assert_eq!(fact(&tooltip(&mut session, "BER"), "Predicted"), predicted);
    assert_eq!(fact(&tooltip(&mut session, "ROM"), "Measured"), measured);
    let labels = scene(&mut session).labels;
    assert!(
        labels.contains(&format!("Berlin ~{predicted}")) && labels.contains(&format!("Rome {measured}")),
        "{labels:?}"
    );
    assert_eq!(exported(&mut session, Output::PredictionJson)["pairs"], command["pairs"]);
    let table = export(&mut session, Output::Csv, SIZE);
    let row = table.lines().find(|line| line.starts_with("BER,")).unwrap();
    assert!(row.contains(&format!("{},predicted,", pair(&command, UNMEASURED)["predicted_ms"])), "{row}");

    let card = |ids: [&str; 2]| shown(json!({"selection": ids})).view().report().unwrap().details.unwrap();
    assert_eq!(fact(&card(UNMEASURED), "Predicted"), predicted);
    assert_eq!(fact(&card(["ROM", "MAD"]), "Measured"), measured);
}

#[test]
fn the_colours_and_the_pointer_follow_the_true_delay_and_fade_far_from_the_places() {
    let mut session = shown(json!({"prediction": {"origin": "LIS"}}));
    let (frame, scene) = (manifold(&session).frame, scene(&mut session));
    let ([x, y], truth) = (frame.to_mesh(PRAGUE), true_ms(position("LIS"), PRAGUE));
    let facts = &query(&mut session, json!({"kind": "predict", "x": x, "y": y}))["details"]["facts"];
    let pointed: f64 = facts[1][1].as_str().unwrap().trim_end_matches(" ms").parse().unwrap();
    assert!((pointed / truth - 1.0).abs() < 0.06, "{facts}");

    let terrain = scene.space.terrain().unwrap();
    let reach: f64 = scene.legends[0].ticks[2].trim_end_matches(" ms").parse().unwrap();
    assert!((terrain.relief.sample([x, y].into())[3] * reach - pointed).abs() < 0.6);
    let veil = |point: [f64; 2]| terrain.washes[0].opacity_at(point.into(), false);
    let [at_prague, at_sea] = [[x, y], frame.to_mesh(Position { x: -14.0, y: 62.0 })].map(veil);
    assert!(
        at_prague < 0.25 && at_sea > 1.5 * at_prague && veil([-0.5, 0.45]) > 0.95,
        "{at_prague}, {at_sea}"
    );
    assert_eq!((terrain.relief.range(), scene.graph.strokes.len()), ((0.0, 0.0), 0));
}

#[test]
fn an_origin_of_the_first_release_gives_on_a_city_what_the_pairs_card_does() {
    let own = json!({"access_delays": true});
    let origin = position("MAD");
    let mut session = shown(json!({"manifold": own, "style": {"origin": [origin.x, origin.y]}}));
    let card = shown(json!({"manifold": own, "selection": ["MAD", "ATH"]}))
        .view()
        .report()
        .unwrap()
        .details
        .unwrap();
    assert_eq!(fact(&tooltip(&mut session, "ATH"), "Geodesic predicts"), fact(&card, "Geodesic predicts"));
}

#[test]
fn a_plan_follows_its_settings_as_a_fresh_one_would() {
    let mut session = shown(json!({"plan": {"sites": ["LON"], "add": 1}}));
    for plan in [
        json!({"sites": ["LON", "Prague"], "add": 2, "within_ms": 14}),
        json!({"sites": ["48,10"], "add": 2, "pinned": ["ATH"], "demand": "equal"}),
        json!({"sites": ["48,10"], "add": 1, "among": "listed", "candidates": [{"id": "Porto"}, {"id": "OSL"}]}),
    ] {
        result_under(&mut session, state(json!({"plan": plan})));
        let mut fresh = shown(json!({"plan": plan}));
        assert_eq!(exported(&mut session, Output::PlanJson), exported(&mut fresh, Output::PlanJson));
        assert_eq!(scene(&mut session).space, scene(&mut fresh).space);
    }
    result_under(&mut session, state(json!({"plan": {"sites": ["LON"], "add": 2, "pinned": ["OSL"]}})));
    assert_eq!(exported(&mut session, Output::PlanJson)["added"][0], "OSL");
}

#[test]
fn a_catchment_has_its_sites_colour_and_is_paler_beyond_the_budget() {
    let mut session = shown(json!({"plan": {"sites": ["MAD", "WAW"], "within_ms": 15}}));
    let (frame, scene) = (manifold(&session).frame, scene(&mut session));
    let washes = &scene.space.terrain().unwrap().washes;
    let opacities =
        |id: &str| [0, 1].map(|site| washes[site].opacity_at(frame.to_mesh(position(id)).into(), false));
    let ([lisbon, not_lisbon], [not_berlin, berlin], [_, amsterdam]) =
        (opacities("LIS"), opacities("BER"), opacities("AMS"));
    assert!(not_lisbon + not_berlin == 0.0 && amsterdam > 0.05 && lisbon.min(berlin) > 2.0 * amsterdam);
    assert_eq!(fact(&tooltip(&mut session, "BER"), "Nearest site"), "Warsaw");

    result_under(&mut session, state(json!({"plan": {"sites": ["=B"], "add": 1}})));
    let svg = export(&mut session, Output::Svg, SIZE);
    assert!(svg.contains("&lt;Bucharest&gt;") && svg.contains(">Mean delay "));
}

#[test]
fn a_wrong_name_or_too_few_delays_leave_the_map_and_say_why() {
    let layers = |session: &Session| panel_of(session)["layers"].clone();
    let mut session = shown(json!({"prediction": {"origin": "Qwxzv"}}));
    assert!(layers(&session)["prediction"]["problem"].to_string().contains("there is no place"));
    assert!(!scene(&mut session).graph.strokes.is_empty());
    let answer = &layers(&shown(json!({"plan": {"sites": ["LON", "Qwxzv"]}})))["plan"]["answer"];
    assert!(answer["skipped"][0].to_string().contains("Qwxzv") && rows(answer, "sites").count() == 1);
    let few = files_of(&places_csv(), "source,target,rtt\nLON,PAR,9\n");
    assert!(
        layers(&solved(&few, state(json!({"plan": {"add": 1}}))))["plan"]["problem"]
            .to_string()
            .contains("too few delays")
    );
}

#[test]
fn a_selected_mislocated_place_has_a_region_round_its_true_position() {
    let files = files_of(&places_csv().replace("52.37,4.9,", "38.1,13.4,"), &delays_csv());
    let mut session = solved(&files, state(json!({"selection": ["AMS"]})));
    let (frame, marks) = (manifold(&session).frame, update(&mut session).selection.unwrap().routes);
    let truth = DVec2::from(frame.to_mesh(position("AMS")));
    let holds = |corners: [u32; 3]| {
        let [a, b, c] = corners.map(|corner| marks.points[corner as usize] - truth);
        let sides = [a.perp_dot(b), b.perp_dot(c), c.perp_dot(a)];
        sides.iter().all(|&side| side >= 0.0) || sides.iter().all(|&side| side <= 0.0)
    };
    assert!(marks.fills.iter().any(|fill| holds(fill.corners)));
    for corner in marks.fills.iter().flat_map(|fill| fill.corners) {
        let km = great_circle_km(frame.from_mesh(marks.points[corner as usize].into()), position("LON"));
        assert!(km < 100.0 * rtt_ms("LON", "AMS") + 40.0);
    }
    assert!(!fact(&session.view().report().unwrap().details.unwrap(), "Likeliest in").is_empty());
}

fn opened(json: &str) -> geodesica::error::Result<Session> {
    let mut opened = session(
        &[File { name: "result.json".into(), bytes: json.into() }],
        None,
        &State::default(),
        Theme::Light,
    )?;
    opened.finish();
    Ok(opened)
}

#[test]
fn a_result_opens_with_its_question_and_gives_itself_again() {
    let plan = result(
        "plan",
        &[folder().path()],
        &["--sites", "LON,Prague", "--add", "2", "--within", "14", "--seed", "3"],
    );
    assert_eq!(exported(&mut opened(&plan.to_string()).unwrap(), Output::PlanJson), plan);
    let prediction = result("predict", &[folder().path()], &["--at", "Prague"]);
    let again = exported(&mut opened(&prediction.to_string()).unwrap(), Output::PredictionJson);
    assert_eq!((&again["at"], &again["validation"]), (&json!(["Prague"]), &prediction["validation"]));
    assert_eq!(pair(&again, UNMEASURED), pair(&prediction, UNMEASURED));
}

#[test]
fn the_stored_samples_open_and_a_damaged_one_is_refused() {
    let (prediction, plan) =
        (include_str!("../stored/v1-prediction-result.json"), include_str!("../stored/v1-plan-result.json"));
    let (stored, again): (Value, _) =
        (plan.parse().unwrap(), exported(&mut opened(plan).unwrap(), Output::PlanJson));
    for field in ["sites", "added", "covered", "covered_before", "places", "pairs"] {
        assert_eq!(again[field], stored[field], "{field}");
    }
    assert_eq!(panel_of(&opened(prediction).unwrap())["layers"]["prediction"]["origin"], "Prague");
    for (pointer, value) in [
        ("/places/0/latitude", json!(200)),
        ("/places/1/id", stored["places"][0]["id"].clone()),
        ("/pairs/0/target", json!("nowhere")),
        ("/pairs/0/rtt_ms", json!(-1)),
        ("/pairs", json!([])),
        ("/assignments", json!([])),
        ("/plan/add", json!(5000)),
    ] {
        let mut damaged = stored.clone();
        *damaged.pointer_mut(pointer).unwrap() = value;
        assert!(
            opened(&damaged.to_string()).is_err_and(|error| error.cause.contains("damaged")),
            "{pointer}"
        );
    }
}
