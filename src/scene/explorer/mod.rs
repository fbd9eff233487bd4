//! A scene as the user explores it: what is on screen at present, and what must be drawn again.

mod anchor;
mod framing;
mod highlight;
mod labelling;
mod layers;
mod picking;
mod player;

use std::collections::HashMap;
use std::mem::discriminant;

use glam::DVec2;

pub use layers::{Changes, Layer};
pub use picking::Hit;

use super::basemap::Basemap;
use super::detail::Detail;
use super::labels::{Label, Rectangle};
use super::marks::Marks;
use super::navigator::{Navigator, ease};
use super::projection::{Camera, ScenePoint};
use super::relief::Relief;
use super::{Placement, Scene, Selection, Update, guides};
use anchor::Anchor;
use highlight::Highlight;
use labelling::Labeller;
use player::Player;

/// Milliseconds that nodes take to move from one drawing to the next.
const MORPH_MS: f64 = 650.0;
/// The surface closes in on a new shape with this time constant, so that a stream of shapes reads as one motion.
const RELIEF_MS: f64 = 70.0;
/// A scene with its camera, selection and animations.
pub struct Explorer {
    /// What is shown. A terrain's relief is the present one.
    pub scene: Scene,
    pub navigator: Navigator,
    /// The scene's level of detail, with the selected nodes and their edges always drawn.
    pub detail: Detail,
    /// The map under a terrain.
    pub basemap: Basemap,
    /// What the renderer has yet to upload.
    pub changes: Changes,
    /// While nodes move in from another drawing: the screen position that each comes from.
    pub origins: Vec<DVec2>,
    morph_ms: f64,
    /// Whether the nodes were already moving when they got their goals.
    is_redirected: bool,
    /// The shape that the terrain is closing in on, and the milliseconds since it came.
    next_relief: Option<(Relief, f64)>,
    selection: Selection,
    player: Player,
    hovered: Option<Hit>,
    backdrop: Marks,
    circles: Marks,
    highlight: Marks,
    /// The camera for which the guides and the label candidates were made.
    settled: Option<Camera>,
    labeller: Labeller,
    /// The boxes that the last labels kept clear of, which hide nodes too.
    reserved: Vec<Rectangle>,
    anchor: Option<Anchor>,
}

impl Explorer {
    /// Starts from an update that holds a scene.
    pub fn new(mut update: Update, navigator: Navigator) -> Option<Self> {
        let mut explorer = Self {
            scene: update.scene.clone()?,
            navigator,
            detail: Detail::default(),
            basemap: Basemap::default(),
            changes: Changes::ALL,
            origins: Vec::new(),
            morph_ms: 0.0,
            is_redirected: false,
            next_relief: None,
            selection: Selection::default(),
            player: Player::default(),
            hovered: None,
            backdrop: Marks::default(),
            circles: Marks::default(),
            highlight: Marks::default(),
            settled: None,
            labeller: Labeller::default(),
            reserved: Vec::new(),
            anchor: None,
        };
        update.fresh = true;
        explorer.apply(update);
        Some(explorer)
    }

