//! Whether files that arrive one after another are one dataset.

use hashbrown::HashSet;

use crate::data::{Content, Dataset, Latencies, Traceroutes};
use crate::formats::{self, File, ReadOptions};

/// Whether the `later` files belong with the `earlier` ones: they can be read together, and each side adds something.
///
/// A table of places, nodes or prefixes belongs with what it describes. Two sets of measurements can always be read
/// together, so they must also be of the same places, or share a probe or a target.
pub fn belong_together(earlier: &[File], later: &[File], options: &ReadOptions) -> bool {
    let read = |files: &[File]| formats::open(files, Vec::new(), options).ok().map(|loaded| loaded.dataset);
    let sides = [read(earlier), read(later)];
    let overlap = match &sides {
        [Some(Content::Traceroutes(a)), Some(Content::Traceroutes(b))] => Some(share_an_end(a, b)),
        [Some(Content::Dataset(Dataset::Latencies(a))), Some(Content::Dataset(Dataset::Latencies(b)))] => {
            Some(has_most_places_of(a, b))
        }
        _ => None,
    };
    overlap != Some(false)
        && read(&[earlier, later].concat()).is_some_and(|joined| {
            overlap.is_some() || sides.iter().flatten().all(|side| !has_same_nodes(side, &joined))
        })
}

fn share_an_end(a: &Traceroutes, b: &Traceroutes) -> bool {
    fn ends(data: &Traceroutes) -> impl Iterator<Item = &str> {
        let targets = data.traces.iter().filter_map(|trace| trace.target);
        let targets = targets.map(|target| data.hosts[target as usize].id.as_str());
        targets.chain(data.sources.iter().map(|source| source.id.as_str()))
    }
    let known: HashSet<&str> = ends(a).collect();
    ends(b).any(|end| known.contains(end))
}

fn has_most_places_of(a: &Latencies, b: &Latencies) -> bool {
    let known: HashSet<&str> = a.places.iter().map(|place| place.id.as_str()).collect();
    2 * b.places.iter().filter(|place| known.contains(place.id.as_str())).count() > b.places.len()
}

/// Whether two readings know the same about their nodes, as they do if the reader has left the other table out.
fn has_same_nodes(a: &Content, b: &Content) -> bool {
    match (a, b) {
        (Content::Dataset(Dataset::Network(a)), Content::Dataset(Dataset::Network(b))) => {
            (&a.ids, &a.labels, &a.positions) == (&b.ids, &b.labels, &b.positions)
                && a.node_attributes.0.len() == b.node_attributes.0.len()
        }
        (Content::Dataset(Dataset::Latencies(a)), Content::Dataset(Dataset::Latencies(b))) => {
            a.places == b.places && a.place_attributes.0.len() == b.place_attributes.0.len()
        }
        (Content::Traceroutes(a), Content::Traceroutes(b)) => {
            (&a.sources, &a.hosts, &a.as_names) == (&b.sources, &b.hosts, &b.as_names)
        }
        _ => false,
    }
}
