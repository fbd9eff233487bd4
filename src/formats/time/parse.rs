//! Dates and times of day as programs and people spell them. Libraries of dates want the pattern beforehand.

use std::ops::RangeInclusive;

use super::calendar::midnight;
use super::zones::{self, AmbiguousZone};
use crate::formats::text::{after, is_one_of};

/// How to read a date such as `01/02/2024`.
#[derive(Clone, Copy, PartialEq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

const MONTHS: &str = "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
/// What may stand between the parts of a date.
const MARKS: &str = "-/._, 年月";

/// A Unix time, with the zone that had to be assumed for it.
#[derive(Clone, Copy)]
pub struct ParsedTime {
    pub seconds: f64,
    pub assumed_zone: Option<&'static AmbiguousZone>,
}

/// The Unix time of a text that is a date, perhaps with a time of day, and nothing else.
pub fn whole(text: &str, order: DateOrder) -> Option<ParsedTime> {
    let mut cursor = Cursor { rest: text.trim(), order, is_in_name: false, assumed_zone: None };
    // JavaScript ends a date with the name of its zone in brackets.
    cursor.parsed().filter(|_| cursor.rest.is_empty() || cursor.rest.starts_with(" ("))
}

/// The Unix time of the first date in a name.
pub fn within(name: &str, order: DateOrder) -> Option<ParsedTime> {
    let runs = name.as_bytes().chunk_by(|a, b| {
        a.is_ascii_digit() && b.is_ascii_digit() || a.is_ascii_alphabetic() && b.is_ascii_alphabetic()
    });
    let mut starts = runs.scan(0, |end, run| Some(std::mem::replace(end, *end + run.len())));
    starts.find_map(|start| {
        Cursor { rest: name.get(start..)?, order, is_in_name: true, assumed_zone: None }.parsed()
    })
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    rest: &'a str,
    order: DateOrder,
    /// Names hold versions and addresses too, so a date in one needs all four digits of its year.
    is_in_name: bool,
    assumed_zone: Option<&'static AmbiguousZone>,
}

