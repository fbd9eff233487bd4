//! The backbone as a network: its links, their loads, and the routes over them.

use super::inference::{DelayModel, infer};
use super::input::BackboneInput;
use crate::curvature::{CurvatureJob, Idleness};
use crate::data::Graph;
use crate::data::paths::{forest, search_work, shortest_path};
use crate::manifold::predict::regression::median;
use crate::manifold::result::pair_index;
use crate::task::{Meter, Progress, SLICE, Stepper};

/// A path must be longer than another by this fraction to be slower, and not equal but for rounding.
const ROUNDING: f64 = 1e-9;

/// Whether a path's delay has really grown.
pub(super) fn is_slower(before_ms: f64, after_ms: f64) -> bool {
    after_ms > before_ms * (1.0 + ROUNDING)
}

/// A link of a [`Backbone`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BackboneLink {
    /// The indices of its places, the lesser first.
    pub ends: [u32; 2],
    /// The RTT that it adds to a path. This leaves out the access delays of its ends.
    pub rtt_ms: f64,
    /// Whether it is an edge of a graph that has no delay, so that `rtt_ms` is that of the reference speed.
    pub is_assumed: bool,
    /// The Ollivier-Ricci curvature within the backbone, by hops and with idleness 0.
    pub curvature: f64,
}

/// How much is routed over each link and through each place, as fractions of all pairs of places.
#[derive(Clone, Debug, PartialEq)]
pub struct Loads {
    /// In the order of [`Backbone::links`].
    pub links: Vec<f64>,
    /// The pairs that pass through a place, without those that end there.
    pub places: Vec<f64>,
}

/// A pair's path over the backbone.
#[derive(Clone, Debug, PartialEq)]
pub struct BackboneRoute {
    /// From the first place to the second, with both.
    pub places: Vec<u32>,
    /// The indices of the links between them.
    pub links: Vec<usize>,
    /// The links' delays and the two ends' access delays.
    pub rtt_ms: f64,
}

/// Links between places, with the shortest paths over them.
#[derive(Clone, Debug, PartialEq)]
pub struct Backbone {
    /// In ascending order of their ends.
    pub links: Vec<BackboneLink>,
    /// The loads when nothing is out.
    pub loads: Loads,
    /// What each place adds to the paths that end there, but not to those that pass through.
    pub access_ms: Vec<f64>,
    /// False when the links are a graph's own edges.
    pub is_inferred: bool,
    /// The median, over the measured pairs, of the error of their route's delay relative to the measured one.
    pub median_error: Option<f64>,
    /// Its edges are `links`, in that order.
    pub(super) graph: Graph,
    /// By [`pair_index`]: the delay of the links on each pair's route, which is infinite if there is none.
    pub(super) paths_ms: Vec<f64>,
    /// By [`pair_index`]: NaN where the pair was not measured.
    measured_ms: Vec<f64>,
}

impl Backbone {
    /// Infers the links or, of a graph, takes its own.
    pub async fn infer(input: &BackboneInput, meter: &Meter) -> Self {
        let count = input.places;
        let model = if input.is_graph {
            let least_ms = |[a, b]: [u32; 2]| input.least_ms[pair_index(count, a as usize, b as usize)];
            let links =
                input.pairs.iter().map(|pair| (pair.ends, pair.rtt_ms.unwrap_or(least_ms(pair.ends))));
            DelayModel { links: links.collect(), access_ms: vec![0.0; count] }
        } else {
            meter.part(0.9, infer(input, meter)).await
        };
        Self::of_model(input, model, meter).await
    }

    /// Takes links that are known already. Those of a graph must be its pairs.
    pub async fn of_model(
        input: &BackboneInput,
        DelayModel { links, access_ms }: DelayModel,
        meter: &Meter,
    ) -> Self {
        let count = input.places;
        let graph = Graph::with_lengths(count, links.iter().copied());
        let (paths_ms, loads) = route_all(&graph, meter).await;
        let mut measured_ms = vec![f64::NAN; paths_ms.len()];
        for pair in &input.pairs {
            let [a, b] = pair.ends.map(|end| end as usize);
            measured_ms[pair_index(count, a, b)] = pair.rtt_ms.unwrap_or(f64::NAN);
        }
        let mut job =
            CurvatureJob::new(Graph::new(count, graph.edges().iter().copied()), Idleness::Fixed(0.0))
                .expect("no edge has a length to refuse");
        while job.step() != Progress::Done {
            meter.spend(SLICE).await;
        }
        let links = (links.iter().zip(job.values()).enumerate())
            .map(|(index, (&(ends, rtt_ms), &curvature))| {
                let is_assumed = input.is_graph && input.pairs[index].rtt_ms.is_none();
                BackboneLink { ends, rtt_ms, is_assumed, curvature }
            })
            .collect();
        let is_inferred = !input.is_graph;
        let mut backbone =
            Self { links, loads, access_ms, is_inferred, median_error: None, graph, paths_ms, measured_ms };
        let errors: Vec<f64> = (input.pairs.iter())
            .filter_map(|pair| {
                let ms = pair.rtt_ms.filter(|&ms| ms > 0.0)?;
                Some((backbone.route_ms(pair.ends)? - ms).abs() / ms)
            })
            .collect();
        backbone.median_error = (!errors.is_empty()).then(|| median(errors.into_iter()));
        backbone
    }

