//! The delay that the surface's geodesics give from one point of the manifold to any other.

use super::isochrones::{DelayScale, Isochrones};
use super::layer::{LayerPlugin, MapLayer};
use super::pointer;
use crate::data::Position;
use crate::error::Result;
use crate::geometry::earth;
use crate::manifold::Manifold;
use crate::numeric::format::{duration, rounded};
use crate::scene::Selection;
use crate::scene::legend::{Key, KeyShape, Legend};
use crate::scene::projection::ScenePoint;
use crate::views::details::Details;
use crate::views::manifold::cards::GEODESIC_PREDICTS;
use crate::views::manifold::map::{Map, SurfacePaint};
use crate::views::query::{Payload, Query};

pub const LAYER: LayerPlugin = LayerPlugin {
    name: "surface_delay",
    new: || Box::new(SurfaceDelayLayer),
    #[cfg(test)]
    typescript: |all| {
        all.add::<pointer::PredictionQuery>().add::<pointer::DelayPrediction>();
    },
};

/// The layer is on while the style has an origin. It also draws isochrones round a selected place.
struct SurfaceDelayLayer;

/// The delay from a point to each vertex, and the scale that takes in every place. `None` if the manifold predicts
/// nothing, as without measured delays.
fn delays_from(manifold: &Manifold, origin: ScenePoint) -> Option<(Vec<f64>, DelayScale)> {
    let (at_vertices, sampler) = (manifold.delays_from(origin.into())?, manifold.base_mesh());
    let at_places = manifold.places.iter().map(|place| sampler.at(&at_vertices, [place.x, place.y]));
    let scale = DelayScale::up_to(at_places.fold(0.0, f64::max))?;
    Some((at_vertices, scale))
}

impl MapLayer for SurfaceDelayLayer {
    fn paint(&self, map: Map) -> Option<SurfacePaint> {
        let ((delays, scale), ramp) = (delays_from(map.manifold, map.origin()?)?, map.theme.delay());
        Some(SurfacePaint {
            tints: delays.iter().map(|delay| delay / scale.reach).collect(),
            ramp: Some(ramp),
            legend: Legend::bar("Predicted delay".into(), &ramp, &scale.ticks()),
        })
    }

    fn mark_selection(&self, map: Map, selection: &mut Selection) -> Vec<Key> {
        let (palette, mut keys) = (map.theme.palette(), Vec::new());
        let place = match selection.nodes[..] {
            [node] if map.style.circles => Some(&map.manifold.places[node as usize]),
            _ => None,
        };
        let origin = map.origin().or(place.map(|place| ScenePoint::new(place.x, place.y)));
        if let Some((origin, (delays, scale))) =
            origin.and_then(|at| Some((at, delays_from(map.manifold, at)?)))
        {
            let sampler = map.manifold.base_mesh();
            let lines = Isochrones::new(map, &|point| sampler.at(&delays, point.into()), &|_| 1.0);
            let draw = |level| lines.draw(level, origin, palette.accent, 1.5, &mut selection.routes);
            selection.notes = scale.levels().map(draw).collect();
            keys.push(Key::new("Equal predicted delay", palette.accent, KeyShape::Line, 1.5));
        }
        if let Some(origin) = map.origin() {
            selection.routes.dot(origin, 7.0, palette.accent, palette.land);
            selection.routes.dot(origin, 2.2, palette.land, palette.land);
        }
        keys
    }

    fn describe(&self, map: Map, id: &str, details: &mut Details) {
        let (manifold, Some(origin)) = (map.manifold, map.origin()) else { return };
        let Some(place) = manifold.place_of(id) else { return };
        let delay = match manifold.place_at(origin.into()) {
            Some(own) => manifold.pair(own, place).and_then(|pair| pair.predicted_ms),
            None => {
                manifold.delay_between(origin.into(), [manifold.places[place].x, manifold.places[place].y])
            }
        };
        details.add(GEODESIC_PREDICTS, delay.map(duration).unwrap_or_default());
    }

    fn query(&self, map: Map, query: Query) -> Option<Result<Payload>> {
        pointer::answer(map, query, &|at, details| {
            let (Some([x, y]), Some(origin)) = (map.style.origin, map.origin()) else { return };
            let delay = map.manifold.delay_between(origin.into(), map.manifold.frame.to_mesh(at));
            details.add("Predicted delay", delay.map(duration).unwrap_or_default());
            let distance = if map.is_geographic() {
                rounded(earth::great_circle_km(Position { x, y }, at), 3) + " km"
            } else {
                rounded((at.x - x).hypot(at.y - y), 3)
            };
            details.add("Distance", distance);
        })
    }
}
