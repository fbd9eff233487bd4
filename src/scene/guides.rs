//! Lines that are not the graph: the map, the grid or tiling that shows a space's shape, and distance circles.

use std::f64::consts::TAU;

use glam::DVec2;

use super::basemap::{Basemap, LineKind};
use super::color::Theme;
use super::marks::Marks;
use super::projection::{Camera, Projection};
use super::{Scene, SceneSpace, Selection};
use crate::data::Sorting;

/// The factor on the opacity of coasts and borders. On a map of the whole world they lie so close that they would
/// outweigh the links.
pub fn map_opacity(space: &SceneSpace) -> f64 {
    if matches!(space, SceneSpace::World(_)) { 0.6 } else { 1.0 }
}

/// Coasts and borders.
pub fn map(basemap: &Basemap, theme: Theme) -> Marks {
    let mut marks = Marks::default();
    for line in &basemap.lines {
        let (opacity, width) = match line.kind {
            LineKind::Coast => (0.55, 0.8),
            LineKind::Country => (0.45, 0.8),
            LineKind::State => (0.24, 0.7),
        };
        marks.line(line.points.iter().copied(), theme.palette().line.with_opacity(opacity), width);
    }
    marks
}

/// The graticule of a scene. Those of the plane and the hyperbolic plane are endless, so they are made round
/// a camera, and must be made again once it has moved far.
pub fn graticule(scene: &Scene, camera: Camera, viewport: DVec2) -> Marks {
    let appearance = scene.space.appearance();
    let mut marks = Marks { curved: appearance.has_geodesic_graticule, ..Marks::default() };
    let color = scene.theme.palette().line.with_opacity(appearance.graticule_opacity);
    if scene.graticule {
        scene.space.model().graticule(camera, viewport, &mut |points| marks.line(points, color, 0.8));
    }
    marks
}

/// The circles of a selection, in pieces that are short as seen through `projection`.
pub fn circles(scene: &Scene, selection: &Selection, projection: &dyn Projection) -> Marks {
    const FIRST_PIECES: u32 = 96;
    const PIECE_PIXELS: f64 = 8.0;
    let mut marks = Marks::default();
    let Some(&centre) = selection.nodes.first().and_then(|&node| scene.graph.points.get(node as usize))
    else {
        return marks;
    };
    let max_radius = scene.space.appearance().max_circle_radius;
    for &radius in selection.radii.iter().filter(|&&radius| radius < max_radius) {
        let at = |angle: f64| projection.offset(centre, radius, angle);
        let mut angles: Vec<f64> =
            (0..=FIRST_PIECES).map(|i| f64::from(i) * TAU / f64::from(FIRST_PIECES)).collect();
        for _ in 0..14 {
            let long = |ends: &&[f64]| {
                let (a, b) = (at(ends[0]), at(ends[1]));
                projection.along(a, b, 0.0, 0).at.distance(projection.along(a, b, 1.0, 0).at) > PIECE_PIXELS
            };
            let middles: Vec<f64> =
                angles.windows(2).filter(long).map(|ends| (ends[0] + ends[1]) / 2.0).collect();
            if middles.is_empty() || angles.len() > 400 {
                break;
            }
            angles.extend(middles);
            angles.order_by(f64::total_cmp);
        }
        marks.line(angles.into_iter().map(at), scene.theme.palette().accent.with_opacity(0.7), 1.1);
    }
    marks
}
