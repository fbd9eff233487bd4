//! Manifolds through time, their findings, and networks other than the Internet.

#[path = "../common/mod.rs"]
mod common;
mod support;

mod command;
mod findings;
mod frames;
mod networks;
mod outage;
mod session;
mod slow_pairs;
mod steadiness;
