//! Draws each probe's path, and where it ran before.

use std::collections::HashSet;

use glam::DVec2;

use super::{RoutesDrawing, ScaledRoutes, lines};
use crate::data::Sorting;
use crate::routing::routes::{Polar, Station};
use crate::scene::diagram::Painter;

impl ScaledRoutes<'_> {
    /// A line along some stations, with a point at the start of each leg.
    fn legs(&self, stations: &[Station], line: usize) -> Vec<Vec<DVec2>> {
        let RoutesDrawing { graph, layout, lines, .. } = self.picture;
        let end = |station: Station| {
            let room = match station {
                Station::Cluster(cluster) => {
                    let sector = layout.sectors[cluster as usize];
                    0.85 * self.ring * sector.centre().radius * (sector.angles[1] - sector.angles[0])
                }
                Station::Vertex(_) => 2.0 * self.dot_radius().max(4.0),
            };
            (station, lines.offset(station, line, room))
        };
        stations
            .array_windows()
            .map(|pair| lines::leg((graph, layout), pair.map(end), &|at| self.show(at)))
            .collect()
    }

    /// Those that have just changed, or pass through what is picked, are stronger and on top.
    pub(super) fn paths(&self, pen: &mut Painter) {
        let RoutesDrawing { graph, lines, moment, .. } = self.picture;
        let tracks = 0..graph.tracks.len();
        let is_marked: Vec<bool> =
            tracks.clone().map(|track| self.picture.passes(track, &|id| pen.is_marked(id))).collect();
        let has_marks = is_marked.contains(&true);
        let is_strong =
            |track: usize| if has_marks { is_marked[track] } else { self.picture.has_changed(track) };
        let fading = if has_marks {
            0.75
        } else if tracks.clone().any(is_strong) {
            0.3
        } else {
            0.0
        };
        let mut order: Vec<usize> = tracks.collect();
        order.order_by_key(|&track| (is_strong(track), !lines.is_steady[track]));
        for &track in order.iter().filter(|&&track| is_strong(track) && self.picture.has_changed(track)) {
            let Some(route) = moment.checked_sub(1).and_then(|last| self.picture.route(track, last)) else {
                continue;
            };
            let (points, id) = (
                self.legs(&lines.stations[route], lines.line_of[track]).concat(),
                &graph.ids[graph.tracks[track].vertex as usize],
            );
            pen.line(&without_repeats(points), pen.palette.background.mix(pen.palette.line, 0.25), 2.4)
                .named("before", id);
        }
        let mut drawn = HashSet::new();
        for track in order {
            let Some(route) = self.picture.route(track, moment) else { continue };
            let (stations, line, probe) =
                (&lines.stations[route], lines.line_of[track], graph.tracks[track].vertex);
            // A tree's line stops where it meets one of its own.
            let is_new = |pair: &&[Station; 2]| {
                drawn.insert((line, **pair)) || is_strong(track) || !lines.is_steady[track]
            };
            let points = without_repeats(
                self.legs(&stations[..=stations.array_windows().take_while(is_new).count()], line).concat(),
            );
            let color =
                pen.hue(line).mix(pen.palette.background, if is_strong(track) { 0.0 } else { fading });
            let id = &graph.ids[probe as usize];
            pen.line(&points, color, if is_strong(track) { 2.8 } else { 1.6 })
                .dashed(lines.is_steady[track])
                .named("path", id)
                .of(probe);
            if !graph.routes[route].is_reached {
                let last = self.picture.layout.place(stations[stations.len() - 1]);
                let at = self.show(Polar { radius: (last.radius - 0.85).max(0.0), ..last });
                for (arm, name) in [(DVec2::splat(3.2), "cross"), (DVec2::new(3.2, -3.2), "crossed")] {
                    pen.line(&[at - arm, at + arm], color, 1.8).named(name, id).of(probe);
                }
            }
        }
    }
}

fn without_repeats(mut points: Vec<DVec2>) -> Vec<DVec2> {
    points.dedup_by(|a, b| a.distance(*b) < 0.3);
    points
}
