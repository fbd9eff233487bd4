//! Moves nodes a little, until none seems to lie on an edge that is not its own, or on another node.
//!
//! It is a random local search that needs only distances, so it is the same in every space. A node is tried
//! at some places nearby, and takes the one where it and its edges crowd the others least.

use std::f64::consts::TAU;

use rand::RngExt;

use super::Random;
use crate::data::Graph;
use crate::data::paths::distances_from;
use crate::embedding::Embedding;
use crate::embedding::quality::StressAccumulator;
use crate::geometry::{AnyGeometry, CurvatureSign, Point, direction};

/// The clearance that a node needs, as a fraction of the picture's radius: its own radius and three pixels, where the
/// picture is 600 pixels across.
const CLEARANCE: f64 = 0.034;
/// How far a node may end from where the layout put it, and how far it may hop at once, in clearances.
const MAX_DISPLACEMENT: f64 = 4.0;
const MAX_HOP: f64 = 2.0;
/// The cost of a displacement by one clearance, where a node right on an edge costs 1.
const DISPLACEMENT_COST: f64 = 0.004;
const SWEEPS: usize = 24;
const TRIES: usize = 10;

/// The coordinates of a point to six decimals, which halves the file. Those of a vector stay exact, since rounding
/// would take it off its surface.
fn rounded_coordinates(geometry: AnyGeometry, point: Point) -> Vec<f64> {
    let exact = geometry.encode(point);
    if exact.len() > 2 {
        return exact;
    }
    // A fraction of a period must not round up to 1.
    let limit = if geometry.space().is_periodic() { 0.999_999 } else { f64::INFINITY };
    exact.into_iter().map(|number| (number.min(limit) * 1e6).round() / 1e6).collect()
}

/// The radius of the picture in units of the space, at the scale that marks have near a point.
fn picture_radius(geometry: AnyGeometry, point: Point, diameter: f64) -> f64 {
    match geometry.space().curvature() {
        CurvatureSign::Zero if geometry.space().is_periodic() => geometry.periods().max_element() / 2.0,
        CurvatureSign::Zero => diameter / 2.0,
        // Toward the rim of the Poincaré disk, marks shrink more slowly than the space does.
        CurvatureSign::Negative => 2.0 / (1.0 - point.length_squared()).sqrt().max(0.4),
        CurvatureSign::Positive => 1.0,
    }
}

/// A layout that is being spaced out.
pub struct Spacing {
    geometry: AnyGeometry,
    starts: Vec<Point>,
    points: Vec<Point>,
    /// The clearance of each node, in units of the space.
    clearances: Vec<f64>,
    /// The distances between all points.
    distances: Vec<Vec<f64>>,
    visits: usize,
}

impl Spacing {
    pub fn new(embedding: &Embedding) -> Self {
        let geometry = embedding.any_geometry();
        let points: Vec<Point> =
            embedding.coordinates.iter().map(|numbers| geometry.decode(numbers)).collect();
        let row = |&p: &Point| points.iter().map(|&q| geometry.distance(p, q)).collect();
        let distances: Vec<Vec<f64>> = points.iter().map(row).collect();
        let diameter = distances.iter().flatten().fold(0.0, |max, &distance| distance.max(max));
        let clearances =
            points.iter().map(|&point| CLEARANCE * picture_radius(geometry, point, diameter)).collect();
        Self { geometry, starts: points.clone(), points, clearances, distances, visits: 0 }
    }

    /// Does a slice, and says whether there is more.
    pub fn advance(&mut self, graph: &Graph, random: &mut Random) -> bool {
        let (nodes, edges) = (graph.node_count(), graph.edges().len());
        let end = (self.visits + 1 + 100_000 / (nodes + edges)).min(SWEEPS * nodes);
        for visit in self.visits..end {
            self.visit(graph, visit % nodes, random);
        }
        self.visits = end;
        end < SWEEPS * nodes
    }

    fn visit(&mut self, graph: &Graph, node: usize, random: &mut Random) {
        let Self { geometry, clearances, distances, points, .. } = &*self;
        let (clearance, row) = (clearances[node], &distances[node]);
        // Whether a node can come within its clearance of an edge, if this node hops.
        let is_near = |&[point, a, b]: &[usize; 3]| {
            let detour = distances[point][a] + distances[point][b] - distances[a][b];
            point != a && point != b && detour < 2.0 * (clearances[point] + MAX_HOP * clearance)
        };
        let others = graph.edges().iter().map(|&[a, b]| [node, a as usize, b as usize]);
        let own = graph
            .neighbours(node as u32)
            .iter()
            .flat_map(|&end| (0..row.len()).map(move |point| [point, node, end as usize]));
        let triples: Vec<[usize; 3]> = others.chain(own).filter(is_near).collect();

        let row_at =
            |place: Point| points.iter().map(|&other| geometry.distance(place, other)).collect::<Vec<_>>();
        let crowding = |row: &[f64]| {
            let between = |a: usize, b: usize| {
                if a == node {
                    row[b]
                } else if b == node {
                    row[a]
                } else {
                    distances[a][b]
                }
            };
            let overlap = |distance: f64, clearance: f64| (1.0 - distance / clearance).max(0.0).powi(2);
            let on_edges = triples.iter().map(|&[point, a, b]| {
                let (a, b, c, clearance) =
                    (between(point, a), between(point, b), between(a, b), clearances[point]);
                if a + b - c < 2.0 * clearance {
                    overlap(geometry.space().curvature().triangle_height(a, b, c), clearance)
                } else {
                    0.0
                }
            });
            let on_nodes = (0..row.len())
                .filter(|&other| other != node)
                .map(|other| overlap(row[other], clearance + clearances[other]));
            on_edges.sum::<f64>() + 6.0 * on_nodes.sum::<f64>()
        };
        let displacement = |place: Point| geometry.distance(self.starts[node], place) / clearance;

        let crowded = crowding(row);
        if crowded == 0.0 {
            return;
        }
        let (mut min_cost, mut best) =
            (crowded + DISPLACEMENT_COST * displacement(points[node]).powi(2), None);
        for _ in 0..TRIES {
            let length = MAX_HOP * clearance * random.random::<f64>().powi(2);
            let place = geometry.offset(points[node], length * direction(TAU * random.random::<f64>()));
            if displacement(place) <= MAX_DISPLACEMENT {
                let row = row_at(place);
                let cost = crowding(&row) + DISPLACEMENT_COST * displacement(place).powi(2);
                if cost < min_cost {
                    (min_cost, best) = (cost, Some((place, row)));
                }
            }
        }
        if let Some((place, mut row)) = best {
            row[node] = 0.0;
            self.distances.iter_mut().zip(&row).for_each(|(other, &distance)| other[node] = distance);
            (self.points[node], self.distances[node]) = (place, row);
        }
    }

    /// The coordinates as they are now.
    pub fn coordinates(&self) -> Vec<Vec<f64>> {
        self.points.iter().map(|&point| rounded_coordinates(self.geometry, point)).collect()
    }

    /// The layout's distortion, where graph distance is about `scale` times distance in the space.
    pub fn distortion(&self, graph: &Graph, scale: f64) -> f64 {
        let mut accumulator = StressAccumulator::new(scale);
        for (row, node) in self.distances.iter().zip(0..) {
            let hops: Vec<f32> = distances_from(graph, node).into_iter().map(|hops| hops as f32).collect();
            accumulator.add(&hops, row, 1.0, |hops| hops > 0.0 && hops.is_finite());
        }
        accumulator.fit().0.distortion
    }
}
