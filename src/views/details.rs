//! What the tooltip and the inspector say, and how values are written there.

use serde::Serialize;

use crate::data::Position;
use crate::numeric::format::duration;

/// The most neighbours that the inspector lists.
pub const MAX_NEIGHBOURS: usize = 24;

/// Facts under a heading, ready to show.
#[derive(Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Details {
    pub title: String,
    /// Each fact's name and value.
    pub facts: Vec<(String, String)>,
    /// What the facts assume, in sentences.
    pub notes: Vec<String>,
    /// The first few neighbours of a node, by id and label.
    pub neighbours: Vec<(String, String)>,
    /// The first members of a cluster, by id and name.
    pub members: Vec<(String, String)>,
    /// How many more members it has.
    pub unlisted_members: usize,
}

impl Details {
    pub fn titled(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// Adds a fact, unless its value is empty.
    pub fn add(&mut self, name: &str, value: String) {
        if !value.is_empty() {
            self.facts.push((name.to_owned(), value));
        }
    }
}

/// A position on the Earth, as in `3.20° S, 17.70° E`.
pub fn degrees(at: Position) -> String {
    let (north, east) = (if at.y < 0.0 { 'S' } else { 'N' }, if at.x < 0.0 { 'W' } else { 'E' });
    format!("{:.2}° {north}, {:.2}° {east}", at.y.abs(), at.x.abs())
}

/// A change of RTT, with its sign.
pub fn signed(change_ms: f64) -> String {
    let shown = (change_ms * 10.0).round() / 10.0 + 0.0;
    format!("{}{}", if shown > 0.0 { "+" } else { "" }, duration(shown))
}
