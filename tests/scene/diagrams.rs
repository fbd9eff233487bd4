use geodesica::formats::File;
use geodesica::scene::color::Theme;
use geodesica::scene::diagram::controller::DiagramController;
use geodesica::scene::diagram::mesh::TriangleMesh;
use geodesica::scene::diagram::{Diagram, Painter, ShapeGeometry, Text, Viewport, clock};
use geodesica::session::Session;
use geodesica::task::Stepper;
use geodesica::views::Frame;
use geodesica::views::export::Output;
use glam::{DVec2, Vec2};
use serde_json::Value;

use crate::{file, state};

const VIEWPORT: DVec2 = DVec2::new(900.0, 600.0);
const VIEWS: [(&str, &[&str]); 4] = [
    ("routes", &["reroute-results.jsonl.gz", "reroute-prefixes.tsv", "reroute-places.csv"]),
    ("events", &["reroute-results.jsonl.gz", "reroute-prefixes.tsv", "reroute-places.csv"]),
    ("stream", &["unemployment.csv"]),
    ("anchored", &["us-flights.graphml"]),
];

fn open(files: &[File], view: Option<&str>) -> geodesica::error::Result<Session> {
    let state = state(&serde_json::json!({ "view": view }).to_string());
    let mut session = Session::open(files, Vec::new(), None, &state, Theme::Light)?;
    session.resize(VIEWPORT);
    session.finish();
    Ok(session)
}

fn gallery(view: &str, names: &[&str]) -> Session {
    let read = |name: &&str| File {
        name: name.to_string(),
        bytes: std::fs::read(format!("www/examples/{name}")).unwrap(),
    };
    open(&names.iter().map(read).collect::<Vec<_>>(), Some(view)).unwrap()
}

fn drawn(session: &mut Session) -> Diagram {
    let Some(Frame::Diagram(diagram)) = session.frame() else { panic!("it is not a diagram") };
    diagram
}

#[test]
fn a_result_opens_in_its_own_view_and_no_damage_to_it_panics() {
    for (view, names) in VIEWS {
        let result = gallery(view, names).take_result().unwrap();
        let mut again = open(&[file("result.json", &result)], None).unwrap();
        assert_eq!(serde_json::to_value(again.view().report().unwrap().shown).unwrap(), view);
        assert!(drawn(&mut again).items.len() > 8);
        let (original, reopened): (Value, Value) =
            (result.parse().unwrap(), again.take_result().unwrap().parse().unwrap());
        for key in ["nodes", "edges", "events", "layers", "baseline"] {
            assert!(original[key] == reopened[key], "{view}: {key}");
        }
        for (key, value) in original.as_object().unwrap() {
            let shorter = value.as_array().map(|items| Value::from(items.get(1..).unwrap_or_default()));
            for other in
                [Value::Null, Value::Array(Vec::new()), Value::from(-1e300)].into_iter().chain(shorter)
            {
                let mut damaged = original.clone();
                damaged[key] = other;
                if let Ok(mut session) = open(&[file("result.json", &damaged.to_string())], None) {
                    assert!(session.frame().is_some() && session.view().report().is_some());
                }
            }
        }
    }
}

#[test]
fn what_is_shown_can_be_picked_there_and_has_facts() {
    for (view, names) in VIEWS {
        let mut session = gallery(view, names);
        let mut controller = DiagramController::new(drawn(&mut session), false);
        let items = controller.diagram.items.clone();
        let is_own = |at: DVec2, id: &str| {
            controller.pick(at, 6.0).is_some_and(|found| items[found as usize].id == id)
        };
        let picked: Vec<_> =
            items.iter().filter(|item| item.at.is_some_and(|at| is_own(at, &item.id))).collect();
        assert!(picked.len() >= 10, "{view}: {}", picked.len());
        for item in picked {
            controller.hover(item.at.unwrap(), 6.0);
            session.look(controller.viewport.clone());
            drawn(&mut session);
            assert!(!session.view().report().unwrap().hovered.unwrap().facts.is_empty());
        }
    }
}

