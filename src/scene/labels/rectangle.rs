//! Boxes on the page.

use glam::DVec2;

/// A box in CSS pixels from the viewport's top left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle {
    /// The top left corner.
    pub low: DVec2,
    /// The bottom right corner.
    pub high: DVec2,
}

impl Rectangle {
    pub(in crate::scene) fn around(middle: DVec2, half: DVec2) -> Self {
        Self { low: middle - half, high: middle + half }
    }

    pub(in crate::scene) fn middle(&self) -> DVec2 {
        self.low.midpoint(self.high)
    }

    /// This box with a margin on each side.
    pub(in crate::scene) fn grown(&self, margin: DVec2) -> Self {
        Self { low: self.low - margin, high: self.high + margin }
    }

    pub(in crate::scene) fn overlaps(&self, other: &Self) -> bool {
        self.low.cmplt(other.high).all() && other.low.cmplt(self.high).all()
    }

    /// Whether it lies within a viewport, and overlaps none of some boxes.
    pub(super) fn is_free(&self, viewport: DVec2, taken: &[Self]) -> bool {
        self.low.min_element() >= 0.0
            && self.high.cmple(viewport).all()
            && !taken.iter().any(|other| other.overlaps(self))
    }
}

/// Converts from a projection's screen coordinates, whose origin is in the middle with y upward, to the
/// page's.
pub fn from_top_left(at: DVec2, viewport: DVec2) -> DVec2 {
    viewport / 2.0 + DVec2::new(at.x, -at.y)
}