    /// How many places there are.
    pub fn places(&self) -> usize {
        self.access_ms.len()
    }

    /// The index of the link between two places, if there is one.
    pub fn link_between(&self, a: u32, b: u32) -> Option<usize> {
        self.graph.edge_between(a, b)
    }

    /// The places that a link joins to this one.
    pub fn neighbours(&self, place: u32) -> &[u32] {
        self.graph.neighbours(place)
    }

    fn index(&self, [a, b]: [u32; 2]) -> usize {
        pair_index(self.places(), a.min(b) as usize, a.max(b) as usize)
    }

    /// The measured RTT of two different places.
    pub fn measured_ms(&self, ends: [u32; 2]) -> Option<f64> {
        Some(self.measured_ms[self.index(ends)]).filter(|ms| !ms.is_nan())
    }

    /// The delay of the route between two different places when nothing is out. `None` if there is no route.
    pub fn route_ms(&self, ends: [u32; 2]) -> Option<f64> {
        Some(self.paths_ms[self.index(ends)] + self.ends_ms(ends)).filter(|ms| ms.is_finite())
    }

    fn ends_ms(&self, [a, b]: [u32; 2]) -> f64 {
        self.access_ms[a as usize] + self.access_ms[b as usize]
    }

    /// The route between two different places that avoids the links that are `down`, as [`super::BackboneOutage::down`] gives
    /// them. With none down, it is the route that the loads count. `None` if there is no route.
    pub fn route(&self, from: u32, to: u32, down: &[usize]) -> Option<BackboneRoute> {
        // Of equally short paths, the loads take that in the tree of the lesser end.
        let (mut places, ms) = shortest_path(&self.graph_without(down), from.max(to), from.min(to))?;
        if from < to {
            places.reverse();
        }
        let links = places.windows(2).filter_map(|hop| self.link_between(hop[0], hop[1])).collect();
        Some(BackboneRoute { places, links, rtt_ms: ms + self.ends_ms([from, to]) })
    }

    /// The graph in which some links are infinitely long, so that the others keep their indices.
    pub(super) fn graph_without(&self, down: &[usize]) -> Graph {
        let mut links: Vec<_> = self.links.iter().map(|link| (link.ends, link.rtt_ms)).collect();
        down.iter().for_each(|&link| links[link].1 = f64::INFINITY);
        Graph::with_lengths(self.places(), links)
    }
}

/// Each pair's shortest distance, by [`pair_index`], and the loads when each takes one shortest path.
pub(super) async fn route_all(graph: &Graph, meter: &Meter) -> (Vec<f64>, Loads) {
    let count = graph.node_count();
    let mut paths_ms = Vec::with_capacity(count * count / 2);
    let mut loads = Loads { links: vec![0.0; graph.edges().len()], places: vec![0.0; count] };
    for source in 0..count {
        let tree = forest(graph, &[source as u32]);
        paths_ms.extend(&tree.distances[source + 1..]);
        // How many of the source's pairs end beyond each place.
        let mut beyond = vec![0.0; count];
        for &place in tree.order[1..].iter().rev() {
            let (parent, at) = (tree.parents[place as usize], place as usize);
            let carried = beyond[at] + f64::from(at > source);
            loads.places[at] += beyond[at];
            loads.links[graph.edge_between(place, parent).expect("a tree's edges are the graph's")] +=
                carried;
            beyond[parent as usize] += carried;
        }
        meter.spend(search_work(graph)).await;
    }
    let pairs = paths_ms.len().max(1) as f64;
    loads.links.iter_mut().chain(&mut loads.places).for_each(|load| *load /= pairs);
    (paths_ms, loads)
}
