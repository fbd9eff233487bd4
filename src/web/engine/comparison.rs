//! Questions about the other embedding methods.

use wasm_bindgen::prelude::*;

use super::{Engine, thrown};
use crate::web::to_js;

#[wasm_bindgen]
extern "C" {
    /// Finer than `Date`, and there in workers too.
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn now_ms() -> f64;
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(js_name = compareMethods)]
    pub fn compare_methods(&mut self, anew: bool) -> Result<JsValue, JsValue> {
        Ok(to_js(&self.workspace()?.compare_methods(anew, || now_ms() / 1000.0).map_err(thrown)?))
    }

    #[wasm_bindgen(js_name = surveyDimensions)]
    pub fn survey_dimensions(&mut self, anew: bool) -> Result<JsValue, JsValue> {
        Ok(to_js(&self.workspace()?.survey_dimensions(anew).map_err(thrown)?))
    }
}
