//! All that the layouts of one graph share, whatever their geometry: its components and their targets.

use std::f64::consts::TAU;
use std::rc::Rc;

use crate::data::Graph;
use crate::data::paths::{EdgeDistance, search_work};
use crate::embedding::distances::metric::Metric;
use crate::embedding::distances::pairs::{Pairs, TargetStats};
use crate::embedding::distances::slots::{RadialPosition, SlottedGraph, rough_diameter};
use crate::embedding::kernel::{ABSENT, LANES, to_blocks};
use crate::embedding::methods::sparse::{Sources, Sparse};
use crate::embedding::quality::StressAccumulator;
use crate::embedding::shape::Shape;
use crate::embedding::{Random, random};
use crate::geometry::{Point, direction};
use crate::task::Meter;

/// A component up to this size is searched whole, and has all its pairs as terms under either method.
const MAX_UNSAMPLED_NODES: usize = 320;

/// The size of the sample that a larger component is searched on.
const SAMPLE_NODES: usize = 256;

/// A graph that is ready to be laid out.
pub struct LayoutProblem {
    pub seed: u32,
    /// The graph distance of one unit of target, as in [`ComponentSummary`].
    pub unit: f64,
    /// The longest target that was found, or 1 if none is above zero.
    pub diameter: f64,
    /// The median length of the drawn edges, as a target.
    pub edge: f64,
    /// Whether the graph has at most a tenth more edges than a tree.
    pub is_treelike: bool,
    /// The components, the largest first.
    pub components: Vec<ComponentTargets>,
}

/// The terms of a descent.
pub enum Terms {
    All(Pairs),
    Sparse(Box<Sparse>),
}

/// A connected part of the graph.
pub struct ComponentTargets {
    /// The graph's node in each slot.
    pub nodes: Vec<u32>,
    pub terms: Terms,
    /// The pairs of the first slots, on which the search runs; `None` when it runs on all.
    sample: Option<Terms>,
    /// For each slot, the nearest slot of the sample and the target to it. Empty when there is no sample.
    pub anchors: Vec<(u32, f32)>,
    /// For each slot, its place in a radial drawing of a spanning tree.
    pub radial: Vec<RadialPosition>,
    pub stats: TargetStats,
}

/// A graph's components and its sizes, before any table is made.
pub struct ComponentSummary {
    /// The graph of each component, and roughly its diameter in graph distance.
    pub graphs: Vec<(Rc<Graph>, f64)>,
    /// The graph distance of one unit of target: a power of two, and 1 for all but extreme lengths.
    pub unit: f64,
    /// The median length of the drawn edges, as a target.
    pub edge: f64,
}

impl ComponentSummary {
    pub async fn new(metric: &Metric, meter: &Meter) -> Self {
        let mut graphs = Vec::new();
        for nodes in &metric.components {
            let graph = metric.subgraph(nodes);
            meter.spend(4 * search_work(&graph)).await;
            let diameter = rough_diameter(&graph, metric.rule);
            meter.spend(2 * search_work(&graph)).await;
            graphs.push((graph, diameter));
        }
        let unit = unit_for(graphs.iter().map(|graph| graph.1).fold(0.0, f64::max));
        let mut lengths = metric.drawn().lengths().unwrap_or(&[1.0]).to_vec();
        lengths.retain(|&length| length > 0.0);
        let middle = lengths.len() / 2;
        let edge =
            if lengths.is_empty() { unit } else { *lengths.select_nth_unstable_by(middle, f64::total_cmp).1 };
        Self { graphs, unit, edge: edge / unit }
    }
}

impl LayoutProblem {
    pub async fn new(metric: &Metric, is_sparse: bool, seed: u32, meter: &Meter) -> Self {
        let ComponentSummary { graphs, unit, edge } = ComponentSummary::new(metric, meter).await;
        let mut random = random(seed, 0);
        let mut components = Vec::new();
        for (nodes, (graph, diameter)) in metric.components.iter().zip(graphs) {
            let sources = (is_sparse && nodes.len() > MAX_UNSAMPLED_NODES)
                .then(|| Sources::new(nodes.len(), metric.graph.node_count()));
            let mut component =
                ComponentTargets::new(&graph, metric.rule, unit, sources, diameter, &mut random, meter).await;
            component.nodes.iter_mut().for_each(|node| *node = nodes[*node as usize]);
            components.push(component);
        }
        let longest = components.iter().map(|component| component.stats.longest).fold(0.0, f64::max);
        let diameter = if longest > 0.0 { longest } else { 1.0 };
        let is_treelike = metric.graph.edges().len() <= metric.graph.node_count() * 11 / 10;
        Self { seed, unit, is_treelike, diameter, edge: edge.clamp(1e-6 * diameter, diameter), components }
    }

