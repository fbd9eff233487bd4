//! How many probes enter the target's network from each of its neighbours, through time.

use std::collections::BTreeMap;

use super::clusters::ClusterRole;
use super::{Route, RouteGraph};
use crate::data::{StreamLayer, TimeSeries};

impl RouteGraph {
    /// A layer for each upstream, with a value for each round of traceroutes.
    pub fn upstreams(&self, are_dates: bool) -> TimeSeries {
        let upstream = |route: &Route| {
            let clusters =
                route.vertices.iter().rev().map(|&at| &self.clusters[self.cluster_of[at as usize] as usize]);
            let mut systems = clusters
                .filter(|cluster| matches!(cluster.role, ClusterRole::Hosting | ClusterRole::Transit));
            if route.is_reached {
                systems.next().map_or("direct", |system| &*system.id)
            } else {
                "not reached"
            }
        };
        let names: Vec<&str> = self.routes.iter().map(upstream).collect();
        let mut layers: BTreeMap<&str, Vec<f64>> = BTreeMap::new();
        for (round, &time) in self.round_ends.iter().enumerate() {
            for sample in self.tracks.iter().filter_map(|track| track.at(time)) {
                layers
                    .entry(names[sample.route as usize])
                    .or_insert_with(|| vec![0.0; self.round_ends.len()])[round] += 1.0;
            }
        }
        let layers =
            layers.into_iter().map(|(name, values)| StreamLayer { name: name.to_owned(), values }).collect();
        TimeSeries {
            times: self.round_ends.clone(),
            are_dates,
            quantity: "probes".to_owned(),
            layers,
            layers_are_rows: false,
        }
    }
}
