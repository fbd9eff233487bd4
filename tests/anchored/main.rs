//! Networks tied to a map.

#[path = "../common/mod.rs"]
mod common;
mod support;

mod areas;
mod readability;
mod rectilinear;
mod search;
mod view;
