//! The base map, and the figures and models that are exported.

#[path = "../common/mod.rs"]
mod common;

mod basemap;
mod command;
mod contours;
mod figures;
mod model;
mod output;
mod page;
mod reading;
mod subjects;
