use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;

use geodesica::data::Traceroutes;
use geodesica::routing::simulate::Scenario;
use serde_json::Value;

use crate::{common, file, open, shared, simulated};

fn listing(folder: &str) -> Vec<PathBuf> {
    let entries = common::shared(folder).into_iter().flat_map(|path| std::fs::read_dir(path).unwrap());
    let mut paths: Vec<PathBuf> =
        entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    paths.sort();
    paths
}

fn read(path: &std::path::Path) -> (Traceroutes, Vec<String>) {
    open(&[file(&path.display().to_string(), std::fs::read(path).unwrap())]).unwrap()
}

/// Each reply of the first trace, as `hop:host=rtt`.
fn replies(data: &Traceroutes) -> String {
    let shown = |reply: &geodesica::data::traceroutes::Reply| {
        format!("{}:{}={}", reply.hop, data.hosts[reply.host as usize].id, reply.rtt_ms)
    };
    data.replies_of(&data.traces[0]).iter().map(shown).collect::<Vec<_>>().join(" ")
}

fn text(content: &str) -> Traceroutes {
    open(&[file("t", content)]).unwrap().0
}

fn answering(data: &Traceroutes) -> usize {
    data.hosts.iter().filter(|host| host.answers).count()
}

#[test]
fn printed_traceroutes_have_the_hops_that_jc_finds() {
    for parsed in listing("data/traceroute/text/parsed") {
        let expected: Value = serde_json::from_slice(&std::fs::read(&parsed).unwrap()).unwrap();
        let name = parsed.with_extension("txt");
        let (data, warnings) = read(&parsed.parent().unwrap().with_file_name(name.file_name().unwrap()));
        let hops = expected["hops"].as_array().unwrap();
        let probes = hops
            .iter()
            .flat_map(|hop| hop["probes"].as_array().unwrap().iter().map(move |probe| (hop, probe)));
        let shown = |(hop, probe): (&Value, &Value)| {
            let host = probe["ip"].as_str().or(probe["name"].as_str())?;
            Some(format!("{}:{host}={}", hop["hop"], probe["rtt"].as_f64()? as f32))
        };
        assert_eq!(replies(&data), probes.filter_map(shown).collect::<Vec<_>>().join(" "), "{parsed:?}");
        assert_eq!((data.traces.len(), usize::from(data.traces[0].hops), warnings), (1, hops.len(), vec![]));
        if let Some(target) = expected["destination_ip"].as_str() {
            assert_eq!(data.hosts[data.traces[0].target.unwrap() as usize].id, target);
        }
    }
}

#[test]
fn the_other_printed_traceroutes_have_their_hops_and_hosts() {
    // Counted by reading the files: the last hop, and the distinct hosts that answer.
    let expected = [
        ("bsd-no-header.txt", 13, 6),
        ("cisco-iosxr-msec.txt", 9, 10),
        ("linux-ipv6-numeric.txt", 7, 7),
        ("linux-stars.txt", 8, 4),
        ("linux-two-addresses.txt", 6, 7),
        ("macos-continuation-lines.txt", 10, 13),
        ("mtr-report-1.txt", 10, 10),
        ("mtr-screen-no-reply.txt", 9, 8),
        ("repeated-hop-number.txt", 6, 7),
        ("tracepath.txt", 10, 10),
        ("tracert-leading-star.txt", 7, 7),
        ("tracert-numeric-target.txt", 8, 7),
    ];
    for path in listing("data/traceroute/text") {
        let (data, warnings) = read(&path);
        assert_eq!(data.traces.len(), 1, "{path:?}");
        assert!(warnings.iter().all(|warning| warning.contains("1252")), "{warnings:?}");
        let found = (data.traces[0].hops, answering(&data));
        assert!(found.0 >= 3 && found.1 >= 2, "{path:?}");
        for &(_, hops, hosts) in expected.iter().filter(|row| path.ends_with(row.0)) {
            assert_eq!(found, (hops, hosts), "{path:?}");
        }
    }
}

