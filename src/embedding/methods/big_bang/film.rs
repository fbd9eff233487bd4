//! A Big-Bang Simulation as it was seen, so that it can be played again.

use super::BigBangRun;
use crate::embedding::points::Points;
use crate::embedding::result::Simulation;

/// Some of the steps of a run: each of the first, when the particles are fastest, and then ever fewer.
#[derive(Default)]
pub struct Recording {
    frames: Vec<(Simulation, Points)>,
}

impl Recording {
    /// A run with more coordinates is not kept, since its frames would take over 50 MB.
    const MAX_COORDINATES: usize = 40_000;

    pub fn record(&mut self, &BigBangRun { ref points, steps, phase }: &BigBangRun) {
        let is_due = self.frames.last().is_none_or(|(last, _)| steps > last.steps + last.steps / 30);
        if is_due && points.values.len() <= Self::MAX_COORDINATES {
            self.frames.push((Simulation { steps, phase, reach: None }, points.clone()));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.frames.is_empty()
    }

    pub fn points_mut(&mut self) -> impl Iterator<Item = &mut Points> {
        self.frames.iter_mut().map(|frame| &mut frame.1)
    }

    /// The frame at a share of the film below 1.
    pub fn at(&self, moment: f64) -> Option<(Simulation, &Points)> {
        let (simulation, points) = self.frames.get((moment * self.frames.len() as f64) as usize)?;
        let reach = self.frames.iter().map(|frame| frame.1.radius()).reduce(f64::max);
        Some((Simulation { reach, ..*simulation }, points))
    }
}