    /// Applies an update from the worker.
    pub fn apply(&mut self, update: Update) {
        let is_same_view = update.is_same_view && !update.fresh;
        let earlier = self.anchor.take().filter(|_| is_same_view);
        let moves = update.placement.is_some()
            || update.scene.as_ref().is_some_and(|scene| scene.graph.points != self.scene.graph.points);
        let follows = moves && is_same_view;
        self.anchor = if follows { Anchor::of(&self.scene, &self.navigator, earlier) } else { earlier };
        let is_new_map = update.basemap.is_some();
        let mut new_backdrop = is_new_map;
        if let Some(basemap) = update.basemap {
            (self.basemap, self.changes.land) = (basemap, true);
        }
        if let Some(scene) = update.scene {
            // The map is large, and the same while one terrain turns into another.
            new_backdrop |= !(self.on_terrain() && scene.space.terrain().is_some());
            new_backdrop |= scene.theme != self.scene.theme;
            // Places come and go over one map, and the camera must not follow them.
            let stays = !is_new_map && !update.fresh && scene.space.is_framed_as(&self.scene.space);
            self.replace(scene, update.fresh);
            if stays {
                self.navigator.uncover(&self.scene);
            } else {
                self.navigator.fit(&self.scene);
            }
        }
        if let Some(Placement { space, points, .. }) = update.placement {
            if discriminant(&space) != discriminant(&self.scene.space) {
                self.start_morph(self.screen_positions());
                self.navigator.forget();
            }
            (self.scene.space, self.scene.graph.points) = (space, points);
            self.scene.regions = Marks::default();
            self.navigator.fit(&self.scene);
            self.changes.layers[Layer::Graph as usize] = true;
            self.changes.layers[Layer::Regions as usize] = true;
        }
        if follows {
            self.anchor =
                self.anchor.take().and_then(|anchor| anchor.follow(&self.scene, &mut self.navigator));
        }
        if let Some(selection) = update.selection {
            self.selection = selection;
        }
        let detail = self.scene.detail.showing(&self.scene.graph, &self.selection.nodes);
        self.changes.layers[Layer::Graph as usize] |= detail != self.detail;
        self.detail = detail;
        if new_backdrop && self.on_terrain() {
            self.backdrop = guides::map(&self.basemap, self.scene.theme);
            self.changes.layers[Layer::Backdrop as usize] = true;
        }
        self.player.follow(self.selection.animation.as_ref(), &self.scene, self.navigator.animated);
        self.changes.layers[Layer::Routes as usize] = true;
        self.changes.layers[Layer::Play as usize] = true;
        self.refresh_highlight();
        self.settle();
    }

    fn replace(&mut self, mut scene: Scene, fresh: bool) {
        let same_space = discriminant(&scene.space) == discriminant(&self.scene.space);
        if let Some(terrain) = scene.space.terrain_mut() {
            let start = match self.scene.space.terrain() {
                Some(before) if same_space && !fresh => before.relief.clone(),
                _ => terrain.relief.flattened(),
            };
            let start = start.framed_as(&terrain.relief);
            self.next_relief =
                self.navigator.animated.then(|| (std::mem::replace(&mut terrain.relief, start), 0.0));
        }
        let moved = scene.space != self.scene.space || scene.graph.points != self.scene.graph.points;
        if fresh {
            let on_terrain = scene.space.terrain().is_some();
            self.start_morph(if on_terrain { Vec::new() } else { vec![DVec2::ZERO; scene.ids.len()] });
        } else if moved && !(same_space && self.on_terrain()) {
            let before: HashMap<&String, DVec2> =
                self.scene.ids.iter().zip(self.screen_positions()).collect();
            self.start_morph(
                scene.ids.iter().map(|id| before.get(id).copied().unwrap_or_default()).collect(),
            );
        }
        if fresh || !same_space {
            self.navigator.forget();
        }
        if !same_space {
            // Each space encodes points in its own way.
            self.changes.layers.fill(true);
        }
        if scene.labels != self.scene.labels {
            self.labeller.widths.clear();
        }
        (self.scene, self.hovered, self.selection) = (scene, None, Selection::default());
        self.changes.layers[Layer::Graph as usize] = true;
        self.changes.layers[Layer::Regions as usize] = true;
        self.changes.relief = true;
    }

    fn on_terrain(&self) -> bool {
        self.scene.space.terrain().is_some()
    }

    fn start_morph(&mut self, origins: Vec<DVec2>) {
        self.is_redirected = !self.origins.is_empty();
        (self.origins, self.morph_ms) = (if self.navigator.animated { origins } else { Vec::new() }, 0.0);
    }

