//! `geodesica manifold` with several snapshots.

use geodesica::manifold::findings::findings_csv;
use geodesica::manifold::simulate::Outage;
use geodesica::manifold::{Manifold, ManifoldSeries, SeriesPipeline};
use geodesica::task::{Progress, Stepper};
use geodesica::views::export::json;

use crate::common::geodesica;
use crate::support::{coarse, finished, read};

#[test]
fn it_writes_the_series_one_frame_the_pairs_or_the_findings() {
    let (folder, files) = (tempfile::tempdir().unwrap(), Outage::EXAMPLE.files());
    let path = |name: &str| folder.path().join(name).display().to_string();
    files.iter().for_each(|file| std::fs::write(path(&file.name), &file.bytes).unwrap());
    let [places, delays] = files.each_ref().map(|file| path(&file.name));
    let run =
        |flags: &[&str]| geodesica([&["manifold", &places, &delays, "--grid", "12"][..], flags].concat());

    let written = run(&["--threads", "1"]).stdout;
    assert!(written == run(&["--threads", "3"]).stdout);
    let series: ManifoldSeries = serde_json::from_slice(&written).unwrap();
    assert!(Some(&series) == finished(&read(&files), &coarse()).result());
    assert_eq!(series.format, "geodesica/manifold-series");
    assert!(
        series
            .frames
            .iter()
            .map(|at| at.time)
            .eq((0..12).map(|hour| Some(Outage::START + 3600.0 * f64::from(hour))))
    );
    let sixth: Manifold = serde_json::from_slice(&run(&["--snapshot", "5"]).stdout).unwrap();
    assert!(sixth == series.frames[5].manifold);

    assert!(run(&["-o", &path("pairs.csv")]).status.success());
    let pairs = std::fs::read_to_string(path("pairs.csv")).unwrap();
    assert!(pairs.starts_with("time,source,target,rtt_ms,") && pairs.lines().count() == 1 + 12 * 276);
    let findings = run(&["--findings"]).stdout;
    let rows: Vec<_> = csv::Reader::from_reader(&findings[..]).records().map(Result::unwrap).collect();
    let change = rows.iter().find(|row| &row[1] == "change").unwrap();
    assert!(change.iter().take(6).eq([
        "2024-01-01T05:00:00Z",
        "change",
        "ATL",
        "Atlanta",
        "WAS",
        "Washington"
    ]));

    let refused = run(&["-o", &path("figure.svg")]);
    assert!(
        refused.status.code() == Some(2) && String::from_utf8_lossy(&refused.stderr).contains("--snapshot")
    );
    assert!(run(&["--snapshot", "5", "-o", &path("figure.svg")]).status.success());
}

#[test]
fn a_long_series_is_written_as_it_comes_with_the_bytes_of_the_whole() {
    let (folder, files) =
        (tempfile::tempdir().unwrap(), Outage { snapshots: 40, during: 30..33, ..Outage::EXAMPLE }.files());
    files.iter().for_each(|file| std::fs::write(folder.path().join(&file.name), &file.bytes).unwrap());
    let run = |flags: &[&str]| {
        geodesica([&["manifold", folder.path().to_str().unwrap(), "--grid", "12"][..], flags].concat())
    };
    let whole = finished(&read(&files), &coarse()).into_result().unwrap();
    assert!(run(&["--threads", "3"]).stdout == (json(&whole) + "\n").as_bytes());
    assert!(run(&["--findings"]).stdout == findings_csv(&whole.frames).as_bytes());
    // Its changes are those from a baseline that does not start at the first snapshot.
    assert!(!whole.frames[31].manifold.findings.changes.is_empty());
    assert!(
        run(&["--snapshot", "31", "--threads", "3"]).stdout
            == (json(&whole.frames[31].manifold) + "\n").as_bytes()
    );

    let mut pipeline = SeriesPipeline::new(&read(&files)).unwrap();
    pipeline.configure(&coarse()).unwrap();
    let mut taken = Vec::new();
    while pipeline.step() != Progress::Done {
        taken.extend(pipeline.take_frames());
    }
    // Only a baseline of 24 frames, and what was finished last, are still held.
    assert!(taken.len() >= 14 && taken == whole.frames[..taken.len()]);
    assert!(pipeline.take_frames() == whole.frames[taken.len()..]);
}

#[test]
fn a_page_leaves_out_a_large_result_and_one_too_large_for_a_browser_is_refused_before_the_work() {
    if !cfg!(has_viewer) {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    // A ring of 300 places, so that each snapshot has few rows but 45,000 pairs to predict.
    let run = |snapshots: u32| {
        let places: String = (0..300).map(|n| format!("{n},{},{}\n", 30 + n / 20, n % 20 * 2)).collect();
        let rows = (0..snapshots)
            .flat_map(|time| (0..300).map(move |n| format!("{time},{n},{},90\n", (n + 1) % 300)));
        std::fs::write(folder.path().join("places.csv"), format!("id,lat,lon\n{places}")).unwrap();
        std::fs::write(
            folder.path().join("rtt.csv"),
            format!("time,source,target,rtt\n{}", rows.collect::<String>()),
        )
        .unwrap();
        let output = geodesica([
            "manifold",
            folder.path().to_str().unwrap(),
            "--grid",
            "8",
            "-o",
            page.to_str().unwrap(),
        ]);
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    };
    let (status, said) = run(100);
    assert!(status == Some(1) && !page.exists(), "{said}");
    assert!(
        said.contains("too many for a page in a browser: give at most 93") && said.contains("write .json"),
        "{said}"
    );
    let (status, said) = run(90);
    assert!(status == Some(0) && said.contains("the page holds the data alone"), "{said}");
    let viewer = std::fs::metadata("assets/viewer.html").unwrap().len();
    assert!(page.metadata().unwrap().len() < viewer + 1_000_000);
}
