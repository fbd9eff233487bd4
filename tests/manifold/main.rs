//! The latency manifold, against the goldens, closed forms and brute force.

#[path = "../common/mod.rs"]
mod common;
mod support;

mod assumptions;
mod awkward_input;
mod backbone;
mod backbone_command;
mod cities;
mod command;
mod earth;
mod geodesics;
mod globe;
mod latency;
mod loss;
mod members;
mod mislocated;
mod network;
mod picture;
mod pipeline;
mod row_order;
mod truth;
mod unplaced;
