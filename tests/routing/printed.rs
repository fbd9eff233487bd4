//! Several small traceroutes, as they are pasted one after another.

use geodesica::formats::File;
use serde_json::json;

use crate::common::{panel_of, result_of, solved};
use crate::{atlas_file, column, facts, file, open, printed};

const TARGET: &str = "203.0.113.9";

fn plain(router: &str) -> String {
    printed(&[router, TARGET])
}

fn report(host: &str, clock: &str, router: &str) -> String {
    format!(
        "Start: 2024-05-01T{clock}+0000\nHOST: {host}  Loss%  Snt  Avg\n  1.|-- {router}  0.0%  9  1.5\n  2.|-- {TARGET}  0.0%  9  2.5\n"
    )
}

fn screen(router: &str) -> String {
    format!(
        "      My traceroute  [v0.93]\nlaptop (192.168.1.76)      2024-05-01T09:00:00+0000\n\
         Keys:  Help   Display mode   Restart statistics   Order of fields   quit\n \
         Host      Loss%   Snt   Avg\n 1. {router}   0.0%   9   1.5\n 2. {TARGET}   0.0%   9   2.5\n"
    )
}

/// The texts as a file each, and as one file.
fn packings(texts: &[String]) -> [Vec<File>; 2] {
    let apart = texts.iter().zip(1..).map(|(text, number)| file(&format!("pasted-{number}"), &**text));
    [apart.collect(), vec![file("pasted", texts.concat())]]
}

/// For each round, the first hops that the paths then have.
fn rounds(files: &[File]) -> Vec<String> {
    let session = solved(files, json!({}));
    let (panel, result) = (panel_of(&session), result_of(&session));
    let first_hops = |end: &serde_json::Value| {
        let hops = result["probes"].as_array().unwrap().iter().filter_map(|probe| {
            let latest = probe["times"].as_array()?.iter().rposition(|time| time.as_f64() <= end.as_f64())?;
            result["paths"][probe["paths"][latest].as_u64()? as usize][1].as_str()
        });
        hops.collect::<Vec<_>>().join(" ").replace("192.0.2.", "")
    };
    panel["moments"].as_array().unwrap().iter().map(first_hops).collect()
}

#[test]
fn a_traceroute_without_a_time_is_never_shown_with_that_of_another() {
    let timed = [report("laptop", "10:00:00", "192.0.2.1"), screen("192.0.2.1")];
    for texts in timed
        .iter()
        .flat_map(|timed| [[timed.clone(), plain("192.0.2.2")], [plain("192.0.2.2"), timed.clone()]])
    {
        for files in packings(&texts) {
            let (data, warnings) = open(&files).unwrap();
            let mut sources: Vec<&str> = data.sources.iter().map(|source| &*source.id).collect();
            sources.sort_unstable();
            assert_eq!((sources, data.by_target().len()), (vec!["laptop", "local"], 1), "{texts:?}");
            assert!(
                !data.is_timed && warnings.concat().contains("1 of the 2 traceroutes has no time"),
                "{warnings:?}"
            );
            let facts = facts(&solved(&files, json!({ "selection": ["local"] })));
            assert!(facts.iter().all(|fact| !fact.contains("2024")), "{facts:?}");
        }
    }
}

#[test]
fn a_report_without_hops_does_not_lend_its_time_or_its_host_to_the_next_traceroute() {
    let text =
        format!("Start: 2024-05-01T10:00:00+0000\nHOST: laptop  Loss%  Snt  Avg\n{}", plain("192.0.2.2"));
    let data = open(&[file("t", text)]).unwrap().0;
    assert_eq!((data.is_timed, &*data.sources[0].id), (false, "local"));
}

#[test]
fn a_few_traceroutes_without_a_time_do_not_take_the_times_from_a_measurement() {
    let results: Vec<(u32, u32, u32, &[u32])> = (0..30).map(|at| (1, 9, 900 * at, &[1, 9][..])).collect();
    let (data, warnings) = open(&[atlas_file(&results), file("t", plain("192.0.2.2"))]).unwrap();
    assert_eq!((data.is_timed, data.traces.len(), data.sources.len()), (true, 30, 1));
    assert!(data.hosts.iter().all(|host| host.answers == host.id.starts_with("198.")));
    assert!(
        warnings.len() == 1 && warnings[0].starts_with("t: skipped 1 traceroute without a time"),
        "{warnings:?}"
    );
}

#[test]
fn each_of_a_few_traceroutes_has_its_turn_on_the_timeline() {
    let cases = [
        (vec![plain("192.0.2.1"), plain("192.0.2.2"), plain("192.0.2.3")], vec!["1", "2", "3"]),
        (
            vec![plain("192.0.2.1"), plain("192.0.2.2"), report("laptop", "10:00:00", "192.0.2.3")],
            vec!["1", "2 3"],
        ),
        // Those with times go by them, in whatever order they come, and however uneven they are.
        (
            ["13:00:00", "10:00:00", "11:00:00", "10:00:20", "12:00:00"]
                .iter()
                .zip([5, 1, 3, 2, 4])
                .map(|(clock, router)| report("laptop", clock, &format!("192.0.2.{router}")))
                .collect(),
            vec!["1", "2", "3", "4", "5"],
        ),
    ];
    for (texts, expected) in cases {
        packings(&texts).iter().for_each(|files| assert_eq!(rounds(files), expected));
    }
}

#[test]
fn an_event_among_traceroutes_without_times_is_named_by_its_traceroute() {
    let [files, _] = packings(&[plain("192.0.2.1"), plain("192.0.2.2")]);
    let panel = panel_of(&solved(&files, json!({ "view": "events" })));
    assert_eq!(column(&panel["greatest"], "title"), ["Traceroute 2"]);
}
