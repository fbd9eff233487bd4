//! `geodesica predict`.

use geodesica::data::Position;
use geodesica::geometry::earth::great_circle_km;
use serde_json::{Value, json};

use crate::cities::*;
use crate::common::shared;

const QUICK: [&str; 2] = ["--score-surface", "no"];

fn predicted(folder: &tempfile::TempDir, flags: &[&str]) -> Value {
    result("predict", &[folder.path()], &[flags, &QUICK].concat())
}

fn position_of(place: &Value) -> Position {
    Position { x: number(place, "longitude"), y: number(place, "latitude") }
}

/// Checks that there is each pair once, and that its interval is in order and no faster than light.
fn assert_whole(prediction: &Value) {
    let places: Vec<&Value> = rows(prediction, "places").collect();
    let mut pairs = rows(prediction, "pairs");
    for (index, source) in places.iter().enumerate() {
        for (target, pair) in places[index + 1..].iter().zip(&mut pairs) {
            assert_eq!([&pair["source"], &pair["target"]], [&source["id"], &target["id"]]);
            let least_ms = light_ms(position_of(source), position_of(target)) - 1e-9;
            assert!(
                [least_ms, number(pair, "low_ms"), number(pair, "predicted_ms"), number(pair, "high_ms")]
                    .is_sorted(),
                "{pair}"
            );
        }
    }
    assert_eq!(rows(prediction, "pairs").count(), places.len() * (places.len() - 1) / 2);
}

#[test]
fn it_predicts_a_missing_pair_and_a_city_that_was_never_measured() {
    let prediction = predicted(&folder(), &["--at", "Prague", "--at", "london"]);
    assert_whole(&prediction);
    assert_eq!(
        (&prediction["format"], &prediction["at"]),
        (&json!("geodesica/prediction"), &json!(["Prague", "LON"]))
    );
    let unmeasured: Vec<&Value> =
        rows(&prediction, "places").filter(|place| place["measured"] == false).collect();
    assert!(unmeasured.len() == 1 && great_circle_km(position_of(unmeasured[0]), PRAGUE) < 5.0);
    assert_eq!(pair(&prediction, ["LON", "ROM"])["rtt_ms"], rtt_ms("LON", "ROM"));
    let new_pairs = CITIES.map(|(id, ..)| (["Prague", id], true_ms(PRAGUE, position(id))));
    for (ends, truth) in
        new_pairs.into_iter().chain([(UNMEASURED, true_ms(position("MAD"), position("BER")))])
    {
        let found = pair(&prediction, ends);
        assert!(
            found["rtt_ms"].is_null() && (number(found, "predicted_ms") - truth).abs() < 1.0 + 0.08 * truth,
            "{found}"
        );
    }
}

#[test]
fn a_place_without_delays_is_a_new_place_however_it_is_given() {
    let listed = predicted(&folder_of(&(places_csv() + "PRG,Prague,50.08,14.42,1\n"), &delays_csv()), &[]);
    let asked = predicted(&folder(), &["--at", "50.08,14.42"]);
    assert_eq!(rows(&asked, "places").last().unwrap()["label"], "Prague");
    for (id, ..) in CITIES {
        for field in ["predicted_ms", "low_ms", "high_ms"] {
            let [first, second] = [pair(&listed, ["PRG", id]), pair(&asked, ["50.08,14.42", id])]
                .map(|pair| number(pair, field));
            assert!((first - second).abs() < 0.01, "{id}: {first} and {second}");
        }
    }
}

#[test]
fn an_interval_is_wider_far_from_any_measurement() {
    // Both are about as far from Lisbon, and only one has measured places round it.
    let prediction = predicted(&folder(), &["--at", "50.08,14.42", "--at", "20,-18"]);
    let width = |id: &str| {
        number(pair(&prediction, [id, "LIS"]), "high_ms") - number(pair(&prediction, [id, "LIS"]), "low_ms")
    };
    assert!(width("20,-18") > 1.2 * width("50.08,14.42"));
}

#[test]
fn the_validation_has_all_four_methods_on_the_same_hidden_pairs() {
    let (_, json, said) = run("predict", &[folder().path()], &[]);
    let validation = &json.parse::<Value>().unwrap()["validation"];
    let methods: Vec<&Value> = rows(&validation["pairs"], "methods").collect();
    let names: Vec<&str> = methods.iter().map(|score| score["method"].as_str().unwrap()).collect();
    assert_eq!(names, ["gaussian-process", "great-circle", "vivaldi", "surface"]);
    // The ripple is noise of about 0.7 ms, so a method that did much better would have seen the hidden delays.
    assert!(methods.iter().all(|score| (0.1..20.0).contains(&number(score, "mse_ms2"))), "{validation}");
    assert!(said.contains("hidden pairs") && said.contains("90% intervals"), "{said}");
}

