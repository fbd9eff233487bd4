//! The members of clusters and the dropped places: whose delay is whose, and their search, cards and marks.

use geodesica::data::{Coordinates, Dataset};
use geodesica::formats::File;
use geodesica::manifold::{Manifold, Settings};
use geodesica::scene::style::Items;
use geodesica::session::Session;
use geodesica::views::details::Details;
use geodesica::views::export::Output;
use geodesica::views::table::TableQuery;
use glam::DVec2;
use serde_json::{Value, json};

use crate::common::{export, query, result_of, result_under, shared, solved, update};
use crate::support::*;

#[test]
fn each_rtt_names_the_first_pair_of_members_that_has_it() {
    let points = scattered(120, [700.0, 500.0], 1);
    let mut data = latencies(Coordinates::Plane, &points, |a, b| ((a + b) % 5 > 0).then_some(0.0));
    // So few values make many ties.
    let rows = &mut data.snapshots[0].measurements;
    rows.iter_mut().for_each(|row| row.rtt_ms = f64::from(30 + 40 * ((row.source * 7 + row.target * 3) % 3)));
    let rows = rows.clone();
    for (cluster_km, without_violations) in [(None, false), (Some(70.0), true)] {
        let settings = Settings { cluster_km, without_violations, grid: 8, ..at_threshold(25.0) };
        let manifold = solve(&Dataset::Latencies(data.clone()), &settings);
        let place_of = |id: &String| manifold.places.iter().position(|at| at.members.contains(id)).unwrap();
        let place: Vec<usize> = (0..points.len()).map(|at| place_of(&at.to_string())).collect();
        for (a, b) in (0..manifold.places.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let between = rows.iter().filter(|row| {
                [[a, b], [b, a]].contains(&[row.source, row.target].map(|end| place[end as usize]))
            });
            let least = between.min_by_key(|row| (row.rtt_ms as u32, row.source, row.target));
            let expected = least.map(|row| {
                if place[row.source as usize] == a {
                    [row.source, row.target]
                } else {
                    [row.target, row.source]
                }
            });
            let found = manifold.measured_between(a, b).map(|ends| ends.map(|end| end.id.parse().unwrap()));
            assert_eq!((found, manifold.pair(a, b).unwrap().rtt_ms), (expected, least.map(|row| row.rtt_ms)));
        }
        assert!(manifold.edges.iter().any(|edge| edge.measured_between.is_some()));
        for edge in &manifold.edges {
            let [a, b] = [&edge.source, &edge.target].map(place_of);
            assert_eq!(edge.measured_between, manifold.pair(a, b).unwrap().measured_between);
        }
    }
}

const PLACES: &str = "id,name,latitude,longitude\nlon,London,51.51,-0.13\nmai,Maidstone,51.27,0.52\n\
    ams,Amsterdam,52.37,4.9\nhag,TheHague,52.08,4.31\nrom,Rome,41.9,12.5\nmad,Madrid,40.42,-3.7\n\
    fib,Fibber,51.51,-0.13\nlost,Nowhere at all,,\n";
/// Fibber answers as if it were in Rome.
const DELAYS: &str = "source,target,rtt_ms\nlon,mai,2.5\nlon,ams,9\nmai,ams,8\nmai,hag,6\nams,hag,2\nlon,rom,30\n\
    mai,rom,33\nams,rom,28\nlon,mad,26\nams,mad,31\nrom,mad,29\nfib,rom,1\nfib,mad,10\nlost,lon,50\n";

fn file(name: &str, text: &str) -> File {
    File { name: name.into(), bytes: text.into() }
}

fn state(selection: &[&str]) -> Value {
    json!({"manifold": {"grid": 8, "threshold_ms": 20}, "selection": selection})
}

fn opened() -> Session {
    solved(&[file("places.csv", PLACES), file("delays.csv", DELAYS)], state(&[]))
}

fn card(session: &mut Session, selection: &[&str]) -> Details {
    result_under(session, state(selection));
    session.view().report().unwrap().details.unwrap()
}

fn fact<'a>(details: &'a Details, name: &str) -> Option<&'a str> {
    details.facts.iter().find(|fact| fact.0 == name).map(|fact| &*fact.1)
}

fn delays(details: &Details) -> [Option<&str>; 3] {
    ["Measured", "Clusters' least", "Least between"].map(|name| fact(details, name))
}

const LEAST: [Option<&str>; 2] = [Some("6 ms"), Some("Maidstone (mai) – TheHague (hag)")];

#[test]
fn a_picked_pair_shows_its_own_delay_beside_that_of_its_clusters() {
    let mut session = opened();
    let mut assert_card = |ids: [&str; 2], title: &str, expected: [Option<&str>; 3]| {
        let details = card(&mut session, &ids);
        assert_eq!((&*details.title, delays(&details)), (title, expected));
        assert_eq!(session.view().report().unwrap().selection, ids);
    };
    assert_card(["lon", "ams"], "London to Amsterdam", [Some("9 ms"), LEAST[0], LEAST[1]]);
    assert_card(["mai", "ams"], "Maidstone to Amsterdam", [Some("8 ms"), LEAST[0], LEAST[1]]);
    assert_card(["lon", "hag"], "London to TheHague", [Some("not measured"), LEAST[0], LEAST[1]]);
    assert_card(["hag", "mai"], "TheHague to Maidstone", [Some("6 ms"), None, None]);
    assert_card(["mai", "lon"], "Maidstone to London", [Some("2.5 ms"), None, None]);
    assert_card(["rom", "mad"], "Rome to Madrid", [Some("29 ms"), None, None]);
}