#[test]
fn a_zoom_keeps_what_is_under_the_pointer() {
    for (view, names) in &VIEWS[..2] {
        let mut session = gallery(view, names);
        let mut controller = DiagramController::new(drawn(&mut session), false);
        let place = |controller: &DiagramController, id: &str| controller.item(id).unwrap().at.unwrap();
        let id =
            controller.diagram.items.iter().rfind(|item| item.id.parse::<u32>().is_ok()).unwrap().id.clone();
        let at = place(&controller, &id);
        controller.grab(at);
        controller.drag(at, 2.5);
        session.look(controller.viewport.clone());
        controller.apply(drawn(&mut session));
        assert!(
            controller.viewport.camera.unwrap().zoom == 2.5 && place(&controller, &id).distance(at) < 0.01,
            "{view}"
        );
    }
}

#[test]
fn a_stream_has_each_label_inside_its_layer() {
    let diagram = drawn(&mut gallery("stream", VIEWS[2].1));
    let controller = DiagramController::new(diagram.clone(), false);
    let labels: Vec<_> = diagram.texts.iter().filter(|text| controller.item(&text.text).is_some()).collect();
    assert!(labels.len() >= 8);
    for text in labels {
        for corner in [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5), (0.0, 0.5), (0.0, -0.5)] {
            let at = text.at + DVec2::from(corner) * DVec2::new(text.width, text.size);
            assert_eq!(diagram.items[controller.pick(at, 0.0).unwrap() as usize].id, text.text);
        }
    }
}

/// Whether two labels' boxes meet: no side of either may separate them.
fn overlap(a: &Text, b: &Text) -> bool {
    let axes = |text: &Text| [DVec2::from_angle(text.angle), DVec2::from_angle(text.angle).perp()];
    let reach = |text: &Text, along: DVec2| {
        let [x, y] = axes(text);
        (text.width * x.dot(along).abs() + 0.8 * text.size * y.dot(along).abs()) / 2.0
    };
    axes(a)
        .into_iter()
        .chain(axes(b))
        .all(|axis| (a.at - b.at).dot(axis).abs() < reach(a, axis) + reach(b, axis))
}

#[test]
fn no_two_labels_of_a_flat_view_overlap() {
    let mut sessions: Vec<Session> = VIEWS.iter().map(|(view, names)| gallery(view, names)).collect();
    if let Some(root) = crate::common::shared("data") {
        let read =
            |name: &str| File { name: name.to_owned(), bytes: std::fs::read(root.join(name)).unwrap() };
        for name in ["menog-2020-uae.jsonl.gz", "f-root-2015.jsonl.gz", "gov-uk-2024.json.gz"] {
            let files =
                [read(&format!("traceroute/atlas/{name}")), read("traceroute/asn/pfx2as-v4-slice.tsv")];
            sessions.push(open(&files, Some("routes")).unwrap());
        }
        sessions.push(open(&[read("traceroute/text/tracert-prompt.txt")], None).unwrap());
        sessions.push(open(&[read("geo/zoo/Kdl.gml")], Some("anchored")).unwrap());
    }
    for (session, number) in sessions.iter_mut().zip(0..) {
        let texts = drawn(session).texts;
        assert!(texts.len() >= 8, "picture {number} has {} labels", texts.len());
        for (a, b) in texts.iter().enumerate().flat_map(|(at, b)| texts[..at].iter().map(move |a| (a, b))) {
            assert!(!overlap(a, b), "picture {number}: {} and {}", a.text, b.text);
        }
    }
}

const TRACE: &str = "traceroute to 203.0.113.9 (203.0.113.9), 30 hops max
 1  192.0.2.1  2.5 ms  1.5 ms  3.5 ms
 2  198.51.100.1  12 ms  *  11 ms
 3  203.0.113.9  40 ms  41 ms  42 ms
";

#[test]
fn one_traceroute_shows_the_delay_of_each_hop_and_no_key_to_changes() {
    let mut session = open(&[file("trace.txt", TRACE)], None).unwrap();
    let texts: Vec<String> = drawn(&mut session).texts.into_iter().map(|text| text.text).collect();
    for label in ["192.0.2.1 · 1.5 ms", "198.51.100.1 · 11 ms", "203.0.113.9 · 40 ms"] {
        assert!(texts.iter().any(|text| text == label), "{label} is not in {texts:?}");
    }
    let legends = session.view().report().unwrap().legends;
    let keys: Vec<&str> = legends[0].keys.iter().map(|key| &*key.label).collect();
    assert_eq!(keys, ["Route", "Another prefix"]);
}

