//! Turns gestures into cameras, the same way in every space.

use glam::DVec2;

use super::labels::Rectangle;
use super::projection::{Camera, Projection, ScenePoint};
use super::{Scene, clearance};

/// Milliseconds that the camera takes to fly somewhere.
const FLIGHT_MS: f64 = 550.0;
/// The fraction of a round stimulus's radius within which what is held stays under the pointer. Nearer the rim, a
/// pixel is so much of the space that the picture would lurch.
const MAX_GRIP_RADIUS: f64 = 0.8;

/// Eases in and out, by smoothstep.
pub fn ease(progress: f64) -> f64 {
    let progress = progress.clamp(0.0, 1.0);
    progress * progress * (3.0 - 2.0 * progress)
}

/// A camera, and what the user is doing with it. Screen positions are as in [`super::projection::ScreenPoint`].
#[derive(Default)]
pub struct Navigator {
    /// The size in CSS pixels.
    pub viewport: DVec2,
    /// Whether the camera flies, or jumps.
    pub animated: bool,
    /// The camera that fits the scene.
    home: Camera,
    /// Its zoom if there were no controls.
    unobstructed_zoom: f64,
    /// The boxes that it keeps the data clear of.
    controls: Vec<Rectangle>,
    /// Where the user has put the camera, or `None` while it follows `home`.
    chosen: Option<Camera>,
    /// Where a flight to the goal began, and the milliseconds since.
    flight: Option<(Camera, f64)>,
    /// The camera at which a drag began, and the point that it holds.
    grip: Option<(Camera, ScenePoint)>,
    /// Where that drag has got to.
    pointer: DVec2,
}

impl Navigator {
    /// The camera to store: `None` if the user has left it at home.
    pub fn chosen(&self) -> Option<Camera> {
        self.chosen
    }

    /// The camera that fits the scene.
    pub fn home(&self) -> Camera {
        self.home
    }

    /// Whether the user is holding the picture.
    pub fn is_gripped(&self) -> bool {
        self.grip.is_some()
    }

    /// Where the camera is, or will be after its flight.
    pub fn goal(&self) -> Camera {
        self.chosen.unwrap_or(self.home)
    }

    /// Where the camera is now.
    pub fn camera(&self, scene: &Scene) -> Camera {
        let Some((start, elapsed_ms)) = self.flight else { return self.goal() };
        scene.space.projection(start, self.viewport).toward(self.goal(), ease(elapsed_ms / FLIGHT_MS))
    }

