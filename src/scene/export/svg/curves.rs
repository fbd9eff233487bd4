//! A stroke as a projection shows it: cut into the stretches that are in view, each fitted with Bézier curves.

use glam::DVec2;

use super::path::{PathData, TOLERANCE};
use crate::scene::polyline::{Bounds, clip_segment, distance_to_segment};
use crate::scene::projection::{Projection, ScenePoint, ScreenPoint};

/// One copy of the geodesic between two points.
pub struct GeodesicCopy<'a> {
    pub projection: &'a dyn Projection,
    pub ends: [ScenePoint; 2],
    pub copy: u32,
}

/// A part of a geodesic that is equally faded throughout.
pub struct FadedPiece {
    /// The values of `t` at which it starts and ends.
    pub interval: [f64; 2],
    /// See [`fade`].
    pub fade: f64,
}

/// A screen point's factor on opacity, in twentieths so that few styles arise; 0 where it is cut off.
pub fn fade(screen: ScreenPoint) -> f64 {
    let is_kept = screen.clip.abs().max_element() <= 1.0 + 1e-9 && screen.at.is_finite();
    if is_kept { (screen.fade * 20.0).round() / 20.0 } else { 0.0 }
}

impl GeodesicCopy<'_> {
    /// The screen point at a fraction `t` of the geodesic.
    pub fn screen_point(&self, t: f64) -> ScreenPoint {
        self.projection.along(self.ends[0], self.ends[1], t, self.copy)
    }

    /// The stretches that are neither cut off nor hidden.
    pub fn visible_pieces(&self) -> Vec<FadedPiece> {
        /// CSS pixels between the screen points that are tried. A shorter stretch may be missed.
        const STRIDE: f64 = 12.0;
        let Some([first, last]) = self.unclipped() else { return Vec::new() };
        let [start, middle, end] = [first, (first + last) / 2.0, last].map(|t| self.screen_point(t));
        let steps =
            ((start.at.distance(middle.at) + middle.at.distance(end.at)) / STRIDE).ceil().clamp(1.0, 16.0);
        let mut visible_pieces = vec![FadedPiece { interval: [first; 2], fade: fade(start) }];
        for step in 1..=steps as u32 {
            let t = first + (last - first) * f64::from(step) / steps;
            let (next, current) = (fade(self.screen_point(t)), visible_pieces.len() - 1);
            let FadedPiece { interval: [_, reached], fade: before } = visible_pieces[current];
            if next == before {
                visible_pieces[current].interval[1] = t;
            } else {
                let [inside, beyond] = self.bisect([reached, t], before);
                visible_pieces[current].interval[1] = inside;
                visible_pieces.push(FadedPiece { interval: [beyond, t], fade: next });
            }
        }
        visible_pieces.retain(|piece| piece.fade > 0.0 && piece.interval[0] < piece.interval[1]);
        visible_pieces
    }

    /// The interval in which a straight geodesic is on its tile. Sampling points would miss a cut corner.
    fn unclipped(&self) -> Option<[f64; 2]> {
        if !self.projection.is_straight() || self.projection.copies() == 1 {
            return Some([0.0, 1.0]);
        }
        let (from, to) = (self.screen_point(0.0).clip, self.screen_point(1.0).clip);
        let inside = clip_segment(from, to, [-DVec2::ONE, DVec2::ONE]).filter(|[a, b]| a != b)?;
        Some(inside.map(|end| end.distance(from) / to.distance(from)))
    }

    /// Closes in on the `t` at which the fade stops being `before`.
    fn bisect(&self, interval: [f64; 2], before: f64) -> [f64; 2] {
        (0..10).fold(interval, |[low, high], _| {
            let middle = (low + high) / 2.0;
            if fade(self.screen_point(middle)) == before { [middle, high] } else { [low, middle] }
        })
    }

    /// Adds an interval of the geodesic to a path, without the parts that are far out of a window.
    pub fn trace(&self, [from, to]: [f64; 2], window: Bounds, path: &mut PathData) {
        /// An interval this short is not split further, which ends the search at a jump.
        const MIN_INTERVAL: f64 = 1e-5;
        let screen_points: [DVec2; 7] =
            std::array::from_fn(|i| self.screen_point(from + (to - from) * i as f64 / 6.0).at);
        let [a, _, b, _, c, _, d] = screen_points;
        if screen_points.iter().all(|&at| distance_to_segment(at, a, d) <= TOLERANCE) {
            return clip_segment(a, d, window).iter().for_each(|segment| path.add_curve(segment));
        }
        // The cubic through four of the screen points; the other three test it.
        let handle = |[a, b, c, d]: [DVec2; 4]| (18.0 * b - 5.0 * a - 9.0 * c + 2.0 * d) / 6.0;
        let controls = [a, handle([a, b, c, d]), handle([d, c, b, a]), d];
        let misses = [1, 3, 5].map(|i| bezier(controls, i as f64 / 6.0).distance(screen_points[i]));
        let error = misses.into_iter().fold(0.0, f64::max);
        let (low, high) = controls.iter().fold((a, a), |(low, high), &at| (low.min(at), high.max(at)));
        if (low - 2.0 * error).cmpgt(window[1]).any() || (high + 2.0 * error).cmplt(window[0]).any() {
            return;
        }
        if error <= TOLERANCE {
            path.add_curve(&controls);
        } else if to - from > MIN_INTERVAL {
            self.trace([from, (from + to) / 2.0], window, path);
            self.trace([(from + to) / 2.0, to], window, path);
        }
    }
}

fn bezier([a, b, c, d]: [DVec2; 4], t: f64) -> DVec2 {
    let s = 1.0 - t;
    s * s * (s * a + 3.0 * t * b) + t * t * (3.0 * s * c + t * d)
}
