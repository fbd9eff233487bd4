//! The `manifold` view: a curved map of latency, with layers over it.

mod cards;
mod delay_grid;
pub mod drawing;
pub mod layers;
mod manifolds;
pub mod map;
mod members;
mod mislocated;
mod predicting;
mod queries;
mod report;
mod selection;
mod stored;
mod stored_backbone;
mod stored_prediction;
mod terrain;
mod view;

pub use view::ManifoldView;

use super::data::LoadedData;
use super::plugin::{Plugin, Suitability};
use crate::data::{Coordinates, Dataset};
use crate::manifold::{Unplaced, has_measurements};

pub const PLUGIN: Plugin = Plugin {
    name: report::NAME,
    suitability,
    open: |opening| opening.start(ManifoldView::new(opening.data, None)?),
    stays_open: true,
    formats: stored::FORMATS,
    #[cfg(test)]
    typescript: |all| {
        all.panel::<report::ManifoldReport>(report::NAME).add::<crate::manifold::ManifoldSeries>();
        all.add::<queries::ManifoldQuery>().add::<queries::SeriesHistory>().add::<queries::SweepTile>();
        all.add::<super::graph::ScatterPoint>();
        layers::declare(all);
    },
};

fn suitability(data: &LoadedData) -> Suitability {
    let Ok(loaded) = data.latencies() else { return Suitability::Unsuited };
    match &loaded.dataset {
        _ if data.traceroutes().is_some() => Suitability::Offered,
        Dataset::Latencies(_) if Unplaced::of(&loaded.dataset).is_none() => Suitability::Default,
        Dataset::Network(network) if network.positions.iter().any(Option::is_some) => {
            // A graph's plane positions are more often an old drawing than places, unless it has RTTs or curvatures.
            let is_about_places = network.coordinates == Coordinates::Geographic || has_measurements(network);
            match (is_about_places, loaded.check_delays()) {
                (false, _) => Suitability::Offered,
                (true, Ok(())) => Suitability::Tentative,
                // The user must hear that the column of RTTs is missing, and not be shown another view instead.
                (true, Err(_)) => Suitability::Default,
            }
        }
        _ => Suitability::Unsuited,
    }
}
