//! Scores the latency fit's surface on the pairs that the predictor's validation hid.

use super::model::{MethodScore, PredictionMethod};
use super::predictions::Predictions;
use crate::data::{Coordinates, Dataset, Latencies, Measurement, Place, Position, Snapshot};
use crate::geometry::earth;
use crate::manifold::{Fitting, Pipeline, Settings, Speed};
use crate::task::{Meter, Progress, SLICE, Stepper};

/// The error of a surface with access delays that is fitted to the other pairs. `None` if no pairs were hidden, or if
/// no surface predicts all of them.
pub async fn surface_score(predictions: &Predictions, meter: &Meter) -> Option<MethodScore> {
    let (hidden, observations) =
        (&predictions.predictor.validation().pairs.as_ref()?.hidden, &predictions.data.observations);
    let (metric, mut is_hidden) = (&observations.metric, vec![false; observations.pairs.len()]);
    hidden.iter().for_each(|&pair| is_hidden[pair as usize] = true);
    let known = observations.pairs.iter().zip(&is_hidden).filter(|pair| !pair.1);
    let measurements = known.map(|(pair, _)| Measurement {
        source: pair.ends[0],
        target: pair.ends[1],
        rtt_ms: pair.rtt_ms,
    });
    let ids: Vec<String> = (0..metric.points.len()).map(|number| number.to_string()).collect();
    let places = ids.iter().zip(&metric.points).map(|(id, &point)| Place {
        id: id.clone(),
        label: id.clone(),
        position: Some(if metric.is_on_earth() {
            earth::position_of(point)
        } else {
            Position { x: point.x, y: point.y }
        }),
    });
    let dataset = Dataset::Latencies(Latencies {
        places: places.collect(),
        coordinates: if metric.is_on_earth() { Coordinates::Geographic } else { Coordinates::Plane },
        snapshots: vec![Snapshot { measurements: measurements.collect(), ..Snapshot::default() }],
        skips_gazetteer: true,
        ..Latencies::default()
    });
    let settings = Settings {
        fit: Fitting::Latency,
        access_delays: true,
        cluster_km: Some(0.0),
        speed_km_per_s: metric.speed.map(Speed::round_trip_km_per_s),
        keep: ids,
        ..Settings::default()
    };
    let mut pipeline = Pipeline::new(&dataset).ok()?;
    pipeline.configure(&settings).ok()?;
    while let Progress::Working(fraction) = pipeline.step() {
        meter.set_progress(fraction);
        meter.spend(SLICE).await;
    }
    let (manifold, mut index_of) = (pipeline.current()?, vec![None; metric.points.len()]);
    for (index, place) in manifold.places.iter().enumerate() {
        index_of[place.id.parse::<usize>().ok()?] = Some(index);
    }
    let scored = hidden.iter().map(|&pair| {
        let pair = observations.pairs[pair as usize];
        let [a, b] = pair.ends.map(|end| index_of[end as usize]);
        Some((manifold.pair(a?, b?)?.predicted_ms?, pair.rtt_ms))
    });
    Some(MethodScore::new(PredictionMethod::Surface, &scored.collect::<Option<Vec<_>>>()?))
}
