//! Predicted delay at every point of a map, from a regular grid of new places.

use std::rc::Rc;

use crate::data::Position;
use crate::manifold::{MeshFrame, quantile};
use crate::prediction::model::PredictionTargets;
use crate::prediction::{Destinations, PredictionPlace, Predictions};
use crate::scene::projection::ScenePoint;
use crate::scene::relief::{GLOBE_TO_SQUARE, SIDE, resample};
use crate::task::Meter;

/// Points along a side of the grid: every other sample of the relief.
const GRID: usize = SIDE / 2 + 1;

/// A predictor, prepared for the points of one map and for the data's places.
pub struct DelayGrid {
    pub predictions: Rc<Predictions>,
    pub places: Destinations,
    frame: MeshFrame,
    points: PredictionTargets,
    /// The point of the grid that is nearest to each measured place on the map.
    near_places: Vec<usize>,
}

/// What a new site at each sample of the relief would see of one origin, laid out as the relief is.
pub struct DelayField {
    pub predicted_ms: Vec<f64>,
    /// From 1 where the interval is no wider than usual, down to 0 where it is far wider, or at the end of the map.
    pub confidence: Vec<f64>,
}

impl DelayGrid {
    pub async fn new(predictions: Rc<Predictions>, frame: MeshFrame, meter: &Meter) -> Self {
        let (stretch, last) =
            (if frame.globe { GLOBE_TO_SQUARE } else { ScenePoint::ONE }, (GRID - 1) as f64);
        let position = |index: usize| {
            let on_square = ScenePoint::new((index / GRID) as f64, (index % GRID) as f64) / last - 0.5;
            frame.from_mesh((on_square / stretch).into())
        };
        let positions: Vec<Position> = (0..GRID * GRID).map(position).collect();
        let measured = predictions.data.places.iter().filter(|place| place.is_measured);
        let cells = measured
            .map(|place| ((ScenePoint::from(frame.to_mesh(place.position)) * stretch + 0.5) * last).round());
        let on_grid = cells.filter(|cell| cell.min_element() >= 0.0 && cell.max_element() <= last);
        Self {
            near_places: on_grid.map(|cell| cell.x as usize * GRID + cell.y as usize).collect(),
            points: meter.part(0.9, predictions.points(&positions, meter)).await,
            places: predictions.destinations(predictions.data.places.clone(), meter).await,
            predictions,
            frame,
        }
    }

    /// About how many nanoseconds a [`Self::field`] takes.
    pub fn field_work(&self) -> usize {
        GRID * GRID * self.predictions.work_per_destination()
    }

    pub fn field(&self, origin: &PredictionPlace) -> DelayField {
        /// The colours begin to fade where an interval is relatively wider than at this fraction of the places.
        const USUAL: f64 = 0.9;
        /// They have faded away where it is wider than that by this factor.
        const UNSURE: f64 = 1.8;
        let estimates = self.predictions.predictor.estimates(origin.endpoint, &self.points);
        let at_places = |values: &[f64], fraction: f64| {
            quantile(&mut self.near_places.iter().map(|&point| values[point]).collect::<Vec<_>>(), fraction)
                .unwrap_or(1.0)
        };
        let predicted_ms: Vec<f64> = estimates.iter().map(|estimate| estimate.predicted_ms).collect();
        // Without this, the origin's own surroundings would count as unsure for a few milliseconds.
        let slack_ms = at_places(&predicted_ms, 0.5).max(f64::MIN_POSITIVE);
        let widths: Vec<f64> =
            estimates.iter().map(|own| (own.high_ms - own.low_ms) / (own.predicted_ms + slack_ms)).collect();
        let usual = at_places(&widths, USUAL).max(1e-6);
        let confidence = |(index, width): (usize, &f64)| {
            ((UNSURE - width / usual) / (UNSURE - 1.0)).clamp(0.0, 1.0) * self.inwardness(index)
        };
        let confidence: Vec<f64> = widths.iter().enumerate().map(confidence).collect();
        DelayField { predicted_ms: resample(GRID, &predicted_ms), confidence: resample(GRID, &confidence) }
    }

    /// It falls from 1 to 0 towards the edge of a map, beyond which nothing is predicted. The globe has no edge.
    fn inwardness(&self, index: usize) -> f64 {
        /// In points of the grid. No place is within a tenth of the side from the edge.
        const MARGIN: f64 = 7.0;
        let [x, y] = [index / GRID, index % GRID].map(|at| (at.min(GRID - 1 - at) as f64 / MARGIN).min(1.0));
        if self.frame.globe { 1.0 } else { x * y }
    }
}
