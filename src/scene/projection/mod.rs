//! Cameras, and the projections from each space to the screen.
//!
//! A [`Projection`] is a camera looking at a space through a viewport. It serves picking, labels, gestures and SVG in
//! f64. The GPU draws through its twin in `shaders/projection/`, from [`Projection::encode`] and
//! [`Projection::uniform`].
//!
//! Each space has a file with its projection and its [`SpaceModel`]. `any` lists them.

mod any;
mod doughnut;
mod earth;
mod equal_earth;
mod hyperbolic;
mod hyperbolic_tiling;
mod model;
mod plane;
mod sphere;
mod terrain;
mod torus;
mod world;

use glam::{DMat3, DVec2, DVec3};
use serde::{Deserialize, Serialize};

pub use any::SceneSpace;
pub use earth::{globe_point, globe_vector};
pub use hyperbolic::{seen_from, unseen_from};
pub use model::{Appearance, RegionMesh, RoundBody, Shading, SpaceModel};
pub use sphere::{polar_of, vector_of};
pub use torus::TorusPicture;
pub use world::WorldMap;

/// A point of a space. On the terrain: mesh coordinates, which on the globe are turns of longitude and
/// latitude. In the plane: Cartesian, scaled so that the graph
/// lies in the unit disk. In the hyperbolic plane and on the sphere: distance and direction from the origin
/// or north pole. On the torus: fractions of its periods.
pub type ScenePoint = DVec2;

/// Where the user is looking. It is stored in sessions and links.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct Camera {
    /// The point of the space in the middle of the picture.
    pub centre: [f64; 2],
    /// At 1, the space's natural size fills the viewport.
    pub zoom: f64,
    /// Radians about the vertical of the terrain, or about the line of sight to the sphere.
    pub turn: f64,
    /// Radians from looking straight down on the terrain.
    pub tilt: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self { centre: [0.0; 2], zoom: 1.0, turn: 0.0, tilt: 0.0 }
    }
}

impl Camera {
    /// This camera, centred on another point.
    pub fn at(self, centre: ScenePoint) -> Self {
        Self { centre: centre.into(), ..self }
    }

    fn point(&self) -> ScenePoint {
        self.centre.into()
    }
}

/// Where and how a point appears.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScreenPoint {
    /// CSS pixels from the middle of the viewport, with y upward.
    pub at: DVec2,
    /// A factor on the size of marks.
    pub size: f64,
    /// A factor on their opacity: below 1 on the far side of a globe, 0 behind something.
    pub fade: f64,
    /// On a space that wraps, the screen point is cut off unless both numbers are within ±1.
    pub clip: DVec2,
}

impl ScreenPoint {
    fn plain(at: DVec2) -> Self {
        Self { at, size: 1.0, fade: 1.0, clip: DVec2::ZERO }
    }

    /// Whether the screen point is in full view within a viewport.
    pub fn is_shown(&self, viewport: DVec2) -> bool {
        self.fade > 0.5 && self.at.abs().cmple(viewport / 2.0).all()
    }
}

/// What a projection's shader needs to know of it.
#[derive(Clone, Copy, Debug, Default)]
pub struct ProjectionUniform {
    /// From the space to the camera's axes: right, up and toward the eye.
    pub axes: DMat3,
    /// Numbers that each projection gives its own meaning.
    pub shape: [f64; 4],
    /// CSS pixels for a unit of the projection.
    pub scale: f64,
    /// The variant of the projection.
    pub model: u32,
}

/// A camera looking at a space through a viewport.
pub trait Projection {
    /// Where a point appears.
    fn project(&self, point: ScenePoint) -> ScreenPoint;

    /// The point that appears at a screen position, or the nearest one if the position is off the space.
    fn unproject(&self, at: DVec2) -> ScenePoint;

    /// This camera, moved so that `point` appears at `at`. A drag derives each camera from the one at
    /// which it began, so that going round a loop brings back the same picture.
    fn holding(&self, point: ScenePoint, at: DVec2) -> Camera;

    /// This camera, moved so that the whole picture shifts by some pixels. `None` if a move changes the picture itself.
    fn panned(&self, _by: DVec2) -> Option<Camera> {
        None
    }

    /// The camera at a fraction of the way to `goal`.
    fn toward(&self, goal: Camera, t: f64) -> Camera;

    /// The camera that shows all of `points` best.
    fn home(&self, points: &[ScenePoint]) -> Camera;

