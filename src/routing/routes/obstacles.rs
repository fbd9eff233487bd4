//! Steers each line round the vertices that it does not visit, so that it never seems to pass through one.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use super::clusters::ClusterRole;
use super::{Polar, RadialLayout, RouteGraph, Station};

/// How far a line must stay from the centre of a router, a probe and a stray vertex, in ring thicknesses. Each is
/// less than half the distance between two rows, which leaves a strip to turn in.
const ROUTER_CLEARANCE: f64 = 0.46;
const PROBE_CLEARANCE: f64 = 0.25;
const STRAY_CLEARANCE: f64 = 0.145;
/// A line that is steered keeps this much further away, so that it can curve back without coming too near.
const BERTH: f64 = 0.16;
const EPSILON: f64 = 1e-9;

/// The vertices that are shown at one radius.
struct Row {
    radius: f64,
    clearance: f64,
    dots: Vec<(Station, Polar)>,
}

/// The shown vertices of a layout, in rows from the inside out.
pub struct Obstacles<'a> {
    graph: &'a RouteGraph,
    layout: &'a RadialLayout,
    rows: Vec<Row>,
}

impl<'a> Obstacles<'a> {
    pub fn new(graph: &'a RouteGraph, layout: &'a RadialLayout) -> Self {
        let mut rows = BTreeMap::new();
        for (&place, vertex) in layout.places.iter().zip(0..).skip(1) {
            let station = layout.station(graph, vertex);
            let clearance = match graph.clusters[graph.cluster_of[vertex as usize] as usize].role {
                _ if station != Station::Vertex(vertex) => continue,
                ClusterRole::Probe => PROBE_CLEARANCE,
                ClusterRole::Unassigned => STRAY_CLEARANCE,
                _ => ROUTER_CLEARANCE,
            };
            let row = Row { radius: place.radius, clearance, dots: Vec::new() };
            rows.entry(place.radius.to_bits()).or_insert(row).dots.push((station, place));
        }
        Self { graph, layout, rows: rows.into_values().collect() }
    }

    /// The knots of the line from an inner station to an outer one, with both ends. Between two knots it follows
    /// [`Polar::towards`].
    pub fn knots(&self, ends: [Station; 2]) -> Vec<Polar> {
        let [inner, outer] = ends.map(|station| self.layout.place(station));
        let mut bends = self.layout.bends(self.graph, ends);
        // A line that has stepped aside within a sector leaves it there, and does not step back first.
        let aside = |run: [Polar; 2]| {
            let mut knots = vec![run[0]];
            self.extend(&mut knots, run[1], ends);
            knots.into_iter().map(|knot| knot.angle).filter(move |&angle| angle != run[0].angle)
        };
        if let Some(first) = bends.first_mut().filter(|_| inner.radius > 0.0) {
            first.angle = aside([inner, *first]).next_back().unwrap_or(first.angle);
        }
        if let Some(last) = bends.last_mut() {
            last.angle = aside([*last, outer]).next().unwrap_or(last.angle);
        }
        let mut knots = vec![inner];
        for bend in bends.into_iter().chain([outer]) {
            self.extend(&mut knots, bend, ends);
        }
        if inner.radius == 0.0 {
            knots[0].angle = knots[1].angle;
        }
        knots
    }

    /// Continues a line to a knot, by way of others wherever it would touch a vertex besides its `ends`.
    fn extend(&self, knots: &mut Vec<Polar>, to: Polar, ends: [Station; 2]) {
        let places = ends.map(|station| self.layout.place(station));
        let mut pending = vec![to];
        while let Some(&to) = pending.last() {
            let last = knots[knots.len() - 1];
            // At the very centre there is no angle to start from.
            let from = if last.radius == 0.0 { Polar { angle: to.angle, ..last } } else { last };
            let first = self.rows.partition_point(|row| row.radius + ROUTER_CLEARANCE < from.radius);
            let near = self.rows[first..].iter().take_while(|row| row.radius - ROUTER_CLEARANCE < to.radius);
            match near
                .filter(|row| row.is_touched([from, to], ends))
                .find_map(|row| row.detour([from, to], places))
            {
                Some(knot) => pending.push(knot),
                None => knots.extend(pending.pop()),
            }
        }
    }
}

