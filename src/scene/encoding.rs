//! From the values of an attribute to colours or sizes, with the legend that explains them.

use std::collections::BTreeMap;

use super::attributed_graph::{COMPONENT, CURVATURE, STRETCH};
use super::color::{Color, Theme};
use super::legend::{Key, KeyShape, Legend};
use super::style::{ColorScale, Items};
use crate::data::{Attribute, Sorting, Values, name_words};
use crate::numeric::format::rounded;

/// The scale that suits an attribute's name and values.
pub fn default_scale(attribute: &Attribute) -> ColorScale {
    let Values::Numbers(numbers) = &attribute.values else { return ColorScale::Categorical };
    let range = Scale::over(numbers);
    if are_codes(&attribute.name, numbers) {
        ColorScale::Categorical
    } else if [CURVATURE, STRETCH].contains(&attribute.name.as_str()) || range.spans_zero() {
        ColorScale::Diverging
    } else if range.logarithmic {
        ColorScale::Logarithmic
    } else {
        ColorScale::Linear
    }
}

/// The heading of the legend of an attribute's colours.
pub fn color_title(of: Items, name: &str) -> String {
    format!("{} {name}", if of == Items::Nodes { "Node" } else { "Edge" })
}

/// A colour for each item, on the `chosen` scale or else the default. One without a value is grey.
pub fn colors(
    attribute: &Attribute,
    of: Items,
    chosen: Option<ColorScale>,
    theme: Theme,
) -> (Vec<Color>, Legend) {
    let title = color_title(of, &attribute.name);
    let kind = chosen.unwrap_or_else(|| default_scale(attribute));
    let numbers = match &attribute.values {
        Values::Text(texts) => return categories(texts, title, of, theme),
        Values::Numbers(numbers) if kind == ColorScale::Categorical => {
            let texts: Vec<_> =
                numbers.iter().map(|code| (!code.is_nan()).then(|| code.to_string())).collect();
            return categories(&texts, title, of, theme);
        }
        Values::Numbers(numbers) => numbers,
    };
    let scale = Scale::of_kind(numbers, kind);
    let (ramp, fraction, mut ticks): (_, &dyn Fn(f64) -> f64, _) = match (kind, attribute.name.as_str()) {
        (ColorScale::Diverging, CURVATURE) => {
            (theme.diverging(), &|value| 0.5 + value / 2.0, ["−1 bridge", "0", "dense 1"].map(String::from))
        }
        (ColorScale::Diverging, STRETCH) => (
            theme.diverging(),
            &|value| 0.5 - value.log2() / 2.0,
            ["×2 long", "1", "short ×½"].map(String::from),
        ),
        _ => (
            if kind == ColorScale::Diverging { theme.diverging() } else { theme.sequential() },
            &|value| scale.fraction(value.max(scale.low)),
            [0.0, 0.5, 1.0].map(|at| rounded(scale.value(at), 3)),
        ),
    };
    if scale.logarithmic && numbers.iter().any(|&number| number < scale.low) {
        ticks[0].insert_str(0, "≤ ");
    }
    let colors =
        numbers.iter().map(|&value| if value.is_nan() { grey(theme) } else { ramp.at(fraction(value)) });
    let mut legend = Legend::bar(title, &ramp, &ticks);
    if scale.logarithmic {
        legend.note = "On a logarithmic scale.".to_owned();
    }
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
    /// These may end a longer word, as in `subgroup`.
    const GROUPINGS: [&str; 8] =
        [COMPONENT, "group", "cluster", "community", "class", "category", "type", "partition"];
    /// These end unrelated words, such as `online`.
    const WHOLE_GROUPINGS: [&str; 2] = ["line", "airline"];
    const SUFFIXES: [&str; 8] = ["", "s", "es", "id", "no", "num", "code", "ification"];
    /// These make a quantity of a grouping, as in `class_size`.
    const QUANTITIES: [&str; 7] = ["count", "size", "length", "total", "sum", "mean", "score"];
    let is_grouping = |word: &String| {
        let mut stems = SUFFIXES.iter().filter_map(|suffix| word.strip_suffix(suffix));
        WHOLE_GROUPINGS.contains(&word.trim_end_matches("id"))
            || stems.any(|stem| GROUPINGS.iter().any(|grouping| stem.ends_with(grouping)))
    };
    let words = name_words(name);
    words.iter().any(is_grouping)
        && !words.iter().any(|word| QUANTITIES.contains(&word.as_str()))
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

    /// The range that a ramp of some kind covers. A logarithmic one starts at the least positive number, and is
    /// linear if there is none.
    fn of_kind(numbers: &[f64], kind: ColorScale) -> Self {
        let range = Self { logarithmic: false, ..Self::over(numbers) };
        match kind {
            ColorScale::Logarithmic if range.high > 0.0 => {
                let low = numbers.iter().copied().filter(|&number| number > 0.0).fold(range.high, f64::min);
                Self { low, logarithmic: true, ..range }
            }
            ColorScale::Diverging if range.spans_zero() => {
                let high = range.high.max(-range.low);
                Self { low: -high, high, ..range }
            }
            _ => range,
        }
    }

    fn spans_zero(&self) -> bool {
        self.low < 0.0 && self.high > 0.0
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
