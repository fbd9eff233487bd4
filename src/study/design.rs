//! The choices that a study's graphs, layouts and questions follow from.

use serde::{Deserialize, Serialize};

use super::{Family, StudyTask};
use crate::embedding::Space;
use crate::error::{Error, Result};

/// How stimuli are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum StudyLook {
    /// Nodes are moved off other nodes' edges, and a question's nodes also show that they are neighbours.
    #[default]
    Clear,
    /// The sizes, colours and highlights of the dissertation's study.
    Dissertation,
}

/// The defaults are the dissertation's design.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudyDesign"))]
#[serde(default)]
pub struct Design {
    /// Every participant sees each, in a block of its own.
    pub conditions: Vec<Space>,
    /// The graphs to generate, beside any of the user's.
    pub generated: Vec<Family>,
    /// What is asked about each graph.
    pub tasks: Vec<StudyTask>,
    /// How many of the tasks one participant gets.
    pub tasks_each: u32,
    /// Questions for each graph and task; at least one for each condition, so that nobody meets one twice.
    pub instances: u32,
    /// How stimuli are drawn.
    pub look: StudyLook,
    /// The seed of every random choice.
    pub seed: u32,
}

impl Default for Design {
    fn default() -> Self {
        Self {
            conditions: Space::ALL[..3].to_vec(),
            generated: Family::ALL[..9].to_vec(),
            tasks: StudyTask::ALL.to_vec(),
            tasks_each: 2,
            instances: 3,
            look: StudyLook::Clear,
            seed: 0,
        }
    }
}

const MAX_INSTANCES: u32 = 12;

pub(super) fn has_repeats<T: PartialEq>(items: &[T]) -> bool {
    (1..items.len()).any(|index| items[..index].contains(&items[index]))
}

impl Design {
    /// Refuses a design that cannot be balanced.
    pub fn validate(&self) -> Result<()> {
        let (conditions, tasks) = (self.conditions.len() as u32, self.tasks.len() as u32);
        let cause = if conditions == 0 || tasks == 0 {
            "a study needs at least one condition and one task".to_owned()
        } else if has_repeats(&self.conditions) || has_repeats(&self.tasks) || has_repeats(&self.generated) {
            "a condition, task or graph is named twice".to_owned()
        } else if !(1..=tasks).contains(&self.tasks_each) {
            format!("a participant can get from 1 to {tasks} of the tasks, but not {}", self.tasks_each)
        } else if !(conditions..=MAX_INSTANCES).contains(&self.instances) {
            format!(
                "there must be from {conditions} to {MAX_INSTANCES} instances, so that each condition has its own \
                 question about a graph and task, but there are {}",
                self.instances
            )
        } else {
            return Ok(());
        };
        Err(Error::new(cause))
    }
}
