//! What the panel of uses shows.

use serde::Serialize;

use super::{ARRIVAL_TIME, Use};
use crate::data::paths;
use crate::embedding::applications::aggregation::Fidelity;
use crate::embedding::applications::centrality::Centrality;
use crate::embedding::applications::mirrors::Accuracy;
use crate::embedding::applications::routing::{Routing, route};
use crate::embedding::applications::statistics::rank_correlation;
use crate::error::Error;
use crate::scene::subject::Subject;
use crate::session::Workspace;

/// The outcome of the use that is shown.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum UseReport {
    /// Of greedy routing.
    Routing {
        /// Over all packets.
        routing: Routing,
        /// Some pairs of ids whose packet arrives.
        delivered: Vec<[String; 2]>,
        /// Some whose packet does not.
        lost: Vec<[String; 2]>,
        /// The packet between the two selected nodes.
        packet: Option<Packet>,
    },
    /// Of the centralities.
    Centrality {
        /// The rank correlation of each with the distance from the centre.
        correlations: Vec<(Centrality, Option<f64>)>,
        /// The chosen one against that distance.
        plot: NodePlot,
    },
    /// Of an infection.
    Spreading {
        /// The label of the selected node.
        source: Option<String>,
        /// This outbreak's times against the distance from that node; or without one, the mean times against the
        /// distance from the centre.
        plot: NodePlot,
    },
    /// Of aggregation.
    Aggregation {
        /// The ids of the border nodes.
        border: Vec<String>,
        /// Of the coordinates.
        big_bang: Fidelity,
        /// Of the baseline.
        spanning_trees: Fidelity,
    },
    /// Of choosing mirrors.
    Mirrors {
        /// Their ids.
        mirrors: Vec<String>,
        /// Their ids.
        tracers: Vec<String>,
        /// Of the embedding, of the ways through the tracers, and of the threshold rule.
        accuracies: [Accuracy; 3],
    },
    /// The data or the settings do not allow it.
    Refused {
        /// Why.
        cause: String,
    },
}

/// One packet's fate.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Packet {
    /// How many it made.
    pub hops: u32,
    /// How many a shortest path has, if there is one.
    pub shortest_hops: Option<u32>,
    /// The label of the node where it is lost, unless it arrives.
    pub stuck_at: Option<String>,
}

/// Two numbers for each node.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct NodePlot {
    /// An id, x and y; of a large graph, an even sample.
    pub points: Vec<(String, f64, f64)>,
    /// The rank correlation over all nodes.
    pub correlation: Option<f64>,
}

impl NodePlot {
    fn new(subject: &Subject, xs: &[f64], ys: &[f64]) -> Self {
        const MAX_POINTS: usize = 3000;
        let all = subject.network.ids.iter().zip(xs.iter().zip(ys));
        let known = all.filter(|(_, (x, y))| x.is_finite() && y.is_finite());
        let sample = known.clone().step_by(known.count().div_ceil(MAX_POINTS).max(1));
        Self {
            points: sample.map(|(id, (&x, &y))| (id.clone(), x, y)).collect(),
            correlation: rank_correlation(xs, ys),
        }
    }
}

impl Workspace {
    /// `None` until the work on the use that is shown is done.
    pub fn use_report(&self) -> Option<UseReport> {
        let (subject, uses) = (self.result()?, &self.uses);
        let layout = uses.layout.as_ref().filter(|layout| layout.embedding.nodes == subject.network.ids)?;
        let (selected, graph) = (subject.nodes(&self.selection), &*layout.graph);
        let label = |node: u32| subject.network.label(node as usize).to_owned();
        let refused = |error: &Error| Some(UseReport::Refused { cause: error.cause.clone() });
        Some(match uses.settings.shown? {
            Use::Routing => {
                let routing = layout.routing.outcome()?.clone();
                let ids = |pair: &[u32; 2]| pair.map(|node| subject.network.ids[node as usize].clone());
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
                UseReport::Routing { routing, delivered, lost, packet }
            }
            Use::Centrality => {
                let values = |centrality: Centrality| uses.measures.get(centrality.name())?.outcome();
                let correlation = |one| Some((one, rank_correlation(&layout.centre_distances, values(one)?)));
                UseReport::Centrality {
                    correlations: Centrality::ALL.into_iter().map(correlation).collect::<Option<_>>()?,
                    plot: NodePlot::new(subject, &layout.centre_distances, values(uses.settings.centrality)?),
                }
            }
            Use::Spreading if matches!(selected.len(), 1 | 2) => {
                let (embedding, source) = (&layout.embedding, selected[selected.len() - 1]);
                let mut times = vec![f64::NAN; graph.node_count()];
                uses.outbreak(subject, &selected)?.iter().for_each(|one| times[one.node as usize] = one.time);
                let distance = |node| embedding.scale * embedding.distance(source as usize, node);
                let distances: Vec<f64> = (0..times.len()).map(distance).collect();
                UseReport::Spreading {
                    source: Some(label(source)),
                    plot: NodePlot::new(subject, &distances, &times),
                }
            }
            Use::Spreading => {
                let times = uses.measures.get(ARRIVAL_TIME)?.outcome()?;
                UseReport::Spreading {
                    source: None,
                    plot: NodePlot::new(subject, &layout.centre_distances, times),
                }
            }
            Use::Aggregation => match uses.aggregation.as_ref()? {
                Err(error) => refused(error)?,
                Ok(work) => {
                    let result = work.outcome()?;
                    let (big_bang, spanning_trees) = (result.big_bang, result.spanning_trees);
                    UseReport::Aggregation {
                        border: result.embedding.nodes.clone(),
                        big_bang,
                        spanning_trees,
                    }
                }
            },
            Use::Mirrors => match uses.mirrors.as_ref()? {
                Err(error) => refused(error)?,
                Ok(work) => {
                    let result = work.outcome()?;
                    UseReport::Mirrors {
                        mirrors: result.mirrors.clone(),
                        tracers: result.tracers.clone(),
                        accuracies: [result.euclidean, result.additive, result.threshold],
                    }
                }
            },
        })
    }
}
