//! Lays out what an area shows, a slice at a time, and again whenever the area moves.

use glam::DVec2;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::measures::measure;
use super::perspective::{spacing, to_view};
use super::springs::{self, SpringEmbedder, scatter};
use super::untangle::Untangler;
use super::visible::{NodeAnchor, VisibleGraph};
use super::{
    Anchored, AnchoredLink, AnchoredMeasures, AnchoredNode, Area, MAX_NODES, MapPlane, Settings, rectilinear,
};
use crate::data::{Graph, Network};
use crate::error::{Error, Result};
use crate::task::{Progress, Stepper};

/// The work of one slice, in pairs of nodes or edges. The rectilinear search and the final measures are not sliced.
const SLICE: usize = 8_000_000;

/// The computation of an anchored layout.
pub struct AnchoredLayout {
    /// All of the result that no area changes.
    result: Anchored,
    graph: Graph,
    map: MapPlane,
    /// The position of each node in the rectilinear drawing, if there is one.
    drawing: Option<Vec<DVec2>>,
    run: Run,
}

/// The work on one area.
struct Run {
    visible: VisibleGraph,
    /// The position of each shown node on the view plane.
    points: Vec<DVec2>,
    /// The positions that the springs alone give, without untangling.
    rests: Vec<DVec2>,
    /// What is kept of the untangling in earlier areas.
    nudges: Vec<DVec2>,
    /// Whether the located nodes stay at their anchors.
    is_pinned: bool,
    springs: SpringEmbedder,
    untangler: Untangler,
    random: Pcg64Mcg,
    /// Set once, at the end. The inner `None` means too many crossings to count.
    measures: Option<Option<AnchoredMeasures>>,
}

/// How a node was shown in the area before, on the view plane.
#[derive(Clone, Copy)]
struct PreviousNode {
    anchor: DVec2,
    rest: DVec2,
    point: DVec2,
}

impl AnchoredLayout {
    /// Starts from the true positions. Any search for a rectilinear drawing runs to its end here, and is not
    /// sliced.
    pub fn new(network: &Network, settings: &Settings, area: Area) -> Result<Self> {
        settings.validate()?;
        let count = network.ids.len();
        if count == 0 {
            return Err(Error::new("there is no node"));
        }
        if count > MAX_NODES {
            return Err(Error::new(format!(
                "there are {count} nodes, but the anchored view takes at most {MAX_NODES}: try the euclidean view"
            )));
        }
        let graph = Graph::new(count, network.edges.iter().map(|edge| [edge.source, edge.target]));
        let map = MapPlane::new(network);
        let attempt =
            settings.rectilinear.then(|| rectilinear::attempt(network, &graph, &map, settings.square));
        let (rectilinear, drawing) = attempt.unzip();
        let (map, drawing) = (map.with_squares(rectilinear.as_ref()).seen_from(area), drawing.flatten());
        let node = |node: usize| AnchoredNode {
            id: network.ids[node].clone(),
            label: network.labels.get(node).cloned().flatten(),
            place: network.positions.get(node).copied().flatten().map(|place| [place.x, place.y]),
            radius: map.sites[node].and_then(|site| site.radius),
            at: None,
        };
        let result = Anchored {
            format: Anchored::FORMAT.to_owned(),
            version: 1,
            coordinates: network.coordinates,
            nodes: (0..count).map(node).collect(),
            edges: graph.edges().iter().map(|&ends| AnchoredLink::new(&network.ids, ends)).collect(),
            measures: None,
            rectilinear,
            settings: settings.clone(),
            area,
        };
        let run =
            Run::new(VisibleGraph::new(&graph, &map, drawing.as_deref()), settings, drawing.is_some(), &[]);
        Ok(Self { result, graph, map, drawing, run })
    }

    /// Moves the area and starts again, with each node as far from its place as it was.
    pub fn look(&mut self, area: Area) {
        if area.clamped() == self.map.area() {
            return;
        }
        self.map = self.map.seen_from(area);
        let Run { visible, points, rests, .. } = &self.run;
        let mut previous_nodes = vec![None; self.graph.node_count()];
        for (shown, &node) in visible.nodes.iter().enumerate() {
            let anchor = visible.anchors[shown].map_or(DVec2::ZERO, |anchor| anchor.point);
            previous_nodes[node as usize] =
                Some(PreviousNode { anchor, rest: rests[shown], point: points[shown] });
        }
        let visible = VisibleGraph::new(&self.graph, &self.map, self.drawing.as_deref());
        self.run = Run::new(visible, &self.result.settings, self.drawing.is_some(), &previous_nodes);
    }

