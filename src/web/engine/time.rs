//! Questions about a manifold through time, and its findings.

use wasm_bindgen::prelude::*;

use super::{Engine, thrown};
use crate::web::{from_js, to_js};

#[wasm_bindgen]
impl Engine {
    pub fn course(&mut self, ids: Vec<String>) -> Result<JsValue, JsValue> {
        Ok(to_js(&self.workspace()?.course(&ids)))
    }

    pub fn tile(&mut self, settings: JsValue, threshold_ms: f64) -> Result<JsValue, JsValue> {
        Ok(to_js(&self.workspace()?.tile(&from_js(settings)?, threshold_ms).map_err(thrown)?))
    }
}
