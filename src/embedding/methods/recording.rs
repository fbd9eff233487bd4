//! A recording of a simulation, from which the app replays it.

use serde::{Deserialize, Serialize};

use crate::embedding::points::Points;

/// A point in the course of a Big-Bang Simulation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Simulation {
    /// How often the forces have been computed.
    pub steps: u32,
    /// The phase, from 1 to 4.
    pub phase: u32,
    /// For a frame before the end: the radius, along the first two axes, that holds the whole simulation.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reach: Option<f64>,
}

/// Some of the steps of a run: each of the first, when the particles are fastest, and then ever fewer.
#[derive(Default)]
pub struct Recording {
    frames: Vec<(Simulation, Points)>,
}

impl Recording {
    /// A run with more coordinates is not kept, since its frames would take over 50 MB.
    const MAX_COORDINATES: usize = 40_000;

    pub fn record(&mut self, simulation: Simulation, points: &Points) {
        let is_due =
            self.frames.last().is_none_or(|(last, _)| simulation.steps > last.steps + last.steps / 30);
        if is_due && points.values.len() <= Self::MAX_COORDINATES {
            self.frames.push((simulation, points.clone()));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.frames.is_empty()
    }

    pub fn points_mut(&mut self) -> impl Iterator<Item = &mut Points> {
        self.frames.iter_mut().map(|frame| &mut frame.1)
    }

    /// The frame at a fraction of the recording, which must be below 1.
    pub fn at(&self, progress: f64) -> Option<(Simulation, &Points)> {
        let (simulation, points) = self.frames.get((progress * self.frames.len() as f64) as usize)?;
        let reach = self.frames.iter().map(|frame| frame.1.radius()).reduce(f64::max);
        Some((Simulation { reach, ..*simulation }, points))
    }
}
