//! A diagram on the page: it morphs, says what is under the pointer, and turns gestures into the next [`Viewport`].

use glam::{DVec2, Vec2};

use super::{Diagram, Item, ShapeGeometry, Viewport, morph};
use crate::scene::polyline::distance_to_segment;
use crate::scene::projection::Camera;

const MORPH_MS: f64 = 450.0;

/// The latest diagram, and what the user has done since.
pub struct DiagramController {
    /// The latest diagram from the worker.
    pub diagram: Diagram,
    /// The viewport that the next diagram should be drawn for.
    pub viewport: Viewport,
    /// Whether changes morph.
    pub animated: bool,
    /// During a morph: the diagram that it starts from, the milliseconds so far, and the diagram that is shown.
    morph: Option<(Diagram, f64, Diagram)>,
    /// What a drag holds, in the camera's units, and the zoom at its start.
    held: (DVec2, f64),
}

impl DiagramController {
    pub fn new(diagram: Diagram, animated: bool) -> Self {
        Self { viewport: diagram.viewport.clone(), diagram, animated, morph: None, held: (DVec2::ZERO, 1.0) }
    }

    /// What is on screen.
    pub fn shown(&self) -> &Diagram {
        self.morph.as_ref().map_or(&self.diagram, |morph| &morph.2)
    }

    /// Takes in a later diagram.
    pub fn apply(&mut self, diagram: Diagram) {
        let [old, new] = [&self.diagram.viewport, &diagram.viewport];
        if (old.camera, old.size) != (new.camera, new.size) {
            self.morph = None;
        } else if diagram.morphs && self.animated {
            self.morph = Some((self.shown().clone(), 0.0, self.shown().clone()));
        }
        self.diagram = diagram;
    }

    /// Lets time pass. Says whether anything is still in motion.
    pub fn advance(&mut self, elapsed_ms: f64) -> bool {
        self.morph = self.morph.take().and_then(|(from, past_ms, _)| {
            let t = Some((past_ms + elapsed_ms) / MORPH_MS).filter(|&t| t < 1.0)?;
            let shown = morph::between(&from, &self.diagram, (1.0 - (1.0 - t).powi(3)) as f32);
            Some((from, past_ms + elapsed_ms, shown))
        });
        self.morph.is_some()
    }

    /// The item with an id.
    pub fn item(&self, id: &str) -> Option<&Item> {
        self.diagram.items.iter().find(|item| item.id == id)
    }

    /// The item of the front shape at a position or, failing that, of the nearest within some pixels.
    pub fn pick(&self, at: DVec2, slack: f64) -> Option<u32> {
        let shapes = self.diagram.shapes.iter().rev();
        let hits = shapes.filter_map(|shape| Some((shape.item?, distance(&shape.form, at).max(0.0))));
        hits.filter(|hit| hit.1 <= slack).min_by(|a, b| a.1.total_cmp(&b.1)).map(|hit| hit.0)
    }

    /// Notes what is under the pointer; with no slack, nothing is. Gives that if the viewport has changed.
    pub fn hover(&mut self, at: DVec2, slack: f64) -> Option<Option<u32>> {
        let item = (slack > 0.0).then(|| self.pick(at, slack)).flatten();
        let hovered = item.map(|item| self.diagram.items[item as usize].id.clone());
        let pointer = item.filter(|_| self.diagram.limits.follows_pointer).map(|_| at.x);
        let next = Viewport { hovered, pointer, ..self.viewport.clone() };
        (std::mem::replace(&mut self.viewport, next) != self.viewport).then_some(item)
    }

    fn camera(&self) -> Camera {
        self.diagram.limits.allowed(self.viewport.camera)
    }

    fn go(&mut self, camera: Camera) {
        self.viewport.camera =
            Some(self.diagram.limits.allowed(Some(camera))).filter(|to| *to != Camera::default());
    }

    /// Takes hold of what is at a position.
    pub fn grab(&mut self, at: DVec2) {
        let camera = self.camera();
        self.held = (DVec2::from(camera.centre) + self.diagram.limits.offset(&camera, at), camera.zoom);
    }

    /// Brings what is held to a position, at `pinch` times the zoom at which it was grabbed.
    pub fn drag(&mut self, at: DVec2, pinch: f64) {
        let limits = self.diagram.limits;
        let camera = limits.allowed(Some(Camera { zoom: self.held.1 * pinch, ..self.camera() }));
        self.go(camera.at(self.held.0 - limits.offset(&camera, at)));
    }

    /// Turns the camera, if it can, by some radians.
    pub fn turn(&mut self, by: f64) {
        self.go(Camera { turn: self.camera().turn + by, ..self.camera() });
    }

    /// Brings an item to the middle, if it moves with the camera. Says whether there is one.
    pub fn recentre(&mut self, id: &str) -> bool {
        let focus = self.item(id).map(|item| item.focus);
        focus.flatten().into_iter().for_each(|focus| self.go(self.camera().at(focus)));
        focus.is_some()
    }
}

/// Zero or less inside.
fn distance(form: &ShapeGeometry, at: DVec2) -> f64 {
    let from_line = |points: &[Vec2]| {
        let pieces = points.array_windows().map(|[a, b]| distance_to_segment(at, a.as_dvec2(), b.as_dvec2()));
        pieces.fold(f64::INFINITY, f64::min)
    };
    let is_within = |ring: &mut dyn Iterator<Item = (&Vec2, &Vec2)>| {
        let at = at.as_vec2();
        let is_right = |(a, b): &(&Vec2, &Vec2)| {
            (a.y > at.y) != (b.y > at.y) && at.x < a.x + (at.y - a.y) / (b.y - a.y) * (b.x - a.x)
        };
        ring.filter(is_right).count() % 2 == 1
    };
    match form {
        ShapeGeometry::Line(points, width, _) => from_line(points) - f64::from(*width) / 2.0,
        ShapeGeometry::Disc(centre, radius) => at.distance(centre.as_dvec2()) - f64::from(*radius),
        ShapeGeometry::Band([low, high]) => {
            let ring = low.iter().chain(high.iter().rev());
            if is_within(&mut ring.clone().zip(ring.cycle().skip(1))) { 0.0 } else { f64::INFINITY }
        }
        ShapeGeometry::Area(_) => f64::INFINITY,
    }
}
