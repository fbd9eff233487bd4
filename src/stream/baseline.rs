//! How far the baseline moves at each step. The steps are independent of one another.

use super::StreamBaseline;
use super::steps::Steps;
use crate::data::TimeSeries;

/// The baseline's change at each step, in the steps' unit.
pub fn shifts(steps: &Steps, order: &[usize], baseline: StreamBaseline) -> Vec<f64> {
    let (mut boundaries, mut scratch) = (Vec::new(), Vec::new());
    let shift = |step: usize| {
        let layers = order.iter().map(|&layer| &steps.bands[layer]);
        let layers = layers.map(|band| (band.thickness[step], band.change[step]));
        let mut rise = 0.0;
        match baseline {
            StreamBaseline::Flat => 0.0,
            StreamBaseline::Centred => -0.5 * layers.map(|(_, change)| change).sum::<f64>(),
            StreamBaseline::TwoNorm => {
                let (mut moment, mut total) = (0.0, 0.0);
                for (thickness, change) in layers {
                    moment += thickness * (rise + 0.5 * change);
                    total += thickness;
                    rise += change;
                }
                if total > 0.0 { -moment / total } else { 0.0 }
            }
            StreamBaseline::OneNorm => {
                let mut below = 0.0;
                boundaries.clear();
                for (thickness, change) in layers.chain([(0.0, 0.0)]) {
                    if below + thickness > 0.0 {
                        boundaries.push(Boundary { level_at: -rise, weight: below + thickness });
                    }
                    below = thickness;
                    rise += change;
                }
                // Where every layer has vanished, the stream closes on its middle.
                median(&boundaries, &mut scratch).unwrap_or(-0.5 * rise)
            }
        }
    };
    (0..steps.count).map(shift).collect()
}

/// The wiggle of an order on its minimum-wiggle baseline.
pub fn min_wiggle(steps: &Steps, order: &[usize]) -> f64 {
    steps.wiggle(order, &shifts(steps, order, StreamBaseline::OneNorm))
}

/// The baseline at each time. All but the centred one start at 0.
pub fn heights(series: &TimeSeries, shifts: &[f64], unit: f64, baseline: StreamBaseline) -> Vec<f64> {
    let mut heights = vec![0.0; series.times.len()];
    if baseline == StreamBaseline::Centred {
        for layer in &series.layers {
            heights.iter_mut().zip(&layer.values).for_each(|(height, value)| *height -= 0.5 * value);
        }
    } else {
        shifts.iter().enumerate().for_each(|(step, shift)| heights[step + 1] = heights[step] + shift * unit);
    }
    heights
}

#[derive(Clone, Copy)]
struct Boundary {
    /// The shift of the baseline that keeps this boundary level.
    level_at: f64,
    weight: f64,
}

/// The weighted median. Where a range of values are medians it is their middle, so that the stream does not drift
/// to one side.
fn median(all: &[Boundary], scratch: &mut Vec<Boundary>) -> Option<f64> {
    let half = 0.5 * all.iter().map(|boundary| boundary.weight).sum::<f64>();
    let found = select(all, half, scratch)?;
    let [below, up_to] = weights_about(all, found);
    let levels = all.iter().map(|boundary| boundary.level_at);
    let is_half = |weight: f64| (weight - half).abs() <= 1e-13 * half;
    let other = if is_half(up_to) {
        levels.filter(|&level| level > found).reduce(f64::min)
    } else if is_half(below) {
        levels.filter(|&level| level < found).reduce(f64::max)
    } else {
        None
    };
    Some(other.map_or(found, |other| found.midpoint(other)))
}

/// The weight below a level, and that up to and including it.
fn weights_about(boundaries: &[Boundary], level: f64) -> [f64; 2] {
    boundaries.iter().fold([0.0; 2], |[below, up_to], boundary| {
        let weight_if = |holds: bool| boundary.weight * f64::from(u8::from(holds));
        [below + weight_if(boundary.level_at < level), up_to + weight_if(boundary.level_at <= level)]
    })
}

/// The least level up to which the weight reaches `wanted`, by quickselect.
fn select(all: &[Boundary], mut wanted: f64, left: &mut Vec<Boundary>) -> Option<f64> {
    left.clear();
    left.extend_from_slice(all);
    let mut fraction = 0.5;
    loop {
        let pivot = left.get((fraction * left.len() as f64) as usize)?.level_at;
        fraction = (fraction + 0.618_033_988_75) % 1.0;
        let [below, up_to] = weights_about(left, pivot);
        let side = if below >= wanted {
            -1.0
        } else if up_to < wanted {
            wanted -= up_to;
            1.0
        } else {
            return Some(pivot);
        };
        let mut kept = 0;
        for index in 0..left.len() {
            let boundary = left[index];
            left[kept] = boundary;
            kept += usize::from(side * (boundary.level_at - pivot) > 0.0);
        }
        if kept == 0 {
            return Some(pivot);
        }
        left.truncate(kept);
    }
}
