//! What an embedding is good for.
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
