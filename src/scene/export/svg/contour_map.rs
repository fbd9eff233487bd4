//! The manifold from straight above: land and sea or bands of colour, hill shading, and contour lines.

use glam::{DVec2, DVec3, FloatExt};

use super::document::{self, fill, stroke};
use super::marks::MarkWriter;
use super::path::PathData;
use crate::scene::basemap::{Basemap, REACH};
use crate::scene::color::{Color, Theme};
use crate::scene::contours::{self, SampledFunction};
use crate::scene::legend::{Key, KeyShape, Legend};
use crate::scene::navigator::Navigator;
use crate::scene::polyline::Bounds;
use crate::scene::projection::{Camera, Projection};
use crate::scene::relief::SEA_OVER_WASHES;
use crate::scene::{Scene, SceneSpace, Terrain, guides};

/// The camera of [`SceneSpace::Plane`] for the map: on all places and hills, unless the user has zoomed in.
pub fn camera(scene: &Scene, terrain: &Terrain, chosen: Option<Camera>, viewport: DVec2) -> Camera {
    let heights =
        SampledFunction::new([DVec2::splat(-0.5), DVec2::splat(0.5)], 0.02, |at| terrain.relief.height(at));
    let upper_halves = heights.rings(terrain.relief.range().1 / 2.0).concat();
    let whole = SceneSpace::Plane
        .projection(Camera::default(), viewport)
        .home(&[&upper_halves[..], &scene.graph.points].concat());
    let mut navigator = Navigator::default();
    navigator.viewport = viewport;
    navigator.fit(scene);
    let home_zoom = navigator.goal().zoom;
    match chosen.map(|camera| scene.space.bounded(camera)) {
        Some(Camera { centre, zoom, .. }) if zoom > 1.2 * home_zoom => {
            Camera { centre, zoom: whole.zoom * zoom / home_zoom, ..whole }
        }
        _ => whole,
    }
}

/// What the contour lines mean, if there are any.
pub fn legend(terrain: &Terrain, theme: Theme) -> Option<Legend> {
    let keys =
        vec![Key::new("Contours, at even steps of height", contours::color(theme), KeyShape::Line, 1.0)];
    contours::levels(&terrain.relief).next().map(|_| Legend { keys, ..Legend::default() })
}

/// The part of a window that the map reaches.
pub fn window(projection: &dyn Projection, [low, high]: Bounds) -> Bounds {
    [
        projection.project(DVec2::splat(-REACH)).at.max(low),
        projection.project(DVec2::splat(REACH)).at.min(high),
    ]
}

/// What `draw` gives, within the rim of a globe or the edge of a world map.
pub fn within_outline(theme: Theme, writer: MarkWriter, draw: impl FnOnce(MarkWriter) -> String) -> String {
    let (rim, [low, high]) = (writer.projection.outline().concat(), writer.window);
    let (left, right) = rim.iter().fold((high, low), |(left, right), &at| (left.min(at), right.max(at)));
    let window = [left.max(low), right.min(high)];
    let rim = PathData::of_lines([rim.iter().chain(rim.first()).copied().collect::<Vec<_>>()]);
    let hairline = stroke(theme.palette().line.with_opacity(0.5), 1.0) + " fill=\"none\"";
    format!("<defs><clipPath id=\"globe\">{}</clipPath></defs>\n", document::path(&rim, ""))
        + &document::group(" clip-path=\"url(#globe)\"", &draw(MarkWriter { window, ..writer }))
        + &document::path(&rim, &hairline)
}

/// All that lies under the graph.
pub fn draw(terrain: &Terrain, basemap: Option<&Basemap>, theme: Theme, writer: MarkWriter) -> String {
    let writer = MarkWriter { mark_scale: 1.0, ..writer };
    [
        paint(terrain, basemap, theme, writer, 400.0),
        document::layer("map", &basemap.map(|map| writer.draw(&guides::map(map, theme))).unwrap_or_default()),
        document::layer("contours", &writer.draw(&contours::lines(&terrain.relief, theme))),
    ]
    .concat()
}

