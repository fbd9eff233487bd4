//! Predicted delay at every point of a map, from a regular grid of new places.

use std::rc::Rc;

use glam::DVec3;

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
    /// Each point of the grid in space, and its straight distance to the nearest measured place.
    gaps: Vec<(DVec3, f64)>,
    /// How far the measured places are from each other, and so how far from one the validation speaks for.
    spacing: f64,
}

/// What a new site at each sample of the relief would see of one origin, laid out as the relief is.
pub struct DelayField {
    pub predicted_ms: Vec<f64>,
    /// From 1 where the interval is no wider than usual, towards 0 where it is far wider, far from any measured
    /// place, or at the end of the map.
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
        let (metric, mut gaps) = (&predictions.data.observations.metric, Vec::new());
        for point in positions.iter().map(|&position| metric.point(position)) {
            gaps.push((point, distance_to_nearest(point, &metric.points, 0.0)));
            meter.spend(metric.points.len()).await;
        }
        Self {
            gaps,
            spacing: spacing(&metric.points),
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
        /// They have half faded at so many spacings from the origin and from every measured place.
        const HALF_FADED: f64 = 1.8;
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
        let own = self.predictions.data.metric.point(origin.position);
        let confidence = |(index, width): (usize, &f64)| {
            let (point, gap) = self.gaps[index];
            let remoteness = gap.min(point.distance(own)) / (HALF_FADED * self.spacing);
            (usual / width).min(1.0) / (1.0 + remoteness.powi(4)) * self.inwardness(index)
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

/// The straight distance from a point to the nearest of some others that is at least so far away.
fn distance_to_nearest(point: DVec3, others: &[DVec3], at_least: f64) -> f64 {
    let squares = others.iter().map(|other| other.distance_squared(point));
    squares.filter(|&square| square >= at_least * at_least).fold(f64::INFINITY, f64::min).sqrt()
}

/// Nine in ten of some places have another within this straight distance, not counting those in their own city.
fn spacing(places: &[DVec3]) -> f64 {
    /// As fractions of the places' extent: what counts as one city, and the least spacing.
    const CITY: f64 = 0.01;
    const LEAST: f64 = 0.06;
    let extent = places.iter().map(|place| place.distance(places[0])).fold(f64::MIN_POSITIVE, f64::max);
    let mut gaps: Vec<f64> =
        places.iter().map(|&place| distance_to_nearest(place, places, CITY * extent)).collect();
    quantile(&mut gaps, 0.9).unwrap_or(0.0).clamp(LEAST * extent, extent)
}
