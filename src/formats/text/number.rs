//! Numbers as people and spreadsheets write them: `1.234,5`, `(3)`, `12 ms`, `33°54' S`.

use std::borrow::Cow;

use super::is_one_of;
use crate::error::{Error, Result};
use crate::formats::DecimalMark::{self, Comma, Point};
use crate::formats::warnings::quote;

/// Whether a cell stands for no value, in the words of R, pandas, SQL or Excel.
pub fn is_missing(cell: &str) -> bool {
    const WORDS: &str =
        "na n/a nan null none nil <na> - -- – — ? * . \\n timeout #n/a #value! #div/0! #ref! #num!";
    cell.is_empty() || !cell.as_bytes()[0].is_ascii_digit() && is_one_of(cell, WORDS)
}

/// A number with nothing after it. It may be infinite, but is never NaN.
#[inline]
pub fn plain(cell: &str, mark: DecimalMark) -> Option<f64> {
    quantity(cell, mark).filter(|(_, unit)| unit.is_empty()).map(|(number, _)| number)
}

/// Whether a cell is a number, with either decimal mark, and with or without a unit of time or length.
pub fn is_number(cell: &str) -> bool {
    quantity(cell, Point).is_some_and(|(_, unit)| unit.is_empty() || is_unit(&unit))
}

/// Whether a cell is digits alone, with or without a sign, and a float holds it exactly.
#[inline]
pub fn is_integer(cell: &str) -> bool {
    cell.parse().is_ok_and(|number: i64| number.unsigned_abs() <= 1 << 53)
}

/// Whether a word is a unit that may follow a delay, a weight or a coordinate.
pub fn is_unit(word: &str) -> bool {
    milliseconds_in(word).is_some() || is_one_of(word, "km m mi miles min h % ° deg degrees")
}

/// How many milliseconds a unit of time has.
pub fn milliseconds_in(unit: &str) -> Option<f64> {
    if unit.is_empty() {
        return None;
    }
    [
        ("ms msec msecs millis millisecond milliseconds", 1.0),
        ("s sec secs second seconds", 1e3),
        ("us µs μs usec usecs micros microsecond microseconds", 1e-3),
        ("ns nsec nanos nanosecond nanoseconds", 1e-6),
    ]
    .into_iter()
    .find_map(|(names, factor)| is_one_of(unit, names).then_some(factor))
}

/// How many milliseconds the unit in a cell such as `12 ms` has.
pub fn own_unit_ms(cell: &str) -> Option<f64> {
    milliseconds_in(&quantity(cell, Point)?.1)
}

/// A delay in milliseconds. A number with no unit of its own is in units of `unit_ms`.
pub fn delay_ms(cell: &str, mark: DecimalMark, unit_ms: f64) -> Option<f64> {
    let (number, unit) = quantity(cell, mark)?;
    Some(number * if unit.is_empty() { unit_ms } else { milliseconds_in(&unit)? })
}

/// A number, and the text after it. `mark` decides only an ambiguous cell, such as `1,234`.
#[inline]
pub fn quantity(cell: &str, mark: DecimalMark) -> Option<(f64, Cow<'_, str>)> {
    if (mark == Point || !cell.contains('.'))
        && let Ok(number) = cell.parse::<f64>()
    {
        return (!number.is_nan()).then_some((number, Cow::Borrowed("")));
    }
    parse_formatted(cell, mark).map(|(number, unit)| (number, Cow::Owned(unit)))
}

