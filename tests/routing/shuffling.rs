//! The order of the traceroutes, of the rows of their tables and of their files changes no answer.

use geodesica::formats::File;
use geodesica::routing::simulate::Scenario;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::{Value, json};

use crate::common::{panel_of, result_of, result_under, solved};
use crate::{atlas_file, file, shared, simulated};

/// The result and the panel of each view.
fn answers(files: &[File]) -> Vec<Value> {
    let mut session = solved(files, json!({}));
    let mut answers = vec![result_of(&session), panel_of(&session)];
    for view in ["events", "stream"] {
        answers.extend([result_under(&mut session, json!({ "view": view })), panel_of(&session)]);
    }
    answers
}

/// The first file has a traceroute on each line, and is dealt into three. A table's header stays on top.
fn shuffled(files: &[File], random: &mut Pcg64Mcg) -> Vec<File> {
    let mut parts = Vec::new();
    for (index, File { name, bytes }) in files.iter().enumerate() {
        let mut lines: Vec<&str> = str::from_utf8(bytes).unwrap().lines().collect();
        lines[usize::from(name.ends_with(".csv"))..].shuffle(random);
        let size = if index == 0 { lines.len().div_ceil(3) } else { lines.len() };
        parts.extend(lines.chunks(size).map(|part| part.join("\n")));
    }
    parts.shuffle(random);
    parts.into_iter().zip(0..).map(|(part, number)| file(&format!("part-{number}"), part)).collect()
}

#[track_caller]
fn assert_order_is_irrelevant(files: &[File], seed: u64) {
    let others = answers(&shuffled(files, &mut Pcg64Mcg::seed_from_u64(seed)));
    for (index, (answer, other)) in answers(files).iter().zip(&others).enumerate() {
        let differs = |(key, value): &(&String, &Value)| other[key] != **value;
        let keys: Vec<_> = answer.as_object().unwrap().iter().filter(differs).map(|field| field.0).collect();
        assert!(keys.is_empty(), "{}, seed {seed}: answer {index} differs in {keys:?}", files[0].name);
    }
}

#[test]
fn simulated_measurements_give_the_same_answers_in_any_order() {
    for seed in 0..4 {
        // The targets tie, and there are more probes than are shown.
        let scenario =
            Scenario { probes: 60, targets: 2, rounds: 12, failures: 1, seed, ..Scenario::EXAMPLE };
        assert_order_is_irrelevant(&simulated(scenario).1, seed);
    }
}

#[test]
fn traceroutes_that_tie_in_every_way_give_the_same_answers_in_any_order() {
    for seed in 0..60 {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let walks: Vec<(u32, u32, u32, Vec<u32>)> = (0..30)
            .map(|_| {
                let target = random.random_range(8..10);
                let hops = (0..3).map(|_| random.random_range(0..6)).chain([target]).collect();
                (random.random_range(1..5), target, 600 * random.random_range(0..4), hops)
            })
            .collect();
        let traces: Vec<_> = walks.iter().map(|walk| (walk.0, walk.1, walk.2, &walk.3[..])).collect();
        // Probes change their addresses, targets have several names, and prefixes are listed twice.
        let vary = |line: &str| {
            let [from, name] = [(); 2].map(|()| random.random_range(1..4));
            line.replacen('{', &format!(r#"{{"from":"192.0.2.{from}","dst_name":"t{name}.example","#), 1)
        };
        let lines: Vec<String> =
            str::from_utf8(&atlas_file(&traces).bytes).unwrap().lines().map(vary).collect();
        let table = "198.51.100.0/30\t1\n198.51.100.0/30\t2\n198.51.100.4/30\t3\n198.51.100.8/30\t4\n192.0.2.2/31\t3\n";
        assert_order_is_irrelevant(&[file("walks", lines.join("\n")), file("table", table)], seed);
    }
}

#[test]
fn real_measurements_give_the_same_answers_in_any_order() {
    for name in [
        "menog-2019-saudi.json",
        "anchor-mesh-2019.jsonl.gz",
        "gov-uk-2024.json.gz",
        "menog-2019-lebanon.json.gz",
    ] {
        let results = format!("data/traceroute/atlas/{name}");
        let paths = [&*results, "data/traceroute/asn/pfx2as-v4-slice.tsv"];
        let Some(mut files) = shared(&paths) else { return };
        let mut bytes = std::mem::take(&mut files[0].bytes);
        if name.ends_with(".gz") {
            bytes = std::io::read_to_string(flate2::read::GzDecoder::new(&bytes[..])).unwrap().into();
        }
        let values = serde_json::Deserializer::from_slice(&bytes).into_iter::<Value>().map(Result::unwrap);
        let records = values.flat_map(|value| if let Value::Array(all) = value { all } else { vec![value] });
        files[0].bytes = records.map(|record| format!("{record}\n")).collect::<String>().into();
        assert_order_is_irrelevant(&files, 1);
    }
}
