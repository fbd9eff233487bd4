//! Land, coasts and borders within a window of a diagram.

use std::sync::OnceLock;

use glam::DVec2;

use super::Painter;
use crate::scene::basemap::{LineKind, MapLine, atlas};
use crate::scene::polyline::Bounds;

/// In the window's units, of which it is two across. A shorter step is less than a pixel.
const SHORTEST_STEP: f64 = 0.003;
/// A longer one could cut a corner of the window.
const LONGEST_STEP: f64 = 0.04;

/// A part of the Earth, and where it goes in a diagram.
pub struct MapWindow<'a> {
    /// From Mercator's coordinates to the window's, which are within ±1. It is affine.
    pub locate: &'a dyn Fn(DVec2) -> DVec2,
    /// A point in the window, as it is; and any other moved to its edge.
    pub confine: &'a dyn Fn(DVec2) -> DVec2,
    /// From the window to the diagram.
    pub show: &'a dyn Fn(DVec2) -> DVec2,
}

struct Feature {
    /// `None` for the closed outline of land or of a lake.
    kind: Option<LineKind>,
    points: Vec<DVec2>,
    bounds: Bounds,
}

fn features() -> &'static [Feature] {
    static FEATURES: OnceLock<Vec<Feature>> = OnceLock::new();
    FEATURES.get_or_init(|| {
        let lines: Vec<MapLine> = atlas::lines().filter(|line| line.points.len() > 1).collect();
        let coasts = lines.iter().filter(|line| line.kind == LineKind::Coast).map(|line| line.points.clone());
        let rings = rings(coasts.collect()).into_iter().map(|ring| (None, ring));
        let feature = |(kind, points): (_, Vec<DVec2>)| {
            let bounds =
                points.iter().fold([DVec2::MAX, DVec2::MIN], |[low, high], &at| [low.min(at), high.max(at)]);
            Feature { kind, points, bounds }
        };
        rings.chain(lines.into_iter().map(|line| (Some(line.kind), line.points))).map(feature).collect()
    })
}

/// Joins the coasts that the atlas has cut at ±180°. One that goes right round the Earth is closed by the pole.
fn rings(mut coasts: Vec<Vec<DVec2>>) -> Vec<Vec<DVec2>> {
    let mut rings = Vec::new();
    while let Some(mut ring) = coasts.pop() {
        let shift = |from: DVec2, to: DVec2| {
            Some(DVec2::X * (to.x - from.x).round()).filter(|&by| to.distance(from + by) < 1e-3)
        };
        while shift(ring[0], ring[ring.len() - 1]).is_none()
            && let Some((next, by)) = coasts
                .iter()
                .enumerate()
                .find_map(|(at, coast)| Some((at, shift(coast[0], ring[ring.len() - 1])?)))
        {
            ring.extend(coasts.swap_remove(next).into_iter().map(|point| point + by));
        }
        let (first, last) = (ring[0], ring[ring.len() - 1]);
        if (last.x - first.x).abs() > 0.9 {
            ring.extend([last, first].map(|end| end.with_y(0.7 * end.y.signum())));
        }
        ring.push(first);
        rings.push(ring);
    }
    rings
}

impl MapWindow<'_> {
    /// Draws over the sea, which the caller has drawn.
    pub fn draw(&self, painter: &mut Painter) {
        let origin = (self.locate)(DVec2::ZERO);
        let [east, north] = [DVec2::X, DVec2::Y].map(|axis| (self.locate)(axis) - origin);
        let locate = |point: DVec2| origin + east * point.x + north * point.y;
        let nearest_copy = (-origin.perp_dot(north) / east.perp_dot(north)).round();
        let (mut land, mut lines) = (Vec::new(), Vec::new());
        // States crowd a map of a whole continent.
        for feature in features().iter().filter(|at| at.kind != Some(LineKind::State) || east.length() > 9.0)
        {
            for shift in [-1.0, 0.0, 1.0].map(|turns| DVec2::X * (nearest_copy + turns)) {
                let [low, high] = feature.bounds;
                let corners =
                    [low, high, low.with_x(high.x), high.with_x(low.x)].map(|at| locate(at + shift));
                let [low, high] =
                    corners.iter().fold([DVec2::MAX, DVec2::MIN], |[a, b], &at| [a.min(at), b.max(at)]);
                if low.max_element() > 1.0
                    || high.min_element() < -1.0
                    || low.distance(high) < 2.0 * SHORTEST_STEP
                {
                    continue;
                }
                let points = self.trace(&mut feature.points.iter().map(|&point| locate(point + shift)));
                let shown =
                    |part: &[(DVec2, bool)]| part.iter().map(|at| (self.show)(at.0)).collect::<Vec<_>>();
                match feature.kind {
                    None => land.push(shown(&points)),
                    Some(kind) => {
                        let inside = points.chunk_by(|a, b| a.1 || b.1).filter(|part| part.len() > 1);
                        lines.extend(inside.map(|part| (kind, shown(part))));
                    }
                }
            }
        }
        painter.area(land, painter.palette.land);
        for (kind, points) in lines {
            let strength = [0.45, 0.28, 0.13][kind as usize];
            painter.line(&points, painter.palette.land.mix(painter.palette.line, strength), 0.8);
        }
    }

    /// A line with what is outside pressed on to the edge, and whether each point is inside.
    fn trace(&self, line: &mut dyn Iterator<Item = DVec2>) -> Vec<(DVec2, bool)> {
        let Some(mut from) = line.next() else { return Vec::new() };
        let confined = |point: DVec2| ((self.confine)(point), (self.confine)(point) == point);
        let (mut points, mut last) = (vec![confined(from)], from);
        for to in line {
            last = to;
            let step = (self.confine)(to).distance(points[points.len() - 1].0);
            if step >= SHORTEST_STEP {
                let pieces = (step / LONGEST_STEP).ceil();
                points.extend(
                    (1..=pieces as usize).map(|piece| confined(from.lerp(to, piece as f64 / pieces))),
                );
            }
            from = to;
        }
        points.push(confined(last));
        points
    }
}
