//! Opens a result that was written earlier. It may have been edited since, so nothing in it is trusted.

use std::collections::{HashMap, HashSet};

use serde::Deserialize;

use crate::anchored::Anchored;
use crate::data::{
    Coordinates, Dataset, Edge, Latencies, Measurement, Network, Place, Position, Snapshot, Traceroutes,
};
use crate::embedding::{Embedding, Space};
use crate::error::{Error, Result};
use crate::manifold::{Manifold, ManifoldSeries, SeriesFrame};
use crate::routing::events::RoutingEvents;
use crate::routing::routes::Routes;
use crate::scene::subject::{Analysis, Subject};
use crate::stream::Streamgraph;

/// A result from a file.
#[allow(clippy::large_enum_variant, reason = "there is one for each workspace")]
pub enum Stored {
    One(Analysis),
    /// With at least two frames.
    Series(ManifoldSeries),
}

impl Stored {
    pub fn is_manifold(&self) -> bool {
        !matches!(self, Self::One(Analysis::Embedding(_)))
    }

    /// What it shows at a moment, which only a series has.
    pub fn at(&self, snapshot: u32) -> Option<Analysis> {
        match self {
            Self::One(analysis) => Some(analysis.clone()),
            Self::Series(series) => {
                Some(Analysis::Manifold(series.frames.get(snapshot as usize)?.manifold.clone()))
            }
        }
    }

    /// As much of the original data as it holds, so that its settings can be changed like any other's.
    pub fn dataset(&self) -> Dataset {
        match self {
            Self::One(analysis) => dataset_of(analysis),
            Self::Series(series) => Dataset::Latencies(latencies_of(&series.frames)),
        }
    }
}

/// The result of a flat view.
#[allow(clippy::large_enum_variant, reason = "there is one for each session")]
pub enum Flat {
    /// The traceroutes that give it again.
    Routes(Traceroutes),
    Events(RoutingEvents),
    Stream(Streamgraph),
    Anchored(Anchored),
}

/// The result of any view.
#[allow(clippy::large_enum_variant, reason = "there is one for each session")]
pub enum Any {
    Curved(Stored),
    Flat(Flat),
}

fn damaged(cause: serde_json::Error) -> Error {
    Error::at(cause.line(), format!("this result is damaged: {cause}"))
}

fn faulty(fault: &str) -> Error {
    Error::new(format!("this result is damaged: {fault}"))
}

fn read_flat(kind: &str, json: &[u8]) -> Result<Flat> {
    let flat = match kind {
        "routes" => Flat::Routes(
            serde_json::from_slice::<Routes>(json).map_err(damaged)?.traceroutes().map_err(faulty)?,
        ),
        "events" => Flat::Events(serde_json::from_slice(json).map_err(damaged)?),
        "stream" => Flat::Stream(serde_json::from_slice(json).map_err(damaged)?),
        _ => Flat::Anchored(serde_json::from_slice(json).map_err(damaged)?),
    };
    let fault = match &flat {
        Flat::Routes(_) => None,
        Flat::Events(events) => events.fault(),
        Flat::Stream(stream) => stream.fault(),
        Flat::Anchored(layout) => layout.fault(),
    };
    fault.map_or(Ok(flat), |fault| Err(faulty(fault)))
}

/// The result that some bytes hold, or `None` if they do not claim to be one.
pub fn read(bytes: &[u8]) -> Option<Result<Any>> {
    #[derive(Deserialize)]
    struct Head {
        format: String,
        version: u32,
    }
    /// A result that is about an embedding, and opens as that.
    #[derive(Deserialize)]
    struct About {
        embedding: Embedding,
    }
    let json = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
    let mark = b"\"geodesica/";
    if !json.starts_with(b"{") || !json.windows(mark.len()).any(|window| window == mark) {
        return None;
    }
    let Head { format, version } = match serde_json::from_slice(json) {
        Ok(head) => head,
        Err(cause) if cause.is_data() => return None,
        Err(cause) => return Some(Err(damaged(cause))),
    };
    let stored = match (format.strip_prefix("geodesica/")?, version) {
        ("manifold", 1) => serde_json::from_slice(json).map(Analysis::Manifold).map(Stored::One),
        ("manifold-series", 1) => {
            serde_json::from_slice(json).map(|mut series: ManifoldSeries| match series.frames.len() {
                1 => Stored::One(Analysis::Manifold(series.frames.remove(0).manifold)),
                _ => Stored::Series(series),
            })
        }
        ("embedding", 1) => serde_json::from_slice(json).map(Analysis::Embedding).map(Stored::One),
        ("navigation" | "aggregation" | "mirrors", 1) => {
            serde_json::from_slice(json).map(|about: About| Stored::One(Analysis::Embedding(about.embedding)))
        }
        (kind @ ("routes" | "events" | "stream" | "anchored"), 1) => {
            return Some(read_flat(kind, json).map(Any::Flat));
        }
        ("study" | "responses", _) => {
            return Some(Err(Error::new(
                "this belongs to a user study: open it in the study builder, at study/",
            )));
        }
        _ => {
            return Some(Err(Error::new(format!(
                "this release cannot open version {version} of {format:?}"
            ))));
        }
    };
    Some(stored.map_err(damaged).and_then(|stored| {
        let fault = match &stored {
            Stored::One(Analysis::Manifold(manifold)) => manifold.fault(),
            Stored::One(Analysis::Embedding(embedding)) => fault_in_embedding(embedding),
            Stored::Series(series) => fault_in_series(&series.frames),
        };
        fault.map_or(Ok(Any::Curved(stored)), |fault| Err(faulty(fault)))
    }))
}