/// The colours and the shading, from so many `samples` along the longer side.
pub fn paint(
    terrain: &Terrain,
    basemap: Option<&Basemap>,
    theme: Theme,
    writer: MarkWriter,
    samples: f64,
) -> String {
    let (palette, [low, high]) = (theme.palette(), writer.window);
    // The samples reach past the window, so that rings close out of sight.
    let field = |samples: f64, value_at: &dyn Fn(DVec2) -> f64| {
        let step = (high - low).max_element() / samples;
        SampledFunction::new([low - step, high + step], step, |at| value_at(writer.projection.unproject(at)))
    };
    let whole = |color| document::rectangle(DVec2::new(low.x, -high.y), high - low, &fill(color));
    let sea = |opacity: f64| {
        let map = basemap.filter(|map| !map.land.is_empty())?;
        let water = field(3.0 * samples, &|point| 1.0 - map.land_at(point));
        Some(above(&water, 0.5, palette.water.with_opacity(opacity)))
    };
    let surface = match terrain.ramp {
        Some(ramp) => {
            /// Odd, so that a curvature of 0 is in the middle of a band.
            const BANDS: u32 = 21;
            let tints = field(samples, &|point| terrain.relief.sample(point)[3]);
            let fraction = |band: f64| band / f64::from(BANDS - 1);
            let bands = (1..BANDS)
                .map(f64::from)
                .map(|band| above(&tints, fraction(band - 0.5), ramp.at(fraction(band))));
            let washes = terrain.washes.iter().map(|wash| {
                washed(
                    &field(samples, &|point| wash.opacity_at(point, terrain.relief.is_globe())),
                    wash.color,
                )
            });
            let sea = (!terrain.washes.is_empty()).then(|| sea(SEA_OVER_WASHES)).flatten();
            whole(ramp.at(0.0)) + &bands.chain(washes).chain(sea).collect::<String>()
        }
        None => {
            // A band of the altitude's colour between each two contours, which shows faintly through the sea.
            let (lowest, highest) = terrain.relief.range();
            let fraction = |level: f64| ((level + 0.5) * contours::INTERVAL - lowest) / (highest - lowest);
            let heights = field(samples, &|point| terrain.relief.height(point) / contours::INTERVAL);
            let levels = contours::levels(&terrain.relief).filter(|&level| level > 0).map(f64::from);
            let bands = levels.map(|level| above(&heights, level, terrain.altitude.at(fraction(level))));
            whole(palette.land) + &bands.chain(sea(0.8)).collect::<String>()
        }
    };

    let shade = field(samples, &|point| shade(terrain.relief.sample(point)));
    let brightness = f64::from(palette.land.0[1]) / 255.0;
    // Colour that carries a value is shaded less, so that it can still be read.
    let strength = 3.0_f64.lerp(1.0, brightness) * if terrain.ramp.is_some() { 0.65 } else { 1.0 };
    // Black, since any other hue drifts when a renderer rounds so faint a layer to eight bits.
    let shadow = Color::default().with_opacity(0.012 * strength);
    let shading: String = (0..24).map(|step| above(&shade, 0.03 + 0.045 * f64::from(step), shadow)).collect();

    document::layer("surface", &surface) + &document::layer("shading", &shading)
}

/// How much darker than level ground a sample of the relief is, with the sun in the north-west as on maps.
/// Steepness darkens too, so that the sunny side of a hill still shows.
fn shade([_, east, north, _]: [f64; 4]) -> f64 {
    const SUN: DVec3 = DVec3::new(-0.55, 0.42, 0.72);
    let normal = DVec3::new(-east, -north, 1.0).normalize();
    SUN.z - normal.dot(SUN) + 0.2 * (1.0 - normal.z)
}

/// A colour at some `opacities`, as layers that each bring it one even step nearer to opaque.
fn washed(opacities: &SampledFunction, color: Color) -> String {
    const STEPS: u32 = 14;
    let layer = |step: u32| {
        let level = (f64::from(step) + 0.5) / f64::from(STEPS);
        above(opacities, level, color.with_opacity(1.0 / f64::from(STEPS - step)))
    };
    (0..STEPS).map(layer).collect()
}

/// The region where a field is above a level, filled.
fn above(field: &SampledFunction, level: f64, color: Color) -> String {
    document::path(&PathData::of_lines(field.rings(level)), &fill(color))
}
