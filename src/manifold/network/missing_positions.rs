//! Places the nodes of a graph that have no position, from their neighbours.

use glam::DVec3;

use super::Link;
use super::metric::PlaceMetric;
use crate::data::{Coordinates, Graph, Place, Position, paths};
use crate::geometry::earth;

/// Enough for a chain of 30 such nodes to settle to a thousandth of its length.
const MAX_ROUNDS: usize = 700;

/// Puts each such node at the centroid of its neighbours, as in Tutte's drawing, and says which were placed.
/// A node stays without a position if no path leads to one that has one.
pub fn place_from_neighbours(places: &mut [Place], coordinates: Coordinates, links: &[Link]) -> Vec<usize> {
    let located: Vec<u32> = (0..).zip(&*places).filter_map(|(node, p)| p.position.map(|_| node)).collect();
    if located.len() == places.len() {
        return Vec::new();
    }
    let graph = Graph::new(places.len(), links.iter().map(|link| link.ends));
    let mut points =
        PlaceMetric::new(coordinates, places.iter().map(|p| p.position.unwrap_or_default())).points;
    // Each starts where the nearest located node is.
    let forest = paths::forest(&graph, &located);
    let reached = forest.order.iter().map(|&node| node as usize);
    let mut free: Vec<usize> = reached.filter(|&node| places[node].position.is_none()).collect();
    free.iter().for_each(|&node| points[node] = points[forest.parents[node] as usize]);
    for _ in 0..MAX_ROUNDS {
        let mut has_moved = false;
        for &node in &free {
            let neighbours = graph.neighbours(node as u32);
            let term = |&other: &u32| points[other as usize] / neighbours.len() as f64;
            let centroid: DVec3 = neighbours.iter().map(term).sum();
            has_moved |= std::mem::replace(&mut points[node], centroid) != centroid;
        }
        if !has_moved {
            break;
        }
    }
    for &node in &free {
        places[node].position = Some(match coordinates {
            Coordinates::Geographic => earth::position_of(points[node]),
            Coordinates::Plane => Position { x: points[node].x, y: points[node].y },
        });
    }
    free.sort_unstable();
    free
}
