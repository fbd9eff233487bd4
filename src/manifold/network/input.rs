//! Takes from a dataset what a manifold needs.

use super::Link;
use super::canonical_order::put_in_order;
use super::missing_positions::place_from_neighbours;
use crate::data::{Coordinates, Dataset, Network, Place, Snapshot};
use crate::error::{Error, Result};

/// Edge attributes that hold a round-trip time in milliseconds.
const DELAY_NAMES: &[&str] =
    &["rtt", "rtt_ms", "min_rtt", "latency", "latency_ms", "delay", "delay_ms", "ping"];
/// Edge attributes that hold a curvature.
const CURVATURE_NAMES: &[&str] = &["ricciCurvature", "ricci_curvature", "curvature", "ricci", "kappa"];
/// Ollivier's curvature lies within ±2. Far beyond that, a surface over the unit square cannot follow.
const MAX_CURVATURE: f64 = 100.0;
/// Clustering takes time in the square of this: a second or two.
const MAX_SITES: usize = 30_000;

/// Whether a graph's edges have delays or curvatures of their own.
pub fn has_measurements(network: &Network) -> bool {
    [DELAY_NAMES, CURVATURE_NAMES].iter().any(|names| network.edge_attributes.numbers(names).is_some())
}

/// A dataset, reduced to what a manifold needs, and in canonical order.
pub struct ManifoldInput {
    pub(super) places: Vec<Place>,
    pub(super) coordinates: Coordinates,
    pub(super) links: Links,
    /// Whether the delays are one-way travel times, and not RTTs.
    pub(super) one_way: bool,
    /// The nodes that had no position, and got one from their neighbours.
    pub(super) placed: Vec<usize>,
    pub(super) skips_gazetteer: bool,
}

pub(super) enum Links {
    /// Snapshots, of which the settings choose one.
    Measured(Vec<Vec<Link>>),
    /// Snapshots that are validated together.
    Series(Vec<Vec<Link>>),
    /// The edges of a graph.
    Declared(Vec<Link>),
}

impl ManifoldInput {
    pub fn new(dataset: &Dataset) -> Result<Self> {
        let mut source = match dataset {
            Dataset::Latencies(latencies) => Self {
                places: latencies.places.clone(),
                coordinates: latencies.coordinates,
                links: Links::Measured(latencies.snapshots.iter().map(links_of).collect()),
                one_way: false,
                placed: Vec::new(),
                skips_gazetteer: latencies.skips_gazetteer,
            },
            Dataset::Network(network) => Self::of_network(network)?,
        };
        match source.places.iter().filter(|place| place.position.is_some()).count() {
            0 => Err(Error::new(
                "a manifold needs to know where the places are: give each a latitude and a longitude, or an x and a y",
            )),
            1 => Err(Error::new("only one place has a position, and a manifold needs at least two")),
            count if count > MAX_SITES => Err(Error::new(format!(
                "there are {count} places, and a manifold takes at most {MAX_SITES}: choose a region or a sample"
            ))),
            _ => {
                let snapshots = match &mut source.links {
                    Links::Measured(snapshots) | Links::Series(snapshots) => &mut snapshots[..],
                    Links::Declared(links) => std::slice::from_mut(links),
                };
                put_in_order(&mut source.places, snapshots);
                if let Links::Declared(links) = &source.links {
                    source.placed = place_from_neighbours(&mut source.places, source.coordinates, links);
                }
                Ok(source)
            }
        }
    }

