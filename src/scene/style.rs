//! How the user wants a result shown. It is stored in sessions and links, so every field has a default.

use serde::{Deserialize, Serialize};

use crate::data::Values;

/// Choices that change the picture and not the result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct Style {
    /// What colours the manifold.
    pub surface: Surface,
    /// A factor on the manifold's display heights.
    pub relief: f64,
    /// Whether the latency fit's relief is shown as fitted, and not damped.
    pub true_scale: bool,
    /// How a manifold over the globe is shown.
    pub world: WorldModel,
    /// Whether a crowded manifold shows its main edges first, and the rest as the camera comes closer.
    pub thinned: bool,
    /// The point from which the manifold shows predicted delay: longitude and latitude, or x and y in the plane.
    pub origin: Option<[f64; 2]>,
    /// The attribute that colours nodes.
    pub node_color: Option<String>,
    /// How numbers become the nodes' colours. `None` chooses by the attribute's name and values.
    pub node_scale: Option<ColorScale>,
    /// The attribute that names nodes, or `id`. `None` is the file's own label, or else the id.
    pub node_label: Option<String>,
    /// The attribute that sizes nodes.
    pub node_size: Option<String>,
    /// The attribute that colours edges. Without one, the manifold's are coloured by curvature.
    pub edge_color: Option<String>,
    /// As `node_scale`, for the edges.
    pub edge_scale: Option<ColorScale>,
    /// A node or an edge is shown if it passes all of these.
    pub filters: Vec<Filter>,
    /// Clusters, drawn as on a map.
    pub regions: RegionStyle,
    /// Whether nodes are named where there is room.
    pub labels: bool,
    /// Whether directed edges have arrowheads, which a shortest path then follows.
    pub arrows: bool,
    /// Whether a grid or tiling shows the space's own shape.
    pub graticule: bool,
    /// Whether a selected node has circles of equal distance round it, or on the manifold lines of equal delay.
    pub circles: bool,
    /// How the hyperbolic plane is flattened.
    pub hyperbolic: HyperbolicModel,
    /// How the sphere is flattened.
    pub sphere: SphereModel,
    /// How the torus is shown.
    pub torus: TorusModel,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            surface: Surface::Map,
            relief: 1.0,
            true_scale: false,
            world: WorldModel::EqualEarth,
            thinned: true,
            origin: None,
            node_color: None,
            node_scale: None,
            node_label: None,
            node_size: None,
            edge_color: None,
            edge_scale: None,
            filters: Vec::new(),
            regions: RegionStyle::default(),
            labels: true,
            arrows: true,
            graticule: true,
            circles: true,
            hyperbolic: HyperbolicModel::Poincare,
            sphere: SphereModel::Orthographic,
            torus: TorusModel::Tile,
        }
    }
}

impl Style {
    /// The names of the attributes that it colours, names, sizes, groups or filters by.
    pub fn attributes(&self) -> Vec<&str> {
        let encoded =
            [&self.node_color, &self.node_label, &self.node_size, &self.edge_color, &self.regions.by]
                .into_iter()
                .flatten();
        encoded.chain(self.filters.iter().map(|filter| &filter.attribute)).map(String::as_str).collect()
    }
}

/// How numbers become colours. Text is always categorical.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum ColorScale {
    /// A hue for each of the commonest values.
    Categorical,
    /// A ramp with equal steps for equal differences.
    Linear,
    /// A ramp with equal steps for equal ratios.
    Logarithmic,
    /// Two ramps that part at 0 or, if all values lie on one side of it, at the middle of their range.
    Diverging,
}

/// Nodes or edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Items {
    /// Places count as nodes.
    #[default]
    Nodes,
    /// The edges as the file declares them.
    Edges,
}

/// A test on one attribute. A filter on an attribute that the data lacks hides nothing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct Filter {
    pub of: Items,
    pub attribute: String,
    /// The least number that passes.
    pub min: Option<f64>,
    /// The greatest number that passes.
    pub max: Option<f64>,
    /// The texts that fail.
    pub hidden: Vec<String>,
    /// If it is given, every other text fails too, and so does an item that has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub only: Option<Vec<String>>,
}

impl Filter {
    /// Whether an item passes, given the `values` of the filter's attribute.
    pub fn passes(&self, values: &Values, item: usize) -> bool {
        match values {
            Values::Numbers(numbers) => {
                self.min.is_none_or(|min| numbers[item] >= min)
                    && self.max.is_none_or(|max| numbers[item] <= max)
            }
            Values::Text(texts) => {
                let is_among =
                    |listed: &[String]| texts[item].as_ref().is_some_and(|text| listed.contains(text));
                !is_among(&self.hidden) && self.only.as_deref().is_none_or(is_among)
            }
        }
    }

    /// The filter, widened by as little as lets an item pass.
    pub fn admitting(mut self, values: &Values, item: usize) -> Self {
        match values {
            _ if self.passes(values, item) => {}
            Values::Numbers(numbers) => {
                let number = Some(numbers[item]).filter(|number| number.is_finite());
                self.min = self.min.zip(number).map(|(min, number)| min.min(number));
                self.max = self.max.zip(number).map(|(max, number)| max.max(number));
            }
            Values::Text(texts) => {
                let text = texts[item].as_ref();
                self.hidden.retain(|other| Some(other) != text);
                self.only = self.only.zip(text).map(|(mut only, text)| {
                    only.extend((!only.contains(text)).then(|| text.clone()));
                    only
                });
            }
        }
        self
    }
}

/// Which clusters to draw, and how.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
pub struct RegionStyle {
    /// How a picture shows clusters [default: only a GMap file's, with its own polygons if it is projected]
    #[cfg_attr(feature = "cli", arg(long = "regions", value_enum))]
    pub shape: Option<RegionShape>,
    /// The node attribute whose values are the clusters [default: the likeliest]
    #[cfg_attr(feature = "cli", arg(long = "clusters", value_name = "ATTRIBUTE", requires = "shape"))]
    pub by: Option<String>,
}

/// How a cluster is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum RegionShape {
    /// No regions
    None,
    /// Each cluster is the area that is nearest to its nodes, as in GMap
    Countries,
    /// Each cluster is one outline round its nodes, as in Bubble Sets
    Bubbles,
    /// Each cluster is one curve through its nodes, as in LineSets
    Lines,
}

/// What colours the manifold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Surface {
    /// Land and sea.
    Map,
    /// Height as shown.
    Height,
    /// The Gaussian curvature of the optimised surface.
    Curvature,
}

/// A picture of a manifold over the globe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum WorldModel {
    /// A flat map that keeps areas, and shows all at once.
    EqualEarth,
    /// A globe, with the relief standing out of it.
    Globe,
}

/// A map of the hyperbolic plane. The shader knows these by their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum HyperbolicModel {
    /// A disk that keeps angles.
    Poincare,
    /// A disk that keeps geodesics straight.
    Klein,
    /// A half-plane that keeps angles.
    HalfPlane,
}

/// A map of the sphere. The shader knows these by their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum SphereModel {
    /// A globe.
    Orthographic,
    /// Keeps angles.
    Stereographic,
    /// Keeps areas, and shows all at once.
    EqualEarth,
}

/// A picture of the torus. The shader knows these by their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum TorusModel {
    /// One tile, whose opposite sides are joined.
    Tile,
    /// Three by three tiles.
    Tiling,
    /// A ring in space.
    Doughnut,
}
