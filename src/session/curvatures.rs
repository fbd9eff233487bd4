//! The Ricci curvatures of an embedding's edges, which are computed once the layout is on screen.

use crate::curvature::{CurvatureJob, Idleness};
use crate::data::Graph;
use crate::scene::subject::{Analysis, Subject};
use crate::task::{Progress, Stepper};

/// The work so far, with the edges that it is for.
#[derive(Default)]
pub struct Curvatures(Option<(Vec<[u32; 2]>, CurvatureJob)>);

impl Curvatures {
    /// Those of a result's edges, if all are known.
    pub fn known_for(&self, analysis: &Analysis) -> Option<&[f64]> {
        let (edges, job) = self.0.as_ref()?;
        let are_same = matches!(analysis, Analysis::Embedding(embedding) if embedding.edges == *edges);
        Some(job.values()).filter(|values| are_same && values.iter().all(|value| !value.is_nan()))
    }

    /// A slice of the work; or `None` if the subject has them, or they are neither `wanted` nor cheap.
    pub fn step(&mut self, subject: &Subject, wanted: bool) -> Option<Progress> {
        /// The sum of the transport problems' sizes that takes a few tens of milliseconds.
        const CHEAP: usize = 3_000_000;
        let Subject { analysis: Analysis::Embedding(embedding), graph, has_curvatures: false, .. } = subject
        else {
            return None;
        };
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
