//! Clusters drawn as on a map.

mod cells;
mod nearest;
mod outlines;
mod shapes;
mod space;

use std::collections::HashMap;

use glam::DVec2;

use self::outlines::deepened;
use self::shapes::Sites;
pub use super::style::{RegionShape, RegionStyle};

use self::space::RegionSpace;
use super::color::{Color, Theme};
use super::encoding::{are_codes, by_frequency};
use super::legend::{Key, KeyShape, Legend};
use super::marks::Marks;

use super::Placement;
use super::attributed_graph::{AttributedGraph, COMPONENT, DEGREE};
use super::style::{Items, Style};
use crate::data::{Attribute, Dataset, Sorting, Values};
use crate::embedding::Embedding;
use crate::error::{Error, Result};

impl RegionStyle {
    /// Refuses an attribute that the data lacks. A session only falls back on the likeliest, as it outlives its data.
    pub fn validate(&self, data: &Dataset) -> Result<()> {
        let own = match data {
            Dataset::Network(network) => &network.node_attributes,
            Dataset::Latencies(latencies) => &latencies.place_attributes,
        };
        let names: Vec<&str> =
            own.0.iter().map(|column| column.name.as_str()).chain([COMPONENT, DEGREE]).collect();
        match self.by.as_deref().filter(|name| !names.contains(name)) {
            Some(name) => Err(Error::new(format!("the nodes have no attribute {name:?}, only {names:?}"))),
            None => Ok(()),
        }
    }
}

/// GMap's attributes.
const CLUSTER: &str = "cluster";
const CLUSTER_COLOR: &str = "clustercolor";

/// What lies under an embedding's graph.
pub fn marks(
    attributed: &AttributedGraph,
    embedding: &Embedding,
    placement: &Placement,
    style: &Style,
    theme: Theme,
) -> (Marks, Option<Legend>) {
    /// More would take seconds, and their regions would be smaller than a pixel.
    const MAX_NODES: usize = 30_000;
    let RegionStyle { shape, by } = &style.regions;
    let is_map = !attributed.network.outlines.is_empty();
    if shape.map_or(!is_map, |shape| shape == RegionShape::None) {
        return (Marks::default(), None);
    }
    let note = |note: String| (Marks::default(), Some(Legend { note, ..Legend::default() }));
    let named = by.as_ref().and_then(|name| attributed.attribute(Items::Nodes, name));
    let clusters =
        named.or_else(|| likeliest(attributed)).map(|attribute| Clusters::new(attributed, attribute, theme));
    if let Some(marks) = shape.is_none().then(|| own_map(attributed, embedding, placement, theme)).flatten() {
        let own = attributed
            .attribute(Items::Nodes, CLUSTER)
            .map(|attribute| Clusters::new(attributed, attribute, theme));
        let legend =
            own.filter(|own| own.are_given).map(|own| own.legend(&|color| outlines::toned(color, theme)));
        return (marks, legend);
    }
    let Some(clusters) = clusters else {
        return shape.map(|_| note("No attribute groups the nodes into regions.".into())).unwrap_or_default();
    };
    let space = RegionSpace::of(&placement.space, placement.points.len());
    let nodes =
        placement.points.iter().zip(&clusters.of_nodes).zip(attributed.shown(Items::Nodes, &style.filters));
    let shown = nodes.filter(|node| node.1).map(|((&point, &cluster), _)| (space.lift(point), cluster));
    let (points, of_points): (Vec<_>, Vec<_>) = shown.unzip();
    match points.len() {
        0 => return (Marks::default(), None),
        1..=MAX_NODES => {}
        _ => return note(format!("Regions are drawn for up to {MAX_NODES} nodes: filter some out.")),
    }
    let colors =
        clusters.colors.iter().map(|&color| if clusters.are_given { deepened(color) } else { color });
    let sites = Sites { space, points, clusters: of_points, colors: colors.collect(), theme };
    let marks = match shape {
        Some(RegionShape::Bubbles) => sites.bubbles(),
        Some(RegionShape::Lines) => sites.lines(),
        _ => sites.countries(),
    };
    let shown =
        |color| if clusters.are_given { deepened(color) } else { color }.mix(theme.palette().land, 0.35);
    (marks, Some(clusters.legend(&shown)))
}

/// The file's outlines, if the embedding is a projection of the file's own drawing.
fn own_map(
    attributed: &AttributedGraph,
    embedding: &Embedding,
    placement: &Placement,
    theme: Theme,
) -> Option<Marks> {
    let first =
        embedding.coordinates.first().filter(|first| first.len() > 1 && embedding.projection.is_some())?;
    let model = placement.space.model();
    let is_scale_free = model.appearance().is_scale_free;
    let to_scene = |at: &[f64]| {
        let point = model.scene_point(at);
        if is_scale_free {
            placement.points[0] + (point - model.scene_point(first)) * (embedding.scale / placement.unit)
        } else {
            point
        }
    };
    let place = |at: DVec2| embedding.project(at.x, at.y).map(|at| to_scene(&at)).unwrap_or_default();
    Some(outlines::marks(&attributed.network.outlines, &place, !is_scale_free, theme))
}

