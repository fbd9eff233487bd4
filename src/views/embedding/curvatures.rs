//! The Ricci curvatures of an embedding's edges, which are computed once the layout is on screen.

use crate::curvature::{CurvatureJob, Idleness};
use crate::data::Graph;
use crate::embedding::Embedding;
use crate::task::{Progress, Stepper};

/// The work so far, with the edges that it is for.
#[derive(Default)]
pub struct EdgeCurvatures(Option<(Vec<[u32; 2]>, CurvatureJob)>);

impl EdgeCurvatures {
    /// The curvatures of a result's edges, if all are known.
    pub fn known_for(&self, embedding: &Embedding) -> Option<&[f64]> {
        let (edges, job) = self.0.as_ref()?;
        Some(job.values())
            .filter(|values| embedding.edges == *edges && values.iter().all(|value| !value.is_nan()))
    }

    /// A slice of the work; or `None` if the curvatures are neither `wanted` nor cheap.
    pub fn step(&mut self, embedding: &Embedding, graph: &Graph, wanted: bool) -> Option<Progress> {
        /// The sum of the transport problems' sizes that takes a few tens of milliseconds.
        const CHEAP: usize = 3_000_000;
        let size = |&[a, b]: &[u32; 2]| graph.neighbours(a).len().saturating_mul(graph.neighbours(b).len());
        if !wanted && graph.edges().iter().map(size).fold(0, usize::saturating_add) >= CHEAP {
            return None;
        }
        if self.0.as_ref().is_none_or(|known| known.0 != embedding.edges) {
            let unweighted = Graph::new(graph.node_count(), graph.edges().iter().copied());
            self.0 = CurvatureJob::new(unweighted, Idleness::Fixed(0.0))
                .ok()
                .map(|job| (embedding.edges.clone(), job));
        }
        self.0.as_mut().map(|known| known.1.step())
    }
}
