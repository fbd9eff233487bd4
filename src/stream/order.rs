//! The orders of the layers, each from bottom to top.

use std::collections::VecDeque;

use super::baseline::min_wiggle;
use super::steps::Steps;
use super::{Settings, StreamOrder, two_opt};
use crate::data::TimeSeries;

/// The search, which takes time for each pair of layers, is among this many of the heaviest.
const MAX_LAYERS: usize = 600;
/// The limit on the search's work, in pairs of layers times steps. Beyond it, the steps are sampled.
const MAX_WORK: usize = 100_000_000;
const MAX_STEPS: usize = 4000;

pub fn find(series: &TimeSeries, steps: &Steps, settings: &Settings) -> Vec<usize> {
    let sizes: Vec<f64> = series.layers.iter().map(|layer| layer.values.iter().sum()).collect();
    let given: Vec<usize> = (0..sizes.len()).collect();
    let start = |layer: usize| series.layers[layer].values.iter().position(|&value| value > 0.0);
    let onset = sorted(&|layer| start(layer).map_or(u64::MAX, |time| time as u64), sizes.len());
    let inside_out = around(&onset[..onset.len().min(1)], onset.get(1..).unwrap_or_default(), &sizes);
    match settings.order {
        StreamOrder::Given => return given,
        StreamOrder::Onset => return onset,
        StreamOrder::InsideOut => return inside_out,
        StreamOrder::BestFirst | StreamOrder::TwoOpt => {}
    }

    let by_size = sorted(&|layer| !sizes[layer].abs().to_bits(), sizes.len());
    let (heavy, light) = by_size.split_at(sizes.len().min(MAX_LAYERS));
    let sample = steps.sample(heavy, (MAX_WORK / heavy.len().pow(2).max(1)).min(MAX_STEPS));
    let whole =
        |order: &[usize]| around(&order.iter().map(|&at| heavy[at]).collect::<Vec<_>>(), light, &sizes);
    let (first, middle) = best_first(&sample);
    let mut best = whole(&first);
    if settings.order == StreamOrder::TwoOpt {
        // The search may have seen only a sample, and a plain order may suit the data.
        let improved = whole(&two_opt::improve(&sample, first, middle, settings.seed));
        let mut best_wiggle = min_wiggle(steps, &best);
        for candidate in [improved, inside_out, onset, given] {
            let wiggle = min_wiggle(steps, &candidate);
            if wiggle < best_wiggle {
                (best, best_wiggle) = (candidate, wiggle);
            }
        }
    }
    best
}

/// The layers by a key, and in their own order where that ties.
fn sorted(key: &dyn Fn(usize) -> u64, count: usize) -> Vec<usize> {
    let mut keyed: Vec<(u64, usize)> = (0..count).map(|layer| (key(layer), layer)).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, layer)| layer).collect()
}

/// Adds layers to a core, each on the side that has had less so far. The core counts for neither.
fn around(core: &[usize], others: &[usize], sizes: &[f64]) -> Vec<usize> {
    let mut order: VecDeque<usize> = core.iter().copied().collect();
    let (mut above, mut below) = (0.0, 0.0);
    for &layer in others {
        if above <= below {
            above += sizes[layer];
            order.push_back(layer);
        } else {
            below += sizes[layer];
            order.push_front(layer);
        }
    }
    order.into()
}

/// Stacks outward from a level line, each time the layer and side with the least wiggle.
/// Also gives how many layers lie below the line.
fn best_first(steps: &Steps) -> (Vec<usize>, usize) {
    let mut slopes = [vec![0.0; steps.count], vec![0.0; steps.count]];
    let mut sides = [Vec::new(), Vec::new()];
    let on_level = steps.bands.iter().map(|band| [band.wiggle_on(&slopes[0]); 2]);
    let mut left: Vec<(usize, [f64; 2])> = on_level.enumerate().collect();
    while !left.is_empty() {
        let (mut at, mut side) = (0, 0);
        for (index, (_, costs)) in left.iter().enumerate() {
            for (other, &cost) in costs.iter().enumerate() {
                if cost < left[at].1[side] {
                    (at, side) = (index, other);
                }
            }
        }
        let (layer, _) = left.remove(at);
        sides[side].push(layer);
        steps.bands[layer].stack_on(&mut slopes[side]);
        for (layer, costs) in &mut left {
            costs[side] = steps.bands[*layer].wiggle_on(&slopes[side]);
        }
    }
    let [above, below] = sides;
    (below.iter().rev().chain(&above).copied().collect(), below.len())
}
