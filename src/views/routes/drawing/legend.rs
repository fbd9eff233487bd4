//! The key to the marks that these routes can have.

use super::scale::ScaledRoutes;
use super::snapshot::RoutesDrawing;
use crate::routing::routes::clusters::ClusterRole;
use crate::scene::diagram::Painter;
use crate::scene::legend::{Key, KeyShape, Legend};

/// The legend is the same in every round, so that it stands still while the routes play.
pub fn legend(scaled: &ScaledRoutes, painter: &mut Painter) {
    let RoutesDrawing { data, graph, lines, choice, .. } = scaled.drawing;
    let (line, noun) = (painter.palette.line, if data.has_asns() { "AS" } else { "prefix" });
    let has_changes = graph.tracks.iter().any(|track| !track.changes.is_empty());
    let sector = |role: ClusterRole, label: String| {
        let is_drawn = graph.clusters.iter().any(|cluster| cluster.role == role && cluster.can_open());
        (is_drawn, Key::new(label, ScaledRoutes::tint(painter, role), KeyShape::Dot, 5.0))
    };
    let steady = if graph.round_ends.len() > 1 { "Never changes" } else { "Route" };
    let keys = [
        (lines.is_steady.contains(&false), Key::new("Route that changes", line, KeyShape::Line, 1.6)),
        (has_changes, Key::new("Has just changed", line, KeyShape::Line, 3.0)),
        (
            has_changes,
            Key::new("Where it ran before", painter.palette.background.mix(line, 0.25), KeyShape::Line, 2.4),
        ),
        (lines.is_steady.contains(&true), Key::new(steady, line, KeyShape::Dashes, 1.6)),
        sector(ClusterRole::Target, format!("The target's {noun}")),
        sector(ClusterRole::Hosting, format!("A probe's {noun}")),
        sector(ClusterRole::Transit, format!("Another {noun}")),
        (
            graph.clusters.iter().any(|cluster| cluster.role == ClusterRole::Unassigned),
            Key::new(format!("Hop of no known {noun}"), line, KeyShape::Ring, 2.0),
        ),
    ];
    let keys = keys.into_iter().filter(|key| key.0).map(|key| key.1).collect();
    let has_cross = graph.routes.iter().any(|route| !route.is_reached);
    let note = if has_cross { "× is where a trace ended." } else { "" }.to_owned();
    painter.legends.push(Legend { keys, note, ..Legend::default() });
    painter.legends.extend(choice.note().map(|note| Legend { note, ..Legend::default() }));
}
