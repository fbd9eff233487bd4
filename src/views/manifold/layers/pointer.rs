//! What a pointer tool asks about a point of the map.

use serde::{Deserialize, Serialize};

use crate::data::Position;
use crate::error::Result;
use crate::numeric::format::rounded;
use crate::scene::projection::ScenePoint;
use crate::views::details::{Details, degrees};
use crate::views::manifold::map::Map;
use crate::views::query::{Payload, Query, payload};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum PredictionQuery {
    /// Gives a `DelayPrediction` for a point in mesh coordinates, or null if it is off the mesh. A place within `reach`
    /// of the point lends it its name.
    Predict {
        x: f64,
        y: f64,
        #[serde(default)]
        reach: f64,
    },
}

/// What the map says of a point on it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DelayPrediction {
    /// The point in the data's coordinates, which are those of the style's `origin`.
    position: [f64; 2],
    /// The same as the name of a place: `LAT,LON`, `X,Y` in the plane, or the id of a place within reach.
    name: String,
    /// Where the point is, and its delay from the origin or to the nearest site.
    details: Details,
}

/// The answer, if the query is about a point. `describe` adds the facts about its position.
pub fn answer(map: Map, query: Query, describe: &dyn Fn(Position, &mut Details)) -> Option<Result<Payload>> {
    let PredictionQuery::Predict { x, y, reach } = query.parse()?;
    let prediction = map.covers(ScenePoint::new(x, y)).then(|| {
        let at = map.manifold.frame.from_mesh([x, y]);
        let (title, name) = match map.is_geographic() {
            true => (degrees(at), format!("{:.3},{:.3}", at.y, at.x)),
            false => (format!("{}, {}", rounded(at.x, 3), rounded(at.y, 3)), format!("{},{}", at.x, at.y)),
        };
        let gaps = map.manifold.places.iter().map(|place| ((place.x - x).hypot(place.y - y), place));
        let near = gaps.filter(|gap| gap.0 < reach).min_by(|a, b| a.0.total_cmp(&b.0));
        let name = near.map_or(name, |(_, place)| place.id.clone());
        let mut details = Details::titled(title);
        describe(at, &mut details);
        DelayPrediction { position: [at.x, at.y], name, details }
    });
    Some(Ok(payload(prediction)))
}
