//! Times, as Unix seconds: read from cells and file names, grouped into rounds, and written as ISO 8601.
//!
//! One value seldom shows how it is meant (`01/02/2024`, `2023081612`), so a whole column or set of names is
//! read at once, in the one notation that suits them all. A time without a zone is UTC.

mod calendar;
mod parse;
pub(super) mod periods;
pub mod rounds;
mod zones;

use calendar::DAY;
pub use calendar::{iso, midnight};
use parse::{DateOrder, ParsedTime};

use super::DecimalMark;
use super::text::number;
use super::warnings::quote;

/// The times of some texts.
pub(super) struct ParsedTimes {
    /// The Unix time of each text.
    pub seconds: Vec<f64>,
    /// What had to be assumed, each as the cause of a warning.
    pub assumptions: Vec<String>,
}

/// The times of a column's cells, if all are dates, Unix times or a spreadsheet's counts of days.
pub(super) fn of_cells(cells: &[&str]) -> Option<ParsedTimes> {
    let numbers = |read: fn(f64) -> Option<f64>| -> Option<Vec<f64>> {
        cells.iter().map(|cell| read(number::plain(cell, DecimalMark::Point)?)).collect()
    };
    let of_spreadsheet = || {
        let seconds = numbers(spreadsheet)?;
        let (cell, time) = (quote(cells.first()?), iso(seconds[0]));
        Some(ParsedTimes {
            seconds,
            assumptions: vec![format!("took {cell} for a spreadsheet's date, {time}")],
        })
    };
    in_either_order(cells, parse::whole)
        .or_else(|| Some(ParsedTimes { seconds: numbers(unix)?, assumptions: Vec::new() }))
        .or_else(of_spreadsheet)
}

/// The time of one text that starts with its year or names its month.
pub fn of_text(text: &str) -> Option<f64> {
    parse::whole(text, DateOrder::DayFirst).map(|time| time.seconds)
}

/// What [`of_text`] assumes about a text's zone, as the cause of a warning.
pub fn zone_assumption(text: &str) -> Option<String> {
    Some(parse::whole(text, DateOrder::DayFirst)?.assumed_zone?.assumption(text))
}

/// The times in the names of files, if each has a date or a Unix time. Failing that, those of their folders.
pub(super) fn of_paths(paths: &[&str]) -> Option<ParsedTimes> {
    let of_names = |names: &[&str]| {
        let unix_in = |name: &&str| {
            let runs = name.split(|c: char| !c.is_ascii_digit());
            runs.filter(|digits| matches!(digits.len(), 10 | 13))
                .find_map(|digits| unix(digits.parse().ok()?))
        };
        let seconds = || names.iter().map(unix_in).collect::<Option<_>>();
        in_either_order(names, parse::within)
            .or_else(|| Some(ParsedTimes { seconds: seconds()?, assumptions: Vec::new() }))
    };
    let level = |up: usize| -> Option<Vec<&str>> {
        paths.iter().map(|path| path.rsplit(['/', '\\']).nth(up)).collect()
    };
    let differ = |reading: &ParsedTimes| reading.seconds.iter().any(|&time| time != reading.seconds[0]);
    of_names(&level(0)?).or_else(|| of_names(&level(1)?).filter(differ))
}

/// A Unix time from 1973 to 2096 in seconds, or in their thousandths, millionths or billionths.
pub(super) fn unix(number: f64) -> Option<f64> {
    [1.0, 1e3, 1e6, 1e9].into_iter().map(|unit| number / unit).find(|seconds| (1e8..4e9).contains(seconds))
}

/// Spreadsheets count days from the end of 1899. Only 1970 to 2099 are accepted, to the nearest second.
fn spreadsheet(days: f64) -> Option<f64> {
    const EPOCH: f64 = 25_569.0;
    (EPOCH..73_051.0).contains(&days).then(|| ((days - EPOCH) * DAY).round())
}

/// Reads all texts in one order of day and month, and notes each ambiguous zone once.
fn in_either_order(texts: &[&str], read: fn(&str, DateOrder) -> Option<ParsedTime>) -> Option<ParsedTimes> {
    let all = |order| texts.iter().map(|text| read(text, order)).collect::<Option<Vec<_>>>();
    let readings = [DateOrder::DayFirst, DateOrder::MonthFirst].map(all);
    let zones = readings.iter().flatten().next()?.iter().map(|time| time.assumed_zone);
    let (mut names, mut assumptions) = (Vec::new(), Vec::new());
    for (zone, text) in zones.zip(texts).filter_map(|(zone, text)| Some((zone?, text))) {
        if !names.contains(&zone.name()) {
            names.push(zone.name());
            assumptions.push(zone.assumption(text));
        }
    }
    let seconds = |times: Vec<ParsedTime>| times.iter().map(|time| time.seconds).collect();
    let (seconds, order) = match readings.map(|reading| reading.map(seconds)) {
        [Some(day_first), Some(month_first)] => closer_together(texts, day_first, month_first),
        [one, other] => (one.or(other)?, None),
    };
    assumptions.extend(order);
    Some(ParsedTimes { seconds, assumptions })
}

/// Of two readings, the one in which the times lie closer together, and the cause of a warning if they differ.
fn closer_together(texts: &[&str], day_first: Vec<f64>, month_first: Vec<f64>) -> (Vec<f64>, Option<String>) {
    let Some(open) = day_first.iter().zip(&month_first).position(|(a, b)| a != b) else {
        return (day_first, None);
    };
    let span = |times: &[f64]| {
        times.iter().copied().fold(f64::MIN, f64::max) - times.iter().copied().fold(f64::MAX, f64::min)
    };
    let (seconds, other) = if span(&month_first) < span(&day_first) {
        (month_first, day_first)
    } else {
        (day_first, month_first)
    };
    let [taken, other] = [&seconds, &other].map(|times| iso(times[open])[..10].to_owned());
    let ambiguity = format!(
        "took {} for {taken}, though it may be {other}: to be sure, write dates with the year first",
        quote(texts[open])
    );
    (seconds, Some(ambiguity))
}