    /// The screen positions that the home camera keeps in sight for some points. On a terrain they allow for its heights,
    /// but do not follow them.
    fn footprint(&self, points: &[ScenePoint]) -> Vec<DVec2> {
        points.iter().map(|&point| self.project(point).at).collect()
    }

    /// The point at a distance and direction from another.
    fn offset(&self, from: ScenePoint, distance: f64, direction: f64) -> ScenePoint;

    /// The screen point at a fraction `t` of the geodesic from `a` to `b`, in one of its [`Self::copies`].
    /// Even steps of `t` are even on screen rather than in the space.
    fn along(&self, a: ScenePoint, b: ScenePoint, t: f64, copy: u32) -> ScreenPoint;

    /// The edge of the space on screen, as closed loops to fill by the even-odd rule. None if it has no edge.
    fn outline(&self) -> Vec<Vec<DVec2>> {
        Vec::new()
    }

    /// How many times a mark is drawn to cover every piece of it that wraps round.
    fn copies(&self) -> u32 {
        1
    }

    /// Whether geodesics look straight, so that one segment draws each.
    fn is_straight(&self) -> bool {
        false
    }

    /// The screen position at which [`Self::project`] puts what is seen at `at`, on a space that repeats.
    fn fold(&self, at: DVec2) -> DVec2 {
        at
    }

    /// Where a recentred point appears.
    fn focus(&self) -> DVec2 {
        DVec2::ZERO
    }

    /// A point as the shader reads it. It does not depend on the camera.
    fn encode(&self, point: ScenePoint) -> [u32; 4];

    /// The rest of what the shader reads.
    fn uniform(&self) -> ProjectionUniform;
}

/// The fraction of the viewport that a fitted picture fills.
const FILL: f64 = 0.92;

/// CSS pixels for a unit, such that a shape that reaches `reach` from the middle fits the viewport.
fn fitting_scale(viewport: DVec2, reach: DVec2) -> f64 {
    FILL * (viewport / 2.0 / reach.max(DVec2::splat(1e-12))).min_element()
}

/// The corners of the box round some positions.
fn bounds(positions: impl Iterator<Item = DVec2>) -> (DVec2, DVec2) {
    positions.map(|at| (at, at)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
}

/// The factor on the zoom that makes screen positions fill the viewport, but never shrinks them. A single position
/// leaves it alone.
fn fitting_zoom(screen_points: impl Iterator<Item = DVec2>, viewport: DVec2) -> f64 {
    let reach = screen_points.fold(DVec2::ZERO, |reach, at| reach.max(at.abs()));
    let factor = FILL * fitting_scale(viewport, reach);
    // Coming a little closer would only crop the rim, which says what space this is.
    if reach.max_element() < 1e-6 || factor < 1.5 { 1.0 } else { factor }
}

/// Everything of a camera but its centre, at a fraction of the way to another.
fn blend(from: Camera, to: Camera, t: f64) -> Camera {
    Camera {
        centre: from.centre,
        zoom: from.zoom * (to.zoom / from.zoom).powf(t),
        turn: from.turn + t * wrap_angle(to.turn - from.turn),
        tilt: from.tilt + t * (to.tilt - from.tilt),
    }
}

/// The unit vector at a fraction `t` of the great circle between two. Antipodes get a fixed choice.
fn arc(a: DVec3, b: DVec3, t: f64) -> DVec3 {
    let angle = t * 2.0 * a.distance(b).atan2((a + b).length());
    let heading = (b - a * a.dot(b)).try_normalize().unwrap_or_else(|| a.any_orthonormal_vector());
    a * angle.cos() + heading * angle.sin()
}

/// Wraps an angle into ±π.
fn wrap_angle(angle: f64) -> f64 {
    angle - std::f64::consts::TAU * (angle / std::f64::consts::TAU).round()
}

/// A closed curve from its points at angles round a turn.
fn ring(point_at: impl Fn(f64) -> DVec2) -> Vec<DVec2> {
    const POINTS: u32 = 360;
    (0..POINTS).map(|step| point_at(f64::from(step) / f64::from(POINTS) * std::f64::consts::TAU)).collect()
}

fn float_bits(numbers: [f64; 4]) -> [u32; 4] {
    numbers.map(|number| (number as f32).to_bits())
}

/// A fraction of a turn in 32-bit fixed point, where subtraction is exact and wraps as the turn does.
fn fixed_point(turns: f64) -> u32 {
    (turns.rem_euclid(1.0) * 2_f64.powi(32)).round() as u64 as u32
}
