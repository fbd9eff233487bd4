//! The `stream` view: a streamgraph of a table, or of the probes behind each upstream of a target.

pub mod drawing;
pub mod model;
mod report;
mod stored;

pub use model::StreamModel;

use super::diagram::{DiagramModel, DiagramView};
use super::plugin::{Plugin, Suitability};

pub const PLUGIN: Plugin = Plugin {
    name: StreamModel::NAME,
    suitability: |data| match (data.series(), data.traceroutes()) {
        (Some(_), _) => Suitability::Default,
        (_, Some(_)) => Suitability::Offered,
        _ => Suitability::Unsuited,
    },
    open: |opening| Ok(DiagramView::open(StreamModel::new(opening, None)?, opening)),
    stays_open: false,
    formats: stored::FORMATS,
    #[cfg(test)]
    typescript: |all| {
        all.panel::<report::StreamReport>(PLUGIN.name).add::<crate::stream::Streamgraph>();
    },
};
