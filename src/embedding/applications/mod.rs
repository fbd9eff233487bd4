//! Applications of an embedding.
//!
//! `routing`, `centrality` and `spreading` follow Zhang, Yang and Radicchi, "Model-free hidden geometry of
//! complex networks", 2021, and `navigation` joins them into one result. `aggregation` and `mirrors` follow
//! Shavitt and Tankel, "Big-Bang Simulation", 2004. The three results start from a [`Component`].

pub mod aggregation;
pub mod centrality;
mod component;
pub mod mirrors;
pub mod navigation;
pub mod routing;
pub mod spreading;
pub mod statistics;
mod work;

pub use component::Component;
pub use work::Work;

use super::Settings;
use crate::error::Result;

impl Component {
    /// Starts to embed the component, and to measure greedy routing and centrality in the embedding.
    pub fn navigate(self, settings: &Settings) -> Result<Work<navigation::Navigation>> {
        navigation::start(self, settings)
    }

    /// Starts to aggregate the distances between border nodes, as coordinates and as spanning trees.
    pub fn aggregate(
        self,
        settings: &aggregation::Settings,
        seed: u32,
    ) -> Result<Work<aggregation::Aggregation>> {
        aggregation::start(self, settings, seed)
    }

    /// Starts to estimate distances from a few tracers, and to choose each node's mirror by them.
    pub fn choose_mirrors(self, settings: &mirrors::Settings, seed: u32) -> Result<Work<mirrors::Mirrors>> {
        mirrors::start(self, settings, seed)
    }
}
