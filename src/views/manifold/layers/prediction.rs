//! Predicts the latency from one point of the manifold to any other, measured or not.

use serde::{Deserialize, Serialize};

use super::isochrones::DelayField;
use super::layer::{LayerPlugin, MapLayer};
use crate::data::Position;
use crate::error::Result;
use crate::geometry::earth;
use crate::numeric::format::{duration, rounded};
use crate::scene::Selection;
use crate::scene::legend::{Key, KeyShape, Legend};
use crate::scene::projection::ScenePoint;
use crate::views::details::{Details, degrees};
use crate::views::manifold::map::{Map, SurfacePaint};
use crate::views::query::{Payload, Query, payload};

pub const LAYER: LayerPlugin = LayerPlugin {
    name: "prediction",
    new: || Box::new(PredictionLayer),
    #[cfg(test)]
    typescript: |all| {
        all.add::<PredictionQuery>().add::<DelayPrediction>();
    },
};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum PredictionQuery {
    /// Gives a `DelayPrediction` for a point in mesh coordinates, or null if it is off the mesh.
    Predict { x: f64, y: f64 },
}

/// What the manifold says of a point on it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct DelayPrediction {
    /// The point in the data's coordinates, which are those of the style's `origin`.
    position: [f64; 2],
    /// Where the point is and, if the style has an origin, the delay and the distance from there.
    details: Details,
}

/// The layer is on while the style has an origin. It also draws isochrones round a selected place.
struct PredictionLayer;

impl MapLayer for PredictionLayer {
    fn paint(&self, map: Map) -> Option<SurfacePaint> {
        let (delays, ramp) = (DelayField::new(map.manifold, map.origin()?)?, map.theme.delay());
        let ticks = [0.0, 0.5, 1.0].map(|fraction| duration(fraction * delays.reach));
        Some(SurfacePaint {
            tints: delays.at_vertices.iter().map(|delay| delay / delays.reach).collect(),
            ramp: Some(ramp),
            legend: Legend::bar("Predicted delay".into(), &ramp, &ticks),
        })
    }

    fn mark_selection(&self, map: Map, selection: &mut Selection) -> Vec<Key> {
        let (palette, mut keys) = (map.theme.palette(), Vec::new());
        let place = match selection.nodes[..] {
            [node] if map.style.circles => Some(&map.manifold.places[node as usize]),
            _ => None,
        };
        let origin = map.origin().or(place.map(|place| ScenePoint::new(place.x, place.y)));
        if let Some(delays) = origin.and_then(|origin| DelayField::new(map.manifold, origin)) {
            (selection.routes, selection.notes) = delays.isochrones(map);
            keys.push(Key::new("Equal predicted delay", palette.accent, KeyShape::Line, 1.5));
        }
        if let Some(origin) = map.origin() {
            selection.routes.dot(origin, 7.0, palette.accent, palette.land);
            selection.routes.dot(origin, 2.2, palette.land, palette.land);
        }
        keys
    }

    fn query(&self, map: Map, query: Query) -> Option<Result<Payload>> {
        let PredictionQuery::Predict { x, y } = query.parse()?;
        let point = Some(ScenePoint::new(x, y)).filter(|&point| map.covers(point));
        Some(Ok(payload(point.map(|point| predict(map, point)))))
    }
}

fn predict(map: Map, point: ScenePoint) -> DelayPrediction {
    let (manifold, on_earth) = (map.manifold, map.is_geographic());
    let at = manifold.frame.from_mesh(point.into());
    let title = if on_earth { degrees(at) } else { format!("{}, {}", rounded(at.x, 3), rounded(at.y, 3)) };
    let mut details = Details::titled(title);
    if let (Some([x, y]), Some(origin)) = (map.style.origin, map.origin()) {
        let delay =
            manifold.delays_from(origin.into()).map(|delays| manifold.base_mesh().at(&delays, point.into()));
        details.add("Predicted delay", delay.map(duration).unwrap_or_default());
        let distance = if on_earth {
            rounded(earth::great_circle_km(Position { x, y }, at), 3) + " km"
        } else {
            rounded((at.x - x).hypot(at.y - y), 3)
        };
        details.add("Distance", distance);
    }
    DelayPrediction { position: [at.x, at.y], details }
}
