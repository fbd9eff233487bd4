//! Lines of equal predicted delay round a point of a manifold.

use glam::DVec2;

use super::color::Theme;
use super::contours::SampledFunction;
use super::labels::Note;
use super::marks::Marks;
use super::polyline;
use super::projection::ScenePoint;
use super::style::Style;
use crate::data::{Position, Sorting};
use crate::manifold::Manifold;
use crate::numeric::format::{duration, round_step};

impl Style {
    /// The style's origin in mesh coordinates, if it is on the mesh.
    pub fn origin_on(&self, manifold: &Manifold) -> Option<ScenePoint> {
        let [x, y] = self.origin?;
        Some(manifold.frame.to_mesh(Position { x, y }).into()).filter(|&point| manifold.covers(point))
    }
}

impl Manifold {
    /// The corner of its mesh that has the greatest coordinates. The least is opposite.
    fn corner(&self) -> ScenePoint {
        ScenePoint::new(0.5, if self.is_globe() { 0.25 } else { 0.5 })
    }

    /// Whether a point is on its mesh.
    pub fn covers(&self, point: ScenePoint) -> bool {
        point.abs().cmple(self.corner()).all()
    }
}

/// The delay that a surface predicts from one point to every other.
pub struct Delays {
    /// In milliseconds, for each vertex.
    pub at_vertices: Vec<f64>,
    /// The interval between isochrones.
    step: f64,
    /// A multiple of `step` that takes in every place.
    pub reach: f64,
    origin: ScenePoint,
}

impl Delays {
    /// `None` if the manifold predicts nothing, as without measured delays.
    pub fn from(manifold: &Manifold, origin: ScenePoint) -> Option<Self> {
        /// About how many isochrones lie between the origin and the farthest place.
        const LINES: f64 = 12.0;
        let (at_vertices, sampler) = (manifold.delays_from(origin.into())?, manifold.sampler());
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
    pub fn isochrones(&self, manifold: &Manifold, theme: Theme) -> (Marks, Vec<Note>) {
        /// Mesh units between samples: about half a cell of the usual mesh.
        const FINENESS: f64 = 0.005;
        /// How many places a note may choose from.
        const CHOICES: usize = 24;
        let (sampler, corner) = (manifold.sampler(), manifold.corner());
        let step = if manifold.is_globe() { FINENESS / 2.0 } else { FINENESS };
        // One sample beyond the mesh, so that the rings close outside it.
        let field = SampledFunction::new([-corner - step, corner + step], step, |point| {
            sampler.at(&self.at_vertices, point.clamp(-corner, corner).into())
        });
        // Notes line up on the way to the open ground in the south, where they read as a scale.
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
