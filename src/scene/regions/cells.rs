//! Cuts a union of discs into one convex cell for each: their power diagram, which for equal discs is Voronoi's.
//!
//! Each cell is found in a chart round its own disc, where geodesics are straight. So borders are true
//! geodesics in every space, and as precise at the rim of the hyperbolic plane as in its middle.

use std::f64::consts::TAU;

use glam::DVec2;

use super::nearest::VantagePointTree;
use super::space::RegionSpace;
use crate::geometry::Point;
use crate::scene::color::Color;
use crate::scene::marks::{Fill, Marks, Stroke};

/// Discs, by their centres and radii.
pub struct Discs<'a> {
    space: RegionSpace,
    centres: &'a [Point],
    radii: &'a [f64],
    max_radius: f64,
    nearest: VantagePointTree<'a>,
}

/// A corner of a cell, in its chart and counter-clockwise, with the disc beyond the side that starts there.
#[derive(Clone, Copy)]
pub struct CellVertex {
    at: DVec2,
    beyond: Option<usize>,
}

impl<'a> Discs<'a> {
    pub fn new(space: RegionSpace, centres: &'a [Point], radii: &'a [f64]) -> Self {
        let max_radius = radii.iter().copied().fold(0.0, f64::max);
        Self { space, centres, radii, max_radius, nearest: VantagePointTree::new(space, centres) }
    }

    /// The cell of a disc; empty if others cover it. Arcs below `flattened` radians become their chords.
    pub fn cell(&self, disc: usize, flattened: f64) -> Vec<CellVertex> {
        let (space, centre, own) = (self.space, self.centres[disc], self.radii[disc]);
        let rim = space.curvature().chart_radius(own);
        let square = [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)];
        let mut cell =
            square.map(|at| CellVertex { at: 1.01 * rim * DVec2::from(at), beyond: None }).to_vec();
        self.nearest.search(centre, own + self.max_radius, &mut |other, apart| {
            let radius = self.radii[other];
            if apart > 1e-6 * own {
                let direction = space.toward(centre, self.centres[other]).normalize_or_zero();
                cell = cut(&cell, direction, space.curvature().radical_axis(own, radius, apart), other);
            } else if (radius, disc) > (own, other) {
                cell.clear();
            }
            // No farther disc reaches the cell's farthest corner. The margin allows for curvature.
            let Some(corner) = cell.iter().map(|corner| corner.at.length()).reduce(f64::max) else {
                return 0.0;
            };
            let far = space.curvature().chart_distance(corner.min(rim));
            far + 1.1 * (far * far + self.max_radius * self.max_radius - own * own).sqrt()
        });
        rounded(&cell, rim, space.max_arc(own), flattened)
    }

    /// Fills a cell with small triangles, and draws those sides to which `border` gives a colour and a width.
    pub fn draw(
        &self,
        disc: usize,
        cell: &[CellVertex],
        color: Color,
        border: &dyn Fn(Option<usize>) -> Option<(Color, f32)>,
        marks: &mut Marks,
    ) {
        if cell.len() < 3 {
            return;
        }
        let space = self.space;
        let place = |at: DVec2| {
            space.offset(
                self.centres[disc],
                at.normalize_or_zero() * space.curvature().chart_distance(at.length()),
            )
        };
        let middle = place(cell.iter().map(|corner| corner.at).sum::<DVec2>() / cell.len() as f64);
        let corners: Vec<Point> = cell.iter().map(|corner| place(corner.at)).collect();
        // The two cells of a side cut it alike, so that no crack opens between them.
        let mut ring = Vec::new();
        for (side, &from) in corners.iter().enumerate() {
            let to = corners[(side + 1) % corners.len()];
            let pieces = space.segments(space.distance(from, to));
            let inner = (1..pieces).map(|piece| space.between(from, to, piece as f64 / pieces as f64));
            ring.extend(
                [from].into_iter().chain(inner).map(|at| (space.toward(middle, at), cell[side].beyond)),
            );
        }
        let rings = space.segments(0.5 * ring.iter().map(|spoke| spoke.0.length()).fold(0.0, f64::max));
        let (first, spokes) = (marks.points.len() as u32, ring.len() as u32);
        let point = |level: u32, spoke: u32| {
            if level == 0 { first } else { first + 1 + (level - 1) * spokes + spoke % spokes }
        };
        marks.points.push(space.lower(middle));
        for level in 1..=rings as u32 {
            let t = f64::from(level) / rings as f64;
            marks.points.extend(ring.iter().map(|spoke| space.lower(space.offset(middle, spoke.0 * t))));
            for spoke in 0..spokes {
                let (inner, outer) = (point(level - 1, spoke), point(level, spoke + 1));
                marks.fills.push(Fill { corners: [inner, point(level, spoke), outer], color });
                if level > 1 {
                    marks.fills.push(Fill { corners: [inner, outer, point(level - 1, spoke + 1)], color });
                }
            }
        }
        for (&(_, beyond), spoke) in ring.iter().zip(0..) {
            let ends = [spoke, spoke + 1].map(|spoke| point(rings as u32, spoke));
            marks.strokes.extend(border(beyond).map(|(color, width)| Stroke { ends, color, width }));
        }
    }
}