    /// The projection of the present camera.
    pub fn projection<'a>(&self, scene: &'a Scene) -> Box<dyn Projection + 'a> {
        scene.space.projection(self.camera(scene), self.viewport)
    }

    /// A factor on the size of marks, which grow a little as the user zooms in.
    pub fn mark_scale(&self, scene: &Scene) -> f64 {
        if scene.is_dissertation_stimulus() {
            return 1.0;
        }
        let roomy = (self.viewport.min_element() / 640.0).clamp(0.6, 1.2).sqrt();
        roomy * self.magnification(scene).powf(0.3).clamp(0.7, 2.6)
    }

    /// The zoom on which the marks' size and level of detail depend: 1 at home, or less if controls have made the
    /// picture smaller. So a camera shows the same marks with and without them.
    pub fn magnification(&self, scene: &Scene) -> f64 {
        self.camera(scene).zoom / self.unobstructed_zoom
    }

    /// Whether the camera is flying or being dragged.
    pub fn is_moving(&self) -> bool {
        self.flight.is_some() || self.grip.is_some()
    }

    /// Finds the home camera again, for a new scene or viewport.
    pub fn fit(&mut self, scene: &Scene) {
        // The plane has no rim of its own to hold the regions in.
        let regions = if scene.space.appearance().is_scale_free { &scene.regions.points[..] } else { &[] };
        let points = [&scene.graph.points[..], regions].concat();
        let whole =
            scene.space.bounded(scene.space.projection(Camera::default(), self.viewport).home(&points));
        self.unobstructed_zoom = whole.zoom;
        self.home = clearance::clear_camera(&scene.space, &points, whole, self.viewport, &self.controls);
        if scene.is_round_stimulus() {
            // The rim is part of the condition.
            (self.home.zoom, self.unobstructed_zoom) = (1.0, 1.0);
        }
        self.chosen = self.chosen.map(|camera| scene.space.bounded(camera));
    }

    /// Whether any of some boxes covers a node at home.
    pub fn is_covered_by(&self, scene: &Scene, boxes: &[Rectangle]) -> bool {
        let projection = scene.space.projection(self.home, self.viewport);
        clearance::is_covered(&*projection, &scene.graph.points, self.viewport, boxes)
    }

    /// Finds the home camera again only if a node has come to lie under a control.
    pub fn uncover(&mut self, scene: &Scene) {
        if self.is_covered_by(scene, &self.controls) {
            self.fit(scene);
        }
    }

    /// Keeps the data clear of some boxes at home. The camera `glides` aside, or else jumps.
    pub fn keep_clear(&mut self, scene: &Scene, controls: Vec<Rectangle>, glides: bool) {
        let (start, before) = (self.camera(scene), self.goal());
        self.controls = controls;
        self.fit(scene);
        if glides && self.animated && self.goal() != before {
            self.flight = Some((start, 0.0));
        }
    }

    /// Goes home at once and ends any gesture, as when the space changes.
    pub fn forget(&mut self) {
        (self.chosen, self.flight, self.grip) = (None, None, None);
    }

    /// Advances the clock. Returns whether the camera is still flying.
    pub fn advance(&mut self, elapsed_ms: f64) -> bool {
        self.flight =
            self.flight.map(|(start, before)| (start, before + elapsed_ms)).filter(|f| f.1 < FLIGHT_MS);
        self.flight.is_some()
    }

    /// Puts the camera somewhere at once; `None` is home.
    pub fn jump(&mut self, scene: &Scene, camera: Option<Camera>) {
        (self.chosen, self.flight) = (camera.map(|camera| scene.space.bounded(camera)), None);
    }

    /// Flies the camera somewhere; `None` is home.
    pub fn fly(&mut self, scene: &Scene, camera: Option<Camera>) {
        let start = self.camera(scene);
        self.jump(scene, camera);
        self.flight = self.animated.then_some((start, 0.0));
    }

    /// Flies so that a point comes to the middle.
    pub fn recentre(&mut self, scene: &Scene, point: ScenePoint) {
        let projection = scene.space.projection(self.goal(), self.viewport);
        let camera = projection.holding(point, projection.focus());
        self.fly(scene, Some(camera));
    }

    /// Takes hold of the point at a screen position.
    pub fn grab(&mut self, scene: &Scene, at: DVec2) {
        let camera = self.camera(scene);
        if self.flight.is_some() {
            self.jump(scene, Some(camera));
        }
        self.grip = Some((camera, self.projection(scene).unproject(at)));
        self.pointer = at;
    }

    /// Brings the held point to a screen position, at `pinch` times the zoom at which it was grabbed.
    pub fn drag(&mut self, scene: &Scene, at: DVec2, pinch: f64) {
        let Some((start, point)) = self.grip else { return };
        if scene.is_round_stimulus() {
            return self.push(scene, at, start.zoom * pinch);
        }
        let projection = scene.space.projection(Camera { zoom: start.zoom * pinch, ..start }, self.viewport);
        self.jump(scene, Some(projection.holding(point, at)));
    }

    /// Drags in short steps. Each grips anew: under the pointer, or as near to it as [`MAX_GRIP_RADIUS`] allows.
    fn push(&mut self, scene: &Scene, to: DVec2, zoom: f64) {
        let from = std::mem::replace(&mut self.pointer, to);
        let mut camera = Camera { zoom, ..self.goal() };
        let radius = scene.space.projection(camera, self.viewport).uniform().scale;
        let steps = (50.0 * from.distance(to) / radius).ceil().clamp(1.0, 500.0);
        for step in 0..steps as u32 {
            let held = from.lerp(to, f64::from(step) / steps).clamp_length_max(MAX_GRIP_RADIUS * radius);
            let projection = scene.space.projection(camera, self.viewport);
            camera = projection.holding(projection.unproject(held), held + (to - from) / steps);
        }
        self.jump(scene, Some(camera));
    }

    /// Ends a gesture. If it has left the graph out of sight, flies back to the nearest node.
    pub fn release(&mut self, scene: &Scene) {
        self.grip = None;
        // Close up, a gap between nodes may fill the screen without anything being lost.
        let wide = Camera { zoom: self.goal().zoom.min(2.0 * self.home.zoom), ..self.goal() };
        let projection = scene.space.projection(wide, self.viewport);
        let points = scene.graph.points.iter().copied();
        let is_visible = |point: ScenePoint| {
            let screen = projection.project(point);
            screen.is_shown(self.viewport * 0.96) && screen.size > 0.5
        };
        if self.chosen.is_some() && !points.clone().any(is_visible) {
            let from_middle = |&point: &ScenePoint| {
                let screen = projection.project(point);
                screen.at.length() / screen.size / screen.fade.max(0.01)
            };
            if let Some(nearest) = points.min_by(|a, b| from_middle(a).total_cmp(&from_middle(b))) {
                self.recentre(scene, nearest);
            }
        }
    }

    /// Zooms by a factor, keeping still what is at a screen position.
    pub fn zoom(&mut self, scene: &Scene, mut at: DVec2, factor: f64) {
        let camera = self.camera(scene);
        if scene.is_round_stimulus() {
            at = at
                .clamp_length_max(MAX_GRIP_RADIUS * factor.min(1.0) * self.projection(scene).uniform().scale);
        }
        let point = self.projection(scene).unproject(at);
        // Beside a disk or a globe there is nothing to keep still.
        let projection = scene.space.projection(camera, self.viewport);
        let is_on_space = projection.project(point).at.distance(projection.fold(at)) < 1.0;
        let zoomed = Camera { zoom: camera.zoom * factor, ..camera };
        let held = scene.space.projection(zoomed, self.viewport).holding(point, at);
        self.jump(scene, Some(if is_on_space { held } else { zoomed }));
    }

    /// Turns and tilts the terrain by angles in radians.
    pub fn orbit(&mut self, scene: &Scene, turn: f64, tilt: f64) {
        let turned = |camera: Camera| Camera { turn: camera.turn + turn, tilt: camera.tilt + tilt, ..camera };
        self.grip = self.grip.map(|(start, point)| (turned(start), point));
        self.jump(scene, Some(turned(self.camera(scene))));
    }

    /// Flies to look straight down with north up, or from there back to the home camera's slant.
    pub fn look_down(&mut self, scene: &Scene) {
        let tilt = if self.goal().tilt > 0.0 { 0.0 } else { self.home.tilt };
        self.fly(scene, Some(Camera { turn: 0.0, tilt, ..self.goal() }));
    }
}
