//! What the rest of the drawing code needs to know of a space, apart from where its points appear.

use glam::DVec2;

use super::{Camera, Projection, ScenePoint};
use crate::geometry::AnyGeometry;

/// Takes the points of one line.
pub type LineSink<'a> = &'a mut dyn FnMut(&mut dyn Iterator<Item = ScenePoint>);

/// A space as it is shown, whatever the camera.
pub trait SpaceModel {
    /// The projection for a camera that is within [`Self::camera_bounds`].
    fn projection(&self, camera: Camera, viewport: DVec2) -> Box<dyn Projection + '_>;

    /// The nearest centre that a camera may have, and its least and greatest zoom.
    fn camera_bounds(&self, centre: DVec2) -> (DVec2, [f64; 2]);

    fn appearance(&self) -> Appearance;

    /// The scene point of a node's coordinates in a result.
    fn scene_point(&self, coordinates: &[f64]) -> ScenePoint {
        // In other dimensions than 2, these are the first two principal axes.
        ScenePoint::new(coordinates[0], coordinates.get(1).copied().unwrap_or(0.0))
    }

    /// The point at a fraction `t` of the line that an edge from `a` to `b` takes.
    fn between(&self, a: ScenePoint, b: ScenePoint, t: f64) -> ScenePoint;

    /// The width and height of a picture of some points. Only their ratio matters.
    fn extent(&self, points: &[ScenePoint]) -> DVec2;

    /// Draws the grid or tiling that shows the shape of the space. An endless one is made round the camera.
    fn graticule(&self, camera: Camera, viewport: DVec2, draw: LineSink);

    /// How to build the regions round this many nodes.
    fn region_mesh(&self, nodes: usize) -> RegionMesh;
}

/// The ways in which the picture of one space differs from that of another.
#[derive(Clone, Copy)]
pub struct Appearance {
    /// Whether the space has no size or rim of its own, so that a drawing is scaled into the unit disk.
    pub is_scale_free: bool,
    /// Whether the projection makes marks smaller where they crowd.
    pub shrinks_marks: bool,
    /// Whether marks may be small all over the picture, so that small ones must be labelled too.
    pub labels_small_marks: bool,
    /// What a study's stimulus lies on, if that is round.
    pub round_body: Option<RoundBody>,
    pub shading: Shading,
    /// Cells along a side of the base mesh that the shader draws under the marks.
    pub base_cells: u32,
    /// Straight lines must be fainter, or they would pass for edges.
    pub graticule_opacity: f64,
    /// Whether the graticule's segments are geodesics, and not short pieces of other curves.
    pub has_geodesic_graticule: bool,
    /// The radius at which a circle begins to overlap itself.
    pub max_circle_radius: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RoundBody {
    Disk,
    Globe,
}

/// How an SVG figure paints the space under the marks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shading {
    /// The outline, in one colour.
    Plain,
    /// A disk that darkens toward its rim.
    Disk,
    /// A lit sphere.
    Ball,
    /// A disk of radius 2 in one colour: the near half of a stereographic sphere.
    Hemisphere,
    /// A lit ring between the two loops of the outline.
    Ring,
    /// Three by three tiles, with seams, and a veil over all but the middle one.
    Tiling,
}

/// The geometry and the resolution of a space's regions.
#[derive(Clone, Copy)]
pub struct RegionMesh {
    pub geometry: AnyGeometry,
    /// The longest line that looks straight.
    pub max_segment: f64,
    /// The radius of the largest disc that a region may be made of.
    pub max_radius: f64,
}

/// The `count + 1` even steps from 0 to 1.
pub fn steps(count: u32) -> impl Iterator<Item = f64> {
    (0..=count).map(move |step| f64::from(step) / f64::from(count))
}
