//! A planar drawing with each node inside a square about its place, and each edge horizontal or vertical.
//!
//! `constraints` turns the edges into clauses about the order of coordinates, and `order` satisfies them.

mod constraints;
mod order;

use glam::DVec2;

use super::measures::nearest_pair;
use super::{AnchoredLink, MapPlane, Rectilinear};
use crate::data::{Graph, Network, Sorting};

/// The work that a search may take. The search for a minimal impossible subgraph may take as much again.
const MAX_WORK: u64 = 60_000_000;
/// The most sides of a square that the places may span, so that rounding stays below [`SLACK`].
const MAX_SPAN: f64 = 1e6;
/// The fraction by which squares are shrunk, so that those which touch share no point despite rounding.
const SLACK: f64 = 1e-9;

/// Why some edges cannot be drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The squares of an edge share neither a row nor a column.
    Diagonal,
    /// Two edges leave a node in one direction.
    SameDirection,
    /// No line passes through all the squares of a straight path.
    NoLine,
    /// Some two edges always cross.
    Crossing,
}

/// The answer for one instance.
#[derive(Clone, Debug, PartialEq)]
pub enum RectilinearOutcome {
    /// A position for each node.
    Drawn(Vec<DVec2>),
    /// Edges that have no drawing. Unless the work ran out, they have one without any one of them.
    Impossible(Obstacle, Vec<[u32; 2]>),
    /// The work ran out.
    Undecided,
}

/// What a search took.
#[derive(Clone, Copy, Debug, Default)]
pub struct SearchEffort {
    /// The choices that propagation left open.
    pub decisions: u64,
    /// The times that both sides of a choice failed, and an earlier one had to be taken back.
    pub backtracks: u64,
    work: u64,
}

impl SearchEffort {
    /// Counts work, and stops the search when there has been too much.
    fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.work += work as u64;
        if self.work > MAX_WORK { Err(Stop::OutOfWork) } else { Ok(()) }
    }
}

/// Why a search ended without a drawing.
#[derive(Clone, Copy, PartialEq)]
enum Stop {
    Blocked(Obstacle),
    OutOfWork,
}

/// Draws a simple graph in open squares of a side about the places. No two squares may overlap.
pub fn solve(places: &[DVec2], edges: &[[u32; 2]], side: f64) -> (RectilinearOutcome, SearchEffort) {
    let origin = places.first().copied().unwrap_or_default();
    let centres: Vec<DVec2> = places.iter().map(|&place| (place - origin) / side).collect();
    let mut effort = SearchEffort::default();
    let answer = match constraints::draw(&centres, edges, &mut effort) {
        Ok(points) => {
            RectilinearOutcome::Drawn(points.into_iter().map(|point| origin + point * side).collect())
        }
        Err(Stop::Blocked(obstacle)) => minimal_obstacle(&centres, edges, obstacle),
        Err(Stop::OutOfWork) => RectilinearOutcome::Undecided,
    };
    (answer, effort)
}

/// A minimal impossible subgraph. The last edge of the shortest impossible prefix is always needed.
fn minimal_obstacle(centres: &[DVec2], mut rest: &[[u32; 2]], mut obstacle: Obstacle) -> RectilinearOutcome {
    let (mut needed, mut effort) = (Vec::new(), SearchEffort::default());
    loop {
        let (mut low, mut high) = (0, rest.len());
        while low < high {
            let middle = (low + high) / 2;
            match constraints::draw(centres, &[&needed, &rest[..middle]].concat(), &mut effort) {
                Ok(_) => low = middle + 1,
                Err(Stop::Blocked(found)) => (high, obstacle) = (middle, found),
                Err(Stop::OutOfWork) => {
                    return RectilinearOutcome::Impossible(obstacle, [&needed, &rest[..high]].concat());
                }
            }
        }
        let Some((&last, before)) = rest[..high].split_last() else {
            return RectilinearOutcome::Impossible(obstacle, needed);
        };
        needed.insert(0, last);
        rest = before;
    }
}

