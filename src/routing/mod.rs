//! What traceroutes show: the [`routes`] to a target as they change, and the [`events`] behind the changes.
//!
//! The methods are those of Di Bartolomeo, "Visual Analytics of Network Routing Through Traceroute Data",
//! chapters 3, 5 and 6. See docs/routes.md and docs/events.md.

pub mod events;
pub mod routes;
pub mod simulate;

use serde::{Deserialize, Serialize};

use crate::data::Position;
use crate::data::traceroutes::TraceSource;

/// A source, as results describe it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Probe {
    /// The probe's id in the data.
    pub id: String,
    /// A name for people, such as the city.
    pub label: Option<String>,
    /// The probe's public address.
    pub address: Option<String>,
    /// The autonomous system that hosts it.
    pub asn: Option<u32>,
    /// The latitude in degrees.
    pub latitude: Option<f64>,
    /// The longitude in degrees.
    pub longitude: Option<f64>,
}

impl Probe {
    fn of(source: &TraceSource) -> Self {
        Self {
            id: source.id.clone(),
            label: source.label.clone(),
            address: source.address.map(|address| address.to_string()),
            asn: source.asn,
            latitude: source.position.map(|position| position.y),
            longitude: source.position.map(|position| position.x),
        }
    }

    /// Where it is, if that is on the Earth.
    pub fn position(&self) -> Option<Position> {
        Some(Position { x: self.longitude?, y: self.latitude? })
            .filter(|at| at.x.abs() <= 360.0 && at.y.abs() <= 90.0)
    }
}

/// Whether a stored time is one that a file could have given.
fn is_time(seconds: f64) -> bool {
    (0.0..1e10).contains(&seconds)
}

/// Rejects a period that ends before it starts.
fn check_span(span: Option<[f64; 2]>) -> crate::error::Result<()> {
    match span {
        Some([from, to]) if from > to => Err(crate::error::Error::new("the period ends before it starts")),
        _ => Ok(()),
    }
}
