//! No damage to a file makes a reader panic, or give data that breaks its type's promises.

use std::collections::HashSet;

use geodesica::data::{Dataset, Values};
use geodesica::formats::{self, MatrixKind, ReadOptions, Role, TableOptions};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::atlas::{ANCHORS, PINGS};
use crate::graphs::FORMS;
use crate::support::{file, gzip};
use crate::workbooks::{rows, workbook};

const TABLES: [&str; 14] = [
    "id,name,lat,lon\n1,\"Oslo, N\",59.9 N,10°45'\n2,Bern,46.9,7.4\n3,Rome,41.9,12.5\n",
    "Title\nsource;target;rtt (ms);time\n;;ms;\n1;2;12,5;1\n2;3;1.234,5;1\n1;2;7;2\n2;3;8;2\nTotal;;9;\n",
    ",1,2,3\n1,0,5,6\n2,5,0,7\n3,6,7,0\n",
    "0 5 6\n5 0 7\n6 7 0\n",
    "one\ntwo\nthree\n",
    "# source target\n1 2 {'weight': 3}\n2 3 {}\n",
    "3 2\n1 2 5\n2 3 6 ms\n",
    "[{\"id\": 1, \"x\": 2, \"y\": 3}, {\"id\": 2}]",
    "[[1, 2, 3, 4], [5]]",
    "{\"name\": \"r\", \"children\": [{\"name\": \"x\"}, 3]}",
    "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n3 2 1\n",
    "*Vertices 3 1\n*Matrix\n1 2\n*Edgeslist\n1 2 3\n",
    "graph { _background=\"C 7 -#ff8000 P 3 0 0 4 0 4 3 B 4 0 0 1 1 2 2 3 0\"; 1 -- 2 [minutes=3] }",
    "date,source,target,rtt\n2023-08-16 1:30 PM +02:00,1,2,5\n2023-08-17T12:00:00.5Z,2,3,6\n",
];

fn mutate(bytes: &mut Vec<u8>, random: &mut Pcg64) {
    const SCRAPS: &str = "\" ' \\ , ; \t \n \r # % { } [ ] < > & -- -> : = * - . 0 é 東 \0 NaN 1e999 99999999999999999999 /* &#x; ,,";
    let at = random.random_range(0..=bytes.len());
    let end = (at + random.random_range(0..12)).min(bytes.len());
    let scraps: Vec<&str> = SCRAPS.split(' ').chain([" "]).collect();
    match random.random_range(0..10) {
        0 => bytes.truncate(at),
        1 => bytes.insert(at, random.random()),
        2 | 3 => drop(bytes.drain(at..end)),
        4 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
        5 => drop(bytes.splice(at..end, scraps.choose(random).unwrap().bytes())),
        _ => drop(bytes.splice(at..at, scraps.choose(random).unwrap().bytes())),
    }
}

fn random_options(random: &mut Pcg64) -> ReadOptions {
    use Role::*;
    let roles = [Source, Target, Weight, Delay, Time, Id, Label, Latitude, Longitude, X, Y, Attribute, Skip];
    let table = TableOptions {
        columns: roles[*[0, 5].choose(random).unwrap()..][..5]
            .sample(random, 3)
            .copied()
            .filter(|_| random.random_bool(0.6))
            .collect(),
        header: *[None, Some(true), Some(false)].choose(random).unwrap(),
        matrix: *[None, None, Some(MatrixKind::Delays), Some(MatrixKind::Adjacency)].choose(random).unwrap(),
        ..TableOptions::default()
    };
    ReadOptions {
        tables: random.random_bool(0.2).then(|| ("a".to_owned(), table)).into_iter().collect(),
        ..ReadOptions::default()
    }
}

fn assert_sound(dataset: &Dataset) {
    let length = |values: &Values| match values {
        Values::Numbers(numbers) => numbers.len(),
        Values::Text(texts) => texts.len(),
    };
    match dataset {
        Dataset::Network(network) => {
            let (nodes, edges) = (network.ids.len(), network.edges.len());
            assert_eq!(network.ids.iter().collect::<HashSet<_>>().len(), nodes);
            assert!(network.edges.iter().all(|edge| (edge.source.max(edge.target) as usize) < nodes));
            assert!([0, edges].contains(&network.weights.len()));
            assert!(
                [0, nodes].contains(&network.labels.len()) && [0, nodes].contains(&network.positions.len())
            );
            assert!(network.positions.iter().flatten().all(|at| at.x.is_finite() && at.y.is_finite()));
            assert!(network.node_attributes.0.iter().all(|column| length(&column.values) == nodes));
            assert!(network.edge_attributes.0.iter().all(|column| length(&column.values) == edges));
        }
        Dataset::Latencies(latencies) => {
            for m in latencies.snapshots.iter().flat_map(|snapshot| &snapshot.measurements) {
                assert!(m.source != m.target && (m.source.max(m.target) as usize) < latencies.places.len());
                assert!(m.rtt_ms > 0.0 && m.rtt_ms.is_finite());
            }
        }
    }
}

#[test]
fn mutated_files_are_read_soundly_or_refused_by_name() {
    let texts = FORMS.iter().chain(&TABLES).chain(&[PINGS, ANCHORS]).map(|text| text.as_bytes().to_vec());
    let originals: Vec<Vec<u8>> =
        texts.chain([gzip(b"a b\nb c\n"), workbook(&[("S", &rows("a,b\nb,c"))])]).collect();
    let mut read = 0;
    for seed in 0..40_000 {
        let random = &mut Pcg64::seed_from_u64(seed);
        let mut bytes = originals.choose(random).unwrap().clone();
        (0..random.random_range(1..5)).for_each(|_| mutate(&mut bytes, random));
        let mut files = vec![file("a", &bytes)];
        files.extend(random.random_bool(0.3).then(|| file("b", TABLES[random.random_range(0..5)])));
        let options = random_options(random);
        let outcome = std::panic::catch_unwind(|| {
            formats::preview(&files[0], &options);
            let loaded = formats::read_with(&files, &options);
            loaded.inspect(|loaded| assert_sound(&loaded.dataset)).map_err(|error| error.file.unwrap())
        });
        read += usize::from(
            outcome.unwrap_or_else(|_| panic!("seed {seed}: {:?}", String::from_utf8_lossy(&bytes))).is_ok(),
        );
    }
    assert!(read > 5000, "only {read} files were readable, so few readers ran to their end");
}
