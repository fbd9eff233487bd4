//! A study's graphs: the user's, and those of the dissertation's table 6.1, drawn afresh.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::Random;
use crate::data::generators::{Region, Solid, polyhedron, random_geometric};
use crate::data::{Dataset, Graph, Weights};
use crate::embedding::Space;
use crate::error::{Error, Result, Warning};
use crate::formats::{self, File};

/// A kind of graph that a study can generate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudyFamily"))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Family {
    /// 50 random points of the plane, with their 150 nearest pairs joined.
    PlaneSmall,
    /// 100 random points of the plane, with their 400 nearest pairs joined.
    PlaneLarge,
    /// A flat mesh of 162 nodes and 510 edges.
    Mesh,
    /// 50 random points of the hyperbolic plane, with their 150 nearest pairs joined.
    HyperbolicSmall,
    /// 100 random points of the hyperbolic plane, with their 400 nearest pairs joined.
    HyperbolicLarge,
    /// A random tree of 150 nodes.
    Tree,
    /// 50 random points of the sphere, with their 150 nearest pairs joined.
    SphereSmall,
    /// 100 random points of the sphere, with their 400 nearest pairs joined.
    SphereLarge,
    /// A dodecahedron whose edges are halved three times: 230 nodes.
    Dodecahedron,
    /// 50 random points of a torus, with their 150 nearest pairs joined.
    TorusSmall,
    /// 100 random points of a torus, with their 400 nearest pairs joined.
    TorusLarge,
}

impl Family {
    /// The dissertation's nine, then two for the torus.
    pub const ALL: [Self; 11] = [
        Self::PlaneSmall,
        Self::PlaneLarge,
        Self::Mesh,
        Self::HyperbolicSmall,
        Self::HyperbolicLarge,
        Self::Tree,
        Self::SphereSmall,
        Self::SphereLarge,
        Self::Dodecahedron,
        Self::TorusSmall,
        Self::TorusLarge,
    ];

    /// The family's name in files.
    pub fn name(self) -> &'static str {
        [
            "plane-small",
            "plane-large",
            "mesh",
            "hyperbolic-small",
            "hyperbolic-large",
            "tree",
            "sphere-small",
            "sphere-large",
            "dodecahedron",
            "torus-small",
            "torus-large",
        ][self as usize]
    }

    /// The space that it should fit best.
    pub fn native_space(self) -> Space {
        Space::ALL[self as usize / 3]
    }

    /// A connected graph of this kind.
    pub fn draw(self, random: &mut Random) -> Graph {
        match self {
            Self::PlaneSmall => connected(Region::Disc, 50, 6.0, random),
            Self::PlaneLarge => connected(Region::Disc, 100, 8.0, random),
            Self::Mesh => mesh(random),
            Self::HyperbolicSmall => connected(Region::HyperbolicDisc(2.4), 50, 6.0, random),
            Self::HyperbolicLarge => connected(Region::HyperbolicDisc(2.8), 100, 8.0, random),
            // Parents are older than at random, which keeps the tree bushy.
            Self::Tree => {
                Graph::new(150, (1..150_u32).map(|node| [random.random_range(node / 8..=node / 2), node]))
            }
            Self::SphereSmall => connected(Region::Sphere, 50, 6.0, random),
            Self::SphereLarge => connected(Region::Sphere, 100, 8.0, random),
            Self::Dodecahedron => polyhedron(Solid::Dodecahedron, 8),
            Self::TorusSmall => connected(Region::Torus(1.0), 50, 6.0, random),
            Self::TorusLarge => connected(Region::Torus(1.0), 100, 8.0, random),
        }
    }
}

/// The first connected one of a series of random geometric graphs.
fn connected(region: Region, nodes: usize, mean_degree: f64, random: &mut Random) -> Graph {
    loop {
        let graph = random_geometric(region, nodes, mean_degree, random.random());
        if graph.components().iter().all(|&component| component == 0) {
            return graph;
        }
    }
}

/// A grid of 9 by 18 with a diagonal in every cell, and both in 77 of them.
fn mesh(random: &mut Random) -> Graph {
    const COLUMNS: u32 = 18;
    const NODES: u32 = 9 * COLUMNS;
    let has_right = |node: &u32| node % COLUMNS < COLUMNS - 1;
    let mut edges: Vec<[u32; 2]> = (0..NODES).filter(has_right).map(|node| [node, node + 1]).collect();
    edges.extend((COLUMNS..NODES).map(|node| [node - COLUMNS, node]));
    let mut spare = Vec::new();
    for corner in (0..NODES - COLUMNS).filter(has_right) {
        let diagonals = [[corner, corner + COLUMNS + 1], [corner + 1, corner + COLUMNS]];
        let first = random.random_range(0..2_usize);
        edges.push(diagonals[first]);
        spare.push(diagonals[1 - first]);
    }
    edges.extend(rand::seq::IndexedRandom::sample(&spare[..], random, 77));
    Graph::new(NODES as usize, edges)
}

/// A graph with a name, not laid out yet.
#[derive(Clone, Debug)]
pub struct NamedGraph {
    /// Its key in the study file.
    pub name: String,
    /// The nodes' ids.
    pub ids: Vec<String>,
    /// The graph has no edge lengths.
    pub graph: Graph,
}

/// With more nodes or edges than this, a drawing cannot be read node by node.
const MAX_NODES: usize = 1000;
const MAX_EDGES: usize = 5000;

impl NamedGraph {
    /// The graph in each file, named after it, and what the readers had to say.
    pub fn read_all(files: Vec<File>) -> Result<(Vec<Self>, Vec<Warning>)> {
        let mut warnings = Vec::new();
        let sources = files.into_iter().map(|file| Self::read(file, &mut warnings)).collect::<Result<_>>()?;
        Ok((sources, warnings))
    }

    fn read(file: File, warnings: &mut Vec<Warning>) -> Result<Self> {
        let path = file.name.clone();
        let refused = |cause: String| Err(Error::new(cause).in_file(&path));
        let loaded = formats::read(&[file])?;
        let network = match loaded.dataset {
            Dataset::Network(network) if !network.is_distance_matrix => network,
            _ => return refused("a study needs a graph, but this holds distances or delays".to_owned()),
        };
        let graph = Graph::of_network(&network, Weights::Ignore)?;
        let (nodes, edges) = (graph.node_count(), graph.edges().len());
        if nodes > MAX_NODES || !(1..=MAX_EDGES).contains(&edges) {
            return refused(format!(
                "it has {nodes} nodes and {edges} edges, but a study's graph has at most {MAX_NODES} nodes, and \
                 from 1 to {MAX_EDGES} edges"
            ));
        }
        let base = path.rsplit(['/', '\\']).next().unwrap_or(&path).trim_end_matches(".gz");
        let name =
            base.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty()).unwrap_or(base);
        warnings.extend(loaded.warnings);
        Ok(Self { name: name.to_owned(), ids: network.ids, graph })
    }

    /// A graph whose ids are its nodes' numbers.
    pub(super) fn numbered(name: &str, graph: Graph) -> Self {
        Self {
            name: name.to_owned(),
            ids: (0..graph.node_count()).map(|node| node.to_string()).collect(),
            graph,
        }
    }

    /// The small graph that participants practise on.
    pub(super) fn for_practice(random: &mut Random) -> Self {
        Self::numbered("practice", connected(Region::Disc, 24, 4.0, random))
    }
}
