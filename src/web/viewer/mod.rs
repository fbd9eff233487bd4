//! The page's module: it explores and draws what the engine sends, and computes nothing else.
//!
//! Positions here are CSS pixels from the canvas's top left.

mod canvas;
mod diagram;

use glam::DVec2;
use wasm_bindgen::prelude::*;

use super::{from_js, to_js};
use crate::scene::explorer::{Explorer, Hit};
use crate::scene::labels::{Rectangle, from_top_left};
use crate::scene::navigator::Navigator;
use crate::scene::{Scene, Update};
use crate::state::State;

/// A state with every field that is missing filled in. Throws if one has the wrong type.
#[wasm_bindgen(js_name = completeState)]
pub fn complete_state(state: JsValue) -> Result<JsValue, JsValue> {
    Ok(to_js(&from_js::<State>(state)?))
}

/// The update that starts a [`SceneViewer`] of `[graph, condition, highlighted, look]`, unless its study is damaged.
#[wasm_bindgen]
pub fn stimulus(question: JsValue) -> Result<Option<Vec<u8>>, JsValue> {
    let (graph, condition, highlighted, look): (_, _, Vec<String>, _) = from_js(question)?;
    let scene = Scene::of_stimulus(&graph, condition, &highlighted, look);
    Ok(scene.map(|scene| {
        postcard::to_allocvec(&Update { scene: Some(scene), ..Update::default() }).unwrap_throw()
    }))
}

/// A scene with its camera.
#[wasm_bindgen]
pub struct SceneViewer(Explorer);

fn decode(update: &[u8]) -> Update {
    postcard::from_bytes(update).unwrap_throw()
}

/// Boxes from the left, top, right and bottom of each.
fn rectangles(sides: &[f64]) -> Vec<Rectangle> {
    let corners =
        |sides: &[f64; 4]| Rectangle { low: DVec2::from_slice(sides), high: DVec2::from_slice(&sides[2..]) };
    sides.as_chunks().0.iter().map(corners).collect()
}

impl SceneViewer {
    fn at(&self, x: f64, y: f64) -> DVec2 {
        (DVec2::new(x, y) - self.0.navigator.viewport / 2.0) * DVec2::new(1.0, -1.0)
    }

    fn steer(&mut self, gesture: impl FnOnce(&mut Navigator, &Scene)) {
        gesture(&mut self.0.navigator, &self.0.scene);
    }
}

#[wasm_bindgen]
impl SceneViewer {
    /// Starts from the engine's first update.
    #[wasm_bindgen(constructor)]
    pub fn new(update: &[u8], width: f64, height: f64, animated: bool) -> Self {
        let mut navigator = Navigator::default();
        (navigator.viewport, navigator.animated) = (DVec2::new(width, height), animated);
        Self(Explorer::new(decode(update), navigator).unwrap_throw())
    }

    /// Takes in a later update.
    pub fn apply(&mut self, update: &[u8]) {
        self.0.apply(decode(update));
    }

    /// Sets the canvas's size, and whether changes animate.
    pub fn resize(&mut self, width: f64, height: f64, animated: bool) {
        self.0.navigator.animated = animated;
        self.0.resize(DVec2::new(width, height));
    }

    /// Advances the animations. Returns whether anything is still in motion.
    pub fn advance(&mut self, elapsed_ms: f64) -> bool {
        self.0.advance(elapsed_ms)
    }

    /// Sets the boxes that must not cover the data at home, by the left, top, right and bottom of each. The camera
    /// `glides` aside, or else jumps. Returns whether the home camera has changed.
    #[wasm_bindgen(js_name = keepClear)]
    pub fn keep_clear(&mut self, controls: &[f64], glides: bool) -> bool {
        let before = self.0.navigator.home();
        self.0.keep_clear(rectangles(controls), glides);
        self.0.navigator.home() != before
    }

    /// Whether any of some boxes covers a node at home.
    #[wasm_bindgen(js_name = isCoveredBy)]
    pub fn is_covered_by(&self, boxes: &[f64]) -> bool {
        self.0.navigator.is_covered_by(&self.0.scene, &rectangles(boxes))
    }

    /// `[text, left, middle, width, is a hub, leader line]` for each label. `reserved` has the boxes to keep clear, as
    /// in `keepClear`, and `measure` gives the width of a text.
    pub fn labels(&mut self, reserved: &[f64], measure: &js_sys::Function) -> JsValue {
        let mut measure = |text: &str| {
            measure.call1(&JsValue::NULL, &text.into()).ok().and_then(|w| w.as_f64()).unwrap_or(0.0)
        };
        let labels = self.0.labels(&rectangles(reserved), &mut measure).into_iter().map(|label| {
            let Rectangle { low, high } = label.area;
            (label.text, low.x, low.y.midpoint(high.y), high.x - low.x, label.is_hub, label.leader)
        });
        to_js(&labels.collect::<Vec<_>>())
    }

    /// The id of the node near a position.
    #[wasm_bindgen(js_name = nodeAt)]
    pub fn node_at(&self, x: f64, y: f64, slack: f64) -> Option<String> {
        let Hit::Node(node) = self.0.pick(self.at(x, y), slack)? else { return None };
        Some(self.0.scene.ids[node as usize].clone())
    }

