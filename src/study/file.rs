//! The `geodesica/study` file.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Counted, Design, Setup, StudyChoice, StudyTask};
use crate::embedding::Space;

/// All that is needed to run a study and to score it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Study {
    /// Always `geodesica/study`.
    pub format: String,
    /// The version of the format: 1.
    pub version: u32,
    /// Responses name their study by this. It follows from everything but the setup.
    pub id: String,
    /// The part that may be edited.
    pub setup: Setup,
    /// What the rest was made from.
    pub design: Design,
    /// Ordered by graph, then task, then instance.
    pub questions: Vec<Question>,
    /// Practice items, one for each task and condition. Participants are told their answers.
    pub training: Vec<Question>,
    /// The blocks of each participant in a full rotation.
    pub sequences: Vec<Vec<StudyBlock>>,
    /// The graphs of `questions`, by name.
    pub graphs: BTreeMap<String, StudyGraph>,
    /// The graphs of `training`, by name.
    pub training_graphs: BTreeMap<String, StudyGraph>,
}

/// A task about one graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudyQuestion"))]
pub struct Question {
    /// Its graph, task and number, with dots between.
    pub id: String,
    /// The name of its graph.
    pub graph: String,
    /// What is asked.
    pub task: StudyTask,
    /// The ids of the nodes that it is about.
    pub highlighted: Vec<String>,
    /// The degree, or the number of steps.
    pub parameter: Option<u32>,
    /// What a question about size asks for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub counted: Option<Counted>,
    /// The options, in ascending order.
    pub options: Vec<StudyChoice>,
    /// The correct option. A published study omits it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub answer: Option<StudyChoice>,
}

/// The questions that a participant gets in one condition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StudyBlock {
    /// The space that they are drawn in.
    pub condition: Space,
    /// Indices into the study's questions, in the order in which they are asked.
    pub questions: Vec<u32>,
}

/// A simple undirected graph, with a frozen layout for each condition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StudyGraph {
    /// The nodes' ids.
    pub nodes: Vec<String>,
    /// Pairs of ids.
    pub edges: Vec<[String; 2]>,
    /// A layout for each condition.
    pub layouts: Vec<StudyLayout>,
}

/// Where a graph's nodes are in one space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StudyLayout {
    /// The space, which says how to read `coordinates`.
    pub geometry: Space,
    /// In the order of the graph's nodes.
    pub coordinates: Vec<Vec<f64>>,
    /// The two vectors by which a torus repeats.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub periods: Option<[[f64; 2]; 2]>,
    /// The distortion of these coordinates, as defined for an embedding's quality.
    pub distortion: f64,
}

impl StudyGraph {
    /// The edges as pairs of indices into `nodes`, unless one names an unknown id.
    pub fn graph(&self) -> Option<crate::data::Graph> {
        let index: hashbrown::HashMap<&String, u32> = self.nodes.iter().zip(0..).collect();
        let edges = self.edges.iter().map(|[a, b]| Some([*index.get(a)?, *index.get(b)?]));
        Some(crate::data::Graph::new(self.nodes.len(), edges.collect::<Option<Vec<_>>>()?))
    }

    /// The indices of some ids, unless one is unknown.
    pub fn indices(&self, ids: &[String]) -> Option<Vec<u32>> {
        ids.iter().map(|id| Some(self.nodes.iter().position(|node| node == id)? as u32)).collect()
    }

    /// The layout for a condition.
    pub fn layout(&self, condition: Space) -> Option<&StudyLayout> {
        self.layouts.iter().find(|layout| layout.geometry == condition)
    }

    /// The condition in which its distortion is least. A torus can hold any flat drawing, so it must be a tenth
    /// better than the rest.
    pub fn best_fit(&self) -> Option<Space> {
        let score =
            |layout: &&StudyLayout| layout.distortion / if layout.geometry.is_periodic() { 0.9 } else { 1.0 };
        self.layouts.iter().min_by(|a, b| score(a).total_cmp(&score(b))).map(|layout| layout.geometry)
    }
}