    /// Counts the pairs within each component, given the point of each of the graph's nodes.
    pub async fn score(&self, shape: Shape, points: &[Point], meter: &Meter) -> StressAccumulator {
        let mut accumulator = StressAccumulator::new(1.0 / shape.factor);
        for ComponentTargets { nodes, terms, stats, .. } in &self.components {
            let blocks = to_blocks(&nodes.iter().map(|&node| points[node as usize]).collect::<Vec<_>>());
            match terms {
                Terms::Sparse(sparse) => {
                    sparse.score(shape, &blocks, stats.negligible, &mut accumulator, meter).await
                }
                Terms::All(pairs) => {
                    for block in 0..blocks.len() {
                        let mut add = |targets: &[f32], drawn: &[f64]| {
                            accumulator.add(targets, drawn, 1.0, |target| stats.counts(target));
                        };
                        pairs.measure(block, shape, &blocks, &mut add);
                        meter
                            .spend((block * LANES + nodes.len().min(LANES)) * LANES * (2 + shape.work()))
                            .await;
                    }
                }
            }
        }
        accumulator
    }
}

impl ComponentTargets {
    /// With sparse terms if there are `sources`. Its `nodes` are those of `graph`.
    async fn new(
        graph: &Graph,
        rule: EdgeDistance,
        unit: f64,
        sources: Option<Sources>,
        rough_diameter: f64,
        random: &mut Random,
        meter: &Meter,
    ) -> Self {
        let count = graph.node_count();
        let landmarks = sources.map_or(count, |sources| sources.landmarks);
        let sampled =
            if count <= MAX_UNSAMPLED_NODES { count } else { SAMPLE_NODES.min(landmarks / LANES * LANES) };
        let slotted = SlottedGraph::new(graph, rule, unit, rough_diameter, &[sampled, landmarks], random);
        meter.spend(6 * search_work(graph)).await;
        let (terms, sample) = if let Some(sources) = sources {
            let sparse = Sparse::new(&slotted, sources, random, meter).await;
            let sample = Pairs::from_fn(sampled, |a, b| sparse.target(a, b));
            (Terms::Sparse(Box::new(sparse)), Some(sample))
        } else {
            let pairs = Pairs::new(&slotted, meter).await;
            let sample = (sampled < count).then(|| pairs.prefix(sampled));
            (Terms::All(pairs), sample)
        };
        let anchors = if sample.is_some() { slotted.anchors(sampled) } else { Vec::new() };
        meter.spend(search_work(graph)).await;
        let sample = sample.map(Terms::All);
        let mut component = Self {
            radial: slotted.radial(),
            nodes: slotted.nodes,
            terms,
            sample,
            anchors,
            stats: TargetStats::default(),
        };
        component.stats = component.target_stats(graph, unit, rough_diameter);
        component
    }

    /// The points of the first `count` slots in the radial drawing.
    pub fn radial_points(&self, shape: Shape, count: usize) -> Vec<Point> {
        let point = |polar: &RadialPosition| {
            shape.geometry.exp(direction(TAU * polar.turns) * (polar.depth * shape.factor))
        };
        self.radial[..count].iter().map(point).collect()
    }

    /// The terms that the search runs on.
    pub fn sample(&self) -> (&Terms, &Pairs) {
        match self.sample.as_ref().unwrap_or(&self.terms) {
            terms @ Terms::All(pairs) => (terms, pairs),
            Terms::Sparse(_) => unreachable!("sparse terms come with a sample"),
        }
    }

    fn target_stats(&self, graph: &Graph, unit: f64, rough_diameter: f64) -> TargetStats {
        let longest = rough_diameter / unit;
        let mut stats =
            TargetStats { negligible: (1e-9 * longest).max(1e-15) as f32, longest, ..TargetStats::default() };
        let (mut sum, mut pairs) = (0.0, 0.0);
        for target in self.sample().1.targets() {
            if stats.counts(target) {
                (sum, pairs, stats.longest) =
                    (sum + f64::from(target), pairs + 1.0, stats.longest.max(target.into()));
            }
        }
        // The shortest distance is that of an edge.
        let edges = graph.lengths().unwrap_or(&[1.0]).iter().map(|length| length / unit);
        stats.shortest = edges.filter(|&edge| stats.counts(edge as f32)).fold(stats.longest, f64::min);
        stats.mean = if pairs > 0.0 { sum / pairs } else { stats.longest };
        if stats.counts(stats.longest as f32) {
            stats
        } else {
            TargetStats { negligible: ABSENT, ..TargetStats::default() }
        }
    }
}

/// A unit in which distances up to twice `diameter` suit the tables.
fn unit_for(diameter: f64) -> f64 {
    if diameter == 0.0 || (1.0..=65_536.0).contains(&diameter) {
        return 1.0;
    }
    libm::ldexp(1.0, libm::ilogb(diameter.max(1e-290)) - 8)
}
