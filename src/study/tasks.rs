//! The six tasks, and their answers.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::data::Graph;
use crate::data::paths::distances_from;

/// T1 to T6 of the dissertation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum StudyTask {
    /// Count a node's neighbours that have a given degree.
    NeighboursOfDegree,
    /// Count the neighbours that two nodes share.
    CommonNeighbours,
    /// Count the edges of a shortest path between two nodes.
    PathLength,
    /// Estimate the number of nodes or edges.
    Size,
    /// Find the most frequent degree among some nodes.
    MostFrequentDegree,
    /// Count the other nodes within some steps of a node.
    Reachable,
}

impl StudyTask {
    /// In the dissertation's order.
    pub const ALL: [Self; 6] = [
        Self::NeighboursOfDegree,
        Self::CommonNeighbours,
        Self::PathLength,
        Self::Size,
        Self::MostFrequentDegree,
        Self::Reachable,
    ];

    /// The task's name in files.
    pub fn name(self) -> &'static str {
        [
            "neighbours-of-degree",
            "common-neighbours",
            "path-length",
            "size",
            "most-frequent-degree",
            "reachable",
        ][self as usize]
    }
}

/// What a question about size asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudyCounted"))]
#[serde(rename_all = "kebab-case")]
pub enum Counted {
    /// The number of nodes.
    Nodes,
    /// The number of edges.
    Edges,
}

/// One of a question's options.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub enum StudyChoice {
    /// A count or a degree.
    Number(u32),
    /// An inclusive range, such as `40-63`.
    Range(String),
}

impl StudyChoice {
    /// Whether this is the option to pick when the truth is `value`.
    pub fn holds(&self, value: u32) -> bool {
        match self {
            Self::Number(number) => *number == value,
            Self::Range(range) => range.split_once('-').is_some_and(|(low, high)| {
                low.parse().is_ok_and(|low: u32| low <= value)
                    && high.parse().is_ok_and(|high: u32| value <= high)
            }),
        }
    }
}

impl fmt::Display for StudyChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Range(range) => range.fmt(f),
        }
    }
}

/// A task, with what it is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TaskQuery {
    pub task: StudyTask,
    /// The highlighted nodes.
    pub nodes: Vec<u32>,
    /// The degree, or the number of steps.
    pub parameter: Option<u32>,
    /// What [`StudyTask::Size`] counts.
    pub counted: Option<Counted>,
}

impl TaskQuery {
    /// The true value. `None` if there is not exactly one, or if the task needs other nodes or parameters.
    pub fn solve(&self, graph: &Graph) -> Option<u32> {
        let degree = |node: u32| graph.neighbours(node).len();
        let value = match (self.task, &self.nodes[..]) {
            (StudyTask::NeighboursOfDegree, &[node]) => {
                let wanted = self.parameter? as usize;
                graph.neighbours(node).iter().filter(|&&next| degree(next) == wanted).count()
            }
            (StudyTask::CommonNeighbours, &[a, b]) => {
                graph.neighbours(a).iter().filter(|next| graph.neighbours(b).contains(next)).count()
            }
            (StudyTask::PathLength, &[a, b]) => {
                Some(distances_from(graph, a)[b as usize]).filter(|hops| hops.is_finite())? as usize
            }
            (StudyTask::Size, []) if self.counted? == Counted::Nodes => graph.node_count(),
            (StudyTask::Size, []) => graph.edges().len(),
            (StudyTask::MostFrequentDegree, nodes) => {
                let frequency =
                    |node: u32| nodes.iter().filter(|&&other| degree(other) == degree(node)).count();
                let &best = nodes.iter().max_by_key(|&&node| frequency(node))?;
                let is_tied =
                    |&node: &u32| frequency(node) == frequency(best) && degree(node) != degree(best);
                (!nodes.iter().any(is_tied)).then(|| degree(best))?
            }
            (StudyTask::Reachable, &[node]) => {
                let steps = f64::from(self.parameter?);
                distances_from(graph, node).into_iter().filter(|&hops| hops <= steps).count() - 1
            }
            _ => return None,
        };
        Some(value as u32)
    }
}
