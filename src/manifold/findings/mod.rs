//! What an operator should look at: bridges, detours, triangle violations, mislocated places and changes.

mod changes;
mod table;

use std::collections::HashMap;
use std::fmt;

use serde::{Deserialize, Serialize};

pub use changes::Change;
pub(super) use changes::changes;
pub use table::{findings_csv, pairs_csv};

use super::network::{Clusters, ValidatedSites};
use super::result::Manifold;

/// How many of the worst are listed, of each kind but places.
const LISTED: usize = 25;

/// What stands out in a manifold. Each list has the worst first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct Findings {
    /// In a frame of a series, the pairs whose delay departs most from the usual.
    pub changes: Vec<Change>,
    /// How many depart at all.
    pub changed_pairs: u32,
    /// The edges of most negative curvature.
    pub bridges: Vec<Bridge>,
    /// The pairs of greatest residual delay.
    pub detours: Vec<Detour>,
    /// The pairs that would gain most by a relay.
    pub violations: Vec<Violation>,
    /// How many pairs would gain at all.
    pub violating_pairs: u32,
    /// Every place whose delays contradict its position.
    pub mislocated: Vec<Mislocated>,
    /// Every node that had no position, and was placed from its neighbours.
    pub unlocated: Vec<Named>,
}

/// An edge that much depends on: a row of the paper's Table I.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Bridge {
    /// The id of a place.
    pub source: String,
    /// The id of a place.
    pub target: String,
    /// Below 0.
    pub curvature: f64,
    /// The least threshold at which it is an edge. `None` without a delay, as are the fields below.
    pub threshold_ms: Option<f64>,
    /// As measured.
    pub rtt_ms: Option<f64>,
    /// The great circle's prediction, less the measured delay.
    pub great_circle_error_ms: Option<f64>,
    /// The geodesic's prediction, less the measured delay.
    pub geodesic_error_ms: Option<f64>,
}

/// A pair that is much slower than its distance requires.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Detour {
    /// The id of a place.
    pub source: String,
    /// The id of a place.
    pub target: String,
    /// As measured.
    pub rtt_ms: f64,
    /// What the distance does not account for.
    pub residual_ms: f64,
}

/// A pair that would be faster by way of a third place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Violation {
    /// The id of a place.
    pub source: String,
    /// The id of a place.
    pub target: String,
    /// As measured.
    pub rtt_ms: f64,
    /// The id of the best third place.
    pub relay: String,
    /// The sum of the delays to and from it.
    pub relayed_ms: f64,
}

/// A place that is probably not where it is said to be.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Mislocated {
    /// As in the input.
    pub id: String,
    /// A name for people.
    pub label: String,
    /// As claimed, in degrees; `None` in the plane.
    pub latitude: Option<f64>,
    /// As claimed, in degrees; `None` in the plane.
    pub longitude: Option<f64>,
    /// On the map, which it may lie beyond.
    pub x: f64,
    /// On the map, which it may lie beyond.
    pub y: f64,
    /// False for a place of a series that offends in most snapshots that measured it, but not in most of all.
    pub dropped: bool,
    /// How many of its round trips are faster than light.
    pub impossible: u32,
    /// The other end of the one that is too fast by most.
    pub witness: Named,
    /// The time that this one took.
    pub rtt_ms: f64,
    /// The time that it needs.
    pub least_ms: f64,
    /// The places that the evidence accuses just as much. They are suspects too, but stay.
    pub tied_with: Vec<Named>,
}

/// A place of the input, which need not be one of the manifold's.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Named {
    /// As in the input.
    pub id: String,
    /// A name for people.
    pub label: String,
}

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { id, label } = self;
        if label == id { f.write_str(id) } else { write!(f, "{label} ({id})") }
    }
}

