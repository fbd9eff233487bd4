//! What the manifold view asks of a layer over its map. Every method may be left out.

use crate::data::Network;
use crate::error::Result;
use crate::scene::attributed_graph::AttributedGraph;
use crate::scene::legend::Key;
use crate::scene::marks::Marks;
use crate::scene::{Scene, Selection};
use crate::state::State;
use crate::task::Progress;
use crate::views::details::Details;
use crate::views::export::Output;
use crate::views::manifold::manifolds::Manifolds;
use crate::views::manifold::map::{FlatPaint, Map, SurfacePaint};
use crate::views::query::{Payload, Query};
use crate::views::report::Action;

/// What a new state has made out of date.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outdated {
    Nothing,
    /// Only its facts or its panel, which may need work before they are given.
    Report,
    Scene,
    /// The manifold's result, and the scene with it.
    Result,
}

/// Something that is computed from the manifold or its data, and shown over the map.
pub trait MapLayer {
    /// Turns to a state that the manifold has accepted. The page keeps whatever is not said to be out of date.
    fn configure(&mut self, _: &State) -> Outdated {
        Outdated::Nothing
    }

    /// A slice of the work that needs only the delays. It comes before the surface's, and nothing is drawn until it
    /// is done. It is called again after every change.
    fn prepare(&mut self, _: &Manifolds) -> Progress {
        Progress::Done
    }

    /// Drops what depends on the manifold, since another is about to be shown.
    fn restart(&mut self) {}

    /// A slice of the layer's work, once the manifold is final. It is called again after every change.
    fn step(&mut self, _: Map) -> Progress {
        Progress::Done
    }

    /// Colours for the surface, in place of the style's. The first layer that has some decides.
    fn paint(&self, _: Map) -> Option<SurfacePaint> {
        None
    }

    /// A level map with colours of the layer's own, in place of the surface. The first layer that has one decides.
    fn flat_paint(&self, _: Map) -> Option<FlatPaint> {
        None
    }

    /// Whether the picture is for now this layer's alone. The first that says so decides.
    fn is_exclusive(&self) -> bool {
        false
    }

    /// Edges between the manifold's places, to draw and to list in place of its own. If they have a `LOAD` or
    /// `TRAFFIC`, they are drawn by that. The first layer that has some decides.
    fn graph(&self, _: Map, _own: &AttributedGraph) -> Option<AttributedGraph> {
        None
    }

    /// Adds legends to the scene, and marks to its `regions`, which lie under the graph.
    fn draw(&self, _: Map, _: &mut Scene) {}

    /// Adds marks to a selection that has no geodesic, and gives their keys for the legend.
    fn mark_selection(&self, _: Map, _: &mut Selection) -> Vec<Key> {
        Vec::new()
    }

    /// Adds marks to the selection of a place that the manifold has dropped, and gives their keys for the legend.
    fn mark_left_out(&self, _: Map, _id: &str, _: &mut Selection) -> Vec<Key> {
        Vec::new()
    }

    /// Adds marks under the geodesic of two selected places, and gives their key for the legend.
    fn mark_pair(&self, _: Map, _ends: [u32; 2], _: &mut Marks) -> Option<Key> {
        None
    }

    /// Gives the facts that come first in the tooltip and the card of one place, and the title of a node that it added.
    fn describe(&self, _: Map, _id: &str, _: &mut Details) {}

    /// Adds to the inspector's facts about some selected places, and gives what can be done with them.
    fn inspect(&self, _: Map, _places: &[u32], _: &mut Details) -> Vec<Action> {
        Vec::new()
    }

    /// What the layer's panel shows.
    fn panel(&self, _: Map) -> Option<Payload> {
        None
    }

    /// While the layer is on, the nodes and edges that the data table, CSV and GraphML have in place of the
    /// manifold's.
    fn table(&self, _: Map) -> Option<Network> {
        None
    }

    /// The file, if it is one that this layer writes.
    fn export(&self, _: Map, _: Output) -> Option<Result<String>> {
        None
    }

    /// The answer, if the query is this layer's.
    fn query(&self, _: Map, _: Query) -> Option<Result<Payload>> {
        None
    }
}

/// A row of the table of layers.
pub struct LayerPlugin {
    /// The key of its panel in the manifold's report, and its row in `www/views/manifold/layers/`.
    pub name: &'static str,
    pub new: fn() -> Box<dyn MapLayer>,
    /// Declares the types that it sends to the page.
    #[cfg(test)]
    pub typescript: fn(&mut crate::views::typescript::Declarations),
}
