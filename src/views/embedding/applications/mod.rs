//! The applications of an embedding, computed as the page asks for them.

pub mod report;

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::data::{Attribute, Dataset, Graph, Values, Weights, paths};
use crate::embedding::Embedding;
use crate::embedding::applications::aggregation::Aggregation;
use crate::embedding::applications::centrality::{Centrality, centre_distances};
use crate::embedding::applications::mirrors::Mirrors;
use crate::embedding::applications::routing::{Routing, route};
use crate::embedding::applications::spreading::{self, Infection};
use crate::embedding::applications::{Component, Work};
use crate::error::Result;
use crate::scene::animation::{Animation, Arrival, Traveller};
use crate::scene::attributed_graph::AttributedGraph;
use crate::scene::style::{ColorScale, Items};
use crate::state::{Application, ApplicationSettings, State};
use crate::task::{Progress, Stepper};
use crate::views::report::Column;

/// The names of the node attributes that are computed besides the centralities.
const CENTRE_DISTANCE: &str = "centre_distance";
const ARRIVAL_TIME: &str = "arrival_time";
const CHOSEN_MIRROR: &str = "chosen_mirror";

/// The work on the applications of one dataset. Each part is kept until its own inputs change.
#[derive(Default)]
pub struct Applications {
    settings: ApplicationSettings,
    weights: Option<Weights>,
    seed: u32,
    layout: Option<Layout>,
    /// The centralities and the arrival times, by name. They outlive a layout, but not its edges.
    measures: BTreeMap<&'static str, Work<Vec<f64>>>,
    aggregation: Option<Result<Work<Aggregation>>>,
    mirrors: Option<Result<Work<Mirrors>>>,
    /// Whether the graph may still have an attribute of mirror choices that are out of date.
    has_old_choices: bool,
}

/// An embedding, and what depends on its coordinates.
struct Layout {
    embedding: Rc<Embedding>,
    graph: Rc<Graph>,
    centre_distances: Vec<f64>,
    routing: Work<Routing>,
}

impl Applications {
    pub(super) fn configure(&mut self, State { uses: settings, embedding, .. }: &State) {
        let changed = (self.weights, self.seed) != (embedding.weights, embedding.seed);
        if changed {
            self.layout = None;
            self.measures.remove(ARRIVAL_TIME);
        }
        self.aggregation.take_if(|_| changed || self.settings.aggregation != settings.aggregation);
        self.has_old_choices |=
            self.mirrors.take_if(|_| changed || self.settings.mirrors != settings.mirrors).is_some();
        (self.settings, self.weights, self.seed) = (settings.clone(), embedding.weights, embedding.seed);
    }

    /// A slice of the work on a final result. It adds to `graph` those `wanted` attributes that are its to give.
    pub(super) fn step(
        &mut self,
        embedding: &Embedding,
        attributed: &mut AttributedGraph,
        data: &Dataset,
        wanted: &[&str],
    ) -> Progress {
        if std::mem::take(&mut self.has_old_choices) {
            attributed.network.node_attributes.0.retain(|attribute| attribute.name != CHOSEN_MIRROR);
            return Progress::Working(0.0);
        }
        let lacking: Vec<&str> = lacking(attributed).filter(|name| wanted.contains(name)).collect();
        let (shown, seed) = (self.settings.shown, self.seed);
        if shown.is_none() && lacking.is_empty() {
            return Progress::Done;
        }
        let old = self.layout.take_if(|layout| *layout.embedding != *embedding);
        if self.layout.is_none() && old.is_none_or(|old| old.graph.edges() != attributed.graph.edges()) {
            self.measures.clear();
        }
        let layout = self.layout.get_or_insert_with(|| {
            let (embedding, graph) = (Rc::new(embedding.clone()), Rc::new(attributed.graph.clone()));
            let centre_distances = centre_distances(&embedding, &graph);
            Layout { routing: Routing::start(embedding.clone(), seed), embedding, graph, centre_distances }
        });

        let is_wanted = |name: &str, by: Application| shown == Some(by) || lacking.contains(&name);
        let mut names = Vec::new();
        for centrality in
            Centrality::ALL.into_iter().filter(|one| is_wanted(one.name(), Application::Centrality))
        {
            self.measures.entry(centrality.name()).or_insert_with(|| centrality.start(layout.graph.clone()));
            names.push(centrality.name());
        }
        if is_wanted(ARRIVAL_TIME, Application::Spreading) {
            self.measures.entry(ARRIVAL_TIME).or_insert_with(|| spreading::start(layout.graph.clone(), seed));
            names.push(ARRIVAL_TIME);
        }
        let measures = self.measures.iter_mut().filter(|(name, _)| names.contains(*name));
        let mut jobs: Vec<&mut dyn Stepper> = measures.map(|(_, work)| work as _).collect();
        if shown == Some(Application::Routing) {
            jobs.push(&mut layout.routing);
        }
        // A result from a file has its lengths, though no setting says so.
        let weights = self.weights.or(embedding.lengths.as_ref().map(|_| Weights::Length));
        if shown == Some(Application::Aggregation) {
            let start = || Component::largest(data, weights)?.aggregate(&self.settings.aggregation, seed);
            jobs.extend(
                self.aggregation.get_or_insert_with(start).iter_mut().map(|work| work as &mut dyn Stepper),
            );
        }
        if is_wanted(CHOSEN_MIRROR, Application::Mirrors) {
            let start = || Component::largest(data, weights)?.choose_mirrors(&self.settings.mirrors, seed);
            jobs.extend(
                self.mirrors.get_or_insert_with(start).iter_mut().map(|work| work as &mut dyn Stepper),
            );
        }
        let count = jobs.len() as f64;
        for (done, job) in jobs.into_iter().enumerate() {
            if let Progress::Working(fraction) = job.step() {
                return Progress::Working((done as f64 + fraction) / count);
            }
        }
        for name in lacking {
            let attribute = self.values(name, attributed).map(|values| Attribute::new(name, values));
            attributed.network.node_attributes.0.extend(attribute);
        }
        Progress::Done
    }

