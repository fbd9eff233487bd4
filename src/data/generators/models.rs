//! The random models of networks that embeddings are tried on.

use std::collections::HashSet;
use std::f64::consts::{PI, SQRT_2, TAU};

use glam::{DVec2, dvec2};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::data::Graph;

/// A connected graph on points of the unit square, in which a pair at distance `d` is joined with a chance
/// proportional to `exp(−d / 0.15√2)` (Waxman, 1988). Returns the points too.
///
/// Each node first joins one earlier node by that rule, which connects the graph. Lengths are `10ˣ` rounded,
/// with `x` uniform in (0, 3], as in Shavitt and Tankel, "Big-Bang Simulation", 2004.
pub fn waxman(nodes: u32, mean_degree: f64, seed: u64) -> (Graph, Vec<DVec2>) {
    const DECAY_LENGTH: f64 = 0.15 * SQRT_2;
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let points: Vec<DVec2> = (0..nodes).map(|_| dvec2(random.random(), random.random())).collect();
    let mut edges = Edges::default();
    while edges.list.len() < edge_count(nodes, mean_degree).max(nodes.saturating_sub(1) as usize) {
        let newest = edges.list.len() as u32 + 1;
        let [a, b] = if newest < nodes {
            [random.random_range(0..newest), newest]
        } else {
            [random.random_range(0..nodes), random.random_range(0..nodes)]
        };
        if random.random::<f64>() < libm::exp(-points[a as usize].distance(points[b as usize]) / DECAY_LENGTH)
        {
            edges.join(a, b);
        }
    }
    let length = |ends| (ends, libm::exp10(3.0 - 3.0 * random.random::<f64>()).round());
    (Graph::with_lengths(nodes as usize, edges.list.into_iter().map(length)), points)
}

/// A connected graph in which each new node joins earlier ones with chances proportional to their degrees
/// (Barabási and Albert, 1999). Lengths are whole and uniform from 1 to 1000, as in Shavitt and Tankel.
pub fn barabasi_albert(nodes: u32, mean_degree: f64, seed: u64) -> Graph {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let mut edges = Edges::default();
    for node in 1..nodes {
        let earlier = edges.list.len();
        while edges.list.len() < earlier + links_of(node, mean_degree) {
            // A node is the end of an edge as often as it has neighbours.
            let ends = edges.list[..earlier].as_flattened();
            edges.join(if ends.is_empty() { 0 } else { ends[random.random_range(0..ends.len())] }, node);
        }
    }
    let length = |ends| (ends, f64::from(random.random_range(1..=1000_u32)));
    Graph::with_lengths(nodes as usize, edges.list.into_iter().map(length))
}

/// Edges between pairs that are all equally likely, so that degrees follow Poisson's distribution.
/// The graph need not be connected.
pub fn poisson(nodes: u32, mean_degree: f64, seed: u64) -> Graph {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let mut edges = Edges::default();
    while edges.list.len() < edge_count(nodes, mean_degree) {
        edges.join(random.random_range(0..nodes), random.random_range(0..nodes));
    }
    Graph::new(nodes as usize, edges.list)
}

/// A connected graph grown in the hyperbolic plane, where each new node joins those that are near it
/// (Papadopoulos et al., "Popularity versus similarity in growing networks", 2012).
///
/// Degrees follow a power law of this `exponent`, above 2. At the `temperature` 0 a node joins its very
/// nearest, which clusters most; toward 1 it strays further. It takes time for every pair.
pub fn popularity_similarity(
    nodes: u32,
    mean_degree: f64,
    exponent: f64,
    temperature: f64,
    seed: u64,
) -> Graph {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let fading = 1.0 / (exponent - 1.0);
    let bearings: Vec<DVec2> =
        (0..nodes).map(|_| libm::sincos(TAU * random.random::<f64>()).into()).collect();
    // Node `s`, counted from 1, lies at the radius `r` with `eʳ = (s^β t^(1−β))²` when node `t` is born.
    let seniorities: Vec<f64> = (1..=nodes).map(|age| libm::pow(f64::from(age), 2.0 * fading)).collect();
    let (mut edges, mut ranked) = (Vec::new(), Vec::new());
    for node in 1..nodes {
        let time = f64::from(node + 1);
        let (own, drift) = (time * time, libm::pow(time, 2.0 - 2.0 * fading));
        // `e^(R/2)`, for the radius `R` within which the expected number of links is half the mean degree.
        let spread = if temperature > 0.0 { temperature / libm::sin(PI * temperature) } else { 1.0 / PI };
        let crowd = (1.0 - libm::pow(time, fading - 1.0)) / (1.0 - fading);
        let horizon = time * mean_degree / (4.0 * spread * crowd);
        ranked.clear();
        ranked.extend((0..node).map(|earlier| {
            let other = seniorities[earlier as usize] * drift;
            let chord = bearings[node as usize].distance_squared(bearings[earlier as usize]);
            // Twice the cosh of their distance `x`, which is `eˣ` unless they are very near.
            let far = own / other + other / own + 0.25 * (own - 1.0 / own) * (other - 1.0 / other) * chord;
            if temperature == 0.0 {
                return (far, earlier);
            }
            // The earliest of exponential clocks are a sample weighted by their rates, here Fermi's function.
            let wait = -libm::log(1.0 - random.random::<f64>());
            let excess = libm::log(far.sqrt() / horizon) / temperature;
            (libm::log(wait) + excess.max(0.0) + libm::log1p(libm::exp(-excess.abs())), earlier)
        }));
        let links = links_of(node, mean_degree);
        ranked.select_nth_unstable_by(links - 1, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        ranked[..links].sort_unstable_by_key(|chosen| chosen.1);
        edges.extend(ranked[..links].iter().map(|chosen| [chosen.1, node]));
    }
    Graph::new(nodes as usize, edges)
}

/// Distinct edges without loops, in the order in which they were made.
#[derive(Default)]
struct Edges {
    list: Vec<[u32; 2]>,
    known: HashSet<[u32; 2]>,
}

impl Edges {
    fn join(&mut self, a: u32, b: u32) {
        let ends = [a.min(b), a.max(b)];
        if a != b && self.known.insert(ends) {
            self.list.push(ends);
        }
    }
}

/// How many edges give a mean degree, or come nearest to it.
fn edge_count(nodes: u32, mean_degree: f64) -> usize {
    (0.5 * f64::from(nodes) * mean_degree.min(f64::from(nodes) - 1.0)).round() as usize
}

/// How many earlier nodes a node of a growing graph joins: half the mean degree on average, and at least one.
fn links_of(node: u32, mean_degree: f64) -> usize {
    let so_far = |node: u32| (0.5 * mean_degree * f64::from(node)) as usize;
    (so_far(node) - so_far(node - 1)).clamp(1, node as usize)
}
