//! Draws a graph on the terrain by its loads: trunks are wide and hubs are large, and the rest waits for the zoom.

use super::attributed_graph::{AttributedGraph, CURVATURE, LOAD, TRAFFIC};
use super::detail::Detail;
use super::encoding::color_title;
use super::legend::{Key, KeyShape, Legend};
use super::marks::Stroke;
use super::projection::{ScenePoint, globe_vector};
use super::style::{Items, Style};
use super::{Scene, SceneSpace};
use crate::data::{Sorting, Values};
use crate::numeric::format::{percent, rounded};

/// The widths in CSS pixels of an edge with no load, and of the one with the most.
const WIDTHS: [f64; 2] = [0.7, 7.5];
/// The radius in CSS pixels that the busiest node gains.
const HUB_GROWTH: f32 = 3.4;
/// Of more dots than this, the minor ones are grey and wait for room, or they would speckle the map.
const MAX_PLAIN_DOTS: usize = 150;
/// How many nodes are hubs, unless they would be more than a quarter of all.
const HUBS: usize = 5;
/// The total length of the edges at the home view, in widths of the whole picture.
const HOME_LENGTH: f64 = 24.0;
/// However short an edge is, it counts as this fraction of the picture's width, since short ones come in tangles.
const MIN_LENGTH: f64 = 0.07;
/// A dot waits until it is this fraction of the picture's width from every busier one: about 12 pixels.
const DOT_SPACING: f64 = 0.014;
/// Everything is drawn from this zoom on.
const FULL_ZOOM: f64 = 16.0;
/// The attributes that a graph may be drawn by, each with the title of its legend and what it is a fraction of.
const MEASURES: [(&str, &str, &str); 2] =
    [(LOAD, LOAD_TITLE, "pairs"), (TRAFFIC, "Bundled edges", "modelled traffic")];
/// The title of the legend of a [`LOAD`].
pub const LOAD_TITLE: &str = "Load";
/// A width grows with a power of the load. Among few edges it lets the middling ones show beside the main trunk, and
/// among many it keeps them from hiding that.
const WIDTH_POWERS: [f64; 2] = [0.8, 1.1];
const MAX_FEW_EDGES: usize = 150;

/// Redraws the scene of a graph whose edges have a [`LOAD`] or [`TRAFFIC`], and adds the legend of their widths.
pub fn draw_by_load(scene: &mut Scene, attributed: &AttributedGraph, style: &Style) {
    let numbers = |name: &str| match &attributed.attribute(Items::Edges, name)?.values {
        Values::Numbers(numbers) => Some(numbers),
        Values::Text(_) => None,
    };
    let measure = MEASURES.into_iter().find_map(|(name, title, whole)| Some((numbers(name)?, title, whole)));
    let Some((loads, title, whole)) = measure else { return };
    if let Some(curvatures) = numbers(CURVATURE).filter(|_| style.edge_scale.is_none()) {
        embolden(scene, curvatures, loads);
    }
    let heaviest = loads.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let power = WIDTH_POWERS[usize::from(loads.len() > MAX_FEW_EDGES)];
    let weight = |load: f64| (load / heaviest).powf(power);
    let width = |load: f64| (WIDTHS[0] + (WIDTHS[1] - WIDTHS[0]) * weight(load)) as f32;
    let mut strokes: Vec<(u32, Stroke)> =
        scene.edges.iter().copied().zip(scene.graph.strokes.clone()).collect();
    strokes.order_by(|a, b| loads[a.0 as usize].total_cmp(&loads[b.0 as usize]));
    let mut node_loads = vec![0.0; scene.graph.dots.len()];
    for (edge, stroke) in &mut strokes {
        let load = loads[*edge as usize];
        stroke.width = width(load);
        stroke.color = stroke.color.with_opacity(0.3 + 0.65 * (1.5 * weight(load)).sqrt().min(1.0));
        stroke.ends.iter().for_each(|&end| node_loads[end as usize] += load);
    }
    (scene.edges, scene.graph.strokes) = strokes.into_iter().unzip();

    let mut nodes: Vec<u32> = (0..node_loads.len() as u32).filter(|&node| !scene.hides(node)).collect();
    nodes.order_by(|&a, &b| node_loads[b as usize].total_cmp(&node_loads[a as usize]));
    if style.node_size.is_none() {
        size_dots(scene, &nodes, &node_loads, style);
        let hubs = lead_with_hubs(scene, &mut nodes);
        if style.labels {
            (scene.label_order, scene.hubs) = (nodes.clone(), hubs);
        }
    }
    if style.thinned {
        scene.detail = detail(scene, &nodes);
    }

    let color = scene.theme.palette().line;
    let key =
        |load: f64| Key::new(format!("{} of {whole}", percent(load)), color, KeyShape::Line, width(load));
    let is_thinned = scene.detail.strokes.iter().any(|&zoom| zoom > 1.0);
    let note = is_thinned.then(|| format!("Zoom in for all {} lines.", rounded(loads.len() as f64, 1)));
    let keys = vec![key(heaviest), key(heaviest / 5.0)];
    scene
        .legends
        .insert(0, Legend { title: title.into(), keys, note: note.unwrap_or_default(), ..Legend::default() });
}

