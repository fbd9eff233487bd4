//! Opens a `geodesica/backbone` that was written earlier. It holds no surface, so one is fitted to its pairs.

use std::rc::Rc;

use super::view::ManifoldView;
use crate::data::{Content, Coordinates, Dataset, Latencies, Measurement, Network, Place, Snapshot};
use crate::error::{Result, Warning};
use crate::formats::Loaded;
use crate::manifold::backbone::StoredBackbone;
use crate::scene::attributed_graph::{add, undirected};
use crate::state::ViewKind;
use crate::views::View;
use crate::views::data::LoadedData;
use crate::views::plugin::{Opening, ResultFormat, StoredIn, StoredResult, damaged, parse};

pub const FORMAT: ResultFormat = ResultFormat {
    kind: "backbone",
    version: 1,
    read: |json| Ok(Rc::new(StoredBackbone::new(parse(json)?).map_err(damaged)?)),
};

impl StoredResult for StoredBackbone {
    fn view(&self) -> ViewKind {
        ViewKind::Manifold
    }

    fn data(&self) -> LoadedData {
        let has_clusters = self.result.places.iter().any(|place| place.members.len() > 1);
        let warning = has_clusters.then(|| {
            Warning::new("this result has one delay for each two clusters: the least between their members")
        });
        Loaded::new(Content::Dataset(dataset(self)), warning.into_iter().collect()).into()
    }

    fn open(self: Rc<Self>, opening: &Opening, _: StoredIn) -> Result<Box<dyn View>> {
        opening.start(ManifoldView::new(opening.data, None)?.showing(self))
    }
}

/// RTTs, travel times or a graph: whichever the backbone was made from.
fn dataset(StoredBackbone { result, pairs, .. }: &StoredBackbone) -> Dataset {
    let is_on_earth = result.places.iter().any(|place| place.latitude.is_some());
    let coordinates = if is_on_earth { Coordinates::Geographic } else { Coordinates::Plane };
    let places = result.places.iter().map(|place| Place {
        id: place.id.clone(),
        label: place.name().to_owned(),
        position: Some(StoredBackbone::position(place)),
    });
    let delays = pairs.iter().map(|(pair, _)| pair.rtt_ms.unwrap_or(f64::NAN));
    let are_travel_times = result.settings.speed.is_some_and(|speed| speed.one_way);
    if result.inferred && !are_travel_times {
        let rows = pairs.iter().zip(delays).filter(|&(_, rtt_ms)| rtt_ms > 0.0);
        let measurements = rows.map(|((pair, _), rtt_ms)| Measurement {
            source: pair.ends[0],
            target: pair.ends[1],
            rtt_ms,
        });
        let snapshots = vec![Snapshot { measurements: measurements.collect(), ..Snapshot::default() }];
        return Dataset::Latencies(Latencies {
            places: places.collect(),
            coordinates,
            snapshots,
            ..Latencies::default()
        });
    }
    let edges = pairs.iter().map(|(pair, _)| undirected(pair.ends)).collect();
    let mut network = Network { edges, coordinates, ..Network::default() };
    for Place { id, label, position } in places {
        network.ids.push(id);
        network.labels.push(Some(label));
        network.positions.push(position);
    }
    if are_travel_times {
        network.travel_ms = delays.collect();
    } else if delays.clone().any(f64::is_finite) {
        add(&mut network.edge_attributes, "rtt_ms", delays.collect());
    }
    Dataset::Network(network)
}
