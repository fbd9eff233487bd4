//! Lines of equal predicted delay round a point of a manifold.

use glam::DVec2;

use crate::data::Sorting;
use crate::manifold::Manifold;
use crate::numeric::format::{duration, round_step};
use crate::scene::contours::SampledFunction;
use crate::scene::labels::Note;
use crate::scene::marks::Marks;
use crate::scene::polyline;
use crate::scene::projection::ScenePoint;
use crate::views::manifold::map::Map;

/// The delay that a surface predicts from one point to every other.
pub struct DelayField {
    /// In milliseconds, for each vertex.
    pub at_vertices: Vec<f64>,
    /// The interval between isochrones.
    step: f64,
    /// A multiple of `step` that takes in every place.
    pub reach: f64,
    origin: ScenePoint,
}

impl DelayField {
    /// `None` if the manifold predicts nothing, as without measured delays.
    pub fn new(manifold: &Manifold, origin: ScenePoint) -> Option<Self> {
        /// About how many isochrones lie between the origin and the farthest place.
        const LINES: f64 = 12.0;
        let (at_vertices, sampler) = (manifold.delays_from(origin.into())?, manifold.base_mesh());
        let at_places = manifold.places.iter().map(|place| sampler.at(&at_vertices, [place.x, place.y]));
        let farthest = at_places.fold(0.0, f64::max);
        let step = round_step(farthest / LINES);
        (farthest.is_normal() && step.is_normal()).then(|| Self {
            at_vertices,
            step,
            reach: (farthest / step).ceil() * step,
            origin,
        })
    }

    /// The isochrones, and the delay of each to write on it.
    pub fn isochrones(&self, map: Map) -> (Marks, Vec<Note>) {
        /// Mesh units between samples: about half a cell of the default mesh.
        const SAMPLE_SPACING: f64 = 0.005;
        /// How many places a note may choose from.
        const CHOICES: usize = 24;
        let Map { manifold, theme, .. } = map;
        let (sampler, corner) = (manifold.base_mesh(), map.corner());
        let step = if manifold.is_globe() { SAMPLE_SPACING / 2.0 } else { SAMPLE_SPACING };
        // One sample beyond the mesh, so that the rings close outside it.
        let field = SampledFunction::new([-corner - step, corner + step], step, |point| {
            sampler.at(&self.at_vertices, point.clamp(-corner, corner).into())
        });
        // Notes line up towards the south, which is mostly empty, so that they read as a scale.
        let heading = |point: &ScenePoint| (*point - self.origin).normalize_or_zero().dot(DVec2::NEG_Y);
        let (mut marks, mut notes) = (Marks::default(), Vec::new());
        for level in (1..=(self.reach / self.step).round() as u32).map(|line| f64::from(line) * self.step) {
            let lines: Vec<_> =
                field.rings(level).iter().flat_map(|ring| polyline::clip(ring, [-corner, corner])).collect();
            let all = lines.concat();
            let mut points: Vec<ScenePoint> =
                all.iter().copied().step_by(all.len().div_ceil(CHOICES).max(1)).collect();
            points.order_by(|a, b| heading(b).total_cmp(&heading(a)));
            notes.push(Note { text: duration(level), points });
            lines.into_iter().for_each(|line| marks.line(line, theme.palette().accent, 1.5));
        }
        (marks, notes)
    }
}