    fn of_network(network: &Network) -> Result<Self> {
        let places = (network.ids.iter().enumerate())
            .map(|(node, id)| Place {
                id: id.clone(),
                label: network.label(node).to_owned(),
                position: network.positions.get(node).copied().flatten(),
            })
            .collect();
        let curvatures = network.edge_attributes.numbers(CURVATURE_NAMES);
        let (delays, one_way) = edge_delays(network);
        let mut links = Vec::new();
        for (index, edge) in network.edges.iter().enumerate().filter(|(_, edge)| edge.source != edge.target) {
            let curvature = curvatures.map(|column| column[index]).filter(|curvature| !curvature.is_nan());
            if let Some(curvature) = curvature.filter(|curvature| curvature.abs() > MAX_CURVATURE) {
                let [a, b] = [edge.source, edge.target].map(|end| &network.ids[end as usize]);
                return Err(Error::new(format!(
                    "the edge from {a:?} to {b:?} has the curvature {curvature:?}, and a surface can follow at most \
                     ±{MAX_CURVATURE}: scale the curvatures down, or remove them to have them computed"
                )));
            }
            let rtt_ms = delays.map(|column| column[index]).filter(is_delay);
            links.push(Link { ends: [edge.source, edge.target], rtt_ms, curvature });
        }
        let (coordinates, links) = (network.coordinates, Links::Declared(links));
        Ok(Self {
            places,
            coordinates,
            links,
            one_way,
            placed: Vec::new(),
            skips_gazetteer: network.skips_gazetteer,
        })
    }

    /// The same data as a series: one set of places for all snapshots, with each pair's median RTT.
    pub fn into_series(self) -> Self {
        match self.links {
            Links::Measured(snapshots) if snapshots.len() > 1 => {
                Self { links: Links::Series(snapshots), ..self }
            }
            _ => self,
        }
    }

    /// The links of the chosen snapshot or, in a series, of every snapshot.
    pub(super) fn snapshots(&self, snapshot: u32) -> Result<Vec<Vec<Link>>> {
        let all = match &self.links {
            Links::Series(snapshots) => return Ok(snapshots.clone()),
            Links::Measured(snapshots) => &snapshots[..],
            Links::Declared(links) => std::slice::from_ref(links),
        };
        check_snapshot(snapshot, all.len())?;
        Ok(vec![all[snapshot as usize].clone()])
    }
}

/// Refuses a snapshot that is not among `count`.
pub fn check_snapshot(snapshot: u32, count: usize) -> Result<()> {
    if (snapshot as usize) < count {
        return Ok(());
    }
    Err(Error::new(format!("there is no snapshot {snapshot}: the data has {count}, counted from 0")))
}

/// The least delay of one snapshot from one place to another, by their ids, and the least back. A graph's edges count
/// as the first, whatever their direction.
pub fn least_each_way_ms(dataset: &Dataset, snapshot: usize, ids: [&str; 2]) -> [Option<f64>; 2] {
    match dataset {
        Dataset::Latencies(data) => {
            let [a, b] =
                ids.map(|id| data.places.iter().position(|place| place.id == id).map(|at| at as u32));
            let rows = data.snapshots.get(snapshot).map_or(&[][..], |at| &at.measurements);
            [[a, b], [b, a]].map(|ends| {
                let between = rows.iter().filter(|row| [Some(row.source), Some(row.target)] == ends);
                between.map(|row| row.rtt_ms).reduce(f64::min)
            })
        }
        Dataset::Network(network) => {
            let ends = ids.map(|id| network.ids.iter().position(|other| other == id).map(|at| at as u32));
            let rows = network.edges.iter().zip(edge_delays(network).0.unwrap_or_default());
            let between = rows.filter(|(edge, _)| {
                ends.iter().all(|end| [Some(edge.source), Some(edge.target)].contains(end))
            });
            [between.map(|(_, &ms)| ms).filter(is_delay).reduce(f64::min), None]
        }
    }
}

/// The delays of a graph's edges, and whether they are one-way travel times.
fn edge_delays(network: &Network) -> (Option<&[f64]>, bool) {
    match network.edge_attributes.numbers(DELAY_NAMES) {
        None if !network.travel_ms.is_empty() => (Some(&network.travel_ms), true),
        delays => (delays, false),
    }
}

fn is_delay(ms: &f64) -> bool {
    ms.is_finite() && *ms > 0.0
}

fn links_of(snapshot: &Snapshot) -> Vec<Link> {
    (snapshot.measurements.iter())
        .map(|row| Link { ends: [row.source, row.target], rtt_ms: Some(row.rtt_ms), curvature: None })
        .collect()
}
