//! The world's coasts and borders, as `scripts/make-atlas.ts` packs them.
//!
//! The file is a run of lines in postcard's encoding (varints, zigzag for signed ones). Each is its kind,
//! the number of its points, and for each the step from the point before, on a grid over Mercator's map.
//! A border that two countries share is there once. A coast has the land on its right. A line that crosses
//! ±180° runs on past it.

use glam::{DVec2, IVec2};
use serde::{Deserialize, Serialize};

const ATLAS: &[u8] = include_bytes!("../../../assets/atlas.bin");
const STEPS_PER_TURN: f64 = 65_536.0;

/// The kind of a line on the map. The atlas file stores these by their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum LineKind {
    /// The edge of a sea or a lake.
    Coast,
    /// A border between countries.
    Country,
    /// A border between states or provinces; in the plane, a grid line.
    State,
}

/// A coast or a border.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MapLine {
    pub kind: LineKind,
    /// In mesh coordinates; at least two.
    pub points: Vec<DVec2>,
}

/// Every line, in the coordinates of [`crate::geometry::earth::mercator`].
pub fn lines() -> impl Iterator<Item = MapLine> {
    let (mut rest, mut position) = (ATLAS, IVec2::ZERO);
    std::iter::from_fn(move || {
        let ((kind, steps), after) = postcard::take_from_bytes::<(LineKind, Vec<[i32; 2]>)>(rest).ok()?;
        rest = after;
        let advance = |step: [i32; 2]| -> DVec2 {
            position += IVec2::from(step);
            position.as_dvec2() / STEPS_PER_TURN
        };
        Some(MapLine { kind, points: steps.into_iter().map(advance).collect() })
    })
}
