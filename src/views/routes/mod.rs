//! The `routes` view: the paths from some probes to one target, through time.

pub mod choice;
mod drawing;
mod model;
mod report;
mod stored;

pub use model::RoutesModel;

use super::diagram::{DiagramModel, DiagramView};
use super::plugin::{Plugin, Suitability};

pub const PLUGIN: Plugin = Plugin {
    name: RoutesModel::NAME,
    suitability: |data| data.traceroutes().map_or(Suitability::Unsuited, |_| Suitability::Default),
    open: |opening| Ok(DiagramView::open(RoutesModel::new(opening)?, opening)),
    stays_open: false,
    formats: stored::FORMATS,
    #[cfg(test)]
    typescript: |all| {
        all.panel::<report::RoutesReport>(PLUGIN.name).add::<crate::routing::routes::Routes>();
    },
};
