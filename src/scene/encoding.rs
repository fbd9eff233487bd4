//! From the values of an attribute to colours or sizes, with the legend that explains them.

use std::collections::BTreeMap;

use super::attributed_graph::{COMPONENT, CURVATURE, DEGREE, STRETCH};
use super::color::{Color, Theme};
use super::legend::{Key, KeyShape, Legend};
use super::style::Items;
use crate::data::{Attribute, Sorting, Values};
use crate::numeric::format::rounded;

/// A colour for each item. One without a value is grey.
pub fn colors(attribute: &Attribute, of: Items, theme: Theme) -> (Vec<Color>, Legend) {
    let title = format!("{} {}", if of == Items::Nodes { "Node" } else { "Edge" }, attribute.name);
    let numbers = match &attribute.values {
        Values::Text(texts) => return categories(texts, title, of, theme),
        Values::Numbers(numbers) if are_codes(&attribute.name, numbers) => {
            let texts: Vec<_> =
                numbers.iter().map(|code| (!code.is_nan()).then(|| code.to_string())).collect();
            return categories(&texts, title, of, theme);
        }
        Values::Numbers(numbers) => numbers,
    };
    let scale = Scale::over(numbers);
    let max_magnitude = scale.high.max(-scale.low);
    let (ramp, fraction, ticks): (_, &dyn Fn(f64) -> f64, _) = match attribute.name.as_str() {
        CURVATURE => {
            (theme.diverging(), &|value| 0.5 + value / 2.0, ["−1 bridge", "0", "dense 1"].map(String::from))
        }
        STRETCH => (
            theme.diverging(),
            &|value| 0.5 - value.log2() / 2.0,
            ["×2 long", "1", "short ×½"].map(String::from),
        ),
        _ if scale.low < 0.0 && scale.high > 0.0 => (
            theme.diverging(),
            &|value| 0.5 + value / max_magnitude / 2.0,
            [-max_magnitude, 0.0, max_magnitude].map(|tick| rounded(tick, 3)),
        ),
        _ => (
            theme.sequential(),
            &|value| scale.fraction(value),
            [0.0, 0.5, 1.0].map(|at| rounded(scale.value(at), 3)),
        ),
    };
    let colors =
        numbers.iter().map(|&value| if value.is_nan() { grey(theme) } else { ramp.at(fraction(value)) });
    let mut legend = Legend::bar(title, &ramp, &ticks);
    if numbers.iter().any(|value| value.is_nan()) {
        legend.keys.push(key("no value", grey(theme), of));
    }
    (colors.collect(), legend)
}

/// A radius for each node, whose area grows with its value. `None` unless the values are numbers.
pub fn radii(attribute: &Attribute, default_radius: f32, theme: Theme) -> Option<(Vec<f32>, Legend)> {
    let Values::Numbers(numbers) = &attribute.values else { return None };
    let scale = Scale { logarithmic: false, ..Scale::over(numbers) };
    let (min, max) = (0.6 * default_radius, (2.6 * default_radius).max(8.0));
    let radius = |value: f64| {
        let fraction = if value.is_nan() { 0.0 } else { scale.fraction(value).clamp(0.0, 1.0) as f32 };
        (min * min + fraction * (max * max - min * min)).sqrt()
    };
    let key = |value: f64| Key::new(rounded(value, 3), theme.palette().line, KeyShape::Dot, radius(value));
    let keys = vec![key(scale.low), key(scale.high)];
    let legend = Legend { title: format!("Node size: {}", attribute.name), keys, ..Legend::default() };
    Some((numbers.iter().copied().map(radius).collect(), legend))
}

fn grey(theme: Theme) -> Color {
    theme.palette().line.mix(theme.palette().land, 0.5)
}

fn key(label: &str, color: Color, of: Items) -> Key {
    if of == Items::Nodes {
        Key::new(label, color, KeyShape::Dot, 4.5)
    } else {
        Key::new(label, color, KeyShape::Line, 2.5)
    }
}

/// Whether numbers name groups rather than measure anything: whole, and under a name that says so.
pub(super) fn are_codes(name: &str, numbers: &[f64]) -> bool {
    const WORDS: [&str; 9] =
        [COMPONENT, "group", "cluster", "community", "class", "category", "type", "partition", "line"];
    let name = name.to_lowercase();
    name != DEGREE
        && WORDS.iter().any(|word| name.contains(word))
        && numbers.iter().all(|number| number.is_nan() || number.fract() == 0.0)
}

/// The commonest values get a hue each, and the rest share grey.
fn categories(texts: &[Option<String>], title: String, of: Items, theme: Theme) -> (Vec<Color>, Legend) {
    let hues: Vec<(&str, Color)> =
        by_frequency(texts).into_iter().map(|c| c.0).zip(theme.categories()).collect();
    let hue = |text: &Option<String>| hues.iter().find(|hue| Some(hue.0) == text.as_deref()).map(|hue| hue.1);
    let mut keys: Vec<Key> = hues.iter().map(|&(text, color)| key(text, color, of)).collect();
    if keys.iter().all(|key| key.label.parse::<i64>().is_ok()) {
        keys.order_by_key(|key| key.label.parse::<i64>().ok());
    }
    if texts.iter().any(|text| hue(text).is_none()) {
        keys.push(key("other", grey(theme), of));
    }
    (
        texts.iter().map(|text| hue(text).unwrap_or(grey(theme))).collect(),
        Legend { title, keys, ..Legend::default() },
    )
}

/// The distinct texts with their counts, the commonest first and ties in alphabetical order.
pub fn by_frequency(texts: &[Option<String>]) -> Vec<(&str, usize)> {
    let mut counts = BTreeMap::new();
    for text in texts.iter().flatten() {
        *counts.entry(text.as_str()).or_insert(0) += 1;
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.order_by_key(|&(_, count)| std::cmp::Reverse(count));
    counts
}

/// The range of some numbers.
pub struct Scale {
    /// The finite minimum, or 0.
    pub low: f64,
    /// The finite maximum, or 0.
    pub high: f64,
    /// For positive values with a long tail, such as degrees, which would otherwise nearly all get the lowest
    /// colour.
    logarithmic: bool,
}

impl Scale {
    /// Non-finite numbers are ignored.
    pub fn over(numbers: &[f64]) -> Self {
        let finite = numbers.iter().copied().filter(|number| number.is_finite());
        let low = finite.clone().reduce(f64::min).unwrap_or(0.0);
        let high = finite.clone().reduce(f64::max).unwrap_or(0.0);
        let mean = finite.clone().sum::<f64>() / finite.count() as f64;
        Self { low, high, logarithmic: low > 0.0 && high > 8.0 * mean }
    }

    fn fraction(&self, value: f64) -> f64 {
        match (self.low < self.high, self.logarithmic) {
            (false, _) => 0.5,
            (true, true) => (value / self.low).ln() / (self.high / self.low).ln(),
            (true, false) => (value - self.low) / (self.high - self.low),
        }
    }

    fn value(&self, fraction: f64) -> f64 {
        if self.logarithmic {
            self.low * (self.high / self.low).powf(fraction)
        } else {
            self.low + fraction * (self.high - self.low)
        }
    }
}
