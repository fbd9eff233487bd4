//! The `events` view: routing events in space and time, and by their similarity.

mod drawing;
mod model;
mod report;
mod stored;
mod wording;

pub use model::EventsModel;

use super::diagram::{DiagramModel, DiagramView};
use super::plugin::{Plugin, Suitability};
use crate::error::Error;
use crate::routing::events;

pub const PLUGIN: Plugin = Plugin {
    name: EventsModel::NAME,
    suitability: |data| data.traceroutes().map_or(Suitability::Unsuited, |_| Suitability::Offered),
    open: |opening| {
        let data = opening.data.traceroutes().ok_or_else(|| Error::new("this view needs traceroutes"))?;
        Ok(DiagramView::open(EventsModel::new(events::infer(data), true, &opening.state.events)?, opening))
    },
    stays_open: true,
    formats: stored::FORMATS,
    #[cfg(test)]
    typescript: |all| {
        all.panel::<report::EventsReport>(PLUGIN.name).add::<events::RoutingEvents>();
    },
};