#[test]
fn neither_the_order_of_rows_nor_the_threads_change_it() {
    let reversed = |text: String| {
        let (header, rows) = text.split_once('\n').unwrap();
        format!("{header}\n{}\n", rows.lines().rev().collect::<Vec<_>>().join("\n"))
    };
    let other = folder_of(&reversed(places_csv()), &reversed(delays_csv()));
    assert_eq!(predicted(&folder(), &["--threads", "1"]), predicted(&other, &["--threads", "2"]));
}

#[test]
fn a_mislocated_place_stays_and_is_given_its_likeliest_city() {
    let folder = folder_of(&places_csv().replace("52.37,4.9,", "30.04,31.24,"), &delays_csv());
    let prediction = predicted(&folder, &[]);
    assert_whole(&prediction);
    let [found] = &prediction["mislocated"].as_array().unwrap()[..] else {
        panic!("{}", prediction["mislocated"])
    };
    assert_eq!(found["id"], "AMS");
    assert!(
        great_circle_km(position_of(found), position("AMS")) < number(found, "radius_km").min(200.0),
        "{found}"
    );
    assert_eq!(
        position_of(rows(&prediction, "places").find(|place| place["id"] == "AMS").unwrap()),
        position_of(found)
    );
    let own = pair(&prediction, ["AMS", "LON"]);
    assert!(
        own["rtt_ms"] == rtt_ms("LON", "AMS") && number(own, "predicted_ms") < 2.0 * rtt_ms("LON", "AMS"),
        "{own}"
    );
    assert!(
        run("predict", &[folder.path()], &QUICK)
            .2
            .contains("found 1 place probably mislocated: Amsterdam (AMS) is likeliest in")
    );
}

#[test]
fn a_place_without_a_position_is_located_by_its_delays_unless_it_is_left_out() {
    let places = |remark: &str| {
        let rows = places_csv().replace("AMS,\"Amsterdam\",52.37,4.9,2", &format!("qzx,,,,2,{remark}"));
        folder_of(&rows.replace("users", "users,match"), &delays_csv().replace("AMS", "qzx"))
    };
    let prediction = predicted(&places(""), &[]);
    assert_whole(&prediction);
    let found = &prediction["located"][0];
    assert!(found["id"] == "qzx" && great_circle_km(position_of(found), position("AMS")) < 200.0, "{found}");
    assert_eq!(pair(&prediction, ["qzx", "LON"])["rtt_ms"], rtt_ms("LON", "AMS"));
    assert_eq!(predicted(&places("left out"), &[])["dropped"][0]["id"], "qzx");
}

#[test]
fn plano_is_placed_near_dallas() {
    let Some(us) = shared("data/latency/us") else { return };
    let prediction = result("predict", &[&us], &QUICK);
    assert_whole(&prediction);
    let plano = &prediction["mislocated"][0];
    assert_eq!(plano["id"], "6782");
    assert!(great_circle_km(position_of(plano), Position { x: -96.80, y: 32.78 }) < 150.0, "{plano}");
}

#[test]
fn the_csv_has_the_pairs_of_the_places_asked_about_and_no_formula() {
    let (folder, out) = (folder(), tempfile::tempdir().unwrap());
    let path = out.path().join("out.csv");
    run("predict", &[folder.path()], &["--at", "Prague", "-o", path.to_str().unwrap()]);
    let text = std::fs::read_to_string(path).unwrap();
    let lines: Vec<&str> = text.lines().collect();
    assert_eq!(lines[0], "source,target,rtt_ms,predicted_ms,low_ms,high_ms,source_label,target_label");
    assert!(lines.len() == 1 + CITIES.len() && lines[1..].iter().all(|line| line.starts_with("Prague,")));
    assert!(text.contains("Prague,'=B,,"), "{text}");
}

#[test]
fn what_cannot_be_predicted_is_refused_with_its_cause() {
    let few = folder_of(&places_csv(), "source,target,rtt\nLON,PAR,9\n");
    let twins = folder_of(&places_csv().replace("Milan", "Rome"), &delays_csv());
    for (folder, flags, status, message) in [
        (&few, &[][..], 1, "too few delays to predict from: 1 usable pair between 2 places"),
        (
            &folder(),
            &["--at", "Qwxzv"],
            1,
            "there is no place \"Qwxzv\": give an id, a label, a city or LAT,LON",
        ),
        (&folder(), &["--at", "95,10"], 1, "with the latitude within ±90"),
        (
            &folder(),
            &["--at", "Nigeria"],
            1,
            "it names a country or a state but no known city, so name one there",
        ),
        (&twins, &["--at", "Rome"], 1, "\"Rome\" could be Rome (MIL), Rome (ROM): give the id of one"),
        (&folder(), &["-o", "unwritten.svg"], 2, "name it with --at"),
    ] {
        let (found, written, said) = run("predict", &[folder.path()], flags);
        assert!(found == status && written.is_empty() && said.contains(message), "{flags:?}: {said}");
    }
}
