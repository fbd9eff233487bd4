//! What a manifold says of any point on it, measured or not.

use serde::Serialize;

use super::details::{Details, degrees};
use super::workspace::Workspace;
use crate::data::{Coordinates, Position};
use crate::geometry::earth;
use crate::numeric::format::{duration, rounded};
use crate::scene::projection::ScenePoint;
use crate::scene::subject::Analysis;

/// A point of the surface.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Sounding {
    /// As the style's `origin` would have it.
    pub position: [f64; 2],
    /// Where it is and, if the style has an origin, how far from that.
    pub details: Details,
}

impl Workspace {
    /// About a point in mesh coordinates, unless it is off the mesh.
    pub fn sounding(&self, point: ScenePoint) -> Option<Sounding> {
        let Analysis::Manifold(manifold) = &self.subject.as_ref()?.analysis else { return None };
        if !manifold.covers(point) {
            return None;
        }
        let at = manifold.frame.from_mesh(point.into());
        let on_earth = manifold.frame.coordinates == Coordinates::Geographic;
        let title =
            if on_earth { degrees(at) } else { format!("{}, {}", rounded(at.x, 3), rounded(at.y, 3)) };
        let mut details = Details { title, ..Details::default() };
        if let (Some([x, y]), Some(origin)) = (self.style.origin, self.style.origin_on(manifold)) {
            let delay = manifold
                .delays_from(origin.into())
                .map(|delays| manifold.sampler().at(&delays, point.into()));
            details.add("Predicted delay", delay.map(duration).unwrap_or_default());
            let distance = if on_earth {
                rounded(earth::great_circle_km(Position { x, y }, at), 3) + " km"
            } else {
                rounded((at.x - x).hypot(at.y - y), 3)
            };
            details.add("Distance", distance);
        }
        Some(Sounding { position: [at.x, at.y], details })
    }
}
