//! Finds what is at a screen position.

use glam::DVec2;

use crate::scene::Scene;
use crate::scene::detail::Detail;
use crate::scene::navigator::Navigator;

/// Something under the pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    /// An index into the scene's nodes.
    Node(u32),
    /// An index into the scene's strokes.
    Stroke(u32),
}

/// Edges are picked only up to this many, since among more none can be aimed at.
const MAX_PICKABLE_EDGES: usize = 3000;

/// The node within `slack` CSS pixels of a screen position, or else the edge. Only what is drawn is found.
pub fn pick(scene: &Scene, detail: &Detail, navigator: &Navigator, at: DVec2, slack: f64) -> Option<Hit> {
    let (graph, projection) = (&scene.graph, navigator.projection(scene));
    let (at, mark_scale) = (projection.fold(at), navigator.mark_scale(scene));
    let nearest = |a: &(f64, u32), b: &(f64, u32)| a.0.total_cmp(&b.0);
    let magnification = navigator.magnification(scene);
    let dots = graph.dots.iter().filter(|dot| dot.radius > 0.0 && detail.shows_dot(dot.point, magnification));
    let nodes = dots.filter_map(|dot| {
        let screen = projection.project(graph.points[dot.point as usize]);
        let distance = screen.at.distance(at);
        let near = distance < f64::from(dot.radius) * screen.size * mark_scale + slack;
        (near && screen.fade > 0.5).then_some((distance, dot.point))
    });
    if let Some((_, node)) = nodes.min_by(nearest) {
        return Some(Hit::Node(node));
    }
    let drawn = graph.strokes.iter().zip(0..).filter(|&(_, index)| detail.shows_stroke(index, magnification));
    if drawn.clone().count() > MAX_PICKABLE_EDGES {
        return None;
    }
    // One more row and column than the copies that a single tile needs.
    let copies =
        (0..projection.copies()).filter(|copy| projection.copies() <= 4 || [5, 6, 9, 10].contains(copy));
    let pieces: u32 = if projection.is_straight() { 1 } else { 10 };
    let projection = &projection;
    let strokes = copies.flat_map(|copy| {
        drawn.clone().map(move |(stroke, index)| {
            let [a, b] = stroke.ends.map(|end| graph.points[end as usize]);
            let mut start = projection.along(a, b, 0.0, copy);
            let distances = (1..=pieces).map(|piece| {
                let end = projection.along(a, b, f64::from(piece) / f64::from(pieces), copy);
                let start = std::mem::replace(&mut start, end);
                let t = (at - start.at).dot(end.at - start.at) / start.at.distance_squared(end.at).max(1e-12);
                let t = t.clamp(0.0, 1.0);
                let is_drawn = end.fade > 0.5 && start.clip.lerp(end.clip, t).abs().max_element() <= 1.0;
                if is_drawn { at.distance(start.at.lerp(end.at, t)) } else { f64::INFINITY }
            });
            (distances.fold(f64::INFINITY, f64::min), index)
        })
    });
    strokes.filter(|stroke| stroke.0 < 0.6 * slack).min_by(nearest).map(|(_, stroke)| Hit::Stroke(stroke))
}