    fn values(&self, name: &str, attributed: &AttributedGraph) -> Option<Values> {
        match name {
            CENTRE_DISTANCE => Some(Values::Numbers(self.layout.as_ref()?.centre_distances.clone())),
            CHOSEN_MIRROR => {
                let result = self.mirrors.as_ref()?.as_ref().ok()?.outcome()?;
                let label = |&node: &u32| {
                    (&attributed.network.ids[node as usize], attributed.network.label(node as usize))
                };
                let labels: BTreeMap<_, _> = attributed.nodes(&result.mirrors).iter().map(label).collect();
                let choices: BTreeMap<_, _> = result.embedding.nodes.iter().zip(&result.choices).collect();
                let chosen = |id: &String| Some((*labels.get(&choices.get(id)?.mirror)?).to_owned());
                Some(Values::Text(attributed.network.ids.iter().map(chosen).collect()))
            }
            _ => Some(Values::Numbers(self.measures.get(name)?.outcome()?.clone())),
        }
    }

    /// The animation over a final result, for the selected nodes.
    pub(super) fn animation(
        &self,
        embedding: &Embedding,
        attributed: &AttributedGraph,
        selected: &[u32],
    ) -> Option<Animation> {
        let traveller = match (self.settings.shown?, selected) {
            (Application::Routing, &[source, target]) => {
                let route = route(embedding, &attributed.graph, source, target);
                let shortest = paths::shortest_path(&attributed.graph, source, target).unwrap_or_default().0;
                Traveller::Packet { arrived: route.last() == Some(&target), route, shortest }
            }
            (Application::Spreading, _) => {
                let arrival = |Infection { node, from, time }| Arrival { node, from, time: time as f32 };
                Traveller::Wave(
                    self.outbreak(embedding, attributed, selected)?.into_iter().map(arrival).collect(),
                )
            }
            _ => return None,
        };
        Some(Animation { round: self.settings.round, traveller })
    }

    /// An outbreak from the node that was selected last or, with none, from the node nearest to the centre.
    fn outbreak(
        &self,
        embedding: &Embedding,
        attributed: &AttributedGraph,
        selected: &[u32],
    ) -> Option<Vec<Infection>> {
        let source = match *selected {
            [source] | [_, source] => source,
            [] => {
                let known = centre_distances(embedding, &attributed.graph).into_iter().zip(0..);
                known.filter(|node| !node.0.is_nan()).min_by(|a, b| a.0.total_cmp(&b.0))?.1
            }
            _ => return None,
        };
        Some(spreading::outbreak(&attributed.graph, source, self.seed, self.settings.round))
    }
}

/// The attributes that could be computed for a graph. An attribute of the file's own keeps its name.
fn lacking(attributed: &AttributedGraph) -> impl Iterator<Item = &'static str> {
    let names = Centrality::ALL.map(Centrality::name).into_iter().chain([
        CENTRE_DISTANCE,
        ARRIVAL_TIME,
        CHOSEN_MIRROR,
    ]);
    names.filter(move |name| attributed.attribute(Items::Nodes, name).is_none())
}

/// The attributes that a graph lacks, but would be given if a style asked for them.
pub(super) fn columns(attributed: &AttributedGraph) -> Vec<Column> {
    let column = |name: &str| Column {
        of: Items::Nodes,
        name: name.to_owned(),
        range: (name != CHOSEN_MIRROR).then_some([0.0, 1.0]),
        scale: if name == CHOSEN_MIRROR { ColorScale::Categorical } else { ColorScale::Linear },
    };
    lacking(attributed).map(column).collect()
}
