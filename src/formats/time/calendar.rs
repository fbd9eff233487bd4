//! The Gregorian calendar, in UTC.

use jiff::Timestamp;
use jiff::civil::{Date, date};

/// The length of a day, in seconds.
pub const DAY: f64 = 86_400.0;

/// The Unix time at which a day starts, if there is such a day.
pub fn midnight(year: i64, month: i64, day: i64) -> Option<f64> {
    let day = Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    Some(day.duration_since(date(1970, 1, 1)).as_secs_f64())
}

/// A Unix time as `2023-08-16T12:00:00Z`, to the millisecond. Past the year 9999 it stays a number.
pub fn iso(seconds: f64) -> String {
    Timestamp::from_millisecond((seconds * 1e3).round() as i64)
        .map_or_else(|_| seconds.to_string(), |time| time.to_string())
}