fn sides(cell: &[CellVertex]) -> impl Iterator<Item = (CellVertex, DVec2)> {
    cell.iter().zip(cell.iter().cycle().skip(1)).map(|(&from, to)| (from, to.at))
}

/// The part of a cell that lies at most `wall` along a direction.
fn cut(cell: &[CellVertex], direction: DVec2, wall: f64, other: usize) -> Vec<CellVertex> {
    let mut kept = Vec::with_capacity(cell.len() + 1);
    for (from, to) in sides(cell) {
        let [before, after] = [from.at, to].map(|at| at.dot(direction) - wall);
        kept.extend((before <= 0.0).then_some(from));
        if (before <= 0.0) != (after <= 0.0) {
            let beyond = if before <= 0.0 { Some(other) } else { from.beyond };
            kept.push(CellVertex { at: from.at.lerp(to, before / (before - after)), beyond });
        }
    }
    kept
}

/// The part of a cell within a circle round the origin, whose arcs get a side for each `turn`.
fn rounded(cell: &[CellVertex], rim: f64, turn: f64, flattened: f64) -> Vec<CellVertex> {
    let within = |(from, to): (CellVertex, DVec2)| {
        let (direction, length) = ((to - from.at).try_normalize()?, to.distance(from.at));
        let (nearest, aside) = (-from.at.dot(direction), from.at.perp_dot(direction));
        let half = (rim * rim - aside * aside).max(0.0).sqrt();
        let (enter, leave) = ((nearest - half).max(0.0), (nearest + half).min(length));
        (enter < leave)
            .then(|| (CellVertex { at: from.at + enter * direction, ..from }, from.at + leave * direction))
    };
    let arc = |start: DVec2, sweep: f64| {
        let steps = if sweep < flattened { 1 } else { (sweep / turn).ceil() as u32 };
        let turn = move |step: u32| DVec2::from_angle(sweep * f64::from(step) / f64::from(steps));
        (0..steps).map(move |step| CellVertex { at: turn(step).rotate(start), beyond: None })
    };
    let parts: Vec<(CellVertex, DVec2)> = sides(cell).filter_map(within).collect();
    if parts.is_empty() {
        let holds_circle =
            !cell.is_empty() && sides(cell).all(|(from, to)| from.at.perp_dot(to) > -1e-9 * rim * rim);
        return if holds_circle { arc(DVec2::X * rim, TAU).collect() } else { Vec::new() };
    }
    let mut corners = Vec::new();
    for (&(start, end), (next, _)) in parts.iter().zip(parts.iter().cycle().skip(1)) {
        corners.push(start);
        if end.distance(next.at) > 1e-9 * rim {
            corners.extend(arc(end, end.perp_dot(next.at).atan2(end.dot(next.at)).rem_euclid(TAU)));
        }
    }
    corners
}
