//! Search, labels, colour scales and filters.

use geodesica::scene::Scene;
use geodesica::session::Session;
use geodesica::views::export::Output;
use geodesica::views::table::TablePage;
use serde_json::{Value, json};

use crate::common::{export, update};
use crate::{VIEWPORT, example, explorer, file, solved};

const ROADS: &str = "source,target,road\n1,2,E05\n2,3,E05\n3,4,E15\n4,5,E15\n";
const TOWNS: &str = "id,town,country,online_fans,class_size,bus_line,nodeType
1,Greenock,GB,0,31,7,1
2,Glasgow,GB,10,22,7,2
3,Port Glasgow,GB,100,25,8,1
4,Orléans,FR,1000,28,8,2
5,,,4,21,9,1
";

fn towns(style: Value, selection: &[&str]) -> Session {
    let state = json!({"view": "euclidean", "style": style, "selection": selection});
    solved(&[file("roads.csv", ROADS), file("towns.csv", TOWNS)], &state.to_string())
}

fn page(session: &Session, mut query: Value) -> TablePage {
    query["limit"] = json!(100);
    session.view().table(&serde_json::from_value(query).unwrap())
}

/// Each row's ids, and what it says that the search matched.
fn found(session: &Session, query: Value) -> Vec<String> {
    let rows = page(session, query).rows.into_iter();
    rows.map(|row| {
        row.ids.join("-") + &row.matched.map_or(String::new(), |(name, value)| format!(" {name}={value}"))
    })
    .collect()
}

fn scene(style: Value) -> Scene {
    update(&mut towns(style, &[])).scene.unwrap()
}

#[test]
fn a_search_matches_any_attribute_after_the_names_and_says_which() {
    let session = towns(json!({}), &[]);
    assert_eq!(found(&session, json!({"search": "glasgow"})), ["2 town=Glasgow", "3 town=Port Glasgow"]);
    assert_eq!(found(&session, json!({"search": "ORLEANS"})), ["4 town=Orléans"]);
    assert_eq!(found(&session, json!({"search": "100"})), ["3 online_fans=100"]);
    assert_eq!(found(&session, json!({"search": "4"})), ["4", "5 online_fans=4"]);
    assert_eq!(found(&session, json!({"of": "edges", "search": "e15"})), ["3-4 road=E15", "4-5 road=E15"]);
    assert_eq!(found(&session, json!({"of": "edges", "search": "Greenock"})), ["1-2 town=Greenock"]);
}

#[test]
fn a_hidden_match_says_so_and_gives_the_narrowest_filters_that_show_it() {
    let filters = json!([{"attribute": "country", "only": ["FR"]}, {"attribute": "online_fans", "min": 50}]);
    let session = towns(json!({"filters": filters}), &[]);
    let shown = page(&session, json!({"search": "Glasgow"}));
    assert_eq!((shown.total, shown.hidden), (0, 2));
    let row = page(&session, json!({"search": "Glasgow", "with_hidden": true})).rows.remove(0);
    assert!(row.is_hidden);
    assert_eq!(found(&towns(json!({"filters": row.admitting_filters}), &[]), json!({})), ["2", "3", "4"]);
}

