//! The times of a series, which may also be quarters, weeks, months, old dates or plain numbers.

use super::calendar::{DAY, midnight};
use super::parse::{self, DateOrder};
use super::{ParsedTimes, of_cells};
use crate::formats::DecimalMark;
use crate::formats::text::number;

/// The times of some cells, and whether they are Unix seconds and not plain numbers.
pub fn read(cells: &[&str]) -> Option<(ParsedTimes, bool)> {
    let all = |read: fn(&str) -> Option<f64>| {
        Some(ParsedTimes {
            seconds: cells.iter().map(|cell| read(cell)).collect::<Option<_>>()?,
            assumptions: Vec::new(),
        })
    };
    let dates = of_cells(cells).or_else(|| all(start_of_period));
    dates.map(|dates| (dates, true)).or_else(|| Some((all(plain).or_else(|| all(month))?, false)))
}

fn plain(cell: &str) -> Option<f64> {
    let number = number::plain(cell, DecimalMark::Point).or_else(|| year_in_words(cell))?;
    // Adding zero turns −0 into 0.
    (number.abs() <= 1e300).then_some(number + 0.0)
}

/// `X1990` from R, `FY1990`, or `1990 [YR1990]` from the World Bank.
fn year_in_words(cell: &str) -> Option<f64> {
    let digits = cell.split(" [").next()?.trim_start_matches(['X', 'F', 'Y', ' ']);
    digits.parse::<u16>().ok().filter(|_| digits.len() == 4).map(f64::from)
}

/// The number of a month that is named without a year.
fn month(cell: &str) -> Option<f64> {
    let start = parse::whole(&format!("1 {cell} 1970"), DateOrder::DayFirst)?.seconds;
    cell.starts_with(char::is_alphabetic).then(|| (start / (30.4 * DAY)).round() + 1.0)
}

/// `2020-Q1`, `Q1 2020`, `1Q20`, `2020-W05`, `2020M01`, `202001`, `1850-03-01`, `03/2020` or `Mar-20`.
fn start_of_period(cell: &str) -> Option<f64> {
    let runs = cell.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    let numbers: Vec<i64> = runs.take(4).map(|run| run.parse().ok()).collect::<Option<_>>()?;
    let letters = cell.replace(|c: char| !c.is_alphabetic(), "").to_ascii_lowercase();
    let is_year = |year: i64| (1000..3000).contains(&year);
    let quarter =
        |year: i64, quarter: i64| (1..=4).contains(&quarter).then(|| midnight(year, 3 * quarter - 2, 1))?;
    match (&*letters, &numbers[..]) {
        ("", &[both]) if cell.len() == 6 && (190_000..210_000).contains(&both) => {
            midnight(both / 100, both % 100, 1)
        }
        _ if number::plain(cell, DecimalMark::Point).is_some() => None,
        ("q" | "qtr" | "quarter", &[year, part] | &[part, year]) if is_year(year) => quarter(year, part),
        ("q", &[part, year @ 0..100]) => quarter(year + if year < 69 { 2000 } else { 1900 }, part),
        ("w", &[year, week @ 1..=53]) if is_year(year) => {
            // Week 1 holds 4 January, and 1 January 1970 was a Thursday.
            let fourth = midnight(year, 1, 4)? / DAY;
            Some((fourth - (fourth + 3.0).rem_euclid(7.0) + 7.0 * (week - 1) as f64) * DAY)
        }
        ("" | "m", &[year, month]) if is_year(year) => midnight(year, month, 1),
        ("", &[year, month, day]) if is_year(year) => midnight(year, month, day),
        ("", &[month, year]) if is_year(year) => midnight(year, month, 1),
        (_, &[_]) => super::of_text(&format!("1 {cell}")),
        _ => None,
    }
}

/// One text for a time whose year, month or quarter, and day have a cell each.
pub fn joined(year: &str, part: &str, is_quarter: bool, day: &str) -> String {
    let whole = |cell: &str| number::whole(cell).map_or_else(|| cell.to_owned(), |whole| whole.to_string());
    let part = month(part).map_or_else(|| whole(part), |month| month.to_string());
    let mark = if is_quarter && number::is_number(&part) { "Q" } else { "" };
    format!("{}-{mark}{part}{}{}", whole(year), if day.is_empty() { "" } else { "-" }, whole(day))
}
