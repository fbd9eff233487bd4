//! The view: what its panel compares, and the settings of a result that is opened as a file.

use geodesica::anchored::Anchored;
use geodesica::formats::File;
use serde_json::json;

use crate::common::{panel_of, result_of, result_under, solved};
use crate::support::*;

fn file_of(result: &Anchored) -> [File; 1] {
    [File { name: "result.json".into(), bytes: serde_json::to_vec(result).unwrap() }]
}

#[test]
fn the_panel_compares_the_same_edges_on_the_map_and_above_it() {
    let mut network = uniform(30, 0.12, 3);
    network.positions[..5].fill(None);
    for readability in [0.0, 0.6] {
        let result = laid_out(&network, &readable(readability));
        let mut located = network.clone();
        located.edges.retain(|edge| edge.source.min(edge.target) >= 5);
        let (expected, measures) = (crossings(&located, &points(&result)), result.measures.clone().unwrap());
        assert!(expected < measures.crossings);
        let panel = panel_of(&solved(&file_of(&result), json!({})));
        assert_eq!(panel["located"]["crossings"], expected);
        if readability == 0.0 {
            assert_eq!(expected, measures.crossings_at_places);
            for (field, at_places) in [
                ("edge_homogeneity", measures.edge_homogeneity_at_places),
                ("node_separation", measures.node_separation_at_places),
            ] {
                assert!((panel["located"][field].as_f64().unwrap() - at_places.unwrap()).abs() < 1e-12);
            }
        }
    }
}

#[test]
fn a_result_made_with_other_settings_can_be_set_to_the_defaults_and_back() {
    let network = uniform(12, 0.2, 1);
    let under = |readability| serde_json::to_value(laid_out(&network, &readable(readability))).unwrap();
    let files = file_of(&laid_out(&network, &readable(1.0)));
    let mut session = solved(&files, json!({}));
    for (state, readability) in
        [(json!({ "overrides_result": true }), 0.6), (json!({ "anchored": { "readability": 0.2 } }), 0.2)]
    {
        assert!(result_under(&mut session, state.clone()) == under(readability), "{state}");
        // As a link or a session would open it, and as undo would leave it.
        assert!(result_of(&solved(&files, state.clone())) == under(readability), "{state}");
        assert!(result_under(&mut session, json!({})) == under(1.0), "{state}");
    }
}

#[test]
fn a_result_opens_under_the_camera_that_a_link_has_moved() {
    let files = file_of(&laid_out(&uniform(12, 0.2, 1), &readable(1.0)));
    let camera = json!({ "centre": [0.2, 0.0], "zoom": 2.0, "turn": 0.0, "tilt": 0.0 });
    let result = result_of(&solved(&files, json!({ "camera": camera })));
    assert_eq!([&result["area"]["zoom"], &result["settings"]["readability"]], [2.0, 1.0]);
}
