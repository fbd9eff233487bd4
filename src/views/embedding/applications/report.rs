//! What the panel of applications shows.

use serde::Serialize;

use super::{ARRIVAL_TIME, Applications};
use crate::data::paths;
use crate::embedding::Embedding;
use crate::embedding::applications::aggregation::Fidelity;
use crate::embedding::applications::centrality::Centrality;
use crate::embedding::applications::mirrors::Accuracy;
use crate::embedding::applications::routing::{Routing, route};
use crate::embedding::applications::statistics::rank_correlation;
use crate::error::Error;
use crate::scene::attributed_graph::AttributedGraph;
use crate::state::Application;

/// The outcome of the application that is shown.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum ApplicationReport {
    Routing {
        /// The means over all packets.
        routing: Routing,
        /// Some pairs of ids whose packet arrives.
        delivered: Vec<[String; 2]>,
        /// Some pairs of ids whose packet is lost.
        lost: Vec<[String; 2]>,
        /// The packet between the two selected nodes.
        packet: Option<Packet>,
    },
    Centrality {
        /// The rank correlation of each centrality with the distance from the centre.
        correlations: Vec<(Centrality, Option<f64>)>,
        /// The chosen centrality against the distance from the centre.
        plot: NodePlot,
    },
    Spreading {
        /// The label of the selected node.
        source: Option<String>,
        /// This outbreak's times against the distance from that node; or without one, the mean times against the
        /// distance from the centre.
        plot: NodePlot,
    },
    Aggregation {
        /// The ids of the border nodes.
        border: Vec<String>,
        /// The fidelity of the Big-Bang coordinates.
        big_bang: Fidelity,
        /// The fidelity of the baseline, which is spanning trees.
        spanning_trees: Fidelity,
    },
    Mirrors {
        /// The ids of the mirrors.
        mirrors: Vec<String>,
        /// The ids of the tracers.
        tracers: Vec<String>,
        /// The accuracy of the embedding, of paths through the tracers, and of the threshold rule.
        accuracies: [Accuracy; 3],
    },
    /// The data or the settings do not allow the application.
    Refused { cause: String },
}

/// One packet's fate.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Packet {
    /// How many hops it made.
    pub hops: u32,
    /// How many hops a shortest path has, if there is one.
    pub shortest_hops: Option<u32>,
    /// The label of the node where it is lost, unless it arrives.
    pub stuck_at: Option<String>,
}

/// Two numbers for each node.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct NodePlot {
    /// Each node's id, x and y. A large graph is sampled evenly.
    pub points: Vec<(String, f64, f64)>,
    /// The rank correlation over all nodes.
    pub correlation: Option<f64>,
}

impl NodePlot {
    fn new(attributed: &AttributedGraph, xs: &[f64], ys: &[f64]) -> Self {
        const MAX_POINTS: usize = 3000;
        let all = attributed.network.ids.iter().zip(xs.iter().zip(ys));
        let known = all.filter(|(_, (x, y))| x.is_finite() && y.is_finite());
        let sample = known.clone().step_by(known.count().div_ceil(MAX_POINTS).max(1));
        Self {
            points: sample.map(|(id, (&x, &y))| (id.clone(), x, y)).collect(),
            correlation: rank_correlation(xs, ys),
        }
    }
}

impl Applications {
    /// `None` until the work on the application that is shown is done.
    pub fn report(
        &self,
        embedding: &Embedding,
        attributed: &AttributedGraph,
        selected: &[u32],
    ) -> Option<ApplicationReport> {
        let layout =
            self.layout.as_ref().filter(|layout| layout.embedding.nodes == attributed.network.ids)?;
        let graph = &*layout.graph;
        let label = |node: u32| attributed.label(node as usize).into_owned();
        let refused = |error: &Error| Some(ApplicationReport::Refused { cause: error.cause.clone() });
        Some(match self.settings.shown? {
            Application::Routing => {
                let routing = layout.routing.outcome()?.clone();
                let ids = |pair: &[u32; 2]| pair.map(|node| attributed.network.ids[node as usize].clone());
                let [delivered, lost] =
                    routing.examples.each_ref().map(|pairs| pairs.iter().map(ids).collect());
                let packet = <[u32; 2]>::try_from(selected).ok().map(|[source, target]| {
                    let route = route(&layout.embedding, graph, source, target);
                    Packet {
                        hops: route.len() as u32 - 1,
                        shortest_hops: paths::shortest_path(graph, source, target)
                            .map(|path| path.0.len() as u32 - 1),
                        stuck_at: route.last().copied().filter(|&last| last != target).map(label),
                    }
                });
                ApplicationReport::Routing { routing, delivered, lost, packet }
            }
            Application::Centrality => {
                let values = |centrality: Centrality| self.measures.get(centrality.name())?.outcome();
                let correlation = |one| Some((one, rank_correlation(&layout.centre_distances, values(one)?)));
                ApplicationReport::Centrality {
                    correlations: Centrality::ALL.into_iter().map(correlation).collect::<Option<_>>()?,
                    plot: NodePlot::new(
                        attributed,
                        &layout.centre_distances,
                        values(self.settings.centrality)?,
                    ),
                }
            }
            Application::Spreading if matches!(selected.len(), 1 | 2) => {
                let source = selected[selected.len() - 1];
                let mut times = vec![f64::NAN; graph.node_count()];
                self.outbreak(embedding, attributed, selected)?
                    .iter()
                    .for_each(|one| times[one.node as usize] = one.time);
                let distance = |node| embedding.scale * embedding.distance(source as usize, node);
                let distances: Vec<f64> = (0..times.len()).map(distance).collect();
                ApplicationReport::Spreading {
                    source: Some(label(source)),
                    plot: NodePlot::new(attributed, &distances, &times),
                }
            }
            Application::Spreading => {
                let times = self.measures.get(ARRIVAL_TIME)?.outcome()?;
                ApplicationReport::Spreading {
                    source: None,
                    plot: NodePlot::new(attributed, &layout.centre_distances, times),
                }
            }
            Application::Aggregation => match self.aggregation.as_ref()? {
                Err(error) => refused(error)?,
                Ok(work) => {
                    let result = work.outcome()?;
                    let (big_bang, spanning_trees) = (result.big_bang, result.spanning_trees);
                    ApplicationReport::Aggregation {
                        border: result.embedding.nodes.clone(),
                        big_bang,
                        spanning_trees,
                    }
                }
            },
            Application::Mirrors => match self.mirrors.as_ref()? {
                Err(error) => refused(error)?,
                Ok(work) => {
                    let result = work.outcome()?;
                    ApplicationReport::Mirrors {
                        mirrors: result.mirrors.clone(),
                        tracers: result.tracers.clone(),
                        accuracies: [result.euclidean, result.additive, result.threshold],
                    }
                }
            },
        })
    }
}
