//! What is drawn for the nodes that the user has selected.

use serde::{Deserialize, Serialize};

use super::animation::Animation;
use super::color::Theme;
use super::labels::Note;
use super::legend::{Key, Legend};
use super::marks::Marks;

/// Selected nodes. Two have their geodesic beside its baseline, and one has circles or isochrones round it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Selection {
    /// Indices into the scene's nodes.
    pub nodes: Vec<u32>,
    /// The geodesic and its baseline, or the isochrones.
    pub routes: Marks,
    /// The radii of the circles round the first node, in units of the scene's space.
    pub radii: Vec<f64>,
    /// The RTT that each isochrone stands for.
    pub notes: Vec<Note>,
    /// What travels from the first node.
    pub animation: Option<Animation>,
    /// What the lines mean.
    pub legend: Option<Legend>,
}

impl Selection {
    /// Some nodes, with no lines.
    pub fn of(nodes: Vec<u32>) -> Self {
        Self { nodes, ..Self::default() }
    }

    /// Some nodes with an animation in place of their geodesic or circles.
    pub fn animated(nodes: Vec<u32>, animation: Animation, theme: Theme) -> Self {
        Self { nodes, legend: Some(animation.legend(theme)), animation: Some(animation), ..Self::default() }
    }

    /// The selection without its lines, if a filter hides any of its nodes.
    pub fn unless_hidden(self, is_hidden: impl Fn(u32) -> bool) -> Self {
        if self.nodes.iter().any(|&node| is_hidden(node)) { Self::of(self.nodes) } else { self }
    }

    /// Adds a legend for its lines, unless there are no `keys`.
    pub fn with_keys(self, keys: Vec<Key>) -> Self {
        Self { legend: (!keys.is_empty()).then(|| Legend { keys, ..Legend::default() }), ..self }
    }
}
