//! Opens a `geodesica/manifold` or `geodesica/manifold-series` that was written earlier.

use std::collections::HashMap;
use std::rc::Rc;

use super::drawing;
use super::manifolds::StoredSeries;
use super::view::ManifoldView;
use crate::data::{
    Content, Coordinates, Dataset, Edge, Latencies, Measurement, Network, Place, Position, Snapshot,
};
use crate::error::Result;
use crate::manifold::{Manifold, ManifoldSeries, SeriesFrame, Settings};
use crate::state::ViewKind;
use crate::views::View;
use crate::views::data::LoadedData;
use crate::views::plugin::{Opening, ResultFormat, StoredIn, StoredResult, damaged, parse};

pub const FORMATS: &[ResultFormat] = &[
    ResultFormat { kind: "manifold", version: 1, read: |json| validated(series_of(parse(json)?)) },
    ResultFormat { kind: "manifold-series", version: 1, read: |json| validated(parse(json)?) },
    super::stored_backbone::FORMAT,
    super::stored_prediction::PREDICTION,
    super::stored_prediction::PLAN,
];

fn series_of(manifold: Manifold) -> ManifoldSeries {
    ManifoldSeries::of(vec![SeriesFrame { time: None, name: String::new(), manifold }])
}

fn validated(series: ManifoldSeries) -> Result<Rc<dyn StoredResult>> {
    /// The end of the year 9999, in Unix seconds.
    const MAX_TIME: f64 = 253_402_300_800.0;
    let frames = &series.frames;
    frames.iter().try_for_each(|at| at.manifold.validate()).map_err(damaged)?;
    let mesh = |at: &SeriesFrame| (at.manifold.frame, at.manifold.mesh.grid, at.manifold.mesh.heights.len());
    let follows = |[a, b]: &[SeriesFrame; 2]| a.time.is_some() == b.time.is_some() && a.time <= b.time;
    let is_in_range = |at: &SeriesFrame| at.time.is_none_or(|time| time.abs() < MAX_TIME);
    let checks = [
        (!frames.is_empty(), "it has no frames"),
        (frames.iter().all(|at| mesh(at) == mesh(&frames[0])), "its frames do not share one mesh"),
        (frames.array_windows().all(follows), "its frames are not in order of time"),
        // The time of a lone frame is never shown.
        (frames.len() == 1 || frames.iter().all(is_in_range), "a time is out of range"),
    ];
    match checks.into_iter().find(|(holds, _)| !holds) {
        Some((_, cause)) => Err(damaged(cause)),
        None => Ok(Rc::new(series)),
    }
}

impl StoredResult for ManifoldSeries {
    fn view(&self) -> ViewKind {
        ViewKind::Manifold
    }

    fn data(&self) -> LoadedData {
        Content::Dataset(match &self.frames[..] {
            [only] => dataset_of(&only.manifold),
            frames => Dataset::Latencies(latencies_of(frames)),
        })
        .into()
    }

    fn open(self: Rc<Self>, opening: &Opening, origin: StoredIn) -> Result<Box<dyn View>> {
        let settings = match origin {
            StoredIn::File => Settings::default(),
            StoredIn::Session => opening.state.manifold.clone(),
        };
        opening.start(ManifoldView::new(opening.data, Some(StoredSeries { series: self, settings }))?)
    }
}

/// Travel times, a bare graph or RTTs: whichever the manifold was made from.
fn dataset_of(manifold: &Manifold) -> Dataset {
    let network = drawing::attributed_graph(manifold, &Dataset::Network(Network::default())).network;
    let labels = manifold.places.iter().map(|place| Some(place.name().to_owned())).collect();
    let network = Network { labels, node_attributes: Default::default(), ..network };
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
                label: place.name().to_owned(),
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