/// The drawing of a network, or why it has none.
pub(super) fn attempt(
    network: &Network,
    graph: &Graph,
    map: &MapPlane,
    side: Option<f64>,
) -> (Rectilinear, Option<Vec<DVec2>>) {
    let places: Vec<DVec2> = map.sites.iter().flatten().map(|site| site.position).collect();
    let is_located = places.len() == graph.node_count();
    let nearest = nearest_pair(&places, |offset| offset.abs().max_element());
    let square = side.or(nearest.map(|(_, distance)| distance.min(f64::MAX))).unwrap_or(1.0);
    let report = |reason: String, nodes: &[usize], edges: &[[u32; 2]]| Rectilinear {
        square: if is_located { square } else { 0.0 },
        solved: reason.is_empty(),
        reason,
        nodes: nodes.iter().map(|&node| network.ids[node].clone()).collect(),
        edges: edges.iter().map(|&ends| AnchoredLink::new(&network.ids, ends)).collect(),
    };
    let refusal = |reason: String, nodes: &[usize]| (report(reason, nodes, &[]), None);
    let those =
        |test: &dyn Fn(usize) -> bool| (0..graph.node_count()).filter(|&node| test(node)).collect::<Vec<_>>();

    if !is_located {
        let nodes = those(&|node| map.sites[node].is_none());
        return refusal(
            format!("Every node needs a place, and there is none for {}.", listed(network, &nodes)),
            &nodes,
        );
    }
    if let Some((pair, distance)) =
        nearest.filter(|&(_, distance)| distance == 0.0 || distance < square * (1.0 - 0.1 * SLACK))
    {
        let remedy = if distance > 0.0 {
            format!("their side can be at most {distance}")
        } else {
            "they share a place".into()
        };
        return refusal(format!("The squares of {} overlap: {remedy}.", listed(network, &pair)), &pair);
    }
    let components = graph.components();
    let apart = those(&|node| components[node] > 0);
    if !apart.is_empty() {
        return refusal(
            format!(
                "The network must be connected, but no path leads from the rest to {}.",
                listed(network, &apart)
            ),
            &apart,
        );
    }
    let is_too_far = |place: &DVec2| {
        (*place - places[0]).abs().max_element() / square > MAX_SPAN || !(place.abs() + square).is_finite()
    };
    if places.iter().any(is_too_far) {
        return refusal("The squares are too small beside the distances between the places.".into(), &[]);
    }
    match solve(&places, graph.edges(), square).0 {
        RectilinearOutcome::Drawn(points) => (report(String::new(), &[], &[]), Some(points)),
        RectilinearOutcome::Undecided => {
            refusal("The search was given up, since it took too long.".into(), &[])
        }
        RectilinearOutcome::Impossible(obstacle, edges) => {
            let mut is_end = vec![false; places.len()];
            edges.iter().flatten().for_each(|&end| is_end[end as usize] = true);
            let nodes = those(&|node| is_end[node]);
            let names = listed(network, &nodes);
            let reason = match obstacle {
                Obstacle::Diagonal => {
                    format!("No horizontal or vertical edge can join the squares of {names}.")
                }
                Obstacle::SameDirection => {
                    format!("Two edges among {names} would leave a node in the same direction.")
                }
                Obstacle::NoLine => {
                    format!("The path through {names} must be straight, but no line meets all their squares.")
                }
                Obstacle::Crossing => {
                    format!("Two edges among {names} cross, wherever in their squares the nodes are.")
                }
            };
            (report(reason, &nodes, &edges), None)
        }
    }
}

/// "A, B and C", or the first few by id and a count.
fn listed(network: &Network, nodes: &[usize]) -> String {
    const MAX_NAMES: usize = 6;
    let mut nodes = nodes.to_vec();
    nodes.order_by_key(|&node| (network.ids[node].len(), &network.ids[node]));
    let shown = if nodes.len() > MAX_NAMES { MAX_NAMES - 1 } else { nodes.len() };
    let mut names: Vec<String> = nodes[..shown].iter().map(|&node| network.label(node).to_owned()).collect();
    names.extend((shown < nodes.len()).then(|| format!("{} others", nodes.len() - shown)));
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}
