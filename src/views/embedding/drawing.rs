//! An embedding as a scene, and as a network to export.

use super::assumptions::Assumptions;
use super::pair::PairPath;
use crate::data::{Coordinates, Dataset, Network, Position};
use crate::embedding::Embedding;
use crate::numeric::format::{round_step, rounded};
use crate::scene::attributed_graph::{AttributedGraph, CURVATURE, STRETCH, add, nodes_of, undirected};
use crate::scene::build::Backdrop;
use crate::scene::color::Theme;
use crate::scene::legend::{Key, KeyShape};
use crate::scene::style::Style;
use crate::scene::{Placement, Scene, Selection, regions};
use crate::views::graph::{BASELINE_WIDTH, GEODESIC_WIDTH, cased_line};

/// The embedded graph with the data's attributes. `curvatures` are those of its edges, if they are known.
pub fn attributed_graph(
    embedding: &Embedding,
    data: &Dataset,
    curvatures: Option<&[f64]>,
) -> AttributedGraph {
    let graph = embedding.graph();
    let mut network = match data {
        Dataset::Network(network) if !network.is_distance_matrix && network.ids == embedding.nodes => {
            network.clone()
        }
        _ => Network {
            edges: graph.edges().iter().copied().map(undirected).collect(),
            weights: graph.lengths().unwrap_or_default().to_vec(),
            ..nodes_of(embedding.nodes.clone(), data)
        },
    };
    if !network.weights.is_empty() {
        add(&mut network.edge_attributes, "weight", std::mem::take(&mut network.weights));
        network.edge_attributes.set_type("weight", network.weight_type);
    }
    // A loop has no simple edge, and so none of these measures.
    let simple: Vec<Option<usize>> =
        network.edges.iter().map(|edge| graph.edge_between(edge.source, edge.target)).collect();
    let measure = |of: &dyn Fn(usize) -> f64| simple.iter().map(|edge| edge.map_or(f64::NAN, of)).collect();
    let stretch = |edge: usize| {
        let [a, b] = graph.edges()[edge];
        let length = graph.lengths().map_or(1.0, |lengths| lengths[edge]);
        if length > 0.0 {
            embedding.scale * embedding.distance(a as usize, b as usize) / length
        } else {
            f64::NAN
        }
    };
    add(&mut network.edge_attributes, STRETCH, measure(&stretch));
    if let Some(curvatures) = curvatures {
        add(&mut network.edge_attributes, CURVATURE, measure(&|edge| curvatures[edge]));
    }
    AttributedGraph::new(network, graph)
}

pub fn scene(embedding: &Embedding, attributed: &AttributedGraph, style: &Style, theme: Theme) -> Scene {
    let placement = Placement::of_embedding(embedding, style);
    let (regions, legend) = regions::marks(attributed, embedding, &placement, style, theme);
    let legends = legend.into_iter().collect();
    Scene::new(
        attributed,
        Backdrop { space: placement.space, points: placement.points, regions, legends },
        style,
        theme,
    )
}

/// Two nodes have their geodesic beside their shortest path, and one has circles of equal distance round it.
pub fn selection(
    embedding: &Embedding,
    attributed: &AttributedGraph,
    assumptions: Assumptions,
    nodes: Vec<u32>,
    style: &Style,
    theme: Theme,
) -> Selection {
    let (palette, mut selection, mut keys) = (theme.palette(), Selection::of(nodes), Vec::new());
    match selection.nodes[..] {
        [a, b] => {
            let points = Placement::of_embedding(embedding, style).points;
            let through = |nodes: &[u32]| nodes.iter().map(|&node| points[node as usize]).collect::<Vec<_>>();
            selection.routes.curved = true;
            keys.push(Key::new("Geodesic", palette.accent, KeyShape::Line, GEODESIC_WIDTH));
            let path = PairPath::new(attributed, assumptions, style, [a, b]);
            for part in path.shown_parts() {
                cased_line(&mut selection.routes, &through(part), palette.comparison, BASELINE_WIDTH, theme);
            }
            keys.extend(
                path.name().map(|name| Key::new(name, palette.comparison, KeyShape::Line, BASELINE_WIDTH)),
            );
            cased_line(&mut selection.routes, &through(&[a, b]), palette.accent, GEODESIC_WIDTH, theme);
        }
        [centre] if style.circles => {
            let others = 0..embedding.nodes.len();
            let farthest = others.map(|node| embedding.distance(centre as usize, node)).fold(0.0, f64::max);
            let reach = embedding.scale * farthest;
            if reach > 0.0 {
                let min_step = if embedding.lengths.is_some() { 0.0 } else { 1.0 };
                let step = round_step(reach / 8.0).max(min_step);
                let unit = Placement::of_embedding(embedding, style).unit;
                selection.radii =
                    (1..=(reach / step) as u32).map(|ring| f64::from(ring) * step / unit).collect();
                let label = format!("Circles {} apart in graph distance", rounded(step, 3));
                keys.push(Key::new(label, palette.accent, KeyShape::Line, 1.0));
            }
        }
        _ => {}
    }
    selection.with_keys(keys)
}

/// The network for GraphML and CSV, with the embedding's coordinates as attributes of the nodes.
pub fn exported(embedding: &Embedding, attributed: &AttributedGraph) -> Network {
    let mut network = attributed.network.clone();
    // As attributes, the file's own `x` and `y` are renamed when ours have the same names.
    if network.coordinates == Coordinates::Plane && !network.positions.is_empty() {
        let positions = std::mem::take(&mut network.positions);
        let column = |of: fn(Position) -> f64| positions.iter().map(|at| at.map_or(f64::NAN, of)).collect();
        add(&mut network.node_attributes, "x", column(|position| position.x));
        add(&mut network.node_attributes, "y", column(|position| position.y));
    }
    for (axis, name) in embedding.coordinate_names().iter().enumerate() {
        add(&mut network.node_attributes, name, embedding.coordinates.iter().map(|at| at[axis]).collect());
    }
    network
}
