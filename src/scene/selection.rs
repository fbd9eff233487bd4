//! What is drawn for the nodes that the user has picked.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::Placement;
use super::animation::Animation;
use super::color::{Color, Theme};
use super::isochrones::Delays;
use super::labels::Note;
use super::legend::{Key, KeyShape, Legend};
use super::marks::Marks;
use super::projection::{ScenePoint, globe_vector};
use super::style::Style;
use super::subject::{Analysis, Subject};
use crate::data::{Coordinates, paths};
use crate::manifold::Manifold;
use crate::numeric::format::{round_step, rounded};

/// Picked nodes. Two have their geodesic beside its rival, and one has circles or isochrones round it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Selection {
    /// Indices into the scene's nodes.
    pub nodes: Vec<u32>,
    /// The geodesic and its rival.
    pub routes: Marks,
    /// The radii of the circles round the first node, in units of the stage.
    pub radii: Vec<f64>,
    /// What the isochrones among the routes stand for.
    pub notes: Vec<Note>,
    /// What travels from the first node.
    pub play: Option<Animation>,
    /// What the lines mean.
    pub legend: Option<Legend>,
}

const GEODESIC_WIDTH: f32 = 3.2;
const RIVAL_WIDTH: f32 = 2.4;

impl Selection {
    /// Some nodes with an animation in place of their geodesic or circles.
    pub fn playing(nodes: Vec<u32>, play: Animation, theme: Theme) -> Self {
        Self { nodes, legend: Some(play.legend(theme)), play: Some(play), ..Self::default() }
    }

    /// The marks for some nodes of a subject.
    pub fn new(subject: &Subject, nodes: Vec<u32>, style: &Style, theme: Theme) -> Self {
        let palette = theme.palette();
        let mut selection = Self::default();
        let mut keys = Vec::new();
        let geodesic_key = Key::new("Geodesic", palette.accent, KeyShape::Line, GEODESIC_WIDTH);
        match (&subject.analysis, nodes.as_slice()) {
            (Analysis::Manifold(manifold), &[a, b]) => {
                geodesic(&mut selection.routes, manifold, [a, b], style, theme);
                great_circle(&mut selection.routes, manifold, [a, b], theme);
                let on_earth = manifold.frame.coordinates == Coordinates::Geographic;
                let rival = if on_earth { "Great circle" } else { "Straight line" };
                keys = vec![geodesic_key, Key::new(rival, palette.rival, KeyShape::Dashes, RIVAL_WIDTH)];
            }
            (Analysis::Manifold(manifold), &[source, relay, target]) => {
                let marks = &mut selection.routes;
                geodesic(marks, manifold, [source, relay], style, theme);
                geodesic(marks, manifold, [relay, target], style, theme);
                great_circle(marks, manifold, [source, target], theme);
                keys = vec![
                    Key::new("By the relay", palette.accent, KeyShape::Line, GEODESIC_WIDTH),
                    Key::new("Direct", palette.rival, KeyShape::Dashes, RIVAL_WIDTH),
                ];
            }
            (Analysis::Manifold(manifold), nodes) => {
                let place = nodes
                    .first()
                    .filter(|_| nodes.len() == 1 && style.circles)
                    .map(|&node| &manifold.places[node as usize]);
                let asked = style.origin_on(manifold);
                let origin = asked.or(place.map(|place| ScenePoint::new(place.x, place.y)));
                if let Some(delays) = origin.and_then(|origin| Delays::from(manifold, origin)) {
                    (selection.routes, selection.notes) = delays.isochrones(manifold, theme);
                    keys.push(Key::new("Equal predicted delay", palette.accent, KeyShape::Line, 1.5));
                }
                if let Some(asked) = asked {
                    selection.routes.dot(asked, 7.0, palette.accent, palette.ground);
                    selection.routes.dot(asked, 2.2, palette.ground, palette.ground);
                }
            }
            (Analysis::Embedding(embedding), &[a, b]) => {
                let points = Placement::of_embedding(embedding, style).points;
                let through =
                    |nodes: &[u32]| nodes.iter().map(|&node| points[node as usize]).collect::<Vec<_>>();
                selection.routes.curved = true;
                keys.push(geodesic_key);
                if let Some((path, _)) = paths::shortest_path(&subject.graph, a, b) {
                    cased(&mut selection.routes, &through(&path), palette.rival, RIVAL_WIDTH, theme);
                    keys.push(Key::new("Shortest path", palette.rival, KeyShape::Line, RIVAL_WIDTH));
                }
                cased(&mut selection.routes, &through(&[a, b]), palette.accent, GEODESIC_WIDTH, theme);
            }
            (Analysis::Embedding(embedding), &[centre]) if style.circles => {
                let others = 0..embedding.nodes.len();
                let farthest =
                    others.map(|node| embedding.distance(centre as usize, node)).fold(0.0, f64::max);
                let reach = embedding.scale * farthest;
                if reach > 0.0 {
                    let least = if embedding.lengths.is_some() { 0.0 } else { 1.0 };
                    let step = round_step(reach / 8.0).max(least);
                    let unit = Placement::of_embedding(embedding, style).unit;
                    selection.radii =
                        (1..=(reach / step) as u32).map(|ring| f64::from(ring) * step / unit).collect();
                    let label = format!("Circles {} apart in graph distance", rounded(step, 3));
                    keys.push(Key::new(label, palette.accent, KeyShape::Line, 1.0));
                }
            }
            _ => {}
        }
        Self { nodes, legend: (!keys.is_empty()).then(|| Legend { keys, ..Legend::default() }), ..selection }
    }
}

