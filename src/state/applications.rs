//! The part of the state that says which application of an embedding is shown.

use serde::{Deserialize, Serialize};

use crate::embedding::applications::centrality::Centrality;
use crate::embedding::applications::{aggregation, mirrors};

/// An application of an embedding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Application {
    /// Greedy routing.
    Routing,
    /// The distance from the centre, against the centralities.
    Centrality,
    /// Susceptible-infected spreading.
    Spreading,
    /// Topology aggregation: the distances between border nodes, encoded as coordinates.
    Aggregation,
    /// Mirror selection from estimated distances.
    Mirrors,
}

/// Which application is shown, and the settings of each.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct ApplicationSettings {
    pub shown: Option<Application>,
    /// The centrality that is plotted.
    pub centrality: Centrality,
    /// Counting it up sends the packet again, or starts another outbreak.
    pub round: u32,
    pub aggregation: aggregation::Settings,
    pub mirrors: mirrors::Settings,
}
