//! The shapes that a file draws behind its nodes, such as the countries of a GMap.

use super::Position;

/// A polygon or a line, in the plane of the nodes' positions.
#[derive(Clone, Debug, PartialEq)]
pub struct Outline {
    /// At least two, or three if it is closed. A polygon may touch itself, and does not repeat its first point.
    pub points: Vec<Position>,
    /// Whether the last point is joined to the first.
    pub is_closed: bool,
    /// The colour inside, as sRGB and opacity, if it is filled.
    pub fill: Option<[u8; 4]>,
    /// The colour of the line, if one is drawn.
    pub stroke: Option<[u8; 4]>,
}
