//! Writing, then reading, gives the same network.

use geodesica::data::{Attribute, Attributes, Coordinates, Edge, Network, Position, ValueType, Values};
use geodesica::formats::write::{self, Cell, Csv};
use geodesica::formats::{ReadOptions, read_with};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::{file, network};

/// Text made of what formats give a meaning to.
fn awkward(random: &mut Pcg64) -> String {
    const STARTS: [&str; 14] = ["=", "+", "-", "@", "'", "'=", "#", "% ", "\"", "<img ", "{", "[", "é", "n"];
    const MIDDLES: [&str; 14] =
        [",", ";", "\t", "\n", "\"", "\\\"", "&amp;", "]]>", " ", "|", "東京", "1.5", "\\", "😀"];
    let middle: String = (0..random.random_range(0..4)).map(|_| *MIDDLES.choose(random).unwrap()).collect();
    format!("{}{middle}z", STARTS.choose(random).unwrap())
}

fn number(random: &mut Pcg64) -> f64 {
    random.random_range(-1.0..1.0) * 10_f64.powi(*[-300, -9, 0, 3, 20].choose(random).unwrap())
}

/// Values of which any but the first may be missing.
fn some<T>(random: &mut Pcg64, count: usize, value: impl Fn(&mut Pcg64) -> T) -> Vec<Option<T>> {
    (0..count).map(|index| (index == 0 || random.random_bool(0.7)).then(|| value(random))).collect()
}

fn numbers(random: &mut Pcg64, count: usize) -> Vec<f64> {
    some(random, count, number).into_iter().map(|number| number.unwrap_or(f64::NAN)).collect()
}

fn attributes(random: &mut Pcg64, count: usize) -> Attributes {
    let whole = |random: &mut Pcg64| {
        let numbers = some(random, count, |random| f64::from(random.random_range(-3000..3000)));
        Values::Numbers(numbers.into_iter().map(|number| number.unwrap_or(f64::NAN)).collect())
    };
    let columns = [
        ("score", ValueType::Float, Values::Numbers(numbers(random, count))),
        ("=a \"note\", <b>", ValueType::Text, Values::Text(some(random, count, awkward))),
        ("founded", ValueType::Integer, whole(random)),
        ("height", ValueType::Float, whole(random)),
        (
            "open",
            ValueType::Boolean,
            Values::Text(some(random, count, |random| random.random_bool(0.5).to_string())),
        ),
    ];
    let typed = |(name, value_type, values)| Attribute {
        value_type: Some(value_type),
        ..Attribute::new(name, values)
    };
    Attributes(columns.map(typed).into())
}

fn random_network(seed: u64) -> Network {
    let random = &mut Pcg64::seed_from_u64(seed);
    let (nodes, edges) = (random.random_range(1..12), random.random_range(1..20));
    let (are_numbers, directed_share) = (random.random_bool(0.3), *[0.0, 0.5, 1.0].choose(random).unwrap());
    let id = |node| {
        if are_numbers { format!("{}", node as i64 - 3) } else { format!("{}{node}", awkward(random)) }
    };
    let ids = (0..nodes).map(id).collect();
    let mut edge = || {
        let [source, target] = [(); 2].map(|()| random.random_range(0..nodes as u32));
        Edge { source, target, directed: random.random_bool(directed_share) }
    };
    let links = (0..edges).map(|_| edge()).collect();
    let position = |random: &mut Pcg64| Position {
        x: random.random_range(-180.0..180.0),
        y: random.random_range(-90.0..90.0),
    };
    let weights = if random.random_bool(0.7) { numbers(random, edges) } else { Vec::new() };
    Network {
        ids,
        edges: links,
        labels: some(random, nodes, awkward),
        positions: some(random, nodes, position),
        coordinates: *[Coordinates::Plane, Coordinates::Geographic].choose(random).unwrap(),
        node_attributes: attributes(random, nodes),
        weight_type: (!weights.is_empty()).then_some(ValueType::Float),
        weights,
        edge_attributes: attributes(random, edges),
        ..Network::default()
    }
}

/// Compares by `Debug`, under which NaN equals NaN and every digit shows.
#[track_caller]
fn assert_reads_back(written: &Network, texts: &[&str]) {
    let files: Vec<_> = texts.iter().zip(1..).map(|(text, n)| file(&format!("{n}.txt"), text)).collect();
    // Of two tables, only that of the nodes has their order.
    let loaded = read_with(&files, &ReadOptions { rows_order_nodes: true, ..ReadOptions::default() });
    assert!(loaded.is_ok(), "{loaded:?}\n{}", texts.join("\n"));
    assert_eq!(format!("{:?}", network(loaded)), format!("{written:?}"), "\n{}", texts.join("\n"));
}

#[test]
fn graphml_reads_back() {
    for seed in 0..500 {
        let graph_attributes = attributes(&mut Pcg64::seed_from_u64(seed), 1);
        let written = Network { graph_attributes, ..random_network(seed) };
        assert_reads_back(&written, &[&write::graphml(&written)]);
    }
}

#[test]
fn node_and_edge_tables_read_back() {
    for written in (0..500).map(random_network) {
        assert_reads_back(&written, &[&write::nodes_csv(&written), &write::edges_csv(&written)]);
    }
}

#[test]
fn no_cell_can_start_a_formula() {
    let mut csv = Csv::new(["=name", "n"]);
    for text in ["=1+1", "+x", "-x", "@x", "\tx", "\rx", " =x", "'=x", "a;=x", "-7", "plain"] {
        csv.row([Cell::Text(text), Cell::Number(-1.5)]);
    }
    let text = csv.finish();
    let rows: Vec<_> = csv::Reader::from_reader(text.as_bytes()).records().map(Result::unwrap).collect();
    let cells: Vec<&str> = rows.iter().map(|row| &row[0]).collect();
    assert_eq!(cells, ["'=1+1", "'+x", "'-x", "'@x", "'\tx", "'\rx", "' =x", "''=x", "a;=x", "-7", "plain"]);
    assert!(text.starts_with("'=name,n\n") && rows.iter().all(|row| &row[1] == "-1.5"));
}
