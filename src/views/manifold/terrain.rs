//! The manifold's surface: its shape as shown, and the style's own colours.

use super::map::{FlatPaint, Map, SurfacePaint};
use crate::manifold::surface::damping::DampedRelief;
use crate::manifold::{Fitting, Manifold};
use crate::numeric::format::rounded;
use crate::scene::color::{Ramp, Theme};
use crate::scene::encoding::Scale;
use crate::scene::legend::Legend;
use crate::scene::projection::{ScenePoint, WorldMap};
use crate::scene::relief::Relief;
use crate::scene::style::{Surface, WorldModel};
use crate::scene::{SceneSpace, Terrain};

/// The surface with its legend. A layer's `paint` takes the place of the style's colours.
pub fn terrain(map: Map, paint: Option<SurfacePaint>) -> (SceneSpace, Legend) {
    let Map { manifold, style, theme, .. } = map;
    let (shape, factor) = shape(map);
    let SurfacePaint { tints, ramp, mut legend } = paint.unwrap_or_else(|| match style.surface {
        Surface::Curvature => by_curvature(manifold, theme),
        _ => by_height(map, &shape),
    });
    legend.note = note(map, factor * map.relief());
    let heights: Vec<f64> = shape.iter().map(|height| height * map.relief()).collect();
    let altitude = altitude(map);
    let relief = if manifold.is_globe() {
        let sampler = manifold.base_mesh();
        let at = |values: &[f64], point: ScenePoint| sampler.at(values, point.into());
        Relief::of_globe(|point| at(&heights, point), |point| at(&tints, point))
    } else {
        let mut relief = Relief::new(manifold.mesh.grid as usize, &heights, &tints);
        relief.is_rugged = manifold.settings.fit == Fitting::Latency && !is_damped(map);
        relief.is_oblique = style.true_scale;
        relief.leave_room_for(places(map));
        relief
    };
    (space(map, Terrain { relief, ramp, altitude, washes: Vec::new() }), legend)
}

/// The map without its heights, in a layer's colours, and the legend of those.
pub fn level_ground(map: Map, FlatPaint { tints, ramp, washes, legend }: FlatPaint) -> (SceneSpace, Legend) {
    let relief = Relief::level(&tints, map.manifold.is_globe());
    (space(map, Terrain { relief, ramp: Some(ramp), altitude: ramp, washes }), legend)
}

fn places(map: Map<'_>) -> impl Iterator<Item = ScenePoint> {
    map.manifold.places.iter().map(|place| ScenePoint::new(place.x, place.y))
}

fn space(map: Map, terrain: Terrain) -> SceneSpace {
    match map.style.world {
        _ if !map.manifold.is_globe() => SceneSpace::Terrain(terrain),
        WorldModel::EqualEarth => SceneSpace::World(WorldMap::around(terrain, places(map))),
        WorldModel::Globe => SceneSpace::Globe(terrain),
    }
}

fn is_damped(map: Map) -> bool {
    map.manifold.settings.fit == Fitting::Latency && !map.style.true_scale
}

/// How many times taller the relief is shown than it was fitted, before the style's own factor.
pub fn exaggeration(map: Map) -> f64 {
    if !is_damped(map) {
        return map.manifold.mesh.exaggeration;
    }
    // The frames of a series share one factor, so that their heights can be compared.
    DampedRelief::new(map.series().map_or(map.manifold, |series| &series.frames[0].manifold)).factor
}

/// The heights before the style's own factor, and their [`exaggeration`].
fn shape(map: Map) -> (Vec<f64>, f64) {
    if !is_damped(map) {
        return (map.manifold.mesh.display_heights.clone(), exaggeration(map));
    }
    let damped = DampedRelief::new(map.manifold);
    let factor = if map.series().is_some() { exaggeration(map) } else { damped.factor };
    (damped.scaled(factor), factor)
}

fn note(map: Map, factor: f64) -> String {
    let shown = rounded(factor, 2);
    match shown.as_str() {
        _ if is_damped(map) => format!("Relief damped, scale ×{shown}"),
        "1" => "Relief at true scale".to_owned(),
        _ if factor < 1.0 => format!("Relief scaled ×{shown}"),
        _ => format!("Relief exaggerated ×{shown}"),
    }
}

/// The colours of the heights.
fn altitude(map: Map) -> Ramp {
    if is_damped(map) { map.theme.slowness() } else { map.theme.altitude() }
}

fn by_height(map: Map, heights: &[f64]) -> SurfacePaint {
    let (title, ticks) = match map.manifold.settings.fit {
        Fitting::Curvature => ("Height: connectivity", ["sparse", "well connected"]),
        Fitting::Latency if is_damped(map) => ("Height: delay", ["fast", "slow to reach"]),
        Fitting::Latency => ("Height: slopes are slow", ["low", "high"]),
    };
    let (span, ramp) = (Scale::over(heights), altitude(map));
    SurfacePaint {
        tints: heights.iter().map(|height| (height - span.low) / (span.high - span.low).max(1e-9)).collect(),
        ramp: (map.style.surface == Surface::Height).then_some(ramp),
        legend: Legend::bar(title.into(), &ramp, &ticks),
    }
}

fn by_curvature(manifold: &Manifold, theme: Theme) -> SurfacePaint {
    let curvatures = manifold.gaussian_curvature();
    // The 98th percentile, so that a few sharp vertices do not wash out the rest.
    let mut sizes: Vec<f64> = curvatures.iter().map(|curvature| curvature.abs()).collect();
    let rank = sizes.len() * 98 / 100;
    let reach = sizes.select_nth_unstable_by(rank, f64::total_cmp).1.max(1e-3);
    let ticks = [format!("{} saddle", rounded(-reach, 2)), "0".into(), format!("dome {}", rounded(reach, 2))];
    SurfacePaint::diverging(
        &curvatures,
        reach,
        "Gaussian curvature".into(),
        theme.gaussian_curvature(),
        &ticks,
    )
}
