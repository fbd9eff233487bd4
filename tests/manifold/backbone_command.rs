//! `geodesica backbone`, and the ways to name a place.

use std::path::Path;

use geodesica::manifold::backbone::BackboneResult;
use tempfile::TempDir;

use crate::common::geodesica;
use crate::support::{assert_close, ends};

/// A ring of Seattle, Salt Lake City, Denver and Sacramento, with a spur from Denver to Kansas City.
const PLACES: &str = "id,city,latitude,longitude\nSEA,Seattle,47.61,-122.33\n\
    SLC,\"Salt Lake City, UT\",40.76,-111.89\nDEN,\"Denver, CO\",39.74,-104.99\nBLD,Boulder,40.01,-105.27\n\
    =S,Lab,38.58,-121.49\nMCI,Lab,39.10,-94.58\n";
const DELAYS: &str = "source,target,rtt\nSEA,SLC,15\nSLC,BLD,8\nSLC,DEN,9\nDEN,=S,22\n=S,SEA,13\nDEN,MCI,12\n\
    SEA,DEN,23\nSEA,MCI,35\nSLC,=S,28\nSLC,MCI,20\n=S,MCI,34\n";

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("places.csv", PLACES), ("delays.csv", DELAYS)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// The exit status, the standard output and the standard error.
fn run(files: &[&Path], flags: &[&str]) -> (i32, Vec<u8>, String) {
    let files = files.iter().map(|path| path.to_str().unwrap());
    let output = geodesica(["backbone"].into_iter().chain(files).chain(flags.iter().copied()));
    (output.status.code().unwrap(), output.stdout, String::from_utf8(output.stderr).unwrap())
}

fn result(files: &[&Path], flags: &[&str]) -> BackboneResult {
    let (_, json, messages) = run(files, flags);
    serde_json::from_slice(&json).expect(&messages)
}

#[test]
fn a_cut_is_the_same_however_its_places_are_named() {
    let folder = folder();
    let (status, expected, messages) = run(&[folder.path()], &["--cut", "SLC,DEN", "--threads", "1"]);
    assert!(status == 0 && messages.contains("over 5 links explain the delays of 5 places"), "{messages}");
    assert!(
        messages.contains("4 pairs would be slower") && messages.contains("No place would be cut off"),
        "{messages}"
    );
    for cut in [
        "BLD,SLC",
        "Boulder, Salt Lake City, UT",
        "Denver, CO,Salt Lake City, UT",
        "Denver, CO,Salt Lake City",
        "denver,slc",
        "Aurora,Provo",
        "39.7,-105,40.8,-112",
        "SLC,39.7,-105",
    ] {
        let (_, found, messages) = run(&[folder.path()], &["--cut", cut]);
        assert!(found == expected, "{cut}: {messages}");
    }
    let result: BackboneResult = serde_json::from_slice(&expected).unwrap();
    let pair = result
        .affected
        .iter()
        .flatten()
        .find(|at| ends(&at.source, &at.target) == ends("DEN", "SLC"))
        .unwrap();
    assert_eq!(
        (pair.before_ms, pair.measured_between.as_deref()),
        (8.0, Some(&["SLC".into(), "BLD".into()]))
    );
    assert_close(pair.after_ms.unwrap(), 50.0, 1.0);
}

#[test]
fn what_names_no_place_or_no_link_is_refused_with_a_way_out() {
    let folder = folder();
    for (flag, value, status, hint) in [
        ("--cut", "SEA", 2, "two places with a comma"),
        ("--cut", "SEA,DEN", 1, "their route, Seattle (SEA) – Salt Lake City"),
        ("--cut", "BLD,DEN", 1, "lower the clustering distance"),
        ("--cut", "Denver, CO,Seatxx", 1, "no place \"Seatxx\": perhaps Seattle (SEA)"),
        ("--without", "Lab", 1, "(MCI)"),
        ("--without", "Miami", 1, "the nearest is"),
        ("--without", "-33.9,151.2", 1, "km away"),
        ("--without", "", 1, "give an id"),
        ("--snapshot", "1", 1, "no snapshot 1"),
        ("--cluster-km", "-1", 2, "0 or more"),
    ] {
        let (found, output, messages) = run(&[folder.path()], &[flag, value]);
        assert!(
            found == status && output.is_empty() && messages.contains(hint),
            "{flag} {value}: {messages}"
        );
    }
}

#[test]
fn a_dropped_place_is_refused_and_not_taken_for_its_neighbour() {
    let Some(folder) = crate::common::shared("data/latency/us") else { return };
    for name in ["6782", "Plano"] {
        let (status, _, messages) = run(&[&folder], &["--without", name]);
        assert!(status == 1 && messages.contains("is left out of the map. Its position"), "{messages}");
    }
    assert!(run(&[&folder], &["--without", "Milwaukee"]).2.contains("the nearest is Chicago"));
    assert!(run(&[&folder], &["--without", "42.05,-87.69"]).2.contains("Without Chicago, "));
}

#[test]
fn a_table_has_the_links_or_with_an_outage_the_affected_pairs() {
    let (folder, output) = (folder(), tempfile::tempdir().unwrap());
    let written = |name: &str, flags: &[&str]| {
        let path = output.path().join(name);
        let (status, _, messages) = run(&[folder.path()], &[flags, &["-o", path.to_str().unwrap()]].concat());
        assert_eq!(status, 0, "{messages}");
        std::fs::read_to_string(path).unwrap()
    };
    let links = written("links.csv", &[]);
    assert!(links.starts_with("source,target,rtt_ms,load,") && links.lines().count() == 6, "{links}");
    assert!(links.lines().nth(1).unwrap().starts_with("DEN,MCI,") && links.contains(",SLC,BLD\n"), "{links}");
    let affected = written("affected.csv", &["--without", "Denver"]);
    assert!(
        affected.starts_with("source,target,before_ms,after_ms,") && affected.lines().count() == 4,
        "{affected}"
    );
    assert!(affected.contains("\n'=S,MCI,34,,"), "{affected}");
    assert!(written("whole.svg", &[]) != written("cut.svg", &["--cut", "SLC,DEN"]));
}

#[test]
fn a_series_gives_its_medians_or_one_snapshot() {
    let files = ["www/examples/outage-places.csv", "www/examples/outage-latencies.csv"].map(Path::new);
    let has_link = |flags| {
        result(&files, flags).links.iter().any(|link| ends(&link.source, &link.target) == ends("ATL", "WAS"))
    };
    assert!(has_link(&[]) && has_link(&["--snapshot", "4"]) && !has_link(&["--snapshot", "5"]));
    // The gallery's outage is this cut.
    let during = result(&files, &["--snapshot", "5"]).pairs;
    let affected = result(&files, &["--cut", "Atlanta,Washington"]).affected.unwrap();
    assert!(affected.len() > 10);
    for pair in affected {
        let real = during.iter().find(|at| (&at.source, &at.target) == (&pair.source, &pair.target)).unwrap();
        assert_close(pair.after_ms.unwrap() / real.rtt_ms, 1.0, 0.05);
    }
}

#[test]
fn a_stored_result_of_version_1_is_still_read() {
    let stored = std::fs::read("tests/stored/v1-backbone-result.json").unwrap();
    let result: BackboneResult = serde_json::from_slice(&stored).unwrap();
    assert!(
        result.inferred && result.cut.len() == 1 && result.affected.is_some_and(|pairs| !pairs.is_empty())
    );
}
