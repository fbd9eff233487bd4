//! Lays out what an area shows, a slice at a time, and again whenever the area moves.

use glam::DVec2;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::perspective::{spacing, to_view};
use super::springs::{self, SpringEmbedder, scatter};
use super::untangle::Untangler;
use super::visible::{Anchor, VisibleGraph};
use super::{Anchored, AnchoredLink, AnchoredMeasures, AnchoredNode, Area, MapPlane, Settings, rectilinear};
use crate::data::{Graph, Network};
use crate::error::{Error, Result};
use crate::task::{Progress, Stepper};

/// The most nodes that are laid out.
pub const MAX_NODES: usize = 20_000;
/// The work of one slice, in pairs of nodes or edges.
const SLICE: usize = 8_000_000;

/// An anchored layout in the making.
pub struct AnchoredLayout {
    /// All of the result that no area changes.
    result: Anchored,
    graph: Graph,
    ground: MapPlane,
    /// The position of each node in the rectilinear drawing, if there is one.
    drawing: Option<Vec<DVec2>>,
    run: Run,
}

/// The work on one area.
struct Run {
    sight: VisibleGraph,
    /// On the view plane.
    points: Vec<DVec2>,
    /// The same as the springs alone have them.
    rests: Vec<DVec2>,
    /// What is kept of the untangling in earlier areas.
    nudges: Vec<DVec2>,
    /// Whether the located nodes stay at their anchors.
    is_pinned: bool,
    springs: SpringEmbedder,
    untangler: Untangler,
    random: Pcg64Mcg,
    /// Set once, at the end.
    measures: Option<Option<AnchoredMeasures>>,
}

/// How a node was shown in the area before, on the view plane.
#[derive(Clone, Copy)]
struct Former {
    anchor: DVec2,
    rest: DVec2,
    point: DVec2,
}