impl Findings {
    fn new(manifold: &Manifold, survey: &ValidatedSites, clusters: &Clusters) -> Self {
        let id = |place: u32| clusters.places[place as usize].id.clone();
        let measured =
            || clusters.links.iter().zip(clusters.relays()).filter_map(|(l, r)| Some((l, l.rtt_ms?, r)));
        let detours = measured().filter_map(|(link, rtt_ms, _)| {
            let residual_ms = clusters.residual_ms(link).filter(|&ms| ms > 0.0)?;
            Some((residual_ms, (link.ends, rtt_ms, residual_ms)))
        });
        let violations = measured().filter_map(|(link, rtt_ms, &relay)| {
            relay.map(|relay| (rtt_ms - relay.rtt_ms, (link.ends, rtt_ms, relay)))
        });
        Self {
            bridges: bridges(manifold),
            detours: worst(detours)
                .map(|([a, b], rtt_ms, residual_ms)| Detour {
                    source: id(a),
                    target: id(b),
                    rtt_ms,
                    residual_ms,
                })
                .collect(),
            violations: worst(violations)
                .map(|([a, b], rtt_ms, relay)| Violation {
                    source: id(a),
                    target: id(b),
                    rtt_ms,
                    relay: id(relay.via),
                    relayed_ms: relay.rtt_ms,
                })
                .collect(),
            violating_pairs: clusters.relays().iter().flatten().count() as u32,
            mislocated: survey.mislocated.clone(),
            unlocated: survey.unlocated.clone(),
            ..Self::default()
        }
    }
}

/// The few items of greatest score, greatest first. Of equal ones, the earlier.
fn worst<T>(scored: impl Iterator<Item = (f64, T)>) -> impl Iterator<Item = T> {
    let mut kept: Vec<(f64, T)> = Vec::new();
    for (score, item) in scored {
        if kept.get(LISTED - 1).is_none_or(|last| score > last.0) {
            kept.truncate(LISTED - 1);
            kept.insert(kept.partition_point(|other| other.0 >= score), (score, item));
        }
    }
    kept.into_iter().map(|(_, item)| item)
}

fn bridges(manifold: &Manifold) -> Vec<Bridge> {
    /// A curvature nearer to 0 than this is rounding.
    const FLAT: f64 = 1e-9;
    let negative = manifold.edges.iter().filter(|edge| edge.curvature < -FLAT);
    let index: HashMap<&str, usize> =
        manifold.places.iter().map(|place| place.id.as_str()).zip(0..).collect();
    worst(negative.map(|edge| (-edge.curvature, edge)))
        .map(|edge| {
            let pair = manifold.pair(index[edge.source.as_str()], index[edge.target.as_str()]);
            let by_great_circle =
                pair.zip(manifold.fit.great_circle).map(|(p, line)| line.at(p.great_circle_km));
            let error = |predicted_ms: Option<f64>| Some(predicted_ms? - edge.rtt_ms?);
            Bridge {
                source: edge.source.clone(),
                target: edge.target.clone(),
                curvature: edge.curvature,
                threshold_ms: edge.residual_ms,
                rtt_ms: edge.rtt_ms,
                great_circle_error_ms: error(by_great_circle),
                geodesic_error_ms: error(pair.and_then(|pair| pair.predicted_ms)),
            }
        })
        .collect()
}

/// Where the pair of `a` and a greater `b` stands in the order `(0, 1)`, `(0, 2)` … `(1, 2)` ….
fn pair_index(places: usize, a: usize, b: usize) -> usize {
    a * (2 * places - a - 1) / 2 + b - a - 1
}

impl Manifold {
    /// Adds the findings to a finished manifold, and the measurements of any pairs that its fit left out.
    pub(super) fn conclude(&mut self, survey: &ValidatedSites, all: &Clusters) {
        let places = self.places.len();
        for link in &all.links {
            let [a, b] = link.ends.map(|end| end as usize);
            self.pairs[pair_index(places, a, b)].rtt_ms = link.rtt_ms;
        }
        self.findings = Findings::new(self, survey, all);
    }

    /// The pair of two different places, given by index. `None` in a preview.
    pub fn pair(&self, a: usize, b: usize) -> Option<&super::result::Pair> {
        let (a, b) = (a.min(b), a.max(b));
        let [source, target] = [self.places.get(a)?, self.places.get(b)?].map(|place| &place.id);
        let pair = self.pairs.get((a < b).then(|| pair_index(self.places.len(), a, b))?)?;
        // A stored result may have been edited.
        ((&pair.source, &pair.target) == (source, target)).then_some(pair)
    }
}
