//! Keeps the node that the user is looking at in the middle, while the layout changes under the camera.

use crate::scene::Scene;
use crate::scene::navigator::Navigator;
use crate::scene::projection::Camera;

/// The node that the camera keeps to.
pub struct Anchor {
    node: u32,
    /// The zoom over that of the home camera, which means the same in every layout and space.
    magnification: f64,
    /// Where the camera was last put for it. Once the camera is elsewhere, the user has turned to something else.
    camera: Camera,
}

impl Anchor {
    /// The `earlier` anchor if it still holds, or else the node nearest to the middle. There is none for a camera at home
    /// or on the origin, which looks at the drawing as a whole.
    pub fn of(scene: &Scene, navigator: &Navigator, earlier: Option<Self>) -> Option<Self> {
        let camera = navigator.chosen().filter(|_| !navigator.is_gripped())?;
        if earlier.as_ref().is_some_and(|earlier| earlier.camera == camera) {
            return earlier;
        }
        if camera.centre == [0.0; 2] {
            return None;
        }
        let projection = scene.space.projection(camera, navigator.viewport);
        let shown = scene.graph.points.iter().zip(0..).filter_map(|(&point, node)| {
            let screen = projection.project(point);
            (screen.fade > 0.5 && !scene.hides(node)).then_some((screen.at, node))
        });
        let focus = projection.focus();
        let (_, node) = shown.min_by(|a, b| a.0.distance(focus).total_cmp(&b.0.distance(focus)))?;
        Some(Self { node, magnification: camera.zoom / navigator.home().zoom, camera })
    }

    /// Puts the node in the middle of another layout of the same graph.
    pub fn follow(self, scene: &Scene, navigator: &mut Navigator) -> Option<Self> {
        let zoomed = Camera { zoom: self.magnification * navigator.home().zoom, ..navigator.goal() };
        let projection = scene.space.projection(zoomed, navigator.viewport);
        let point = *scene.graph.points.get(self.node as usize)?;
        navigator.jump(scene, Some(projection.holding(point, projection.focus())));
        Some(Self { camera: navigator.goal(), ..self })
    }
}
