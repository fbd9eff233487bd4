//! A table of node attributes describes a graph, and leaves its layout alone.

use geodesica::formats::File;
use geodesica::scene::color::Theme;
use geodesica::task::Stepper;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Value, json};

use crate::common::{result_of, session, update};
use crate::{file, solved, state};

/// A random graph, as one of the formats in which edges introduce some or all of the nodes.
fn graph(random: &mut Pcg64, nodes: usize, format: u64) -> String {
    let mut edges: Vec<[usize; 2]> = (1..nodes - 2)
        .map(|node| [node, random.random_range(0..node)])
        .chain([[nodes - 2, nodes - 1]])
        .collect();
    edges.extend((0..3).map(|_| [(); 2].map(|()| random.random_range(0..nodes))));
    edges.shuffle(random);
    let lines = |link: &str| edges.iter().map(|[a, b]| format!("n{a}{link}n{b}\n")).collect::<String>();
    match format % 3 {
        0 => format!("source,target\n{}", lines(",")),
        1 => lines(" "),
        _ => format!("graph {{\nn3\n{}}}", lines(" -- ")),
    }
}

fn table(rows: &[usize]) -> String {
    let rows = rows.iter().map(|node| format!("n{node},team{},{}\n", node % 3, 20 + node));
    format!("id,team,age\n{}", rows.collect::<String>())
}

fn layout(files: &[File], state: &Value) -> Value {
    result_of(&solved(files, &state.to_string()))
}

#[test]
fn adding_node_attributes_changes_no_layout() {
    let geometries =
        ["euclidean", "hyperbolic", "spherical", "toroidal", "auto"].map(|view| json!({"view": view}));
    let methods = ["sparse", "smacof", "classical", "landmark", "big-bang", "lgs", "tangent", "projection"]
        .map(|method| json!({"view": "auto", "embedding": {"method": method}}));
    for (state, seed) in geometries.iter().cycle().take(15).chain(&methods).zip(0..) {
        let mut random = Pcg64::seed_from_u64(seed);
        let nodes = random.random_range(8..20);
        let edges = graph(&mut random, nodes, seed);
        let mut rows: Vec<usize> = (0..nodes).collect();
        rows.shuffle(&mut random);
        rows.truncate(random.random_range(nodes - 3..=nodes));
        // Files are read in the order of their names.
        let mut files = [file("m.txt", &edges), file(["a.csv", "z.csv"][seed as usize % 2], &table(&rows))];
        let alone = layout(&files[..1], state);
        files.shuffle(&mut random);
        let described = solved(&files, &state.to_string());
        assert!(described.view().report().unwrap().columns.iter().any(|column| column.name == "team"));
        assert_eq!(result_of(&described), alone, "seed {seed}, {state}");
    }
}

#[test]
fn nodes_that_only_the_table_names_are_placed_whatever_its_order() {
    let edges = file("edges.csv", "source,target\nn0,n1\nn1,n2\n");
    let with = |rows: &[usize]| layout(&[edges.clone(), file("nodes.csv", &table(rows))], &json!({}));
    assert_eq!(with(&[10, 2, 9, 1, 0]), with(&[0, 1, 2, 9, 10]));
}

#[test]
fn a_session_whose_table_ordered_its_nodes_keeps_its_result_and_its_arrows() {
    let files = [
        file("g.csv", "source,target,type\nn0,n1,Directed\nn1,n2,Directed\n"),
        file("nodes.csv", &table(&[2, 0, 1])),
    ];
    let old = json!({"view": "euclidean", "data": {"reading": {"rows_order_nodes": true}}});
    let result = layout(&files, &old);
    assert_eq!(result["nodes"], json!(["n2", "n0", "n1"]));
    let mut reopened =
        session(&files, Some(&result.to_string()), &state(&old.to_string()), Theme::Light).unwrap();
    reopened.finish();
    assert_eq!((update(&mut reopened).scene.unwrap().graph.arrows.len(), result_of(&reopened)), (2, result));
}
