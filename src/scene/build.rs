//! Makes a scene from a graph, its backdrop and a style.

use super::attributed_graph::{AttributedGraph, CURVATURE};
use super::color::{Color, Theme};
use super::detail::Detail;
use super::encoding;
use super::legend::Legend;
use super::marks::{Dot, Marks, Stroke};
use super::projection::{Camera, ScenePoint};
use super::style::{ColorScale, Items, Style};
use super::{Scene, SceneSpace};
use crate::data::{Sorting, Values};

/// What a view puts under a graph, and where its nodes stand.
pub struct Backdrop {
    pub space: SceneSpace,
    /// One for each node.
    pub points: Vec<ScenePoint>,
    pub regions: Marks,
    pub legends: Vec<Legend>,
}

impl Scene {
    /// Draws a graph over a backdrop.
    pub fn new(attributed: &AttributedGraph, backdrop: Backdrop, style: &Style, theme: Theme) -> Self {
        let Backdrop { space, points, regions, legends: backdrop_legends } = backdrop;
        let (on_terrain, mut legends) = (space.terrain().is_some(), Vec::new());
        let mut edge_marks = strokes(attributed, on_terrain, style, theme, &mut legends);
        let mut dots = dots(attributed, on_terrain, style, theme, &mut legends);
        legends.extend(backdrop_legends);
        if !on_terrain {
            let sample = sample_lengths(&edge_marks, &space, &points);
            fade_if_crowded(&mut edge_marks, &sample);
            // Sizes that carry a value stay as their legend has them, and the hyperbolic plane shrinks its own.
            if style.node_size.is_none() && !space.shrinks_marks() {
                shrink_if_crowded(&mut dots, &sample);
            }
        }
        let network = &attributed.network;
        let has_arrow = |edge: u32| style.arrows && network.edges[edge as usize].directed;
        let arrows = edge_marks.iter().filter(|(edge, _)| has_arrow(*edge)).map(|&(_, stroke)| Stroke {
            color: stroke.color.with_opacity((1.6 * stroke.color.opacity()).min(1.0)),
            ..stroke
        });
        let arrows = arrows.collect();
        let (edges, strokes) = edge_marks.into_iter().unzip();

        let named = (0..dots.len() as u32).filter(|&node| style.labels && dots[node as usize].radius > 0.0);
        let mut label_order: Vec<u32> = named.collect();
        label_order.order_by_key(|&node| {
            std::cmp::Reverse((dots[node as usize].radius.to_bits(), attributed.graph.neighbours(node).len()))
        });
        Self {
            space,
            theme,
            ids: network.ids.clone(),
            aliases: attributed.aliases.clone(),
            labels: (0..network.ids.len()).map(|node| short(&attributed.label(node))).collect(),
            label_order,
            hubs: 0,
            detail: Detail::default(),
            graph: Marks { points, strokes, arrows, dots, ..Marks::geodesics() },
            regions,
            edges,
            graticule: style.graticule,
            legends,
            stimulus: None,
        }
    }
}

/// A label on one line, cut to a length that leaves room for others. The inspector has all of it.
pub fn short(label: &str) -> String {
    const LONGEST: usize = 32;
    let mut letters = label.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let start: String = letters.by_ref().take(LONGEST).collect();
    if letters.next().is_some() { start + "…" } else { start }
}

fn colors_by(
    attributed: &AttributedGraph,
    of: Items,
    name: Option<&str>,
    scale: Option<ColorScale>,
    theme: Theme,
    legends: &mut Vec<Legend>,
) -> Option<Vec<Color>> {
    let (colors, legend) = encoding::colors(attributed.attribute(of, name?)?, of, scale, theme);
    legends.push(legend);
    Some(colors)
}

fn dots(
    attributed: &AttributedGraph,
    on_terrain: bool,
    style: &Style,
    theme: Theme,
    legends: &mut Vec<Legend>,
) -> Vec<Dot> {
    let palette = theme.palette();
    let count = attributed.network.ids.len() as f32;
    let (base_radius, plain) = match on_terrain {
        true => ((22.0 / count.sqrt()).clamp(1.8, 3.6), palette.ink),
        false => ((24.0 / count.powf(0.32)).clamp(0.9, 6.5), palette.node),
    };
    let colors =
        colors_by(attributed, Items::Nodes, style.node_color.as_deref(), style.node_scale, theme, legends);
    let sized = style.node_size.as_ref().and_then(|name| attributed.attribute(Items::Nodes, name));
    let (radii, legend) = sized.and_then(|attribute| encoding::radii(attribute, base_radius, theme)).unzip();
    legends.extend(legend);
    let shown = attributed.shown(Items::Nodes, &style.filters);
    let dot = |(node, shown): (usize, bool)| Dot {
        point: node as u32,
        radius: if shown { radii.as_ref().map_or(base_radius, |radii| radii[node]) } else { 0.0 },
        fill: colors.as_ref().map_or(plain, |colors| colors[node]),
        rim: palette.land,
    };
    shown.into_iter().enumerate().map(dot).collect()
}