#[test]
fn results_of_atlas_and_scamper_have_the_counts_of_a_plain_json_parser() {
    let paths = [listing("data/traceroute/atlas"), listing("data/traceroute/scamper")].concat();
    // The first is no result, and the next test has the others.
    let others = ["menog-parts.csv", "f-root-2015.jsonl.gz", "wikipedia-2013.json.gz"];
    for path in paths.iter().filter(|path| !others.iter().any(|name| path.ends_with(name))) {
        let mut bytes = std::fs::read(path).unwrap();
        if path.extension().unwrap() == "gz" {
            bytes = std::io::read_to_string(flate2::read::GzDecoder::new(&bytes[..])).unwrap().into();
        }
        let values = serde_json::Deserializer::from_slice(&bytes).into_iter::<Value>().map(Result::unwrap);
        let records = values.flat_map(|value| value.as_array().cloned().unwrap_or(vec![value]));
        let traces: Vec<Value> =
            records.filter(|at| at["result"].is_array() || at["dst"].is_string()).collect();
        fn addresses<'a>(value: &'a Value, found: &mut BTreeSet<&'a str>) {
            found.extend(
                value["from"].as_str().or(value["addr"].as_str()).filter(|address| address.len() > 2),
            );
            let inner = ["result", "hops", "nodes", "links"].map(|key| &value[key]);
            inner
                .into_iter()
                .chain([value])
                .filter_map(Value::as_array)
                .flatten()
                .for_each(|item| addresses(item, found));
        }
        let mut found = BTreeSet::new();
        let lists = traces.iter().flat_map(|trace| [&trace["result"], &trace["hops"], &trace["nodes"]]);
        lists.for_each(|list| addresses(list, &mut found));
        let (data, warnings) = read(path);
        assert_eq!(
            (data.traces.len(), answering(&data), warnings),
            (traces.len(), found.len(), vec![]),
            "{path:?}"
        );
    }
}

#[test]
fn the_traces_that_reach_their_target_are_those_that_the_sources_count() {
    for (name, probes, results, reached) in [
        ("f-root-2015.jsonl.gz", 8912, 17_816, 16_477),
        ("menog-2019-qatar.json.gz", 28, 1660, 1556),
        ("ipv6-2023.json.gz", 12, 717, 0),
        ("wikipedia-2013.json.gz", 87, 87, 39),
    ] {
        let Some(files) = shared(&[&format!("data/traceroute/atlas/{name}")]) else { return };
        let data = open(&files).unwrap().0;
        let count = data.traces.iter().filter(|trace| data.path(trace).is_reached).count();
        assert_eq!((data.sources.len(), data.traces.len()), (probes, results));
        // The sources count a late reply too, whose hop is unknown.
        assert!(count <= reached && count + reached / 200 >= reached, "{name}: {count}");
    }
}

#[test]
fn the_cases_give_their_stated_results() {
    let case = |name: &str| Some(open(&shared(&[&format!("cases/{name}")])?).unwrap().0);
    let Some(data) = case("no-dst-addr.json") else { return };
    let paths: Vec<_> = data.traces.iter().map(|trace| data.path(trace)).collect();
    assert_eq!(
        (paths.len(), paths[0].steps.len(), paths[0].rtt_ms, paths[1].is_reached),
        (2, 2, Some(8.25), false)
    );

    let data = case("hop-255.json").unwrap();
    assert_eq!(
        (data.path(&data.traces[0]).rtt_ms, answering(&data), data.traces[0].hops),
        (Some(40.5), 2, 6)
    );
    let graph = geodesica::formats::derive::network(&data);
    assert_eq!(graph.ids, ["1", "192.0.2.1", "203.0.113.9", "*(192.0.2.1>203.0.113.9)"]);
    assert!(!graph.edges.iter().any(|edge| (edge.source, edge.target) == (1, 2)));

    let data = case("two-routers.txt").unwrap();
    assert_eq!((data.traces[0].hops, answering(&data)), (3, 4));
    assert!(replies(&data).contains(" 2:198.51.100.1=4 2:198.51.100.2=6 2:198.51.100.2=7 3:"));

    let data = case("continuation.txt").unwrap();
    let systems: Vec<_> = data.hosts.iter().map(|host| host.asn).collect();
    assert_eq!((data.traces[0].hops, systems), (3, vec![Some(64_500), None, Some(64_496), Some(64_497)]));

    let data = case("mtr-count-string.json").unwrap();
    assert_eq!(
        (replies(&data).as_str(), data.replies[1].loss_percent),
        ("1:192.0.2.1=0.5 3:203.0.113.9=11", 25)
    );
}