#[test]
fn a_route_that_changes_within_a_closed_network_is_not_drawn_as_steady() {
    let is_dashed = |second: &str| {
        let files = [file("1.txt", TRACE), file("2.txt", second)];
        let mut session = open(&files, None).unwrap();
        session.configure(&state(r#"{"routes": {"open": []}}"#), Theme::Light).unwrap();
        drawn(&mut session).shapes.iter().any(|shape| matches!(shape.form, ShapeGeometry::Line(_, _, true)))
    };
    assert!(is_dashed(TRACE));
    assert!(!is_dashed(&TRACE.replace("198.51.100.1", "198.51.100.2")));
}

#[test]
fn users_names_stay_text_in_a_figure_and_a_table() {
    let mut session = open(&[file("s.csv", "year,<script>&,=1+1\n2000,50,1\n2001,60,2\n")], None).unwrap();
    let mut written = |output| crate::common::export(&mut session, output, VIEWPORT);
    let svg = written(Output::Svg);
    assert!(svg.contains(">&lt;script&gt;&amp;</text>") && !svg.contains("<script"));
    assert!(written(Output::Csv).contains("'=1+1"));
}

#[test]
fn triangles_cover_the_area_of_their_shapes() {
    let mut painter = Painter::new(Viewport::new(VIEWPORT, None), Theme::Light, &[]);
    let (ink, at) = (painter.palette.ink, DVec2::new);
    let square = |side: f64| {
        [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|to| 200.0 + side * DVec2::from(to)).to_vec()
    };
    painter.disc(at(99.0, 99.0), 30.0, ink);
    painter.line(&[at(10.0, 10.0), at(70.0, 90.0)], ink, 3.0);
    painter.line(&[at(10.0, 10.0), at(70.0, 90.0)], ink, 0.4);
    painter.line(&[at(10.0, 10.0), at(50.0, 10.0), at(95.0, 10.0)], ink, 2.0).dashed(true);
    painter.band([&[at(0.0, 9.0), at(50.0, 9.0)], &[at(0.0, 29.0), at(50.0, 49.0)]], ink);
    painter.area(vec![square(40.0), square(10.0)], ink);
    for (shape, area) in painter.diagram.shapes.iter().zip([2827.4, 300.0, 40.0, 100.0, 1500.0, 6000.0]) {
        let TriangleMesh { corners, indices, .. } =
            TriangleMesh::new(std::slice::from_ref(shape), [Vec2::ZERO, Vec2::splat(600.0)], 1.0);
        let ink = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|corner| corners[corner as usize]);
            f64::from((b.at - a.at).perp_dot(c.at - a.at).abs()) / 6.0
                * (a.color.opacity() + b.color.opacity() + c.color.opacity())
        };
        let covered: f64 = indices.as_chunks().0.iter().map(ink).sum();
        assert!(
            (covered / area - 1.0).abs() < 0.01,
            "{covered} for {:?}",
            matches!(shape.form, ShapeGeometry::Line(..))
        );
    }
}

#[test]
fn an_axis_has_round_times() {
    let names = |span, most, are_dates| {
        clock::ticks(span, most, are_dates).into_iter().map(|tick| tick.1).collect::<Vec<_>>().join("|")
    };
    let (start, day) = (1_557_707_520.0, 86_400.0);
    assert_eq!(names([start, start + day], 4.0, true), "06:00|12:00|18:00|14 May");
    assert_eq!(names([start, start + 365.0 * day], 5.0, true), "Jul|Oct|2020|Apr");
    assert_eq!(names([1880.0, 2015.0], 3.0, false), "1900|1950|2000");
    assert_eq!(clock::label(start, true), "13 May 2019, 00:32");
}

#[test]
fn the_frozen_results_open_whole() {
    for view in ["routes", "events", "stream", "anchored"] {
        let text = std::fs::read_to_string(format!("tests/stored/v1-{view}-result.json")).unwrap();
        let mut session = open(&[file("old.json", &text)], None).unwrap();
        assert!(drawn(&mut session).items.len() > 2);
        let (stored, opened): (Value, Value) =
            (text.parse().unwrap(), session.take_result().unwrap().parse().unwrap());
        // The routes are laid out anew.
        let kept = stored.as_object().unwrap().iter().filter(|(key, _)| view != "routes" || *key != "nodes");
        kept.for_each(|(key, value)| assert_eq!(&opened[key], value, "{view}: {key}"));
    }
}
