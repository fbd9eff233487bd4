//! Places, and round-trip times between them.

use super::{Attributes, Coordinates, Position, distinct_pairs};

/// A vantage point.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// Distinct within its dataset.
    pub id: String,
    /// A display name, such as the city; the id when the file has none.
    pub label: String,
    /// `None` when no file says where it is.
    pub position: Option<Position>,
}

/// One row of a latency file, between two different indices into [`Latencies::places`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measurement {
    /// The place that sent the ping.
    pub source: u32,
    /// The place that was pinged.
    pub target: u32,
    /// Finite and above zero.
    pub rtt_ms: f64,
}

/// The measurements of one time.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snapshot {
    /// The file's name, the value of its time column, or the start of its round.
    pub name: String,
    /// In Unix seconds. Either all snapshots of a dataset have one, or none has.
    pub time: Option<f64>,
    /// In the order of the file, with both directions and repeats kept.
    pub measurements: Vec<Measurement>,
}

/// A set of places with at least one snapshot.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Latencies {
    /// Every row of the places file, measured or not, in its order. For RIPE Atlas, only the places that
    /// results name.
    pub places: Vec<Place>,
    /// How to read the places' positions.
    pub coordinates: Coordinates,
    /// Every other column of the places file.
    pub place_attributes: Attributes,
    /// In order of their times, or else of their names, whatever the order of the files.
    pub snapshots: Vec<Snapshot>,
    /// Whether the user asked that no place be named from the gazetteer.
    pub skips_gazetteer: bool,
}

impl Latencies {
    /// What a table of these places would call its columns of coordinates, north first.
    pub fn axis_names(&self) -> [&'static str; 2] {
        let is_plane =
            self.coordinates == Coordinates::Plane && self.places.iter().any(|at| at.position.is_some());
        if is_plane { ["y", "x"] } else { ["latitude", "longitude"] }
    }

    /// How many unordered pairs of places have a delay in some snapshot.
    pub fn pair_count(&self) -> usize {
        let measurements = self.snapshots.iter().flat_map(|snapshot| &snapshot.measurements);
        distinct_pairs(
            self.places.len(),
            measurements.map(|measurement| [measurement.source, measurement.target]),
        )
    }
}
