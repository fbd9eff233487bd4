//! Draws a diagram, a shape at a time, and keeps its labels apart.

use std::f64::consts::TAU;
use std::hash::{DefaultHasher, Hash, Hasher};

use glam::{DVec2, Vec2};

use super::{CameraLimits, Diagram, DiagramShape, Item, ShapeGeometry, Text, Viewport};
use crate::scene::color::{Color, Palette, Theme};
use crate::scene::export::text_width;
use crate::scene::legend::Legend;
use crate::scene::polyline::Bounds;
use crate::scene::projection::Camera;

/// The page's typeface is this much wider than the one whose widths are known.
const WIDER: f64 = 1.07;
/// The view switcher covers this much of the top.
const TOP_BAR: f64 = 50.0;
const LONGEST_LABEL: usize = 40;

/// A diagram in the making.
pub struct Painter<'a> {
    pub diagram: Diagram,
    pub legends: Vec<Legend>,
    pub palette: Palette,
    /// The ids that the user has selected.
    pub selection: &'a [String],
    /// The part of the viewport to draw in.
    pub frame: Bounds,
    /// The boxes of the labels so far.
    taken: Vec<Bounds>,
}

fn single(points: impl IntoIterator<Item = DVec2>) -> Vec<Vec2> {
    points.into_iter().map(|point| point.as_vec2()).collect()
}

impl DiagramShape {
    /// Lets the shape morph into the shape with the same name in the next picture.
    pub fn named(&mut self, part: &str, id: &str) -> &mut Self {
        let mut hasher = DefaultHasher::new();
        (part, id).hash(&mut hasher);
        self.key = hasher.finish() | 1;
        self
    }

    /// Lets the shape be picked as an item.
    pub fn of(&mut self, item: u32) -> &mut Self {
        self.item = Some(item);
        self
    }

    /// Makes a line dashed or solid.
    pub fn dashed(&mut self, is_dashed: bool) -> &mut Self {
        if let ShapeGeometry::Line(_, _, dashed) = &mut self.form {
            *dashed = is_dashed;
        }
        self
    }
}

impl<'a> Painter<'a> {
    pub fn new(viewport: Viewport, theme: Theme, selection: &'a [String]) -> Self {
        let size = viewport.size.max(DVec2::splat(160.0)).min(DVec2::splat(1e5));
        let (shapes, texts, items, limits) = Default::default();
        Self {
            diagram: Diagram { viewport, theme, shapes, texts, items, limits, morphs: false },
            legends: Vec::new(),
            palette: theme.palette(),
            selection,
            frame: [DVec2::new(12.0, TOP_BAR), size - DVec2::new(12.0, 10.0)],
            taken: Vec::new(),
        }
    }

    /// Sets how gestures move the camera, and gives the camera within those limits.
    pub fn limit_camera(&mut self, limits: CameraLimits) -> Camera {
        self.diagram.limits = limits;
        limits.allowed(self.diagram.viewport.camera)
    }

    /// Whether the pointer is on an id.
    pub fn is_hovered(&self, id: &str) -> bool {
        self.diagram.viewport.hovered.as_deref() == Some(id)
    }

    /// Whether an id is selected, or under the pointer.
    pub fn is_marked(&self, id: &str) -> bool {
        self.is_hovered(id) || self.selection.iter().any(|picked| picked == id)
    }

    /// The [`hue`] of an index in the diagram's theme.
    pub fn hue(&self, index: usize) -> Color {
        hue(self.diagram.theme, index)
    }

    /// Adds something that can be picked, and gives its index.
    pub fn item(&mut self, id: &str, at: DVec2, focus: Option<DVec2>) -> u32 {
        let is_seen = at.cmpge(DVec2::ZERO).all() && at.cmple(self.diagram.viewport.size).all();
        self.diagram.items.push(Item { id: id.to_owned(), at: is_seen.then_some(at), focus });
        self.diagram.items.len() as u32 - 1
    }

    fn add(&mut self, form: ShapeGeometry, color: Color) -> &mut DiagramShape {
        self.diagram.shapes.push_mut(DiagramShape { key: 0, item: None, color, form })
    }

    pub fn line(&mut self, points: &[DVec2], color: Color, width: f64) -> &mut DiagramShape {
        self.add(ShapeGeometry::Line(single(points.iter().copied()), width as f32, false), color)
    }

    /// Fills what lies between two lines with equally many points.
    pub fn band(&mut self, sides: [&[DVec2]; 2], color: Color) -> &mut DiagramShape {
        self.add(ShapeGeometry::Band(sides.map(|side| single(side.iter().copied()))), color)
    }

    pub fn disc(&mut self, centre: DVec2, radius: f64, color: Color) -> &mut DiagramShape {
        self.add(ShapeGeometry::Disc(centre.as_vec2(), radius as f32), color)
    }

