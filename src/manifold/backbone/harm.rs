//! The harm of losing each link alone.

use super::impact::Slowdown;
use super::network::{Backbone, is_slower};
use crate::data::Sorting;
use crate::data::paths::{ShortestPathForest, forest, search_work};
use crate::task::Meter;

/// What cutting one link does to all pairs: the `total` of that [`super::Impact`].
pub type Harm = Slowdown;

/// The harm of losing each of the backbone's links.
///
/// In the tree of shortest paths from a place, a link carries only the places beyond it, so only those are routed
/// anew. That takes about as many searches from each place as a route has links.
pub async fn link_harms(backbone: &Backbone, meter: &Meter) -> Vec<Harm> {
    let (graph, count) = (&backbone.graph, backbone.places());
    let mut harms = vec![Harm::default(); backbone.links.len()];
    for source in 0..count as u32 {
        let tree = forest(graph, &[source]);
        let (places, sizes) = depth_first(&tree);
        let mut changed = tree.clone();
        for (start, &place) in places.iter().enumerate().skip(1) {
            let link = graph.edge_between(place, tree.parents[place as usize]).expect("it is a tree's edge");
            let beyond = &places[start..start + sizes[place as usize]];
            // A link that cuts pairs off slows none, and is settled at its first turn.
            if harms[link].cut_off > 0 || beyond.iter().all(|&place| place < source) {
                continue;
            }
            changed.regrow(graph, beyond, link);
            if changed.distances[place as usize].is_infinite() {
                harms[link].cut_off = (beyond.len() * (places.len() - beyond.len())) as u32;
            }
            for &place in beyond {
                let before_ms = tree.distances[place as usize];
                let after_ms = std::mem::replace(&mut changed.distances[place as usize], before_ms);
                if place > source && after_ms.is_finite() && is_slower(before_ms, after_ms) {
                    harms[link].count(after_ms - before_ms);
                }
            }
            meter.spend(search_work(graph) / count * beyond.len()).await;
        }
        meter.set_progress(f64::from(source + 1) / count as f64);
        meter.spend(search_work(graph)).await;
    }
    harms
}

/// The indices of the links by their harm: first by the pairs cut off, and then by the delay added in all.
pub fn worst_first(harms: &[Harm]) -> Vec<usize> {
    let mut links: Vec<usize> = (0..harms.len()).collect();
    links.order_by(|&a, &b| {
        harms[b].cut_off.cmp(&harms[a].cut_off).then(harms[b].added_ms.total_cmp(&harms[a].added_ms))
    });
    links
}

/// A tree's nodes, each followed by those beyond it, and for each node the size of that run.
fn depth_first(tree: &ShortestPathForest) -> (Vec<u32>, Vec<usize>) {
    let mut sizes = vec![1; tree.parents.len()];
    for &node in tree.order[1..].iter().rev() {
        sizes[tree.parents[node as usize] as usize] += sizes[node as usize];
    }
    let (mut nodes, mut next_slot) = (tree.order.clone(), vec![1; sizes.len()]);
    for &node in &tree.order[1..] {
        let parent = tree.parents[node as usize] as usize;
        let slot = next_slot[parent];
        next_slot[parent] += sizes[node as usize];
        (nodes[slot], next_slot[node as usize]) = (node, slot + 1);
    }
    (nodes, sizes)
}
