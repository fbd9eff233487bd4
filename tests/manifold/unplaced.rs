//! Delays whose places have no positions.

use std::collections::BTreeMap;
use std::process::Output;

use geodesica::data::{Dataset, Latencies};
use geodesica::formats::{self, File};
use geodesica::manifold::findings::{DelayFindings, Extent};
use geodesica::manifold::{Settings, latencies_of};
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::common::{geodesica, query, solved};
use crate::support::{read, solve};

const DELAYS: &str = "source,target,rtt\nn1,n2,15\nn2,n3,20\nn1,n3,50\nn3,n2,45\n";

fn findings(data: &Latencies, snapshot: Option<u32>) -> Vec<DelayFindings> {
    DelayFindings::of(data, snapshot, Extent::Worst).unwrap().collect()
}

fn files(texts: &[&str]) -> Vec<File> {
    texts
        .iter()
        .enumerate()
        .map(|(at, &text)| File { name: format!("{at}.csv"), bytes: text.into() })
        .collect()
}

fn latencies(texts: &[&str]) -> Latencies {
    latencies_of(&formats::read(&files(texts)).unwrap().dataset).unwrap().clone()
}

fn run(texts: &[&str], flags: &[&str]) -> (Option<i32>, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let written = |File { name, bytes }| std::fs::write(folder.path().join(name), bytes).unwrap();
    files(texts).into_iter().for_each(written);
    let Output { status, stdout, stderr } =
        geodesica([&["manifold", folder.path().to_str().unwrap()], flags].concat());
    (status.code(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[test]
fn the_command_says_why_there_is_no_map_and_its_template_gives_one() {
    let (status, _, message) = run(&[DELAYS], &[]);
    assert_eq!(status, Some(1));
    for part in ["0.csv", "none of the 3 places", "--template", "--findings"] {
        assert!(message.contains(part), "{message}");
    }
    let template = run(&[DELAYS], &["--template"]).1;
    assert_eq!(template, "id,name,latitude,longitude,match\nn1,,,,\nn2,,,,\nn3,,,,\n");
    assert!(run(&[DELAYS, &template], &[]).2.contains("none of the 3 places"));
    let one = template.replace("n1,,,", "n1,,48.86,2.35");
    assert!(run(&[DELAYS, &one], &[]).2.contains("only one of the 3 places"));
    assert_eq!(run(&[DELAYS, &one], &["--template"]).1, one);
    let all = one.replace("n2,,,", "n2,,52.52,13.4").replace("n3,,,", "n3,,41.9,12.5");
    let manifold: Value = run(&[DELAYS, &all], &["--grid", "8"]).1.parse().unwrap();
    assert_eq!(manifold["places"].as_array().unwrap().len(), 3);
}

#[test]
fn the_command_writes_the_findings_that_need_no_positions_and_warns() {
    let (status, csv, message) = run(&[DELAYS], &["--findings"]);
    assert!(status == Some(0) && message.contains("there is no map"), "{message}");
    let rows: Vec<&str> = csv.lines().collect();
    assert!(rows[0].ends_with(",relayed_ms,least_ms,back_ms,ratio,at_fault,at_fault_label,pairs"));
    assert_eq!(rows[1], format!("violation,n1,n1,n3,n3,n2,n2,50,,,,,,,35,,,{},,,", 50.0 / 35.0));
    assert_eq!(rows[2], "asymmetry,n3,n3,n2,n2,,,45,,,,,,,,,20,,,,");

    let later = DELAYS.replace("15", "25");
    let series = run(&[DELAYS, &later], &["--findings"]).1;
    assert!(
        series.starts_with("time,kind,") && series.contains("1.csv,change,n1,n1,n2,n2,,,25,15,"),
        "{series}"
    );
    assert!(run(&[DELAYS, &later], &["--findings", "--snapshot", "1"]).1.contains("\nchange,n1,"));
    assert_eq!(run(&[DELAYS, &later], &["--findings", "--snapshot", "2"]).0, Some(1));
}

#[test]
fn a_matrix_gives_its_findings_once_it_is_said_to_hold_delays() {
    let matrix = ",n1,n2,n3\nn1,0,15,50\nn2,15,0,20\nn3,50,20,0\n";
    assert_eq!(
        query(&mut solved(&files(&[matrix]), json!({})), json!({"kind": "unplaced"}))["kind"],
        "matrix"
    );
    assert!(run(&[matrix], &["--findings"]).2.contains("--matrix delays"));
    assert!(run(&[matrix], &["--findings", "--matrix", "delays"]).1.contains("\nviolation,n1,n1,n3,n3,n2,"));
}

#[test]
fn too_few_positions_for_a_map_open_as_a_layout_that_says_so() {
    let places = "id,latitude,longitude\nn1,48.86,2.35\nn2,,\nn3,,\n";
    let mut session = solved(&files(&[DELAYS, places]), json!({}));
    assert_eq!(
        query(&mut session, json!({"kind": "unplaced"}))["cause"],
        "only one of the 3 places has a position"
    );
    let mut placed =
        solved(&files(&[DELAYS, &places.replace("n2,,", "n2,52.52,13.4")]), json!({"view": "euclidean"}));
    assert_eq!(query(&mut placed, json!({"kind": "unplaced"})), Value::Null);
}

#[test]
fn the_findings_of_random_delays_are_those_of_brute_force_in_any_order_of_rows() {
    for seed in 0..20 {
        let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
        let mut row =
            || [random.random_range(0..9), random.random_range(0..9), random.random_range(1..60_u32)];
        let mut rows: Vec<[u32; 3]> = (0..70).map(|_| row()).filter(|[a, b, _]| a != b).collect();
        let found = |rows: &[[u32; 3]]| {
            let lines: Vec<String> = rows.iter().map(|[a, b, ms]| format!("n{a},n{b},{ms}\n")).collect();
            let data = latencies(&[&format!("source,target,rtt\n{}", lines.concat())]);
            findings(&data, None).remove(0)
        };
        let forward = found(&rows);
        rows.reverse();
        assert_eq!(json!(forward), json!(found(&rows)));

        let one_way = |a, b| rows.iter().filter(|row| row[..2] == [a, b]).map(|row| row[2]).min();
        let least = |a, b| one_way(a, b).into_iter().chain(one_way(b, a)).min();
        let all = (0..9).flat_map(|a| (a + 1..9).map(move |b| (a, b)));
        let pairs: BTreeMap<_, _> = all.filter_map(|(a, b)| Some(((a, b), least(a, b)?))).collect();
        let relayed = |a, b| (0..9).filter_map(|via| Some(least(a, via)? + least(via, b)?)).min();
        let gains: Vec<u32> = pairs
            .iter()
            .filter_map(|(&(a, b), ms)| ms.checked_sub(relayed(a, b)?).filter(|&gain| gain > 0))
            .collect();
        assert_eq!(forward.violating_pairs as usize, gains.len());
        let worst = &forward.violations[0];
        assert_eq!(Some(&((worst.rtt_ms - worst.relayed_ms) as u32)), gains.iter().max());
        assert_eq!(Some(&(forward.slow_pairs[0].rtt_ms as u32)), pairs.values().max());
        assert_eq!(Some(&(forward.fast_pairs[0].rtt_ms as u32)), pairs.values().min());

        let is_lopsided = |(x, y): (u32, u32)| 2 * x.max(y) >= 3 * x.min(y);
        let asymmetric =
            pairs.keys().filter(|&&(a, b)| one_way(a, b).zip(one_way(b, a)).is_some_and(is_lopsided));
        assert_eq!(forward.asymmetric_pairs as usize, asymmetric.count());
        let medians = (0..9).filter_map(|a| {
            let mut own: Vec<u32> = (0..9).filter_map(|b| least(a, b)).collect();
            own.sort_unstable();
            Some(own[own.len().checked_sub(1)? / 2])
        });
        assert_eq!(Some(forward.slow_places[0].rtt_ms as u32), medians.clone().max());
        assert_eq!(Some(forward.fast_places[0].rtt_ms as u32), medians.min());
    }
}

#[test]
fn real_delays_have_the_violations_that_their_manifold_has() {
    let dataset = read("www/examples".as_ref(), &["aws-eurasia-places.csv", "aws-eurasia-latencies.csv"]);
    let manifold = solve(&dataset, &Settings { grid: 8, cluster_km: Some(0.0), ..Settings::default() });
    let found = findings(latencies_of(&dataset).unwrap(), None).remove(0);
    assert!(found.violating_pairs > 0 && manifold.dropped.is_empty());
    assert_eq!(found.violating_pairs, manifold.findings.violating_pairs);
}

#[test]
fn a_cut_link_is_found_without_positions() {
    let Dataset::Latencies(data) =
        read("www/examples".as_ref(), &["outage-places.csv", "outage-latencies.csv"])
    else {
        unreachable!()
    };
    let all = findings(&data, None);
    assert_eq!(json!(all[5]), json!(findings(&data, Some(5))[0]));
    let label = |id: &String| data.places.iter().find(|place| place.id == *id).unwrap().label.as_str();
    let cause = &all[5].changes[0];
    assert_eq!([label(&cause.source), label(&cause.target)], ["Atlanta", "Washington"]);
    assert_eq!((all[4].changed_pairs, cause.explains + 1), (0, all[5].changed_pairs));
}

#[test]
fn a_star_of_very_many_places_gives_its_extremes_and_says_what_is_left_out() {
    let rows: Vec<String> = (1..=3000).map(|leaf| format!("hub,n{leaf},{}.5\n", leaf % 300)).collect();
    let found = findings(&latencies(&[&format!("source,target,rtt\n{}", rows.concat())]), None);
    assert!(found[0].omission.is_some());
    assert_eq!((found[0].slow_pairs[0].target.as_str(), found[0].slow_pairs[0].rtt_ms), ("n299", 299.5));
}
