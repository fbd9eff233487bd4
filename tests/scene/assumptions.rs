//! What shortest paths, layouts and curvatures make of weights and directions, and what they say of it.

use geodesica::session::Session;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Value, json};

use crate::common::update;
use crate::{file, solved};

/// A one-way ring, with a long short cut from `a` to `c`, and a dead end.
const RING: &str =
    "digraph { a -> b [distance=1]; b -> c [distance=2]; c -> d [distance=4]; d -> a [distance=8];
    a -> c [distance=50]; d -> e [distance=16] }";

fn opened(text: &str, mut state: Value) -> Session {
    state["view"] = json!("euclidean");
    solved(&[file("graph", text)], &state.to_string())
}

fn fact(session: &Session, name: &str) -> String {
    let facts = session.view().report().unwrap().details.unwrap().facts;
    facts.into_iter().find(|fact| fact.0 == name).unwrap().1
}

fn notes(session: &Session) -> String {
    session.view().report().unwrap().details.unwrap().notes.join(" ")
}

#[test]
fn a_shortest_path_follows_the_arrows_and_a_column_of_distances_and_says_so() {
    let mut session = opened(RING, json!({"selection": ["b", "a"]}));
    assert_eq!(fact(&session, "Shortest path"), "14 in 3 steps");
    assert_eq!(fact(&session, "Layout’s target"), "1");
    assert_eq!(
        notes(&session),
        "The path takes “distance” as an edge’s length, and follows the arrows. \
         The layout counts steps, and ignores “distance” and direction."
    );
    // Three steps and the geodesic, each with its casing.
    assert_eq!(update(&mut session).selection.unwrap().routes.strokes.len(), 8);

    let session = opened(RING, json!({"selection": ["b", "a"], "style": {"arrows": false}}));
    assert_eq!(fact(&session, "Shortest path"), "1 in 1 step");
    assert!(notes(&session).contains("ignores direction while the arrowheads are off"));

    let session = opened(RING, json!({"selection": ["a", "c"], "embedding": {"weights": "ignore"}}));
    assert_eq!(fact(&session, "Shortest path"), "1 step");

    let session = opened(RING, json!({"selection": ["e", "d"]}));
    assert_eq!(fact(&session, "Shortest path"), "none along the arrows");
    assert_eq!(fact(&session, "Ignoring direction"), "16 in 1 step");
}

#[test]
fn paths_in_random_mixed_multigraphs_are_as_long_as_floyd_and_warshall_find() {
    const NODES: usize = 7;
    for seed in 0..40 {
        let mut random = Pcg64::seed_from_u64(seed);
        let mut truth = [[f64::INFINITY; NODES]; NODES];
        let mut text = "source,target,type,weight,length_km\n".to_owned();
        for edge in 0..14 {
            let [a, b] = [edge % NODES, random.random_range(0..NODES)];
            let (length, is_directed) = (random.random_range(1..30), random.random_bool(0.8));
            text +=
                &format!("n{a},n{b},{},0.5,{length}\n", if is_directed { "Directed" } else { "Undirected" });
            for [from, to] in [[a, b], if is_directed { [a, b] } else { [b, a] }] {
                truth[from][to] = truth[from][to].min(length.into());
            }
        }
        for [via, from, to] in (0..NODES.pow(3)).map(|n| [n / NODES / NODES, n / NODES % NODES, n % NODES]) {
            truth[from][to] = truth[from][to].min(truth[from][via] + truth[via][to]);
        }
        let path = fact(&opened(&text, json!({"selection": ["n0", "n1"]})), "Shortest path");
        let expected =
            if truth[0][1].is_finite() { format!("{} in ", truth[0][1]) } else { "none".to_owned() };
        assert!(path.starts_with(&expected), "seed {seed}: {path} for {expected}");
    }
}

#[test]
fn the_panel_says_what_the_layout_took_the_weights_for() {
    let (weighted, matrix) =
        ("source,target,value\na,b,2\nb,c,5\n", ",a,b,c\na,0,3.5,4.5\nb,3.5,0,5.5\nc,4.5,5.5,0\n");
    for (text, chosen, weights, sentence) in [
        ("a b\nb c\n", None, "ignore", "The layout counts steps."),
        (weighted, None, "ignore", "The layout counts steps, and ignores “value”."),
        (weighted, Some("strength"), "strength", "The layout takes 1 / “value” as an edge’s length."),
        (matrix, None, "length", "The layout’s distances are the matrix’s entries."),
    ] {
        let report = opened(text, json!({"embedding": {"weights": chosen}})).view().report().unwrap();
        let panel = serde_json::to_value(report.panel.report).unwrap();
        assert_eq!((&panel["weights"], &panel["distances"]), (&json!(weights), &json!(sentence)));
    }
}

#[test]
fn curvature_says_that_it_ignores_the_weights_that_the_layout_uses() {
    let state =
        json!({"embedding": {"weights": "length"}, "style": {"edge_color": "curvature"}, "selection": ["a"]});
    let mut session = opened(RING, state);
    let said = "Curvature counts steps, and ignores “distance” and direction.";
    assert_eq!(update(&mut session).scene.unwrap().legends[0].note, said);
    assert_eq!(notes(&session), said);
}
