//! Lists what stands out in a manifold: changes, bridges, detours, triangle inequality violations and mislocated places.

use std::collections::HashSet;

use serde::Serialize;

use super::layer::{LayerPlugin, MapLayer};
use crate::manifold::findings::{Findings, findings_csv};
use crate::views::export::Output;
use crate::views::manifold::map::Map;
use crate::views::query::{Payload, payload};

pub const LAYER: LayerPlugin = LayerPlugin {
    name: "findings",
    new: || Box::new(FindingsLayer),
    #[cfg(test)]
    typescript: |all| {
        all.layer_panel::<FindingsReport>(LAYER.name);
    },
};

/// A manifold's findings, with the names that they need.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct FindingsReport {
    /// `None` in a preview.
    findings: Option<Findings>,
    /// The id and label of each place in the findings. A cluster's label says how many other places it stands for.
    labels: Vec<(String, String)>,
    /// The snapshot of a series that the findings are about.
    snapshot: u32,
}

struct FindingsLayer;

impl MapLayer for FindingsLayer {
    fn panel(&self, map: Map) -> Option<Payload> {
        let found = &map.manifold.findings;
        let named: HashSet<&String> = (found.changes.iter().flat_map(|at| [&at.source, &at.target]))
            .chain(found.bridges.iter().flat_map(|at| [&at.source, &at.target]))
            .chain(found.detours.iter().flat_map(|at| [&at.source, &at.target]))
            .chain(found.violations.iter().flat_map(|at| [&at.source, &at.relay, &at.target]))
            .collect();
        let places = map.manifold.places.iter().filter(|place| named.contains(&place.id));
        // A cluster's link may be that of any of its members.
        let label = |own: &str, members: usize| match members {
            ..=1 => own.to_owned(),
            _ => format!("{own} +{}", members - 1),
        };
        Some(payload(FindingsReport {
            findings: map.result.map(|_| found.clone()),
            labels: places
                .map(|place| (place.id.clone(), label(place.name(), place.members.len())))
                .collect(),
            snapshot: map.snapshot,
        }))
    }

    fn export(&self, map: Map, output: Output) -> Option<String> {
        (output == Output::FindingsCsv).then(|| findings_csv(map.frames()))
    }
}