/// Each edge that is shown, with its stroke. The more there are, the thinner and fainter.
fn strokes(
    attributed: &AttributedGraph,
    on_terrain: bool,
    style: &Style,
    theme: Theme,
    legends: &mut Vec<Legend>,
) -> Vec<(u32, Stroke)> {
    let chosen =
        style.edge_color.as_deref().filter(|name| attributed.attribute(Items::Edges, name).is_some());
    let name = chosen.or(on_terrain.then_some(CURVATURE));
    let colors = colors_by(attributed, Items::Edges, name, style.edge_scale, theme, legends);
    let curvatures =
        match name.filter(|&name| name == CURVATURE).and_then(|n| attributed.attribute(Items::Edges, n)) {
            Some(crate::data::Attribute { values: Values::Numbers(curvatures), .. }) => Some(curvatures),
            _ => None,
        };

    let shown = attributed.shown(Items::Edges, &style.filters);
    let count = shown.iter().filter(|&&shown| shown).count() as f64;
    let crowding = (count / if on_terrain { 70.0 } else { 250.0 }).max(1.0);
    let width = (if colors.is_some() { 1.9 } else { 1.3 } / crowding.powf(0.2)).max(0.6);
    let opacity = (if colors.is_some() { 0.92 } else { 0.6 } / crowding.powf(0.22)).max(0.12);
    let edges = attributed.network.edges.iter().zip(0_u32..);
    let mut strokes: Vec<(u32, Stroke)> = edges
        .filter(|&(edge, index)| shown[index as usize] && edge.source != edge.target)
        .map(|(edge, index)| {
            // On the terrain, the bridges that everything depends on stand out and lie on top.
            let bridge =
                curvatures.filter(|_| on_terrain).map_or(0.0, |all| (-all[index as usize]).clamp(0.0, 1.0));
            let color = colors.as_ref().map_or(theme.palette().line, |colors| colors[index as usize]);
            let color = color.with_opacity(opacity + (1.0 - opacity) * bridge);
            (
                index,
                Stroke {
                    ends: [edge.source, edge.target],
                    color,
                    width: (width * (1.0 + 0.7 * bridge)) as f32,
                },
            )
        })
        .collect();
    if on_terrain {
        strokes.order_by_key(|(_, stroke)| stroke.width.to_bits());
    }
    strokes
}

/// The lengths on screen of an even sample of the strokes, from the home camera in a typical viewport.
fn sample_lengths(
    strokes: &[(u32, Stroke)],
    space: &SceneSpace,
    points: &[ScenePoint],
) -> Vec<(f64, Stroke)> {
    const VIEWPORT: ScenePoint = ScenePoint::splat(800.0);
    let projection = space.projection(space.projection(Camera::default(), VIEWPORT).home(points), VIEWPORT);
    let sample = strokes.iter().step_by(strokes.len().div_ceil(500).max(1)).map(|&(_, stroke)| {
        let [a, b] = stroke.ends.map(|end| points[end as usize]);
        let shown = [0.0, 0.5, 1.0].map(|t| projection.along(a, b, t, 0).at);
        ((shown[0].distance(shown[1]) + shown[1].distance(shown[2])).min(VIEWPORT.x), stroke)
    });
    sample.collect()
}

/// Makes strokes fainter where, long as they are, they would fill the picture solid.
fn fade_if_crowded(strokes: &mut [(u32, Stroke)], sample: &[(f64, Stroke)]) {
    /// The opaque square pixels that a typical viewport can take.
    const INK: f64 = 220_000.0;
    let ink = sample.iter().map(|(length, stroke)| length * f64::from(stroke.width) * stroke.color.opacity());
    let factor = (INK * sample.len() as f64 / (ink.sum::<f64>() * strokes.len() as f64)).min(1.0);
    for (_, stroke) in strokes {
        // Eight bits of opacity hold little below this.
        stroke.color = stroke.color.with_opacity((factor * stroke.color.opacity()).max(0.02));
    }
}

/// Makes dots smaller where they would cover the short edges between them, as in a road network.
fn shrink_if_crowded(dots: &mut [Dot], sample: &[(f64, Stroke)]) {
    const SMALLEST: f32 = 1.7;
    let mean = sample.iter().map(|sampled| sampled.0).sum::<f64>() / sample.len() as f64;
    if mean.is_finite() {
        let largest = (mean as f32 / 6.0).max(SMALLEST);
        dots.iter_mut().for_each(|dot| dot.radius = dot.radius.min(largest));
    }
}
