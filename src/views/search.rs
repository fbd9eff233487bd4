//! Matches what the user has typed against names and attributes.

use crate::data::{Attribute, Values};
use crate::formats::{composed, without_accent};
use crate::scene::attributed_graph::cell;

/// Where in a text a search was found, and the text's length. The least is the closest match.
pub type Closeness = (usize, usize);

/// What is being looked for.
pub struct Search {
    text: String,
    /// The text without its spaces, if it has any.
    joined: Option<String>,
    number: Option<f64>,
}

impl Search {
    /// `None` if nothing has been typed.
    pub fn new(typed: &str) -> Option<Self> {
        let text = comparable(typed.trim());
        let joined = text.contains(' ').then(|| text.replace(' ', ""));
        (!text.is_empty()).then(|| Self { number: text.replace('−', "-").parse().ok(), joined, text })
    }

    /// Finds it anywhere in a text, whatever the letter case and the accents. `New York` finds `NewYork` too.
    pub fn in_text(&self, text: &str) -> Option<Closeness> {
        let within = comparable(text);
        Some((within.find(&self.text).or_else(|| within.find(self.joined.as_ref()?))?, text.len()))
    }

    /// Finds it in an item's value. A number must match whole, as it is or as it is shown, since part of one means nothing.
    pub fn in_value(&self, attribute: &Attribute, item: usize) -> Option<Closeness> {
        /// A number is shown to within this fraction of its value.
        const ROUNDING: f64 = 1e-3;
        match &attribute.values {
            Values::Text(texts) => self.in_text(texts[item].as_deref()?),
            Values::Numbers(numbers) => {
                let error = (numbers[item] - self.number?).abs();
                let is_shown_so =
                    || cell(&attribute.values, item).replace('−', "-").parse().ok() == self.number;
                (error == 0.0 || error < ROUNDING * numbers[item].abs() && is_shown_so())
                    .then_some((0, self.text.len()))
            }
        }
    }
}

fn comparable(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    composed(text).chars().map(without_accent).flat_map(char::to_lowercase).collect()
}
