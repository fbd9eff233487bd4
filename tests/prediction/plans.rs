//! `geodesica plan`.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::cities::*;
use crate::common::shared;

fn planned(flags: &[&str]) -> Value {
    result("plan", &[folder().path()], flags)
}

/// The share of the users within a budget of some sites, and their mean delay. The unmeasured pair is never the least.
fn outcome(sites: &[&str], within_ms: f64) -> (f64, f64) {
    let ms = |id: &str| {
        sites
            .iter()
            .map(|&site| if site == id { 0.0 } else { rtt_ms(site, id) })
            .fold(f64::INFINITY, f64::min)
    };
    let mean = |value: &dyn Fn(f64) -> f64| {
        CITIES.iter().map(|city| city.4 * value(ms(city.0))).sum::<f64>()
            / CITIES.iter().map(|city| city.4).sum::<f64>()
    };
    (mean(&|ms| f64::from(ms <= within_ms)), mean(&|ms| ms))
}

fn assert_near(row: &Value, field: &str, expected: f64) {
    assert!((number(row, field) - expected).abs() < 1e-9, "{field} is {}, not {expected}", row[field]);
}

#[test]
fn a_plan_equals_brute_force_over_the_places_own_demand() {
    let plans =
        || CITIES.iter().flat_map(|a| CITIES.iter().map(|b| outcome(&["LON", "FRA", a.0, b.0], 14.0)));
    let (covering, least) = (
        planned(&["--sites", "LON,FRA", "--add", "2", "--within", "14"]),
        planned(&["--sites", "LON,FRA", "--add", "2"]),
    );
    assert_near(&covering, "covered", plans().map(|own| own.0).fold(0.0, f64::max));
    assert_near(&covering, "covered_before", outcome(&["LON", "FRA"], 14.0).0);
    assert_near(&least, "mean_ms", plans().map(|own| own.1).fold(f64::INFINITY, f64::min));
    assert!(
        least["covered"].is_null()
            && covering["optimal"] == true
            && covering["sites"] == json!(["LON", "FRA"])
    );

    let sites: Vec<&str> =
        rows(&covering, "sites").chain(rows(&covering, "added")).map(|id| id.as_str().unwrap()).collect();
    assert_near(&covering, "mean_ms", outcome(&sites, 14.0).1);
    assert_near(&covering["catchments"][0]["if_lost"], "covered", outcome(&sites[1..], 14.0).0);
    assert_eq!((rows(&covering, "gains").count(), &covering["gains"][1]["added"]), (5, &covering["added"]));
    for own in rows(&covering, "assignments") {
        let [id, site] = ["id", "site"].map(|field| own[field].as_str().unwrap());
        assert_near(own, "rtt_ms", if id == site { 0.0 } else { rtt_ms(id, site) });
        assert_eq!(own["measured"], true);
    }
}

#[test]
fn sites_are_the_same_however_they_are_named() {
    let answer = |sites: &[&str]| {
        let flags: Vec<&str> =
            sites.iter().flat_map(|list| ["--sites", list]).chain(["--add", "1"]).collect();
        let plan = planned(&flags);
        ["sites", "added", "assignments"].map(|field| plan[field].clone())
    };
    let expected = answer(&["LON,FRA"]);
    for sites in [
        &["London,Frankfurt, DE"][..],
        &["london; Frankfurt"],
        &["LON", "Offenbach, Germany"],
        &["London, United Kingdom, Offenbach, Germany"],
        &["LON, FRA, London,"],
    ] {
        assert_eq!(answer(sites), expected, "{sites:?}");
    }
}

#[test]
fn what_rests_on_prediction_is_marked_and_is_what_predict_gives() {
    let plan = planned(&["--sites", "LON,50.08,14.42", "--add", "0", "--within", "12"]);
    let prediction = result("predict", &[folder().path()], &["--at", "50.08,14.42", "--score-surface", "no"]);
    let (mut predicted, mut all) = (0.0, 0.0);
    for own in rows(&plan, "assignments") {
        assert_eq!(own["measured"], own["site"] == "LON");
        all += number(own, "weight");
        if own["site"] != "LON" {
            predicted += number(own, "weight");
            let expected = pair(&prediction, ["50.08,14.42", own["id"].as_str().unwrap()]);
            assert!((number(own, "rtt_ms") - number(expected, "predicted_ms")).abs() < 0.01);
        }
    }
    assert_near(&plan, "predicted_share", predicted / all);
    assert!(
        [&plan["at_worst"], &plan, &plan["at_best"]].map(|outcome| number(outcome, "covered")).is_sorted()
    );
    assert!(plan["summary"].to_string().contains("are predicted"));
}

