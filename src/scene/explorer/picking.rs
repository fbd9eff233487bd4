//! Finds what is at a screen position, and where a node is.

use glam::DVec2;

use super::Explorer;
use crate::scene::projection::{Camera, ScenePoint};

/// Something under the pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    /// An index into the scene's nodes.
    Node(u32),
    /// An index into the scene's strokes.
    Stroke(u32),
}

/// Edges are picked only up to this many, since among more none can be aimed at.
const PICKABLE_EDGES: usize = 3000;

impl Explorer {
    /// The node within `slack` CSS pixels of a screen position, or else the edge.
    pub fn pick(&self, at: DVec2, slack: f64) -> Option<Hit> {
        let (graph, lens) = (&self.scene.graph, self.navigator.lens(&self.scene));
        let (at, mark_scale) = (lens.fold(at), self.navigator.mark_scale(&self.scene));
        let nearest = |a: &(f64, u32), b: &(f64, u32)| a.0.total_cmp(&b.0);
        let nodes = graph.dots.iter().filter(|dot| dot.radius > 0.0).filter_map(|dot| {
            let spot = lens.project(graph.points[dot.point as usize]);
            let distance = spot.at.distance(at);
            let near = distance < f64::from(dot.radius) * spot.size * mark_scale + slack;
            (near && spot.fade > 0.5).then_some((distance, dot.point))
        });
        if let Some((_, node)) = nodes.min_by(nearest) {
            return Some(Hit::Node(node));
        }
        if graph.strokes.len() > PICKABLE_EDGES {
            return None;
        }
        // One more row and column than the copies that a single tile needs.
        let copies = (0..lens.copies()).filter(|copy| lens.copies() <= 4 || [5, 6, 9, 10].contains(copy));
        let pieces: u32 = if lens.is_straight() { 1 } else { 10 };
        let lens = &lens;
        let strokes = copies.flat_map(|copy| {
            graph.strokes.iter().zip(0..).map(move |(stroke, index)| {
                let [a, b] = stroke.ends.map(|end| graph.points[end as usize]);
                let mut start = lens.along(a, b, 0.0, copy).at;
                let distances = (1..=pieces).map(|piece| {
                    let end = lens.along(a, b, f64::from(piece) / f64::from(pieces), copy);
                    let distance = from_segment(at, std::mem::replace(&mut start, end.at), end.at);
                    if end.fade > 0.5 { distance } else { f64::INFINITY }
                });
                (distances.fold(f64::INFINITY, f64::min), index)
            })
        });
        strokes.filter(|stroke| stroke.0 < 0.6 * slack).min_by(nearest).map(|(_, stroke)| Hit::Stroke(stroke))
    }

    /// Flies so that some nodes are in view, with enough round them to tell where they are.
    pub fn frame(&mut self, nodes: &[u32]) {
        const CLOSEST: f64 = 2.2;
        let (graph, lens) =
            (&self.scene.graph, self.scene.stage.lens(Camera::default(), self.navigator.viewport));
        let points: Vec<ScenePoint> = nodes.iter().map(|&node| graph.points[node as usize]).collect();
        let (whole, part) = (lens.home(&graph.points), lens.home(&points));
        drop(lens);
        let camera = Camera { zoom: (0.7 * part.zoom).clamp(whole.zoom, CLOSEST * whole.zoom), ..part };
        self.navigator.fly(&self.scene, Some(camera));
    }

    /// Where a node is on screen, unless it is filtered out, hidden or outside the viewport.
    pub fn screen_position(&self, node: u32) -> Option<DVec2> {
        let graph = &self.scene.graph;
        let spot = self.navigator.lens(&self.scene).project(graph.points[node as usize]);
        (graph.dots[node as usize].radius > 0.0 && spot.is_shown(self.navigator.viewport)).then_some(spot.at)
    }
}

fn from_segment(at: DVec2, start: DVec2, end: DVec2) -> f64 {
    let share = (at - start).dot(end - start) / start.distance_squared(end).max(1e-12);
    at.distance(start.lerp(end, share.clamp(0.0, 1.0)))
}
