//! Past a limit, a refusal. The limits that take seconds to reach are in `benches/reading.py`.

use geodesica::formats::{self, limits};

use crate::support::*;
use crate::workbooks::workbook;

fn nested(depth: usize) -> [String; 4] {
    [
        format!("graph {}a{}", "{".repeat(depth), "}".repeat(depth)),
        format!("graph [ node [ id 1 {}{}]", "a [ ".repeat(depth - 1), "]".repeat(depth)),
        format!("<graphml><node id='a'/>{}{}</graphml>", "<a>".repeat(depth - 1), "</a>".repeat(depth - 1)),
        format!("{{\"nodes\": [1], \"x\": {}{}}}", "[".repeat(depth - 1), "]".repeat(depth - 1)),
    ]
}

#[test]
fn nesting_up_to_the_limit_fits_a_quarter_of_the_wasm_stack() {
    let check = || {
        for (within, past) in nested(limits::DEPTH.max).iter().zip(nested(limits::DEPTH.max + 1)) {
            assert_eq!(network(read(&[within])).ids.len(), 1);
            assert!(refusal(&[&past]).contains("200 levels of nesting"));
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn small_files_that_would_grow_huge_are_refused() {
    let group: String = (0..5000).map(|node| format!("{node} ")).collect();
    let long_default = format!("graph {{ node [a=\"{}\"] {group} }}", "x".repeat(1 << 16));
    assert_refused(
        &[],
        &[
            ("*Vertices 2000000000\n", "line 1: the input is past the limit of 5000000 nodes"),
            ("*Vertices 99999999999999999999999\n", "5000000 nodes"),
            ("%%MatrixMarket matrix coordinate real general\n4000000000 4000000000 1\n", "5000000 nodes"),
            ("%%MatrixMarket matrix coordinate real general\n3 3 99999999999999999999\n", "20000000 edges"),
            ("%%MatrixMarket matrix array real general\n100000 100000\n", "20000000 edges"),
            (&format!("graph {{ {{{group}}} -- {{{group}}} }}"), "20000000 edges"),
            (&"a,".repeat(30_000), "20000 columns"),
            (&long_default, "256 MiB"),
        ],
    );
    let far_right = "<row><c r='ZZZZ1'><v>1</v></c></row>";
    assert!(shown(formats::read(&[file("b", workbook(&[("S", far_right)]))])).contains("20000 columns"));
}

#[test]
fn a_gzip_bomb_is_refused() {
    let bomb = gzip(&vec![b' '; 1 << 20]).repeat(10_000);
    assert!(shown(formats::read(&[file("b.gz", bomb)])).starts_with("b.gz: the input is past the limit"));
}

#[test]
fn entities_are_never_expanded() {
    let text = "<?xml version='1.0'?><!DOCTYPE g [<!ENTITY a 'aaaa'><!ENTITY b '&a;&a;'>]><graphml><node id='&b;'/></graphml>";
    assert_eq!(network(read(&[text])).ids, ["&b;"]);
}

#[test]
fn an_attribute_for_each_node_does_not_take_quadratic_memory() {
    let nodes: String = (0..10_000).map(|node| format!("node [ id {node} own{node} 1 shared 2 ]")).collect();
    let loaded = read(&[&format!("graph [ {nodes} ]")]);
    assert!(loaded.as_ref().unwrap().warnings[0].cause.contains("with very few values"));
    let attributes = network(loaded).node_attributes;
    assert!(attributes.0.len() < 500 && attributes.numbers(&["shared"]).is_some());
}
