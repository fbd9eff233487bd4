//! Finds room for the name of a hub, which must be shown however crowded its surroundings are.

use std::f64::consts::TAU;

use glam::DVec2;

use super::rectangle::Rectangle;
use crate::scene::polyline::clip_segment;

/// CSS pixels between a dot and its label. All but the first need a leader line.
const GAPS: [f64; 5] = [3.0, 20.0, 32.0, 46.0, 66.0];
const DIRECTIONS: u32 = 16;

/// What a hub's label must keep off, and what it had better.
pub struct Surroundings<'a> {
    pub viewport: DVec2,
    /// Controls, labels and the hubs' dots.
    pub taken: &'a [Rectangle],
    /// All dots, and pieces of the main strokes.
    pub marks: &'a [Rectangle],
}

impl Surroundings<'_> {
    /// The best box of a `half` size for the hub at `dot`, and its leader line if it stands off.
    ///
    /// A position costs its gap in pixels, and the more for each thing that it hides or is confused with.
    pub fn place(&self, dot: Rectangle, half: DVec2) -> Option<(Rectangle, Option<[DVec2; 2]>)> {
        const HIDDEN_MARK: f64 = 5.0;
        const CROSSING: f64 = 60.0;
        const NEARBY_RIVAL: f64 = 30.0;
        let (centre, radius) = (dot.middle(), (dot.high.x - dot.low.x) / 2.0);
        let (mut best, mut least) = (None, f64::INFINITY);
        for gap in GAPS {
            for turn in (0..DIRECTIONS).map(|step| f64::from(step) / f64::from(DIRECTIONS)) {
                let heading = DVec2::from_angle(-TAU * turn);
                let leader = [radius, radius + gap].map(|reach| centre + heading * reach);
                // The line ends at the middle of a side, or toward the corner if it is slanted.
                let middle = leader[1] + half * (1.5 * heading).clamp(DVec2::NEG_ONE, DVec2::ONE);
                let area = Rectangle::around(middle, half);
                // Beside the dot reads best, and to its right best of all.
                let mut cost = gap + 2.0 * heading.y.abs() - 0.5 * heading.x;
                if cost >= least || !area.grown(DVec2::X * 1.5).is_free(self.viewport, self.taken) {
                    continue;
                }
                let count = |boxes: &[Rectangle], counts: &dyn Fn(&Rectangle) -> bool| {
                    boxes.iter().filter(|&other| *other != dot && counts(other)).count() as f64
                };
                let is_crossed =
                    |other: &Rectangle| clip_segment(leader[0], leader[1], [other.low, other.high]).is_some();
                // A dot of about the hub's size, next to the label, would be taken for the one that it names.
                let is_rival = |other: &Rectangle| {
                    other.high.x - other.low.x > 1.5 * radius
                        && other.grown(DVec2::splat(7.0)).overlaps(&area)
                };
                cost += HIDDEN_MARK * count(self.marks, &|mark| mark.overlaps(&area))
                    + CROSSING * count(self.taken, &is_crossed)
                    + NEARBY_RIVAL * count(self.marks, &is_rival);
                if cost < least {
                    (best, least) = (Some((area, (gap > GAPS[0]).then_some(leader))), cost);
                }
            }
        }
        best
    }
}
