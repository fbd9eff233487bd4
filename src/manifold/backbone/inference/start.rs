//! The first backbone: a greedy spanner of the delays, less a guess of the access delays.

use super::delays::Delays;
use super::draft::{DraftBackbone, DraftLink};
use crate::manifold::network::quantile;
use crate::task::Meter;

/// The relative noise that is assumed before any is measured.
const NOISE: f64 = 0.02;
/// Access delays are guessed from so many of each place's least delays, since those have the least noise.
const NEAREST: usize = 24;

/// By rising delay, a pair becomes a link unless the links so far give it a path that is about as fast (Althöfer et
/// al., "On Sparse Spanners of Weighted Graphs", 1993). The tolerance is doubled until that leaves few enough links.
pub async fn spanner(delays: &Delays, meter: &Meter) -> DraftBackbone {
    let (access, stretch) = access_delays(delays, meter).await;
    let entry = |[a, b]: [usize; 2], delay: f64| (delay.to_bits(), (a * delays.places + b) as u32);
    let mut order: Vec<(u64, u32)> = delays
        .pairs
        .iter()
        .map(|&[a, b]| entry([a, b], delays.link_delay([a, b], access[a] + access[b])))
        .collect();
    // A link between near places may be among the pairs that were not measured.
    for (a, nearest) in delays.nearest.iter().enumerate() {
        for &b in nearest.iter().filter(|&&b| a != b && delays.measured([a, b]).is_nan()) {
            let path = |[via, to]: [usize; 2]| delays.measured([via, to]) - access[via] - access[to];
            let delay = delays.implied([a, b], &access, path, |delay| NOISE * delay);
            order.extend((delay >= stretch * delays.least([a, b])).then_some(entry([a, b], delay)));
        }
        meter.spend(20 * delays.places).await;
    }
    order.sort_unstable();
    let mut tolerance = 2.5 * NOISE;
    'tolerances: loop {
        let mut draft = DraftBackbone::new(access.clone());
        for &(bits, index) in &order {
            let ends = [index as usize / delays.places, index as usize % delays.places];
            let link = DraftLink { ends, delay: f64::from_bits(bits) };
            if draft.path(ends) <= link.delay + tolerance * (link.delay + draft.ends_delay(ends)) {
                continue;
            }
            draft.insert(link);
            draft.settle(meter).await;
            if draft.is_crowded() {
                tolerance *= 2.0;
                continue 'tolerances;
            }
        }
        return draft;
    }
}

/// Each place's least Gromov product, lowered until the links have room for the distances that they cover. With
/// these comes the stretch of the most direct pairs: their delay as a multiple of the geographic one.
async fn access_delays(delays: &Delays, meter: &Meter) -> (Vec<f64>, f64) {
    /// Each pass takes away this fraction of what is lacking, and so many passes leave nothing of it.
    const STEP: f64 = 0.3;
    const PASSES: usize = 30;
    let (mut nearest, mut access) = (Vec::new(), Vec::new());
    for place in 0..delays.places {
        nearest.push(delays.fastest_from(place, NEAREST));
        access.push(least_gromov_product(delays, place, &nearest[place]));
        meter.spend(40 * delays.places).await;
    }
    // The most direct pairs are links, of which there are about as many as places.
    let mut stretches: Vec<f64> = (delays.pairs.iter())
        .map(|&[a, b]| (delays.measured([a, b]) - access[a] - access[b]) / delays.geographic([a, b]))
        .filter(|stretch| stretch.is_finite())
        .collect();
    let fraction = (0.5 * delays.places as f64 / delays.pairs.len() as f64).min(0.25);
    let stretch = quantile(&mut stretches, fraction).unwrap_or(1.0).max(1.0);
    for _ in 0..PASSES {
        let lack = |a: usize, b: usize| {
            let room = (1.0 + NOISE) * delays.measured([a, b]) - stretch * delays.geographic([a, b]);
            (access[a] + access[b] - room).max(0.0)
        };
        // No path passes a leaf, so its product holds its link too. It lacks room toward many places, and its hub only
        // toward it, so this makes the leaf give way.
        let blame: Vec<f64> = (nearest.iter().enumerate())
            .map(|(a, near)| access[a] * near.iter().map(|&b| lack(a, b)).sum::<f64>())
            .collect();
        let lowered = |a: usize| {
            let shares = nearest[a].iter().map(|&b| lack(a, b) * blame[a] / (blame[a] + blame[b]));
            (access[a] - STEP * shares.fold(0.0, f64::max)).max(0.0)
        };
        access = (0..delays.places).map(lowered).collect();
    }
    (access, stretch)
}

/// If the path from `i` to `j` passes `k`, the Gromov product `(d(k, i) + d(k, j) − d(i, j)) / 2` is the access delay of
/// `k`, and otherwise it is more. This takes the product that is least with its noise added, lest noise choose it.
fn least_gromov_product(delays: &Delays, place: usize, others: &[usize]) -> f64 {
    let (mut least_bound, mut product) = (f64::INFINITY, 0.0);
    for (index, &i) in others.iter().enumerate() {
        for &j in &others[..index] {
            let through = delays.measured([place, i]) + delays.measured([place, j]);
            let own = (through - delays.measured([i, j])) / 2.0;
            if own + NOISE * through < least_bound {
                (least_bound, product) = (own + NOISE * through, own);
            }
        }
    }
    product.max(0.0)
}