#[test]
fn candidates_come_from_a_list_a_table_or_the_gazetteer() {
    let lists = tempfile::tempdir().unwrap();
    let added = |text: &str| {
        let path = lists.path().join("candidates.csv");
        std::fs::write(&path, text).unwrap();
        let plan = planned(&["--sites", "LON", "--add", "2", "--candidates", path.to_str().unwrap()]);
        rows(&plan, "catchments")
            .skip(1)
            .map(|site| (site["label"].clone(), site["measured"].clone()))
            .collect::<Vec<_>>()
    };
    let expected = added("Prague\nMadrid\nReykjavik\n");
    assert!(
        expected.contains(&(json!("Prague"), json!(false)))
            && expected.contains(&(json!("Madrid"), json!(true)))
    );
    for text in [
        "\u{feff}City\r\nPrague\r\n\r\nMAD\r\nReykjavik\r\n",
        "Prague, Czechia\nMadrid, Spain\nReykjavik, Iceland\n",
        "City,Country\nPrague,Czechia\nMadrid,Spain\nReykjavik,Iceland\n",
        "id,name\n1,Prague\n2,Madrid\n3,Reykjavik\n",
        "site\tcity\nPoP 1\tPrague\nMAD\tOur office\nPoP 3\tReykjavik\n",
        "Prague,50.08,14.42\nMadrid,40.4,-3.7\nReykjavik,64.1,-21.9\n",
        "name,cost\nPrague,3\nMadrid,4\nReykjavik,1\n",
        "id;name;lat;lon\nP;Prague;50,08;14,42\nMAD;Madrid;40,4;-3,7\nR;Reykjavik;64,1;-21,9\n",
    ] {
        assert_eq!(added(text), expected, "{text}");
    }
    let everywhere = planned(&["--sites", "LON", "--add", "2", "--cities", "--demand", "gazetteer"]);
    let weight =
        |id: &str| number(rows(&everywhere, "assignments").find(|own| own["id"] == id).unwrap(), "weight");
    assert!((7e6..12e6).contains(&weight("LON")) && (4e5..9e5).contains(&weight("HEL")));
    let mut additions = rows(&everywhere, "catchments").skip(1);
    assert!(
        additions.all(|site| (35.0..60.0).contains(&number(site, "latitude")) && number(site, "share") > 0.1)
    );
}

/// The exit status, the result and the messages of a plan among some candidates.
fn among(candidates: &str, flags: &[&str]) -> (i32, String, String) {
    let lists = tempfile::tempdir().unwrap();
    let path = lists.path().join("candidates.csv");
    std::fs::write(&path, candidates).unwrap();
    run(
        "plan",
        &[folder().path()],
        &[&["--add", "1", "--candidates", path.to_str().unwrap()], flags].concat(),
    )
}

#[test]
fn a_candidate_is_where_its_row_says() {
    for (text, label, longitude) in [
        ("city,state\nParis,Texas\n", "Paris", -95.6),
        ("lat,lon\n50.08,14.42\n", "Prague", 14.4),
        ("name,lat,lon\nParis,33.66,-95.56\n", "Paris", -95.6),
    ] {
        let plan: Value = among(text, &[]).1.parse().unwrap();
        let site = &plan["catchments"][0];
        assert!(
            site["label"] == label && (number(site, "longitude") - longitude).abs() < 0.2,
            "{text}: {site}"
        );
    }
}

#[test]
fn a_doubtful_candidate_is_refused() {
    for (text, sites, message) in [
        ("Prague\n\nQqqzx\n", "LON", "candidates.csv, line 3: there is no place \"Qqqzx\""),
        (
            "name,lat,lon\nA,50,14\nA,40,3\n",
            "LON",
            "candidates.csv, line 3: \"A\" has another position on line 2",
        ),
        (
            "name,lat,lon\nParis,33.66,-95.56\n",
            "Paris",
            "could be the candidate at 33.66,-95.56 or the place at 48.86,2.35",
        ),
    ] {
        let (status, _, said) = among(text, &["--sites", sites]);
        assert!(status == 1 && said.contains(message), "{text}: {said}");
    }
}

#[test]
fn a_comma_joins_a_city_to_its_own_area_alone() {
    let sites = |list: &str| planned(&["--sites", list, "--add", "0"])["sites"].clone();
    assert_eq!(sites("LON,Paris, Texas,50.1,14.4"), json!(["LON", "Paris, Texas", "50.1,14.4"]));
    for list in ["LAX,IND", "Oslo,Japan"] {
        let said = run("plan", &[folder().path()], &["--sites", list, "--add", "0"]).2;
        assert!(said.contains("names a country or a state"), "{list}: {said}");
    }
}

