//! The manifold as its drawing, its layers and its panel see it.

use super::predicting::PredictionStages;
use crate::data::{Coordinates, Dataset, Position};
use crate::manifold::findings::Mislocated;
use crate::manifold::{Manifold, ManifoldSeries, SeriesFrame};
use crate::scene::color::{Ramp, Theme};
use crate::scene::legend::Legend;
use crate::scene::projection::ScenePoint;
use crate::scene::relief::{Wash, interpolate};
use crate::scene::style::Style;

/// The manifold that is shown, with all that is known about it.
#[derive(Clone, Copy)]
pub struct Map<'a> {
    /// The final manifold of the snapshot, or a preview of it.
    pub manifold: &'a Manifold,
    /// A frame for each snapshot, even if there is only one; `None` in a preview.
    pub result: Option<&'a ManifoldSeries>,
    /// The index of the snapshot that is shown.
    pub snapshot: u32,
    pub data: &'a Dataset,
    /// `None` for a manifold by itself.
    pub predictions: Option<&'a PredictionStages>,
    pub style: &'a Style,
    pub theme: Theme,
}

impl<'a> Map<'a> {
    /// A manifold by itself, as in a thumbnail.
    pub fn alone(manifold: &'a Manifold, data: &'a Dataset, style: &'a Style, theme: Theme) -> Self {
        Self { manifold, result: None, snapshot: 0, data, predictions: None, style, theme }
    }

    /// The finished frames, if there are several.
    pub fn series(self) -> Option<&'a ManifoldSeries> {
        self.result.filter(|series| series.frames.len() > 1)
    }

    pub fn frames(self) -> &'a [SeriesFrame] {
        self.result.map_or(&[], |series| &series.frames)
    }

    pub fn is_geographic(self) -> bool {
        self.manifold.frame.coordinates == Coordinates::Geographic
    }

    /// The corner of the mesh that has the greatest coordinates. The least is opposite.
    pub fn corner(self) -> ScenePoint {
        ScenePoint::new(0.5, if self.manifold.is_globe() { 0.25 } else { 0.5 })
    }

    /// Whether a point is on the mesh.
    pub fn covers(self, point: ScenePoint) -> bool {
        point.abs().cmple(self.corner()).all()
    }

    /// The style's origin of predictions in mesh coordinates, if it is on the mesh.
    pub fn origin(self) -> Option<ScenePoint> {
        let [x, y] = self.style.origin?;
        Some(self.manifold.frame.to_mesh(Position { x, y }).into()).filter(|&point| self.covers(point))
    }

    /// Interpolates values that are laid out as the relief's samples.
    pub fn sample(self, values: &[f64], point: ScenePoint) -> f64 {
        interpolate(point, self.manifold.is_globe(), |sample| values[sample])
    }

    /// The style's factor on the heights. With more than 4, hills would reach the camera.
    pub fn relief(self) -> f64 {
        self.style.relief.clamp(0.0, 4.0)
    }

    /// The heights as they are shown.
    pub fn heights(self) -> Vec<f64> {
        self.manifold.mesh.display_heights.iter().map(|height| height * self.relief()).collect()
    }

    /// The course of an edge between two places, in steps that are short enough to lie on the surface.
    pub fn course(self, ends: [u32; 2]) -> Vec<ScenePoint> {
        /// In mesh units, or on the globe in radii.
        const STEP: f64 = 0.005;
        let mesh = self.manifold.base_mesh();
        let [a, b] =
            ends.map(|end| &self.manifold.places[end as usize]).map(|at| mesh.base_point([at.x, at.y]));
        let step = if mesh.is_globe() { 3.0 * STEP } else { STEP };
        let pieces = (mesh.distance(a, b) / step).ceil().max(1.0);
        let point = |piece: u32| mesh.coordinates(mesh.between(a, b, f64::from(piece) / pieces)).into();
        (0..=pieces as u32).map(point).collect()
    }

    /// The mislocated places that were dropped and lie on the mesh. A scene has them after the manifold's own.
    pub fn dropped_places(self) -> impl Iterator<Item = &'a Mislocated> {
        let mislocated = self.manifold.findings.mislocated.iter();
        mislocated.filter(move |place| place.dropped && self.covers(ScenePoint::new(place.x, place.y)))
    }

    /// The scene's node for a selection of one id, if that is a dropped place's.
    pub fn dropped_node(self, selection: &[String]) -> Option<u32> {
        let [id] = selection else { return None };
        Some((self.manifold.places.len() + self.dropped_places().position(|place| place.id == *id)?) as u32)
    }
}

/// The colours of a map that is drawn without its heights.
pub struct FlatPaint {
    /// A position along the ramp for each sample of the relief.
    pub tints: Vec<f64>,
    pub ramp: Ramp,
    pub washes: Vec<Wash>,
    pub legend: Legend,
}

/// The colours of the surface.
pub struct SurfacePaint {
    /// A position along the ramp, from 0 to 1, for each vertex.
    pub tints: Vec<f64>,
    /// `None` paints land and sea, with hills tinted by altitude.
    pub ramp: Option<Ramp>,
    pub legend: Legend,
}

impl SurfacePaint {
    /// A diverging scale whose colours are strongest at `±reach`.
    pub fn diverging(values: &[f64], reach: f64, title: String, ramp: Ramp, ticks: &[String]) -> Self {
        let tints = values.iter().map(|value| 0.5 + value / reach.max(f64::MIN_POSITIVE) / 2.0);
        Self {
            tints: tints.map(|tint| tint.clamp(-1.0, 2.0)).collect(),
            ramp: Some(ramp),
            legend: Legend::bar(title, &ramp, ticks),
        }
    }
}
