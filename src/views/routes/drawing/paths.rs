//! Draws each probe's path, and where it ran before.

use std::collections::HashSet;

use glam::DVec2;

use super::lines;
use super::scale::ScaledRoutes;
use super::snapshot::RoutesDrawing;
use crate::data::Sorting;
use crate::routing::routes::{Polar, Station};
use crate::scene::diagram::Painter;

/// A line along some stations, with a point at the start of each leg.
fn legs(scaled: &ScaledRoutes, stations: &[Station], line: usize) -> Vec<Vec<DVec2>> {
    let RoutesDrawing { layout, lines, .. } = scaled.drawing;
    let end = |station: Station| {
        let room = match station {
            Station::Cluster(cluster) => {
                let sector = layout.sectors[cluster as usize];
                0.85 * scaled.ring * sector.centre().radius * (sector.angles[1] - sector.angles[0])
            }
            Station::Vertex(_) => 2.0 * scaled.dot_radius().max(4.0),
        };
        (station, lines.offset(station, line, room))
    };
    stations
        .array_windows()
        .map(|pair| lines::leg((lines, layout), pair.map(end), &|at| scaled.show(at)))
        .collect()
}

/// Paths that have just changed, or pass through what is selected, are stronger and on top.
pub fn paths(scaled: &ScaledRoutes, painter: &mut Painter) {
    let RoutesDrawing { graph, lines, round, .. } = scaled.drawing;
    let tracks = 0..graph.tracks.len();
    let is_marked: Vec<bool> =
        tracks.clone().map(|track| scaled.drawing.passes(track, &|id| painter.is_marked(id))).collect();
    let has_marks = is_marked.contains(&true);
    let is_strong =
        |track: usize| if has_marks { is_marked[track] } else { scaled.drawing.has_changed(track) };
    let fading = if has_marks {
        0.75
    } else if tracks.clone().any(is_strong) {
        0.3
    } else {
        0.0
    };
    let mut order: Vec<usize> = tracks.collect();
    order.order_by_key(|&track| (is_strong(track), !lines.is_steady[track]));
    for &track in order.iter().filter(|&&track| is_strong(track) && scaled.drawing.has_changed(track)) {
        let Some(route) = round.checked_sub(1).and_then(|last| scaled.drawing.route(track, last)) else {
            continue;
        };
        let (points, id) = (
            legs(scaled, &lines.stations[route], lines.line_of[track]).concat(),
            &graph.ids[graph.tracks[track].vertex as usize],
        );
        painter
            .line(&without_repeats(points), painter.palette.background.mix(painter.palette.line, 0.25), 2.4)
            .named("before", id);
    }
    let mut drawn = HashSet::new();
    for track in order {
        let Some(route) = scaled.drawing.route(track, round) else { continue };
        let (stations, line, probe) =
            (&lines.stations[route], lines.line_of[track], graph.tracks[track].vertex);
        // A tree's line stops where it meets one of its own.
        let is_new = |pair: &&[Station; 2]| {
            drawn.insert((line, **pair)) || is_strong(track) || !lines.is_steady[track]
        };
        let points = without_repeats(
            legs(scaled, &stations[..=stations.array_windows().take_while(is_new).count()], line).concat(),
        );
        let color =
            painter.hue(line).mix(painter.palette.background, if is_strong(track) { 0.0 } else { fading });
        let id = &graph.ids[probe as usize];
        painter
            .line(&points, color, if is_strong(track) { 2.8 } else { 1.6 })
            .dashed(lines.is_steady[track])
            .named("path", id)
            .of(probe);
        if !graph.routes[route].is_reached {
            let last = scaled.drawing.layout.place(stations[stations.len() - 1]);
            let at = scaled.show(Polar { radius: (last.radius - 0.85).max(0.0), ..last });
            for (arm, name) in [(DVec2::splat(3.2), "cross"), (DVec2::new(3.2, -3.2), "crossed")] {
                painter.line(&[at - arm, at + arm], color, 1.8).named(name, id).of(probe);
            }
        }
    }
}

fn without_repeats(mut points: Vec<DVec2>) -> Vec<DVec2> {
    points.dedup_by(|a, b| a.distance(*b) < 0.3);
    points
}