#[test]
fn printed_output_is_read_by_its_shape() {
    for (content, expected) in [
        (
            "Трассировка маршрута к t [192.0.2.9]\n\n  1    <1 мс    2 мс  *  192.0.2.1\n  2     5 мс     5 мс  *  t [192.0.2.9]\n",
            "1:192.0.2.1=0.5 1:192.0.2.1=2 2:192.0.2.9=5 2:192.0.2.9=5",
        ),
        (
            "HOST: h   Avg Loss%  Best\n  1.|-- AS64496 a.example (192.0.2.1)  3.5  10.0%  3.0\n  2.|-- ???  0.0 100.0  0.0\n",
            "1:192.0.2.1=3.5",
        ),
        (
            "Mtr_Version,Start_Time,Status,Host,Hop,Ip,Loss%,Snt, ,Last,Avg,Best,Wrst,StDev,\n\
             MTR.0.95,1700000000,OK,t,1,192.0.2.1,0.00,10,0,1.0,2.5,1.0,4.0,0.5\n",
            "1:192.0.2.1=2.5",
        ),
        (
            "Tracing the route to 192.0.2.9\n  1 192.0.2.1 [AS 64496] 4 msec *  8 msec\n  2 192.0.2.9 !A  *  !A\n",
            "1:192.0.2.1=4 1:192.0.2.1=8 2:192.0.2.9=NaN",
        ),
        (
            r#"{"fw":1,"prb_id":"7","msm_id":5,"addr":"192.0.2.9","result":"traceroute to x NEWLINE 1 192.0.2.1 1.5 ms NEWLINE 2 192.0.2.9 3 ms NEWLINE"}"#,
            "1:192.0.2.1=1.5 2:192.0.2.9=3",
        ),
    ] {
        assert_eq!(replies(&text(content)), expected, "{content}");
    }
    let one = "traceroute to t (192.0.2.9), 30 hops max\n 1  192.0.2.1  1 ms\n 2  192.0.2.9  2 ms\n";
    let (data, warnings) = open(&[file("t", format!("$ date\n{one}$ again\n{one} 3  rubbish\n"))]).unwrap();
    assert_eq!((data.traces.len(), data.is_timed), (2, false));
    assert_eq!(warnings, ["t, line 9: skipped 1 hop that could not be read: \"3  rubbish\""]);
}

#[test]
fn the_longest_prefix_wins_in_every_form_of_table() {
    let trace = " 1 192.0.2.1 1 ms\n 2 192.0.2.200 2 ms\n 3 2001:db8::1 3 ms\n 4 10.0.0.1 4 ms\n 5 203.0.113.9 5 ms\n";
    for table in [
        "192.0.0.0\t16\t1\n192.0.2.128\t25\t2_7\n2001:db8::\t32\t3\n10.0.0.0\t8\t9\n",
        "192.0.0.0,16,1\n192.0.2.128;25;2\n\"2001:db8::\"\t\"32\"\t\"3\"\n",
        "; pyasn\n192.0.2.128/25\t2\n192.0.0.0/16\t1\n2001:db8::/32\t3\n",
        "prefix,asn\n192.0.2.128/25,AS2\n192.0.0.0/16,AS1\n2001:db8::/32,AS3\n",
        "192.0.2.0\t192.0.2.127\t1\tUS\tOne\n192.0.2.128\t192.0.2.255\t2\tUS\tTwo\n2001:db8::\t2001:db8::ff\t3\tUS\tThree\n",
    ] {
        let names = file("names", "asn,name\nAS2,\"Two, Inc.\"\nAS3,Three\n");
        let (data, warnings) = open(&[file("t", trace), file("table", table), names]).unwrap();
        let systems: Vec<_> = data.hosts.iter().map(|host| host.asn).collect();
        assert_eq!((systems, warnings), (vec![Some(1), Some(2), Some(3), None, None], vec![]), "{table}");
        assert_eq!(data.as_names[&2], "Two, Inc.");
    }
    let refusal = open(&[file("table", "192.0.0.0/16\t1\n")]).unwrap_err();
    assert_eq!(refusal.to_string(), "table: this is a table of address prefixes: add the traceroutes");
    let hosts = open(&[file("table", "id,lat,lon\n192.0.2.1,20,30\n192.0.2.7,21,31\n"), file("t", trace)]);
    assert!(hosts.unwrap().0.hosts.iter().all(|host| host.asn.is_none()));
}

