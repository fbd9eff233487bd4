//! Drawings of a graph whose distances follow the graph's own, on a surface or in many dimensions.
//!
//! [`Pipeline`] is the way in. It splits the [`Settings`] among its cached stages and runs one of the `methods`.
//!
//! - `distances` says which distances are the targets, and tabulates them.
//! - `search` chooses a `shape` for each space on a sample of the nodes, and grows that into a `drawing` of the whole
//!   graph, with the SIMD loops of `kernel`.
//! - `quality` scores a layout, and `applications` puts one to use.

pub mod applications;
pub mod comparison;
pub mod dimension;
pub mod distances;
mod drawing;
mod eigen;
mod kernel;
pub mod methods;
mod pipeline;
pub mod points;
pub mod quality;
pub mod result;
mod search;
mod settings;
mod shape;

use rand::SeedableRng;

pub use crate::geometry::Space;
pub use methods::Method;
pub use methods::options::{LandmarkChoice, Weighting};
pub use pipeline::Pipeline;
pub use quality::{Quality, measures};
pub use result::Embedding;
pub use settings::Settings;

type Random = rand_pcg::Pcg64Mcg;

/// One of the independent streams of a seed.
fn random(seed: u32, stream: u32) -> Random {
    Random::seed_from_u64(u64::from(seed) << 32 | u64::from(stream))
}

/// A generator for a part of the work, which may then run on any thread.
fn fork(random: &mut Random) -> Random {
    Random::from_rng(random)
}