/// Where the legend of the edges' curvature is among a scene's, if that is what colours them.
pub fn curvature_legend(scene: &Scene) -> Option<usize> {
    scene.legends.iter().position(|legend| legend.title == color_title(Items::Edges, CURVATURE))
}

/// Gives edges that are coloured by their curvatures a ramp on which a trunk stands out at any.
fn embolden(scene: &mut Scene, curvatures: &[f64], loads: &[f64]) {
    let Some(legend) = curvature_legend(scene) else { return };
    // Between the hubs of a large, sparse graph the curvature comes near its least, which is −2.
    let deep: f64 = curvatures.iter().zip(loads).filter(|edge| *edge.0 < -1.0).map(|edge| edge.1).sum();
    let (depth, lowest) =
        if deep > 0.25 * loads.iter().sum::<f64>() { (2.0, "−2 bridge") } else { (1.0, "−1 bridge") };
    let ramp = scene.theme.bold_diverging();
    for (stroke, &edge) in scene.graph.strokes.iter_mut().zip(&scene.edges) {
        let curvature = curvatures[edge as usize];
        stroke.color = ramp.at(0.5 + 0.5 * curvature / if curvature < 0.0 { depth } else { 1.0 });
    }
    scene.legends[legend] =
        Legend::bar(color_title(Items::Edges, CURVATURE), &ramp, &[lowest, "0", "dense 1"]);
}

/// Sizes the dots of some nodes by the `loads` of their edges together.
fn size_dots(scene: &mut Scene, nodes: &[u32], loads: &[f64], style: &Style) {
    let busiest = loads.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    for &node in nodes {
        let (dot, share) = (&mut scene.graph.dots[node as usize], loads[node as usize] / busiest);
        dot.radius = 0.85 * dot.radius + HUB_GROWTH * share as f32;
        if style.node_color.is_none() && nodes.len() > MAX_PLAIN_DOTS {
            dot.fill = scene.theme.palette().line.mix(dot.fill, 5.0 * share.min(0.2));
        }
    }
}

/// Moves the ends of the main trunk up among the hubs of some `nodes`, the busiest first, and counts all of these.
/// That trunk is the stroke that catches the eye: wide above all, and long.
fn lead_with_hubs(scene: &Scene, nodes: &mut [u32]) -> usize {
    let (mut hubs, distance) = (HUBS.min(nodes.len() / 4), distances(scene));
    let ink = |stroke: &&Stroke| {
        (f64::from(stroke.width) - WIDTHS[0]).powi(2) * distance(stroke.ends[0], stroke.ends[1])
    };
    let trunk = scene.graph.strokes.iter().max_by(|a, b| ink(a).total_cmp(&ink(b)));
    for end in trunk.into_iter().flat_map(|trunk| trunk.ends) {
        if let Some(rank) = nodes.iter().position(|&node| node == end).filter(|&rank| rank >= hubs) {
            nodes[hubs..=rank].rotate_right(1);
            hubs += 1;
        }
    }
    hubs
}

/// Measures the distance between two nodes, in widths of the whole picture.
fn distances(scene: &Scene) -> impl Fn(u32, u32) -> f64 + use<> {
    let points = &scene.graph.points;
    let in_space = |&point: &ScenePoint| match scene.space {
        SceneSpace::Terrain(_) => point.extend(0.0),
        _ => globe_vector(point),
    };
    let positions: Vec<_> = points.iter().map(in_space).collect();
    let span = match scene.space {
        SceneSpace::Terrain(_) => scene.space.extent(points).max_element(),
        // The equator of a world map is nearly this many radii long.
        _ => 5.0,
    };
    move |a, b| positions[a as usize].distance(positions[b as usize]) / span
}

/// The zoom at which each mark appears. `nodes` are the busiest first.
fn detail(scene: &Scene, nodes: &[u32]) -> Detail {
    let (mut length, distance) = (0.0, distances(scene));
    // Long edges cross the viewport at any zoom, so their number may grow more slowly than the area does.
    let appearing = |stroke: &Stroke| {
        length += distance(stroke.ends[0], stroke.ends[1]).max(MIN_LENGTH);
        (length / HOME_LENGTH).powf(0.7).min(FULL_ZOOM) as f32
    };
    let mut strokes: Vec<f32> = scene.graph.strokes.iter().rev().map(appearing).collect();
    strokes.reverse();

    let mut dots = vec![0.0; scene.graph.dots.len()];
    for (rank, &node) in nodes.iter().enumerate().skip(3 * HUBS).filter(|_| nodes.len() > MAX_PLAIN_DOTS) {
        let nearest = nodes[..rank].iter().map(|&other| distance(node, other)).fold(f64::INFINITY, f64::min);
        dots[node as usize] = (DOT_SPACING / nearest).min(FULL_ZOOM) as f32;
    }
    // No wide stroke ends at a dot that is still to come.
    let wide = scene.graph.strokes.iter().filter(|stroke| f64::from(stroke.width) > WIDTHS[1] / 2.0);
    wide.flat_map(|stroke| stroke.ends).for_each(|end| dots[end as usize] = 0.0);
    Detail { strokes, dots }
}