fn parse_formatted(cell: &str, mark: DecimalMark) -> Option<(f64, String)> {
    // Of `12 ± 3 ms`, the error is dropped.
    let (value, error) = cell.split_once('±').unwrap_or((cell, ""));
    let unit = error.trim_start_matches(|c: char| !c.is_alphabetic() || value.contains(char::is_alphabetic));
    let cell: String = value.chars().chain(unit.chars()).map(ascii).collect();
    let bracketed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let negated = bracketed.or_else(|| cell.strip_suffix('-')).or_else(|| cell.strip_prefix('-'));
    let text = negated.unwrap_or(cell.strip_prefix('+').unwrap_or(&cell)).trim();
    let digits = leading_digits(text);
    let rest = &text[digits.len()..];
    let exponent = rest.strip_prefix(['e', 'E']).map_or(0, |tail| {
        let unsigned = tail.strip_prefix(['+', '-']).unwrap_or(tail);
        let count = unsigned.bytes().take_while(u8::is_ascii_digit).count();
        if count == 0 { 0 } else { rest.len() - unsigned.len() + count }
    });
    let decimal = if mark_shown(digits).unwrap_or(mark) == Point { '.' } else { ',' };
    let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
    let groups: Vec<&str> = whole.split(|c: char| !c.is_ascii_digit()).collect();
    if groups.len() > 1 && !((1..=3).contains(&groups[0].len()) && groups[1..].iter().all(|g| g.len() == 3)) {
        return None;
    }
    let number: f64 = format!("{}.{fraction}{}", groups.concat(), &rest[..exponent]).parse().ok()?;
    Some((if negated.is_some() { -number } else { number }, rest[exponent..].trim().to_owned()))
}

/// Typographic minus signs and full-width forms as their ASCII equivalents.
pub fn ascii(c: char) -> char {
    match c {
        '−' | '–' | '‐' | '‑' => '-',
        '’' | '′' => '\'',
        '！'..='～' => char::from((u32::from(c) - u32::from('！')) as u8 + b'!'),
        _ => c,
    }
}

/// The digits that a text starts with, and the marks between them.
fn leading_digits(text: &str) -> &str {
    let end = text.find(|c: char| !c.is_ascii_digit() && !".,' ".contains(c)).unwrap_or(text.len());
    text[..end].trim_end_matches([' ', '\''])
}

/// The decimal mark that a run of digits and marks proves, as `12,5` and `1,234,567` do and `1,234` does not.
fn mark_shown(digits: &str) -> Option<DecimalMark> {
    let at = digits.rfind(['.', ','])?;
    let (before, after) = (&digits[..at], &digits[at + 1..]);
    let (last, other) = if digits[at..].starts_with('.') { (Point, Comma) } else { (Comma, Point) };
    if before.contains(&digits[at..=at]) {
        return Some(other);
    }
    let may_group = after.len() == 3 && (1..=3).contains(&before.len()) && !before.starts_with('0');
    (!may_group).then_some(last)
}

