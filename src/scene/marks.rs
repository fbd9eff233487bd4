//! The marks that a picture is made of. They are plain data, laid out as the shaders read them.

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

use super::color::Color;
use super::projection::ScenePoint;

/// A line between two of [`Marks::points`].
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub struct Stroke {
    pub ends: [u32; 2],
    pub color: Color,
    /// The size in CSS pixels.
    pub width: f32,
}

/// A disc on one of [`Marks::points`].
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub struct Dot {
    pub point: u32,
    /// In CSS pixels; 0 for a node that a filter hides.
    pub radius: f32,
    pub fill: Color,
    /// The colour of a thin ring round the disc.
    pub rim: Color,
}

/// A triangle of [`Marks::points`]. Its sides are straight on screen, so it must be small in its space.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub struct Fill {
    /// The corners may be in either winding order.
    pub corners: [u32; 3],
    pub color: Color,
}

/// One layer of a picture: fills, then strokes, then arrowheads, then dots.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Marks {
    /// What the marks refer to, by index.
    pub points: Vec<ScenePoint>,
    /// Whether strokes are geodesics. If not, they are short pieces of a curve, straight on screen.
    pub curved: bool,
    /// Their edges are not smoothed, so that neighbours meet without a seam.
    pub fills: Vec<Fill>,
    pub strokes: Vec<Stroke>,
    /// Each is an arrowhead a little past the middle of the stroke.
    pub arrows: Vec<Stroke>,
    pub dots: Vec<Dot>,
}

impl Marks {
    /// No marks yet, with strokes that will be geodesics.
    pub fn geodesics() -> Self {
        Self { curved: true, ..Self::default() }
    }

    fn add(&mut self, point: ScenePoint) -> u32 {
        self.points.push(point);
        self.points.len() as u32 - 1
    }

    /// Adds a stroke from each point to the next.
    pub fn line(&mut self, points: impl IntoIterator<Item = ScenePoint>, color: Color, width: f32) {
        let first = self.points.len() as u32;
        self.points.extend(points);
        let later = first + 1..self.points.len() as u32;
        self.strokes.extend(later.map(|end| Stroke { ends: [end - 1, end], color, width }));
    }

    pub fn dot(&mut self, at: ScenePoint, radius: f32, fill: Color, rim: Color) {
        let point = self.add(at);
        self.dots.push(Dot { point, radius, fill, rim });
    }
}
