//! A result as marks to draw, with the cameras, picking and labels that go with them.
//!
//! A [`attributed_graph::AttributedGraph`] and a [`style::Style`] make a [`Scene`], in the worker or in the command. An
//! [`explorer::Explorer`] on the page moves a camera over it, and `export` writes it to a file. Nothing here
//! knows of the DOM or the GPU.

pub mod animation;
pub mod attributed_graph;
pub mod basemap;
pub mod build;
mod clearance;
pub mod color;
pub mod contours;
pub mod detail;
pub mod diagram;
pub mod encoding;
pub mod explorer;
pub mod export;
pub mod guides;
pub mod hierarchy;
pub mod labels;
pub mod legend;
pub mod marks;
pub mod navigator;
mod placement;
pub mod polyline;
pub mod projection;
pub mod regions;
pub mod relief;
pub mod selection;
pub mod shaders;
pub mod stimulus;
pub mod style;
mod update;

use serde::{Deserialize, Serialize};

pub use placement::Placement;
pub use projection::SceneSpace;
pub use relief::Terrain;
pub use selection::Selection;
pub use update::Update;

use color::Theme;
use legend::Legend;
use marks::Marks;

/// A graph in a space, ready to be drawn.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Scene {
    /// The space that the graph lies in.
    pub space: SceneSpace,
    /// The colours of everything that is not a mark.
    pub theme: Theme,
    /// Each node's id.
    pub ids: Vec<String>,
    /// The ids of the places that were merged into a node, with that node.
    pub aliases: Vec<(String, u32)>,
    /// Each node's name on screen.
    pub labels: Vec<String>,
    /// The nodes to label, in order of priority. Empty when labels are off.
    pub label_order: Vec<u32>,
    /// How many of the first nodes in `label_order` are hubs, whose labels stand out.
    pub hubs: usize,
    /// A point and a dot for each node, in order, and a stroke for each edge that is shown.
    pub graph: Marks,
    /// Which marks of the graph wait for a closer camera.
    pub detail: detail::Detail,
    /// What lies under the graph: its clusters.
    pub regions: Marks,
    /// The graph's edge behind each stroke.
    pub edges: Vec<u32>,
    /// Whether to draw [`guides::graticule`].
    pub graticule: bool,
    /// A legend for each use of colour or size.
    pub legends: Vec<Legend>,
    /// Set if the scene is a question of a study.
    pub stimulus: Option<stimulus::Stimulus>,
}

impl Scene {
    /// Whether a filter hides a node.
    pub fn hides(&self, node: u32) -> bool {
        self.graph.dots.get(node as usize).is_some_and(|dot| dot.radius == 0.0)
    }

    /// The node of an id.
    pub fn node(&self, id: &str) -> Option<u32> {
        let own = self.ids.iter().position(|other| other == id).map(|node| node as u32);
        own.or_else(|| self.aliases.iter().find(|alias| alias.0 == id).map(|alias| alias.1))
    }
}
