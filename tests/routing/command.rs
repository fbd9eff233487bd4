use geodesica::routing::simulate::Scenario;
use serde_json::{Value, json};

use crate::common::geodesica;
use crate::simulated;

#[test]
fn each_command_takes_traceroutes() {
    let folder = tempfile::tempdir().unwrap();
    let (world, files) = simulated(Scenario::EXAMPLE);
    let path = |name: &str| folder.path().join(name).display().to_string();
    files.iter().for_each(|file| std::fs::write(path(&file.name), &file.bytes).unwrap());
    let run = |words: &[&str]| {
        geodesica(words.iter().map(ToString::to_string).chain(files.iter().map(|file| path(&file.name))))
    };
    let result = |words: &[&str]| {
        let output = run(words);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice::<Value>(&output.stdout).unwrap()
    };

    let summary = result(&["inspect"]);
    let counts = ["kind", "traceroutes", "sources", "targets"].map(|key| &summary[key]);
    assert_eq!(json!(counts), json!(["traceroutes", 18 * 96, 18, 1]));
    let events = result(&["events"]);
    assert_eq!(events["format"], "geodesica/events");
    let impacts: Vec<u64> =
        events["events"].as_array().unwrap().iter().map(|event| event["impact"].as_u64().unwrap()).collect();
    assert_eq!(impacts.len(), world.incidents.len());
    let shared = result(&["events", "--min-impact", "3"]);
    assert_eq!(
        shared["events"].as_array().unwrap().len(),
        impacts.iter().filter(|&&impact| impact >= 3).count()
    );

    let routes = result(&["routes", "--probes", "1,2", "--from", "2024-03-04T12:00"]);
    assert_eq!(
        routes["probes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|own| own["times"].as_array().unwrap().len())
            .collect::<Vec<_>>(),
        [48, 48]
    );
    assert_eq!(
        result(&["embed", "--geometry", "euclidean"])["nodes"].as_array().unwrap().len(),
        result(&["routes"])["nodes"].as_array().unwrap().len()
    );
    assert_eq!(result(&["manifold", "--snapshot", "0"])["format"], "geodesica/manifold");
    let stream = result(&["stream"]);
    let probes: f64 =
        stream["layers"].as_array().unwrap().iter().map(|layer| layer["values"][5].as_f64().unwrap()).sum();
    assert_eq!(probes, 18.0);

    let refused = run(&["routes", "--target", "192.0.2.1"]);
    assert_eq!(refused.status.code(), Some(1));
    assert!(
        String::from_utf8_lossy(&refused.stderr)
            .contains("no traceroute goes to \"192.0.2.1\"; the commonest targets are 198.18.")
    );
    assert!(String::from_utf8_lossy(&run(&["anchor"]).stderr).contains("needs a graph"));
}

#[test]
fn a_stream_of_a_sample_says_so_and_a_result_of_routes_chooses_its_probes() {
    let folder = tempfile::tempdir().unwrap();
    let [results, routes] = ["results.jsonl", "routes.json"].map(|name| folder.path().join(name));
    let files = simulated(Scenario { probes: 80, rounds: 4, failures: 0, ..Scenario::EXAMPLE }).1;
    std::fs::write(&results, &files[0].bytes).unwrap();
    let [results, routes] = [&results, &routes].map(|path| path.to_str().unwrap());
    let warning = String::from_utf8(geodesica(["stream", results]).stderr).unwrap();
    assert!(warning.contains("of the 80 probes towards 198.18."), "{warning}");

    assert!(geodesica(["routes", results, "--probes", "3,4", "-o", routes]).status.success());
    let stream: Value = serde_json::from_slice(&geodesica(["stream", routes]).stdout).unwrap();
    let last = |layer: &Value| layer["values"].as_array()?.last()?.as_f64();
    assert_eq!(stream["layers"].as_array().unwrap().iter().filter_map(last).sum::<f64>(), 2.0);
}
