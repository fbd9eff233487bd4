//! `geodesica curvature`, as a user runs it.

use std::collections::BTreeMap;
use std::process::Output;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::{assert_close, common};

const TRIANGLE_WITH_TAIL: &str = "a b\nb c\nc a\nc d\n";

fn run(content: &str, options: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("edges.txt");
    std::fs::write(&path, content).unwrap();
    common::geodesica(["curvature", path.to_str().unwrap()].iter().chain(options))
}

fn rows(output: &Output) -> Vec<(String, String, f64)> {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    csv::Reader::from_reader(&output.stdout[..]).deserialize().map(Result::unwrap).collect()
}

fn values(content: &str, options: &[&str]) -> Vec<f64> {
    rows(&run(content, options)).into_iter().map(|row| row.2).collect()
}

#[track_caller]
fn assert_refused(output: &Output, status: i32, words: &[&str]) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{message}");
    assert!(words.iter().all(|word| message.contains(word)) && output.stdout.is_empty(), "{message}");
}

#[test]
fn each_edge_is_written_once_in_the_order_of_the_file() {
    let output = run("b a\na c\na b\nc c\nc b\n", &[]);
    assert_eq!(
        String::from_utf8_lossy(&output.stdout),
        "source,target,curvature\nb,a,0.5\na,c,0.5\nc,b,0.5\n"
    );
}

#[test]
fn the_order_of_the_rows_and_of_their_ends_changes_no_digit() {
    let mut random = Pcg64::seed_from_u64(0);
    // It has hubs, many nodes of equal degree, loops, and edges that are repeated with another weight.
    let mut edges: Vec<([u32; 2], f64)> = (0..240)
        .map(|_| ([random.random_range(0..60), random.random_range(0..25)], random.random_range(0.1..3.0)))
        .collect();
    for options in ["--idleness 0", "--idleness 0.03", "--weights length", "--weights strength --lin-lu-yau"]
    {
        let mut shuffled = || {
            edges.shuffle(&mut random);
            edges.iter_mut().for_each(|(ends, _)| ends.shuffle(&mut random));
            let text: String = edges.iter().map(|([a, b], weight)| format!("n{a} n{b} {weight}\n")).collect();
            let rows = rows(&run(&text, &options.split(' ').collect::<Vec<_>>())).into_iter();
            rows.map(|(a, b, value)| (if a < b { [a, b] } else { [b, a] }, value)).collect::<BTreeMap<_, _>>()
        };
        let first = shuffled();
        assert!(first.len() > 200 && (0..3).all(|_| shuffled() == first), "{options}");
    }
}

#[test]
fn ids_with_commas_and_quotes_survive() {
    let output = run("source,target\n\"Washington, DC\",\"the \"\"hub\"\"\"\n", &[]);
    assert_eq!(rows(&output), [("Washington, DC".to_owned(), "the \"hub\"".to_owned(), 0.0)]);
}

#[test]
fn the_idleness_is_zero_unless_another_is_asked_for() {
    let limit = [1.5, 5.0 / 6.0, 5.0 / 6.0, 2.0 / 3.0];
    assert_close(&values(TRIANGLE_WITH_TAIL, &[]), &[0.5, 1.0 / 3.0, 1.0 / 3.0, 0.0], "default");
    assert_close(&values(TRIANGLE_WITH_TAIL, &["--lin-lu-yau"]), &limit, "limit");
    assert_close(&values(TRIANGLE_WITH_TAIL, &["--idleness", "0.75"]), &limit.map(|k| k / 4.0), "0.75");
}

#[test]
fn weights_are_ignored_unless_they_are_called_lengths_or_strengths() {
    // Without idleness, an edge of a square moves its mass along either pair of opposite sides.
    let square = |[ab, bc, cd, da]: [f64; 4]| format!("a b {ab}\nb c {bc}\nc d {cd}\nd a {da}\n");
    let (lengths, strengths) = (square([1.0, 2.0, 4.0, 2.0]), square([1.0, 0.5, 0.25, 0.5]));
    assert_close(&values(&lengths, &[]), &[0.0; 4], "ignored");
    assert_close(&values(&lengths, &["--weights", "length"]), &[-1.0, 0.0, 0.5, 0.0], "lengths");
    assert_close(&values(&strengths, &["--weights", "strength"]), &[-1.0, 0.0, 0.5, 0.0], "strengths");
}

#[test]
fn a_zero_length_is_refused_by_file_and_nodes() {
    let output = run("a b 1\nb c 0\n", &["--weights", "length"]);
    assert_refused(&output, 1, &["edges.txt", "from \"b\" to \"c\" has length 0"]);
}

#[test]
fn a_bad_idleness_is_bad_usage() {
    for share in ["-0.5", "1.01", "NaN"] {
        assert_refused(&run(TRIANGLE_WITH_TAIL, &["--idleness", share]), 2, &["from 0 to 1"]);
    }
    assert_refused(&run(TRIANGLE_WITH_TAIL, &["--idleness", "0.5", "--lin-lu-yau"]), 2, &["--lin-lu-yau"]);
}

#[test]
fn latencies_are_sent_to_the_manifold_command() {
    let file = |kind: &str| format!("{}/www/examples/three-clusters-{kind}.csv", env!("CARGO_MANIFEST_DIR"));
    let output = common::geodesica(["curvature".to_owned(), file("places"), file("latencies")]);
    assert_refused(&output, 1, &["geodesica manifold"]);
}
