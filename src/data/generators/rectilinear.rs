//! Networks that have an anchored rectilinear drawing.

use glam::{DVec2, IVec2, dvec2};
use hashbrown::HashMap;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::data::Graph;

/// How far a place may be from its lattice point along each axis. Below ¼, the largest squares that do not
/// overlap still hold their lattice points.
const MAX_JITTER: f64 = 0.24;
/// The chance that a ray which meets a node closes a cycle.
const CYCLE_PROBABILITY: f64 = 0.5;

/// A connected planar drawing grown on a lattice, and a place near each of its nodes.
pub fn rectilinear(nodes: u32, seed: u64) -> (Graph, Vec<DVec2>) {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let rays_of =
        |node: u32| [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y].map(|direction| (node, direction));
    let (mut points, mut edges, mut rays) = (vec![IVec2::ZERO], Vec::new(), rays_of(0).to_vec());
    // A lattice point holds a node, or `None` where an edge passes.
    let mut taken = HashMap::new();
    taken.insert(IVec2::ZERO, Some(0));
    // The outermost nodes always have a free ray.
    while points.len() < nodes as usize {
        let (from, direction) = rays.swap_remove(random.random_range(0..rays.len() as u32) as usize);
        let along = |steps: i32| points[from as usize] + direction * steps;
        let max_length = random.random_range(1..=if direction.y == 0 { 3 } else { 1 });
        let length = (1..max_length).find(|&steps| taken.contains_key(&along(steps))).unwrap_or(max_length);
        let (start, end) = (along(0), along(length));
        let to = match taken.get(&end) {
            None => points.len() as u32,
            Some(&Some(node)) if random.random_bool(CYCLE_PROBABILITY) => node,
            Some(_) => continue,
        };
        if taken.insert(end, Some(to)).is_none() {
            points.push(end);
            rays.extend(rays_of(to).into_iter().filter(|&(_, onward)| onward != -direction));
        }
        taken.extend((1..length).map(|steps| (start + direction * steps, None)));
        edges.push([from, to]);
    }
    let mut jitter = || random.random_range(-MAX_JITTER..MAX_JITTER);
    let places = points.iter().map(|point| point.as_dvec2() + dvec2(jitter(), jitter())).collect();
    (Graph::new(points.len(), edges), places)
}
