//! Which files that arrive one after another are one dataset.

use geodesica::formats::{File, ReadOptions};
use geodesica::session::belong_together;

use crate::{example, file};

fn trace(name: &str, source: u32, target: &str) -> File {
    let hops = format!(r#"[{{"hop":1,"result":[{{"from":"{target}","rtt":1.5}}]}}]"#);
    let result = format!(
        r#"[{{"fw":5020,"msm_id":7,"type":"traceroute","prb_id":{source},"dst_addr":"{target}","timestamp":1700000000,"result":{hops}}}]"#
    );
    file(name, &result)
}

#[test]
fn files_belong_together_only_if_they_are_about_the_same_nodes() {
    let one = |name: &str, text: &str| vec![file(name, text)];
    let renamed = |files: Vec<File>| vec![File { name: "later.csv".into(), ..files[0].clone() }];
    let edges = one("edges.csv", "source,target\nann,bo\nbo,cy\n");
    let teams = one("teams.csv", "id,team\nann,red\nbo,blue\ncy,red\n");
    let [places, delays] =
        ["three-clusters-places.csv", "three-clusters-latencies.csv"].map(|name| example(&[name]));
    let both = [&places[..], &delays].concat();
    let [other_places, other_delays] =
        ["uunet-places.csv", "uunet-latencies.csv"].map(|name| example(&[name]));
    let first = vec![trace("first.json", 1, "192.0.2.1")];
    let cases = [
        (&edges, teams.clone(), true),
        (&edges, one("others.csv", "id,team\nx,red\ny,blue\n"), false),
        (&edges, one("more.csv", "source,target\nann,di\ndi,bo\n"), false),
        (&edges, other_places.clone(), false),
        (&edges, one("note.txt", "New York"), false),
        (&places, delays.clone(), true),
        (&places, other_delays.clone(), false),
        (&both, renamed(delays.clone()), true),
        (&both, other_delays.clone(), false),
        (&both, [other_places.clone(), other_delays].concat(), false),
        (&both, teams, false),
        (&first, vec![trace("second.json", 2, "192.0.2.1")], true),
        (&first, vec![trace("second.json", 1, "192.0.2.2")], true),
        (&first, vec![trace("second.json", 2, "192.0.2.2")], false),
        (&first, one("probes.csv", "id,name,latitude,longitude\n1,Oslo,59.9,10.7\n"), true),
        (&first, one("prefixes.tsv", "192.0.2.0\t24\t64496\n"), true),
        (&first, other_places, false),
    ];
    for (index, (earlier, later, expected)) in cases.iter().enumerate() {
        let options = ReadOptions::default();
        let found = [belong_together(earlier, later, &options), belong_together(later, earlier, &options)];
        assert_eq!(found, [*expected; 2], "case {index}: {} and {}", earlier[0].name, later[0].name);
    }
}
