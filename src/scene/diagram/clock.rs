//! Times as people read them, and round ones for an axis. Dates are in UTC.

use crate::formats::time::{iso, midnight};
use crate::numeric::format::{round_step, rounded};

const DAY: f64 = 86_400.0;
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

struct Parts {
    year: i64,
    /// From 0.
    month: usize,
    day: u8,
    /// `00:32:10`.
    clock: String,
}

fn parts(time: f64) -> Option<Parts> {
    let text = iso(time.floor());
    let month = text.get(5..7)?.parse::<usize>().ok()?.checked_sub(1).filter(|&month| month < 12)?;
    let (year, day) = (text.get(..4)?.parse().ok()?, text.get(8..10)?.parse().ok()?);
    Some(Parts { year, month, day, clock: text.get(11..19)?.to_owned() })
}

fn plain(number: f64) -> String {
    // A year is not to be spaced.
    if number.fract() == 0.0 && number.abs() < 1e5 { number.to_string() } else { rounded(number, 6) }
}

/// `13 May 2019, 00:32`, with no time of day at midnight. What is not a date is a plain number.
pub fn label(time: f64, is_date: bool) -> String {
    let Some(Parts { year, month, day, clock }) = parts(time).filter(|_| is_date) else { return plain(time) };
    let date = format!("{day} {} {year}", MONTHS[month]);
    if time % DAY == 0.0 { date } else { format!("{date}, {}", &clock[..5]) }
}

/// At most about `most` round times within a period, with their names.
pub fn ticks([from, to]: [f64; 2], most: f64, are_dates: bool) -> Vec<(f64, String)> {
    let least = (to - from) / most.max(1.0);
    if !least.is_normal() {
        return vec![(from, label(from, are_dates))];
    }
    let multiples = |step: f64, [from, to]: [f64; 2]| {
        (0..100)
            .map(move |index| ((from / step).ceil() + f64::from(index)) * step)
            .take_while(move |&time| time <= to)
    };
    let (Some(first), Some(last), true) = (parts(from), parts(to), are_dates) else {
        return multiples(round_step(least), [from, to]).map(|time| (time, plain(time))).collect();
    };
    let steps = [1.0, 5.0, 15.0, 60.0, 300.0, 900.0, 1800.0, 3600.0, 10_800.0, 21_600.0, 43_200.0];
    if let Some(step) =
        steps.into_iter().chain([1.0, 2.0, 7.0, 14.0].map(|days| days * DAY)).find(|&step| step >= least)
    {
        let name = |time: f64| {
            let Parts { month, day, clock, .. } = parts(time)?;
            let clock = clock[..if step < 60.0 { 8 } else { 5 }].to_owned();
            Some((time, if time % DAY == 0.0 { format!("{day} {}", MONTHS[month]) } else { clock }))
        };
        return multiples(step, [from, to]).filter_map(name).collect();
    }
    let wanted = least / (30.44 * DAY);
    let step = [1.0, 3.0, 6.0]
        .into_iter()
        .find(|&step| step >= wanted)
        .unwrap_or(12.0 * round_step(wanted / 12.0).max(1.0));
    let name = |months: f64| {
        let (year, month) = (months as i64 / 12, months as i64 % 12);
        let time = midnight(year, month + 1, 1).filter(|&time| time >= from)?;
        Some((time, if month == 0 { year.to_string() } else { MONTHS[month as usize].to_owned() }))
    };
    multiples(step, [first, last].map(|end| (12 * end.year) as f64 + end.month as f64))
        .filter_map(name)
        .collect()
}
