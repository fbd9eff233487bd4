//! Makes and reads studies for the builder page.

use js_sys::{Array, JSON};
use wasm_bindgen::prelude::*;

use super::{files_of, thrown};
use crate::error::{Error, Warning};
use crate::formats::File;
use crate::study::{Design, NamedGraph, Setup, Study, StudyBuilder, response_files};
use crate::task::{Progress, Stepper};
use crate::web::{from_js, to_js};

/// Gives the default `[design, setup]`.
#[wasm_bindgen(js_name = studyDefaults)]
pub fn study_defaults() -> JsValue {
    to_js(&(Design::default(), Setup::default()))
}

/// Throws if a setup would fail once participants have come.
#[wasm_bindgen(js_name = checkSetup)]
pub fn check_setup(setup: JsValue, is_for_publishing: bool) -> Result<(), JsValue> {
    let setup: Setup = from_js(setup)?;
    if is_for_publishing { setup.validate_for_publishing() } else { setup.validate() }.map_err(thrown)
}

/// The study in a study file or a published page, with its answer keys.
#[wasm_bindgen(js_name = readStudy)]
pub fn read_study(name: &str, bytes: &[u8]) -> Result<JsValue, JsValue> {
    let study = Study::read(bytes).unwrap_or_else(|| Err(Error::new("this is not a study file")));
    Ok(to_js(&study.map_err(|error| thrown(error.in_file(name)))?))
}

/// The `geodesica/responses` objects in a file, as the command finds them. Their fields are not checked.
#[wasm_bindgen(js_name = readResponses)]
pub fn read_responses(name: String, bytes: Vec<u8>) -> Result<JsValue, JsValue> {
    let found = response_files::read(&File { name, bytes }, Ok, &mut Vec::new()).map_err(thrown)?;
    let all = found.into_iter().flat_map(|submission| submission.responses).collect();
    JSON::parse(&serde_json::Value::Array(all).to_string())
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
