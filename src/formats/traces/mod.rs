//! Traceroutes of every origin, gathered into one set.
//!
//! RIPE Atlas, [`scamper`], [`mtr`] and [`text`] each add to a [`Collector`]. [`asn`] reads the tables that
//! say which AS each address is in, and [`derive`] makes a graph or latencies of the whole.

pub mod asn;
mod collector;
pub mod derive;
mod ip;
pub mod mtr;
pub mod scamper;
pub mod text;
mod times;

pub use collector::{Collector, is_better_name};
use collector::{LOCAL, TraceHeading};
pub use ip::address;
