//! What a user can choose about an anchored layout, and where they look.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// How the nodes are laid out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "AnchoredSettings"))]
#[serde(default)]
pub struct Settings {
    /// From 0, the true positions, to 1, the most readable.
    pub readability: f64,
    /// Whether to look for a planar drawing with horizontal and vertical edges, and each node in its square.
    pub rectilinear: bool,
    /// The squares' side, in the positions' units. `None` is the largest at which none overlap.
    pub square: Option<f64>,
    /// The seed of the random moves.
    pub seed: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self { readability: 0.6, rectilinear: false, square: None, seed: 0 }
    }
}

impl Settings {
    /// Refuses values out of range.
    pub fn validate(&self) -> Result<()> {
        if !(0.0..=1.0).contains(&self.readability) {
            return Err(Error::new(format!(
                "the readability is {}, but must be from 0 to 1",
                self.readability
            )));
        }
        match self.square {
            Some(side) if !(side > 0.0 && side.is_finite()) => {
                Err(Error::new(format!("the side of a square is {side}, but must be above 0")))
            }
            _ => Ok(()),
        }
    }
}

/// The area of interest. The default is home, which holds every place.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "AnchoredArea"))]
#[serde(default)]
pub struct Area {
    /// East and north of home's centre, both in units of home's half-width.
    pub centre: [f64; 2],
    /// How many times narrower than home it is.
    pub zoom: f64,
    /// How far it is turned over the map, anticlockwise, in radians.
    pub turn: f64,
}

impl Default for Area {
    fn default() -> Self {
        Self { centre: [0.0; 2], zoom: 1.0, turn: 0.0 }
    }
}

impl Area {
    /// The nearest area whose numbers are safe to compute with.
    pub fn clamped(self) -> Self {
        let clamp =
            |value: f64, home: f64, min: f64| if value.is_nan() { home } else { value.clamp(min, 1e7) };
        Self {
            centre: self.centre.map(|offset| clamp(offset, 0.0, -1e7)),
            zoom: clamp(self.zoom, 1.0, 1e-5),
            turn: clamp(self.turn, 0.0, -1e7),
        }
    }
}
