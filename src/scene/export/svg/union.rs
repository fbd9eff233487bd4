//! Joins triangles into the rings round them. Sides that two triangles share cancel out.

use std::collections::BTreeMap;

use glam::DVec2;

use crate::scene::polyline::Bounds;
use crate::scene::projection::ScreenPoint;

/// Corners are rounded to this many parts of a CSS pixel, so that shared ones are equal.
const UNITS_PER_PIXEL: f64 = 50.0;

/// From each corner, the corners to which a side leads that no other has cancelled.
#[derive(Default)]
pub struct Union(BTreeMap<[i64; 2], Vec<[i64; 2]>>);

impl Union {
    /// Adds the part of a triangle that lies within its clip region, unless all of it is outside a window.
    pub fn add(&mut self, [a, b, c]: [ScreenPoint; 3], [low, high]: Bounds) {
        if a.at.max(b.at).max(c.at).cmplt(low).any() || a.at.min(b.at).min(c.at).cmpgt(high).any() {
            return;
        }
        let turns_left = (b.at - a.at).perp_dot(c.at - a.at) > 0.0;
        let triangle = if turns_left { vec![a, b, c] } else { vec![a, c, b] };
        let polygon = [DVec2::X, DVec2::Y, -DVec2::X, -DVec2::Y].into_iter().fold(triangle, cut);
        let corner = |index: usize| {
            (polygon[index % polygon.len()].at * UNITS_PER_PIXEL).round().as_i64vec2().to_array()
        };
        for (from, to) in (0..polygon.len()).map(|index| (corner(index), corner(index + 1))) {
            let back = self.0.entry(to).or_default();
            match back.iter().position(|&end| end == from) {
                Some(side) => drop(back.swap_remove(side)),
                None if from != to => self.0.entry(from).or_default().push(to),
                None => {}
            }
        }
    }

    /// Closed lines, to fill by the nonzero rule. As many sides leave each corner as enter it.
    pub fn rings(mut self) -> Vec<Vec<DVec2>> {
        let starts: Vec<[i64; 2]> = self.0.keys().copied().collect();
        let ring = |start: [i64; 2]| {
            let corners = std::iter::successors(Some(start), |corner| self.0.get_mut(corner)?.pop());
            corners
                .map(|corner| DVec2::from(corner.map(|part| part as f64)) / UNITS_PER_PIXEL)
                .collect::<Vec<_>>()
        };
        starts.into_iter().map(ring).filter(|ring| ring.len() > 1).collect()
    }
}

/// The part of a convex polygon whose clip is at most 1 in a direction (Sutherland and Hodgman, 1974).
fn cut(polygon: Vec<ScreenPoint>, direction: DVec2) -> Vec<ScreenPoint> {
    let mut kept = Vec::new();
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let [before, after] = [from, to].map(|point| point.clip.dot(direction) - 1.0);
        kept.extend((before <= 0.0).then_some(from));
        if (before <= 0.0) != (after <= 0.0) {
            let t = before / (before - after);
            kept.push(ScreenPoint { at: from.at.lerp(to.at, t), clip: from.clip.lerp(to.clip, t), ..from });
        }
    }
    kept
}
