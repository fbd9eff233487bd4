//! The probes' paths as the lines of a metro map: which share a line, and how each runs beside the others.

use std::collections::{BTreeSet, HashMap};

use glam::{DVec2, FloatExt};

use crate::data::Sorting;
use crate::routing::routes::{Obstacles, Polar, RadialLayout, RouteGraph, Station};

/// The lines of a layout, for all its rounds.
pub struct MetroLines {
    /// Each route as it is seen, from the probe on.
    pub stations: Vec<Vec<Station>>,
    /// The line of each track. Those that never change and make a tree together share one.
    pub line_of: Vec<usize>,
    /// For each track, whether it never changes.
    pub is_steady: Vec<bool>,
    /// The lines that ever pass through each station, in order around the target.
    lanes: HashMap<Station, Vec<usize>>,
    /// The knots of each leg, by its inner and its outer station.
    knots: HashMap<[Station; 2], Vec<Polar>>,
}

impl MetroLines {
    /// Numbers the lines in order around the target, so that neighbours can differ in colour.
    pub fn new(graph: &RouteGraph, layout: &RadialLayout) -> Self {
        let stations: Vec<Vec<Station>> =
            graph.routes.iter().map(|route| layout.stations(graph, route)).collect();
        let angle = |track: &usize| layout.places[graph.tracks[*track].vertex as usize].angle;
        let mut order: Vec<usize> = (0..graph.tracks.len()).collect();
        order.order_by(|a, b| angle(a).total_cmp(&angle(b)));
        let (mut line_of, mut is_steady) = (vec![0; order.len()], vec![false; order.len()]);
        // For each line: if it is a tree, the next station after each.
        let mut trees: Vec<Option<HashMap<Station, Station>>> = Vec::new();
        let mut lanes: HashMap<Station, Vec<usize>> = HashMap::new();
        for track in order {
            let routes: BTreeSet<u32> =
                graph.tracks[track].samples.iter().map(|sample| sample.route).collect();
            let paths: BTreeSet<&[Station]> =
                routes.iter().map(|&route| &stations[route as usize][..]).collect();
            let only = paths.first().filter(|_| paths.len() == 1 && graph.tracks[track].changes.is_empty());
            let fits = |tree: &Option<HashMap<Station, Station>>| {
                let (Some(tree), Some(path)) = (tree, only) else { return false };
                path.array_windows().all(|[from, to]| tree.get(from).is_none_or(|next| next == to))
            };
            let line = trees.iter().position(fits).unwrap_or(trees.len());
            trees.resize(trees.len().max(line + 1), only.map(|_| HashMap::new()));
            if let (Some(tree), Some(path)) = (&mut trees[line], only) {
                tree.extend(path.array_windows().map(|&[from, to]| (from, to)));
            }
            for &station in paths.iter().copied().flatten() {
                let lines = lanes.entry(station).or_default();
                lines.extend((!lines.contains(&line)).then_some(line));
            }
            (line_of[track], is_steady[track]) = (line, only.is_some());
        }
        let (obstacles, mut knots) = (Obstacles::new(graph, layout), HashMap::new());
        for &[from, to] in stations.iter().flat_map(|route| route.array_windows()) {
            let ends = if is_inward(layout, [from, to]) { [to, from] } else { [from, to] };
            knots.entry(ends).or_insert_with(|| obstacles.knots(ends));
        }
        Self { stations, line_of, is_steady, lanes, knots }
    }

    /// How many pixels clockwise from a station's middle a line passes, if all must fit into some `room`.
    pub fn offset(&self, station: Station, line: usize, room: f64) -> f64 {
        const SPACING: f64 = 3.4;
        let lines = self.lanes.get(&station).map_or(&[][..], Vec::as_slice);
        let lane = lines.iter().position(|&other| other == line).unwrap_or(0);
        (lane as f64 - (lines.len() as f64 - 1.0) / 2.0) * SPACING.min(room / lines.len().max(1) as f64)
    }
}

fn is_inward(layout: &RadialLayout, [from, to]: [Station; 2]) -> bool {
    layout.place(from).radius > layout.place(to).radius
}

/// The curve from one station of a route to the next, with an offset in pixels at each end.
pub fn leg(
    (lines, layout): (&MetroLines, &RadialLayout),
    mut ends: [(Station, f64); 2],
    show: &dyn Fn(Polar) -> DVec2,
) -> Vec<DVec2> {
    let is_inward = is_inward(layout, ends.map(|end| end.0));
    is_inward.then(|| ends.reverse());
    let knots = &lines.knots[&ends.map(|end| end.0)];
    let outer = knots[knots.len() - 1];
    if knots[0].radius == 0.0 {
        ends[0].1 = ends[1].1;
    }
    let mut middle = vec![(show(knots[0]), ends[0].1)];
    for &[from, to] in knots.array_windows() {
        let turn = from.turn_to(to);
        // The line changes lanes where it first turns.
        let offsets =
            [middle[middle.len() - 1].1, ends[usize::from(turn != 0.0 || to == outer || from != knots[0])].1];
        let pieces =
            if turn == 0.0 && offsets[0] == offsets[1] { 1.0 } else { (12.0 + 14.0 * turn.abs()).ceil() };
        for t in (1..=pieces as usize).map(|piece| piece as f64 / pieces) {
            middle.push((show(from.towards(to, t)), offsets[0].lerp(offsets[1], t * t * (3.0 - 2.0 * t))));
        }
    }
    middle.dedup_by(|a, b| a.0 == b.0);
    let beside = |index: usize| {
        let along = middle[(index + 1).min(middle.len() - 1)].0 - middle[index.saturating_sub(1)].0;
        middle[index].0 + along.normalize_or_zero().perp() * middle[index].1
    };
    let mut points: Vec<DVec2> = (0..middle.len()).map(beside).collect();
    is_inward.then(|| points.reverse());
    points
}
