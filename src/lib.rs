//! The core of Geodesica: every reader, algorithm and drawing, shared by the browser and the command.
//!
//! Data flows one way, `formats` → `data` → an analysis → its result → `scene` → `render`; see
//! ARCHITECTURE.md. The modules are public for the tests, benchmarks and front ends in this repository.
//! They are hidden because they are not part of the contract, which is the command, its results and the
//! browser API.

#![doc(hidden)]

pub mod anchored;
#[cfg(feature = "cli")]
pub mod cli;
pub mod curvature;
pub mod data;
pub mod embedding;
pub mod error;
pub mod formats;
pub mod gazetteer;
pub mod geometry;
pub mod manifold;
pub mod numeric;
pub mod planning;
pub mod prediction;
#[cfg(feature = "viewer")]
mod render;
pub mod routing;
pub mod scene;
pub mod session;
pub mod state;
pub mod stream;
pub mod study;
pub mod task;
pub mod views;
#[cfg(feature = "web")]
pub mod web;