#[test]
fn every_shared_table_names_most_public_hops() {
    for (results, table, least) in [
        ("menog-2019-saudi.json", "pfx2as-v4-full.tsv.gz", 0.99),
        ("menog-2019-uae.json.gz", "pfx2as-v4-slice.tsv", 0.94),
        ("ipv6-2023.json.gz", "pfx2as-v6-slice.tsv", 0.5),
        ("wikipedia-2013.json.gz", "pyasn-2014-slice.dat", 0.95),
    ] {
        let paths = [
            format!("atlas/{results}"),
            format!("asn/{table}"),
            "asn/asnames-slice.csv".into(),
            "../atlas/probes.csv".into(),
        ];
        let Some(files) =
            shared(&paths.map(|path| format!("data/traceroute/{path}")).each_ref().map(String::as_str))
        else {
            return;
        };
        let data = open(&files).unwrap().0;
        let public: Vec<_> = data.hosts.iter().filter(|host| host.answers && !host.is_private()).collect();
        let fraction = public.iter().filter(|host| host.asn.is_some()).count() as f64 / public.len() as f64;
        assert!(fraction >= least, "{results}: {fraction}");
        assert_eq!((data.as_names.len(), &*data.as_names[&10_013]), (4124, "FreeBit Co.,Ltd."));
        assert!(data.sources.iter().any(|source| source.position.is_some()));
    }
}

