//! Chooses the nodes that are labelled.

use std::collections::HashMap;

use glam::DVec2;

use super::highlight::Highlight;
use crate::scene::detail::Detail;
use crate::scene::labels::{self, Label, Rectangle};
use crate::scene::navigator::Navigator;
use crate::scene::projection::Projection;
use crate::scene::{Scene, Selection};

/// How many nodes compete for labels on each frame.
const MAX_CANDIDATES: usize = 300;
/// Up to this many nodes in view are labelled even if their names are only numbers.
const MAX_NUMBERED_NODES: usize = 60;

/// Chooses [`Labeller::candidates`].
pub fn candidates(scene: &Scene, projection: &dyn Projection, viewport: DVec2) -> Vec<u32> {
    let near = |node: &u32| {
        let screen = projection.project(scene.graph.points[*node as usize]);
        screen.at.abs().cmplt(viewport * 0.6).all() && screen.size > 0.5
    };
    let order = scene.label_order.iter().copied();
    let mut candidates: Vec<u32> = if order.len() <= MAX_CANDIDATES {
        order.collect()
    } else {
        order.filter(near).take(MAX_CANDIDATES).collect()
    };
    // Bare numbers say little, so they wait until the user has come close.
    let is_number = |node: &u32| scene.labels[*node as usize].bytes().all(|byte| byte.is_ascii_digit());
    if candidates.iter().all(is_number)
        && candidates.iter().copied().filter(near).count() > MAX_NUMBERED_NODES
    {
        candidates.clear();
    }
    candidates
}

/// Places the labels of each frame.
#[derive(Default)]
pub struct Labeller {
    /// The nodes that compete for labels until the camera next comes to rest.
    pub candidates: Vec<u32>,
    /// The width of each text that has been measured.
    pub widths: HashMap<String, f64>,
}

impl Labeller {
    /// The highlighted nodes are labelled first, and no other dot that waits. `measure` gives the width of a text.
    pub fn place(
        &mut self,
        highlight: Highlight,
        detail: &Detail,
        navigator: &Navigator,
        selection: &Selection,
        reserved: &[Rectangle],
        measure: &mut dyn FnMut(&str) -> f64,
    ) -> Vec<Label> {
        let mut nodes = highlight.nodes();
        nodes.truncate(MAX_CANDIDATES / 4);
        if highlight.hovered_node().is_none() {
            let (first, magnification) = (nodes.clone(), navigator.magnification(highlight.scene));
            let is_due = |node: &&u32| detail.shows_dot(**node, magnification) && !first.contains(node);
            nodes.extend(self.candidates.iter().filter(is_due));
        }
        let mut width = |text: &str| match self.widths.get(text) {
            Some(&width) => width,
            None => *self.widths.entry(text.to_owned()).or_insert(measure(text)),
        };
        labels::place(highlight.scene, navigator, &nodes, selection, reserved, &mut width)
    }
}