    /// The ids of the two ends of the edge near a position.
    #[wasm_bindgen(js_name = edgeAt)]
    pub fn edge_at(&self, x: f64, y: f64, slack: f64) -> Option<Vec<String>> {
        let (Hit::Stroke(stroke), scene) = (self.0.pick(self.at(x, y), slack)?, &self.0.scene) else {
            return None;
        };
        Some(scene.graph.strokes[stroke as usize].ends.map(|end| scene.ids[end as usize].clone()).into())
    }

    /// The point of the space at a position, unless that is beside the space.
    #[wasm_bindgen(js_name = pointAt)]
    pub fn point_at(&self, x: f64, y: f64) -> Option<Vec<f64>> {
        let (at, projection) = (self.at(x, y), self.0.navigator.projection(&self.0.scene));
        let point = projection.unproject(at);
        (projection.project(point).at.distance(projection.fold(at)) < 2.0).then(|| point.to_array().to_vec())
    }

    /// Highlights what is near a position. If that has changed, gives the query for its details, or null.
    pub fn hover(&mut self, x: f64, y: f64, slack: f64) -> JsValue {
        use crate::scene::style::Items;
        let hit = if slack > 0.0 { self.0.pick(self.at(x, y), slack) } else { None };
        let item = hit.map(|hit| match hit {
            Hit::Node(node) => (Items::Nodes, node),
            Hit::Stroke(stroke) => (Items::Edges, self.0.scene.edges[stroke as usize]),
        });
        if self.0.hover(hit) { to_js(&item) } else { JsValue::UNDEFINED }
    }

    /// `[x, y]` of the node with an id, unless it is hidden.
    #[wasm_bindgen(js_name = screenPosition)]
    pub fn screen_position(&self, id: &str) -> Option<Vec<f64>> {
        let at = self.0.screen_position(self.0.scene.node(id)?)?;
        Some(from_top_left(at, self.0.navigator.viewport).to_array().to_vec())
    }

    /// Flies so that the nodes with these ids are in view. Returns whether it knows any of them.
    pub fn frame(&mut self, ids: Vec<String>) -> bool {
        let nodes: Vec<u32> = ids.iter().filter_map(|id| self.0.scene.node(id)).collect();
        if !nodes.is_empty() {
            self.0.frame(&nodes);
            self.0.rest();
        }
        !nodes.is_empty()
    }

    /// Flies to the nodes with these ids, unless they are all in plain view.
    pub fn reveal(&mut self, ids: Vec<String>) {
        let nodes: Vec<u32> = ids.iter().filter_map(|id| self.0.scene.node(id)).collect();
        self.0.reveal(&nodes);
        self.0.rest();
    }

    /// Whether an id is that of a node, hidden or not, or of a place that was merged into one.
    pub fn has(&self, id: &str) -> bool {
        self.0.scene.node(id).is_some()
    }

    /// Where the camera's centre is drawn, which on a doughnut is the front of the ring.
    pub fn middle(&self) -> Vec<f64> {
        let navigator = &self.0.navigator;
        from_top_left(navigator.projection(&self.0.scene).focus(), navigator.viewport).to_array().to_vec()
    }

    /// The camera, or null while it is at home.
    pub fn camera(&self) -> JsValue {
        to_js(&self.0.navigator.chosen())
    }

    /// Moves to a camera, or with null to home.
    #[wasm_bindgen(js_name = setCamera)]
    pub fn set_camera(&mut self, camera: JsValue, fly: bool) -> Result<(), JsValue> {
        let camera = from_js(camera)?;
        self.steer(
            |navigator, scene| if fly { navigator.fly(scene, camera) } else { navigator.jump(scene, camera) },
        );
        self.0.rest();
        Ok(())
    }

    /// Flies to the node with an id. Returns whether there is one.
    pub fn recentre(&mut self, id: &str) -> bool {
        let Some(node) = self.0.scene.node(id) else { return false };
        self.steer(|navigator, scene| navigator.recentre(scene, scene.graph.points[node as usize]));
        self.0.rest();
        true
    }

    /// Flies to what is at a position.
    #[wasm_bindgen(js_name = recentreAt)]
    pub fn recentre_at(&mut self, x: f64, y: f64) {
        let at = self.at(x, y);
        self.steer(|navigator, scene| navigator.recentre(scene, navigator.projection(scene).unproject(at)));
        self.0.rest();
    }

    /// Takes hold of what is at a position.
    pub fn grab(&mut self, x: f64, y: f64) {
        let at = self.at(x, y);
        self.steer(|navigator, scene| navigator.grab(scene, at));
    }

    /// Brings what is held to a position, at `pinch` times the zoom at which it was grabbed.
    pub fn drag(&mut self, x: f64, y: f64, pinch: f64) {
        let at = self.at(x, y);
        self.steer(|navigator, scene| navigator.drag(scene, at, pinch));
    }

    /// Ends a gesture.
    pub fn release(&mut self) {
        self.steer(Navigator::release);
        self.0.rest();
    }

    /// Zooms about a position.
    pub fn zoom(&mut self, x: f64, y: f64, factor: f64) {
        let at = self.at(x, y);
        self.steer(|navigator, scene| navigator.zoom(scene, at, factor));
    }

    /// Turns and tilts the terrain, in radians.
    pub fn orbit(&mut self, turn: f64, tilt: f64) {
        self.steer(|navigator, scene| navigator.orbit(scene, turn, tilt));
    }

    /// Flies to the top view of the terrain, or back from it.
    #[wasm_bindgen(js_name = lookDown)]
    pub fn look_down(&mut self) {
        self.steer(Navigator::look_down);
    }
}