#[test]
fn the_chosen_label_names_nodes_everywhere_but_in_exports() {
    let mut session = towns(json!({"node_label": "town"}), &["2", "4"]);
    assert_eq!(
        update(&mut session).scene.unwrap().labels,
        ["Greenock", "Glasgow", "Port Glasgow", "Orléans", "5"]
    );
    assert_eq!(session.view().report().unwrap().details.unwrap().title, "Glasgow to Orléans");
    assert_eq!(page(&session, json!({"of": "edges"})).rows[0].cells[..2], ["Greenock", "Glasgow"]);
    let plain = export(&mut towns(json!({}), &[]), Output::Csv, VIEWPORT);
    assert_eq!(export(&mut session, Output::Csv, VIEWPORT), plain);

    let places = example(&["three-clusters-places.csv", "three-clusters-latencies.csv"]);
    let mut manifold = solved(&places, r#"{"manifold":{"grid":12},"style":{"node_label":"degree"}}"#);
    let labels = update(&mut manifold).scene.unwrap().labels;
    assert!(labels.iter().all(|label| label.parse::<u32>().is_ok()), "{labels:?}");
}

#[test]
fn only_whole_words_of_a_name_make_numbers_categories() {
    for (name, is_categorical) in
        [("online_fans", false), ("class_size", false), ("bus_line", true), ("nodeType", true)]
    {
        assert_eq!(scene(json!({"node_color": name})).legends[0].ramp.is_empty(), is_categorical, "{name}");
    }
}

#[test]
fn the_kind_of_a_colour_scale_can_be_chosen() {
    let legend = |name, scale| scene(json!({"node_color": name, "node_scale": scale})).legends.remove(0);
    assert_eq!(legend("online_fans", "linear").ticks, ["0", "500", "1000"]);
    assert_eq!(legend("online_fans", "categorical").keys.len(), 5);
    assert_eq!(legend("bus_line", "diverging").ticks, ["7", "8", "9"]);
    // The geometric mean of 4 and 1000 is 63.2.
    let logarithmic = scene(json!({"node_color": "online_fans", "node_scale": "logarithmic"}));
    assert_eq!(logarithmic.legends[0].ticks, ["≤ 4", "63.2", "1000"]);
    assert!(logarithmic.legends[0].note.contains("logarithmic"));
    assert_eq!(logarithmic.graph.dots[0].fill.hex(), logarithmic.legends[0].ramp[0]);
}

#[test]
fn a_text_filter_reaches_every_value_and_can_keep_only_one() {
    let edges: String = (0..40).map(|node| format!("{node},{},kind{node}\n", node + 1)).collect();
    let files = [file("edges.csv", &format!("source,target,sort\n{edges}41,0,\n"))];
    let filter = json!({"of": "edges", "attribute": "sort", "only": ["kind39"]});
    let session = solved(&files, &json!({"view": "euclidean", "style": {"filters": [filter]}}).to_string());
    assert_eq!(page(&session, json!({"of": "edges", "values_of": "sort"})).rows.len(), 40);
    let last = page(&session, json!({"of": "edges", "values_of": "sort", "search": "39"}));
    assert_eq!(last.rows[0].cells, ["kind39", "1"]);
    assert_eq!(found(&session, json!({"of": "edges"})), ["39-40"]);
}

#[test]
fn a_hidden_node_has_no_label_path_or_circles_though_it_is_selected() {
    let style = json!({"node_label": "town", "filters": [{"attribute": "country", "hidden": ["FR"]}]});
    for selection in [&["4"][..], &["1", "4"]] {
        let mut session = towns(style.clone(), selection);
        let mut explorer = explorer(&mut session);
        let labels = explorer.labels(&[], &mut |_| 30.0);
        assert_eq!(labels.len(), 4, "{labels:?}");
        let lines = update(&mut session).selection.unwrap();
        assert!(lines.routes.strokes.is_empty() && lines.radii.is_empty());
        let (report, figure) =
            (session.view().report().unwrap(), export(&mut session, Output::Svg, VIEWPORT));
        assert!(report.legends.is_empty() && report.admitting_filters.is_some());
        assert!(figure.contains("Glasgow") && !figure.contains("Orléans") && !figure.contains("Geodesic<"));
    }
}

#[test]
fn a_path_is_not_drawn_through_a_hidden_node_and_says_so() {
    let strokes = |session: &mut Session| update(session).selection.unwrap().routes.strokes.len();
    let mut session = towns(json!({"filters": [{"attribute": "country", "hidden": ["FR"]}]}), &["1", "5"]);
    // The geodesic and two of the path's four steps, each with its casing.
    assert_eq!((strokes(&mut session), strokes(&mut towns(json!({}), &["1", "5"]))), (6, 10));
    assert_eq!(
        session.view().report().unwrap().details.unwrap().notes,
        ["Filters hide 2 steps of the path."]
    );
}
