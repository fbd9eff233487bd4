//! The susceptible-infected process: each edge passes the infection on after a random wait of mean 1.

use std::rc::Rc;

use rand::RngExt;

use super::component::largest;
use super::work::{Work, each, sample};
use crate::data::Graph;
use crate::embedding::random;
use crate::task::Meter;

/// The infection of one node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Infection {
    pub node: u32,
    /// The neighbour that passed it on; at the source, the node itself.
    pub from: u32,
    /// The time since the source was infected.
    pub time: f64,
}

/// One outbreak, in order of time, by Gillespie's algorithm. Each `round` of a seed is another.
pub fn outbreak(graph: &Graph, source: u32, seed: u32, round: u32) -> Vec<Infection> {
    let mut random = random(seed, round.wrapping_add(1));
    let mut is_infected = vec![false; graph.node_count()];
    let (mut infections, mut time) = (Vec::new(), 0.0);
    // An edge stays here when its far end is infected by another. It then fires in vain, which changes no rate.
    let mut contacts = vec![[source; 2]];
    while !contacts.is_empty() {
        let [from, node] = contacts.swap_remove(random.random_range(0..contacts.len() as u32) as usize);
        if !std::mem::replace(&mut is_infected[node as usize], true) {
            infections.push(Infection { node, from, time });
            let susceptible = graph.neighbours(node).iter().filter(|&&next| !is_infected[next as usize]);
            contacts.extend(susceptible.map(|&next| [node, next]));
        }
        time -= libm::log(1.0 - random.random::<f64>()) / contacts.len() as f64;
    }
    infections
}

/// Starts to compute each node's mean time of infection, which is NaN outside the largest component.
pub fn start(graph: Rc<Graph>, seed: u32) -> Work<Vec<f64>> {
    Work::new(async move |meter| arrival_times(&graph, seed, meter).await)
}

/// Every node is the source equally often, unless the graph is so large that only a sample can be.
pub(super) async fn arrival_times(graph: &Graph, seed: u32, meter: &Meter) -> Vec<f64> {
    const MIN_OUTBREAKS: usize = 1000;
    const BUDGET: f64 = 5e9;
    let nodes = largest(graph);
    let work = 100 + 30 * graph.edges().len() + 10 * graph.node_count();
    let sources = sample(nodes.repeat(MIN_OUTBREAKS.div_ceil(nodes.len())), work, BUDGET, seed);
    let rounds: Vec<(u32, u32)> = sources.into_iter().zip(0..).collect();
    let mut times = vec![f64::NAN; graph.node_count()];
    nodes.iter().for_each(|&node| times[node as usize] = 0.0);
    let gather = |infections: Vec<Infection>| {
        infections.iter().for_each(|one| times[one.node as usize] += one.time / rounds.len() as f64);
    };
    each(&rounds, work, meter, |&(source, round)| outbreak(graph, source, seed, round), gather).await;
    times
}
