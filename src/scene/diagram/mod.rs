//! 2D diagrams, such as routes, events, streamgraphs and anchored networks.
//!
//! A diagram moves only a part of itself when the user pans or zooms, so it is drawn anew for every [`Viewport`], as
//! shapes in CSS pixels from the top left. On the page a [`controller::DiagramController`] morphs and picks them,
//! and [`mesh`] tessellates them. `export` writes the same shapes as SVG.

pub mod clock;
pub mod controller;
mod map;
pub mod mesh;
mod morph;
mod painter;

use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};

pub use map::MapWindow;
pub use painter::{AROUND, Painter, hue};

use super::color::{Color, Theme};
use super::projection::Camera;

/// All that a diagram depends on besides the state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Viewport {
    /// The width and the height, in CSS pixels.
    pub size: DVec2,
    /// `None` is the home camera, which fits the diagram.
    pub camera: Option<Camera>,
    /// The id of the item under the pointer.
    pub hovered: Option<String>,
    /// How far the pointer is from the left, in a diagram that [`CameraLimits::follows_pointer`].
    pub pointer: Option<f64>,
}

impl Viewport {
    pub fn new(size: DVec2, camera: Option<Camera>) -> Self {
        Self { size, camera, hovered: None, pointer: None }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Diagram {
    /// The viewport that it was drawn for.
    pub viewport: Viewport,
    pub theme: Theme,
    /// The shapes, from the back to the front.
    pub shapes: Vec<DiagramShape>,
    /// The texts, which lie over the shapes.
    pub texts: Vec<Text>,
    /// What can be picked.
    pub items: Vec<Item>,
    /// How gestures move the camera.
    pub limits: CameraLimits,
    /// Whether the picture before should morph into this one.
    pub morphs: bool,
}

/// Something that can be picked.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Item {
    /// The id that a selection has for it.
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
    pub color: Color,
    pub form: ShapeGeometry,
}

/// The geometry of a [`DiagramShape`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ShapeGeometry {
    /// A line's points, its width, and whether it is dashed.
    Line(Vec<Vec2>, f32, bool),
    /// What lies between two lines with equally many points.
    Band([Vec<Vec2>; 2]),
    /// A disc's centre and radius.
    Disc(Vec2, f32),
    /// What an odd number of these rings enclose. Its edge is not smoothed.
    Area(Vec<Vec<Vec2>>),
}

/// The length of a dash, and of the gap after it.
pub const DASH: [f32; 2] = [5.0, 3.5];

/// A line of text.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Text {
    pub text: String,
    /// The position of its centre.
    pub at: DVec2,
    /// The font size, in CSS pixels.
    pub size: f64,
    /// The maximum width, whatever the typeface.
    pub width: f64,
    /// Its rotation, in radians clockwise.
    pub angle: f64,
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
    /// The minimum and the maximum zoom.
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
