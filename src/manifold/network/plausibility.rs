//! Notices data that is valid, but probably does not mean what it is taken to mean.

use super::Link;
use super::faster_than_light::is_impossible;
use super::metric::PlaceMetric;
use crate::data::{Coordinates, Place, Position, distinct_pairs};
use crate::manifold::assumption::{Assumption, Topic};
use crate::manifold::findings::Named;
use crate::manifold::predict::regression::{MeasuredPair, Predictor, RegressionModel, r2};
use crate::numeric::format::duration;

/// The position with its latitude and longitude exchanged, if that is one.
pub fn swapped(Position { x, y }: Position) -> Option<Position> {
    (x.abs() <= 90.0).then_some(Position { x: y, y: x })
}

/// Warns if the delays suit the places clearly better with every latitude and longitude exchanged: distance then
/// explains more of them, and no more of them are impossible. `metric` is that of the places on the Earth.
pub fn swap_warning(places: &[Place], metric: &PlaceMetric, snapshots: &[Vec<Link>]) -> Option<Assumption> {
    /// Of more measurements than this, an even sample is taken.
    const MAX_SAMPLE: usize = 20_000;
    /// The exchange must remove this fraction of the variance that distance leaves unexplained.
    const MIN_GAIN: f64 = 0.1;
    /// Few places can suit the exchange by chance, so the gain must also be this over their number. In random
    /// subsets of real meshes, that raises a false alarm a few times in a hundred for five places, and hardly ever
    /// for fifteen.
    const CHANCE_GAIN: f64 = 3.0;
    let positions: Vec<Position> =
        places.iter().map(|place| swapped(place.position.unwrap_or_default())).collect::<Option<_>>()?;
    let mut exchanged = PlaceMetric::new(Coordinates::Geographic, positions.into_iter());
    exchanged.speed = metric.speed;

    let links = snapshots.iter().flatten().filter(|link| link.rtt_ms.is_some());
    let links: Vec<&Link> = links.clone().step_by(links.count().div_ceil(MAX_SAMPLE).max(1)).collect();
    let samples: Vec<MeasuredPair> =
        links.iter().filter_map(|link| Some(MeasuredPair { ends: link.pair(), ms: link.rtt_ms? })).collect();
    let explained = |metric: &PlaceMetric| {
        let distances: Vec<f64> = samples.iter().map(|sample| metric.min_rtt_ms(sample.ends)).collect();
        let model = RegressionModel { places: places.len(), access_delays: false, is_robust: false };
        let fit = Predictor::fitted(model, &samples, &distances)?;
        if fit.line.slope > 0.0 { r2(&fit.errors(&samples, &distances), &samples) } else { Some(0.0) }
    };
    let impossible = |metric: &PlaceMetric| links.iter().filter(|link| is_impossible(metric, link)).count();
    // The size of a full mesh with as many pairs.
    let size = 1.0 + (2.0 * distinct_pairs(places.len(), samples.iter().map(|at| at.ends)) as f64).sqrt();
    let (given, better) = (explained(metric)?, explained(&exchanged)?);
    let is_clear = size >= 5.0 && better - given > MIN_GAIN.max(CHANCE_GAIN / size) * (1.0 - given) + 0.01;
    (is_clear && impossible(&exchanged) <= impossible(metric)).then(|| {
        Topic::Data.note(format!(
            "latitude and longitude may be swapped: distance explains {:.0}% of the delays' variance, and would \
             explain {:.0}% with the two exchanged",
            100.0 * given,
            100.0 * better
        ))
    })
}

/// Whether the delays of a pair's two directions differ by more than noise and the timing of two pings explain.
pub fn is_asymmetric([there_ms, back_ms]: [f64; 2]) -> bool {
    const MIN_RATIO: f64 = 1.5;
    const MIN_MS: f64 = 1.0;
    let (low, high) = (there_ms.min(back_ms), there_ms.max(back_ms));
    high >= MIN_RATIO * low && high - low >= MIN_MS
}

/// Warns if many pairs are much slower in one direction, since only the faster is used. The links of each snapshot
/// are in canonical order.
pub fn asymmetry_warning(places: &[Place], snapshots: &[Vec<Link>]) -> Option<Assumption> {
    /// Real meshes of RTTs have under 1% of such pairs.
    const MIN_FRACTION: f64 = 0.05;
    let (mut two_way, mut asymmetric) = (0, Vec::new());
    for repeats in snapshots.iter().flat_map(|links| links.chunk_by(|a, b| a.pair() == b.pair())) {
        let [a, b] = repeats[0].pair();
        let least = |from: u32| {
            repeats.iter().filter(|link| link.ends[0] == from).filter_map(|link| link.rtt_ms).reduce(f64::min)
        };
        let (Some(there), Some(back)) = (least(a), least(b)) else { continue };
        two_way += 1;
        if is_asymmetric([there, back]) {
            asymmetric.push(if there < back { ([a, b], there, back) } else { ([b, a], back, there) });
        }
    }
    let fraction = asymmetric.len() as f64 / f64::from(two_way);
    let &(ends, fast_ms, slow_ms) = asymmetric.iter().max_by(|a, b| (a.2 - a.1).total_cmp(&(b.2 - b.1)))?;
    let [from, to] = ends.map(|end| Named::from(&places[end as usize]));
    (fraction >= MIN_FRACTION).then(|| {
        Topic::Data.note(format!(
            "the delays are asymmetric, and each pair's faster direction is used: {:.0}% of the pairs measured both \
             ways are much slower one way, such as {} from {from} to {to} and {} back",
            100.0 * fraction,
            duration(fast_ms),
            duration(slow_ms)
        ))
    })
}
