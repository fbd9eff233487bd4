//! The layers over the manifold's map, each a [`MapLayer`] in a file of its own, and the table that lists them.

mod backbone;
mod difference;
mod findings;
mod isochrones;
mod layer;
mod places;
mod plan;
mod pointer;
mod prediction;
mod surface_delay;
mod thinning;
mod whereabouts;

use std::collections::BTreeMap;

pub use layer::{LayerPlugin, MapLayer, Outdated};

use super::map::Map;
use crate::views::details::Details;
use crate::views::query::Payload;

/// Of two layers that paint the surface or have a graph, the earlier is shown.
const LAYERS: &[LayerPlugin] = &[
    difference::LAYER,
    prediction::LAYER,
    plan::LAYER,
    surface_delay::LAYER,
    backbone::LAYER,
    thinning::LAYER,
    findings::LAYER,
    whereabouts::LAYER,
];

/// One of each layer, in the order of the table.
pub struct MapLayers(Vec<Box<dyn MapLayer>>);

impl Default for MapLayers {
    fn default() -> Self {
        Self(LAYERS.iter().map(|plugin| (plugin.new)()).collect())
    }
}

impl MapLayers {
    pub fn iter(&self) -> impl Iterator<Item = &dyn MapLayer> {
        self.0.iter().map(|layer| &**layer)
    }

    /// The layers that make the picture: the first that is exclusive, or else all.
    pub fn shown(&self) -> impl Iterator<Item = &dyn MapLayer> {
        let exclusive = self.iter().position(MapLayer::is_exclusive);
        self.iter().skip(exclusive.unwrap_or(0)).take(exclusive.map_or(usize::MAX, |_| 1))
    }

    /// Puts what the layers say of a place before its `own` facts. `None` if nothing is known of it.
    pub fn describe(&self, map: Map, id: &str, own: Option<Details>) -> Option<Details> {
        let mut first = Details::default();
        self.iter().for_each(|layer| layer.describe(map, id, &mut first));
        let Some(mut details) = own else {
            let label = map.manifold.dropped.iter().find(|place| place.id == id).map(|place| &place.label);
            let title = Some(&first.title).filter(|title| !title.is_empty()).or(label)?.clone();
            return Some(Details { title, ..first });
        };
        details.facts.splice(..0, first.facts);
        Some(details)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Box<dyn MapLayer>> {
        self.0.iter_mut()
    }

    /// What the layers' panels show, by the layers' names.
    pub fn panels(&self, map: Map) -> BTreeMap<&'static str, Payload> {
        let named = LAYERS.iter().zip(self.iter());
        named.filter_map(|(plugin, layer)| Some((plugin.name, layer.panel(map)?))).collect()
    }
}

#[cfg(test)]
pub fn declare(all: &mut crate::views::typescript::Declarations) {
    LAYERS.iter().for_each(|plugin| (plugin.typescript)(all));
}