    /// How far the nodes have come from their origins, from 0 to 1.
    pub fn morph(&self) -> f64 {
        let progress = if self.origins.is_empty() { 1.0 } else { self.morph_ms / MORPH_MS };
        // Under a slider or a replay the goals keep changing, and nodes that eased in each time would lag behind.
        if self.is_redirected { 1.0 - (1.0 - progress.min(1.0)).powi(6) } else { ease(progress) }
    }

    /// Where each node is at present.
    fn screen_positions(&self) -> Vec<DVec2> {
        let (projection, morph) = (self.navigator.projection(&self.scene), self.morph());
        let goals = self.scene.graph.points.iter().map(|&point| projection.project(point).at).enumerate();
        goals
            .map(|(node, goal)| self.origins.get(node).map_or(goal, |origin| origin.lerp(goal, morph)))
            .collect()
    }

    /// Changes the size of the viewport, in CSS pixels.
    pub fn resize(&mut self, viewport: DVec2) {
        self.navigator.viewport = viewport;
        self.navigator.fit(&self.scene);
        self.settle();
    }

    /// Sets the boxes of the controls that must not cover the data at home.
    pub fn keep_clear(&mut self, controls: Vec<Rectangle>, glides: bool) {
        self.navigator.keep_clear(&self.scene, controls, glides);
        self.settle();
    }

    /// Advances the animations. Returns whether anything is still in motion.
    pub fn advance(&mut self, elapsed_ms: f64) -> bool {
        self.morph_ms += elapsed_ms;
        if self.morph_ms >= MORPH_MS {
            self.origins = Vec::new();
        }
        if let (Some((goal, before_ms)), Some(terrain)) =
            (self.next_relief.take(), self.scene.space.terrain_mut())
        {
            let arrived = before_ms + elapsed_ms > 6.0 * RELIEF_MS;
            terrain
                .relief
                .approach(&goal, if arrived { 1.0 } else { 1.0 - (-elapsed_ms / RELIEF_MS).exp() as f32 });
            self.next_relief = (!arrived).then_some((goal, before_ms + elapsed_ms));
            self.changes.relief = true;
        }
        let played = self.player.advance(&self.scene, elapsed_ms);
        self.changes.layers[Layer::Play as usize] |= played;
        let was_moving = self.navigator.is_moving();
        let flying = self.navigator.advance(elapsed_ms);
        if was_moving && !self.navigator.is_moving() {
            self.rest();
        }
        flying || played || !self.origins.is_empty() || self.next_relief.is_some()
    }

    /// Catches up with the camera, once a gesture or a flight has ended.
    pub fn rest(&mut self) {
        if self.settled != Some(self.navigator.goal()) && !self.navigator.is_moving() {
            self.settle();
        }
    }

    /// Does what is too slow for every frame: remakes the guides and looks through all nodes for labels.
    fn settle(&mut self) {
        let (camera, viewport) = (self.navigator.goal(), self.navigator.viewport);
        let projection = self.scene.space.projection(camera, viewport);
        if !self.on_terrain() {
            let backdrop = guides::graticule(&self.scene, camera, viewport);
            self.changes.layers[Layer::Backdrop as usize] |= backdrop != self.backdrop;
            self.backdrop = backdrop;
        }
        let circles = guides::circles(&self.scene, &self.selection, &*projection);
        self.changes.layers[Layer::Circles as usize] |= circles != self.circles;
        self.circles = circles;

        self.labeller.candidates = labelling::candidates(&self.scene, &*projection, viewport);
        self.settled = Some(camera);
    }

