//! The clusters of a graph: those that its file names, or else those of high modularity.

use std::collections::HashMap;

use crate::data::{Attributes, Graph, Values};
use crate::task::Meter;

/// Each node's cluster, if a column says so. Clusters are numbered from 0.
pub fn named(Attributes(columns): &Attributes) -> Option<Vec<Option<u32>>> {
    let column = ["cluster", "community", "group"]
        .iter()
        .find_map(|name| columns.iter().find(|column| column.name.eq_ignore_ascii_case(name)))?;
    let names: Vec<Option<String>> = match &column.values {
        Values::Numbers(all) => {
            all.iter().map(|number| (!number.is_nan()).then(|| number.to_string())).collect()
        }
        Values::Text(all) => all.clone(),
    };
    let mut numbers = HashMap::new();
    let number = |name: Option<String>| {
        let next = numbers.len() as u32;
        Some(*numbers.entry(name?).or_insert(next))
    };
    Some(names.into_iter().map(number).collect())
}

/// Finds clusters by the Louvain method (Blondel et al., "Fast Unfolding of Communities in Large Networks", 2008).
pub async fn found(graph: &Graph, meter: &Meter) -> Vec<Option<u32>> {
    let nodes = 0..graph.node_count() as u32;
    let mut links: Vec<Vec<(u32, f64)>> =
        nodes.clone().map(|node| graph.neighbours(node).iter().map(|&next| (next, 1.0)).collect()).collect();
    let mut clusters: Vec<u32> = nodes.collect();
    loop {
        let (membership, count) = local_moves(&links, meter).await;
        if count == links.len() {
            return clusters.into_iter().map(Some).collect();
        }
        clusters.iter_mut().for_each(|cluster| *cluster = membership[*cluster as usize]);
        let mut merged = vec![Vec::new(); count];
        for (row, &current) in links.iter().zip(&membership) {
            merged[current as usize]
                .extend(row.iter().map(|&(next, weight)| (membership[next as usize], weight)));
        }
        links = merged.into_iter().map(summed).collect();
    }
}

/// Moves nodes to their neighbours' clusters while that raises modularity. Gives the clusters, and their number.
async fn local_moves(links: &[Vec<(u32, f64)>], meter: &Meter) -> (Vec<u32>, usize) {
    const MAX_PASSES: usize = 8;
    let degrees: Vec<f64> = links.iter().map(|row| row.iter().map(|link| link.1).sum()).collect();
    let (total, mut volumes) = (degrees.iter().sum::<f64>(), degrees.clone());
    let mut membership: Vec<u32> = (0..links.len() as u32).collect();
    for _ in 0..MAX_PASSES {
        let mut has_moved = false;
        for (node, row) in links.iter().enumerate() {
            let (current, others) = (membership[node], row.iter().filter(|link| link.0 as usize != node));
            volumes[current as usize] -= degrees[node];
            let ties = summed(
                others.map(|&(next, tie)| (membership[next as usize], tie)).chain([(current, 0.0)]).collect(),
            );
            let gain = |&(cluster, tie): &(u32, f64)| {
                (tie * total - volumes[cluster as usize] * degrees[node], cluster == current)
            };
            let best = ties.iter().reduce(|best, next| if gain(next) > gain(best) { next } else { best });
            membership[node] = best.map_or(current, |best| best.0);
            volumes[membership[node] as usize] += degrees[node];
            has_moved |= membership[node] != current;
            meter.spend(100 + 20 * row.len()).await;
        }
        if !has_moved {
            break;
        }
    }
    let mut used = membership.clone();
    used.sort_unstable();
    used.dedup();
    (
        membership.iter().map(|current| used.partition_point(|other| other < current) as u32).collect(),
        used.len(),
    )
}

/// Merges the links to equal keys, adding their weights.
fn summed(mut links: Vec<(u32, f64)>) -> Vec<(u32, f64)> {
    links.sort_unstable_by_key(|link| link.0);
    links.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|link| link.1).sum())).collect()
}
