//! The routes in one round: rings round the target, sectors for the clusters, and a line for each probe.

mod labels;
mod legend;
mod lines;
mod paths;
mod scale;
mod sectors;
mod snapshot;

pub use lines::MetroLines;
pub use snapshot::RoutesDrawing;

use crate::scene::diagram::Painter;

pub fn draw(drawing: RoutesDrawing, painter: &mut Painter) {
    sectors::draw(&scale::ScaledRoutes::new(drawing, painter), painter);
}
