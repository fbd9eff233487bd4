//! The layers over the manifold's map, each a [`MapLayer`] in a file of its own, and the table that lists them.

mod backbone;
mod difference;
mod findings;
mod isochrones;
mod layer;
mod prediction;
mod thinning;

use std::collections::BTreeMap;

pub use layer::{LayerPlugin, MapLayer, Outdated};

use super::map::Map;
use crate::views::query::Payload;

/// Of two layers that paint the surface or have a graph, the earlier is shown.
const LAYERS: &[LayerPlugin] =
    &[difference::LAYER, prediction::LAYER, backbone::LAYER, thinning::LAYER, findings::LAYER];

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
