//! Marks the selected nodes, and the hovered node with its neighbours.

use std::collections::HashSet;

use super::picking::Hit;
use crate::scene::Scene;
use crate::scene::marks::{Marks, Stroke};

/// What stands out in a scene.
#[derive(Clone, Copy)]
pub struct Highlight<'a> {
    pub scene: &'a Scene,
    pub hovered: Option<Hit>,
    pub selected: &'a [u32],
}

impl Highlight<'_> {
    pub fn hovered_node(&self) -> Option<u32> {
        if let Some(Hit::Node(node)) = self.hovered { Some(node) } else { None }
    }

    fn hovered_strokes(&self) -> impl Iterator<Item = &Stroke> {
        let strokes = &self.scene.graph.strokes;
        let (strokes, node) = match self.hovered {
            Some(Hit::Node(node)) => (&strokes[..], Some(node)),
            Some(Hit::Stroke(stroke)) => (&strokes[stroke as usize..=stroke as usize], None),
            None => (&strokes[..0], None),
        };
        strokes.iter().filter(move |stroke| node.is_none_or(|node| stroke.ends.contains(&node)))
    }

    /// The hovered and the selected nodes, then the ends of the hovered edges; each once, and none that is hidden.
    pub fn nodes(&self) -> Vec<u32> {
        let nodes = self.hovered_node().into_iter().chain(self.selected.iter().copied());
        let mut seen = HashSet::new();
        nodes
            .chain(self.hovered_strokes().flat_map(|stroke| stroke.ends))
            .filter(|&node| !self.scene.hides(node) && seen.insert(node))
            .collect()
    }

    pub fn marks(&self) -> Marks {
        if let Some(stimulus) = &self.scene.stimulus {
            return stimulus.highlight(&self.scene.graph, self.hovered_node());
        }
        let (graph, palette) = (&self.scene.graph, self.scene.theme.palette());
        let mut marks = Marks::geodesics();
        for stroke in self.hovered_strokes() {
            let ends = stroke.ends.map(|end| graph.points[end as usize]);
            let bolder = if matches!(self.hovered, Some(Hit::Stroke(_))) { 2.0 } else { 0.7 };
            marks.line(ends, stroke.color.with_opacity(1.0), stroke.width + bolder);
        }
        let selected: HashSet<u32> = self.selected.iter().copied().collect();
        for node in self.nodes().into_iter().rev() {
            let (at, dot) = (graph.points[node as usize], graph.dots[node as usize]);
            // A ring outside the node leaves its own colour to be read.
            let radius = dot.radius.max(2.5);
            if selected.contains(&node) {
                marks.dot(at, radius + 4.0, palette.accent, palette.land);
            } else if self.hovered == Some(Hit::Node(node)) {
                marks.dot(at, radius + 3.0, palette.ink, palette.land);
            }
            marks.dot(at, radius, dot.fill, dot.rim);
        }
        marks
    }
}
