//! Chooses the camera that brings some nodes into view.

use glam::DVec2;

use crate::scene::Scene;
use crate::scene::labels::{MIN_MARK_SIZE, Rectangle, from_top_left};
use crate::scene::navigator::Navigator;
use crate::scene::projection::{Camera, ScenePoint, ScreenPoint};

/// Whether a screen point is not behind anything, off the screen, or at one of the `reserved` boxes.
fn is_clear(screen: ScreenPoint, viewport: DVec2, reserved: &[Rectangle]) -> bool {
    /// CSS pixels of room for a node's ring and the start of its label.
    const MARGIN: f64 = 16.0;
    let area = Rectangle::around(from_top_left(screen.at, viewport), DVec2::splat(MARGIN));
    screen.is_shown(viewport - 2.0 * MARGIN) && !reserved.iter().any(|other| other.overlaps(&area))
}

/// Whether some points are all in plain view: clear, and not shrunk into a rim.
pub fn are_in_view(
    scene: &Scene,
    navigator: &Navigator,
    reserved: &[Rectangle],
    points: &[ScenePoint],
) -> bool {
    let projection = scene.space.projection(navigator.goal(), navigator.viewport);
    points.iter().map(|&point| projection.project(point)).all(|screen| {
        is_clear(screen, navigator.viewport, reserved)
            && (screen.size > MIN_MARK_SIZE || !scene.space.shrinks_marks())
    })
}

/// The camera that fits some points, with enough round them to tell where they are.
pub fn fitting(scene: &Scene, viewport: DVec2, points: &[ScenePoint]) -> Camera {
    const MAX_ZOOM_RATIO: f64 = 2.2;
    let projection = scene.space.projection(Camera::default(), viewport);
    let (whole, part) = (projection.home(&scene.graph.points), projection.home(points));
    Camera { zoom: (0.7 * part.zoom).clamp(whole.zoom, MAX_ZOOM_RATIO * whole.zoom), ..part }
}

/// The camera on the middle of the geodesic between two points, zoomed out until both are clear. Where that does not
/// help, as when one is behind a doughnut, it is on the second.
pub fn between(
    scene: &Scene,
    navigator: &Navigator,
    reserved: &[Rectangle],
    ends: [ScenePoint; 2],
) -> Camera {
    const ZOOM_STEP: f64 = 0.9;
    /// As a fraction of the home camera's zoom.
    const MIN_ZOOM: f64 = 0.45;
    let (space, viewport) = (&scene.space, navigator.viewport);
    let centred = |point: ScenePoint| {
        let projection = space.projection(navigator.goal(), viewport);
        projection.holding(point, projection.focus())
    };
    let wider = |camera: &Camera| {
        (camera.zoom > MIN_ZOOM * navigator.home().zoom)
            .then_some(Camera { zoom: ZOOM_STEP * camera.zoom, ..*camera })
    };
    let shows_both = |&camera: &Camera| {
        ends.iter().all(|&end| is_clear(space.projection(camera, viewport).project(end), viewport, reserved))
    };
    let middle = centred(space.between(ends[0], ends[1], 0.5));
    std::iter::successors(Some(middle), wider).find(shows_both).unwrap_or_else(|| centred(ends[1]))
}
