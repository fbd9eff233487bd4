//! A study's question as a scene: plain nodes and edges, with no labels, guides or legends.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::color::{Color, Palette, Theme};
use super::marks::{Dot, Marks, Stroke};
use super::projection::{Camera, RoundBody, ScenePoint};
use super::style::Style;
use super::{Placement, Scene};
use crate::embedding::Space;
use crate::study::{StudyGraph, StudyLook};

// Okabe and Ito's colours. The runner's legend has them too.
const PLAIN: Color = Color([0x56, 0xb4, 0xe9, 0xff]);
const ASKED: Color = Color([0xe6, 0x9f, 0x00, 0xff]);
const HOVERED: Color = Color([0xf0, 0xe4, 0x42, 0xff]);
const NEIGHBOUR: Color = Color([0xcc, 0x79, 0xa7, 0xff]);
const GREY: Color = Color([0x8c, 0x8c, 0x8c, 0xff]);
const BLACK: Color = Color([0, 0, 0, 0xff]);
const WHITE: Color = Color([0xff; 4]);

const EDGE_WIDTH: f32 = 1.5;
/// How much larger the nodes of a question are.
const EMPHASIS: f32 = 1.5;

/// What sets a stimulus apart from other scenes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stimulus {
    pub look: StudyLook,
    /// The nodes that the question is about.
    pub asked: Vec<u32>,
}

impl Scene {
    /// A graph in one condition. `None` if it has no sound layout for that, or an id is unknown.
    pub fn of_stimulus(
        drawn: &StudyGraph,
        condition: Space,
        highlighted: &[String],
        look: StudyLook,
    ) -> Option<Self> {
        let (layout, graph, asked) = (drawn.layout(condition)?, drawn.graph()?, drawn.indices(highlighted)?);
        let numbers = condition.properties().columns.len();
        if layout.coordinates.len() != drawn.nodes.len()
            || layout.coordinates.iter().any(|point| point.len() != numbers)
        {
            return None;
        }
        let Placement { space, points, .. } =
            Placement::of_coordinates(condition, &layout.coordinates, layout.periods, 1.0, &Style::default());
        // Marks in the middle have the same size in every condition, whatever its projection would make of them.
        let in_middle = space.projection(Camera::default(), DVec2::ONE).project(ScenePoint::ZERO).size as f32;
        let (radius, width) = match look {
            StudyLook::Clear => (5.6 / in_middle, EDGE_WIDTH / in_middle.sqrt()),
            // The middle of the rim is at 10 pixels.
            StudyLook::Dissertation => (9.3, EDGE_WIDTH),
        };
        let rim = if look == StudyLook::Clear { BLACK.with_opacity(0.72) } else { BLACK };
        let dot = |point: u32| match asked.contains(&point) {
            true => Dot { point, radius: EMPHASIS * radius, fill: ASKED, rim },
            false => Dot { point, radius, fill: PLAIN, rim },
        };
        let dots = (0..points.len() as u32).map(dot).collect();
        let strokes = graph.edges().iter().map(|&ends| Stroke { ends, color: GREY, width }).collect();
        Some(Self {
            space,
            theme: Theme::Light,
            ids: drawn.nodes.clone(),
            aliases: Vec::new(),
            labels: vec![String::new(); points.len()],
            label_order: Vec::new(),
            hubs: 0,
            detail: Default::default(),
            graph: Marks { points, strokes, dots, ..Marks::geodesics() },
            regions: Marks::default(),
            edges: (0..graph.edges().len() as u32).collect(),
            graticule: false,
            legends: Vec::new(),
            stimulus: Some(Stimulus { look, asked }),
        })
    }

    /// Whether this is a stimulus in the dissertation's style, whose marks never grow with the zoom.
    pub fn is_dissertation_stimulus(&self) -> bool {
        self.stimulus.as_ref().is_some_and(|stimulus| stimulus.look == StudyLook::Dissertation)
    }

    /// Whether this is a stimulus on a disk or a globe.
    pub fn is_round_stimulus(&self) -> bool {
        self.stimulus.is_some() && self.space.appearance().round_body.is_some()
    }

    /// The colours of everything that is not a mark. A stimulus is on white.
    pub fn palette(&self) -> Palette {
        let palette = self.theme.palette();
        if self.stimulus.is_some() { Palette { background: WHITE, land: WHITE, ..palette } } else { palette }
    }

    /// `View::stimulus` of shaders/view.wgsl.
    pub fn stimulus_switches(&self) -> [f32; 4] {
        let body = self.space.appearance().round_body.filter(|_| self.is_dissertation_stimulus());
        let (is_disk, is_globe) = (body == Some(RoundBody::Disk), body == Some(RoundBody::Globe));
        [self.stimulus.is_some(), is_disk, is_globe, is_disk || is_globe].map(f32::from)
    }
}

impl Stimulus {
    /// What lies over the graph: the question's nodes, or a hovered node with its edges and neighbours.
    pub fn highlight(&self, graph: &Marks, hovered: Option<u32>) -> Marks {
        let mut marks = Marks::geodesics();
        let place = |node: u32| graph.points[node as usize];
        let Some(hovered) = hovered else {
            for &node in &self.asked {
                let dot = graph.dots[node as usize];
                marks.dot(place(node), dot.radius, dot.fill, dot.rim);
            }
            return marks;
        };
        let edges = graph.strokes.iter().filter(|stroke| stroke.ends.contains(&hovered));
        // A white casing lets an edge be seen to pass over a node that is not its end.
        let casing = (self.look == StudyLook::Clear).then_some((WHITE, 4.0));
        for (color, factor) in casing.into_iter().chain([(BLACK, 2.0)]) {
            for stroke in edges.clone() {
                marks.line(stroke.ends.map(place), color, factor * stroke.width);
            }
        }
        let neighbours = edges.flat_map(|stroke| stroke.ends).filter(|&end| end != hovered);
        for (node, state) in neighbours.map(|node| (node, NEIGHBOUR)).chain([(hovered, HOVERED)]) {
            let (at, Dot { radius, fill, rim, .. }) = (place(node), graph.dots[node as usize]);
            let is_asked = self.asked.contains(&node);
            if is_asked && self.look == StudyLook::Clear {
                marks.dot(at, 1.6 * radius, state, rim);
                marks.dot(at, 0.9 * radius, fill, WHITE);
                continue;
            }
            if node == hovered {
                marks.dot(at, 1.15 * radius, BLACK, BLACK);
            }
            marks.dot(at, radius, if is_asked { fill } else { state }, rim);
        }
        marks
    }
}
