//! The places that a manifold left out, as hollow marks where they claim to be.

use super::legend::{Key, KeyShape, Legend};
use super::marks::Dot;
use super::projection::ScenePoint;
use super::subject::{Analysis, Subject};
use super::{Scene, build};
use crate::manifold::Manifold;
use crate::manifold::findings::Mislocated;

impl Manifold {
    /// The mislocated places that were dropped and lie on the mesh. In a scene they follow the manifold's own.
    pub fn outcasts(&self) -> impl Iterator<Item = &Mislocated> {
        self.findings
            .mislocated
            .iter()
            .filter(|place| place.dropped && self.covers(ScenePoint::new(place.x, place.y)))
    }
}

impl Subject {
    /// The scene's node for a lone id, if that is an outcast's.
    pub fn outcast(&self, ids: &[String]) -> Option<u32> {
        let (Analysis::Manifold(manifold), [id]) = (&self.analysis, ids) else { return None };
        Some((manifold.places.len() + manifold.outcasts().position(|place| place.id == *id)?) as u32)
    }
}

impl Scene {
    pub(super) fn add_outcasts(&mut self, manifold: &Manifold, is_labelled: bool) {
        const RADIUS: f32 = 4.0;
        let (own, color) = (self.ids.len() as u32, self.theme.palette().ink);
        for (place, node) in manifold.outcasts().zip(own..) {
            self.ids.push(place.id.clone());
            self.labels.push(build::short(&format!("{} (left out)", place.label)));
            self.label_order.extend(is_labelled.then_some(node));
            self.graph.points.push(ScenePoint::new(place.x, place.y));
            self.graph.dots.push(Dot {
                point: node,
                radius: RADIUS,
                fill: self.theme.palette().ground,
                rim: color,
            });
        }
        if self.ids.len() as u32 > own {
            let keys = vec![Key::new("Probably mislocated", color, KeyShape::Ring, RADIUS)];
            self.legends.push(Legend { keys, ..Legend::default() });
        }
    }
}