impl<'a> Cursor<'a> {
    /// Reads something, or stays where it was.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    fn take(&mut self, is_taken: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(|c| !is_taken(c)).unwrap_or(self.rest.len()));
        taken
    }

    fn marks(&mut self, marks: &str) -> &'a str {
        self.take(|c| marks.contains(c))
    }

    fn word(&mut self) -> &'a str {
        self.take(|c| c.is_ascii_alphabetic())
    }

    fn digits_ahead(&self) -> usize {
        self.rest.bytes().take_while(u8::is_ascii_digit).count()
    }

    /// The first digits of a run.
    fn digits(&mut self, count: usize) -> Option<i64> {
        let digits;
        (digits, self.rest) = self.rest.split_at_checked(count).filter(|_| count <= self.digits_ahead())?;
        digits.parse().ok()
    }

    /// A whole run of digits.
    fn number(&mut self, lengths: RangeInclusive<usize>) -> Option<i64> {
        let count = self.digits_ahead();
        lengths.contains(&count).then(|| self.digits(count))?
    }

    /// The index, from 1, of the name that the next word is or abbreviates.
    fn name(&mut self, names: &str) -> Option<i64> {
        self.attempt(|cursor| {
            let word = Some(cursor.word()).filter(|word| word.len() >= 3)?;
            names.split(' ').zip(1..).find_map(|(name, place)| after(name, word).map(|_| place))
        })
    }

    fn parsed(&mut self) -> Option<ParsedTime> {
        let seconds = self.date_time()?;
        Some(ParsedTime { seconds, assumed_zone: self.assumed_zone })
    }

    fn date_time(&mut self) -> Option<f64> {
        if self.name(WEEKDAYS).is_some() {
            self.marks(MARKS);
        }
        if let Some(time) = self.attempt(Self::with_year_last) {
            return Some(time);
        }
        let is_unbroken = matches!(self.digits_ahead(), 10 | 12 | 14);
        let date = self.date()?;
        Some(date + if is_unbroken { self.clock()? } else { self.attempt(Self::clock).unwrap_or(0.0) })
    }

    /// `Aug 16 12:00:00 UTC 2023`, as the `date` command prints it.
    fn with_year_last(&mut self) -> Option<f64> {
        let (month, _, day) = (self.name(MONTHS)?, self.marks(" "), self.number(1..=2)?);
        let (time, _, year) = (self.clock()?, self.marks(" "), self.number(4..=4)?);
        Some(midnight(year, month, day)? + time)
    }

    fn date(&mut self) -> Option<f64> {
        let (year, month, day) = match self.digits_ahead() {
            8 | 10 | 12 | 14 => (self.digits(4)?, self.digits(2)?, self.digits(2)?),
            4 => {
                let (year, mark) = (self.digits(4)?, self.marks(MARKS));
                let width = self.digits_ahead();
                let month = self.name(MONTHS).or_else(|| self.number(1..=2))?;
                let day = self.attempt(|cursor| (cursor.marks(MARKS), cursor.number(1..=2)).1);
                // `2023.10` is a number, and `2023-1` the first of something.
                (year, month, day.or((width != 1 && mark != ".").then_some(1))?)
            }
            0 => {
                let (month, _) = (self.name(MONTHS)?, self.marks(MARKS));
                let day = if self.digits_ahead() == 4 { 1 } else { self.day()? };
                (self.year()?, month, day)
            }
            _ => {
                let (first, mark) = (self.day()?, self.marks(MARKS));
                let named = self.name(MONTHS);
                let second = named.or_else(|| self.number(1..=2))?;
                // With full stops between, the day comes first in every country.
                let is_day_first = named.is_some() || self.order == DateOrder::DayFirst || mark == ".";
                if is_day_first { (self.year()?, second, first) } else { (self.year()?, first, second) }
            }
        };
        self.marks("日");
        midnight(year, month, day).filter(|_| (1900..2100).contains(&year))
    }

    fn day(&mut self) -> Option<i64> {
        let day = self.number(1..=2)?;
        self.attempt(|cursor| is_one_of(cursor.word(), "st nd rd th").then_some(()));
        Some(day)
    }

    /// Two digits stand for 1969 to 2068, as in POSIX.
    fn year(&mut self) -> Option<i64> {
        self.marks(MARKS);
        match self.number(2..=2) {
            Some(year) => (!self.is_in_name).then_some(year + if year < 69 { 2000 } else { 1900 }),
            None => self.number(4..=4),
        }
    }

    /// The seconds from midnight in UTC, which may be negative.
    fn clock(&mut self) -> Option<f64> {
        self.marks("Tt _-,:@");
        self.attempt(|cursor| (cursor.word() == "at").then(|| cursor.marks(" ")));
        let width = self.digits_ahead();
        let mut parts = [self.digits(if matches!(width, 4 | 6) { 2 } else { width })?, 0, 0];
        let mark = self.rest.chars().next().filter(|&c| width <= 2 && ":.-_h".contains(c));
        let mut count = 1;
        while count < 3
            && let Some(part) = self.attempt(|cursor| match mark {
                Some(mark) => {
                    cursor.rest = cursor.rest.strip_prefix(mark)?;
                    cursor.number(2..=2)
                }
                None => cursor.digits(2),
            })
        {
            parts[count] = part;
            count += 1;
        }
        let fraction = self.attempt(|cursor| {
            cursor.rest = cursor.rest.strip_prefix(['.', ',']).filter(|_| count == 3)?;
            format!("0.{}", Some(cursor.take(|c| c.is_ascii_digit())).filter(|d| !d.is_empty())?).parse().ok()
        });
        let half = self.attempt(|cursor| {
            let (_, word) = (cursor.marks(" "), cursor.word());
            is_one_of(word, "am pm").then(|| if is_one_of(word, "pm") { 12 } else { 0 })
        });
        let [hour, minute, second] = parts;
        // One digit alone more likely counts the files of a day.
        let is_plain = half.is_some() || count > 1 || width == 2;
        if !is_plain || hour > if half.is_some() { 12 } else { 24 } || minute > 59 || second > 60 {
            return None;
        }
        let hour = half.map_or(hour, |half| hour % 12 + half);
        Some((3600 * hour + 60 * (minute - self.zone_minutes()) + second) as f64 + fraction.unwrap_or(0.0))
    }

    /// `Z`, `CEST`, `+02:00`, `GMT-5` or `+0200 CEST`, in minutes east.
    fn zone_minutes(&mut self) -> i64 {
        let named = |cursor: &mut Self| {
            let (_, word) = (cursor.marks(" "), cursor.word());
            // In a name, `west` is a region.
            zones::named(word).filter(|_| !(cursor.is_in_name && word.len() > 3))
        };
        let offset = |cursor: &mut Self| {
            let (_, sign) = (cursor.marks(" "), cursor.marks("+-"));
            let width = cursor.digits_ahead();
            let hours = if width == 4 { cursor.digits(2) } else { cursor.number(1..=2) }?;
            let minutes = cursor.attempt(|cursor| (cursor.marks(":"), cursor.number(2..=2)).1);
            // In a name, `-1` is a copy.
            let is_offset = sign.len() == 1 && hours <= 14 && (minutes.is_some() || !cursor.is_in_name);
            is_offset.then(|| (60 * hours + minutes.unwrap_or(0)) * if sign == "-" { -1 } else { 1 })
        };
        let (before, offset, behind) = (self.attempt(named), self.attempt(offset), self.attempt(named));
        let minutes;
        (minutes, self.assumed_zone) =
            offset.map(|minutes| (minutes, None)).or(before).or(behind).unwrap_or_default();
        minutes
    }
}
