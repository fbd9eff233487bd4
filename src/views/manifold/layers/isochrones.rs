//! Lines of equal delay on the map.

use glam::DVec2;

use crate::data::Sorting;
use crate::numeric::format::{duration, round_step};
use crate::scene::color::Color;
use crate::scene::contours::SampledFunction;
use crate::scene::labels::Note;
use crate::scene::marks::Marks;
use crate::scene::polyline;
use crate::scene::projection::ScenePoint;
use crate::views::manifold::map::Map;

/// Round delays at even steps.
#[derive(Clone, Copy)]
pub struct DelayScale {
    /// The interval between isochrones.
    pub step: f64,
    /// A multiple of `step`.
    pub reach: f64,
}

impl DelayScale {
    /// The scale that takes in a delay. `None` unless that is above 0.
    pub fn up_to(farthest_ms: f64) -> Option<Self> {
        /// About how many isochrones lie between the origin and the farthest place.
        const LINES: f64 = 12.0;
        let step = round_step(farthest_ms / LINES);
        (farthest_ms.is_normal() && step.is_normal())
            .then(|| Self { step, reach: (farthest_ms / step).ceil() * step })
    }

    pub fn levels(self) -> impl Iterator<Item = f64> {
        (1..=(self.reach / self.step).round() as u32).map(move |line| f64::from(line) * self.step)
    }

    /// The labels of its colour bar.
    pub fn ticks(self) -> [String; 3] {
        [0.0, 0.5, 1.0].map(|fraction| duration(fraction * self.reach))
    }
}

/// Draws the isochrones of one field of delays.
pub struct Isochrones<'a> {
    delays: SampledFunction,
    corner: ScenePoint,
    /// A factor on the lines' opacity at each point.
    strength_at: &'a dyn Fn(ScenePoint) -> f64,
}

impl<'a> Isochrones<'a> {
    pub fn new(
        map: Map,
        delay_at: &dyn Fn(ScenePoint) -> f64,
        strength_at: &'a dyn Fn(ScenePoint) -> f64,
    ) -> Self {
        /// Mesh units between samples: about half a cell of the default mesh.
        const SAMPLE_SPACING: f64 = 0.005;
        let corner = map.corner();
        let step = if map.manifold.is_globe() { SAMPLE_SPACING / 2.0 } else { SAMPLE_SPACING };
        // One sample beyond the mesh, so that the rings close outside it.
        let delays = SampledFunction::new([-corner - step, corner + step], step, |point| {
            delay_at(point.clamp(-corner, corner))
        });
        Self { delays, corner, strength_at }
    }

    /// Adds the lines of one delay, and gives that delay to write on them. Notes line up to the south of an `origin`,
    /// which is mostly empty, so that they read as a scale.
    pub fn draw(
        &self,
        level_ms: f64,
        origin: ScenePoint,
        color: Color,
        width: f32,
        marks: &mut Marks,
    ) -> Note {
        /// How many places a note may choose from.
        const CHOICES: usize = 24;
        /// A note goes only where its line is at least this strong.
        const MIN_STRENGTH: f64 = 0.6;
        let (rings, bounds) = (self.delays.rings(level_ms), [-self.corner, self.corner]);
        let lines: Vec<_> = rings.iter().flat_map(|ring| polyline::clip(ring, bounds)).collect();
        let mut all = lines.concat();
        all.retain(|&point| (self.strength_at)(point) >= MIN_STRENGTH);
        let mut points: Vec<ScenePoint> =
            all.iter().copied().step_by(all.len().div_ceil(CHOICES).max(1)).collect();
        let heading = |point: &ScenePoint| (*point - origin).normalize_or_zero().dot(DVec2::NEG_Y);
        points.order_by(|a, b| heading(b).total_cmp(&heading(a)));

        let first = marks.strokes.len();
        lines.into_iter().for_each(|line| marks.line(line, color, width));
        for mut stroke in marks.strokes.split_off(first) {
            // In a few steps, so that an SVG file has long paths.
            let strength =
                (5.0 * (self.strength_at)(marks.points[stroke.ends[0] as usize]).min(1.0)).round() / 5.0;
            stroke.color = color.with_opacity(color.opacity() * strength);
            marks.strokes.extend((strength > 0.0).then_some(stroke));
        }
        Note { text: duration(level_ms), points }
    }
}
