//! Simulated delays between real cities, whose true values are known for any place, and the command run on them.

use std::path::Path;

use geodesica::data::Position;
use geodesica::formats::File;
use geodesica::geometry::earth::{great_circle_km, round_trip_fibre_delay_ms};
use serde_json::Value;
use tempfile::TempDir;

use crate::common::geodesica;

/// Each city's id, name, latitude, longitude and users.
pub const CITIES: [(&str, &str, f64, f64, f64); 16] = [
    ("LIS", "Lisbon", 38.72, -9.14, 3.0),
    ("MAD", "Madrid", 40.42, -3.70, 7.0),
    ("DUB", "Dublin", 53.35, -6.26, 1.0),
    ("LON", "London", 51.51, -0.13, 9.0),
    ("PAR", "Paris", 48.86, 2.35, 11.0),
    ("AMS", "Amsterdam", 52.37, 4.90, 2.0),
    ("FRA", "Frankfurt, DE", 50.11, 8.68, 2.5),
    ("MIL", "Milan", 45.46, 9.19, 4.0),
    ("ROM", "Rome", 41.90, 12.50, 4.5),
    ("OSL", "Oslo", 59.91, 10.75, 1.0),
    ("BER", "Berlin", 52.52, 13.40, 3.7),
    ("VIE", "Vienna", 48.21, 16.37, 2.0),
    ("WAW", "Warsaw", 52.23, 21.01, 1.8),
    ("HEL", "Helsinki", 60.17, 24.94, 0.6),
    ("ATH", "Athens", 37.98, 23.73, 3.1),
    ("=B", "<Bucharest>", 44.43, 26.10, 1.9),
];
/// The one pair that was not measured.
pub const UNMEASURED: [&str; 2] = ["MAD", "BER"];
pub const PRAGUE: Position = Position { x: 14.42, y: 50.08 };

pub fn position(id: &str) -> Position {
    CITIES.iter().find(|city| city.0 == id).map(|city| Position { x: city.3, y: city.2 }).unwrap()
}

pub fn light_ms(a: Position, b: Position) -> f64 {
    round_trip_fibre_delay_ms(great_circle_km(a, b))
}

/// The delay of a pair, but for a ripple of up to 4%.
pub fn true_ms(a: Position, b: Position) -> f64 {
    3.0 + 1.5 * light_ms(a, b)
}

pub fn rtt_ms(a: &str, b: &str) -> f64 {
    let (a, b) = (position(a), position(b));
    (100.0 * true_ms(a, b) * (1.0 + 0.04 * (997.0 * a.x * b.x).sin())).round() / 100.0
}

pub fn places_csv() -> String {
    let rows = CITIES.map(|(id, name, latitude, longitude, users)| {
        format!("{id},\"{name}\",{latitude},{longitude},{users}\n")
    });
    format!("id,name,latitude,longitude,users\n{}", rows.concat())
}

pub fn delays_csv() -> String {
    let mut text = "source,target,rtt\n".to_owned();
    for (index, (a, ..)) in CITIES.iter().enumerate() {
        let others = CITIES[index + 1..].iter().filter(|other| [*a, other.0] != UNMEASURED);
        text.extend(others.map(|(b, ..)| format!("{a},{b},{}\n", rtt_ms(a, b))));
    }
    text
}

pub fn files_of(places: &str, delays: &str) -> Vec<File> {
    [("places.csv", places), ("delays.csv", delays)]
        .map(|(name, text)| File { name: name.into(), bytes: text.into() })
        .into()
}

pub fn folder_of(places: &str, delays: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files_of(places, delays)
        .iter()
        .for_each(|file| std::fs::write(folder.path().join(&file.name), &file.bytes).unwrap());
    folder
}

pub fn folder() -> TempDir {
    folder_of(&places_csv(), &delays_csv())
}

/// The exit status, the standard output and the standard error.
pub fn run(command: &str, files: &[&Path], flags: &[&str]) -> (i32, String, String) {
    let files = files.iter().map(|path| path.to_str().unwrap());
    let output = geodesica([command].into_iter().chain(files).chain(flags.iter().copied()));
    let [written, said] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), written, said)
}

pub fn result(command: &str, files: &[&Path], flags: &[&str]) -> Value {
    let (_, json, messages) = run(command, files, flags);
    serde_json::from_str(&json).expect(&messages)
}

pub fn rows<'a>(result: &'a Value, list: &str) -> impl Iterator<Item = &'a Value> {
    result[list].as_array().unwrap().iter()
}

pub fn number(row: &Value, field: &str) -> f64 {
    row[field].as_f64().unwrap_or_else(|| panic!("{row} has no {field}"))
}

pub fn pair<'a>(prediction: &'a Value, [a, b]: [&str; 2]) -> &'a Value {
    let joins =
        |pair: &Value, [source, target]: [&str; 2]| pair["source"] == source && pair["target"] == target;
    rows(prediction, "pairs").find(|pair| joins(pair, [a, b]) || joins(pair, [b, a])).unwrap()
}
