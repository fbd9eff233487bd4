//! The flat views: routes, events, streams and anchored networks.
//!
//! Each moves only a part of itself when the user pans or zooms, so it is drawn anew for every [`Viewport`], as
//! shapes in CSS pixels from the top left. On the page a [`controller::DiagramController`] morphs and picks them, and [`mesh`]
//! makes triangles of them. `export` writes the same shapes as SVG.

pub mod anchored;
pub mod clock;
pub mod controller;
pub mod events;
mod map;
pub mod mesh;
mod morph;
mod painter;
pub mod routes;
pub mod stream;

use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};

pub use painter::{Painter, hue};

use super::color::{Color, Theme};
use super::projection::Camera;

/// All that a diagram depends on besides the state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Viewport {
    /// In CSS pixels.
    pub viewport: DVec2,
    /// `None` is home.
    pub camera: Option<Camera>,
    /// The id of the item under the pointer.
    pub hovered: Option<String>,
    /// How far the pointer is from the left, in a diagram that [`CameraLimits::follows_pointer`].
    pub pointer: Option<f64>,
}

impl Viewport {
    /// With no pointer.
    pub fn new(viewport: DVec2, camera: Option<Camera>) -> Self {
        Self { viewport, camera, hovered: None, pointer: None }
    }
}

/// One picture.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Diagram {
    /// What it was drawn for.
    pub sight: Viewport,
    /// Its colours.
    pub theme: Theme,
    /// From the back to the front.
    pub shapes: Vec<DiagramShape>,
    /// Over the shapes.
    pub texts: Vec<Text>,
    /// What can be picked.
    pub items: Vec<Item>,
    /// What gestures do.
    pub steering: CameraLimits,
    /// Whether the picture before should morph into this one.
    pub morphs: bool,
}

/// Something with an id.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Item {
    /// As in a selection.
    pub id: String,
    /// Where it is shown, if it is.
    pub at: Option<DVec2>,
    /// The camera's centre that brings it to the middle, if any does.
    pub focus: Option<DVec2>,
}

/// A mark of one colour.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DiagramShape {
    /// Shapes with the same key in two pictures morph into each other; 0 for none.
    pub key: u64,
    /// The index of the item that it stands for.
    pub item: Option<u32>,
    /// With its opacity.
    pub color: Color,
    /// What it looks like.
    pub form: ShapeGeometry,
}

/// The geometry of a [`DiagramShape`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ShapeGeometry {
    /// Its points, its width, and whether it is dashed.
    Line(Vec<Vec2>, f32, bool),
    /// What lies between two lines with equally many points.
    Band([Vec<Vec2>; 2]),
    /// Its centre and radius.
    Disc(Vec2, f32),
    /// What an odd number of these rings enclose. Its edge is not smoothed.
    Area(Vec<Vec<Vec2>>),
}

/// The length of a dash, and of the gap after it.
pub const DASH: [f32; 2] = [5.0, 3.5];

/// A line of text.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Text {
    /// Only ever shown.
    pub text: String,
    /// Its middle.
    pub at: DVec2,
    /// Of the type.
    pub size: f64,
    /// The most that it may take, whatever the type face.
    pub width: f64,
    /// In radians, clockwise.
    pub angle: f64,
    /// Its ink.
    pub color: Color,
    /// Whether it stands over other marks, and needs a rim.
    pub has_halo: bool,
}

/// How a camera moves a diagram. At home its centre is the origin, and its zoom is 1.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct CameraLimits {
    /// Where the camera's centre is shown.
    pub origin: DVec2,
    /// The pixels to the right and upward for one unit of the camera at zoom 1. With 0, that axis stands still.
    pub unit: DVec2,
    /// The least and the greatest.
    pub zooms: [f64; 2],
    /// How far the centre may go. With `None`, only so far that nothing beyond ±1 shows.
    pub reach: Option<f64>,
    /// Whether the camera can turn.
    pub turns: bool,
    /// Whether the picture changes as the pointer moves over one item.
    pub follows_pointer: bool,
}

impl CameraLimits {
    /// The nearest camera that is allowed.
    pub fn allowed(&self, camera: Option<Camera>) -> Camera {
        let Camera { centre, zoom, turn, .. } = camera.unwrap_or_default();
        let zoom = zoom.min(self.zooms[1]).max(self.zooms[0]);
        let reach = self.reach.unwrap_or(1.0 - 1.0 / zoom);
        let centre = centre.map(|along| along.min(reach).max(-reach));
        Camera { centre, zoom, turn: if self.turns { turn } else { 0.0 }, tilt: 0.0 }
    }

    /// From the camera's centre to what is at a position, in the camera's units.
    pub fn offset(&self, camera: &Camera, at: DVec2) -> DVec2 {
        let pixels = (at - self.origin) * DVec2::new(1.0, -1.0);
        let units =
            DVec2::select(self.unit.cmpeq(DVec2::ZERO), DVec2::ZERO, pixels / (self.unit * camera.zoom));
        DVec2::from_angle(camera.turn).rotate(units)
    }

    /// Where a point in the camera's units is shown, by a camera that does not turn.
    pub fn show(&self, camera: &Camera, point: DVec2) -> DVec2 {
        self.origin + (point - DVec2::from(camera.centre)) * self.unit * DVec2::new(camera.zoom, -camera.zoom)
    }
}
