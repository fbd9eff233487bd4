//! Chooses the nodes that are labelled.

use glam::DVec2;

use super::{Explorer, Hit};
use crate::scene::Scene;
use crate::scene::labels::{self, Label, Rectangle};
use crate::scene::projection::Projection;

/// How many nodes compete for labels on each frame.
const CANDIDATES: usize = 300;
/// Up to this many nodes in view are labelled even if their names are only numbers.
const FEW: usize = 60;

/// The nodes that compete for labels until the camera next comes to rest.
pub fn candidates(scene: &Scene, lens: &dyn Projection, viewport: DVec2) -> Vec<u32> {
    let near = |node: &u32| {
        let spot = lens.project(scene.graph.points[*node as usize]);
        spot.at.abs().cmplt(viewport * 0.6).all() && spot.size > 0.5
    };
    let order = scene.label_order.iter().copied();
    let mut candidates: Vec<u32> = if order.len() <= CANDIDATES {
        order.collect()
    } else {
        order.filter(near).take(CANDIDATES).collect()
    };
    // Bare numbers say little, so they wait until the user has come close.
    let is_number = |node: &u32| scene.labels[*node as usize].bytes().all(|byte| byte.is_ascii_digit());
    if candidates.iter().all(is_number) && candidates.iter().copied().filter(near).count() > FEW {
        candidates.clear();
    }
    candidates
}

impl Explorer {
    /// The labels of this moment: first the nodes that are highlighted. `measure` gives the width of a text.
    pub fn labels(&mut self, reserved: &[Rectangle], measure: &mut dyn FnMut(&str) -> f64) -> Vec<Label> {
        if self.morph() < 1.0 {
            return Vec::new();
        }
        let mut nodes = self.highlighted_nodes();
        nodes.truncate(CANDIDATES / 4);
        if !matches!(self.hovered, Some(Hit::Node(_))) {
            let first = nodes.clone();
            nodes.extend(self.candidates.iter().filter(|node| !first.contains(node)));
        }
        let Self { scene, navigator, label_widths, selection, .. } = self;
        let mut width = |text: &str| match label_widths.get(text) {
            Some(&width) => width,
            None => *label_widths.entry(text.to_owned()).or_insert(measure(text)),
        };
        labels::place(scene, navigator, &nodes, &selection.notes, reserved, &mut width)
    }
}
