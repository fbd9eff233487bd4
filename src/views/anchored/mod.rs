//! The `anchored` view: a readable layout of a network, on a layer above its map.

mod drawing;
mod model;
mod report;
mod stored;

pub use model::AnchoredModel;

use super::diagram::{DiagramModel, DiagramView};
use super::plugin::{Plugin, Suitability};
use crate::anchored::MAX_NODES;

pub const PLUGIN: Plugin = Plugin {
    name: AnchoredModel::NAME,
    suitability: |data| match data.network() {
        Some(network) if network.ids.len() <= MAX_NODES && network.positions.iter().any(Option::is_some) => {
            Suitability::Offered
        }
        // A network without places can still stand over an empty map.
        Some(_) => Suitability::Possible,
        None => Suitability::Unsuited,
    },
    open: |opening| Ok(DiagramView::open(AnchoredModel::new(opening, None)?, opening)),
    stays_open: false,
    formats: stored::FORMATS,
    #[cfg(test)]
    typescript: |all| {
        all.panel::<report::AnchoredReport>(PLUGIN.name).add::<crate::anchored::Anchored>();
    },
};