    /// Fills what an odd number of rings enclose.
    pub fn area(&mut self, rings: Vec<Vec<DVec2>>, color: Color) -> &mut DiagramShape {
        self.add(ShapeGeometry::Area(rings.into_iter().map(single).collect()), color)
    }

    /// Adds an item's disc with a rim round it. Both morph, under the item's id and `part`.
    pub fn dot(&mut self, (part, item): (&str, u32), centre: DVec2, radius: f64, [fill, rim]: [Color; 2]) {
        let id = format!("{part} {}", self.diagram.items[item as usize].id);
        self.disc(centre, radius + (0.25 * radius).min(1.2), rim).named("rim", &id).of(item);
        self.disc(centre, radius, fill).named("dot", &id).of(item);
    }

    /// Points along a circle between two angles, clockwise from the top.
    pub fn arc(centre: DVec2, radius: f64, [from, to]: [f64; 2]) -> Vec<DVec2> {
        let pieces = ((to - from).abs() / TAU * 14.0 * radius.sqrt()).ceil().clamp(2.0, 360.0);
        let angles = (0..=pieces as usize).map(|piece| from + (to - from) * piece as f64 / pieces);
        angles.map(|angle| centre + Self::heading(angle) * radius).collect()
    }

    /// The direction of an angle, clockwise from the top.
    pub fn heading(angle: f64) -> DVec2 {
        DVec2::new(angle.sin(), -angle.cos())
    }

    /// How wide a text is at a size.
    pub fn width(text: &str, size: f64) -> f64 {
        WIDER * text_width(text, size)
    }

    /// A user's text, cut to the length of a label.
    pub fn shortened(text: &str) -> String {
        let cut =
            text.char_indices().nth(LONGEST_LABEL).map(|_| text.chars().take(LONGEST_LABEL - 1).chain(['…']));
        cut.map_or_else(|| text.to_owned(), Iterator::collect)
    }

    /// Writes a text round a position, whatever else is there.
    pub fn text(&mut self, text: &str, at: DVec2, size: f64, color: Color) -> &mut Text {
        let (text, width) = (text.to_owned(), Self::width(text, size));
        self.diagram.texts.push_mut(Text { text, at, size, width, angle: 0.0, color, has_halo: false })
    }

    /// Writes a text along a circle, at an angle from the top, and never upside down.
    pub fn text_round(&mut self, text: &str, at: DVec2, angle: f64, size: f64, color: Color) {
        self.text(text, at, size, color).angle = if angle.cos() < 0.0 { angle + TAU / 2.0 } else { angle };
        let (along, across) = (DVec2::from_angle(angle).abs(), Self::heading(angle).abs());
        self.reserve(at, (along * Self::width(text, size) + across * size) / 2.0);
    }

    /// Keeps labels out of a box, given by its middle and half its size.
    pub fn reserve(&mut self, at: DVec2, half: DVec2) {
        self.taken.push([at - half, at + half]);
    }

    /// Writes a text beside a mark, in the first of some directions that is free. Says whether one was.
    pub fn label(
        &mut self,
        text: &str,
        (at, radius): (DVec2, f64),
        directions: &[DVec2],
        size: f64,
        color: Color,
    ) -> bool {
        let text = Self::shortened(text);
        let half = DVec2::new(Self::width(&text, size) + 2.0, size + 1.0) / 2.0;
        let beside = |direction: &DVec2| {
            at + *direction * (radius + 2.0) + (*direction * 1.6).clamp(DVec2::NEG_ONE, DVec2::ONE) * half
        };
        let is_free = |middle: &DVec2| {
            let (low, high) = (middle - half, middle + half);
            let is_inside = low.cmpge(self.frame[0] - 10.0).all() && high.cmple(self.frame[1] + 10.0).all();
            is_inside && !self.taken.iter().any(|[from, to]| low.cmplt(*to).all() && high.cmpgt(*from).all())
        };
        let Some(middle) = directions.iter().map(beside).find(is_free) else { return false };
        self.reserve(middle, half);
        self.text(&text, middle, size, color).has_halo = true;
        true
    }
}

/// Above, to the right, to the left and below.
pub const AROUND: [DVec2; 4] = [DVec2::NEG_Y, DVec2::X, DVec2::NEG_X, DVec2::Y];

/// One of a run of colours that tell neighbours apart.
pub fn hue(theme: Theme, index: usize) -> Color {
    let (hues, Palette { ink, land, .. }) = (theme.categories(), theme.palette());
    let (towards, t) = [(ink, 0.0), (ink, 0.35), (land, 0.35)][index / hues.len() % 3];
    hues[index % hues.len()].mix(towards, t)
}