impl AnchoredLayout {
    /// Starts from the true positions. Any search for a rectilinear drawing is done at once.
    pub fn new(network: &Network, settings: &Settings, area: Area) -> Result<Self> {
        settings.check()?;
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
        let ground = MapPlane::new(network);
        let attempt =
            settings.rectilinear.then(|| rectilinear::attempt(network, &graph, &ground, settings.square));
        let (rectilinear, drawing) = attempt.unzip();
        let (ground, drawing) =
            (ground.with_squares(rectilinear.as_ref()).seen_from(area), drawing.flatten());
        let node = |node: usize| AnchoredNode {
            id: network.ids[node].clone(),
            label: network.labels.get(node).cloned().flatten(),
            place: network.positions.get(node).copied().flatten().map(|place| [place.x, place.y]),
            radius: ground.sites[node].and_then(|site| site.radius),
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
        let run = Run::new(
            VisibleGraph::new(&graph, &ground, drawing.as_deref()),
            settings,
            drawing.is_some(),
            &[],
        );
        Ok(Self { result, graph, ground, drawing, run })
    }

    /// Moves the area and starts again, with each node as far from its place as it was.
    pub fn look(&mut self, area: Area) {
        if area.tamed() == self.ground.area() {
            return;
        }
        self.ground = self.ground.seen_from(area);
        let Run { sight, points, rests, .. } = &self.run;
        let mut formers = vec![None; self.graph.node_count()];
        for (shown, &node) in sight.nodes.iter().enumerate() {
            let anchor = sight.anchors[shown].map_or(DVec2::ZERO, |anchor| anchor.point);
            formers[node as usize] = Some(Former { anchor, rest: rests[shown], point: points[shown] });
        }
        let sight = VisibleGraph::new(&self.graph, &self.ground, self.drawing.as_deref());
        self.run = Run::new(sight, &self.result.settings, self.drawing.is_some(), &formers);
    }

    /// The layout so far.
    pub fn current(&self) -> Anchored {
        let Run { sight, points, is_pinned, measures, .. } = &self.run;
        let mut result = self.result.clone();
        (result.area, result.measures) = (self.ground.area(), measures.clone().flatten());
        for (shown, &node) in sight.nodes.iter().enumerate() {
            let pinned = sight.anchors[shown].filter(|_| *is_pinned).map(|anchor| anchor.uv);
            result.nodes[node as usize].at =
                Some(pinned.unwrap_or_else(|| sight.allowed(shown, points[shown])).into());
        }
        result
    }

    /// The ground, through the present area.
    pub fn ground(&self) -> MapPlane {
        self.ground.clone()
    }
}

impl Run {
    /// `formers` is by the nodes of the network, and empty for the first area.
    fn new(sight: VisibleGraph, settings: &Settings, is_drawn: bool, formers: &[Option<Former>]) -> Self {
        let mut random = Pcg64Mcg::seed_from_u64(settings.seed.into());
        let pull = if is_drawn || settings.readability < 1e-6 {
            f64::INFINITY
        } else {
            springs::pull(settings.readability)
        };
        let former = |node: u32| formers.get(node as usize).copied().flatten();
        let spacing = spacing(sight.nodes.len());
        let mut points: Vec<DVec2> = Vec::with_capacity(sight.nodes.len());
        for (shown, (&node, anchor)) in sight.nodes.iter().zip(&sight.anchors).enumerate() {
            let point = match (anchor, former(node)) {
                (Some(anchor), _) if pull.is_infinite() => anchor.point,
                (Some(anchor), Some(former)) => former.rest + anchor.point - former.anchor,
                (Some(anchor), None) => anchor.point + scatter(&mut random, 0.01 * spacing),
                (None, Some(former)) => former.rest,
                (None, None) => {
                    let placed = sight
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
            points.push(sight.confined(shown, point));
        }
        // The farther a place has moved, the less its node's untangling still applies.
        let nudge = |(&node, anchor): (&u32, &Option<Anchor>)| {
            let Some(former) = former(node) else { return DVec2::ZERO };
            let moved = anchor.map_or(0.0, |anchor| anchor.point.distance(former.anchor));
            (former.point - former.rest) * libm::exp(-2.0 * moved)
        };
        let nudges: Vec<DVec2> = sight.nodes.iter().zip(&sight.anchors).map(nudge).collect();
        let is_warm = 2 * sight.nodes.iter().filter(|&&node| former(node).is_some()).count() > points.len();
        Self {
            springs: SpringEmbedder::new(&sight, pull, is_warm, &mut random),
            untangler: Untangler::new(&sight, settings.readability, pull),
            is_pinned: pull.is_infinite(),
            points: nudged(&sight, &points, &nudges),
            rests: points,
            nudges,
            sight,
            random,
            measures: None,
        }
    }
}

fn nudged(sight: &VisibleGraph, rests: &[DVec2], nudges: &[DVec2]) -> Vec<DVec2> {
    let point = |node: usize| {
        if nudges[node] == DVec2::ZERO {
            rests[node]
        } else {
            sight.confined(node, rests[node] + nudges[node])
        }
    };
    (0..rests.len()).map(point).collect()
}

impl Stepper for AnchoredLayout {
    fn step(&mut self) -> Progress {
        let Run { sight, points, rests, nudges, springs, untangler, random, measures, .. } = &mut self.run;
        let mut work = 0;
        while measures.is_none() {
            match (springs.progress(), untangler.progress()) {
                (Some(done), _) if work >= SLICE => return Progress::Working(0.6 * done),
                (Some(_), _) => {
                    work += springs.advance(sight, rests, random);
                    *points = nudged(sight, rests, nudges);
                }
                (None, Some(done)) if work >= SLICE => return Progress::Working(0.6 + 0.39 * done),
                (None, Some(_)) => work += untangler.advance(sight, points, random),
                (None, None) if work >= SLICE / 2 => return Progress::Working(0.99),
                (None, None) => *measures = Some(AnchoredMeasures::of(sight, points)),
            }
        }
        Progress::Done
    }
}
