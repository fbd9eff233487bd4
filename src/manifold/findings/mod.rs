//! What an operator should look at: bridges, detours, triangle inequality violations, mislocated places and
//! changes.

mod bridges;
mod changes;
mod collect;
mod delays;
mod faults;
mod slow_pairs;
mod table;

use std::fmt;

use serde::{Deserialize, Serialize};

use super::result::MeasuredBetween;
use crate::data::Place;

pub(super) use bridges::BridgeSweep;
pub(super) use changes::{BASELINE_SNAPSHOTS, changes};
pub(super) use collect::add_findings;
pub use delays::DelayFindings;
pub use slow_pairs::Extent;
pub use table::{delay_findings_csv, findings_csv, pairs_csv};

/// The length of each list of pairs or edges. The lists of places are not limited.
const MAX_LISTED: usize = 25;

/// What stands out in a manifold. Each list has the worst first, and equal items in order of their ids.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct Findings {
    /// In a frame of a series, the pairs whose RTT departs most from its baseline.
    pub changes: Vec<Change>,
    /// How many pairs changed, listed or not.
    pub changed_pairs: u32,
    /// The edges of most negative Ollivier-Ricci curvature, with those that are robust to the threshold first.
    pub bridges: Vec<Bridge>,
    /// The pairs of greatest residual delay.
    pub detours: Vec<Detour>,
    /// The triangle inequality violations that would gain most from a relay.
    pub violations: Vec<Violation>,
    /// How many pairs violate the triangle inequality, by however little, listed or not.
    pub violating_pairs: u32,
    /// The detours that are above the margin. `None` in a result of the first release, as is the next.
    pub clear_detours: Option<SlowPairs>,
    /// The triangle inequality violations that are above the margin.
    pub clear_violations: Option<SlowPairs>,
    /// Every place whose delays contradict its position.
    pub mislocated: Vec<Mislocated>,
    /// Every node that had no position, and was placed from its neighbours.
    pub unlocated: Vec<Named>,
}

/// A pair whose RTT departs from its baseline.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Change {
    /// The id of a place.
    pub source: String,
    /// The id of a place.
    pub target: String,
    /// `None` when it is not measured now, though it was in each of the snapshots before, and both ends still are.
    pub rtt_ms: Option<f64>,
    /// The baseline RTT: the median of up to 24 snapshots before.
    pub usual_ms: f64,
    /// How many other changed pairs run through this one. They are not listed themselves.
    pub explains: u32,
    /// The members that gave `rtt_ms`, unless they are `source` and `target`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<[String; 2]>", optional))]
    pub measured_between: MeasuredBetween,
}

/// An edge that much depends on: a row of the paper's Table I.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Bridge {
    /// The id of a place.
    pub source: String,
    /// The id of a place.
    pub target: String,
    /// The Ollivier-Ricci curvature, which is negative.
    pub curvature: f64,
    /// The least threshold at which it is an edge. `None` without a delay, as are the fields below.
    pub threshold_ms: Option<f64>,
    /// The measured RTT.
    pub rtt_ms: Option<f64>,
    /// The great circle's prediction, less the measured delay.
    pub great_circle_error_ms: Option<f64>,
    /// The geodesic's prediction, less the measured delay.
    pub geodesic_error_ms: Option<f64>,
    /// The fraction of nine thresholds, within a quarter of the one in force, at which it holds: it is an edge, with a
    /// curvature of −0.1 or less. `None` without a threshold, as are the fields below.
    #[serde(default)]
    pub robustness: Option<f64>,
    /// Whether it holds at most of them.
    #[serde(default)]
    pub is_robust: Option<bool>,
    /// The least of them at which it holds, if any.
    #[serde(default)]
    pub from_ms: Option<f64>,
    /// The greatest of them at which it holds, if any.
    #[serde(default)]
    pub to_ms: Option<f64>,
    /// Its mean curvature at them, counting 0 where that is positive or it is no edge.
    #[serde(default)]
    pub mean_curvature: Option<f64>,
    /// The members that gave `rtt_ms`, unless they are `source` and `target`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<[String; 2]>", optional))]
    pub measured_between: MeasuredBetween,
}