/// What a set of cells says about its decimal mark.
#[derive(Default)]
pub struct MarkEvidence<'a> {
    point: bool,
    comma: bool,
    /// The first cell like `1,234`, and its location.
    pub ambiguous: Option<(usize, &'a str)>,
    /// Whether some number from 1 to 999 has no mark, as among numbers whose thousands are grouped.
    pub bare: bool,
    /// The first cell like `1.234`, and its location.
    pointed: Option<(usize, &'a str)>,
}

impl<'a> MarkEvidence<'a> {
    /// Looks at cells, each with a number that says where it is.
    pub fn of(cells: &mut dyn Iterator<Item = (usize, &'a str)>) -> Self {
        let mut evidence = Self::default();
        for (location, cell) in cells {
            let digits = leading_digits(cell.trim_start_matches(['-', '+', '−', '(']));
            match mark_shown(digits) {
                Some(Point) => evidence.point = true,
                Some(Comma) => evidence.comma = true,
                None if digits.contains(',') => {
                    evidence.ambiguous = evidence.ambiguous.or(Some((location, cell)))
                }
                None if digits.contains('.') => {
                    evidence.pointed = evidence.pointed.or(Some((location, cell)))
                }
                None => evidence.bare |= (1..=3).contains(&digits.len()) && digits != "0",
            }
            if evidence.point {
                break;
            }
        }
        evidence
    }

    /// A cell like `1.234`, if all the others could be whole numbers with points between their thousands.
    pub fn maybe_grouped(&self) -> Option<(usize, &'a str)> {
        self.pointed.filter(|_| self.bare && !self.point && !self.comma)
    }

    /// The mark, if some cell proves it.
    pub fn proven(&self) -> Option<DecimalMark> {
        if self.point { Some(Point) } else { self.comma.then_some(Comma) }
    }

    /// The mark, unless cells like `1,234` make it ambiguous.
    pub fn mark(&self) -> Option<DecimalMark> {
        match self {
            Self { point: false, comma: true, .. } => Some(Comma),
            Self { point: false, ambiguous: Some(_), .. } => None,
            _ => Some(Point),
        }
    }
}

/// One of the two geographic coordinates.
#[derive(Clone, Copy)]
pub enum GeographicAxis {
    Latitude,
    Longitude,
}

/// Degrees north, or east within ±180, from `-33.9`, `33.9 S`, `S 33 54` or `33°54'0"S`.
pub fn degrees(cell: &str, axis: GeographicAxis) -> Result<f64> {
    let (name, [positive, negative], range) = match axis {
        GeographicAxis::Latitude => ("latitude", ["n north", "s south"], -90.0..=90.0),
        // Climate and planetary data count eastward from 0 to 360.
        GeographicAxis::Longitude => ("longitude", ["e east", "w west"], -180.0..=360.0),
    };
    let refuse = |problem: &str| Error::new(format!("the {name} {} {problem}", quote(cell)));
    let parse_formatted_angle = || {
        let (tail, head) = (cell.trim_start_matches(char::is_alphabetic), cell.trim_end_matches(is_letter));
        let word = [&cell[..cell.len() - tail.len()], &cell[head.len()..]].concat();
        let angle = sexagesimal(cell.trim_matches(is_letter).trim())?;
        if word.is_empty() || is_one_of(&word, "deg degrees") || is_one_of(&word, positive) && angle >= 0.0 {
            Some(angle)
        } else {
            is_one_of(&word, negative).then_some(-angle.abs())
        }
    };
    let angle = angle_part(cell)
        .or_else(parse_formatted_angle)
        .ok_or_else(|| refuse("is not a number of degrees"))?;
    match axis {
        _ if range.contains(&angle) => Ok(if angle > 180.0 { angle - 360.0 } else { angle }),
        GeographicAxis::Latitude => {
            Err(refuse("is not between -90 and 90: are latitude and longitude swapped?"))
        }
        GeographicAxis::Longitude => Err(refuse("is not between -180 and 180")),
    }
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic()
}

/// No angle reaches a thousand, so whichever mark it has is the decimal one.
fn angle_part(text: &str) -> Option<f64> {
    plain(text, if text.contains(',') { Comma } else { Point }).filter(|_| !text.contains(' '))
}

fn sexagesimal(text: &str) -> Option<f64> {
    let parts = text.split(|c| "°º˚'’′\"”″: ".contains(c)).filter(|part| !part.is_empty());
    let parts: Vec<f64> = parts.map(angle_part).collect::<Option<_>>()?;
    let (&degrees, smaller) = parts.split_first()?;
    let fraction: f64 = smaller.iter().zip([60.0, 3600.0]).map(|(part, per_degree)| part / per_degree).sum();
    let is_valid = smaller.len() <= 2 && smaller.iter().all(|part| (0.0..=60.0).contains(part));
    is_valid.then_some((degrees.abs() + fraction).copysign(degrees))
}

/// `12` for `12.0` or `1.2e+01`, which is how pandas and NumPy write an id once it has been a float.
pub fn whole(cell: &str) -> Option<i64> {
    /// Below 2⁵³, where every whole number has a float of its own.
    const EXACT: f64 = 9e15;
    let number = if cell.contains(',') { plain(cell, Comma) } else { cell.parse().ok() }?;
    (number.fract() == 0.0 && number.abs() < EXACT).then_some(number as i64)
}