impl Row {
    fn at(&self, angle: f64) -> Polar {
        Polar { radius: self.radius, angle }
    }

    /// Whether a curve comes within the clearance of a dot. Three boxes, each deeper and narrower than the last,
    /// cover that disc.
    fn is_touched(&self, [from, to]: [Polar; 2], ends: [Station; 2]) -> bool {
        [(1.0 / 3.0, 1.0), (2.0 / 3.0, 0.943), (1.0, 0.746)].into_iter().any(|(depth, width)| {
            let low = from.radius.max(self.radius - depth * self.clearance);
            let high = to.radius.min(self.radius + depth * self.clearance);
            if high - low <= EPSILON {
                return false;
            }
            let [first, last] = [low, high].map(|radius| from.angle_towards(to, radius));
            let middle = self.at(first.midpoint(last));
            let reach = (last - first).abs() / 2.0 + width * self.clearance / self.radius;
            self.dots
                .iter()
                .any(|(station, dot)| middle.turn_to(*dot).abs() < reach && !ends.contains(station))
        })
    }

    /// A knot, at a radius strictly between those of a curve's ends, that leads the curve clear of this row.
    fn detour(&self, [from, to]: [Polar; 2], line_ends: [Polar; 2]) -> Option<Polar> {
        let is_between = |radius: f64| from.radius + EPSILON < radius && radius + EPSILON < to.radius;
        if is_between(self.radius) {
            return Some(self.crossing([from, to], line_ends));
        }
        // The curve starts or ends in this row, so it runs along the radius there and turns outside the row.
        let stub = match self.radius <= from.radius + EPSILON {
            true => Polar { radius: self.radius + self.clearance, ..from },
            false => Polar { radius: self.radius - self.clearance, ..to },
        };
        (from.turn_to(to) != 0.0 && is_between(stub.radius)).then_some(stub)
    }

    /// Where a curve should cross the row: in line with one of its ends, which adds no turn, or else beside the dot
    /// that is nearest to it. A curve that meets a dot head on passes on the side of the whole line's ends.
    fn crossing(&self, [from, to]: [Polar; 2], line_ends: [Polar; 2]) -> Polar {
        let wanted = self.at(from.angle_towards(to, self.radius));
        let (clearance, berth) = (self.clearance / self.radius, (self.clearance + BERTH) / self.radius);
        let turns = |origin: Polar| self.dots.iter().map(move |&(_, dot)| origin.turn_to(dot));
        let nearest = |origin: Polar| turns(origin).min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(TAU);
        let dot = self.at(wanted.angle + nearest(wanted));
        let beside = |side: f64| {
            let onward = turns(dot).map(|turn| (side * turn).rem_euclid(TAU));
            let gap = onward.filter(|&turn| turn > EPSILON).fold(TAU, f64::min);
            self.at(dot.angle + side * berth.min(gap / 2.0))
        };
        let is_nearer_from = wanted.turn_to(from).abs() < wanted.turn_to(to).abs();
        let [first, second] =
            if is_nearer_from { [from, to] } else { [to, from] }.map(|end| self.at(end.angle));
        let offset = Some(dot.turn_to(wanted)).filter(|offset| offset.abs() > EPSILON);
        let lean = offset.unwrap_or(dot.turn_to(line_ends[0]) + dot.turn_to(line_ends[1]));
        let side = if lean < -EPSILON { -1.0 } else { 1.0 };
        let candidates = [first, second, beside(side), beside(-side)];
        let is_clear = |point: &Polar| nearest(*point).abs() >= clearance.midpoint(berth);
        // In a crowded row no gap is wide enough, and the nearest one has to do.
        candidates.into_iter().find(is_clear).unwrap_or(candidates[2])
    }
}
