//! Numbers the nodes by their places, so that no layout depends on the order of a file's rows.

use std::cmp::Ordering;

use crate::data::{Edge, Network, Sorting};

/// The nodes from west to east, then from south to north, and then by id. Those without a place come last.
pub fn by_place(network: &Network) -> Vec<usize> {
    let place = |node: usize| network.positions.get(node).copied().flatten();
    let mut order: Vec<usize> = (0..network.ids.len()).collect();
    order.order_by(|&a, &b| {
        let by_place = match (place(a), place(b)) {
            (Some(a), Some(b)) => a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)),
            (None, None) => Ordering::Equal,
            (a, b) => a.is_none().cmp(&b.is_none()),
        };
        by_place.then_with(|| network.ids[a].cmp(&network.ids[b]))
    });
    order
}

/// All that a layout reads of a network, with the nodes in some order and the edges sorted by their ends.
pub fn renumbered(network: &Network, order: &[usize]) -> Network {
    let mut numbers = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(&node, number)| numbers[node] = number);
    let ends = network.edges.iter().map(|edge| [edge.source, edge.target].map(|end| numbers[end as usize]));
    let mut ends: Vec<[u32; 2]> = ends.map(|[a, b]| [a.min(b), a.max(b)]).collect();
    ends.sort_unstable();
    Network {
        ids: order.iter().map(|&node| network.ids[node].clone()).collect(),
        labels: order.iter().filter_map(|&node| network.labels.get(node).cloned()).collect(),
        positions: order.iter().filter_map(|&node| network.positions.get(node).copied()).collect(),
        coordinates: network.coordinates,
        node_attributes: network.node_attributes.picked(&order.iter().copied().map(Some).collect::<Vec<_>>()),
        edges: ends.into_iter().map(|[source, target]| Edge { source, target, directed: false }).collect(),
        ..Network::default()
    }
}
