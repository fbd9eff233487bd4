//! A diagram on the page. It answers to the gestures of a [`super::SceneViewer`], so that one set of controls serves both.

use glam::DVec2;
use wasm_bindgen::prelude::*;

use crate::scene::diagram::controller::DiagramController;
use crate::scene::style::Items;
use crate::web::{from_js, to_js};

/// A diagram with its camera.
#[wasm_bindgen]
pub struct DiagramViewer(pub(super) DiagramController);

#[wasm_bindgen]
impl DiagramViewer {
    /// Starts from the engine's first diagram.
    #[wasm_bindgen(constructor)]
    pub fn new(diagram: &[u8], width: f64, height: f64, animated: bool) -> Self {
        let mut viewer = Self(DiagramController::new(postcard::from_bytes(diagram).unwrap_throw(), animated));
        viewer.resize(width, height, animated);
        viewer
    }

    pub fn apply(&mut self, diagram: &[u8]) {
        self.0.apply(postcard::from_bytes(diagram).unwrap_throw());
    }

    pub fn resize(&mut self, width: f64, height: f64, animated: bool) {
        (self.0.viewport.size, self.0.animated) = (DVec2::new(width, height), animated);
    }

    pub fn advance(&mut self, elapsed_ms: f64) -> bool {
        self.0.advance(elapsed_ms)
    }

    /// The viewport that the engine should draw the diagram for, unless it already has.
    #[wasm_bindgen(js_name = wantedViewport)]
    pub fn wanted_viewport(&self) -> Option<Vec<u8>> {
        (self.0.viewport != self.0.diagram.viewport)
            .then(|| postcard::to_allocvec(&self.0.viewport).unwrap_throw())
    }

    /// The texts that are on screen.
    pub fn texts(&self) -> JsValue {
        to_js(&self.0.shown().texts)
    }

    #[wasm_bindgen(js_name = nodeAt)]
    pub fn node_at(&self, x: f64, y: f64, slack: f64) -> Option<String> {
        Some(self.0.diagram.items[self.0.pick(DVec2::new(x, y), slack)? as usize].id.clone())
    }

    pub fn hover(&mut self, x: f64, y: f64, slack: f64) -> JsValue {
        let changed = self.0.hover(DVec2::new(x, y), slack);
        changed.map_or(JsValue::UNDEFINED, |item| to_js(&item.map(|item| (Items::Nodes, item))))
    }

    #[wasm_bindgen(js_name = screenPosition)]
    pub fn screen_position(&self, id: &str) -> Option<Vec<f64>> {
        Some(self.0.item(id)?.at?.to_array().to_vec())
    }

    pub fn camera(&self) -> JsValue {
        to_js(&self.0.viewport.camera)
    }

    #[wasm_bindgen(js_name = setCamera)]
    pub fn set_camera(&mut self, camera: JsValue, _fly: bool) -> Result<(), JsValue> {
        from_js(camera).map(|camera| self.0.viewport.camera = camera)
    }

    pub fn recentre(&mut self, id: &str) -> bool {
        self.0.recentre(id)
    }

    #[wasm_bindgen(js_name = recentreAt)]
    pub fn recentre_at(&mut self, x: f64, y: f64) {
        self.grab(x, y);
        self.0.drag(self.0.diagram.limits.origin, 1.0);
    }

    /// Where the camera's centre is drawn.
    pub fn middle(&self) -> Vec<f64> {
        self.0.diagram.limits.origin.to_array().to_vec()
    }

    pub fn grab(&mut self, x: f64, y: f64) {
        self.0.grab(DVec2::new(x, y));
    }

    pub fn drag(&mut self, x: f64, y: f64, pinch: f64) {
        self.0.drag(DVec2::new(x, y), pinch);
    }

    /// Nothing is left to do at the end of a gesture.
    pub fn release(&self) {}

    pub fn zoom(&mut self, x: f64, y: f64, factor: f64) {
        self.grab(x, y);
        self.drag(x, y, factor);
    }

    /// Turns the map of an anchored network, in radians.
    pub fn orbit(&mut self, turn: f64, _tilt: f64) {
        self.0.turn(turn);
    }
}
