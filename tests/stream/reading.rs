//! Tables as series.

use geodesica::data::TimeSeries;
use geodesica::error::{Result, Warning};
use geodesica::formats::time::iso;
use geodesica::formats::{self, File, ReadOptions, Role, TableOptions, read_series};

use crate::support::{FILES, shared};

fn file(text: &str) -> File {
    File { name: "a.csv".into(), bytes: text.into() }
}

fn read(text: &str, columns: &[Role]) -> Result<(TimeSeries, Vec<Warning>)> {
    let table = TableOptions { columns: columns.into(), ..TableOptions::default() };
    read_series(
        &[file(text)],
        &ReadOptions { tables: [("a.csv".into(), table)].into(), ..ReadOptions::default() },
    )
}

/// The times, then each layer with its values; or the error.
fn shown(read: Result<(TimeSeries, Vec<Warning>)>) -> String {
    let series = match read {
        Ok((series, _)) => series,
        Err(error) => return error.to_string(),
    };
    let time =
        |&time: &f64| if series.are_dates { iso(time).replace("T00:00:00Z", "") } else { time.to_string() };
    let layers = series.layers.iter().map(|layer| format!(" {}{:?}", layer.name, layer.values));
    series.times.iter().map(time).collect::<Vec<_>>().join(" ")
        + &layers.collect::<String>().replace(".0", "")
}

fn is_taken_for_a_series(file: &File) -> bool {
    formats::preview(file, &ReadOptions::default()).iter().any(|table| table.roles.contains(&Role::Value))
}

#[test]
fn the_shared_files_have_their_stated_sizes() {
    for (name, layers, times, quantity) in FILES {
        let path = format!("data/series/{name}");
        let Some(series) = shared(&path) else { return };
        assert_eq!(
            (series.layers.len(), series.times.len(), &*series.quantity),
            (layers, times, quantity),
            "{name}"
        );
        let bytes = std::fs::read(crate::common::shared(&path).unwrap()).unwrap();
        assert!(is_taken_for_a_series(&File { name: path, bytes }), "{name}");
    }
}

#[test]
fn long_and_wide_tables_are_recognised() {
    for (text, expected) in [
        ("year,tape,vinyl\n1991,2,\n1990,3,4\n", "1990 1991 tape[3, 2] vinyl[4, 0]"),
        ("year,a,b,Total\n1990,3,4,7\n1991,2,1,3\n", "1990 1991 a[3, 2] b[4, 1]"),
        ("year,city,count\n1,Oslo,2\n2,Oslo,3\n2,Rome,4\n2,Rome,1\n", "1 2 Oslo[2, 3] Rome[0, 5]"),
        ("year,region,n\n1,N,2\n2,N,3\n1,S,4\n2,S,1\n", "1 2 N[2, 3] S[4, 1]"),
        ("year,source,twh\n1,coal,2\n2,coal,3\n1,sun,4\n2,sun,1\n", "1 2 coal[2, 3] sun[4, 1]"),
        ("t,asn,probes\n1,3356,2\n1,174,3\n2,3356,4\n2,174,1\n", "1 2 3356[2, 4] 174[3, 1]"),
        ("when,aa,bb\n2020-01-05,1,2\n2020-01-06,3,4\n", "2020-01-05 2020-01-06 aa[1, 3] bb[2, 4]"),
        (",aa,bb\n2020-01-05,1,2\n2020-01-06,3,4\n", "2020-01-05 2020-01-06 aa[1, 3] bb[2, 4]"),
        ("2020-01-05,x,1\n2020-01-06,x,3\n2020-01-06,y,4\n", "2020-01-05 2020-01-06 x[1, 3] y[0, 4]"),
        ("country,1990,1991,1992\nChad,1,2,3\nPeru,4,..,6\n", "1990 1991 1992 Chad[1, 2, 3] Peru[4, 0, 6]"),
        ("year,month,kind,n\n1850,Feb,x,1\n1850,12,x,2\n", "1850-02-01 1850-12-01 x[1, 2]"),
        ("year,quarter,aa\n2020,1,1\n2020,4,2\n", "2020-01-01 2020-10-01 aa[1, 2]"),
        (
            "date,time,aa\n2020-01-05,10:00,1\n2020-01-05,11:00,2\n",
            "2020-01-05T10:00:00Z 2020-01-05T11:00:00Z aa[1, 2]",
        ),
        ("year,aa\n1990,\"1,234\"\n1991,\"$2,500\"\n", "1990 1991 aa[1234, 2500]"),
        ("year;aa\n1990;1.234,5\n1991;2,5\n", "1990 1991 aa[1234.5, 2.5]"),
        ("date,kind\n2020-01-05,x\n2020-01-05,x\n2020-01-06,y\n", "2020-01-05 2020-01-06 x[2, 0] y[0, 1]"),
    ] {
        assert_eq!(shown(read(text, &[])), expected, "{text}");
        assert!(is_taken_for_a_series(&file(text)) || expected.ends_with("y[0, 1]"), "{text}");
    }
}

