//! The `geodesica/navigation` result: how well an embedding routes, and what its centre means.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Component;
use super::centrality::{self, Centrality, centre_distances};
use super::routing::Routing;
use super::spreading::arrival_times;
use super::statistics::{Moments, rank_correlation};
use super::work::{Work, each, follow, sample};
use crate::data::{Dataset, paths};
use crate::embedding::{Embedding, Pipeline, Settings};
use crate::error::Result;
use crate::task::Meter;

/// The measures of the largest component. Values for nodes are in the order of the embedding's nodes.
#[derive(Clone, Debug, Serialize)]
pub struct Navigation {
    /// Always `geodesica/navigation`.
    pub format: &'static str,
    /// The version of the format: 1.
    pub version: u32,
    /// The number of dimensions of the space.
    pub dimensions: u32,
    /// The embedding's distortion.
    pub relative_error: f64,
    /// The correlation of distances in the graph and in the space; `None` if either are all equal.
    pub pearson: Option<f64>,
    /// How greedy routing fares.
    #[serde(flatten)]
    pub routing: Routing,
    /// Each node's distance from the centre.
    pub centre_distance: Vec<f64>,
    /// Each node's mean time of infection.
    pub arrival_time: NodeMeasure,
    pub centralities: BTreeMap<Centrality, NodeMeasure>,
    /// When closeness and betweenness are estimates, from how many nodes they were measured.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub centrality_sources: Option<u32>,
    /// The embedding that was measured.
    pub embedding: Embedding,
}

/// A number for each node.
#[derive(Clone, Debug, Serialize)]
pub struct NodeMeasure {
    /// Its rank correlation with the distance from the centre; `None` if either is the same for all nodes.
    pub correlation: Option<f64>,
    pub values: Vec<f64>,
}

/// The weights are the component's, whatever `settings` say.
pub(super) fn start(component: Component, settings: &Settings) -> Result<Work<Navigation>> {
    let (dimensions, seed) = (settings.dimensions, settings.seed);
    let mut pipeline = Pipeline::new(&Dataset::Network(component.network.clone()))?;
    pipeline.configure(&Settings { weights: Some(component.metric.weights), ..settings.clone() })?;
    Ok(Work::new(async move |meter| {
        meter.part(0.6, follow(&mut pipeline, meter)).await;
        let embedding = pipeline.current().expect("a finished pipeline has a result");
        drop(pipeline);
        let graph = &embedding.graph();
        let centre_distance = centre_distances(&embedding, graph);
        let measure = |values: Vec<f64>| NodeMeasure {
            correlation: rank_correlation(&centre_distance, &values),
            values,
        };
        let pearson = meter.part(0.05, distance_correlation(&component, &embedding, seed, meter)).await;
        let routing = meter.part(0.25, Routing::of(&embedding, graph, seed, meter)).await;
        let arrival_time = measure(meter.part(0.4, arrival_times(graph, seed, meter)).await);
        let mut centralities = BTreeMap::new();
        for centrality in Centrality::ALL {
            centralities.insert(centrality, measure(meter.part(0.2, centrality.of(graph, meter)).await));
        }
        let sources = centrality::sources(graph).len();
        Navigation {
            format: "geodesica/navigation",
            version: 1,
            dimensions,
            relative_error: embedding.quality.distortion,
            pearson,
            routing,
            centre_distance,
            arrival_time,
            centralities,
            centrality_sources: (sources < graph.node_count()).then_some(sources as u32),
            embedding,
        }
    }))
}

async fn distance_correlation(
    component: &Component,
    embedding: &Embedding,
    seed: u32,
    meter: &Meter,
) -> Option<f64> {
    const MAX_PAIRS: f64 = 4e6;
    let (graph, rule) = (&*component.metric.graph, component.metric.rule);
    let sources = sample((0..graph.node_count() as u32).collect(), graph.node_count(), MAX_PAIRS, seed);
    let from = |&source: &u32| {
        let others = rule.distances_from(graph, source).into_iter().enumerate();
        let others = others.filter(|&(node, _)| node != source as usize);
        let pairs: Vec<_> =
            others.map(|(node, given)| [given, embedding.distance(source as usize, node)]).collect();
        Moments::of(pairs.iter().copied())
    };
    let mut all = Moments::default();
    each(&sources, paths::search_work(graph) + 100 * graph.node_count(), meter, from, |one| all.join(one))
        .await;
    all.correlation()
}
