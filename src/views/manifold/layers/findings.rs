//! Lists what stands out in a manifold: changes, bridges, detours, triangle inequality violations and mislocated places.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::layer::{LayerPlugin, MapLayer};
use crate::error::Result;
use crate::manifold::findings::{Extent, Findings, SlowPairs, findings_csv};
use crate::views::export::Output;
use crate::views::manifold::map::Map;
use crate::views::query::{Payload, Query, payload};

pub const LAYER: LayerPlugin = LayerPlugin {
    name: "findings",
    new: || Box::new(FindingsLayer),
    #[cfg(test)]
    typescript: |all| {
        all.layer_panel::<FindingsReport>(LAYER.name).add::<FindingsQuery>();
    },
};

/// A manifold's findings, with the names that they need.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct FindingsReport {
    /// `None` in a preview.
    findings: Option<Findings>,
    /// The id and label of each place. A cluster's label says how many other places it stands for.
    labels: Vec<(String, String)>,
    /// The id of each member that gave a cluster an RTT, and its label with that id.
    members: Vec<(String, String)>,
    /// The snapshot of a series that the findings are about.
    snapshot: u32,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum FindingsQuery {
    /// Gives each `SlowPair` among the violations, or else the detours, that is put down to a place or, without one,
    /// to none.
    SlowPairs { violations: bool, place: Option<String>, by_ratio: bool },
}

/// A finished manifold's findings, with those that a result of the first release lacks.
fn completed(map: Map) -> Findings {
    let mut found = map.manifold.findings.clone();
    found.clear_detours.get_or_insert_with(|| SlowPairs::detours(map.manifold, Extent::Worst));
    found.clear_violations.get_or_insert_with(|| SlowPairs::violations(map.manifold, Extent::Worst));
    found
}

/// The members that some pair names as those that gave its RTT, each with its label.
fn measuring_members(map: Map) -> Vec<(String, String)> {
    let named: HashSet<&String> =
        map.manifold.pairs.iter().filter_map(|pair| pair.measured_between.as_deref()).flatten().collect();
    let members = map.manifold.places.iter().flat_map(|place| place.named_members());
    members
        .filter(|member| named.contains(&member.id))
        .map(|member| (member.id.clone(), member.to_string()))
        .collect()
}

struct FindingsLayer;

impl MapLayer for FindingsLayer {
    fn panel(&self, map: Map) -> Option<Payload> {
        let places = map.manifold.places.iter();
        // A cluster's link may be that of any of its members.
        let label = |own: &str, members: usize| match members {
            ..=1 => own.to_owned(),
            _ => format!("{own} +{}", members - 1),
        };
        Some(payload(FindingsReport {
            findings: map.result.map(|_| completed(map)),
            labels: places
                .map(|place| (place.id.clone(), label(place.name(), place.members.len())))
                .collect(),
            members: measuring_members(map),
            snapshot: map.snapshot,
        }))
    }

    fn export(&self, map: Map, output: Output) -> Option<Result<String>> {
        (output == Output::FindingsCsv).then(|| Ok(findings_csv(map.frames())))
    }

    fn query(&self, map: Map, query: Query) -> Option<Result<Payload>> {
        let FindingsQuery::SlowPairs { violations, place, by_ratio } = query.parse()?;
        let find = if violations { SlowPairs::violations } else { SlowPairs::detours };
        Some(Ok(payload(find(map.manifold, Extent::All).group(place.as_deref(), by_ratio))))
    }
}
