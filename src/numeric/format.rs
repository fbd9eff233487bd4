//! Numbers as people read them.

/// A number to `digits` significant digits, but with all of its whole part; with a true minus sign, and thin
/// spaces between the thousands.
pub fn rounded(value: f64, digits: i32) -> String {
    let size = value.abs();
    let text = if !size.is_finite() {
        (if size.is_nan() { "" } else { "∞" }).to_owned()
    } else if size != 0.0 && !(1e-4..1e15).contains(&size) {
        format!("{size:.*e}", digits as usize - 1)
    } else {
        let decimals = (digits - 1 - size.max(1e-4).log10().floor() as i32).max(0) as usize;
        let text = format!("{size:.decimals$}");
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        match fraction.trim_end_matches('0') {
            "" => grouped(whole),
            fraction => format!("{}.{fraction}", grouped(whole)),
        }
    };
    if value < 0.0 { format!("−{text}") } else { text }
}

fn grouped(digits: &str) -> String {
    let mut text = String::new();
    for (place, digit) in digits.chars().enumerate() {
        if digits.len() > 4 && place > 0 && (digits.len() - place).is_multiple_of(3) {
            text.push('\u{202f}');
        }
        text.push(digit);
    }
    text
}

/// The least of 1, 2 or 5 times a power of ten that is at least `value`, which is above zero.
pub fn round_step(value: f64) -> f64 {
    let power = 10_f64.powi(value.log10().floor() as i32);
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power).find(|&step| step >= value).unwrap_or(10.0 * power)
}

/// A fraction as a percentage, to two significant digits.
pub fn percent(fraction: f64) -> String {
    rounded(100.0 * fraction, 2) + "%"
}

/// A part of a whole as a percentage. It is never rounded to none or to all unless it is that.
pub fn share(fraction: f64) -> String {
    match fraction {
        0.995..1.0 => format!("{:.1}%", (100.0 * fraction).min(99.9)),
        _ => percent(fraction),
    }
}

/// A delay in the unit that suits it, since a journey by train takes millions of milliseconds.
pub fn duration(ms: f64) -> String {
    let (size, name) = unit_of(ms);
    format!("{} {name}", rounded(ms / size, 3))
}

/// As [`duration`], to the two digits that a prediction deserves.
pub fn rough_duration(ms: f64) -> String {
    let (size, name) = unit_of(ms);
    format!("{} {name}", rounded(ms / size, 2))
}

/// An interval of delays in one unit, as in `51 to 80 ms`.
pub fn duration_range(low_ms: f64, high_ms: f64) -> String {
    format!("{} to {}", rounded(low_ms / unit_of(high_ms).0, 2), rough_duration(high_ms))
}

/// The milliseconds in the unit that suits a delay, and its name.
fn unit_of(ms: f64) -> (f64, &'static str) {
    let units = [(7_200_000.0, 3_600_000.0, "h"), (120_000.0, 60_000.0, "min"), (10_000.0, 1000.0, "s")];
    units.into_iter().find(|unit| ms.abs() >= unit.0).map_or((1.0, "ms"), |(_, size, name)| (size, name))
}
