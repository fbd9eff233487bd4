//! Predicted delays and plans, against closed forms, brute force and direct counts.

mod cities;
#[path = "../common/mod.rs"]
mod common;
mod support;

mod command;
mod geolocation;
mod layers;
mod model;
mod plans;
mod solver;
