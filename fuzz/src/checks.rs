//! Any input is either refused by name, or gives data that keeps the promises of its type.

use std::collections::HashSet;

use geodesica::data::{Attributes, Content, Dataset, Latencies, Network, TimeSeries, Traceroutes, Values};
use geodesica::error::Message;
use geodesica::formats::{self, File, ReadOptions};

/// Reads files in every way that a front end does.
pub fn open(files: &[File], options: &ReadOptions) {
    match formats::open(files, Vec::new(), options) {
        Ok(loaded) => {
            loaded.summary();
            loaded.warnings.iter().for_each(assert_named);
            assert_sound(&loaded.dataset);
            if let Content::Traceroutes(_) = loaded.dataset {
                let derived = [loaded.dataset.graph(), loaded.dataset.delays(&mut Vec::new())];
                derived.into_iter().flatten().for_each(|dataset| assert_sound(&Content::Dataset(dataset)));
            }
        }
        Err(error) => {
            assert_named(&error);
            if error.flag.is_some() {
                formats::preview(&files[0], options);
                match formats::read_series(files, options) {
                    Ok((series, _)) => assert_sound(&Content::Series(series)),
                    Err(error) => assert_named(&error),
                }
            }
        }
    }
}

pub fn assert_named(message: &Message) {
    assert!(message.file.is_some() && message.line != Some(0) && !message.cause.is_empty(), "{message:?}");
}

fn assert_sound(content: &Content) {
    match content {
        Content::Dataset(Dataset::Network(network)) => assert_network(network),
        Content::Dataset(Dataset::Latencies(latencies)) => assert_latencies(latencies),
        Content::Series(series) => assert_series(series),
        Content::Traceroutes(traceroutes) => assert_traceroutes(traceroutes),
    }
}

#[track_caller]
fn assert_distinct<'a>(names: impl Iterator<Item = &'a String>) {
    let mut seen = HashSet::new();
    names.for_each(|name| assert!(seen.insert(name), "{name:?} is there twice"));
}

fn assert_attributes(attributes: &Attributes, rows: usize) {
    assert_distinct(attributes.0.iter().map(|column| &column.name));
    for column in &attributes.0 {
        match &column.values {
            Values::Numbers(numbers) => assert_eq!(numbers.len(), rows),
            Values::Text(texts) => assert_eq!(texts.len(), rows),
        }
    }
}

fn assert_network(network: &Network) {
    let (nodes, edges) = (network.ids.len(), network.edges.len());
    assert_distinct(network.ids.iter());
    assert!(network.edges.iter().all(|edge| (edge.source.max(edge.target) as usize) < nodes));
    assert!([0, edges].contains(&network.weights.len()) && [0, edges].contains(&network.travel_ms.len()));
    assert!([0, nodes].contains(&network.labels.len()) && [0, nodes].contains(&network.positions.len()));
    assert!(network.positions.iter().flatten().all(|at| at.x.is_finite() && at.y.is_finite()));
    assert_attributes(&network.node_attributes, nodes);
    assert_attributes(&network.edge_attributes, edges);
}

fn assert_latencies(Latencies { places, snapshots, place_attributes, .. }: &Latencies) {
    assert_distinct(places.iter().map(|place| &place.id));
    assert!(places.iter().filter_map(|place| place.position).all(|at| at.x.is_finite() && at.y.is_finite()));
    assert_attributes(place_attributes, places.len());
    assert!(snapshots.iter().filter_map(|snapshot| snapshot.time).all(f64::is_finite));
    assert!(snapshots.is_sorted_by_key(|snapshot| snapshot.time));
    for row in snapshots.iter().flat_map(|snapshot| &snapshot.measurements) {
        assert!(row.source != row.target && (row.source.max(row.target) as usize) < places.len());
        assert!(row.rtt_ms > 0.0 && row.rtt_ms.is_finite());
    }
}

fn assert_series(TimeSeries { times, layers, .. }: &TimeSeries) {
    assert!(times.iter().all(|time| time.is_finite()) && times.is_sorted_by(|a, b| a < b));
    assert_distinct(layers.iter().map(|layer| &layer.name));
    for layer in layers {
        assert_eq!(layer.values.len(), times.len());
        assert!(layer.values.iter().all(|&value| value >= 0.0 && value.is_finite()));
    }
}

fn assert_traceroutes(data: &Traceroutes) {
    assert_distinct(data.hosts.iter().map(|host| &host.id));
    assert_distinct(data.sources.iter().map(|source| &source.id));
    assert!(data.traces.is_sorted_by_key(|trace| trace.time));
    for trace in &data.traces {
        assert!(trace.time.is_finite() && (trace.source as usize) < data.sources.len());
        assert!(trace.target.is_none_or(|target| (target as usize) < data.hosts.len()));
        let replies = data.replies_of(trace);
        assert!(replies.is_sorted_by_key(|reply| reply.hop));
        assert!(replies.iter().all(|reply| (reply.host as usize) < data.hosts.len()));
        assert!(replies.iter().all(|reply| reply.hop > 0 && reply.loss_percent <= 100));
    }
}
