//! A network on a layer above its map, with a leader from each node down to its place (chapter 8).

use std::collections::HashSet;

use glam::DVec2;

use crate::anchored::{AREA_ASPECT, Anchored, MapPlane, TILT, VIEW_ASPECT, perspective};
use crate::data::{Graph, Sorting};
use crate::scene::color::Color;
use crate::scene::diagram::{AROUND, CameraLimits, MapWindow, Painter};
use crate::scene::legend::{Key, KeyShape, Legend};
use crate::scene::polyline::clip;

const AREA: [DVec2; 2] = [DVec2::NEG_ONE, DVec2::ONE];
/// With more nodes, only those that are picked have leaders.
const MAX_LEADERS: usize = 1500;
/// Up to so many nodes, each has its name if there is room. Of more, only some do.
const FEW_NODES: usize = 120;
const MAX_LABELS: usize = 50;
/// The names of so many of the busiest nodes may cover other nodes, or a dense network would have none.
const HUBS: usize = 12;
/// The minimum and the maximum zoom.
pub const ZOOMS: [f64; 2] = [0.25, 2000.0];

#[derive(Clone, Copy)]
pub struct AnchoredDrawing<'a> {
    pub result: &'a Anchored,
    pub graph: &'a Graph,
    pub map_plane: &'a MapPlane,
}

/// One of the two layers.
#[derive(Clone, Copy)]
struct Layer {
    centre: DVec2,
    half: DVec2,
}

impl Layer {
    fn show(self, uv: DVec2) -> DVec2 {
        self.centre + perspective(uv) * self.half * DVec2::new(1.0, -1.0)
    }

    /// `out` is how many pixels it reaches beyond the area.
    fn plate(self, painter: &mut Painter, color: Color, out: f64) -> [DVec2; 5] {
        let grown = Self { half: self.half + out * DVec2::new(1.5, 1.0), ..self };
        let [a, b, c, d] =
            [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|uv| grown.show(uv.into()));
        painter.band([&[a, b], &[d, c]], color);
        [a, b, c, d, a]
    }
}

fn is_inside(uv: &DVec2) -> bool {
    uv.abs().max_element() <= 1.0
}

