//! The manifold's surface: its shape as shown, and the style's own colours.

use super::map::{Map, SurfacePaint};
use crate::manifold::{Fitting, Manifold};
use crate::numeric::format::rounded;
use crate::scene::color::Theme;
use crate::scene::encoding::Scale;
use crate::scene::legend::Legend;
use crate::scene::projection::{ScenePoint, WorldMap};
use crate::scene::relief::Relief;
use crate::scene::style::{Surface, WorldModel};
use crate::scene::{SceneSpace, Terrain};

/// The surface with its legend. A layer's `paint` takes the place of the style's colours.
pub fn terrain(map: Map, paint: Option<SurfacePaint>) -> (SceneSpace, Legend) {
    let Map { manifold, style, theme, .. } = map;
    let SurfacePaint { tints, ramp, mut legend } = paint.unwrap_or_else(|| match style.surface {
        Surface::Curvature => by_curvature(manifold, theme),
        surface => by_height(manifold, surface, theme),
    });
    legend.note = match rounded(manifold.mesh.exaggeration * map.relief(), 2).as_str() {
        "1" => "Relief at true scale".to_owned(),
        factor => format!("Relief exaggerated ×{factor}"),
    };
    let heights = map.heights();
    let places = manifold.places.iter().map(|place| ScenePoint::new(place.x, place.y));
    let space = if manifold.is_globe() {
        let sampler = manifold.base_mesh();
        let at = |values: &[f64], point: ScenePoint| sampler.at(values, point.into());
        let terrain = Terrain { relief: Relief::of_globe(|p| at(&heights, p), |p| at(&tints, p)), ramp };
        match style.world {
            WorldModel::EqualEarth => SceneSpace::World(WorldMap::around(terrain, places)),
            WorldModel::Globe => SceneSpace::Globe(terrain),
        }
    } else {
        let mut relief = Relief::new(manifold.mesh.grid as usize, &heights, &tints);
        relief.is_rugged = manifold.settings.fit == Fitting::Latency;
        relief.is_oblique = style.true_scale;
        relief.leave_room_for(places);
        SceneSpace::Terrain(Terrain { relief, ramp })
    };
    (space, legend)
}

fn by_height(manifold: &Manifold, surface: Surface, theme: Theme) -> SurfacePaint {
    let heights = &manifold.mesh.display_heights;
    let span = Scale::over(heights);
    SurfacePaint {
        tints: heights.iter().map(|height| (height - span.low) / (span.high - span.low).max(1e-9)).collect(),
        ramp: (surface == Surface::Height).then(|| theme.altitude()),
        legend: Legend::bar("Height".into(), &theme.altitude(), &["low", "high"]),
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