#[test]
fn demand_has_the_decimal_mark_of_the_coordinates() {
    let weights = |separator: &str, mark: &str, grouped: &str| {
        let row = |(id, _, latitude, longitude, _): (&str, &str, f64, f64, f64)| {
            let [y, x] = [latitude, longitude].map(|degrees| degrees.to_string().replace('.', mark));
            [id, &y, &x, if id == "LON" { grouped } else { "800" }].join(separator) + "\n"
        };
        let places = ["id", "lat", "lon", "users\n"].join(separator) + &CITIES.map(row).concat();
        let plan = result("plan", &[folder_of(&places, &delays_csv()).path()], &["--add", "1"]);
        rows(&plan, "assignments").map(|own| number(own, "weight")).sum::<f64>()
    };
    assert_eq!([weights(";", ",", "35.000"), weights(",", ".", "\"35,000\"")], [47_000.0; 2]);
}

#[test]
fn delays_from_one_source_come_with_a_caveat() {
    let rows = CITIES.iter().skip(1).map(|city| format!("LIS,{},{}\n", city.0, rtt_ms("LIS", city.0)));
    let folder = folder_of(&places_csv(), &format!("source,target,rtt\n{}", rows.collect::<String>()));
    for (command, flags) in [("plan", ["--add", "2"]), ("predict", ["--at", "Prague"])] {
        let said = run(command, &[folder.path()], &flags).2;
        assert!(said.contains("Every delay is to or from 1 place"), "{said}");
    }
    assert!(!planned(&["--sites", "Prague", "--add", "1"])["summary"].to_string().contains("untested"));
}

#[test]
fn each_question_that_has_no_answer_gets_a_clear_message() {
    let negative = folder_of(&places_csv().replace(",0.6\n", ",-2\n"), &delays_csv());
    let wordy = folder_of(&places_csv().replace(",0.6\n", ",few\n"), &delays_csv());
    let few = folder_of(&places_csv(), "source,target,rtt\nLON,PAR,9\n");
    for (folder, flags, status, message) in [
        (&folder(), "--sites LON,9999 --add 1", 1, "there is no place \"9999\""),
        (
            &folder(),
            "--sites LON --add 1 --within 0.5",
            0,
            "Nobody meets the budget of 0.5 ms but the sites' own places",
        ),
        (&folder(), "--sites LON --add 20", 0, "Only 15 of the 20 could be added"),
        (&folder(), "--add 0", 1, "a plan needs a site"),
        (&folder(), "--add 1 --within 0", 2, "the budget must be a delay above 0 ms"),
        (&folder(), "--add 101", 2, "at most 100 sites"),
        (
            &folder(),
            "--add 1 --demand people",
            1,
            "no column \"people\" to take the demand from: they have \"users\"",
        ),
        (&negative, "--add 1", 1, "the \"users\" of Helsinki (HEL) is \"-2\""),
        (&wordy, "--add 1", 1, "the \"users\" of Helsinki (HEL) is \"few\""),
        (&few, "--add 1", 1, "too few delays"),
    ] {
        let (found, _, said) = run("plan", &[folder.path()], &flags.split(' ').collect::<Vec<_>>());
        assert!(found == status && said.contains(message), "{flags}: {said}");
    }
}

#[test]
fn on_wondernetwork_it_agrees_with_a_direct_count_from_the_file() {
    let Some(path) = shared("data/geo/wonder-matrix.csv") else { return };
    let mut reader = csv::Reader::from_path(&path).unwrap();
    let names: Vec<String> = reader.headers().unwrap().iter().skip(1).map(Into::into).collect();
    let mut least: HashMap<(usize, usize), f64> = HashMap::new();
    for (row, record) in reader.records().enumerate() {
        for (column, cell) in record.unwrap().iter().skip(1).enumerate() {
            let own = least.entry((row.min(column), row.max(column))).or_insert(f64::INFINITY);
            *own = own.min(cell.parse().unwrap_or(f64::INFINITY));
        }
    }
    let flags = ["--sites", "Washington,Frankfurt,Tokyo", "--add", "2", "--within", "50"];
    let plan = result("plan", &[&path], &flags);
    assert_eq!(rows(&plan, "assignments").count(), names.len());

    let reach: Vec<Vec<bool>> = (0..names.len())
        .map(|a| (0..names.len()).map(|b| least[&(a.min(b), a.max(b))] <= 50.0).collect())
        .collect();
    let today =
        ["Washington", "Frankfurt", "Tokyo"].map(|name| names.iter().position(|own| own == name).unwrap());
    let open: Vec<usize> =
        (0..names.len()).filter(|&city| !today.iter().any(|&site| reach[site][city])).collect();
    let gain = |a: usize, b: usize| open.iter().filter(|&&city| reach[a][city] || reach[b][city]).count();
    let best =
        (0..names.len()).flat_map(|a| (0..a).map(move |b| (a, b))).map(|(a, b)| gain(a, b)).max().unwrap();
    let before = names.len() - open.len();
    assert_near(&plan, "covered_before", before as f64 / names.len() as f64);
    assert_near(&plan, "covered", (before + best) as f64 / names.len() as f64);
}
