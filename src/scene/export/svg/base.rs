//! The disk, globe, tile or doughnut under a graph, shaded as on screen.

use glam::{DVec2, FloatExt};

use super::document::{self, fill, stroke};
use super::path::PathData;
use crate::scene::SceneSpace;
use crate::scene::color::{Color, Palette};
use crate::scene::projection::{Projection, Shading};

/// The space in one colour. It names no gradient, so that several can share a web page.
pub fn plain(projection: &dyn Projection, palette: &Palette) -> String {
    region(projection.outline(), &(fill(palette.land) + &hairline(palette)))
}

/// The space with its shading.
pub fn shaded(space: &SceneSpace, projection: &dyn Projection, palette: &Palette) -> String {
    let (outline, scale) = (projection.outline(), projection.uniform().scale);
    // The dark theme needs more of its shadow for the same effect.
    let brightness = f64::from(palette.land.0[1]) / 255.0;
    let in_shade = |shade: f64| palette.land.mix(palette.shadow, shade * 1.1_f64.lerp(0.42, brightness));
    let disk = |light: &str, shade_at: fn(f64) -> f64| {
        let radii = (0..=12).map(|stop| (f64::from(stop) / 12.0).sqrt());
        let stops = radii.map(|radius| (radius, in_shade(shade_at(radius)).hex()));
        document::gradient("radial", "rounding", light, stops)
            + &document::circle(DVec2::ZERO, scale, &(hairline(palette) + " fill=\"url(#rounding)\""))
    };
    match space.appearance().shading {
        Shading::Disk => disk("", |r| 0.25 * r.powi(6)),
        Shading::Ball => disk(" cx=\".36\" cy=\".32\" r=\".74\"", |r| 0.62 * r.powi(3)),
        Shading::Hemisphere => {
            document::circle(DVec2::ZERO, 2.0 * scale, &(fill(palette.land) + &hairline(palette)))
        }
        Shading::Ring => {
            bands(&outline, &in_shade) + &region(outline, &(hairline(palette) + " fill=\"none\""))
        }
        Shading::Plain | Shading::Tiling => plain(projection, palette),
    }
}

/// What lies over the graph: in a tiling, the seams, and a veil on all but the middle tile.
pub fn veil(space: &SceneSpace, projection: &dyn Projection, palette: &Palette) -> String {
    let outline = projection.outline();
    let (Shading::Tiling, [frame]) = (space.appearance().shading, outline.as_slice()) else {
        return String::new();
    };
    let middle: Vec<DVec2> = frame.iter().map(|&corner| corner / 3.0).collect();
    let seams = (0..4).map(|side| {
        let (from, to) = (middle[side], middle[(side + 1) % 4]);
        [2.0 * from - to, 2.0 * to - from]
    });
    let seams = document::path(&PathData::of_lines(seams), &hairline(palette));
    region(vec![frame.clone(), middle], &fill(palette.land.with_opacity(0.45))) + &seams
}

/// Rounds the doughnut with ever narrower and lighter rings, which close in on the line where the light falls.
fn bands(outline: &[Vec<DVec2>], in_shade: &dyn Fn(f64) -> Color) -> String {
    const BANDS: u32 = 24;
    let [outer, inner] = outline else { return String::new() };
    let band = |index: u32| {
        let width = (1.0 - (f64::from(index) / f64::from(BANDS)).powi(2)).powf(1.5);
        let side = |side: &[DVec2]| {
            let point = |((&outer, &inner), &own): ((&DVec2, &DVec2), &DVec2)| {
                let toward_light = DVec2::new(-0.18, 0.22) * outer.distance(inner);
                (outer.midpoint(inner) + toward_light).lerp(own, width)
            };
            outer.iter().zip(inner).zip(side).map(point).collect()
        };
        region(vec![side(outer), side(inner)], &fill(in_shade(0.5 * (1.0 - (1.0 - width * width).sqrt()))))
    };
    (0..BANDS).map(band).collect()
}

fn hairline(palette: &Palette) -> String {
    stroke(palette.line.with_opacity(0.5), 1.0)
}

fn region(mut loops: Vec<Vec<DVec2>>, attributes: &str) -> String {
    loops.iter_mut().for_each(|points| points.extend(points.first().copied()));
    document::path(&PathData::of_lines(loops), &format!("{attributes} fill-rule=\"evenodd\""))
}
