//! The curvature of every edge, a slice at a time and on every thread.

use std::ops::Range;
use std::sync::Mutex;

use super::distances::DistanceLabels;
use super::{Idleness, check_lengths, hops, lengths};
use crate::data::Graph;
use crate::error::Result;
use crate::task::{Progress, Stepper};

/// The work of one batch, in the units of [`work`]: a millisecond or so.
const BATCH_WORK: u64 = 40_000;
/// Batches for each thread in a slice: enough to even out their differences.
const BATCHES_PER_SLICE: usize = 16;
/// The fraction of the progress bar that the distance labelling takes, in a graph with lengths.
const LABELLING_PROGRESS: f64 = 0.3;

/// An edge, seen from the end that has more neighbours.
#[derive(Clone, Copy)]
struct EdgeTask {
    centre: u32,
    other: u32,
    edge: u32,
}

/// One thread's memory, which is reused from edge to edge and never affects a value.
#[derive(Default)]
struct Solvers {
    hops: hops::HopSolver,
    lengths: lengths::TransportSolver,
}

/// Computes the curvature of each edge of a graph.
pub struct CurvatureJob {
    graph: Graph,
    idleness: Idleness,
    /// Only a graph with lengths needs distance labels.
    distances: Option<DistanceLabels>,
    /// Ordered by centre, so that a centre's edges share its neighbourhood.
    tasks: Vec<EdgeTask>,
    finished_tasks: usize,
    solvers: Vec<Mutex<Solvers>>,
    values: Vec<f64>,
}

impl CurvatureJob {
    /// Refuses an idleness outside [0, 1], and the lengths that [`check_lengths`] refuses.
    pub fn new(graph: Graph, idleness: Idleness) -> Result<Self> {
        if let Idleness::Fixed(fraction) = idleness {
            Idleness::fixed(fraction)?;
        }
        check_lengths(&graph, |node| node)?;
        let rank = |node| (graph.neighbours(node).len(), node);
        let mut tasks = Vec::with_capacity(graph.edges().len());
        for centre in 0..graph.node_count() as u32 {
            let edges = graph.neighbours(centre).iter().zip(graph.incident_edges(centre));
            let own = edges.filter(|&(&other, _)| rank(other) < rank(centre));
            tasks.extend(own.map(|(&other, &edge)| EdgeTask { centre, other, edge }));
        }
        Ok(Self {
            idleness,
            distances: graph.lengths().map(|lengths| DistanceLabels::new(&graph, lengths)),
            finished_tasks: 0,
            solvers: (0..threads::count()).map(|_| Mutex::default()).collect(),
            values: vec![f64::NAN; tasks.len()],
            tasks,
            graph,
        })
    }

    /// Leaves out all but the first few of `graph.edges()`. Call it before the first step.
    pub fn keep_first(&mut self, edges: usize) {
        self.tasks.retain(|task| (task.edge as usize) < edges);
    }

    /// The curvature of each of `graph.edges()`: NaN until that edge's turn has come.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The ranges of tasks that make up the next slice.
    fn next_batches(&self) -> Vec<Range<usize>> {
        let mut batches = Vec::new();
        let mut end = self.finished_tasks;
        while end < self.tasks.len() && batches.len() < BATCHES_PER_SLICE * self.solvers.len() {
            let (start, mut total) = (end, 0);
            while end < self.tasks.len() && total < BATCH_WORK {
                total += work(&self.graph, self.tasks[end]);
                end += 1;
            }
            batches.push(start..end);
        }
        batches
    }

    fn solve(&self, batch: &Range<usize>) -> Vec<f64> {
        let solvers =
            &mut *self.solvers[threads::index() % self.solvers.len()].lock().expect("no solver panics");
        let odds = self.idleness.odds();
        let ratios = self.tasks[batch.clone()].iter().map(|task| match &self.distances {
            None => solvers.hops.ratio(&self.graph, task.centre, task.other, odds),
            Some(distances) => solvers.lengths.ratio(&self.graph, distances, task.centre, task.other, odds),
        });
        ratios.map(|ratio| self.idleness.curvature(ratio)).collect()
    }
}

impl Stepper for CurvatureJob {
    fn step(&mut self) -> Progress {
        if let Some(distances) = &mut self.distances
            && let Progress::Working(fraction) = distances.build(&self.graph)
        {
            return Progress::Working(LABELLING_PROGRESS * fraction);
        }
        let solved = threads::map(&self.next_batches(), |batch| self.solve(batch));
        for value in solved.into_iter().flatten() {
            self.values[self.tasks[self.finished_tasks].edge as usize] = value;
            self.finished_tasks += 1;
        }
        if self.finished_tasks == self.tasks.len() {
            return Progress::Done;
        }
        let start = if self.distances.is_some() { LABELLING_PROGRESS } else { 0.0 };
        Progress::Working(start + (1.0 - start) * self.finished_tasks as f64 / self.tasks.len() as f64)
    }
}

/// Roughly what an edge costs, in units of some 25 ns.
fn work(graph: &Graph, task: EdgeTask) -> u64 {
    let degree = |node| graph.neighbours(node).len() as u64;
    if graph.lengths().is_some() {
        return 4 * (degree(task.centre) + 1) * (degree(task.other) + 1);
    }
    let two_hop_paths: u64 = graph.neighbours(task.other).iter().map(|&node| degree(node)).sum();
    16 + degree(task.centre) + two_hop_paths / 4
}

#[cfg(feature = "threads")]
mod threads {
    use rayon::prelude::*;

    pub use rayon::current_num_threads as count;

    pub fn index() -> usize {
        rayon::current_thread_index().unwrap_or(0)
    }

    pub fn map<T: Sync, U: Send>(items: &[T], apply: impl Fn(&T) -> U + Sync + Send) -> Vec<U> {
        items.par_iter().with_max_len(1).map(apply).collect()
    }
}

#[cfg(not(feature = "threads"))]
mod threads {
    pub fn count() -> usize {
        1
    }

    pub fn index() -> usize {
        0
    }

    pub fn map<T, U>(items: &[T], apply: impl Fn(&T) -> U) -> Vec<U> {
        items.iter().map(apply).collect()
    }
}
