//! `geodesica manifold`.

use std::path::Path;
use std::process::Output;

use geodesica::data::Position;
use geodesica::manifold::{Manifold, Settings, geodesic};
use tempfile::TempDir;

use crate::common::geodesica;
use crate::support::{assert_close, at_threshold, read, solve};

const PLACES: &str = "id,city,latitude,longitude\n=a,Lisbon,38.7,-9.1\nb,Paris,48.9,2.4\nc,Rome,41.9,12.5\n\
                      d,Oslo,59.9,10.8\ne,Nowhere,0,100\n";
const DELAYS: &str = "source,target,rtt\n=a,b,20\n=a,c,25\nb,c,15\nb,d,19\nc,d,60\ne,b,3\ne,c,4\n";

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("places.csv", PLACES), ("delays.csv", DELAYS), ("later.csv", DELAYS)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// Words that end in `.csv` or `.json` are files in the folder.
fn run(folder: &Path, words: &str) -> Output {
    let in_folder = |word: &str| {
        if word.ends_with(".csv") || word.ends_with(".json") { folder.join(word) } else { word.into() }
    };
    geodesica(format!("manifold {words}").split(' ').map(in_folder))
}

#[test]
fn it_writes_the_pipelines_result_whatever_the_threads_and_the_order_of_files() {
    let folder = folder();
    let flags = "--threshold 10 --cluster-km 5 --grid 20 --smoothness 0.001";
    let first = run(folder.path(), &format!("places.csv delays.csv {flags} --threads 1"));
    assert_eq!(
        first.stdout,
        run(folder.path(), &format!("delays.csv places.csv {flags} --threads 3")).stdout
    );
    let settings =
        Settings { cluster_km: Some(5.0), grid: 20, smoothness: Some(0.001), ..at_threshold(10.0) };
    let expected = solve(&read(folder.path(), &["places.csv", "delays.csv"]), &settings);
    assert!(serde_json::from_slice::<Manifold>(&first.stdout).unwrap() == expected);
    assert_eq!((&expected.format[..], expected.edges.len()), ("geodesica/manifold", 4));
    let warnings = String::from_utf8(first.stderr).unwrap();
    assert!(
        warnings.contains("dropped \"e\" (Nowhere)") && warnings.contains("faster than light"),
        "{warnings}"
    );
}

#[test]
fn the_user_can_keep_a_suspect() {
    let folder = folder();
    std::fs::write(folder.path().join("delays.csv"), format!("{DELAYS}e,d,200\n")).unwrap();
    let output = run(folder.path(), "places.csv delays.csv --keep Nowhere --keep b --keep z --cluster-km 0");
    let warnings = String::from_utf8(output.stderr).unwrap();
    let manifold: Manifold = serde_json::from_slice(&output.stdout).expect(&warnings);
    assert!(manifold.dropped.iter().map(|place| &place.id).eq(["c"]) && manifold.settings.keep == ["b", "e"]);
    assert!(
        warnings.contains("no place \"z\" to keep") && warnings.contains("left out 1 of 4"),
        "{warnings}"
    );
}

#[test]
fn a_csv_file_gets_the_table_of_pairs() {
    let folder = folder();
    assert!(run(folder.path(), "places.csv delays.csv -o pairs.csv").status.success());
    let table = std::fs::read_to_string(folder.path().join("pairs.csv")).unwrap();
    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows[0][..6], ["source", "target", "rtt_ms", "great_circle_km", "geodesic", "predicted_ms"]);
    assert_eq!(rows[0][6..], ["measured_source", "measured_target"]);
    assert_eq!((rows.len(), rows[1][2].parse(), rows[2][2]), (7, Ok(20.0), ""));
    assert!(!rows[1][0].starts_with('='), "a spreadsheet would run it");
}

#[test]
fn bad_input_and_bad_usage_have_their_statuses_and_write_nothing() {
    let folder = folder();
    for (words, status, cause) in [
        ("--threshold 0.1", 1, "leaves no edge"),
        ("later.csv --snapshot 2", 1, "no snapshot 2"),
        ("--speed 0", 2, "speed must be"),
        ("--cluster-km -3", 2, "distance must be"),
        ("--smoothness nan", 2, "smoothness must be"),
        ("--grid 100000", 2, "from 8 to 300"),
    ] {
        let output = run(folder.path(), &format!("places.csv delays.csv {words} -o result.json"));
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(status) && message.contains(cause), "{words}: {message}");
        assert!(!folder.path().join("result.json").exists());
    }
}

#[test]
fn pairs_without_a_column_of_delays_are_refused_unless_the_user_says_that_they_are_edges() {
    let folder = folder();
    std::fs::write(folder.path().join("pairs.csv"), "source,target\n=a,b\n=a,c\nb,c\nb,d\nc,d\ne,b\n")
        .unwrap();
    let refused = run(folder.path(), "places.csv pairs.csv");
    let message = String::from_utf8(refused.stderr).unwrap();
    assert!(refused.status.code() == Some(1) && message.contains("line 1: there are no delays"), "{message}");
    assert!(run(folder.path(), "places.csv pairs.csv --columns pairs.csv=source,target").status.success());
}

#[test]
fn the_latency_fit_is_the_same_on_any_number_of_threads() {
    let files = "www/examples/azure-europe-places.csv www/examples/azure-europe-latencies.csv";
    let words =
        |threads| format!("manifold {files} --fit latency --access-delays --base map --threads {threads}");
    let [one, three] = [1, 3].map(|threads| geodesica(words(threads).split(' ')).stdout);
    let manifold: Manifold = serde_json::from_slice(&one).unwrap();
    assert!(one == three && manifold.settings.access_delays && manifold.frame.cone > 0.0);
}

#[test]
fn stored_results_keep_their_places_and_their_geodesics() {
    for name in ["v1-latency-result.json", "v1-globe-result.json"] {
        let stored: Manifold =
            serde_json::from_slice(&std::fs::read(Path::new("tests/stored").join(name)).unwrap()).unwrap();
        assert_eq!(stored.validate(), Ok(()));
        let (from, base_mesh) = (&stored.places[0], stored.base_mesh());
        assert!(stored.delays_from([from.x, from.y]).is_some());
        for (place, pair) in stored.places[1..].iter().zip(&stored.pairs) {
            let [x, y] =
                stored.frame.to_mesh(Position { x: place.longitude.unwrap(), y: place.latitude.unwrap() });
            assert_close((x - place.x).hypot(y - place.y), 0.0, 1e-4);
            let length = geodesic(&base_mesh, &stored.mesh.heights, [from.x, from.y], [x, y]).length;
            assert_close(length, pair.geodesic, 0.01 * length);
        }
    }
}
