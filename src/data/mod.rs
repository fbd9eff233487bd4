//! What a user's files hold, whatever their format.

mod attributes;
pub mod betweenness;
pub mod bundling;
pub mod generators;
mod graph;
mod latencies;
mod network;
mod outline;
mod pairs;
pub mod paths;
pub mod plausibility;
mod position;
mod series;
mod sorting;
pub mod traceroutes;
pub mod union_find;

pub use attributes::{Attribute, Attributes, ValueType, Values, name_words};
pub use graph::{Graph, Weights};
pub use latencies::{Latencies, Measurement, Place, Snapshot};
pub use network::{Edge, Network};
pub use outline::Outline;
pub use pairs::{distinct_pairs, repeated_pairs};
pub use position::{Coordinates, Position};
pub use series::{StreamLayer, TimeSeries};
pub use sorting::Sorting;
pub use traceroutes::Traceroutes;

/// Everything that one set of files describes.
#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// A network or latencies.
    Dataset(Dataset),
    /// The paths from probes to targets.
    Traceroutes(Traceroutes),
    /// Layers of values through time.
    Series(TimeSeries),
}

/// The input of an embedding or a manifold.
#[derive(Clone, Debug, PartialEq)]
#[allow(clippy::large_enum_variant, reason = "a job has one, and seldom moves it")]
pub enum Dataset {
    /// A graph or a distance matrix, with or without positions.
    Network(Network),
    /// Places, and delays between them.
    Latencies(Latencies),
}
