//! User studies that compare the geometries, after chapter 6 of Jacob Miller's dissertation.
//!
//! A [`StudyBuilder`] turns a [`Design`] into a [`Study`]: it draws `graphs`, lays them out and improves their
//! `spacing`, poses `questions` about the `tasks`, and orders them in `sequences`. The runner in www/study
//! sends back `responses`, for `analysis`.

#[cfg(feature = "cli")]
pub mod analysis;
mod builder;
mod design;
mod file;
mod graphs;
pub mod questions;
mod reading;
pub mod response_files;
#[cfg(feature = "cli")]
pub mod responses;
mod revisit;
pub mod sequences;
mod setup;
mod spacing;
mod tasks;

pub use builder::StudyBuilder;
pub use design::{Design, StudyLook};
pub use file::{Question, Study, StudyBlock, StudyGraph, StudyLayout};
pub use graphs::{Family, NamedGraph};
pub use revisit::RevisitParticipant;
pub use setup::{Interaction, Setup, StudyField};
pub use tasks::{Counted, StudyChoice, StudyTask, TaskQuery};

/// The generator of every random choice in a study.
pub type Random = rand_pcg::Pcg64Mcg;

/// A study's id and its streams of random numbers come from this hash, FNV-1a, which no release may change.
fn hash(bytes: impl IntoIterator<Item = u8>) -> u64 {
    bytes
        .into_iter()
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

/// The stream of a seed for one purpose, so that adding a graph to a design leaves the others as they were.
fn random(seed: u32, purpose: &str) -> Random {
    rand::SeedableRng::seed_from_u64(hash(seed.to_le_bytes().into_iter().chain(purpose.bytes())))
}