#[test]
fn times_have_many_spellings() {
    for (cell, expected) in [
        ("2020-Q2", "2020-04-01"),
        ("Q3 2020", "2020-07-01"),
        ("4Q19", "2019-10-01"),
        ("2020-W02", "2020-01-06"),
        ("2020M03", "2020-03-01"),
        ("202003", "2020-03-01"),
        ("03/2020", "2020-03-01"),
        ("Mar-20", "2020-03-01"),
        ("March 2020", "2020-03-01"),
        ("25/03/2020", "2020-03-25"),
        ("1880-03-02", "1880-03-02"),
        ("1584230400", "2020-03-15"),
        ("Dec", "12"),
        ("2.5", "2.5"),
    ] {
        assert_eq!(
            shown(read(&format!("period,aa\n{cell},1\n"), &[])),
            format!("{expected} aa[1]"),
            "{cell}"
        );
    }
}

#[test]
fn guesses_are_warned_of_and_columns_settle_them() {
    let warnings = |text| read(text, &[]).unwrap().1;
    assert!(warnings("date,aa\n01/02/2020,1\n01/03/2020,2\n")[0].cause.contains("though it may be"));
    assert_eq!(warnings("year,tape,vinyl\n1990,3,4\n1991,2,5\n"), []);
    let text = "year,kind,n,share\n1,x,2,0.5\n1,y,2,0.5\n2,x,1,0.25\n2,y,3,0.75\n";
    assert_eq!(warnings(text)[0].flag.as_deref(), Some("--columns time,layer,value"));
    let settled = read(text, &[Role::Time, Role::Layer, Role::Skip, Role::Value]);
    assert_eq!(settled.as_ref().unwrap().1, []);
    assert_eq!(shown(settled), "1 2 x[0.5, 0.25] y[0.5, 0.75]");
}

#[test]
fn networks_stay_networks_unless_a_series_is_asked_for() {
    for text in [
        "source,target,year\na,b,1990\nb,c,1991\n",
        "date,person,friend,n\n2020-01-05,ann,bob,1\n2020-01-06,bob,cy,2\n",
        "time,host,rtt\n1,a,2\n2,a,3\n",
        "id,year,size\na,1990,3\nb,1991,4\n",
        "name,lat,lon,year\na,1,2,1990\nb,3,4,1991\n",
        "user,item,timestamp\n1,7,1584230400\n1,8,1584230401\n2,7,1584230402\n",
        ",2001,2002,2003\n2001,0,1,2\n2002,1,0,1\n2003,2,1,0\n",
    ] {
        assert!(!is_taken_for_a_series(&file(text)), "{text}");
    }
    assert_eq!(shown(read("time,host,rtt\n1,a,2\n2,a,3\n", &[])), "1 2 a[2, 3]");
    assert_eq!(shown(read("step,aa,bb\n1,5,2\n2,4,3\n", &[])), "1 2 aa[5, 4] bb[2, 3]");
}

#[test]
fn what_is_no_series_is_refused_with_its_line() {
    for (text, cause) in [
        ("year,aa\n1990,1\n1991,-2\n", "a.csv, line 3: \"-2\" in \"aa\" is negative"),
        ("year,aa\n1990,1\n1991,many\n1992,2\n", "a.csv, line 3: \"many\" in \"aa\" is not a number"),
        ("year,aa\n1990,1\n1991,inf\n", "line 3"),
        ("year,aa\n1990,1e308\n1991,1e308\n", "too large"),
        ("year,aa\n1990,1\nsoon,2\n1992,2\n", "line 3: \"soon\" is neither a date nor a number"),
        ("year,value\n", "no row of data"),
        ("ann,bob\nbob,cy\n", "no column of times"),
        ("graph { a -- b }", "not a table"),
    ] {
        let refusal = shown(read(text, &[]));
        assert!(refusal.contains(cause), "{text}: {refusal}");
    }
}

#[test]
fn no_cut_or_assignment_of_a_table_panics() {
    let text = "year,month,kind,1990,1991,1992\n2020,1,x,\"1,234\",2,3\n2020,Q2,é,4,,6\n,,y,7,8,9\n";
    let roles = [Role::Time, Role::Layer, Role::Value, Role::Skip];
    for (end, _) in text.char_indices() {
        let _ = (read(&text[..end], &[]), read(&text[end..], &[]));
    }
    for code in 0..1024_usize {
        let _ = read(text, &[0, 2, 4, 6, 8].map(|shift| roles[code >> shift & 3]));
    }
}

#[test]
fn layers_whose_names_differ_only_in_case_or_spacing_are_kept_apart_with_a_warning() {
    for (text, line, name) in [
        ("year,genre,n\n1,Rock,2\n2,Rock,3\n1,Jazz,1\n2,Jazz,1\n3,rock,4\n3,Jazz,2\n", 6, "rock"),
        ("year,genre,n\n1,Hip hop,2\n2,Hip hop,3\n3,Hip hop,3\n4,Hiphop,4\n", 5, "Hiphop"),
        ("year,genre,n\n1,Rock,2\n2,Rock,3\n3,Rock,3\n4,Rock.,4\n", 5, "Rock."),
        ("year,Été,été\n1990,1,2\n1991,3,4\n", 1, "été"),
        ("country,1990,1991,1992\nUK,1,2,3\nuk,4,5,6\n", 3, "uk"),
    ] {
        let (series, warnings) = read(text, &[]).unwrap();
        assert!(series.layers.iter().any(|layer| layer.name == name), "{text}");
        let cause = format!("differs only in case, spacing or final punctuation: \"{name}\"");
        assert!(
            warnings.iter().any(|at| at.line == Some(line) && at.cause.ends_with(&cause)),
            "{warnings:?}"
        );
    }
    assert_eq!(read("year,C,C++\n1990,1,2\n1991,3,4\n", &[]).unwrap().1, []);
}
