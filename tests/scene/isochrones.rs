//! What the surface says of any point, on a network whose delays are exactly 2 ms and 1 ms for each 50 km.

use geodesica::data::Position;
use geodesica::geometry::earth::great_circle_km;
use geodesica::manifold::Manifold;
use geodesica::scene::Selection;
use geodesica::session::Session;
use serde_json::json;

use crate::{explorer, file, solved};

const ORIGIN: Position = Position { x: 13.3, y: 1.1 };

fn delay_ms(a: Position, b: Position) -> f64 {
    2.0 + great_circle_km(a, b) / 50.0
}

/// Sixteen places on the equator's either side, and one that claims to be among them but answers as if it were the first.
fn network(state: &str) -> Session {
    let position =
        |index: u32| Position { x: 10.0 + 3.0 * f64::from(index % 4), y: 3.0 * f64::from(index / 4) - 4.5 };
    let (mut places, mut delays) =
        ("id,latitude,longitude\nliar,4,18\n".to_owned(), "source,target,rtt\n".to_owned());
    for a in 0..16 {
        places += &format!("p{a},{},{}\n", position(a).y, position(a).x);
        delays += &format!("liar,p{a},{}\n", delay_ms(position(0), position(a)));
        (0..a).for_each(|b| delays += &format!("p{a},p{b},{}\n", delay_ms(position(a), position(b))));
    }
    solved(&[file("places.csv", &places), file("delays.csv", &delays)], state)
}

fn asked() -> Session {
    network(&format!(
        r#"{{"manifold":{{"fit":"latency"}},"style":{{"origin":[{},{}]}}}}"#,
        ORIGIN.x, ORIGIN.y
    ))
}

fn manifold(session: &Session) -> Manifold {
    serde_json::from_value(crate::common::result_of(session)).unwrap()
}

#[test]
fn each_isochrone_lies_at_the_delay_that_is_written_on_it() {
    let mut session = asked();
    let Selection { notes, .. } = crate::common::update(&mut session).selection.unwrap();
    let frame = manifold(&session).frame;
    assert!(notes.iter().filter(|note| !note.points.is_empty()).count() >= 5);
    for note in notes {
        let written: f64 = note.text.strip_suffix(" ms").unwrap().parse().unwrap();
        for point in note.points {
            let delay = delay_ms(ORIGIN, frame.from_mesh(point.into()));
            assert!((delay - written).abs() < 0.35, "{delay} on the line of {written}");
        }
    }
}

#[test]
fn an_unmeasured_point_has_its_delay_from_another() {
    let (mut session, there) = (asked(), Position { x: 17.7, y: -3.2 });
    let mesh_point = manifold(&session).frame.to_mesh(there);
    let mut predict =
        |[x, y]: [f64; 2]| crate::common::query(&mut session, json!({"kind": "predict", "x": x, "y": y}));
    let details = &predict(mesh_point)["details"];
    assert_eq!(details["title"], "3.20° S, 17.70° E");
    let predicted: f64 =
        details["facts"][0][1].as_str().unwrap().strip_suffix(" ms").unwrap().parse().unwrap();
    assert!((predicted - delay_ms(ORIGIN, there)).abs() < 0.3, "{predicted}");
    assert!(predict([0.7, 0.0]).is_null());
}

#[test]
fn a_mislocated_place_is_marked_where_it_claims_to_be_and_says_why_it_is_out() {
    let mut session = network(r#"{"selection":["liar"]}"#);
    let scene = explorer(&mut session).scene;
    let claimed = manifold(&session).frame.to_mesh(Position { x: 18.0, y: 4.0 });
    assert_eq!(scene.graph.points[scene.node("liar").unwrap() as usize], claimed.into());
    assert_eq!(manifold(&session).places.len(), 16);
    let facts = session.view().report().unwrap().details.unwrap().facts;
    assert!(facts.iter().any(|(name, text)| name == "Left out" && text.contains("faster than light")));
}
