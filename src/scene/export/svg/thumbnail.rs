//! A drawing as an icon, by which to choose among geometries or thresholds.

use glam::DVec2;

use super::marks::MarkWriter;
use super::{base, contour_map, document};
use crate::scene::marks::{Dot, Marks, Stroke};
use crate::scene::projection::Camera;
use crate::scene::{Scene, SceneSpace, Terrain};

const SIZE: DVec2 = DVec2::splat(96.0);
/// An even sample of this many edges has the shape of the whole.
const MAX_STROKES: usize = 2000;
/// Any more nodes would cover their edges.
const MAX_DOTS: usize = 150;

/// The scene from its home camera, 96 pixels square, with no text and no background. A manifold is a small map.
pub fn thumbnail_svg(scene: &Scene) -> String {
    if let Some(terrain) = scene.space.terrain() {
        return small_map(scene, terrain);
    }
    let (graph, palette) = (&scene.graph, scene.theme.palette());
    let home = scene.space.projection(Camera::default(), SIZE).home(&graph.points);
    let projection = scene.space.projection(home, SIZE);

    let sample = graph.strokes.iter().step_by(graph.strokes.len().div_ceil(MAX_STROKES).max(1));
    let crowding = (sample.len() as f64 / 60.0).max(1.0);
    let (color, width) =
        (palette.node.with_opacity(0.8 / crowding.powf(0.15)), 0.8 / crowding.powf(0.2) as f32);
    let dots = if graph.dots.len() <= MAX_DOTS { &graph.dots[..] } else { &[] };
    let marks = Marks {
        points: graph.points.clone(),
        strokes: sample.map(|&stroke| Stroke { color, width, ..stroke }).collect(),
        dots: dots.iter().map(|&dot| Dot { radius: dot.radius.min(1.2), ..dot }).collect(),
        ..Marks::geodesics()
    };
    let writer = MarkWriter {
        projection: &*projection,
        window: [-SIZE / 2.0, SIZE / 2.0],
        mark_scale: 1.0,
        opacity: 1.0,
    };
    document::file(
        SIZE,
        &document::moved(SIZE / 2.0, &(base::plain(&*projection, &palette) + &writer.draw(&marks))),
    )
}

/// A manifold from above. Its frame depends on the places alone, so that several can be compared.
fn small_map(scene: &Scene, terrain: &Terrain) -> String {
    const SIZE: DVec2 = DVec2::new(160.0, 112.0);
    /// The frame is found for a larger picture, whose margins take a smaller fraction.
    const SHRINK: f64 = 0.25;
    let is_globe = terrain.relief.is_globe();
    let space = match &scene.space {
        SceneSpace::Globe(_) => SceneSpace::Globe(Terrain {
            relief: terrain.relief.flattened(),
            ramp: None,
            washes: Vec::new(),
            ..*terrain
        }),
        SceneSpace::World(_) => scene.space.clone(),
        _ => SceneSpace::Plane,
    };
    let (graph, large) = (scene.detail.applied(&scene.graph, 1.0), SIZE / SHRINK);
    let projection = space.projection(space.projection(Camera::default(), large).home(&graph.points), large);
    let writer = MarkWriter {
        projection: &*projection,
        window: [-large / 2.0, large / 2.0],
        mark_scale: 1.0,
        opacity: 1.0,
    };
    let paint = |writer: MarkWriter| contour_map::paint(terrain, None, scene.theme, writer, 56.0);
    let base = if is_globe { contour_map::within_outline(scene.theme, writer, paint) } else { paint(writer) };
    // The last strokes are the bridges.
    let strokes = graph.strokes[graph.strokes.len().saturating_sub(MAX_STROKES)..].to_vec();
    let marks = MarkWriter { mark_scale: 1.6, ..writer }.draw(&Marks { strokes, ..graph });
    let drawing = document::group(&format!(" transform=\"scale({SHRINK})\""), &(base + &marks));
    document::file(SIZE, &document::moved(SIZE / 2.0, &drawing))
}