fn fault_in_series(frames: &[SeriesFrame]) -> Option<&'static str> {
    /// The end of the year 9999, in Unix seconds.
    const LATEST: f64 = 253_402_300_800.0;
    let layout =
        |at: &SeriesFrame| (at.manifold.frame, at.manifold.mesh.grid, at.manifold.mesh.heights.len());
    let follows = |[a, b]: &[SeriesFrame; 2]| a.time.is_some() == b.time.is_some() && a.time <= b.time;
    frames.iter().find_map(|at| at.manifold.fault()).or(first_fault([
        (!frames.is_empty(), "it has no frames"),
        (frames.iter().all(|at| layout(at) == layout(&frames[0])), "its frames do not share one mesh"),
        (frames.array_windows().all(follows), "its frames are not in order of time"),
        (frames.iter().filter_map(|at| at.time).all(|time| time.abs() < LATEST), "a time is out of range"),
    ]))
}

fn first_fault<const N: usize>(checks: [(bool, &'static str); N]) -> Option<&'static str> {
    checks.into_iter().find(|check| !check.0).map(|check| check.1)
}

fn fault_in_embedding(embedding: &Embedding) -> Option<&'static str> {
    let Embedding { geometry, nodes, coordinates, edges, lengths, periods, scale, .. } = embedding;
    let numbers = if *geometry == Space::Spherical { 3 } else { embedding.dimensions().clamp(1, 100) };
    let fits = |point: &Vec<f64>| {
        point.len() == numbers
            && point.iter().all(|number| number.abs() < 1e150)
            && (*geometry != Space::Hyperbolic || (0.0..100.0).contains(&point[0]))
    };
    let has_area = |[u, v]: [[f64; 2]; 2]| (u[0] * v[1] - u[1] * v[0]).is_normal();
    let are_lengths = |lengths: &Vec<f64>| lengths.len() == edges.len() && lengths.iter().all(|&l| l >= 0.0);
    first_fault([
        (
            !nodes.is_empty() && nodes.iter().collect::<HashSet<_>>().len() == nodes.len(),
            "its nodes are missing or repeated",
        ),
        (
            coordinates.len() == nodes.len() && coordinates.iter().all(fits),
            "its coordinates do not suit its nodes and geometry",
        ),
        (
            edges.as_flattened().iter().all(|&end| (end as usize) < nodes.len()),
            "an edge names an unknown node",
        ),
        (lengths.as_ref().is_none_or(are_lengths), "its lengths do not suit its edges"),
        (*geometry != Space::Toroidal || periods.is_some_and(has_area), "its torus has no periods"),
        (*scale > 0.0, "its scale is not above zero"),
    ])
}

fn dataset_of(analysis: &Analysis) -> Dataset {
    let manifold = match analysis {
        Analysis::Manifold(manifold) => manifold,
        Analysis::Embedding(embedding) => {
            let edges =
                embedding.edges.iter().map(|&[source, target]| Edge { source, target, directed: false });
            return Dataset::Network(Network {
                ids: embedding.nodes.clone(),
                edges: edges.collect(),
                weights: embedding.lengths.clone().unwrap_or_default(),
                ..Network::default()
            });
        }
    };
    let network = Subject::new(analysis.clone(), &Dataset::Network(Network::default()), None).network;
    let network = Network { node_attributes: Default::default(), ..network };
    let mut data = Latencies::default();
    add_snapshot(&mut data, manifold, Snapshot::default());
    let rows = &data.snapshots[0].measurements;
    if manifold.settings.speed.is_some_and(|speed| speed.one_way) {
        let edges =
            rows.iter().map(|&Measurement { source, target, .. }| Edge { source, target, directed: false });
        let (edges, travel_ms) = (edges.collect(), rows.iter().map(|row| row.rtt_ms).collect());
        return Dataset::Network(Network {
            edges,
            travel_ms,
            edge_attributes: Default::default(),
            ..network
        });
    }
    if manifold.settings.threshold_ms.is_none() || rows.is_empty() {
        return Dataset::Network(network);
    }
    Dataset::Latencies(data)
}

fn latencies_of(frames: &[SeriesFrame]) -> Latencies {
    let mut data = Latencies::default();
    for SeriesFrame { time, name, manifold } in frames {
        add_snapshot(
            &mut data,
            manifold,
            Snapshot { time: *time, name: name.clone(), measurements: Vec::new() },
        );
    }
    data
}

/// Adds a manifold's measured pairs as a snapshot, and those of its places that are new.
fn add_snapshot(data: &mut Latencies, manifold: &Manifold, snapshot: Snapshot) {
    let mut index: HashMap<String, u32> = data.places.iter().map(|place| place.id.clone()).zip(0..).collect();
    data.coordinates = manifold.frame.coordinates;
    for place in &manifold.places {
        index.entry(place.id.clone()).or_insert_with(|| {
            let position = match (place.longitude, place.latitude, data.coordinates) {
                (Some(x), Some(y), Coordinates::Geographic) => Position { x, y },
                _ => manifold.frame.from_mesh([place.x, place.y]),
            };
            data.places.push(Place {
                id: place.id.clone(),
                label: place.label.clone(),
                position: Some(position),
            });
            data.places.len() as u32 - 1
        });
    }
    let measured = manifold.pairs.iter().filter(|pair| pair.source != pair.target).filter_map(|pair| {
        let rtt_ms = pair.rtt_ms.filter(|&rtt_ms| rtt_ms > 0.0)?;
        Some(Measurement { source: index[&pair.source], target: index[&pair.target], rtt_ms })
    });
    data.snapshots.push(Snapshot { measurements: measured.collect(), ..snapshot });
}
