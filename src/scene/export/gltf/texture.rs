//! The model's texture: all that the screen shows on the terrain, but for light and labels.

use std::f64::consts::TAU;

use glam::DVec2;

use super::canvas::Canvas;
use crate::scene::basemap::{Basemap, LAND_SIDE, REACH};
use crate::scene::color::Color;
use crate::scene::contours;
use crate::scene::marks::{Marks, Stroke};
use crate::scene::relief::{GLOBE_TO_SQUARE, SEA_OVER_WASHES, Wash};
use crate::scene::{Scene, SceneSpace, Terrain, guides};

/// Pixels along a side. Every device that shows glTF takes this size.
const SIDE: f64 = 2048.0;
/// Pixels for a CSS pixel of the marks, as if the mesh were 900 of those wide.
const MARK_SCALE: f64 = SIDE / 900.0;

/// The mesh's square or the whole globe, with north at the top.
pub fn paint(scene: &Scene, terrain: &Terrain, basemap: &Basemap) -> Canvas {
    /// The land's mask is coarser than the texture. Steepening it by their ratio keeps the coast sharp.
    const COAST_CONTRAST: f64 = SIDE * 2.0 * REACH / LAND_SIDE as f64;
    let (palette, altitude) = (scene.theme.palette(), terrain.altitude);
    let stretch = if terrain.relief.is_globe() { GLOBE_TO_SQUARE } else { DVec2::ONE };
    let mut canvas = Canvas::new(SIDE as usize, |pixel| {
        let point = DVec2::new(pixel.x / SIDE - 0.5, 0.5 - pixel.y / SIDE) / stretch;
        let land = || (0.5 + (basemap.land_at(point) - 0.5) * COAST_CONTRAST).clamp(0.0, 1.0);
        let [height, .., tint] = terrain.relief.sample(point);
        match terrain.ramp {
            Some(ramp) if terrain.washes.is_empty() => ramp.at(tint),
            Some(ramp) => {
                let over = |under: Color, wash: &Wash| {
                    under.mix(wash.color, wash.opacity_at(point, terrain.relief.is_globe()))
                };
                terrain
                    .washes
                    .iter()
                    .fold(ramp.at(tint), over)
                    .mix(palette.water, SEA_OVER_WASHES * (1.0 - land()))
            }
            None => {
                let land = land();
                let raised = (height.abs() / 0.06).min(1.0) * (0.25 + 0.65 * land);
                palette.water.mix(palette.land, land).mix(altitude.at(tint), raised)
            }
        }
    });
    // The model is a globe even if the screen shows a flat map.
    let (globe, graph) = (SceneSpace::Globe(terrain.clone()), scene.detail.applied(&scene.graph, 1.0));
    for marks in [&contours::lines(&terrain.relief, scene.theme), &guides::map(basemap, scene.theme), &graph]
    {
        if terrain.relief.is_globe() {
            draw_on_globe(&mut canvas, marks, &globe)
        } else {
            draw(&mut canvas, marks)
        }
    }
    canvas
}

/// Draws marks on the globe's texture. Lines follow great circles, and go on across ±180°. Dots keep their
/// shape once the texture is wrapped round the sphere.
fn draw_on_globe(canvas: &mut Canvas, marks: &Marks, space: &SceneSpace) {
    /// A globe is shown smaller than a map, and its texture is twice as wide as high once wrapped.
    const GLOBE_MARK_SCALE: f64 = 0.4;
    let mut line = |points: &mut dyn Iterator<Item = DVec2>, width: f64, color| {
        let joined = points.scan(None, |last: &mut Option<f64>, point| {
            let x = *last.insert(point.x - last.map_or(0.0, |last| (point.x - last).round()));
            Some((DVec2::new(x, -point.y) * GLOBE_TO_SQUARE + 0.5) * SIDE)
        });
        let pixels: Vec<DVec2> = joined.collect();
        for shift in [-SIDE, 0.0, SIDE] {
            let shifted: Vec<DVec2> = pixels.iter().map(|&pixel| pixel + DVec2::X * shift).collect();
            canvas.line(&shifted, width * MARK_SCALE * GLOBE_MARK_SCALE, color);
        }
    };
    let pieces = if marks.curved { 64 } else { 1 };
    for &Stroke { ends, color, width } in &marks.strokes {
        let [a, b] = ends.map(|end| marks.points[end as usize]);
        let mut points = (0..=pieces).map(|piece| space.between(a, b, f64::from(piece) / f64::from(pieces)));
        line(&mut points, f64::from(width), color);
    }
    for dot in marks.dots.iter().filter(|dot| dot.radius > 0.0) {
        let (at, width) = (marks.points[dot.point as usize], 2.0 * f64::from(dot.radius));
        let half = DVec2::Y * width * MARK_SCALE * GLOBE_MARK_SCALE / SIDE / 4.0 * (TAU * at.y).cos().powi(2);
        line(&mut [at - half, at + half].into_iter(), width, dot.fill);
    }
}

fn draw(canvas: &mut Canvas, marks: &Marks) {
    let pixel = |point: u32| (marks.points[point as usize] * DVec2::new(1.0, -1.0) + 0.5) * SIDE;
    let continues = |a: &Stroke, b: &Stroke| !marks.curved && a.ends[1] == b.ends[0];
    for line in marks.strokes.chunk_by(continues) {
        let Stroke { ends: [start, _], color, width } = line[0];
        let points: Vec<DVec2> =
            [start].into_iter().chain(line.iter().map(|s| s.ends[1])).map(pixel).collect();
        canvas.line(&points, f64::from(width) * MARK_SCALE, color);
    }
    for dot in marks.dots.iter().filter(|dot| dot.radius > 0.0) {
        let radius = f64::from(dot.radius);
        canvas.disc(pixel(dot.point), (radius + 1.0) * MARK_SCALE, dot.rim);
        canvas.disc(pixel(dot.point), radius * MARK_SCALE, dot.fill);
    }
}