/// The attribute that most looks like clusters: by its name, or else as text with a few values that repeat.
fn likeliest(attributed: &AttributedGraph) -> Option<&Attribute> {
    let rank = |attribute: &Attribute| match &attribute.values {
        _ if attribute.name == CLUSTER => Some(0),
        _ if attribute.name == COMPONENT => Some(3),
        Values::Numbers(numbers) => are_codes(&attribute.name, numbers).then_some(1),
        Values::Text(texts) => {
            (2..=texts.len().div_ceil(2)).contains(&by_frequency(texts).len()).then_some(2)
        }
    };
    let ranked = attributed
        .attributes(Items::Nodes)
        .iter()
        .filter_map(|attribute| Some((rank(attribute)?, attribute)));
    ranked.min_by_key(|ranked| ranked.0).map(|ranked| ranked.1)
}

/// The values of an attribute, the commonest first.
struct Clusters {
    title: String,
    names: Vec<String>,
    colors: Vec<Color>,
    /// Whether the colours are the file's.
    are_given: bool,
    of_nodes: Vec<Option<usize>>,
}

/// This many clusters have a colour of their own.
const MAX_COLORED: usize = 14;
/// Colours for the clusters beyond the theme's categories. Borders separate them where the hues do not.
const FURTHER_HUES: [u32; 6] = [0x7a5cd6ff, 0x6cbf2aff, 0xe0304fff, 0x00b8c4ff, 0x9a6238ff, 0xd63fd0ff];

impl Clusters {
    fn new(attributed: &AttributedGraph, attribute: &Attribute, theme: Theme) -> Self {
        let texts = match &attribute.values {
            Values::Text(texts) => texts.clone(),
            Values::Numbers(numbers) => {
                numbers.iter().map(|code| (!code.is_nan()).then(|| code.to_string())).collect()
            }
        };
        let names: Vec<String> = by_frequency(&texts).into_iter().map(|value| value.0.to_owned()).collect();
        let index: HashMap<&String, usize> = names.iter().zip(0..).collect();
        let of_nodes: Vec<Option<usize>> = texts.iter().map(|text| Some(index[text.as_ref()?])).collect();

        let mut given = vec![None; names.len()];
        if let Some(Attribute { values: Values::Text(colors), .. }) =
            attributed.attribute(Items::Nodes, CLUSTER_COLOR).filter(|_| attribute.name == CLUSTER)
        {
            for (cluster, text) in
                of_nodes.iter().zip(colors).filter_map(|(cluster, text)| cluster.zip(text.as_ref()))
            {
                let rgb = text.strip_prefix('#').and_then(|hex| u32::from_str_radix(hex.get(..6)?, 16).ok());
                given[cluster] = given[cluster].or(rgb.map(|rgb| Color((rgb << 8 | 0xff).to_be_bytes())));
            }
        }
        // The first hues are those that the nodes get when they are coloured by the same attribute.
        let (hues, palette) = (theme.categories(), theme.palette());
        let are_given = given.iter().any(Option::is_some);
        let color = |(cluster, given): (usize, Option<Color>)| match given {
            Some(color) => color,
            None if cluster >= MAX_COLORED || are_given => palette.line.mix(palette.land, 0.3),
            None if cluster < hues.len() => hues[cluster],
            None => Color(FURTHER_HUES[cluster - hues.len()].to_be_bytes()),
        };
        let colors = given.into_iter().enumerate().map(color).collect();
        Self { title: format!("Regions: {}", attribute.name), names, colors, are_given, of_nodes }
    }

    /// Numbers are listed in their order, and texts by frequency.
    fn legend(&self, shown: &dyn Fn(Color) -> Color) -> Legend {
        let mut named: Vec<(&str, &Color)> =
            self.names.iter().map(String::as_str).zip(&self.colors).take(MAX_COLORED).collect();
        let number = |name: &str| name.parse().unwrap_or(f64::INFINITY);
        named.order_by(|a, b| number(a.0).total_cmp(&number(b.0)));
        named.extend(self.colors.get(MAX_COLORED).filter(|_| !self.are_given).map(|grey| ("other", grey)));
        let keys = named
            .into_iter()
            .map(|(name, &color)| Key::new(name, shown(color), KeyShape::Dot, 6.0))
            .collect();
        Legend { title: self.title.clone(), keys, ..Legend::default() }
    }
}