impl AnchoredDrawing<'_> {
    pub fn draw(self, painter: &mut Painter) {
        let ([low, high], palette) = (painter.frame, painter.palette);
        let width = (high.x - low.x - 44.0).min(1.9 * (high.y - low.y));
        let heights =
            ((high.y - low.y - 52.0) * DVec2::new(0.54, 0.46)).min(DVec2::splat(1.6 * width / VIEW_ASPECT));
        let (middle, top) = (low.midpoint(high), low.y.midpoint(high.y) - heights.element_sum() / 2.0 - 10.0);
        let layer = |y: f64, height: f64| Layer {
            centre: middle.with_y(y + height / 2.0),
            half: DVec2::new(width, height) / 2.0,
        };
        let (above, below) = (layer(top, heights.x), layer(top + heights.x + 28.0, heights.y));
        let unit = below.half * DVec2::new(1.0 - TILT, AREA_ASPECT);
        painter.limit_camera(CameraLimits {
            origin: below.show(DVec2::ZERO),
            unit,
            zooms: ZOOMS,
            reach: Some(1e4),
            turns: true,
            ..CameraLimits::default()
        });

        let rim =
            below.plate(painter, if self.map_plane.is_earth { palette.water } else { palette.land }, 0.0);
        if self.map_plane.is_earth {
            let confine = |uv: DVec2| uv.clamp(AREA[0], AREA[1]);
            MapWindow {
                locate: &|point| self.map_plane.to_area(point),
                confine: &confine,
                show: &|uv| below.show(uv),
            }
            .draw(painter);
        }
        painter.line(&rim, palette.background.mix(palette.line, 0.45), 1.0);

        let nodes = &self.result.nodes;
        let home = self.map_plane.seen_from(Default::default());
        let points: Vec<Option<DVec2>> = nodes.iter().map(|node| Some(above.show(node.at?.into()))).collect();
        for (node, own) in nodes.iter().enumerate() {
            let focus = home.place(node).map(|uv| uv / DVec2::new(1.0, AREA_ASPECT));
            painter.item(&own.id, points[node].unwrap_or(DVec2::NEG_ONE), focus);
        }
        let shown: Vec<(usize, DVec2)> =
            points.iter().enumerate().filter_map(|(node, &at)| Some((node, at?))).collect();
        let is_marked: Vec<bool> = nodes.iter().map(|node| painter.is_marked(&node.id)).collect();
        let radius = (32.0 / (shown.len() as f64).sqrt()).clamp(1.5, 5.0) * (width / 900.0).clamp(0.7, 1.2);
        self.places(painter, below, &shown, &is_marked, radius);

        let rim = above.plate(painter, palette.land.with_opacity(0.72), 12.0);
        painter.line(&rim, palette.background.mix(palette.line, 0.45), 1.0);
        self.network(painter, above, &points, &is_marked, radius);
        self.labels(painter, shown, &is_marked, radius);
        self.legend(painter);
    }

    /// Labels the selected nodes, and then those of highest degree. Among nodes with names, a bare id says nothing.
    fn labels(&self, painter: &mut Painter, mut shown: Vec<(usize, DVec2)>, is_marked: &[bool], radius: f64) {
        let nodes = &self.result.nodes;
        shown.order_by_key(|&(node, _)| {
            (
                !is_marked[node],
                nodes[node].label.is_none(),
                std::cmp::Reverse(self.graph.neighbours(node as u32).len()),
            )
        });
        shown.truncate(1000);
        let name = |painter: &mut Painter, &(node, at): &(usize, DVec2)| {
            let text = nodes[node].label.as_ref().unwrap_or(&nodes[node].id);
            painter.label(text, (at, radius), &AROUND, 10.5, painter.palette.ink)
        };
        let (hubs, mut room) = if shown.len() > FEW_NODES { (HUBS, MAX_LABELS) } else { (0, FEW_NODES) };
        let (hubs, others) = shown.split_at(hubs);
        for group in [hubs, others] {
            group.iter().for_each(|&(_, at)| painter.reserve(at, DVec2::splat(0.7 * radius)));
            for node in group {
                room -= usize::from(room > 0 && name(painter, node));
            }
        }
    }

    /// The marks on the map, and the leaders up from them.
    fn places(
        &self,
        painter: &mut Painter,
        map: Layer,
        shown: &[(usize, DVec2)],
        is_marked: &[bool],
        radius: f64,
    ) {
        let (palette, faint) = (painter.palette, (2.2 / (shown.len() as f64).sqrt()).clamp(0.07, 0.4));
        for &[a, b] in self.graph.edges().iter().take(20_000) {
            let Some((from, to)) = self.map_plane.place(a as usize).zip(self.map_plane.place(b as usize))
            else {
                continue;
            };
            let is_marked = is_marked[a as usize] || is_marked[b as usize];
            let color = if is_marked { palette.accent } else { palette.node.with_opacity(0.22) };
            for piece in clip(&[from, to], AREA) {
                painter.line(&[map.show(piece[0]), map.show(piece[1])], color, 0.9);
            }
        }
        for &(node, at) in shown {
            let Some(place) = self.map_plane.place(node).filter(is_inside) else { continue };
            let (id, region) = (&self.result.nodes[node].id, self.map_plane.region(node));
            let color = if is_marked[node] { palette.accent } else { palette.node };
            let leader = if is_marked[node] { color } else { palette.line.with_opacity(faint) };
            if is_marked[node] || shown.len() <= MAX_LEADERS {
                let width = if is_marked[node] { 1.8 } else { 0.9 };
                painter
                    .line(&[map.show(place), at], leader, width)
                    .dashed(!region.is_empty())
                    .named("leader", id);
            }
            if region.is_empty() {
                painter.dot(("place", node as u32), map.show(place), 0.55 * radius, [color, palette.land]);
                continue;
            }
            let outline: Vec<DVec2> =
                region.iter().chain(&region[..1]).map(|uv| map.show(uv.clamp(AREA[0], AREA[1]))).collect();
            painter.area(vec![outline.clone()], color.with_opacity(0.16));
            painter.line(&outline, color.with_opacity(0.7), 1.0).of(node as u32);
        }
    }

    fn network(
        &self,
        painter: &mut Painter,
        layer: Layer,
        points: &[Option<DVec2>],
        is_marked: &[bool],
        radius: f64,
    ) {
        let (palette, nodes, alarm) =
            (painter.palette, &self.result.nodes, painter.diagram.theme.diverging().at(0.1));
        let found = self.result.rectilinear.as_ref();
        let bad_edges: HashSet<[&str; 2]> =
            found.iter().flat_map(|found| &found.edges).map(|link| [&*link.source, &*link.target]).collect();
        let bad_nodes: HashSet<&String> = found.iter().flat_map(|found| &found.nodes).collect();
        for node in (0..nodes.len()).filter(|&node| points[node].is_some()) {
            let corners = self.map_plane.square(node);
            for piece in clip(&[&corners[..], &corners[..corners.len().min(1)]].concat(), AREA) {
                painter.line(
                    &piece.into_iter().map(|uv| layer.show(uv)).collect::<Vec<_>>(),
                    palette.line.with_opacity(0.3),
                    0.8,
                );
            }
        }
        let plain =
            palette.line.with_opacity((9.0 / (self.graph.edges().len() as f64).sqrt()).clamp(0.25, 0.75));
        for &ends in self.graph.edges().iter().take(100_000) {
            let [a, b] = ends.map(|end| end as usize);
            let Some((from, to)) = points[a].zip(points[b]) else { continue };
            let (first, second) = (&*nodes[a].id, &*nodes[b].id);
            let (color, width) =
                match bad_edges.contains(&[first, second]) || bad_edges.contains(&[second, first]) {
                    true => (alarm, 2.4),
                    false if is_marked[a] || is_marked[b] => (palette.accent, 2.0),
                    false => (plain, 1.1),
                };
            painter.line(&[from, to], color, width).named(first, second);
        }
        for (node, at) in points.iter().enumerate().filter_map(|(node, &at)| Some((node, at?))) {
            let color = match is_marked[node] {
                true => palette.accent,
                false if bad_nodes.contains(&nodes[node].id) => alarm,
                false if self.map_plane.place(node).is_some_and(|place| !is_inside(&place)) => palette.line,
                false => palette.node,
            };
            let colors =
                if nodes[node].place.is_some() { [color, palette.land] } else { [palette.land, color] };
            painter.dot(("node", node as u32), at, radius + f64::from(u8::from(is_marked[node])), colors);
        }
    }

    /// Has keys only for the kinds of node that differ from a plain one.
    fn legend(&self, painter: &mut Painter) {
        let (palette, nodes) = (painter.palette, &self.result.nodes);
        let any =
            |is: &dyn Fn(usize) -> bool| (0..nodes.len()).any(|node| nodes[node].at.is_some() && is(node));
        let is_outside = |node: usize| self.map_plane.place(node).is_some_and(|place| !is_inside(&place));
        let has_obstacle = self.result.rectilinear.as_ref().is_some_and(|found| !found.nodes.is_empty());
        let keys = [
            (
                any(&|node| nodes[node].place.is_none()),
                Key::new("No known place", palette.node, KeyShape::Ring, 3.5),
            ),
            (
                any(&|node| nodes[node].radius.is_some()),
                Key::new("Somewhere in its region", palette.line, KeyShape::Dashes, 1.0),
            ),
            (any(&is_outside), Key::new("Linked, outside the area", palette.line, KeyShape::Dot, 3.5)),
            (
                has_obstacle,
                Key::new(
                    "No rectilinear drawing",
                    painter.diagram.theme.diverging().at(0.1),
                    KeyShape::Line,
                    2.4,
                ),
            ),
        ];
        let keys: Vec<Key> = keys.into_iter().filter(|key| key.0).map(|key| key.1).collect();
        painter.legends.extend((!keys.is_empty()).then(|| Legend { keys, ..Legend::default() }));
    }
}