/// A line on a wider one of the ground's colour, which parts it from the edges under it.
fn cased(marks: &mut Marks, points: &[ScenePoint], color: Color, width: f32, theme: Theme) {
    marks.line(points.iter().copied(), theme.palette().ground.with_opacity(0.75), width + 2.5);
    marks.line(points.iter().copied(), color, width);
}

/// How many pieces a line needs in order to lie on the ground.
fn pieces(manifold: &Manifold, a: ScenePoint, b: ScenePoint) -> f64 {
    if manifold.is_globe() {
        globe_vector(a).angle_between(globe_vector(b)) / TAU / 0.002
    } else {
        a.distance(b) / 0.005
    }
}

fn points_of(manifold: &Manifold, ends: [u32; 2]) -> [[f64; 2]; 2] {
    ends.map(|end| &manifold.places[end as usize]).map(|place| [place.x, place.y])
}

/// The geodesic of the surface as shown.
fn geodesic(marks: &mut Marks, manifold: &Manifold, ends: [u32; 2], style: &Style, theme: Theme) {
    let [from, to] = points_of(manifold, ends);
    let path = manifold.path(&style.heights(manifold), from, to);
    let points = path.windows(2).flat_map(|ends| {
        let (a, b) = (ScenePoint::from(ends[0]), ScenePoint::from(ends[1]));
        let count = pieces(manifold, a, b).ceil() as u32;
        // On the globe a step may cross ±180°.
        let way = b - a - ScenePoint::X * if manifold.is_globe() { (b.x - a.x).round() } else { 0.0 };
        (0..count).map(move |piece| a + way * f64::from(piece) / f64::from(count))
    });
    let path: Vec<ScenePoint> = points.chain([to.into()]).collect();
    cased(marks, &path, theme.palette().accent, GEODESIC_WIDTH, theme);
}

/// In dashes.
fn great_circle(marks: &mut Marks, manifold: &Manifold, ends: [u32; 2], theme: Theme) {
    let [from, to] = points_of(manifold, ends);
    let samples = 4 * (pieces(manifold, from.into(), to.into()) / 4.0) as usize + 7;
    let circle: Vec<ScenePoint> =
        manifold.frame.great_circle(from, to, samples).into_iter().map(ScenePoint::from).collect();
    for dash in circle.windows(3).step_by(4) {
        // A great circle that leaves one side of the map comes back at the other.
        if pieces(manifold, dash[0], dash[2]) < 40.0 {
            marks.line(dash.iter().copied(), theme.palette().rival, RIVAL_WIDTH);
        }
    }
}
