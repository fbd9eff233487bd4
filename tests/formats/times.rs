//! The times of snapshots. The Unix times are those that GNU `date -u -d … +%s` gives.

use geodesica::error::Result;
use geodesica::formats::{self, Loaded, time};

use crate::support::*;

const DELAYS: &str = "source,target,rtt\na,b,5\nb,c,6\n";
/// 2023-08-16T00:00:00Z.
const DAY: f64 = 1_692_144_000.0;
const HOUR: f64 = 3600.0;

fn times(loaded: Result<Loaded>) -> Option<Vec<f64>> {
    latencies(loaded).snapshots.iter().map(|snapshot| snapshot.time).collect()
}

fn named(names: &[&str]) -> Result<Loaded> {
    formats::read(&names.iter().map(|name| file(name, DELAYS)).collect::<Vec<_>>())
}

/// A table with the same two pairs at each time.
fn timed(cells: &[&str]) -> String {
    let rows = cells.iter().map(|cell| format!("{cell}\ta\tb\t5\n{cell}\tb\tc\t6\n"));
    format!("time\tsource\ttarget\trtt\n{}", rows.collect::<String>())
}

#[test]
fn files_are_timed_by_their_names_or_folders() {
    for names in [
        ["latencies_2023-08-16T12.csv", "latencies_2023-08-16T00.csv"],
        ["1692187200000.csv", "1692144000000.csv"],
        ["v4-1692187200.csv.gz", "v4-1692144000.csv.gz"],
        ["20230816120000.csv", "20230816000000.csv"],
        ["2023081612.csv", "2023081600.csv"],
        ["a 20230816_1200.csv", "b 20230816.csv"],
        ["2023-08-16T14-00-00+0200.csv", "2023-08-16T00:00:00Z.csv"],
        ["16 Aug 2023 12h00.csv", "Aug 16, 2023.csv"],
        ["2020-01-01/2023_08_16_12.csv", "2020-01-02/2023_08_16_00.csv"],
        ["runs/2023-08-16T12/rtt.csv", "runs\\2023-08-16T00\\rtt.csv"],
    ] {
        assert_eq!(times(named(&names)), Some(vec![DAY, DAY + 12.0 * HOUR]), "{names:?}");
    }
    for names in [["run1.csv", "run2.csv"], ["10.1.12.csv", "10.1.13.csv"], ["2023-02-30.csv", "x.csv"]] {
        assert_eq!(times(named(&names)), None, "{names:?}");
    }
    let mixed = named(&["2023-08-16.csv", "latest.csv"]).unwrap();
    assert!(mixed.warnings[0].to_string().starts_with("latest.csv: the snapshots are in the order of"));
    assert_eq!(times(Ok(mixed)), None);
}

#[test]
fn a_time_column_reads_the_same_in_its_common_spellings() {
    for cell in [
        "2023-08-16T13:30:00Z",
        "2023-08-16 13:30",
        "2023-08-16 15:30:00.000+02:00",
        "2023/8/16 1:30 PM",
        "16.08.2023 13:30",
        "8/16/23 13:30",
        "16-Aug-2023 13:30:00",
        "Wed, 16 Aug 2023 09:30:00 -0400",
        "Wed Aug 16 06:30:00 PDT 2023",
        "Wed Aug 16 2023 15:30:00 GMT+0200 (Central European Summer Time)",
        "2023年8月16日 13:30",
        "20230816133000",
        "1692192600",
        "1692192600000",
        "1692192600000000000",
        "45154.5625",
    ] {
        assert_eq!(times(read(&[&timed(&[cell])])), Some(vec![DAY + 13.5 * HOUR]), "{cell}");
    }
    assert_eq!(
        times(read(&[&timed(&["2024-03-01", "2024-02-29"])])),
        Some(vec![1_709_164_800.0, 1_709_251_200.0])
    );
    assert_eq!(times(read(&[&timed(&["2023-08-16T02:00+02:00", "2023-08-16T00:00Z"])])), Some(vec![DAY]));
    assert_eq!(times(read(&[&timed(&["before", "after"])])), None);
    assert_eq!(time::iso(DAY + 13.5 * HOUR), "2023-08-16T13:30:00Z");
}

#[test]
fn what_is_assumed_about_times_is_reported() {
    for (cells, part) in [
        (["03/01/2024", "03/02/2024"], "took \"03/01/2024\" for 2024-03-01, though it may be 2024-01-03"),
        (["2023-08-16", "2023-02-30"], "\"2023-02-30\" is not a date"),
        (["2023-08-16", ""], "line 4: skipped 2 measurements without a time"),
    ] {
        let found = warnings(&[&timed(&cells)]);
        assert!(found.len() == 1 && found[0].contains(part), "{found:?}");
    }
    assert!(warnings(&[&timed(&["03/01/2024", "03/13/2024"])]).is_empty());
}

#[test]
fn pings_with_times_of_their_own_are_grouped_into_their_rounds() {
    let mut text = "timestamp,source,target,rtt\n".to_owned();
    for (round, pair) in (0..5).flat_map(|round| (0..30).map(move |pair| (round, pair))) {
        let time = DAY + f64::from(3600 * round + 1500 + 40 * pair + (7 * round + pair) % 11);
        text += &format!("{time},s{},t{},{}\n", pair / 6, pair % 6, round + 1);
    }
    let snapshots = latencies(read(&[&text])).snapshots;
    assert_eq!(snapshots.len(), 5);
    for (snapshot, round) in snapshots.iter().zip(1..) {
        let delays: Vec<f64> = snapshot.measurements.iter().map(|m| m.rtt_ms).collect();
        assert_eq!(delays, [f64::from(round); 30]);
    }
}

#[test]
fn a_snapshot_without_rows_does_not_cost_the_series() {
    let loaded =
        formats::read(&[file("2023-08-16.csv", DELAYS), file("2023-08-17.csv", "source,target,rtt\n")]);
    let report = "2023-08-17.csv: this table was left out: there is no row of data";
    assert_eq!(loaded.as_ref().unwrap().summary().warnings, [report]);
    assert_eq!(times(loaded), Some(vec![DAY]));
}

#[test]
fn a_zone_whose_abbreviation_has_several_meanings_is_reported_unless_an_offset_settles_it() {
    for (zone, hours, other) in [
        ("CST", -6.0, "+08:00 (China)"),
        ("BST", 1.0, "+06:00 (Bangladesh)"),
        ("CDT", -5.0, "Cuba"),
        ("PST", -8.0, "the Philippines"),
        ("EST", -5.0, "Australia"),
        ("MST", -7.0, "Malaysia"),
        ("IST", 5.5, "Ireland"),
        ("AST", -4.0, "Arabia"),
    ] {
        let cells = [12, 13].map(|hour| format!("2023-08-16 {hour}:00 {zone}"));
        let names = cells.each_ref().map(|cell| format!("{cell}.csv"));
        for loaded in [read(&[&timed(&[&cells[0], &cells[1]])]), named(&[&names[0], &names[1]])] {
            let found = loaded.as_ref().unwrap().summary().warnings;
            assert!(found.len() == 1 && found[0].contains(zone) && found[0].contains(other), "{found:?}");
            assert_eq!(times(loaded).unwrap()[0], DAY + (12.0 - hours) * HOUR, "{zone}");
        }
    }
    let settled = timed(&["2023-08-16 20:00 +0800 CST", "2023-08-16 15:00 CEST"]);
    assert!(warnings(&[&settled]).is_empty());
    assert_eq!(times(read(&[&settled])), Some(vec![DAY + 12.0 * HOUR, DAY + 13.0 * HOUR]));
}
