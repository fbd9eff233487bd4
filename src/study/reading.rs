//! Opens a study file or a published page. It may have been edited, so nothing in it is trusted.

use std::collections::{BTreeMap, HashSet};

use serde::Deserialize;

use super::{Question, Study, StudyGraph, StudyLayout, TaskQuery};
use crate::embedding::Space;
use crate::error::{Error, Result};

/// The element of a published page that holds its study. `www/study/file.ts` writes the same.
const PAGE_ELEMENT: [&str; 2] = [r#"<script type="application/json" id="study">"#, "</script>"];

impl Study {
    /// The study that a study file or a published page holds, or `None` if the bytes claim to be neither.
    ///
    /// Every answer key is computed again: one that is missing is filled in, and one that is wrong is refused.
    pub fn read(bytes: &[u8]) -> Option<Result<Self>> {
        #[derive(Deserialize)]
        struct Head {
            version: u32,
        }
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let json = within_page(bytes).unwrap_or(bytes);
        let mark = b"\"geodesica/study\"";
        // Within a JSON string, as in a participant's comment, the closing quote would be escaped.
        position(json, mark).map(|_| {
            let damaged =
                |cause: serde_json::Error| Error::at(cause.line(), format!("this study is damaged: {cause}"));
            let Head { version } = serde_json::from_slice(json).map_err(damaged)?;
            if version != 1 {
                return Err(Error::new(format!(
                    "this release cannot open version {version} of \"geodesica/study\""
                )));
            }
            let mut study: Self = serde_json::from_slice(json).map_err(damaged)?;
            study.design.validate()?;
            study.setup.validate()?;
            study
                .validate_content()
                .map_err(|cause| Error::new(format!("this study is damaged: {cause}")))?;
            Ok(study)
        })
    }

    /// The study without its answer keys.
    pub fn published(mut self) -> Self {
        self.questions.iter_mut().for_each(|question| question.answer = None);
        self
    }

    /// The study as an element for the runner's page.
    pub fn page_element(&self) -> String {
        let json = serde_json::to_string(self).expect("a study has only string keys");
        PAGE_ELEMENT.join(&json.replace('<', "\\u003c"))
    }

    fn validate_content(&mut self) -> std::result::Result<(), String> {
        let conditions = &self.design.conditions;
        for (name, drawn) in self.graphs.iter().chain(&self.training_graphs) {
            let is_drawn =
                |&condition: &Space| drawn.layout(condition).is_some_and(|layout| fits(layout, drawn));
            if drawn.nodes.iter().collect::<HashSet<_>>().len() != drawn.nodes.len()
                || drawn.graph().is_none()
            {
                return Err(format!("the graph {name:?} repeats a node, or has an edge to an unknown one"));
            } else if !conditions.iter().all(is_drawn) {
                return Err(format!("the graph {name:?} lacks a valid layout for a condition"));
            }
        }
        let mut ids = HashSet::new();
        for (questions, graphs) in
            [(&mut self.questions, &self.graphs), (&mut self.training, &self.training_graphs)]
        {
            for question in questions {
                let outcome =
                    if ids.insert(question.id.clone()) { key(question, graphs) } else { Err("occurs twice") };
                outcome.map_err(|cause| format!("the question {:?} {cause}", question.id))?;
            }
        }
        let is_valid = |block: &super::StudyBlock| {
            let known: HashSet<_> =
                block.questions.iter().filter(|&&index| (index as usize) < self.questions.len()).collect();
            conditions.contains(&block.condition) && known.len() == block.questions.len()
        };
        let is_complete = |blocks: &Vec<super::StudyBlock>| {
            let order: Vec<Space> = blocks.iter().map(|block| block.condition).collect();
            !super::design::has_repeats(&order) && blocks.iter().all(is_valid)
        };
        if self.sequences.is_empty() || !self.sequences.iter().all(is_complete) {
            return Err(
                "a sequence is missing, or has an unknown or repeated question or condition".to_owned()
            );
        }
        Ok(())
    }
}

fn position(bytes: &[u8], part: &[u8]) -> Option<usize> {
    bytes.windows(part.len()).position(|window| window == part)
}

/// The JSON in a published page, or as much of it as is left in one that was cut short.
fn within_page(bytes: &[u8]) -> Option<&[u8]> {
    let [start, end] = PAGE_ELEMENT.map(str::as_bytes);
    let rest = &bytes[position(bytes, start)? + start.len()..];
    Some(&rest[..position(rest, end).unwrap_or(rest.len())])
}

fn fits(layout: &StudyLayout, drawn: &StudyGraph) -> bool {
    let numbers = layout.geometry.properties().columns.len();
    layout.coordinates.len() == drawn.nodes.len()
        && layout.coordinates.iter().all(|point| point.len() == numbers)
        && layout.geometry.accepts_periods(layout.periods)
}

/// Gives a question its key, or says what is wrong with it.
fn key(
    question: &mut Question,
    graphs: &BTreeMap<String, StudyGraph>,
) -> std::result::Result<(), &'static str> {
    let drawn = graphs.get(&question.graph).ok_or("names an unknown graph")?;
    let nodes = drawn.indices(&question.highlighted).ok_or("highlights an unknown node")?;
    let query =
        TaskQuery { task: question.task, nodes, parameter: question.parameter, counted: question.counted };
    let value = drawn.graph().and_then(|graph| query.solve(&graph)).ok_or("has no unique answer")?;
    let right: Vec<_> = question.options.iter().filter(|option| option.holds(value)).collect();
    let &[right] = &right[..] else { return Err("must have exactly one right option") };
    if question.answer.get_or_insert_with(|| right.clone()) == right {
        Ok(())
    } else {
        Err("has a wrong key")
    }
}
