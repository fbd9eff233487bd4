//! Makes a study for the builder page.

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::{files_of, thrown};
use crate::error::Warning;
use crate::study::{Design, NamedGraph, Setup, StudyBuilder};
use crate::task::{Progress, Stepper};
use crate::web::{from_js, to_js};

/// Gives the default `[design, setup]`.
#[wasm_bindgen(js_name = studyDefaults)]
pub fn study_defaults() -> JsValue {
    to_js(&(Design::default(), Setup::default()))
}

/// Throws if a setup would fail once participants have come.
#[wasm_bindgen(js_name = checkSetup)]
pub fn check_setup(setup: JsValue) -> Result<(), JsValue> {
    from_js::<Setup>(setup)?.validate().map_err(thrown)
}

/// A study in the making.
#[wasm_bindgen]
pub struct StudyMaker(StudyBuilder, Vec<Warning>);

#[wasm_bindgen]
impl StudyMaker {
    /// Each of the files is one graph.
    #[wasm_bindgen(constructor)]
    pub fn new(design: JsValue, files: &Array) -> Result<Self, JsValue> {
        let (sources, warnings) = NamedGraph::read_all(files_of(files)).map_err(thrown)?;
        Ok(Self(StudyBuilder::new(from_js(design)?, sources).map_err(thrown)?, warnings))
    }

    /// Does a slice, and gives the finished fraction; or nothing, once all is done.
    pub fn step(&mut self) -> Option<f64> {
        if let Progress::Working(fraction) = self.0.step() { Some(fraction) } else { None }
    }

    /// Gives `[study, warnings]`, with the default setup.
    pub fn finish(self) -> Result<JsValue, JsValue> {
        Ok(to_js(&(self.0.study(Setup::default()).map_err(thrown)?, self.1)))
    }
}
