//! Solves the frames of a series, several at a time, and compares each with its baseline.

use std::collections::HashSet;

use super::difference::DifferenceBaseline;
use crate::manifold::Pipeline;
use crate::manifold::findings::changes;
use crate::manifold::result::{Dropped, Manifold};
use crate::task::{self, Progress, Stepper};

pub(super) struct FrameSolver {
    /// `None` for a frame that is unfinished, unneeded or taken.
    pub frames: Vec<Option<Manifold>>,
    running: Vec<(usize, Pipeline)>,
    /// The first frame that has not been compared with those before it.
    pub compared: usize,
}

impl FrameSolver {
    /// The frames before `first` are made only as far as they are its baseline.
    pub fn new(count: usize, first: usize) -> Self {
        Self { frames: vec![None; count], running: Vec::new(), compared: first }
    }

    /// The first frame that is still to be compared, or is in the baseline of one.
    pub fn first_needed(&self) -> usize {
        *DifferenceBaseline::Median.frames(self.compared).start()
    }

    /// Does a slice of as many frames as there are threads: the first unfinished ones of some `snapshots`.
    pub fn advance(&mut self, median: &Pipeline, snapshots: impl Iterator<Item = usize>) {
        let Some((validated, clusters)) = median.stages() else { return };
        for snapshot in snapshots {
            let is_begun =
                self.frames[snapshot].is_some() || self.running.iter().any(|run| run.0 == snapshot);
            if !is_begun && self.running.len() < task::threads() {
                self.running.push((snapshot, median.for_snapshot(clusters.at(validated, snapshot))));
            }
        }
        let slice = |(snapshot, pipeline): &mut (usize, Pipeline)| {
            let mut manifold = (pipeline.step() == Progress::Done).then(|| pipeline.current())??;
            drop_unmeasured_places(&mut manifold);
            Some((*snapshot, manifold))
        };
        #[cfg(feature = "threads")]
        let finished: Vec<_> = {
            use rayon::prelude::*;
            self.running.par_iter_mut().filter_map(slice).collect()
        };
        #[cfg(not(feature = "threads"))]
        let finished: Vec<_> = self.running.iter_mut().filter_map(slice).collect();
        for (snapshot, manifold) in finished {
            self.running.retain(|run| run.0 != snapshot);
            self.frames[snapshot] = Some(manifold);
        }
    }

    /// Lists the changes of the first frame that has not been compared yet, if it and its baseline are finished.
    pub fn compare(&mut self) {
        if self.frames[self.first_needed()..self.compared].iter().any(Option::is_none) {
            return;
        }
        let Some(now) = &self.frames[self.compared] else { return };
        let found =
            changes(now, self.frames[DifferenceBaseline::Median.frames(self.compared)].iter().flatten());
        if let Some(Manifold { findings, .. }) = &mut self.frames[self.compared] {
            (findings.changes, findings.changed_pairs) = found;
        }
        self.compared += 1;
    }
}

/// Drops the places that have no delay, unless they are all that there is.
fn drop_unmeasured_places(manifold: &mut Manifold) {
    let mut absent: HashSet<String> = manifold.places.iter().map(|place| place.id.clone()).collect();
    for pair in manifold.pairs.iter().filter(|pair| pair.rtt_ms.is_some()) {
        absent.remove(&pair.source);
        absent.remove(&pair.target);
    }
    if absent.is_empty() || absent.len() == manifold.places.len() {
        return;
    }
    manifold.pairs.retain(|pair| !absent.contains(&pair.source) && !absent.contains(&pair.target));
    let absent = manifold.places.extract_if(.., |place| absent.contains(&place.id));
    manifold.dropped.extend(absent.flat_map(Dropped::unmeasured));
}