/// A pair that is much slower than its distance requires.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Detour {
    /// The id of a place.
    pub source: String,
    /// The id of a place.
    pub target: String,
    /// The measured RTT.
    pub rtt_ms: f64,
    /// The part of the RTT that the distance does not account for.
    pub residual_ms: f64,
    /// The members that gave `rtt_ms`, unless they are `source` and `target`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<[String; 2]>", optional))]
    pub measured_between: MeasuredBetween,
}

/// A triangle inequality violation: a pair that would be faster via a third place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Violation {
    /// The id of a place.
    pub source: String,
    /// The id of a place.
    pub target: String,
    /// The measured RTT.
    pub rtt_ms: f64,
    /// The id of the best third place.
    pub relay: String,
    /// The sum of the RTTs to and from the relay.
    pub relayed_ms: f64,
    /// The members that gave `rtt_ms`, unless they are `source` and `target`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<[String; 2]>", optional))]
    pub measured_between: MeasuredBetween,
    /// Likewise for the RTT from the source to the relay.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<[String; 2]>", optional))]
    pub first_leg_between: MeasuredBetween,
    /// Likewise for the RTT from the relay to the target.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<[String; 2]>", optional))]
    pub second_leg_between: MeasuredBetween,
}

/// All the detours, or all the triangle inequality violations, that are above the margin.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SlowPairs {
    /// How many there are, listed or not.
    pub pairs: u32,
    /// Those that lose most milliseconds.
    pub by_ms: Vec<SlowPair>,
    /// Those of the greatest ratio.
    pub by_ratio: Vec<SlowPair>,
    /// Every place at fault, the worst first.
    pub places: Vec<Fault>,
}

/// A pair that is clearly slower than it could be.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SlowPair {
    /// The id of a place.
    pub source: String,
    /// The id of a place.
    pub target: String,
    /// The measured RTT.
    pub rtt_ms: f64,
    /// What it could be: the RTT at the reference speed or, for a violation, that via the relay.
    pub reference_ms: f64,
    /// `rtt_ms` over `reference_ms`.
    pub ratio: f64,
    /// For a violation, the id of the best third place.
    pub relay: Option<String>,
    /// The id of the end that is at fault, if either is.
    pub at_fault: Option<String>,
    /// The members that gave `rtt_ms`, unless they are `source` and `target`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<[String; 2]>", optional))]
    pub measured_between: MeasuredBetween,
    /// Likewise for the RTT from the source to the relay.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<[String; 2]>", optional))]
    pub first_leg_between: MeasuredBetween,
    /// Likewise for the RTT from the relay to the target.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<[String; 2]>", optional))]
    pub second_leg_between: MeasuredBetween,
}

/// A place whose pairs are slow far more often than others are, or by far more.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Fault {
    pub id: String,
    /// How many slow pairs are put down to it. Each pair is put down to one place at most.
    pub pairs: u32,
    /// The most that one of them loses.
    pub worst_ms: f64,
    /// The greatest of their ratios.
    pub worst_ratio: f64,
}

/// A place that is probably not where it is said to be.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Mislocated {
    /// The place's id in the input.
    pub id: String,
    pub label: String,
    /// The claimed latitude, in degrees; `None` in the plane.
    pub latitude: Option<f64>,
    /// The claimed longitude, in degrees; `None` in the plane.
    pub longitude: Option<f64>,
    /// Eastward, in mesh coordinates. It may lie beyond the mesh.
    pub x: f64,
    /// Northward, in mesh coordinates. It may lie beyond the mesh.
    pub y: f64,
    /// False for a place of a series that has impossible RTTs in most snapshots that measured it, but not in most
    /// of all.
    pub dropped: bool,
    /// How many of its RTTs are lower than the reference speed allows.
    pub impossible: u32,
    /// The other end of the RTT that is too low by most.
    pub witness: Named,
    /// The RTT to the witness.
    pub rtt_ms: f64,
    /// The lowest RTT to the witness that the reference speed allows.
    pub least_ms: f64,
    /// The witness, if it could as well be dropped instead. It is a suspect too, but stays.
    pub tied_with: Vec<Named>,
}

/// A place of the input, which need not be one of the manifold's.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Named {
    /// The place's id in the input.
    pub id: String,
    pub label: String,
}

impl From<&Place> for Named {
    fn from(place: &Place) -> Self {
        Self { id: place.id.clone(), label: place.label.clone() }
    }
}

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { id, label } = self;
        if label == id { f.write_str(id) } else { write!(f, "{label} ({id})") }
    }
}