#[test]
fn a_long_file_reads_alike_in_every_container_and_loses_only_its_broken_lines() {
    let (_, files) = simulated(Scenario { rounds: 80, packets: 3, ..Scenario::EXAMPLE });
    let lines: Vec<String> = str::from_utf8(&files[0].bytes).unwrap().lines().map(str::to_owned).collect();
    assert!(files[0].bytes.len() > 2 << 20, "it must span several pieces");
    let (whole, array) = (open(&files[..1]).unwrap(), format!("[{}]", lines.join(",")));
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(array.as_bytes()).unwrap();
    let windows = format!("\u{feff}{}", lines.join("\r\n"));
    let page = format!(r#"{{"count":1,"results":{array}}}"#);
    for content in [array.clone().into(), packed.finish().unwrap(), windows.into(), page.into()] {
        assert!(open(&[file("results.jsonl", content)]).unwrap() == whole);
    }
    for cut in [1, 60, 141, 200, 333] {
        let mut broken = lines.clone();
        broken[900].truncate(cut);
        let (data, warnings) = open(&[file("r", broken.join("\n"))]).unwrap();
        assert_eq!(data.traces.len(), lines.len() - 1);
        assert_eq!(warnings, ["r, line 901: skipped 1 line with JSON that is broken or cut short"], "{cut}");
    }
    let (data, warnings) = open(&[file("r", &array[..array.len() - 30])]).unwrap();
    assert_eq!((data.traces.len(), warnings.len()), (lines.len() - 1, 1));
}

#[test]
fn as_numbers_with_grouped_thousands_are_read_whole_with_a_warning() {
    let system = |line: &str| {
        let trace = file("t", " 1 192.0.2.1 1 ms\n 2 192.0.2.9 2 ms\n");
        let names = file("names", "asn,name\n\"64,496\",Example\n");
        let (data, warnings) = open(&[trace, file("table", line), names]).unwrap();
        assert_eq!(data.as_names[&64_496], "Example");
        (data.hosts[0].asn.unwrap(), warnings.concat())
    };
    for (line, asn) in [
        ("192.0.2.0/24,\"64,496\"", 64_496),
        ("192.0.2.0/24, \"AS64,496\",US", 64_496),
        ("192.0.2.0\t24\t4,200,000,000", 4_200_000_000),
        ("192.0.2.0;24;64.496", 64_496),
        ("192.0.2.0;24;64'496;", 64_496),
        ("192.0.2.0/24, 64\u{a0}496", 64_496),
        ("192.0.2.0\t192.0.2.255\t64 496\tUS\tName", 64_496),
    ] {
        let (found, warning) = system(line);
        assert_eq!(found, asn, "{line}");
        assert!(warning.starts_with("table, line 1: took the separators in 1 AS number to group"), "{line}");
    }
    for line in ["192.0.2.0/24,64,496", "192.0.2.0 24 64 496"] {
        assert!(matches!(system(line), (64, warning) if warning.contains("for a further column")), "{line}");
    }
    for origins in ["64,4960", "64,496,7018", "{64,496}", "64_496", "64\t496"] {
        assert_eq!(system(&format!("192.0.2.0\t24\t{origins}")), (64, String::new()), "{origins}");
    }
}

#[test]
fn files_without_a_whole_trace_are_refused_with_a_line() {
    for (content, expected) in [
        ("{\"type\":\"cycle-start\"}\n{\"type\":\"trace\",\"src\":", "t, line 2: this output of scamper"),
        ("{\"type\":\"cycle-start\"}\n", "t, line 1: this output of scamper"),
        ("\n\n{\"fw\":1,\"prb_id\":1,\"result\":[", "t, line 3: no RIPE Atlas result here is complete"),
        ("traceroute to t (192.0.2.9)\n", "t, line 1: this traceroute has no hop"),
        (r#"{"report":{"hubs":1}}"#, "t, line 1: this report of mtr"),
    ] {
        let refusal = open(&[file("t", content)]).unwrap_err().to_string();
        assert!(refusal.starts_with(expected), "{refusal}");
    }
}

#[test]
fn the_first_firmware_names_its_target_only_in_the_printed_heading() {
    for end in [" NEWLINE", "\\n"] {
        let printed =
            "traceroute to t.example (192.0.2.9), 32 hops max| 1 192.0.2.1 1 ms|   192.0.2.2 2 ms| 2 * * *|";
        let data = text(&format!(r#"{{"fw":1,"prb_id":7,"result":"{}"}}"#, printed.replace('|', end)));
        let target = &data.hosts[data.traces[0].target.unwrap() as usize];
        assert_eq!((&*target.id, target.name.as_deref()), ("192.0.2.9", Some("t.example")));
        assert_eq!((&*replies(&data), data.traces[0].hops), ("1:192.0.2.1=1 1:192.0.2.2=2", 2));
    }
}

/// Parsing each of these lines to the end of the file would take time that grows with the square of their number.
#[test]
fn lines_that_are_cut_short_inside_a_list_are_skipped_in_linear_time() {
    let whole = "{\"type\":\"trace\",\"stop_reason\":\"NONE\"}";
    let lines = format!("{{\"more\":[0,\n{whole},\n").repeat(50_000);
    let (data, warnings) = open(&[file("r", lines)]).unwrap();
    assert_eq!(data.traces.len(), 50_000);
    assert!(warnings[0].starts_with("r, line 1: skipped 50000 lines"), "{warnings:?}");
}

#[test]
fn a_loss_is_at_most_all_of_the_packets() {
    let report = "HOST: h Loss% Avg\n 1.|-- 192.0.2.1 230.0% 3.5\n";
    for content in [report, r#"{"report":{"hubs":[{"host":"192.0.2.1","Loss%":1e9}]}}"#] {
        assert_eq!(text(content).replies[0].loss_percent, 100);
    }
}

/// Each row costs as much as its header is long.
#[test]
fn a_line_of_countless_column_names_is_no_header() {
    let content = format!("traceroute to t\n{}\n{}", "avg ".repeat(200_000), " 1 *\n".repeat(50_000));
    assert_eq!(text(&content).traces[0].hops, 1);
}