    /// The layout so far.
    pub fn current(&self) -> Anchored {
        let Run { visible, points, is_pinned, measures, .. } = &self.run;
        let mut result = self.result.clone();
        (result.area, result.measures) = (self.map.area(), measures.clone().flatten());
        for (shown, &node) in visible.nodes.iter().enumerate() {
            let pinned = visible.anchors[shown].filter(|_| *is_pinned).map(|anchor| anchor.uv);
            result.nodes[node as usize].at =
                Some(pinned.unwrap_or_else(|| visible.allowed(shown, points[shown])).into());
        }
        result
    }

    /// The map, seen through the present area.
    pub fn map_plane(&self) -> MapPlane {
        self.map.clone()
    }
}

impl Run {
    /// `previous_nodes` is indexed by the nodes of the network, and is empty for the first area.
    fn new(
        visible: VisibleGraph,
        settings: &Settings,
        is_drawn: bool,
        previous_nodes: &[Option<PreviousNode>],
    ) -> Self {
        let mut random = Pcg64Mcg::seed_from_u64(settings.seed.into());
        let pull = if is_drawn || settings.readability < 1e-6 {
            f64::INFINITY
        } else {
            springs::pull(settings.readability)
        };
        let previous = |node: u32| previous_nodes.get(node as usize).copied().flatten();
        let spacing = spacing(visible.nodes.len());
        let mut points: Vec<DVec2> = Vec::with_capacity(visible.nodes.len());
        for (shown, (&node, anchor)) in visible.nodes.iter().zip(&visible.anchors).enumerate() {
            let point = match (anchor, previous(node)) {
                (Some(anchor), _) if pull.is_infinite() => anchor.point,
                (Some(anchor), Some(previous)) => previous.rest + anchor.point - previous.anchor,
                (Some(anchor), None) => anchor.point + scatter(&mut random, 0.01 * spacing),
                (None, Some(previous)) => previous.rest,
                (None, None) => {
                    let placed = visible
                        .graph
                        .neighbours(shown as u32)
                        .iter()
                        .filter_map(|&other| points.get(other as usize));
                    match placed.clone().count() {
                        0 => to_view(scatter(&mut random, 0.7)),
                        count => placed.sum::<DVec2>() / count as f64 + scatter(&mut random, 0.5 * spacing),
                    }
                }
            };
            points.push(visible.confined(shown, point));
        }
        // The farther a place has moved, the less its node's untangling still applies.
        let nudge = |(&node, anchor): (&u32, &Option<NodeAnchor>)| {
            let Some(previous) = previous(node) else { return DVec2::ZERO };
            let moved = anchor.map_or(0.0, |anchor| anchor.point.distance(previous.anchor));
            (previous.point - previous.rest) * libm::exp(-2.0 * moved)
        };
        let nudges: Vec<DVec2> = visible.nodes.iter().zip(&visible.anchors).map(nudge).collect();
        let is_warm =
            2 * visible.nodes.iter().filter(|&&node| previous(node).is_some()).count() > points.len();
        Self {
            springs: SpringEmbedder::new(&visible, pull, is_warm, &mut random),
            untangler: Untangler::new(&visible, settings.readability, pull),
            is_pinned: pull.is_infinite(),
            points: nudged(&visible, &points, &nudges),
            rests: points,
            nudges,
            visible,
            random,
            measures: None,
        }
    }
}

fn nudged(visible: &VisibleGraph, rests: &[DVec2], nudges: &[DVec2]) -> Vec<DVec2> {
    let point = |node: usize| {
        if nudges[node] == DVec2::ZERO {
            rests[node]
        } else {
            visible.confined(node, rests[node] + nudges[node])
        }
    };
    (0..rests.len()).map(point).collect()
}

impl Stepper for AnchoredLayout {
    fn step(&mut self) -> Progress {
        let Run { visible, points, rests, nudges, springs, untangler, random, measures, .. } = &mut self.run;
        let mut work = 0;
        while measures.is_none() {
            match (springs.progress(), untangler.progress()) {
                (Some(done), _) if work >= SLICE => return Progress::Working(0.6 * done),
                (Some(_), _) => {
                    work += springs.advance(visible, rests, random);
                    *points = nudged(visible, rests, nudges);
                }
                (None, Some(done)) if work >= SLICE => return Progress::Working(0.6 + 0.39 * done),
                (None, Some(_)) => work += untangler.advance(visible, points, random),
                (None, None) if work >= SLICE / 2 => return Progress::Working(0.99),
                (None, None) => *measures = Some(measure(visible, points)),
            }
        }
        Progress::Done
    }
}
