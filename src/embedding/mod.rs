//! Drawings of a graph whose distances follow the graph's own, in four geometries and in many dimensions.
//!
//! [`Pipeline`] is the way in. `input` says which distances are meant, and `suitability` which method.
//!
//! `methods` has a file for each method, and a `run` takes any of them to a figure with its `measures`.
//!
//! In the four geometries, a `job` has `problem` tabulate the distances for each component. `search` chooses a
//! `shape` on a sample of the nodes, `layout` grows that into a `drawing` of the whole graph, and `quality` scores
//! it. The methods of `euclidean` space move `points` in the `field` of a `table` of distances.

pub mod applications;
mod clusters;
pub mod comparison;
pub mod dimension;
mod drawing;
mod eigen;
mod euclidean;
mod field;
mod input;
mod job;
mod kernel;
mod layout;
pub mod measures;
pub mod methods;
mod packing;
mod pairs;
mod pipeline;
pub mod points;
mod problem;
pub mod quality;
pub mod result;
mod run;
mod search;
mod settings;
mod shape;
mod stress;
mod suitability;
mod survey;
pub mod table;

use rand::SeedableRng;

pub use pipeline::Pipeline;
pub use result::{Embedding, Quality, Space};
pub use settings::{LandmarkChoice, Method, Settings, Weighting};

type Random = rand_pcg::Pcg64Mcg;

/// One of the independent streams of a seed.
fn random(seed: u32, stream: u32) -> Random {
    Random::seed_from_u64(u64::from(seed) << 32 | u64::from(stream))
}

/// A generator for a part of the work, which may then run on any thread.
fn fork(random: &mut Random) -> Random {
    Random::from_rng(random)
}