    /// The marks of a layer, and their opacity.
    pub fn layer(&self, layer: Layer) -> (&Marks, f64) {
        let late = self.morph().powi(4);
        match layer {
            Layer::Backdrop => (&self.backdrop, late * guides::map_opacity(&self.scene.space)),
            Layer::Regions => (&self.scene.regions, late),
            // Only edges need to give way to other lines.
            Layer::Graph if self.scene.stimulus.is_some() || self.scene.graph.strokes.is_empty() => {
                (&self.scene.graph, 1.0)
            }
            Layer::Graph if matches!(self.hovered, Some(Hit::Node(_))) => (&self.scene.graph, 0.3),
            Layer::Graph if self.selection.animation.is_some() => (&self.scene.graph, 0.35),
            Layer::Graph if !self.selection.routes.strokes.is_empty() => (&self.scene.graph, 0.55),
            Layer::Graph => (&self.scene.graph, 1.0),
            Layer::Circles => (&self.circles, late),
            Layer::Routes => (&self.selection.routes, late),
            Layer::Play => (&self.player.marks, late),
            Layer::Highlight => (&self.highlight, late),
        }
    }

    /// The level of detail of a layer, if any of its marks may wait.
    pub fn layer_detail(&self, layer: Layer) -> Option<&Detail> {
        Some(&self.detail).filter(|&detail| layer == Layer::Graph && *detail != Detail::default())
    }

    /// The node within `slack` CSS pixels of a screen position, or else the edge.
    pub fn pick(&self, at: DVec2, slack: f64) -> Option<Hit> {
        picking::pick(&self.scene, &self.detail, &self.navigator, at, slack)
    }

    /// Sets what is under the pointer. Returns whether that changed.
    pub fn hover(&mut self, hit: Option<Hit>) -> bool {
        let changed = std::mem::replace(&mut self.hovered, hit) != hit;
        if changed {
            self.refresh_highlight();
        }
        changed
    }

    fn refresh_highlight(&mut self) {
        let marks =
            Highlight { scene: &self.scene, hovered: self.hovered, selected: &self.selection.nodes }.marks();
        self.changes.layers[Layer::Highlight as usize] |=
            self.scene.stimulus.is_some() || marks != self.highlight;
        self.highlight = marks;
    }

    /// The labels of the present frame, clear of the `reserved` boxes. `measure` gives the width of a text.
    pub fn labels(&mut self, reserved: &[Rectangle], measure: &mut dyn FnMut(&str) -> f64) -> Vec<Label> {
        reserved.clone_into(&mut self.reserved);
        if self.morph() < 1.0 {
            return Vec::new();
        }
        let highlight =
            Highlight { scene: &self.scene, hovered: self.hovered, selected: &self.selection.nodes };
        self.labeller.place(highlight, &self.detail, &self.navigator, &self.selection, reserved, measure)
    }

    fn points_of(&self, nodes: &[u32]) -> Vec<ScenePoint> {
        nodes.iter().map(|&node| self.scene.graph.points[node as usize]).collect()
    }

    /// Flies so that some nodes are in view, with enough round them to tell where they are.
    pub fn frame(&mut self, nodes: &[u32]) {
        let camera = match self.points_of(nodes)[..] {
            [a, b] if !self.on_terrain() => {
                framing::between(&self.scene, &self.navigator, &self.reserved, [a, b])
            }
            ref points => framing::fitting(&self.scene, self.navigator.viewport, points),
        };
        self.navigator.fly(&self.scene, Some(camera));
    }

    /// Flies to some nodes, unless they are all in plain view.
    pub fn reveal(&mut self, nodes: &[u32]) {
        match self.points_of(nodes)[..] {
            ref points if framing::are_in_view(&self.scene, &self.navigator, &self.reserved, points) => {}
            [point] => self.navigator.recentre(&self.scene, point),
            _ => self.frame(nodes),
        }
    }

    /// Where a node is on screen, unless it is filtered out, hidden or outside the viewport.
    pub fn screen_position(&self, node: u32) -> Option<DVec2> {
        let screen = self.navigator.projection(&self.scene).project(self.scene.graph.points[node as usize]);
        (!self.scene.hides(node) && screen.is_shown(self.navigator.viewport)).then_some(screen.at)
    }
}