#[test]
fn a_result_file_never_gives_a_pair_the_delay_of_another() {
    let mut result = result_of(&opened());
    let reopened = |result: &Value| {
        let session =
            solved(&[file("result.json", &result.to_string())], json!({"selection": ["lon", "ams"]}));
        session.view().report().unwrap().details.unwrap()
    };
    assert_eq!(delays(&reopened(&result)), [None, LEAST[0], LEAST[1]]);
    // The first release recorded neither labels nor origins.
    for (list, field) in [("places", "member_labels"), ("pairs", "measured_between")] {
        result[list]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|at| drop(at.as_object_mut().unwrap().remove(field)));
    }
    assert_eq!(delays(&reopened(&result)), [None, LEAST[0], None]);
}

#[test]
fn seattle_to_dallas_has_the_delay_of_the_file() {
    let Some(folder) = shared("data/latency/us") else { return };
    let files = ["probes.csv", "latencies.csv"]
        .map(|name| file(name, &std::fs::read_to_string(folder.join(name)).unwrap()));
    let mut session = solved(&files, state(&[]));
    let manifold: Manifold = serde_json::from_value(result_of(&session)).unwrap();
    let id = |name: &str| &*manifold.places.iter().find(|place| place.name() == name).unwrap().id;
    let details = card(&mut session, &[id("Seattle"), id("Dallas")]);
    assert_eq!(delays(&details)[..2], [Some("63.3 ms"), Some("52.8 ms")]);
    assert!(fact(&details, "Least between").unwrap().starts_with("Tukwila"), "{details:?}");
}

#[test]
fn exports_and_tooltips_name_the_members_that_gave_a_delay() {
    let mut session = opened();
    let [pairs, edges, graphml] = [Output::PairsCsv, Output::EdgesCsv, Output::Graphml]
        .map(|output| export(&mut session, output, DVec2::ONE));
    let row = |table: &str, start: &str| table.lines().find(|row| row.starts_with(start)).unwrap().to_owned();
    assert!(row(&pairs, "source").ends_with("predicted_ms,measured_source,measured_target"));
    assert!(row(&pairs, "lon,ams,6,").ends_with(",mai,hag") && row(&pairs, "mad,rom,").ends_with(",mad,rom"));
    assert!(row(&edges, "lon,ams,").contains(",mai,hag,") && graphml.contains(LEAST[1].unwrap()));
    update(&mut session);
    let mut tooltips = (0..).map_while(|edge| session.details(Items::Edges, edge));
    let tooltip = tooltips.find(|details| details.title == "London – Amsterdam").unwrap();
    assert_eq!(fact(&tooltip, "measured_between"), LEAST[1]);
}

#[test]
fn a_series_has_a_pairs_own_history_and_each_frames_members() {
    let later = DELAYS.replace("lon,ams,9", "lon,ams,5");
    let files = [file("places.csv", PLACES), file("1.csv", DELAYS), file("2.csv", &later)];
    let mut session = solved(&files, state(&[]));
    let history = &query(&mut session, json!({"kind": "history", "ids": ["mai", "ams"]}))["pair"];
    assert_eq!(
        (&history["labels"], &history["measured"]),
        (&json!(["Maidstone", "Amsterdam"]), &json!([8.0, 8.0]))
    );
    assert_eq!(history["least"], json!([[6.0, LEAST[1]], [5.0, "London (lon) – Amsterdam (ams)"]]));
    assert_eq!(
        query(&mut session, json!({"kind": "history", "ids": ["rom", "mad"]}))["pair"]["least"],
        json!([])
    );
}

#[test]
fn search_finds_every_member_and_dropped_place_and_each_has_a_card() {
    let mut session = opened();
    for (typed, id, row, title) in [
        ("london", "lon", "London", "London"),
        ("maid", "mai", "Maidstone, in London", "Maidstone, in London"),
        ("The Hague", "hag", "TheHague, in Amsterdam", "TheHague, in Amsterdam"),
        ("fibber", "fib", "Fibber, left out", "Fibber"),
        ("lost", "lost", "Nowhere at all, left out", "Nowhere at all"),
    ] {
        let query =
            TableQuery { search: typed.into(), with_members: true, limit: 8, ..TableQuery::default() };
        let found = session.view().table(&query).rows.remove(0);
        assert_eq!((&*found.ids[0], &*found.cells[0]), (id, row));
        assert_eq!(card(&mut session, &[id]).title, title);
    }
    assert_eq!(fact(&card(&mut session, &["lost"]), "Left out"), Some("It has no position."));
    assert!(fact(&card(&mut session, &["fib"]), "Left out").unwrap().contains("faster than light"));
    let members = [("lon".into(), "London (lon)".into()), ("mai".into(), "Maidstone (mai)".into())];
    assert_eq!(card(&mut session, &["lon"]).members, members);
    assert_eq!(fact(&card(&mut session, &["mai"]), "position"), Some("51.27° N, 0.52° E"));
}

#[test]
fn a_mislocated_mark_stands_clear_of_the_place_that_it_claims_and_points_to_it() {
    let scene = update(&mut opened()).scene.unwrap();
    let [mark, london] = ["fib", "lon"].map(|id| scene.node(id).unwrap() as usize);
    let (points, dots) = (&scene.graph.points, &scene.graph.dots);
    // The places span 0.8 of the mesh.
    assert!(points[..mark].iter().all(|point| point.distance(points[mark]) >= 0.02));
    assert!(points[mark].distance(points[london]) < 0.05 && dots[mark].fill != dots[london].fill);
    assert!(
        [points[london], points[mark]].iter().all(|end| scene
            .regions
            .points
            .iter()
            .any(|at| at.distance(*end) < 1e-12))
    );
    let rank = |node: usize| scene.label_order.iter().position(|&other| other as usize == node).unwrap();
    assert!(
        rank(london) < rank(mark) && scene.legends.iter().any(|legend| legend.note == "Left out: Fibber.")
    );
}
